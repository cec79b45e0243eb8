# WitMotion inclinometers: 180 degrees in 32768 counts. The signs depend on how the sensor is mounted.
# The high-precision models have the high words of two angles where these have the trim and the temperature. So where
# both are 0 or -1 there is no value, and the profile should be witmotion-32.
- &angle {field: heel, address: 0x3D, type: int16, scale: 0.0054931640625, unit: deg, no_value: [0, -1], no_value_at: [0x3E, 0x40]}
- {<<: *angle, field: trim, address: 0x3E}
- {<<: *angle, field: yaw, address: 0x3F}
