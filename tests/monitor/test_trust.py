import math

import pytest
from pytest import approx

from tests.monitor.test_margins import PLANE, box, freeboard
from tests.rigs import GAUGES, LIVE, SAFE, Core, afloat, readings_of
from tests.support import box_data, crane_data
from wheelhouse.sensors.readings import Reading

TRUE, FREEBOARD = afloat(0, 0, 1.5), 1.5
LIFT = readings_of(SAFE)


@pytest.mark.parametrize("error", [0.1, -0.1, 0.6])
@pytest.mark.parametrize("gauge", GAUGES)
def test_a_gauge_that_is_off_is_named_and_left_out(gauge, error):
    core, wrong = box().run(5, TRUE), TRUE | {gauge: 1.5 + error}
    for _ in range(18 if error > 0.5 else 100):  # a gross error is named in seconds, and any within a minute
        assert core.run(0.5, wrong)["freeboard"] <= FREEBOARD + 1e-6
    assert (core.raised, core.alert("sensor_excluded")["subject"]) == (["sensor_excluded"], gauge)
    assert core["freeboard"] == approx(FREEBOARD, abs=1e-6)
    assert core.run(15, TRUE).active == set()


def test_an_inclinometer_that_is_off_is_named():
    core = box().run(50, TRUE | {"heel": 1})
    assert (core.alert("sensor_excluded")["subject"], core["heel"]) == ("heel", approx(0, abs=1e-6))


@pytest.mark.parametrize("gauge", GAUGES)
def test_where_the_culprit_cannot_be_told_the_worse_margin_counts(gauge):
    true = afloat(3, 0.5, 1.5)
    core = Core(box_data(), PLANE[2:], {}).run(3, wrong := true | {gauge: true[gauge] - 0.15})
    assert (core["freeboard"] <= freeboard(3, 0.5, 1.5) + 1e-4, core.raised) == (True, [])
    assert "sensors_disagree" in core.run(55, wrong).active
    assert "sensor_excluded" not in core.raised
    assert core["freeboard"] <= freeboard(3, 0.5, 1.5) + 1e-4
    assert core.quality("freeboard") == "doubtful"


@pytest.mark.parametrize(
    ("channels", "source", "quality"),
    [
        (PLANE[2:5], "3 gauges alone", "good"),
        (PLANE[:2], "inclin. + calc. mass", "doubtful"),
        (PLANE[:3], "1 gauges + inclin.", "good"),
    ],
)
def test_with_fewer_sensors_it_carries_on_and_says_how(channels, source, quality):
    about = Core(box_data(), channels, {}).run(1, afloat(2, -0.5, 1.5)).snapshot["values"]["freeboard"]
    assert (about["value"], about["source"], about["quality"]) == (
        approx(freeboard(2, -0.5, 1.5), abs=1e-4),
        source,
        quality,
    )


def test_one_lost_gauge_is_a_warning():
    core = box().run(1, TRUE).run(5, {name: value for name, value in TRUE.items() if name != "DRAFT_FP"})
    assert (core.alert("sensor_lost")["text"], core.alert("sensor_lost")["priority"]) == (
        "Sensor DRAFT_FP: no data",
        "warning",
    )
    assert core["freeboard"] == approx(FREEBOARD)


def test_a_gauge_out_of_the_water_is_no_fault_unless_it_should_be_under():
    emerged = afloat(8, 0, 0.8)
    core = box(mass=512).run(10, {name: max(value, 0) for name, value in emerged.items()})
    assert core["freeboard"] == approx(freeboard(8, 0, 0.8), abs=1e-4)
    assert "sensor_excluded" not in core.raised
    assert box().run(10, TRUE | {"DRAFT_AS": 0}).alert("sensor_excluded")["subject"] == "DRAFT_AS"


def test_steady_is_not_frozen_until_the_others_show_motion():
    core = box().run(120, TRUE)
    assert core.raised == []
    core.run(10, lambda now: afloat(math.sin(now), 0, 1.5) | {"heel": 0})
    assert core.alert("sensor_lost")["text"] == "Sensor heel: frozen"
    assert core["heel"] == approx(math.sin(core.now), abs=1e-4)


def test_a_load_cell_that_sticks_while_the_hull_takes_the_load():
    """The hull goes to the acceptance case of 40 t over the side, while the cell still says 25 t."""
    core = Core().run(30, LIFT).run(10, LIFT | afloat(3.5938, 0.0096, 1.532))
    assert core.alert("sensor_lost")["text"] == "Sensor HOOK: frozen"
    assert core["hook_load"] is None


