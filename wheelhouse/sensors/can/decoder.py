"""Hands each frame to whatever describes it. One bus may carry several protocols."""

from collections import defaultdict
from collections.abc import Collection, Iterable

from wheelhouse.files.yaml_tree import plain_key
from wheelhouse.sensors.can import j1939, nmea2000
from wheelhouse.sensors.can.canopen import CanopenSensor
from wheelhouse.sensors.can.frames import Filter, Frame, frame_of, group_of
from wheelhouse.sensors.can.signals import reading_of
from wheelhouse.sensors.readings import Decoded, Rejected
from wheelhouse.vessel.can_bus import Bus, CanSignal

UNDESCRIBED = "nothing describes the frame"


class CanDecoder:
    def __init__(self, bus: Bus, wanted: Collection[str] | None = None) -> None:
        """With `wanted`, it knows only what gives one of those fields."""
        keys = None if wanted is None else {plain_key(field) for field in wanted}

        def is_wanted(fields: Iterable[str]) -> bool:
            return keys is None or any(
                key == plain_key(field) or (field.endswith(".") and key.startswith(field))
                for field in fields
                for key in keys
            )

        self._by_id: dict[tuple[int, bool], list[CanSignal]] = defaultdict(list)
        self._by_group: dict[tuple[int, int | None], list[CanSignal]] = defaultdict(list)  # and by sender
        addresses: dict[int, set[int]] = defaultdict(set)
        for signal in (own for own in bus.signals if own.j1939):
            addresses[group_of(signal.id)].add(signal.id & 0xFF)
        for signal in (own for own in bus.signals if is_wanted([own.field])):
            if signal.j1939:
                group = group_of(signal.id)
                self._by_group[group, j1939.meant_sender(signal.id, len(addresses[group]) > 1)].append(signal)
            else:
                self._by_id[signal.id, signal.is_extended].append(signal)
        sensors = [CanopenSensor(node) for node in bus.canopen if is_wanted(node.fields)]
        self._canopen = {id: [each for each in sensors if id in each.ids] for own in sensors for id in own.ids}
        self._own_fields = {plain_key(signal.field) for signal in bus.signals}
        self._nmea2000 = nmea2000.Nmea2000()
        self._standard = {number for number, group in nmea2000.GROUPS.items() if is_wanted(group.fields)}
        self._standard |= set(j1939.SLOPES) if is_wanted(j1939.FIELDS) else set()

    def _signals_in(self, frame: Frame) -> list[CanSignal]:
        keys = [(group_of(frame.id), sender) for sender in (None, frame.sender)] if frame.is_extended else []
        of_its_group = (signal for key in keys for signal in self._by_group.get(key, ()))
        return [*self._by_id.get((frame.id, frame.is_extended), ()), *of_its_group]

    def _is_standard(self, frame: Frame) -> bool:
        return group_of(frame.id) in self._standard if frame.is_extended else frame.id in self._canopen

    def knows(self, frame: Frame) -> bool:
        return self._is_standard(frame) or bool(self._signals_in(frame))

    def filters(self) -> set[Filter]:
        """They pass every frame that it knows."""
        ids = [*self._by_id, *((id, False) for id in self._canopen)]
        groups = [*self._standard, *(group for group, _sender in self._by_group)]
        return {*(Filter.of_id(*own) for own in ids), *map(Filter.of_group, groups)}

    def __call__(self, line: str) -> list[Decoded]:
        if (frame := frame_of(line)) is None:
            return []
        if not ((signals := self._signals_in(frame)) or self._is_standard(frame)):
            return [Rejected(f"{UNDESCRIBED} {frame.line.decode().partition('#')[0]}, of {len(frame.data)} bytes")]
        group = group_of(frame.id) if frame.is_extended else -1
        decoded: list[Decoded] = [reading for signal in signals if (reading := reading_of(signal, frame))]
        if group in self._standard:
            # A maker's own signal of the same name may be quite another thing, such as the speed of a winch.
            readings = j1939.slope(frame) if group in j1939.SLOPES else self._nmea2000(frame)
            decoded += [reading for reading in readings if reading.field not in self._own_fields]
        for sensor in () if frame.is_extended else self._canopen.get(frame.id, ()):
            decoded += sensor(frame)
        return decoded
