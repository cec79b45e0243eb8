"""The vessel as a display needs it, in plain numbers, so that a display needs neither the file nor numpy."""

from typing import Any

import numpy as np

from wheelhouse.hydrostatics.solids import Solid, convex_outline
from wheelhouse.rules.resolution61 import rule_limits
from wheelhouse.stability.gear import Gear, gear_of
from wheelhouse.stability.kinds.spoil import usual_soil
from wheelhouse.vessel.model import Vessel

_MOST_POINTS = 48


def plan_outline(solid: Solid) -> list[list[float]]:
    return _thinned(convex_outline(solid.vertices)[:, :2])


def silhouette(solid: Solid, axis: int) -> list[list[float]]:
    """Seen along x (axis 0) as y and z, or along y as x and z."""
    return _thinned(convex_outline(solid.vertices[:, [1 - axis, 2, axis]])[:, :2])


def _thinned(points: Any) -> list[list[float]]:
    return list(points[:: 1 + len(points) // _MOST_POINTS].round(3).tolist())


def _drawn(solid: Solid) -> dict[str, Any]:
    return {"plan": plan_outline(solid), "section": silhouette(solid, 0), "profile": silhouette(solid, 1)}


def _gear(gear: Gear) -> dict[str, Any]:
    return {
        "centre": gear.spec.slew_centre,
        "foot": [gear.foot_radius, gear.foot_height],
        "links": [length for length, _, _ in gear.links],
        "radii": [gear.capacity.radii[0], gear.capacity.radii[-1]],
        "empty_hook": gear.empty_hook,
    }


def layout(vessel: Vessel) -> dict[str, Any]:
    gear = gear_of(vessel)
    return {
        "name": vessel.name,
        "kind": vessel.kind,
        "rule": rule_limits(vessel).freeboard_clause,
        "bounds": vessel.bounds.tolist(),
        "passengers": vessel.passengers is not None,
        "hull": [{"name": part.name, "optional": part.optional, **_drawn(part.solid)} for part in vessel.hull],
        "tanks": [
            {"name": tank.name, "mass": float(np.round(tank.capacity * tank.density, 1))} for tank in vessel.tanks
        ],
        "openings": [hole.model_dump(mode="json") for hole in vessel.openings],
        "fittings": [_drawn(vessel.hold.solid)] if vessel.hold else [],
        "spuds": [spud.at for spud in vessel.spuds],
        "ladder": vessel.ladder and vessel.ladder.model_dump(include={"pivot", "length", "points"}),
        "soil": usual_soil(vessel) if vessel.hold or (vessel.crane and vessel.crane.grab) else None,
        "gear": gear and _gear(gear),
    }
