"""Figures that are possible, and likelier to be slips of the pen that would raise a limit."""

from collections.abc import Iterator
from itertools import pairwise

from wheelhouse.amounts import length, mass
from wheelhouse.vessel.condition import Condition
from wheelhouse.vessel.gear import Crane
from wheelhouse.vessel.model import Vessel
from wheelhouse.vessel.sectors import ALL_ROUND, arc_of

_HIGHEST_OPENING = 3  # times the height of the hull's top


def slips(vessel: Vessel) -> Iterator[str]:
    cranes = [gear for gear in vessel.gear if isinstance(gear, Crane)]
    for chart in filter(None, (crane.for_duty(duty).chart for crane in cranes for duty in crane.duty_names)):
        for (near, less), (far, more) in (pair for table in chart.tables for pair in pairwise(table.capacity)):
            if more > less:
                rows = f"{mass(less, None)} at {length(near, None)} to {mass(more, None)} at {length(far, None)}"
                yield f"a chart rises with the radius, from {rows}"
    deck = min((float(part.deck[:, 2].min()) for part in vessel.hull if part.deck is not None), default=0)
    for boom in filter(None, (crane.for_duty(duty).boom for crane in cranes for duty in crane.duty_names)):
        if boom.foot_height < deck:
            yield f"a boom's foot lies {length(deck - boom.foot_height, 1)} below the deck; heights are from the keel"
    top = max(float(part.bounds[1, 2]) for part in vessel.hull)
    for opening in (own for own in vessel.openings if own.at[2] > _HIGHEST_OPENING * top):
        yield f"the opening '{opening.name}' lies {length(opening.at[2] - top, 1)} above the hull"


def slews_taken(vessel: Vessel, condition: Condition) -> Iterator[str]:
    """A lift without a slew is taken over the bow, where most hulls allow the most."""
    for name, gear in zip(vessel.gear_names, vessel.gear, strict=True):
        lift = condition.lift_of(name)
        is_left_out = lift and lift.radius is not None and "slew" not in lift.model_fields_set
        if is_left_out and arc_of(gear.slew_limits or ALL_ROUND):
            whose = f" of the crane {name}" * bool(name)
            yield f"the lift{whose} has no `slew`, so it is taken over the bow (0°); over the side it may fail"
