format: 1
about: Stone is piled on one side of a work pontoon until its deck edge nears the water.
station: ../../config/station-worksite.yaml
seed: 17
duration: 80
moves:
  - {at: 5, over: 50, weights: [{name: stone, mass: 61, at: [9, -1, 2.2]}]}
