"""A day of the whole monitor, with record and worker, as fast as it will go: 8 h of lifting and 16 h idle."""

import asyncio
import random
import subprocess
import sys
from collections.abc import Callable, Iterator
from pathlib import Path

import wheelhouse.cli.main  # noqa: F401 - `serve` holds the whole command line in memory
from benchmarks.common import ROOT, Figure, first_release, megabytes, scratch
from wheelhouse.pipes import messages_from
from wheelhouse.record.store import Entry
from wheelhouse.service.monitor import Monitor, prepare

EPOCH = 1_800_000_000  # s: any time of day will do
# In a process of its own, or the simulator's memory would count as the monitor's.
MAKE_CYCLES = """
import itertools, pathlib, sys
from wheelhouse.pipes import framed
from wheelhouse.simulators.offline import simulated_ticks
from wheelhouse.simulators.scenario import load_scenario
scenario, setup = load_scenario("normal-lift")
for name, moves in {"lifting": scenario.moves, "idle": ()}.items():
    ticks = itertools.islice(simulated_ticks(scenario.model_copy(update={"moves": moves}), setup), 2700)
    pathlib.Path(sys.argv[1], name).write_bytes(b"".join(framed(raw) for _, _, raw in ticks))
"""
OF_THE_FIRST_RELEASE = """
import asyncio, pathlib
from benchmarks.day import record
(folder := pathlib.Path("hour")).mkdir()
asyncio.run(record(folder, 1200, 2400))
print(sum(path.stat().st_size for path in folder.glob("record.*")))
"""


def _on_disk(folder: Path) -> int:
    return sum(path.stat().st_size for path in folder.glob("record.*"))


def _cycle(file: Path) -> Iterator[dict[str, bytes]]:
    """Played over and over, since making the bytes would cost more than monitoring them."""
    while True:
        with file.open("rb") as ticks:
            yield from messages_from(ticks)


async def record(folder: Path, lifting: float, idle: float, hourly: Callable[[Monitor], None] = id) -> None:
    """The durations are in seconds. Bytes go straight to the decoders, in place of the ports."""
    subprocess.run([sys.executable, "-c", MAKE_CYCLES, folder], cwd=ROOT, check=True)
    cycles, lateness = (_cycle(folder / "lifting"), _cycle(folder / "idle")), random.Random(1)
    monitor = Monitor(*prepare(ROOT / "config/station.yaml"), folder)
    links, monitor.links = monitor.links, []
    async with monitor.running(folder):
        for count in range(round(10 * (lifting + idle))):
            raw = next(cycles[count >= 10 * lifting])
            for link in links:
                link.receive(raw[link.source.name])
            now = round(count / 10 + lateness.uniform(0, 0.002), 4)  # a real clock's jitter costs bytes too
            monitor.wall = lambda now=now: EPOCH + now
            await monitor.advance(now)
            await asyncio.sleep(0)
            if count % 300 == 299:  # in real time the disk keeps up, so here a backlog must not count as memory
                await asyncio.wrap_future(monitor.recorder.writer.write(Entry()))
            if count % 36_000 == 35_999:
                hourly(monitor)


def figures() -> Iterator[Figure]:
    sizes = []

    def weigh(monitor: Monitor) -> None:
        sizes.append(megabytes() + megabytes(monitor.requests.crew_worker.process.pid))
        print(f"hour {len(sizes)} of 24: {sizes[-1]:.1f} MB", file=sys.stderr)

    with scratch() as folder:
        asyncio.run(record(folder, 8 * 3600, 16 * 3600, weigh))
        disk = _on_disk(folder)
    yield Figure("A day, most memory of monitor and worker", max(sizes), "MB", most=150)
    yield Figure("  growth from the 4th hour to the 24th", sizes[-1] - sizes[3], "MB", most=3)
    yield Figure("  the record on disk", disk / 1e6, "MB", most=60)
    with first_release() as run:
        then = 24 * run(OF_THE_FIRST_RELEASE)  # one hour with the same share of lifting, since every hour adds alike
    yield Figure("  to a1f0ee2's", disk / then, "x", remark=f"{then / 1e6:.0f} MB")
