"""Water that has leaked in runs to the low side. Nobody knows in what space, so a wide one is allowed for."""

import math

from wheelhouse.monitor.weighing.scales import Scales

_LONGEST_SPACE = 1 / 3  # share of the hull's length: an engine room or a hold, from side to side
_FULLNESS = 0.95  # share of its rectangle that a pontoon's water plane fills
_RUNS = 2 / 3  # share of the half breadth: a shallow layer ends as a wedge at the side, with its centre so far out
_HEELED = math.radians(5)  # radians: by which it has run there; the usual list of a maker's chart
_MOST = 0.7  # share of GM: the calculation takes no account of a wedge that stops, so more would leave no load at all
_STEP = 0.05  # m of GM: it is rounded up to this, so that the limit is not found anew for every litre


def free_surface(tonnes: float, scales: Scales, density: float) -> float:
    """The most that so much water may take off GM, as a vertical moment in t·m."""
    length = 2 * scales.hull.half_length
    breadth = scales.tonnes_a_metre / density / (_FULLNESS * length)  # the hull's box may hold pontoons that are off
    breadth = min(breadth, 2 * scales.hull.half_breadth)
    of_the_space = density * _LONGEST_SPACE * length * breadth**3 / 12
    of_a_wedge = tonnes * _RUNS * breadth / 2 / math.tan(_HEELED)
    metres = min(min(of_the_space, of_a_wedge) / max(scales.displacement, 1), _MOST * scales.gm)
    return math.ceil(max(metres, 0) / _STEP) * _STEP * scales.displacement
