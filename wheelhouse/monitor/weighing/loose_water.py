"""Water that has leaked in runs to the low side. Nobody knows in what space, so a wide one is allowed for."""

import math
from dataclasses import replace

from wheelhouse.monitor.weighing.balance import Weighing
from wheelhouse.monitor.weighing.findings import Findings
from wheelhouse.monitor.weighing.scales import Scales
from wheelhouse.stability.weights import NO_WEIGHT, Weight

_LONGEST_SPACE = 1 / 3  # share of the hull's length: an engine room or a hold, from side to side
_FULLNESS = 0.95  # share: of its rectangle, that a pontoon's water plane fills
_OF_A_RECTANGLE = 1 / 12  # times its area and its breadth squared: its second moment of area
_RUNS = 2 / 3  # share of the half breadth: a shallow layer ends as a wedge at the side, with its centre so far out
_HEELED = math.radians(5)  # radians: by which it has run there; the usual list of a maker's chart
_MOST = 0.7  # share of GM: the calculation takes no account of a wedge that stops, so more would leave no load at all
_STEP = 0.05  # m of GM: it is rounded up to this, so that the limit is not found anew for every litre
_LEFT = 0.1  # share of the water: that no pump reaches, and the gauges' drift may feign
_AS_BEFORE = 0.02  # m at a corner: within which the hull must float as it did; other weight that has gone tilts it
_STAYS_OUT = 45.0  # s: for which it must; a hoist against fenders or a ship's trough passes that state sooner


class LeakedWater:
    """It counts until the hull floats as before the leak, or the crew has sounded it dry.

    A plug can fail, so whatever has come since is taken for more water while it is there, however it came.
    """

    def __init__(self, found: Findings, density: float) -> None:
        self._leaked = found.leaked_water  # the most that was aboard while the leak watch saw it grow
        self.most, self.without = found.leaked_water, found.without_that_water  # that, or what has come in all
        self._density, self._out_since = density, math.inf

    @property
    def tonnes(self) -> float:
        return self.most.mass

    @property
    def unweighed(self) -> Weight:
        """What is taken to be aboard beyond the declared, until the hull has been weighed anew."""
        return self.most + (self.without or NO_WEIGHT)

    def free_surface(self, scales: Scales) -> float:
        return _free_surface(self.tonnes, scales, self._density) if self.tonnes else 0

    def sounded_dry(self) -> None:
        self._leaked, self.most, self.without, self._out_since = NO_WEIGHT, NO_WEIGHT, None, math.inf

    def redeclare(self, change: Weight) -> None:
        self.without = None if self.without is None else self.without - change

    def note_leak(self, gained: Weight, unexplained: Weight, scales: Scales) -> None:
        """`gained` is what the leak watch has just seen to grow."""
        if not self.tonnes:
            self.without = unexplained - gained
        self._leaked = self.most = self._more_of(self.most, gained, scales)
        self._out_since = math.inf

    def follow(self, unexplained: Weight, weighing: Weighing, now: float) -> None:
        if not (self.tonnes and weighing.settled):
            return
        if self.without is None:  # the files have changed, and more may have leaked in meanwhile
            is_less = unexplained.mass < self.tonnes
            self.without = replace(unexplained - self.most, moment_up=0) if is_less else NO_WEIGHT
        left = unexplained - self.without
        if not weighing.is_in_a_trough:
            self.most = self._more_of(self._leaked, left, weighing.scales)
        is_out = abs(left.mass) < _LEFT * self._leaked.mass + weighing.uncertainty.mass / 2
        is_out &= weighing.scales.sinkage(left) < _AS_BEFORE + weighing.doubt
        self._out_since = min(self._out_since, now) if is_out else math.inf
        if now - self._out_since > _STAYS_OUT:
            self.sounded_dry()

    def _more_of(self, loose: Weight, weighed: Weight, scales: Scales) -> Weight:
        """The first has its free surface already."""
        if weighed.mass <= loose.mass:
            return loose
        return weighed + Weight(moment_up=_free_surface(weighed.mass, scales, self._density))


def _free_surface(tonnes: float, scales: Scales, density: float) -> float:
    """The most that so much water may take off GM, as a vertical moment in t·m."""
    length = 2 * scales.hull.half_length
    breadth = scales.tonnes_a_metre / density / (_FULLNESS * length)  # the hull's box may hold pontoons that are off
    breadth = min(breadth, 2 * scales.hull.half_breadth)
    of_the_space = density * _OF_A_RECTANGLE * (_LONGEST_SPACE * length * breadth) * breadth**2
    of_a_wedge = tonnes * _RUNS * breadth / 2 / math.tan(_HEELED)
    metres = min(min(of_the_space, of_a_wedge) / max(scales.displacement, 1), _MOST * scales.gm)
    return math.ceil(max(metres, 0) / _STEP) * _STEP * scales.displacement
