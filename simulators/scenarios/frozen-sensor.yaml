format: 1
about: The inclinometer's heel freezes during a lift, and later comes back.
station: ../../config/station.yaml
seed: 9
duration: 90
repeat: true
start: {radius: 14, slew: 20}
moves:
  - {at: 8, over: 6, to: {load: 32}}
  - {at: 16, over: 24, to: {slew: 100}}
  - {at: 36, over: 14, to: {radius: 21}}
  - {at: 56, over: 6, to: {load: 1.5}}
  - {at: 66, over: 20, to: {slew: 20, radius: 14}}
faults:
  - {fault: freeze, channel: heel, at: 5, until: 55}
