"""A load cell that fails during a lift, or between two, where moorings or ballast hide the load's place."""

import pytest
from pytest import approx

from tests.monitor.test_crane_check import hoist, shifted
from tests.monitor.test_held_hull import IN_WIRES, SIDES, frozen
from tests.monitor.test_troughs import TO_THE_DECK, reads, ship, swung_out
from tests.rigs import played
from tests.simulators.test_scenarios import between

long = pytest.mark.long


def unseen(run):
    return float(run.alert("load_unseen")["details"]["mass"])


def lorry(at, tonnes, y):
    return {"at": at, "over": 6, "weights": [{"name": f"lorry at {at}", "mass": tonnes, "at": [20, y, 4]}]}


@SIDES
@pytest.mark.parametrize("share", [0.5, pytest.param(0.75, marks=long)])
def test_a_cell_that_fails_under_a_load_over_the_side_is_an_alarm_until_that_is_set_down(slew, share):
    moves = [hoist(8, 45), {"at": 85, "over": 15, "to": {"radius": 21}}, hoist(110, 1.5)]
    run = played("by-hand", start=IN_WIRES | {"slew": slew}, moves=moves, faults=reads(share, at=60))
    assert all("load_unseen" in run.until(second).active for second in range(76, 110))
    assert (run.sounded["load_unseen"], unseen(run)) == (between(60, 76), approx(45 * (1 - share), rel=0.2))
    assert "load_unseen" not in run.until(135).active


@long
@SIDES
def test_one_that_fades_is_named_and_the_radius_is_not(slew):
    """By 135 s it has lost 13 t of 45."""
    fades = [{"fault": "drift", "channel": "HOOK", "at": 70, "size": -0.2}]
    run = played("by-hand", start=IN_WIRES | {"slew": slew}, moves=[hoist(8, 45)], faults=fades).until(150)
    assert (run.sounded["load_unseen"], "sensor_lost" in run.raised) == (between(80, 135), False)


@long
@SIDES
def test_one_that_fails_on_the_move_is_found_too(slew):
    moves = [hoist(8, 45), {"at": 60, "over": 30, "to": {"radius": 24}}]
    run = played("by-hand", start=IN_WIRES | {"slew": slew}, moves=moves, faults=reads(0.5, at=70)).until(90)
    assert run.sounded["load_unseen"] == between(70, 90)


@long
def test_a_ship_only_delays_that():
    run = played("by-hand", start=IN_WIRES | {"slew": 90}, moves=[hoist(8, 45)], faults=reads(0.5, 75), ships=ship(60))
    assert run.until(140).sounded["load_unseen"] == between(75, 140)


@long
def test_ballast_that_is_not_gauged_does_not_hide_it_on_a_free_hull():
    moves = [hoist(8, 45), shifted(20, 60, 30)]
    run = played("by-hand", start={"radius": 20, "slew": -90}, moves=moves, faults=reads(0.6, at=110)).until(130)
    assert run.sounded["load_unseen"] == between(110, 128)


@long
@SIDES
def test_a_cell_that_has_died_between_two_lifts_is_found_at_the_second(slew):
    moves = [hoist(8, 35), hoist(60, 1.5), hoist(120, 55), hoist(160, 1.5)]
    run = played("by-hand", start=IN_WIRES | {"radius": 22, "slew": slew}, moves=moves, faults=reads(0.03, at=100))
    assert (run.until(155).sounded["load_unseen"], unseen(run)) == (between(120, 133), approx(53.5, rel=0.2))
    assert "load_unseen" not in run.until(190).active


@pytest.mark.parametrize("slew", [90, pytest.param(270, marks=long)], ids=["wires", "fenders"])
@pytest.mark.parametrize("share", [0.5, pytest.param(0.03, marks=long)])
def test_a_cell_that_fails_over_the_deck_is_found_as_the_load_is_swung_out_in_taut_moorings(slew, share):
    moves = [hoist(8, 45), TO_THE_DECK, {"at": 80, "over": 25, "to": {"slew": slew, "radius": 24}}, hoist(130, 1.5)]
    run = played("deck-cargo", start=IN_WIRES | {"slew": 90}, moves=moves, faults=reads(share, at=60))
    assert all("load_unseen" in run.until(second).active for second in range(106, 130))
    assert "load_unseen" not in run.until(160).active


