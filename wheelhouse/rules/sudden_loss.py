"""The sudden loss of the load, after the IS Code. It is advice, and decides nothing."""

import numpy as np

from wheelhouse.hydrostatics.curves import areas, first_negative, inclined, levers, value_at
from wheelhouse.stability.case import Case
from wheelhouse.stability.criteria import Criterion, at_least
from wheelhouse.stability.places import Places

_STEP = 0.5  # degrees between the points of the curve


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
