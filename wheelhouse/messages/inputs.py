"""One step's input as it came, before any decoder: what the record keeps, and what a capture holds."""

from dataclasses import dataclass, field
from typing import Any

from wheelhouse.sensors.readings import Received

Json = dict[str, Any]


@dataclass
class StepInput:
    now: float  # s on the monitor's own clock, which never jumps while it runs
    wall: float  # s since 1970
    received: list[Received] = field(default_factory=list)
    commands: list[Json] = field(default_factory=list)
    faults: dict[str, str | None] = field(default_factory=dict)  # of the monitor's own parts
    start: Json | None = None  # the monitor starts anew here, from these keys of `resume.json`
