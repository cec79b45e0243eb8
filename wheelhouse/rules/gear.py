"""Where the working gear and its load stand at a given radius, and what its maker allows there."""

from typing import Any, NamedTuple

import numpy as np

from wheelhouse.hydrostatics.solids import Array
from wheelhouse.rules.criteria import ROUNDING
from wheelhouse.vessel.gear import Chart, Crane, Stowed
from wheelhouse.vessel.model import Vessel


class Pose(NamedTuple):
    """The gear in its own plane, without its load."""

    tip_height: Array
    outward: Array  # moment about the slew axis, t·m
    upward: Array  # moment about the keel, t·m
    wind_height: Array


class Capacity:
    """The maker's chart."""

    def __init__(self, chart: Chart) -> None:
        self.radii = chart.radii
        self._lists = np.array([table.max_list for table in chart.tables])
        self._tables = [np.array(table.capacity).T for table in chart.tables]
        self._linear = chart.between_radii == "linear"

    def by_table(self, radius: Array, reach: Array) -> Array:
        """Each table's capacity where the crane is set to `radius` and really reaches `reach`; then a row of 0."""
        rows = np.zeros((len(self._tables) + 1, *reach.shape))
        entered = reach - ROUNDING
        for row, (radii, loads) in zip(rows, self._tables, strict=False):
            if self._linear:
                found = np.interp(entered, radii, loads, right=0)
            else:
                found = np.append(loads, 0).take(np.searchsorted(radii, entered))
            np.multiply(found, radius >= radii[0] - ROUNDING, out=row)
        return rows

    def table_for(self, list_angle: Array) -> Array:
        return np.searchsorted(self._lists, np.abs(list_angle) - ROUNDING).astype(float)

    def ceiling(self, radius: Array) -> Array:
        """No list or true radius gives more than this."""
        most = self.by_table(radius, radius).max(axis=0)
        for radii, loads in self._tables:
            further = np.where(radii[:, None] >= radius, loads[:, None], 0).max(axis=0)
            most = np.maximum(most, further * (radius >= radii[0] - ROUNDING))
        return np.asarray(most)


class CraneGear:
    def __init__(self, crane: Crane) -> None:
        self.spec = crane
        self.capacity = Capacity(crane.chart)
        self.mass = crane.superstructure.mass + crane.boom.mass
        self.foot_radius, self.foot_height = crane.boom.foot_radius, crane.boom.foot_height
        self.wind_area, self.wind_shape = crane.boom.wind_area, crane.boom.shape
        self.empty_hook = max(crane.hook_block, crane.grab.mass if crane.grab else 0)
        self.strongest = max(load for table in crane.chart.tables for _, load in table.capacity)
        self.stowed = crane.stowed or Stowed(radius=self.capacity.radii[0])

    def drawing(self) -> dict[str, Any]:
        return {
            "centre": self.spec.slew_centre,
            "foot": [self.foot_radius, self.foot_height],
            "links": [self.spec.boom.length],
            "radii": [self.capacity.radii[0], self.capacity.radii[-1]],
            "empty_hook": self.empty_hook,
        }

    def pose(self, radius: Array) -> Pose:
        boom, house = self.spec.boom, self.spec.superstructure
        out = radius - boom.foot_radius
        rise = np.sqrt(np.maximum(boom.length**2 - out**2, 0))
        share = boom.centre / boom.length
        return Pose(
            boom.foot_height + rise,
            house.mass * house.radius + boom.mass * (boom.foot_radius + share * out),
            house.mass * house.height + boom.mass * (boom.foot_height + share * rise),
            boom.foot_height + rise / 2,
        )


Gear = CraneGear


def gear_of(vessel: Vessel) -> Gear | None:
    return CraneGear(vessel.crane) if vessel.crane else None
