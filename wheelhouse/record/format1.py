"""Reads the `inputs` table, which format 1 wrote. Its rows stay as they are until they age out.

A row is half a second: each step's readings and commands, and the raw bytes of them all together. Every two minutes one
also has the whole state of that release's core, of which only what outlives a restart is read.
"""

import json
import zlib
from collections.abc import Iterator
from itertools import accumulate
from typing import Any, NamedTuple

from wheelhouse.messages.inputs import StepInput
from wheelhouse.messages.requests import FOR_THE_CORE
from wheelhouse.monitor.setup import Setup
from wheelhouse.record.reader import ALWAYS, Period, Record
from wheelhouse.record.schema import STRETCH
from wheelhouse.sensors.decoder import Decoders
from wheelhouse.sensors.readings import Reading, Received, SourceReading
from wheelhouse.snapshot import Json

_LONGEST_PAUSE = 0.5  # s between two steps, beyond which a saved state is of a restart or follows a gap


class Row(NamedTuple):
    configuration: str | None  # only with a state
    steps: list[StepInput]  # with their readings, and without their bytes
    raw: dict[str, bytes]
    follows_damage: bool  # and no state has come since


def rows_within(record: Record, period: Period) -> Iterator[Row]:
    """Each row that has a step in the period."""
    if span := record.span(period):
        query = "SELECT id FROM inputs WHERE state IS NOT NULL AND time <= ? ORDER BY time DESC LIMIT 1"
        (first,) = record.db.execute(query, span[:1]).fetchone() or (0,)
        yield from (row for row in _rows(record, first, period[1]) if row.steps[-1].wall >= period[0])


def rows_to_play(record: Record, period: Period) -> Iterator[Row]:
    """From a saved state at or before the period's start, where there is one."""
    query = "SELECT min(id) FROM inputs WHERE state IS NOT NULL AND time BETWEEN ? AND ?"
    (first,) = record.db.execute(query, (period[0] - STRETCH - 1, period[1])).fetchone()
    return _rows(record, first, period[1]) if first else iter(())


def _rows(record: Record, first: int, end: float) -> Iterator[Row]:
    after, before, is_broken = first - 1, None, False
    query = "SELECT * FROM inputs WHERE id > ? AND +time BETWEEN ? AND ? ORDER BY id LIMIT 100"
    while rows := record.db.execute(query, (after, *ALWAYS)).fetchall():
        for after, time, configuration, state, blob in rows:  # noqa: B007
            if time > end:
                return
            try:
                data = json.loads(zlib.decompress(blob))
                standing = _standing(json.loads(zlib.decompress(state))) if state else None
            except (zlib.error, TypeError):
                record.damaged |= set() if is_broken else {time}
                is_broken = True
                continue
            steps = [_step(record, *step) for step in data["steps"]]
            if standing:
                steps[0].standing = standing
                steps[0].restart = is_broken or before is None or not 0 < steps[0].now - before < _LONGEST_PAUSE
            before, is_broken = steps[-1].now, is_broken and not standing
            raw = {source: text.encode("latin-1") for source, text in data["raw"].items()}
            yield Row(configuration, steps, raw, is_broken)


def _step(
    record: Record, now: float, wall: float, readings: list[Any], commands: list[Json], _answers: Any, faults: Any
) -> StepInput:
    obeyed = [
        {key: value for key, value in command.items() if key != "revision"}
        for command in commands
        if command["command"] in FOR_THE_CORE and not _was_refused(record, command, wall)
    ]
    decoded = [SourceReading(source, Reading(*reading)) for source, *reading in readings]
    return StepInput(now, wall, commands=obeyed, faults=faults, readings=decoded)


def _was_refused(record: Record, command: Json, wall: float) -> bool:
    """A change of condition that was obeyed has left an event. Other commands will only be refused again."""
    if command["command"] != "set_condition":
        return False
    events = record.events((wall - 0.002, wall + 0.002), ["condition"])
    return all(event["condition"] != command["condition"] for event in events)


def _standing(state: Json) -> Json:
    return {
        "condition": state["declared"]["condition"],
        "alerts": [alert for alert in state["board"]["alerts"] if alert["state"] != "normal"],
        "general_alarm": state["general"]["started_by"],
        "lifts": [state["lifts"]["count"], state["lifts"]["tonnes"]],
    }


def with_bytes(row: Row, setup: Setup, decoders: Decoders) -> list[StepInput]:
    """The steps with the row's bytes in place of their readings: each line goes to the step that had its readings."""
    for source, raw in row.raw.items():
        wanted = list(accumulate(sum(each.source == source for each in step.readings) for step in row.steps))
        found, first = 0, row.steps[0].restart
        for line in raw.splitlines(keepends=True):
            step = next((step for step, due in zip(row.steps, wanted, strict=True) if found < due), row.steps[-1])
            step.received.append(received := Received(source, line, first))
            readings, first = decoders.readings([received]), False
            found += sum(bool(setup.sensors_for(source, reading.field)) for _, reading in readings)
    for step in row.steps:
        step.readings = []
    return row.steps
