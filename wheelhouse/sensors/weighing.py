"""Weighing indicators. An overload comes without a number, and a weight whose tare is unknown is none."""

import math
import re

from wheelhouse.sensors.readings import Decoded, Malformed, Reading, Status, decimal
from wheelhouse.units import to_base

_WEIGHT = r"([+-]?) *(\d+(?:[.,]\d*)?|[.,]\d+)"
_MASS_UNITS = "kg|t|lb|g|kn|n"
_ST_GS = re.compile(r"(?:\d\d)?(ST|US|OL|UL|TL) ?,(?:(GS|NT|TR|PT|G ?|N ?) ?,)?(.*)", re.ASCII)
_ST_GS_WEIGHT = re.compile(rf" *{_WEIGHT} *,? *({_MASS_UNITS}) *", re.ASCII | re.IGNORECASE)
_SICS = re.compile(rf"S +[SD] +{_WEIGHT} +({_MASS_UNITS}) *", re.ASCII | re.IGNORECASE)
_RICE_LAKE = re.compile(r"([ +\-^\]_])(.{7})([LKTGO ])([GN])([ IMOZH]?)")
_RICE_LAKE_UNITS = {"L": "lb", "K": "kg", "T": "t", "G": "g", "O": "oz"}
_SICS_TARE = re.compile(rf"TA A {_WEIGHT} ({_MASS_UNITS})", re.ASCII | re.IGNORECASE)
_SICS_STATES: dict[str, Status] = {"S +": "overload", "S -": "underload", "S I": "fault"}
_TARE_LASTS = 100  # weights: more than the fastest indicator sends between two questions
_STX = "\x02"


def without_number(status: Status) -> list[Decoded]:
    return [Reading("weight", None, "t", status)]


def _tonnes(sign: str, digits: str, unit: str) -> float:
    return to_base(decimal(sign.strip() + digits.replace(",", ".")), unit)[0]


def _weight(sign: str, digits: str, unit: str) -> list[Decoded]:
    return [Reading("weight", _tonnes(sign, digits, unit), "t")]


def st_gs(line: str, gross: bool = False) -> list[Decoded]:
    """A frame that says neither gross nor net is taken only where the source is declared `gross`."""
    frame = _ST_GS.fullmatch(line.strip("\x01\x02\x03\x1b "))
    if not frame:
        raise Malformed("not an ST,GS frame")
    state, kind, rest = frame.groups()
    if state == "OL":
        return without_number("underload" if rest.lstrip().startswith("-") else "overload")
    if state in ("UL", "TL"):
        return without_number("underload" if state == "UL" else "fault")
    if not (weight := _ST_GS_WEIGHT.fullmatch(rest)):
        raise Malformed("no weight with a unit of mass")
    if not (kind or gross):
        raise Malformed("says neither gross nor net; if it cannot be tared, give the source gross: true")
    return _weight(*weight.groups()) if not kind or kind[0] == "G" else without_number("net")


class MtSics:
    """Its weights are net, so the link keeps asking for the tare, and the two are added.

    A question that is still open stands in the stream too. A log with neither question nor answer is taken as it is.
    """

    def __init__(self, gross: bool = False) -> None:
        """One that is `gross` is never asked."""
        self._gross = gross
        self._tare: float | None = 0.0  # t
        self._weights_left: float = math.inf  # for which that is good

    def __call__(self, line: str) -> list[Decoded]:
        reply = " ".join(line.split())
        if tare := _SICS_TARE.fullmatch(reply):
            self._tare = _tonnes(*tare.groups())
            self._weights_left = max(self._weights_left, _TARE_LASTS)
            return []
        if reply in ("TA", "TA I", "TA L", "ES", "EL") and not self._gross:
            self._tare, self._weights_left = None, 0
            return []
        if weight := _SICS.fullmatch(reply):
            self._weights_left = max(self._weights_left - 1, -1)
            if self._tare is None or self._weights_left < 0:
                return without_number("net")
            return [Reading("weight", _tonnes(*weight.groups()) + self._tare, "t")]
        if reply not in _SICS_STATES:
            raise Malformed("not an MT-SICS weight")
        return without_number(_SICS_STATES[reply])


def rice_lake(line: str) -> list[Decoded]:
    frame = _RICE_LAKE.fullmatch(line.rpartition(_STX)[2]) if _STX in line else None
    if not frame:
        raise Malformed("not a Rice Lake frame")
    sign, digits, unit, kind, state = frame.groups()
    if "^" in digits:
        return without_number("overload")
    if digits.strip("]_ ") == "" and digits.strip():
        return without_number("underload")
    if state == "O":
        return without_number("underload" if sign == "-" else "overload")
    if state in ("I", "H"):
        return without_number("fault")
    if unit == " ":
        raise Malformed("the frame states no unit")
    return _weight(sign, digits.strip(), _RICE_LAKE_UNITS[unit]) if kind == "G" else without_number("net")
