"""Where the load now on the hook may go.

It is read from a grid of load ranges all round the crane, which is calculated apart from the step and holds for any
load. The outline runs through grid points that pass, so it errs inward.
"""

import math
from bisect import bisect_left
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from wheelhouse.clock import Clock
from wheelhouse.hydrostatics.solids import Array, Mask
from wheelhouse.monitor.jobs import Answer, Job, JobQueue, Stance, is_light
from wheelhouse.monitor.limits.load_range import LoadRange
from wheelhouse.monitor.limits.working_area import Leaning
from wheelhouse.monitor.rig import Rig
from wheelhouse.monitor.sensing.stage import Sensed
from wheelhouse.monitor.weighing.weighed import Weighed
from wheelhouse.stability.case import Case
from wheelhouse.stability.chart import chart_radii
from wheelhouse.stability.criteria import ROUNDING
from wheelhouse.stability.gear import Gear
from wheelhouse.stability.kinds.grab_dredger import grab_load
from wheelhouse.stability.load_range import load_ranges
from wheelhouse.stability.places import Place, Places
from wheelhouse.stability.search import UNIT
from wheelhouse.stability.weights import NO_WEIGHT, Weight
from wheelhouse.vessel.sectors import within

_RADII = 30  # radii: about as many as the display has dots from the slew axis to the longest radius
_FINE_SLEW_STEP = 5  # degrees: likewise around it
_COARSE_SLEW_STEP = 10  # degrees: where each point costs more, so that the grid still comes within seconds
_AT_ONCE = 110  # places: fewer than for a chart, and so slower; but this sets the worker's memory all day
_MOVED = 0.012  # m at a corner: the measured weight may change by this much, which moves the outline by under a point
_OUTDATED = 0.04  # m at a corner: once weight or other cranes have moved the hull by this, the last grid is not shown
_AS_THE_GRID = 0.8  # share of the grid's limit: a step of the maker's chart between two of its points takes less
_PAIRS_KEPT = 16  # pairs of stances: every step asks for the same few
_RERIGGED = 0.3  # m: nor once this one has driven or telescoped so far
_REST = 10.0  # s: between two grids, unless the crew has changed the condition, so that the worker has time for them
_LIFE = 60.0  # s: the last grid is shown this long while a new one is being made
_REDRAWN = 10  # steps: the outline follows the load once a second, as the picture does
_REDRAW_TURN = 4  # step of those: one that the other slow checks leave free


class LoadGrid(NamedTuple):
    """The tables are (slew, radius), in t. The slews are evenly spaced, clockwise from the bow."""

    radii: list[float]
    least: Array
    most: Array

    def least_around(self, place: Place) -> float:
        """The permissible load, of the points between which that place lies."""
        row, column = int(place.slew % 360 / 360 * len(self.most)), bisect_left(self.radii, place.radius)
        if not 0 < column < len(self.radii) and place.radius != self.radii[0]:
            return 0
        return float(
            self.most[[row % len(self.most), (row + 1) % len(self.most)], max(column - 1, 0) : column + 1].min()
        )

    def allows(self, load: float) -> Mask:
        return (self.least <= load + ROUNDING) & (load <= self.most + ROUNDING)


@dataclass(frozen=True)
class GridJob(Job[LoadGrid]):
    """The narrower range of loads, as declared and as measured, all round the crane."""

    unhurried = True

    correction: Weight

    def run(self, case: Case) -> LoadGrid:
        declared = _grid_as_declared(case)
        measured = _grid(case, self.correction) if self.correction else declared
        return LoadGrid(
            declared.radii, np.maximum(declared.least, measured.least), np.minimum(declared.most, measured.most)
        )


@lru_cache(1)
def _grid_as_declared(case: Case) -> LoadGrid:
    return _grid(case, NO_WEIGHT)


def _grid(case: Case, extra: Weight) -> LoadGrid:
    radii = chart_radii(case, _RADII)
    slews = np.arange(0.0, 360, _FINE_SLEW_STEP if is_light(case) and not case.limits.curves else _COARSE_SLEW_STEP)
    ranges = load_ranges(case, Places.of(radii, slews[:, None], extra), at_once=_AT_ONCE)
    shape = len(slews), len(radii)
    can_be = within(case.gears[case.number].slew_limits, slews)[:, None]
    return LoadGrid(radii, ranges.minimum.reshape(shape), ranges.permissible.reshape(shape) * can_be)


class Span(NamedTuple):
    """Of radii, in m."""

    shortest: float
    longest: float


