format: 1
about: Lifts on a river, with wash, drawdown, a ringing hoist and a hull that twists. No alert should come.
station: ../../config/station.yaml
seed: 21
duration: 200
waves: {roll: 0.3, pitch: 0.1, heave: 0.03, chop: 0.03, period: 4}
deck: {ringing: 0.15, swinging: true, twist: 0.05, sag: 0.02, pendulum: 3}
ships: [{at: 10, drawdown: 0.4, wash: 1.5}, {at: 110, over: 30, drawdown: 0.35, wash: 1}]
start: {radius: 20, slew: 90}
moves:
  - {at: 20, over: 5, to: {load: 35}}
  - {at: 45, over: 20, to: {slew: 40}}
  - {at: 80, over: 5, to: {load: 1.5}}
  - {at: 100, over: 5, to: {load: 35}}
  - {at: 112, over: 20, to: {slew: 90}}
  - {at: 180, over: 5, to: {load: 1.5}}
