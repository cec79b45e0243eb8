"""A convoy trial that is being run: how long since its mark, and how far from it."""

import math

from wheelhouse.monitor.sensing.stage import Sensed
from wheelhouse.monitor.setup import Setup
from wheelhouse.units import turn

_EQUATOR = 6_378_137.0  # m: the radius, by WGS 84
_ECCENTRICITY = 0.006_694_38  # share: the square of the eccentricity, likewise


class TrialRun:
    def __init__(self, name: str, started: float) -> None:
        self.name, self._started = name, started
        self._mark: tuple[float, float] | None = None
        self.seconds = 0.0
        self.distance: float | None = None  # m over the ground, in a straight line

    def follow(self, setup: Setup, sensed: Sensed, now: float) -> None:
        """Without a position at the mark there is no distance, since a later one would make it too short."""
        latitude, longitude = (
            next((value for own in setup.measuring[name] if (value := sensed.believed[own].value) is not None), None)
            for name in ("latitude", "longitude")
        )
        here = None if latitude is None or longitude is None else (latitude, longitude)
        self._mark = here if now == self._started else self._mark
        self.seconds, self.distance = now - self._started, _apart(self._mark, here) if self._mark and here else None


def _apart(one: tuple[float, float], other: tuple[float, float]) -> float:
    """On the plane that touches the ellipsoid between them, which is good to millimetres over a trial's length."""
    middle = math.radians(one[0] + other[0]) / 2
    flattened = 1 - _ECCENTRICITY * math.sin(middle) ** 2
    across = _EQUATOR / math.sqrt(flattened)
    north = math.radians(other[0] - one[0]) * across * (1 - _ECCENTRICITY) / flattened
    return math.hypot(north, math.radians(turn(one[1], other[1])) * across * math.cos(middle))
