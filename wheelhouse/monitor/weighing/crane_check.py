"""The hull as a check on a crane's sensors: a load that the cell does not see, and a sensor that has stuck."""

import math
from typing import NamedTuple

from wheelhouse.monitor.sensing.plane import Plane
from wheelhouse.monitor.sensing.samples import Samples
from wheelhouse.monitor.sensor import Sensor
from wheelhouse.monitor.setup import Setup
from wheelhouse.monitor.weighing.balance import Weighing
from wheelhouse.stability.gear import Gear
from wheelhouse.stability.places import Place
from wheelhouse.stability.weights import Weight

_AT_THE_TIP = 0.12  # share of the radius: a weight this near the tip hangs from it, given the errors of GM and radius
_LARGE_LOAD = 0.08  # share of the greatest capacity: beyond any error of a sound load cell
_LEAST_SINKAGE = 0.01  # m: in fresh water; the gauges cannot be sure of a mass that sinks the hull less
_STILL_HANGING = 1.4  # times: a load that was found counts for this much more, so that it is not lost in a wave
_CLEAR_OF_THE_HULL = 1.0  # m: a tip nearer than this to the deck may have cargo lying under it
_WINDOW_PASSED = 20.0  # s: after a sensor last moved, the mean has all but forgotten the time before
_TOO_LONG_AGO = 300.0  # s: over longer, fuel and ballast move enough to be mistaken for the crane
_TURNED_FAR = 0.5  # share of the gear's moment: the change that a slew of some 30° makes
_SAME_SIZE = 0.1  # share of that change: a moment that has only turned keeps its size within this
_PLAIN_TILT = 0.12  # m at a corner: two tolerances of a gauge, so no doubtful gauge can fake it


class _Rest(NamedTuple):
    """When a sensor was last seen to move, and what was unexplained then."""

    since: float
    unexplained: Weight


class CraneCheck:
    """For a hull that floats free, and whose gauges are in use."""

    def __init__(self, setup: Setup, gear: Gear) -> None:
        self._hull, self._gear = setup.hull, gear
        self._sensors = setup.measuring["hook_load"] + setup.measuring["slew"]
        self._rests: dict[Sensor, _Rest] = {}
        self.unseen_load = 0.0  # t on the hook beyond what the load cell says

    def redeclare(self) -> None:
        self._rests = {}

    def look_for_unseen_load(self, weighing: Weighing, place: Place) -> None:
        """Weight right at a tip that stands over the water can only hang from the hook, whatever the load cell says."""
        hull, mass, (x, y) = self._hull, weighing.unexplained.mass, self._tip(place)
        clear = _CLEAR_OF_THE_HULL
        over_deck = hull.aft - clear < x < hull.fore + clear and hull.starboard - clear < y < hull.port + clear
        found = not over_deck and self._is_at_tip(weighing.unexplained, place, weighing.mean.plane)
        large = self._is_large(mass * (_STILL_HANGING if self.unseen_load else 1), weighing)
        self.unseen_load = mass if (found or self.unseen_load) and large else 0

    def stuck_sensors(
        self, weighing: Weighing, samples: Samples, place: Place, load: float, now: float
    ) -> tuple[Sensor, ...]:
        """A load cell has stuck if weight has come right at the tip; a slew sensor, if the gear's moment has turned."""
        stuck = []
        for sensor in self._sensors:
            changed, rest = samples[sensor].changed, self._rests.get(sensor)
            if rest is None or changed > rest.since or now - rest.since > _TOO_LONG_AGO:
                self._rests[sensor] = _Rest(now, weighing.unexplained)
            elif now - changed < _WINDOW_PASSED:
                self._rests[sensor] = rest._replace(unexplained=weighing.unexplained)
            else:
                change = weighing.unexplained - rest.unexplained
                if sensor.measures == "slew":
                    missed = self._has_turned(change, weighing, place, load)
                else:
                    at_tip = self._is_at_tip(change, place, weighing.mean.plane)
                    missed = at_tip and self._is_large(abs(change.mass), weighing)
                stuck += [sensor] if missed else []
        return tuple(stuck)

    def _tip(self, place: Place) -> tuple[float, float]:
        """In the deck's plane."""
        x, y = self._gear.spec.slew_centre
        return x + place.radius * place.forward, y + place.radius * place.to_port

    def _is_at_tip(self, weight: Weight, place: Place, plane: Plane) -> bool:
        """The weighing puts weight near the deck, and there a hanging load acts plumb below the tip."""
        (x, y), drop = self._tip(place), float(self._gear.pose(place.radius).tip_height) - self._hull.top
        miss = weight - Weight.at(weight.mass, (x - drop * plane.x / plane.z, y - drop * plane.y / plane.z, 0))
        return math.hypot(miss.moment_forward, miss.moment_to_port) < _AT_THE_TIP * abs(weight.mass) * place.radius

    def _is_large(self, mass: float, weighing: Weighing) -> bool:
        return mass > max(_LARGE_LOAD * self._gear.strongest, _LEAST_SINKAGE * weighing.area)

    def _has_turned(self, change: Weight, weighing: Weighing, place: Place, load: float) -> bool:
        """Whether this change is what the gear would make by slewing unseen."""
        about_axis = change - Weight.at(change.mass, (*self._gear.spec.slew_centre, 0))
        forward, to_port = about_axis.moment_forward, about_axis.moment_to_port
        outward = float(self._gear.pose(place.radius).outward) + load * place.radius
        before, moved = abs(outward), math.hypot(forward, to_port)
        after = math.hypot(outward * place.forward + forward, outward * place.to_port + to_port)
        return (
            moved > _TURNED_FAR * before
            and abs(after - before) < _SAME_SIZE * moved
            and weighing.sinkage(self._hull, about_axis) > _PLAIN_TILT
            and abs(change.mass) < _LEAST_SINKAGE * weighing.area
        )
