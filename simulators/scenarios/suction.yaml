format: 1
about: A suction dredger raises its ladder full of mixture while spare pipe lies forward, and its bow goes down.
station: ../../config/station-suction.yaml
condition: ../../config/suction-laden.yaml
seed: 15
duration: 70
start: {ladder_angle: 45}
moves:
  - {at: 15, over: 30, to: {ladder_angle: -10}}
