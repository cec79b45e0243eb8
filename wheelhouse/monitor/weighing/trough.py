"""What a passing ship's trough does to the weighing.

The hull lies along the sloping water. The gauges feel no change, but the inclinometer does, and draws the fitted plane
after it, which weighs like a moment. The sensors' errors show both the slope and how far the plane is drawn. The trough
is also curved, which a long hull's gauges take for weight and trim; and its level pulls at the moorings.
"""

import math
from collections.abc import Sequence
from operator import mul
from typing import NamedTuple

from wheelhouse.monitor.sensing.water_plane import FittedPlane
from wheelhouse.monitor.setup import HullSize
from wheelhouse.monitor.weighing.tracker import BLOCK

_USUAL = 300.0  # s: what lasts longer is a sensor's zero, which no check on a change minds
_SMOOTHING = 3.0  # s: takes out what chop is left in the sensors' errors, and little of a trough
_LINGERS = 30.0  # s: in which the weighing has forgotten two thirds of a trough that has passed
_PASSING = 0.1  # degrees of slope along the hull: a third of a slight trough's, and more than a pendulum's unrest
_SHORTEST = 150.0  # m: as a wave, from crest to crest; the curve of a shorter one is gone before it is weighed
_LEAST_GAUGES = 3  # gauges: fewer give no plane of their own
_LEAST_SPREAD = 0.5  # share of the hull's half length or breadth: nor do gauges that lie closer together


class Feigned(NamedTuple):
    """The most that the weighing may still hold of a trough."""

    at_the_bow: float = 0.0  # m
    at_the_side: float = 0.0  # m
    is_passing: bool = False


class _Passing:
    """The recent peak of one quantity, beyond what is usual for it."""

    def __init__(self, first: float) -> None:
        self._usual = self._lately = first
        self._peak = 0.0

    def after(self, value: float) -> float:
        self._lately += (value - self._lately) * BLOCK / _SMOOTHING
        self._usual += (value - self._usual) * BLOCK / _USUAL
        self._peak = max(abs(self._lately - self._usual), self._peak * (1 - BLOCK / _LINGERS))
        return self._peak


class Trough:
    def __init__(self, hull: HullSize) -> None:
        self._hull = hull
        self._followed: list[_Passing] = []

    def feigned(self, fitted: FittedPlane) -> Feigned | None:
        """Once a block. None where the gauges cannot tell."""
        if (measured := self._measure(fitted)) is None:
            self._followed = []
            return None
        self._followed = self._followed or [_Passing(value) for value in measured]
        slope, drawn_along, drawn_across = map(_Passing.after, self._followed, measured)
        half_length, is_passing = self._hull.half_length, slope > math.radians(_PASSING)
        by_its_curve = slope * (2 * half_length / _SHORTEST) ** 2 * is_passing
        return Feigned((drawn_along + by_its_curve) * half_length, drawn_across * self._hull.half_breadth, is_passing)

    def _measure(self, fitted: FittedPlane) -> tuple[float, float, float] | None:
        """In radians: the water's slope along the hull, and how far the plane is drawn along it and across."""
        used = [(sensor, error) for sensor, is_left_out, error in fitted.standings if not is_left_out]
        gauges = [(*at, error) for sensor, error in used if (at := sensor.spec.at)]
        if len(gauges) < _LEAST_GAUGES or len(gauges) > fitted.gauges:  # or one is dry
            return None
        xs, ys, _, errors = zip(*gauges, strict=True)
        along, across = _slope(xs, errors, self._hull.half_length), _slope(ys, errors, self._hull.half_breadth)
        if along is None or across is None:
            return None
        of_the_trim = next((error for sensor, error in used if sensor.measures == "trim"), 0)
        return math.radians(of_the_trim) + along, along, across


def _slope(places: Sequence[float], errors: Sequence[float], half_size: float) -> float | None:
    if max(places) - min(places) < _LEAST_SPREAD * half_size:
        return None
    middle = sum(places) / len(places)
    arms = [place - middle for place in places]
    return sum(map(mul, arms, errors)) / sum(map(mul, arms, arms))
