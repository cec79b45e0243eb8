"""`wheelhouse rehearse`, on the acceptance case's own readings."""

import csv
import io
import os
import subprocess
from itertools import islice

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from tests.rigs import LIVE, OVERLOAD, SAFE
from tests.support import CASES, PATIENCE, WHEELHOUSE, cli, open_terminal, rehearse, wait_for, write_yaml
from wheelhouse.alerts.words import Words
from wheelhouse.errors import InputError
from wheelhouse.messages.events import events_of
from wheelhouse.messages.inputs import StepInput
from wheelhouse.monitor.setup import Setup
from wheelhouse.open_files import load_station
from wheelhouse.rehearsal.capture import read_capture
from wheelhouse.rehearsal.export import capture_of
from wheelhouse.rehearsal.pipeline import pipeline
from wheelhouse.rehearsal.player import played
from wheelhouse.sensors.decoder import Decoders
from wheelhouse.sensors.nmea import sentence
from wheelhouse.sensors.readings import Received
from wheelhouse.simulators.offline import simulated_ticks
from wheelhouse.simulators.scenario import load_scenario


@pytest.fixture
def station(tmp_path):
    keys = {
        "format": 1,
        "vessel": str(CASES / "crane-pontoon.yaml"),
        "condition": str(write_yaml(tmp_path / "start.yaml", LIVE["condition"])),
        "sources": [{"name": "deck", "serial": "/dev/no-such-port"}],
        "channels": [{"source": "deck"} | channel for channel in LIVE["channels"]],
    }
    return write_yaml(tmp_path / "station.yaml", keys)


def lines(groups, start, end):
    sentences = [sentence("IIXDR", *group).decode().strip() for group in groups]
    return "".join(f"{tenth / 10}\tdeck\t{text}\n" for tenth in range(start * 10, end * 10) for text in sentences)


def written(station, text, encoding="utf-8"):
    (path := station.with_name("capture.tsv")).write_bytes(text.encode(encoding))
    return path


def changes(rows):
    return [(row["t"], row["id"], row["change"]) for row in rows if row["kind"] == "alert"]


INCIDENT = lines(SAFE, 0, 5) + lines(OVERLOAD, 5, 8)


def test_it_gives_events_and_snapshots_with_outline_and_advice_and_leaves_nothing(station):
    capture = written(station, INCIDENT)
    before = sorted(station.parent.iterdir())
    rows = rehearse(station, capture, "--every", 2)
    snapshots, alarm = [row for row in rows if row["kind"] == "snapshot"], next(row for row in rows if "change" in row)
    assert [row["t"] for row in snapshots] == [0, 2, 4, 6]
    assert snapshots[2]["values"]["permissible_load"]["value"] == 49.9
    assert (snapshots[3]["mode"], len(snapshots[3]["drawing"]["outline"])) == ("replay", 72)
    assert (alarm["t"], alarm["number"], alarm["text"]) == (6.2, 1, "Overload: 51.9 t of 49.9 t, by crane chart")
    assert alarm["action"].startswith("Stop hoisting")
    assert rehearse(station, capture, "--every", 2) == rows
    assert rehearse(station, capture) == [row for row in rows if row["kind"] != "snapshot"]
    assert sorted(station.parent.iterdir()) == before


def test_without_json_it_shows_a_bar_and_then_how_often_each_alert_sounded(station):
    text = INCIDENT + lines(SAFE, 8, 25) + lines(OVERLOAD, 25, 27) + "27\tdeck\t$IIXDR,A,1,D,ROLL*00\n"
    master, slave, screen, shows = open_terminal()
    command = [*WHEELHOUSE, "rehearse", station, written(station, text)]
    with subprocess.Popen(command, stderr=slave, stdout=subprocess.PIPE, env=os.environ | {"TERM": "xterm"}) as run:
        wait_for(lambda: shows("Rehearsing") and run.poll() is not None, lambda: screen)
        printed = run.stdout.read().decode()
    os.close(master), os.close(slave)
    table = {row[0]: row[1:4] for row in map(str.split, printed.partition("How often")[2].splitlines()) if row}
    assert (run.returncode, table["overload"]) == (0, ["alarm", "2", "2"])
    assert table["load_near_limit"] == ["warning", "0", "2"]  # the alarm hid it
    assert "1 rejected; the last for: checksum 00" in printed


def test_an_action_that_is_a_question_gets_no_full_stop():
    lines = [Words("Too deep", action).in_one_line for action in ("Pump", "Cargo on deck?")]
    assert lines == ["Too deep. Pump.", "Too deep. Cargo on deck?"]


