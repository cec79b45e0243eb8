"""The limits that an operator sets to keep the boom from a quay, a bridge or a power line.

They turn with the hull, and have nothing to do with the load. The monitor and the display both read them from here.
"""

import math
from collections.abc import Mapping
from typing import Any, Literal, NamedTuple

from wheelhouse.units import turn

Kind = Literal["slew", "reach", "height"]


class WorkingLimits(NamedTuple):
    slew: tuple[float, float] | None = None  # degrees: the boom stays from the first clockwise to the second
    reach: float | None = None  # m from the slew axis, measured level, so with what the list adds to the radius
    height: float | None = None  # m: of the tip above the water

    @property
    def are_set(self) -> bool:
        return self != NO_LIMITS

    def allows_slew(self, slew: float) -> bool:
        return self.slew is None or (slew - self.slew[0]) % 360 <= (self.slew[1] - self.slew[0]) % 360

    def allows_turn(self, slew: float, turned: float) -> bool:
        """All the way, by so many degrees clockwise."""
        return self.slew is None or 0 <= (slew - self.slew[0]) % 360 + turned <= (self.slew[1] - self.slew[0]) % 360

    def nearest_edge(self, slew: float) -> float:
        assert self.slew
        return min(self.slew, key=lambda edge: abs(turn(edge, slew)))

    def passed(self, slew: float, reach: float, height: float) -> Kind | None:
        """The first that a tip there is beyond."""
        if self.height is not None and height > self.height:
            return "height"
        if self.reach is not None and reach > self.reach:
            return "reach"
        return None if self.allows_slew(slew) else "slew"


NO_LIMITS = WorkingLimits()


def limits_from(data: Mapping[str, Any]) -> WorkingLimits:
    """From JSON. Raises `ValueError` or `TypeError` for what is no number."""
    slew, reach, height = (data.get(key) for key in WorkingLimits._fields)
    left, right = slew or (0, 0)
    is_all_round = slew is None or abs(right - left) >= 360
    return WorkingLimits(
        None if is_all_round else (_finite(left) % 360, _finite(right) % 360),
        None if reach is None else _finite(reach),
        None if height is None else _finite(height),
    )


def _finite(number: Any) -> float:
    if not math.isfinite(number):
        raise ValueError("a working limit is not a number")
    return float(number)
