"""Being a well-behaved service: one monitor a folder, parts that start again, and word to systemd."""

import asyncio
import fcntl
import logging
import os
import socket
from collections.abc import Awaitable, Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from wheelhouse.errors import InputError
from wheelhouse.i18n import N_

DEFECT = N_("a fault in the program")
_AGAIN = 2.0  # s: before a part that has failed is started again
_log = logging.getLogger("wheelhouse")


async def persist(work: Callable[[], Awaitable[None]], failed: Callable[[str], None]) -> None:
    """For a part without which the watching goes on: whatever ends it, `failed` is told, and it starts again."""
    told: set[type[Exception]] = set()
    while True:
        try:
            return await work()
        except Exception as error:
            if type(error) not in told:
                _log.exception("a part of the monitor has failed, and is started again")
            told.add(type(error))
            failed(DEFECT)
        await asyncio.sleep(_AGAIN)


@contextmanager
def sole_use(folder: Path, needed: bool) -> Iterator[None]:
    """A folder that is not `needed` may be unusable: the monitor then runs without it, and says so."""
    try:
        folder.mkdir(mode=0o750, parents=True, exist_ok=True)
        # A file that only the monitor's user can open, so that no reader can take the lock and keep it out.
        descriptor = os.open(folder / ("run.lock" if needed else "data.lock"), os.O_CREAT | os.O_RDWR, 0o600)
    except OSError as error:
        if needed:
            raise InputError(f"cannot be used: {error.strerror}", folder) from None
        descriptor = os.open(os.devnull, os.O_RDONLY)
    else:
        try:
            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            os.close(descriptor)
            raise InputError(
                "another monitor is using this folder; stop it, or choose another folder", folder
            ) from None
    try:
        yield
    finally:
        os.close(descriptor)


def notify(message: str) -> None:
    """The sd_notify protocol: one datagram, where systemd has asked for them."""
    if address := os.environ.get("NOTIFY_SOCKET"):
        with suppress(OSError), socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as link:
            link.setblocking(False)
            link.sendto(message.encode(), "\0" + address[1:] if address.startswith("@") else address)
