"""Spuds in the ground, which carry some of the hull."""

from wheelhouse.stability.weights import Weight
from wheelhouse.vessel.dredging import Spud


def support(spud: Spud, load: float) -> Weight:
    """The tonnes that a spud carries, as weight taken off at the keel."""
    return Weight.at(-load, (*spud.at, 0))
