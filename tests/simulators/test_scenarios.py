"""Each scenario through real ports and the whole monitor: which alerts come, and when."""

from functools import partial
from itertools import islice

import pytest
from pytest import approx

from tests.rigs import active, lockstep
from tests.support import cli, eventually, rehearse
from wheelhouse import api
from wheelhouse.messages.events import events_of
from wheelhouse.messages.inputs import StepInput
from wheelhouse.rehearsal.pipeline import pipeline
from wheelhouse.service.monitor import Monitor, prepare
from wheelhouse.simulators.offline import simulated_ticks
from wheelhouse.simulators.scenario import load_scenario
from wheelhouse.simulators.simulator import Simulator

pytestmark = pytest.mark.long


def between(low, high):
    return approx((low + high) / 2, abs=(high - low) / 2)


async def test_normal_lift(folder):
    async with lockstep("normal-lift", folder) as run:
        await run.until(90)
    assert run.times("raised") == {}
    [lift] = [event for event in run.events if event["kind"] == "lift"]
    assert (lift["moved"], lift["seconds"]) == (approx(32 - 1.5, abs=0.5), between(50, 54))


async def test_overload(folder):
    """It luffs from 16 to 24 m between 26 and 48 s, and by the chart 44 t is the limit at about 22.5 m."""
    async with lockstep("overload", folder) as run:
        await run.until(100)
    raised = run.times("raised")
    assert raised == {
        "approaching_limit": between(35, 40),
        "load_near_limit": between(36, 40),
        "overload": between(41, 43.5),
    }
    assert raised["approaching_limit"] < raised["overload"] - 2
    assert run.times("cleared")["overload"] == between(65, 76)
    assert (run.snapshot["mode"], active(run.snapshot)) == ("simulated", set())


async def test_slew_overload(folder):
    async with lockstep("slew-overload", folder) as run:
        await run.until(60)
    assert run.times("raised") == {
        "approaching_limit": between(17, 21),
        "load_near_limit": between(15, 22),
        "overload": between(21.5, 25),
    }
    assert active(run.snapshot) == {"overload"}


async def test_lost_sensor(folder):
    async with lockstep("lost-sensor", folder) as run:
        assert (await run.until(20))["freeboard"] is None
        assert (await run.until(40))["freeboard"] == approx(1.216, abs=0.05)
    assert (run.times("raised"), run.times("cleared")) == (
        {"sensor_lost": between(12.5, 13.5)},
        {"sensor_lost": between(22, 24)},
    )


async def test_leak(folder):
    async with lockstep("leak", folder) as run:
        await run.until(420)
    assert run.times("raised") == dict.fromkeys(("water_ingress", "leaked_water"), between(200, 400))
    assert run["ingress_rate"] == approx(120, rel=0.15)
    assert run["time_to_freeboard_limit"] == between(1800, 3 * 3600)


async def test_undeclared_cargo(folder):
    async with lockstep("undeclared-cargo", folder) as run:
        await run.until(260)
    assert run.times("raised")["unexplained_weight"] == between(45, 80)
    assert "water_ingress" not in run.times("raised")
    assert run["unexplained_weight"] == approx(300, abs=2)
    assert run["permissible_load"] < 30


async def test_high_centre(folder):
    async with lockstep("high-centre", folder) as run:
        assert (await run.until(40))["measured_gm"] is None
        await run.until(200)
    assert run.times("raised") == {"gm_low": between(50, 180)}
    lost = 3 * (690 + 24.48) / run["displacement"]
    assert run["measured_gm"] == approx(run["gm"] - lost, abs=run.snapshot["values"]["measured_gm"]["uncertainty"])


async def test_gauge_drift(folder):
    async with lockstep("gauge-drift", folder) as run:
        await run.until(130)
    assert (run.times("raised"), run.times("cleared")) == (
        {"sensor_excluded": between(70, 110)},
        {"sensor_excluded": between(110, 122)},
    )
    assert run.snapshot["alerts"][0]["subject"] == "DRAFT_AS"


