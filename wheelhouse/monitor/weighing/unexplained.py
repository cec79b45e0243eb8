"""What the weighing says of the loading as a whole, in the figures that the crew is shown."""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from wheelhouse.monitor.sensing.stage import Sensed
from wheelhouse.monitor.weighing.balance import Weighing
from wheelhouse.monitor.weighing.scales import LEAST_GM, Burden, burden_of
from wheelhouse.monitor.weighing.tracker import WEIGHED_OUT
from wheelhouse.stability.case import Case
from wheelhouse.stability.load_cases import heeling_moment
from wheelhouse.stability.places import Places
from wheelhouse.stability.weights import Weight
from wheelhouse.units import GRAVITY

_TENDEREST = 0.1  # m of GM: only keeps the heel finite; the scales' higher floor would understate what is shown
_GUST = 0.5  # share of the rule's wind moment: a gust of 14 m/s out of a calm, which is the most that work goes on in
_TROUGH = 0.08  # m at the bow or stern: what a passing ship's trough adds to the trim that is weighed
_GEAR_ERROR = 0.1  # share: of the change in the gear's own moment, that its file and sensors may be out by
_GM_ERROR = 0.3  # m: and by which GM may be less than calculated, so that the hull heels further for that moment
_LIFT_ERROR = 0.08  # share of the lifted moment: load and radius may each be out by some 4 %


class Excess(NamedTuple):
    """The size of a difference, less its uncertainty and all that is known to account for it."""

    mass: float  # t
    heel: float  # degrees


class Discrepancy(NamedTuple):
    """Between the hull as it floats and as it is declared."""

    displacement: float  # t
    draught: float | None  # m, the mean; None until that has settled
    mass: float  # t beyond the declared
    gauged: bool  # otherwise the level is only calculated, and the mass says nothing
    tonnes_a_metre: float
    heel: float  # degrees to starboard, beyond what the declared weights give
    excess: Excess
    excess_if_held: Excess  # if wires or fenders were taking all that they could of the crane's moment


def wind_moment(sensed: Sensed) -> float:
    """The rule's, in t·m: no weather in which work goes on explains more."""
    return _wind_moment(sensed.case, round(sensed.crane.place.radius) if sensed.crane.place else 0)


@lru_cache(1)
def _wind_moment(case: Case, radius: float) -> float:
    return float(heeling_moment(case, Places.of(radius, 0), np.zeros(1)).item()) / GRAVITY


def gust_moment(sensed: Sensed) -> float:
    return _GUST * wind_moment(sensed)


def trough_moment(weighing: Weighing, sensed: Sensed, seconds: float) -> float:
    """The trimming moment that a passing ship may have feigned: the most, if sensors have disagreed within so long."""
    has_disputed = sensed.agreed_for < seconds + WEIGHED_OUT
    return max(_TROUGH * weighing.scales.a_metre.trimming * has_disputed, weighing.by_a_trough.trimming)


def innocent_moments(of_the_gear: Weight, weighing: Weighing, sensed: Sensed, seconds: float) -> Burden:
    """What may be left unexplained, with nothing wrong, where the gear's weight has changed so in so long."""
    gear = burden_of(of_the_gear, weighing.scales.hull)
    doubt = weighing.uncertainty if weighing.leading is None else Burden()  # one that lags is too small, if anything
    of_the_heel = _GEAR_ERROR + _GM_ERROR / max(weighing.scales.gm, LEAST_GM)
    return Burden(
        trimming=_GEAR_ERROR * abs(gear.trimming) + doubt.trimming + trough_moment(weighing, sensed, seconds),
        heeling=of_the_heel * abs(gear.heeling) + doubt.heeling + gust_moment(sensed) + weighing.by_a_trough.heeling,
    )


def heel_of(moment_to_port: float, weighing: Weighing) -> float:
    """In degrees to starboard."""
    return -math.degrees(moment_to_port / (weighing.mean.displacement * max(weighing.scales.gm, _TENDEREST)))


def innocent_heel(weighing: Weighing, sensed: Sensed) -> float:
    """What wind, current, the crane's sensors and the sea could account for, in degrees."""
    lifted = _LIFT_ERROR * abs(weighing.mean.gear_heeling)
    return abs(heel_of(wind_moment(sensed) + lifted + weighing.uncertainty.heeling, weighing))


def discrepancy(weighing: Weighing, sensed: Sensed, unexplained: Weight, left: Burden, if_held: Burden) -> Discrepancy:
    """`left` is what nothing accounts for of the `unexplained`."""
    innocent = innocent_heel(weighing, sensed)

    def excess(burden: Burden) -> Excess:
        return Excess(abs(burden.mass) - weighing.uncertainty.mass, abs(heel_of(burden.heeling, weighing)) - innocent)

    return Discrepancy(
        displacement=weighing.displacement,
        draught=weighing.mean.plane.draught(weighing.scales.hull.middle) if weighing.settled else None,
        mass=unexplained.mass,
        gauged=sensed.fitted.gauges > 0,
        tonnes_a_metre=weighing.scales.tonnes_a_metre,
        heel=heel_of(unexplained.moment_to_port, weighing),
        excess=excess(left),
        excess_if_held=excess(if_held),
    )
