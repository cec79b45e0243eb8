import os
import subprocess
import tempfile

import pytest
from pytest import approx

from tests.rigs import DEEP, OVERLOAD, SAFE, Line, lockstep
from tests.support import PATIENCE, WHEELHOUSE, cli, crane_data, eventually, open_terminal, wait_for, write_yaml
from tests.tui.screen import display
from wheelhouse.tui.connection import STALE
from wheelhouse.tui.digits import large


async def test_an_alarm_is_seen_flashes_and_is_acknowledged(folder):
    with Line(folder) as line:
        async with line.monitor() as monitor, display(folder) as screen:
            await screen.shows("No alerts")
            line.groups = OVERLOAD
            await screen.shows("▲ ALARM  Overload: 53.9 t of 49.9 t")
            await screen.shows("Stop hoisting, and lower the hook")
            for paper in ("hull", "alarm"):
                await eventually(lambda paper=paper: screen.app.panels["alerts"].grid.paper_at(1, 0) == paper)
            await screen.press("a")
            await screen.shows("(acknowledged)")
            assert "✓" not in screen
            assert monitor.state.alerts.find("overload").state == "acknowledged"
            line.groups = SAFE
            await screen.shows("No alerts")


@pytest.mark.long
async def test_alerts_are_acknowledged_one_at_a_time_by_touch(folder):
    with Line(folder, DEEP) as line:
        async with line.monitor() as monitor, display(folder, (80, 24)) as screen:
            await screen.touch("4 Alerts")
            await screen.touch("WARNING  Displacement")  # the last to come; until then the list moves
            await screen.tap(*[area[:2] for area, words, _ in screen.targets() if words == "A Acknowledge"][-1])
            await eventually(
                lambda: (
                    [alert.id for alert in monitor.state.alerts.standing() if alert.acknowledged_by]
                    == ["unexplained_weight"]
                )
            )


async def test_the_general_alarm_needs_confirming(folder):
    with Line(folder) as line:
        async with line.monitor() as monitor, display(folder) as screen:
            await screen.press("g", "escape", "y", "t")
            await eventually(lambda: monitor.snapshot["horn"] == "warning")
            assert monitor.state.advice.general_alarm.started_by is None
            await screen.press("g", "y")
            await screen.shows("General alarm, started by")
            await screen.press("s", "a")
            await screen.shows("(acknowledged)")
            assert monitor.snapshot["horn"] == "general"
            await screen.press("g", "y")
            await screen.shows("No alerts")


@pytest.mark.long
async def test_a_change_of_condition_shows_its_effect_before_it_is_in_force(folder):
    with Line(folder) as line:
        async with line.monitor() as monitor, display(folder) as screen:
            await eventually(lambda: screen.app.view.value("radius"))
            await screen.press("6", "down", "down", "enter", "down", "enter")
            await screen.shows("54.1 t")
            assert "49.9 t" in screen.region("work")
            await screen.press("down", "down", "7", "0", "0", "enter")
            await screen.shows("not allowed")
            await screen.press("escape", "3", "5", "enter", "down", "down", "down", "enter")
            await screen.press("up", "enter", *"[b]sand", "enter")
            await screen.shows("[b]sand")
            await screen.shows("Displacement")
            assert monitor.state.condition.revision == 0
            await screen.push("Y Confirm")
            await screen.shows("Condition changed")
            condition = monitor.snapshot["condition"]
            assert (
                len(condition["attached"]),
                condition["tanks"]["ballast port"],
                condition["weights"][0]["name"],
            ) == (2, 35, "[b]sand")


@pytest.mark.long
async def test_a_lift_is_tried_on_the_plan_page(folder):
    with Line(folder) as line:
        async with line.monitor(), display(folder) as screen:
            await eventually(lambda: screen.app.view.value("permissible_load"))
            await screen.press("7")
            await screen.shows("The lift passes")
            await screen.press("enter", "6", "0", "enter")
            await screen.shows("The lift fails")


async def test_a_remote_view_cannot_act(folder):
    with Line(folder, OVERLOAD) as line:
        async with line.monitor() as monitor, display(folder, remote=True) as screen:
            await screen.shows("Overload")
            await screen.press("a")
            await screen.shows("connection is read-only")
            assert "READ-ONLY" in screen
            assert monitor.state.alerts.find("overload").state == "unacknowledged"


