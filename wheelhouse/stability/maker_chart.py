"""What the crane's maker allows, by radius and list."""

import numpy as np

from wheelhouse.hydrostatics.solids import Array
from wheelhouse.stability.criteria import ROUNDING
from wheelhouse.vessel.gear import Chart


class Capacity:
    """The maker's chart."""

    def __init__(self, chart: Chart, hydraulic: bool = False) -> None:
        """A `hydraulic` limit is a force that the machine cannot exceed, whatever the true radius."""
        self.radii, self.hydraulic = chart.radii, hydraulic
        self.strongest = max(load for table in chart.tables for _, load in table.capacity)
        self.rated_moment = max(radius * load for table in chart.tables for radius, load in table.capacity)
        self._lists = np.array([table.max_list for table in chart.tables])
        self._tables = [np.array(table.capacity).T for table in chart.tables]
        self._linear = chart.between_radii == "linear"

    def by_table(self, radius: Array, reach: Array) -> Array:
        """Each table's capacity where the crane is set to `radius` and really reaches `reach`; then a row of 0."""
        rows = np.zeros((len(self._tables) + 1, *reach.shape))
        entered = (radius + 0 * reach if self.hydraulic else reach) - ROUNDING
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
