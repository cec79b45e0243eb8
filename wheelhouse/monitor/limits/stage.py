"""Limits: from the water line and the weighing to the margins, the range of loads, the look ahead and the outline."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from wheelhouse.clock import Clock
from wheelhouse.monitor.jobs import JobQueue, Stance
from wheelhouse.monitor.limits.in_wind import DesignMargins, InWind
from wheelhouse.monitor.limits.load_range import LiveRange, LoadLimit
from wheelhouse.monitor.limits.look_ahead import LookAhead, Outlook
from wheelhouse.monitor.limits.margins import LiveMargins, live_margins
from wheelhouse.monitor.limits.outline import Outline, Outlining, Span, moved_between
from wheelhouse.monitor.limits.peaks import CapacityJob, peak_limit
from wheelhouse.monitor.limits.righting_curve import CurveFinding, check_curve
from wheelhouse.monitor.limits.steady import Steadying, SteadyLoad
from wheelhouse.monitor.limits.working_area import WorkingArea, WorkingFinding
from wheelhouse.monitor.rig import Rig
from wheelhouse.monitor.sensing.plane import Plane
from wheelhouse.monitor.sensing.stage import Sensed, SensedCrane
from wheelhouse.monitor.setup import Setup
from wheelhouse.monitor.weighing.weighed import Weighed
from wheelhouse.stability.gear import Gear
from wheelhouse.stability.kinds.grab_dredger import grab_load
from wheelhouse.stability.places import Hoisting, Place

_SMALL_GM = 1.0  # m: with less under the load, a pontoon lies over for a gust; most work with five or more
_CHART_IS_MET = 0.9  # share of the chart's capacity: a limit as near as this is the chart's, whatever the GM
_TURNS = 2  # steps: of several cranes each has its limit found so often, and so at most 0.1 s late
_TOLD_EVERY = 4  # steps: a crane hears of the others' moves up to 0.4 s late, which saves most of their cost
_WORTH_TELLING = 0.003  # m at a corner: less is a load that swings, and changes a limit by about its last digit
_TOLD_AT_LEAST = 16  # steps: even that is told this often
_LEFT_OPEN = Hoisting(Place(0.0, 0.0), 0.0)  # each job has the place and load of its own crane


class CraneLimits(NamedTuple):
    """All that belongs to one crane."""

    load_limit: LoadLimit
    outlook: Outlook
    outline: Outline | None
    most_peak: float | None  # t: what a passing peak is held to
    by_small_gm: bool  # the permissible load is what it is because it leaves so little GM
    full_grab: float | None  # t
    working: WorkingFinding | None  # None where its place is unknown
    outline_is_shown: bool  # one that is not may still propose a move, which is then tried with the present figures

    @property
    def spans(self) -> list[Span | None] | None:
        return self.outline.spans if self.outline and self.outline_is_shown else None


class LiveLimits(NamedTuple):
    margins: LiveMargins
    in_wind: DesignMargins | None  # None for a vessel that is judged in calm water
    cranes: tuple[CraneLimits, ...]
    curve: CurveFinding | None  # None where its criteria do not apply, or cannot be told

    def without_a_load_limit(self) -> "LiveLimits":
        """For a vessel file that may no longer be true. What it forbids is still an overload, but it allows nothing."""

        def blanked(crane: CraneLimits) -> CraneLimits:
            found = crane.load_limit
            blank = LoadLimit(None, "missing", found.failed, ceiling=found.range or found.ceiling)
            return crane._replace(load_limit=blank, outline=None)

        return self._replace(cranes=tuple(map(blanked, self.cranes)))


class Solved(NamedTuple):
    """The limits that need jobs."""

    in_wind: DesignMargins | None
    cranes: tuple[CraneLimits, ...]
    curve: CurveFinding | None


class CraneLimiting:
    def __init__(self, setup: Setup, rig: Rig, jobs: JobQueue) -> None:
        self.jobs, self._rig = jobs, rig
        self._steady, self._steady_load = Steadying(), SteadyLoad()
        self._range = LiveRange(jobs, rig, setup.settings.limit_rise_delay)
        self._look_ahead = LookAhead(jobs, rig, setup.settings.look_ahead)
        self._outlining = Outlining(jobs, rig)
        self._working_area = WorkingArea(rig, setup.settings.look_ahead)
        self.place: Place | None = None
        self._is_its_turn = True

    def follow(self, crane: SensedCrane, is_its_turn: bool) -> Hoisting | None:
        """What it is doing, as the other cranes' limits take it; None where that is unknown."""
        self._is_its_turn = is_its_turn
        if is_its_turn or self.place is None or crane.pose.place is None:
            self.place = self._steady.follow(crane.pose.place)
        load = crane.pose.steady_load
        if crane.parked:
            return Hoisting(crane.parked.pose.place, crane.parked.pose.load) if crane.parked.believed else None
        if self.place is None or load is None:
            return None
        gear = self._rig.gear
        return Hoisting(self.place, gear.empty_hook if self._rig.is_empty(load) else self._steady_load.follow(load))

    def find(self, sensed: Sensed, weighed: Weighed, clock: Clock) -> CraneLimits:
        gear, load = self._rig.gear, sensed.crane.steady_load
        place = self.place if self.jobs.stance or not sensed.other_cranes else None
        limit = self._range.find(sensed, weighed, place, clock.now, self._is_its_turn)
        if place is None or load is None:
            outlook = Outlook()
        elif self._rig.is_empty(load):
            outlook = self._look_ahead.hook_is_empty()
        else:
            outlook = self._look_ahead.look(sensed, weighed, place, load, limit.range, clock)
        scales = weighed.weighing.scales if weighed.weighing else None
        working = self._working_area.watch(sensed.crane, sensed.water.plane, scales, clock.now)
        outline = self._outlining.draw(sensed, weighed, limit.range is not None, working and working.leaning, clock)
        is_shown = self._outlining.is_still_true(weighed, place, limit.present)
        full_grab = grab_load(gear, sensed.case.vessel, sensed.case.condition)
        most_peak, by_small_gm = None, False
        if limit.range and place and load is not None:
            job, factor = CapacityJob(limit.range.most, place, weighed.loadings), gear.spec.dynamic_factor
            most_peak = peak_limit(
                self.jobs, 1 if sensed.case.limits.calm else factor, job, load, sensed.crane.load.value or 0
            )
            by_small_gm = _leaves_small_gm(gear, limit.range.most, place, load, weighed)
        return CraneLimits(limit, outlook, outline, most_peak, by_small_gm, full_grab, working, is_shown)


