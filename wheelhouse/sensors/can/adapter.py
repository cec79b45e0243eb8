"""SocketCAN and serial-line adapters, through python-can. Nothing here sends a frame, and nothing can be made to."""

import asyncio
import logging
import threading
import time
from collections.abc import AsyncIterator, Collection
from contextlib import asynccontextmanager, suppress
from typing import TYPE_CHECKING, Any

from wheelhouse.i18n import N_
from wheelhouse.sensors.can import slcan
from wheelhouse.sensors.can.decoder import CanDecoder
from wheelhouse.sensors.can.frames import BUS_OFF, ERROR_FLAG, Filter, Frame
from wheelhouse.sensors.ports import Connection
from wheelhouse.vessel.sources import Source

if TYPE_CHECKING:
    import can

_LOOK_UP = 0.1  # s: between looks at whether the link is still wanted
_BATCH = 0.02  # s: for which frames gather, so that the event loop wakes for many at once
_ERRORS_EVERY = 1.0  # s: a wrong bit rate makes thousands of error frames a second
_MOST_WAITING = 5000  # frames: more than the fastest bus carries in half a second
_BEHIND = 0.5  # s: a frame that has waited for longer in the kernel is not the present
_MOST_FILTERS = 512  # that Linux takes for one socket
_GARBLED = b"garbled\n"


def _open(source: Source, filters: Collection[Filter]) -> "can.BusABC":
    try:
        import can
    except ImportError:
        raise OSError(N_("the extra `can` is not installed")) from None
    logging.getLogger("can").setLevel(logging.CRITICAL)
    try:
        if source.socketcan:
            # A crane's bus carries thousands of frames a second, and the kernel drops the unwanted for nothing.
            passed: Any = [own._asdict() for own in filters] if len(filters) <= _MOST_FILTERS else None
            return can.Bus(source.socketcan, "socketcan", ignore_config=True, fd=True, can_filters=passed)
        bus = can.Bus(
            str(source.serial),
            "slcan",
            ignore_config=True,
            listen_only=True,
            bitrate=source.bus.bitrate,
            tty_baudrate=source.baud,
            sleep_after_open=0,
            timeout=_LOOK_UP,
        )
    except (can.CanError, ValueError) as error:
        raise _as_os_error(error) from None
    return bus


def _as_os_error(error: Exception) -> OSError:
    """The library wraps the system's own, which says more."""
    cause = error.__cause__ or error.__context__
    return cause if isinstance(cause, OSError) else OSError(str(error))


class _Listener:
    """In a thread of its own, since the library waits for its port."""

    def __init__(self, source: Source, wanted: CanDecoder | None) -> None:
        self._source, self._wanted, self._loop = source, wanted, asyncio.get_running_loop()
        self._lines: list[bytes] = []
        self._error: OSError | None = None
        self._news, self._last_error_frame = asyncio.Event(), -_ERRORS_EVERY
        self._slcan = slcan.Reader(held_up=_LOOK_UP + _BEHIND)
        self.is_wanted = True
        self.opened, self.closed = asyncio.Event(), asyncio.Event()

    def _set(self, event: asyncio.Event) -> None:
        with suppress(RuntimeError):  # the loop has closed
            self._loop.call_soon_threadsafe(event.set)

    def run(self) -> None:
        try:
            bus = _open(self._source, self._wanted.filters() if self._wanted else ())
            self._set(self.opened)
            try:
                while self.is_wanted:
                    self._take(bus)
            finally:
                with suppress(Exception):  # an adapter that has gone takes no goodbye
                    bus.shutdown()
        except Exception as error:
            self._error = error if isinstance(error, OSError) else _as_os_error(error)
        for event in (self.opened, self._news, self.closed):
            self._set(event)

    def _take(self, bus: "can.BusABC") -> None:
        lines = self._of_a_socket(bus) if self._source.socketcan else self._of_an_adapter(bus)
        if len(self._lines) > _MOST_WAITING:
            raise OSError(N_("too much input"))
        if lines := list(filter(None, lines)):
            self._lines += lines
            if len(self._lines) <= len(lines):
                self._set(self._news)

    def _keeps(self, frame: Frame) -> bool:
        return self._wanted is None or self._wanted.knows(frame)

    def _of_an_adapter(self, bus: Any) -> list[bytes]:
        frames = self._slcan.read(bus.serialPortOrig)
        return [self._seldom(_GARBLED) if own is None else own.line for own in frames if not own or self._keeps(own)]

    def _of_a_socket(self, bus: "can.BusABC") -> list[bytes]:
        if (message := bus.recv(_LOOK_UP)) is None:
            return []
        frame = Frame(message.arbitration_id, message.is_extended_id, bytes(message.data))
        if message.is_error_frame and frame.id & BUS_OFF:
            raise OSError(N_("bus-off"))
        if message.is_error_frame:
            return [self._seldom(Frame(frame.id | ERROR_FLAG, True, frame.data).line)]
        if message.is_remote_frame or not self._keeps(frame):
            return []
        if abs(time.time() - message.timestamp) > _BEHIND:
            raise OSError(N_("too much input"))
        return [frame.line]

    def _seldom(self, line: bytes) -> bytes:
        if time.monotonic() - self._last_error_frame < _ERRORS_EVERY:
            return b""
        self._last_error_frame = time.monotonic()
        return line

    def raise_any_error(self) -> None:
        if self._error:
            raise self._error

    async def read(self) -> bytes:
        while not self._lines:
            self.raise_any_error()
            await self._news.wait()
            self._news.clear()
            await asyncio.sleep(_BATCH)
        count = len(self._lines)  # the thread may add more meanwhile
        lines = b"".join(self._lines[:count])
        del self._lines[:count]
        return lines


@asynccontextmanager
async def listening(source: Source, wanted: CanDecoder | None) -> AsyncIterator[Connection]:
    """It reads the lines of the frames that `wanted` knows, or else of all."""
    listener = _Listener(source, wanted)
    threading.Thread(target=listener.run, name=f"can {source.name}", daemon=True).start()
    try:
        await listener.opened.wait()
        listener.raise_any_error()
        yield Connection(listener.read, lambda _data: None)
    finally:
        listener.is_wanted = False
        with suppress(TimeoutError):
            async with asyncio.timeout(5 * _LOOK_UP):
                await listener.closed.wait()
