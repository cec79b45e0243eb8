"""How much of a change of the unexplained weight can only be hanging from the tip."""

import math

from wheelhouse.monitor.sensing.plane import Plane
from wheelhouse.monitor.sensing.stage import Sensed
from wheelhouse.monitor.setup import HullSize
from wheelhouse.monitor.weighing.balance import Weighing
from wheelhouse.monitor.weighing.restraint import INBOARD
from wheelhouse.monitor.weighing.scales import Burden, burden_of
from wheelhouse.stability.gear import Gear
from wheelhouse.stability.places import Place
from wheelhouse.stability.weights import Weight

CLEAR_OF_THE_HULL = 1.0  # m: weight nearer than this to the deck may be lying on it, or be a mooring's pull
STILL_HANGING = 1.4  # times: a load that was found counts for this much more, so that it is not lost in a wave
REALLY_GONE = 0.45  # share of a load, or of a reading's fall: where the hull shows less, it has left the hook
WITH_ITS_MOMENT = 0.5  # share of the mass that the gauges are sure of: one standard deviation, not two
_AT_THE_TIP = 0.5  # share of the radius: a weight this near the tip hangs from it, given the error of its mass
_LARGE_LOAD = 0.08  # share of the greatest capacity: beyond any error of a sound load cell
_LEAST_SINKAGE = 0.01  # m: the gauges cannot be sure of a mass that sinks the hull less
_SMALL_LOAD = 0.02  # share of the greatest capacity: beyond a sound load cell's friction and hysteresis
_OF_THE_READING = 0.15  # share: beyond any error of its scale, with the sheaves' friction
_QUICK_SINKAGE = 0.003  # m: what the gauges can be sure of over a minute or two


def under_tip(gear: Gear, place: Place, plane: Plane, deck: float) -> tuple[float, float]:
    """Where a plumb line from the tip meets the deck's plane. The weighing puts a hanging load there."""
    x, y, height = gear.tip(place)
    return x - (height - deck) * plane.x / plane.z, y - (height - deck) * plane.y / plane.z


def along_and_across(weight: Weight, forward: float, to_port: float) -> tuple[float, float]:
    """Its moment in this direction, such as the boom's, and to the right of it."""
    along = weight.moment_forward * forward + weight.moment_to_port * to_port
    return along, weight.moment_forward * to_port - weight.moment_to_port * forward


def about_the_axis(weight: Weight, gear: Gear) -> Weight:
    """Its moments about the slewing axis, which a load at the tip makes along the boom."""
    return weight - Weight.at(weight.mass, (*gear.centre, 0))


def load_by_moment(weight: Weight, place: Place, gear: Gear) -> float:
    """The tonnes at the tip that would make as much moment along the boom."""
    return along_and_across(about_the_axis(weight, gear), place.forward, place.to_port)[0] / place.radius


def least_load(gear: Gear, weighing: Weighing, share: float = _LARGE_LOAD) -> float:
    """The tonnes from which the hull is believed against the crane."""
    return max(share * gear.strongest, _LEAST_SINKAGE * weighing.scales.tonnes_a_metre + weighing.uncertainty.mass)


def quick_mass(weighing: Weighing) -> float:
    """The tonnes that the gauges can be sure of within a minute or two, in which they do not drift."""
    return math.hypot(_QUICK_SINKAGE * weighing.scales.tonnes_a_metre, weighing.uncertainty.mass)


def least_with_a_hoist(gear: Gear, load: float, weighing: Weighing, by_the_hull: float) -> float:
    """`least_load` for weight that came with a hoist, in which the cell's zero has not drifted."""
    return min(max(_SMALL_LOAD * gear.strongest, _OF_THE_READING * load, by_the_hull), least_load(gear, weighing))


def error_of_others(sensed: Sensed) -> float:
    """The tonnes by which sound load cells of the other cranes may be out."""
    return _LARGE_LOAD * sum(crane.pose.steady_load or 0 for crane in sensed.other_cranes)


def is_at_tip(weight: Weight, place: Place, gear: Gear, weighing: Weighing) -> bool:
    tip = under_tip(gear, place, weighing.mean.plane, weighing.scales.hull.top)
    return weight.mass != 0 and math.dist(weight.centre, tip) < _AT_THE_TIP * place.radius


def hangs_outboard(weight: Weight, place: Place, gear: Gear, weighing: Weighing, least: float = 0) -> bool:
    """Weight at a tip that stands over the water can only hang from the hook. It may be negative."""
    hull = weighing.scales.hull
    if abs(weight.mass) <= (least or least_load(gear, weighing)) or not is_at_tip(weight, place, gear, weighing):
        return False
    return overhang_of(weight, weighing.by_a_trough, hull) > max(
        CLEAR_OF_THE_HULL, hull.overhang(*gear.tip(place)[:2]) / 2
    )


def overhang_of(weight: Weight, innocent: Burden, hull: HullSize, mass: float = 0) -> float:
    """How far beyond the hull it lies without so much of its moments; and, where one is given, with another mass."""
    own = burden_of(weight, hull)
    trimming, heeling = (
        math.copysign(max(abs(moment) - less, 0), moment) for moment, less in zip(own[1:], innocent[1:], strict=True)
    )
    return hull.overhang(hull.middle + trimming / (mass or own.mass), heeling / (mass or own.mass))


def load_behind_moorings(weight: Weight, place: Place, gear: Gear, weighing: Weighing) -> float:
    """The least that hangs from a tip over the side, if all the rest of this weight is the moorings' answer to it.

    Wires pull the far side down, or fenders hold the near side up. Cargo on deck would give a figure too, so this
    holds only for a change that came with a hoist.
    """
    hull, (_, y, _) = weighing.scales.hull, gear.tip(place)
    if abs(y) < hull.half_breadth + CLEAR_OF_THE_HULL:
        return 0
    toward_tip, side = weight.moment_to_port * math.copysign(1, y), hull.half_breadth / INBOARD
    if weight.mass > 0:
        return max(min((toward_tip + weight.mass * side) / (abs(y) + side), weight.mass), 0)
    is_held_up = -weight.mass > least_load(gear, weighing)
    return max((toward_tip - weight.mass * side) / (abs(y) - side), 0) if is_held_up else 0


def doubt_behind_fenders(place: Place, gear: Gear, weighing: Weighing, innocent_heeling: float) -> float:
    """The tonnes of that figure that may come of the weighing's errors, and of this much innocent moment."""
    (_, y, _), side, doubt = gear.tip(place), weighing.scales.hull.half_breadth / INBOARD, weighing.uncertainty
    return (innocent_heeling + doubt.heeling + side * quick_mass(weighing)) / max(abs(y) - side, CLEAR_OF_THE_HULL)
