format: 1
about: A corner compartment of a pump pontoon floods.
station: ../../config/station-exempt.yaml
seed: 18
duration: 80
moves:
  - {at: 5, over: 50, weights: [{name: water, mass: 6, at: [2, 1.5, 0.4]}]}
