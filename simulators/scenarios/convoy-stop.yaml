format: 1
about: A convoy going downstream at full power is ordered full astern.
station: ../../config/station-pusher.yaml
seed: 21
duration: 200
convoy: {current: 1}
moves:
  - {at: 0.05, to: {engine: -1}}
