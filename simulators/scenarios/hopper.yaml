format: 1
about: A hopper barge is loaded at 4 t a second, and nobody stops at the limit.
station: ../../config/station-hopper.yaml
seed: 16
duration: 120
start: {cargo: 400}
moves:
  - {at: 5, over: 79, to: {cargo: 715}}
