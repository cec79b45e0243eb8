"""Limits: from the water line and the weighing to the margins, the range of loads, the look ahead and the outline."""

from typing import NamedTuple

import numpy as np

from wheelhouse.clock import Clock
from wheelhouse.monitor.jobs import JobQueue
from wheelhouse.monitor.limits.in_wind import DesignMargins, InWind
from wheelhouse.monitor.limits.load_range import LiveRange, LoadLimit
from wheelhouse.monitor.limits.look_ahead import LookAhead, Outlook
from wheelhouse.monitor.limits.margins import LiveMargins, live_margins
from wheelhouse.monitor.limits.outline import Outline, Outlining
from wheelhouse.monitor.limits.peaks import CapacityJob, peak_limit
from wheelhouse.monitor.limits.righting_curve import CurveFinding, check_curve
from wheelhouse.monitor.limits.steady import Steadying
from wheelhouse.monitor.sensing.plane import Plane
from wheelhouse.monitor.sensing.stage import Sensed
from wheelhouse.monitor.setup import Setup
from wheelhouse.monitor.weighing.stage import Weighed
from wheelhouse.stability.gear import Gear
from wheelhouse.stability.kinds.grab_dredger import grab_load
from wheelhouse.stability.places import Place

_SMALL_GM = 1.0  # m: with less under the load, a pontoon lies over for a gust; most work with five or more
_CHART_IS_MET = 0.9  # share of the chart's capacity: a limit as near as this is the chart's, whatever the GM


class CraneLimits(NamedTuple):
    """All that belongs to one crane."""

    load_limit: LoadLimit
    outlook: Outlook
    outline: Outline | None
    most_peak: float | None  # t: what a passing peak is held to
    by_small_gm: bool  # the permissible load is what it is because it leaves so little GM
    full_grab: float | None  # t


class LiveLimits(NamedTuple):
    margins: LiveMargins
    in_wind: DesignMargins | None  # None for a vessel that is judged in calm water
    crane: CraneLimits | None
    curve: CurveFinding | None  # None where its criteria do not apply, or cannot be told

    def without_a_load_limit(self) -> "LiveLimits":
        """For a vessel file that may no longer be true. What it forbids is still an overload, but it allows nothing."""
        if self.crane is None:
            return self
        found = self.crane.load_limit
        blank = LoadLimit(None, "missing", found.failed, ceiling=found.range or found.ceiling)
        return self._replace(crane=self.crane._replace(load_limit=blank, outline=None))


class Solved(NamedTuple):
    """The limits that need jobs."""

    in_wind: DesignMargins | None
    crane: CraneLimits | None
    curve: CurveFinding | None


class CraneLimiting:
    def __init__(self, setup: Setup, gear: Gear, reach: tuple[float, float], jobs: JobQueue) -> None:
        self._jobs, self._gear, self._empty_reading = jobs, gear, setup.empty_reading
        self._range = LiveRange(jobs, reach, setup.settings.limit_rise_delay)
        self._look_ahead = LookAhead(jobs, reach, setup.settings.look_ahead)
        self._outlining = Outlining(jobs, gear.empty_hook)

    def find(self, sensed: Sensed, weighed: Weighed, place: Place | None, clock: Clock) -> CraneLimits:
        load = sensed.crane.steady_load
        limit = self._range.find(sensed, weighed, place, clock.now)
        if place is None or load is None:
            outlook = Outlook()
        elif load <= self._empty_reading:
            outlook = self._look_ahead.hook_is_empty()
        else:
            outlook = self._look_ahead.look(sensed, weighed, place, load, limit.range, clock)
        outline = self._outlining.draw(sensed, weighed, load, limit.range is not None, clock)
        full_grab = grab_load(sensed.case.vessel, sensed.case.condition)
        most_peak, by_small_gm = None, False
        if limit.range and place and load is not None:
            job = CapacityJob(limit.range.most, place, weighed.loadings)
            most_peak = peak_limit(self._jobs, sensed.case, job, sensed.crane.load.value or 0)
            by_small_gm = self._leaves_small_gm(limit.range.most, place, load, weighed)
        return CraneLimits(limit, outlook, outline, most_peak, by_small_gm, full_grab)

    def _leaves_small_gm(self, most: float, place: Place, load: float, weighed: Weighed) -> bool:
        """Each tonne more at the tip raises the centre of gravity by its share of the tip's height."""
        if (weighing := weighed.weighing) is None:
            return False
        *_, height = self._gear.tip(place)
        raised = (max(most, load) * self._gear.spec.dynamic_factor - load) * height / weighing.displacement
        gm = min(weighed.gm.measured or weighing.scales.gm, weighing.scales.gm) - raised
        return gm < _SMALL_GM and most < _CHART_IS_MET * float(
            self._gear.capacity.ceiling(np.array([place.radius])).item()
        )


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
        rules, place, load = sensed.case.limits, self._steady.follow(sensed.crane.place), sensed.crane.steady_load
        in_wind = None if rules.calm else self._in_wind.find(sensed, weighed, place, clock)
        crane = self._crane.find(sensed, weighed, place, clock) if self._crane else None
        curve = None
        if rules.curves and place and load is not None:
            curve = check_curve(self._jobs, crane.load_limit if crane else None, place, load, weighed.loadings)
        return Solved(in_wind, crane, curve)