def _leaves_small_gm(gear: Gear, most: float, place: Place, load: float, weighed: Weighed) -> bool:
    """Each tonne more at the tip raises the centre of gravity by its share of the tip's height."""
    if (weighing := weighed.weighing) is None:
        return False
    *_, height = gear.tip(place)
    raised = (max(most, load) * gear.spec.dynamic_factor - load) * height / weighing.displacement
    gm = min(weighed.gm.measured or weighing.scales.gm, weighing.scales.gm) - raised
    return gm < _SMALL_GM and most < _CHART_IS_MET * float(gear.capacity.ceiling(np.array([place.radius])).item())


class LimitsStage:
    def __init__(self, setup: Setup, rigs: Sequence[Rig], jobs: JobQueue) -> None:
        self._hull, self._jobs = setup.hull, jobs.of_crane(0)  # what is of the whole hull is asked with the first crane
        self._in_wind = InWind(self._jobs)
        self._cranes = [CraneLimiting(setup, rig, jobs.of_crane(rig.number)) for rig in rigs]
        self._off_the_spuds: Plane | None = None  # as the last step found it

    def find(self, sensed: Sensed, weighed: Weighed, clock: Clock) -> LiveLimits:
        margins = live_margins(sensed, self._hull, self._off_the_spuds)
        in_wind, cranes, curve = self.solve(sensed, weighed, clock)
        self._off_the_spuds = in_wind.calm if in_wind and not weighed.afloat else None
        return LiveLimits(margins, in_wind, cranes, curve)

    def solve(self, sensed: Sensed, weighed: Weighed, clock: Clock) -> Solved:
        turns = min(len(self._cranes), _TURNS)
        hoistings = [own.follow(sensed.cranes[n], (clock.steps + n) % turns == 0) for n, own in enumerate(self._cranes)]
        self._tell_each_of_the_others(hoistings, sensed, weighed, clock)
        case, load = sensed.case, sensed.crane.steady_load
        place = self._cranes[0].place if self._cranes else sensed.crane.place
        in_wind = None if case.limits.calm else self._in_wind.find(sensed, weighed, place, clock)
        cranes = tuple(own.find(sensed.looking_at(n), weighed, clock) for n, own in enumerate(self._cranes))
        curve = None
        if (case.limits.curves or case.vessel.booklet) and place and load is not None:
            curve = check_curve(self._jobs, cranes[0].load_limit if cranes else None, place, load, weighed.loadings)
        return Solved(in_wind, cranes, curve)

    def _tell_each_of_the_others(
        self, hoistings: list[Hoisting | None], sensed: Sensed, weighed: Weighed, clock: Clock
    ) -> None:
        """A crane has no limit while another's load or place is unknown."""
        for number, crane in enumerate(self._cranes if len(self._cranes) > 1 else ()):
            stance = [_LEFT_OPEN if other == number else own for other, own in enumerate(hoistings)]
            known = tuple(filter(None, stance))
            if len(known) < len(stance):
                crane.jobs.stance = None
            elif (told := crane.jobs.stance) is None or weighed.weighing is None:
                crane.jobs.stance = Stance(number, known)
            elif (clock.steps + number) % _TOLD_EVERY == 0:
                moved = moved_between(sensed.case.gears, told, now := Stance(number, known))
                is_due = (clock.steps + number) % _TOLD_AT_LEAST == 0
                crane.jobs.stance = now if is_due or weighed.weighing.scales.sinkage(moved) > _WORTH_TELLING else told
