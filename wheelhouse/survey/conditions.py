"""The conditions of a proof: the vessel file's own, and those that the rules ask for besides."""

from collections.abc import Iterator
from typing import Literal, NamedTuple

import numpy as np

from wheelhouse.hydrostatics.table import hydrostatic_table
from wheelhouse.i18n import _
from wheelhouse.rules.assessment import floating_of
from wheelhouse.rules.chapter15.conditions import half_full, standard_conditions
from wheelhouse.rules.rule_book import case_for
from wheelhouse.stability.case import Case
from wheelhouse.stability.fillings import STORES, with_fillings
from wheelhouse.stability.gear import gears_of
from wheelhouse.stability.kinds.pile_driver import extreme_pilings
from wheelhouse.vessel.condition import Condition
from wheelhouse.vessel.gear import Crane
from wheelhouse.vessel.model import Vessel

_SHORT_OF_THE_MARKS = 0.01  # m: so that a little trim does not take it beyond them
Scope = Literal["any stores", "as given", "gm alone"]


class Wanted(NamedTuple):
    name: str
    condition: Condition
    scope: Scope = "any stores"


def _of_a_passenger_vessel(vessel: Vessel) -> Iterator[Wanted]:
    yield from (Wanted(name, condition, "as given") for name, condition in standard_conditions(vessel).items())
    if condition := half_full(vessel):
        yield Wanted(_("all tanks half full"), condition, "gm alone")


def _light_and_in_transit(vessel: Vessel) -> Iterator[Wanted]:
    """As 17-7.2 iv asks. The light vessel has no stores, so the one in transit is tried with them all."""
    given = vessel.conditions.values()
    light = Condition(pumping=False) if vessel.ladder and vessel.ladder.buckets else Condition()
    if light not in given:
        yield Wanted(_("light vessel"), light, "as given")
    if vessel.kind != "passenger_vessel" and not any(condition.under_way for condition in given):
        stores = {tank.name: STORES[1] for tank in vessel.tanks if not tank.is_ballast}
        yield Wanted(_("in transit"), Condition(under_way=True, tanks=stores))


def _of_the_gear(vessel: Vessel) -> Iterator[Wanted]:
    given = vessel.conditions.values()
    if ladder := vessel.ladder:  # with the ballast of the condition that comes nearest
        nearest = max([Condition(), *given], key=lambda condition: condition.ladder_angle)
        full, empty = _("ladder at its deepest, pipes full"), _("ladder at its deepest, pipes empty")
        if ladder.buckets:
            full, empty = _("ladder at its deepest, buckets full"), _("ladder at its deepest, buckets empty")
        works = {full: {"pumping": True, "digging": False}, empty: {"pumping": False, "digging": False}}
        if ladder.digging_force:
            works[_("ladder at its deepest, digging")] = {"pumping": True, "digging": True}
        for name, work in works.items():
            deepest = nearest.model_copy(update={"ladder_angle": ladder.deepest, **work})
            yield from [Wanted(name, deepest)] * (deepest not in given)
    if vessel.leader:  # with the ballast of the first condition that has a pile
        working = next((condition for condition in given if condition.piling.pile), Condition())
        for name, piling in extreme_pilings(vessel.leader).items():
            yield Wanted(name, working.model_copy(update={"piling": piling}))


def _with_the_ballast_shifted_back(vessel: Vessel) -> Iterator[Wanted]:
    """A lift with a `least_load` ends with an empty hook all the same."""
    emptied = {tank.name: 0.0 for tank in vessel.tanks if tank.is_ballast}
    for name, condition in vessel.conditions.items():
        own = condition
        for gear in gears_of(vessel, condition):
            if (lift := condition.lift_of(gear.name)) and (lift.least_load or 0) > gear.empty_hook:
                own = own.with_lift(gear.name, load=gear.empty_hook, least_load=None)
        if own is not condition:
            yield Wanted(f"{name}, {_('empty hook and no ballast')}", with_fillings(own, emptied))


def _at_the_marks(vessel: Vessel) -> Iterator[Wanted]:
    """A hold may be filled until the marks are in the water."""
    if vessel.hold and (laden := [own for own in vessel.conditions.values() if own.cargo]):
        deepest = max(laden, key=lambda own: own.cargo)
        if room := _room_to_the_marks(case_for(vessel, deepest)):
            yield Wanted(
                _("at the maximum draught"), deepest.model_copy(update={"cargo": deepest.cargo + room}), "as given"
            )


def _room_to_the_marks(case: Case) -> float:
    """In t; 0 where it is there already."""
    floating, displacement = floating_of(case, *case.declared)
    marks = min(case.vessel.max_draught, float(case.bounds[1, 2])) - _SHORT_OF_THE_MARKS
    if floating is None or floating.draught > marks - _SHORT_OF_THE_MARKS:
        return 0
    return max(round(hydrostatic_table(case.floater, np.array([marks]))[0].displacement - displacement, 1), 0)


def _in_each_duty(vessel: Vessel, wanted: Wanted) -> Iterator[Wanted]:
    """Where it names none. Of several cranes, each goes through its duties while the others keep their first."""
    left_open = [
        (gear.name, spec.duty_names)
        for gear, spec in zip(gears_of(vessel, wanted.condition), vessel.gear, strict=True)
        if gear.duty is None and isinstance(spec, Crane)
    ]
    firsts = {crane: duties[0] for crane, duties in left_open}
    for mix in [firsts, *(firsts | {crane: duty} for crane, duties in left_open for duty in duties[1:])]:
        own = wanted.condition
        for crane, duty in mix.items():
            own = own.with_lift(crane, duty=duty)
        yield Wanted(", ".join([wanted.name, *mix.values()]), own, wanted.scope)


def conditions_of(vessel: Vessel) -> list[Wanted]:
    has_passengers = vessel.kind == "passenger_vessel"
    usual = _of_a_passenger_vessel(vessel) if has_passengers and vessel.passengers else _light_and_in_transit(vessel)
    added = [
        each._replace(name=f"{each.name} ({_('added')})") if each.name in vessel.conditions else each
        for wanted in (*usual, *_of_the_gear(vessel), *_with_the_ballast_shifted_back(vessel), *_at_the_marks(vessel))
        for each in _in_each_duty(vessel, wanted)
    ]
    return added + [
        Wanted(name, condition, "as given" if has_passengers or condition == Condition() else "any stores")
        for name, condition in vessel.conditions.items()
    ]
