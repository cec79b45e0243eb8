"""Unexplained weight that keeps growing. Cargo comes in steps; water comes in every stretch of time.

Nothing that the crew declares or the hook books resets this watch, or hides that weight was growing.
"""

import math
from itertools import pairwise
from operator import sub
from typing import NamedTuple

from wheelhouse.alerts.machine import AlertList
from wheelhouse.monitor.sensing.water_line import least_freeboard
from wheelhouse.monitor.weighing.allowed_gain import DeclaredIntake, Grounding, Intake
from wheelhouse.monitor.weighing.balance import Weighing
from wheelhouse.monitor.weighing.findings import Findings
from wheelhouse.monitor.weighing.kinds.hopper_barge import is_in_the_hold
from wheelhouse.monitor.weighing.loose_water import LeakedWater
from wheelhouse.monitor.weighing.restraint import pull_against
from wheelhouse.monitor.weighing.scales import Burden
from wheelhouse.stability.case import Case
from wheelhouse.stability.weights import NO_WEIGHT, Weight, mean_of
from wheelhouse.units import SECONDS_AN_HOUR
from wheelhouse.vessel.model import Vessel

_EVERY = 5.0  # s: between samples; the weighing follows a step in about this
_EARLY = 0.2  # s: weighings come a little more or less than half a second apart
_OVERDUE = 20.0  # s: with no sample for so long, nothing can be said of a leak
_BROKEN = 30.0  # s: after a gap this long, the samples before it are no longer evenly spaced with the new
# samples: from a minute and a quarter, for a holed hull, to an hour, for a weeping gland. Each divides into stretches.
_HORIZONS = (15, 20, 30, 40, 50, 60, 75, 90, 110, 130, 160, 200, 250, 300, 390, 480, 600, 720)
_ONSET = 3  # samples: for which a ship's trough has been weighed before its slope is plain
_STRETCHES = 5  # parts of a horizon: weight must rise from each to the next
_STEADY = 0.45  # share of the mean rise: every rise must be at least this, or the weight has come in steps
_STILL_STEADY = 0.25  # share of the mean rise: likewise while the alert stands, since a leak slows as the space fills
_ONE_STEP = 0.3  # share of the whole rise: where more has come within 10 s, it is two or three loads evenly spaced
_QUICKENING = 2.5  # times: each rise may be this much more than the last, as a hole sinks deeper; a load is more abrupt
_LEAST_SINKAGE = 0.01  # m: that the gauges' own noise may account for
_DRIFT = 0.01  # m an hour: and their drift with the water's temperature
_CREEPING = 60  # samples: five minutes, in which a leak of 2 cm an hour shows
_CREPT = 0.001  # m: in those; what gauges can tell
_STILL_SINKING = 0.5  # share of those two: enough while the alert stands, so that it does not flicker


class Leak(NamedTuple):
    rate: float  # t/s
    seconds_left: float | None  # until the freeboard's limit; None where the deck's edge is unknown
    x: float  # where the weight is growing
    y: float


class _Sample(NamedTuple):
    watched: Weight
    gear: Burden  # its moments, which moorings answer with a pull that looks like weight
    in_a_trough: bool


class _Rise(NamedTuple):
    inflow: Weight  # each second
    horizon: int  # samples that it took to show
    gained: Weight  # since the driest of its first samples


class LeakFinding(NamedTuple):
    watched: bool  # there are fresh samples, and enough of them to show a leak such as the last
    leak: Leak | None = None
    intake: Intake | None = None


