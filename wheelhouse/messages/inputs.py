"""One step's input as it came, before any decoder: what the record keeps, and what a capture holds."""

from dataclasses import dataclass, field

from wheelhouse.alerts.catalogue import AlertId
from wheelhouse.sensors.readings import Received, SourceReading
from wheelhouse.snapshot import Json


@dataclass
class StepInput:
    now: float  # s on the monitor's own clock, which never jumps while it runs
    wall: float  # s since 1970
    received: list[Received] = field(default_factory=list)
    commands: list[Json] = field(default_factory=list)  # those that were obeyed
    faults: dict[AlertId, str | None] = field(default_factory=dict)  # of the monitor's own parts
    standing: Json | None = None  # what stood before this step, with the keys of `handover_json`; given now and then
    restart: bool = False  # the monitor starts here, or the input before it is missing
    readings: list[SourceReading] = field(default_factory=list)  # once the bytes have been decoded
