format: 1
about: A grab dredger makes two cycles, and on the second reaches too far over the side.
station: ../../config/station-grab.yaml
seed: 13
duration: 110
repeat: true
start: {radius: 14, slew: 0}
moves:
  - {at: 4, over: 4, to: {load: 13}}
  - {at: 9, over: 12, to: {slew: 90}}
  - {at: 23, over: 2, to: {load: 5}}
  - {at: 26, over: 10, to: {slew: 0}}
  - {at: 38, over: 4, to: {load: 13}}
  - {at: 43, over: 12, to: {slew: 90}}
  - {at: 55, over: 14, to: {radius: 22}}
  - {at: 76, over: 10, to: {radius: 14}}
  - {at: 88, over: 2, to: {load: 5}}
  - {at: 92, over: 12, to: {slew: 0}}
