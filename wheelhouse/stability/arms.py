"""What luffs, in its own plane: where its tip and its weight lie at each radius. Every crane has one of three."""

import cmath
import math
from collections.abc import Sequence
from itertools import accumulate, pairwise
from typing import Any, NamedTuple, Protocol

import numpy as np

from wheelhouse.hydrostatics.solids import Array
from wheelhouse.vessel.booms import Boom, Jib, Luffing


class Pose(NamedTuple):
    """Without the load. Each is an array where the radius was."""

    tip_height: Array
    outward: Array  # moment about the slew axis, t·m
    upward: Array  # moment about the keel, t·m
    wind_height: Array


class Joint(NamedTuple):
    """From the boom's foot, in m."""

    out: float
    up: float


class Link(NamedTuple):
    length: float
    mass: float
    share: float  # of its length, at which its centre lies


class Arm(Protocol):
    foot_radius: float
    foot_height: float
    length: float  # from the foot to the tip, at the most
    mass: float
    wind_area: float
    wind_shape: str

    def pose(self, radius: Array | float) -> Pose: ...

    def outline(self, radius: float) -> list[Joint]:
        """Its joints and its tip, for a drawing."""


def angles_of(joints: Sequence[Joint]) -> list[float]:
    """Of each link, in degrees above the deck's plane."""
    steps = pairwise([Joint(0, 0), *joints])
    return [math.degrees(math.atan2(end.up - start.up, end.out - start.out)) for start, end in steps]


def _root(square: Any) -> Any:
    return math.sqrt(max(square, 0)) if isinstance(square, float) else np.sqrt(np.maximum(square, 0))


def _clipped(value: Any, least: float, most: float) -> Any:
    """Like `_root`, it keeps a single number out of numpy, which takes ten times as long over it."""
    return min(max(value, least), most) if isinstance(value, float) else np.clip(value, least, most)


class RigidBoom:
    """A boom, with any fly jib fixed to it. Points in its plane are complex numbers: along the boom, and above it."""

    def __init__(self, boom: Boom, jib: Jib | None) -> None:
        self.foot_radius, self.foot_height, self.wind_shape = boom.foot_radius, boom.foot_height, str(boom.shape)
        self.mass, self.wind_area, self._head = boom.mass, boom.wind_area, boom.length
        tip, moment, wind = (
            complex(boom.length),
            complex(boom.mass * boom.centre),
            boom.wind_area * boom.length / 2 + 0j,
        )
        if jib:
            along = cmath.exp(-1j * math.radians(jib.offset))
            self.mass, self.wind_area, tip = (
                self.mass + jib.mass,
                self.wind_area + jib.wind_area,
                tip + jib.length * along,
            )
            moment += jib.mass * (boom.length + jib.centre * along)
            wind += jib.wind_area * (boom.length + jib.length / 2 * along)
        self._tip, self.length = tip, abs(tip)
        # Each turns with the tip, and so is a fixed multiple of it.
        self._moment, self._wind = moment / tip, wind / self.wind_area / tip if self.wind_area else 0.5 + 0j

    def pose(self, radius: Array | float) -> Pose:
        out: Any = radius - self.foot_radius
        rise, moment, wind = _root(self.length**2 - out**2), self._moment, self._wind
        return Pose(
            self.foot_height + rise,
            self.mass * self.foot_radius + moment.real * out - moment.imag * rise,
            self.mass * self.foot_height + moment.real * rise + moment.imag * out,
            self.foot_height + wind.real * rise + wind.imag * out,
        )

    def radius_at(self, boom_angle: float) -> float:
        """Degrees above the deck's plane."""
        return self.foot_radius + (self._tip * cmath.exp(1j * math.radians(boom_angle))).real

    def angle_at(self, radius: float) -> float:
        chord = math.acos(min(max((radius - self.foot_radius) / self.length, -1), 1))
        return math.degrees(chord - cmath.phase(self._tip))

    def outline(self, radius: float) -> list[Joint]:
        turned = cmath.exp(1j * math.radians(self.angle_at(radius)))
        return [Joint(point.real, point.imag) for point in dict.fromkeys((self._head * turned, self._tip * turned))]


class JointedArm:
    """A knuckle boom, or a backhoe's arm. It can take many poses at one radius."""

    def __init__(self, foot: tuple[float, float], links: Sequence[Link], wind_area: float, wind_shape: str) -> None:
        (self.foot_radius, self.foot_height), self.wind_area, self.wind_shape = foot, wind_area, wind_shape
        self.links = links
        self.length, self.mass = sum(link.length for link in links), sum(link.mass for link in links)

    def pose(self, radius: Array | float) -> Pose:
        """Each joint is put as far out and as high as it can be in any of them."""
        out: Any = radius - self.foot_radius
        joints, inner = [], 0.0
        for link in self.links[:-1]:
            inner += link.length
            outer = self.length - inner
            furthest = _clipped(out + outer, -math.inf, inner)
            joints.append((furthest, _root(inner**2 - _clipped(out - outer, 0.0, inner) ** 2)))
        return self.posed([*joints, (out, _root(self.length**2 - out**2))])

    def joints(self, angles: Sequence[float]) -> list[Joint]:
        """The end of each link, for the links' angles above the deck's plane in degrees."""
        pairs = zip(self.links, angles, strict=True)
        steps = [link.length * cmath.exp(1j * math.radians(angle)) for link, angle in pairs]
        return [Joint(point.real, point.imag) for point in accumulate(steps)]

    def posed(self, joints: Sequence[tuple[Any, Any]]) -> Pose:
        outward: Any = 0.0
        upward: Any = 0.0
        before = (0.0, 0.0)
        for (_, mass, share), joint in zip(self.links, joints, strict=True):
            outward = outward + mass * (self.foot_radius + before[0] + share * (joint[0] - before[0]))
            upward = upward + mass * (self.foot_height + before[1] + share * (joint[1] - before[1]))
            before = joint
        return Pose(self.foot_height + joints[-1][1], outward, upward, self.foot_height + joints[-1][1] / 2)

    def outline(self, radius: float) -> list[Joint]:
        """One pose that it may have: with its tip as high as its foot."""
        inner = self.links[0].length
        outer, out = self.length - inner, max(radius - self.foot_radius, abs(self.length - 2 * inner), 0.1)
        along = min((out**2 + inner**2 - outer**2) / (2 * out), inner)
        return [Joint(along, _root(inner**2 - along**2)), Joint(out, 0)]


class TabledJib:
    """A level-luffing jib with its moving counterweight, straight between the rows of its maker's table."""

    def __init__(self, luffing: Luffing) -> None:
        self.foot_radius, self.foot_height, self.mass = luffing.foot_radius, luffing.foot_height, luffing.mass
        self.wind_area, self.wind_shape = luffing.wind_area, str(luffing.shape)
        self._radii, *self._columns = np.array(luffing.table).T
        self.length = float(np.hypot(self._radii - self.foot_radius, self._columns[0] - self.foot_height).max())

    def pose(self, radius: Array | float) -> Pose:
        tip, outward, centre = (np.asarray(np.interp(radius, self._radii, column)) for column in self._columns)
        return Pose(tip, outward, self.mass * centre, (self.foot_height + tip) / 2)

    def outline(self, radius: float) -> list[Joint]:
        return [Joint(radius - self.foot_radius, float(self.pose(radius).tip_height) - self.foot_height)]
