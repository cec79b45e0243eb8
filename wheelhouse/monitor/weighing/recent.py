"""The unexplained weight of the last minutes. Faults of the gear show as changes, whatever the files have wrong."""

import math
from collections import deque

from wheelhouse.monitor.weighing.balance import Weighing
from wheelhouse.monitor.weighing.tracker import BLOCK
from wheelhouse.monitor.weighing.trough import LONGEST, ONSET
from wheelhouse.stability.weights import NO_WEIGHT, Weight

KEPT = 120.0  # s: longer than the slowest hoisting or luffing
HOISTING = 20.0  # s: a load leaves the ground within this, and no pump moves a crane's moment so fast
_LATELY = 30.0  # s: a leak that is too slow to show in this is found by its own watch before it matters
_GAINED = 0.005  # m: of sinkage in that time, beyond the weighing's uncertainty


class RecentWeight:
    def __init__(self) -> None:
        self._weights: deque[Weight] = deque(maxlen=round((KEPT + LONGEST) / BLOCK) + 1)
        self._since_level: deque[float] = deque(maxlen=self._weights.maxlen)  # s, at each; 0 outside a trough

    @property
    def seconds(self) -> float:
        return BLOCK * max(len(self._weights) - 1, 0)

    def add(self, weighing: Weighing) -> None:
        before = self._since_level[-1] if self._since_level else 0
        self._since_level.append(max(before + BLOCK, ONSET) if weighing.is_in_a_trough else 0)
        self._weights.append(weighing.unexplained)

    def forget(self) -> None:
        self._weights.clear()
        self._since_level.clear()

    def redeclare(self, change: Weight) -> None:
        self._weights = deque((weight - change for weight in self._weights), self._weights.maxlen)

    def is_gaining(self, weighing: Weighing) -> bool:
        gained = weighing.unexplained.mass - self.ago(_LATELY).mass
        return gained > _GAINED * weighing.scales.tonnes_a_metre + weighing.uncertainty.mass

    def ago(self, seconds: float) -> Weight:
        """Or as long ago as is known."""
        return self._weights[self._index(seconds)] if self._weights else NO_WEIGHT

    def in_level_water(self, seconds: float, at_most: float = math.inf) -> Weight | None:
        """So long ago; but if a ship was passing then, from before its trough. None if that is too long ago."""
        if not (passing := self._since_level[self._index(seconds)] if self._since_level else 0):
            return self.ago(seconds)
        return self.ago(seconds + passing) if seconds + passing <= min(at_most, self.seconds + ONSET) else None

    def _index(self, seconds: float) -> int:
        return -1 - round(min(seconds, self.seconds) / BLOCK)
