"""SAE J1939's two slope messages. Such a sensor may sit on a boom, so its fields are not called heel and trim."""

from typing import NamedTuple

from wheelhouse.sensors.can.frames import Frame, group_of
from wheelhouse.sensors.readings import Malformed, Reading, Status

FIELDS = ("pitch", "roll")
_LAST_VALID = 0xFA  # of a number's top byte: above it are the codes for errors and "not available"
_PROPRIETARY, _NO_ADDRESS = (0xEF, 0xFF), 0xFE  # the high bytes of such groups; the null address
_MERITS: tuple[Status, ...] = ("ok", "doubtful", "fault", "fault")  # sound, degraded, failed and not available


class Slope(NamedTuple):
    size: int  # bytes of each angle
    step: float  # degrees
    offset: float
    merits: tuple[int, int]  # the bits of the seventh byte at which each angle's figure of merit starts


SSI, SSI2 = 61459, 61481
SLOPES = {SSI: Slope(2, 0.002, -64, (0, 2)), SSI2: Slope(3, 1 / 32768, -250, (2, 6))}


def meant_sender(id: int, is_described_twice: bool) -> int | None:
    """Of a frame that a maker describes; None for any. In a proprietary group, each device has a layout of its own."""
    is_proprietary = group_of(id) >> 8 & 0xFF in _PROPRIETARY
    return id & 0xFF if (is_proprietary or is_described_twice) and id & 0xFF < _NO_ADDRESS else None


def is_a_code(raw: int, bits: int) -> bool:
    """Rather than a number."""
    return raw >> bits - 8 > _LAST_VALID if bits >= 8 else bits > 1 and raw >= (1 << bits) - 2


def slope(frame: Frame) -> list[Reading]:
    number, data = group_of(frame.id), frame.data
    if len(data) != 8:
        raise Malformed(f"PGN {number} has {len(data)} bytes, expected 8")
    layout, readings = SLOPES[number], []
    for count, (field, merit) in enumerate(zip(FIELDS, layout.merits, strict=True)):
        raw = int.from_bytes(data[count * layout.size :][: layout.size], "little")
        status = "fault" if is_a_code(raw, 8 * layout.size) else _MERITS[data[6] >> merit & 3]
        value = None if status == "fault" else raw * layout.step + layout.offset
        readings.append(Reading(field, value, "deg", status, f"{number}@{frame.sender}"))
    return readings
