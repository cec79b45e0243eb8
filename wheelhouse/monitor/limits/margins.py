"""The margins that the measured water plane leaves, at this instant. Waves are not averaged away."""

from collections.abc import Sequence
from operator import sub
from typing import NamedTuple

from wheelhouse.hydrostatics.solids import Array
from wheelhouse.monitor.sensing.plane import Plane
from wheelhouse.monitor.sensing.stage import Sensed
from wheelhouse.monitor.setup import HullSize
from wheelhouse.wording import corner


class Clearance(NamedTuple):
    """The least margin among some points of the hull, over every plane that may be the true one."""

    value: float  # m
    limit: float
    where: str  # a corner of the hull, or an opening's name
    best_margin: float  # m, by the kindest of the planes
    off_the_spuds: bool  # it is what would be left if the spuds gave way
    of_each_point: list[float]

    @property
    def margin(self) -> float:
        return self.value - self.limit


class Inclination(NamedTuple):
    value: float  # degrees, by the worst of the planes
    limit: float
    best_margin: float
    complete: bool  # otherwise there is no plane, and an angle that is unknown has been taken as 0

    @property
    def margin(self) -> float:
        return self.limit - self.value


class LiveMargins(NamedTuple):
    """Each is None where it does not apply, or cannot be known."""

    inclination: Inclination | None
    freeboard: Clearance | None = None
    safety_distance: Clearance | None = None
    bottom: Clearance | None = None  # the depth of its highest point


def live_margins(sensed: Sensed, hull: HullSize, afloat: Plane | None) -> LiveMargins:
    """`afloat` is where a vessel on its spuds would float without them. What they lend is not spare, so it counts."""
    case, planes, limits = sensed.case, sensed.water.planes, sensed.case.limits
    if not planes:
        return LiveMargins(_inclination(sensed))
    tried = (*planes, afloat) if afloat else planes

    def least(points: Array, needed: Sequence[float], names: Sequence[str] = (), sign: int = 1) -> Clearance:
        by_plane = [_heights(points, plane, sign) for plane in tried]
        margins = [list(map(sub, heights, needed)) for heights in by_plane]
        least_margins = list(map(min, margins))
        worst = min(margins, key=min)
        point, lowest = worst.index(min(worst)), list(map(min, zip(*by_plane, strict=True)))
        return Clearance(
            value=lowest[point],
            limit=needed[point],
            where=names[point] if names else corner(points[point].tolist(), hull.corners),
            best_margin=max(least_margins),
            off_the_spuds=afloat is not None and least_margins[-1] == min(least_margins),
            of_each_point=lowest,
        )

    freeboard = distance = bottom = None
    if case.deck is not None:
        freeboard = least(case.deck, [limits.freeboard] * len(case.deck))
    if case.openings:
        distance = least(case.opening_points, case.opening_limits.tolist(), [hole.name for hole in case.openings])
    if case.bottom is not None and not limits.calm:
        bottom = least(case.bottom, [0.0] * len(case.bottom), sign=-1)
    return LiveMargins(_inclination(sensed), freeboard, distance, bottom)


def _heights(points: Array, plane: Plane, sign: int) -> list[float]:
    """Above the water; with a `sign` of -1, below it."""
    return [sign * (height - plane.level) for height in points.dot((plane.x, plane.y, plane.z)).tolist()]


def _inclination(sensed: Sensed) -> Inclination | None:
    limits, planes = sensed.case.limits, sensed.fitted.planes
    if limits.inclination is None:
        return None
    attitudes = [(plane.heel, plane.trim) for plane in planes] or [(sensed.heel.value or 0, sensed.trim.value or 0)]
    angles = [abs(heel) + (0 if limits.heel_only else abs(trim)) for heel, trim in attitudes]
    return Inclination(max(angles), limits.inclination, limits.inclination - min(angles), complete=bool(planes))
