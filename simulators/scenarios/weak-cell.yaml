format: 1
about: The load cell reads 60 %, and the driver picks up too much by what it says.
station: ../../config/station.yaml
seed: 28
duration: 50
deck: {ringing: 0.08, swinging: true}
start: {radius: 20, slew: 90}
moves:
  - {at: 20, over: 6, to: {load: 54}}
faults:
  - {fault: gain, channel: HOOK, at: 0, size: 0.6}
