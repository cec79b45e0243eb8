"""A fresh Debian 13 under a real systemd, with no network."""

import json
import os
import shlex
import subprocess
from contextlib import contextmanager
from pathlib import Path

import pytest

from tests.support import PATIENCE, program, wait_for

PYTHON = "3.13"
_PACKAGES = "systemd-sysv,dbus,libpam-systemd,python3-venv,openssh-server,openssh-client,alsa-utils,socat,procps"
_NSPAWN = ["--quiet", "--register=no", "--keep-unit", "--private-network", "--resolv-conf=off"]
_ENVIRONMENT = ["PATH=/usr/local/bin:/usr/sbin:/usr/bin", "HOME=/root", "LANG=C.UTF-8", "COLUMNS=200"]


def make_root(root):
    if os.geteuid():
        pytest.skip("a container needs root")
    tried = subprocess.run(["unshare", "--mount", "--pid", "--net", "--fork", "true"], capture_output=True, text=True)
    if tried.returncode:
        pytest.skip(f"this machine gives no namespaces for a container: {tried.stderr}")
    options = ["--quiet", "--variant=minbase", f"--include={_PACKAGES}", "--dpkgopt=force-unsafe-io"]
    subprocess.run([program("mmdebstrap"), *options, "trixie", root], check=True)
    (root / "etc/hosts").write_text("127.0.0.1 localhost vessel\n")
    (root / "etc/hostname").write_text("vessel\n")
    command = [program("systemd-nspawn"), *_NSPAWN, "--directory", root, "--pipe", "true"]
    if (tried := subprocess.run(command, capture_output=True, text=True)).returncode:
        pytest.skip(f"systemd-nspawn does not work on this machine: {tried.stderr}")


class Container:
    def __init__(self, root, init):
        self.root, self._init = root, init

    def attempt(self, commands):
        command = ["nsenter", "--target", self._init, "--all", "env", "-i", *_ENVIRONMENT, "bash", "-ec", commands]
        pipes = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
        return subprocess.run(command, **pipes, text=True, timeout=3 * PATIENCE)

    def run(self, commands):
        done = self.attempt(commands)
        assert done.returncode == 0, done.stdout
        return done.stdout.strip()

    def start(self, commands):
        self.run(f"systemd-run bash -c {shlex.quote(commands)}")

    def status(self):
        said = self.attempt("wheelhouse status --json").stdout
        return json.loads(said) if said.startswith("{") else {}

    def of_the_monitor(self, name):
        return self.run(f"systemctl show --value --property {name} wheelhouse")

    def journal(self):
        return self.attempt("journalctl --unit wheelhouse --lines 30 --no-pager").stdout


@contextmanager
def booted(template, root, *shared):
    """Each folder that is `shared` is there to be read, under its own name in /mnt."""
    subprocess.run(["cp", "-a", template, root], check=True)
    binds = [f"--bind-ro={folder}:/mnt/{folder.name}" for folder in shared]
    command = [program("systemd-nspawn"), *_NSPAWN, *binds, "--directory", root, "--boot", "--console=passive"]

    def init():
        assert nspawn.poll() is None, "the container has ended"
        found = subprocess.run(["pgrep", "-P", str(nspawn.pid), "-x", "systemd"], capture_output=True, text=True)
        process = found.stdout.strip()
        return process and Path(f"/proc/{process}/root/run/dbus/system_bus_socket").exists() and process

    with subprocess.Popen(command, stdin=subprocess.DEVNULL) as nspawn:
        try:
            container = Container(root, wait_for(init))
            container.attempt("systemctl is-system-running --wait")
            yield container
        finally:
            subprocess.run(["pkill", "-KILL", "-P", str(nspawn.pid)])  # nothing in it is worth a shutdown
