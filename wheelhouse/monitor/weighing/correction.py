"""The weights with which the limits are found as well as without. They stand still unless there is cause to move."""

from wheelhouse.monitor.setup import Setup
from wheelhouse.monitor.weighing.balance import Weighing
from wheelhouse.monitor.weighing.loose_water import free_surface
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
    def __init__(self, setup: Setup, hidden_moment_up: float) -> None:
        self._setup = setup
        self.best = NO_WEIGHT
        self._hidden_height, self._if_loose = Weight(moment_up=hidden_moment_up), NO_WEIGHT
        self._others: tuple[Weight, ...] = (self._hidden_height,)

    @property
    def all(self) -> tuple[Weight, ...]:
        return tuple(dict.fromkeys(each for each in (self.best, *self._others, self._if_loose) if each))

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
        self.best = _steadied(self.best, _with_hidden_height(best, weighing, hidden_moment_up), weighing)
        found = (_with_hidden_height(other, weighing, hidden_moment_up) for other in others)
        self._others = (*(_steadied(self.best, other, weighing) for other in found), *by_lifts)

    def allow_for_loose_water(self, tonnes: float, weighing: Weighing) -> None:
        """After `follow`. A low GM that lifts have shown is part of its free surface."""
        moment_up = free_surface(tonnes, weighing.scales, self._setup.vessel.water_density) if tonnes else 0
        if (more := moment_up - self._hidden_height.moment_up) > 0:
            self._if_loose = _steadied(self._if_loose, _with_hidden_height(self.best, weighing, more), weighing)
        else:
            self._if_loose = NO_WEIGHT

    def redeclare(self, change: Weight, weighing: Weighing) -> None:
        """At once, so that the weight does not count twice until the next weighing."""
        hull = self._setup.hull
        left = weight_of(burden_of(self.best - change, hull), hull, self._setup.unexplained_height)
        self.best, self._others = _steadied(NO_WEIGHT, left, weighing), (self._hidden_height,)
        self._if_loose = NO_WEIGHT