@long
@SIDES
@pytest.mark.parametrize("moorings", [0.5, 0.8])
def test_a_sound_cell_is_not_blamed_when_the_moorings_let_go_as_a_load_is_set_down(slew, moorings):
    moves = [hoist(8, 45), hoist(50, 20), hoist(75, 1.5), lorry(110, 20, 6), shifted(130, 40, 20)]
    run = played("by-hand", start=IN_WIRES | {"slew": slew, "moorings": moorings}, moves=moves).until(180)
    assert ("hull_held" in run.raised, "load_unseen" in run.raised) == (True, False)


@long
@pytest.mark.parametrize("slew", [90, 270], ids=["wires", "fenders"])
@pytest.mark.parametrize("landed", [45, 1.5], ids=["carried", "landed"])
def test_nor_when_the_tip_is_swung_out_from_the_deck_while_a_lorry_boards(slew, landed):
    swing = {"at": 80, "over": 25, "to": {"slew": slew, "radius": 24}}
    moves = [hoist(8, 45), TO_THE_DECK, hoist(55, landed, on_deck=True), swing, lorry(90, 20, 0)]
    run = played("deck-cargo", start=IN_WIRES | {"slew": 90}, moves=moves).until(130)
    assert ("hull_held" in run.raised, "load_unseen" in run.raised) == (True, False)


@long
def test_nor_when_a_trough_weighs_on_the_moored_hull_during_that_swing():
    """This simulator's moorings do not feel the trough, so its pull is given as a weight that comes and goes."""
    comes, goes = lorry(88, 40, -5), lorry(104, 40, -5)
    goes["supports"] = goes.pop("weights")
    moves = [hoist(8, 45), TO_THE_DECK, swung_out(80), comes, goes]
    run = played("deck-cargo", start=IN_WIRES | {"slew": 90}, moves=moves, ships=ship(78)).until(170)
    assert ("hull_held" in run.raised, "load_unseen" in run.raised) == (True, False)


@long
def test_nor_when_counter_ballast_is_pumped_back_as_the_load_is_set_down():
    back = shifted(55, 40, 10)
    back["weights"], back["supports"] = back["supports"], back["weights"]
    run = played("by-hand", start=IN_WIRES | {"slew": -90}, moves=[hoist(8, 45), hoist(60, 1.5), back]).until(130)
    assert ("hull_held" in run.raised, "load_unseen" in run.raised) == (True, False)


@long
@SIDES
@pytest.mark.parametrize("lighter", [[hoist(50, 35, over=15)], [hoist(45, 1.5), hoist(58, 30)]], ids=["drain", "next"])
def test_a_radius_that_sticks_after_the_load_has_really_fallen_is_named_for_it(slew, lighter):
    moves = [hoist(8, 45), *lighter, {"at": 88, "over": 25, "to": {"radius": 27}}]
    run = played("by-hand", start=IN_WIRES | {"slew": slew}, moves=moves, faults=frozen("RADIUS", 80)).until(115)
    assert (run.alert("sensor_lost")["text"], "load_unseen" in run.raised) == ("Sensor RADIUS: frozen", False)


@long
def test_moorings_that_have_been_slacked_hide_no_load_beside_them():
    start, luffed_in = IN_WIRES | {"slew": -90, "wind_speed": 14}, {"radius": 11.3, "moorings": 0}
    moves = [hoist(8, 45), hoist(50, 1.5), {"at": 60, "over": 15, "to": luffed_in}, hoist(120, 20)]
    assert played("by-hand", start=start, moves=moves, faults=reads(0.03, 100)).until(135).sounded["load_unseen"] > 120


