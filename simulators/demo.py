"""The demo's simulator and monitor. This process ends, and leaves nothing behind, when its standard input closes."""

import asyncio
import shutil
import signal
import sys
from pathlib import Path

from wheelhouse.errors import InputError
from wheelhouse.service.monitor import Monitor, prepare
from wheelhouse.simulators.scenario import load_scenario
from wheelhouse.simulators.simulator import Simulator


async def _play(name: str, folder: Path) -> None:
    ended = asyncio.Event()
    loop = asyncio.get_running_loop()
    loop.add_reader(sys.stdin, ended.set)
    loop.add_signal_handler(signal.SIGTERM, ended.set)
    async with (
        Simulator(*load_scenario(name), folder).running() as simulator,
        Monitor(*prepare(simulator.station_file), folder).running(folder) as monitor,
    ):
        monitor.wall = simulator.wall
        monitor.spawn(simulator.run())
        monitor.spawn(monitor.run())
        print("ready", flush=True)
        await monitor.until(ended.wait())
        loop.remove_reader(sys.stdin)


if __name__ == "__main__":
    try:
        asyncio.run(_play(sys.argv[1], Path(sys.argv[2])))
    except InputError as error:
        print(error, flush=True)
    finally:
        shutil.rmtree(sys.argv[2], ignore_errors=True)
