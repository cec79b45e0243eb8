"""A frame, and its line of text."""

import re
from typing import NamedTuple

from wheelhouse.sensors.readings import Malformed

ERROR_FLAG, BUS_OFF = 0x20000000, 0x40  # in the id of an error frame, as Linux has them
BUS_IS_OFF = "the CAN controller has gone bus-off; check the bit rate, the wiring and the terminators"
BUS_ERRORS = "an error frame; check the bit rate, the wiring and the terminators"

_TIME_AND_PORT = r"(?:\([^()]{1,40}\)\s+)?(?:[\w.-]+\s+)?(?:[RT]X\s+[B-]\s+[E-]\s+)?"
_ID = r"(?P<id>[0-9A-F]{8}|[0-9A-F]{3})"
_LOGGED = re.compile(rf"{_TIME_AND_PORT}{_ID}#(?:#[0-9A-F])?(?P<data>R\d?|(?:[0-9A-F]{{2}})*)(?:_\w)?(?: [RT])?", re.I)
_SHOWN = re.compile(rf"{_TIME_AND_PORT}{_ID}\s+\[(?P<size>\d\d?)\](?P<data>(?:\s+[0-9A-F]{{2}}\b)*)(?P<rest>.*)", re.I)
_FIRST_BROADCAST = 240  # of J1939's PDU formats: below it, the group's low byte is an address


class Frame(NamedTuple):
    id: int
    is_extended: bool
    data: bytes

    @property
    def line(self) -> bytes:
        return f"{self.id:0{8 if self.is_extended else 3}X}#{self.data.hex().upper()}\n".encode()

    @property
    def sender(self) -> int:
        """In J1939 and NMEA 2000."""
        return self.id & 0xFF


class Filter(NamedTuple):
    """As SocketCAN has them: a frame passes if its id has the same bits within the mask."""

    can_id: int
    can_mask: int
    extended: bool

    @classmethod
    def of_id(cls, id: int, is_extended: bool) -> "Filter":
        return cls(id, 0x1FFFFFFF, is_extended)

    @classmethod
    def of_group(cls, group: int) -> "Filter":
        return cls(group << 8, _bits_of_the_group(group) << 8, True)


def _bits_of_the_group(group: int) -> int:
    return 0x3FFFF if group >> 8 & 0xFF >= _FIRST_BROADCAST else 0x3FF00


def group_of(id: int) -> int:
    """The parameter group number of J1939 and NMEA 2000."""
    return id >> 8 & _bits_of_the_group(id >> 8)


def frame_of(line: str) -> Frame | None:
    """From either of candump's forms; None for a request, which has no data."""
    found = _LOGGED.fullmatch(line := line.strip()) or _SHOWN.fullmatch(line)
    if not found:
        raise Malformed("not a CAN frame as candump writes it, such as 09F11923#FF0000")
    id, parts = int(found["id"], 16), found.groupdict()
    if id & ERROR_FLAG:
        raise Malformed(BUS_IS_OFF if id & BUS_OFF else BUS_ERRORS)
    if found["data"].upper().startswith("R") or "remote" in parts.get("rest", ""):
        return None
    data = bytes.fromhex(found["data"])
    if len(data) != int(parts.get("size", len(data))):
        raise Malformed("a CAN frame that is cut short")
    return Frame(id, len(found["id"]) > 3, data)
