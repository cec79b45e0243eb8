format: 1
about: The centre of gravity of the hull lies 3 m higher than declared, which only the lifts reveal.
station: ../../config/station.yaml
seed: 7
duration: 90
raise_kg: 3
repeat: true
start: {radius: 14, slew: 20}
moves:
  - {at: 8, over: 6, to: {load: 32}}
  - {at: 16, over: 24, to: {slew: 100}}
  - {at: 36, over: 14, to: {radius: 21}}
  - {at: 56, over: 6, to: {load: 1.5}}
  - {at: 66, over: 20, to: {slew: 20, radius: 14}}
