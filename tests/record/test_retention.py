"""What leaves the record, and what no clock can take from it."""

import random
from contextlib import closing

import pytest

from tests.rigs import OVERLOAD, Line, lockstep
from tests.support import cli, eventually
from wheelhouse import api
from wheelhouse.clock import timestamp
from wheelhouse.messages.inputs import StepInput
from wheelhouse.record.schema import SAMPLED, Configuration
from wheelhouse.record.store import Entry, Store
from wheelhouse.record.writer import Writer
from wheelhouse.sensors.readings import Received
from wheelhouse.simulators.offline import EPOCH
from wheelhouse.vessel.station import Retention

CONFIGURATION, YEAR = Configuration.of("", "", ""), 365 * 86400


def entry(number, wall, steps=5, size=100):
    noise = random.Random(number)
    given = [StepInput(number, wall, [Received("deck", noise.randbytes(size))])] * steps
    return Entry([{"time": timestamp(wall), "kind": "horn_test"}], [wall, *[0.0] * len(SAMPLED)], given, steps * number)


def rows(store):
    return [store.db.execute(f"SELECT count(*) FROM {name}").fetchone()[0] for name in ("journal", "samples", "events")]


def test_its_size_is_bounded_and_events_are_kept_longest(tmp_path):
    store = Store(tmp_path, CONFIGURATION)
    with closing(store.db):
        store.write([entry(number, number, size=500) for number in range(4000)])
        assert store.bounds.prune(Retention(megabytes=2))
        assert store.bounds.size() <= 2e6
        assert (0 < rows(store)[0] < 2000, rows(store)[1:]) == (True, [4000, 4000])


@pytest.mark.long
def test_it_ages_by_the_hours_that_the_monitor_has_run_through_any_restarts(tmp_path):
    for hour in range(12):
        store = Store(tmp_path, CONFIGURATION)
        with closing(store.db):
            store.write([entry(hour, wall=0, steps=36_000, size=0)])
            store.bounds.prune(Retention(days=3 / 24, event_days=6 / 24))
            found = rows(store)
    assert found == [4, 4, 7]  # with the row that ended just then


@pytest.mark.parametrize(
    "damage",
    [
        "UPDATE ages SET seconds = 7e8 WHERE seconds > 10000",
        "UPDATE ages SET samples = 1e9, journal = 1e9 WHERE seconds < 4000",
        "UPDATE marks SET value = 7e8 WHERE name = 'seconds_run'",
    ],
)
def test_one_damaged_age_takes_an_hour_at_most(tmp_path, damage):
    for hour in range(4):
        store = Store(tmp_path, CONFIGURATION)
        with closing(store.db), store.db:
            store.write([entry(hour, wall=0, steps=36_000, size=0)])
            store.bounds.prune(Retention(days=3 / 24))
            found = rows(store)
            if hour == 2:
                store.db.execute(damage)
    assert (min(found) >= 3, found[2]) == (True, 4)


@pytest.mark.parametrize("walls", [(EPOCH, EPOCH + 11 * YEAR, EPOCH), (60, EPOCH)], ids=["+11 years", "set from 1970"])
def test_no_jump_of_the_clock_deletes_anything(tmp_path, walls):
    writer = Writer(tmp_path, CONFIGURATION, Retention())
    for number, wall in enumerate(walls * 2):
        assert writer.write(entry(number, wall, steps=700)).result()
    writer.close()
    store = Store(tmp_path, CONFIGURATION)
    with closing(store.db):
        assert rows(store) == [2 * len(walls)] * 3


async def test_a_jump_is_recorded(folder):
    async with lockstep("overload", folder) as run:
        for until, error in ((2, 0), (4, 0.9), (6, 11 * YEAR), (8, 0)):
            run.monitor.wall = lambda error=error: EPOCH + run.steps / 10 + error
            await run.until(until)
    jumps = [event["seconds"] for event in api.events(folder / "data") if event["kind"] == "clock"]
    assert jumps == [pytest.approx(11 * YEAR - 0.9), -11 * YEAR]
    assert "Clock set back from 2038-01-12" in cli("log", "--kind", "clock", "--data-dir", folder / "data").stdout


async def test_a_start_before_the_last_event_is_recorded_as_a_jump_and_the_history_is_still_shown(folder):
    with Line(folder, OVERLOAD) as line:
        writer = Writer(line.data, CONFIGURATION, Retention())
        writer.write(entry(0, 4e9))
        writer.close()
        async with line.monitor() as monitor:
            await eventually(lambda: any(event["kind"] == "clock" for event in monitor.requests.events))
            assert [event["kind"] for event in monitor.requests.events][:2] == ["horn_test", "started"]
