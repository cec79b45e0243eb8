"""The unexplained weight of the last two minutes. Faults of the gear show as changes, whatever the files have wrong."""

from collections import deque

from wheelhouse.monitor.weighing.balance import Weighing
from wheelhouse.monitor.weighing.tracker import BLOCK
from wheelhouse.stability.weights import NO_WEIGHT, Weight

KEPT = 120.0  # s: longer than the slowest hoisting or luffing
HOISTING = 20.0  # s: a load leaves the ground within this, and no pump moves a crane's moment so fast
DISPUTE_LINGERS = 25.0  # s: for which the weighing still holds a plane that sensors disputed, as in a passing trough
_LATELY = 30.0  # s: a leak that is too slow to show in this is found by its own watch before it matters
_GAINED = 0.005  # m: of sinkage in that time, beyond the weighing's uncertainty


class RecentWeight:
    def __init__(self) -> None:
        self._weights: deque[Weight] = deque(maxlen=round(KEPT / BLOCK) + 1)

    @property
    def seconds(self) -> float:
        return BLOCK * max(len(self._weights) - 1, 0)

    def add(self, unexplained: Weight) -> None:
        self._weights.append(unexplained)

    def forget(self) -> None:
        self._weights.clear()

    def redeclare(self, change: Weight) -> None:
        self._weights = deque((weight - change for weight in self._weights), self._weights.maxlen)

    def is_gaining(self, weighing: Weighing) -> bool:
        gained = weighing.unexplained.mass - self.ago(_LATELY).mass
        return gained > _GAINED * weighing.scales.tonnes_a_metre + weighing.uncertainty.mass

    def ago(self, seconds: float) -> Weight:
        """Or as long ago as is known."""
        return self._weights[-1 - round(min(seconds, self.seconds) / BLOCK)] if self._weights else NO_WEIGHT
