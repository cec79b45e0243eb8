"""Senseless readings and lost sensors never make things look better."""

import pytest

from tests.rigs import DEEP, GAUGES, LIVE, OVERLOAD, SAFE, Core, afloat, readings_of
from tests.support import CONFIG, box_data, data_of

S, O, D = map(readings_of, (SAFE, OVERLOAD, DEEP))  # noqa: E741
ATTITUDE = [channel for channel in LIVE["channels"] if channel["measures"] in ("heel", "trim", "draught")]


@pytest.mark.parametrize("depth", [-0.5, 0.02, 0.3])
def test_gauges_that_would_lift_the_vessel_out_of_the_water(depth):
    core = Core().run(8, D).run(30, D | dict.fromkeys(GAUGES, depth))
    assert {"freeboard_low", "sensor_lost"} <= core.active
    assert (core["freeboard"], core.alert("sensor_lost")["priority"]) == (None, "alarm")
    assert "sensor_lost" not in core.run(10, S | {"heel": 1.78}).active


def test_gauges_that_all_read_nothing():
    core = Core().run(5, S).run(5, S | dict.fromkeys(GAUGES, 0))
    assert "dry, yet under water" in core.alert("sensor_lost")["text"]


@pytest.mark.parametrize(("measures", "worse", "better"), [("hook_load", 53.9, 25), ("radius", 20, 12)])
def test_losing_the_worse_of_two_sensors_ends_no_overload(measures, worse, better):
    own = next(channel["field"] for channel in LIVE["channels"] if channel["measures"] == measures)
    core = Core(channels=[*LIVE["channels"], {"measures": measures, "field": "SECOND"}])
    core.run(6, O | {own: better, "SECOND": worse}).run(20, O | {own: better})
    assert ("overload" in core.active, core.quality(measures) == "good") == (True, False)
    assert "overload" not in core.run(10, S | {own: better, "HOOK": 0}).active


def test_losing_the_deeper_of_two_gauges_ends_no_alarm():
    deep, other = list(GAUGES)[:2]
    core = Core(channels=[each for each in LIVE["channels"] if "at" not in each or each["field"] in (deep, other)])
    assert "freeboard_low" in core.run(10, S | {deep: S[deep] + 1}).active
    core.run(30, {name: value for name, value in S.items() if name != deep})
    assert ("freeboard_low" in core.active, core.quality("freeboard")) == (True, "doubtful")
    assert "freeboard_low" not in core.run(30, S).active


def test_a_wind_warning_waits_for_the_sensor_that_raised_it():
    core = Core(channels=[*LIVE["channels"], *({"measures": "wind_speed", "field": name} for name in "AB")])
    assert "wind_high" in core.run(3, S | {"A": 28, "B": 5}).run(45, S | {"B": 5}).active
    assert "wind_high" not in core.run(35, S | {"A": 5, "B": 5}).active


def test_a_load_cell_that_falls_to_nothing_is_found_out_by_the_hull():
    core = Core().run(6, O).run(15, O | {"HOOK": 0})
    assert float(core.alert("load_unseen")["details"]["mass"]) == pytest.approx(53.9, rel=0.05)
    assert "load_unseen" not in core.run(15, S).active
    assert {"overload", "sensor_lost"} <= Core().run(6, O).run(10, O | {"HOOK": -9}).active


@pytest.mark.parametrize(("kg", "fails"), [(2.85, True), (1.0, False)])
def test_a_vessel_without_gear_is_held_to_the_reduced_freeboards_curve(kg, fails):
    vessel = box_data(40, 6, 2, 240, kg + 0.6, kind="suction_dredger", freeboard_rule="reduced")  # KM is 3.5 m
    core = Core(vessel, [each for each in ATTITUDE if "at" not in each], {}).run(10, {"heel": 0, "trim": 0})
    assert ("stability_low" in core.active) == fails


def test_a_crane_that_fails_the_curve_with_its_hook_empty():
    vessel = data_of(CONFIG / "crane-pontoon.yaml") | {"freeboard_rule": "reduced"}
    channels = [each for each in LIVE["channels"] if "at" not in each]
    core = Core(vessel, channels, {"weights": [{"name": "stack", "mass": 700, "at": [20, 0, 9.5]}]})
    core.run(10, S | afloat(0, 0, 2.6) | {"HOOK": 0})
    assert (core["permissible_load"], "stability_low" in core.active) == (0, True)
