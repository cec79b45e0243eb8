"""The recorded inputs, run through the monitor's own step again."""

import json
from collections import Counter
from collections.abc import Callable, Iterator
from typing import NamedTuple

from wheelhouse.errors import InputError
from wheelhouse.monitor.messages import Json, Outcome, Tick
from wheelhouse.monitor.setup import Setup
from wheelhouse.monitor.state import State
from wheelhouse.monitor.step import PERIOD, step
from wheelhouse.monitor.work import work
from wheelhouse.record.reader import Record
from wheelhouse.record.recorder import tick_from
from wheelhouse.vessel.condition import Condition
from wheelhouse.vessel.model import Vessel
from wheelhouse.vessel.station import Station


class Played(NamedTuple):
    setup: Setup
    state: State
    tick: Tick
    outcome: Outcome


def recorded_setup(record: Record, checksum: str) -> Setup:
    _, vessel, station = record.configuration(checksum)
    return Setup(Station.model_validate(json.loads(station)), Vessel.model_validate_json(vessel), Condition())


def play(record: Record, start: float, end: float, recompute: bool = False) -> Iterator[Played]:
    """Every step from the saved state before `start` until `end`.

    Calculations are taken from the record, which is what makes it quick; `recompute` does them again.
    """
    setup, state, checksum = None, None, None
    for inputs in record.inputs(start):
        if inputs.state and inputs.configuration:
            if setup is None or inputs.configuration != checksum:
                checksum, setup, state = inputs.configuration, recorded_setup(record, inputs.configuration), None
            if state is None or not _follows(state, inputs.steps[0][0]):
                state = State.restore(inputs.state)
        assert setup is not None
        assert state is not None
        for row in inputs.steps:
            tick = tick_from(row)
            if tick.wall > end:
                return
            if recompute:
                case, serial = setup.case(state.declared.in_force), state.declared.serial
                tick.answers = [
                    answer._replace(result=work(case, answer.kind, answer.arguments))
                    if answer.serial == serial
                    else answer
                    for answer in tick.answers
                ]
            yield Played(setup, state, tick, step(setup, state, tick))


def _follows(state: State, now: float) -> bool:
    """Whether the replay has run up to this moment by itself, with no restart or gap between."""
    return 0 < now - state.now < 0.5


class Comparison(NamedTuple):
    seconds: float
    recorded: int
    differences: list[str]


def compare(
    record: Record, period: tuple[float, float], recompute: bool, reached: Callable[[float], None]
) -> Comparison:
    """The alerts of a replay against those recorded, over the steps that the record still holds."""

    def line(event: Json) -> str:
        return f"{event['time']} {event['change']} {event['id']} {event['subject']}".rstrip()

    replayed: Counter[str] = Counter()
    steps, first, last = 0, period[1], period[0]
    for played in play(record, *period, recompute):
        if (wall := played.tick.wall) >= period[0]:
            steps, first, last = steps + 1, min(first, wall), max(last, wall)
            replayed.update(line(event) for event in played.outcome.events if event["kind"] == "alert")
            if steps % 100 == 0:
                reached(wall)
    if not steps:
        raise InputError("the record holds nothing to replay in that period")
    recorded = Counter(map(line, record.events((first - 0.002, last + 0.002), ["alert"])))
    differences = [f"{event}: recorded, but not replayed" for event in recorded - replayed]
    differences += [f"{event}: replayed, but not recorded" for event in replayed - recorded]
    return Comparison(steps * PERIOD, recorded.total(), sorted(differences))
