"""How fast a crane luffs, slews and drives."""

from collections import deque
from typing import Generic, NamedTuple, TypeVar

from wheelhouse.stability.places import Place
from wheelhouse.units import turn

_TRACKED = 2.4  # s: two halves, each long enough for a sensor that sends once a second to show a change
_LEAST_LUFF = 0.03  # m/s: less is a radius sensor's noise, or a boom that sways
_LEAST_DRIVE = 0.05  # m/s: less is the last digit of the crane's place
_LEAST_SLEW = 0.2  # degrees a second: less is an encoder's last digit, or play in the ring


class Motion(NamedTuple):
    luffing: float  # m/s outward
    slewing: float  # degrees a second, clockwise
    driving: complex = 0  # m/s over the deck: forward, and to port


STILL = Motion(0, 0)


Seen = TypeVar("Seen")


class Half(NamedTuple, Generic[Seen]):
    """Of a track."""

    start: Seen
    end: Seen
    seconds: float


class _Fix(NamedTuple):
    place: Place
    centre: complex


def apart(measures: str, one: float, other: float) -> float:
    """How far two readings of a sensor are."""
    return abs(turn(one, other) if measures == "slew" else other - one)


class Fixes(Generic[Seen]):
    """What was seen in the last few seconds."""

    def __init__(self) -> None:
        self._fixes: deque[tuple[float, Seen]] = deque()

    def forget(self) -> None:
        self._fixes.clear()

    def halves(self, last: Seen, now: float) -> tuple[Half[Seen], Half[Seen]] | None:
        """With this as the newest; None until there are enough."""
        fixes = self._fixes
        fixes.append((now, last))
        while now - fixes[0][0] > _TRACKED:
            fixes.popleft()
        (start, first), (half_time, middle) = fixes[0], fixes[len(fixes) // 2]
        if not start < half_time < now:
            return None
        return Half(first, middle, half_time - start), Half(middle, last, now - half_time)


class Track:
    def __init__(self) -> None:
        self._fixes = Fixes[_Fix]()

    def motion(self, place: Place | None, now: float, centre: tuple[float, float] = (0, 0)) -> Motion:
        if place is None:
            self._fixes.forget()
            return STILL
        if (halves := self._fixes.halves(_Fix(place, complex(*centre)), now)) is None:
            return STILL
        early, late = map(_motion_in, halves)
        driving = min(early.driving, late.driving, key=abs)
        return Motion(
            steady_rate(early.luffing, late.luffing, _LEAST_LUFF),
            steady_rate(early.slewing, late.slewing, _LEAST_SLEW),
            driving if abs(driving) > _LEAST_DRIVE else 0,
        )


def _motion_in(half: Half[_Fix]) -> Motion:
    start, end, seconds = half
    luffed, slewed = end.place.radius - start.place.radius, turn(start.place.slew, end.place.slew)
    return Motion(luffed / seconds, slewed / seconds, (end.centre - start.centre) / seconds)


def steady_rate(early: float, late: float, least: float) -> float:
    """The lesser of the rates over each half of a track: a single jump or flicker is no motion."""
    lesser = min(early, late, key=abs)
    return lesser if early * late > 0 and abs(lesser) > least else 0
