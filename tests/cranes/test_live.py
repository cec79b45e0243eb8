"""Duties, hooks, travel and two cranes, through the simulator's sensors and the core."""

from collections import Counter

import pytest
from pytest import approx

from tests.rigs import played
from tests.support import CONFIG
from wheelhouse import api
from wheelhouse.errors import InputError
from wheelhouse.messages.handover import handover_from, handover_json
from wheelhouse.monitor import jobs
from wheelhouse.monitor.limits.load_range import QuickRangeJob
from wheelhouse.service.queries import Query
from wheelhouse.snapshot import Snapshot

POUND = 0.00045359237
CRAWLER = api.load_vessel(CONFIG / "crawler-barge.yaml")


def crane(run, number=0):
    own = run.snapshot["cranes"][number]
    return own | {name: value["value"] for name, value in own["values"].items()}


def duties(run):
    return [(event["duty"], event["signalled"], event["who"]) for event in run.events if event["kind"] == "duty"]


def test_there_is_no_limit_until_the_crew_has_chosen_a_duty():
    run = played("crawler", moves=[]).until(1)
    run.order("set_condition", condition={})
    assert (run.until(8)["permissible_load"], crane(run)["duty"], run.active) == (None, None, {"duty_unknown"})
    run.order("set_condition", condition={"crane": {"duty": "80 ft boom"}})
    assert (run.until(14)["permissible_load"], run.active) == (approx(35_000 * POUND, abs=0.05), set())
    assert duties(run) == [(None, False, "test"), ("80 ft boom", False, "test")]


def test_the_cranes_signal_chooses_the_duty_and_a_code_that_it_lacks_gives_no_limit():
    run = played("river-crane", moves=[{"at": 6, "to": {"duty": 2}}, {"at": 10, "to": {"duty": 7}}])
    assert [run.until(seconds)["permissible_load"] for seconds in (5, 6.5, 16)] == [16, 12.5, None]
    assert (duties(run), run.active) == ([(duty, True, "") for duty in ("hook", "grab", None)], {"duty_unknown"})


def test_the_last_duty_stands_in_doubt_when_its_signal_is_lost():
    run = played("river-crane", moves=[], faults=[{"fault": "lost", "channel": "MODE", "at": 4}]).until(12)
    assert (crane(run)["duty"], run.quality("permissible_load"), run.active) == ("hook", "doubtful", {"sensor_lost"})


def test_a_duty_that_the_hull_contradicts_lowers_the_limit_to_its_chart():
    run = played("wrong-duty").until(65)
    assert (run.alert("duty_doubted")["details"]["name"], "overload" in run.active) == ("140 ft boom", True)
    assert run["permissible_load"] == approx(13_000 * POUND, abs=0.05)


def test_the_outline_of_a_doubted_duty_is_not_shown():
    run = played("wrong-duty", outline=True).until(8)
    assert run.snapshot["drawing"]["outline"]
    run.until(55)
    assert ("duty_doubted" in run.active, run.snapshot["drawing"].get("outline")) == (True, None)


def test_the_right_duty_is_not_doubted():
    run = played(
        "wrong-duty",
        true_duties={},
        start={"radius": 10, "slew": 90},
        moves=[{"at": 10, "over": 30, "to": {"radius": 22, "load": 6}}],
    )
    assert run.until(50).raised == []


@pytest.mark.parametrize(("load", "priority"), [(3, "caution"), (9, "alarm")])
def test_a_load_on_the_other_hook_counts(load, priority):
    """The jib's own chart gives at most 16 000 lb."""
    run = played("crawler", start={"radius": 13, "slew": 90}, moves=[{"at": 2, "over": 3, "to": {"other_hook": load}}])
    assert run.until(12).alert("other_hook")["priority"] == priority
    assert run["hook_load"] >= load + 0.5


def test_a_crane_that_drives_has_the_limit_of_where_it_stands():
    run = played(
        "crawler", start={"radius": 14, "slew": 0, "load": 10}, moves=[{"at": 2, "over": 20, "to": {"crane_x": 21.3}}]
    )
    lifts = [{"duty": "80 ft boom", "at": [x, 0], "radius": 14, "slew": 0} for x in (15.24, 21.3)]
    before, after = (api.assess(CRAWLER, {"crane": lift})["permissible_load"] for lift in lifts)
    assert [run.until(seconds)["permissible_load"] for seconds in (2, 30)] == approx([before, after], abs=0.3)
    assert (after < before - 2, run.raised, abs(run["unexplained_weight"]) < 1) == (True, [], True)


def test_without_its_place_a_crane_has_no_limit():
    run = played("crawler", moves=[], faults=[{"fault": "lost", "channel": "PLACE", "at": 3}]).until(10)
    assert (run["permissible_load"], run.alert("sensor_lost")["priority"]) == (None, "alarm")


def test_each_of_two_cranes_has_the_limit_that_the_other_leaves_it():
    start = {"bow slew": 90, "bow load": 5, "aft slew": 100, "aft load": 3, "bow boom_length": 8}
    run = played("two-cranes", start=start, moves=[], waves={"roll": 0, "pitch": 0, "heave": 0}).until(8)
    live = {own["name"]: own for own in (crane(run, 0), crane(run, 1))}
    lifts = {
        name: {"load": own["hook_load"], "radius": own["radius"], "slew": own["slew"]} for name, own in live.items()
    }
    lifts["bow"]["boom_length"] = 8
    expected = api.assess(api.load_vessel(CONFIG / "workboat.yaml"), {"tanks": {"fuel": 60}, "cranes": lifts})
    for own in expected["cranes"]:
        assert live[own["name"]]["permissible_load"] == approx(own["permissible_load"] - 0.2, abs=0.3)
    assert abs(run["unexplained_weight"]) < 1


