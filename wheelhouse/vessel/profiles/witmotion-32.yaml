# WitMotion's high-precision inclinometers, such as the HWT9073: thousandths of a degree, with the low word first.
- &angle {field: heel, address: 0x3D, type: int32, word_order: CDAB, scale: 0.001, unit: deg}
- {<<: *angle, field: trim, address: 0x3F}
- {<<: *angle, field: yaw, address: 0x41}
