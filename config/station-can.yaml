# The example crane with its sensors on two CAN buses. docs/buses.md describes these keys.
format: 1
vessel: crane-pontoon.yaml
condition: working.yaml

sources:
  - name: crane
    protocol: can
    socketcan: can0
    can:
      dbc: crane-bus.dbc
      canopen:
        - {node: 11, name: ring, profile: encoder, counts_a_turn: 65536}
  # NMEA 2000 needs no description. This one comes through a serial-line adapter.
  - {name: boat, protocol: can, serial: /dev/wheelhouse/nmea2000, can: {bitrate: 250000}}

channels:
  - {measures: hook_load, source: crane, field: HookLoad}
  - {measures: radius, source: crane, field: Radius}
  - {measures: slew, source: crane, field: ring.position}
  # A J1939 slope sensor on the boom, at address 128.
  - {measures: boom_angle, source: crane, field: pitch, sender: 128, reference: gravity}
  - {measures: draught, source: crane, field: DraughtAftPort, at: [5, 7, 0]}
  - {measures: draught, source: crane, field: DraughtAftStarboard, at: [5, -7, 0]}
  - {measures: draught, source: crane, field: DraughtForePort, at: [35, 7, 0]}
  - {measures: draught, source: crane, field: DraughtForeStarboard, at: [35, -7, 0]}
  - {measures: heel, source: boat}
  - {measures: trim, source: boat}
  - {measures: wind_speed, source: boat}
  - {measures: tank_level, source: boat, field: tank.fuel.0, tank: fuel, timeout: 8}  # it comes every 2.5 s
