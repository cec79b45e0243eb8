"""What dredging puts on board (17-7.3): a full grab, pipes of mixture on a ladder, and a hold of spoil."""

from typing import NamedTuple

import numpy as np

from wheelhouse.hydrostatics import solids
from wheelhouse.hydrostatics.solids import Array, Solid
from wheelhouse.vessel.condition import Condition
from wheelhouse.vessel.model import Vessel
from wheelhouse.vessel.shapes import Tank

DENSITY = {"sand_gravel": 1.5, "wet_sand": 2.0, "soil": 1.8, "mixture": 1.3}
GRAB_ALLOWANCE = 1.15
BRIMFUL = 0.9999  # an open hold keeps its whole surface, which a tank that is quite full would lose


class Item(NamedTuple):
    group: str  # structure, cargo, tank, gear or load
    name: str
    mass: float
    at: Array


def usual_soil(vessel: Vessel) -> str:
    """Where the condition names none: the heaviest for a grab, and for a hold the one that 18-3.1 takes."""
    return "sand_gravel" if vessel.hold else "wet_sand"


def spoil_density(vessel: Vessel, condition: Condition) -> float:
    return DENSITY[condition.soil or usual_soil(vessel)]


def grab_load(vessel: Vessel, condition: Condition) -> float | None:
    grab = vessel.crane.grab if vessel.crane else None
    return grab.mass + grab.volume * spoil_density(vessel, condition) * GRAB_ALLOWANCE if grab else None


def proof_load(vessel: Vessel, condition: Condition) -> float:
    """The load of a lift that gives none: a full grab, or a backhoe's greatest lifting force."""
    return vessel.backhoe.lifting_force if vessel.backhoe else grab_load(vessel, condition) or 0.0


def suction_items(vessel: Vessel, condition: Condition) -> list[Item]:
    mixture = DENSITY["mixture"] * condition.pumping
    items = [Item("gear", f"mixture in {pipe.name}", pipe.volume * mixture, np.array(pipe.at)) for pipe in vessel.pipes]
    if ladder := vessel.ladder:
        run = ladder.length * ladder.along(condition.ladder_angle)
        items.append(Item("gear", "ladder", ladder.mass, ladder.pivot + ladder.share * run))
        items.append(Item("gear", "mixture in the ladder", ladder.pipe_volume * mixture, ladder.pivot + run / 2))
    return [item for item in items if item.mass]


def ladder_solid(vessel: Vessel, condition: Condition) -> Solid | None:
    """A square bar of the ladder's volume, which floats along with the hull."""
    if not (ladder := vessel.ladder) or not ladder.volume:
        return None
    side, along = (ladder.volume / ladder.length) ** 0.5, ladder.along(condition.ladder_angle)
    bar = solids.box(ladder.length, side, side).moved([0, 0, -side / 2])
    return Solid(bar.vertices @ np.array([along, [0, 1, 0], np.cross(along, [0, 1, 0])]) + ladder.pivot, bar.triangles)


def hold_as_tank(vessel: Vessel, condition: Condition) -> tuple[Tank, float] | None:
    """With its filling in percent. More cargo than fits is taken to be denser."""
    if not (hold := vessel.hold) or not condition.cargo:
        return None
    density = max(spoil_density(vessel, condition), condition.cargo / (BRIMFUL * hold.solid.volume))
    shape = {key: getattr(hold, key) for key in ("name", "at", *hold.FORMS)}
    tank = Tank.model_construct(**shape, density=density, ballast=False)
    return tank, 100 * condition.cargo / density / hold.solid.volume
