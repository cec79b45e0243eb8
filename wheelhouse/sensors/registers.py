"""Modbus register maps: which blocks to ask for, and what their words mean."""

import math
import struct
from collections.abc import Sequence
from dataclasses import dataclass

from wheelhouse.sensors.readings import Reading, Status, measured
from wheelhouse.units import to_base
from wheelhouse.vessel.sources import Device, Register

_MOST_WORDS = 120
_FORMATS = {"int16": ">h", "uint16": ">H", "int32": ">i", "uint32": ">I", "float32": ">f"}


@dataclass
class Block:
    """One request. A value and its status are always in the same one, so they are of the same moment."""

    table: str
    start: int
    end: int
    registers: list[Register]

    @property
    def count(self) -> int:
        return self.end - self.start


def blocks(device: Device) -> list[Block]:
    """Only neighbours are joined, since many devices refuse a request that spans an unused address."""
    spans = []
    for register in device.registers:
        status = register.status.address if register.status else register.address
        end = max(register.address + register.words, status + 1)
        spans.append(Block(register.table, min(register.address, status), end, [register]))
    joined: list[Block] = []
    for span in sorted(spans, key=lambda span: (span.table, span.start)):
        last = joined[-1] if joined else None
        if last and last.table == span.table and span.start <= last.end and span.end - last.start <= _MOST_WORDS:
            last.end = max(last.end, span.end)
            last.registers += span.registers
        else:
            joined.append(span)
    return joined


def readings(device: Device, block: Block, words: Sequence[int]) -> list[Reading]:
    return [_reading(device.field_of(register), register, block.start, words) for register in block.registers]


def _reading(field: str, register: Register, start: int, words: Sequence[int]) -> Reading:
    own = words[register.address - start :][: register.words]
    packed = struct.pack(f">{register.words}H", *(own[::-1] if register.word_order == "little" else own))
    value = struct.unpack(_FORMATS[register.type], packed)[0] * register.scale
    status: Status = "ok" if math.isfinite(value) else "fault"
    if bits := register.status:
        flags = words[bits.address - start]
        negative = bits.negative is not None and flags >> bits.negative & 1
        value = -abs(value) if negative else value
        if any(flags >> bit & 1 for bit in bits.overload):
            status = "underload" if negative else "overload"
        elif any(flags >> bit & 1 for bit in bits.fault):
            status = "fault"
    unit = register.unit or ""
    return measured(field, value, unit) if status == "ok" else Reading(field, None, to_base(0, unit)[1], status)
