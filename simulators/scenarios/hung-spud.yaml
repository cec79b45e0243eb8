format: 1
about: A spud jams in its well, and the water falls.
station: ../../config/station-backhoe.yaml
seed: 30
duration: 150
start: {boom_angle: 45, stick_angle: -60, bucket_angle: -150, slew: 0}
moves:
  - {at: 10, over: 200, supports: [{name: spud, mass: 90, at: [22, 6.5, 0]}]}
