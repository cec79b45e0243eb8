"""How the hull floats with the waves smoothed away, and the moments that should explain it.

All pass through the trackers' slow smoother, so they belong together even while the crane moves.
"""

from collections.abc import Sequence
from typing import NamedTuple

from wheelhouse.monitor.sensing.plane import Plane
from wheelhouse.monitor.setup import HullSize
from wheelhouse.monitor.weighing.tracker import BLOCK, SLOW, STAGES

_SETTLING = 15.0  # s: after which a start in the middle of a wave is forgotten
_CALM = 0.004  # m: where a corner has moved less than this, there is nothing to forget


class Floating(NamedTuple):
    x: float  # of the water plane
    y: float
    level: float
    displacement: float  # t
    area: float  # m², of the water plane
    gm: float  # m
    gm_lengthwise: float
    gear_trimming: float  # t·m by the head, of the gear and its load
    gear_heeling: float  # t·m to port, likewise
    net_heeling: float  # t·m to port: that, with gauged tanks and all else that moves and is known
    shown_heeling: float  # t·m to port that the calculated stability needs for the measured heel
    sensed_heel: float  # the inclinometer's own
    swing: float  # t·m that the load could add by swinging out from under the moving tip
    mass: float  # these three are the readings that the estimate follows
    trimming: float
    heeling: float

    @property
    def plane(self) -> Plane:
        return Plane(self.x, self.y, self.level)


class MeanFloating:
    def __init__(self, first: Sequence[Floating], hull: HullSize) -> None:
        self._stages = [[sum(column) / len(first) for column in zip(*first, strict=True)]] * STAGES
        depths = [each.plane.depth((hull.aft, hull.port, hull.keel)) for each in first]
        self._age = _SETTLING if max(depths) - min(depths) < _CALM else 0.0

    @property
    def is_settled(self) -> bool:
        return self._age >= _SETTLING

    def add(self, floating: Floating) -> Floating:
        self._age += BLOCK
        row: Sequence[float] = floating
        for stage, before in enumerate(self._stages):
            row = self._stages[stage] = [old + SLOW * (new - old) for old, new in zip(before, row, strict=True)]
        return Floating(*row)
