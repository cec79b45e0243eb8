"""What a decoder gives."""

import re
from typing import Literal, NamedTuple

from wheelhouse.units import to_base

Status = Literal["ok", "doubtful", "overload", "underload", "net", "fault"]
_DECIMAL = re.compile(r"[+-]?(\d{1,12}\.?\d{0,20}|\.\d{1,20})([eE][+-]?\d{1,2})?", re.ASCII)


class Reading(NamedTuple):
    """The value is None unless the status is `ok` or `doubtful`."""

    field: str
    value: float | None
    unit: str
    status: Status = "ok"
    sentence: str = ""


class Rejected(NamedTuple):
    reason: str


class Order(NamedTuple):
    """The fields of an ACN, with which a bridge asks for something to be done to an alert."""

    fields: tuple[str, ...]


Decoded = Reading | Rejected | Order


class Malformed(ValueError):
    """Raised inside a decoder to reject the line in hand."""


def decimal(text: str, what: str = "value") -> float:
    """Stricter than `float`, which also takes nan, inf and 1_000."""
    if not _DECIMAL.fullmatch(text.strip()):
        raise Malformed(f"{what} '{text[:20]}' is not a number")
    return float(text)


def measured(field: str, value: float, unit: str, status: Status = "ok") -> Reading:
    return Reading(field, *to_base(value, unit), status)
