format: 1
about: A load that is safe over the bow is slewed over the side, where it is too heavy.
station: ../../config/station.yaml
seed: 2
duration: 60
start: {radius: 20, slew: 0}
moves:
  - {at: 4, over: 5, to: {load: 50.5}}
  - {at: 14, over: 30, to: {slew: 120}}
