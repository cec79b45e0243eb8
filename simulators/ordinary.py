"""Plays a day of ordinary work through the core, and tells what sounded that need not have."""

from collections.abc import Iterator
from itertools import count
from typing import NamedTuple

from wheelhouse.alerts.machine import AlertChanged, AlertList
from wheelhouse.clock import PERIOD
from wheelhouse.monitor.commands import Command, ConfirmParked
from wheelhouse.monitor.jobs import Answer, Question, answered
from wheelhouse.monitor.limits.outline import GridJob
from wheelhouse.monitor.offline import Offline
from wheelhouse.monitor.step import Tick
from wheelhouse.sensors.readings import Reading, SourceReading
from wheelhouse.simulators.offline import EPOCH
from wheelhouse.simulators.pontoon import Pontoon
from wheelhouse.simulators.random_work import Day
from wheelhouse.simulators.sensors import Sensors

_STATICS_EVERY = 0.5  # s: a hull follows nothing quicker, and no load is lost here


class Sounding(NamedTuple):
    second: float
    id: str
    priority: str
    details: str


def without_outline(question: Question) -> Answer[object]:
    """It raises no alert, and would take most of the time."""
    return Answer(question, None) if isinstance(question.job, GridJob) else answered(question)


def _is_needed(command: Command, alerts: AlertList) -> bool:
    """As the manual says, the crew announces that the crane goes off only where they are told that the hull is held."""
    return not isinstance(command, ConfirmParked) or alerts.is_active("hull_held")


def soundings(day: Day, late: float = 0) -> Iterator[Sounding]:
    """Each warning or alarm that was raised or grew worse, and was not hidden. The sensors' bytes are left out.

    With `late`, limits come from a worker that needs so many seconds, as they do for a large mesh.
    """
    scenario, setup, commands = day
    pontoon, sensors = Pontoon(scenario, setup, _STATICS_EVERY), Sensors(scenario, setup)
    core = Offline(setup, calculate=without_outline, late=late)
    silences = {fault.source: fault.at for fault in scenario.faults if fault.fault == "silent"}
    for turn in count():
        if (now := round(turn * PERIOD, 4)) > scenario.duration:
            return
        truth = pontoon.advance(now)
        readings = [
            SourceReading(source, Reading(signal.field, signal.value, signal.unit))
            for source in setup.of_source
            if now < silences.get(source, scenario.duration + 1)
            for signal in sensors.signals(source, truth)
        ]
        due = [commands[int(now)]] if now % 1 == 0 and int(now) in commands else []
        given = [command for command in due if _is_needed(command, core.state.alerts)]
        for event in core.step(Tick(now, EPOCH + now, readings, given)).events:
            if isinstance(event, AlertChanged) and event.change in ("raised", "escalated"):
                alert, shown = event.alert, {each.id for each in core.state.alerts.shown()}
                if alert.priority != "caution" and alert.id in shown:
                    yield Sounding(now, alert.id, alert.priority, str(alert.details))
