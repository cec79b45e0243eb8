"""A day of the whole monitor, with record and worker, as fast as it will go: 2 h of lifting and 22 h idle."""

import asyncio
import sys
from collections.abc import Callable, Iterator
from itertools import islice
from pathlib import Path

from benchmarks.common import ROOT, Figure, megabytes, scratch
from wheelhouse.record.store import Entry
from wheelhouse.service.monitor import Monitor, prepare
from wheelhouse.simulators.offline import EPOCH, simulated_ticks
from wheelhouse.simulators.scenario import load_scenario


def _cycle(lifting: bool) -> list[dict[str, bytes]]:
    """Played over and over, since making the bytes would cost more than monitoring them."""
    scenario, setup = load_scenario("normal-lift")
    scenario = scenario if lifting else scenario.model_copy(update={"moves": ()})
    return [raw for _, _, raw in islice(simulated_ticks(scenario, setup), 2700)]


async def record(folder: Path, lifting: float, idle: float, hourly: Callable[[Monitor], None] = id) -> None:
    """The durations are in seconds. Bytes go straight to the decoders, in place of the ports."""
    cycles = _cycle(True), _cycle(False)
    monitor = Monitor(*prepare(ROOT / "config/station.yaml"), folder)
    links, monitor.links = monitor.links, []
    async with monitor.running(folder):
        for count in range(round(10 * (lifting + idle))):
            raw = cycles[count >= 10 * lifting][count % 2700]
            for link in links:
                link.receive(raw[link.source.name])
            monitor.wall = lambda count=count: EPOCH + count / 10
            await monitor.advance(count / 10)
            await asyncio.sleep(0)
            if count % 300 == 299:  # in real time the disk keeps up, so here a backlog must not count as memory
                await asyncio.wrap_future(monitor.recorder.writer.write(Entry()))
            if count % 36_000 == 35_999:
                hourly(monitor)


def figures() -> Iterator[Figure]:
    sizes = []

    def weigh(monitor: Monitor) -> None:
        sizes.append(megabytes() + megabytes(monitor.counter.crew_worker.process.pid))
        print(f"hour {len(sizes)} of 24: {sizes[-1]:.1f} MB", file=sys.stderr)

    with scratch() as folder:
        asyncio.run(record(folder, 2 * 3600, 22 * 3600, weigh))
        disk = sum(path.stat().st_size for path in folder.glob("record.*"))
    yield Figure("A day, most memory of monitor and worker", max(sizes), "MB", most=150)
    yield Figure("  growth from the 4th hour to the 24th", sizes[-1] - sizes[3], "MB", most=3)
    yield Figure("  the record on disk", disk / 1e6, "MB")
