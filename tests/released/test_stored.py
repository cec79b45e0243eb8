"""The second promise: what users stored with a release opens whole. printed.json has digests of its output."""

import asyncio
import hashlib
import html
import json
import re
import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing
from datetime import datetime

import pytest

from tests.released.releases import FIRST, RELEASED, checked_out, copy_of_record
from tests.rigs import OVERLOAD, Line, active
from tests.support import WHEELHOUSE, cli, eventually, rehearse, wait_for
from tests.tui.screen import display
from wheelhouse import api, client
from wheelhouse.cli.commissioning import check
from wheelhouse.record.reader import ALWAYS, open_record
from wheelhouse.record.schema import Configuration
from wheelhouse.record.store import Store
from wheelhouse.record.timeline import FORMAT_1, Place
from wheelhouse.service.replay import Replay, frames

PRINTED = json.loads((FIRST / "printed.json").read_text())
# Kills itself just before the n-th statement that it gives SQLite.
KILLED_UPGRADE = """
import os, sqlite3, sys
from itertools import count
from pathlib import Path
from wheelhouse.record.schema import Configuration
from wheelhouse.record.store import Store
connect, statements = sqlite3.connect, count()
def traced(*arguments, **options):
    db = connect(*arguments, **options)
    db.set_trace_callback(lambda _: next(statements) == int(sys.argv[2]) and os.kill(os.getpid(), 9))
    return db
sqlite3.connect = traced
Store(Path(sys.argv[1]), Configuration("", "", "", ""))
"""


def upgraded(folder):
    Store(copy_of_record(folder), Configuration("", "", "", "")).db.close()
    return folder


def old_rows(folder):
    with closing(sqlite3.connect(folder / "record.sqlite3")) as db:
        assert db.execute("PRAGMA integrity_check").fetchall() == [("ok",)]
        return [db.execute(f"SELECT * FROM {table}").fetchall() for table in ("events", "samples", "inputs", "marks")]


def second_of(event):
    return datetime.fromisoformat(event["time"]).timestamp()


def format_of(folder):
    with open_record(folder) as record:
        return record.format


@pytest.mark.parametrize("name", json.loads((FIRST / "offered.json").read_text())["check"])
def test_every_file_passes_check(name, capsys):
    check(FIRST / "files" / name)
    assert ": OK, " in capsys.readouterr().out


@pytest.mark.parametrize("prepared", [copy_of_record, upgraded])
@pytest.mark.long
def test_a_format_1_record_prints_what_it_printed(folder, prepared):
    prepared(folder)
    for call, digest in PRINTED.items():
        printed = subprocess.run([*WHEELHOUSE, *call.split(), "--data-dir", folder], capture_output=True).stdout
        assert hashlib.sha256(printed).hexdigest() == digest, call

    # A report's layout is no interface. Each row of figures and events that the release printed is still there.
    page = cli("report", "--data-dir", folder).stdout
    rows = [[*map(html.unescape, re.findall(r"<td[^>]*>(.*?)</td>", row))] for row in re.findall("<tr>.*?</tr>", page)]
    reported = json.loads((FIRST / "reported.json").read_text())
    assert [then for then in reported if then not in [now[-len(then) :] for now in rows]] == []


@pytest.mark.long
def test_a_format_1_record_verifies_and_rehearses_with_its_own_alerts(folder):
    data = copy_of_record(folder / "data")
    verified = json.loads(cli("replay", "--verify", "--json", "--data-dir", data).stdout)
    assert (verified["seconds"], verified["recorded"], verified["unchecked"]) == (pytest.approx(99.3, abs=0.2), 7, 0)
    # That release held an alert of the load for some seconds after it had been corrected.
    assert {line.split()[1] for line in verified["differences"]} == {"cleared"}
    cli("export", "capture", "--data-dir", data, "--out", folder / "capture.tsv")
    rehearsed = rehearse(FIRST / "files/station.yaml", folder / "capture.tsv")
    recorded = [event for event in api.events(data) if event["kind"] in ("alert", "condition", "lift")]
    assert [(row.get("change"), row.get("id"), row.get("who")) for row in rehearsed] == [
        (event.get("change"), event.get("id"), event.get("who")) for event in recorded
    ]
    for now, then in zip(rehearsed, recorded, strict=True):
        assert second_of(now) == pytest.approx(second_of(then), abs=6 if now.get("change") == "cleared" else 1.5)


async def test_the_replay_of_a_format_1_record_is_recalculated_and_says_so(folder):
    with open_record(copy_of_record(folder / "data")) as record:
        first, _ = record.span()
        playing = asyncio.create_task(Replay(record, (first + 35, first + 45), speed=1000).run(folder))
        await eventually((folder / "crew.sock").exists)
        async with display(folder, (80, 24)) as screen:
            await screen.shows("REPLAY paused   RECALCULATED")
            await screen.shows("t of 40.9 t, by crane chart")  # as the record has it when the crew acknowledged
        playing.cancel()
        await asyncio.wait([playing])


@pytest.mark.long
def test_the_monitor_goes_on_from_a_format_1_record_and_its_resume_file(folder):
    with Line(folder) as line:
        before = old_rows(copy_of_record(line.data))
        with line.serve() as monitor:
            status = line.status()
            monitor.terminate()
            monitor.wait()
    assert (status["condition"]["tanks"], status["values"]["lifted_mass"]["value"]) == ({"fuel": 62}, 42.5)
    assert [now[: len(then)] for now, then in zip(old_rows(line.data), before, strict=True)] == before
    with open_record(line.data) as record:
        recalculated = [frame.recalculated for frame in frames(record, ALWAYS, Place(FORMAT_1, 0))]
    assert (format_of(line.data), recalculated[0], recalculated[-1]) == (2, True, False)


def test_an_upgrade_that_is_killed_at_any_statement_loses_nothing(folder):
    before, formats = old_rows(copy_of_record(folder / "whole")), []
    while not formats or formats[-1] == 1:
        data = copy_of_record(folder / str(len(formats)))
        assert subprocess.run([sys.executable, "-c", KILLED_UPGRADE, data, str(len(formats))]).returncode == -9
        formats.append(format_of(data))
        assert old_rows(data) == before
        Store(data, Configuration("", "", "", "")).db.close()
        assert (old_rows(data), format_of(data)) == (before, 2)
        shutil.rmtree(data)
    assert len(formats) > 8  # so some of them fell within the upgrade's own transaction


@pytest.mark.long
def test_going_back_to_the_first_release_harms_nothing(folder):
    if not (environment := checked_out(FIRST.name, folder / "release")):
        pytest.skip(f"this checkout has no commit {FIRST.name}")
    with Line(folder, OVERLOAD) as line:
        copy_of_record(line.data)
        with line.serve():
            line.wait_for_alert("overload")
            client.command(folder, "acknowledge", id="overload")
            client.command(folder, "set_condition", condition={"tanks": {"fuel": 61}})
            wait_for(lambda: "61" in (line.data / "resume.json").read_text().partition('"condition"')[2][:40])
        before = list(api.events(line.data))
        with line.serve(command=RELEASED, env=environment):
            line.wait_for_alert("record_failed")
            status = line.status()
        assert active(status) == {"overload", "record_failed"}
        assert (status["condition"], status["alerts"][0]["state"]) == ({"tanks": {"fuel": 61}}, "acknowledged")
        assert (list(line.data.glob("damaged*")), list(api.events(line.data))) == ([], before)
        with line.serve():
            line.wait_for_alert("record_failed", present=False)
            assert line.status()["condition"] == {"tanks": {"fuel": 61}}
    assert list(api.events(line.data))[: len(before)] == before
