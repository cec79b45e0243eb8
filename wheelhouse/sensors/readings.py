"""What a decoder is given, and what it gives."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal, NamedTuple

from wheelhouse.units import to_base

Status = Literal["ok", "doubtful", "overload", "underload", "net", "fault"]
Quality = Literal["good", "doubtful", "stale", "invalid", "missing"]  # of a figure that is made from readings
_DECIMAL = re.compile(r"[+-]?(\d{1,12}\.?\d{0,20}|\.\d{1,20})([eE][+-]?\d{1,2})?", re.ASCII)


class Reading(NamedTuple):
    """The value is None unless the status is `ok` or `doubtful`."""

    field: str
    value: float | None
    unit: str
    status: Status = "ok"
    sentence: str = ""  # and after an @, on a bus or a server, the device that sent it

    @property
    def sender(self) -> str:
        return self.sentence.partition("@")[2]


class SourceReading(NamedTuple):
    source: str
    reading: Reading


class Received(NamedTuple):
    """Bytes as a source sent them."""

    source: str
    data: bytes
    first: bool = False  # of a new connection, so they do not go on from the bytes before


class Rejected(NamedTuple):
    reason: str


class Order(NamedTuple):
    """The fields of an ACN, with which a bridge asks for something to be done to an alert."""

    fields: tuple[str, ...]
    destinations: tuple[str, ...] = ()  # that its tag block names; none is for everybody


Decoded = Reading | Rejected | Order


@dataclass
class Tally:
    """What has come of one source's lines."""

    accepted: int = 0
    rejected: int = 0
    last_rejection: str = ""

    def count(self, decoded: Iterable[Decoded]) -> None:
        for item in decoded:
            if isinstance(item, Rejected):
                self.rejected, self.last_rejection = self.rejected + 1, item.reason
            else:
                self.accepted += 1


class Malformed(ValueError):
    """Raised inside a decoder to reject the line in hand."""


def decimal(text: str, what: str = "value") -> float:
    """Stricter than `float`, which also takes nan, inf and 1_000."""
    if not _DECIMAL.fullmatch(text.strip()):
        raise Malformed(f"{what} '{text[:20]}' is not a number")
    return float(text)


def measured(field: str, value: float, unit: str, status: Status = "ok") -> Reading:
    return Reading(field, *to_base(value, unit), status)
