"""The forms in which rules speak to the engine, and a requirement with its result."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from wheelhouse.hydrostatics.solids import Array, Mask

ROUNDING = 1e-9  # a value exactly at its limit passes, whatever the last binary digit says


@dataclass(frozen=True)
class Criterion:
    id: str
    clause: str
    value: float | None
    limit: float | None
    unit: str
    passed: bool
    at_most: bool = False  # the limit is a maximum
    note: str = ""  # where the value is found, or why there is none

    def as_json(self) -> dict[str, object]:
        return dict(vars(self))


def at_least(id: str, clause: str, value: float, limit: float, unit: str, note: str = "") -> Criterion:
    return Criterion(id, clause, float(value), float(limit), unit, bool(value >= limit - ROUNDING), False, note)


def at_most(id: str, clause: str, value: float, limit: float, unit: str, note: str = "") -> Criterion:
    return Criterion(id, clause, float(value), float(limit), unit, bool(value <= limit + ROUNDING), True, note)


def not_assessed(id: str, clause: str, limit: float | None, unit: str, why: str) -> Criterion:
    return Criterion(id, clause, None, limit, unit, False, False, f"not assessed: {why}")


@dataclass(frozen=True, kw_only=True)
class Limits:
    """What a floating position is held to, and the clauses that say so."""

    freeboard: float  # m
    freeboard_clause: str
    weathertight: float  # m of safety distance, at an opening that is
    unprotected: float  # m, at one that is not
    distance_clause: str
    inclination: float | None = None  # degrees
    inclination_clause: str = ""
    position_clause: str = ""  # that it floats and keeps its bottom under, in wind
    chart_clause: str = ""  # that the load is within the maker's chart
    calm: bool = False  # judged in calm water with the load at rest, and the bottom may emerge
    heel_only: bool = False  # trim does not count toward the inclination
    curves: bool = False  # the rules' criteria of the righting curve apply


class Applied(NamedTuple):
    """A moment from outside, which is applied toward each side in turn."""

    name: str
    clause: str
    cause: Literal["beam wind", "head wind", "other"]  # the two winds never blow together
    amount: Array | float  # kNm


class Measure(NamedTuple):
    """A criterion of the righting curve, for many places at once."""

    clause: str
    unit: str
    value: Array  # (side, load case, place), starboard first
    limit: Array
    sided: bool = True  # the two sides may differ

    @property
    def fails(self) -> Mask:
        return ~(self.value >= self.limit - ROUNDING)
