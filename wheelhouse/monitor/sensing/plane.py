"""The water's surface, as the hull sees it."""

import math
from collections.abc import Sequence
from typing import NamedTuple

_LEAST_UPRIGHT = 1e-6  # of the up vector's z, squared: keeps the arithmetic whole for a plane that stands on edge


class Plane(NamedTuple):
    """The points p with up · p = level, where up is the unit vector (x, y, z) in hull axes."""

    x: float
    y: float
    level: float

    @property
    def z(self) -> float:
        return math.sqrt(max(1 - self.x * self.x - self.y * self.y, _LEAST_UPRIGHT))

    @property
    def heel(self) -> float:
        return math.degrees(math.atan2(self.y, self.z))

    @property
    def trim(self) -> float:
        return math.degrees(math.atan2(self.x, math.hypot(self.y, self.z)))

    def depth(self, point: Sequence[float]) -> float:
        """How far the point lies under the water, measured vertically."""
        x, y, z = point
        return self.level - self.x * x - self.y * y - self.z * z

    def draught(self, x: float) -> float:
        """On the centreline, as a draught mark there would read."""
        return (self.level - self.x * x) / self.z

    def slope_toward(self, slew: float) -> float:
        """The degrees by which the deck rises toward the boom, as a pendulum swinging in the boom's plane sees it."""
        rise = self.x * math.cos(math.radians(slew)) - self.y * math.sin(math.radians(slew))
        return math.degrees(math.atan2(rise, self.z))
