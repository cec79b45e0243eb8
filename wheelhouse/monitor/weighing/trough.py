"""What a passing ship's trough does to the weighing.

The hull lies along the sloping water. The gauges feel no change, but the inclinometer does, and draws the fitted plane
after it, which weighs like a moment. The sensors' errors show both the slope and how far the plane is drawn. The trough
is also curved, which a long hull's gauges take for weight and trim; and its level pulls at the moorings.

Some checks wait while one passes, so nothing else may pass for one, and none is believed for long.
"""

import math
from collections import deque
from collections.abc import Sequence
from statistics import linear_regression
from typing import NamedTuple

from wheelhouse.monitor.sensing.water_plane import FittedPlane
from wheelhouse.monitor.setup import HullSize
from wheelhouse.monitor.weighing.scales import Burden
from wheelhouse.monitor.weighing.tracker import BLOCK, WEIGHED_OUT

_USUAL = 300.0  # s: what lasts longer is a sensor's zero, which no check on a change minds
_SMOOTHING = 3.0  # s: takes out what chop is left in the sensors' errors, and little of a trough
_ONE_SIDE = 45.0  # s: a ship's slope has turned by then; one that stays so is a sensor that has shifted
ONSET = 10.0  # s: for which a trough has been weighed before its slope is plain
LONGEST = 120.0  # s: water that slopes for longer is a swell or a convoy, for which no check can wait
_LINGERS = 30.0  # s: in which the weighing has forgotten two thirds of a trough that has passed
_PASSING = math.radians(0.1)  # radians of slope along the hull: a third of a slight trough's, and beyond a pendulum's
_SHORTEST = 150.0  # m: as a wave, from crest to crest; the curve of a shorter one is gone before it is weighed
_LEAST_GAUGES = 3  # gauges: fewer give no plane of their own
_LEAST_SPREAD = 0.5  # share of the hull's half length or breadth: nor do gauges that lie closer together


class Feigned(NamedTuple):
    """The most that the weighing may still hold of a trough."""

    at_the_bow: float = 0.0  # m
    at_the_side: float = 0.0  # m
    is_passing: bool = False


class _Change:
    """Of one quantity, from what is usual for it."""

    def __init__(self, first: float) -> None:
        self._usual = self._lately = first
        self.present = self.peak = 0.0

    def note(self, value: float) -> None:
        self._lately += (value - self._lately) * BLOCK / _SMOOTHING
        self._usual += (value - self._usual) * BLOCK / _USUAL
        self.present = self._lately - self._usual
        self.peak = max(abs(self.present), self.peak * (1 - BLOCK / _LINGERS))


class Trough:
    def __init__(self, hull: HullSize) -> None:
        self._hull = hull
        self._start_again()

    def _start_again(self) -> None:
        self._changes: list[_Change] = []
        self._on_one_side = 0.0  # s for which the water has sloped; negative, the other way
        self._level_for, self._passing_for = math.inf, 0.0  # s

    def feigned(self, fitted: FittedPlane) -> Feigned | None:
        """Once a block. None where the sensors cannot tell."""
        if (measured := self._measure(fitted)) is None:
            self._start_again()
            return None
        if abs(self._on_one_side) > _ONE_SIDE:
            self._start_again()
        self._changes = self._changes or [_Change(value) for value in measured]
        for change, value in zip(self._changes, measured, strict=True):
            change.note(value)
        slope, drawn_along, drawn_across = self._changes
        self._time(slope.present)
        half_length = self._hull.half_length
        by_its_curve = slope.peak * (2 * half_length / _SHORTEST) ** 2 if slope.peak > _PASSING else 0
        return Feigned(
            at_the_bow=(drawn_along.peak + by_its_curve) * half_length,
            at_the_side=drawn_across.peak * self._hull.half_breadth,
            is_passing=0 < self._passing_for < LONGEST,
        )

    def _time(self, slope: float) -> None:
        if abs(slope) > _PASSING:
            before = self._on_one_side if self._on_one_side * slope > 0 else 0
            self._on_one_side, self._level_for = before + math.copysign(BLOCK, slope), 0
        else:  # a sensor's shift may lie just about the threshold, so a dip below it does not end the count
            self._level_for += BLOCK
        if self._level_for < WEIGHED_OUT:
            self._passing_for += BLOCK
        else:
            self._on_one_side = self._passing_for = 0

    def _measure(self, fitted: FittedPlane) -> tuple[float, float, float] | None:
        """In radians: the water's slope along the hull, and how far the plane is drawn along it and across."""
        used = [(sensor, error) for sensor, is_left_out, error in fitted.standings if not is_left_out]
        gauges = [(*at, error) for sensor, error in used if (at := sensor.spec.at)]
        of_the_trim = next((error for sensor, error in used if sensor.measures == "trim"), None)
        is_one_dry = len(gauges) > fitted.gauges
        if of_the_trim is None or len(gauges) < _LEAST_GAUGES or is_one_dry:
            return None
        xs, ys, _, errors = zip(*gauges, strict=True)
        along, across = _slope(xs, errors, self._hull.half_length), _slope(ys, errors, self._hull.half_breadth)
        if along is None or across is None:
            return None
        return math.radians(of_the_trim) + along, along, across


class SinceLevelWater:
    def __init__(self) -> None:
        self._in_level_water: deque[Burden] = deque(maxlen=round(ONSET / BLOCK))

    def change(self, estimate: Burden, feigned: Feigned | None) -> Burden:
        """Once a block. By how much the estimate has changed since before the trough, if one is passing."""
        if feigned and feigned.is_passing and self._in_level_water:
            return Burden(*(now - before for now, before in zip(estimate, self._in_level_water[0], strict=True)))
        self._in_level_water.append(estimate)
        return Burden()


def _slope(places: Sequence[float], errors: Sequence[float], half_size: float) -> float | None:
    if max(places) - min(places) < _LEAST_SPREAD * half_size:
        return None
    return linear_regression(places, errors).slope
