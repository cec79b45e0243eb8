format: 1
about: A convoy going upstream slows down and turns through 180 degrees.
station: ../../config/station-pusher.yaml
seed: 22
duration: 200
convoy: {current: 1, heading: 270}
start: {engine: 0.4}
moves:
  - {at: 0.05, to: {engine: 0.15, helm: 40}}
