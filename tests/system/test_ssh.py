"""The shipped sshd snippet, with a real sshd, a real ssh and a real unprivileged user.

The user exists only inside sshd's own mount namespace, so the machine's accounts are not touched.
"""

import json
import os
import shlex
import socket
import subprocess
import sys
from pathlib import Path

import pytest

from tests.rigs import OVERLOAD, Line
from tests.support import ROOT, open_terminal, program, wait_for
from wheelhouse.cli.shore import shore_arguments
from wheelhouse.errors import InputError
from wheelhouse.simulators.ends import free_port

UID, READERS, SHORE = 61001, 61002, 61003
ACKNOWLEDGE = """
import json, socket, sys
for name in ("crew.sock", "watch.sock"):
    link = socket.socket(socket.AF_UNIX)
    try:
        link.connect(sys.argv[1] + "/" + name)
    except PermissionError:
        print(name, "denied")
        continue
    link.sendall(b'{"command": "acknowledge", "id": "overload"}\\n')
    print(name, next(m for m in map(json.loads, link.makefile()) if m["type"] == "reply")["error"])
"""


class Vessel:
    def __init__(self, folder):
        self.folder, self.port = folder, free_port()

    def inside(self, *command):
        """Where the shore user exists, and may reach a Python that lies in root's home."""
        folder, steps = self.folder, [f"mount --bind {self.folder}/{name} /etc/{name}" for name in ("passwd", "group")]
        needed = {Path(sys.base_prefix).resolve(), Path(sys.prefix).resolve(), ROOT.resolve()}
        for number, closed in enumerate(
            {parent for path in needed for parent in path.parents if not parent.stat().st_mode & 1}
        ):
            steps += [
                f"mkdir -p {folder}/was{number}",
                f"mount --bind {closed} {folder}/was{number}",
                f"mount -t tmpfs -o mode=755 none {closed}",
            ]
            for path in (path for path in needed if closed in path.parents):
                steps += [f"mkdir -p {path}", f"mount --bind {folder}/was{number}/{path.relative_to(closed)} {path}"]
        steps += ["mount -t tmpfs -o mode=755 none /run", "mkdir -m 755 /run/sshd", 'exec "$@"']
        return ["unshare", "--mount", "sh", "-c", " && ".join(steps), "sh", *map(str, command)]

    def ssh(self, *arguments, options=()):
        fixed = [
            "-F",
            "none",
            "-i",
            self.folder / "key",
            "-p",
            self.port,
            "-o",
            "StrictHostKeyChecking=no",
            "-o",
            "UserKnownHostsFile=/dev/null",
        ]
        return [
            program("ssh"),
            *map(str, fixed),
            "-o",
            "BatchMode=yes",
            "-o",
            "LogLevel=ERROR",
            *options,
            "shore@127.0.0.1",
            *arguments,
        ]

    def run(self, *arguments, options=()):
        return subprocess.run(
            self.ssh(*arguments, options=options), capture_output=True, text=True, stdin=subprocess.DEVNULL, timeout=120
        )


