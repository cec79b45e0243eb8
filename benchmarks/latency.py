"""From a byte on a pty to an alarm at a client of the real monitor, at ten times the usual sentence rate."""

import asyncio
import multiprocessing
import os
import pty
import random
import selectors
import socket
import subprocess
import time
import tty
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

import numpy as np
import yaml

from benchmarks.common import ROOT, WHEELHOUSE, Figure, scratch
from wheelhouse import client
from wheelhouse.sensors.nmea import sentence

ALARMS = 200
LIVE = yaml.safe_load((ROOT / "tests/cases/live.yaml").read_text())


def _lines(hook: float) -> bytes:
    return b"".join(
        sentence("IIXDR", kind, hook * 9810 if name == "HOOK" else value, unit, name)
        for kind, value, unit, name in LIVE["steps"][0]["xdr"]
    )


def _watch(path: Path, count: int) -> None:
    """Viewers that take every snapshot, which is twice what a display asks for."""
    selector = selectors.DefaultSelector()
    for _ in range(count):
        (link := socket.socket(socket.AF_UNIX)).connect(str(path))
        selector.register(link, selectors.EVENT_READ)
    while True:
        for key, _ in selector.select():
            key.fileobj.recv(65536)


async def _delays(folder: Path, master: int) -> list[float]:
    """Each alarm is a single peak, at a random moment between two steps."""
    chance, changes, delays = random.Random(1), asyncio.Queue(), []

    async def send() -> None:
        due = time.monotonic()
        while True:
            with suppress(BlockingIOError):
                os.write(master, _lines(0))
            await asyncio.sleep((due := due + 0.01) - time.monotonic())

    async def listen(link: client.Client) -> None:
        alarmed = False
        async for snapshot in link.snapshots():
            if alarmed != (
                alarmed := any(a["id"] == "overload" and a["state"] != "rectified" for a in snapshot["alerts"])
            ):
                changes.put_nowait(time.monotonic())

    async with client.connect(folder, crew=True) as link, asyncio.timeout(300):
        tasks = [asyncio.create_task(send()), asyncio.create_task(listen(link))]
        await asyncio.sleep(5)
        for _ in range(ALARMS):
            await asyncio.sleep(chance.uniform(0, 0.1))
            sent = time.monotonic()
            os.write(master, _lines(70))
            delays.append(1000 * (await changes.get() - sent))
            await changes.get()
        for task in tasks:
            task.cancel()
    return delays


def figures() -> Iterator[Figure]:
    master, slave = pty.openpty()
    tty.setraw(slave)
    os.set_blocking(master, False)
    station = {
        "format": 1,
        "vessel": str(ROOT / "config/crane-pontoon.yaml"),
        "sources": [{"name": "deck", "serial": os.ttyname(slave), "baud": 460800}],
        "channels": [{"source": "deck"} | channel for channel in LIVE["channels"]],
        "settings": {"alerts": {"overload": {"clear_delay": 0}}},
    }
    with scratch() as folder:
        (folder / "station.yaml").write_text(yaml.safe_dump(station))
        serve = [*WHEELHOUSE, "serve", folder / "station.yaml", "--run-dir", folder, "--data-dir", folder]
        with subprocess.Popen(serve, stderr=subprocess.DEVNULL) as monitor:
            try:
                while not (folder / "crew.sock").exists():
                    time.sleep(0.1)
                alone = asyncio.run(_delays(folder, master))
                (
                    viewers := multiprocessing.Process(target=_watch, args=(folder / "watch.sock", 50), daemon=True)
                ).start()
                watched = asyncio.run(_delays(folder, master))
                viewers.kill()
            finally:
                monitor.terminate()
    for name, delays in (("one client", alone), ("50 more viewers", watched)):
        yield Figure(
            f"Byte to alarm, 99th percentile, {name}",
            np.percentile(delays, 99),
            "ms",
            most=150,
            remark=f"median {np.median(delays):.0f}",
        )
    yield Figure(
        "  with the viewers, over without", np.percentile(watched, 99) / np.percentile(alone, 99), "x", most=1.1
    )
