"""Kills, restarts and failing disks."""

import json
import random
import resource
import sqlite3
import subprocess
import threading
from contextlib import ExitStack, closing, contextmanager, suppress
from datetime import datetime
from itertools import count

import pytest

from tests.rigs import DEEP, SILENT, Line, active
from tests.support import CASES, WHEELHOUSE, cli, crane_data, wait_for, weight, write_yaml
from wheelhouse import api, client
from wheelhouse.errors import InputError
from wheelhouse.messages.inputs import StepInput
from wheelhouse.record.reader import open_record
from wheelhouse.record.schema import FORMAT, SAMPLED, Configuration
from wheelhouse.record.store import Entry, Store
from wheelhouse.record.writer import Writer
from wheelhouse.sensors.readings import Received
from wheelhouse.vessel.station import Retention


def declared_names(data):
    return [e["condition"]["weights"][0]["name"] for e in api.events(data) if e["kind"] == "condition"]


def last_sample(data):
    with open_record(data) as record:
        return record.span()[1]


@pytest.mark.long
def test_no_confirmed_event_is_lost_to_a_kill_at_any_moment(folder):
    chance, names, confirmed = random.Random(6), count(), []
    with Line(folder) as line:
        for _ in range(6):
            with line.serve() as monitor:
                if confirmed:
                    assert int(line.status()["condition"]["weights"][0]["name"]) >= int(confirmed[-1])
                kill, before = threading.Timer(chance.uniform(0.3, 1.1), monitor.kill), len(confirmed)
                with suppress(InputError):
                    while True:
                        condition = {"weights": [weight(0.1, 20, 0, 3, name := str(next(names)))]}
                        if client.command(folder, "set_condition", condition=condition)["recorded"]:
                            confirmed.append(name)
                            if len(confirmed) == before + 1:
                                kill.start()
                monitor.kill()
                monitor.wait()
            assert set(confirmed) <= set(declared_names(line.data))
    assert len(confirmed) >= 6
    with closing(sqlite3.connect(line.data / "record.sqlite3")) as db:
        assert db.execute("PRAGMA integrity_check").fetchall() == [("ok",)]
    assert json.loads(cli("replay", "--json", "--data-dir", line.data).stdout)["passed"]


@pytest.mark.long
def test_alerts_and_samples_survive_a_kill(folder):
    with Line(folder, DEEP) as line:
        with line.serve() as monitor:
            line.wait_for_alert("draught_exceeded")
            client.command(folder, "acknowledge", id="freeboard_low")
            seen = datetime.fromisoformat(line.status()["time"]).timestamp()
            wait_for(lambda: last_sample(line.data) >= seen)
            monitor.kill()
        assert last_sample(line.data) >= seen
        line.groups = SILENT
        with line.serve():
            states = {alert["id"]: alert["state"] for alert in line.status()["alerts"]}
    assert (states["freeboard_low"], states["safety_distance_low"]) == ("acknowledged", "unacknowledged")


@pytest.mark.long
def test_a_saved_condition_that_no_longer_fits_is_reported_and_kept(folder):
    with Line(folder, vessel=write_yaml(folder / "v.yaml", crane_data())) as line:
        with line.serve():
            client.command(folder, "set_condition", condition={"tanks": {"ballast port": 1}})
        write_yaml(folder / "v.yaml", crane_data(tanks=crane_data()["tanks"][2:]))
        with line.serve():
            line.wait_for_alert("condition_lost")
            client.command(folder, "set_condition", condition={"tanks": {"fuel": 60}})
            line.wait_for_alert("condition_lost", present=False)
    assert "ballast port" in next(line.data.glob("damaged-*resume.json")).read_text()


@pytest.fixture
def small_disk(folder):
    (disk := folder / "data").mkdir()
    if subprocess.run(["mount", "-t", "tmpfs", "-o", "size=3m", "tmpfs", disk], capture_output=True).returncode:
        pytest.skip("mounting a small disk needs root; the test of a file size limit covers a failing write")
    yield disk
    subprocess.run(["umount", "--lazy", disk], check=True)


@contextmanager
def filled(disk):
    """By a program that takes whatever space comes free, as a log in a flood does."""
    done = threading.Event()

    def fill():
        with suppress(OSError):
            while filler.write(bytes(4096)):
                pass

    def keep_full():
        while not done.wait(0.05):
            fill()

    with (disk / "filler").open("wb", buffering=0) as filler:
        fill()
        (thread := threading.Thread(target=keep_full)).start()
        try:
            yield
        finally:
            done.set()
            thread.join()
    (disk / "filler").unlink()


def changes_of(id, data):
    return [event["change"] for event in api.events(data) if event.get("id") == id]


