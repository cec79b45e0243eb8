"""The units that sensors send, and their factors to the product's own."""

import math

GRAVITY = 9.81  # m/s²
FOOT, POUND = 0.3048, 0.00045359237  # m and t
SECONDS_A_MINUTE, SECONDS_AN_HOUR = 60, 3600

_TO_BASE: dict[str, dict[str, float]] = {
    "t": {"t": 1, "kg": 1e-3, "g": 1e-6, "lb": POUND, "oz": 2.8349523125e-5, "tn": 0.90718474,
          "n": 1 / 9810, "kn": 1 / 9.81},
    "m": {"m": 1, "cm": 0.01, "mm": 0.001, "ft": FOOT, "in": 0.0254},
    "deg": {"deg": 1, "rad": 180 / math.pi},
    "bar": {"bar": 1, "mbar": 1e-3, "pa": 1e-5, "hpa": 1e-3, "kpa": 0.01, "psi": 0.06894757293},
    "m/s": {"m/s": 1, "km/h": 1 / 3.6, "kt": 1852 / 3600, "mph": 0.44704},
    "mA": {"ma": 1, "a": 1000},
    "%": {"%": 1},
    "rpm": {"rpm": 1},
    "m3": {"m3": 1, "l": 1e-3},
}  # fmt: skip
UNITS = {name: (base, factor) for base, names in _TO_BASE.items() for name, factor in names.items()}
BASE_UNITS = frozenset(_TO_BASE)


def to_base(value: float, unit: str) -> tuple[float, str]:
    """An unknown unit is left as it is."""
    base, factor = UNITS.get(unit.lower(), (unit, 1.0))
    return value * factor, base


def turn(start: float, end: float) -> float:
    """The shorter way round, in degrees clockwise."""
    return (end - start + 180) % 360 - 180
