"""The positions in which the criteria of 17-4, 17-5 and 17-7.1 are taken, and the margins left in them.

Each place of the gear is tried with the heeling moment to either side, the load at rest and times the dynamic factor,
each tank filling of the case, and the wind from ahead and astern where the vessel gives the areas for it.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product

import numpy as np

from wheelhouse.hydrostatics.equilibrium import CAPSIZED, Loading, Positions
from wheelhouse.hydrostatics.solids import Array, Indices, Mask
from wheelhouse.rules.case import Case, Places
from wheelhouse.rules.criteria import GRAVITY, ROUNDING
from wheelhouse.rules.moments import applied_moments

_NUDGE = 1e-9  # t·m: with no moment at all, a vessel that lolls is still tried toward both sides
_CORNERS = np.array([[1, 1], [1, -1], [-1, 1], [-1, -1]])


@dataclass(frozen=True)
class Ordeals:
    """One entry a position."""

    filling: Indices
    factor: Array
    side: Array
    end: Array  # 0 where the wind is on the beam

    @classmethod
    def of(
        cls, case: Case, sides: tuple[int, ...] = (1, -1), head_wind: bool = True, dynamic: bool = True
    ) -> "Ordeals":
        calm = case.limits.calm
        factors = {1.0, case.gear.spec.dynamic_factor} if case.gear and dynamic and not calm else {1.0}
        ends = (0, 1, -1) if head_wind and not calm and any(part.front_area for part in case.vessel.windage) else (0,)
        filling, factor, side, end = np.array(list(product(range(len(case.fillings)), sorted(factors), sides, ends))).T
        return cls(filling.astype(np.intp), factor, side, end)

    def __len__(self) -> int:
        return len(self.side)

    def loading(self, case: Case, places: Places, load: Array) -> Loading:
        """Rows run through the places within each position."""
        count = len(load)
        spread = places.take(np.tile(np.arange(count), len(self)))
        loading = case.loading(spread, np.outer(self.factor, load).ravel(), self.filling.repeat(count))
        sums = {"beam wind": np.zeros(count), "head wind": np.zeros(count), "other": np.zeros(count)}
        for moment in [] if case.limits.calm else applied_moments(case, places, load):
            sums[moment.cause] += moment.amount
        heeling = (np.outer(self.end == 0, sums["beam wind"]) + sums["other"]) / GRAVITY + _NUDGE
        trimming = np.outer(self.end, sums["head wind"] / GRAVITY)
        return replace(loading, heeling=(self.side[:, None] * heeling).ravel(), trimming=trimming.ravel())


class Margins:
    """What is left to each limit, as arrays that end in (position, place)."""

    def __init__(
        self,
        case: Case,
        ordeals: Ordeals,
        places: Places,
        load: Array,
        start: Array | None = None,
        give_up: float = CAPSIZED,
        quick: bool = False,
    ) -> None:
        self.case, self.places, self.load = case, places, load
        self.shape = (len(ordeals), len(load))
        self.positions: Positions = case.floater.settle(ordeals.loading(case, places, load), start, give_up, quick)

    def _heights(self, points: Array) -> Array:
        return self.positions.heights(points).reshape(len(points), *self.shape)

    @cached_property
    def by_criterion(self) -> dict[str, Array]:
        """A row for each point or direction that a criterion has: each is nearly straight in the load."""
        case, limits = self.case, self.case.limits
        found = {}
        if case.deck is not None:
            found["freeboard"] = self._heights(case.deck) - limits.freeboard
        if case.openings:
            found["safety_distance"] = self._heights(case.opening_points) - case.opening_limits[:, None, None]
        if limits.inclination is not None:
            angles = np.degrees(_CORNERS @ self.positions.state[:2])
            found["inclination"] = limits.inclination - angles.reshape(4, *self.shape)
        if case.bottom is not None and not limits.calm:
            found["bottom"] = -self._heights(case.bottom)
        return found

    @cached_property
    def gear(self) -> tuple[Array, Array]:
        """The list across the foot pins in degrees, and the true radius."""
        assert self.case.gear
        up, (forward, port) = self.positions.up.reshape(3, *self.shape), self.places.bearing
        return np.degrees(np.arcsin(up[1] * forward - up[0] * port)), true_radius(self.case, self.places, up)

    @cached_property
    def chart(self) -> tuple[Array, Array]:
        """The number of the table that covers the list, and every table's capacity."""
        assert self.case.gear
        capacity, (angle, reach), radius = self.case.gear.capacity, self.gear, self.places.radius
        return capacity.table_for(angle), capacity.by_table(radius, np.maximum(radius, reach))

    @cached_property
    def capacity(self) -> Array:
        table, capacities = self.chart
        return np.asarray(np.take_along_axis(capacities, table.astype(np.intp)[None], axis=0)[0])

    @property
    def passed(self) -> Mask:
        """For each place."""
        margins = [rows.min(axis=0) for rows in self.by_criterion.values()] + [self.capacity - self.load]
        afloat = self.positions.afloat.reshape(self.shape)
        return np.asarray((afloat & (np.min(margins, axis=0) >= -ROUNDING)).all(axis=0))


def true_radius(case: Case, places: Places, up: Array) -> Array:
    """Horizontally from the slew axis, at the height of the boom's foot, to the tip."""
    assert case.gear
    rise = case.gear.pose(places.radius).tip_height - case.gear.foot_height
    lifted = places.radius * (up[0] * places.bearing[0] + up[1] * places.bearing[1]) + rise * up[2]
    return np.asarray(np.sqrt(np.maximum(places.radius**2 + rise**2 - lifted**2, 0)))


def unknown_edges(case: Case) -> list[str]:
    """The criteria that apply but cannot be taken."""
    return ["freeboard"] * (case.deck is None) + ["bottom"] * (case.bottom is None and not case.limits.calm)
