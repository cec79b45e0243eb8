"""Serial, TCP and UDP behind one face. Nothing here blocks the event loop, and nothing queues without bound."""

import asyncio
import ipaddress
import os
import socket
import termios
import time
from collections.abc import AsyncIterator, Awaitable, Callable
from contextlib import AbstractAsyncContextManager, asynccontextmanager, suppress
from dataclasses import dataclass
from functools import partial

import serial

from wheelhouse.i18n import N_
from wheelhouse.sensors.datagrams import Joiner
from wheelhouse.vessel.sources import Port, split_address

CONNECTED = N_("connected")
_CHUNK = 4096
_CONNECT_SECONDS = 3
_LOOK_AGAIN = 0.1  # s: at datagrams that are held back
_KEEP_ALIVE = {"TCP_KEEPIDLE": 5, "TCP_KEEPINTVL": 2, "TCP_KEEPCNT": 3}  # a peer that has vanished is missed in 11 s


@dataclass(frozen=True)
class Connection:
    read: Callable[[], Awaitable[bytes]]  # raises OSError once the peer has gone
    write: Callable[[bytes], None]  # drops what the peer does not take


def connect(
    port: Port, interface: str = "0.0.0.0", joiner: Joiner | None = None
) -> AbstractAsyncContextManager[Connection]:
    """A UDP address is listened on with the `joiner`, or without one sent to."""
    if port.serial:
        return _serial(port)
    return _tcp(*split_address(port.tcp)) if port.tcp else _udp(*split_address(port.udp or ""), interface, joiner)


def explain(error: BaseException) -> str:
    if isinstance(error, TimeoutError):
        return N_("no answer")
    number = getattr(error, "errno", None)
    if isinstance(error, socket.gaierror):
        return N_("the host is not known")
    if isinstance(error, serial.SerialException) and "lock" in str(error):
        return N_("another program has the port")
    return os.strerror(number).lower() if number and number > 0 else str(error)


async def _readable(descriptor: int) -> None:
    loop, ready = asyncio.get_running_loop(), asyncio.Event()
    loop.add_reader(descriptor, ready.set)
    try:
        await ready.wait()
    finally:
        loop.remove_reader(descriptor)


async def _read(descriptor: int) -> bytes:
    while True:
        await _readable(descriptor)
        with suppress(BlockingIOError):
            if not (data := os.read(descriptor, _CHUNK)):
                raise ConnectionError("closed at the other end")
            return data


async def _read_datagrams(link: socket.socket, joiner: Joiner) -> bytes:
    while not (lines := joiner.due(time.monotonic())):
        with suppress(TimeoutError, BlockingIOError):
            async with asyncio.timeout(_LOOK_AGAIN if joiner.is_holding else None):
                await _readable(link.fileno())
            data, (host, _) = link.recvfrom(65536)
            if lines := joiner.take(host, data, time.monotonic()):
                break
    return lines


def _write(descriptor: int, data: bytes) -> None:
    with suppress(BlockingIOError):
        os.write(descriptor, data)


def _on_descriptor(descriptor: int) -> Connection:
    return Connection(partial(_read, descriptor), partial(_write, descriptor))


def _open(port: Port, framing: str) -> serial.Serial:
    bits, parity, stops = list(framing)
    try:
        device = serial.Serial(str(port.serial), port.baud, int(bits), parity, int(stops), timeout=0, exclusive=True)
    except (ValueError, termios.error) as error:
        # Ptys and some adapters refuse seven bits. With parity those are eight on the wire, and the decoder masks it.
        if bits == "7" and parity != "N":
            return _open(port, f"8N{stops}")
        raise OSError(f"the port does not take {port.baud} {port.framing}") from error
    if parity in "EO":  # pyserial sends parity, but leaves it unchecked; so a wrong byte now comes as zero
        with suppress(termios.error):
            flags, *others = termios.tcgetattr(device.fileno())
            termios.tcsetattr(device.fileno(), termios.TCSANOW, [flags & ~termios.IGNPAR | termios.INPCK, *others])
    return device


@asynccontextmanager
async def _serial(port: Port) -> AsyncIterator[Connection]:
    device = await asyncio.to_thread(_open, port, port.framing)  # opening a USB adapter can take seconds
    try:
        yield _on_descriptor(device.fileno())
    finally:
        with suppress(OSError, termios.error):
            device.reset_output_buffer()  # or closing would wait for a stuck line to drain
        device.close()


@asynccontextmanager
async def _tcp(host: str, port: int) -> AsyncIterator[Connection]:
    loop = asyncio.get_running_loop()
    async with asyncio.timeout(_CONNECT_SECONDS):
        family, kind, _, _, address = (await loop.getaddrinfo(host, port, type=socket.SOCK_STREAM))[0]
    with socket.socket(family, kind) as link:
        link.setblocking(False)
        link.setsockopt(socket.SOL_SOCKET, socket.SO_KEEPALIVE, True)
        link.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, True)
        for option in _KEEP_ALIVE.keys() & vars(socket).keys():
            link.setsockopt(socket.IPPROTO_TCP, getattr(socket, option), _KEEP_ALIVE[option])
        async with asyncio.timeout(_CONNECT_SECONDS):
            await loop.sock_connect(link, address)
        yield _on_descriptor(link.fileno())


@asynccontextmanager
async def _udp(host: str, port: int, interface: str, joiner: Joiner | None) -> AsyncIterator[Connection]:
    found = await asyncio.get_running_loop().getaddrinfo(host or "0.0.0.0", port, family=socket.AF_INET)
    address = str(found[0][4][0])
    with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as link:
        link.setblocking(False)
        group = ipaddress.ip_address(address).is_multicast
        if joiner:
            link.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, group)
            link.bind((address, port))
            if group:
                membership = socket.inet_aton(address) + socket.inet_aton(interface)
                link.setsockopt(socket.IPPROTO_IP, socket.IP_ADD_MEMBERSHIP, membership)
        else:
            link.setsockopt(socket.SOL_SOCKET, socket.SO_BROADCAST, True)
            link.setsockopt(socket.IPPROTO_IP, socket.IP_MULTICAST_IF, socket.inet_aton(interface))
            link.connect((address, port))
        yield Connection(partial(_read_datagrams, link, joiner or Joiner(False, False)), partial(_write, link.fileno()))