def test_the_crew_a_restart_and_the_time_of_day(station):
    text = "0\t@clock\t2027-03-01T10:00+02:00\n" + INCIDENT
    text += '8\t@crew\t{"command": "acknowledge", "id": "overload", "who": "cab"}\n'
    text += '5000\t@start\t{"condition": {"tanks": {"fuel": 61}}}\n' + lines(OVERLOAD, 5000, 5001)
    rows = rehearse(station, written(station, text), "--every", 1000)
    assert [(row["time"], row["who"]) for row in rows if row.get("change") == "acknowledged"] == [
        ("2027-03-01T08:00:08.000Z", "cab")
    ]
    assert "sensor_lost" not in str(rows)  # nothing was watching until the start
    assert (rows[-1]["t"], rows[-1]["condition"]) == (5000, {"tanks": {"fuel": 61}})
    assert [(alert["id"], alert["state"]) for alert in rows[-1]["alerts"]] == [("overload", "acknowledged")]


def test_a_source_may_be_renamed_or_left_out(station):
    capture = written(station, INCIDENT.replace("\tdeck", "\told deck") + "8\t@connect gone\n8\tgone\tx\n")
    assert changes(rehearse(station, capture, "--rename", "old deck=deck", "--rename", "gone="))[0][1] == "overload"
    for rename, why in (("old deck=hull", "no source 'hull'"), ("deck", "takes OLD=NEW")):
        assert why in cli("rehearse", station, capture, "--rename", rename).stderr


def test_a_misspelt_source_to_leave_out_is_refused(station):
    result = cli("rehearse", station, written(station, INCIDENT), "--rename", "crnae=")
    assert (result.returncode, "no source 'crnae' to rename" in result.stderr) == (2, True)


def test_the_lines_of_a_source_that_is_left_out_still_take_their_time(station):
    capture = written(station, lines(SAFE, 0, 5) + "20\tgone\tx\n")
    rows = rehearse(station, capture, "--rename", "gone=")
    assert changes(rows) == [(approx(7.9, abs=0.15), "sensor_lost", "raised")]


def test_a_silence_of_any_length_is_a_lost_sensor_and_ends(station):
    """The timeout is 2.5 s, and the alert's delay 0.5 s."""
    rows = rehearse(station, written(station, lines(SAFE, 0, 5) + lines(SAFE, 10**9, 10**9 + 3)))
    assert changes(rows) == [
        (approx(4.9 + 3, abs=0.15), "sensor_lost", "raised"),
        (approx(10**9 + 1, abs=0.15), "sensor_lost", "cleared"),
    ]


def test_the_time_for_which_an_alert_stood_includes_a_silence_that_was_skipped(station):
    printed = cli("rehearse", station, written(station, lines(SAFE, 0, 1) + lines(SAFE, 7204, 7207))).stdout
    assert "2 h 0 min" in printed.partition("sensor_lost")[2]


def test_a_capture_may_come_through_a_pipe_and_a_mistake_in_it_still_has_its_line(station):
    assert '"overload"' in cli("rehearse", station, "/dev/stdin", "--json", input=INCIDENT).stdout
    result = cli("rehearse", station, "/dev/stdin", input=INCIDENT + "oops\n")
    assert (result.returncode, f":{INCIDENT.count(chr(10)) + 1}: " in result.stderr) == (2, True)