def test_a_slew_sensor_that_sticks_while_the_boom_swings_over():
    core = Core().run(30, LIFT).run(10, LIFT | afloat(-1.781, 0.073, 1.5093))
    assert core.alert("sensor_lost")["text"] == "Sensor SLEW: frozen"
    assert core["permissible_load"] is None


def lifting(*extra, without=(), **readings):
    channels = [channel for channel in LIVE["channels"] if channel["measures"] not in without]
    return Core(channels=[*channels, *extra]).run(4, LIFT | readings)


def test_of_two_load_cells_the_heavier_counts():
    core = lifting({"measures": "hook_load", "field": "SPARE"}, SPARE=33)
    assert (core["hook_load"], core.quality("hook_load")) == (33, "doubtful")
    assert "sensors_disagree" in core.active


def test_slew_wraps_around_and_two_that_differ_leave_it_unknown():
    second = {"measures": "slew", "field": "SPARE", "offset": 10}
    assert lifting(second, SLEW=-0.5, SPARE=350.5)["slew"] == 359.5
    assert lifting(second, SPARE=120)["permissible_load"] is None


def test_cells_add_up_and_rope_tension_multiplies():
    cells = [{"measures": "hook_load", "field": name, "cell": True, "unit": "kN"} for name in "AB"]
    assert lifting(*cells, without=["hook_load"], A=98.1, B=147.15)["hook_load"] == approx(25)
    assert lifting(*cells, without=["hook_load"], A=98.1)["hook_load"] is None
    rope = {"measures": "hook_load", "field": "ROPE", "falls": 4, "unit": "kg", "offset": 1}
    assert lifting(rope, without=["hook_load"], ROPE=6000)["hook_load"] == approx(25)


def test_boom_angle_against_deck_and_gravity():
    angle = math.degrees(math.acos(18.5 / 36))
    for reference, reading in (("deck", angle), ("gravity", angle - 1.781)):
        core = lifting({"measures": "boom_angle", "reference": reference}, without=["radius"], boom_angle=reading)
        assert core["radius"] == approx(20, abs=0.001)


@pytest.mark.parametrize(
    ("keys", "raw", "expected"),
    [
        ({"unit": "mbar"}, 147.15, 1.5),
        ({"unit": "mA", "span": [0, 4]}, 10, 1.5),
        ({"unit": "mA", "span": [0, 4]}, 3.5, "broken current loop"),
        ({"unit": "mA", "span": [0, 4]}, 21, "broken current loop"),
        ({"calibration": [[0, 0], [100, 1], [200, 3]]}, 125, 1.5),
        ({"calibration": [[0, 0], [100, 1]]}, 125, "out of range"),
        ({"unit": "cm", "scale": -1, "offset": 3}, 150, 1.5),
        ({"range": [0, 1]}, 1.5, "out of range"),
        ({}, Reading("DRAFT_AP", 1.5, "t"), "wrong unit"),
    ],
)
def test_conversions(keys, raw, expected):
    row = Core(box_data(), [PLANE[2] | keys, *PLANE[3:]], {}).run(0.1, TRUE | {"DRAFT_AP": raw}).snapshot["channels"][0]
    assert (row["reason"] or row["value"]) == approx(expected)


def test_a_tank_gauge_changes_the_condition():
    core = lifting({"measures": "tank_level", "tank": "fuel", "unit": "m"}, tank_level=0.5)
    assert core.snapshot["sensed_tanks"] == {"fuel": 25}
    assert core["unexplained_weight"] == approx(48 * 0.85 * (0.6 - 0.25), abs=0.2)


def test_switches():
    switches = [
        {"measures": "bilge", "normally_closed": True},
        {"measures": "hatch", "opening": "store hatch"},
        {"measures": "general_alarm"},
    ]
    data = crane_data()
    del data["openings"][0]
    core, rest = Core(data, LIVE["channels"] + switches), LIFT | {"bilge": 1, "hatch": 0, "general_alarm": 0}
    assert core.run(4, rest).active == set()
    core.run(0.1, rest | {"general_alarm": 1}).run(4, rest | {"bilge": 0, "hatch": 1})
    assert (core.active, core.snapshot["horn"]) == ({"bilge_high", "hatch_open", "general_alarm"}, "general")
    assert core.snapshot["values"]["safety_distance"]["limit"] == 0.4
    core.order("general_alarm", on=False)
    assert "general_alarm" not in core.run(0.2, rest).active


def test_heel_that_answers_a_lift_with_the_wrong_sign():
    channels = [
        channel | {"scale": -1} if channel["measures"] == "heel" else channel
        for channel in LIVE["channels"]
        if "at" not in channel
    ]
    core = Core(channels=channels)
    for _ in range(2):
        core.run(13, LIFT).run(13, LIFT | {"HOOK": 40, "heel": 3.594})
    assert "heel_sign_wrong" in core.active
