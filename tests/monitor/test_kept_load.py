"""A load that the cell misses stays an alarm through a restart, and that ends when it has been set down."""

import json

import pytest
from pytest import approx

from tests.monitor.test_crane_check import hoist
from tests.monitor.test_failed_cell import lorry, unseen
from tests.monitor.test_restart import cleared
from tests.monitor.test_troughs import TO_THE_DECK, reads, ship, swung_out
from tests.rigs import lockstep, played
from wheelhouse.record.resume import FILE, resumed, to_resume

long = pytest.mark.long
DEAD = 0.03  # share of the load that the cell reads
HULLS = {"free": {"slew": 90}, "wires": {"slew": 90, "moorings": 0.5}, "fenders": {"slew": -90, "moorings": 0.5}}
EACH_HULL = pytest.mark.parametrize("hull", HULLS)


def failing(hull, share, *then, **changes):
    """45 t hang from 13 s on, and the cell fails at 60 s."""
    keys = {"start": {"radius": 16} | HULLS[hull], "moves": [hoist(8, 45), *then], "faults": reads(share, at=60)}
    return played("by-hand", **keys | changes)


def stands(run, first, last):
    return all("load_unseen" in run.until(second).active for second in range(first, last))


def with_other_files(run, folder):
    setup = run.core.state.setup
    (folder / FILE).write_text(json.dumps(to_resume(run.core.state.handover(), "before")))
    kept = to_resume(resumed(setup, folder, "after").handover, "after")
    return run.restart(alerts=kept["alerts"], findings=kept.get("findings", {}))


def restarted(run, files, folder):
    return run.restart() if files == "same" else with_other_files(run, folder)


@pytest.mark.parametrize("hull", ["wires", *(pytest.param(own, marks=long) for own in ("free", "fenders"))])
def test_the_alarm_of_a_weak_cell_stands_until_that_reads_empty(hull):
    run = failing(hull, 0.5, {"at": 100, "over": 15, "to": {"radius": 21}}, hoist(130, 1.5)).until(80).restart()
    assert (stands(run, 81, 100), unseen(run)) == (True, approx(22.5, rel=0.2))
    assert (stands(run, 100, 130), "load_unseen" in run.until(155).active) == (True, False)


@long
@EACH_HULL
def test_that_of_a_dead_cell_stands_through_two_and_ends_with_the_empty_hook_inboard(hull):
    run = failing(hull, DEAD, hoist(170, 1.5), TO_THE_DECK | {"at": 190}).until(80).restart()
    assert (stands(run, 81, 120), stands(run.restart(), 121, 170), unseen(run)) == (True, True, approx(43.6, rel=0.2))
    assert "load_unseen" not in run.until(240).active


def test_a_free_hull_shows_when_the_load_of_a_dead_cell_has_been_set_down():
    run = failing("free", DEAD, hoist(115, 1.5)).until(80).restart()
    assert (stands(run, 81, 115), "load_unseen" in run.until(145).active) == (True, False)


@long
@pytest.mark.parametrize(("hull", "share"), [("free", DEAD), ("free", 0.5), ("wires", 0.5), ("fenders", 0.5)])
def test_a_load_that_was_set_down_while_the_monitor_was_off_ends_it(hull, share):
    run = failing(hull, share, hoist(90, 1.5)).until(80).restart().switched_off_until(120)
    assert "load_unseen" not in run.until(160).active


@long
@EACH_HULL
def test_a_weak_cell_that_has_died_meanwhile_does_not(hull):
    faults = [reads(0.5, at=60)[0] | {"until": 90}, *reads(DEAD, at=90)]
    run = failing(hull, 0.5, {"at": 140, "over": 15, "to": {"radius": 22}}, faults=faults).until(80)
    assert stands(run.restart().switched_off_until(100), 101, 190)


@long
@pytest.mark.parametrize("meanwhile", [{"ships": ship(85)}, {}], ids=["ship", "lorry"])
def test_nor_does_a_ship_or_a_lorry(meanwhile):
    run = failing("free", DEAD, *([] if meanwhile else [lorry(100, 20, 6)]), **meanwhile).until(80).restart()
    assert stands(run, 81, 190)


