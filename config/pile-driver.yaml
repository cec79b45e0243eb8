# An invented pile driver. docs/dredgers.md describes the leader's keys.
format: 1
name: Pile driver 28 x 12
kind: pile_driver
water_density: 1.0
max_draught: 1.5

hull:
  - {name: pontoon, box: {length: 28, breadth: 12, depth: 2.3}}
weights:
  - {name: lightship without leader, mass: 250, at: [11.5, 0, 2.0]}
openings:
  - {name: winch room hatch, at: [5, 4, 2.7], weathertight: true}
windage:
  - {name: hull and house, area: 55, height: 3.4, front_area: 25}

leader:
  foot: [28.5, 0, 2.5]
  length: 24
  mass: 18
  wind_area: 16
  shape: lattice
  hammer: 9
  pile: 10      # the heaviest
  pull: 25      # in drawing one
  rake: [-10, 10]
  side_rake: 5

conditions:
  piles on deck:
    weights: [{name: piles, mass: 40, at: [12, 0, 2.9], wind_area: 14}]
    piling: {pile: 10}
