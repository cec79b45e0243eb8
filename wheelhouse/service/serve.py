"""The monitor as a process: it runs until it is stopped, and on SIGHUP takes up a configuration that proves sound."""

import asyncio
import gc
import logging
import logging.handlers
import queue
import signal
from pathlib import Path

from wheelhouse.errors import InputError
from wheelhouse.monitor.setup import Setup
from wheelhouse.record.resume import to_resume
from wheelhouse.service.monitor import Monitor, prepare
from wheelhouse.service.supervision import notify, sole_use

_log = logging.getLogger("wheelhouse")


async def serve(station_file: Path, run_dir: Path, data_dir: Path, crew_group: str | None = None) -> None:
    signals: asyncio.Queue[int] = asyncio.Queue()
    for number in (signal.SIGHUP, signal.SIGINT, signal.SIGTERM):
        asyncio.get_running_loop().add_signal_handler(number, signals.put_nowait, number)
    prepared: tuple[Setup, str] | None = prepare(station_file)
    carried = None
    with sole_use(run_dir, needed=True), sole_use(data_dir, needed=False):
        while prepared:
            async with Monitor(*prepared, data_dir, carried).running(run_dir, crew_group) as monitor:
                _log.info("monitoring %s; sockets in %s, record in %s", monitor.setup.vessel.name, run_dir, data_dir)
                gc.collect()
                gc.freeze()  # or a full collection would walk all that was imported, in the middle of some step
                monitor.spawn(monitor.run())
                prepared = await monitor.until(_next_configuration(monitor, station_file, signals))
            gc.unfreeze()
            carried = to_resume(monitor.state.handover(), monitor.recorder.checksum)
    notify("STOPPING=1")


async def _next_configuration(
    monitor: Monitor, station_file: Path, signals: asyncio.Queue[int]
) -> tuple[Setup, str] | None:
    """None when the monitor is to stop."""
    while await signals.get() == signal.SIGHUP:
        try:
            return await asyncio.to_thread(prepare, station_file)
        except InputError as error:
            _log.error("the changed configuration is refused, and the running one stays:\n%s", error)
            monitor.faults["configuration_refused"] = "refused"
    return None


def unblocking_log() -> logging.Handler:
    """Writes to standard error from a thread, since a pipe that nobody reads would otherwise stop the step."""
    lines: queue.Queue[logging.LogRecord] = queue.Queue(1000)
    logging.raiseExceptions = False  # a full queue drops the line
    logging.handlers.QueueListener(lines, logging.StreamHandler()).start()
    return logging.handlers.QueueHandler(lines)