@long
@pytest.mark.parametrize("moorings", [0, 0.5])
def test_the_alarm_follows_a_load_that_crosses_the_deck_on_a_dead_cell(moorings):
    moves = [hoist(8, 45), {"at": 90, "over": 40, "to": {"slew": -90}}]
    run = played("by-hand", start=IN_WIRES | {"slew": 90, "moorings": moorings}, moves=moves, faults=reads(0.03, 60))
    assert all("load_unseen" in run.until(second).active for second in range(125, 200))


@long
@pytest.mark.parametrize("meanwhile", [lorry(90, 15, -6), shifted(90, 90, 60)], ids=["lorry", "counter-ballast"])
def test_nothing_that_moves_on_a_held_hull_ends_the_alarm_of_a_cell_that_has_died_until_the_hook_is_inboard(meanwhile):
    moves = [hoist(8, 45), meanwhile, hoist(190, 1.5), TO_THE_DECK | {"at": 215}]
    run = played("by-hand", start=IN_WIRES | {"slew": -90}, moves=moves, faults=reads(0.03, 60))
    assert all("load_unseen" in run.until(second).active for second in range(75, 215))
    assert "load_unseen" not in run.until(270).active


@long
def test_a_load_that_eases_a_little_hides_no_stuck_radius():
    moves = [hoist(8, 53), hoist(50, 50), {"at": 56, "over": 14, "to": {"radius": 23}}]
    run = played("by-hand", start=IN_WIRES | {"slew": 90}, moves=moves, faults=frozen("RADIUS", 40)).until(75)
    assert run.sounded["sensor_lost"] == between(58, 70)


@long
def test_a_load_that_drains_beside_the_moorings_while_ballast_is_pumped_slowly_is_no_failing_cell():
    pumped = shifted(50, 120, 5)
    pumped["weights"], pumped["supports"] = pumped["supports"], pumped["weights"]
    run = played("by-hand", start=IN_WIRES | {"slew": -90}, moves=[hoist(8, 45), pumped, hoist(60, 36, over=60)])
    assert run.until(200).sounded.keys() == {"hull_held"}


@long
@pytest.mark.parametrize("moorings", [0, 0.5])
def test_a_cell_that_recovers_under_a_lighter_load_ends_its_alarm(moorings):
    start, [weak] = IN_WIRES | {"slew": 90, "moorings": moorings}, reads(0.6, at=60)
    run = played("by-hand", start=start, moves=[hoist(8, 45), hoist(100, 25)], faults=[weak | {"until": 130}])
    assert ["load_unseen" in run.until(second).active for second in (128, 155)] == [True, False]


@long
def test_a_moored_grab_that_is_slewed_quickly_from_side_to_side_has_a_sound_cell():
    moves = [hoist(4, 14), hoist(45, 5, over=2), hoist(60, 14), {"at": 70, "over": 12, "to": {"slew": 90}}]
    run = played("grab", repeat=False, start={"radius": 14, "slew": -90, "moorings": 0.6}, moves=moves).until(100)
    assert ("hull_held" in run.raised, "load_unseen" in run.raised) == (True, False)


@long
@pytest.mark.parametrize(
    ("load", "faults", "then"),
    [
        (
            50,
            [reads(0.03, at=60)[0] | {"until": 90}, *reads(0.3, at=90)],
            [{"at": 95, "over": 15, "to": {"radius": 22}}],
        ),
        (35, reads(0.5, at=60), [{"at": 75, "over": 20, "to": {"slew": -30, "radius": 24}}, hoist(100, 58)]),
    ],
    ids=["half alive", "more load"],
)
def test_a_reading_that_rises_and_is_still_wrong_does_not_end_it(load, faults, then):
    run = played("by-hand", start=IN_WIRES | {"slew": -90}, moves=[hoist(8, load), *then], faults=faults)
    assert all("load_unseen" in run.until(second).active for second in range(75, 150))


