format: 1
about: The crane's cable is cut while it stands idle, and the driver lifts all the same.
station: ../../config/station.yaml
seed: 23
duration: 70
start: {radius: 20, slew: 90}
moves:
  - {at: 35, over: 10, to: {load: 55}}
faults:
  - {fault: silent, source: crane, at: 15}
