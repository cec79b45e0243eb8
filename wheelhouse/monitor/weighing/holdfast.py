"""Where wires, fenders or spuds hold the hull, so that their pull can be told from what the crane does.

They answer the crane's moment with a force at the hull's side, which the weighing shows as weight. Taking that weight
out again, at that side, leaves the moment that a free hull would have shown. A hoist tells which side it is, and how
much force answers a moment. Any more weight than that is no answer of theirs, but cargo or the tide.
"""

import math
from typing import NamedTuple

from wheelhouse.monitor.rig import Rig
from wheelhouse.monitor.setup import HullSize
from wheelhouse.monitor.weighing.balance import Weighing
from wheelhouse.monitor.weighing.findings import Hold
from wheelhouse.monitor.weighing.recent import RecentWeight
from wheelhouse.monitor.weighing.restraint import INBOARD
from wheelhouse.monitor.weighing.tip import least_with_a_hoist, quick_mass
from wheelhouse.monitor.weighing.tracker import BLOCK
from wheelhouse.stability.weights import Weight

_ONE_LIFT = 600.0  # s: after the hook was last empty; over longer, ballast and stores spoil the comparison
_ANSWERED = 10.0  # s: after that, the weighing shows most of the moorings' answer to a hoist
_STILL_HOISTING = 45.0  # s: and up to this, it is put down to the hoist
_ROUGHLY = 1.3  # times: by which a weight or its place may be out while its estimate lags
_PLACE_ERROR = 1.1  # times: by which the place that a hoist has shown may be out, once that has settled
_LEAST_LEVER = 4.0  # m across the hull: over less, an error in where they act would feign a load
_BY_OTHER_WEIGHT = 0.3  # share of a moment: that weight which is not theirs may account for, at the bow or stern


class _Empty(NamedTuple):
    """How things stood when the hook last was, in level water."""

    time: float
    unexplained: Weight
    gear: Weight


class Holdfast:
    def __init__(self, rig: Rig, hull: HullSize, before: Hold | None) -> None:
        """`before` a restart, under a load that still hangs."""
        self._rig, self._hull, self._is_resuming = rig, hull, before is not None
        self._empty: _Empty | None = None
        self._last_lifting = -math.inf
        self._seen_for = 0.0  # s of the present lift, in level water
        self._hold = before or Hold(0, INBOARD, 0)  # so where no hoist has shown a force at one side alone
        self._answered = -math.inf  # when a hoist last showed that
        self.has_answered = False  # the present lift, which on a stiff hull tells of moorings before the heel does
        self.holds = False  # as far as the latest lifts have told

    @property
    def hold(self) -> Hold | None:
        return self._hold if self.holds else None

    @property
    def is_at_one_side(self) -> bool:
        """It holds, and a hoist has shown where."""
        return self.holds and bool(self._hold.side)

    def redeclare(self, change: Weight) -> None:
        self._empty = self._empty and self._empty._replace(unexplained=self._empty.unexplained - change)

    def note(
        self, weighing: Weighing, recent: RecentWeight, gear: Weight, load: float, is_moored: bool, now: float
    ) -> None:
        """`is_moored` where the heel has shown that something holds the hull."""
        if self._is_resuming:
            self._answered, self._is_resuming = now, False
        self.holds = is_moored or now - self._answered < _ONE_LIFT
        if not self._rig.is_lifting(load):
            self._seen_for, self.has_answered = 0, False
            if (unexplained := recent.in_level_water(0, at_most=now - self._last_lifting - _ANSWERED)) is not None:
                self._empty = _Empty(now, unexplained, gear)
            return
        self._last_lifting = now
        if weighing.is_in_a_trough:
            return
        self._seen_for += BLOCK
        if (empty := self._empty) and _ANSWERED < self._seen_for < _STILL_HOISTING and now - empty.time < _ONE_LIFT:
            answer, heeling = weighing.unexplained - empty.unexplained, (gear - empty.gear).moment_to_port
            is_plain = abs(answer.mass) > least_with_a_hoist(self._rig.gear, load, weighing, quick_mass(weighing))
            if is_plain and 0 < -answer.moment_to_port * heeling < _ROUGHLY * heeling**2:
                (_, y), half_breadth = answer.centre, self._hull.half_breadth
                if half_breadth / INBOARD / _ROUGHLY < abs(y) < half_breadth * _ROUGHLY:
                    inboard = min(max(_PLACE_ERROR * half_breadth / abs(y), _PLACE_ERROR), INBOARD)
                    self._hold, self.has_answered = Hold(math.copysign(1, y), inboard, answer.mass / heeling), True
                    self._answered = now

    def of_the_lift(self, weighing: Weighing, now: float) -> Weight | None:
        """The change of the unexplained weight since the hook was empty. None while a trough pulls at the moorings."""
        if self._empty is None or now - self._empty.time > _ONE_LIFT or weighing.is_in_a_trough:
            return None
        return weighing.unexplained - self._empty.unexplained

    def as_if_free(self, change: Weight) -> list[Weight]:
        """The moment that is left of it, with the force as far inboard as it may act, and then at the very side."""
        return [change - Weight.at(change.mass, (self._hull.middle, y, 0)) for y in self._places]

    def hanging(self, change: Weight, tip: float, came_from: float | None = None) -> float | None:
        """The least load at the tip that leaves nothing of this change but their force. None where it cannot be told.

        It goes by the heel, since they may take any share of the trim. `tip` is in metres to port, as is `came_from`
        for a load that was aboard already.
        """
        levers = [tip - (y if came_from is None else came_from) for y in self._places]
        if not self.is_at_one_side or min(map(abs, levers)) < _LEAST_LEVER:
            return None
        return min(left.moment_to_port / lever for left, lever in zip(self.as_if_free(change), levers, strict=True))

    def may_be_their_pull(self, change: Weight, innocent_heeling: float) -> bool:
        """Whether this weight lies where they act, but for so much moment."""
        if not (self.is_at_one_side and change.mass):
            return False
        is_alongside = abs(change.centre[0] - self._hull.middle) < self._hull.half_length
        is_there = any(abs(left.moment_to_port) < innocent_heeling for left in self.as_if_free(change))
        return is_alongside and is_there

    def least_on_deck(self, change: Weight) -> float:
        """The tonnes that would have done the same by coming or going at the other side."""
        return min(abs(left.moment_to_port) for left in self.as_if_free(change)) / (2 * self._hull.half_breadth)

    def not_their_answer(self, tonnes: float, heeling: float) -> float:
        """How much of this weight is more than they would answer so many t·m of the crane with."""
        least, most = sorted((0, _ROUGHLY * self._hold.pull * heeling))
        return max(tonnes - most, least - tonnes, 0)

    def is_their_answer(self, tonnes: float, moment: Weight) -> bool:
        """Whether what is not could make little of this moment of the crane, even at the bow or stern."""
        other = self.not_their_answer(tonnes, moment.moment_to_port)
        return other * self._hull.half_length < _BY_OTHER_WEIGHT * math.hypot(
            moment.moment_forward, moment.moment_to_port
        )

    @property
    def _places(self) -> list[float]:
        return [self._hold.side * self._hull.half_breadth / inboard for inboard in (self._hold.inboard, 1)]
