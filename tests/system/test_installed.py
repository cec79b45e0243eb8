"""The product as it is installed on board: from a bundle, under systemd, with no network. `./run system` runs these."""

import json
import platform
import shutil
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

import pytest

from tests.released.releases import checked_out
from tests.rigs import LIVE, OVERLOAD, SAFE, active
from tests.support import CASES, ROOT, wait_for, write_yaml
from tests.system.container import PYTHON, booted, make_root
from wheelhouse.sensors.nmea import sentence

pytestmark = pytest.mark.system
INSTALL = "python3 /mnt/stick/wheelhouse.pyz"
STATION = {
    "format": 1,
    "vessel": "crane-pontoon.yaml",
    "condition": "start.yaml",
    "sources": [{"name": "deck", "serial": "/dev/deck", "baud": 38400, "silence": 3600}],
    "channels": [{"source": "deck", "timeout": 3600} | channel for channel in LIVE["channels"]],
    "horn": {"sound": "null"},
}


@pytest.fixture(scope="module")
def ashore():
    """A system to copy, and a stick with the bundle."""
    with tempfile.TemporaryDirectory(prefix="wh-") as name:
        (folder := Path(name)).chmod(0o755)
        make_root(folder / "debian")
        (folder / "stick").mkdir()
        machine = "arm64" if platform.machine() == "aarch64" else "x86-64"
        options = ["--out", folder / "stick/wheelhouse.pyz", "--arch", machine, "--python", PYTHON]
        subprocess.run([ROOT / "run", "bundle", *options], check=True)
        yield folder


@pytest.fixture
def vessel(ashore, folder):
    with booted(ashore / "debian", folder / folder.name, ashore / "stick") as container:
        yield container


def send(vessel, groups):
    (draft := vessel.root / "root/next").write_bytes(b"".join(sentence("IIXDR", *group) for group in groups))
    draft.replace(vessel.root / "root/groups")


def commission(vessel):
    settings = vessel.root / "etc/wheelhouse"
    shutil.copy(CASES / "crane-pontoon.yaml", settings)
    write_yaml(settings / "start.yaml", LIVE["condition"])
    write_yaml(settings / "station.yaml", STATION)
    send(vessel, SAFE)
    vessel.start(
        "while sleep 0.1; do cat /root/groups; done | socat -u - pty,rawer,link=/dev/deck,group=dialout,mode=660"
    )
    vessel.run("systemctl enable --now wheelhouse")
    wait_until_it_watches(vessel)


def wait_until_it_watches(vessel):
    wait_for(lambda: vessel.status().get("values", {}).get("permissible_load", {}).get("value"), vessel.journal)


def overload(vessel):
    send(vessel, OVERLOAD)
    wait_for(lambda: "overload" in active(vessel.status()), vessel.journal)


def overload_and_recover(vessel):
    overload(vessel)
    send(vessel, SAFE)
    wait_for(lambda: "overload" not in active(vessel.status()), vessel.journal)


def overloads(vessel, command="wheelhouse log --json"):
    events = map(json.loads, vessel.run(command).splitlines())
    return [event["time"] for event in events if (event.get("id"), event.get("change")) == ("overload", "raised")]


def faults(vessel):
    found = json.loads(vessel.attempt("wheelhouse doctor --json").stdout)["findings"]
    # A container has no clock of its own.
    return {own["topic"]: own["remedy"] for own in found if own["verdict"] == "fault" and own["topic"] != "clock"}


def releases(vessel):
    return vessel.run("cd /opt/wheelhouse; readlink current; ls -d 2*").split()


