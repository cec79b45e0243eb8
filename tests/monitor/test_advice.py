"""Loads that ring, alarms that get worse, and advice that must fit its cause."""

from dataclasses import replace
from functools import cache

import pytest
from pytest import approx

from tests.monitor.test_limits import lifting, sensed
from tests.monitor.test_margins import box
from tests.rigs import GAUGES, LIVE, Core, afloat, played
from tests.simulators.test_scenarios import between
from tests.support import CONFIG, box_data, case_of, crane_data, data_of, weight
from wheelhouse.alerts.words import MOVES
from wheelhouse.messages.handover import handover_json
from wheelhouse.monitor.jobs import Answer, answered
from wheelhouse.monitor.limits.outline import GridJob
from wheelhouse.monitor.limits.peaks import CapacityJob
from wheelhouse.rules.assessment import assess_case
from wheelhouse.sensors.readings import Reading
from wheelhouse.simulators.ordinary import without_outline
from wheelhouse.stability.places import Place

CRANE_MOVES = ("luff_in", "luff_out", "slew_left", "slew_right")
DEEP = {"tanks": {"fuel": 98}, "weights": [weight(300, 17, 0, 4)]}


def moves_of(core, seconds, readings):
    """Each that is advised meanwhile."""
    return {
        alert["details"].get("move")
        for _ in range(seconds * 2)
        for alert in core.run(0.5, readings).snapshot["alerts"]
        if alert["state"] != "rectified"
    }


def asked_again(core):
    return [event["id"] for event in core.events if event.get("change") == "escalated"]


@pytest.mark.parametrize(("peak", "alarm"), [(54.5, False), (56, True)])
def test_where_the_chart_sets_the_limit_a_peak_may_pass_it_by_a_tenth(peak, alarm):
    """49.9 t, and so 54.9."""
    core = Core().run(5, lifting(40, 20)).run(0.3, lifting(40, 20) | {"HOOK": peak})
    assert ("overload" in core.raised) == alarm


@pytest.mark.parametrize(("factor", "share", "alarm"), [(1.25, 1.24, False), (1.25, 1.26, True), (1, 1.02, True)])
def test_where_the_hull_sets_it_a_peak_may_pass_it_by_the_dynamic_factor(factor, share, alarm):
    data = crane_data()
    data["crane"]["dynamic_factor"] = factor
    lift = {"load": 10, "radius": 20, "slew": 90}
    found, readings = assess_case(case_of(data, **DEEP, crane=lift)), sensed(data, DEEP | {"crane": lift})
    assert (found.limited_by, 1.26 * found.permissible_load < 49) == ("freeboard", True)
    core = Core(data, condition=DEEP).run(5, readings).run(0.2, readings | {"HOOK": share * found.permissible_load})
    assert core.raised == ["overload"] * alarm


def test_where_steps_come_late_the_steady_load_still_spans_seconds_and_not_steps():
    core = Core().run(5, lifting(25, 20))
    for _ in range(2):
        core.now += 0.9
        core.run(0.1, lifting(53, 20))
    assert (core["steady_load"], "overload" in core.active) == (53, True)


def test_a_fast_load_cell_that_shakes_gives_its_mean_as_the_steady_load():
    shaking = {f"{value}": Reading("HOOK", value, "t") for value in (34, 46)}
    core = Core().run(5, {name: value for name, value in lifting(40, 20).items() if name != "HOOK"} | shaking)
    assert (core["hook_load"], core["steady_load"], core.raised) == (46, 40, [])


def test_a_corrected_overload_ends_within_three_seconds_and_never_shows_old_figures():
    core = Core().run(5, lifting(53, 20)).run(1.5, lifting(49.5, 20))
    assert core.alert("overload")["text"].startswith("Overload: 49.5 t of 49.9 t")
    assert "overload" not in core.run(2.5, lifting(40, 20)).active


def test_a_hook_that_may_be_fast_is_never_luffed_in():
    core = Core(outline=True).run(3, lifting(40, 20))
    assert moves_of(core, 12, lambda now: lifting(round(37 + 1.5 * now), 20)) <= {None, "lower", "stop"}
    assert core.alert("overload")["details"]["move"] == "lower"


