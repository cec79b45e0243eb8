"""What the weighing says of the loading as a whole, in the figures that the crew is shown."""

import math
from typing import NamedTuple

import numpy as np

from wheelhouse.monitor.sensing.stage import Sensed
from wheelhouse.monitor.setup import HullSize
from wheelhouse.monitor.weighing.balance import Weighing
from wheelhouse.stability.load_cases import heeling_moment
from wheelhouse.stability.places import Places
from wheelhouse.units import GRAVITY

_TENDEREST = 0.1  # m of GM: only keeps the heel finite; the balance's higher floor would understate what is shown
_LIFT_ERROR = 0.08  # share of the lifted moment: load and radius may each be out by some 4 %


class Discrepancy(NamedTuple):
    """Between the hull as it floats and as it is declared."""

    displacement: float  # t
    draught: float  # m, the mean
    mass: float  # t beyond the declared
    gauged: bool  # otherwise the level is only calculated, and the mass says nothing
    tonnes_a_metre: float
    heel: float  # degrees to starboard, beyond what the declared weights give
    innocent_heel: float  # degrees that wind, current and the crane's sensors could account for


def discrepancy(weighing: Weighing, sensed: Sensed, hull: HullSize) -> Discrepancy:
    stiffness = weighing.displacement * max(weighing.gm, _TENDEREST)  # t·m a radian
    radius = sensed.crane.place.radius if sensed.crane.place else 0
    [wind] = (heeling_moment(sensed.case, Places.of(radius, 0), np.zeros(1)) / GRAVITY).tolist()
    return Discrepancy(
        displacement=weighing.displacement,
        draught=weighing.mean.plane.draught(hull.middle),
        mass=weighing.unexplained.mass,
        gauged=sensed.fitted.gauges > 0,
        tonnes_a_metre=weighing.tonnes_a_metre,
        heel=-math.degrees(weighing.unexplained.moment_to_port / stiffness),
        innocent_heel=math.degrees((wind + _LIFT_ERROR * abs(weighing.mean.lifted)) / stiffness),
    )
