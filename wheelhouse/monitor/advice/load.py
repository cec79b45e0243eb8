"""The alerts of one crane's load."""

from collections.abc import Iterator

from wheelhouse.alerts.catalogue import AlertId
from wheelhouse.alerts.machine import AlertList, Cause, Verdict, verdict
from wheelhouse.alerts.words import Details
from wheelhouse.monitor.advice.clearing import MarginWatch
from wheelhouse.monitor.limits.load_range import LoadRange
from wheelhouse.monitor.limits.stage import CraneLimits
from wheelhouse.monitor.sensing.crane import CranePose
from wheelhouse.stability.gear import Gear
from wheelhouse.vessel.station import Settings
from wheelhouse.wording import CRITERION_NAMES, down, up

_GRAB_HYSTERESIS = 0.02  # share of the permissible load: as for the load itself, by default
_ENDED_BY_AN_EMPTY_HOOK: tuple[AlertId, ...] = ("overload", "load_near_limit")


def hook_is_empty(crane: CranePose, limits: CraneLimits) -> bool:
    return crane.load.value is not None and crane.load.value <= limits.empty_reading


class LoadAlerts:
    def __init__(self, gear: Gear, settings: Settings, alerts: AlertList) -> None:
        self._gear, self._settings = gear, settings
        self._overload = MarginWatch("overload", alerts)
        self._near_limit = MarginWatch("load_near_limit", alerts)
        self._too_light = MarginWatch("below_minimum_load", alerts)
        self._grab = MarginWatch("grab_too_heavy", alerts)

    def judge(self, crane: CranePose, limits: CraneLimits, weight_is_current: bool, now: float) -> Iterator[Verdict]:
        if allowed := limits.load_limit.range:
            # The measured weight may have lowered the limit, so without it only an empty hook ends an alert.
            ended = _ENDED_BY_AN_EMPTY_HOOK if hook_is_empty(crane, limits) else ()
            for found in self._against(allowed, crane, limits, now):
                if found.cause or weight_is_current or found.id in ended:
                    yield found
        else:
            yield from self._without_a_range(crane, limits)
        if crane.place or crane.lacks_an_entry:
            yield verdict("calculation_failed", crane.lacks_an_entry or limits.load_limit.failed)
        if (meets_limit := limits.outlook.meets_limit) is not None:
            yield verdict("approaching_limit", meets_limit, Details(seconds=f"{self._settings.look_ahead:g}"))
        if (survives_loss := limits.outlook.survives_loss) is not None:
            yield verdict("sudden_loss", not survives_loss)

    def _against(self, allowed: LoadRange, crane: CranePose, limits: CraneLimits, now: float) -> Iterator[Verdict]:
        load, most = crane.load.value, allowed.most
        needs_load = allowed.least > self._gear.empty_hook
        yield verdict("minimum_load", needs_load, Details(limit=up(allowed.least)))
        if full_grab := limits.full_grab:
            details = Details(load=up(full_grab), limit=down(most, 1))
            yield _as_told(self._grab, self._grab.judge(most - full_grab, _GRAB_HYSTERESIS * most, now, details))
        if crane.overloaded:
            yield verdict("overload", True, Details(variant="no_number"))
        elif load is not None:
            hysteresis, empty = self._settings.load_hysteresis / 100 * most, limits.empty_reading
            details = Details(load=up(load), limit=down(most, 1), criterion=CRITERION_NAMES[allowed.limited_by])
            over = self._overload.judge(max(most, empty) - load, hysteresis, now, details)
            warns_at = most * self._settings.load_warning / 100
            near = self._near_limit.judge(max(warns_at, empty) - load, hysteresis, now, details)
            # A backhoe works at its full hydraulic force as a matter of course.
            usual = allowed.limited_by == "crane_chart" and self._gear.capacity.hydraulic
            # With the hook empty nothing is left to wait for, however low the limit.
            yield _as_told(self._overload, over if load > empty else None)
            yield _as_told(self._near_limit, near if load > empty and not usual else None)
            details = Details(load=down(load, 1), limit=up(allowed.least))
            light = self._too_light.judge(load - allowed.least, hysteresis, now, details)
            yield _as_told(self._too_light, light if needs_load else None)

    def _without_a_range(self, crane: CranePose, limits: CraneLimits) -> Iterator[Verdict]:
        """What is certainly too much raises the alarm, even where the limit is unknown."""
        load, partly = crane.load.value, limits.load_limit.ceiling
        ceiling, criterion = (partly.most, partly.limited_by) if partly else (self._gear.strongest, "crane_chart")
        if crane.overloaded:
            yield verdict("overload", True, Details(variant="no_number"))
        elif load is not None and load > max(ceiling, limits.empty_reading):
            details = Details(load=up(load), limit=down(ceiling, 1), criterion=CRITERION_NAMES[criterion])
            yield verdict("overload", True, details)


def _as_told(watch: MarginWatch, told: Details | None) -> Verdict:
    return Verdict(watch.id, None if told is None else Cause(told))
