"""The condition in force: what the crew has declared, overlaid with what gauges and switches say."""

from dataclasses import dataclass, field

from wheelhouse.files.yaml_tree import plain_key
from wheelhouse.monitor.channels import Sample, is_on
from wheelhouse.monitor.messages import Frame, Json
from wheelhouse.monitor.setup import Setup

_SLOSH, _TANK_STEP = 5.0, 0.5  # seconds of smoothing, and the percent by which a tank must change to count


@dataclass
class Declared:
    condition: Json
    in_force: Json
    serial: int = 0  # rises with every change
    revision: int = 0  # the serial of the crew's last change
    levels: dict[str, float] = field(default_factory=dict)
    tanks: dict[str, float] = field(default_factory=dict)
    open: list[str] = field(default_factory=list)
    sensed: Json = field(default_factory=dict)  # other keys of the condition

    def declare(self, condition: Json) -> None:
        self.condition = condition
        self._merge()
        self.revision = self.serial

    def _merge(self) -> None:
        sensed = set(map(plain_key, self.tanks))
        tanks = {
            name: filling for name, filling in self.condition.get("tanks", {}).items() if plain_key(name) not in sensed
        }
        self.in_force = (
            self.condition
            | self.sensed
            | {
                "tanks": tanks | self.tanks,
                "open": [*self.condition.get("open", ()), *self.open],
            }
        )
        self.serial += 1

    def follow(self, key: str, value: float, least_change: float) -> None:
        if key not in self.sensed or abs(value - self.sensed[key]) >= least_change:
            self.sensed[key] = value
            self._merge()

    def sense(self, setup: Setup, samples: list[Sample], frame: Frame) -> None:
        """A tank whose gauge is lost keeps its last filling; a hatch whose switch is lost counts as open."""
        tanks, opened = dict(self.tanks), []
        for wire in setup.measuring["tank_level"]:
            assert wire.tank
            name, value = wire.tank.name, samples[wire.index].value
            if value is not None:
                level = self.levels[name] = frame.smoothed(self.levels.get(name), value, _SLOSH)
                level = 0.0 if level < _TANK_STEP else 100.0 if level > 100 - _TANK_STEP else round(level, 1)
                if abs(level - tanks.get(name, -9)) >= _TANK_STEP:
                    tanks[name] = level
        for wire in setup.measuring["hatch"]:
            name, value = wire.spec.opening or "", samples[wire.index].value
            if value is None or is_on(wire, value):
                opened.append(name)
            if value is not None:
                frame.judge("hatch_open", is_on(wire, value), wire.label, name=name)
        if tanks != self.tanks or opened != self.open:
            self.tanks, self.open = tanks, opened
            self._merge()
