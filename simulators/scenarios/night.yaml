format: 1
about: The crane is switched off for the night, and the hull begins to leak.
station: ../../config/station.yaml
seed: 22
duration: 400
start: {radius: 14, slew: 180}
moves:
  - {at: 40, over: 3600, weights: [{name: water, mass: 300, at: [8, -3, 0.6]}]}
faults:
  - {fault: silent, source: crane, at: 15}
