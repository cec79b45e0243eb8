"""A lift that the hull shows and the crane's sensors do not: a load cell that reads low, or a crane that is silent."""

import math

from wheelhouse.monitor.sensing.plane import Plane
from wheelhouse.monitor.sensing.stage import Sensed
from wheelhouse.monitor.setup import Setup
from wheelhouse.monitor.weighing.balance import Weighing
from wheelhouse.monitor.weighing.recent import KEPT, RecentWeight
from wheelhouse.monitor.weighing.scales import burden_of
from wheelhouse.monitor.weighing.unexplained import wind_moment
from wheelhouse.stability.gear import Gear
from wheelhouse.stability.places import Place
from wheelhouse.stability.weights import NO_WEIGHT, Weight

_AT_THE_TIP = 0.5  # share of the radius: a weight this near the tip hangs from it, given the error of its mass
_LARGE_LOAD = 0.08  # share of the greatest capacity: beyond any error of a sound load cell
_DARK_LOAD = 0.04  # share of the greatest capacity: with no load cell to be in error, half as much is a lift
_LEAST_SINKAGE = 0.01  # m: the gauges cannot be sure of a mass that sinks the hull less
_STILL_HANGING = 1.4  # times: a load that was found counts for this much more, so that it is not lost in a wave
_CLEAR_OF_THE_HULL = 1.0  # m: weight nearer than this to the deck may be lying on it, or be a mooring's pull
_HOISTING = 20.0  # s: a load leaves the ground within this, and no pump moves a crane's moment so fast
_SUDDEN_TILT = 0.1  # m at a corner: beyond what wind explains; a passing ship's trough does less
_SET_DOWN = 0.4  # share: of the most that the hull showed of a silent lift; with less left, it is over


def under_tip(gear: Gear, place: Place, plane: Plane, deck: float) -> tuple[float, float]:
    """Where a plumb line from the tip meets the deck's plane. The weighing puts a hanging load there."""
    x, y, height = gear.tip(place)
    return x - (height - deck) * plane.x / plane.z, y - (height - deck) * plane.y / plane.z


def hangs_outboard(weight: Weight, place: Place, gear: Gear, weighing: Weighing) -> bool:
    """Weight at a tip that stands over the water can only hang from the hook. It may be negative."""
    hull, least = weighing.scales.hull, max(_LARGE_LOAD * gear.strongest, _least_mass(weighing))
    if abs(weight.mass) <= least:
        return False
    tip = under_tip(gear, place, weighing.mean.plane, hull.top)
    is_outboard = hull.overhang(*weight.centre) > max(_CLEAR_OF_THE_HULL, hull.overhang(*tip) / 2)
    return is_outboard and math.dist(weight.centre, tip) < _AT_THE_TIP * place.radius


def _least_mass(weighing: Weighing) -> float:
    return _LEAST_SINKAGE * weighing.scales.tonnes_a_metre + weighing.uncertainty.mass


class UnseenLoad:
    """For a hull that floats free, and whose gauges are in use."""

    def __init__(self, setup: Setup, gear: Gear) -> None:
        self._gear, self._least_lift = gear, setup.least_lift
        self._before_lift, self._last_loaded = NO_WEIGHT, -math.inf
        self._without: Weight | None = None  # what would be unexplained without the load that was found
        self.tonnes = 0.0  # on the hook beyond what the load cell says

    def redeclare(self, change: Weight) -> None:
        self._before_lift -= change
        self._without = None if self._without is None else self._without - change

    def look(
        self, weighing: Weighing, place: Place, load: float, recent: RecentWeight, landed: Weight, now: float
    ) -> bool:
        """Returns whether what is booked as last `landed` has turned out to be still on the hook."""
        unexplained, never_landed = weighing.unexplained, False
        if load > self._least_lift:
            self._last_loaded = now
        elif self._without is None and now - self._last_loaded > 2 * _HOISTING:
            self._before_lift = recent.ago(_HOISTING)
        if self._without is None:
            for without in (self._before_lift, *([recent.ago(KEPT) - landed] if landed else [])):
                if (found := unexplained - without).mass > 0 and hangs_outboard(found, place, self._gear, weighing):
                    self._without = without
                    never_landed = bool(landed) and found.mass - (unexplained - recent.ago(KEPT)).mass > landed.mass / 2
                    break
        mass = 0 if self._without is None else unexplained.mass - self._without.mass
        if _STILL_HANGING * mass <= max(
            _LARGE_LOAD * self._gear.strongest, _LEAST_SINKAGE * weighing.scales.tonnes_a_metre
        ):
            mass, self._without = 0, None
        self.tonnes = mass
        return never_landed


class SilentLift:
    """While the crane is parked. It may have slewed or luffed as well, so the place of its tip is unknown."""

    def __init__(self, gear: Gear) -> None:
        self._gear = gear
        self._without: Weight | None = None
        self._most = 0.0  # m at a corner, that it has done

    @property
    def is_seen(self) -> bool:
        return self._without is not None

    def forget(self) -> None:
        self._without, self._most = None, 0

    def look(self, weighing: Weighing, sensed: Sensed, recent: RecentWeight) -> None:
        unexplained = weighing.unexplained
        if self._without is None:
            lately, earlier = recent.ago(_HOISTING), recent.ago(KEPT)
            if self._is_outboard(unexplained - lately, weighing, sensed) or _is_sudden(
                unexplained - lately, weighing, sensed
            ):
                self._without = lately
            elif self._is_outboard(unexplained - earlier, weighing, sensed):
                self._without = earlier
        if self._without is not None:
            shown = weighing.scales.sinkage(unexplained - self._without)
            self._most = max(self._most, shown)
            if shown < _SET_DOWN * self._most:
                self.forget()
                recent.forget()

    def _is_outboard(self, change: Weight, weighing: Weighing, sensed: Sensed) -> bool:
        """Weight has come, and no wind would bring its centre back over the hull."""
        if change.mass <= max(_DARK_LOAD * self._gear.strongest, _least_mass(weighing)):
            return False
        x, y = change.centre
        y = math.copysign(max(abs(y) - wind_moment(sensed) / change.mass, 0), y)
        return weighing.scales.hull.overhang(x, y) > _CLEAR_OF_THE_HULL


def _is_sudden(change: Weight, weighing: Weighing, sensed: Sensed) -> bool:
    """The hull has tilted by more than wind, or any weight that has come or gone on deck, would make it."""
    hull, a_metre = weighing.scales.hull, weighing.scales.a_metre
    mass, trimming, heeling = map(abs, burden_of(change, hull))
    by_heel = (heeling - mass * hull.half_breadth - wind_moment(sensed)) / a_metre.heeling
    return max(by_heel, (trimming - mass * hull.half_length) / a_metre.trimming) > _SUDDEN_TILT