async def test_users_text_stays_text_at_any_size(folder):
    vessel = write_yaml(folder / "v.yaml", crane_data(name="[red]起重船[/] {x}"))
    with Line(folder, vessel=vessel) as line:
        async with line.monitor(), display(folder) as screen:
            await screen.shows("[red]起重船[/] {x}")
            for size in ((30, 8), (5, 3), (60, 16), (110, 30)):
                await screen.pilot.resize_terminal(*size)
                await screen.press(*"123456789c", "question_mark", "i", "g", "escape")
            await screen.shows("起重船")


async def test_a_view_that_loses_its_monitor_blanks_its_figures_and_reconnects(folder, monkeypatch):
    assert STALE < 2
    monkeypatch.setattr("wheelhouse.tui.connection.STALE", STALE)
    with Line(folder) as line:
        async with line.monitor() as monitor, display(folder) as screen:
            await screen.shows(large("1.21", 4)[1])
            monitor.requests.hub.publish, publish = lambda snapshot: None, monitor.requests.hub.publish
            await screen.shows("NO CONNECTION TO THE MONITOR")
            assert large("---", 4)[2] in screen.region("strip")
            assert not any(letter.isdigit() for letter in screen.region("strip") + screen.region("work"))
            monitor.requests.hub.publish = publish
            await screen.shows(large("1.21", 4)[1])


def test_the_demo_is_labelled_and_ends_without_trace_when_its_terminal_goes():
    """The pty is not its controlling terminal, so no SIGHUP comes."""
    master, slave, screen, shows = open_terminal()

    with tempfile.TemporaryDirectory(prefix="wh-") as scratch:
        options = {"stdin": slave, "stdout": slave, "stderr": slave, "start_new_session": True, "cwd": scratch}
        with subprocess.Popen(
            [*WHEELHOUSE, "demo"], env=os.environ | {"TMPDIR": scratch, "TERM": "foot"}, **options
        ) as demo:
            try:
                wait_for(lambda: shows("SIMULATED") and shows("engine room vent"), lambda: screen[-2000:])
                os.close(master)
                assert demo.wait(PATIENCE) == 0
                wait_for(lambda: not os.listdir(scratch))
            finally:
                demo.kill()
                os.close(slave)


async def test_the_crew_adopts_what_the_hull_suggests_with_one_key(folder):
    async with lockstep("ballast", folder) as run:
        await run.until(115)
        async with run.going_on(), display(folder, (80, 24)) as screen:
            await screen.shows("t more in ballast port?")
            await screen.shows("True: adopt it")
            await screen.press("o")
            await eventually(lambda: run.snapshot["condition_revision"])
    assert run.snapshot["condition"]["tanks"]["ballast port"] == approx(45, abs=2.5)
    assert "Suggestion adopted; now fuel 60 %, ballast port 4" in cli("report", "--data-dir", folder / "data").stdout


@pytest.mark.long
async def test_undo_after_an_adoption_leaves_the_booking_before_it_alone(folder):
    piece = [{"at": 5, "over": 4, "to": {"load": 31.5}}, {"at": 10, "over": 15, "to": {"slew": 175, "radius": 12}}]
    piece += [{"at": 28, "over": 4, "to": {"load": 1.5}, "on_deck": True}]
    pumping = {"at": 50, "over": 10, "tanks": {"ballast port": 45}}
    async with lockstep("deck-cargo", folder, moves=[*piece, pumping]) as run:
        await run.until(115)
        async with run.going_on(), display(folder, (80, 24)) as screen:
            await screen.shows("True: adopt it")
            await screen.press("o")
            await eventually(lambda: "The hull suggests" not in screen)
            assert "Booked from the hook" not in screen
            await screen.press("u")
            await screen.shows("Undo an older booking on the Condition page")
            assert len(run.snapshot["condition"]["weights"]) == 1
            await screen.press("6")
            await screen.touch("U Undo")
            await eventually(lambda: not run.snapshot["condition"].get("weights"))
    assert run.snapshot["condition"]["tanks"]["ballast port"] == approx(45, abs=2.5)


