"""Where people stand, and the moment when they crowd to one side (15-3.4)."""

import numpy as np

from wheelhouse.rules.criteria import GRAVITY
from wheelhouse.rules.spoil import Item
from wheelhouse.vessel.condition import Condition
from wheelhouse.vessel.model import Vessel

PERSON = 0.075  # t
_ABOVE_DECK = 1.0


def people(vessel: Vessel, condition: Condition) -> float:
    """The crew counts wherever there are passengers."""
    given = vessel.passengers
    return given.count * condition.passengers / 100 + given.crew if given and condition.passengers else 0


def people_items(vessel: Vessel, condition: Condition) -> list[Item]:
    """On the centreline and as high as they can be; crowding is a moment on top of that."""
    left, items = people(vessel, condition), []
    areas = vessel.passengers.areas if vessel.passengers else ()
    for deck in sorted({area.deck for area in areas}, reverse=True):
        assert vessel.passengers
        room, middles = np.array(
            [(area.holds(vessel.passengers.density), sum(area.x) / 2) for area in areas if area.deck == deck]
        ).T
        if (placed := min(left, room.sum())) > 0:
            at = np.array([np.average(middles, weights=room), 0, deck + _ABOVE_DECK])
            items.append(Item("cargo", f"{placed:.0f} people on the deck at {deck:g} m", placed * PERSON, at))
            left -= placed
    return items


def crowding_moment(vessel: Vessel, condition: Condition, side: int) -> float:
    """In kNm toward starboard (side 1) or port (-1): every area fills from that side inward, until all have a place."""
    if not (count := people(vessel, condition)):
        return 0.0
    assert vessel.passengers
    inner, outer = np.sort(-side * np.array([area.y for area in vessel.passengers.areas]), axis=1).T
    a_metre = np.array([area.holds(vessel.passengers.density) for area in vessel.passengers.areas]) / (outer - inner)
    edges = np.unique([inner, outer])[::-1]
    beyond = (a_metre * (outer - np.clip(edges[:, None], inner, outer))).sum(axis=1)
    reached = np.clip(np.interp(count, beyond, edges), inner, outer)
    return max(float(GRAVITY * PERSON * (a_metre * (outer**2 - reached**2) / 2).sum()), 0)
