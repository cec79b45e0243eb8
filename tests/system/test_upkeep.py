"""The doctor, the kiosk's watch and the releases, as far as they need no container."""

import json
import os
import subprocess
import sys
import zipfile

import pytest

from tests.rigs import Line, active, joined
from tests.support import WHEELHOUSE, cli, eventually, wait_for
from wheelhouse.doctor import ports
from wheelhouse.doctor.computer import of_the_clock, of_the_disk
from wheelhouse.doctor.outputs import of_the_volume
from wheelhouse.installing.releases import Releases
from wheelhouse.kiosk import Watch, is_blank
from wheelhouse.vessel.station import Retention


def faults(line):
    result = cli("doctor", line.station, "--run-dir", line.folder, "--data-dir", line.data, "--json")
    found = [own for own in json.loads(result.stdout)["findings"] if own["verdict"] == "fault"]
    assert (result.returncode, all(own["remedy"] for own in found)) == (int(bool(found)), True)
    return {own["topic"] for own in found} - {"clock"}  # that is the test machine's


@pytest.mark.long
def test_the_doctor_finds_a_missing_monitor_horn_port_and_channel(folder):
    with Line(folder) as line:
        assert faults(line) == {"monitor", "horn"}
    gone = {"name": "crane", "serial": str(folder / "unplugged")}
    with Line(folder) as line:
        line.keys["sources"].append(gone)
        line.keys["channels"] += [
            {"measures": "wind_speed", "source": "deck"},
            {"measures": "speed", "source": "crane"},
        ]
        line.station.write_text(json.dumps(line.keys))
        with line.serve():
            wait_for(lambda: line.status()["values"]["freeboard"]["value"])
            assert faults(line) == {"horn", "port crane", "channel wind_speed"}
            line.keys["channels"][0]["offset"] = 1
            line.station.write_text(json.dumps(line.keys))
            assert "files" in faults(line)
            line.data = folder / "elsewhere"
            assert "record" in faults(line)


def test_a_clock_that_is_before_the_installation_and_a_disk_too_small_are_found(folder):
    assert of_the_clock(folder, 0).verdict == "fault"
    assert of_the_disk(folder, Retention.model_construct(megabytes=1e12)).verdict != "ok"


@pytest.mark.parametrize(
    ("state", "verdict"), [("[100%] [on]", "ok"), ("[100%] [off]", "fault"), ("[40%] [on]", "fault")]
)
def test_a_mixer_that_turns_the_horn_down_is_found(state, verdict):
    controls = f"Simple mixer control 'Master',0\n  Limits: Playback 0 - 74\n  Mono: Playback 74 {state}\n"
    controls += "Simple mixer control 'Mic',0\n  Mono: Playback 0 [0%] [off]\n"
    assert [own.verdict for own in of_the_volume(controls, "")] == [verdict]


def picture(ink, shade=200):
    """So much of it, from the top, is not black."""
    lit = round(ink * 320 * 256)
    return b"P6\n320 256\n255\n" + bytes([shade]) * 3 * lit + bytes(3 * (320 * 256 - lit))


def test_a_screen_of_one_colour_is_blank_even_with_a_cursor():
    assert [is_blank(own) for own in (b"", picture(0), picture(1), picture(0.005), picture(0.1))] == [True] * 4 + [
        False
    ]


@pytest.mark.parametrize(
    ("shown", "monitor_runs", "first_fault"),
    [
        (lambda second: picture(0.2, 100 + second), True, None),
        (lambda second: b"", True, (91, "blank")),
        (lambda second: picture(0.2 * (second <= 10), 100 + second), True, (26, "blank")),
        (lambda second: picture(0.2, 100 + min(second, 10)), True, (26, "frozen")),
        (lambda second: picture(0.2), False, None),
    ],
)
def test_the_kiosk_ends_once_its_picture_has_been_blank_or_still_for_long(shown, monitor_runs, first_fault):
    watch = Watch(0)
    found = ((second, watch.fault(shown(second), monitor_runs, second)) for second in range(100))
    assert next((own for own in found if own[1]), None) == first_fault


def test_the_kiosk_ends_with_its_screen_and_takes_a_stubborn_one_with_it(folder):
    assert cli("kiosk", "--run-dir", folder, "--", "true").returncode == 1
    stubborn = ["sh", "-c", "trap '' TERM; echo $$; exec sleep 3600"]
    with subprocess.Popen(
        [*WHEELHOUSE, "kiosk", "--run-dir", folder, "--", *stubborn], stdout=subprocess.PIPE
    ) as kiosk:
        screen = int(kiosk.stdout.readline())
        kiosk.terminate()
        assert kiosk.wait() == 0
    wait_for(lambda: not os.path.exists(f"/proc/{screen}/cwd"))


async def test_a_kiosk_without_a_crews_display_is_a_warning_which_a_watcher_does_not_end(folder):
    with Line(folder, kiosk=True, settings={"alerts": {"display_lost": {"delay": 1, "clear_delay": 0}}}) as line:
        async with line.monitor() as monitor, joined(folder, crew=False) as watcher:
            await watcher.request("subscribe", station="office")
            await eventually(lambda: "display_lost" in active(monitor.snapshot))
            async with joined(folder) as screen:
                await screen.request("subscribe", station="wheelhouse")
                await eventually(lambda: "display_lost" not in active(monitor.snapshot))


def test_all_releases_but_the_last_two_are_pruned_and_nothing_else(folder):
    releases, names = Releases(folder), [f"2026010{day}T000000Z" for day in range(1, 5)]
    for name in (*names, "notes"):
        (releases.folder / name / "bin").mkdir(parents=True)
        (releases.folder / name / "bin/wheelhouse").touch()
    (releases.folder / "current").symlink_to(names[2])  # the fourth was left by a power cut
    releases.prune()
    assert sorted(own.name for own in releases.folder.iterdir()) == [*names[1:3], "current", "notes", "previous"]
    assert releases.previous.name == names[1]


def test_a_bundle_for_another_computer_says_so_and_leaves_nothing(folder):
    with zipfile.ZipFile(bundle := folder / "other.pyz", "w") as archive:
        archive.writestr("platforms/vax-python3.11", "")
    code = f"from pathlib import Path; from wheelhouse.installing.install import main; main(Path('{bundle}'))"
    result = subprocess.run(
        [sys.executable, "-c", code], env=os.environ | {"DESTDIR": str(folder)}, capture_output=True, text=True
    )
    assert (result.returncode, "is for vax-python3.11" in result.stderr) == (2, True), result.stderr
    assert [own.name for own in (folder / "opt/wheelhouse").iterdir()] == [".lock"]


def test_a_can_interface_that_cannot_be_looked_at_is_not_called_missing(monkeypatch):
    monkeypatch.setattr(ports, "output_of", lambda *_: None)
    [missing], [unseen] = (ports.of_a_can_interface("crane", name) for name in ("can99", "lo"))
    assert (missing.verdict, unseen.verdict, unseen.remedy) == ("fault", "note", "install iproute2")
