from wheelhouse.alerts.catalogue import CATALOGUE
from wheelhouse.alerts.machine import AlertList, Cause, Delays, Verdict
from wheelhouse.clock import Clock

DETAILS = dict.fromkeys(("value", "limit", "where", "name", "reason", "load", "criterion"), "x")
PRESENT = Cause(DETAILS)


class Bridge:
    def __init__(self, delay=0, clear_delay=0):
        self.alerts = AlertList(dict.fromkeys(CATALOGUE, Delays(delay, clear_delay)))
        self.steps, self.changes = 0, []

    @property
    def clock(self):
        return Clock(self.steps / 10, 0.1, self.steps / 10)

    def run(self, seconds=0.1, **causes):
        for _ in range(round(seconds * 10)):
            self.steps += 1
            self.changes += self.alerts.update([Verdict(id, cause) for id, cause in causes.items()], self.clock)
        return [(alert.id, alert.state) for alert in self.alerts.shown()]

    def acknowledge(self, id):
        return self.alerts.acknowledge(id, "", "skipper", self.clock)

    @property
    def sound(self):
        return self.alerts.sound(self.clock.now)


def test_an_acknowledged_alarm_stays_while_its_cause_lasts():
    bridge = Bridge()
    assert (bridge.run(overload=PRESENT), bridge.sound) == ([("overload", "unacknowledged")], "alarm")
    assert bridge.acknowledge("overload")
    assert (bridge.run(60, overload=PRESENT), bridge.sound) == ([("overload", "acknowledged")], None)
    assert bridge.run(overload=None) == []
    assert [(change, who) for change, who, _ in bridge.changes] == [
        ("raised", ""),
        ("acknowledged", "skipper"),
        ("cleared", ""),
    ]


def test_one_that_clears_unacknowledged_stays_as_rectified():
    bridge = Bridge()
    bridge.run(overload=PRESENT)
    assert (bridge.run(600, overload=None), bridge.sound) == ([("overload", "rectified")], None)
    bridge.acknowledge("overload")
    assert bridge.run(overload=None) == []
    assert not bridge.acknowledge("overload")


def test_what_cannot_be_judged_stays():
    bridge = Bridge()
    bridge.run(overload=PRESENT)
    assert bridge.run(600) == [("overload", "unacknowledged")]


def test_silence_lasts_30_seconds_and_does_not_cover_a_new_alarm():
    bridge = Bridge()
    bridge.run(overload=PRESENT)
    bridge.alerts.silence("skipper", bridge.clock)
    assert (bridge.run(29.8), bridge.sound) == ([("overload", "silenced")], None)
    assert (bridge.run(0.3), bridge.sound) == ([("overload", "unacknowledged")], "alarm")
    bridge.alerts.silence("skipper", bridge.clock)
    bridge.run(freeboard_low=PRESENT)
    assert bridge.sound == "alarm"


def test_a_warning_sounds_briefly_and_again_within_five_minutes():
    bridge, sounds = Bridge(), []
    for _ in range(300):
        bridge.run(1, wind_high=PRESENT)
        sounds.append(bridge.sound)
    assert sounds[0] == "warning"
    assert set(sounds[10:200]) == {None}
    assert "warning" in sounds[200:]


def test_a_caution_is_silent_and_goes_by_itself():
    bridge = Bridge()
    bridge.run(hatch_open=PRESENT)
    assert bridge.sound is None
    assert bridge.run(hatch_open=None) == []


def test_a_rise_in_priority_needs_a_new_acknowledgement():
    bridge = Bridge()
    bridge.run(sensor_lost=PRESENT)
    bridge.acknowledge("sensor_lost")
    assert (bridge.run(sensor_lost=Cause(DETAILS, "alarm")), bridge.sound) == (
        [("sensor_lost", "unacknowledged")],
        "alarm",
    )


def test_order_is_priority_then_unacknowledged_then_newest():
    bridge = Bridge()
    for id in ("wind_high", "freeboard_low", "inclination_high", "bottom_emerging", "hatch_open", "general_alarm"):
        bridge.run(**{id: PRESENT})
    bridge.acknowledge("bottom_emerging")
    assert [id for id, _ in bridge.run()] == [
        "general_alarm",
        "inclination_high",
        "freeboard_low",
        "bottom_emerging",
        "wind_high",
        "hatch_open",
    ]


def test_an_alarm_hides_its_own_warning():
    bridge = Bridge()
    assert bridge.run(overload=PRESENT, load_near_limit=PRESENT) == [("overload", "unacknowledged")]
    bridge.acknowledge("overload")
    assert (bridge.run(overload=None), bridge.sound) == ([("load_near_limit", "acknowledged")], None)


def test_delays_pass_over_a_blip_but_not_a_flicker():
    bridge = Bridge(delay=1, clear_delay=2)
    bridge.run(0.5, overload=PRESENT)
    assert bridge.run(5, overload=None) == []
    for _ in range(30):
        bridge.run(overload=PRESENT)
        bridge.run(overload=None)
    assert bridge.run(1.5, overload=None) == [("overload", "unacknowledged")]
    assert bridge.run(0.6, overload=None) == [("overload", "rectified")]


def test_bridge_numbers_and_titles():
    assert len({kind.number for kind in CATALOGUE.values()}) == len(CATALOGUE)
    assert all(kind.number >= 10000 and len(kind.title) <= 16 for kind in CATALOGUE.values())
