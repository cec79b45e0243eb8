"""What format 2 keeps: the screens as they were, the input byte for byte, and nothing of the core's own."""

import asyncio
import errno
import json
import shutil
import sqlite3
import tempfile
from contextlib import closing
from datetime import datetime
from itertools import pairwise
from pathlib import Path

import pytest
from pytest import approx

from tests.rigs import lockstep
from tests.support import ROOT, cli, cli_json, eventually, rehearse, weight
from tests.tui.screen import display
from wheelhouse import api
from wheelhouse.alerts.catalogue import CATALOGUE
from wheelhouse.messages.layout import layout
from wheelhouse.record.history import recorded_screens, recorded_steps
from wheelhouse.record.reader import ALWAYS, open_record
from wheelhouse.record.store import Store
from wheelhouse.service.replay import Replay
from wheelhouse.simulators.offline import EPOCH
from wheelhouse.snapshot import Snapshot
from wheelhouse.tui.alert_line import AlertLine
from wheelhouse.tui.grid import Grid
from wheelhouse.tui.pages import all_pages
from wheelhouse.tui.strip import draw_strip
from wheelhouse.tui.view import View

STORED = ROOT / "tests/record/format-2"  # written once, and never again: every later release must read it


@pytest.fixture(scope="module")
def incident():
    """An overload, the crew's answer and a change of condition, over more than one row of the journal."""
    folder, shown, sent = Path(tempfile.mkdtemp(prefix="wh-")), {}, bytearray()

    async def play():
        async with lockstep("overload", folder) as run:
            crane = next(link for link in run.monitor.links if link.source.name == "crane")
            crane.sink = lambda received, decoded, sink=crane.sink: (
                sent.extend(received.data),
                sink(received, decoded),
            )
            orders = {
                500: {"command": "acknowledge", "id": "overload"},
                800: {"command": "set_condition", "condition": {"weights": [weight(24, 20, 0, 1)]}},
                810: {"command": "set_condition", "condition": {"tanks": {"ballast port": 100}}, "revision": 0},
            }
            asked = []
            for step in range(1, 1301):
                if step in orders:
                    asked.append(asyncio.ensure_future(run.monitor.order(orders[step] | {"who": "cab"})))
                    await asyncio.sleep(0)
                await run.until(step / 10 - 0.05)
                shown[run.snapshot["time"]] = json.dumps(run.snapshot)
            await asyncio.gather(*asked, return_exceptions=True)

    asyncio.run(play())
    yield folder, shown, bytes(sent)
    shutil.rmtree(folder)


def drawn(snapshot, vessel):
    """The strip, the alert line, the Lift page and the Sensors page, as text and ink."""
    view = View(print, hello={"role": "watch", "vessel": vessel}, snapshot=snapshot, remote=True)
    pages, grids = all_pages(view), [Grid(128, 8), Grid(128, 2), *(Grid(82, 26) for _ in range(3))]
    draw_strip(grids[0], view)
    AlertLine().draw(grids[1], view)
    pages["1"].dialog(grids[2])
    pages["5"].work(grids[3])
    return [grid.rows for grid in grids]


def test_every_recorded_screen_reads_as_it_did(incident):
    folder, shown, _ = incident
    with open_record(folder / "data") as record:
        screens = list(recorded_screens(record, ALWAYS))
        changes = {event["time"] for event in record.events(kinds=["alert", "condition"])}
    vessel = layout(screens[0].setup.vessel)
    assert max(later.wall - earlier.wall for earlier, later in pairwise(screens)) < 0.21
    assert len(changes) >= 6
    assert changes <= {screen.snapshot.time for screen in screens}
    for screen in screens[::3]:
        live = Snapshot.from_json(json.loads(shown[screen.snapshot.time]))
        assert (screen.snapshot.alerts, screen.snapshot.drawing) == (live.alerts, live.drawing)
        assert drawn(screen.snapshot, vessel) == drawn(live, vessel)