def test_a_crane_that_has_luffed_in_is_not_sent_out_again_while_its_limit_waits_to_rise():
    core = Core(outline=True, settings={"limit_rise_delay": 10}).run(3, lifting(45, 20))
    core.run(7, lambda now: lifting(45, min(17 + now, 25)))
    assert core.alert("overload")["details"]["move"] == "luff_in"
    core.run(3, lambda now: lifting(45, max(55 - 3 * now, 16)))
    assert not moves_of(core, 3, lifting(45, 16)) & set(CRANE_MOVES)
    assert core["permissible_load"] < 45


def test_a_move_from_a_stale_outline_is_tried_with_the_present_figures():
    """The first grid is all that the worker ever gives, and then 300 t come aboard."""
    grids = []

    def stale(question):
        if not isinstance(question.job, GridJob):
            return answered(question)
        grids.append(grids[0] if grids else answered(question).result)
        return Answer(question, grids[0])

    @cache
    def deep(radius):
        return sensed(crane_data(), DEEP | {"crane": {"load": 45, "radius": radius, "slew": 90}})

    core = Core(condition={"tanks": {"fuel": 98}}, calculate=stale).run(4, lifting(45, 23))
    core.run(6, lambda now: lifting(45, min(19 + round(now), 25))).run(45, deep(25))
    assert core["permissible_load"] < 25
    assert not moves_of(core, 3, deep(25)) & set(CRANE_MOVES)


@pytest.mark.long
def test_during_flooding_no_move_of_the_crane_is_advised():
    moves = [{"at": 3, "over": 8, "to": {"radius": 21}}, {"at": 10, "over": 200, "weights": [weight(420, 17, -1, 1)]}]
    run = played("undeclared-cargo", moves=moves, start={"load": 35, "radius": 19, "slew": 90}).until(215)
    advised = {(event["id"], event["details"].get("move")) for event in run.events if event["kind"] == "alert"}
    assert not {move for _, move in advised} & {*CRANE_MOVES, "shift_ballast_back"}
    assert {run.alert(id)["action"] for id in ("overload", "freeboard_low")} == {MOVES["pump"]}


@pytest.mark.parametrize(
    ("name", "seconds", "move"), [("suction", 50, "ladder_back"), ("counter-ballast", 40, "shift_ballast_back")]
)
def test_a_known_cause_is_named_in_place_of_leaks(name, seconds, move):
    assert played(name).until(seconds).alert("freeboard_low")["action"] == MOVES[move]


def test_an_acknowledged_alarm_asks_again_when_the_deck_and_then_an_opening_go_under():
    vessel = box_data(openings=[{"name": "vent", "at": [20, 0, 3.1], "weathertight": False}])
    core = Core(vessel, [each for each in LIVE["channels"] if "at" in each], {}).run(2, afloat(0, 0, 2.8))
    for draught, id, words in (
        (3.02, "freeboard_low", "The deck is under"),
        (3.12, "safety_distance_low", "vent is under"),
    ):
        core.order("acknowledge", id=id)
        assert core.run(1, afloat(0, 0, draught - 0.05)).alert(id)["state"] == "acknowledged"
        alert = core.run(0.2, afloat(0, 0, draught)).alert(id)
        assert (alert["state"], alert["text"].startswith(words)) == ("unacknowledged", True)
    assert all(
        set(alert["details"]).isdisjoint({"move", "variant"})
        for alert in handover_json(core.core.state.handover())["alerts"]
    )


def test_growing_heel_asks_again_once_for_each_two_degrees():
    core = box(depth=12, mass=3840).run(20, afloat(10.5, 0, 6)).run(30, afloat(12, 0, 6))
    assert asked_again(core) == []
    assert asked_again(core.run(30, afloat(13, 0, 6)).run(30, afloat(15.5, 0, 6))) == ["inclination_high"] * 2


def test_a_load_cell_that_reads_low_is_found_within_seconds():
    """The true load passes the limit at 25 s."""
    run = played("weak-cell").until(45)
    assert (min(run.sounded.values()), run.sounded["load_unseen"]) == (between(22, 28), between(24, 32))
    assert float(run.alert("load_unseen")["details"]["mass"]) == approx(0.4 * 54, abs=2)


