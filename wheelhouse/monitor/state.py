"""All that the monitor remembers from one step to the next, and what the crew's commands do to it."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from wheelhouse.alerts.machine import Alert, AlertList, HornPattern
from wheelhouse.clock import PERIOD, Clock
from wheelhouse.files.yaml_tree import plain_key
from wheelhouse.i18n import N_
from wheelhouse.monitor.advice.stage import AdviceStage
from wheelhouse.monitor.commands import (
    Acknowledge,
    Adopt,
    Command,
    ConfirmParked,
    ExpectIntake,
    GeneralAlarm,
    HornTest,
    MarkTrial,
    ResetCounters,
    SetCondition,
    SetTare,
    SetWorkingLimits,
    Silence,
    UndoBooking,
)
from wheelhouse.monitor.condition import ConditionInForce
from wheelhouse.monitor.jobs import Calculator, JobQueue, answered
from wheelhouse.monitor.lifts import LiftCount, LiftLog
from wheelhouse.monitor.limits.stage import LimitsStage
from wheelhouse.monitor.rig import rigs_of
from wheelhouse.monitor.sensing.parking import RestingPose
from wheelhouse.monitor.sensing.rigging import Rigged
from wheelhouse.monitor.sensing.stage import SensingStage
from wheelhouse.monitor.setup import Setup
from wheelhouse.monitor.trial_run import TrialRun
from wheelhouse.monitor.weighing.bookkeeping import Rebooked
from wheelhouse.monitor.weighing.explanation import Explanation, adopted
from wheelhouse.monitor.weighing.findings import NO_FINDINGS, Findings
from wheelhouse.monitor.weighing.stage import WeighingStage
from wheelhouse.units import SECONDS_A_MINUTE
from wheelhouse.vessel.condition import Condition
from wheelhouse.working_limits import NO_LIMITS, WorkingLimits

_LONGEST_STEP = 1.0  # s: after a stall no more than this counts, so that one reading cannot run out a whole delay
_HORN_TEST_PATTERN = 3.0  # s: of the warning's pattern and then of the alarm's; long enough to know each by


@dataclass(frozen=True)
class Handover:
    """What outlives a restart. All else is measured anew."""

    condition: Condition | None = None  # the crew's, where they have declared one
    alerts: tuple[Alert, ...] = ()
    general_alarm: str | None = None  # who started it
    lifts: LiftCount = LiftCount()  # noqa: RUF009
    parked: Mapping[int, RestingPose] = field(default_factory=dict)  # by the crane's number
    working_limits: Mapping[str, WorkingLimits] = field(default_factory=dict)  # by its name
    tares: Mapping[str, float] = field(default_factory=dict)
    findings: Findings = NO_FINDINGS


class CountersReset(NamedTuple):
    who: str
    before: LiftCount


class Adopted(NamedTuple):
    who: str
    explanation: Explanation
    condition: Condition


CrewEvent = (
    GeneralAlarm
    | HornTest
    | MarkTrial
    | SetCondition
    | CountersReset
    | Adopted
    | Rebooked
    | ExpectIntake
    | ConfirmParked
    | SetWorkingLimits
    | SetTare
)
_CHANGED_MEANWHILE = N_("the condition was changed at another station, or by the hook; look at it again")


class Reply(NamedTuple):
    """To a command. What it does to an alert is an event of the alert list's."""

    refusal: str | None = None
    event: CrewEvent | None = None
    rigged: tuple[Rigged, ...] = ()


