format: 1
about: One draught gauge drifts by 20 cm, is named and left out, and is taken back once it is mended.
station: ../../config/station.yaml
seed: 8
duration: 140
start: {load: 25, radius: 20, slew: 90}
faults:
  - {fault: drift, channel: DRAFT_AS, at: 10, until: 110, size: -0.002}