def test_a_stuck_radius_sensor_is_named_before_the_limit_is_passed():
    """By the chart, 46 t may go to 21.7 m, which the boom passes at 55 s."""
    run = played("stuck-radius").until(70)
    assert (run.sounded["sensor_lost"], run.alert("sensor_lost")["text"]) == (between(40, 55), "Sensor RADIUS: frozen")


def test_while_cargo_comes_aboard_the_limit_errs_low_and_says_so():
    run = played("undeclared-cargo").until(40)
    for second in range(46, 60, 2):
        cargo = weight(min(20 * (second - 40), 300), 17, -0.5, 4.5)
        true = case_of(
            data_of(CONFIG / "crane-pontoon.yaml"),
            **data_of(CONFIG / "working.yaml") | {"weights": [cargo], "crane": {"load": 25, "radius": 20, "slew": 90}},
        )
        limit = run.until(second).snapshot["values"]["permissible_load"]
        assert (limit["value"] < 1.06 * assess_case(true).permissible_load, limit["unsure"], limit["quality"]) == (
            True,
            True,
            "doubtful",
        )
        assert run["design_freeboard"] < run["freeboard"] + 0.05


@pytest.mark.long
def test_a_spud_that_hangs_is_named_long_before_any_limit():
    run = played("hung-spud").until(100)
    assert run.sounded == {"spud_hung": between(40, 90)}


def test_on_spuds_the_measured_list_is_held_to_the_makers_chart():
    """Over the bow, the chart's last table ends at 5° across the boom."""
    idle = lifting(0, 20, 0)
    core = Core(crane_data(spuds=[{"name": "port", "at": [20, 7]}])).run(5, idle)
    assert core.run(5, idle)["permissible_load"] > 30
    assert core.run(40, idle | afloat(5.5, idle["trim"], 1.3))["permissible_load"] == 0


def hopper(**condition):
    channels = [
        {key: value for key, value in each.items() if key != "source"}
        for each in data_of(CONFIG / "station-hopper.yaml")["channels"]
    ]
    gauges = {channel["field"]: channel["at"] for channel in channels if "at" in channel}
    return Core(data_of(CONFIG / "hopper-barge.yaml"), channels, condition), gauges


def test_a_hopper_barge_has_a_heel_alarm_for_its_list_and_not_for_a_roll():
    core, gauges = hopper()
    assert (
        "inclination_high"
        not in core.run(30, lambda now: afloat(7 * (1 if now % 4 < 2 else -1), 0, 1.2, gauges)).raised
    )
    assert core.run(20, afloat(6, 0, 1.2, gauges)).alert("inclination_high")["text"] == "Heel 6.0°, max 5°"


@pytest.mark.long
def test_weight_that_grows_outside_a_hold_is_a_leak():
    moves = [{"at": 5, "over": 300, "weights": [weight(40, 38, 0, 1)]}]
    assert played("hopper", moves=moves).until(150).sounded["water_ingress"] == between(60, 150)


@pytest.mark.long
@pytest.mark.parametrize("tonnes_an_hour", [300, 1200])
def test_a_fast_leak_in_a_laden_hopper_is_named_as_soon_as_a_slower_one(tonnes_an_hour):
    water = {"at": 20, "over": 900, "weights": [{"name": "water", "mass": tonnes_an_hour / 4, "at": [3, 0, 1]}]}
    run = played("hopper", start={"cargo": 500}, moves=[water], waves={"roll": 0.2, "heave": 0.02}).until(130)
    assert run.sounded["water_ingress"] == between(60, 130)


def test_a_hopper_that_sinks_by_weight_outside_its_hold_is_not_only_told_to_stop_loading():
    water = {"at": 15, "over": 40, "weights": [{"name": "water", "mass": 60, "at": [3, 0, 1]}]}
    run = played("hopper", start={"cargo": 500}, moves=[water]).until(55)
    assert run.alert("freeboard_low")["action"] == "Stop any loading, and sound the compartments"


