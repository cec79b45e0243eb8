"""The least-squares geometry of the water plane.

The unknowns are the up vector's x and y and the level. A gauge's depth and the sines of heel and trim are linear in
them, so the fit and its residuals are fixed matrices for each set of sensors in use. Each row is divided by its
sensor's tolerance, which makes metres and degrees comparable.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from wheelhouse.hydrostatics.solids import Array
from wheelhouse.monitor.wires import Wire

DISAGREE, AGREE = 0.7, 0.55  # of a standardised residual, in tolerances


class Plane(NamedTuple):
    x: float
    y: float
    level: float

    @property
    def z(self) -> float:
        return math.sqrt(max(1 - self.x**2 - self.y**2, 1e-6))

    def depth(self, point: Sequence[float]) -> float:
        return self.level - self.x * point[0] - self.y * point[1] - self.z * point[2]

    @property
    def heel(self) -> float:
        return math.degrees(math.atan2(self.y, self.z))

    @property
    def trim(self) -> float:
        return math.degrees(math.atan2(self.x, math.hypot(self.y, self.z)))


class Design(NamedTuple):
    """For one set of sensors; those left out have zeros."""

    solve: Array
    residual: Array
    checked: Array  # how far the others check each sensor, from 0 to 1
    spare: int  # sensors beyond the least that would do
    gauges: int

    def suspects(self, residuals: Array) -> tuple[float, list[int]]:
        """The worst standardised residual, and the sensors whose fault alone would explain the residuals."""
        squares = residuals**2 / np.maximum(self.checked, 1e-6)
        worst = math.sqrt(squares.max())
        if worst < AGREE:
            return worst, []
        left = np.sqrt(np.maximum(residuals @ residuals - squares, 0))
        bar = max(AGREE, 2 * float(left.min()))
        return worst, [int(row) for row in np.flatnonzero((left <= bar) & (self.checked > 1e-6))]


class PlaneSensors:
    def __init__(self, wires: Sequence[Wire]) -> None:
        self.wires = list(wires)
        self.is_gauge = [wire.spec.at is not None for wire in wires]
        self.weights = [1 / (wire.tolerance if wire.spec.at else math.radians(wire.tolerance)) for wire in wires]
        rows = [
            (-w.spec.at[0], -w.spec.at[1], 1) if w.spec.at else (w.measures == "trim", w.measures == "heel", 0)
            for w in wires
        ]
        self.rows: Array = np.array(rows, dtype=float) * np.array(self.weights)[:, None]
        self._designs: dict[tuple[bool, ...], Design | None] = {}

    def design(self, used: tuple[bool, ...]) -> Design | None:
        """None where these sensors cannot give the attitude."""
        if used not in self._designs:
            if len(self._designs) > 1000:
                self._designs.clear()
            rows = self.rows * np.array(used)[:, None]
            gauges = sum(use and gauge for use, gauge in zip(used, self.is_gauge, strict=True))
            needed = 3 if gauges else 2
            self._designs[used] = None
            if np.linalg.matrix_rank(rows, tol=0.05) == needed:
                solve = np.linalg.pinv(rows)
                residual = np.diag(np.array(used, dtype=float)) - rows @ solve
                self._designs[used] = Design(solve, residual, np.diag(residual).copy(), sum(used) - needed, gauges)
        return self._designs[used]

    def fit(self, design: Design, values: Sequence[float | None]) -> tuple[Array, Array]:
        """The unknowns, and every sensor's weighted observation. The cosines that these need settle in a few passes."""
        plane = Plane(0, 0, 0)
        for _ in range(5):
            up, cos_trim = plane.z, math.sqrt(max(1 - plane.x**2, 0))
            observed = np.array(
                [
                    0.0 if value is None
                    else weight * (value + up * wire.spec.at[2]) if wire.spec.at
                    else weight * math.sin(math.radians(value)) * (cos_trim if wire.measures == "heel" else 1)
                    for wire, weight, value in zip(self.wires, self.weights, values, strict=True)
                ]
            )  # fmt: skip
            unknowns = design.solve @ observed
            plane = Plane(*unknowns.tolist())
            if abs(plane.z - up) < 2e-5:
                break
        return unknowns, observed