def test_two_cranes_take_turns_at_their_limits(monkeypatch):
    run, solved, attempt = played("two-cranes").until(20), Counter(), jobs.attempt

    def counted(job, case):
        if isinstance(job, jobs.AtWork) and isinstance(job.job, QuickRangeJob):
            solved[run.now, job.stance.crane] += 1
        return attempt(job, case)

    monkeypatch.setattr(jobs, "attempt", counted)
    run.until(24)
    assert {crane for _now, crane in solved} == {0, 1}
    assert len({now for now, _crane in solved}) == solved.total()


def test_a_load_that_balances_the_other_cranes_is_not_to_be_set_down_alone():
    start = {"bow slew": 90, "bow load": 14, "bow boom_angle": 40, "bow jib_angle": -10, "aft slew": 270, "aft load": 7}
    run = played("two-cranes", start=start, moves=[]).until(8)
    alert = run.alert("minimum_load")
    assert (alert["subject"], alert["action"]) == ("aft", "Do not set this load down alone; lower both in step")


def test_a_pile_at_the_leader_is_no_alert_but_the_same_weight_elsewhere_is():
    def raised(at):
        return (
            played("piling", moves=[{"at": 10, "over": 8, "weights": [{"name": "w", "mass": 30, "at": at}]}])
            .until(70)
            .raised
        )

    assert (raised([28.5, 0, 26.5]), raised([8, 0, 3])) == ([], ["unexplained_weight"])


OVER_THE_SIDE = {"bow slew": 270, "bow boom_angle": 30, "bow jib_angle": 0, "aft slew": 90}


def test_a_radius_beyond_the_declared_boom_gives_no_limit():
    by_radius = {"BOOM": {"measures": "radius", "reference": None}}
    run = played("wrong-duty", by_radius, start={"radius": 30, "slew": 90}, moves=[]).until(8)
    assert (run["permissible_load"], "duty_unknown" in run.active) == (None, True)


@pytest.mark.long
@pytest.mark.parametrize("is_frozen", [True, False])
def test_a_boom_that_runs_out_unseen_does_not_keep_its_limit(is_frozen):
    """Fully out, the chart gives under 7.5 t there."""
    moves = [{"at": 3, "over": 4, "to": {"bow load": 9}}, {"at": 15, "over": 12, "to": {"bow boom_length": 11}}]
    faults = [{"fault": "freeze", "channel": "bow length", "at": 5}] * is_frozen
    run = played("two-cranes", start=OVER_THE_SIDE, moves=moves, faults=faults).until(38)
    assert (run["permissible_load"] or 0) < 8
    assert bool({"duty_doubted", "sensor_lost"} & run.active) == is_frozen


def test_the_other_hooks_line_is_multiplied_by_its_own_falls():
    one_line = {field: {"falls": 1} for field in ("MAIN", "JIB")}
    run = played(
        "crawler",
        one_line,
        start={"radius": 16, "slew": 90, "duty": 0},
        moves=[{"at": 4, "to": {"other_hook": 16}}],
        true_duties={"crane": "80 ft boom, jib hook"},
    )
    run.order("set_condition", condition={"crane": {"duty": "80 ft boom, jib hook"}})
    assert float(run.until(8).alert("other_hook")["details"]["load"]) == approx(16, abs=0.3)


@pytest.mark.parametrize(
    ("name", "lost", "start", "load"),
    [
        ("crawler", "JIB", {"radius": 14, "slew": 90}, {"load": 25}),
        ("two-cranes", "aft slew", OVER_THE_SIDE, {"bow load": 24}),
    ],
)
def test_what_is_certainly_too_much_is_an_overload_whatever_else_is_lost(name, lost, start, load):
    faults = [{"fault": "lost", "channel": lost, "at": 1}]
    run = played(name, start=start, moves=[{"at": 6, "over": 2, "to": load}], faults=faults)
    assert ["overload" in run.until(seconds).active for seconds in (6, 10)] == [False, True]


def test_one_crane_beyond_its_chart_is_no_overload_of_the_other():
    start = OVER_THE_SIDE | {"bow load": 3, "aft boom_angle": 40, "aft jib_angle": -20}
    run = played("two-cranes", start=start, moves=[{"at": 3, "over": 3, "to": {"aft load": 9.5}}]).until(12)
    assert {event["subject"] for event in run.events if event.get("id") == "overload"} == {"aft"}


def test_a_code_that_names_no_duty_is_remembered_when_the_signal_is_lost():
    faults = [{"fault": "lost", "channel": "MODE", "at": 5}]
    run = played("river-crane", moves=[{"at": 2, "to": {"duty": 7}}], faults=faults).until(4.9)
    assert "switched to" in run.until(7).alert("duty_unknown")["action"]
    assert run.until(12)["permissible_load"] is None
    assert (
        handover_from(handover_json(run.core.state.handover()), run.core.state.setup.vessel).condition.crane.duty
        is None
    )
    assert "Condition page" in run.alert("duty_unknown")["action"]


def test_no_page_calculates_with_a_duty_that_is_in_doubt():
    run = played("wrong-duty").until(55)
    snapshot, case = Snapshot.from_json(run.snapshot), run.core.state.condition.basis.case
    with pytest.raises(InputError, match="rigging is not known"):
        Query.about(snapshot, "chart", {}).run(case)
    previews = [
        Query.about(snapshot, "preview", {"condition": {"crane": {"duty": duty}}}).run(case)
        for duty in ("80 ft boom", "140 ft boom")
    ]
    assert [[own is not None for own in each["measured"].values()] for each in previews] == [
        [False, False],
        [False, True],
    ]
