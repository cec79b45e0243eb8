"""The instrument's end of a real pty or loopback socket, which can be unplugged and plugged in again."""

import asyncio
import os
import pty
import re
import socket
import termios
import tty
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, Protocol

from wheelhouse.vessel.sources import Source, split_address

LOOPBACK = "127.0.0.1"


class End(Protocol):
    heard: Callable[[bytes], None]

    async def plug(self) -> None: ...

    def unplug(self) -> None: ...

    def vanish(self) -> None:
        """Stops talking to whoever is connected, without a word."""

    def send(self, data: bytes) -> None: ...

    def keys(self) -> dict[str, Any]:
        """What a station file must say to reach it."""


def _ignore(data: bytes) -> None:
    pass


class PtyEnd:
    """A link stands for the pty, as udev's does for an adapter, since each plugging in makes a new one."""

    def __init__(self, link: Path) -> None:
        self.heard: Callable[[bytes], None] = _ignore
        self._link = link
        self._ends: tuple[int, ...] = ()

    async def plug(self) -> None:
        self._ends = master, slave = pty.openpty()
        tty.setraw(slave)
        os.set_blocking(master, False)
        self._link.unlink(missing_ok=True)
        self._link.symlink_to(os.ttyname(slave))
        asyncio.get_running_loop().add_reader(master, self._read)

    def _read(self) -> None:
        with suppress(OSError):
            self.heard(os.read(self._ends[0], 4096))

    def is_read_at(self, baud: int) -> bool:
        """A pty carries any rate, but it keeps the one that its reader has asked for."""
        return not self._ends or termios.tcgetattr(self._ends[1])[4] == getattr(termios, f"B{baud}", None)

    def unplug(self) -> None:
        if self._ends:
            asyncio.get_running_loop().remove_reader(self._ends[0])
            self._link.unlink(missing_ok=True)
        for end in self._ends:
            os.close(end)
        self._ends = ()

    def vanish(self) -> None:
        pass

    def send(self, data: bytes) -> None:
        if self._ends:
            with suppress(BlockingIOError):
                os.write(self._ends[0], data)

    def keys(self) -> dict[str, Any]:
        return {"serial": str(self._link)}


class TcpEnd:
    def __init__(self) -> None:
        self.heard: Callable[[bytes], None] = _ignore
        self._port = 0
        self._server: asyncio.Server | None = None
        self._open: set[asyncio.StreamWriter] = set()
        self._served: set[asyncio.StreamWriter] = set()

    async def plug(self) -> None:
        self._server = await asyncio.start_server(self._serve, LOOPBACK, self._port)
        self._port = self._server.sockets[0].getsockname()[1]

    async def _serve(self, reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        self._open.add(writer)
        self._served.add(writer)
        with suppress(OSError, asyncio.CancelledError):
            while data := await reader.read(4096):
                if writer in self._served:
                    self.heard(data)
        self._open.discard(writer)
        self._served.discard(writer)
        writer.close()

    def unplug(self) -> None:
        if self._server:
            self._server.close()
        for writer in self._open:
            writer.transport.abort()

    def vanish(self) -> None:
        self._served.clear()

    def send(self, data: bytes) -> None:
        for writer in self._served:
            if not writer.is_closing() and not writer.transport.get_write_buffer_size():
                writer.write(data)

    def keys(self) -> dict[str, Any]:
        return {"tcp": f"{LOOPBACK}:{self._port}"}


class UdpEnd:
    """A multicast group is sent to on the loopback interface, with a time to live of 0."""

    def __init__(self, address: str) -> None:
        self.heard: Callable[[bytes], None] = _ignore
        self._socket: socket.socket | None = None
        host = split_address(address)[0]
        self._address = (
            host if re.match(r"2(2[4-9]|3\d)(\.\d+){3}$", host) else LOOPBACK,
            free_port(socket.SOCK_DGRAM),
        )

    async def plug(self) -> None:
        self._socket = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
        self._socket.setsockopt(socket.IPPROTO_IP, socket.IP_MULTICAST_IF, socket.inet_aton(LOOPBACK))
        self._socket.setsockopt(socket.IPPROTO_IP, socket.IP_MULTICAST_TTL, 0)

    def unplug(self) -> None:
        if self._socket:
            self._socket.close()
        self._socket = None

    def vanish(self) -> None:
        pass

    def send(self, data: bytes) -> None:
        if self._socket:
            with suppress(OSError):
                self._socket.sendto(data, self._address)

    def keys(self) -> dict[str, Any]:
        return {"udp": f"{self._address[0]}:{self._address[1]}", "interface": LOOPBACK}


def free_port(kind: int = socket.SOCK_STREAM) -> int:
    with socket.socket(socket.AF_INET, kind) as probe:
        probe.bind((LOOPBACK, 0))
        return int(probe.getsockname()[1])


def end_for(source: Source, link: Path) -> End:
    return PtyEnd(link) if source.serial or source.socketcan else UdpEnd(source.udp) if source.udp else TcpEnd()
