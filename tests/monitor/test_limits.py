import math
from functools import cache

import pytest
from pytest import approx

from tests.rigs import LIVE, SAFE, Core, afloat, played, readings_of
from tests.support import CASES, case_of, crane_data, data_of, weight
from wheelhouse.messages.snapshots import snapshot_of
from wheelhouse.monitor.step import Tick, step
from wheelhouse.rules.assessment import assess_case
from wheelhouse.sensors.readings import Reading

LIFT = readings_of(SAFE)
EXPECTED = {
    case["name"]: case
    for name in ("crane-pontoon", "modular-pontoon")
    for case in data_of(CASES / f"{name}.expected.yaml")
}


def sensed(data, condition, **gauges):
    """What the sensors read when the vessel really is in this condition."""
    floating, lift = assess_case(case_of(data, **condition), limit=False).floating, condition["crane"]
    return afloat(floating.heel, floating.trim, floating.draught, **gauges) | {
        "HOOK": lift["load"],
        "RADIUS": lift["radius"],
        "SLEW": lift["slew"],
    }


@cache
def lifting(load, radius, slew=90):
    return sensed(crane_data(), LIVE["condition"] | {"crane": {"load": load, "radius": radius, "slew": slew}})


def test_undeclared_weight_lowers_the_limit_to_that_of_the_true_condition():
    true = EXPECTED["deep, down by the stern"]
    core = Core(condition={"tanks": {"fuel": 98}}, settings={"unexplained_height": 4}).run(
        15, sensed(crane_data(), true["condition"])
    )
    assert core["unexplained_weight"] == approx(380, abs=0.1)
    assert core["permissible_load"] == approx(true["expect"]["permissible_load"], abs=0.1)
    assert core.active >= {"unexplained_weight", "overload"}


def test_by_default_it_is_taken_to_lie_high():
    readings = sensed(crane_data(), EXPECTED["deep, to port"]["condition"])
    assert Core(condition={"tanks": {"fuel": 98}}).run(5, readings)["permissible_load"] < 36.883 - 0.2


def test_declaring_the_weight_explains_it():
    true = EXPECTED["deep, to port"]
    readings = sensed(crane_data(), true["condition"])
    core = Core(condition={}).run(15, readings)
    core.order("set_condition", condition=true["condition"], revision=0)
    assert "unexplained_weight" not in core.run(15, readings).active
    assert core["permissible_load"] == approx(36.883, abs=0.1)
    core.order("set_condition", condition={}, revision=0)
    assert "another station" in core.run(0.1, readings).refusals[0]


def test_measurement_never_raises_the_limit():
    declared = EXPECTED["deep, to port"]["condition"]
    core = Core(condition=declared).run(10, sensed(crane_data(), declared | {"weights": []}))
    assert core["permissible_load"] <= 36.883


def test_design_margins_are_the_acceptance_criteria_without_the_dynamic_factor():
    true, data = EXPECTED["deep, over the side"], data_of(CASES / "modular-pontoon.yaml")
    gauges = {"A": [3, 4, 0], "B": [3, -4, 0], "C": [21, 4, 0]}
    channels = [c for c in LIVE["channels"] if "at" not in c] + [
        {"measures": "draught", "field": n, "at": at} for n, at in gauges.items()
    ]
    core = Core(data, channels, true["condition"]).run(6, sensed(data, true["condition"], gauges=gauges, middle=12))
    assert core["design_freeboard"] == approx(true["expect"]["criteria"]["freeboard"]["value"], abs=0.002)
    assert core["design_safety_distance"] == approx(true["expect"]["criteria"]["safety_distance"]["value"], abs=0.002)

    true = EXPECTED["high cargo"]
    core = Core(data, channels, true["condition"]).run(6, sensed(data, true["condition"], gauges=gauges, middle=12))
    limit = core.snapshot["values"]["permissible_load"]
    assert (limit["value"], limit["limited_by"]) == (approx(17.656, abs=0.06), "residual_lever")

    # With no worker to answer, the limit is unknown rather than taken without 17-8.
    moved = [
        ("deck", Reading(name, value, ""))
        for name, value in (sensed(data, true["condition"], gauges=gauges, middle=12) | {"SLEW": 80}).items()
    ]
    for count in range(80):
        outcome = step(core.core.state, Tick(core.now + 0.1 + count / 10, 0, moved))
    snapshot = snapshot_of(core.core.state, outcome).as_json()
    assert snapshot["values"]["permissible_load"]["value"] is None
    assert "calculation_failed" in {alert["id"] for alert in snapshot["alerts"]}


@pytest.mark.parametrize(("load", "seconds"), [(0, 15), (20, 3)])
def test_a_first_limit_that_is_late_is_an_alarm_later_if_the_hook_is_empty(load, seconds):
    core = Core(late=100)
    core.core.state.jobs.may_be_light = False
    core.run(20, readings_of(SAFE) | {"HOOK": load})
    raised = {event["id"]: event["at"] for event in core.events if event.get("change") == "raised"}
    assert raised["calculation_failed"] == approx(seconds, abs=0.6)


