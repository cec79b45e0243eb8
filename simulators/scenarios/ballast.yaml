format: 1
about: Ballast is pumped aboard, and nobody enters it. The hull suggests what has happened.
station: ../../config/station.yaml
seed: 25
duration: 140
start: {radius: 14, slew: 180}
moves:
  - {at: 8, over: 40, tanks: {ballast port: 45}}
