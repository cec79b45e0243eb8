"""Where the working gear and its load stand at a given radius, and what its maker allows there."""

import cmath
import math
from collections.abc import Sequence
from itertools import accumulate
from typing import Any, NamedTuple

import numpy as np

from wheelhouse.hydrostatics.solids import Array
from wheelhouse.rules.criteria import ROUNDING
from wheelhouse.vessel.dredging import Backhoe
from wheelhouse.vessel.gear import Chart, ChartTable, Crane, Stowed
from wheelhouse.vessel.model import Vessel


class Pose(NamedTuple):
    """The gear in its own plane, without its load."""

    tip_height: Array
    outward: Array  # moment about the slew axis, t·m
    upward: Array  # moment about the keel, t·m
    wind_height: Array


class Capacity:
    """The maker's chart."""

    def __init__(self, chart: Chart, hydraulic: bool = False) -> None:
        """A `hydraulic` limit is a force that the machine cannot exceed, whatever the true radius."""
        self.radii, self.hydraulic = chart.radii, hydraulic
        self.strongest = max(load for table in chart.tables for _, load in table.capacity)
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


class Gear:
    """What slews. A crane is one link, and a backhoe three."""

    def __init__(self, spec: Crane | Backhoe) -> None:
        self.spec = spec
        if isinstance(spec, Crane):
            boom, self.capacity = spec.boom, Capacity(spec.chart)
            self.links = [(boom.length, boom.mass, boom.centre / boom.length)]
            self.foot_radius, self.foot_height = boom.foot_radius, boom.foot_height
            self.wind_area, self.wind_shape = boom.wind_area, boom.shape
            self.empty_hook = max(spec.hook_block, spec.grab.mass if spec.grab else 0)
        else:
            force = ChartTable(max_list=90, capacity=tuple((radius, spec.lifting_force) for radius in spec.reach))
            self.capacity = Capacity(spec.chart or Chart(tables=(force,)), hydraulic=spec.chart is None)
            self.links = [(link.length, link.mass, link.share) for link in spec.links]
            self.foot_radius, self.foot_height = spec.foot_radius, spec.foot_height
            self.wind_area, self.wind_shape, self.empty_hook = spec.wind_area, "solid", 0
        self.length = sum(length for length, _, _ in self.links)
        self.mass = spec.superstructure.mass + sum(mass for _, mass, _ in self.links)
        self.strongest = self.capacity.strongest
        self.stowed = spec.stowed or Stowed(radius=self.capacity.radii[0])

    def drawing(self) -> dict[str, Any]:
        return {
            "centre": self.spec.slew_centre,
            "foot": [self.foot_radius, self.foot_height],
            "links": [length for length, _, _ in self.links],
            "radii": [self.capacity.radii[0], self.capacity.radii[-1]],
            "empty_hook": self.empty_hook,
        }

    def pose(self, radius: Array) -> Pose:
        """Exact for a boom. An arm can take many poses at one radius, and each joint is put as far out and as high as
        it can be in any of them."""
        out = radius - self.foot_radius
        rise = np.sqrt(np.maximum(self.length**2 - out**2, 0))
        joints, inner = [], 0.0
        for length, _, _ in self.links[:-1]:
            inner += length
            outer = self.length - inner
            joints.append((np.minimum(inner, out + outer), np.sqrt(inner**2 - np.clip(out - outer, 0, inner) ** 2)))
        return self.posed([*joints, (out, rise)])

    def joints(self, angles: Sequence[float]) -> list[tuple[float, float]]:
        """Out and up from the foot, for the links' angles above the deck's plane in degrees."""
        steps = [
            length * cmath.exp(1j * math.radians(angle))
            for (length, _, _), angle in zip(self.links, angles, strict=True)
        ]
        return [(point.real, point.imag) for point in accumulate(steps)]

    def posed(self, joints: Sequence[tuple[Any, Any]]) -> Pose:
        house = self.spec.superstructure
        outward: Any = house.mass * house.radius
        upward: Any = house.mass * house.height
        before = (0.0, 0.0)
        for (_, mass, share), joint in zip(self.links, joints, strict=True):
            outward = outward + mass * (self.foot_radius + before[0] + share * (joint[0] - before[0]))
            upward = upward + mass * (self.foot_height + before[1] + share * (joint[1] - before[1]))
            before = joint
        return Pose(self.foot_height + joints[-1][1], outward, upward, self.foot_height + joints[-1][1] / 2)

    def correction(self, joints: Sequence[tuple[float, float]], radius: float, slew: float, load: float) -> list[float]:
        """The mass and moments by which gear and load, in this real pose, differ from `pose(radius)`."""
        real, assumed = self.posed(joints), self.pose(np.array(radius))
        outward = float(real.outward - assumed.outward) + load * (self.foot_radius + joints[-1][0] - radius)
        upward = float(real.upward - assumed.upward + load * (real.tip_height - assumed.tip_height))
        return [0.0, outward * math.cos(math.radians(slew)), -outward * math.sin(math.radians(slew)), upward]


def gear_of(vessel: Vessel) -> Gear | None:
    spec = vessel.crane or vessel.backhoe
    return Gear(spec) if spec else None
