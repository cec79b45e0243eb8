"""What is left to each limit, in every load case at every place."""

from functools import cached_property
from typing import Literal

import numpy as np

from wheelhouse.hydrostatics.equilibrium import CAPSIZED, Positions
from wheelhouse.hydrostatics.solids import Array, Mask
from wheelhouse.stability.case import Case
from wheelhouse.stability.criteria import ROUNDING
from wheelhouse.stability.load_cases import LoadCases
from wheelhouse.stability.places import Place, Places

FAR_OVER = 0.5  # radians: far beyond any limit of inclination, so a solver that checks one need follow no further
_CORNERS = np.array([[1, 1], [1, -1], [-1, 1], [-1, -1]])


class Margins:
    """Arrays that end in (load case, place)."""

    def __init__(
        self,
        case: Case,
        load_cases: LoadCases,
        places: Places,
        load: Array,
        start: Array | None = None,
        give_up: float = CAPSIZED,
        quick: bool = False,
    ) -> None:
        self.case, self.places, self.load = case, places, load
        self.shape = (len(load_cases), len(load))
        self.positions: Positions = case.floater.settle(load_cases.loading(case, places, load), start, give_up, quick)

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

    def least_by_point(self, criterion: Literal["freeboard", "safety_distance"]) -> list[list[float]]:
        """For each place, each point's margin in its worst load case; none where the criterion does not apply."""
        rows = self.by_criterion.get(criterion, np.empty((0, *self.shape)))
        return list(rows.min(axis=1).T.tolist())

    def calm_planes(self, load_cases: LoadCases) -> list[list[float]]:
        """For each place, the up vector's x and y and the level, half way between the beam wind's two sides."""
        planes = np.vstack([self.positions.up[:2], self.positions.level]).reshape(3, *self.shape)
        return list(planes[:, (load_cases.filling == 0) & (load_cases.end == 0)].mean(axis=1).T.tolist())

    @cached_property
    def gear(self) -> tuple[Array, Array]:
        """The list across the foot pins in degrees, and the true radius."""
        assert self.case.gear
        up = self.positions.up.reshape(3, *self.shape)
        return _list_across_pins(self.places, up), true_radius(self.case, self.places, up)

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


def capacity_at(case: Case, place: Place, up: tuple[float, float, float]) -> float:
    """The maker's, with the hull at a given attitude."""
    assert case.gear
    places, vertical = Places.of(*place), np.array(up)[:, None]
    by_table = case.gear.capacity.by_table(
        places.radius, np.maximum(places.radius, true_radius(case, places, vertical))
    )
    return float(by_table[int(case.gear.capacity.table_for(_list_across_pins(places, vertical)).item())].item())


def _list_across_pins(places: Places, up: Array) -> Array:
    forward, port = places.bearing
    return np.asarray(np.degrees(np.arcsin(up[1] * forward - up[0] * port)))


def true_radius(case: Case, places: Places, up: Array) -> Array:
    """Horizontally from the slew axis, at the height of the boom's foot, to the tip."""
    assert case.gear
    rise = case.gear.pose(places.radius).tip_height - case.gear.foot_height
    lifted = places.radius * (up[0] * places.bearing[0] + up[1] * places.bearing[1]) + rise * up[2]
    return np.asarray(np.sqrt(np.maximum(places.radius**2 + rise**2 - lifted**2, 0)))


def unknown_edges(case: Case) -> list[str]:
    """The criteria that apply but cannot be taken."""
    return ["freeboard"] * (case.deck is None) + ["bottom"] * (case.bottom is None and not case.limits.calm)
