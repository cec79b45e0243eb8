"""Righting curves, and the reading of them: crossings, peaks and areas."""

from functools import cache

import numpy as np

from wheelhouse.hydrostatics.equilibrium import Floater, Loading, Positions
from wheelhouse.hydrostatics.solids import Array


def inclined(floater: Floater, loading: Loading, degrees: Array, start: Array | None = None) -> Positions:
    """Every loading at every heel. Rows run through the angles within each loading."""
    count = len(degrees)
    spread = Loading(
        loading.mass.repeat(count), loading.moment.repeat(count, axis=1), loading.liquids.repeat(count, axis=1)
    )
    return floater.incline(spread, np.tile(np.radians(degrees), len(loading.mass)), start)


def levers(positions: Positions) -> Array:
    """GZ, and NaN where the hull finds no trim to float at."""
    return np.where(positions.afloat, positions.lever, np.nan)


@cache
def refinement(points: int, parts: int) -> tuple[Array, Array, Array]:
    """Matrices that carry evenly spaced samples to a grid `parts` times as fine.

    The first two take values and slopes (per step) to cubic arcs; the third takes values to straight lines.
    """
    fine = np.arange((points - 1) * parts + 1)
    left = np.minimum(fine // parts, points - 2)
    t = fine / parts - left
    values, slopes, lines = np.zeros((3, points, len(fine)))
    values[left, fine], values[left + 1, fine] = (1 + 2 * t) * (1 - t) ** 2, t**2 * (3 - 2 * t)
    slopes[left, fine], slopes[left + 1, fine] = t * (1 - t) ** 2, t**2 * (t - 1)
    lines[left, fine], lines[left + 1, fine] = 1 - t, t
    return values, slopes, lines


def first_negative(curve: Array) -> Array:
    """The fractional index, along the last axis, at which a curve turns negative or unknown; else the last index."""
    negative = ~(curve >= 0)
    after = negative.argmax(axis=-1)[..., None]
    before = np.maximum(after - 1, 0)
    high, low = np.take_along_axis(curve, before, -1), np.take_along_axis(curve, after, -1)
    with np.errstate(divide="ignore", invalid="ignore"):
        share = np.where((after > 0) & np.isfinite(low), high / (high - low), 0)
    return np.asarray(np.where(negative.any(axis=-1), (before + share)[..., 0], curve.shape[-1] - 1))


def value_at(curve: Array, index: Array) -> Array:
    low = np.floor(index).astype(np.intp)[..., None]
    high = np.ceil(index).astype(np.intp)[..., None]
    first, second = np.take_along_axis(curve, low, -1)[..., 0], np.take_along_axis(curve, high, -1)[..., 0]
    return np.asarray(first + (index - low[..., 0]) * (second - first))


def peak_before(curve: Array, index: Array) -> Array:
    within = np.arange(curve.shape[-1]) <= index[..., None]
    return np.asarray(np.maximum(np.where(within, curve, -np.inf).max(axis=-1), value_at(curve, index)))


def areas(curve: Array, step: float) -> Array:
    """The running area under a curve, in metre-radians, for samples `step` degrees apart."""
    pieces = (curve[..., 1:] + curve[..., :-1]) / 2 * np.radians(step)
    return np.concatenate([np.zeros_like(curve[..., :1]), pieces.cumsum(axis=-1)], axis=-1)
