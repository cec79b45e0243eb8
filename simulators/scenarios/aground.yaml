format: 1
about: A quarter takes the ground as the water falls, and floats off again. That is no leak.
station: ../../config/station.yaml
seed: 27
duration: 420
start: {radius: 14, slew: 180}
moves:
  - {at: 10, over: 150, supports: [{name: bank, mass: 45, at: [6, 5, 0]}]}
  - {at: 220, over: 150, supports: [{name: bank, mass: 0, at: [6, 5, 0]}]}
