"""The permissible load by radius and slew: the figures of the load notice."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from wheelhouse.stability.case import Case
from wheelhouse.stability.fillings import with_fillings
from wheelhouse.stability.load_cases import LoadCases
from wheelhouse.stability.load_range import load_ranges
from wheelhouse.stability.margins import FAR_OVER, Margins
from wheelhouse.stability.places import Places
from wheelhouse.vessel.checks import condition_findings


@dataclass(frozen=True)
class LoadChart:
    """The tables are (radius, slew)."""

    attached: tuple[str, ...]
    radii: list[float]
    slews: list[float]
    permissible: list[list[float]]
    minimum: list[list[float]]
    limited_by: list[list[str]]
    true_radius: list[list[float | None]]  # the longest under the permissible load; None where there is none

    def as_json(self) -> dict[str, Any]:
        return dict(vars(self))


def chart_radii(case: Case, about: int = 14) -> list[float]:
    """The maker's radii, with round ones between them up to about this many."""
    assert case.gear
    radii = case.gear.capacity.radii
    step = next(step for step in (0.25, 0.5, 1, 2, 4, 5, 10, 20, 1000) if (radii[-1] - radii[0]) / step < about)
    between = np.arange(np.ceil(radii[0] / step), radii[-1] / step) * step
    return sorted({*radii, *(float(radius) for radius in between if np.abs(radius - np.array(radii)).min() > step / 3)})


def load_chart(case: Case, radii: Sequence[float], slews: Sequence[float]) -> LoadChart:
    places = Places.of(np.array(radii)[:, None], np.array(slews))
    ranges = load_ranges(case, places)
    margins = Margins(case, LoadCases.of(case), places, ranges.permissible, give_up=FAR_OVER)
    longest = margins.gear[1].max(axis=0).round(3).tolist()
    reach = [radius if load else None for radius, load in zip(longest, ranges.permissible, strict=True)]

    def table(values: Any) -> Any:
        return np.reshape(values, (len(radii), len(slews))).tolist()

    return LoadChart(
        tuple(part.name for part in case.parts if part.optional),
        list(radii),
        list(slews),
        table(ranges.permissible),
        table(ranges.minimum),
        table(ranges.limited_by),
        table(reach),
    )


def sector_chart(case: Case, radii: Sequence[float], step: float) -> LoadChart:
    """For twelve sectors of 30°, the narrowest range anywhere in each: the limit can dip sharply between two slews."""
    fine = load_chart(case, radii, np.arange(0, 360, step).tolist())
    reach, count = round(15 / step), len(fine.slews)
    sectors = [[(round(slew / step) + n) % count for n in range(-reach, reach + 1)] for slew in range(0, 360, 30)]
    worst = [[min(sector, key=row.__getitem__) for sector in sectors] for row in fine.permissible]

    def at_worst(table: list[list[Any]]) -> list[list[Any]]:
        return [[row[column] for column in columns] for row, columns in zip(table, worst, strict=True)]

    minimum = [[max(row[column] for column in sector) for sector in sectors] for row in fine.minimum]
    tops = [
        [most if least <= most else 0.0 for least, most in zip(*rows, strict=True)]
        for rows in zip(minimum, at_worst(fine.permissible), strict=True)
    ]
    slews = [float(slew) for slew in range(0, 360, 30)]
    return LoadChart(
        fine.attached, fine.radii, slews, tops, minimum, at_worst(fine.limited_by), at_worst(fine.true_radius)
    )


def pontoon_variants(case: Case) -> list[Case]:
    """The case as declared, then without any added pontoon and with them all."""
    vessel = case.vessel
    every, own = (tuple(part.name for part in parts if part.optional) for parts in (vessel.hull, case.parts))
    variants = []
    for names in dict.fromkeys([own, (), every]):
        condition = case.condition.model_copy(update={"attached": names})
        # A pontoon that is cast off takes its own tanks with it.
        gone = {str(path[1]): 0.0 for path, _ in condition_findings(vessel, condition) if path[0] == "tanks"}
        variants.append(case.with_condition(with_fillings(condition, gone)))
    return variants
