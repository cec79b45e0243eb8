"""All that stays the same from one step to the next."""

from collections import Counter, defaultdict
from functools import cached_property

import numpy as np

from wheelhouse.alerts.catalogue import CATALOGUE
from wheelhouse.files.yaml_tree import plain_key
from wheelhouse.monitor.messages import Json
from wheelhouse.monitor.plane_fit import PlaneSensors
from wheelhouse.monitor.wires import Wire
from wheelhouse.rules.resolution61 import case_for
from wheelhouse.stability.case import Case
from wheelhouse.stability.gear import gear_of
from wheelhouse.vessel.condition import Condition
from wheelhouse.vessel.model import Vessel
from wheelhouse.vessel.station import Station


class Setup:
    def __init__(self, station: Station, vessel: Vessel, condition: Condition) -> None:
        self.station, self.vessel, self.first_condition = station, vessel, condition
        self.settings = station.settings
        self.gear = gear_of(vessel)
        self.bounds: list[list[float]] = vessel.bounds.tolist()
        sources = {plain_key(source.name): source.name for source in station.sources}
        labels = Counter(channel.label for channel in station.channels)
        self.wires: list[Wire] = []
        self.measuring: dict[str, list[Wire]] = defaultdict(list)
        self.of_source: dict[str, list[Wire]] = defaultdict(list)
        self._reading: dict[tuple[str, str], list[Wire]] = defaultdict(list)
        for index, channel in enumerate(station.channels):
            source = sources[plain_key(channel.source)]
            label = channel.label if labels[channel.label] == 1 else f"{channel.sentence or source} {channel.label}"
            wire = Wire(index, channel, source, label, vessel)
            self.wires.append(wire)
            self.measuring[wire.measures].append(wire)
            self.of_source[source].append(wire)
            self._reading[source, plain_key(channel.field or channel.measures)].append(wire)
        self.plane_sensors = PlaneSensors([w for w in self.wires if w.measures in ("heel", "trim", "draught")])
        self.delays = {id: (kind.delay, kind.clear_delay) for id, kind in CATALOGUE.items()}
        for id, timing in self.settings.alerts.items():
            own = (timing.delay, timing.clear_delay)
            self.delays[id] = tuple(
                usual if given is None else given for usual, given in zip(self.delays[id], own, strict=True)
            )  # type: ignore[assignment]
        self._case: tuple[Json, Case] | None = None

    def wires_for(self, source: str, field: str) -> list[Wire]:
        return self._reading.get((source, plain_key(field)), [])

    def case(self, condition: Json) -> Case:
        if self._case is None or self._case[0] != condition:
            self._case = condition, case_for(self.vessel, Condition.model_validate(condition))
        return self._case[1]

    @cached_property
    def half_size(self) -> tuple[float, float]:
        length, breadth, _ = np.ptp(self.vessel.bounds, axis=0) / 2
        return float(length), float(breadth)

    @cached_property
    def middle(self) -> float:
        return float(self.vessel.bounds[:, 0].mean())
