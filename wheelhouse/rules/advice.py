"""Checks that inform but do not decide: the formula of 17-7.5, and the sudden loss of the load."""

from dataclasses import dataclass

import numpy as np

from wheelhouse.hydrostatics.curves import areas, first_negative, inclined, levers, value_at
from wheelhouse.rules.case import Case, Places
from wheelhouse.rules.criteria import GRAVITY, Criterion, at_least

_STEP = 0.5


@dataclass(frozen=True)
class FormulaCheck:
    """M = 10 Δ GM sin φ. The heel and the exact moment at that heel are None beyond the formula's range."""

    valid_to: float
    moment: float
    heel: float | None
    exact_moment: float | None


def check_formula(case: Case, place: Places, load: float, applied: float) -> FormulaCheck | None:
    if case.deck is None or case.bottom is None:
        return None
    loading = case.loading(place, load)
    upright = inclined(case.floater, loading, np.zeros(1))
    displacement, offset, gm = float(upright.displacement[0]), float(upright.lever[0]), float(upright.stiffness[0])
    if not upright.afloat[0] or gm <= 0:
        return None
    side = -1 if offset > 1e-9 else 1
    angles = np.arange(0, (10 if _wall_sided(case) else 5) + 0.01, 0.1)
    curve = inclined(case.floater, loading, side * angles)
    clearance = np.minimum(curve.heights(case.deck).min(axis=0), -curve.heights(case.bottom).max(axis=0))
    valid_to = float(first_negative(clearance)) * 0.1
    moment = GRAVITY * displacement * abs(offset) + applied
    heel = float(np.degrees(np.arcsin(min(moment / (10 * displacement * gm), 1))))
    if heel > valid_to:
        return FormulaCheck(valid_to, moment, None, None)
    righting = side * (levers(curve) - offset * np.cos(np.radians(angles)))
    return FormulaCheck(valid_to, moment, heel, GRAVITY * displacement * float(np.interp(heel, angles, righting)))


def _wall_sided(case: Case) -> bool:
    for part in case.parts:
        a, b, c = part.solid.corners.transpose(1, 0, 2)
        normals = np.cross(b - a, c - a)
        if (np.abs(normals[:, 1] * normals[:, 2]) > 1e-3 * (normals**2).sum(axis=1)).any():
            return False
    return True


def sudden_loss(case: Case, place: Places, load: float, heel: float) -> Criterion:
    """The area that stops the swing after the load has gone, against the area that drives it."""
    loading = case.loading(place, 0)
    side = -1 if inclined(case.floater, loading, np.array([heel])).lever[0] > 0 else 1
    curve = inclined(case.floater, loading, heel + side * np.arange(0, 80 - side * heel, _STEP))
    lever = side * levers(curve)
    rest = first_negative(-lever)
    beyond = np.where(np.arange(len(lever)) <= rest, 1, lever)
    end = first_negative(beyond)
    if points := [hole.at for hole in case.openings if not hole.weathertight]:
        end = np.minimum(end, first_negative(curve.heights(np.array(points)).min(axis=0)))
    running = areas(np.nan_to_num(lever), _STEP)
    swept = -float(value_at(running, rest))
    reserve = float(value_at(running, end)) + swept if end > rest else 0.0
    needed = max(swept * (1.4 if case.condition.exposed_water else 1), 1e-6)
    return at_least("sudden_loss", "IS Code B 2.9", reserve, needed, "m·rad", "advice, not a rule of chapter 17")
