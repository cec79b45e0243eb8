"""The alerts of a hold that is being loaded, and of craft that may be laden only at their worksite (18-1.1)."""

from collections.abc import Iterator

from wheelhouse.alerts.machine import AlertList, Verdict, verdict
from wheelhouse.alerts.words import Details
from wheelhouse.monitor.weighing.weighed import Weighed
from wheelhouse.vessel.condition import Condition

_SOON = 90.0  # s: of loading left; time to call the dredger, and for it to empty its grab or its pipe
_STILL_SOON = 2 * _SOON  # s: an alert that stands ends only with this much left, since the rate comes in bursts
_AT_THE_COAMING = 0.02  # m: the least ripple takes cargo over from here


def cargo_verdicts(weighed: Weighed, condition: Condition, alerts: AlertList) -> Iterator[Verdict]:
    hold, laden = weighed.hold, sum(weight.mass for weight in condition.weights)
    if hold is None:
        laden += max(weighed.correction.mass, 0) if alerts.is_active("unexplained_weight") else 0
    elif room := hold.room:
        soon, left = _STILL_SOON if alerts.is_active("cargo_near_limit") else _SOON, hold.seconds_left
        yield verdict("cargo_near_limit", left is not None and left < soon, Details(mass=f"{int(room.tonnes)}"))
        yield verdict("cargo_spilling", hold.laden and condition.liquefied and room.below_coaming < _AT_THE_COAMING)
        laden += hold.cargo if hold.laden else 0
    else:
        return
    yield verdict("laden_outside_worksite", condition.outside_worksite and laden > 0, Details(mass=f"{laden:.0f}"))
