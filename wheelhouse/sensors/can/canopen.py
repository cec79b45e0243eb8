"""CANopen inclinometers (CiA 410) and encoders (CiA 406), which the crane's own controller has started."""

import struct

from wheelhouse.sensors.can.frames import Frame
from wheelhouse.sensors.readings import Decoded, Malformed, Reading, Rejected, measured
from wheelhouse.units import to_base
from wheelhouse.vessel.can_bus import Node

EMERGENCY, FIRST_PDO, NEXT_PDO, HEARTBEAT = 0x80, 0x180, 0x100, 0x700  # ids, to which the node's number is added
_FORMS = {"int16": "<h", "uint16": "<H", "int32": "<i"}
_NO_VALUES = {"<h": (0x7FFF, -0x8000), "<H": (0xFFFF,), "<i": (0x7FFFFFFF, -0x80000000)}
_OF_THE_BUS = (0x81, 0x82)  # the high bytes of the emergency codes that say nothing of the measurement
_HARMLESS = (0x00, 0x10, 0x11)  # error registers: no error, or one of the bus alone
_BOOTED = b"\0"


def pdo_id(node: Node) -> int:
    return FIRST_PDO + NEXT_PDO * (node.pdo - 1) + node.node


def form_of(node: Node) -> str:
    """For `struct`."""
    return _FORMS[node.type or ("int16" if node.profile == "inclinometer" else "int32")]


def step_of(node: Node) -> float:
    return node.resolution or 360 / (node.counts_a_turn or 1)


class CanopenSensor:
    def __init__(self, node: Node) -> None:
        self._node, self._has_failed = node, False
        self.ids = (pdo_id(node), EMERGENCY + node.node, HEARTBEAT + node.node)

    def __call__(self, frame: Frame) -> list[Decoded]:
        node, data = self._node, frame.data
        if frame.id == HEARTBEAT + node.node:
            self._has_failed &= data != _BOOTED
            return []
        if frame.id == EMERGENCY + node.node:
            return self._emergency(data)
        form = form_of(node)
        if len(data) < (size := struct.calcsize(form)):
            raise Malformed(f"node {node.node} sends {len(data)} bytes, too few for its `type`")
        counts = struct.iter_unpack(form, data[: len(data) // size * size])
        return [self._reading(field, raw) for field, (raw,) in zip(node.fields, counts, strict=False)]

    def _reading(self, field: str, raw: int | None) -> Reading:
        node = self._node
        no_values = (*_NO_VALUES[form_of(node)], *[-1] * bool(node.counts_a_turn))
        if raw is None or self._has_failed or raw in no_values:
            return Reading(field, None, to_base(0, node.unit)[1], "fault")
        return measured(field, raw * step_of(node) % 360 if node.counts_a_turn else raw * step_of(node), node.unit)

    def _emergency(self, data: bytes) -> list[Decoded]:
        """A node gives no readings from then until it says that the error has gone, or boots."""
        code, register = struct.unpack("<HB", data.ljust(3, b"\xff")[:3])
        if code >> 8 in _OF_THE_BUS:
            return []
        self._has_failed = bool(code or register not in _HARMLESS)
        faults = [self._reading(field, None) for field in self._node.fields]
        return [*faults, Rejected(f"node {self._node.node} reports the error {code:04X}h")] if self._has_failed else []