def test_the_raw_input_comes_back_byte_for_byte(incident, tmp_path):
    folder, _, sent = incident
    cli("export", "raw", "--source", "crane", "--data-dir", folder / "data", "--out", tmp_path / "raw")
    assert (tmp_path / "raw").read_bytes() == sent


def test_it_holds_no_state_of_the_core_but_what_outlives_a_restart(incident):
    with open_record(incident[0] / "data") as record:
        standing = [step.standing for _, step in recorded_steps(record, ALWAYS) if step.standing]
        rows = [record.db.execute(f"SELECT count(*) FROM {table}").fetchone()[0] for table in ("inputs", "journal")]
    always = {"alerts", "condition", "general_alarm", "lifts", "parked"}
    assert [set(each) for each in standing] == [always, always | {"findings"}]  # the hull is weighed by the second
    assert set(standing[1]["findings"]) == {"with_no_lift"}
    assert rows == [0, 2]


@pytest.mark.parametrize("since", ["08:00:00", "08:00:30", "08:01:30"])
def test_a_capture_of_any_period_carries_the_condition_and_the_crew(incident, tmp_path, since):
    folder, capture = incident[0], tmp_path / "capture.tsv"
    cli("export", "capture", "--from", f"2027-01-15T{since}", "--data-dir", folder / "data", "--out", capture)
    rows = rehearse(folder / "station.yaml", capture, "--every", 1000 if since > "08:01" else 10)
    last = [row for row in rows if row["kind"] == "snapshot"][-1]
    assert last["condition"] == {"weights": [weight(24, 20, 0, 1)]}  # and not the one that was refused

    def story(events):
        told = [event for event in events if event["kind"] in ("alert", "condition") and event["time"][11:] >= since]
        seconds = [datetime.fromisoformat(event["time"]).timestamp() for event in told]
        return [(event.get("change"), event.get("id"), event["who"]) for event in told], seconds

    (what, when), (recorded, then) = story(rows), story(api.events(folder / "data"))
    assert (what, when) == (recorded, approx(then, abs=0.001 if since == "08:00:00" else 2))


@pytest.mark.long
def test_new_settings_can_be_tried_on_recorded_work(incident, tmp_path):
    folder, capture = incident[0], tmp_path / "capture.tsv"
    cli("export", "capture", "--to", "2027-01-15T08:00:25", "--data-dir", folder / "data", "--out", capture)
    (stricter := tmp_path / "station.yaml").write_text(
        (folder / "station.yaml").read_text() + "settings: {load_warning: 50}\n"
    )
    assert [row["id"] for row in rehearse(folder / "station.yaml", capture)] == []
    assert [row["id"] for row in rehearse(stricter, capture)] == ["load_near_limit"]


def test_a_reader_misses_and_repeats_nothing_while_the_monitor_packs_its_rows(folder):
    async def read_across_a_packing():
        async with lockstep("convoy-stop", folder) as run:
            await run.until(10)
            with open_record(folder / "data") as record:
                reading = recorded_steps(record, ALWAYS), recorded_screens(record, ALWAYS)
                steps, screens = ([next(each) for _ in range(12)] for each in reading)
                await run.until(130)
                return [step.now for _, step in [*steps, *reading[0]]], [each.wall for each in [*screens, *reading[1]]]

    steps, screens = asyncio.run(read_across_a_packing())
    assert steps == [number / 10 for number in range(1200)]
    assert screens == sorted(set(screens))
    assert max(later - earlier for earlier, later in pairwise(screens)) < 0.21


