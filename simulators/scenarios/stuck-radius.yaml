format: 1
about: The radius sensor sticks while a load is luffed out.
station: ../../config/station.yaml
seed: 29
duration: 90
start: {radius: 16, slew: 90}
moves:
  - {at: 8, over: 6, to: {load: 46}}
  - {at: 35, over: 40, to: {radius: 27}}
faults:
  - {fault: freeze, channel: RADIUS, at: 25}
