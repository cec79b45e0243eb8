"""An assessment as declared and one as measured, made into one that is no kinder than either."""

import math

from wheelhouse.sinkage import as_if_spread
from wheelhouse.snapshot import Json
from wheelhouse.stability.case import Case
from wheelhouse.stability.weights import Weight


def _margin(criterion: Json) -> tuple[bool, float]:
    if criterion["value"] is None or criterion["limit"] is None:
        return criterion["passed"], math.inf
    return criterion["passed"], (criterion["value"] - criterion["limit"]) * (-1 if criterion["at_most"] else 1)


def worse_of(declared: Json, measured: Json) -> Json:
    """It floats as measured."""
    worse = dict(measured, passed=declared["passed"] and measured["passed"])
    for key in ("criteria", "advice"):
        ordered = sorted(declared[key] + measured[key], key=_margin)
        ids = dict.fromkeys(own["id"] for own in measured[key] + declared[key])
        worse[key] = [next(own for own in ordered if own["id"] == id) for id in ids]
    if measured["permissible_load"] is not None:
        lower = min(declared, measured, key=lambda own: own["permissible_load"])
        worse |= {key: lower[key] for key in ("permissible_load", "limited_by")}
        worse["minimum_load"] = max(declared["minimum_load"], measured["minimum_load"])
    return worse


def left_unexplained(correction: Weight, case: Case, proposed: Case) -> Weight:
    """After a change of the condition. The change is taken as already made where it explains some of the correction."""
    bounds = [end.tolist() for end in case.bounds]
    return min(
        correction,
        correction - (proposed.resting_total - case.resting_total),
        key=lambda weight: as_if_spread(weight.as_row(), bounds),
    )
