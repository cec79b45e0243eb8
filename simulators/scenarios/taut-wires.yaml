format: 1
about: Taut wires take half of every heel. That is told once, and not at each lift.
station: ../../config/station.yaml
seed: 26
duration: 80
repeat: true
start: {radius: 20, slew: 90, moorings: 0.5}
moves:
  - {at: 10, over: 5, to: {load: 38}}
  - {at: 45, over: 5, to: {load: 1.5}}