def test_a_reader_that_goes_away_ends_it_and_its_helpers(station):
    command = [*WHEELHOUSE, "rehearse", station, written(station, lines(SAFE, 0, 300)), "--json", "--every", "0.1"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as run:
        run.stdout.readline()
        run.stdout.close()
        assert run.stderr.read() == b""  # which ends only when every process that holds it has
        run.wait(PATIENCE)


@pytest.mark.parametrize(
    ("line", "why"),
    [
        ("1 deck $IIXDR", "with tabs between them"),
        ("1\tdeck", "with tabs between them"),
        ("@connect deck", "with tabs between them"),
        ("SECONDS\tSOURCE\tTEXT", "'SECONDS' is not a time"),
        ("nan\tdeck\tx", "is not a time"),
        ("-1\tdeck\tx", "is not a time"),
        ("1e400\tdeck\tx", "is not a time"),
        ("0.5\tdeck\tx", "second 0.5 comes after second 1"),
        ("1\tdek\tx", "did you mean 'deck'"),
        ("1\t@crow\t{}", "did you mean '@crew'"),
        ("1\t@bytes crane\t%02", "no source 'crane'"),
        ("1\t@crew\tsilence", "must be a JSON object"),
        ('1\t@crew\t{"command": "self_test"}', "no command 'self_test'"),
        ('1\t@crew\t{"command": "acknowledge"}', "id: is missing"),
        ('1\t@crew\t{"command": "set_condition", "condition": {"tanks": {"oil": 5}}}', "no tank 'oil'"),
        ('1\t@start\t{"condition": {"tanks": {"oil": 5}}}', "no tank 'oil'"),
        ('1\t@start\t{"alerts": []}', "takes only a condition"),
        ("1\t@clock\tnoon", "takes a time"),
        ("1\tdeck\t" + "x" * 2_000_000, "far too long"),
    ],
    ids=lambda value: value[:30],
)
def test_a_bad_line_is_named(station, line, why):
    with pytest.raises(InputError, match=rf"capture.tsv:4: .*{why}"):
        list(read_capture(written(station, f"# a comment\n\n1\tdeck\tx\n{line}\n"), Setup(*load_station(station))))


def test_a_bad_capture_is_refused_before_anything_is_played(station):
    for text, why in ((INCIDENT + "1\tdeck\tx\n", f"capture.tsv:{INCIDENT.count(chr(10)) + 1}: "), ("", "no lines")):
        result = cli("rehearse", station, written(station, text), "--json")
        assert (result.returncode, result.stdout, why in result.stderr) == (2, "", True)


@pytest.mark.parametrize(
    ("encoding", "old", "new"),
    [("utf-8-sig", "\n", "\r\n"), ("utf-16", "\n", "\r\n"), ("utf-8", "\n", "\r"), ("utf-8", "\tdeck", "\tDeck ")],
)
def test_it_reads_a_capture_as_editors_save_it(station, encoding, old, new):
    setup, text = Setup(*load_station(station)), lines(SAFE, 0, 40)
    plain = list(read_capture(written(station, text), setup))
    assert list(read_capture(written(station, text.replace(old, new), encoding), setup)) == plain
    assert sum(len(step.received) for step in plain) == text.count("\n")


@pytest.mark.parametrize("quoting", [csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
def test_it_reads_a_capture_as_spreadsheets_save_it(station, quoting):
    setup, saved = Setup(*load_station(station)), io.StringIO()
    text = "# a comment\n" + lines(SAFE, 0, 1) + '1\t@crew\t{"command": "silence"}\n'
    csv.writer(saved, delimiter="\t", quoting=quoting).writerows(line.split("\t") for line in text.splitlines())
    plain = list(read_capture(written(station, text), setup))
    assert list(read_capture(written(station, saved.getvalue()), setup)) == plain
    assert plain[-1].commands == [{"command": "silence", "subject": "", "who": "crew"}]


SENT = st.one_of(
    st.sampled_from(
        [sentence("IIXDR", *SAFE[0]), b"\\s:II0001*00\\", b"\r", b"\n", b"%41\t#@", b"\x02\xff\x8d", b"x" * 1100]
    ),
    st.binary(max_size=8),
)


@settings(max_examples=150)
@given(st.lists(st.tuples(st.lists(SENT, max_size=3), st.integers(0, 40), st.booleans()), min_size=1, max_size=8))
def test_an_exported_capture_decodes_at_each_step_as_the_bytes_did(tmp_path_factory, pieces):
    _, setup = load_scenario("overload")
    steps, held = [], b""
    for number, (sent, cut, anew) in enumerate(pieces):
        data = held + b"".join(sent)
        data, held = data[: len(data) - cut % (len(data) + 1)], data[len(data) - cut % (len(data) + 1) :]
        steps.append(StepInput(7 + number / 10, 1e9 + number / 10, [Received("deck", data, anew)] if data else []))
    steps[0].standing = {"condition": {}}
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("wheelhouse.rehearsal.export.recorded_steps", lambda *_, **__: ((setup, step) for step in steps))
        (path := tmp_path_factory.getbasetemp() / "exported.tsv").write_bytes(b"".join(capture_of(None, (0, 1e11), id)))

    def decoded(steps):
        decoders = Decoders(setup.station.sources)
        return [(decoders.readings(step.received), decoders.tallies["deck"].rejected) for step in steps]

    assert decoded(read_capture(path, setup)) == decoded(steps)


@pytest.mark.parametrize(("name", "seconds"), [("undeclared-cargo", 45), ("hopper", 35), ("slew-overload", 32)])
def test_solving_ahead_changes_nothing(name, seconds):
    scenario, setup = load_scenario(name)
    ticks = [tick for _, tick, _ in islice(simulated_ticks(scenario, setup), seconds * 10)]

    def steps():
        return ((setup, StepInput(tick.now, tick.wall, readings=list(tick.readings))) for tick in ticks)

    def seen(each):
        return [
            (
                events_of(step.outcome),
                [crane.load_limit for crane in step.outcome.limits.cranes],
                step.outcome.weighed,
            )
            for step in each
        ]

    with pipeline(steps) as ahead:
        quickly = seen(ahead)
    assert quickly == seen(played(steps()))
