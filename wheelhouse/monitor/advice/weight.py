"""The alerts of a hull that does not float as it is declared."""

from collections.abc import Iterator

from wheelhouse.alerts.machine import AlertList, Cause, Verdict, verdict
from wheelhouse.alerts.words import Details
from wheelhouse.monitor.setup import Setup
from wheelhouse.monitor.weighing.leaks import LeakFinding
from wheelhouse.monitor.weighing.measured_gm import Gm
from wheelhouse.monitor.weighing.stage import Weighed
from wheelhouse.monitor.weighing.unexplained import Discrepancy
from wheelhouse.units import SECONDS_A_MINUTE, SECONDS_AN_HOUR
from wheelhouse.wording import up

_TOLD_SINKAGE = 0.04  # m: beyond the gauges' zero and a day's stores. Less than this still lowers the limit
_TOLD_HEEL = 0.75  # degrees: beyond wind and the crane's errors; an inclinometer's zero and a lightship's list are less
_EXPLAINED = 0.7  # share of either: an alert that stands ends only below this, so that it does not flicker
_DRAUGHT_HYSTERESIS = 0.01  # m: the mean is steady to within this
_URGENT = 3600  # s: left to the freeboard's limit. With less there is no time to fetch help, and a leak is an alarm
_MOST_MINUTES = 9999  # minutes: the most that the alert's line has room for


class WeightAlerts:
    def __init__(self, setup: Setup, alerts: AlertList) -> None:
        self._setup, self._alerts = setup, alerts
        self._too_heavy = self._too_heeled = False

    def judge(self, weighed: Weighed) -> Iterator[Verdict]:
        if weighed.discrepancy:
            yield from self._of_discrepancy(weighed.discrepancy, weighed.unseen_load)
        yield from _of_leaks(weighed.leaks)
        yield from _of_gm(weighed.gm)

    def _of_discrepancy(self, found: Discrepancy, unseen_load: float) -> Iterator[Verdict]:
        most_mass = self._setup.settings.unexplained_weight or _TOLD_SINKAGE * found.tonnes_a_metre
        most_heel = _TOLD_HEEL + found.innocent_heel
        self._too_heavy = abs(found.mass) > most_mass * (_EXPLAINED if self._too_heavy else 1)
        self._too_heeled = abs(found.heel) > most_heel * (_EXPLAINED if self._too_heeled else 1)
        yield verdict("unexplained_heel", self._too_heeled, Details(value=f"{abs(found.heel):.1f}"))
        if found.gauged:
            yield verdict("load_unseen", unseen_load > 0, Details(mass=f"{unseen_load:.0f}"))
            yield verdict("unexplained_weight", self._too_heavy, Details(mass=f"{found.mass:+.0f}"))
        if found.gauged or not self._setup.measuring["draught"]:
            limit = self._setup.vessel.max_draught
            deep = found.draught > limit - (_DRAUGHT_HYSTERESIS if self._alerts.is_active("draught_exceeded") else 0)
            yield verdict("draught_exceeded", deep, Details(value=up(found.draught, 2), limit=f"{limit:.2f}"))


def _of_leaks(finding: LeakFinding) -> Iterator[Verdict]:
    if leak := finding.leak:
        seconds = leak.seconds_left
        minutes = "?" if seconds is None else str(min(int(seconds / SECONDS_A_MINUTE), _MOST_MINUTES))
        details = Details(rate=f"{leak.rate * SECONDS_AN_HOUR:.0f}", minutes=minutes)
        yield Verdict("water_ingress", Cause(details, "warning" if seconds and seconds > _URGENT else "alarm"))
    elif finding.watched:
        yield verdict("water_ingress", False)


def _of_gm(gm: Gm) -> Iterator[Verdict]:
    if gm.is_low:
        yield verdict("gm_low", True, Details(value=f"{gm.measured:.2f}", limit=f"{gm.calculated:.2f}"))
    elif gm.is_low is not None:
        yield verdict("gm_low", False)
    if gm.heels_backward is not None:
        yield verdict("heel_sign_wrong", gm.heels_backward)
