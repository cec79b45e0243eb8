"""What lies below a plane: the exact volume, its moments and the plane's own, for many planes in one call.

A body's volume is a sum of cones from the origin to its triangles. Those cones are worked out once. A triangle with
two or three corners under the plane adds its whole cone; one that the plane cuts then adds or takes away the small
triangle at its odd corner. The cuts, end to end, are the outline of the water plane.

Results are in the water's axes: `fore` and `port` lie in the plane, `up` is its normal.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from wheelhouse.hydrostatics.solids import Array, Solid

# Wet corners count 9, 10 and 12, so that a triangle's code is its wet corners as bits plus eight times their number.
_MOSTLY_WET, _ALL_WET = 16, 31
_ODD_CORNER = np.zeros(32, dtype=np.intp)
_ODD_CORNER[[9, 22]], _ODD_CORNER[[10, 21]], _ODD_CORNER[[12, 19]] = 0, 1, 2
_ODD_SIGN = np.where(np.arange(32) < _MOSTLY_WET, 1.0, -1.0)
_CHUNK_CUTS = 6000  # keeps the working arrays within the processor's cache
_CHUNK_PLANES = 16  # with fewer, gathering each triangle's corners costs more than testing them
_CHUNK_CELLS = 2_000_000  # bounds the memory that a large mesh takes

# Freeing one large block makes glibc keep memory of that size at hand. Without it, every cut returns its working
# arrays to the kernel and faults them in again, which costs a third of the time.
np.empty(2_000_000)


class Cut(NamedTuple):
    """Each array ends in (body, plane)."""

    volume: Array
    moment: Array  # of the volume: fore, port, up
    area: Array
    area_moment: Array  # fore, port
    inertia: Array  # about the foot of the origin: fore², port², fore·port


def water_axes(heel: Array, trim: Array) -> Array:
    """Fore, port and up in hull axes, as (water axis, hull axis, attitude). Angles are in radians."""
    sin_heel, cos_heel, sin_trim, cos_trim = np.sin(heel), np.cos(heel), np.sin(trim), np.cos(trim)
    return np.array(
        [
            [cos_trim, -sin_heel * sin_trim, -cos_heel * sin_trim],
            [np.zeros_like(heel), cos_heel, -sin_heel],
            [sin_trim, sin_heel * cos_trim, cos_heel * cos_trim],
        ]
    )


class Bodies:
    """Bodies that share an attitude, each with a level of its own. A body is a sum of solids, each with a share."""

    def __init__(self, bodies: Sequence[Sequence[tuple[Solid, float]]]) -> None:
        pieces = [(number, solid, share) for number, body in enumerate(bodies) for solid, share in body]
        starts = np.cumsum([0] + [len(solid.vertices) for _, solid, _ in pieces])
        triangles = np.vstack([solid.triangles + start for (_, solid, _), start in zip(pieces, starts, strict=False)])
        self.count = len(bodies)
        self.triangle_count = len(triangles)
        self._vertices = np.vstack([solid.vertices for _, solid, _ in pieces])
        self._vertex_body = np.concatenate([np.full(len(solid.vertices), body) for body, solid, _ in pieces])
        self._body = self._vertex_body[triangles[:, 0]]
        self._share = np.concatenate([np.full(len(solid.triangles), share) for _, solid, share in pieces])
        self._cone = np.concatenate([solid.cones for _, solid, _ in pieces])
        self._corners = np.ascontiguousarray(triangles.T)
        turns = np.stack([np.roll(triangles, -turn, axis=1) for turn in range(3)], axis=1)
        self._from_corner = np.ascontiguousarray(turns.reshape(-1, 3).T)

        whole = np.vstack([np.ones(len(triangles)), self._vertices[triangles].sum(axis=1).T / 4])
        owned = self._body == np.arange(self.count)[:, None]
        self._whole = ((whole * self._cone * self._share)[:, None] * owned).reshape(4 * self.count, -1)
        totals = self._whole.sum(axis=1).reshape(4, self.count)
        self.capacity: Array = totals[0]
        self.centroid: Array = totals[1:] / totals[0]

        extremes = [self._vertices[self._vertex_body == body] for body in range(self.count)]
        low, high = np.array([v.min(axis=0) for v in extremes]), np.array([v.max(axis=0) for v in extremes])
        self.middle: Array = (low + high) / 2
        self.half_size: Array = (high - low) / 2
        cuts = min(len(triangles) / 2, 5 * len(triangles) ** 0.5)
        self._chunk = max(1, int(min(max(_CHUNK_CUTS / cuts, _CHUNK_PLANES), _CHUNK_CELLS / len(triangles))))

    def cut(self, axes: Array, levels: Array) -> Cut:
        """Cuts each body at its level, (body, plane), in each attitude of `water_axes`."""
        planes = levels.shape[1]
        if planes <= self._chunk:
            sums = self._sums(axes, levels)
        else:
            parts = [slice(start, start + self._chunk) for start in range(0, planes, self._chunk)]
            sums = np.concatenate([self._sums(axes[..., part], levels[:, part]) for part in parts], axis=2)
        return Cut(sums[0], sums[1:4], sums[4], sums[5:7], sums[7:])

    def _sums(self, axes: Array, levels: Array) -> Array:
        planes = levels.shape[1]
        placed = self._vertices @ axes
        wet = (placed[2] < levels.take(self._vertex_body, axis=0)).view(np.uint8).take(self._corners, axis=0)
        code = wet[0] * np.uint8(9) + wet[1] * np.uint8(10) + wet[2] * np.uint8(12)

        crossed = np.flatnonzero(code - np.uint8(1) < _ALL_WET - 1)
        triangle = crossed // planes
        plane = crossed - triangle * planes
        kind = code.take(crossed)
        group = self._body.take(triangle) * planes + plane
        order = self._from_corner.take(triangle * 3 + _ODD_CORNER.take(kind), axis=1)
        corners = placed.reshape(3, -1).take(order * planes + plane, axis=1)
        odd = corners[:, 0]
        ends = corners[:, 1:] - odd[:, None]
        along = (levels.take(group) - odd[2]) / ends[2]
        ends *= along
        ends += odd[:, None]
        first, second = ends[:, 0], ends[:, 1]
        both = first + second
        sign = _ODD_SIGN.take(kind) * self._share.take(triangle)

        terms = np.empty((10, len(crossed)))
        np.multiply(along[0] * along[1], sign * self._cone.take(triangle), out=terms[0])
        np.multiply(both + odd, terms[0], out=terms[1:4])
        np.multiply(second[0] * first[1] - second[1] * first[0], sign, out=terms[4])
        np.multiply(both[:2], terms[4], out=terms[5:7])
        np.multiply(both[:2] * both[:2] - first[:2] * second[:2], terms[4], out=terms[7:9])
        np.multiply(first[0] * first[1] + second[0] * second[1] + both[0] * both[1], terms[4], out=terms[9])
        size = self.count * planes
        sums = np.array([np.bincount(group, term, size) for term in terms]).reshape(10, self.count, planes) * _SCALE

        whole = (self._whole @ (code >= _MOSTLY_WET).astype(np.float64)).reshape(4, self.count, planes)
        lid = levels * sums[4]
        sums[0] += whole[0] + lid / 3
        sums[1:4] += np.einsum("ijp,jbp->ibp", axes, whole[1:])
        sums[1:3] += levels / 4 * sums[5:7]
        sums[3] += levels / 4 * lid
        return np.asarray(sums)


# The constant factors of the ten terms, applied once to their sums.
_SCALE = 1 / np.array([1, 4, 4, 4, 2, 6, 6, 12, 12, 24])[:, None, None]
