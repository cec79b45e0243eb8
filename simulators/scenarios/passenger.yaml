format: 1
about: Passengers board and crowd to starboard, which is no alarm; then a wing space floods on that side.
station: ../../config/station-passenger.yaml
seed: 20
duration: 130
moves:
  - {at: 2, over: 30, weights: [{name: people, mass: 19, at: [20, -2, 4.5]}]}
  - {at: 60, over: 60, weights: [{name: water, mass: 75, at: [20, -3, 0.7]}]}