class LeakWatch:
    def __init__(self, vessel: Vessel, alerts: AlertList, found: Findings) -> None:
        """Weight that grows within the vessel's hold is cargo."""
        self._horizon = found.leak_horizon if found.leak_horizon in _HORIZONS else max(_HORIZONS)
        self.water = LeakedWater(found, vessel.water_density)
        self._hold, self._alerts = vessel.hold, alerts
        self._grounding = Grounding()
        self.is_held = False  # by moorings
        self._intake: DeclaredIntake | None = None
        self._history: list[_Sample] = []
        self._sampled, self._latest = -math.inf, NO_WEIGHT
        self._inflow: Weight | None = None  # each second
        self._sinking = 0.0  # m/s, at the worst corner
        self._spare_freeboard: float | None = None  # m by which the mean is above its limit

    @property
    def horizon(self) -> int:
        """The longest that it has taken to show the leak of which an alert stands; otherwise 0."""
        return self._horizon if self._alerts.is_active("water_ingress") else 0

    @property
    def taken_in(self) -> Weight:
        """What has come aboard under a declared intake, and is not yet in the condition."""
        if self._intake is None or min(self._intake.taken.mass, self._latest.mass) <= 0:
            return NO_WEIGHT
        return self._intake.taken * min(self._latest.mass / self._intake.taken.mass, 1)

    def is_creeping(self, tonnes_a_metre: float) -> bool:
        """Whether weight has been growing all the while of late, though by too little yet to be called a leak."""
        count = min(len(self._history), _CREEPING) // _STRETCHES * _STRETCHES
        means = _means_of_stretches([sample.watched.mass for sample in self._history[-count:]]) if count else [0.0]
        return means[-1] - means[0] > _CREPT * tonnes_a_metre and all(
            later > earlier for earlier, later in pairwise(means)
        )

    def redeclare(self, change: Weight) -> None:
        self._shift_history(change * -1)
        self._latest -= change
        self.water.redeclare(change)
        self._grounding.redeclare(self._latest)
        if self._intake:
            self._intake.redeclare(change)

    def expect(self, tonnes: float, until: float) -> None:
        """It takes the place of any intake that was declared before, and accounts for a rise that is going on."""
        self._end_intake()
        self._horizon = 0 if tonnes else self._horizon
        if tonnes and self._inflow:
            self._history = [sample._replace(watched=self._history[-1].watched) for sample in self._history]
        self._intake = DeclaredIntake(tonnes, until) if tonnes else None

    def note(self, unexplained: Weight, weighing: Weighing, case: Case, could_be_aground: bool, now: float) -> None:
        """With each weighing whose mass is measured."""
        if (freeboard := least_freeboard(case, weighing.mean.plane)) is not None:
            self._spare_freeboard = freeboard - case.limits.freeboard
        self._latest = unexplained
        watched = self._grounding.as_if_afloat(unexplained, weighing, could_be_aground, now)
        if self._intake:
            self._intake.note(watched)
            watched, unexplained = watched - self._intake.taken, unexplained - self._intake.taken
        self.water.follow(unexplained, weighing, now)
        if weighing.settled and now - self._sampled >= _EVERY - _EARLY:
            kept = self._history if now - self._sampled <= _BROKEN else []
            gear = Burden(0, weighing.mean.gear_trimming, weighing.mean.gear_heeling)
            sample = _Sample(watched, gear, weighing.is_in_a_trough)
            self._history, self._sampled = [*kept, sample][-max(_HORIZONS) :], now
            rise = self._steady_rise(self._history, weighing)
            if not rise and any(each.in_a_trough for each in self._history):
                rise = self._steady_rise(_without_troughs(self._history), weighing)
            self._inflow = rise.inflow if rise else None
            if rise:
                self._horizon, self._sinking = max(self.horizon, rise.horizon), weighing.scales.sinkage(rise.inflow)
                self.water.note_leak(rise.gained, unexplained, weighing.scales)
                self._grounding.note_leak(now)

    def finding(self, now: float) -> LeakFinding:
        if not (intake := self._intake.left(now) if self._intake else None):
            self._end_intake()
        if now - self._sampled > _OVERDUE or len(self._history) < min(_HORIZONS):
            return LeakFinding(watched=False, intake=intake)
        if (inflow := self._inflow) is None:
            return LeakFinding(watched=len(self._history) >= self.horizon, intake=intake)
        seconds = None if self._spare_freeboard is None else max(self._spare_freeboard, 0) / self._sinking
        return LeakFinding(True, Leak(inflow.mass, seconds, *inflow.centre), intake)

    def _end_intake(self) -> None:
        if self._intake:
            self._shift_history(self._intake.taken)
            self.water.redeclare(self._intake.taken * -1)
            self._intake = None

    def _shift_history(self, change: Weight) -> None:
        self._history = [sample._replace(watched=sample.watched + change) for sample in self._history]

    def _steady_rise(self, history: list[_Sample], weighing: Weighing) -> _Rise | None:
        """Over the shortest horizon that shows one."""
        standing, tonnes_a_metre = self._alerts.is_active("water_ingress"), weighing.scales.tonnes_a_metre
        all_masses = [sample.watched.mass for sample in history]
        for horizon in (horizon for horizon in _HORIZONS if horizon <= len(all_masses)):
            masses, length = all_masses[-horizon:], horizon // _STRETCHES
            means = _means_of_stretches(masses)
            rises, rise = [later - earlier for earlier, later in pairwise(means)], means[-1] - means[0]
            innocent = (_LEAST_SINKAGE + _DRIFT * horizon * _EVERY / SECONDS_AN_HOUR) * tonnes_a_metre
            least = max(innocent, 2 * weighing.uncertainty.mass) * (_STILL_SINKING if standing else 1)
            if rise > least and (_is_quickening(rises) or _is_steady(rises, masses, standing)):
                first, last = history[-horizon:][:length], history[-length:]
                change = mean_of([each.watched for each in last]) - mean_of([each.watched for each in first])
                by_moorings = self.is_held and pull_against(change, _gear_change(first, last), weighing.scales.hull)
                if rise - by_moorings > least and not (self._hold and is_in_the_hold(self._hold, change)):
                    driest = min((each.watched for each in first), key=lambda weight: weight.mass)
                    return _Rise(change * (1 / (_EVERY * length * len(rises))), horizon, history[-1].watched - driest)
        return None


def _without_troughs(history: list[_Sample]) -> list[_Sample]:
    """On a long hull each weighs like a heavy load that comes and goes. The last sample before it stands for it."""
    level: list[_Sample] = []
    for sample in history:
        if not sample.in_a_trough:
            level.append(sample)
        elif level and level[-1].in_a_trough:
            level.append(level[-1])
        elif level:
            onset = min(_ONSET, len(level) - 1)
            level[len(level) - onset :] = [level[-onset - 1]._replace(in_a_trough=True)] * (onset + 1)
    return level


def _means_of_stretches(masses: list[float]) -> list[float]:
    length = len(masses) // _STRETCHES
    return [sum(masses[start : start + length]) / length for start in range(0, len(masses), length)]


def _is_steady(rises: list[float], masses: list[float], standing: bool) -> bool:
    if min(rises) <= (_STILL_STEADY if standing else _STEADY) * sum(rises) / len(rises):
        return False
    largest_step: float = max(map(sub, masses[2:], masses))
    return standing or largest_step < _ONE_STEP * sum(rises)


def _is_quickening(rises: list[float]) -> bool:
    return all(0 < earlier < later < _QUICKENING * earlier for earlier, later in pairwise(rises))


def _gear_change(first: list[_Sample], last: list[_Sample]) -> Burden:
    before, after = (zip(*(each.gear for each in samples), strict=True) for samples in (first, last))
    return Burden(*((sum(new) - sum(old)) / len(first) for old, new in zip(before, after, strict=True)))
