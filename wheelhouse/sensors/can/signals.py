"""A maker's own signals, as a DBC file or the station file describes them."""

import math
import struct

from wheelhouse.sensors.can.frames import Frame
from wheelhouse.sensors.can.j1939 import is_a_code
from wheelhouse.sensors.readings import Malformed, Reading, Status, measured
from wheelhouse.units import to_base
from wheelhouse.vessel.can_bus import Bits, CanSignal

FLOATS = {32: "<f", 64: "<d"}

_WHOLE = {"deg": 360, "%": 100}


def shift_of(field: Bits, size: int) -> int:
    """Of its lowest bit, in a frame of so many bytes that is read as one number in the field's byte order."""
    if field.byte_order == "little":
        return field.start
    byte, bit = divmod(field.start, 8)
    return 8 * (size - 1 - byte) + bit - (field.bits - 1)


def _raw(field: Bits, frame: Frame) -> int:
    shift = shift_of(field, len(frame.data))
    if shift < 0 or shift + field.bits > 8 * len(frame.data):
        raise Malformed(f"frame {frame.id:X} has {len(frame.data)} bytes, too few for its signals")
    return int.from_bytes(frame.data, field.byte_order) >> shift & (1 << field.bits) - 1


def _uses_every_count(signal: CanSignal) -> bool:
    span, unit = to_base(abs(signal.scale) * (1 << signal.bits), signal.unit or "")
    return math.isclose(span, _WHOLE.get(unit, math.inf), rel_tol=0.005)


def _status(signal: CanSignal, raw: int, count: float, value: float) -> Status:
    """A file may give a code as the number or as its bits. All ones is one too, unless it is the top of a whole."""
    if {raw, count} & {*signal.overload}:
        return "overload"
    if {raw, count} & {*signal.no_value} or not math.isfinite(value):
        return "fault"
    if signal.j1939 and signal.type == "unsigned" and is_a_code(raw, signal.bits):
        return "fault"
    slack = abs(signal.scale) / 2 * (signal.type != "float")
    if signal.range and not signal.range[0] - slack <= value <= signal.range[1] + slack:
        return "fault"
    highest = (1 << signal.bits - (signal.type == "signed")) - 1
    is_at_an_end = signal.bits >= 8 and signal.type != "float" and count in (highest, -highest - 1)
    return "fault" if is_at_an_end and not _uses_every_count(signal) else "ok"


def reading_of(signal: CanSignal, frame: Frame) -> Reading | None:
    """None where a multiplexed frame carries other signals this time."""
    if signal.length and len(frame.data) < signal.length:
        raise Malformed(f"frame {frame.id:X} has {len(frame.data)} bytes, expected {signal.length}")
    if any(_raw(selector, frame) not in selector.values for selector in signal.only_if):
        return None
    count: float = (raw := _raw(signal, frame))
    if signal.type == "float":
        (count,) = struct.unpack(FLOATS[signal.bits], raw.to_bytes(signal.bits // 8, "little"))
    elif signal.type == "signed" and raw >> signal.bits - 1:
        count = raw - (1 << signal.bits)
    value, unit = count * signal.scale + signal.offset, signal.unit or ""
    status = _status(signal, raw, count, value)
    reading = (
        measured(signal.field, value, unit)
        if status == "ok"
        else Reading(signal.field, None, to_base(0, unit)[1], status)
    )
    return reading._replace(sentence=f"@{frame.sender}") if signal.j1939 else reading
