"""The units in which figures are shown to people. Files, JSON and the record stay metric whatever these are."""

import math
from collections.abc import Callable
from typing import Literal, NamedTuple, get_args

from wheelhouse.i18n import N_, _
from wheelhouse.units import FOOT, GRAVITY, POUND

System = Literal["metric", "ft-lb", "ft-ton"]
SYSTEMS: tuple[System, ...] = get_args(System)
Rounding = Callable[[float, int], str]


class Shown(NamedTuple):
    name: str
    size: float = 1  # in our own unit
    places: int = 0  # more decimals than in our own unit, for about the same fineness; negative for fewer


_NAMES = {"m": N_("m"), "t": N_("t"), "m/s": N_("m/s"), "t/h": N_("t/h"), "s": N_("s"), "m·rad": N_("m·rad")}
_NAMES |= {
    unit: unit for unit in (N_("m²"), N_("m³"), N_("kNm"), N_("kN"), N_("kg"), N_("t·m"), N_("t/m³"), N_("kN/m²"))
}
_NAMES |= {unit: unit for unit in (N_("t/cm"), N_("km/h"), N_("mm"), N_("kW"), N_("m/s²"), N_("rpm"))}
_IN_FEET = {
    "m": Shown(N_("ft"), FOOT),
    "mm": Shown(N_("in"), 25.4, 1),
    "km/h": Shown(N_("mph"), 1.609344),
    "m²": Shown("ft²", FOOT**2, -1),
    "m/s²": Shown("ft/s²", FOOT),
    "m³": Shown("ft³", FOOT**3, -1),
    "m/s": Shown(N_("mph"), 0.44704),
    "m·rad": Shown(N_("ft·deg"), FOOT * math.pi / 180, -2),
    "kNm": Shown("ft·kip", FOOT * 1000 * POUND * GRAVITY),
    "kN": Shown("kip", 1000 * POUND * GRAVITY, 1),
    "kg": Shown(N_("lb"), 1000 * POUND),
    "t·m": Shown("ft·kip", FOOT * 1000 * POUND),
    "t/m³": Shown("lb/ft³", POUND / FOOT**3, -1),
    "kN/m²": Shown("psf", POUND * GRAVITY / FOOT**2, -1),
}
_SHOWN: dict[System, dict[str, Shown]] = {
    "metric": {},
    "ft-lb": _IN_FEET
    | {"t": Shown(N_("lb"), POUND, -3), "t/h": Shown(N_("lb/h"), POUND, -3), "t/cm": Shown("lb/in", POUND / 2.54, -3)},
    "ft-ton": _IN_FEET
    | {
        "t": Shown(N_("ton"), 2000 * POUND),
        "t/h": Shown(N_("ton/h"), 2000 * POUND),
        "t/cm": Shown("ton/in", 2000 * POUND / 2.54),
    },
}
_system: System = "metric"


def set_units(system: System) -> None:
    global _system
    _system = system


def current_units() -> System:
    return _system


def shown(unit: str) -> Shown:
    return _SHOWN[_system].get(unit) or Shown(_NAMES.get(unit, unit))


def unit_name(unit: str) -> str:
    return "°" if unit == "deg" else _(shown(unit).name)


def _written(value: float, digits: int) -> str:
    return f"{value + 0.0:.{max(digits, 0)}f}"


def down(value: float, digits: int = 2) -> str:
    return _written(math.floor(value * 10**digits + 1e-6) / 10**digits, digits)


def up(value: float, digits: int = 1) -> str:
    return _written(math.ceil(value * 10**digits - 1e-6) / 10**digits, digits)


def nearest(value: float, digits: int = 2) -> str:
    return _written(round(value, digits), digits)


def number(value: float, unit: str, digits: int = 2, rounding: Rounding = nearest) -> str:
    """`digits` are as many as it would have in our own unit."""
    own = shown(unit)
    return rounding(value / own.size, digits + own.places)


def short(value: float, unit: str) -> str:
    """A figure that was given, without trailing zeros."""
    own = shown(unit)
    return f"{value:g}" if own.size == 1 else f"{round(value / own.size, 0 if own.places < -2 else 2):.10g}"


def with_unit(number: str, unit: str) -> str:
    return f"{number}°" if unit == "deg" else f"{number} {unit_name(unit)}".rstrip()


def amount(value: float, unit: str, digits: int | None = None, rounding: Rounding = nearest) -> str:
    return with_unit(short(value, unit) if digits is None else number(value, unit, digits, rounding), unit)


def length(value: float, digits: int | None = 2, rounding: Rounding = nearest) -> str:
    return amount(value, "m", digits, rounding)


def mass(value: float, digits: int | None = 1, rounding: Rounding = nearest) -> str:
    return amount(value, "t", digits, rounding)