@pytest.mark.long
def test_an_overload_whose_limit_floods_away_asks_only_a_few_times():
    """Once for each 15 % up to twice the limit, which is six times; and once for each 2° of heel."""
    water = {"at": 20, "over": 200, "weights": [{"name": "water", "mass": 250, "at": [20, -5, 1]}]}
    run = played("by-hand", start={"radius": 22, "slew": 90, "load": 40}, moves=[water]).until(220)
    assert run["permissible_load"] < 40 / 5
    assert 4 <= asked_again(run).count("overload") <= 6 + run["heel"] / 2


def test_a_hung_spud_is_not_put_down_to_counter_ballast():
    assert "minimum_load" not in played("hung-spud").until(210).raised


NARROW_GAUGES = {name: [x * 0.9, y * 0.6, z] for name, (x, y, z) in GAUGES.items()}
NARROW_CHANNELS = [each | {"at": NARROW_GAUGES[each["field"]]} if "at" in each else each for each in LIVE["channels"]]


def narrow():
    """GM is 1.7 m light, and each 10 t on the hook take 0.6 m of it."""
    data = box_data(
        36,
        9.5,
        2.6,
        190,
        1.3,
        kind="floating_crane",
        windage=[{"name": "house", "area": 60, "height": 4, "shape": "solid"}],
    )
    wing = {"box": {"length": 16, "breadth": 2.6, "depth": 2.6}, "density": 1}
    data["tanks"] = [wing | {"name": "port", "at": [10, 3.45, 0]}, wing | {"name": "starboard", "at": [10, -3.45, 0]}]
    data["crane"] = {
        "slew_centre": [18, 0],
        "superstructure": {"mass": 170, "radius": 0, "height": 4.6},
        "boom": {
            "length": 26,
            "foot_radius": 0.3,
            "foot_height": 4.5,
            "mass": 22,
            "centre": 13,
            "wind_area": 40,
            "shape": "lattice",
        },
        "chart": {"tables": [{"max_list": 5, "capacity": [[5, 70], [12, 45], [20, 22]]}]},
    }
    return data


def countered(load, slew=90):
    """Ballast in the port wing holds the hull level: 108.16 t fill a tank, and the two are 6.9 m apart."""
    shift = 100 * (22 * 4.65 + load * 9) * (1 if slew == 90 else 0.643) / (6.9 * 108.16)
    return {"tanks": {"port": 50 + shift, "starboard": 50 - shift}, "crane": {"load": load, "radius": 9, "slew": slew}}


def test_a_range_above_a_gap_counts_where_only_no_load_at_all_passes_below_it():
    found = assess_case(case_of(narrow(), **countered(27, 40)))
    assert 0 < found.minimum_load < 27 < found.permissible_load
    for load, passes in ((found.minimum_load - 0.1, False), (found.minimum_load, True), (found.permissible_load, True)):
        lift = {"load": load, "radius": 9, "slew": 40}
        assert assess_case(case_of(narrow(), **countered(27, 40) | {"crane": lift})).passed == passes


def test_under_counter_ballast_nothing_is_claimed_of_gm_or_of_the_heels_sign():
    gauges, channels = NARROW_GAUGES, [*NARROW_CHANNELS]
    channels += [{"measures": "tank_level", "tank": name, "field": name} for name in ("port", "starboard")]

    @cache
    def readings(load):
        return sensed(narrow(), countered(load), gauges=gauges, middle=18) | countered(load)["tanks"]

    core = Core(narrow(), channels, {}).run(130, lambda now: readings(min(round(now / 2) / 2, 28)))
    assert (core["measured_gm"], {"heel_sign_wrong", "hull_held", "gm_low"} & set(core.raised)) == (None, set())
    assert core.snapshot["values"]["permissible_load"]["small_gm"]

    # Then it lies over by 4°, as it would with loose water aboard that nobody knows of.
    core.run(8, lambda now: readings(28) | afloat((now - 130) / 2, 0, 1.515, gauges, 18))
    assert "heel_runaway" in core.active


def with_a_low_vent():
    return narrow() | {"openings": [{"name": "vent", "at": [4, 4, 3], "weathertight": False}]}


def test_a_load_whose_loss_would_capsize_the_vessel_sounds_a_warning():
    condition, vessel = countered(29.5), with_a_low_vent()
    assert not next(
        each for each in assess_case(case_of(vessel, **condition)).advice if each.id == "sudden_loss"
    ).passed
    channels = [each for each in LIVE["channels"] if "at" not in each]
    core = Core(vessel, channels, condition).run(9, sensed(vessel, condition))
    assert (core.alert("sudden_loss")["priority"], core.alert("sudden_loss")["state"]) == ("warning", "unacknowledged")


