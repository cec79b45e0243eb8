"""What dredged material weighs."""

from wheelhouse.vessel.condition import Condition
from wheelhouse.vessel.model import Vessel

DENSITY = {"sand_gravel": 1.5, "wet_sand": 2.0, "soil": 1.8, "mixture": 1.3}  # t/m³, the figures of 17-7.3


def usual_soil(vessel: Vessel) -> str:
    """Where the condition names none: the heaviest for a grab, and for a hold the one that 18-3.1 takes."""
    return "sand_gravel" if vessel.hold else "wet_sand"


def spoil_density(vessel: Vessel, condition: Condition) -> float:
    return DENSITY[condition.soil or usual_soil(vessel)]
