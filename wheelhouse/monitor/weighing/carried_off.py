"""Load that has left our own deck on the hook, and that the load cell does not show.

It adds no weight to the hull, so over the deck nothing tells of it, and the books may even have it as landed. But once
the tip moves off, the hull shows a moment that goes along with the tip: the load times the way that it has come.
In taut moorings their pull comes with it, and is taken out.
"""

import math
from typing import NamedTuple

from wheelhouse.monitor.rig import Rig
from wheelhouse.monitor.sensing.stage import Sensed
from wheelhouse.monitor.setup import Setup
from wheelhouse.monitor.weighing.balance import Weighing
from wheelhouse.monitor.weighing.holdfast import Holdfast
from wheelhouse.monitor.weighing.scales import Burden
from wheelhouse.monitor.weighing.tip import STILL_HANGING, along_and_across, least_load, under_tip
from wheelhouse.monitor.weighing.unexplained import innocent_moments
from wheelhouse.stability.places import Place
from wheelhouse.stability.weights import Weight

_ONE_PLACE = 0.5  # m: a tip that stays within this stands still
_AT_REST = 4.0  # s: for which it must, which is longer than the slowest luffing takes for that
_LEAST_WAY = 4.0  # m: over less, a piece that was not landed just under the tip could give as much
_FOLLOWED = 10.0  # s: after the tip stops, the weighing has caught up; what grows later has not gone with the tip
_CARRYING = 120.0  # s: from the deck to the furthest place; over longer, ballast and fuel spoil the comparison
_ELSEWHERE = 0.5  # share: of the load's effect, that may be weight or lie across the way
_ROUGHLY = 1.3  # times: the load that is found so may be this much less than was booked as landed


class _Start(NamedTuple):
    """How things stood when the tip last rested over the deck, cargo passed there, or an unseen load came in."""

    time: float
    plumb: tuple[float, float]
    unexplained: Weight
    with_the_trough: Weight  # of that
    gear: Weight


class _Shown(NamedTuple):
    tonnes: float
    least: float  # t from which that counts
    is_the_load: bool  # and not other weight that has come or moved


