"""Neither a restart nor a gap in the readings makes anything look safer."""

import json

import pytest
from pytest import approx

from tests.cranes.test_live import POUND
from tests.rigs import played
from tests.simulators.test_scenarios import between
from tests.support import case_of, crane_data
from wheelhouse.monitor.state import Handover
from wheelhouse.monitor.weighing.findings import Findings, Hold, SuspectedDuty, UnseenOnHook
from wheelhouse.record.resume import FILE, resumed, to_resume
from wheelhouse.simulators.scenario import load_scenario
from wheelhouse.stability.load_range import load_ranges
from wheelhouse.stability.places import Places
from wheelhouse.stability.weights import Weight

FOUND = Findings({"RADIUS": 16}, {"": SuspectedDuty("jib", None)}, {"": Weight(2, 40, -6, 10)}, 900, 0.5, 60)
UNSEEN = {"": UnseenOnHook(20, True, Hold(1, 1.1, -0.05))}
FOUND = FOUND._replace(unseen_loads=UNSEEN, without_those_loads={"": Weight(9, 180, 99, 0)})


def lifts(load, count):
    return [{"at": 10 + 25 * turn, "over": 5, "to": {"load": (load, 1.5)[turn % 2]}} for turn in range(2 * count)]


def cleared(run):
    return {event["id"] for event in run.events if event.get("change") == "cleared"}


def test_a_stuck_sensor_stays_so_until_it_moves():
    faults = [{"fault": "freeze", "channel": "RADIUS", "at": 25, "until": 90}]
    run = played("stuck-radius", faults=faults).until(70).restart()
    assert [run.until(second)["permissible_load"] for second in (70.1, 75, 89)] == [None] * 3
    assert ("sensor_lost" in cleared(run), "overload" in run.until(95).active) == (False, True)


def test_a_crane_with_a_stuck_sensor_can_be_tried_and_parked_and_is_no_better_for_it():
    moves = [*load_scenario("stuck-radius")[0].moves, {"at": 76, "over": 4, "to": {"load": 1.5}}]
    moves.append({"at": 103, "over": 4, "to": {"load": 15}})
    faults = [
        {"fault": "freeze", "channel": "RADIUS", "at": 25},
        {"fault": "silent", "source": "crane", "at": 85, "until": 100},
    ]
    run = played("stuck-radius", moves=moves, faults=faults, duration=120).until(84)
    assert run.alert("sensor_lost")["action"].startswith("With the hook empty, try that motion")
    run.until(90).order("confirm_parked")
    assert (run.until(98).snapshot["crane"], run.refusals) == ("parked", [])
    assert ("sensor_lost" in run.until(109).active, run["permissible_load"]) == (True, None)


def test_a_load_that_hung_when_the_cable_was_cut_is_still_seen_when_the_crane_is_called_parked():
    faults = [{"fault": "silent", "source": "crane", "at": 25}]
    run = played("by-hand", start={"radius": 20, "slew": 90}, moves=lifts(35, 1)[:1], faults=faults).until(30)
    run.restart().until(35).order("confirm_parked")
    assert "lift_while_parked" in run.until(45).active


def test_undeclared_weight_whose_sum_lies_outboard_is_no_lift_after_it():
    weights = [{"name": "cargo", "mass": 18, "at": [26, -6, 4]}]
    moves = [{"at": 0, "weights": weights, "supports": [{"name": "used", "mass": 8, "at": [20, 6, 1]}]}]
    run = played("night", start={"radius": 14, "slew": 90}, moves=moves).until(30).restart().until(50)
    assert (run.snapshot["crane"], "lift_while_parked" in run.raised) == ("parked", False)


def test_the_limit_follows_a_low_gm_through_each_lift_and_a_restart():
    """The centre lies 7 m higher. No lift of 20 t is then an overload, though the heel is twice the calculated."""
    run = played("by-hand", raise_kg=7, start={"radius": 20, "slew": 90}, moves=lifts(20, 3))
    case = case_of(crane_data(), tanks={"fuel": 60})
    true = load_ranges(case, Places.of(20, 90, Weight(moment_up=7 * case.resting_total.mass))).permissible.item()
    limits = [run.until(second)["permissible_load"] for second in range(100, 160, 2)]
    run.restart()
    limits += [run.until(second)["permissible_load"] for second in (159, 165, 180)]
    assert 0.75 * true < min(limits) <= max(limits) < 1.05 * true
    assert ("gm_low" in run.active, "overload" in run.raised) == (True, False)


