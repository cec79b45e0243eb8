format: 1
about: The deck instruments fall silent during a lift, and come back.
station: ../../config/station.yaml
seed: 4
duration: 40
start: {load: 25, radius: 20, slew: 90}
faults:
  - {fault: silent, source: deck, at: 10, until: 22}
