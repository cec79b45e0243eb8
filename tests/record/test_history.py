"""One recorded incident, read back in every way."""

import asyncio
import csv
import io
import json
import shutil
import sqlite3
import tempfile
from pathlib import Path

import pytest
from pytest import approx

from tests.rigs import active, joined, lockstep
from tests.support import CONFIG, cli, cli_json, eventually
from tests.tui.screen import display
from wheelhouse import api
from wheelhouse.client import Refused
from wheelhouse.clock import seconds_of
from wheelhouse.record.reader import ALWAYS, open_record
from wheelhouse.service.replay import Replay

HOSTILE = "=cmd|<script>[b]"


@pytest.fixture(scope="module")
def data():
    folder = Path(tempfile.mkdtemp(prefix="wh-"))

    async def incident():
        async with lockstep("slew-overload", folder) as run:
            await run.until(30)
            condition = {"tanks": {"fuel": 60}, "weights": [{"name": HOSTILE, "mass": 0.1, "at": [20, 0, 3]}]}
            orders = [
                {"command": "acknowledge", "id": "overload"},
                {"command": "set_condition", "condition": condition},
            ]
            asked = asyncio.gather(*(run.monitor.order(order | {"who": HOSTILE}) for order in orders))
            await run.until(40)
            await asked

    asyncio.run(incident())
    yield folder / "data"
    shutil.rmtree(folder)


def exported(data, *arguments):
    result = cli("export", *arguments, "--data-dir", data)
    assert result.returncode == 0, result.stderr
    return list(csv.DictReader(io.StringIO(result.stdout.removeprefix("\ufeff"))))


def test_the_log_tells_who_did_what(data):
    events = [json.loads(line) for line in cli("log", "--json", "--data-dir", data).stdout.splitlines()]
    assert (events[0]["kind"], events[-1]["kind"]) == ("started", "stopped")
    assert [(e["kind"], e.get("change")) for e in events if e.get("who") == HOSTILE] == [
        ("condition", None),
        ("alert", "acknowledged"),
    ]
    assert events == json.loads(
        json.dumps(list(api.events(data)), default=str), parse_float=lambda text: round(float(text), 8)
    )
    assert "ALARM raised: Overload" in cli("log", "--kind", "alert", "--data-dir", data).stdout


def test_exports(data):
    samples = exported(data)
    assert max(float(row["hook_load (t)"] or 0) for row in samples) == approx(50.5, abs=0.6)
    assert 80 <= len(samples) <= 90
    assert len(exported(data, "--from", "2027-01-15T08:00:10", "--to", "2027-01-15T10:00:20+02:00")) == approx(
        20, abs=1
    )
    assert {row["who"] for row in exported(data, "events")} == {"", f"'{HOSTILE}"}
    assert sum(row["field"] == "HOOK" for row in exported(data, "readings")) == 400
    assert cli("export", "vessel", "--data-dir", data).stdout == (CONFIG / "crane-pontoon.yaml").read_text()
    assert cli("export", "raw", "--source", "crane", "--data-dir", data).stdout.count(",N,HOOK") == 400


def test_reading_leaves_no_file_behind(data):
    before = sorted(data.iterdir())
    assert cli("log", "--data-dir", data).returncode == 0
    assert sorted(data.iterdir()) == before


def test_the_report_keeps_users_text_as_text(data):
    page = cli("report", "--data-dir", data, "--title", HOSTILE).stdout
    assert "<script" not in page
    assert all(part in page for part in ("&lt;script&gt;", "<svg", "ALARM raised: Overload", "SIMULATED"))


@pytest.mark.parametrize("options", [[], ["--recompute"], ["--from", "2027-01-15T08:00:21"]])
def test_replay_gives_the_recorded_alerts(data, options):
    result = cli_json("replay", "--verify", "--data-dir", data, *options)
    assert (result["differences"], result["recorded"] >= 3) == ([], True)


def test_replay_notices_a_record_that_its_inputs_do_not_explain(data, folder):
    shutil.copy(data / "record.sqlite3", folder)
    with sqlite3.connect(folder / "record.sqlite3") as db:
        db.execute('DELETE FROM events WHERE data LIKE \'%"raised"%"overload"%\'')
    db.close()
    assert (
        "raised overload: replayed, but not recorded"
        in cli_json("replay", "--verify", "--data-dir", folder)["differences"][0]
    )


async def test_a_replay_pauses_seeks_and_cannot_be_changed(data, folder):
    with open_record(data) as record:
        playing = asyncio.create_task(Replay(record, ALWAYS, speed=100).run(folder))
        await eventually((folder / "crew.sock").exists)
        async with joined(folder) as link:
            await eventually(
                lambda: link.latest["playback"]["paused"] and link.latest["time"] == link.latest["playback"]["end"]
            )
            assert (link.latest["mode"], active(link.latest)) == ("replay", {"overload"})
            await link.request("playback", paused=True, skip=-30)
            await eventually(lambda: link.latest["time"].startswith("2027-01-15T08:00:09.9"))
            assert link.latest["alerts"] == []
            with pytest.raises(Refused, match="replay"):
                await link.request("silence")
        async with display(folder) as screen:
            view = screen.app.view
            await screen.push("E Next alarm")
            await eventually(lambda: view.snapshot.playback.share > 0.3)
            raised = next(
                own for own in record.events() if (own.get("id"), own.get("change")) == ("overload", "raised")
            )
            assert seconds_of(raised["time"]) - seconds_of(view.snapshot.time) == pytest.approx(5, abs=0.3)
            assert "▲" in screen.region("timeline")
            await screen.tap(1, screen.app.panels["timeline"].region.y + 1)
            await eventually(lambda: view.snapshot.playback.share < 0.01)
        playing.cancel()
        await asyncio.wait([playing])
