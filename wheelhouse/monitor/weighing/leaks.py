"""Unexplained weight that keeps growing. Cargo comes in steps; water comes in every stretch of time."""

import math
from itertools import pairwise
from typing import NamedTuple

from wheelhouse.alerts.machine import AlertList
from wheelhouse.monitor.sensing.water_line import least_freeboard
from wheelhouse.monitor.setup import HullSize
from wheelhouse.monitor.weighing.balance import Weighing
from wheelhouse.stability.case import Case
from wheelhouse.stability.weights import Weight, mean_of
from wheelhouse.units import SECONDS_AN_HOUR

_EVERY = 10.0  # s: between samples; the mean's taper puts seven tenths of its weight within this
_EARLY = 0.2  # s: weighings come a little more or less than a second apart
_OVERDUE = 2 * _EVERY  # s: with no sample for so long, nothing can be said of a leak
_BROKEN = 3 * _EVERY  # s: after a gap this long, the samples before it are no longer evenly spaced with the new
# samples: from two and a half minutes, for a holed hull, to an hour, for a weeping gland. Each divides into stretches.
_HORIZONS = (15, 20, 30, 45, 65, 100, 150, 240, 360)
_STRETCHES = 5  # parts of a horizon: weight must rise from each to the next. One load cannot fake that; two may
_STEADY = 0.45  # share of the mean rise: every rise must be at least this, or the weight has come in steps
_STILL_STEADY = 0.25  # share of the mean rise: likewise while the alert stands, since a leak slows as the space fills
_LEAST_SINKAGE = 0.01  # m: that the gauges' own noise may account for
_DRIFT = 0.01  # m an hour: and their drift with the water's temperature
_STILL_SINKING = 0.5  # share of those two: enough while the alert stands, so that it does not flicker


class Leak(NamedTuple):
    rate: float  # t/s
    seconds_left: float | None  # until the freeboard's limit; None where the deck's edge is unknown


class LeakFinding(NamedTuple):
    watched: bool  # there are samples enough, and fresh ones
    leak: Leak | None = None


class LeakWatch:
    def __init__(self, hull: HullSize, alerts: AlertList) -> None:
        self._hull, self._alerts = hull, alerts
        self._history: list[Weight] = []
        self._sampled = -math.inf
        self._inflow: Weight | None = None  # each second
        self._sinking = 0.0  # m/s, at the worst corner
        self._spare_freeboard: float | None = None  # m by which the mean is above its limit

    def redeclare(self, change: Weight) -> None:
        """Declaring weight does not hide that it was growing."""
        self._history = [unexplained - change for unexplained in self._history]

    def note(self, weighing: Weighing, case: Case, mass_is_measured: bool, now: float) -> None:
        if (freeboard := least_freeboard(case, weighing.mean.plane)) is not None:
            self._spare_freeboard = freeboard - case.limits.freeboard
        if mass_is_measured and weighing.settled and now - self._sampled >= _EVERY - _EARLY:
            kept = self._history if now - self._sampled <= _BROKEN else []
            self._history, self._sampled = [*kept, weighing.unexplained][-max(_HORIZONS) :], now
            self._inflow = self._steady_rise(weighing.tonnes_a_metre)
            self._sinking = weighing.sinkage(self._hull, self._inflow) if self._inflow else 0

    def finding(self, now: float) -> LeakFinding:
        if now - self._sampled > _OVERDUE or len(self._history) < min(_HORIZONS):
            return LeakFinding(watched=False)
        if self._inflow is None:
            return LeakFinding(watched=True)
        seconds = None if self._spare_freeboard is None else max(self._spare_freeboard, 0) / self._sinking
        return LeakFinding(watched=True, leak=Leak(self._inflow.mass, seconds))

    def _steady_rise(self, tonnes_a_metre: float) -> Weight | None:
        """Each second, over the shortest horizon that shows one."""
        standing = self._alerts.is_active("water_ingress")
        for horizon in (horizon for horizon in _HORIZONS if horizon <= len(self._history)):
            samples, length = self._history[-horizon:], horizon // _STRETCHES
            means = [mean_of(samples[start : start + length]) for start in range(0, horizon, length)]
            rises = [later.mass - earlier.mass for earlier, later in pairwise(means)]
            innocent = (_LEAST_SINKAGE + _DRIFT * horizon * _EVERY / SECONDS_AN_HOUR) * tonnes_a_metre
            enough = sum(rises) > innocent * (_STILL_SINKING if standing else 1)
            if enough and min(rises) > (_STILL_STEADY if standing else _STEADY) * sum(rises) / len(rises):
                return (means[-1] - means[0]) * (1 / (_EVERY * length * len(rises)))
        return None
