"""The hull as a check on the crane's sensors: what it must find, and what it must not blame them for."""

import pytest
from pytest import approx

from tests.monitor.test_limits import lifting
from tests.rigs import LIVE, Core, played
from tests.simulators.test_scenarios import between
from tests.support import crane_data, weight

pytestmark = pytest.mark.long

LEAK = {"at": 60, "over": 3600, "weights": [{"name": "water", "mass": 300, "at": [8, -3, 0.6]}]}


def shifted(at, over, tonnes):
    """Ballast, from port to starboard."""
    arrives, leaves = ({"name": name, "mass": tonnes, "at": [20, y, 1]} for name, y in (("in", -6), ("out", 6)))
    return {"at": at, "over": over, "weights": [arrives], "supports": [leaves]}


def hoist(at, load, **keys):
    return {"at": at, "over": 5, "to": {"load": load}, **keys}


@pytest.mark.parametrize("moorings", [0.3, 0.5])
@pytest.mark.parametrize(("name", "id"), [("weak-cell", "load_unseen"), ("silent-lift", "lift_while_parked")])
def test_taut_wires_hide_no_load(name, id, moorings):
    run = played(name, start={"radius": 20, "slew": 90, "moorings": moorings}).until(60)
    assert id in run.active


def test_cargo_that_comes_aboard_during_a_lift_is_not_on_the_hook():
    moves = [hoist(8, 20), {"at": 22, "over": 5, "weights": [weight(40, 8, 3, 4)]}]
    assert played("weak-cell", moves=moves, faults=[]).until(90).sounded.keys() == {"unexplained_weight"}


def test_a_weak_cell_is_found_between_quick_lifts_after_the_loading_has_changed():
    moves = [{"at": 2, "over": 3, "weights": [weight(40, 8, 3, 4)]}, hoist(12, 8), hoist(22, 1.5), hoist(45, 54)]
    assert played("weak-cell", moves=moves).until(65).sounded["load_unseen"] == between(48, 60)


def test_an_unseen_load_that_is_landed_on_deck_ends_its_alarm():
    moves = [hoist(10, 40), {"at": 30, "over": 25, "to": {"slew": 180, "radius": 12}}, hoist(58, 1.5, on_deck=True)]
    run = played("weak-cell", start={"radius": 14, "slew": 90}, moves=moves)
    assert ("load_unseen" in run.until(56).active, "load_unseen" in run.until(75).active) == (True, False)


def test_a_radius_sensor_that_stuck_before_the_lift_leaves_no_limit():
    moves = [{"at": 12, "over": 25, "to": {"radius": 26}}, hoist(42, 45)]
    run = played("stuck-radius", moves=moves, faults=[{"fault": "freeze", "channel": "RADIUS", "at": 10}]).until(65)
    assert (run.alert("sensor_lost")["text"], run["permissible_load"]) == ("Sensor RADIUS: frozen", None)


def test_with_its_slew_sensor_stuck_an_empty_hook_ends_the_alarms_and_leaks_are_still_watched():
    moves = [hoist(5, 50), {"at": 20, "over": 30, "to": {"slew": 90}}, hoist(52, 1.5), LEAK]
    faults = [{"fault": "freeze", "channel": "SLEW", "at": 15}]
    run = played("stuck-radius", start={"radius": 20, "slew": 0}, moves=moves, faults=faults)
    assert (run.until(50).alert("sensor_lost")["text"], "overload" in run.active) == ("Sensor SLEW: frozen", True)
    assert run.until(70).active == {"sensor_lost"}
    assert run.until(230).active == {"sensor_lost", "water_ingress"}


def test_ballast_that_moves_under_an_idle_crane_is_not_its_slew_sensors_fault():
    run = played("ballast", start={"radius": 14, "slew": 150}, moves=[shifted(10, 60, 19)]).until(110)
    assert run.sounded.keys() == {"unexplained_heel"}


def test_ballast_that_moves_after_a_landing_undoes_no_booking():
    moves = [hoist(5, 11.5), {"at": 14, "over": 20, "to": {"slew": 150, "radius": 9}}, hoist(38, 1.5, on_deck=True)]
    moves += [{"at": 55, "over": 20, "to": {"slew": 90, "radius": 14}}, shifted(80, 40, 9)]
    run = played("deck-cargo", start={"radius": 14, "slew": 90}, moves=moves).until(140)
    assert ([each["mass"] for each in run.snapshot["condition"]["weights"]], run.sounded) == ([approx(10, abs=0.3)], {})


def test_a_hull_that_is_lighter_than_its_file_does_not_stand_on_its_spuds():
    vessel, condition = (
        crane_data(spuds=[{"name": "aft", "at": [2, 0]}]),
        LIVE["condition"] | {"weights": [weight(32, 20, 0, 3)]},
    )
    core = Core(vessel, condition=condition).run(20, lifting(0, 20))
    assert (core["spud_load"], core.active) == (0, {"unexplained_weight"})
    assert "load_unseen" in core.run(12, lifting(55, 20) | {"HOOK": 33}).active


def test_a_steep_trough_does_not_get_the_inclinometer_blamed():
    assert played("night", ships=[{"at": 25, "drawdown": 0.5, "over": 25}], moves=[]).until(70).sounded == {}
