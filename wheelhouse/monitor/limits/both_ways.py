"""Measurement may lower a limit, and never raise it. So each limit is found both ways, and the narrower counts."""

from collections.abc import Sequence

import numpy as np

from wheelhouse.stability.case import Case
from wheelhouse.stability.load_cases import LoadCases
from wheelhouse.stability.margins import FAR_OVER, Margins
from wheelhouse.stability.places import Place, Places
from wheelhouse.stability.weights import Weight

Loadings = tuple[Weight, ...]  # what may be aboard beyond the condition: first as declared, and then as measured


def both_ways(places: Sequence[Place], loadings: Loadings) -> list[tuple[Place, Weight]]:
    return [(place, extra) for extra in loadings for place in places]


def margins_at(case: Case, tried: Sequence[tuple[Place, Weight]], loads: Sequence[float]) -> Margins:
    """With one load for each, and in every load case of the rule."""
    hooks = np.array(loads, dtype=float)
    return Margins(case, LoadCases.of(case), Places.each(list(tried)), hooks, give_up=FAR_OVER, quick=True)
