"""What goes into a step and what comes out of it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from wheelhouse.alerts.machine import Board, Cause, Clock, Key
from wheelhouse.sensors.readings import Reading

Quality = Literal["good", "doubtful", "stale", "invalid", "missing"]
Json = dict[str, Any]


class Question(NamedTuple):
    kind: str
    arguments: list[float]
    serial: int  # of the condition
    asked: float


class Answer(NamedTuple):
    kind: str
    arguments: list[float]
    serial: int
    asked: float
    result: Any  # None where the calculation failed


@dataclass
class Tick:
    now: float  # seconds on a clock that never jumps
    wall: float  # seconds since 1970; for labels only
    readings: Sequence[tuple[str, Reading]] = ()  # each with its source's name
    commands: Sequence[Json] = ()
    answers: Sequence[Answer] = ()
    faults: Mapping[str, str | None] = field(default_factory=dict)  # alerts of the monitor's own parts: why, or None


@dataclass
class Outcome:
    snapshot: Json
    events: list[Json]
    refusals: list[str | None]  # one for each command
    questions: list[Question]
    worked: list[Answer]  # calculated within the step; a replay hands them back to save the work


@dataclass
class Frame:
    """What the parts of one step find."""

    clock: Clock
    count: int
    board: Board
    values: dict[str, Json] = field(default_factory=dict)
    causes: dict[Key, Cause | None] = field(default_factory=dict)
    drawing: Json = field(default_factory=dict)
    events: list[Json] = field(default_factory=list)

    @property
    def now(self) -> float:
        return self.clock.now

    def show(
        self, name: str, value: float | None, unit: str, source: str, quality: Quality = "good", /, **more: Any
    ) -> None:
        if value is None or value - value != 0:
            value, quality = None, "missing" if quality in ("good", "doubtful") else quality
        self.values[name] = {
            "value": value and round(value, 6),
            "unit": unit,
            "source": source,
            "quality": quality,
            **more,
        }

    def value(self, name: str) -> float | None:
        return self.values[name]["value"] if name in self.values else None

    def judge(self, id: str, present: object, subject: str = "", **details: str) -> None:
        self.causes[id, subject] = Cause(details) if present else None

    def smoothed(self, mean: float | None, value: float, seconds: float) -> float:
        return value if mean is None else mean + (value - mean) * min(self.clock.elapsed / seconds, 1)
