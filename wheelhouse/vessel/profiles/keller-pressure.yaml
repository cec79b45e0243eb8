# Keller pressure transmitters. A fault comes as NaN or infinity.
- {field: pressure, address: 0x0002, type: float32, word_order: big, unit: bar}
