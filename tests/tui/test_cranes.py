"""The duty, the other crane, and feet and pounds, on the display."""

import re

from pytest import approx

from tests.rigs import lockstep
from tests.support import CONFIG, ROOT, data_of, eventually, write_yaml
from tests.tui.screen import display
from wheelhouse.alerts.machine import Alert
from wheelhouse.messages.snapshots import shown_alert
from wheelhouse.snapshot import Snapshot
from wheelhouse.tui.alert_line import headline
from wheelhouse.tui.view import View


async def test_the_crew_chooses_the_duty_and_the_strip_names_it_in_pounds_and_feet(folder):
    async with lockstep("crawler", folder) as run:
        await run.until(4)
        async with run.going_on(), display(folder) as screen:
            await eventually(lambda: "80 ft boom" in screen.region("strip"))
            assert all(text in screen.region("strip") for text in ("lb", "ft"))
            await screen.press("5")
            await eventually(
                lambda: re.search(r"PLACE .* (50\.0|49\.9)\d+ ft +15\.2\d+ m", screen.region("work")),
                lambda: screen.region("work"),
            )
            await screen.press("6")
            await screen.press("down")
            await screen.press("right")
            await eventually(lambda: "Calculating" not in screen, pause=0.1)
            await screen.press("y")
            await eventually(
                lambda: "80 ft boom, jib hook" in screen.region("strip"), lambda: "\n".join(screen.lines())
            )
    assert [event["duty"] for event in run.events if event["kind"] == "duty"] == ["80 ft boom, jib hook"]


async def test_each_crane_has_its_own_cab_view(folder):
    async with lockstep("two-cranes", folder) as run:
        await run.until(1)
        async with run.going_on(), display(folder, crane="aft") as screen:
            await eventually(lambda: "aft" in screen.region("strip").split("\n")[0], lambda: "\n".join(screen.lines()))
            assert screen.app.view.value("slew") == approx(270, abs=1)
            await screen.press("x")
            await eventually(lambda: "bow" in screen.region("strip").split("\n")[0])
            assert screen.app.view.value("slew") == approx(90, abs=1)


async def test_a_working_limit_that_was_entered_for_one_crane_is_not_sent_to_the_other(folder):
    async with lockstep("two-cranes", folder) as run:
        await run.until(1)
        async with run.going_on(), display(folder, crane="aft") as screen:
            await screen.press("8", "up", "1", "9")
            await screen.shows("NOT CONFIRMED")
            screen.app.act("x")
            screen.app.act("y")  # before the next snapshot
            await screen.shows("The change was dropped")
            assert "19_" not in screen.region("dialog")
            await screen.press("up", "2", "3", "y")
            await eventually(lambda: screen.app.view.working_limits.height == 23)
    told = [(event["crane"], event["height"]) for event in run.events if event["kind"] == "working_limits"]
    assert told == [("bow", 23)]


def test_a_cab_shows_its_own_alarm_before_the_other_cranes():
    def overload(crane):
        return shown_alert(
            Alert("overload", crane, "alarm", "", {"variant": "no_number", "crane": crane}, "unacknowledged")
        )

    hello = {"vessel": {"cranes": [{"name": "bow"}, {"name": "aft"}]}}
    snapshot = Snapshot("", "", "live", {}, [overload("bow"), overload("aft")])
    assert [headline(View(print, crane=name, hello=hello, snapshot=snapshot)).subject for name in ("bow", "aft")] == [
        "bow",
        "aft",
    ]


async def test_parking_asks_about_the_crane_that_is_silent_and_not_the_one_that_is_shown(folder):
    scenario = data_of(ROOT / "simulators/scenarios/two-cranes.yaml")
    scenario |= {"station": str(CONFIG / "station-workboat.yaml"), "moves": []}
    scenario["faults"] = [{"fault": "silent", "source": "aft", "at": 1}]  # before it is seen to be at rest
    async with lockstep(str(write_yaml(folder / "s.yaml", scenario)), folder) as run:
        await run.until(5)
        async with run.going_on(), display(folder, crane="bow") as screen:
            await screen.shows("Sensor aft")
            await screen.press("k")
            await screen.shows("Park the crane: aft")
            await screen.press("y")
            await screen.shows("■ PARKED")
    assert [(event["crane"], event["ahead"]) for event in run.events if event["kind"] == "parked"] == [("aft", False)]
