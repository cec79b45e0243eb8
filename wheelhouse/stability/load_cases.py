"""The load cases in which each place of the gear is tried.

They are the heeling moment to either side, the load at rest and times the dynamic factor, each tank filling of the
case, and the wind from ahead and astern where the vessel gives the areas for it.
"""

from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from wheelhouse.hydrostatics.equilibrium import Loading
from wheelhouse.hydrostatics.solids import Array, Indices
from wheelhouse.stability.case import Case
from wheelhouse.stability.places import Places
from wheelhouse.units import GRAVITY

NUDGE = 1e-9  # t·m: with no moment at all, a vessel that lolls is still tried toward both sides


@dataclass(frozen=True)
class LoadCases:
    """One entry a load case."""

    filling: Indices
    factor: Array
    side: Array
    end: Array  # 0 where the wind is on the beam

    @classmethod
    def of(
        cls, case: Case, sides: tuple[int, ...] = (1, -1), head_wind: bool = True, dynamic: bool = True
    ) -> "LoadCases":
        calm = case.limits.calm
        factors = {1.0, case.gear.spec.dynamic_factor} if case.gear and dynamic and not calm else {1.0}
        ends = (0, 1, -1) if head_wind and not calm and any(part.front_area for part in case.vessel.windage) else (0,)
        filling, factor, side, end = np.array(list(product(range(len(case.fillings)), sorted(factors), sides, ends))).T
        return cls(filling.astype(np.intp), factor, side, end)

    def __len__(self) -> int:
        return len(self.side)

    def loading(self, case: Case, places: Places, load: Array) -> Loading:
        """Rows run through the places within each load case."""
        count = len(load)
        spread = places.take(np.tile(np.arange(count), len(self)))
        loading = case.loading(spread, np.outer(self.factor, load).ravel(), self.filling.repeat(count))
        sums = {"beam wind": np.zeros(count), "head wind": np.zeros(count), "other": np.zeros(count)}
        for moment in [] if case.limits.calm else case.rules.moments(case, places, load):
            sums[moment.cause] += moment.amount
        heeling = (np.outer(self.end == 0, sums["beam wind"]) + sums["other"]) / GRAVITY + NUDGE
        trimming = np.outer(self.end, sums["head wind"] / GRAVITY)
        return replace(loading, heeling=(self.side[:, None] * heeling).ravel(), trimming=trimming.ravel())


def heeling_moment(case: Case, places: Places, load: Array) -> Array:
    """All that can act together toward one side."""
    amounts = [moment.amount for moment in case.rules.moments(case, places, load) if moment.cause != "head wind"]
    return np.asarray(sum(amounts) + np.zeros_like(places.radius))
