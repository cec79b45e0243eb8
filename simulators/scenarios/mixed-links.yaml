format: 1
about: Instruments of several makers on every kind of link, each of which fails in turn and comes back.
station: ../../config/station-mixed.yaml
seed: 12
duration: 44
start: {load: 25, radius: 20, slew: 90}
faults:
  - {fault: unplug, source: motion, at: 6, until: 11}
  - {fault: silent, source: load cell, at: 9, until: 14}
  - {fault: unplug, source: weather, at: 12, until: 17}
  - {fault: late, source: gauges, at: 18, until: 23, size: 0.45}
  - {fault: unplug, source: inputs, at: 21, until: 26}
  - {fault: unplug, source: crane PLC, at: 27, until: 32}
  - {fault: overload, channel: weight, at: 34, until: 36}
