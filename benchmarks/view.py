"""The real display on a pty of 128 x 40, during the demo's lift with its alarm."""

import os
import pty
import select
import subprocess
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from benchmarks.common import WHEELHOUSE, Figure, cpu_seconds, megabytes, scratch


class Viewer:
    def __init__(self, folder: Path, *options: str) -> None:
        self.master, slave = pty.openpty()
        subprocess.run(["stty", "rows", "40", "cols", "128"], stdin=slave, check=True)
        environment = os.environ | {"TERM": "foot", "COLORTERM": "truecolor", "LANG": "C.UTF-8"}
        self.process = subprocess.Popen(
            [*WHEELHOUSE, "view", "--run-dir", folder, *options],
            stdin=slave,
            stdout=slave,
            stderr=slave,
            env=environment,
        )
        os.close(slave)
        self.received = 0


def watch(viewers: list[Viewer], seconds: float) -> None:
    end = time.monotonic() + seconds
    while time.monotonic() < end:
        ready = select.select([viewer.master for viewer in viewers], [], [], 0.1)[0]
        for viewer in viewers:
            viewer.received += len(os.read(viewer.master, 65536)) if viewer.master in ready else 0


@contextmanager
def viewing(*options: list[str]) -> Iterator[list[Viewer]]:
    with scratch() as folder:
        rig = [WHEELHOUSE[0], "-m", "wheelhouse.simulators.demo", "overload", folder]
        with subprocess.Popen(rig, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as demo:
            demo.stdout.readline()
            viewers = [Viewer(folder, *each) for each in options]
            try:
                watch(viewers, 6)
                yield viewers
            finally:
                for viewer in viewers:
                    viewer.process.kill()


def figures() -> Iterator[Figure]:
    with viewing([], ["--remote"]) as (local, remote):
        cpu, sent = cpu_seconds(local.process.pid), (local.received, remote.received)
        watch([local, remote], seconds := 100)
        rate = f"{(local.received - sent[0]) / seconds / 1000:.0f} kB/s"
        yield Figure(
            "Local view, share of a core",
            100 * (cpu_seconds(local.process.pid) - cpu) / seconds,
            "%",
            most=10,
            remark=rate,
        )
        yield Figure("Local view, memory", megabytes(local.process.pid), "MB", most=80)
        yield Figure("Remote view, traffic", (remote.received - sent[1]) / seconds / 1000, "kB/s", most=3)
