"""The narrowest range of loads over many places and states, without a search at each.

A cell's range is searched for at one place. Every other place and state is then only tried at that range's two ends,
and searched where it fails. Margins are nearly straight in the load, so what passes at both ends passes between them;
the maker's chart, which has steps, must hold the upper load in the attitude of either end.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from wheelhouse.hydrostatics.solids import Array, Indices
from wheelhouse.stability.case import Case
from wheelhouse.stability.criteria import AT_MOST, ROUNDING
from wheelhouse.stability.load_cases import LoadCases
from wheelhouse.stability.load_range import load_ranges
from wheelhouse.stability.margins import FAR_OVER, Margins
from wheelhouse.stability.places import Places

_ONE_BY_ONE = 3  # rounds in which only each cell's worst place is searched; after them, all that still fail
_BATCH = 6000  # positions that are solved together, which bounds the memory
_DEGREES_A_METRE = 10  # only to choose the worst of several places


class Cells(NamedTuple):
    most: Array
    least: Array
    limited_by: Array
    true_radius: Array  # the longest under the permissible load


def ranges_at(case: Case, places: Places) -> Cells:
    ranges = load_ranges(case, places)
    margins = Margins(case, LoadCases.of(case, trials=False), places, ranges.permissible, give_up=FAR_OVER)
    longest = margins.charts[0].true_radius.max(axis=0).round(3)
    return Cells(ranges.permissible, ranges.minimum, np.array(ranges.limited_by, dtype=object), longest)


def _slack(case: Case, places: Places, load: Array, held_to_the_chart: Array) -> Array:
    """For each place; negative where it fails."""
    margins = Margins(case, LoadCases.of(case, loaded=bool(load.any())), places, load, give_up=FAR_OVER, quick=True)
    own, *others = margins.charts
    left = [
        rows.min(axis=(0, 1)) / (_DEGREES_A_METRE if id in AT_MOST else 1) for id, rows in margins.by_criterion.items()
    ]
    left += [own.capacity.min(axis=0) - held_to_the_chart, *((o.capacity - o.load).min(axis=0) for o in others)]
    for measure in case.rules.curve_measures(case, places, load)[0] if case.limits.curves else ():
        left.append((measure.value - measure.limit).min(axis=(0, 1)))
    afloat = margins.positions.afloat.reshape(margins.shape).all(axis=0)
    return np.where(afloat, np.nan_to_num(np.min(left, axis=0), nan=-np.inf), -np.inf)


def _slack_of_ranges(case: Case, places: Places, least: Array, most: Array) -> Array:
    size = max(_BATCH // len(LoadCases.of(case)) // (4 if case.limits.curves else 1), 1)
    batches = np.array_split(np.arange(len(most)), 1 + len(most) // size)
    return np.concatenate(
        [
            np.minimum(*(_slack(case, places.take(rows), load[rows], most[rows]) for load in (least, most)))
            for rows in batches
            if len(rows)
        ]
    )


def narrowest_by_cell(cases: Sequence[Case], places: Places, cell: Indices) -> Cells:
    """`cell` rises, and numbers the cell of each place."""
    starts = np.flatnonzero(np.diff(cell, prepend=-1))
    cells = ranges_at(cases[0], places.take((starts + np.append(starts[1:], len(cell))) // 2))
    for case in cases:
        waiting = np.arange(len(cell))
        for round in range(_ONE_BY_ONE + 1):
            if not len(waiting := waiting[cells.most[cell[waiting]] > 0]):
                break
            slack = _slack_of_ranges(case, places.take(waiting), cells.least[cell[waiting]], cells.most[cell[waiting]])
            if not len(failing := waiting[np.argsort(slack, kind="stable")[: (slack < -ROUNDING).sum()]]):
                break
            chosen = failing[np.unique(cell[failing], return_index=True)[1]] if round < _ONE_BY_ONE else failing
            _narrow(cells, cell[chosen], ranges_at(case, places.take(chosen)))
            waiting = np.setdiff1d(failing, chosen)
    return cells


def _narrow(cells: Cells, numbers: Indices, found: Cells) -> None:
    for number, most, least, why, reach in zip(numbers, *found, strict=True):
        cells.least[number] = max(cells.least[number], least)
        if most < cells.most[number]:
            cells.most[number], cells.limited_by[number], cells.true_radius[number] = most, why, reach
        if cells.least[number] > cells.most[number]:
            cells.most[number] = 0
