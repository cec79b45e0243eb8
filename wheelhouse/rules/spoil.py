"""The densities of dredged spoil (17-7.3)."""

from wheelhouse.vessel.condition import Condition
from wheelhouse.vessel.model import Vessel

DENSITY = {"sand_gravel": 1.5, "wet_sand": 2.0, "soil": 1.8, "mixture": 1.3}
GRAB_ALLOWANCE = 1.15


def spoil_density(condition: Condition) -> float:
    """The heaviest, where the condition names none."""
    return DENSITY[condition.soil or "wet_sand"]


def grab_load(vessel: Vessel, condition: Condition) -> float | None:
    grab = vessel.crane.grab if vessel.crane else None
    return grab.mass + grab.volume * spoil_density(condition) * GRAB_ALLOWANCE if grab else None
