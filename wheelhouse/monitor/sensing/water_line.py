"""Where the water stands on the hull: the fitted plane, with a calculated level where no gauge gives one."""

import math
from typing import Literal, NamedTuple

from wheelhouse.i18n import N_
from wheelhouse.monitor.sensing.plane import Plane
from wheelhouse.monitor.sensing.samples import Measured, Samples, why_unknown
from wheelhouse.monitor.sensing.water_plane import FittedPlane
from wheelhouse.monitor.setup import Setup
from wheelhouse.sensors.readings import Quality
from wheelhouse.stability.case import Case

GAUGES = N_("gauges")


class WaterLine(NamedTuple):
    planes: tuple[Plane, ...]  # each that may be the true one; none where it is unknown
    plane: Plane | None  # the one to reckon with
    quality: Quality


def water_line(setup: Setup, case: Case, fitted: FittedPlane, samples: Samples, mass: float | None) -> WaterLine:
    """`mass` is what the vessel is thought to weigh, which gives the level to an inclinometer without gauges."""
    planes = fitted.planes
    if not fitted.gauges:
        can_float = mass is not None and 0 < mass < case.floater.buoyancy
        planes = tuple(_displacing(case, plane, mass) for plane in planes) if mass and can_float else ()
    if not planes:
        return WaterLine((), None, why_unknown(samples[sensor] for sensor in setup.plane_sensors))
    best_fit, *_rivals = planes
    plane = min(planes, key=lambda plane: least_freeboard(case, plane) or 0) if fitted.disputed else best_fit
    return WaterLine(planes, plane, "doubtful" if fitted.doubtful else "good")


def least_freeboard(case: Case, plane: Plane) -> float | None:
    """None where the deck's edge is unknown."""
    return None if case.deck is None else float((case.deck @ (plane.x, plane.y, plane.z)).min()) - plane.level


def _displacing(case: Case, plane: Plane, mass: float) -> Plane:
    return plane._replace(level=case.floater.level_for(mass, math.radians(plane.heel), math.radians(plane.trim)))


def attitude(setup: Setup, name: Literal["heel", "trim"], fitted: FittedPlane, samples: Samples) -> Measured:
    """From the plane; without one, from the angle's own sensor."""
    own = setup.measuring[name]
    live = [sensor for sensor in own if samples[sensor].value is not None]
    first = next(iter(live), None)
    if plane := fitted.best:
        source = first.source if first and first not in fitted.notes else GAUGES
        doubtful = fitted.disputed or any(samples[sensor].quality != "good" for sensor in live)
        return Measured(plane.heel if name == "heel" else plane.trim, "doubtful" if doubtful else "good", source)
    if first:
        return Measured(samples[first].value, samples[first].quality, first.source)
    lost = own or setup.plane_sensors
    return Measured(None, why_unknown(samples[sensor] for sensor in lost), lost[0].source)
