"""Weighing indicators. An overload comes without a number, and a net weight is refused, since its tare hides load."""

import re

from wheelhouse.sensors.readings import Decoded, Malformed, Reading, Status, decimal, measured

_WEIGHT = r"([+-]?) *(\d+(?:[.,]\d*)?|[.,]\d+)"
_MASS_UNITS = "kg|t|lb|g|kn|n"
_ST_GS = re.compile(r"(?:\d\d)?(ST|US|OL|UL|TL) ?,(GS|NT|TR|PT|G ?|N ?) ?,(.*)", re.ASCII)
_ST_GS_WEIGHT = re.compile(rf" *{_WEIGHT} *,? *({_MASS_UNITS}) *", re.ASCII | re.IGNORECASE)
_SICS = re.compile(rf"S +[SD] +{_WEIGHT} +({_MASS_UNITS}) *", re.ASCII | re.IGNORECASE)
_RICE_LAKE = re.compile(r"([ +\-^\]_])(.{7})([LKTGO ])([GN])([ IMOZH]?)")
_RICE_LAKE_UNITS = {"L": "lb", "K": "kg", "T": "t", "G": "g", "O": "oz"}
_TOLEDO_UNITS = {1: "g", 2: "t", 3: "oz"}
_STX = "\x02"


def _without_number(status: Status) -> list[Decoded]:
    return [Reading("weight", None, "t", status)]


def _weight(sign: str, digits: str, unit: str) -> list[Decoded]:
    return [measured("weight", decimal(sign.strip() + digits.replace(",", ".")), unit)]


def st_gs(line: str) -> list[Decoded]:
    frame = _ST_GS.fullmatch(line.strip("\x02\x03\x1b "))
    if not frame:
        raise Malformed("not an ST,GS frame")
    state, kind, rest = frame.groups()
    if state == "OL":
        return _without_number("underload" if rest.lstrip().startswith("-") else "overload")
    if state in ("UL", "TL"):
        return _without_number("underload" if state == "UL" else "fault")
    if not (weight := _ST_GS_WEIGHT.fullmatch(rest)):
        raise Malformed("no weight with a unit of mass")
    return _weight(*weight.groups()) if kind[0] == "G" else _without_number("net")


def mt_sics(line: str) -> list[Decoded]:
    if weight := _SICS.fullmatch(line.strip()):
        return _weight(*weight.groups())
    states: dict[str, Status] = {"S +": "overload", "S -": "underload", "S I": "fault"}
    if (reply := " ".join(line.split())) not in states:
        raise Malformed("not an MT-SICS weight")
    return _without_number(states[reply])


class Toledo:
    """For steps of 10 or 100, some indicators send the trailing zeros and some do not; another digit there tells."""

    def __init__(self) -> None:
        self._zeros_left_out = False

    def __call__(self, line: str) -> list[Decoded]:
        frame = line.encode("latin-1")[-16:]
        if len(line) == 1:  # the optional checksum, which follows the CR
            return []
        if len(frame) != 16 or frame[0] != ord(_STX):
            raise Malformed("not a Toledo continuous frame")
        point, flags, units = frame[1] & 7, frame[2], frame[3] & 7
        if flags & 4:
            return _without_number("underload" if flags & 2 else "overload")
        if not all(part.lstrip().isdigit() for part in (frame[4:10], *([frame[10:]] if flags & 1 else []))):
            raise Malformed("the weight is not six digits")
        if units and units not in _TOLEDO_UNITS:
            raise Malformed("the unit is none of kg, lb, t, g and oz")
        count = int(frame[4:10]) * (-1 if flags & 2 else 1) + (int(frame[10:]) if flags & 1 else 0)
        self._zeros_left_out |= point < 2 and count % 10 ** (2 - point) != 0
        factor = 10.0 ** (2 - point) if point >= 2 or self._zeros_left_out else 1.0
        return [measured("weight", count * factor, _TOLEDO_UNITS.get(units) or ("kg" if flags & 16 else "lb"))]


def rice_lake(line: str) -> list[Decoded]:
    frame = _RICE_LAKE.fullmatch(line.rpartition(_STX)[2]) if _STX in line else None
    if not frame:
        raise Malformed("not a Rice Lake frame")
    sign, digits, unit, kind, state = frame.groups()
    if "^" in digits:
        return _without_number("overload")
    if digits.strip("]_ ") == "" and digits.strip():
        return _without_number("underload")
    if state == "O":
        return _without_number("underload" if sign == "-" else "overload")
    if state in ("I", "H"):
        return _without_number("fault")
    if unit == " ":
        raise Malformed("the frame states no unit")
    return _weight(sign, digits.strip(), _RICE_LAKE_UNITS[unit]) if kind == "G" else _without_number("net")
