format: 1
about: An aft compartment takes 120 t of water an hour while the crane works.
station: ../../config/station.yaml
seed: 5
duration: 90
repeat: true
start: {radius: 14, slew: 20}
moves:
  - {at: 8, over: 6, to: {load: 32}}
  - {at: 16, over: 24, to: {slew: 100}}
  - {at: 36, over: 14, to: {radius: 21}}
  - {at: 56, over: 6, to: {load: 1.5}}
  - {at: 66, over: 20, to: {slew: 20, radius: 14}}
  - {at: 60, over: 7200, weights: [{name: water, mass: 240, at: [8, -3, 0.6]}]}
