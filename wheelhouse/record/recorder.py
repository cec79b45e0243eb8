"""Gathers steps into entries for the writer: events at once, and the rest every half second."""

import hashlib
from concurrent.futures import Future
from pathlib import Path
from typing import Any

from wheelhouse.monitor.messages import Answer, Json, Outcome, Tick
from wheelhouse.monitor.setup import Setup
from wheelhouse.monitor.state import State
from wheelhouse.record.resume import to_resume
from wheelhouse.record.schema import SAMPLED
from wheelhouse.record.store import Entry
from wheelhouse.record.writer import Writer
from wheelhouse.sensors.readings import Reading

_STEPS_AN_ENTRY, _STEPS_A_STATE = 5, 1200


def configuration_of(setup: Setup, vessel_file: str) -> tuple[str, str, str, str]:
    vessel, station = (
        setup.vessel.model_dump_json(exclude_defaults=True),
        setup.station.model_dump_json(exclude_defaults=True),
    )
    return hashlib.sha256((vessel_file + vessel + station).encode()).hexdigest(), vessel_file, vessel, station


def tick_from(row: list[Any]) -> Tick:
    now, wall, readings, commands, answers, faults = row
    return Tick(now, wall, [(r[0], Reading(*r[1:])) for r in readings], commands, [Answer(*a) for a in answers], faults)


class Recorder:
    def __init__(self, folder: Path, setup: Setup, configuration: tuple[str, str, str, str]) -> None:
        self.writer, self.checksum = Writer(folder, configuration, setup.station.record), configuration[0]
        self._ticks: list[list[Any]] = []
        self._values: list[dict[str, Json]] = []
        self._raw: dict[str, list[bytes]] = {}
        self._state: bytes | None = None
        self._since_state = _STEPS_A_STATE

    def raw(self, source: str, data: bytes) -> None:
        self._raw.setdefault(source, []).append(data)

    def before(self, state: State) -> None:
        if not self._ticks and (self._since_state >= _STEPS_A_STATE or (self.writer.gap and not self.writer.fault)):
            self._state, self._since_state, self.writer.gap = state.dump(), 0, False

    def after(self, state: State, tick: Tick, outcome: Outcome) -> Future[bool] | None:
        """Where the step had events, returns the future of their being on disk."""
        readings = [(source, *reading) for source, reading in tick.readings]
        self._ticks.append(
            [tick.now, tick.wall, readings, tick.commands, [*tick.answers, *outcome.worked], tick.faults]
        )
        self._values.append(outcome.snapshot["values"])
        self._since_state += 1
        if not outcome.events and len(self._ticks) < _STEPS_AN_ENTRY:
            return None
        entry = self._entry()
        entry.events, entry.resume = outcome.events, to_resume(state, self.checksum) if outcome.events else None
        done = self.writer.write(entry)
        return done if outcome.events else None

    def _entry(self) -> Entry:
        sample = [self._ticks[-1][1]]
        for name, (_, worst) in SAMPLED.items():
            known = [
                values[name]["value"] for values in self._values if name in values and values[name]["value"] is not None
            ]
            sample.append(round(worst(known), 4) if known else None)
        raw = {source: b"".join(parts).decode("latin-1") for source, parts in self._raw.items()}
        entry = Entry(sample=sample, inputs=(self._ticks[0][1], {"steps": self._ticks, "raw": raw}), state=self._state)
        self._ticks, self._values, self._raw, self._state = [], [], {}, None
        return entry

    def close(self, last_event: Json) -> None:
        entry = self._entry() if self._ticks else Entry()
        entry.events = [last_event]
        self.writer.write(entry)
        self.writer.close()