def test_a_first_installation_watches_restarts_reloads_and_serves_the_shore(vessel):
    assert "Next: wheelhouse init /etc/wheelhouse" in vessel.run(INSTALL)
    assert "_wheelhouse_completion" in vessel.run("cat /usr/local/share/bash-completion/completions/wheelhouse")
    assert vessel.run("ls /sys/class/net") == "lo"
    commission(vessel)
    assert faults(vessel) == {}
    overload(vessel)

    hung = vessel.of_the_monitor("MainPID")
    vessel.run(f"kill -STOP {hung}")
    wait_for(lambda: vessel.of_the_monitor("MainPID") not in (hung, "0"), vessel.journal)
    wait_for(lambda: "overload" in active(vessel.status()), vessel.journal)
    assert "Watchdog timeout" in vessel.run("journalctl --unit wheelhouse")

    write_yaml(station := vessel.root / "etc/wheelhouse/station.yaml", STATION | {"channels": []})
    assert vessel.attempt("systemctl reload wheelhouse").returncode != 0
    wait_for(lambda: {"configuration_refused", "overload"} <= active(vessel.status()), vessel.journal)
    assert set(faults(vessel)) == {"files"}
    write_yaml(station, STATION | {"kiosk": True})
    vessel.run("systemctl reload wheelhouse")
    wait_for(lambda: "display_lost" in active(vessel.status()), vessel.journal)
    assert "configuration_refused" not in active(vessel.status())

    vessel.run("""
        ssh-keygen -q -N '' -t ed25519 -f /root/key
        useradd --no-create-home --home-dir / --groups wheelhouse,wheelhouse-shore --password '*' office
        install -m 644 /root/key.pub /etc/wheelhouse/shore-keys/office
    """)
    ssh = "ssh -q -i /root/key -o StrictHostKeyChecking=no office@localhost"
    assert "overload" in active(json.loads(vessel.attempt(f"{ssh} status --json").stdout))
    assert overloads(vessel, f"{ssh} log --json") == overloads(vessel) != []
    assert [vessel.attempt(f"{ssh} {command}").returncode for command in ("id", "rollback")] == [2, 2]

    vessel.run("chmod 600 /dev/deck; chown root /var/lib/wheelhouse/resume.json; systemctl disable --now wheelhouse")
    found = faults(vessel)
    assert ("dialout" in found["port deck"], "enable --now" in found["service"]) == (True, True)
    assert "no earlier release" in vessel.attempt("wheelhouse rollback").stdout


def changed_bundle(ashore, name, change):
    with zipfile.ZipFile(ashore / "stick/wheelhouse.pyz") as old, zipfile.ZipFile(ashore / "stick" / name, "w") as new:
        for member in old.namelist():
            new.writestr(member, change(member, old.read(member)))
    return f"python3 /mnt/stick/{name}"


def test_release_1_is_upgraded_with_its_record_and_can_be_gone_back_to(vessel, ashore):
    if not checked_out("a1f0ee2", first := vessel.root / "root/first"):
        pytest.skip("this clone does not have the commit of release 1.0")
    fetch = ["download", "--quiet", "--only-binary=:all:", f"--python-version={PYTHON}", "--dest", first / "wheels"]
    subprocess.run([sys.executable, "-m", "pip", *fetch, "--requirement", first / "requirements.txt"], check=True)
    vessel.run("PIP_NO_INDEX=1 PIP_FIND_LINKS=/root/first/wheels /root/first/systemd/install")
    commission(vessel)
    overload_and_recover(vessel)
    [old, _], [earlier] = releases(vessel), wait_for(lambda: overloads(vessel))
    unit = vessel.run("cat /etc/systemd/system/wheelhouse.service")

    def is_as_before(attempt, why):
        assert (attempt.returncode, why in attempt.stdout) == (2, True), attempt.stdout
        assert (releases(vessel), vessel.run("cat /etc/systemd/system/wheelhouse.service")) == ([old, old], unit)
        wait_until_it_watches(vessel)
        return overloads(vessel) == [earlier]

    running = vessel.of_the_monitor("MainPID")
    write_yaml(station := vessel.root / "etc/wheelhouse/station.yaml", STATION | {"vessel": "gone.yaml"})
    assert is_as_before(vessel.attempt(INSTALL), "gone.yaml")
    write_yaml(station, STATION)
    torn = changed_bundle(ashore, "torn.pyz", lambda name, data: data[:999] if "/numpy-" in name else data)
    assert is_as_before(vessel.attempt(torn), "could not be installed")
    assert vessel.of_the_monitor("MainPID") == running
    dead = changed_bundle(ashore, "dead.pyz", lambda name, data: data.replace(b"bin/wheelhouse serve /", b"bin/none /"))
    assert is_as_before(vessel.attempt(dead), "did not start")

    assert "`wheelhouse rollback` goes back" in vessel.run(INSTALL)
    wait_until_it_watches(vessel)
    assert (overloads(vessel), faults(vessel)) == ([earlier], {})
    overload_and_recover(vessel)
    both = wait_for(lambda: len(found := overloads(vessel)) == 2 and found)
    new = releases(vessel)[0]

    assert "The old one is whole in /var/lib/wheelhouse/record-until-" in vessel.run("wheelhouse rollback")
    assert (releases(vessel)[0], vessel.run("cat /etc/systemd/system/wheelhouse.service")) == (old, unit)
    wait_until_it_watches(vessel)
    overload_and_recover(vessel)
    [later] = wait_for(lambda: overloads(vessel))
    aside = f"/opt/wheelhouse/{new}/bin/wheelhouse log --json --data-dir /var/lib/wheelhouse/record-until-*"
    assert (overloads(vessel, aside), later > both[1]) == (both, True)

    vessel.run(INSTALL)
    wait_until_it_watches(vessel)
    newest, *kept = releases(vessel)
    assert (kept, overloads(vessel)) == ([old, newest], [later])
