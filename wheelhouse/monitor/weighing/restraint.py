"""What wires, fenders or spuds may be taking of the crane's moment.

They resist every change, from some pose in which they were slack. That pose is unknown, but the crane has lately been
in it. So they can explain a moment that opposes the crane's, up to the whole of its change since any recent pose. A
crane that has stood still leaves them nothing to explain.
"""

from wheelhouse.monitor.setup import HullSize
from wheelhouse.monitor.weighing.balance import Weighing
from wheelhouse.monitor.weighing.scales import Burden, burden_of, weight_of
from wheelhouse.monitor.weighing.tracker import BLOCK
from wheelhouse.stability.weights import NO_WEIGHT, Weight

_MEMORY = 1800.0  # s: for which a pose is remembered; longer than a load is usually held, and wires creep by then
INBOARD = 1.5  # times: what holds the hull acts at its side, or at the least two thirds of the way there


class _Span:
    """Of one of the crane's moments."""

    def __init__(self) -> None:
        self._extremes: tuple[float, float] | None = None
        self._now = self._lately = 0.0

    def note(self, now: float, lately: float) -> None:
        least, most = (end + (lately - end) * BLOCK / _MEMORY for end in self._extremes or (lately, lately))
        self._extremes, self._now, self._lately = (min(least, lately), max(most, lately)), now, lately

    def taken(self, unexplained: float, share: float) -> float:
        least, most = self._extremes or (self._now, self._now)
        low, high = least - max(self._now, self._lately), most - min(self._now, self._lately)
        return min(max(unexplained, share * low), share * high)


class Restraint:
    def __init__(self) -> None:
        self._trimming, self._heeling = _Span(), _Span()

    def note(self, weighing: Weighing, gear: Weight) -> None:
        now = burden_of(gear, weighing.scales.hull)
        self._trimming.note(now.trimming, weighing.mean.gear_trimming)
        self._heeling.note(now.heeling, weighing.mean.gear_heeling)

    def weight_taken(self, unexplained: Weight, weighing: Weighing, share: float) -> Weight:
        return weight_of(self.taken(unexplained, weighing, share), weighing.scales.hull) if share else NO_WEIGHT

    def taken(self, unexplained: Weight, weighing: Weighing, share: float = 1) -> Burden:
        """The most of this that they explain, where they take this `share` of each change."""
        hull = weighing.scales.hull
        found = burden_of(unexplained, hull)
        trimming, heeling = self._trimming.taken(found.trimming, share), self._heeling.taken(found.heeling, share)
        force = _force(trimming, heeling, hull)
        return Burden(min(max(found.mass, -force), force), trimming, heeling)


def pull_against(change: Weight, of_the_gear: Burden, hull: HullSize) -> float:
    """The tonnes of a change of unexplained weight that may be their answer to this change of the gear."""
    _, trimming, heeling = (
        min(abs(own), abs(gear)) if own * gear < 0 else 0
        for own, gear in zip(burden_of(change, hull), of_the_gear, strict=True)
    )
    return _force(trimming, heeling, hull)


def _force(trimming: float, heeling: float, hull: HullSize) -> float:
    return INBOARD * (abs(heeling) / hull.half_breadth + abs(trimming) / hull.half_length)
