"""The sudden loss of the load, after the IS Code. It is advice, and decides nothing."""

import numpy as np

from wheelhouse.hydrostatics.curves import areas, first_negative, inclined, levers, value_at
from wheelhouse.i18n import _
from wheelhouse.stability.booklet_bounds import known_heel
from wheelhouse.stability.case import Case
from wheelhouse.stability.criteria import Criterion, at_least
from wheelhouse.stability.places import Places
from wheelhouse.vessel.booklet import UPRIGHT_ONLY

_STEP = 0.5  # degrees between the points of the curve
_LAST_ANGLE = 80  # degrees: the solver follows a hull no further
_EXPOSED_RESERVE = 1.4  # times the area that drives the swing: what the IS Code asks for in exposed water
_LEAST_RESERVE = 1e-6  # m·rad: with no swing at all, there must still be some stability


def can_tell_sudden_loss(case: Case) -> bool:
    """Not for a hull whose booklet has no cross curves."""
    return known_heel(case) > UPRIGHT_ONLY


def sudden_loss(case: Case, place: Places, load: float, heel: float) -> Criterion:
    """The area that stops the swing after the load has gone, against the area that drives it."""
    loading = case.loading(place, 0)
    side = -1 if inclined(case.floater, loading, np.array([heel])).lever[0] > 0 else 1
    curve = inclined(case.floater, loading, heel + side * np.arange(0, _LAST_ANGLE - side * heel, _STEP))
    lever = side * levers(curve)
    rest = first_negative(-lever)
    beyond = np.where(np.arange(len(lever)) <= rest, 1, lever)
    end = first_negative(beyond)
    if points := [hole.at for hole in case.openings if not hole.weathertight]:
        end = np.minimum(end, first_negative(curve.heights(np.array(points)).min(axis=0)))
    end = np.minimum(end, (known_heel(case) - side * heel) / _STEP)
    running = areas(np.nan_to_num(lever), _STEP)
    swept = -float(value_at(running, rest))
    reserve = float(value_at(running, end)) + swept if end > rest else 0.0
    needed = max(swept * (_EXPOSED_RESERVE if case.condition.exposed_water else 1), _LEAST_RESERVE)
    return at_least(
        "sudden_loss", "IS Code B 2.9", reserve, needed, "m·rad", _("advice (unconfirmed), not a rule of chapter 17")
    )
