"""Gauge readings that are each within range and yet cannot be true."""

import numpy as np

from wheelhouse.hydrostatics.cutting import water_axes
from wheelhouse.i18n import N_
from wheelhouse.monitor.sensing.plane import Plane
from wheelhouse.monitor.sensing.samples import Samples
from wheelhouse.monitor.sensing.water_plane import FittedPlane, is_dry
from wheelhouse.monitor.sensor import Sensor
from wheelhouse.monitor.setup import HullSize, Setup
from wheelhouse.stability.case import Case

_LEAST_SHARE = 0.5  # share of the lightship: the hull displaces this much even in a wave's trough
_LEAST_SHARE_ON_SPUDS = 0.05  # share of the lightship: spuds can lift nearly all of it
_PLAINLY_DEEP = 0.8  # share of a box's draught: under the same lightship, no usual shape displaces too little at this
_WELL_UNDER = 0.1  # m: a calculated water line is surer than this, so a gauge that far below it must be wet


def impossible_gauges(setup: Setup, case: Case, fitted: FittedPlane) -> dict[Sensor, str]:
    """All of them, with the reason, where they agree on a plane at which the vessel could not float."""
    if not fitted.gauges or any(_could_float(setup.hull, case, plane) for plane in fitted.planes):
        return {}
    return dict.fromkeys(setup.measuring["draught"], N_("too shallow to be true"))


def _could_float(hull: HullSize, case: Case, plane: Plane) -> bool:
    lightship, floater = sum(weight.mass for weight in case.vessel.weights), case.floater
    as_a_box = (hull.top - hull.keel) * lightship / floater.buoyancy
    if plane.depth((hull.middle, 0, hull.keel)) > _PLAINLY_DEEP * as_a_box:
        return True
    axes = water_axes(*np.radians([[plane.heel], [plane.trim]]))
    [hull_volume], *_ = floater.bodies.cut(axes, np.full((floater.bodies.count, 1), plane.level)).volume.tolist()
    least = _LEAST_SHARE_ON_SPUDS if case.vessel.spuds else _LEAST_SHARE
    return bool(hull_volume * floater.density > least * lightship)


def dead_gauges(setup: Setup, samples: Samples, calculated: Plane | None) -> dict[Sensor, str]:
    """With no wet gauge to compare them with, those that read nothing are held to the calculated plane."""
    return {
        gauge: N_("dry, yet under water")
        for gauge in setup.measuring["draught"]
        if is_dry(samples[gauge].value)
        and gauge.spec.at
        and (calculated is None or calculated.depth(gauge.spec.at) > _WELL_UNDER)
    }
