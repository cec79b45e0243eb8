"""Water that has leaked in may have a free surface from side to side."""

from functools import cache

import pytest
from pytest import approx

from tests.monitor.test_limits import sensed
from tests.rigs import LIVE, Core
from tests.support import case_of, crane_data
from wheelhouse.stability.load_range import load_ranges
from wheelhouse.stability.places import Places

pytestmark = pytest.mark.long

EMPTY_HOOK = {"load": 0, "radius": 20, "slew": 90}
ENGINE_ROOM = {"name": "engine room", "box": {"length": 10, "breadth": 16, "depth": 3}, "at": [27, 0, 0], "density": 1}


def truly():
    """The vessel with a space that its file does not know."""
    data = crane_data()
    return data | {"tanks": [*data["tanks"], ENGINE_ROOM]}


def flooded(percent):
    return {"tanks": LIVE["condition"]["tanks"] | {"engine room": percent}}


@cache
def reading(percent):
    return sensed(truly(), flooded(percent) | {"crane": EMPTY_HOOK})


def true_limit(percent):
    return load_ranges(case_of(truly(), **flooded(percent)), Places.of(20, 90)).permissible.item()


def leaked():
    """A quarter of the space in 150 s, and then the hole is stopped."""
    core = Core().run(10, reading(0)).run(150, lambda now: reading(round((now - 10) / 3) / 2))
    return core.run(60, reading(25))


def test_the_limit_allows_for_it_and_is_in_doubt_even_after_a_restart():
    core = leaked()
    assert "water_ingress" in core.raised
    assert true_limit(25) < 0.9 * true_limit(0)
    for _ in range(2):
        assert core.quality("permissible_load") == "doubtful"
        assert 2 / 3 * true_limit(25) < core["permissible_load"] <= true_limit(25)
        core.restart().run(10, reading(25))


def test_the_allowance_ends_when_the_water_is_pumped_out():
    core = leaked().run(60, reading(0))
    assert (core["permissible_load"], core.quality("permissible_load")) == (approx(true_limit(0), abs=0.1), "good")