def test_a_duty_stays_doubted():
    run = played("wrong-duty").until(65)
    run.restart()
    limits = [run.until(second)["permissible_load"] for second in (66, 70, 90)]
    assert limits == [approx(13_000 * POUND, abs=0.05)] * 3
    assert "duty_doubted" not in cleared(run)


def test_in_taut_wires_a_silent_crane_still_waits_for_the_crew():
    faults = [{"fault": "silent", "source": "crane", "at": 100}]
    run = played("taut-wires", repeat=False, moves=lifts(38, 2), faults=faults).until(110)
    assert run.restart().until(130).active == set(run.sounded) == {"hull_held", "sensor_lost"}


@pytest.mark.long
@pytest.mark.parametrize("how", ["restart", "gap"])
def test_a_leak_is_not_called_stopped_before_it_could_have_shown_again(how):
    """It takes six minutes to show, and stops at 900 s."""
    water = {"at": 20, "over": 880, "weights": [{"name": "water", "mass": 22, "at": [8, -3, 0.6]}]}
    faults = [{"fault": "silent", "source": "deck", "at": 430, "until": 470}] * (how == "gap")
    waves = {"roll": 0.2, "pitch": 0.06, "heave": 0.02, "chop": 0.01}
    run = played("night", moves=[water], faults=faults, waves=waves).until(425)
    assert "water_ingress" in run.active
    if how == "restart":
        run.restart()
    assert "water_ingress" not in cleared(run.until(900))
    assert "water_ingress" in cleared(run.until(1400))


@pytest.mark.parametrize(
    ("checksum", "kept"), [("same", FOUND), ("other", Findings({"RADIUS": 16}, unseen_loads=UNSEEN))]
)
def test_under_changed_files_only_what_may_hold_under_any_is_remembered(folder, checksum, kept):
    saved = to_resume(Handover(findings=FOUND), "same")
    (folder / FILE).write_text(json.dumps(saved))
    assert resumed(load_scenario("by-hand")[1], folder, checksum).handover.findings == kept


@pytest.mark.parametrize(
    "damage",
    [
        {"hidden_moment_up": -900},
        {"held_share": 2},
        {"stuck": {"RADIUS": None}},
        {"leaked_water": -9},
        {"without_those_loads": {"": [1]}},
        [],
        {"unseen_loads": {"": {"tonnes": -20, "cell_is_dead": False, "hold": None}}},
        {"unseen_loads": {"": {"tonnes": 20, "cell_is_dead": False, "hold": {"side": 1, "inboard": 0, "pull": 0}}}},
    ],
)
def test_findings_that_are_damaged_are_told_as_a_lost_condition(folder, damage):
    (folder / FILE).write_text(json.dumps(to_resume(Handover(), "same") | {"findings": damage}))
    assert resumed(load_scenario("by-hand")[1], folder, "same").condition_lost


def test_a_silent_lift_that_was_slow_to_show_still_stands():
    moves = [{"at": 50, "over": 60, "to": {"load": 12}}]
    run = played("silent-lift", start={"radius": 28, "slew": 90}, moves=moves).until(135)
    assert "lift_while_parked" in run.restart().until(175).active


@pytest.mark.parametrize("parked_at", [90, 180])
def test_a_silent_lift_that_was_made_while_the_files_were_changed_is_an_alarm(parked_at):
    moves = [{"at": 42, "over": 10, "to": {"load": 35, "slew": 90}}]
    run = played("silent-lift", start={"radius": 20, "slew": parked_at}, moves=moves)
    run.until(40).restart(findings={}).switched_off_until(55)
    assert run.until(70).sounded["lift_while_parked"] == between(55, 70)