async def test_a_replay_shows_what_was_on_the_screen_whatever_the_core_and_its_words_have_become(folder, monkeypatch):
    monkeypatch.setattr("wheelhouse.monitor.offline.step", None)
    monkeypatch.setitem(CATALOGUE, "overload", CATALOGUE["overload"]._replace(text="Too much: {tonnes}"))
    with open_record(STORED) as record:
        alarm = next(event for event in record.events() if event.get("id") == "overload")
        replay = Replay(record, (EPOCH, EPOCH + 50), speed=1000)
        playing = asyncio.create_task(replay.run(folder))
        await eventually((folder / "crew.sock").exists)
        async with display(folder) as screen:
            await screen.shows("REPLAY paused")
            await screen.shows("Overload: ")
            assert "RECALCULATED" not in screen
            await screen.press("4")
            await screen.shows(alarm["text"])
        playing.cancel()
        await asyncio.wait([playing])


def test_the_stored_record_of_this_format_opens_whole():
    with open_record(STORED) as record:
        steps, screens = list(recorded_steps(record, ALWAYS)), list(recorded_screens(record, ALWAYS))
    assert (len(steps), len(screens) >= 300) == (600, True)
    assert cli("export", "raw", "--source", "crane", "--data-dir", STORED).stdout.count(",N,HOOK") == 600
    assert cli_json("replay", "--verify", "--data-dir", STORED)["seconds"] == 60


def test_the_documented_tables_are_there(incident):
    with closing(sqlite3.connect(incident[0] / "data/record.sqlite3")) as db:
        tables = {name for (name,) in db.execute("SELECT name FROM sqlite_master WHERE type = 'table'")}
        assert db.execute("PRAGMA user_version").fetchone() == (2,)
    assert tables >= {"events", "samples", "configurations", "inputs", "marks"}


@pytest.mark.parametrize("error", [OSError(errno.EIO, "failing"), MemoryError()], ids=["disk", "program"])
async def test_a_gap_in_the_record_is_no_lost_sensor_in_its_capture(folder, monkeypatch, error):
    def fail(*_):
        raise error

    monkeypatch.setattr("wheelhouse.record.writer._RETRY", 0)
    async with lockstep("convoy-stop", folder) as run:
        await run.until(10)
        with monkeypatch.context() as patch:
            patch.setattr(Store, "write", fail)
            await run.until(20)
        await run.until(40)
    assert run.times("cleared").keys() == {"record_failed"}
    cli("export", "capture", "--data-dir", folder / "data", "--out", folder / "capture.tsv")
    assert rehearse(folder / "station.yaml", folder / "capture.tsv") == []
    assert (folder / "capture.tsv").read_text().count("@start") == 2


@pytest.mark.parametrize("damage", ["steps = substr(steps, 1, 900)", "configuration = 'x'"])
def test_a_damaged_row_is_a_gap_with_a_note(incident, folder, damage):
    shutil.copy(incident[0] / "data/record.sqlite3", folder)
    with closing(sqlite3.connect(folder / "record.sqlite3")) as db, db:
        db.execute(f"UPDATE journal SET {damage} WHERE id = (SELECT min(id) FROM journal)")
        (lost,) = db.execute("SELECT count(*) FROM events WHERE kind = 'alert' AND time < ?", (EPOCH + 120,)).fetchone()
    result = cli("export", "capture", "--data-dir", folder)
    assert (result.returncode, result.stdout.count(",N,HOOK")) == (0, 100)
    assert "from 2027-01-15T08:00:00.000Z are damaged" in result.stderr
    result = cli("replay", "--verify", "--data-dir", folder)
    assert f"{lost} more changes were not checked" in result.stdout
    assert "are damaged" in result.stderr


async def test_a_general_alarm_that_stands_when_a_capture_begins_is_in_it(folder):
    async with lockstep("convoy-stop", folder) as run:
        await run.until(1)
        asked = asyncio.ensure_future(run.monitor.order({"command": "general_alarm", "on": True, "who": "cab"}))
        await run.until(10)
        await asked
    cli("export", "capture", "--from", "2027-01-15T08:00:05", "--data-dir", folder / "data", "--out", folder / "c.tsv")
    assert rehearse(folder / "station.yaml", folder / "c.tsv")[-1]["text"] == "General alarm, started by cab"
