"""The hull still checks the crane's sensors where moorings hold it, or where it is large for the load."""

import pytest

from tests.rigs import played
from tests.simulators.test_scenarios import between

IN_WIRES = {"radius": 16, "moorings": 0.5}
HOIST = {"at": 10, "over": 6, "to": {"load": 44}}
SIDES = pytest.mark.parametrize("slew", [90, -90], ids=["wires", "fenders"])  # the moorings are to port


def frozen(channel, at):
    return [{"fault": "freeze", "channel": channel, "at": at}]


@SIDES
def test_a_stuck_radius_is_named_in_taut_moorings(slew):
    """The maker allows 44 t out to 25 m at the most, which the boom passes at 93 s."""
    moves = [HOIST, {"at": 60, "over": 55, "to": {"radius": 29}}]
    run = played("by-hand", start=IN_WIRES | {"slew": slew}, moves=moves, faults=frozen("RADIUS", 55)).until(100)
    assert (run.sounded["sensor_lost"], run.alert("sensor_lost")["text"]) == (between(65, 93), "Sensor RADIUS: frozen")


@pytest.mark.long
def test_a_stuck_slew_is_named_once_a_hoist_has_shown_where_they_hold():
    moves = [
        HOIST,
        {"at": 55, "over": 25, "to": {"slew": 0}},
        {"at": 110, "over": 40, "to": {"slew": 90}},
    ]
    run = played("by-hand", start=IN_WIRES | {"slew": 90}, moves=moves, faults=frozen("SLEW", 100)).until(155)
    assert (run.sounded["sensor_lost"], run.alert("sensor_lost")["text"]) == (between(115, 150), "Sensor SLEW: frozen")


@SIDES
@pytest.mark.parametrize("moorings", [0, 0.9], ids=["slacked", "hauled"])
def test_moorings_that_change_under_a_hanging_load_blame_no_sensor(slew, moorings):
    moves = [HOIST, {"at": 60, "over": 8, "to": {"moorings": moorings}}]
    run = played("by-hand", start=IN_WIRES | {"slew": slew}, moves=moves).until(95)
    assert ("hull_held" in run.raised, {"sensor_lost", "load_unseen"} & set(run.raised)) == (True, set())


@pytest.mark.parametrize(
    ("slew", "at"), [(0, [36, 0, 4]), (0, [6, 0, 4]), (90, [20, 0, 4])], ids=["ahead", "astern", "amidships"]
)
def test_nor_does_a_lorry_that_drives_aboard(slew, at):
    lorry = {"at": 90, "over": 8, "weights": [{"name": "lorry", "mass": 20, "at": at}]}
    moves = [{"at": 10, "over": 6, "to": {"load": 30}}, {"at": 50, "over": 20, "to": {"slew": slew}}, lorry]
    run = played("by-hand", start=IN_WIRES | {"slew": 90}, moves=moves).until(120)
    assert ("hull_held" in run.raised, "sensor_lost" in run.raised) == (True, False)


def test_nor_do_spuds_at_the_stern_that_take_up_more():
    moves = [{"at": 20, "over": 5, "to": {"load": 8}}, {"at": 50, "over": 30, "to": {"spud_load": 8}}]
    run = played("crawler", start={"radius": 13, "slew": 0, "spud_load": 1}, moves=moves, repeat=False).until(95)
    assert (run["permissible_load"] > 8, "sensor_lost" in run.raised) == (True, False)


@SIDES
def test_a_stuck_load_cell_stays_named_when_the_boom_has_shown_that_its_own_sensor_works(slew):
    moves = [
        {"at": 10, "over": 6, "to": {"load": 30}},
        {"at": 65, "over": 6, "to": {"load": 66}},
        {"at": 90, "over": 4, "to": {"radius": 15.5}},
    ]
    run = played("by-hand", start=IN_WIRES | {"slew": slew}, moves=moves, faults=frozen("HOOK", 40)).until(105)
    assert run.alert("sensor_lost")["text"] == "Sensor HOOK: frozen"


