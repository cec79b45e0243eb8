"""A record whose times are not in order, since the computer's clock was set while the monitor ran."""

import asyncio
import shutil
import tempfile
from contextlib import asynccontextmanager
from pathlib import Path

import pytest

from tests.rigs import joined, lockstep
from tests.support import cli, eventually, rehearse
from wheelhouse.record.history import recorded_screens
from wheelhouse.record.reader import ALWAYS, open_record
from wheelhouse.service.replay import Replay
from wheelhouse.simulators.offline import EPOCH


async def record_with(scenario, folder, errors):
    """Each error of the clock, in seconds, holds until the scenario's second that is its key."""
    async with lockstep(scenario, folder) as run:
        for until, error in errors.items():
            run.monitor.wall = lambda error=error: round(EPOCH + run.steps / 10 + error, 3)
            await run.until(until)


@pytest.fixture(scope="module")
def set_back():
    """The overload begins at second 42. At second 50 the clock goes back by 45 s, so 08:00:05 to :50 come twice."""
    folder = Path(tempfile.mkdtemp(prefix="wh-"))
    asyncio.run(record_with("overload", folder, {50: 0, 100: -45}))
    yield folder
    shutil.rmtree(folder)


@asynccontextmanager
async def playing(replay, folder):
    task = asyncio.create_task(replay.run(folder))
    await eventually((folder / "crew.sock").exists)
    async with joined(folder) as link:
        yield link
    task.cancel()
    await asyncio.wait([task])


async def skipped(link, seconds, to):
    await link.request("playback", paused=True, skip=seconds)
    await eventually(lambda: link.latest["time"].startswith(f"2027-01-15T{to}"))


def test_no_screen_is_taken_for_an_earlier_one_with_the_same_time(set_back):
    with open_record(set_back / "data") as record:
        seconds = [screen.wall - EPOCH for screen in recorded_screens(record, ALWAYS)]
    assert sum(10 <= second < 20 for second in seconds) >= 2 * 10 * 5  # both times, five a second


async def test_a_replay_moves_by_recorded_seconds_and_lists_only_what_had_happened(set_back, folder):
    def overloads():
        return [event["change"] for event in replay.requests.events if event.get("id") == "overload"]

    with open_record(set_back / "data") as record:
        replay = Replay(record, ALWAYS)
        replay.paused = True
        async with playing(replay, folder) as link:
            await skipped(link, 45.5, to="08:00:45")
            assert overloads() == ["raised"]
            await skipped(link, 10, to="08:00:10")
            assert overloads() == ["raised"]
            await skipped(link, -35, to="08:00:2")
            assert (overloads(), link.latest["alerts"]) == ([], [])
            await skipped(link, 3600, to="08:00:54.9")


def test_a_capture_has_no_lost_sensor_where_the_clock_left_its_period(set_back, folder):
    capture = folder / "capture.tsv"
    cli("export", "capture", "--from", "2027-01-15T08:00:30", "--data-dir", set_back / "data", "--out", capture)
    alerts = {row.get("id") for row in rehearse(set_back / "station.yaml", capture)}
    assert ("overload" in alerts, "sensor_lost" in alerts) == (True, False)


async def test_a_replay_plays_what_followed_a_jump_of_hours_and_goes_back_across_it(folder):
    await record_with("convoy-stop", folder, {10: 0, 20: 7200, 30: -7200})
    with open_record(folder / "data") as record:
        replay, seen = Replay(record, ALWAYS, speed=1000), []
        replay._publish = lambda publish=replay._publish: (seen.append(replay.position - EPOCH), publish())
        async with playing(replay, folder) as link:
            await eventually(lambda: link.latest["playback"]["paused"])
            assert link.latest["time"] == "2027-01-15T06:00:29.900Z"  # the last that was written
            await skipped(link, -14, to="10:00:15")
            await skipped(link, -10, to="08:00:05")
    assert any(-7180.1 < second < -7179 for second in seen)  # it went on from the jump at its own pace