@long
def test_fenders_that_also_hold_the_trim_put_no_load_on_the_hook_as_they_let_go():
    """This simulator's moorings take only heel, so their force and couple at the bow are given as a support."""
    held, let_go = ({"name": name, "mass": 18, "at": [50, 5, 0]} for name in ("held", "let go"))
    moves = [hoist(5, 45, supports=[held]), hoist(45, 1.5, over=20, weights=[let_go])]
    calm = {"roll": 0.03, "pitch": 0.01, "heave": 0.003, "chop": 0.002}
    run = played("by-hand", start={"radius": 28, "slew": -10}, waves=calm, moves=moves).until(95)
    assert "load_unseen" not in run.raised


@long
def test_on_spuds_the_alarm_ends_when_the_load_is_set_down():
    moves = [hoist(8, 12), {"at": 70, "over": 6, "to": {"spud_load": 30}}, hoist(95, 0.8)]
    weak = [{"fault": "gain", "channel": "MAIN", "at": 45, "size": 0.5}]
    run = played("crawler", repeat=False, start={"radius": 13, "slew": 90}, moves=moves, faults=weak)
    assert ["load_unseen" in run.until(second).active for second in (90, 120)] == [True, False]


@long
def test_the_moorings_answer_to_the_counterweight_is_no_load_on_an_empty_hook_that_crosses_the_deck():
    lift = [hoist(8, 45), hoist(50, 1.5)]
    across = [{"at": 70, "over": 15, "to": {"slew": 140}}, {"at": 115, "over": 15, "to": {"slew": 178, "radius": 12}}]
    run = played("by-hand", start={"radius": 16, "slew": 90, "moorings": 0.8}, moves=lift + across).until(150)
    assert "load_unseen" not in run.raised


@long
@pytest.mark.parametrize(("side", "radius"), [(-1, 24), (1, 16)], ids=["fenders", "wires"])
def test_but_a_piece_that_leaves_the_deck_on_a_dead_cell_is_found_in_moorings_that_no_hoist_has_tested(side, radius):
    moves = [hoist(10, 45, on_deck=True), {"at": 25, "over": 25, "to": {"slew": 90 * side, "radius": radius}}]
    run = played("by-hand", start=IN_WIRES | {"radius": 12, "slew": 175 * side}, moves=moves, faults=reads(0.03))
    assert run.until(60).sounded["load_unseen"] == between(25, 50)


@long
@SIDES
@pytest.mark.parametrize(("share", "at"), [(0.5, 70), (0.72, 80)])
def test_a_cell_that_fails_just_after_part_of_its_load_has_been_set_down_is_found(slew, share, at):
    moves = [hoist(8, 60), hoist(60, 42)]
    run = played("by-hand", start=IN_WIRES | {"slew": slew}, moves=moves, faults=reads(share, at)).until(at + 20)
    assert run.sounded["load_unseen"] == between(at, at + 20)


@long
def test_one_that_comes_half_alive_over_the_bow_and_dies_again_has_not_recovered():
    moves = [hoist(8, 45), {"at": 75, "over": 20, "to": {"slew": -30, "radius": 22}}]
    faults = [reads(0.03, 60)[0] | {"until": 80}, reads(0.3, 80)[0] | {"until": 115}, *reads(0.03, 115)]
    run = played("by-hand", start=IN_WIRES | {"slew": -90}, moves=moves, faults=faults)
    assert all("load_unseen" in run.until(second).active for second in range(75, 140))


@long
def test_a_cell_that_has_recovered_over_the_bow_in_moorings_ends_its_alarm_with_the_load_set_down():
    moves = [hoist(8, 45), {"at": 75, "over": 20, "to": {"slew": -20, "radius": 22}}, hoist(150, 1.5)]
    run = played("by-hand", start=IN_WIRES | {"slew": -90}, moves=moves, faults=[reads(0.03, 60)[0] | {"until": 110}])
    assert ["load_unseen" in run.until(second).active for second in (105, 170)] == [True, False]
