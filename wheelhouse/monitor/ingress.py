"""Unexplained weight that keeps growing. Cargo comes in steps; water comes in every stretch of time."""

from dataclasses import dataclass, field

import numpy as np

from wheelhouse.alerts.machine import Cause
from wheelhouse.monitor.messages import Frame
from wheelhouse.monitor.reconcile import Weighing
from wheelhouse.monitor.rig import CALCULATED
from wheelhouse.monitor.setup import Setup

_EVERY, _STRETCHES = 10, 5
_HORIZONS = (15, 20, 30, 45, 65, 100, 150, 240, 360)  # samples: from two and a half minutes to an hour
_LEAST_SINKAGE, _DRIFT = 0.01, 0.01  # metres, and metres an hour, that the gauges themselves may account for
_URGENT = 3600  # seconds left, below which it is an alarm


@dataclass
class Ingress:
    history: list[list[float]] = field(default_factory=list)
    sampled: float = -1e9
    rate: float | None = None  # t/s
    sinking: float = 0  # m/s, at the worst corner
    margin: float | None = None  # of the mean freeboard above its limit


def watch_ingress(setup: Setup, ingress: Ingress, weighing: Weighing | None, frame: Frame) -> None:
    """`weighing` is given only where gauges measure the displacement."""
    if weighing and weighing.settled and frame.now - ingress.sampled >= _EVERY - 0.2:
        if frame.now - ingress.sampled > 3 * _EVERY:
            ingress.history = []
        ingress.history, ingress.sampled = [*ingress.history[1 - _HORIZONS[-1] :], weighing.extra], frame.now
        _trend(setup, ingress, weighing, frame.board.is_active("water_ingress"))
    if frame.now - ingress.sampled > 2 * _EVERY or len(ingress.history) < _HORIZONS[0]:
        return
    if ingress.rate is None:
        frame.judge("water_ingress", False)
        return
    seconds = None if ingress.margin is None else max(ingress.margin, 0) / ingress.sinking
    frame.show("ingress_rate", ingress.rate * 3600, "t/h", CALCULATED)
    frame.show("time_to_freeboard_limit", seconds, "s", CALCULATED)
    minutes = "?" if seconds is None else str(min(int(seconds / 60), 9999))
    details = {"rate": f"{ingress.rate * 3600:.0f}", "minutes": minutes}
    frame.causes["water_ingress", ""] = Cause(details, "warning" if seconds and seconds > _URGENT else "alarm")


def _trend(setup: Setup, ingress: Ingress, weighing: Weighing, active: bool) -> None:
    ingress.rate = None
    tonnes_a_metre = weighing.area * setup.vessel.water_density * (0.5 if active else 1)
    for horizon in _HORIZONS:
        if len(ingress.history) < horizon:
            return
        means = np.array(ingress.history[-horizon:]).reshape(_STRETCHES, -1, 4).mean(axis=1)
        rises = np.diff(means[:, 0])
        least = (_LEAST_SINKAGE + _DRIFT * horizon * _EVERY / 3600) * tonnes_a_metre
        if rises.sum() > least and rises.min() > (0.25 if active else 0.45) * rises.mean():
            slope = (means[-1] - means[0]) / (_EVERY * horizon * (_STRETCHES - 1) / _STRETCHES)
            ingress.rate, ingress.sinking = float(slope[0]), weighing.sinkage(setup, slope)
            return
