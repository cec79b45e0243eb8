"""The weights with which the limits are found as well as without. They stand still unless there is cause to move."""

from wheelhouse.monitor.setup import Setup
from wheelhouse.monitor.weighing.balance import Weighing
from wheelhouse.monitor.weighing.loose_water import LeakedWater
from wheelhouse.monitor.weighing.scales import LEAST_GM, burden_of, weight_of
from wheelhouse.stability.weights import NO_WEIGHT, Weight

_LEAST_CHANGE = 0.001  # m at a corner: what gauges can tell in calm water
_WITHIN_DOUBT = 0.3  # share of the uncertainty: the three parts of that seldom all add up at one corner
_NOTICED_RISE = 0.05  # m: of the centre of gravity, which no corner shows; the tolerance of GM in MSC.1/Circ.1229
_KEPT_DECIMALS = 2  # decimals: of t and t·m; finer changes would only be new jobs with the same answers


def _with_hidden_height(weight: Weight, weighing: Weighing, hidden_moment_up: float) -> Weight:
    """Lifts may have shown a vertical moment that no position can. Plumb, it leaves the position as it is.

    Plumb is taken at the heel that goes with this weight, which the mean plane reaches only some seconds later.
    """
    mean, plane = weighing.mean, weighing.mean.plane
    ahead_of_the_mean = weighing.expected.moment_to_port + weight.moment_to_port - mean.shown_heeling
    across = plane.y / plane.z - ahead_of_the_mean / (mean.displacement * max(mean.gm, LEAST_GM))
    return (weight + Weight(0, plane.x / plane.z, across, 1) * hidden_moment_up).rounded(_KEPT_DECIMALS)


def _steadied(before: Weight, found: Weight, weighing: Weighing) -> Weight:
    least = _LEAST_CHANGE + _WITHIN_DOUBT * weighing.doubt

    def is_slight(change: Weight) -> bool:
        raised = abs(change.moment_up) > _NOTICED_RISE * weighing.displacement
        return weighing.scales.sinkage(change) < least and not raised

    return NO_WEIGHT if is_slight(found) else before if is_slight(found - before) else found


class Corrections:
    def __init__(self, setup: Setup, hidden_moment_up: float, water: LeakedWater | None) -> None:
        """`water` is None for a vessel with no crane, whose limit it could lower."""
        self._setup, self._water = setup, water
        self._best: Weight | None = None  # until the first weighing
        self._hidden_height, self._if_loose = Weight(moment_up=hidden_moment_up), NO_WEIGHT
        self._others: tuple[Weight, ...] = (self._hidden_height,)

    @property
    def best(self) -> Weight:
        if self._best is None:
            return self._water.unweighed if self._water else NO_WEIGHT
        return self._best

    @property
    def loose_water(self) -> float:
        return self._water.tonnes if self._water else 0

    @property
    def all(self) -> tuple[Weight, ...]:
        if_loose = self._if_loose if self.loose_water else NO_WEIGHT
        return tuple(dict.fromkeys(each for each in (self.best, *self._others, if_loose) if each))

    def follow(
        self, best: Weight, others: list[Weight], weighing: Weighing, hidden_moment_up: float, in_transit: Weight
    ) -> None:
        """`others` may be the true one as well. Cargo `in_transit` is part of them, and its height is known."""
        # With nothing but the height that lifts have shown, so that no lag of the weighing can hide that.
        self._hidden_height = Weight(moment_up=hidden_moment_up)
        as_inclined = (in_transit + self._hidden_height).rounded(_KEPT_DECIMALS)
        by_lifts = (as_inclined,) if hidden_moment_up else ()
        assumed = self._setup.unexplained_height * (max(best.mass, 0) - max(best.mass - in_transit.mass, 0))
        hidden_moment_up += in_transit.moment_up - assumed
        found_best = _with_hidden_height(best, weighing, hidden_moment_up)
        self._best = _steadied(self._best or NO_WEIGHT, found_best, weighing)
        found = (_with_hidden_height(other, weighing, hidden_moment_up) for other in others)
        self._others = (*(_steadied(self.best, other, weighing) for other in found), *by_lifts)
        self._allow_for_loose_water(weighing)

    def _allow_for_loose_water(self, weighing: Weighing) -> None:
        """A low GM that lifts have shown is part of its free surface."""
        moment_up = self._water.free_surface(weighing.scales) if self._water else 0
        if (more := moment_up - self._hidden_height.moment_up) > 0:
            self._if_loose = _steadied(self._if_loose, _with_hidden_height(self.best, weighing, more), weighing)
        else:
            self._if_loose = NO_WEIGHT

    def redeclare(self, change: Weight, weighing: Weighing) -> None:
        """At once, so that the weight does not count twice until the next weighing."""
        if self._best is None:
            return
        hull = self._setup.hull
        left = weight_of(burden_of(self._best - change, hull), hull, self._setup.unexplained_height)
        self._best, self._others = _steadied(NO_WEIGHT, left, weighing), (self._hidden_height,)
        self._allow_for_loose_water(weighing)
