"""A passing ship's trough weighs like cargo and a moment. It gets no sensor blamed, and hides no heavy load."""

import pytest

from tests.monitor.test_crane_check import hoist
from tests.rigs import played
from tests.simulators.test_scenarios import between


def ship(at):
    return [{"at": at, "over": 28, "drawdown": 0.4, "wash": 0.3}]


def reads(share):
    return [{"fault": "gain", "channel": "HOOK", "at": 0, "size": share}]


@pytest.mark.parametrize(("slew", "moorings"), [(90, 0), (-90, 0.5)], ids=["free", "fenders"])
def test_a_hoist_just_after_a_ship_is_not_weighed_against_its_trough(slew, moorings):
    start = {"radius": 20, "slew": slew, "moorings": moorings}
    run = played("by-hand", start=start, moves=[hoist(45, 20)], ships=ship(5)).until(90)
    assert run.sounded.keys() <= {"hull_held"}


@pytest.mark.long
@pytest.mark.parametrize("at", [135, 150, 165])
def test_nor_against_what_the_fenders_bore_of_the_lift_before_it(at):
    start, moves = {"radius": 20, "slew": -90, "moorings": 0.5}, [hoist(10, 40), hoist(70, 1.5), hoist(at, 10)]
    assert played("by-hand", start=start, moves=moves, ships=ship(50)).until(at + 30).sounded.keys() <= {"hull_held"}


@pytest.mark.long
@pytest.mark.parametrize("at", [20, 35, 45])
def test_half_of_a_heavy_load_that_the_cell_misses_is_found_while_a_ship_passes(at):
    run = played("by-hand", start={"radius": 20, "slew": 90}, moves=[hoist(45, 54)], ships=ship(at), faults=reads(0.5))
    assert run.until(75).sounded["load_unseen"] == between(46, 75)


@pytest.mark.long
def test_a_low_cell_that_a_trough_has_hidden_behind_fenders_is_found_at_the_next_hoist():
    start, moves = {"radius": 24, "slew": -90, "moorings": 0.5}, [hoist(25, 30), hoist(60, 1.5), hoist(150, 30)]
    run = played("by-hand", start=start, moves=moves, ships=ship(15), faults=reads(0.6)).until(175)
    assert "load_unseen" in run.active


@pytest.mark.long
@pytest.mark.parametrize("tonnes_an_hour", [0, 60])
def test_a_slow_leak_is_named_on_a_busy_river_and_stays_so(tonnes_an_hour):
    """60 t an hour are 10 cm of draught, which shows in 9 min of calm water. Each trough weighs like half an hour."""
    leak = [{"at": 20, "over": 3600, "weights": [{"name": "water", "mass": tonnes_an_hour, "at": [8, -3, 0.6]}]}]
    ships = [each for at in range(100, 1300, 190) for each in ship(at)]
    run = played("night", moves=leak if tonnes_an_hour else [], ships=ships, duration=1300)
    named = ["water_ingress" in run.until(second).active for second in range(750, 1300, 10)]
    assert (set(named), run.raised.count("water_ingress")) == ({bool(tonnes_an_hour)}, bool(tonnes_an_hour))
