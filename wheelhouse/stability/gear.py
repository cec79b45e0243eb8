"""Where the working gear and its load stand at a given radius."""

import cmath
import math
from collections.abc import Sequence
from itertools import accumulate
from typing import Any, NamedTuple

import numpy as np

from wheelhouse.hydrostatics.solids import Array
from wheelhouse.stability.maker_chart import Capacity
from wheelhouse.stability.places import Place
from wheelhouse.stability.weights import Weight
from wheelhouse.vessel.dredging import Backhoe
from wheelhouse.vessel.gear import Chart, ChartTable, Crane, Stowed
from wheelhouse.vessel.model import Vessel


class Pose(NamedTuple):
    """The gear in its own plane, without its load."""

    tip_height: Array
    outward: Array  # moment about the slew axis, t·m
    upward: Array  # moment about the keel, t·m
    wind_height: Array


class Joint(NamedTuple):
    """From the boom's foot, in m."""

    out: float
    up: float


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

    def pose(self, radius: Array | float) -> Pose:
        """Exact for a boom. An arm can take many poses at one radius, and each joint is put as far out and as high as
        it can be in any of them."""
        out = radius - self.foot_radius
        left = self.length**2 - out**2
        rise = math.sqrt(max(left, 0)) if isinstance(left, float) else np.sqrt(np.maximum(left, 0))
        joints, inner = [], 0.0
        for length, _, _ in self.links[:-1]:
            inner += length
            outer = self.length - inner
            joints.append((np.minimum(inner, out + outer), np.sqrt(inner**2 - np.clip(out - outer, 0, inner) ** 2)))
        return self.posed([*joints, (out, rise)])

    def joints(self, angles: Sequence[float]) -> list[Joint]:
        """The end of each link, for the links' angles above the deck's plane in degrees."""
        steps = [
            length * cmath.exp(1j * math.radians(angle))
            for (length, _, _), angle in zip(self.links, angles, strict=True)
        ]
        return [Joint(point.real, point.imag) for point in accumulate(steps)]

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

    def weight(self, place: Place, load: float) -> Weight:
        """Of the gear and its load."""
        pose = self.pose(place.radius)
        outward, upward = float(pose.outward) + load * place.radius, float(pose.upward + load * pose.tip_height)
        mass, (x, y) = self.mass + load, self.spec.slew_centre
        return Weight(mass, mass * x + outward * place.forward, mass * y + outward * place.to_port, upward)

    def tip(self, place: Place) -> tuple[float, float, float]:
        """In hull axes."""
        x, y = self.spec.slew_centre
        height = float(self.pose(place.radius).tip_height)
        return x + place.radius * place.forward, y + place.radius * place.to_port, height

    def correction(self, joints: Sequence[Joint], place: Place, load: float) -> Weight:
        """By how much gear and load, in this real pose, differ from `weight`, which assumes the worst one."""
        real, assumed = self.posed(joints), self.pose(place.radius)
        outward = float(real.outward - assumed.outward) + load * (self.foot_radius + joints[-1].out - place.radius)
        upward = float(real.upward - assumed.upward + load * (real.tip_height - assumed.tip_height))
        return Weight(0, outward * place.forward, outward * place.to_port, upward)


def gear_of(vessel: Vessel) -> Gear | None:
    spec = vessel.crane or vessel.backhoe
    return Gear(spec) if spec else None
