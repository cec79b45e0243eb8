"""Limits: from the water line and the weighing to the margins, the range of loads, the look ahead and the outline."""

from typing import NamedTuple

from wheelhouse.clock import Clock
from wheelhouse.monitor.jobs import JobQueue
from wheelhouse.monitor.limits.in_wind import DesignMargins, InWind
from wheelhouse.monitor.limits.load_range import LiveRange, LoadLimit
from wheelhouse.monitor.limits.look_ahead import LookAhead, Outlook
from wheelhouse.monitor.limits.margins import LiveMargins, live_margins
from wheelhouse.monitor.limits.outline import Outline, Outlining
from wheelhouse.monitor.limits.righting_curve import CurveFinding, check_curve
from wheelhouse.monitor.limits.steady import Steadying
from wheelhouse.monitor.sensing.plane import Plane
from wheelhouse.monitor.sensing.stage import Sensed
from wheelhouse.monitor.setup import Setup
from wheelhouse.monitor.weighing.stage import Weighed
from wheelhouse.stability.gear import Gear
from wheelhouse.stability.kinds.grab_dredger import grab_load

HOOK_ERROR = 1.05  # times the empty hook's mass: what a load cell may make of it
_ZERO_DRIFT = 0.003  # share of the greatest capacity: by which a load cell's zero may wander on top of that


class CraneLimits(NamedTuple):
    """All that belongs to one crane."""

    load_limit: LoadLimit
    outlook: Outlook
    outline: Outline | None
    steady_load: float | None  # t, without a rope's ringing
    empty_reading: float  # t: up to this, the hook counts as empty
    full_grab: float | None  # t


class LiveLimits(NamedTuple):
    margins: LiveMargins
    in_wind: DesignMargins | None  # None for a vessel that is judged in calm water
    crane: CraneLimits | None
    curve: CurveFinding | None  # None where its criteria do not apply, or cannot be told


class Solved(NamedTuple):
    """The limits that need jobs."""

    in_wind: DesignMargins | None
    crane: CraneLimits | None
    curve: CurveFinding | None


class CraneLimiting:
    def __init__(self, setup: Setup, gear: Gear, reach: tuple[float, float], jobs: JobQueue) -> None:
        self._range = LiveRange(jobs, reach, setup.settings.limit_rise_delay)
        self._look_ahead = LookAhead(jobs, reach, setup.settings.look_ahead)
        self._outlining = Outlining(jobs, setup.hull, gear.empty_hook)
        self._empty_reading = HOOK_ERROR * gear.empty_hook + _ZERO_DRIFT * gear.strongest

    def find(self, sensed: Sensed, weighed: Weighed, steady: Steadying, clock: Clock) -> CraneLimits:
        place, load = steady.place, steady.load
        limit = self._range.find(sensed, weighed, place, clock.now)
        if place is None or load is None:
            outlook = Outlook()
        elif load <= self._empty_reading:
            outlook = self._look_ahead.hook_is_empty()
        else:
            outlook = self._look_ahead.look(sensed, weighed.correction, place, load, limit.range, clock)
        outline = self._outlining.draw(sensed, weighed, load, limit.range is not None, clock)
        full_grab = grab_load(sensed.case.vessel, sensed.case.condition)
        return CraneLimits(limit, outlook, outline, load, self._empty_reading, full_grab)


class LimitsStage:
    def __init__(self, setup: Setup, jobs: JobQueue) -> None:
        self._hull, self._jobs = setup.hull, jobs
        self._steady, self._in_wind = Steadying(), InWind(jobs)
        gear, reach = setup.gear, setup.vessel.reach
        self._crane = CraneLimiting(setup, gear, reach, jobs) if gear and reach else None
        self._off_the_spuds: Plane | None = None  # as the last step found it

    def find(self, sensed: Sensed, weighed: Weighed, clock: Clock) -> LiveLimits:
        margins = live_margins(sensed, self._hull, self._off_the_spuds)
        in_wind, crane, curve = self.solve(sensed, weighed, clock)
        self._off_the_spuds = in_wind.calm if in_wind and not weighed.afloat else None
        return LiveLimits(margins, in_wind, crane, curve)

    def solve(self, sensed: Sensed, weighed: Weighed, clock: Clock) -> Solved:
        rules, steady = sensed.case.limits, self._steady
        steady.follow(sensed.crane, clock)
        in_wind = None if rules.calm else self._in_wind.find(sensed, weighed, steady, clock)
        crane = self._crane.find(sensed, weighed, steady, clock) if self._crane else None
        curve = None
        if rules.curves and steady.place and steady.load is not None:
            limit = crane.load_limit if crane else None
            curve = check_curve(self._jobs, limit, steady.place, steady.load, weighed.correction)
        return Solved(in_wind, crane, curve)
