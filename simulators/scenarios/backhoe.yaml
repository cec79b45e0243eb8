format: 1
about: A backhoe digs on its spuds, comes off them, and then swings a heavy bucket far over the side.
station: ../../config/station-backhoe.yaml
seed: 14
duration: 260
start: {boom_angle: 30, stick_angle: -70, bucket_angle: -110, slew: 0}
moves:
  - {at: 10, over: 10, to: {spud_load: 120}}
  - {at: 22, over: 8, to: {boom_angle: -15, stick_angle: -65}}
  - {at: 31, over: 3, to: {load: 9}}
  - {at: 35, over: 8, to: {boom_angle: 45, stick_angle: -60, bucket_angle: -150}}
  - {at: 44, over: 2, to: {load: 0}}
  - {at: 50, over: 150, to: {spud_load: 0}}
  - {at: 205, over: 4, to: {load: 18}}
  - {at: 210, over: 12, to: {slew: 80}}
  - {at: 222, over: 20, to: {boom_angle: 12, stick_angle: -15, bucket_angle: -70}}
