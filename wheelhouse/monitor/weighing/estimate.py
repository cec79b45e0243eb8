"""Three trackers as one: the mass of the unexplained weight, and its two moments."""

import math
from collections.abc import Sequence

from wheelhouse.monitor.weighing.scales import Burden
from wheelhouse.monitor.weighing.tracker import Tracker

_UNSURE = 4.0  # s: after a surprise; by then the smoother has caught up, or there has been another


class Estimate:
    def __init__(self, first: Sequence[Burden], expected: Burden) -> None:
        columns = zip(zip(*first, strict=True), expected, strict=True)
        self._trackers = [Tracker(readings, own) for readings, own in columns]
        self._last_surprise, self._is_unsure = -math.inf, False

    @property
    def value(self) -> Burden:
        return Burden(*(tracker.value for tracker in self._trackers))

    @property
    def uncertainty(self) -> Burden:
        return Burden(*(tracker.uncertainty for tracker in self._trackers))

    @property
    def slow_band(self) -> Burden:
        """How far its readings may stray after the slow smoother, with nothing changed."""
        return Burden(*(tracker.slow_band for tracker in self._trackers))

    @property
    def leading(self) -> Burden | None:
        """While it is changing faster than it can be followed: what it may be by now."""
        return Burden(*(tracker.leading() for tracker in self._trackers)) if self._is_unsure else None

    def read(self, reading: Burden, a_metre: Burden, allowance: Burden, now: float) -> None:
        parts = zip(self._trackers, reading, a_metre, allowance, strict=True)
        surprises = [tracker.read(*of_its_own) for tracker, *of_its_own in parts]
        self._last_surprise = now if any(surprises) else self._last_surprise
        self._is_unsure = now - self._last_surprise < _UNSURE
        for tracker in self._trackers:
            tracker.update(any(surprises))
            if not self._is_unsure:
                tracker.calm_down()