@pytest.mark.parametrize(("reads", "is_unseen"), [(0.7, True), (0.93, False)])
def test_a_light_load_at_a_long_reach_is_checked_too(reads, is_unseen):
    """Of 20 t, 6 t are missed: under 8 % of the crane's 100 t, and under a centimetre of draught."""
    moves = [{"at": 25, "over": 6, "to": {"load": 20}}]
    faults = [{"fault": "gain", "channel": "HOOK", "at": 0, "size": reads}]
    run = played("by-hand", start={"radius": 32, "slew": 90}, moves=moves, faults=faults).until(75)
    assert ("load_unseen" in run.active) == is_unseen


def test_a_cell_that_reads_low_is_found_behind_fenders():
    moves = [{"at": 25, "over": 6, "to": {"load": 30}}]
    faults = [{"fault": "gain", "channel": "HOOK", "at": 0, "size": 0.6}]
    run = played("by-hand", start={"radius": 24, "slew": -90, "moorings": 0.5}, moves=moves, faults=faults).until(50)
    assert run.sounded["load_unseen"] == between(28, 50)


CHOP = {"roll": 0.3, "pitch": 0.1, "heave": 0.03, "chop": 0.02}


@pytest.mark.long
@SIDES
def test_in_chop_a_stuck_radius_is_named_before_the_loads_moment_has_grown_by_two_fifths(slew):
    """From 16 m, that is 22.4 m: 46 % of the way, which the boom has gone at 93 s."""
    moves = [{"at": 10, "over": 6, "to": {"load": 20}}, {"at": 60, "over": 70, "to": {"radius": 30}}]
    run = played("by-hand", start=IN_WIRES | {"slew": slew}, moves=moves, faults=frozen("RADIUS", 45), waves=CHOP)
    assert run.until(94).sounded["sensor_lost"] == between(70, 93)


def test_a_quarter_of_a_light_load_is_missed_for_ten_seconds_at_the_most():
    """3.5 t sink the hull by 6 mm."""
    moves, faults = (
        [{"at": 30, "over": 6, "to": {"load": 14}}],
        [{"fault": "gain", "channel": "HOOK", "size": 0.75, "at": 0}],
    )
    waves = {name: size / 2 for name, size in CHOP.items()} | {"chop": 0.008}
    run = played("by-hand", start={"radius": 32, "slew": 90}, moves=moves, faults=faults, waves=waves)
    assert run.until(47).sounded["load_unseen"] == between(32, 46)
    assert "load_unseen" in run.until(70).active
    assert run.raised.count("load_unseen") == 1


def test_a_silent_lift_that_sinks_the_hull_by_a_centimetre_is_an_alarm_until_it_is_set_down():
    moves = [{"at": 50, "over": 10, "to": {"load": 8}}, {"at": 100, "over": 6, "to": {"load": 1.5}}]
    run = played("silent-lift", start={"radius": 28, "slew": 90}, moves=moves, waves=CHOP)
    assert run.until(100).sounded["lift_while_parked"] == between(55, 75)
    assert ("lift_while_parked" in run.active, "lift_while_parked" in run.until(135).active) == (True, False)
    assert run.raised.count("lift_while_parked") == 1


def test_a_lorry_that_has_just_driven_aboard_hides_no_load_behind_fenders():
    lorry = {"at": 34, "over": 4, "weights": [{"name": "lorry", "mass": 10, "at": [20, 0, 4]}]}
    moves, faults = (
        [lorry, {"at": 45, "over": 5, "to": {"load": 50}}],
        [{"fault": "gain", "channel": "HOOK", "at": 0, "size": 0.5}],
    )
    run = played("by-hand", start={"radius": 22, "slew": -90, "moorings": 0.5}, moves=moves, faults=faults)
    assert run.until(75).sounded["load_unseen"] == between(46, 75)