@long
@pytest.mark.parametrize("files", ["same", "other"])
def test_a_cell_that_was_mended_ends_it_after_one_lift_in_moorings(files, folder):
    faults = [reads(DEAD, at=60)[0] | {"until": 100}]
    run = failing("wires", DEAD, hoist(90, 1.5), hoist(130, 10), hoist(165, 1.5), faults=faults).until(80)
    assert "load_unseen" not in restarted(run, files, folder).switched_off_until(110).until(195).active


@long
@pytest.mark.parametrize("hull", ["free", "wires"])
def test_it_follows_the_load_across_the_deck(hull):
    run = failing(hull, DEAD, {"at": 110, "over": 40, "to": {"slew": -90}}).until(80).restart()
    assert stands(run, 145, 200)


@long
@pytest.mark.parametrize("share", [0.5, DEAD])
@pytest.mark.parametrize("files", ["same", "other"])
def test_a_load_that_came_from_the_deck_is_kept_too(share, files, folder):
    moves = [hoist(8, 45), TO_THE_DECK, swung_out(80), hoist(170, 1.5)]
    run = played("deck-cargo", start={"radius": 16, "slew": 90}, moves=moves, faults=reads(share, at=60)).until(120)
    run = restarted(run, files, folder)
    nothing_can_tell = (share, files) == (DEAD, "other")  # that it has been set down
    assert (stands(run, 122, 170), "load_unseen" in run.until(205).active) == (True, nothing_can_tell)


@long
@EACH_HULL
def test_it_sounds_again_under_changed_files(hull, folder):
    run = with_other_files(failing(hull, 0.5, hoist(130, 1.5)).until(80), folder)
    assert (stands(run, 82, 130), "load_unseen" in run.until(155).active) == (True, False)


@long
def test_an_alarm_that_had_ended_does_not_come_back():
    run = failing("wires", 0.5, hoist(85, 1.5)).until(110)
    assert ("load_unseen" in cleared(run), run.restart().until(150).raised.count("load_unseen")) == (True, 1)


@long
@pytest.mark.parametrize("restarts", [False, True])
def test_on_spuds_a_load_that_was_found_as_it_left_the_deck_ends_with_an_empty_hook(restarts):
    moves = [
        hoist(8, 20),
        {"at": 18, "over": 20, "to": {"slew": 180, "radius": 8}},
        {"at": 70, "over": 20, "to": {"slew": 90, "radius": 13}},
        {"at": 110, "over": 6, "to": {"spud_load": 30}},
        hoist(150, 0.8),
    ]
    weak = [{"fault": "gain", "channel": "MAIN", "at": 55, "size": 0.4}]
    run = played("crawler", repeat=False, start={"radius": 10, "slew": 90}, moves=moves, faults=weak).until(125)
    run = run.restart() if restarts else run
    assert (stands(run, 126, 150), "load_unseen" in run.until(170).active) == (True, False)


@long
@pytest.mark.parametrize("hull", ["wires", "fenders"])
@pytest.mark.parametrize("to", [{"radius": 24}, {"slew": -20, "radius": 22}], ids=["luffed", "over the bow"])
@pytest.mark.parametrize("files", ["same", "other"])
def test_nor_does_it_end_where_the_crane_has_moved_and_the_cell_died_while_the_monitor_was_off(hull, to, files, folder):
    faults = [reads(0.5, at=60)[0] | {"until": 110}, *reads(DEAD, at=110)]
    run = failing(hull, 0.5, {"at": 85, "over": 20, "to": to}, faults=faults).until(80)
    run = restarted(run, files, folder)
    assert stands(run.switched_off_until(120), 122, 180)


@long
def test_nor_where_it_dies_in_the_middle_of_a_slew():
    faults = [reads(0.5, at=60)[0] | {"until": 100}, *reads(DEAD, at=100)]
    run = failing("fenders", 0.5, {"at": 90, "over": 20, "to": {"slew": -30, "radius": 22}}, faults=faults)
    assert stands(run.until(80).restart(), 81, 160)


