"""Measurement may lower a limit, and never raise it. So each limit is found both ways, and the narrower counts."""

from wheelhouse.stability.places import Place
from wheelhouse.stability.weights import NO_WEIGHT, Weight


def both_ways(places: tuple[Place, ...], corrections: tuple[Weight, ...]) -> list[tuple[Place, Weight]]:
    """Every place as declared, and then again with each weight that the measurement may mean."""
    return [(place, extra) for extra in (NO_WEIGHT, *corrections) for place in places]