class CarriedOff:
    def __init__(self, setup: Setup, rig: Rig, holdfast: Holdfast) -> None:
        self._rig, self._hull, self._holdfast = rig, setup.hull, holdfast
        self._start: _Start | None = None
        self._tip, self._last_moved = (math.inf, math.inf), -math.inf
        self._last_trough = -math.inf
        self._unbooked = 0.0  # t of landings that it has shown to be false
        self._found_from = 0.0  # t: the least that could be told when it was found. A rising sea does not end it
        self.may_come_inboard = False  # a load that was found outboard, which may cross the deck without a rest
        self.tonnes = 0.0

    def redeclare(self, change: Weight) -> None:
        self._start = self._start and self._start._replace(unexplained=self._start.unexplained - change)

    def end(self) -> None:
        self.tonnes, self._start = 0, None

    def look(self, weighing: Weighing, sensed: Sensed, place: Place, cargo_is_passing: bool, now: float) -> None:
        """`cargo_is_passing` between hook and deck at this moment, as the load cell has it."""
        plumb, (x, y, _) = (
            under_tip(self._rig.gear, place, weighing.mean.plane, self._hull.top),
            self._rig.gear.tip(place),
        )
        if math.dist(self._tip, (x, y)) > _ONE_PLACE:
            self._tip, self._last_moved = (x, y), now
        is_a_start = cargo_is_passing or self.may_come_inboard or now - self._last_moved > _AT_REST
        if is_a_start and self._hull.covers(*plumb) and sensed.gear and not self.tonnes:
            self._start = _Start(now, plumb, weighing.unexplained, weighing.with_the_trough, sensed.gear)
            self._unbooked, self.may_come_inboard = 0, False
        if weighing.is_in_a_trough:
            self._last_trough = now
        start, is_due = self._start, now - max(self._last_moved, self._last_trough) < _FOLLOWED
        if start and (self.tonnes or (now - start.time < _CARRYING and is_due)):
            self.tonnes = self._found(start, plumb, weighing, sensed, now)

    def is_part_of_it(self, landed: Weight) -> bool:
        """Whether a landing that was booked there never happened. Each that is asked about counts toward the whole."""
        if not (self._start and landed.mass and math.dist(landed.centre, self._start.plumb) < 2 * _LEAST_WAY):
            return False
        is_part = self._unbooked + landed.mass < _ROUGHLY * self.tonnes
        self._unbooked += landed.mass if is_part else 0
        return is_part

    def _found(
        self, start: _Start, plumb: tuple[float, float], weighing: Weighing, sensed: Sensed, now: float
    ) -> float:
        if math.dist(start.plumb, plumb) < _LEAST_WAY or sensed.gear is None:
            return 0
        of_the_gear = sensed.gear - start.gear
        innocent = innocent_moments(of_the_gear, weighing, sensed, now - start.time)
        free = self._as_if_free(start, plumb, weighing, innocent)
        held = self._behind_moorings(start, plumb, weighing, innocent, of_the_gear)
        if self.tonnes:
            may_be_set_down = not (self._rig.is_lifting(sensed.crane.steady_load) or weighing.is_in_a_trough)
            is_gone = held and may_be_set_down and not held.is_the_load  # which is no pull of the moorings
            views = [free, held] if held and not is_gone else [free]
            return max(own.tonnes * (STILL_HANGING * own.tonnes > min(own.least, self._found_from)) for own in views)
        # Moorings answer the counterweight of an empty crane with a pull that goes the same way as the tip.
        is_their_pull = self._holdfast.may_be_their_pull(weighing.unexplained - start.unexplained, innocent.heeling)
        has_just_moved = now - self._last_moved < _FOLLOWED
        # A trough pulls hard at them, so what they hide is looked for once it has passed.
        for own, is_fair in ((free, has_just_moved and not is_their_pull), (held, not weighing.is_in_a_trough)):
            if own and is_fair and own.tonnes > own.least and own.is_the_load:
                self._found_from = own.least
                return own.tonnes
        return 0

    def _as_if_free(self, start: _Start, plumb: tuple[float, float], weighing: Weighing, innocent: Burden) -> _Shown:
        way = math.dist(start.plumb, plumb)
        forward, to_port = ((end - begin) / way for begin, end in zip(start.plumb, plumb, strict=True))
        change = weighing.unexplained - start.unexplained
        if feigned := start.with_the_trough.mass:  # as much of it as has gone again was the trough's
            change += start.with_the_trough * min(max(-change.mass / feigned, 0), 1)
        along, across = along_and_across(change - Weight.at(change.mass, (*start.plumb, 0)), forward, to_port)
        doubt = abs(forward) * innocent.trimming + abs(to_port) * innocent.heeling
        is_the_load = max(abs(across), abs(change.mass) * way) < _ELSEWHERE * along
        return _Shown(along / way, least_load(self._rig.gear, weighing) + doubt / way, is_the_load)

    def _behind_moorings(
        self, start: _Start, plumb: tuple[float, float], weighing: Weighing, innocent: Burden, of_the_gear: Weight
    ) -> _Shown | None:
        """A trough's weight at the start may be their pull or may lie amidships."""
        change, way = weighing.unexplained - start.unexplained, plumb[1] - start.plumb[1]
        if (tonnes := self._holdfast.hanging(change, plumb[1], came_from=start.plumb[1])) is None:
            return None
        by_a_trough = abs(start.with_the_trough.mass)
        doubt = innocent.heeling + by_a_trough * self._hull.half_breadth
        other = self._holdfast.not_their_answer(change.mass, of_the_gear.moment_to_port + tonnes * way) - by_a_trough
        return _Shown(tonnes, least_load(self._rig.gear, weighing) + doubt / abs(way), other < _ELSEWHERE * tonnes)
