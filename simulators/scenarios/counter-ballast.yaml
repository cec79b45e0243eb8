format: 1
about: A load is set down while ballast still counters it, and the other side goes under.
station: ../../config/station.yaml
condition: ../../config/counter-ballast.yaml
seed: 10
duration: 60
start: {load: 35}
moves:
  - {at: 15, over: 24, to: {load: 10}}