def test_in_flooding_its_advice_is_to_pump():
    condition, vessel = countered(29.5), with_a_low_vent()
    channels = [*(each for each in LIVE["channels"] if "at" not in each), {"measures": "bilge", "field": "BILGE"}]
    core = Core(vessel, channels, condition).run(9, sensed(vessel, condition) | {"BILGE": 0})
    dry = core.alert("sudden_loss")["action"]
    core.run(15, sensed(vessel, condition) | {"BILGE": 1})
    assert (dry != MOVES["pump"], core.alert("sudden_loss")["action"]) == (True, MOVES["pump"])


def test_on_a_hung_spud_its_advice_is_to_free_that():
    condition, vessel = countered(29.5), with_a_low_vent() | {"spuds": [{"name": "bow", "at": [34, 0]}]}
    gauges, channels = NARROW_GAUGES, NARROW_CHANNELS
    floating = assess_case(case_of(vessel, **condition), limit=False).floating
    lift = {"HOOK": 29.5, "RADIUS": 9, "SLEW": 90}
    core = Core(vessel, channels, condition).run(9, lift | afloat(floating.heel, 0, floating.draught, gauges, 18))
    free = core.alert("sudden_loss")["action"]
    core.run(40, lift | afloat(floating.heel, 0.9, floating.draught - 0.1, gauges, 18))
    assert "spud_hung" in core.active
    assert (free != MOVES["free_spud"], core.alert("sudden_loss")["action"]) == (True, MOVES["free_spud"])


def test_a_workers_capacity_for_a_shorter_radius_lets_no_peak_pass():
    """The chart has 49.9 t at 20 m, so 54.9 t may pass there; at 12 m it has far more."""

    def stale_capacity(question):
        if isinstance(question.job, CapacityJob):
            question = question._replace(job=replace(question.job, place=Place(12, 90)))
        return without_outline(question)

    core = Core(calculate=stale_capacity, late=0.5).run(5, lifting(40, 20)).run(0.3, lifting(40, 20) | {"HOOK": 56})
    assert core.raised == ["overload"]


@pytest.mark.long
def test_an_empty_hook_is_not_called_too_light_when_a_leak_lists_the_hull():
    water = {"name": "water", "mass": 260, "at": [20, 6, 0.6]}
    run = played(
        "night", faults=[], start={"radius": 20, "slew": 90}, moves=[{"at": 5, "over": 260, "weights": [water]}]
    )
    run.until(220)
    assert (run["minimum_load"] > 1.5, "water_ingress" in run.active) == (True, True)
    assert not {"minimum_load", "below_minimum_load"} & run.sounded.keys()


def test_an_overload_that_came_twice_still_ends_at_once_when_the_load_is_far_below_the_limit():
    core = Core().run(4, lifting(53, 20)).run(5, lifting(20, 20)).run(4, lifting(53, 20)).run(4, lifting(20, 20))
    assert (core.raised.count("overload"), "overload" in core.active) == (2, False)


def test_a_list_from_a_silent_lift_is_not_put_down_to_leaks():
    run = played("silent-lift", start={"radius": 26, "slew": 90}, moves=[{"at": 40, "over": 10, "to": {"load": 75}}])
    assert "lift_while_parked" in run.until(60).active
    assert {run.until(second).alert("freeboard_low")["action"] for second in range(61, 75)} == {MOVES["stop"]}


@pytest.mark.long
def test_nor_is_a_passing_ships_wash():
    run = played("night", moves=[], ships=[{"at": 25, "over": 28, "drawdown": 0.4, "wash": 11}]).until(40)
    snapshots = (run.until(second / 2).snapshot for second in range(81, 200))
    actions = {
        (alert["id"], alert["action"]) for own in snapshots for alert in own["alerts"] if alert["priority"] == "alarm"
    }
    assert {id for id, _ in actions} >= {"freeboard_low", "inclination_high"}
    assert {action for _, action in actions} <= {MOVES["stop"], MOVES["wait_for_waves"]}