@pytest.fixture
def vessel(folder):
    sshd = program("sshd")
    if os.geteuid() or subprocess.run(["unshare", "--mount", "true"]).returncode:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("sshd needs root to log another user in")
    folder.chmod(0o755)
    (folder / "passwd").write_text(Path("/etc/passwd").read_text() + f"shore:*:{UID}:{SHORE}::/:/bin/sh\n")
    groups = [row for row in Path("/etc/group").read_text().splitlines() if not row.startswith("wheelhouse")]
    (folder / "group").write_text(
        "\n".join([*groups, f"wheelhouse:x:{READERS}:shore", f"wheelhouse-shore:x:{SHORE}:\n"])
    )
    for key in ("key", "host"):
        subprocess.run(["ssh-keygen", "-q", "-t", "ed25519", "-N", "", "-f", folder / key], check=True)
    (folder / "shore").write_text((folder / "key.pub").read_text())
    (run := folder / "run").mkdir(0o750)
    os.chown(run, 0, READERS)
    snippet = (
        (ROOT / "systemd/sshd.conf")
        .read_text()
        .replace("/opt/wheelhouse/current/bin", str(Path(sys.executable).parent))
    )
    snippet = (
        snippet.replace("/run/wheelhouse", str(run))
        .replace("/var/lib/wheelhouse", f"{run}/data")
        .replace("/etc/wheelhouse/shore-keys", str(folder))
    )
    ship = Vessel(folder)
    head = f"ListenAddress 127.0.0.1:{ship.port}\nHostKey {folder}/host\n"
    head += "PidFile none\nStrictModes no\nSubsystem sftp internal-sftp\n"
    (folder / "sshd_config").write_text(head + snippet)

    def listening():
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", ship.port)) == 0

    with (
        Line(run, OVERLOAD) as ship.line,
        ship.line.serve(group=READERS),
        subprocess.Popen(ship.inside(sshd, "-D", "-f", folder / "sshd_config")) as server,
    ):
        try:
            wait_for(listening)
            ship.line.wait_for_alert("overload")
            yield ship
        finally:
            server.terminate()


def overload_state(vessel):
    return next(alert["state"] for alert in vessel.line.status()["alerts"] if alert["id"] == "overload")


def test_shore_staff_reach_the_view_and_cannot_acknowledge(vessel):
    master, slave, screen, shows = open_terminal()

    with subprocess.Popen(
        vessel.ssh(options=["-tt"]), stdin=slave, stdout=slave, env=os.environ | {"TERM": "xterm-256color"}
    ) as session:
        try:
            wait_for(lambda: shows("Overload: 53.9") and shows("READ-ONLY"), lambda: screen[-2000:])
            wait_for(lambda: vessel.line.status()["watchers"] == [f"uid {UID} (127.0.0.1)"])
            os.write(master, b"a")
            wait_for(lambda: shows("connection is read-only"))
        finally:
            session.kill()
    wait_for(lambda: vessel.line.status()["watchers"] == [])

    as_shore = ["setpriv", f"--reuid={UID}", f"--regid={SHORE}", "--init-groups"]
    attempt = subprocess.run(
        vessel.inside(*as_shore, sys.executable, "-c", ACKNOWLEDGE, vessel.line.folder), capture_output=True, text=True
    )
    assert attempt.stdout.splitlines() == ["crew.sock denied", "watch.sock this connection is read-only"], (
        attempt.stderr
    )
    for target in ("data/record.sqlite3", "data/new", "new"):
        assert subprocess.run(
            vessel.inside(*as_shore, "touch", vessel.line.folder / target), capture_output=True
        ).returncode
    assert overload_state(vessel) == "unacknowledged"


def test_they_get_status_and_exports_but_no_shell_or_forwarding(vessel):
    assert json.loads(vessel.run("status", "--json").stdout)["alerts"][0]["id"] == "overload"
    assert "ALARM raised: Overload" in vessel.run("wheelhouse export events --from 1h").stdout
    for command in ("sh -c id", "status; id", "export --out=/tmp/x", "serve x"):
        result = vessel.run(command)
        assert (result.returncode, result.stdout) == (2, ""), command
    assert vessel.run("sftp", options=["-s"]).returncode == 2
    forwarded = vessel.run(options=["-W", f"127.0.0.1:{vessel.port}"])
    assert (forwarded.returncode, forwarded.stdout) == (255, "")


@pytest.mark.parametrize(
    "asked",
    ["view --run-dir /x", "export --data-dir=/x", "report --out x", "export ../x", "log 'a", "demo", "self-test"],
)
def test_nothing_that_names_a_file_passes_the_forced_command(asked):
    with pytest.raises(InputError):
        shore_arguments(asked, Path("/r"), Path("/d"), "")


def test_a_value_cannot_turn_into_an_option():
    assert shore_arguments(shlex.join(["report", "--title", "--out=x"]), Path("/r"), Path("/d"), "") == [
        "report",
        "--title=--out=x",
        "--data-dir=/d",
    ]