async def test_frozen_sensor(folder):
    async with lockstep("frozen-sensor", folder) as run:
        await run.until(90)
    assert (run.times("raised"), run.times("cleared")) == (
        {"sensor_lost": between(9, 25)},
        {"sensor_lost": between(55, 57)},
    )


async def test_counter_ballast(folder):
    """The load passes the acceptance case's minimum of 22.7 t at 26.9 s."""
    async with lockstep("counter-ballast", folder) as run:
        await run.until(45)
    raised = run.times("raised")
    assert (raised["minimum_load"], raised["below_minimum_load"]) == (between(0, 3), between(26.5, 28))
    assert raised["freeboard_low"] == between(27, 31)


async def test_bad_cable(folder):
    async with lockstep("bad-cable", folder) as run:
        await run.until(30)
        assert run.times("raised") == {}
        assert run.monitor.links[0].tally.rejected > 20
        assert run.snapshot["time"] < run.events[0]["time"]
        await run.until(50)
    assert (run.times("raised"), run.times("cleared")) == (
        {"sensor_lost": between(32, 34)},
        {"sensor_lost": between(38, 40)},
    )


async def test_mixed_links(folder):
    """In real time, since reconnecting and Modbus's timeouts are. Each fault lasts until it has been noticed.

    It then stands a second longer: a capture's times are rounded to tenths, so the shortest fault that alerts on board
    may be a step too short in a rehearsal.
    """
    scenario, setup = load_scenario("mixed-links")
    async with (
        Simulator(scenario, setup, folder).running() as simulator,
        Monitor(*prepare(simulator.station_file), folder / "data").running(folder) as monitor,
    ):

        async def play(faults, until):
            lasting = tuple(fault.model_copy(update={"at": 0, "until": 1e9}) for fault in faults)
            simulator.scenario = simulator.sensors.scenario = scenario.model_copy(update={"faults": lasting})
            await eventually(until, lambda: monitor.snapshot["alerts"])
            noticed = monitor.state.now
            await eventually(lambda: monitor.state.now > noticed + 1)

        def is_sound():
            return monitor.snapshot and all(channel["quality"] == "good" for channel in monitor.snapshot["channels"])

        monitor.spawn(simulator.run())
        monitor.spawn(monitor.run())
        await play([], is_sound)
        for fault in scenario.faults:
            alert = ("sensor_lost", fault.source) if fault.source else ("overload", "")
            await play([fault], partial(monitor.state.alerts.is_active, *alert))
        await play([], lambda: is_sound() and not active(monitor.snapshot))
        values = monitor.snapshot["values"]
    raised = {
        (event["id"], event["subject"]) for event in api.events(folder / "data") if event.get("change") == "raised"
    }
    assert raised == {("sensor_lost", source.name) for source in setup.station.sources} | {("overload", "")}
    assert (values["freeboard"]["value"], values["radius"]["value"]) == approx((1.216, 20), abs=0.08)

    # The record's capture plays every one of these protocols, and the losses of their links.
    assert cli("export", "capture", "--data-dir", folder / "data", "--out", folder / "capture.tsv").returncode == 0
    rehearsed = rehearse(simulator.station_file, folder / "capture.tsv", "--every", 0.1)
    assert {(row["id"], row["subject"]) for row in rehearsed if row.get("change") == "raised"} == raised
    assert all(channel["quality"] == "good" for channel in rehearsed[-1]["channels"])
    assert rehearsed[-1]["values"]["freeboard"]["value"] == approx(1.216, abs=0.08)


def test_an_hour_of_lifting_in_waves_raises_nothing():
    scenario, setup = load_scenario("normal-lift")
    ticks = islice(simulated_ticks(scenario, setup), 36_000)
    steps, events = ((setup, StepInput(tick.now, tick.wall, readings=tick.readings)) for _, tick, _ in ticks), []
    with pipeline(lambda: steps) as played:
        for _, _, outcome in played:
            events += events_of(outcome)
    assert [event["kind"] for event in events] == ["lift"] * 40
    gm = outcome.weighed.gm
    assert gm.measured == approx(gm.calculated, abs=gm.uncertainty)
