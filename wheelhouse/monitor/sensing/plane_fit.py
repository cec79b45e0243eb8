"""The least-squares geometry of the water plane.

The unknowns are the up vector's x and y and the level. A gauge's depth and the sines of heel and trim are linear in
them, so each reading has a fixed share in the fit for as long as the same sensors are in use. Every reading is
divided by its sensor's tolerance, which makes metres and degrees comparable: errors here are all in tolerances.
"""

import math
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from wheelhouse.monitor.sensing.plane import Plane
from wheelhouse.monitor.sensor import Sensor

# tolerances: of an error that is standardised, or divided by the root of how far the others check that sensor.
# Two like sensors that are one tolerance apart each have 1/√2 of it.
DISAGREE = 0.7
AGREE = 0.55  # tolerances: a dispute ends only well below where it began, so that it does not flicker
_RIVAL = 2.0  # times the misfit that the best suspect leaves: a sensor that explains it this well is a suspect too
_UNCHECKED = 1e-6  # share: a sensor that the others check less than this cannot be blamed at all
_LEAST_SPREAD = 0.05  # tolerances: sensors that feel a change of the plane less than this do not measure it
_UNKNOWNS = 3  # numbers: two for the attitude, and the level where there are gauges
_PASSES = 5  # passes: at most; the cosines in the readings settle in two at any heel that a vessel works at
_SETTLED = 2e-5  # of the up vector's z: a change this small moves a gauge's depth by less than a tenth of a millimetre
_KEPT_FITS = 1000  # sets of sensors: bounds the memory where many come and go

BySensor = Mapping[Sensor, float]


class Slopes(NamedTuple):
    """What goes with one unit of each unknown."""

    x: float
    y: float
    level: float


class Share(NamedTuple):
    """One sensor's part in a fit."""

    pull: Slopes  # how far one tolerance of its reading moves the plane
    checked: float  # how far the others check it, from 0 to 1


class Suspicion(NamedTuple):
    worst: float  # standardised error
    suspects: list[Sensor]  # whose fault alone would explain the errors


class Fit(NamedTuple):
    """For one set of sensors in use."""

    shares: dict[Sensor, Share]
    gauges: int
    spare: int  # sensors beyond the least that would do

    def solve(self, observed: BySensor) -> Plane:
        x = y = level = 0.0
        for sensor, (pull, _) in self.shares.items():
            reading = observed[sensor]
            x, y, level = x + pull.x * reading, y + pull.y * reading, level + pull.level * reading
        return Plane(x, y, level)

    def without(self, sensor: Sensor, plane: Plane, error: float) -> Plane:
        """The plane that the others give."""
        pull, checked = self.shares[sensor]
        excess = error / checked
        return Plane(plane.x - pull.x * excess, plane.y - pull.y * excess, plane.level - pull.level * excess)

    def misfit(self, errors: BySensor) -> float:
        """The sum of the squares."""
        return sum([errors[sensor] ** 2 for sensor in self.shares])

    def suspicion(self, errors: BySensor) -> Suspicion:
        explained = {
            sensor: errors[sensor] ** 2 / share.checked
            for sensor, share in self.shares.items()
            if share.checked > _UNCHECKED
        }
        worst = math.sqrt(max(explained.values(), default=0))
        if worst < AGREE:
            return Suspicion(worst, [])
        misfit = self.misfit(errors)
        left = {sensor: math.sqrt(max(misfit - part, 0)) for sensor, part in explained.items()}
        bar = max(AGREE, _RIVAL * min(left.values()))
        return Suspicion(worst, [sensor for sensor, rest in left.items() if rest <= bar])


class PlaneFitter:
    def __init__(self, sensors: Sequence[Sensor]) -> None:
        self._slopes = {sensor: _slopes(sensor) for sensor in sensors}
        self.fit_of = lru_cache(_KEPT_FITS)(self._fit_of)

    def _fit_of(self, used: tuple[Sensor, ...]) -> Fit | None:
        """None where these sensors cannot give the attitude."""
        gauges = sum(sensor.spec.at is not None for sensor in used)
        needed = _UNKNOWNS if gauges else _UNKNOWNS - 1
        rows = np.array([self._slopes[sensor] for sensor in used])
        if len(used) < needed or np.linalg.matrix_rank(rows, tol=_LEAST_SPREAD) != needed:
            return None
        pulls = np.linalg.pinv(rows).T
        checks = 1 - (rows * pulls).sum(axis=1)
        shares = zip(used, pulls.tolist(), checks.tolist(), strict=True)
        return Fit({sensor: Share(Slopes(*pull), check) for sensor, pull, check in shares}, gauges, len(used) - needed)

    def plane(self, fit: Fit, values: BySensor) -> tuple[Plane, BySensor]:
        """The plane that fits best, and each value as it was observed: linear in the unknowns, and in tolerances."""
        plane = Plane(0, 0, 0)
        for _ in range(_PASSES):
            up, cos_trim = plane.z, math.sqrt(max(1 - plane.x**2, 0))
            observed = {sensor: _observed(sensor, value, up, cos_trim) for sensor, value in values.items()}
            plane = fit.solve(observed)
            if abs(plane.z - up) < _SETTLED:
                break
        return plane, observed

    def errors(self, observed: BySensor, plane: Plane) -> BySensor:
        """What each sensor reads beyond the plane."""
        errors = {}
        for sensor, reading in observed.items():
            slopes = self._slopes[sensor]
            errors[sensor] = reading - (slopes.x * plane.x + slopes.y * plane.y + slopes.level * plane.level)
        return errors


def _slopes(sensor: Sensor) -> Slopes:
    """How its observed value grows with each unknown."""
    if sensor.spec.at:
        x, y, _ = sensor.spec.at
        return Slopes(-x / sensor.tolerance, -y / sensor.tolerance, 1 / sensor.tolerance)
    slope = 1 / math.radians(sensor.tolerance)
    return Slopes(slope, 0, 0) if sensor.measures == "trim" else Slopes(0, slope, 0)


def _observed(sensor: Sensor, value: float, up: float, cos_trim: float) -> float:
    if sensor.spec.at:
        _, _, height = sensor.spec.at
        return (value + up * height) / sensor.tolerance
    sine = math.sin(math.radians(value)) * (cos_trim if sensor.measures == "heel" else 1)
    return sine / math.radians(sensor.tolerance)