def test_while_the_worker_is_late_an_overload_names_the_criterion_that_is_known_to_fail():
    true = EXPECTED["deep, to port"]
    core = Core(crane_data(freeboard_rule="reduced"), condition=true["condition"] | {"site_limits": {"freeboard": 0.3}})
    core.run(0.1, sensed(crane_data(), true["condition"]) | {"HOOK": 70})
    assert core["permissible_load"] is None
    assert core.alert("overload")["text"] == "Overload: 70.0 t of 36.8 t, by freeboard"


def test_a_design_margin_warns_before_the_live_one_alarms():
    condition = EXPECTED["deep, down by the stern"]["condition"] | {"weights": [weight(386, 17, 0, 4)]}
    core = Core(condition=condition).run(8, sensed(crane_data(), condition))
    assert "design_freeboard_low" in core.active
    assert "freeboard_low" not in core.active


def test_the_limit_falls_at_once_and_rises_after_a_few_seconds():
    core = Core().run(5, LIFT)
    assert core.run(0.1, LIFT | {"RADIUS": 26})["permissible_load"] == 37.7
    assert core.run(0.1, LIFT)["permissible_load"] <= 37.7
    assert core.run(2, LIFT)["permissible_load"] <= 37.7
    assert core.run(7, LIFT)["permissible_load"] == 49.9


def test_waves_do_not_make_the_limit_jump():
    def rolling(now):
        roll = math.sin(now * 0.9) + 0.5 * math.sin(now * 1.37)
        return LIFT | afloat(1.781 + roll, 0.073 + 0.2 * math.sin(now * 1.1), 1.5093 + 0.05 * math.sin(now))

    core = Core().run(40, rolling)
    limits = [core.run(0.5, rolling)["permissible_load"] for _ in range(160)]
    assert 49.7 <= min(limits) <= max(limits) <= 49.908
    assert core.raised == []


def test_an_overload_without_a_number_is_an_alarm():
    core = Core().run(5, LIFT).run(3, LIFT | {"HOOK": Reading("HOOK", None, "t", "overload")})
    assert (core["hook_load"], core.active) == (None, {"overload"})


def test_a_snatch_between_two_steps_is_not_hidden():
    core = Core().run(5, LIFT).run(0.1, {"snatch": Reading("HOOK", 60, "t")} | LIFT)
    assert (core["hook_load"], core.raised) == (60, ["overload"])


def test_the_empty_hook_never_raises_overload():
    data = crane_data()
    data["crane"]["hook_block"] = 2
    stowed = {"crane": {"load": 2, "radius": 6, "slew": 0}}
    core = Core(data, condition={}).run(5, sensed(data, stowed))
    assert (core["permissible_load"], core.raised) == (0, [])
    assert "overload" in core.run(1.5, sensed(data, stowed) | {"HOOK": 3}).active


def test_the_advised_move_cures_the_overload():
    core = Core(outline=True).run(4, lifting(53.9, 17)).run(8, lambda now: lifting(53.9, min(17 + (now - 4), 20)))
    action = core.alert("overload")["details"]
    lift = {"load": 53.9, "radius": float(action["radius"]), "slew": 90}
    assert action["move"] == "luff_in"
    assert assess_case(case_of(crane_data(), tanks={"fuel": 60}, crane=lift)).passed


def test_under_counter_ballast_setting_down_is_never_advised():
    condition = {
        "tanks": {"ballast port": 100},
        "weights": [weight(150, 20, 2, 4)],
        "crane": {"load": 95, "radius": 26, "slew": 90},
    }
    core = Core(condition=condition, outline=True).run(4, sensed(crane_data(), condition))
    assert core.alert("minimum_load")["action"] == "Shift ballast before setting down"
    assert core.alert("overload")["action"] == "Stop hoisting, slewing and luffing"


def test_every_point_of_the_outline_passes():
    condition = LIVE["condition"] | {"crane": {"load": 47, "radius": 16, "slew": 90}}
    outline = Core(outline=True).run(5, sensed(crane_data(), condition)).snapshot["drawing"]["outline"]
    for number in range(0, 72, 7):
        for radius, passes in ((outline[number][1], True), (outline[number][1] + 1, False)):
            case = case_of(crane_data(), **condition | {"crane": {"load": 47, "radius": radius, "slew": 5 * number}})
            assert (assess_case(case).permissible_load >= 47) == passes


def test_a_hopper_has_no_room_to_load_by_a_vessel_file_that_is_not_confirmed():
    run = played("hopper").until(30)
    assert run["cargo_left"] > 0
    _, tick, _ = next(run._ticks)
    tick.faults = {"vessel_unconfirmed": "changed"}
    values = snapshot_of(run.core.state, run.core.step(tick)).values
    assert (values["cargo_left"].value, values["time_to_limit"].value, values["cargo"].value > 0) == (None, None, True)