class State:
    def __init__(self, setup: Setup, handover: Handover | None = None, calculate: Calculator = answered) -> None:
        """`calculate` runs the jobs that are quick enough for a step."""
        handover = handover or Handover()
        self.setup, self.now, self.count = setup, 0.0, 0
        self.condition = ConditionInForce(setup.vessel, setup.first_condition)
        if handover.condition is not None:
            self.condition.declare(handover.condition)
        self.jobs = JobQueue(self.condition.basis, calculate)
        self.alerts = AlertList(setup.delays, handover.alerts)
        self.rigs = rigs = rigs_of(setup, self.condition)
        for rig in rigs:
            rig.working_limits, rig.tare = (
                handover.working_limits.get(rig.name, NO_LIMITS),
                handover.tares.get(rig.name),
            )
        self.sensing = SensingStage(setup, rigs, self.condition, self.alerts, handover.parked)
        self.weighing = WeighingStage(setup, rigs, self.condition, self.alerts, self.jobs, handover.findings)
        self.limits = LimitsStage(setup, rigs, self.jobs)
        self.advice = AdviceStage(setup, rigs, self.alerts, self.jobs, handover.general_alarm)
        self.lifts, self.lift_logs = handover.lifts, [LiftLog(rig) for rig in rigs]
        self.trial: TrialRun | None = None
        self._horn_tested: float | None = None

    def handover(self) -> Handover:
        return Handover(
            condition=self.condition.declared if self.condition.revision else None,
            alerts=tuple(replace(alert, pending=0, absent=0, changed=0) for alert in self.alerts.standing()),
            general_alarm=self.advice.general_alarm.started_by,
            lifts=self.lifts,
            parked={
                n: own.parking.pose for n, own in enumerate(self.sensing.cranes) if own.parking and own.parking.pose
            },
            working_limits={rig.name: rig.working_limits for rig in self.rigs if rig.working_limits.are_set},
            tares={rig.name: rig.tare for rig in self.rigs if rig.tare is not None},
            findings=self.weighing.findings,
        )

    def advance(self, now: float, wall: float) -> Clock:
        clock = Clock(now, min(now - self.now, _LONGEST_STEP) if self.count else PERIOD, wall, self.count)
        self.now, self.count = now, self.count + 1
        return clock

    def horn(self) -> HornPattern | None:
        """An alert comes before a test."""
        if (pattern := self.alerts.sound(self.now)) or self._horn_tested is None:
            return pattern
        tested = self.now - self._horn_tested
        return "warning" if tested < _HORN_TEST_PATTERN else "alarm" if tested < 2 * _HORN_TEST_PATTERN else None

    def obey(self, command: Command, clock: Clock) -> Reply:
        match command:
            case Acknowledge(who, id, subject):
                done = self.alerts.acknowledge(id, subject, who, clock)
                return Reply(None if done else N_("no such alert is waiting to be acknowledged"))
            case Silence(who, only, subject):
                self.alerts.silence(who, clock, only, subject)
                return Reply()
            case ResetCounters(who):
                before, self.lifts = self.lifts, LiftCount()
                return Reply(event=CountersReset(who, before))
            case GeneralAlarm(who, on=True):
                self.advice.general_alarm.start(who)
            case GeneralAlarm(who):
                self.advice.general_alarm.stop()
                self.alerts.acknowledge("general_alarm", "", who, clock)
            case HornTest():
                self._horn_tested = clock.now
            case MarkTrial(_, trial, on):
                self.trial = TrialRun(trial, clock.now) if on else None
            case ExpectIntake(_, tonnes, minutes, sounded_dry):
                if tonnes and self.alerts.is_active("water_ingress") and not sounded_dry:
                    return Reply(N_("weight is already rising, as in a leak; sound the compartments first"))
                if sounded_dry:
                    self.weighing.sounded_dry()
                if tonnes or not sounded_dry:
                    self.weighing.leaks.expect(tonnes, until=clock.now + minutes * SECONDS_A_MINUTE)
            case ConfirmParked():
                return self._confirm_parked(command)
            case SetWorkingLimits() | SetTare():
                return self._set_up_crane(command)
            case Adopt(who, revision):
                return self._adopt(who, revision)
            case UndoBooking(who, revision):
                return self._undo(who) if revision in (None, self.condition.revision) else Reply(_CHANGED_MEANWHILE)
            case SetCondition(revision=revision):
                return (
                    self._declare(command) if revision in (None, self.condition.revision) else Reply(_CHANGED_MEANWHILE)
                )
        return Reply(event=command)

    def _set_up_crane(self, command: SetWorkingLimits | SetTare) -> Reply:
        named = (rig for rig in self.rigs if command.crane is None or plain_key(command.crane) == plain_key(rig.name))
        if (rig := next(named, None)) is None:
            return Reply(N_("this vessel has no such crane"))
        if isinstance(command, SetTare):
            rig.tare = command.tonnes
        else:
            rig.working_limits = command.limits
        return Reply(event=replace(command, crane=rig.subject or None))

    def _confirm_parked(self, command: ConfirmParked) -> Reply:
        """Where no crane is named it is meant for the silent ones, if there are any."""
        named = [
            (rig.number, sensing.parking)
            for rig, sensing in zip(self.rigs, self.sensing.cranes, strict=True)
            if sensing.parking and (command.crane is None or plain_key(command.crane) == plain_key(rig.name))
        ]
        silent = [(number, parking) for number, parking in named if not parking.is_heard]
        confirmed = [number for number, parking in silent or named if parking.confirm()]
        for number in confirmed:
            self.weighing.end_silent_lift(number)  # the crew has seen that what looked like one is none
        if not confirmed:
            return Reply(N_("the crane's sensors show that it is at work"))
        return Reply(event=replace(command, ahead=not silent))

    def _declare(self, command: SetCondition) -> Reply:
        before = [rig.gear.duty for rig in self.rigs]
        self.weighing.redeclare(self.condition.declare(command.condition), is_another_loading=True)
        changed = (rig for rig, duty in zip(self.rigs, before, strict=True) if rig.gear.duty != duty)
        return Reply(event=command, rigged=tuple(Rigged(rig.name, rig.gear.duty, command.who) for rig in changed))

    def _adopt(self, who: str, revision: int | None) -> Reply:
        offer = self.weighing.offering.offer
        if offer is None or revision not in (None, offer.serial) or not offer.explanation.can_be_adopted:
            return Reply(N_("there is no such explanation to adopt now"))
        if not offer.is_steady:
            return Reply(N_("the weight is still changing; find out why"))
        condition = adopted(
            offer.explanation, self.condition.declared, self.setup.vessel, self.setup.unexplained_height
        )
        self.weighing.redeclare(self.condition.declare(condition), is_another_loading=False)
        return Reply(event=Adopted(who, offer.explanation, condition))

    def _undo(self, who: str) -> Reply:
        if not (undone := self.weighing.bookkeeping.undo(self.condition.declared, who)):
            return Reply(N_("there is no booking to undo"))
        self.weighing.redeclare(self.condition.declare(undone.condition), is_another_loading=False)
        return Reply(event=undone)
