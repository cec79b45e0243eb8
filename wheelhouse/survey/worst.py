"""The slew and the filling of the tanks that leave each criterion the least margin (17-7.4.5)."""

from dataclasses import dataclass
from itertools import product

import numpy as np

from wheelhouse.hydrostatics.solids import Array
from wheelhouse.rules.chapter17.reduced_freeboard import curve_measures
from wheelhouse.rules.resolution61 import case_for
from wheelhouse.stability.case import Case
from wheelhouse.stability.criteria import Criterion
from wheelhouse.stability.judging import criteria_at
from wheelhouse.stability.load_cases import LoadCases
from wheelhouse.stability.margins import Margins
from wheelhouse.stability.places import Places

STORES = (10.0, 98.0)  # percent, for a tank that is not ballast and gives no working range
_EVERY_MIX_UP_TO = 3  # tanks; with more, the extremes toward each side and end are tried
_SLEW_STEP = 2.5


@dataclass(frozen=True)
class Worst:
    criterion: Criterion
    slew: float | None
    tanks: dict[str, float]  # those that were varied


def _fillings(case: Case) -> tuple[Array, list[int]]:
    """Ballast stays as the condition prescribes it, unless it has a working range."""
    tanks, declared = case.vessel.tanks, case.fillings[0]
    ranges = {
        number: (min(*span, declared[number]), max(*span, declared[number]))
        for number, tank in enumerate(tanks)
        if (span := tank.working_range or (None if tank.is_ballast else STORES))
    }
    if len(ranges) > _EVERY_MIX_UP_TO:
        ranged = tuple(tank.model_copy(update={"working_range": ranges.get(n)}) for n, tank in enumerate(tanks))
        return case_for(case.vessel.model_copy(update={"tanks": ranged}), case.condition).fillings, list(ranges)
    choices = [
        {*ranges[n], float(np.clip(50, *ranges[n])), filling} if n in ranges else {filling}
        for n, filling in enumerate(declared)
    ]
    return np.array(list(product(*map(sorted, choices)))).reshape(
        -1, len(declared)
    ) if choices else case.fillings, list(ranges)


def _slews(case: Case) -> Array:
    lift = case.condition.crane
    if lift is None:
        return case.declared.place.slew
    if lift.slew_range is None:
        return np.append(lift.slew, np.arange(0, 360, _SLEW_STEP))
    start, arc = (
        lift.slew_range[0],
        (lift.slew_range[1] - lift.slew_range[0]) % 360 or abs(lift.slew_range[1] - lift.slew_range[0]),
    )
    return np.linspace(start, start + arc, 1 + int(np.ceil(arc / _SLEW_STEP)))


def _least_by_place(case: Case, places: Places, load: float) -> dict[str, Array]:
    loads = np.full(len(places.slew), load)
    margins = Margins(case, LoadCases.of(case), places, loads)
    found = {"equilibrium": margins.positions.afloat.reshape(margins.shape).min(axis=0).astype(float)}
    found |= {name: rows.min(axis=(0, 1)) for name, rows in margins.by_criterion.items()}
    if case.gear and not case.limits.calm:
        found["crane_chart"] = margins.capacity.min(axis=0)
    if case.limits.curves:
        measures = curve_measures(case, places, loads)[0].items()
        found |= {name: np.nan_to_num(m.value - m.limit, nan=-9).min(axis=(0, 1)) for name, m in measures}
    return found


def worst_cases(case: Case) -> list[Worst]:
    """Empty where there is neither a slew nor a tank to vary."""
    (fillings, varied), slews, (place, load) = _fillings(case), _slews(case), case.declared
    if len(fillings) * len(slews) == 1:
        return []
    places = Places.of(place.radius[0], slews)
    cases = [case.with_only([filling]) for filling in fillings.tolist()]
    results = [_least_by_place(each, places, load) for each in cases]
    found = []
    for name in results[0]:
        table = np.array([result[name] for result in results]).round(7)
        row, column = np.unravel_index(table.argmin(), table.shape)
        criteria = criteria_at(cases[row], places.take(np.array([column])), load)
        tanks = {case.tanks[number].name: float(fillings[row, number]) for number in varied}
        slew = float(slews[column] % 360) if case.condition.crane else None
        found += [Worst(criterion, slew, tanks) for criterion in criteria if criterion.id == name]
    return found
