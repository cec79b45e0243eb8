"""Work in which nothing is wrong calls nobody."""

import pytest

from tests.rigs import played
from wheelhouse.rules.rule_book import case_for
from wheelhouse.simulators.ordinary import soundings
from wheelhouse.simulators.random_work import Day, random_day
from wheelhouse.simulators.scenario import Fault, Move, Ship
from wheelhouse.stability.load_range import load_ranges
from wheelhouse.stability.places import Place, Places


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


def parked_in_wires(seed, share_of_the_limit):
    """Switched off at 25 s with the boom to starboard; that much is lifted at 45 s."""
    scenario, setup, _ = random_day(seed, working=100)
    place = Place(scenario.start["radius"], abs(scenario.start["slew"]))
    limit = load_ranges(case_for(setup.vessel, setup.first_condition), Places.of(*place)).permissible.item()
    changes = {
        "duration": 80,
        "start": place._asdict() | {"moorings": 0.4},
        "moves": (Move(at=45, over=8, to={"load": share_of_the_limit * limit}),) if share_of_the_limit else (),
        "faults": (*scenario.faults, Fault(fault="silent", source="crane", at=25)),
        "ships": () if share_of_the_limit else (Ship(at=35, over=30, drawdown=0.4, wash=0.6, period=4),),
    }
    return {sounding.id for sounding in soundings(Day(scenario.model_copy(update=changes), setup, {}))}


@pytest.mark.parametrize("seed", [1003, 1009])
def test_a_silent_lift_that_twists_the_hull_against_its_wires_is_an_alarm_and_a_passing_ship_is_none(seed):
    assert ("lift_while_parked" in parked_in_wires(seed, 1), parked_in_wires(seed, 0)) == (True, set())


def test_nor_is_a_gauge_that_jumps_and_is_left_out():
    scenario, setup, _ = random_day(30, working=30)
    faults = [Fault(fault="silent", source="crane", at=20), Fault(fault="offset", channel="FP", at=45, size=0.35)]
    start = {"radius": setup.vessel.crane.boom.length / 2.2, "slew": 90}
    changes = {"duration": 90, "start": start, "moves": (), "faults": (*scenario.faults, *faults), "ships": ()}
    assert [own.id for own in soundings(Day(scenario.model_copy(update=changes), setup, {}))] == ["sensor_excluded"]
