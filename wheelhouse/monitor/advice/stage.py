"""Advice: from all that the other stages have found to the verdicts on alerts, each with what to do."""

from collections.abc import Iterator, Mapping

from wheelhouse.alerts.catalogue import AlertId
from wheelhouse.alerts.machine import AlertList, Verdict, verdict
from wheelhouse.alerts.words import Details
from wheelhouse.clock import Clock
from wheelhouse.monitor.advice.actions import Actions
from wheelhouse.monitor.advice.cargo import cargo_verdicts
from wheelhouse.monitor.advice.load import LoadAlerts, hook_is_empty
from wheelhouse.monitor.advice.margins import MarginAlerts
from wheelhouse.monitor.advice.moves import MoveFinder, Moves
from wheelhouse.monitor.advice.own_parts import of_own_parts
from wheelhouse.monitor.advice.sensors import DisputedAlarms, disagreements, losses
from wheelhouse.monitor.advice.switches import GeneralAlarmLatch, hatches_and_bilges, wind
from wheelhouse.monitor.advice.weight import WeightAlerts
from wheelhouse.monitor.advice.worsening import Gravity, Worsening
from wheelhouse.monitor.jobs import JobQueue
from wheelhouse.monitor.limits.righting_curve import CurveFinding
from wheelhouse.monitor.limits.stage import LiveLimits
from wheelhouse.monitor.sensing.stage import Sensed
from wheelhouse.monitor.setup import Setup
from wheelhouse.monitor.weighing.stage import Weighed
from wheelhouse.wording import CRITERION_NAMES


class AdviceStage:
    def __init__(self, setup: Setup, alerts: AlertList, jobs: JobQueue, general_alarm_started_by: str | None) -> None:
        self._setup, self._alerts = setup, alerts
        self._margins = MarginAlerts(setup, alerts)
        self._weight = WeightAlerts(setup, alerts)
        self._load = LoadAlerts(setup, setup.gear, alerts) if setup.gear else None
        self._moves = MoveFinder(jobs, setup.gear.empty_hook, setup.settings.load_warning) if setup.gear else None
        self._disputed = DisputedAlarms(alerts)
        self._actions, self._worsening = Actions(setup, alerts), Worsening(alerts)
        self._started: float | None = None
        self.general_alarm = GeneralAlarmLatch(setup.measuring["general_alarm"], general_alarm_started_by)

    def advise(
        self, sensed: Sensed, weighed: Weighed, limits: LiveLimits, faults: Mapping[AlertId, str | None], clock: Clock
    ) -> list[Verdict]:
        """`faults` are of the monitor's own parts: why each has failed, or None where it works."""
        setup, now, crane = self._setup, clock.now, limits.crane
        self._started = now if self._started is None else self._started
        verdicts = [
            *disagreements(sensed),
            *self._margins.live(sensed, limits.margins, weighed.mean_plane, now),
            *cargo_verdicts(weighed, sensed.case.condition, self._alerts),
            *self._weight.judge(weighed, sensed),
            *(self._margins.in_wind(limits.in_wind, sensed.case.limits, now) if limits.in_wind else ()),
            *(self._load.judge(sensed.crane, crane, weighed.is_current, now) if self._load and crane else ()),
            *_of_the_curve(limits.curve, sure=weighed.is_current),
            *wind(setup, sensed.believed, self._alerts),
            *hatches_and_bilges(setup, sensed.believed),
            self.general_alarm.judge(sensed.believed),
            *losses(setup, sensed, seconds_running=now - self._started),
            *of_own_parts(faults),
        ]
        verdicts = self._disputed.hold(verdicts, crane is None or hook_is_empty(sensed.crane, setup))

        moves = self._moves.find(sensed, weighed, crane, clock) if self._moves and crane else Moves()
        verdicts = self._actions.add_to(verdicts, sensed, weighed, limits, moves, now)
        return self._worsening.ask_again(verdicts, _gravity(sensed, weighed, limits))


def _gravity(sensed: Sensed, weighed: Weighed, limits: LiveLimits) -> Gravity:
    heel, mean = abs(sensed.heel.value or 0), weighed.mean_plane
    allowed = limits.crane.load_limit.range if limits.crane else None
    share = (sensed.crane.steady_load or 0) / allowed.most if allowed and allowed.most else 0
    return Gravity(heel, abs(mean.heel) if mean else heel, share)


def _of_the_curve(finding: CurveFinding | None, sure: bool) -> Iterator[Verdict]:
    if finding and finding.failing:
        yield verdict("stability_low", True, Details(criterion=CRITERION_NAMES[finding.failing]))
    elif finding and sure:
        yield verdict("stability_low", False)
