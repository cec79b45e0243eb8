"""A crane that is switched off, and a cable that is cut."""

import pytest
from pytest import approx

from tests.monitor.test_limits import lifting
from tests.rigs import LIVE, Core, played
from tests.simulators.test_scenarios import between
from tests.support import crane_data
from wheelhouse.messages.handover import handover_from, handover_json
from wheelhouse.monitor.offline import Offline

OF_THE_CRANE = ("HOOK", "RADIUS", "SLEW")
IDLE, LOADED = lifting(0, 20), lifting(25, 20)


def without(readings, *names):
    return {name: value for name, value in readings.items() if name not in names}


def dark(readings):
    return without(readings, *OF_THE_CRANE)


def test_at_night_the_limit_is_blank_and_the_hull_is_watched():
    run = played("night").until(60)
    assert (run.snapshot["crane"], run.active, run.sounded, run.snapshot["horn"]) == (
        "parked",
        {"crane_parked"},
        {},
        None,
    )
    assert (run["permissible_load"], run["design_freeboard"] is None) == (None, False)
    assert run.until(230).sounded == {"water_ingress": between(110, 230)}
    assert run["ingress_rate"] == approx(300, rel=0.2)


def test_a_lift_in_that_state_is_an_alarm_before_it_reaches_the_limit():
    """49.9 t may hang there, which the load passes at 43 s."""
    run = played("silent-lift").until(60)
    assert run.sounded == {"lift_while_parked": between(37, 43)}


def test_when_the_sensors_come_back_the_load_does_not_count_twice():
    core = Core().run(8, IDLE).run(10, dark(IDLE)).run(15, dark(lifting(40, 20)))
    assert "lift_while_parked" in core.active
    assert core.run(15, lifting(40, 20)).active == set()
    assert ("overload" in core.raised, core["permissible_load"]) == (False, 49.9)


@pytest.mark.parametrize(
    ("before", "after"),
    [
        (LOADED, dark(LOADED)),
        (lambda now: lifting(0, 12 + round(now)), dark(IDLE)),
        (IDLE, without(IDLE, "HOOK")),
        (IDLE, without(IDLE, "SLEW", "RADIUS")),
        (IDLE, IDLE | dict.fromkeys(OF_THE_CRANE, 1e9)),
        (IDLE, {}),
        (dark(IDLE), dark(IDLE)),
    ],
    ids=["loaded", "moving", "one sensor", "two sensors", "senseless", "no hull sensors", "never heard"],
)
def test_any_other_silence_is_a_lost_sensor(before, after):
    core = Core().run(8, before).run(8, after)
    assert (core.alert("sensor_lost")["priority"], "crane_parked" in core.raised) == ("alarm", False)


def on_spuds():
    return Core(crane_data(spuds=[{"name": "aft", "at": [2, 0]}])).run(8, IDLE)


def test_on_spuds_the_crew_must_confirm_it():
    core = on_spuds().run(8, dark(IDLE))
    assert (core.active, core.snapshot["crane"]) == ({"sensor_lost"}, "silent")
    assert core.alert("sensor_lost")["action"] == "If the crane is switched off, confirm that it is parked"
    core.order("confirm_parked")
    assert core.run(5, dark(IDLE)).active == {"crane_parked"}
    assert core.run(5, IDLE).run(1, LOADED).run(8, dark(LOADED)).active == {"sensor_lost"}


def test_the_crew_may_say_so_first_and_then_nothing_sounds():
    (core := on_spuds()).order("confirm_parked")
    assert (core.run(20, lifting(0, 12)).run(20, IDLE).snapshot["crane"], core["permissible_load"]) == (None, 49.9)
    assert (core.run(8, dark(IDLE)).raised, core.refusals) == (["parking_announced", "crane_parked"], [])
    assert core.restart().run(20, dark(IDLE)).active == {"crane_parked"}
    assert core.run(8, IDLE).run(8, dark(IDLE)).active == {"sensor_lost"}


@pytest.mark.parametrize("cut", OF_THE_CRANE)
def test_that_word_does_not_cover_one_sensor_that_stays_silent(cut):
    (at_night := on_spuds()).order("confirm_parked")
    assert at_night.run(1, IDLE).run(10, without(IDLE, cut)).active == {"sensor_lost"}
    (next_morning := on_spuds()).order("confirm_parked")
    assert next_morning.run(1, IDLE).run(8, dark(IDLE)).run(25, without(IDLE, cut)).active == {"sensor_lost"}


def test_it_is_taken_for_a_crane_without_a_load_cell_too():
    channels = [channel for channel in LIVE["channels"] if channel["measures"] != "hook_load"]
    core = Core(channels=channels)
    core.order("set_condition", condition=LIVE["condition"] | {"crane": {"load": 0, "radius": 20, "slew": 90}})
    core.run(8, without(IDLE, "HOOK")).order("confirm_parked")
    assert core.run(1, without(IDLE, "HOOK")).run(8, dark(IDLE)).raised == ["parking_announced", "crane_parked"]


