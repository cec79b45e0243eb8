format: 1
about: Noise, split frames and merged frames on the serial lines, a jump of the clock, and then noise that drowns all.
station: ../../config/station.yaml
seed: 11
duration: 50
start: {load: 25, radius: 20, slew: 90}
faults:
  - {fault: noise, source: deck, at: 3, until: 15}
  - {fault: split, source: crane, at: 3, until: 15}
  - {fault: merged, source: deck, at: 15, until: 25}
  - {fault: clock_jump, at: 20, size: -86400}
  - {fault: noise, source: crane, at: 30, until: 38, size: 0.3}
