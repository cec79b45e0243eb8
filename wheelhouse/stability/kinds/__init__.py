"""What each kind of vessel brings beyond its hull, tanks and crane, each from its own file."""

from wheelhouse.stability.kinds import hopper_barge, passenger_vessel, suction_dredger
from wheelhouse.stability.kinds.outfit import Outfit
from wheelhouse.vessel.condition import Condition
from wheelhouse.vessel.model import Vessel

_KINDS = (hopper_barge.outfit, suction_dredger.outfit, passenger_vessel.outfit)


def outfit_of(vessel: Vessel, condition: Condition) -> Outfit:
    """Every kind is asked, since one vessel may be several: a suction dredger with a hold, say."""
    return sum((outfit(vessel, condition) for outfit in _KINDS), Outfit())
