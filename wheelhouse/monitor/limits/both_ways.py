"""Measurement may lower a limit, and never raise it. So each limit is found both ways, and the narrower counts."""

from wheelhouse.stability.places import Place
from wheelhouse.stability.weights import NO_WEIGHT, Weight


def both_ways(places: tuple[Place, ...], correction: Weight) -> list[tuple[Place, Weight]]:
    """Every place as declared, and then again as measured where that differs."""
    extras = (NO_WEIGHT, correction) if correction else (NO_WEIGHT,)
    return [(place, extra) for extra in extras for place in places]
