"""The states that one condition of a proof allows: its gear at each stage of the work, and its stores at any level."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from wheelhouse.hydrostatics.solids import Array
from wheelhouse.stability.case import Case
from wheelhouse.stability.chart import working_slews
from wheelhouse.stability.fillings import store_ranges, store_states
from wheelhouse.stability.kinds.pile_driver import extreme_rakes
from wheelhouse.stability.places import Places
from wheelhouse.stability.spill import after_spill
from wheelhouse.stability.variants import at_each_corner
from wheelhouse.vessel.sectors import nearest_within, slews_through, within

_SLEW_STEP, _STEP_OF_SEVERAL = 2.5, 15.0  # degrees; around the worst, a finer search follows
_OFFSET_STEP = 30  # degrees from one boom to another. Parallel, they heel the hull most; crossed, they list each other
_PART_CARGOES = (0.75, 0.5, 0.25)  # shares: a liquefied one's free surface counts for more in a lighter hull


class State(NamedTuple):
    case: Case  # with one filling
    places: Places
    load: float
    step: float  # between its slews
    tanks: dict[str, float]  # those that are varied
    changes: dict[str, object]  # any other keys of the condition that are not as it has them


def sector_of(case: Case) -> tuple[float, float]:
    """That the crane at work is tried through. A stowed one stays as it is."""
    assert case.gear
    stowed = case.gear.stowed.slew
    return (case.lift.slew_range or case.gear.slew_limits) if case.lift else (stowed, stowed)


def _slews(case: Case, step: float) -> Array:
    assert case.lift
    sector, working = sector_of(case), working_slews(case, step, edges=True)
    if case.lift.slew_range:
        return np.append(slews_through(sector, step), working[within(sector, working) & (working % step > 0)])
    return np.append(case.declared.place.slew, working)


def _unloaded(case: Case) -> tuple[float, list[float]]:
    """The least that the crane at work carries, and the radii at which it may."""
    assert case.gear
    assert case.lift
    radius, load = case.declared.place.radius.item(), case.declared.load
    if case.lift.least_load is not None and case.lift.least_load > case.gear.empty_hook:
        return case.lift.least_load, [radius]
    shortest = min(case.gear.capacity.radii[0], radius)
    return min(case.gear.empty_hook, load), sorted({shortest, (shortest + radius) / 2, radius})


def _lifts(case: Case) -> Iterator[tuple[Places, float, float]]:
    """With its load; and with the empty hook, there and luffed in. The others' hooks may then be empty too."""
    place, load = case.declared
    if not case.lift:
        yield place, load, 0
        return
    others = [case.at_work(number) for number in range(len(case.gears)) if number != case.number]
    step = _STEP_OF_SEVERAL if any(other.lift for other in others) else _SLEW_STEP
    slews, (least, radii) = _slews(case, step), _unloaded(case)
    if step == _SLEW_STEP:
        yield Places.of(place.radius[0], slews), load, step
        yield Places.of(np.array(radii)[:, None], slews), least, step
        return
    offsets = np.arange(0, 360, _OFFSET_STEP)
    bearings = np.add.outer(slews, offsets).ravel()

    def beside(radius: float, are_empty: bool) -> Places:
        rows = []
        for other in others:
            (its_place, its_load), is_empty = other.declared, are_empty and other.lift
            its_load, (its_radius, *_) = _unloaded(other) if is_empty else (its_load, its_place.radius.tolist())
            rows.append(np.broadcast_arrays(its_radius, nearest_within(sector_of(other), bearings), its_load))
        return replace(Places.of(radius, slews.repeat(len(offsets))), others=np.array(rows))

    yield beside(place.radius[0], False), load, step
    yield from ((beside(radius, False), least, step) for radius in {radii[0], radii[-1]})
    if case.number == 0 or not others[0].lift:
        yield beside(radii[0], True), least, step


def _stands(case: Case) -> list[Case]:
    """A crane that travels is tried at every corner of its area, unless the condition says where it stands."""
    cases = [case]
    for number, gear in enumerate(case.gears):
        lift = case.condition.lift_of(gear.name)
        if gear.travel and not (lift and lift.at):
            cases = [each.at_work(case.number) for own in cases for each in at_each_corner(own.at_work(number))]
    return cases


def _other_work(case: Case) -> Iterator[dict[str, Any]]:
    """With the same ballast, a ladder is raised and emptied, a pile let go or drawn aslant, and a hold part filled."""
    vessel, condition = case.vessel, case.condition
    yield {}
    if vessel.ladder and condition.ladder_angle > 0:
        for angle in (0, condition.ladder_angle / 2, condition.ladder_angle):
            yield from ({"ladder_angle": angle, "pumping": full, "digging": False} for full in (True, False))
    elif (vessel.ladder or vessel.pipes) and condition.pumping:
        yield {"pumping": False}
    if condition.piling.pile or condition.piling.pull:
        yield {"piling": condition.piling.model_copy(update={"pile": 0.0, "pull": 0.0})}
    for rake, side_rake in extreme_rakes(vessel.leader) if vessel.leader and condition.piling.pull else ():
        yield {"piling": condition.piling.model_copy(update={"rake": rake, "side_rake": side_rake})}
    yield from ({"cargo": round(share * condition.cargo, 1)} for share in _PART_CARGOES if condition.cargo)


def allowed_states(case: Case, stores: bool = True) -> list[State]:
    """Of the crane at work. Without `stores`, the tanks stay as they are declared."""
    states = []
    varied = list(store_ranges(case.vessel, case.fillings[0])) if stores else []
    for changes in _other_work(case):
        for stand in _stands(after_spill(case.with_changes(**changes)) if changes else case):
            lifts = list(_lifts(stand))
            for filling in (store_states(case.vessel, stand.fillings[0]) if stores else stand.fillings[:1]).tolist():
                own, tanks = stand.with_only([filling]), {case.tanks[n].name: filling[n] for n in varied}
                states += [State(own, *lift, tanks, changes) for lift in lifts]
    return states
