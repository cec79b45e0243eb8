"""The alerts of one crane's load. The steady load is held to the range, and each peak to a limit of its own."""

from collections.abc import Iterator, Sequence

import numpy as np

from wheelhouse.alerts.catalogue import AlertId
from wheelhouse.alerts.machine import AlertList, Cause, Verdict, verdict
from wheelhouse.alerts.words import Details
from wheelhouse.amounts import down, up
from wheelhouse.monitor.advice.clearing import LoadWatch
from wheelhouse.monitor.limits.load_range import LoadRange
from wheelhouse.monitor.limits.stage import CraneLimits
from wheelhouse.monitor.rig import Rig
from wheelhouse.monitor.sensing.crane import CranePose
from wheelhouse.monitor.sensing.hooks import OtherHook
from wheelhouse.monitor.sensing.stage import SensedCrane
from wheelhouse.monitor.setup import Setup
from wheelhouse.stability.criteria import ROUNDING
from wheelhouse.wording import CRITERION_NAMES, SMALL_GM

_GRAB_HYSTERESIS = 0.02  # share of the permissible load: as for the load itself, by default
_A_COLD_START = 12.0  # s: a small computer that is booting starts its worker within this
_LISTS_THE_HULL: tuple[AlertId, ...] = ("water_ingress", "spud_hung")
_ENDED_BY_AN_EMPTY_HOOK: tuple[AlertId, ...] = ("overload", "load_near_limit")


