format: 1
about: The overload, with the sensors on CAN - a DBC file, CANopen, J1939 and NMEA 2000.
station: ../../config/station-can.yaml
seed: 1
duration: 100
repeat: true
start: {radius: 16, slew: 10}
moves:
  - {at: 4, over: 5, to: {load: 44}}
  - {at: 10, over: 16, to: {slew: 80}}
  - {at: 26, over: 22, to: {radius: 24}}
  - {at: 58, over: 14, to: {radius: 16}}
  - {at: 72, over: 16, to: {slew: 10}}
  - {at: 89, over: 5, to: {load: 1.5}}
