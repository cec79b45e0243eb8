"""The hull as a pair of scales: what a weight does to it, in each of the three ways that it can move."""

from typing import NamedTuple

from wheelhouse.monitor.setup import HullSize
from wheelhouse.stability.weights import Weight

LEAST_GM = 0.3  # m: a tenderer hull is reckoned with this, or the least moment would seem to heel it without bound
FILE_ERROR = 0.04  # m: of draught, that a lightship or the water's density may be out by
_LEAST_GM_LENGTHWISE = 1.0  # m: likewise for trim


class Burden(NamedTuple):
    """What a floating position can tell of a weight: all but its height."""

    mass: float = 0.0  # t
    trimming: float = 0.0  # t·m about amidships, by the head
    heeling: float = 0.0  # t·m to port


class Scales(NamedTuple):
    hull: HullSize
    displacement: float  # t
    tonnes_a_metre: float  # of sinkage
    gm: float  # m
    gm_lengthwise: float

    @property
    def a_metre(self) -> Burden:
        """How much of each sinks a corner by one metre."""
        displacement = max(self.displacement, 1)
        return Burden(
            mass=max(self.tonnes_a_metre, 1),
            trimming=displacement * max(self.gm_lengthwise, _LEAST_GM_LENGTHWISE) / self.hull.half_length,
            heeling=displacement * max(self.gm, LEAST_GM) / self.hull.half_breadth,
        )

    def metres(self, burden: Burden) -> Burden:
        """What each part of it does at a corner."""
        return Burden(*(part / scale for part, scale in zip(burden, self.a_metre, strict=True)))

    def sinkage(self, weight: Weight | Burden) -> float:
        """How far it moves the corner that it moves most, in m."""
        return sum(map(abs, self.metres(burden_of(weight, self.hull) if isinstance(weight, Weight) else weight)))


def burden_of(weight: Weight, hull: HullSize) -> Burden:
    return Burden(weight.mass, weight.moment_forward - weight.mass * hull.middle, weight.moment_to_port)


def weight_of(burden: Burden, hull: HullSize, height: float = 0) -> Weight:
    """Weight that is there is taken to lie at `height`, and weight that is missing to have come from the keel."""
    mass = burden.mass
    return Weight(mass, burden.trimming + mass * hull.middle, burden.heeling, max(mass, 0) * height)