async def test_the_stability_page_reckons_with_a_parked_crane_as_it_was_left(folder):
    async with lockstep("night", folder) as run:
        await run.until(30)
        async with run.going_on(), display(folder) as screen:
            await screen.press("2")
            await screen.shows("The crane is parked: the limit is unknown")
            await screen.shows("Righting lever GZ")
            assert ("freeboard, worst case" in screen, "✓" in screen, "crane chart" in screen) == (True, False, False)
            assert "stability 17-7.1" not in screen  # which, with no figure and no tick, would say nothing


@pytest.mark.long
async def test_bunkering_during_a_leak_alert_asks_first_whether_the_compartments_are_dry(folder):
    async with lockstep("night", folder) as run:
        await run.until(200)
        async with run.going_on(), display(folder, (80, 24)) as screen:
            await screen.shows("Weight rising")
            await screen.press("b")
            await screen.shows("Yes, sounded and dry")
            await screen.press("y", "4", "2")
            await eventually(lambda: "intake_declared" in run.times("raised"))


@pytest.mark.long
async def test_the_crew_ends_the_allowance_for_leaked_water_by_sounding(folder):
    water = {"at": 5, "over": 90, "weights": [{"name": "water", "mass": 18, "at": [20, 0, 0.6]}]}
    async with lockstep("by-hand", folder, moves=[water]) as run:
        await run.until(260)
        async with run.going_on(), display(folder, (80, 24)) as screen:
            await screen.touch("A Acknowledge")
            await screen.shows("t of water that leaked in")
            await screen.press("b")
            await screen.touch("D Sounded dry")
            await screen.shows("will no longer allow")
            await screen.touch("Y Yes, sounded and dry")
            await eventually(lambda: "leaked_water" in run.times("cleared"))
    assert "Sounded and dry" in cli("log", "--kind", "intake", "--data-dir", folder / "data").stdout


@pytest.mark.long
async def test_an_intake_can_be_ended_during_a_leak_which_goes_on(folder):
    water = {"at": 5, "over": 400, "weights": [{"name": "water", "mass": 80, "at": [20, 0, 0.6]}]}
    async with lockstep("by-hand", folder, moves=[water]) as run:
        async with run.going_on(), display(folder, (80, 24)) as screen:
            await screen.shows("PERMISSIBLE")
            await screen.press("b", "1", "2")
            await eventually(lambda: "intake_declared" in run.times("raised"))
        await run.until(200)
        async with run.going_on(), display(folder, (80, 24)) as screen:
            await screen.shows("Weight rising")
            await screen.press("b", "y", "0")
            await eventually(lambda: "intake_declared" in run.times("cleared"))
        assert "water_ingress" not in run.times("cleared")


async def test_the_menu_announces_that_the_crane_is_switched_off(folder):
    with Line(folder) as line:
        async with line.monitor(), display(folder, (80, 24)) as screen:
            await eventually(lambda: screen.app.view.value("permissible_load"))
            await screen.press("?")
            await screen.touch("K Park the crane")
            await screen.touch("Y Yes, within a minute")
            await screen.shows("The crane's sensors show that it is at work")


async def test_the_minute_to_switch_off_is_counted_down(folder):
    async with lockstep("by-hand", folder) as run:
        await run.until(4)
        async with run.going_on(), display(folder, (80, 24)) as screen:
            await eventually(lambda: screen.app.view.value("permissible_load"))
            await screen.press("k", "y")
            await eventually(lambda: "Switch the crane off within" in screen.region("dialog"))


async def test_a_silent_crane_is_confirmed_as_parked_and_bunkering_is_declared(folder):
    with Line(folder, [group for group in SAFE if group[3] not in ("HOOK", "RADIUS", "SLEW")]) as line:
        async with line.monitor() as monitor, display(folder, (80, 24)) as screen:
            await screen.touch("K It is parked")
            await screen.press("y")
            await screen.shows("■ PARKED")
            await screen.press("b", "4", "2")
            await eventually(lambda: monitor.state.alerts.is_active("intake_declared"))
            assert monitor.state.alerts.find("intake_declared").details == {"mass": "20", "minutes": "30"}
            await eventually(lambda: screen.app.view.stands("intake_declared"))
            await screen.press("b", "0")
            await eventually(lambda: not monitor.state.alerts.is_active("intake_declared"))
