"""A requirement with its result, and the limits that apply to a vessel."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

from wheelhouse.files.models import Finding
from wheelhouse.i18n import N_
from wheelhouse.vessel.condition import Condition
from wheelhouse.vessel.dredging import Certificate
from wheelhouse.vessel.model import Vessel

GRAVITY = 9.81
HOPPER_FREEBOARD = 0.15
SITE = N_("site")
ROUNDING = 1e-9  # a value exactly at its limit passes, whatever the last binary digit says


@dataclass(frozen=True)
class Criterion:
    id: str
    clause: str
    value: float | None
    limit: float | None
    unit: str
    passed: bool
    at_most: bool = False  # the limit is a maximum
    note: str = ""  # where the value is found, or why there is none

    def as_json(self) -> dict[str, Any]:
        return dict(vars(self))


def at_least(id: str, clause: str, value: float, limit: float, unit: str, note: str = "") -> Criterion:
    return Criterion(id, clause, float(value), float(limit), unit, bool(value >= limit - ROUNDING), False, note)


def at_most(id: str, clause: str, value: float, limit: float, unit: str, note: str = "") -> Criterion:
    return Criterion(id, clause, float(value), float(limit), unit, bool(value <= limit + ROUNDING), True, note)


def not_assessed(id: str, clause: str, limit: float | None, unit: str, why: str) -> Criterion:
    return Criterion(id, clause, None, limit, unit, False, False, f"not assessed: {why}")


@dataclass(frozen=True)
class Limits:
    freeboard: float = 0.30
    weathertight: float = 0.30
    unprotected: float = 0.40
    inclination: float | None = 10.0
    freeboard_clause: str = "17-5.2"
    distance_clause: str = "17-4"
    inclination_clause: str = "17-7.1"
    calm: bool = False  # judged in calm water with the load at rest, and the bottom may emerge
    heel_only: bool = False  # trim does not count toward the inclination
    curves: bool = False  # the criteria of 17-8 apply


_BY_RULE = {
    "standard": Limits(),
    "reduced": Limits(freeboard=0.05, freeboard_clause="17-8 v", curves=True),
    "exempt": Limits(0.15, 0.30, 0.50, None, "17-10.2", "17-10.2", calm=True),
}


def rule_limits(vessel: Vessel) -> Limits:
    limits = _BY_RULE[vessel.freeboard_rule]
    if vessel.kind == "passenger_vessel":
        limits = Limits(0.20, 0.10, 0.10, 12.0, "15-3.3 vi", "15-3.3 vii", "15-3.3 v", calm=True, heel_only=True)
    elif vessel.kind == "hopper_barge" and vessel.reach is None and vessel.freeboard_rule != "exempt":
        least = 0 if vessel.freeboard_rule == "reduced" else HOPPER_FREEBOARD
        limits = Limits(least, 0.30, 0.30, None, "18-3.1", "18-3.1", calm=True)
    elif vessel.kind in ("worksite_craft", "pusher") and vessel.reach is None and vessel.freeboard_rule != "exempt":
        given, clause = vessel.certificate or Certificate(), "4-4.4" if vessel.kind == "pusher" else "18-3.2"
        limits = Limits(
            given.freeboard, given.safety_distance, given.open_safety_distance, None, clause, clause, calm=True
        )
    if vessel.authority:
        limits = replace(
            limits,
            freeboard=vessel.authority.freeboard,
            freeboard_clause=limits.freeboard_clause if limits.calm else "17-5.4",
        )
    return limits


def limits_for(vessel: Vessel, condition: Condition) -> Limits:
    """The rule's limits, tightened by the site's."""
    limits, site = rule_limits(vessel), condition.site_limits
    if site.freeboard is not None and site.freeboard > limits.freeboard:
        limits = replace(limits, freeboard=site.freeboard, freeboard_clause=SITE)
    if site.safety_distance is not None and site.safety_distance > limits.weathertight:
        unprotected = max(limits.unprotected, site.safety_distance)
        limits = replace(limits, weathertight=site.safety_distance, unprotected=unprotected, distance_clause=SITE)
    if site.inclination is not None and site.inclination < (limits.inclination or 90):
        limits = replace(limits, inclination=site.inclination, inclination_clause=SITE)
    return limits


def looser_site_limits(vessel: Vessel, condition: Condition) -> Iterator[Finding]:
    limits, site = rule_limits(vessel), condition.site_limits
    for key, given, rule, sign in (
        ("freeboard", site.freeboard, limits.freeboard, 1),
        ("safety_distance", site.safety_distance, limits.weathertight, 1),
        ("inclination", site.inclination, limits.inclination, -1),
    ):
        if given is not None and rule is not None and sign * given < sign * rule:
            yield ("site_limits", key), f"a site may only be stricter than the rule, which asks for {rule:g}"
