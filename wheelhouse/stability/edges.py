"""The edges of deck and bottom, for a hull of one or several parts."""

from collections.abc import Sequence

import numpy as np

from wheelhouse.hydrostatics.solids import Array, Mask
from wheelhouse.vessel.shapes import HullPart

_PROBES = 8  # on each side of an outline, at which it is tried whether another part covers it
_INSIDE = 0.9999  # share of the way from the centre: so that a probe lies on no part's side
_OFF_THE_FACE = 0.001  # m: above a deck or below a bottom, where a part that touches it begins


def edge_of(parts: Sequence[HullPart], *, top: bool) -> Array | None:
    """The deck edge or the bottom's, or None where a part's is unknown. A face that other parts cover is no edge."""
    edges = []
    for part in parts:
        given = part.deck_edge if top else part.bottom_edge
        points = part.deck if top else part.bottom
        if points is None:
            return None
        if given or len(parts) == 1 or not _covered(points, [other for other in parts if other is not part], top).all():
            edges.append(points)
    return np.vstack(edges)


def _covered(outline: Array, others: Sequence[HullPart], top: bool) -> Mask:
    centre = outline.mean(axis=0)
    rim = np.vstack(
        [outline + share * (np.roll(outline, 1, axis=0) - outline) for share in np.arange(_PROBES) / _PROBES]
    )
    probes = np.vstack([centre, centre + _INSIDE * (rim - centre)]) + np.array(
        [0, 0, _OFF_THE_FACE * (1 if top else -1)]
    )
    touching = [part for part in others if part.solid.bounds[0, 2] < probes[0, 2] < part.solid.bounds[1, 2]]
    return sum((part.solid.contains(probes) for part in touching), np.zeros(len(probes))) > 0
