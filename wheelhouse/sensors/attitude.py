"""Heel and trim in the sentences of motion sensors, and the transducers of XDR."""

import re
from functools import lru_cache
from typing import NamedTuple

from wheelhouse.sensors.readings import Decoded, Malformed, Reading, Rejected, Status, decimal
from wheelhouse.units import to_base

_ALIASES = {
    **dict.fromkeys(("roll", "heel", "heel angle", "roll angle"), "heel"),
    **dict.fromkeys(("ptch", "pitch", "trim", "trim angle", "pitch angle"), "trim"),
}
_XDR_UNITS = {
    "AD": "deg",
    "NN": "N",
    "DM": "m",
    "PB": "bar",
    "PP": "Pa",
    "VM": "m3",
    "VP": "%",
    "EP": "%",
    "HP": "%",
    "IA": "A",
}
_TSS1 = re.compile(r":[0-9A-Fa-f]{6} ([ +-]\d{4})([A-Za-z?])([ +-]\d{4}) ([ +-]\d{4})", re.ASCII)
_STEEPEST = 90
_NOT_GROUPS = "its fields do not fall into groups of type, value, unit and name"


def attitude(heel: str, trim: str, status: Status = "ok", heel_sign: int = 1, trim_sign: int = 1) -> list[Decoded]:
    """An empty angle is no reading."""
    given = (("heel", heel, heel_sign), ("trim", trim, trim_sign))
    angles = {name: sign * decimal(text, name) + 0.0 for name, text, sign in given if text.strip()}
    for name, angle in angles.items():
        _must_be_degrees(name, angle)
    return [Reading(name, None if status == "fault" else angle, "deg", status) for name, angle in angles.items()]


class _Transducer(NamedTuple):
    """What the type, unit and name of an XDR group say."""

    field: str
    unit: str
    factor: float = 1
    is_attitude: bool = False
    mistake: str = ""


@lru_cache(1000)  # a device sends the same few for ever
def _transducer(kind: str, unit: str, name: str) -> _Transducer:
    kind, unit, name = kind.strip(), unit.strip(), name.strip()
    if len(kind) > 1 or kind.isdigit() or not (unit.isalpha() or unit in ("", "%")):
        raise Malformed(_NOT_GROUPS)
    alias, known = _ALIASES.get(name.lower().replace("_", " ")), _XDR_UNITS.get((kind + unit).upper())
    if alias and not unit and kind.upper() in ("A", "G", ""):  # it may be radians, so the channel must say
        return _Transducer(alias, f"{kind}/?", is_attitude=True)
    if alias:
        mistake = "" if known == "deg" else f"{name} comes as {kind}/{unit}, not as an angle in degrees"
        return _Transducer(alias, "deg", is_attitude=True, mistake=mistake)
    factor, base = to_base(1, known) if known else (1, f"{kind}/{unit}" if unit else "")
    return _Transducer(name, base, factor)


def xdr(fields: list[str], sentence: str) -> list[Decoded]:
    if len(fields) % 4 == 1 and not fields[-1]:
        fields = fields[:-1]
    if len(fields) % 4:
        raise Malformed(_NOT_GROUPS)
    decoded: list[Decoded] = []
    for start in range(0, len(fields), 4):
        kind, text, unit, name = fields[start : start + 4]
        transducer = _transducer(kind, unit, name)
        if not transducer.field or not (text := text.strip()):
            continue
        try:
            value = decimal(text, name.strip())
        except Malformed as error:
            decoded.append(Rejected(str(error)))
            continue
        if transducer.mistake:
            decoded.append(Rejected(transducer.mistake))
            continue
        if transducer.is_attitude:
            _must_be_degrees(transducer.field, value)
        decoded.append(Reading(transducer.field, value * transducer.factor, transducer.unit, "ok", sentence))
    return decoded


def _must_be_degrees(name: str, angle: float) -> None:
    """An impossible angle shows that the whole sentence is not in degrees."""
    if abs(angle) > _STEEPEST:
        raise Malformed(f"{name} of {angle:g} cannot be degrees on a vessel")


def need(fields: list[str], count: int) -> list[str]:
    if len(fields) < count:
        raise Malformed(f"{len(fields)} fields, expected {count}")
    return fields[:count]


class MotionSensor:
    """Remembers what a Seapath last said of its own validity."""

    def __init__(self, pashr_valid: str | None) -> None:
        self._pashr_valid = pashr_valid
        self._seapath: Status = "ok"

    def decode(self, header: str, fields: list[str]) -> list[Decoded] | None:
        """None where the sentence is not one of these."""
        first = fields[0] if fields else ""
        if header == "PASHR" and not first.isalpha():
            _, _, mark, roll, pitch = need(fields, 5)
            if mark not in ("T", ""):
                raise Malformed("the heading is not followed by T")
            return attitude(roll, pitch, "ok" if self._pashr_valid in (None, fields[-1]) else "fault")
        if header == "PRDID":
            pitch, roll, _ = need(fields, 3)
            return attitude(roll, pitch)
        if header == "PSXN" and first == "20":
            states: dict[str, Status] = {"0": "ok", "1": "doubtful"}
            self._seapath = states.get(need(fields, 5)[4], "fault")
            return []
        if header == "PSXN" and first == "23":
            _, roll, pitch, _, _ = need(fields, 5)
            return attitude(roll, pitch, self._seapath)
        if header == "PHTRO":
            pitch, bow, roll, side = need(fields, 4)
            if (pitch and bow not in ("M", "P")) or (roll and side not in ("T", "B")) or "-" in pitch + roll:
                raise Malformed("its directions are not M or P, and T or B")
            return attitude(roll, pitch, "ok", 1 if side == "T" else -1, 1 if bow == "M" else -1)
        if header == "PFEC" and first == "GPatt":
            _, _, pitch, roll = need(fields, 4)
            return attitude(roll, pitch)
        if header[2:] == "HRM" and header[0] != "P":
            heel, *_, valid = need(fields, 5)
            return attitude(heel, "", "ok" if valid == "A" else "fault")
        return None


def tss1(line: str, valid: str | None = None) -> list[Decoded]:
    """`valid` has the status letters that mean good for this make."""
    match = _TSS1.fullmatch(line[max(line.rfind(":"), 0) :].rstrip())
    if not match:
        raise Malformed("not a TSS1 frame")
    (heave, roll, pitch), letter = (int(match[group]) / 100 for group in (1, 3, 4)), match[2]
    status: Status
    if valid:
        status = "ok" if letter in valid else "fault"
    else:  # H is "aided by a compass" on some makes, and "not aligned" on others
        status = "fault" if not letter.isalpha() else "doubtful" if letter.islower() or letter == "H" else "ok"
    return [
        *attitude(str(roll), str(pitch), status),
        Reading("heave", None if status == "fault" else heave, "m", status),
    ]
