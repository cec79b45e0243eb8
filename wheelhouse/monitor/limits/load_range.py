"""The live range of loads: the narrower of that for the declared condition and that for the measured one."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import NamedTuple, Self

import numpy as np

from wheelhouse.monitor.jobs import Job, JobQueue
from wheelhouse.monitor.limits.both_ways import Loadings, both_ways
from wheelhouse.monitor.limits.steady import onward
from wheelhouse.monitor.rig import Rig
from wheelhouse.monitor.sensing.motion import STILL
from wheelhouse.monitor.sensing.stage import Sensed
from wheelhouse.monitor.weighing.duty_check import Suspect
from wheelhouse.monitor.weighing.weighed import Weighed
from wheelhouse.sensors.readings import Quality
from wheelhouse.stability.case import Case
from wheelhouse.stability.criteria import ROUNDING
from wheelhouse.stability.load_range import WarmStart, load_ranges
from wheelhouse.stability.margins import capacity_at
from wheelhouse.stability.places import Place, Places
from wheelhouse.stability.search import UNIT
from wheelhouse.stability.weights import Weight

_LEAD = 1.5  # s: of the present motion that a worker's answer covers, since it is about that old when it is replaced
_UNTIL_ITS_TURN = 0.15  # s: of several cranes, one keeps the last step's range while it is another's turn
_SMOOTH_CHANGE = 1.0  # t: a limit that changed by more in one step has met a step of the chart, and will not go on so


class LoadRange(NamedTuple):
    least: float  # t
    most: float  # t: the permissible load
    limited_by: str  # the criterion that fails above it
    by_measurement: bool  # the measured weight has lowered it


class RangeFound(NamedTuple):
    range: LoadRange
    tops: dict[Weight, float]  # t: each loading's permissible load at the last place, to guide the next search


@dataclass(frozen=True)
class RangeJob(Job[RangeFound]):
    """The narrowest range at any of these places, by every criterion."""

    places: tuple[Place, ...]
    loadings: Loadings

    def run(self, case: Case) -> RangeFound:
        [found] = self.run_together([self], case)
        return found

    @classmethod
    def run_together(cls, jobs: Sequence[Self], case: Case) -> Sequence[RangeFound]:
        return _ranges(jobs, case, curves=True)


@dataclass(frozen=True)
class QuickRangeJob(RangeJob):
    """Without the slow criteria of the righting curve, and at one place."""

    warm: WarmStart | None = field(default=None, compare=False)

    def run(self, case: Case) -> RangeFound:
        [found] = _ranges([self], case, curves=False, warm=self.warm)
        return found

    @classmethod
    def run_together(cls, jobs: Sequence[Self], case: Case) -> Sequence[RangeFound]:
        return _ranges(jobs, case, curves=False)


def _ranges(jobs: Sequence[RangeJob], case: Case, curves: bool, warm: WarmStart | None = None) -> list[RangeFound]:
    tried = [both_ways(job.places, job.loadings) for job in jobs]
    pairs = [pair for of_job in tried for pair in of_job]
    solved = load_ranges(case, Places.each(pairs), curves, warm)
    if "other_crane" in solved.limited_by and not solved.permissible.min():
        # No load on this hook would bring that crane within its chart, so the alarm is that crane's alone.
        solved = load_ranges(case.without_other_charts(), Places.each(pairs), curves)
    ranges = map(
        LoadRange,
        solved.minimum.tolist(),
        solved.permissible.tolist(),
        solved.limited_by,
        [extra != job.loadings[0] for job, of_job in zip(jobs, tried, strict=True) for _, extra in of_job],
    )
    by_job = [list(islice(ranges, len(of_job))) for of_job in tried]
    return [
        RangeFound(_narrowest(own), {extra: each.most for (_, extra), each in zip(of_job, own, strict=True)})
        for of_job, own in zip(tried, by_job, strict=True)
    ]


def _narrowest(ranges: Sequence[LoadRange]) -> LoadRange:
    """Of those with the same top, the first gives the reason."""
    return min(ranges, key=lambda each: each.most)._replace(least=max(each.least for each in ranges))


class LoadLimit(NamedTuple):
    range: LoadRange | None
    quality: Quality
    failed: bool = False  # the crane's place is known, and yet there is no range
    ceiling: LoadRange | None = None  # without a range, what some of the criteria allow
    present: LoadRange | None = None  # of this moment, which the range rises to only after some seconds


class _Recent(NamedTuple):
    time: float  # when it was last found
    range: LoadRange


class LiveRange:
    """It falls at once and rises only after a few steady seconds, so that the steps of a chart do not chatter."""

    def __init__(self, jobs: JobQueue, rig: Rig, rise_delay: float) -> None:
        self._jobs, self._rig, self._rise_delay = jobs, rig, rise_delay
        self._recent: list[_Recent] = []
        self._last_tops: dict[Weight, float] = {}  # of each loading
        self._duty = rig.gear.duty
        self._trend = 0.0  # t a step
        self._warm, self._warm_case = WarmStart(), -1

    def find(self, sensed: Sensed, weighed: Weighed, place: Place | None, now: float, is_its_turn: bool) -> LoadLimit:
        is_due = is_its_turn or sensed.case.gears[sensed.number].duty != self._duty
        answers = [] if place is None else self._answers(sensed, weighed.loadings, place, is_due)
        known = [answer.range for answer in answers if answer]
        found = [*self._by_the_chart_alone(sensed, weighed, place), *known] if place and known else []
        if place and known and (suspect := weighed.cranes[self._rig.number].other_duty):
            found.append(_as_in_that_duty(_narrowest(known), place, suspect))
        if sensed.case.gears[sensed.number].duty != self._duty:  # what the last duty allowed is no matter now
            self._duty, self._recent = sensed.case.gears[sensed.number].duty, []
        delay = 0 if weighed.cargo_is_moving else self._rise_delay  # as a piece leaves the deck, its limit really rises
        kept = [past for past in self._recent if now - past.time < delay and past.range not in found]
        self._recent = kept + [_Recent(now, each) for each in found]
        quality = _quality(sensed, weighed)
        if not known or len(known) < len(answers):
            return LoadLimit(None, quality, failed=bool(answers), ceiling=_narrowest(known) if known else None)
        narrowest = _narrowest([past.range for past in reversed(self._recent)])
        if narrowest.least > narrowest.most:  # no load is within them all
            narrowest = narrowest._replace(least=0.0, most=0.0)
        return LoadLimit(narrowest, quality, present=_narrowest(found))

    def _answers(self, sensed: Sensed, loadings: Loadings, place: Place, is_due: bool) -> list[RangeFound | None]:
        """What is quick is found within the step, and a worker finds the rest."""
        answers: list[RangeFound | None] = []
        light, motion = self._jobs.is_light, sensed.crane.motion
        if light and not is_due and (last := self._jobs.latest(QuickRangeJob, _UNTIL_ITS_TURN)):
            answers.append(last)
        elif light:
            job = QuickRangeJob((place,), loadings, self._warm_start(sensed, loadings))
            answers.append(quick := self._jobs.at_once(job))
            if quick:
                self._remember(quick.tops)
        if not light or sensed.case.limits.curves:
            times = (0,) if motion == STILL else (0, _LEAD)
            places = tuple(onward(place, motion, seconds, self._rig.gear.reach) for seconds in times)
            answers.append(self._jobs.from_worker(RangeJob(places, loadings)))
        return answers

    def _by_the_chart_alone(self, sensed: Sensed, weighed: Weighed, place: Place) -> list[LoadRange]:
        """The maker's capacity at the measured attitude.

        That counts where spuds or moorings keep the hull from lying as it is calculated to; and so does that of a duty
        which the hull speaks for.
        """
        suspect = weighed.cranes[self._rig.number].other_duty
        if (plane := weighed.mean_plane or (sensed.water.plane if suspect else None)) is None:
            return []
        up, capacities = (plane.x, plane.y, plane.z), []
        if not weighed.afloat or weighed.gm.held_share:
            capacities.append(capacity_at(self._rig.gear, place, up))
        if suspect:
            capacities.append(capacity_at(suspect.gear, suspect.place, up) * min(suspect.share, 1))
        return [
            LoadRange(0, math.floor(own / UNIT + ROUNDING) * UNIT, "crane_chart", by_measurement=True)
            for own in capacities
        ]

    def _warm_start(self, sensed: Sensed, loadings: Loadings) -> WarmStart:
        if sensed.basis.serial != self._warm_case:
            self._warm, self._warm_case = WarmStart(), sensed.basis.serial
        if self._last_tops:
            last = list(self._last_tops)
            like = [min(last, key=lambda other: math.dist(other.as_row(), extra.as_row())) for extra in loadings]
            self._warm.near = np.array([self._last_tops[extra] + self._trend for extra in like])
            self._warm.rearrange([last.index(extra) for extra in like])
        return self._warm

    def _remember(self, tops: dict[Weight, float]) -> None:
        """The last two answers say where to look first, which usually leaves one round of the search."""
        changes = (top - self._last_tops[extra] for extra, top in tops.items() if extra in self._last_tops)
        self._trend = next((change for change in changes if abs(change) < _SMOOTH_CHANGE), 0.0)
        self._last_tops = tops


def _as_in_that_duty(allowed: LoadRange, place: Place, suspect: Suspect) -> LoadRange:
    """What the hull allows is a moment, and the sensors may understate both the radius and the load."""
    share = min(place.radius / max(suspect.place.radius, ROUNDING), 1) * min(suspect.share, 1)
    return allowed._replace(most=math.floor(allowed.most * share / UNIT + ROUNDING) * UNIT, by_measurement=share < 1)


def _quality(sensed: Sensed, weighed: Weighed) -> Quality:
    working = [sensed.own, *(crane for crane in sensed.other_cranes if not crane.parked)]
    for measured in (figure for crane in working for figure in (crane.pose.radius, crane.pose.slew)):
        if measured.quality != "good":
            return measured.quality
    on_the_hooks_word = weighed.cargo_is_moving and bool(weighed.in_transit)
    in_doubt = weighed.is_unsure or on_the_hooks_word or sensed.fitted.doubtful or weighed.has_crane_faults
    in_doubt |= weighed.loose_water > 0 or any(crane.pose.rigging.is_doubtful for crane in sensed.cranes)
    return "good" if weighed.is_current and not in_doubt else "doubtful"
