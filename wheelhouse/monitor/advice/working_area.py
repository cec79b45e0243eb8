"""The alerts of the operator's working limits."""

from collections.abc import Iterator

from wheelhouse.alerts.machine import Verdict, verdict
from wheelhouse.alerts.words import Details
from wheelhouse.amounts import down, up
from wheelhouse.monitor.limits.working_area import WorkingFinding
from wheelhouse.working_limits import WorkingLimits


def working_limit_verdicts(limits: WorkingLimits, found: WorkingFinding | None, look_ahead: float) -> Iterator[Verdict]:
    if found is None and limits.are_set:
        return
    beyond = _details(limits, found) if found and found.passed else None
    yield verdict("working_limit", beyond is not None, beyond)
    yield verdict("working_limit_ahead", bool(found and found.is_ahead), Details(seconds=f"{look_ahead:g}"))


def _details(limits: WorkingLimits, found: WorkingFinding) -> Details:
    tip = found.tip
    if found.passed == "slew":
        edge = limits.nearest_edge(tip.slew)
        return Details(variant="beyond_slew", value=f"{tip.slew % 360:03.0f}", limit=f"{edge:03.0f}")
    if found.passed == "reach":
        return Details(variant="beyond_reach", value=up(tip.reach), limit=down(limits.reach or 0, 1))
    return Details(variant="beyond_height", value=up(tip.height), limit=down(limits.height or 0, 1))
