"""What a display may ask to have calculated. These run in a worker, and change nothing."""

from collections.abc import Callable
from dataclasses import asdict
from typing import Any

import numpy as np

from wheelhouse.errors import InputError
from wheelhouse.files.models import build
from wheelhouse.open_files import make_condition
from wheelhouse.rules.assessment import assess_case
from wheelhouse.rules.self_test import self_test
from wheelhouse.stability.case import Case
from wheelhouse.stability.chart import chart_radii, pontoon_variants, sector_chart
from wheelhouse.stability.fillings import with_fillings
from wheelhouse.stability.places import Places
from wheelhouse.stability.planning import LiftPlan, check_lift, plan_findings
from wheelhouse.stability.spill import spilling_levers
from wheelhouse.stability.weights import Weight

Json = dict[str, Any]
_CURVE = np.arange(0.0, 61, 1.5)


def _lift(case: Case, live: Json, extra: list[float]) -> tuple[Places, float]:
    if None in live["lift"]:
        raise InputError("the crane's sensors are lost")
    load, radius, slew = live["lift"]
    return Places.of(radius, slew, Weight(*extra)), load


def _stability(case: Case, live: Json, _: Json) -> Json:
    place, load = _lift(case, live, live["extra"])
    result = assess_case(case, lift=(place, load), limit=False)
    side = -1 if result.floating and result.floating.heel < -0.005 else 1
    curve = side * spilling_levers(case, place, load, side * _CURVE)
    gz = [
        [angle, None if np.isnan(lever) else round(lever, 4)]
        for angle, lever in zip(_CURVE.tolist(), curve.tolist(), strict=True)
    ]
    return result.as_json() | {"gz": gz, "side": side}


def _preview(case: Case, live: Json, request: Json) -> Json:
    """The present and a proposed condition, both as declared, with the crane where it is now."""
    proposed = make_condition(request.get("condition"), case.vessel)
    proposed = with_fillings(proposed, live["sensed_tanks"]).model_copy(update=live["sensed"])
    cases = {"now": case, "proposed": case.with_condition(proposed)}
    lift = None if None in live["lift"] else _lift(case, live, [0, 0, 0, 0])
    return {name: assess_case(each, lift=lift).as_json() for name, each in cases.items()}


def _chart(case: Case, _: Json, __: Json) -> list[Json]:
    radii = chart_radii(case)
    return [sector_chart(variant, radii, 5).as_json() for variant in pontoon_variants(case)]


def _plan(case: Case, live: Json, request: Json) -> Json:
    plan = build(LiftPlan, request.get("plan"), lambda plan: plan_findings(case.vessel, plan))
    return asdict(check_lift(case, plan, Weight(*live["extra"])))


QUERIES: dict[str, Callable[[Case, Json, Json], Any]] = {
    "stability": _stability,
    "preview": _preview,
    "chart": _chart,
    "plan": _plan,
    "self_test": lambda case, _, __: [comparison._asdict() for comparison in self_test(case.vessel)],
}


def answer_query(case: Case, name: str, live: Json, request: Json) -> Any:
    if name in ("chart", "plan") and case.gear is None:
        raise InputError("this vessel has no crane")
    return QUERIES[name](case, live, request)
