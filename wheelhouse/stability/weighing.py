"""The reverse of finding a floating position: from the position, what must be aboard."""

import math
from typing import NamedTuple

import numpy as np

from wheelhouse.hydrostatics.cutting import water_axes
from wheelhouse.stability.case import Case
from wheelhouse.stability.weights import Weight

_LEAST_DISPLACEMENT = 1e-3  # t
_TINY = 1e-9  # keeps a division whole where a tank or the hull has no water plane


class Displaced(NamedTuple):
    unexplained: Weight  # what must be added to the expected weight
    displacement: float  # t
    area: float  # m², of the water plane
    gm: float  # m
    gm_lengthwise: float


def weigh(case: Case, heel: float, trim: float, level: float, expected: Weight, height: float) -> Displaced:
    """At an attitude in degrees. `expected` has its liquids where they lie on an even keel.

    A floating position cannot tell how high a weight lies. So weight that is there is taken to lie at `height`, and
    weight that is missing to have come from the keel: both leave the least stability.
    """
    floater, angles = case.floater, np.radians([[heel], [trim]])
    volumes = floater.bodies.capacity[:, None] / 2
    volumes[1:] = case.declared_liquids
    axes = water_axes(*angles)
    _, cut = floater.hold(volumes, math.radians(heel), math.radians(trim), hull_level=level)
    displacement, densities = float(cut.volume[0, 0] * floater.density), floater.densities[:, 0]
    if displacement < _LEAST_DISPLACEMENT:
        raise ArithmeticError("the hull is out of the water")
    mass = displacement - expected.mass
    added = Weight(mass, moment_up=max(mass, 0) * height)
    # The moments of all weights less buoyancy. In equilibrium they have no part across the vertical.
    afloat = Weight(0, *(axes[..., 0].T @ (cut.moment[..., 0] @ densities)).tolist())
    net = expected - case.slack_total + afloat + added
    up_x, up_y, up_z = axes[2, :, 0].tolist()
    along_vertical = net.moment_up / up_z
    moved = Weight(0, along_vertical * up_x - net.moment_forward, along_vertical * up_y - net.moment_to_port)
    inertia = cut.inertia[:2, :, 0] - cut.area_moment[..., 0] ** 2 / np.maximum(cut.area[:, 0], _TINY)
    lengthwise, across = ((-(inertia @ densities) - along_vertical) / displacement).tolist()
    return Displaced(added + moved, displacement, float(cut.area[0, 0]), across, lengthwise)
