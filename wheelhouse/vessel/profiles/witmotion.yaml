# WitMotion inclinometers: 180 degrees in 32768 counts. The signs depend on how the sensor is mounted.
- {field: heel, address: 0x3D, type: int16, scale: 0.0054931640625, unit: deg}
- {field: trim, address: 0x3E, type: int16, scale: 0.0054931640625, unit: deg}
- {field: yaw, address: 0x3F, type: int16, scale: 0.0054931640625, unit: deg}
