format: 1
about: A piece comes from the quay onto the deck, and goes again. The hook keeps the books.
station: ../../config/station.yaml
seed: 24
duration: 170
deck: {ringing: 0.08, swinging: true}
start: {radius: 16, slew: 90}
moves:
  - {at: 8, over: 5, to: {load: 31.5}}
  - {at: 18, over: 25, to: {slew: 175, radius: 12}}
  - {at: 48, over: 5, to: {load: 1.5}, on_deck: true}
  - {at: 90, over: 5, to: {load: 31.5}, on_deck: true}
  - {at: 110, over: 25, to: {slew: 90, radius: 16}}
  - {at: 140, over: 5, to: {load: 1.5}}
