"""What a display may ask to have calculated. These run in a worker, and change nothing."""

from collections.abc import Callable
from dataclasses import asdict, dataclass, field
from typing import Any

import numpy as np

from wheelhouse.errors import InputError
from wheelhouse.files.models import build
from wheelhouse.monitor.condition import Gauged
from wheelhouse.monitor.jobs import Job
from wheelhouse.open_files import make_condition
from wheelhouse.rules.assessment import assess_case
from wheelhouse.rules.self_test import self_test
from wheelhouse.snapshot import Json, Snapshot
from wheelhouse.stability.case import Case
from wheelhouse.stability.chart import chart_radii, pontoon_variants, sector_chart
from wheelhouse.stability.places import Place, Places
from wheelhouse.stability.planning import LiftPlan, check_lift, plan_findings
from wheelhouse.stability.spill import spilling_levers
from wheelhouse.stability.weights import NO_WEIGHT, Weight
from wheelhouse.vessel.condition import Condition

_CURVE = np.arange(0.0, 61, 1.5)


@dataclass(frozen=True)
class Query(Job[Any]):
    """It takes all that it needs from a snapshot, so a replay answers as the live monitor did."""

    name: str
    request: Json
    declared: Condition = field(default_factory=Condition)
    gauged: Gauged = field(default_factory=Gauged)
    correction: Weight = NO_WEIGHT
    place: Place | None = None  # None where the crane's sensors are lost
    load: float = 0

    @classmethod
    def about(cls, snapshot: Snapshot | None, name: str, request: Json) -> "Query":
        if snapshot is None:
            return cls(name, request)
        has_crane, found = "hook_load" in snapshot.values, snapshot.measurements
        load, radius, slew = (snapshot.value(key) if has_crane else 0 for key in ("hook_load", "radius", "slew"))
        return cls(
            name,
            request,
            declared=Condition.model_validate(snapshot.condition),
            gauged=Gauged(snapshot.sensed_tanks, tuple(found.open), found.ladder_angle, found.pumping, found.cargo),
            correction=Weight(*found.correction),
            place=None if load is None or radius is None or slew is None else Place(radius, slew),
            load=load or 0,
        )

    @property
    def condition(self) -> Condition:
        return self.gauged.over(self.declared)

    def run(self, case: Case) -> Any:
        if self.name in ("chart", "plan") and case.gear is None:
            raise InputError("this vessel has no crane")
        return _ANSWERS[self.name](case, self)


def _stability(case: Case, query: Query) -> Json:
    if query.place is None:
        raise InputError("the crane's sensors are lost")
    place, load = Places.of(*query.place, query.correction), query.load
    result = assess_case(case, lift=(place, load), limit=False)
    side = -1 if result.floating and result.floating.heel < -0.005 else 1
    curve = side * spilling_levers(case, place, load, side * _CURVE)
    gz = [
        [angle, None if np.isnan(lever) else round(lever, 4)]
        for angle, lever in zip(_CURVE.tolist(), curve.tolist(), strict=True)
    ]
    return result.as_json() | {"gz": gz, "side": side}


def _preview(case: Case, query: Query) -> Json:
    """The present and a proposed condition, both as declared, with the crane where it is now."""
    proposed = query.gauged.over(make_condition(query.request.get("condition"), case.vessel))
    cases = {"now": case, "proposed": case.with_condition(proposed)}
    lift = None if query.place is None else (Places.of(*query.place), query.load)
    return {name: assess_case(each, lift=lift).as_json() for name, each in cases.items()}


def _chart(case: Case, _: Query) -> list[Json]:
    radii = chart_radii(case)
    return [sector_chart(variant, radii, 5).as_json() for variant in pontoon_variants(case)]


def _plan(case: Case, query: Query) -> Json:
    plan = build(LiftPlan, query.request.get("plan"), lambda plan: plan_findings(case.vessel, plan))
    return asdict(check_lift(case, plan, query.correction))


_ANSWERS: dict[str, Callable[[Case, Query], Any]] = {
    "stability": _stability,
    "preview": _preview,
    "chart": _chart,
    "plan": _plan,
    "self_test": lambda case, _: [comparison._asdict() for comparison in self_test(case.vessel)],
}
