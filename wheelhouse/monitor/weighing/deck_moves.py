"""Cargo that the crane lands on the vessel's own deck, or takes off it.

When the load on the hook changes with the tip over the deck, the difference should now lie there. That is only the
hook's word: a grab that drains, or a load cell that fails, says the same. So a move counts once the hull agrees. Moves
that are too small for the present sea wait, and add up until it can tell. In a ship's trough it denies none.
"""

import math
from typing import NamedTuple

from wheelhouse.monitor.rig import Rig
from wheelhouse.monitor.weighing.balance import Weighing
from wheelhouse.monitor.weighing.scales import burden_of
from wheelhouse.monitor.weighing.tip import under_tip
from wheelhouse.stability.places import Place
from wheelhouse.stability.weights import NO_WEIGHT, Weight

_LEAST_MOVE = 0.004  # share of the greatest capacity: less is a sling, or the load cell's noise
_BOUNCE = 0.08  # share of the load: by which waves and swinging change its steady reading
_ONE_PLACE = 1.0  # m: a tip that has gone further has left the place where its load changed
_AT_REST = 3  # blocks: for which the load must stand still before a move is complete
_LEAST_SINKAGE = 0.004  # m at a corner: beyond the weighing's uncertainty, from which the hull can bear a move out
_SAME_MASS = 0.2  # share: hook and hull agree within this; a draining grab and the waves leave as much
_SAME_EFFECT = 0.35  # share: likewise for all that it does to the hull, since a piece is not landed just under the tip
_CRANE_ERROR = 0.06  # share: of the change in the crane's own moment meanwhile, that errors of GM and radius add
_DENIED = 45.0  # s: a move that the hull could show and has not shown by then did not happen
_FLATLY_DENIED = 15.0  # s: nor did one of which it shows nothing by then, though the sea is small beside it
_FORGOTTEN = 600.0  # s: over longer, stores and the gauges' drift spoil the comparison
_QUIET = 15.0  # s: after a move, the means have forgotten it


class DeckMove(NamedTuple):
    tonnes: float  # landed; negative where it is taken off
    x: float
    y: float

    @property
    def weight(self) -> Weight:
        return Weight.at(self.tonnes, (self.x, self.y, 0))


def _total(moves: list[DeckMove]) -> Weight:
    return sum((move.weight for move in moves), NO_WEIGHT)


class _Before(NamedTuple):
    """How things stood before the load began to change."""

    time: float
    unexplained: Weight  # in level water
    with_the_trough: Weight  # which may also be weight that came just then
    gear: Weight


class _Visit(NamedTuple):
    """Of the tip to one place."""

    tip: tuple[float, float]
    heap: (
        tuple[float, float] | None
    )  # where the load's change lies: under the middle of the tip's way. None over the water
    load: float
    before: _Before


