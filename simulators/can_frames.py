"""Signals as the frames of a CAN bus, and a serial-line adapter that passes them on."""

import math
import struct
from collections import defaultdict
from collections.abc import Iterator, Sequence

from wheelhouse.files.yaml_tree import plain_key
from wheelhouse.sensors.can import canopen, j1939, nmea2000
from wheelhouse.sensors.can.frames import Frame, frame_of
from wheelhouse.sensors.can.signals import FLOATS, shift_of
from wheelhouse.simulators.sensors import Signal
from wheelhouse.vessel.can_bus import Bits, Bus, CanSignal, Node

_USUAL_ADDRESS, _PRIORITY = 35, 3
_A_DEGREE = math.radians(1) / nmea2000.RADIAN  # counts
Values = dict[str, float]


def _counted(value: float, form: str) -> int:
    """What is no number, or does not fit, is "not available"."""
    bits = 8 * struct.calcsize(f"<{form}")
    top = (1 << bits - form.islower()) - 1
    return round(value) if math.isfinite(value) and -top * form.islower() <= round(value) < top else top


def _packed(forms: str, *values: float) -> bytes:
    return struct.pack(f"<{forms}", *map(_counted, values, forms))


def _fast_packet(data: bytes) -> list[bytes]:
    whole = bytes([len(data)]) + data
    return [(bytes([at // 7]) + whole[at : at + 7]).ljust(8, b"\xff") for at in range(0, len(whole), 7)]


def _standard(values: Values) -> Iterator[tuple[int, bytes]]:
    """Each frame's group and data."""
    none = math.nan

    def angle(field: str, all_round: bool = False) -> float:
        return (values.get(field, none) % 360 if all_round else values.get(field, none)) * _A_DEGREE

    if {"heel", "trim"} & values.keys():
        yield nmea2000.ATTITUDE, _packed("Bhhh", 0, none, angle("trim"), angle("heel"))
    for field, reference in (("wind_speed", 2), ("true_wind_speed", 0)):
        if field in values:
            yield nmea2000.WIND, _packed("BHHB", 0, 100 * abs(values[field]), 90 * _A_DEGREE, 0xF8 | reference)
    if {"latitude", "longitude"} <= values.keys():
        fix = _packed("BHIqqqB", 0, none, none, 1e16 * values["latitude"], 1e16 * values["longitude"], 0, 0x10)
        yield from ((nmea2000.FIX, part) for part in _fast_packet(fix.ljust(43, b"\xff")))
    if {"course", "speed"} & values.keys():
        yield nmea2000.COURSE, _packed("BBHH", 0, 0xFC, angle("course", True), 100 * values.get("speed", none))
    if "heading" in values:
        yield nmea2000.HEADING, _packed("BHhhB", 0, angle("heading", True), none, none, 0xFC)
    if "rudder" in values:
        yield nmea2000.RUDDER, _packed("BBhh", 0, 0xF8, none, angle("rudder"))
    if "engine_speed" in values:
        yield nmea2000.ENGINE, _packed("BH", 0, 4 * abs(values["engine_speed"]))
    for field in (own for own in values if own.startswith("tank.")):
        _tank, fluid, instance = field.split(".")
        kind = nmea2000.FLUIDS.index(fluid) if fluid in nmea2000.FLUIDS else int(fluid.removeprefix("fluid"))
        yield nmea2000.FLUID_LEVEL, _packed("Bh", 16 * kind + int(instance), values[field] / 0.004)
    if set(j1939.FIELDS) & values.keys():
        slope = j1939.SLOPES[j1939.SSI2]
        counts = (_counted((values.get(field, none) - slope.offset) / slope.step, "I") for field in j1939.FIELDS)
        yield j1939.SSI2, b"".join(min(count, 0xFFFFFF).to_bytes(3, "little") for count in counts) + bytes(2)


def _of_a_node(node: Node, values: Values) -> Frame:
    form = canopen.form_of(node)[1]
    own = (values.get(plain_key(field), math.nan) for field in node.fields)
    counts = [(value % 360 if node.counts_a_turn else value) / canopen.step_of(node) for value in own]
    return Frame(canopen.pdo_id(node), False, _packed(form * len(counts), *counts))


def _raw(signal: CanSignal, value: float) -> int:
    count, is_signed = (value - signal.offset) / signal.scale, signal.type == "signed"
    if signal.type == "float":
        return int.from_bytes(struct.pack(FLOATS[signal.bits], count), "little")
    top = (1 << signal.bits - is_signed) - 1
    if not math.isfinite(count):
        return (*signal.overload * (value == math.inf), *signal.no_value, top)[0]
    return min(max(round(count), -(top + 1) * is_signed), top)


def _put(data: bytes, field: Bits, raw: int) -> bytes:
    placed = (raw & (1 << field.bits) - 1) << shift_of(field, len(data))
    return (int.from_bytes(data, field.byte_order) | placed).to_bytes(len(data), field.byte_order)


def _of_a_maker(bus: Bus, values: Values) -> Iterator[Frame]:
    frames: dict[tuple[object, ...], Frame] = {}
    for signal in (own for own in bus.signals if plain_key(own.field) in values):
        key = (signal.id, *(selector.values[0] for selector in signal.only_if))
        data = frames[key].data if key in frames else bytes(signal.length or 8)
        for selector in signal.only_if:
            data = _put(data, selector, selector.values[0])
        data = _put(data, signal, _raw(signal, values[plain_key(signal.field)]))
        frames[key] = Frame(signal.id, signal.is_extended, data)
    yield from frames.values()


def can_lines(bus: Bus, signals: Sequence[Signal]) -> list[bytes]:
    unitless = {plain_key(signal.field): signal.unitless for signal in signals}
    frames = list(_of_a_maker(bus, unitless))
    frames += [_of_a_node(node, unitless) for node in bus.canopen if unitless.keys() & map(plain_key, node.fields)]
    by_sender: dict[int, Values] = defaultdict(dict)
    described = {plain_key(own.field) for own in bus.signals}
    for signal in (own for own in signals if plain_key(own.field) not in described):
        by_sender[int(signal.sender or _USUAL_ADDRESS)][plain_key(signal.field)] = signal.value
    for sender, values in by_sender.items():
        frames += [
            Frame(_PRIORITY << 26 | group << 8 | sender, True, data.ljust(8, b"\xff"))
            for group, data in _standard(values)
        ]
    return [frame.line for frame in frames]


class SerialAdapter:
    """It passes frames on only while it is open, and keeps each command that it was given."""

    def __init__(self) -> None:
        self.commands: list[bytes] = []
        self.is_open, self.frames, self._partial = False, 0, b""

    def hear(self, data: bytes) -> None:
        *commands, self._partial = (self._partial + data).split(b"\r")
        for command in filter(None, commands):
            self.commands.append(command)
            self.is_open = {b"L": True, b"O": True, b"C": False}.get(command, self.is_open)

    def passed_on(self, lines: Sequence[bytes]) -> bytes:
        frames = [frame for line in lines if self.is_open and (frame := frame_of(line.decode()))]
        self.frames += len(frames)
        return "".join(
            (f"T{id:08X}" if is_extended else f"t{id:03X}") + f"{len(data)}{data.hex().upper()}\r"
            for id, is_extended, data in frames
        ).encode()
