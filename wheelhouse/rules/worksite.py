"""Chapter 18 and the exemption of 17-10: spill, the proof for a smaller freeboard, and what voids the exemption."""

from dataclasses import replace

import numpy as np

from wheelhouse.hydrostatics.curves import inclined, levers
from wheelhouse.hydrostatics.cutting import Bodies, water_axes
from wheelhouse.hydrostatics.solids import Array
from wheelhouse.rules.case import Case, Places
from wheelhouse.rules.criteria import GRAVITY, HOPPER_FREEBOARD, Criterion, at_least, at_most, not_assessed
from wheelhouse.rules.moments import heeling_moment
from wheelhouse.rules.spoil import BRIMFUL, proof_load, spoil_density

_NOTICEABLE = 0.1  # degrees of heel or trim, beyond which gear is said to move the vessel


def held_mass(case: Case, heel: Array, trim: Array) -> Array:
    """How much of the liquefied cargo stays below the coaming at these attitudes, in radians."""
    assert case.vessel.hold
    hold, axes = case.vessel.hold, water_axes(heel, trim)
    brim = Bodies([[(hold.solid, 1.0)]]).cut(axes, (hold.rim @ axes[2]).min(axis=0)[None]).volume[0]
    return np.asarray(np.minimum(brim * case.tanks[-1].density, case.condition.cargo))


def with_cargo(case: Case, mass: float) -> Case:
    return Case(case.vessel, case.condition.model_copy(update={"cargo": mass}))


def after_spill(case: Case) -> Case:
    """Spilling from the low side rights the vessel a little, so what stays is closed in on from both sides."""
    if not (case.condition.cargo and case.condition.liquefied):
        return case

    def spills(mass: float) -> bool:
        trial = with_cargo(case, mass)
        position = trial.floater.settle(trial.loading(*trial.declared))
        return bool(position.afloat[0] and held_mass(trial, *position.state[:2])[0] < mass - 0.01)

    assert case.vessel.hold
    brimful = BRIMFUL * case.vessel.hold.solid.volume * spoil_density(case.vessel, case.condition)
    low, high = 0.0, min(case.condition.cargo, brimful)
    if spills(high):
        while high - low > 0.02:
            low, high = (low, middle) if spills(middle := (low + high) / 2) else (middle, high)
    return case if high == case.condition.cargo else with_cargo(case, high)


def spilling_levers(case: Case, place: Places, load: float, degrees: Array) -> Array:
    """GZ, with what a liquefied cargo loses over the coaming at each heel."""
    loading = case.loading(place, load)
    curve = inclined(case.floater, loading, degrees)
    if case.condition.cargo and case.condition.liquefied:
        rows = np.zeros(len(degrees), dtype=np.intp)
        loading = case.loading(place.take(rows), load)
        for _ in range(3):  # the trim changes a little with what is left
            loading.liquids[-1] = held_mass(case, *curve.state[:2]) / case.tanks[-1].density
            curve = case.floater.incline(loading, np.radians(degrees))
    return levers(curve)


def worksite_criteria(case: Case) -> list[Criterion]:
    vessel, condition, criteria = case.vessel, case.condition, []
    if condition.outside_worksite:
        laden = condition.cargo + sum(weight.mass for weight in condition.weights)
        criteria.append(at_most("unladen", "18-1.1", laden, 0, "t", "outside the worksite"))
    if vessel.kind == "hopper_barge" and case.limits.freeboard < HOPPER_FREEBOARD and condition.cargo:
        criteria += _smaller_freeboard(case)
    return criteria


def _smaller_freeboard(case: Case) -> list[Criterion]:
    """18-3.1 asks for "sufficient" stability and gives no figure, so it is held to those of 17-7.4.2 and 17-8 i."""
    liquid = after_spill(
        Case(case.vessel, case.condition.model_copy(update={"soil": "sand_gravel", "liquefied": True}))
    )
    place, load = liquid.declared
    if liquid.deck is None:
        return [not_assessed("liquefied_deck", "18-3.1", 0, "m", "the deck edge is unknown")]
    wind = float(heeling_moment(liquid, place, np.array([load]))[0]) / GRAVITY + 1e-9
    both = liquid.loading(place.take(np.zeros(2, dtype=np.intp)), load)
    heeled = liquid.floater.settle(replace(both, heeling=np.array([wind, -wind])))
    gm = inclined(liquid.floater, liquid.loading(place, load), np.zeros(1)).stiffness[0]
    note = f"{liquid.condition.cargo:.1f} t of liquid at 1.5 t/m³"
    deck = at_least("liquefied_deck", "18-3.1", heeled.heights(liquid.deck).min(), 0, "m", f"{note}, in full wind")
    return [
        at_least("liquefied_gm", "18-3.1", gm, 0.15, "m", note),
        replace(deck, passed=deck.passed and bool(heeled.afloat.all())),
    ]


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
        moved = Case(vessel, case.condition.model_copy(update={"ladder_angle": angle}))
        states.append(moved.floater.settle(moved.loading(*moved.declared)).state[:2])
    if states and (swing := np.degrees(np.ptp(np.hstack(states), axis=1))).max() > _NOTICEABLE:
        return (
            "The exemption of 17-10 does not hold: "
            f"the gear moves the heel by {swing[0]:.1f}° and the trim by {swing[1]:.1f}°."
        )
    return None
