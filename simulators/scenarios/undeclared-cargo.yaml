format: 1
about: 300 t of cargo come on deck, and nobody enters them.
station: ../../config/station.yaml
seed: 6
duration: 200
start: {load: 25, radius: 20, slew: 90}
moves:
  - {at: 40, over: 15, weights: [{name: cargo, mass: 300, at: [17, -0.5, 4.5]}]}
