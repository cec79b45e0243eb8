"""Which value is which: the one that changed through the crane's moves as the quantity must have.

A factor is never fitted freely. It is one that a unit gives, so a load that was stated a little wrongly changes none.
"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from wheelhouse.monitor.sensing.plane import Plane
from wheelhouse.units import BASE_UNITS, GRAVITY, to_base, turn

OF_THE_CRANE, OF_THE_HULL = 0.15, 0.4  # shares of the change, by which a value may miss; the hull's rests on its GM
_WORTHS = {  # of one count of a value that states no unit
    "t": ("1 t", "1 kg", "1 kN", "1 lb", "10 kg", "100 kg"),
    "m": ("1 m", "1 mm", "1 cm", "0.1 m", "1 ft", "0.1 ft"),
    "deg": ("1 deg", "0.1 deg", "0.01 deg", "0.001 deg", "1 rad"),
}
_LEAST_CHANGE = {"t": 0.3, "m": 0.02, "deg": 0.15}  # less is lost in the waves
_MOST_FALLS = 16
_BEYOND_THE_HULL = 0.25  # share of its length and breadth: by which a gauge's place may be misjudged


class Series(NamedTuple):
    """One value at each pose."""

    unit: str
    means: Sequence[float]


class Match(NamedTuple):
    label: str
    worth: str  # of one count, where it states no unit
    factor: float  # to the quantity, with its sign and any parts of line
    miss: float  # share of the change


def worth_of(text: str) -> tuple[float, str]:
    figure, unit = text.split()
    return to_base(float(figure), unit)


def depth_a_bar(density: float) -> float:
    return 100 / (density * GRAVITY)


def _factors(unit: str, wanted: str) -> list[tuple[str, float]]:
    if unit == wanted:
        return [("", float(falls)) for falls in range(1, 1 + (_MOST_FALLS if unit == "t" else 1))]
    return [] if unit in BASE_UNITS else [(own, worth_of(own)[0]) for own in _WORTHS[wanted]]


def miss_of(means: Sequence[float], factor: float, expected: Sequence[float], goes_round: bool = False) -> float:
    pairs = [(factor * (mean - means[0]), own - expected[0]) for mean, own in zip(means, expected, strict=True)]
    missed = max(abs(turn(own, read) if goes_round else read - own) for read, own in pairs)
    return missed / max(max(abs(own) for _, own in pairs), 1e-9)


def is_a_change(expected: Sequence[float], unit: str) -> bool:
    return bool(np.ptp(expected) >= _LEAST_CHANGE[unit])


def best_match(
    series: Mapping[str, Series], unit: str, expected: Sequence[float], within: float, goes_round: bool = False
) -> Match | None:
    if not is_a_change(expected, unit):
        return None
    found = [
        Match(label, worth, sign * factor, miss_of(own.means, sign * factor, expected, goes_round))
        for label, own in series.items()
        for worth, factor in _factors(own.unit, unit)
        for sign in ((1,) if unit == "t" else (1, -1))
        if not goes_round or abs(factor * np.ptp(own.means)) < 360
    ]
    return min((own for own in found if own.miss <= within), key=lambda own: own.miss, default=None)


def as_a_gauge(
    label: str, series: Series, planes: Sequence[Plane], bounds: Sequence[Sequence[float]], density: float
) -> tuple[Match, tuple[float, float]] | None:
    """With about where it sits, if it sank and rose as some point of the hull did."""
    slopes = np.array([[plane.x - planes[0].x, plane.y - planes[0].y] for plane in planes])
    levels = np.array([plane.level - planes[0].level for plane in planes])
    (low, high), found = np.array(bounds)[:, :2], []
    for worth, factor in [("", depth_a_bar(density))] if series.unit == "bar" else _factors(series.unit, "m"):
        sunk = factor * (np.array(series.means) - series.means[0])
        x, y = place = np.linalg.lstsq(slopes, levels - sunk)[0]
        miss = miss_of(series.means, factor, [plane.depth((x, y, 0)) for plane in planes])
        is_on_board = (np.abs(place - (low + high) / 2) <= (0.5 + _BEYOND_THE_HULL) * (high - low)).all()
        if is_on_board and np.ptp(sunk) >= _LEAST_CHANGE["m"] and miss <= OF_THE_HULL:
            found.append((Match(label, worth, factor, miss), (float(x), float(y))))
    return min(found, key=lambda own: own[0].miss, default=None)
