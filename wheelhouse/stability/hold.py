"""How much more a hold may take."""

from typing import NamedTuple

import numpy as np

from wheelhouse.hydrostatics.curves import first_negative
from wheelhouse.hydrostatics.equilibrium import Floater
from wheelhouse.stability.case import Case
from wheelhouse.stability.kinds.spoil import spoil_density
from wheelhouse.stability.load_cases import LoadCases
from wheelhouse.stability.margins import Margins
from wheelhouse.stability.places import Place, Places
from wheelhouse.stability.weights import Weight

_STRETCHES = 24  # of the space that is left; within each, the margins are taken as straight


class Room(NamedTuple):
    tonnes: float
    limited_by: str  # a criterion, the draught, or the hold itself
    below_coaming: float  # m, of the cargo's surface


def room_in_hold(case: Case, extra: Weight) -> Room:
    assert case.vessel.hold
    hold, density = case.vessel.hold, spoil_density(case.vessel, case.condition)
    space = max(hold.solid.volume * density - case.condition.cargo, 0)
    added = np.linspace(0, space, _STRETCHES + 1)
    places = Places.each([(Place(0, 0), extra + Weight.at(mass, hold.solid.centroid)) for mass in added.tolist()])
    margins = Margins(case, LoadCases.of(case, sides=(1,)), places, np.zeros_like(added), quick=True)
    left = {name: rows.min(axis=(0, 1)) for name, rows in margins.by_criterion.items()}
    positions = margins.positions
    draught = case.draught(positions.up, positions.level).reshape(margins.shape)
    left["draught"] = (case.vessel.max_draught - draught).min(axis=0)
    ends = {"hold": space} | {name: float(first_negative(margin)) * space / _STRETCHES for name, margin in left.items()}
    heel, trim = positions.state[:2, 0]
    surface = Floater([(hold.solid, 1.0)], density).level_for(case.condition.cargo, heel, trim)
    first = min(ends, key=ends.__getitem__)
    return Room(ends[first], first, float((hold.rim @ positions.up[:, 0]).min() - surface))