@pytest.mark.long
def test_on_a_full_disk_alarms_and_the_condition_outlast_a_kill(folder, small_disk):
    with Line(folder) as line, ExitStack() as full:
        with line.serve():
            assert client.command(folder, "horn_test") == {"recorded": True}
            full.enter_context(filled(small_disk))
            line.wait_for_alert("record_failed")
            line.groups = DEEP
            line.wait_for_alert("freeboard_low")
            assert client.command(folder, "acknowledge", id="freeboard_low") == {"recorded": True}
            assert client.command(folder, "set_condition", condition={"tanks": {"fuel": 7}}) == {"recorded": True}
        assert changes_of("freeboard_low", line.data) == ["raised", "acknowledged"]
        with line.serve():
            assert line.status()["condition"] == {"tanks": {"fuel": 7}}
            assert client.command(folder, "horn_test") == {"recorded": True}
            full.close()
            line.wait_for_alert("record_failed", present=False)


def test_on_a_full_disk_old_input_gives_way_to_every_event(small_disk):
    writer, noise = Writer(small_disk, Configuration.of("", "", ""), Retention()), random.Random(2)

    def write(number, events):
        steps = [StepInput(number, number, [Received("deck", noise.randbytes(100))]) for _ in range(5)]
        events = [{"time": "1970-01-01T00:00:01Z", "kind": "horn_test", "who": "x" * 400}] * events
        return writer.write(Entry(events, [number, *[0.0] * len(SAMPLED)], steps, 5 * number)).result()

    assert all(write(number, events=0) for number in range(600))
    with filled(small_disk):
        assert all(write(number, events=1) for number in range(600, 2200))
        assert "the disk is full" in writer.fault
    writer.close()
    assert len(list(api.events(small_disk))) == 1600


@pytest.mark.long
def test_events_that_find_no_room_at_all_are_written_later(folder, small_disk):
    with Line(folder, DEEP) as line, ExitStack() as full:
        full.enter_context(filled(small_disk))
        with line.serve():
            line.wait_for_alert("freeboard_low")
            assert client.command(folder, "acknowledge", id="freeboard_low") == {"recorded": False}
            assert any(alert["text"].endswith("the disk is full") for alert in line.status()["alerts"])
            full.close()
            line.wait_for_alert("record_failed", present=False)
    assert changes_of("freeboard_low", line.data) == ["raised", "acknowledged"]


def test_a_read_only_disk_never_stops_monitoring(folder, small_disk):
    subprocess.run(["mount", "-o", "remount,ro", small_disk], check=True)
    with Line(folder, DEEP) as line, line.serve():
        wait_for(lambda: active(line.status()) >= {"record_failed", "freeboard_low"})
        assert any("read-only" in alert["text"] for alert in line.status()["alerts"])


def test_a_file_size_limit_never_stops_monitoring(folder):
    with Line(folder, DEEP) as line, line.serve() as monitor:
        resource.prlimit(monitor.pid, resource.RLIMIT_FSIZE, (1000, resource.RLIM_INFINITY))
        wait_for(lambda: active(line.status()) >= {"record_failed", "freeboard_low"})
        resource.prlimit(monitor.pid, resource.RLIMIT_FSIZE, (resource.RLIM_INFINITY,) * 2)
        line.wait_for_alert("record_failed", present=False)


def test_a_damaged_record_is_set_aside_whole(folder):
    with Line(folder) as line:
        line.data.mkdir()
        (line.data / "record.sqlite3").write_bytes(damage := random.Random(1).randbytes(50_000))
        with line.serve():
            wait_for(lambda: active(line.status()) == {"record_set_aside"})
    assert [path.read_bytes() for path in line.data.glob("damaged-*record.sqlite3")] == [damage]
    assert next(api.events(line.data))["kind"] == "started"


def test_a_record_whose_tables_cannot_be_told_is_set_aside_too(tmp_path):
    Store(tmp_path, configuration := Configuration.of("", "", "")).db.close()
    (path := tmp_path / "record.sqlite3").write_bytes(
        path.read_bytes().replace(b"CREATE TABLE marks", b"CREATE T\xceBLE marks")
    )
    writer = Writer(tmp_path, configuration, Retention())
    writer.write(Entry([{"time": "2027-01-01T00:00:00Z", "kind": "horn_test"}])).result()
    writer.close()
    assert (len(list(tmp_path.glob("damaged-*"))) > 0, len(list(api.events(tmp_path)))) == (True, 1)


def test_a_record_of_a_newer_format_is_left_alone(folder):
    with Line(folder) as line:
        with closing(Store(line.data, Configuration("", "", "", "")).db) as db:
            db.execute(f"PRAGMA user_version = {FORMAT + 1}")
        before = (line.data / "record.sqlite3").read_bytes()
        with line.serve():
            line.wait_for_alert("record_failed")
    assert (line.data / "record.sqlite3").read_bytes() == before
    assert "upgrade" in cli("log", "--data-dir", line.data).stderr


def test_a_second_monitor_on_either_folder_is_refused(folder):
    with Line(folder, vessel=CASES / "crane-pontoon.yaml") as line, line.serve():
        for run, data in ((folder, folder / "other"), (folder / "other", line.data)):
            second = subprocess.run(
                [*WHEELHOUSE, "serve", line.station, "--run-dir", run, "--data-dir", data],
                capture_output=True,
                text=True,
            )
            assert (second.returncode, "another monitor" in second.stderr) == (2, True)
        assert line.status()["vessel"]
