"""What voids the exemption of 17-10."""

import numpy as np

from wheelhouse.stability.case import Case
from wheelhouse.stability.kinds.grab_dredger import proof_load
from wheelhouse.stability.places import Places

_NOTICEABLE = 0.1  # degrees of heel or trim, beyond which gear is said to move the vessel


def exemption_finding(case: Case) -> str | None:
    """17-10.1 allows the exemption only where the gear can in no way alter heel or trim."""
    vessel = case.vessel
    if vessel.freeboard_rule != "exempt":
        return None
    states = []
    if case.gear:
        radii = np.array(case.gear.capacity.radii)
        heaviest = np.maximum(case.gear.capacity.ceiling(radii), proof_load(vessel, case.condition))
        places = Places.of(radii[:, None], np.arange(0, 360, 90))
        states += [case.floater.settle(case.loading(places, load)).state[:2] for load in (0, heaviest.repeat(4))]
    for angle in (0, vessel.ladder.deepest) if vessel.ladder else ():
        moved = case.with_changes(ladder_angle=angle)
        states.append(moved.floater.settle(moved.loading(*moved.declared)).state[:2])
    if states and (swing := np.degrees(np.ptp(np.hstack(states), axis=1))).max() > _NOTICEABLE:
        return (
            "The exemption of 17-10 does not hold: "
            f"the gear moves the heel by {swing[0]:.1f}° and the trim by {swing[1]:.1f}°."
        )
    return None
