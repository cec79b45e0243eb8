"""The offsets that make the gauges and the inclinometer agree with the draught marks."""

import math
from collections.abc import Sequence
from statistics import fmean
from typing import NamedTuple

import numpy as np

from wheelhouse.errors import InputError
from wheelhouse.monitor.sensing.plane import Plane
from wheelhouse.monitor.setup import Setup
from wheelhouse.snapshot import Json

_WORST_MISFIT = 0.05
# In m or degrees: more is likelier a wrong unit, mark or sensor than a zero that has drifted.
LARGE_OFFSET = {"draught": 0.1, "heel": 0.5, "trim": 0.5}


class Zero(NamedTuple):
    channel: str
    reads: float | None
    expected: float
    offset: float | None


def plane_through(marks: Sequence[Sequence[float]]) -> tuple[Plane, float]:
    """Marks are x, y and the height of the water above the keel there. Also returns the worst one's misfit."""
    points = np.array(marks, dtype=float)
    rows = np.column_stack([points[:, :2], np.ones(len(points))])
    if np.linalg.matrix_rank(rows, tol=0.01) < 3:
        raise InputError("the marks do not give a plane; read three or more that are not in one line")
    along, across, middle = fit = np.linalg.lstsq(rows, points[:, 2])[0]
    misfit = float(np.abs(rows @ fit - points[:, 2]).max())
    if misfit > _WORST_MISFIT:
        raise InputError(
            f"the marks are {misfit:.2f} m off one plane; read them again, and check that y is positive to port"
        )
    length = math.hypot(along, across, 1)
    return Plane(float(-along / length), float(-across / length), float(middle / length)), misfit


def offsets(setup: Setup, plane: Plane, snapshots: Sequence[Sequence[Json]]) -> list[Zero]:
    """`snapshots` holds the `channels` of each."""
    if any([row["name"] for row in rows] != [sensor.label for sensor in setup.sensors] for rows in snapshots):
        raise InputError("the running monitor has other channels than this station file; reload it first")
    found = []
    for sensor in setup.plane_sensors:
        expected = plane.depth(sensor.spec.at) if sensor.spec.at else float(getattr(plane, sensor.measures))
        index = setup.sensors.index(sensor)
        rows = [rows[index] for rows in snapshots if rows[index]["value"] is not None]
        reads = fmean(row["value"] for row in rows) if rows else None
        # From the offset in force, which the file may no longer hold.
        offset = None if reads is None else rows[0]["offset"] + expected - reads
        found.append(Zero(sensor.label, reads, expected, offset))
    return found
