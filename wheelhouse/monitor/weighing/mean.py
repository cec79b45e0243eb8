"""The mean water plane, with the mean of the weights that should explain it.

Both pass through the same window, so their means belong together even while the crane moves. In waves the window is
long and smooth; when the plane stands still, three seconds do.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from wheelhouse.monitor.sensing.plane import Plane
from wheelhouse.monitor.setup import HullSize
from wheelhouse.stability.weights import Weight

_BLOCK = 0.5  # s: steps are averaged in blocks this long, which still shows every wave that moves a hull
_EARLY = 0.11  # s: a block's last step begins one step before its end, and the clock may be a little ahead
_WINDOW = 64  # blocks: 32 s, which holds five or more rolls of a pontoon, so that they cancel
_CALM = 6  # blocks: 3 s, or half a slow roll; a plane that stands still for so long is not rolling
LAG = _BLOCK * _WINDOW / 2  # s: by which the full window's mean is behind
_TAPER = 4  # power of the sine that weights the window: its ends fade so softly that waves cut there leave no ripple
_STILL = 0.004  # m: that a corner may move while the water counts as calm; the noise of good sensors
_GLASSY = _STILL / 8  # m: no two waves cancel this well, so it is calm whatever the sea was before
_SEA_RUNNING = 25 * _STILL  # m: after waves of this size, a still moment is only a lull between two groups
_SEA_GROWTH = 2.0  # times: the sea is believed to grow no faster each second, so that one lift is not taken for waves
_SEA_ONSET = 0.1  # m: and by this much more, so that it can grow from nothing
_SEA_DECAY = 0.95  # share: of the sea that is remembered after each second, so that it outlasts a lull of some 20 s
_KEPT_DECIMALS = 7  # decimals: so that a hull at rest gives the very same mean, which need not be weighed again
_GAP = 3.0  # s: without a water plane, after which what the window holds is of another time

Row = tuple[float, ...]  # a `Floating` as the window holds it; nothing but the mean looks inside


class Floating(NamedTuple):
    """How the hull floats, and what it should be carrying."""

    plane: Plane
    expected: Weight  # less what a ladder's own buoyancy carries
    lifted: float  # t·m to starboard, of the gear and its load
    sensed_heel: float  # the inclinometer's own

    def as_row(self) -> Row:
        return *self.plane, *self.expected.as_row(), self.lifted, self.sensed_heel

    @classmethod
    def from_row(cls, row: Sequence[float]) -> "Floating":
        x, y, level, *expected, lifted, sensed_heel = row
        return cls(Plane(x, y, level), Weight(*expected), lifted, sensed_heel)


def _mean(rows: Sequence[Row]) -> Row:
    return tuple([sum(column) / len(rows) for column in zip(*rows, strict=True)])


class MeanFloating:
    def __init__(self, hull: HullSize) -> None:
        self._hull = hull
        self._blocks: list[Row] = []
        self._open_block: list[Row] = []
        self._opened = 0.0
        self._last_calm = -math.inf
        self.sea = 0.0  # m by which waves have lately moved a corner; 0 in calm water

    @property
    def is_ready(self) -> bool:
        return len(self._blocks) >= _CALM

    @property
    def fullness(self) -> float:
        return len(self._blocks) / _WINDOW

    def age(self, now: float) -> float:
        """The seconds by which the mean is behind."""
        return min(_BLOCK * len(self._blocks) / 2, now - self._last_calm + _BLOCK * _CALM / 2)

    def add(self, floating: Floating, now: float) -> None:
        if not self._open_block:
            self._opened = now
        self._open_block.append(floating.as_row())
        if now - self._opened >= _BLOCK - _EARLY:
            self._blocks, self._open_block = [*self._blocks, _mean(self._open_block)][-_WINDOW:], []

    def miss(self, now: float) -> None:
        """There is nothing to add at this step."""
        if now - self._opened > _GAP:
            self._blocks, self._open_block = [], []

    def redeclare(self, change: Weight) -> None:
        """The crew's new figures are taken to describe what was already on board."""
        for rows in (self._blocks, self._open_block):
            rows[:] = [past._replace(expected=past.expected + change).as_row() for past in map(Floating.from_row, rows)]

    def take(self, now: float) -> Floating:
        """To be called about once a second, since it also keeps track of the sea."""
        recent = self._blocks[-_CALM:]
        swing = self._swing([Floating.from_row(block).plane for block in recent])
        if swing < _GLASSY or (swing < _STILL and self.sea < _SEA_RUNNING):
            self._blocks, self.sea, self._last_calm = [_mean(recent)] * (_WINDOW - _CALM) + recent, 0, now
        else:
            self.sea = max(min(swing, _SEA_GROWTH * self.sea + _SEA_ONSET), _SEA_DECAY * self.sea)
        count = len(self._blocks)
        weights = np.sin(math.pi * (np.arange(count) + 1 / 2) / count) ** _TAPER
        return Floating.from_row((weights @ np.array(self._blocks) / weights.sum()).round(_KEPT_DECIMALS).tolist())

    def _swing(self, planes: Sequence[Plane]) -> float:
        """By how much pitch, roll and heave together have moved a corner."""
        pitch = [plane.x * self._hull.half_length for plane in planes]
        roll = [plane.y * self._hull.half_breadth for plane in planes]
        heave = [plane.level - plane.x * self._hull.middle for plane in planes]
        return sum(max(motion) - min(motion) for motion in (pitch, roll, heave))
