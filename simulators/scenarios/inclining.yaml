format: 1
about: An inclining test in still water. A weight of 20 t goes to each side of the deck in turn.
station: ../../config/station.yaml
seed: 19
duration: 140
waves: {roll: 0.03, pitch: 0.01, heave: 0.003, chop: 0.003}
raise_kg: 0.5
start: {load: 0, radius: 12, slew: 180}
moves:
  - {at: 0, weights: [{name: middle, mass: 20, at: [20, 0, 4]}]}
  - {at: 20, over: 4, weights: [{name: middle, mass: 0, at: [20, 0, 4]}, {name: starboard, mass: 20, at: [20, -7, 4]}]}
  - {at: 50, over: 4, weights: [{name: starboard, mass: 0, at: [20, -7, 4]}, {name: middle, mass: 20, at: [20, 0, 4]}]}
  - {at: 80, over: 4, weights: [{name: middle, mass: 0, at: [20, 0, 4]}, {name: port, mass: 20, at: [20, 7, 4]}]}
  - {at: 110, over: 4, weights: [{name: port, mass: 0, at: [20, 7, 4]}, {name: middle, mass: 20, at: [20, 0, 4]}]}
