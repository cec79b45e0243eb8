"""The permissible load by radius and slew: the figures of the notice that 17-3.4 asks for."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np

from wheelhouse.rules.case import Case, Places, with_fillings
from wheelhouse.rules.load_range import load_ranges
from wheelhouse.rules.positions import Margins, Ordeals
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


def chart_radii(case: Case, spacing: float | None = None) -> list[float]:
    """The maker's radii, and with `spacing` enough between them that none are further apart."""
    assert case.gear
    radii = case.gear.capacity.radii
    if spacing is None:
        return radii
    pieces = [np.linspace(a, b, int(np.ceil((b - a) / spacing)), endpoint=False) for a, b in pairwise(radii)]
    return [round(float(radius), 2) for radius in np.concatenate([*pieces, radii[-1:]])]


def load_chart(
    case: Case, radii: Sequence[float], slews: Sequence[float], extra: Sequence[float] = (0, 0, 0, 0)
) -> LoadChart:
    places = Places.of(np.array(radii)[:, None], np.array(slews), extra)
    ranges = load_ranges(case, places)
    margins = Margins(case, Ordeals.of(case), places, ranges.permissible, give_up=0.5)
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


def pontoon_variants(case: Case) -> list[Case]:
    """The case as declared, then without any added pontoon and with them all (17-3.4)."""
    vessel = case.vessel
    every, own = (tuple(part.name for part in parts if part.optional) for parts in (vessel.hull, case.parts))
    variants = []
    for names in dict.fromkeys([own, (), every]):
        condition = case.condition.model_copy(update={"attached": names})
        # A pontoon that is cast off takes its own tanks with it.
        gone = {str(path[1]): 0.0 for path, _ in condition_findings(vessel, condition) if path[0] == "tanks"}
        variants.append(Case(vessel, with_fillings(condition, gone)))
    return variants