class LoadAlerts:
    def __init__(self, setup: Setup, rig: Rig, alerts: AlertList) -> None:
        self._rig, self._settings, self._alerts = rig, setup.settings, alerts
        self._overload = LoadWatch("overload", alerts, rig.subject)
        self._near_limit = LoadWatch("load_near_limit", alerts, rig.subject)
        self._too_light = LoadWatch("below_minimum_load", alerts, rig.subject)
        self._grab = LoadWatch("grab_too_heavy", alerts, rig.subject)
        self._has_had_a_range = False

    def judge(
        self, sensed: SensedCrane, limits: CraneLimits, weight_is_current: bool, another_lifts: bool, now: float
    ) -> Iterator[Verdict]:
        crane, is_signalled = sensed.pose, self._rig.measuring["duty"] and not sensed.pose.rigging.is_doubtful
        advice = Details(move="check_signal") if is_signalled else Details()
        yield verdict("duty_unknown", crane.rigging.is_unsaid and not sensed.is_parked, advice)
        if crane.other_hooks is not None:
            yield _of_other_hooks(crane.other_hooks)
        if (allowed := limits.load_limit.range) and crane.steady_load == crane.least_load:
            # The measured weight may have lowered the limit, so without it only an empty hook ends an alert.
            ended = _ENDED_BY_AN_EMPTY_HOOK if self._rig.is_empty(crane.steady_load) else ()
            for found in self._against(allowed, crane, limits, another_lifts, now):
                if found.cause or weight_is_current or found.id in ended:
                    yield found
        else:
            yield from self._without_a_range(crane, limits)
        if crane.place or crane.lacks_an_entry:
            yield self._of_the_calculation(crane, limits)
        if (meets_limit := limits.outlook.meets_limit) is not None:
            yield verdict("approaching_limit", meets_limit, Details(seconds=f"{self._settings.look_ahead:g}"))
        if (survives_loss := limits.outlook.survives_loss) is not None:
            yield verdict("sudden_loss", not survives_loss)

    def _of_the_calculation(self, crane: CranePose, limits: CraneLimits) -> Verdict:
        """The first limit may be late while nothing hangs from the hook. It is blank meanwhile."""
        self._has_had_a_range |= limits.load_limit.range is not None
        may_wait = not self._has_had_a_range and not crane.lacks_an_entry and self._rig.is_empty(crane.steady_load)
        has_failed = crane.lacks_an_entry or limits.load_limit.failed
        return Verdict("calculation_failed", Cause(Details(), delay=_A_COLD_START * may_wait) if has_failed else None)

    def _against(
        self, allowed: LoadRange, crane: CranePose, limits: CraneLimits, another_lifts: bool, now: float
    ) -> Iterator[Verdict]:
        load, peak, most = crane.steady_load, crane.load.value, allowed.most
        # The list from a leak, a spud or another crane's overload fails an empty hook too, but no load is the cure.
        is_listed = another_lifts or any(map(self._alerts.is_active, _LISTS_THE_HULL))
        is_idle = self._rig.is_empty(load) and is_listed
        needs_load = allowed.least > self._rig.gear.empty_hook and not is_idle
        together = Details(move="together") if another_lifts else Details()
        balances = Details(variant="balances") | together if another_lifts else Details()
        yield verdict("minimum_load", needs_load, Details(limit=up(allowed.least)) | balances)
        if full_grab := limits.full_grab:
            details = Details(load=up(full_grab), limit=down(most, 1))
            yield _as_told(self._grab, self._grab.judge_load(full_grab, most, _GRAB_HYSTERESIS * most, now, details))
        else:
            yield verdict("grab_too_heavy", False)
        if crane.overloaded:
            yield verdict("overload", True, Details(variant="no_number"))
        elif load is not None and peak is not None:
            hysteresis, empty = self._settings.load_hysteresis / 100 * most, self._rig.gear.empty_reading
            criterion = SMALL_GM if limits.by_small_gm else CRITERION_NAMES[allowed.limited_by]
            details = Details(load=up(load), limit=down(most, 1), criterion=criterion)
            over = self._overload.judge_load(load, max(most, empty), hysteresis, now, details)
            # With the hook empty nothing is left to wait for, however low the limit.
            over = over if load > empty else None
            most_peak = max(limits.most_peak or most, self._rig.gear.least_lift)
            if peak > most_peak + ROUNDING and load <= most:
                over = details | Details(load=up(peak), limit=down(most_peak, 1), variant="peak")
            warns_at = most * self._settings.load_warning / 100
            near = self._near_limit.judge_load(load, max(warns_at, empty), hysteresis, now, details)
            # A backhoe works at its full hydraulic force as a matter of course.
            usual = allowed.limited_by == "crane_chart" and self._rig.gear.capacity.hydraulic
            yield _as_told(self._overload, over)
            yield _as_told(self._near_limit, near if load > empty and not usual else None)
            details = Details(load=down(load, 1), limit=up(allowed.least)) | together
            light = self._too_light.judge_load(-load, -allowed.least, hysteresis, now, details)
            yield _as_told(self._too_light, light if needs_load else None)

    def _without_a_range(self, crane: CranePose, limits: CraneLimits) -> Iterator[Verdict]:
        """What is certainly too much raises the alarm, even where the limit or a part of the load is unknown."""
        load, partly, gear = crane.least_load, limits.load_limit.range or limits.load_limit.ceiling, self._rig.gear
        by_chart = gear.capacity.ceiling(np.array([crane.place.radius])).item() if crane.place else gear.strongest
        ceiling, criterion = (partly.most, partly.limited_by) if partly else (by_chart, "crane_chart")
        if crane.overloaded:
            yield verdict("overload", True, Details(variant="no_number"))
        elif load is not None and load > max(ceiling, self._rig.gear.empty_reading):
            details = Details(load=up(load), limit=down(ceiling, 1), criterion=CRITERION_NAMES[criterion])
            yield verdict("overload", True, details)
        elif self._rig.is_empty(crane.steady_load):
            yield from (verdict(id, False) for id in _ENDED_BY_AN_EMPTY_HOOK)


def _of_other_hooks(hooks: Sequence[OtherHook]) -> Verdict:
    if not (worst := min(hooks, key=lambda hook: hook.capacity - hook.load, default=None)):
        return verdict("other_hook", False)
    details = Details(name=worst.name, load=up(worst.load), limit=down(worst.capacity, 1))
    return Verdict("other_hook", Cause(details, "alarm" if worst.load > worst.capacity else None))


def _as_told(watch: LoadWatch, told: Details | None) -> Verdict:
    return Verdict(watch.id, None if told is None else Cause(told))