@pytest.mark.parametrize(
    "meanwhile",
    [[(61, IDLE)], [(2, LOADED), (8, IDLE)], [(8, lambda now: lifting(0, 5 + round(now)))]],
    ids=["a minute", "a lift", "moving"],
)
def test_that_word_does_not_cover_a_cable_that_is_cut_later(meanwhile):
    (core := on_spuds()).order("confirm_parked")
    for seconds, readings in [(1, IDLE), *meanwhile]:
        core.run(seconds, readings)
    assert (core.run(8, dark(IDLE)).active, core.refusals) == ({"sensor_lost"}, [])


@pytest.mark.parametrize("ending", [(41, IDLE), (2, LOADED)], ids=["a minute", "a lift"])
def test_that_word_is_counted_down_in_silence_for_as_long_as_it_holds(ending):
    (core := on_spuds()).order("confirm_parked")
    counted = core.run(20.5, IDLE).alert("parking_announced")
    assert (counted["text"], core.snapshot["horn"]) == ("Switch the crane off within 39 s", None)
    assert "parking_announced" not in core.run(*ending).active


@pytest.mark.parametrize(("hanging", "alarms"), [(LOADED, {"lift_while_parked"}), (IDLE, set())], ids=["on", "landed"])
def test_a_crane_that_fell_silent_under_load_is_parked_only_once_the_hull_is_rid_of_it(hanging, alarms):
    core = Core().run(12, LOADED).run(8, dark(LOADED))
    assert core.alert("sensor_lost")["action"].startswith("Stop all motion")
    core.run(5, dark(hanging)).order("confirm_parked")
    assert core.run(8, dark(hanging)).active == {"crane_parked", *alarms}


def test_a_load_that_was_lifted_while_the_monitor_restarted_is_an_alarm():
    core = Core().run(8, IDLE).run(10, dark(IDLE)).restart()
    assert "lift_while_parked" in core.run(8, dark(LOADED)).active


def test_setting_down_what_the_crew_has_denied_is_no_lift_but_the_next_is():
    core = Core().run(8, IDLE).run(10, dark(IDLE)).run(15, dark(LOADED))
    core.order("confirm_parked")
    core.run(30, dark(LOADED)).run(40, dark(IDLE))
    assert (core.raised.count("lift_while_parked"), core.active) == (1, {"crane_parked"})
    assert "lift_while_parked" in core.run(10, dark(LOADED)).active


def test_a_working_crane_cannot_be_confirmed_as_parked():
    core = Core().run(8, LOADED)
    core.order("confirm_parked")
    assert core.run(0.1, LOADED).refusals == ["the crane's sensors show that it is at work"]


def test_instruments_that_start_one_after_another_sound_nothing():
    core = Core().run(8, IDLE).run(10, dark(IDLE)).run(12, without(IDLE, "HOOK")).run(3, IDLE)
    assert (core.raised, core.active) == (["crane_parked"], set())


def test_it_stays_parked_through_a_restart():
    core = Core().run(8, IDLE).run(8, dark(IDLE))
    setup, kept = core.core.state.setup, handover_json(core.core.state.handover())
    core.core = Offline(setup, handover_from(kept, setup.vessel))
    assert core.run(20, dark(IDLE)).active == {"crane_parked"}
    assert core["unexplained_weight"] == approx(0, abs=0.1)


def test_the_hull_is_watched_from_the_stowed_pose_where_no_other_is_known():
    stowed = lifting(0, crane_data()["crane"]["chart"]["tables"][0]["capacity"][0][0], 0)
    core = Core(channels=LIVE["channels"]).run(8, dark(stowed))
    core.order("confirm_parked")
    assert (core.run(10, dark(stowed)).active, core["unexplained_heel"]) == ({"crane_parked"}, approx(0, abs=0.02))


def test_nor_can_one_whose_load_cell_shows_a_load():
    core = Core().run(5, LOADED).run(5, without(LOADED, "SLEW"))
    core.order("confirm_parked")
    assert (core.run(0.1, without(LOADED, "SLEW")).refusals, core.active) == (
        ["the crane's sensors show that it is at work"],
        {"sensor_lost"},
    )


@pytest.mark.long
def test_a_silent_lift_outlasts_a_change_of_condition_and_a_restart_but_not_the_crews_word():
    hanging = dark(lifting(55, 20))
    core = Core().run(8, IDLE).run(8, dark(IDLE)).run(130, hanging)
    core.order("set_condition", condition={"tanks": {"fuel": 59}})
    assert "lift_while_parked" in core.run(10, hanging).active
    core.core = Offline(core.core.state.setup, core.core.state.handover())
    assert "lift_while_parked" in core.run(30, hanging).active
    core.order("confirm_parked")
    assert "lift_while_parked" not in core.run(10, hanging).active


def test_cargo_that_is_put_on_deck_at_night_is_no_lift():
    moves = [{"at": 25, "over": 5, "weights": [{"name": "lorry", "mass": 30, "at": [38, 7, 4]}]}]
    assert played("night", moves=moves).until(60).sounded.keys() <= {"unexplained_weight", "unexplained_heel"}
