"""Heel and trim in the sentences of motion sensors, and the transducers of XDR."""

import re
from collections.abc import Iterator

from wheelhouse.sensors.readings import Decoded, Malformed, Reading, Rejected, Status, decimal, measured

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


def attitude(heel: str, trim: str, status: Status = "ok", heel_sign: int = 1, trim_sign: int = 1) -> list[Decoded]:
    """An empty angle is no reading. An impossible one shows that the whole sentence is not in degrees."""
    given = (("heel", heel, heel_sign), ("trim", trim, trim_sign))
    angles = {name: sign * decimal(text, name) + 0.0 for name, text, sign in given if text.strip()}
    for name, angle in angles.items():
        if abs(angle) > _STEEPEST:
            raise Malformed(f"{name} of {angle:g} cannot be degrees on a vessel")
    return [Reading(name, None if status == "fault" else angle, "deg", status) for name, angle in angles.items()]


def xdr(fields: list[str]) -> list[Decoded]:
    if len(fields) % 4 == 1 and not fields[-1]:
        fields = fields[:-1]
    groups = [[part.strip() for part in fields[start : start + 4]] for start in range(0, len(fields), 4)]
    if len(fields) % 4 or any(
        len(kind) > 1 or kind.isdigit() or not (unit.isalpha() or unit in ("", "%")) for kind, _, unit, _ in groups
    ):
        raise Malformed("its fields do not fall into groups of type, value, unit and name")
    return list(_transducers(groups))


def _transducers(groups: list[list[str]]) -> Iterator[Decoded]:
    for kind, text, unit, name in groups:
        if not text or not name:
            continue
        try:
            value = decimal(text, name)
        except Malformed as error:
            yield Rejected(str(error))
            continue
        alias = _ALIASES.get(name.lower().replace("_", " "))
        known = _XDR_UNITS.get((kind + unit).upper())
        if alias is None:
            yield measured(name, value, known) if known else Reading(name, value, f"{kind}/{unit}" if unit else "")
        elif known != "deg":
            yield Rejected(f"{name} comes as {kind}/{unit}, not as an angle in degrees")
        else:
            attitude(*((text, "") if alias == "heel" else ("", text)))
            yield Reading(alias, value, "deg")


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


def tss1(line: str) -> list[Decoded]:
    match = _TSS1.fullmatch(line[max(line.rfind(":"), 0) :].rstrip())
    if not match:
        raise Malformed("not a TSS1 frame")
    heave, roll, pitch = (int(match[group]) / 100 for group in (1, 3, 4))
    status: Status = "ok" if match[2].isupper() else "doubtful" if match[2].islower() else "fault"
    return [
        *attitude(str(roll), str(pitch), status),
        Reading("heave", None if status == "fault" else heave, "m", status),
    ]
