"""Modbus register maps: which blocks to ask for, and what their words mean.

The poller writes each reply as a line of text, such as `1 holding 52: 00FA 0003`. That line is what the record keeps
and what is decoded, so Modbus plays from a capture like any other protocol.
"""

import math
import re
import struct
from collections.abc import Sequence
from dataclasses import dataclass

from wheelhouse.sensors.readings import Decoded, Malformed, Reading, Rejected, Status, measured
from wheelhouse.units import to_base
from wheelhouse.vessel.sources import Device, Polling, Register

_MOST_WORDS = 120
_REPLY = re.compile(r"(\d{1,3}) (holding|input|coil|discrete) (\d{1,5}): (.*)", re.ASCII)
_WORDS = re.compile(r"[0-9A-Fa-f]{4}( [0-9A-Fa-f]{4})*")
FORMATS = {"int16": ">h", "uint16": ">H", "int32": ">i", "uint32": ">I", "float32": ">f"}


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


def _span(register: Register) -> Block:
    return Block(register.table, min(register.addresses), max(register.addresses) + 1, [register])


def blocks(device: Device) -> list[Block]:
    """Only neighbours are joined, since many devices refuse a request that spans an unused address."""
    spans = [_span(register) for register in device.registers]
    joined: list[Block] = []
    for span in sorted(spans, key=lambda span: (span.table, span.start)):
        last = joined[-1] if joined else None
        if last and last.table == span.table and span.start <= last.end and span.end - last.start <= _MOST_WORDS:
            last.end = max(last.end, span.end)
            last.registers += span.registers
        else:
            joined.append(span)
    return joined


def reply_line(device: Device, block: Block, words: Sequence[int] | str) -> bytes:
    """`words` may be the reason why the device refused."""
    text = words if isinstance(words, str) else " ".join(f"{word:04X}" for word in words)
    return f"{device.device_id} {block.table} {block.start}: {text}\n".encode()


class Replies:
    """Decodes reply lines: every register of the map that lies within one, whichever map it was polled with."""

    def __init__(self, polling: Polling) -> None:
        self._spans = [
            (device, _span(register))
            for device in polling.devices
            for block in blocks(device)
            for register in block.registers
        ]

    def __call__(self, line: str) -> list[Decoded]:
        if not (reply := _REPLY.fullmatch(line.strip())):
            raise Malformed("not a Modbus reply, such as '1 holding 52: 00FA 0003'")
        device_id, table, start, text = int(reply[1]), reply[2], int(reply[3]), reply[4]
        if not _WORDS.fullmatch(text):
            return [Rejected(text)]
        words = [int(word, 16) for word in text.split()]
        return [
            _reading(device.field_of(register), register, start, words)
            for device, span in self._spans
            if (device.device_id, span.table) == (device_id, table)
            and start <= span.start <= span.end <= start + len(words)
            for register in span.registers
        ]


def in_order(data: bytes, order: str | None) -> bytes:
    """From the device's order to the highest byte first, or back."""
    words = [data[at : at + 2] for at in range(0, len(data), 2)]
    words = words[::-1] if order in ("little", "cdab", "dcba") else words
    return b"".join(word[::-1] if order in ("badc", "dcba") else word for word in words)


def _has_no_value(register: Register, packed: bytes, start: int, words: Sequence[int]) -> bool:
    """A manual may give a code as the number or as its bits, such as -32768 or 0x8000."""
    found = [(words[at - start].to_bytes(2), ">h") for at in register.no_value_at] or [(packed, FORMATS[register.type])]
    return all(
        any(
            code == int.from_bytes(data) or _is_same(code, struct.unpack(form, data)[0], form)
            for code in register.no_value
        )
        for data, form in found
    )


def _is_same(code: float, number: float, form: str) -> bool:
    return math.isclose(code, number, rel_tol=1e-6) if form == FORMATS["float32"] else code == number


def _reading(field: str, register: Register, start: int, words: Sequence[int]) -> Reading:
    own = words[register.address - start :][: register.words]
    packed = in_order(struct.pack(f">{register.words}H", *own), register.word_order)
    value = struct.unpack(FORMATS[register.type], packed)[0] * register.scale
    status: Status = "ok" if math.isfinite(value) and not _has_no_value(register, packed, start, words) else "fault"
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
