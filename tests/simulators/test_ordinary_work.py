"""Work in which nothing is wrong calls nobody."""

import pytest

from tests.rigs import played
from wheelhouse.simulators.ordinary import soundings
from wheelhouse.simulators.random_work import random_day


@pytest.mark.long
def test_wash_drawdown_ringing_and_twist_sound_nothing_and_leave_the_limit_alone():
    run = played("real-deck")
    limits = [run.until(second)["permissible_load"] for second in (*range(5, 45), *range(140, 200))]
    assert (run.sounded, min(limits) > 0.95 * 49.9, max(limits) <= 49.9) == ({}, True, True)


@pytest.mark.long
@pytest.mark.parametrize("seed", range(8))
def test_random_vessels_at_random_work(seed):
    day = random_day(seed, working=480)
    in_wires = any(move.to.get("moorings") for move in day.scenario.moves)
    assert [sounding.id for sounding in soundings(day, late=0.55 * (seed % 2))] in ([], ["hull_held"] * in_wires)
