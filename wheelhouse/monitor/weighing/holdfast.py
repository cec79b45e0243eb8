"""Where wires, fenders or spuds hold the hull, so that their pull can be told from what the crane does.

They answer the crane's moment with a force at the hull's side, which the weighing shows as weight. Taking that weight
out again, at that side, leaves the moment that a free hull would have shown. A hoist tells which side it is.
"""

import math

from wheelhouse.monitor.rig import Rig
from wheelhouse.monitor.setup import HullSize
from wheelhouse.monitor.weighing.balance import Weighing
from wheelhouse.monitor.weighing.restraint import INBOARD
from wheelhouse.monitor.weighing.tip import least_with_a_hoist
from wheelhouse.stability.places import Place
from wheelhouse.stability.weights import Weight

_ONE_LIFT = 600.0  # s: after the hook was last empty; over longer, ballast and stores spoil the comparison
_ANSWERED = 10.0  # s: after that, the weighing shows most of the moorings' answer to a hoist
_STILL_HOISTING = 45.0  # s: and up to this, it is put down to the hoist
_ROUGHLY = 1.3  # times: by which the place of a weight may be out while its estimate lags


class Holdfast:
    def __init__(self, rig: Rig, hull: HullSize) -> None:
        self._rig, self._hull = rig, hull
        self._when_empty: Weight | None = None  # what was unexplained when the hook last was
        self._last_empty = -math.inf
        self._side: float | None = None  # 1 for port; None where no hoist has shown a force at one side alone
        self.has_answered = False  # the present lift, which on a stiff hull tells of moorings before the heel does

    def redeclare(self, change: Weight) -> None:
        self._when_empty = None if self._when_empty is None else self._when_empty - change

    def note(self, weighing: Weighing, place: Place, load: float, now: float) -> None:
        if not self._rig.is_lifting(load):
            self._when_empty, self._last_empty, self.has_answered = weighing.unexplained, now, False
        elif _ANSWERED < now - self._last_empty < _STILL_HOISTING and (answer := self.of_the_lift(weighing, now)):
            toward_port, half_breadth = self._rig.gear.tip(place)[1], self._hull.half_breadth
            is_plain = abs(answer.mass) > least_with_a_hoist(self._rig.gear, load, weighing)
            if is_plain and answer.moment_to_port * toward_port < 0:
                _, y = answer.centre
                if half_breadth / INBOARD / _ROUGHLY < abs(y) < half_breadth * _ROUGHLY:
                    self._side, self.has_answered = math.copysign(1, y), True

    def of_the_lift(self, weighing: Weighing, now: float) -> Weight | None:
        """The change of the unexplained weight since the hook was empty."""
        if self._when_empty is None or now - self._last_empty > _ONE_LIFT:
            return None
        return weighing.unexplained - self._when_empty

    def as_if_free(self, change: Weight) -> list[Weight]:
        """The moment that is left of it, for each of the furthest places at which the force may act."""
        hull = self._hull
        shares = (-1, 1) if self._side is None else (self._side / INBOARD, self._side)
        return [change - Weight.at(change.mass, (hull.middle, share * hull.half_breadth, 0)) for share in shares]
