"""The monitor as a process: it runs until it is stopped, and on SIGHUP takes up a configuration that proves sound."""

import asyncio
import gc
import logging
import logging.handlers
import queue
import signal
from pathlib import Path

from wheelhouse.alerts.catalogue import AlertId
from wheelhouse.installing.places import has_a_kiosk
from wheelhouse.monitor.advice.own_parts import AT_A_RELOAD, AT_THE_START
from wheelhouse.monitor.setup import Setup
from wheelhouse.record.resume import to_resume
from wheelhouse.service import last_good
from wheelhouse.service.monitor import Monitor, prepare
from wheelhouse.service.supervision import notify, sole_use

_log = logging.getLogger("wheelhouse")


async def serve(station_file: Path, run_dir: Path, data_dir: Path, crew_group: str | None = None) -> None:
    signals: asyncio.Queue[int] = asyncio.Queue()
    for number in (signal.SIGHUP, signal.SIGINT, signal.SIGTERM):
        asyncio.get_running_loop().add_signal_handler(number, signals.put_nowait, number)
    first, faults = _first_configuration(station_file, data_dir)
    prepared: tuple[Setup, str] | None = first
    carried = None
    with sole_use(run_dir, needed=True), sole_use(data_dir, needed=False):
        while prepared:
            async with Monitor(*prepared, data_dir, carried).running(run_dir, crew_group) as monitor:
                _log.info("monitoring %s; sockets in %s, record in %s", monitor.setup.vessel.name, run_dir, data_dir)
                monitor.faults |= faults
                monitor.needs_a_display = has_a_kiosk(monitor.setup.station.kiosk, station_file)
                if not faults:
                    monitor.spawn(asyncio.to_thread(last_good.keep, data_dir, station_file, *prepared))
                gc.collect()
                gc.freeze()  # or a full collection would walk all that was imported, in the middle of some step
                monitor.spawn(monitor.run())
                prepared = await monitor.until(_next_configuration(monitor, station_file, signals))
            gc.unfreeze()
            carried, faults = to_resume(monitor.state.handover(), monitor.recorder.checksum), {}
    notify("STOPPING=1")


def _first_configuration(station_file: Path, data_dir: Path) -> tuple[tuple[Setup, str], dict[AlertId, str | None]]:
    """With what is wrong about it."""
    try:
        return prepare(station_file), {}
    except Exception as error:
        if not (last := last_good.last_good(data_dir, station_file)):
            raise
        _log.error("the configuration is refused, so the monitor starts from the last good one:\n%s", error)
    unconfirmed = None if last.is_the_same_vessel else "changed"
    return (last.setup, last.vessel_file), {"configuration_refused": AT_THE_START, "vessel_unconfirmed": unconfirmed}


async def _next_configuration(
    monitor: Monitor, station_file: Path, signals: asyncio.Queue[int]
) -> tuple[Setup, str] | None:
    """None when the monitor is to stop."""
    while await signals.get() == signal.SIGHUP:
        try:
            return await asyncio.to_thread(prepare, station_file)
        except Exception as error:  # a file that trips the reader up is refused like any other
            _log.error("the changed configuration is refused, and the running one stays:\n%s", error)
            monitor.faults["configuration_refused"] = monitor.faults["configuration_refused"] or AT_A_RELOAD
    return None


def unblocking_log() -> logging.Handler:
    """Writes to standard error from a thread, since a pipe that nobody reads would otherwise stop the step."""
    lines: queue.Queue[logging.LogRecord] = queue.Queue(1000)
    logging.raiseExceptions = False  # a full queue drops the line
    logging.handlers.QueueListener(lines, logging.StreamHandler()).start()
    return logging.handlers.QueueHandler(lines)
