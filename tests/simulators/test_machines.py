"""Each kind of vessel reaches its own alarm, through real ports, and its page draws it."""

from itertools import islice

import pytest
from pytest import approx

from tests.rigs import Core, active, afloat, lockstep, without_outline
from tests.simulators.test_scenarios import between
from tests.support import CONFIG, data_of, eventually
from tests.tui.screen import display
from wheelhouse.messages.events import events_of
from wheelhouse.monitor.offline import Offline
from wheelhouse.monitor.setup import Setup
from wheelhouse.simulators.offline import simulated_ticks
from wheelhouse.simulators.scenario import load_scenario

pytestmark = pytest.mark.long


async def test_grab(folder):
    async with lockstep("grab", folder) as run:
        await run.until(100)
    raised = run.times("raised")
    assert (min(raised.values()), raised["overload"]) == (between(55, 61), between(59, 64))
    assert (run["grab_load"], run["lift_count"], run["lifted_mass"]) == (
        approx(5 + 4 * 2 * 1.15),
        2,
        approx(16, abs=0.3),
    )


async def test_backhoe(folder):
    async with lockstep("backhoe", folder) as run:
        await run.until(48)
        # On its spuds it stands 120 t higher, and none of that is shown as freeboard.
        measured = run.truth.plane
        assert run["spud_load"] == approx(120, abs=1)
        assert run["freeboard"] < min(-measured.depth([x, y, 2.4]) for x in (0, 30) for y in (-7, 7)) - 0.1
        await run.until(245)
    assert (min(run.times("raised").values()), run.times("raised")["overload"]) == (
        between(225, 235),
        between(230, 240),
    )


def test_spuds_without_load_cells_are_neither_a_leak_nor_unexplained():
    scenario, setup = load_scenario("backhoe")
    channels = tuple(channel for channel in setup.station.channels if not channel.spud)
    setup = Setup(setup.station.model_copy(update={"channels": channels}), setup.vessel, setup.first_condition)
    core = Offline(setup, calculate=without_outline)
    outcomes = [core.step(tick) for _, tick, _ in islice(simulated_ticks(scenario, setup), 2200)]
    assert outcomes[500].weighed.spud_load.tonnes == approx(120, abs=12)
    assert [event["id"] for outcome in outcomes for event in events_of(outcome) if event["kind"] == "alert"] == []


async def test_suction(folder):
    async with lockstep("suction", folder) as run:
        await run.until(70)
    assert run.times("raised").keys() <= {"freeboard_low", "design_freeboard_low"}
    assert (run.times("raised")["freeboard_low"], run["ladder_angle"]) == (between(30, 45), approx(-10, abs=0.1))


async def test_hopper(folder):
    """At a freeboard of 0.15 m the hull displaces 9 · (40 · 2.65 - 4.8) = 910.8 t, so it carries 700.8 t."""
    async with lockstep("hopper", folder) as run:
        await run.until(60)
        loaded, rate = 400 + 315 * 55 / 79, 315 / 79
        assert (run["cargo"], run["cargo_left"]) == approx((loaded, 700.8 - loaded), abs=8)
        assert (run["loading_rate"], run["time_to_limit"]) == (
            approx(3600 * rate, rel=0.05),
            approx((700.8 - loaded) / rate, abs=3),
        )
        await run.until(130)
    raised = run.times("raised")
    assert raised["cargo_near_limit"] < raised["freeboard_low"] - 30
    assert (raised["freeboard_low"], run["cargo"]) == (between(76, 82), approx(715, abs=2))
    assert not raised.keys() & {"water_ingress", "unexplained_weight"}


def test_a_laden_hopper_outside_the_worksite():
    channels = [
        {key: value for key, value in channel.items() if key != "source"}
        for channel in data_of(CONFIG / "station-hopper.yaml")["channels"]
    ]
    gauges = {channel["field"]: channel["at"] for channel in channels if "at" in channel}
    core = Core(data_of(CONFIG / "hopper-barge.yaml"), channels, {"outside_worksite": True})
    assert core.run(8, afloat(0, 0, 0.663, gauges)).active == set()
    assert core.run(12, afloat(0, 0, 2, gauges)).alert("laden_outside_worksite")["clause"] == "18-1.1"


@pytest.mark.parametrize(
    ("name", "clause", "at"), [("worksite", "18-3.2", between(45, 58)), ("exempt", "17-10.2", between(35, 50))]
)
async def test_craft_with_limits_of_their_own(folder, name, clause, at):
    async with lockstep(name, folder) as run:
        await run.until(65)
    alarm = next(alert for alert in run.snapshot["alerts"] if alert["id"] == "freeboard_low")
    assert (alarm["clause"], alarm["details"]["limit"], run.times("raised")["freeboard_low"]) == (clause, "0.15", at)
    assert "freeboard_low" in active(run.snapshot)


async def test_crowding_is_no_alarm_and_flooding_is(folder):
    async with lockstep("passenger", folder) as run:
        await run.until(125)
    alarms = {alert["id"]: alert["clause"] for alert in run.snapshot["alerts"] if alert["priority"] == "alarm"}
    assert alarms.pop("water_ingress")
    assert all(clause.startswith("15-3.3") for clause in alarms.values())
    assert min(run.times("raised").values()) > 60
    assert len(alarms) == 2


MACHINES = {
    "grab": "Full grab",
    "backhoe": "On the spuds",
    "suction": "Ladder angle",
    "hopper": "Room left",
    "exempt": "DRAUGHT",
    "passenger": "HEEL",
    "convoy-turn": "Rudder",
}


@pytest.mark.parametrize("name", MACHINES)
async def test_every_page_draws_for_the_machine(folder, name):
    async with lockstep(name, folder) as run:
        await run.until(0.1)
        run.monitor.spawn(run.simulator.run())
        run.monitor.spawn(run.monitor.run())
        async with display(folder) as screen:
            await screen.shows(MACHINES[name])
            for key in "234567c1":
                await screen.press(key)
                await eventually(lambda: "Calculating" not in screen, pause=0.1)
                assert "Not available" not in screen
