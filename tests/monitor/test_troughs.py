"""A passing ship's trough weighs like cargo and a moment. It gets no sensor blamed, and hides no heavy load."""

import pytest

from tests.monitor.test_crane_check import hoist
from tests.monitor.test_held_hull import HOIST, IN_WIRES, frozen
from tests.rigs import played
from tests.simulators.test_scenarios import between


def ship(at):
    return [{"at": at, "over": 28, "drawdown": 0.4, "wash": 0.3}]


def reads(share, at=0):
    return [{"fault": "gain", "channel": "HOOK", "at": at, "size": share}]


def swung_out(at):
    return {"at": at, "over": 25, "to": {"slew": 90, "radius": 24}}


@pytest.mark.parametrize(("slew", "moorings"), [(90, 0), (-90, 0.5)], ids=["free", "fenders"])
def test_a_hoist_just_after_a_ship_is_not_weighed_against_its_trough(slew, moorings):
    start = {"radius": 20, "slew": slew, "moorings": moorings}
    run = played("by-hand", start=start, moves=[hoist(45, 20)], ships=ship(5)).until(90)
    assert run.sounded.keys() <= {"hull_held"}


def test_nor_where_no_inclinometer_tells_of_it():
    start = {"radius": 20, "slew": 90}
    assert played("by-hand", {None: None}, start=start, moves=[hoist(45, 20)], ships=ship(5)).until(70).sounded == {}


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


TO_THE_DECK = {"at": 18, "over": 25, "to": {"slew": 175, "radius": 12}}
IN_FENDERS = {"radius": 24, "slew": -90, "moorings": 0.5}


@pytest.mark.long
@pytest.mark.parametrize(
    ("start", "load", "share"), [(IN_FENDERS, 45, 0.6), ({"radius": 32, "slew": 90}, 20, 0.7)], ids=["fenders", "free"]
)
def test_a_ship_ends_no_alarm_but_setting_the_load_down_does(start, load, share):
    moves = [hoist(25, load), hoist(130, 1.5)]
    run = played("by-hand", start=start, moves=moves, ships=ship(60), faults=reads(share))
    assert all("load_unseen" in run.until(second).active for second in range(45, 130))
    assert "load_unseen" not in run.until(150).active


def luffed_out_unseen(at, *before, **keys):
    """The maker allows 44 t out to 25 m at the most, which the boom passes 33 s later."""
    moves = [*before, {"at": at, "over": 55, "to": {"radius": 29}}]
    faults = [*frozen("RADIUS", at - 5), *keys.pop("faults", ())]
    return played("by-hand", start=IN_WIRES | {"slew": 90}, moves=moves, faults=faults, **keys)


@pytest.mark.long
@pytest.mark.parametrize(
    ("lifts", "ship_at"), [([HOIST], 15), ([HOIST, hoist(60, 1.5), hoist(90, 44)], 45)], ids=["first", "second"]
)
def test_a_ship_during_the_hoist_does_not_end_the_watch_for_a_stuck_radius(lifts, ship_at):
    assert luffed_out_unseen(150, *lifts, ships=ship(ship_at)).until(184).sounded["sensor_lost"] == between(155, 183)


@pytest.mark.long
def test_an_inclinometer_that_shifts_is_soon_no_longer_taken_for_a_trough():
    run = luffed_out_unseen(60, HOIST, faults=[{"fault": "offset", "channel": "trim", "at": 30, "size": 0.2}])
    assert run.until(94).sounded["sensor_lost"] == between(65, 93)


@pytest.mark.long
def test_nor_is_level_water_after_a_start_within_a_trough():
    run = luffed_out_unseen(160, hoist(100, 44), ships=ship(10)).until(16)
    assert run.restart().until(194).sounded["sensor_lost"] == between(165, 193)


@pytest.mark.long
def test_no_check_waits_for_a_convoy_to_end():
    ships = [each for at in range(10, 330, 45) for each in ship(at)]
    run = played("by-hand", start={"radius": 20, "slew": 90}, moves=[hoist(250, 54)], ships=ships, faults=reads(0.6))
    assert run.until(290).sounded["load_unseen"] == between(251, 290)


