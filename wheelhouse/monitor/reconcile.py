"""The measured displacement and centre of gravity against the declared ones.

The water plane and the declared weights, load included, pass through the same window, so their means belong together
even while the crane moves. In waves the window is long and smooth; when the plane stands still, three seconds do.
The difference becomes one extra weight, which is changed only when it has moved by more than the waves can explain.
"""

import math
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from wheelhouse.hydrostatics.solids import Array
from wheelhouse.monitor.desk import Desk
from wheelhouse.monitor.messages import Frame
from wheelhouse.monitor.plane_fit import Plane
from wheelhouse.monitor.setup import Setup

_BLOCK, _WINDOW, _CALM_BLOCKS = 0.5, 64, 6
LAG = _BLOCK * _WINDOW / 2
_STILL = 0.004  # metres that a corner may move while the water counts as calm
_TOTAL = slice(3, 7)


class Weighing(NamedTuple):
    extra: list[float]  # mass, and moments in x, y and z
    displacement: float
    area: float
    gm: float
    gm_lengthwise: float
    plane: Plane
    lifted: float  # the gear's and load's moment to starboard, t·m
    sensed_heel: float  # the inclinometer's own
    settled: bool
    age: float  # seconds by which the mean lags

    def sinkage(self, setup: Setup, extra: Array | list[float]) -> float:
        """How far such a weight moves the corner that it moves most."""
        mass, forward, port, _ = extra
        length, breadth = setup.half_size
        tilt = abs(port) * breadth / max(self.gm, 0.3) + abs(forward - mass * setup.middle) * length / max(
            self.gm_lengthwise, 1
        )
        return float(abs(mass) / max(self.area * setup.vessel.water_density, 1) + tilt / max(self.displacement, 1))


@dataclass
class Balance:
    blocks: list[list[float]] = field(default_factory=list)
    open_block: list[list[float]] = field(default_factory=list)
    opened: float = 0
    weighed: float = -1e9
    waves: float = 0
    calm: float = -1e9  # when the window was last filled from a still moment
    extra: list[float] = field(default_factory=lambda: [0.0] * 4)
    known: bool = False  # whether `extra` rests on a measurement of the present state

    def forget(self) -> None:
        self.blocks, self.open_block, self.known = [], [], False

    def redeclare(self, change: Array) -> None:
        """The crew's new figures are taken to describe what was already on board."""
        for block in self.blocks + self.open_block:
            block[_TOTAL] = (block[_TOTAL] + change).tolist()
        self.weighed = -1e9


def reconcile(
    setup: Setup, balance: Balance, desk: Desk, sample: list[float] | None, hidden_height: float, frame: Frame
) -> Weighing | None:
    """`sample` is the plane, the declared mass and moments, the lifted moment and the sensed heel.

    `hidden_height` is a vertical moment that lifts have shown to be missing. Returns a weighing about once a second.
    """
    if sample is None:
        if frame.now - balance.opened > 3:
            balance.forget()
        return None
    if not balance.open_block:
        balance.opened = frame.now
    balance.open_block.append(sample)
    if frame.now - balance.opened >= _BLOCK - 0.11:
        block = [sum(column) / len(column) for column in zip(*balance.open_block, strict=True)]
        balance.blocks, balance.open_block = [*balance.blocks[1 - _WINDOW :], block], []
    if len(balance.blocks) < _CALM_BLOCKS or frame.now - balance.weighed < 0.95:
        return None
    balance.weighed = frame.now

    mean = _mean(setup, balance).round(7).tolist()
    balance.calm = balance.calm if balance.waves else frame.now
    high = setup.settings.unexplained_height
    result = desk.get("weigh", [*mean[:7], setup.bounds[1][2] + 2 if high is None else high], at_once=True)
    if result is None:
        balance.known = False
        return None
    weighing = Weighing(
        result[:4],
        *result[4:],
        Plane(*mean[:3]),
        *mean[7:],
        len(balance.blocks) == _WINDOW,
        min(_BLOCK * len(balance.blocks) / 2, frame.now - balance.calm + 1.5),
    )  # type: ignore[call-arg]
    plane = weighing.plane
    # Raised along the vertical, the centre of gravity leaves the present position as it is.
    extra = np.array(weighing.extra) + hidden_height * np.array([0, plane.x / plane.z, plane.y / plane.z, 1])
    band = 0.001 + balance.waves * (0.04 + (1 - len(balance.blocks) / _WINDOW) ** 2)
    if weighing.sinkage(setup, extra) < band and not hidden_height:
        balance.extra = [0.0] * 4
    elif (
        weighing.sinkage(setup, extra - balance.extra) > band
        or abs(extra[3] - balance.extra[3]) > 0.05 * weighing.displacement
    ):
        balance.extra = extra.round(2).tolist()
    balance.known = True
    return weighing


def _mean(setup: Setup, balance: Balance) -> Array:
    recent = np.array(balance.blocks[-_CALM_BLOCKS:])
    length, breadth = setup.half_size
    swings = np.ptp(
        np.array([recent[:, 0] * length, recent[:, 1] * breadth, recent[:, 2] - recent[:, 0] * setup.middle]), axis=1
    )
    swing = float(swings.sum())
    if (swing < _STILL and balance.waves < 25 * _STILL) or swing < _STILL / 8:
        balance.blocks, balance.waves = (
            [recent.mean(axis=0).tolist() for _ in range(_WINDOW - _CALM_BLOCKS)] + recent.tolist(),
            0,
        )
    else:
        balance.waves = max(min(swing, 2 * balance.waves + 0.1), 0.95 * balance.waves)
    weights = np.sin(math.pi * (np.arange(len(balance.blocks)) + 0.5) / len(balance.blocks)) ** 4
    return np.asarray(weights @ np.array(balance.blocks) / weights.sum())
