import os
import select
import signal
import socket
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

import pytest

from tests.rigs import DEEP, Line, active
from tests.support import CONFIG, PATIENCE, ROOT, program, wait_for, write_yaml
from wheelhouse import api, client
from wheelhouse.service.pace import Pace

HANGS_ON_SIGUSR1 = """
import signal, threading
from wheelhouse.service import monitor
from wheelhouse.cli.main import main
def hang(*_):
    print("hanging", flush=True)
    threading.Event().wait()
signal.signal(signal.SIGUSR1, lambda *_: setattr(monitor, "step", hang))
main()
"""
SLOW = """
import time
from wheelhouse.service import monitor
from wheelhouse.cli.main import main
step = monitor.step
def slow(*given):
    print("step", flush=True)
    time.sleep(1)
    return step(*given)
monitor.step = slow
main()
"""


def test_the_units_pass_systemd_analyze(folder):
    """The programs that they name must exist, so those are pointed at ones that do."""
    for unit in (ROOT / "systemd").glob("*.service"):
        text = unit.read_text().replace("/opt/wheelhouse/current/bin", str(Path(sys.executable).parent))
        for name in ("/usr/bin/cage", "/usr/bin/chvt", "/bin/kill"):
            text = text if Path(name).exists() else text.replace(name, "/bin/true")
        (folder / unit.name).write_text(text)
    result = subprocess.run([program("systemd-analyze"), "verify", *folder.iterdir()], capture_output=True, text=True)
    assert (result.returncode, [line for line in result.stderr.splitlines() if "wheelhouse" in line]) == (0, [])


@contextmanager
def watched(folder, program):
    """The monitor that this program starts, and systemd's end of the watchdog."""
    with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as systemd, Line(folder) as line:
        systemd.bind(address := str(folder / "notify"))
        systemd.settimeout(PATIENCE)
        environment = os.environ | {"NOTIFY_SOCKET": address}
        with line.serve(command=[sys.executable, "-c", program], env=environment, stdout=subprocess.PIPE) as monitor:
            yield monitor, systemd


def waiting(systemd):
    told = []
    while select.select([systemd], [], [], 0)[0]:
        told.append(systemd.recv(99))
    return told


def test_the_watchdog_is_fed_by_the_step_and_falls_silent_when_it_hangs(folder):
    with watched(folder, HANGS_ON_SIGUSR1) as (monitor, systemd):
        assert [systemd.recv(99) for _ in range(3)] == [b"READY=1\nWATCHDOG=1", b"WATCHDOG=1", b"WATCHDOG=1"]
        monitor.send_signal(signal.SIGUSR1)
        assert monitor.stdout.readline() == b"hanging\n"
        waiting(systemd)
        systemd.settimeout(2)
        with pytest.raises(TimeoutError):
            systemd.recv(99)
        assert monitor.poll() is None


@pytest.mark.long
def test_a_monitor_that_is_only_slow_feeds_the_watchdog_at_each_step_and_tells_the_crew(folder):
    with watched(folder, SLOW) as (monitor, systemd):
        assert [monitor.stdout.readline() for _ in range(4)] == [b"step\n"] * 4
        assert len(waiting(systemd)) >= 3
        wait_for(lambda: waiting(systemd) and "monitor_slow" in active(api.status(folder)))


def test_one_stall_is_no_slow_computer():
    pace = Pace()
    for now in (0, 0.1, 0.2, 30, 30.1):
        pace.note_a_step(now)
    assert not pace.is_slow


@pytest.mark.long
def test_a_changed_configuration_is_taken_up_only_if_it_is_sound(folder):
    with Line(folder, DEEP) as line, line.serve() as monitor:
        line.wait_for_alert("freeboard_low")
        client.command(folder, "acknowledge", id="freeboard_low")
        write_yaml(line.station, line.keys | {"channels": []})
        monitor.send_signal(signal.SIGHUP)
        line.wait_for_alert("configuration_refused")
        assert line.status()["values"]["freeboard"]["value"] is not None

        write_yaml(line.station, line.keys | {"simulated": True})
        monitor.send_signal(signal.SIGHUP)
        status = wait_for(lambda: (status := line.status()).get("mode") == "simulated" and status)
        assert "configuration_refused" not in active(status)
        assert {alert["id"]: alert["state"] for alert in status["alerts"]}["freeboard_low"] == "acknowledged"
        monitor.terminate()
        assert monitor.wait() == 0
        assert not (folder / "crew.sock").exists()


@pytest.mark.long
def test_a_self_test_that_deviates_is_an_alert(folder):
    (vessel := folder / "v.yaml").write_text(
        (CONFIG / "crane-pontoon.yaml").read_text().replace("gm: 10.92", "gm: 11.2")
    )
    with Line(folder, vessel=vessel) as line, line.serve():
        line.wait_for_alert("self_test_failed")
        assert [result["figure"] for result in client.command(folder, "self_test") if not result["passed"]] == ["gm"]