@pytest.mark.long
@pytest.mark.parametrize(("tonnes", "warnings"), [(24, 0), (32, 1)])
def test_ships_neither_begin_nor_end_the_warning_of_unexplained_weight(tonnes, warnings):
    """It comes at 3 % of the displacement, which is 27 t."""
    cargo = {"at": 2, "over": 2, "weights": [{"name": "cargo", "mass": tonnes, "at": [20, 0, 4]}]}
    run = played("by-hand", moves=[cargo], ships=[*ship(40), *ship(170)]).until(300)
    assert run.raised.count("unexplained_weight") == ("unexplained_weight" in run.active) == warnings


@pytest.mark.long
@pytest.mark.parametrize("at", [68, 76, 84, 90])
def test_a_piece_that_leaves_the_deck_in_a_trough_is_struck_off(at):
    """It was landed at 48 s, and is taken up again at 90 s."""
    run = played("deck-cargo", ships=ship(at)).until(170)
    assert (run.snapshot["condition"].get("weights", []), run.sounded) == ([], {})


@pytest.mark.long
@pytest.mark.parametrize("at", [26, 34, 42])
def test_and_one_that_is_landed_in_a_trough_is_booked(at):
    moves = [hoist(8, 31.5), TO_THE_DECK, hoist(48, 1.5, on_deck=True)]
    run = played("deck-cargo", moves=moves, ships=ship(at)).until(130)
    assert ([round(each["mass"]) for each in run.snapshot["condition"].get("weights", [])], run.sounded) == ([30], {})


@pytest.mark.long
def test_a_lorry_that_boards_in_a_trough_keeps_no_piece_in_the_books():
    lorry = {"at": 84, "over": 4, "weights": [{"name": "lorry", "mass": 12, "at": [20, 0, 4]}]}
    moves = [hoist(8, 31.5), TO_THE_DECK, hoist(48, 1.5, on_deck=True), lorry, hoist(122, 31.5, on_deck=True)]
    run = played("deck-cargo", moves=moves, ships=ship(78))
    assert [len(run.until(second).snapshot["condition"].get("weights", [])) for second in (120, 170)] == [1, 0]


@pytest.mark.long
@pytest.mark.parametrize(("share", "at"), [(0.5, 52), (0.5, 68), (0.5, 92), (0.5, 100), (0.03, 45)])
def test_a_cell_that_fails_over_the_deck_is_found_out_as_the_load_is_swung_out_whenever_a_ship_passes(share, at):
    moves = [hoist(8, 45), TO_THE_DECK, swung_out(80), hoist(190, 1.5)]
    run = played("deck-cargo", moves=moves, ships=ship(at), faults=reads(share, at=60), duration=220)
    assert all("load_unseen" in run.until(second).active for second in range(112, 190))
    assert (run.snapshot["condition"].get("weights", []), "water_ingress" in run.raised) == ([], False)
    assert "load_unseen" not in run.until(210).active


@pytest.mark.long
def test_also_where_ballast_is_shifted_against_it_in_the_trough():
    to_port = {"at": 55, "over": 20, "weights": [{"name": "in", "mass": 22, "at": [20, 6, 1]}]}
    to_port["supports"] = [{"name": "out", "mass": 22, "at": [20, -6, 1]}]
    moves = [hoist(8, 45), TO_THE_DECK, to_port, swung_out(80)]
    run = played("deck-cargo", moves=moves, ships=ship(52), faults=reads(0.5, at=60))
    assert run.until(115).sounded["load_unseen"] == between(85, 112)


@pytest.mark.long
@pytest.mark.parametrize("at", [35, 45, 55])
def test_wires_that_let_go_in_a_trough_put_no_load_on_the_empty_hook(at):
    moves = [hoist(10, 40), TO_THE_DECK | {"at": 50, "over": 20}, hoist(74, 1.5, on_deck=True), swung_out(84)]
    run = played("by-hand", start={"radius": 22, "slew": 90, "moorings": 0.5}, moves=moves, ships=ship(at))
    assert "load_unseen" not in run.until(125).raised
