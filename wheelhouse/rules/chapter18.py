"""Chapter 18: hopper barges and other worksite craft."""

from dataclasses import replace

import numpy as np

from wheelhouse.amounts import mass
from wheelhouse.hydrostatics.curves import inclined
from wheelhouse.i18n import _
from wheelhouse.stability.case import Case
from wheelhouse.stability.criteria import Criterion, Limits, at_least, at_most, not_assessed
from wheelhouse.stability.load_cases import NUDGE, heeling_moment
from wheelhouse.stability.spill import after_spill
from wheelhouse.units import GRAVITY
from wheelhouse.vessel.dredging import Certificate
from wheelhouse.vessel.model import Vessel

HOPPER_FREEBOARD, HOPPER_SAFETY_DISTANCE = 0.15, 0.30  # m, by 18-3.1
_SUFFICIENT_GM = 0.15  # m: 18-3.1 gives no figure, so it is that of 17-8 i


def hopper_limits(vessel: Vessel) -> Limits:
    return Limits(
        freeboard=0 if vessel.freeboard_rule == "reduced" else HOPPER_FREEBOARD,
        freeboard_clause="18-3.1",
        weathertight=HOPPER_SAFETY_DISTANCE,
        unprotected=HOPPER_SAFETY_DISTANCE,
        distance_clause="18-3.1",
        calm=True,
    )


def certificate_limits(vessel: Vessel) -> Limits:
    """18-3.2 sends other craft to the rules for any vessel, which its certificate states. A pusher is under those."""
    given, clause = vessel.certificate or Certificate(), "4-4.4" if vessel.kind == "pusher" else "18-3.2"
    return Limits(
        freeboard=given.freeboard,
        freeboard_clause=clause,
        weathertight=given.safety_distance,
        unprotected=given.open_safety_distance,
        distance_clause=clause,
        calm=True,
    )


def worksite_criteria(case: Case) -> list[Criterion]:
    vessel, condition, criteria = case.vessel, case.condition, []
    if condition.outside_worksite:
        laden = condition.cargo + sum(weight.mass for weight in condition.weights)
        criteria.append(at_most("unladen", "18-1.1", laden, 0, "t", _("outside the worksite")))
    if vessel.kind == "hopper_barge" and case.limits.freeboard < HOPPER_FREEBOARD and condition.cargo:
        criteria += _smaller_freeboard(case)
    return criteria


def _smaller_freeboard(case: Case) -> list[Criterion]:
    """18-3.1 asks for "sufficient" stability and gives no figure, so it is held to those of 17-7.4.2 and 17-8 i."""
    liquid = after_spill(case.with_changes(soil="sand_gravel", liquefied=True))
    place, load = liquid.declared
    if liquid.deck is None:
        return [not_assessed("liquefied_deck", "18-3.1", 0, "m", _("the deck edge is unknown"))]
    wind = float(heeling_moment(liquid, place, np.array([load]))[0]) / GRAVITY + NUDGE
    both = liquid.loading(place.take(np.zeros(2, dtype=np.intp)), load)
    heeled = liquid.floater.settle(replace(both, heeling=np.array([wind, -wind])))
    gm = inclined(liquid.floater, liquid.loading(place, load), np.zeros(1)).stiffness[0]
    note = _("{mass} of liquid at 1.5 t/m³").format(mass=mass(liquid.condition.cargo))
    deck = at_least(
        "liquefied_deck", "18-3.1", heeled.heights(liquid.deck).min(), 0, "m", f"{note}, {_('in full wind')}"
    )
    if not heeled.afloat.all():
        deck = replace(deck, value=None, passed=False, note=f"{deck.note}: {_('it capsizes')}")
    return [at_least("liquefied_gm", "18-3.1", gm, _SUFFICIENT_GM, "m", note), deck]
