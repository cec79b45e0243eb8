"""Advice: from all that the other stages have found to the verdicts on alerts, each with what to do."""

from collections.abc import Iterator, Mapping, Sequence

from wheelhouse.alerts.catalogue import AlertId
from wheelhouse.alerts.machine import AlertList, Verdict, verdict
from wheelhouse.alerts.words import Details
from wheelhouse.clock import Clock
from wheelhouse.monitor.advice.actions import Actions, Working
from wheelhouse.monitor.advice.cargo import cargo_verdicts
from wheelhouse.monitor.advice.load import LoadAlerts
from wheelhouse.monitor.advice.margins import MarginAlerts
from wheelhouse.monitor.advice.moves import MoveFinder
from wheelhouse.monitor.advice.own_parts import of_own_parts
from wheelhouse.monitor.advice.sensors import DisputedAlarms, disagreements, losses
from wheelhouse.monitor.advice.switches import GeneralAlarmLatch, hatches_and_bilges, wind
from wheelhouse.monitor.advice.weight import WeightAlerts
from wheelhouse.monitor.advice.working_area import working_limit_verdicts
from wheelhouse.monitor.advice.worsening import Gravity, Worsening
from wheelhouse.monitor.jobs import JobQueue
from wheelhouse.monitor.limits.righting_curve import CurveFinding
from wheelhouse.monitor.limits.stage import LiveLimits
from wheelhouse.monitor.rig import Rig
from wheelhouse.monitor.sensing.stage import Sensed
from wheelhouse.monitor.setup import Setup
from wheelhouse.monitor.weighing.weighed import Weighed
from wheelhouse.wording import CRITERION_NAMES


class AdviceStage:
    def __init__(
        self, setup: Setup, rigs: Sequence[Rig], alerts: AlertList, jobs: JobQueue, general_alarm_started_by: str | None
    ) -> None:
        self._setup, self._rigs, self._alerts = setup, rigs, alerts
        self._margins = MarginAlerts(setup, alerts)
        self._weight = WeightAlerts(setup, rigs, alerts)
        self._loads = [LoadAlerts(setup, rig, alerts) for rig in rigs]
        self._moves = [MoveFinder(jobs.of_crane(rig.number), rig, setup.settings.load_warning) for rig in rigs]
        self._disputed = DisputedAlarms(alerts)
        self._actions, self._worsening = Actions(setup, alerts), Worsening(alerts)
        self._started: float | None = None
        self.general_alarm = GeneralAlarmLatch(setup.measuring["general_alarm"], general_alarm_started_by)

    def advise(
        self, sensed: Sensed, weighed: Weighed, limits: LiveLimits, faults: Mapping[AlertId, str | None], clock: Clock
    ) -> list[Verdict]:
        """`faults` are of the monitor's own parts: why each has failed, or None where it works."""
        setup, now = self._setup, clock.now
        cranes = [self._working(rig, sensed, weighed, limits, clock) for rig in self._rigs]
        self._started = now if self._started is None else self._started
        verdicts = [
            *disagreements(sensed, self._rigs),
            *self._margins.live(sensed, limits.margins, weighed.mean_plane, now),
            *cargo_verdicts(weighed, sensed.case.condition, self._alerts),
            *self._weight.judge(weighed, sensed),
            *(self._margins.in_wind(limits.in_wind, sensed.case.limits, now) if limits.in_wind else ()),
            *self._of_loads(cranes, sensed, weighed, limits, now),
            *_of_the_curve(limits.curve, sure=weighed.is_current),
            *wind(setup, sensed.believed, self._alerts),
            *hatches_and_bilges(setup, sensed.believed),
            self.general_alarm.judge(sensed.believed),
            *losses(setup, self._rigs, sensed, seconds_running=now - self._started),
            *of_own_parts(faults),
        ]
        verdicts = self._disputed.hold(verdicts, [own.rig.subject for own in cranes if own.rig.is_empty(own.load)])
        verdicts = self._actions.add_to(verdicts, sensed, weighed, limits, cranes, now)
        return self._worsening.ask_again(verdicts, _gravity(sensed, weighed, cranes))

    def _working(self, rig: Rig, sensed: Sensed, weighed: Weighed, limits: LiveLimits, clock: Clock) -> Working:
        own, its_limits = sensed.looking_at(rig.number), limits.cranes[rig.number]
        moves = self._moves[rig.number].find(own, weighed, its_limits, clock)
        return Working(rig, own.crane.steady_load, its_limits.load_limit.range, moves)

    def _of_loads(
        self, cranes: list[Working], sensed: Sensed, weighed: Weighed, limits: LiveLimits, now: float
    ) -> Iterator[Verdict]:
        for rig, alerts, crane, own in zip(self._rigs, self._loads, sensed.cranes, limits.cranes, strict=True):
            another_lifts = any(other.is_lifting for other in cranes if other.rig is not rig)
            yield from map(rig.own, alerts.judge(crane, own, weighed.is_current, another_lifts, now))
            yield from map(
                rig.own, working_limit_verdicts(rig.working_limits, own.working, self._setup.settings.look_ahead)
            )


def _gravity(sensed: Sensed, weighed: Weighed, cranes: list[Working]) -> Gravity:
    heel, mean = abs(sensed.heel.value or 0), weighed.mean_plane
    share = {crane.rig.subject: crane.share for crane in cranes}
    return Gravity(heel, abs(mean.heel) if mean else heel, share)


def _of_the_curve(finding: CurveFinding | None, sure: bool) -> Iterator[Verdict]:
    if finding and finding.failing:
        yield verdict("stability_low", True, Details(criterion=CRITERION_NAMES[finding.failing]))
    elif finding and sure:
        yield verdict("stability_low", False)
