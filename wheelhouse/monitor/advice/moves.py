"""The move of a crane that would bring its load within the limit.

Luffing in lifts the tip, so on a hook that is fast, or a load that is still on the ground, it pulls harder. A move is
therefore advised only for a load that is known to hang free. The outline's grid proposes it, and may be a minute old;
so it is tried with the present figures first.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

from wheelhouse.alerts.words import Details
from wheelhouse.clock import Clock
from wheelhouse.monitor.advice.ways import NO_WORSE, Way, ways_into
from wheelhouse.monitor.jobs import USUAL_LIFE, Job, JobQueue
from wheelhouse.monitor.limits.both_ways import Loadings, both_ways, margins_at
from wheelhouse.monitor.limits.load_range import LoadRange
from wheelhouse.monitor.limits.outline import is_redrawn
from wheelhouse.monitor.limits.stage import CraneLimits
from wheelhouse.monitor.rig import Rig
from wheelhouse.monitor.sensing.stage import Sensed
from wheelhouse.monitor.weighing.weighed import Weighed
from wheelhouse.stability.case import Case
from wheelhouse.stability.places import Place
from wheelhouse.stability.search import UNIT
from wheelhouse.units import turn

_SAME_LOAD = 0.08  # share: waves and swinging change a free load's steady reading by less
_CARRIED_OUT = 0.5  # m: of luffing, which would have changed the pull on a hook that is fast by far more
_CARRIED_ROUND = 3.0  # m: of the tip's way in slewing, likewise
_ON_THE_WAY = (0.25, 0.5, 0.75)  # shares: of a move, at which it is tried besides its end


class Moves(NamedTuple):
    """Each is None where it is not wanted, and empty where none is known."""

    out_of_overload: Details | None = None
    out_of_warning: Details | None = None


@dataclass(frozen=True)
class MoveJob(Job[bool]):
    """Whether the load passes at the move's end, and what passes now still does on its way."""

    start: Place
    end: Place
    load: float
    on_the_way: float  # t
    loadings: Loadings

    def run(self, case: Case) -> bool:
        start, luffed, slewed = self.start, self.end.radius - self.start.radius, turn(self.start.slew, self.end.slew)
        way = tuple(Place(start.radius + share * luffed, start.slew + share * slewed) for share in _ON_THE_WAY)
        tried = both_ways((*way, self.end) if self.on_the_way else (self.end,), self.loadings)
        loads = [self.load if place == self.end else self.on_the_way for place, _ in tried]
        return bool(margins_at(case, tried, loads).passed.all())


class FreeLoad:
    """A load hangs free once the crane has carried it some way without its changing."""

    def __init__(self) -> None:
        self._taken_up: tuple[Place, float] | None = None
        self.is_known = False

    def follow(self, place: Place | None, load: float | None) -> None:
        if place is None or load is None:
            self._taken_up, self.is_known = None, False
        elif self._taken_up is None or abs(load - self._taken_up[1]) > _SAME_LOAD * load:
            self._taken_up, self.is_known = (place, load), False
        else:
            start, _ = self._taken_up
            slewed = math.radians(abs(turn(start.slew, place.slew))) * place.radius
            self.is_known |= abs(place.radius - start.radius) > _CARRIED_OUT or slewed > _CARRIED_ROUND


class MoveFinder:
    def __init__(self, jobs: JobQueue, rig: Rig, load_warning: float) -> None:
        self._jobs, self._rig, self._warning_share = jobs, rig, load_warning / 100
        self._free, self._moves = FreeLoad(), Moves()

    def find(self, sensed: Sensed, weighed: Weighed, limits: CraneLimits, clock: Clock) -> Moves:
        """They are found once a second, so that the advice can be read. Until then it is to stop."""
        allowed, place, load = limits.load_limit.range, sensed.crane.place, sensed.crane.steady_load
        self._free.follow(place, load)
        if allowed is None or place is None or load is None or load <= allowed.most * self._warning_share:
            self._moves = Moves()
        elif not self._free.is_known:
            lower = Details(move="lower") if self._may_lower(allowed) else Details()
            self._moves = Moves(out_of_overload=lower if load > allowed.most else None)
        elif load > allowed.most and (present := limits.load_limit.present) and load <= present.most:
            self._moves = Moves(out_of_overload=Details())  # it is back, and the limit only waits to rise
        elif is_redrawn(clock):
            way = self._way(sensed, limits, place, load, allowed)
            advice = way.advice if way and self._holds_now(way, place, load, allowed, weighed) else Details()
            if load <= allowed.most:
                self._moves = Moves(out_of_warning=advice)
            else:
                self._moves = Moves(advice or (Details(move="set_down") if self._may_lower(allowed) else Details()))
        return self._moves

    def _may_lower(self, allowed: LoadRange) -> bool:
        """Every lighter load must pass too, or lowering would put the deck under."""
        return allowed.most > 0 and allowed.least <= self._rig.gear.empty_hook

    def _way(self, sensed: Sensed, limits: CraneLimits, place: Place, load: float, allowed: LoadRange) -> Way | None:
        if limits.outline is None or (grid := limits.outline.answer.result) is None:
            return None
        # Only the grid knows the criteria of the righting curve, so with those it must be of the present condition.
        if sensed.case.limits.curves and limits.outline.answer.question.basis.serial != sensed.basis.serial:
            return None
        over = load > allowed.most
        goal = grid.allows(max(load, self._rig.gear.empty_hook, UNIT)) & (
            load <= grid.most * (1 if over else self._warning_share)
        )
        ways = ways_into(grid, goal, place, allowed.most, may_slew=over)

        leaning = limits.working.leaning if limits.working else None

        def is_clear(way: Way) -> bool:
            """Of the operator's working limits: luffing in lifts the tip toward a power line."""
            luffed, slewed = way.end.radius - place.radius, turn(place.slew, way.end.slew)
            return leaning is None or leaning.may_move(luffed, slewed)

        return next(filter(is_clear, ways), None)

    def _holds_now(self, way: Way, place: Place, load: float, allowed: LoadRange, weighed: Weighed) -> bool:
        on_the_way = max(min(load, NO_WORSE * allowed.most), allowed.least)
        self._jobs.soonest(MoveJob(place, way.end, load, on_the_way, weighed.loadings))
        answer = self._jobs.latest_answer(MoveJob, USUAL_LIFE)
        tried = answer.question.job if answer and answer.result else None
        return isinstance(tried, MoveJob) and _is_near(tried.end, way.end)


def _is_near(one: Place, other: Place) -> bool:
    """A worker's answer is a second old, and the crane's sensors never read quite the same."""
    return abs(one.radius - other.radius) < _CARRIED_OUT / 2 and abs(turn(one.slew, other.slew)) < 1
