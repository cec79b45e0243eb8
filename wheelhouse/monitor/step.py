"""One step of the monitor: four stages, each of which hands a typed result to the next.

    sensing    readings           →  the water plane and each crane's pose, with how far each is trusted
    weighing   and the condition  →  what is really aboard, what holds the hull, leaks, GM
    limits     those              →  margins, the load range, the look ahead, the outline
    advice     all of it          →  a verdict on each alert's cause, and the one thing to do

Only the advice gives verdicts, and only the alert list raises and clears alerts. Three things run backward, to the
next step: the weighing's `Hindsight`; the cargo that it has booked in the condition; and which alerts
stand, since a threshold is eased while its own alert does.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from wheelhouse.alerts.catalogue import AlertId
from wheelhouse.alerts.machine import AlertChanged
from wheelhouse.clock import Clock
from wheelhouse.monitor.commands import Command
from wheelhouse.monitor.jobs import Answer, Question
from wheelhouse.monitor.lifts import Lift, LiftCount
from wheelhouse.monitor.limits.stage import LiveLimits
from wheelhouse.monitor.sensing.rigging import Rigged
from wheelhouse.monitor.sensing.stage import Sensed
from wheelhouse.monitor.state import CrewEvent, State
from wheelhouse.monitor.weighing.weighed import Weighed
from wheelhouse.sensors.readings import SourceReading

Event = CrewEvent | Rigged | Lift | AlertChanged


@dataclass
class Tick:
    """What has arrived since the last step."""

    now: float  # s on a clock that never jumps
    wall: float  # s since 1970; for labels only
    readings: Sequence[SourceReading] = ()
    commands: Sequence[Command] = ()
    answers: Sequence[Answer[object]] = ()
    faults: Mapping[AlertId, str | None] = field(default_factory=dict)  # of the monitor's own parts: why, or None


class Outcome(NamedTuple):
    clock: Clock
    sensed: Sensed
    weighed: Weighed
    limits: LiveLimits
    events: list[Event]
    refusals: list[str | None]  # one for each command
    questions: list[Question]  # for a worker; the answers come in a later tick


def step(state: State, tick: Tick) -> Outcome:
    """Advances `state` in place, since copying it would cost more than the step."""
    clock = state.advance(tick.now, tick.wall)
    replies = [state.obey(command, clock) for command in tick.commands]

    sensed = state.sensing.sense(tick.readings, state.weighing.hindsight, clock)
    state.jobs.begin_step(sensed.basis, clock.now, tick.answers)
    weighed = state.weighing.weigh(sensed, clock)
    limits = state.limits.find(sensed, weighed, clock)
    if is_unconfirmed := tick.faults.get("vessel_unconfirmed"):
        limits = limits.without_a_load_limit()
    verdicts = state.advice.advise(sensed, weighed, limits, tick.faults, clock)

    events: list[Event] = [event for reply in replies for event in (reply.event, *reply.rigged) if event]
    events += [weighed.rebooked] if weighed.rebooked else []
    events += filter(None, (crane.pose.rigging.change for crane in sensed.cranes))
    for log, crane in zip(state.lift_logs, sensed.cranes, strict=True):
        if lift := log.follow(crane.pose, limits, clock):
            state.lifts = LiftCount(state.lifts.lifts + 1, state.lifts.tonnes + lift.moved)
            events.append(lift)
    if state.trial:
        state.trial.follow(state.setup, sensed, clock.now)
    events += state.alerts.update(verdicts, clock)
    if is_unconfirmed and weighed.hold:  # what is left to load is a hopper's limit
        weighed = weighed._replace(hold=weighed.hold._replace(room=None))
    return Outcome(clock, sensed, weighed, limits, events, [reply.refusal for reply in replies], state.jobs.questions)
