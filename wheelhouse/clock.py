"""The time as a step is told it, and the intervals that several parts share."""

from datetime import UTC, datetime
from typing import NamedTuple

PERIOD = 0.1  # s: between steps; as often as motion sensors send, and well within the time a person takes to react


class Interval(NamedTuple):
    least: int
    usual: int
    most: int


CALL_AGAIN = Interval(5, 600, 86400)  # s: time for whoever is aboard to wake and reach a screen


def timestamp(wall: float) -> str:
    return datetime.fromtimestamp(wall, UTC).isoformat(timespec="milliseconds").replace("+00:00", "Z")


def seconds_of(stamp: str) -> float:
    """Since 1970."""
    return datetime.fromisoformat(stamp).timestamp()


class Clock(NamedTuple):
    now: float  # s on a clock that never jumps
    elapsed: float  # s since the step before
    wall: float  # s since 1970; for labels only
    steps: int = 0  # before this one

    @property
    def stamp(self) -> str:
        return timestamp(self.wall)

    def smoothed(self, mean: float | None, value: float, seconds: float) -> float:
        """One step of a first-order filter with this time constant."""
        return value if mean is None else mean + (value - mean) * min(self.elapsed / seconds, 1)
