format: 1
about: Ordinary lifts in a light swell. No alert should come.
station: ../../config/station.yaml
seed: 3
duration: 90
waves: {roll: 0.5, pitch: 0.15, heave: 0.04, chop: 0.03, period: 6}
repeat: true
start: {radius: 14, slew: 20}
moves:
  - {at: 8, over: 6, to: {load: 32}}
  - {at: 16, over: 24, to: {slew: 100}}
  - {at: 36, over: 14, to: {radius: 21}}
  - {at: 56, over: 6, to: {load: 1.5}}
  - {at: 66, over: 20, to: {slew: 20, radius: 14}}