@long
def test_changed_files_cannot_say_that_a_piece_from_the_deck_has_gone(folder):
    moves = [hoist(10, 45, on_deck=True), {"at": 25, "over": 20, "to": {"slew": 130, "radius": 20}}]
    run = played("by-hand", start={"radius": 16, "slew": 150}, moves=moves, faults=reads(DEAD)).until(80)
    assert stands(with_other_files(run, folder), 82, 150)


@long
def test_it_sounds_again_under_changed_files_with_the_gauges_lost(folder):
    faults = [*reads(0.5, at=60), {"fault": "silent", "source": "deck", "at": 75}]
    assert stands(with_other_files(failing("free", 0.5, faults=faults).until(80), folder), 82, 110)


@long
def test_cargo_that_came_meanwhile_does_not_keep_it_standing():
    run = failing("free", DEAD, lorry(100, 15, 0), hoist(140, 1.5)).until(80).restart()
    assert (stands(run, 81, 140), "load_unseen" in run.until(175).active) == (True, False)


@long
@pytest.mark.parametrize("stands_on", [True, False], ids=["flicker", "mended"])
def test_on_spuds_a_dead_cell_must_read_a_load_for_a_while_before_it_is_believed(stands_on):
    moves = [hoist(8, 12), {"at": 70, "over": 6, "to": {"spud_load": 30}}, *[hoist(130, 0.8)] * (not stands_on)]
    dead = {"fault": "gain", "channel": "MAIN", "size": DEAD}
    faults = [dead | {"at": 45, "until": 100}, *[dead | {"at": 102}] * stands_on]
    run = played("crawler", repeat=False, start={"radius": 13, "slew": 90}, moves=moves, faults=faults)
    assert (stands(run, 60, 130), "load_unseen" in run.until(150).active) == (True, stands_on)


@long
@pytest.mark.parametrize(("hull", "dies_at"), [("fenders", 110), ("wires", 83)])
def test_a_weak_cell_that_dies_after_a_change_of_the_files_has_set_nothing_down(hull, dies_at, folder):
    faults = [reads(0.15, at=60)[0] | {"until": dies_at}, *reads(DEAD, at=dies_at)]
    run = with_other_files(failing(hull, 0.15, faults=faults).until(80), folder)
    assert (stands(run, 82, 160), unseen(run)) == (True, approx(43.6, rel=0.2))


@long
def test_where_that_change_has_mended_the_cell_a_test_lift_ends_the_alarm(folder):
    faults = [reads(0.5, at=60)[0] | {"until": 80}]
    run = failing("free", 0.5, hoist(110, 1.5), hoist(150, 10), hoist(185, 1.5), faults=faults).until(80)
    assert "load_unseen" not in with_other_files(run, folder).until(210).active


@long
def test_spuds_do_not_end_the_alarm_of_a_cell_that_has_just_died_afloat():
    weak = {"fault": "gain", "channel": "MAIN"}
    faults = [weak | {"at": 40, "until": 60, "size": 0.4}, weak | {"at": 60, "until": 79, "size": DEAD}]
    faults += [weak | {"at": 79, "until": 81, "size": 0.4}, weak | {"at": 81, "size": DEAD}]  # a flicker
    moves = [hoist(8, 12), {"at": 70, "over": 6, "to": {"spud_load": 30}}]
    run = played("crawler", repeat=False, start={"radius": 13, "slew": 90}, moves=moves, faults=faults)
    assert stands(run, 60, 110)


@long
async def test_what_is_on_disk_follows_a_cell_that_fades_and_dies(folder):
    """It has lost 27 t of 45 by 90 s. The alarm came long before, and no event marks the rest."""
    fades = [{"fault": "drift", "channel": "HOOK", "at": 45, "until": 95, "size": -0.6}, *reads(DEAD, at=95)]

    def saved():
        [own] = json.loads((folder / "data" / FILE).read_text())["findings"]["unseen_loads"].values()
        return own["tonnes"], own["cell_is_dead"]

    keys = {"start": {"radius": 12, "slew": 90}, "moves": [hoist(8, 45)], "faults": fades}
    async with lockstep("by-hand", folder, **keys) as run:
        await run.until(90)
        assert saved() == (approx(27, rel=0.2), False)
        await run.until(130)
        assert saved() == (approx(43.6, rel=0.1), True)