@dataclass(frozen=True)
class Outline:
    """For one load. Nothing is read from the grid until somebody asks."""

    answer: Answer[LoadGrid]
    load: float  # t
    radius: float  # m, where the crane stood
    full_grab: float  # t; 0 without a grab
    leaning: Leaning | None = None  # where working limits are set

    @cached_property
    def spans(self) -> list[Span | None] | None:
        """At each slew, the unbroken run of radii that is nearest to the crane's."""
        if (grid := self.answer.result) is None:
            return None
        inside = grid.allows(self.load) & (self.full_grab <= grid.most + ROUNDING)
        if self.leaning:
            places = Places.of(grid.radii, np.linspace(0, 360, len(inside), endpoint=False)[:, None])
            inside &= self.leaning.may_go_to(places).reshape(inside.shape)
        nearest = np.where(inside, np.abs(np.array(grid.radii) - self.radius), np.inf).argmin(axis=1)
        runs = (~inside).cumsum(axis=1)
        run = inside & (runs == runs[np.arange(len(runs)), nearest, None])
        ends = zip(run.argmax(axis=1).tolist(), run.sum(axis=1).tolist(), strict=True)
        return [Span(grid.radii[first], grid.radii[first + count - 1]) if count else None for first, count in ends]


class Outlining:
    def __init__(self, jobs: JobQueue, rig: Rig) -> None:
        self._jobs, self._rig = jobs, rig
        self._stance: Stance | None = None
        self._job, self._serial, self._asked = GridJob(NO_WEIGHT), -1, -math.inf
        self._outline: Outline | None = None

    def draw(
        self, sensed: Sensed, weighed: Weighed, has_limit: bool, leaning: Leaning | None, clock: Clock
    ) -> Outline | None:
        answer, radius = self._grid(sensed, weighed, clock.now), sensed.crane.radius.value
        load = sensed.crane.steady_load
        if answer is None or answer.failed or load is None or radius is None or not has_limit:
            self._outline = None
        elif self._outline is None or is_redrawn(clock) or self._outline.answer is not answer:
            full_grab = grab_load(self._rig.gear, sensed.case.vessel, sensed.case.condition) or 0
            self._outline = Outline(answer, max(load, self._rig.gear.empty_hook, UNIT), radius, full_grab, leaning)
        return self._outline

    def is_still_true(self, weighed: Weighed, place: Place | None, present: LoadRange | None) -> bool:
        """Whether it may be shown. Its grid knows no weight that came since, no doubt of the duty, and no held hull."""
        if not (self._outline and place and present and (grid := self._outline.answer.result)):
            return False
        job, weighing = self._outline.answer.question.job, weighed.weighing
        assert isinstance(job, GridJob)
        if weighing and weighing.scales.sinkage(weighed.correction - job.correction) > _OUTDATED:
            return False
        is_doubted = weighed.cranes[self._rig.number].other_duty is not None
        return not is_doubted and present.most >= _AS_THE_GRID * grid.least_around(place) - UNIT

    def _grid(self, sensed: Sensed, weighed: Weighed, now: float) -> Answer[LoadGrid] | None:
        basis, weighing = sensed.basis, weighed.weighing
        moved = weighing and weighing.scales.sinkage(weighed.correction - self._job.correction) > _MOVED
        moved = moved or self._others_moved(sensed, weighed, self._stance) > _MOVED
        redeclared, regauged = self._serial < basis.revision, self._serial != basis.serial
        if redeclared or ((moved or regauged) and now - self._asked > _REST):
            self._job, self._serial, self._asked = GridJob(weighed.correction), basis.serial, now
            self._stance = self._jobs.stance
        if self._serial == basis.serial and (self._jobs.stance or not sensed.other_cranes):
            self._stance = self._stance or self._jobs.stance
            self._jobs.ask(self._job, self._stance)
        answer = self._jobs.latest_answer(GridJob, _LIFE)
        if answer is None or self._others_moved(sensed, weighed, answer.question.stance) > _OUTDATED:
            return None
        then, gear = answer.question.basis.case.gears[self._rig.number], self._rig.gear
        telescoped = abs((then.boom_length or 0) - (gear.boom_length or 0))
        return None if max(math.dist(then.centre, gear.centre), telescoped) > _RERIGGED else answer

    def _others_moved(self, sensed: Sensed, weighed: Weighed, then: Stance | None) -> float:
        """In m at a corner, since they stood so."""
        if then is None or self._jobs.stance is None or weighed.weighing is None:
            return 0
        return weighed.weighing.scales.sinkage(moved_between(sensed.case.gears, then, self._jobs.stance))


@lru_cache(_PAIRS_KEPT)
def moved_between(gears: tuple[Gear, ...], then: Stance, now: Stance) -> Weight:
    """What the other cranes weigh more, and where."""
    pairs = zip(gears, now.hoistings, then.hoistings, strict=True)
    return sum((gear.weight(*new) - gear.weight(*old) for gear, new, old in pairs if new != old), NO_WEIGHT)


def is_redrawn(clock: Clock) -> bool:
    return clock.steps % _REDRAWN == _REDRAW_TURN
