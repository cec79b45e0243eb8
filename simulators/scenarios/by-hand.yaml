format: 1
about: The example crane at rest, to be worked with `simulate --by-hand`.
station: ../../config/station.yaml
seed: 1
duration: 60
waves: {roll: 0.05, pitch: 0.02, heave: 0.005, chop: 0.004}
start: {load: 1.5, radius: 12, slew: 0}