class DeckMoves:
    def __init__(self, rig: Rig) -> None:
        self._rig = rig
        self._visit: _Visit | None = None
        self._loads: list[float] = []
        self._waiting: list[DeckMove] = []
        self._before: _Before | None = None  # the first of those
        self._plain_since: float | None = None
        self._last_busy = -math.inf
        self._under_way: list[DeckMove] = []  # the move that is being made, if there is one
        # All the others since the start, even those that the hull denied: the estimate has itself made up for these.
        self._ended = NO_WEIGHT

    @property
    def pending(self) -> list[DeckMove]:
        """What the hook says has been moved, and the hull has not yet borne out."""
        return self._waiting + self._under_way

    @property
    def is_under_way(self) -> bool:
        return bool(self._under_way)

    @property
    def all_said(self) -> Weight:
        return self._ended + _total(self._under_way) if self._under_way else self._ended

    def shown_of_pending(self, unexplained: Weight) -> Weight:
        """As much of that as the hull does show. It is no leak, and no cause for a warning yet."""
        said, before = _total(self.pending), self._before or (self._visit and self._visit.before)
        if before is None or not said.mass:
            return said
        return said * min(max((unexplained.mass - before.unexplained.mass) / said.mass, 0), 1)

    def listen(self, load: float, steady_load: float) -> None:
        """At every step, since a heavy piece leaves the deck within a few blocks.

        What either of the two loads has on the hook is not on the deck too, since each is held to a limit.
        """
        visit, self._under_way = self._visit, []
        if visit and visit.heap and abs(visit.load - steady_load) > self._least_move(steady_load, visit):
            self._under_way = [DeckMove(visit.load - max(load, steady_load), *visit.heap)]

    def is_busy(self, now: float) -> bool:
        return self.is_under_way or now - self._last_busy < _QUIET

    def forget(self) -> None:
        self._ended, self._under_way = self.all_said, []
        self._visit, self._waiting, self._before, self._plain_since = None, [], None, None

    def follow(
        self, weighing: Weighing, place: Place, load: float, gear: Weight, can_judge: bool, now: float
    ) -> list[DeckMove]:
        """Returns the moves on which hook and hull have now agreed."""
        unexplained, uncertainty = weighing.by_hull_alone
        feigned = weighing.with_the_trough
        self._watch_the_hook(weighing, place, load, _Before(now, unexplained - feigned, feigned, gear))
        if not (before := self._before) or not self._waiting:
            self._before, self._plain_since = None, None
            return []
        is_plain = weighing.scales.sinkage(_total(self._waiting)) > _LEAST_SINKAGE + weighing.scales.sinkage(
            uncertainty
        )
        if is_plain:
            self._last_busy, self._plain_since = now, now if self._plain_since is None else self._plain_since
        if is_plain and can_judge and self._hull_agrees(weighing, before, gear):
            moves = self._waiting
            self.forget()
            return moves
        if weighing.is_in_a_trough:
            self._plain_since = None
            return []
        waited = 0 if self._plain_since is None else now - self._plain_since
        said, shown = _total(self.pending).mass, self.shown_of_pending(unexplained).mass
        is_flatly_denied = abs(shown) < _SAME_MASS * abs(said) and _SAME_MASS * abs(said) > uncertainty.mass
        # The guided estimate began by showing all of it, so there the hull itself has said no.
        is_refuted = is_plain and abs(self.shown_of_pending(weighing.unexplained).mass) < _SAME_MASS * abs(said)
        if is_refuted or now - before.time > _FORGOTTEN or waited > (_FLATLY_DENIED if is_flatly_denied else _DENIED):
            self._waiting, self._last_busy = [], -math.inf if is_flatly_denied or is_refuted else now
        return []

    def _least_move(self, load: float, visit: _Visit) -> float:
        return max(_LEAST_MOVE * self._rig.gear.strongest, _BOUNCE * min(load, visit.load))

    def _watch_the_hook(self, weighing: Weighing, place: Place, load: float, present: _Before) -> None:
        hull, (x, y, _) = weighing.scales.hull, self._rig.gear.tip(place)
        plumb = under_tip(self._rig.gear, place, weighing.mean.plane, hull.top)
        here = _Visit((x, y), plumb if hull.covers(*plumb) else None, load, present)
        visit = self._visit or here
        heap, has_moved = here.heap, math.dist(visit.tip, here.tip) > _ONE_PLACE
        if heap and has_moved:
            heap = (heap[0] + (visit.tip[0] - x) / 2, heap[1] + (visit.tip[1] - y) / 2)
        self._loads = [*self._loads, load][-_AT_REST:]
        least, landed = self._least_move(load, visit), visit.load - load
        is_changing = max(self._loads) - min(self._loads) > least / 2
        # A grab may be opened on the move, so over the deck a visit lasts for as long as the load changes.
        has_left = has_moved and not (is_changing and heap and visit.heap)
        if abs(landed) > least and heap:
            self._last_busy = present.time
        if has_left or (abs(landed) > least and not is_changing):
            if abs(landed) > least and heap:
                self._add(DeckMove(landed, *heap), visit.before, least)
            self._visit, self._under_way = here, []
        else:
            self._visit = visit._replace(heap=heap, before=present if abs(landed) < least / 2 else visit.before)

    def _add(self, move: DeckMove, before: _Before, least: float) -> None:
        self._before, self._ended = self._before or before, self._ended + move.weight
        if self._waiting and math.dist(self._waiting[-1][1:], move[1:]) <= _ONE_PLACE:
            move = move._replace(tonnes=move.tonnes + self._waiting.pop().tonnes)
        self._waiting += [move] if abs(move.tonnes) > least else []

    def _hull_agrees(self, weighing: Weighing, before: _Before, gear: Weight) -> bool:
        scales, said = weighing.scales, _total(self._waiting)
        miss = weighing.by_hull_alone.unexplained - before.unexplained - said
        moved = max(abs(said.mass), *(abs(move.tonnes) for move in self._waiting))
        crane = scales.sinkage(burden_of(gear - before.gear + said, scales.hull))
        return any(
            abs(each.mass) < _SAME_MASS * moved
            and scales.sinkage(each) < _SAME_EFFECT * scales.sinkage(said) + _CRANE_ERROR * crane
            for each in (miss, miss - before.with_the_trough)
        )
