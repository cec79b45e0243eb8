"""Serial, TCP and UDP behind one face. Nothing here blocks the event loop, and nothing queues without bound."""

import asyncio
import ipaddress
import os
import socket
import termios
from collections.abc import AsyncIterator, Awaitable, Callable
from contextlib import AbstractAsyncContextManager, asynccontextmanager, suppress
from dataclasses import dataclass

import serial

from wheelhouse.vessel.sources import Port, split_address

_CHUNK = 4096
_CONNECT_SECONDS = 3


@dataclass(frozen=True)
class Connection:
    read: Callable[[], Awaitable[bytes]]  # raises OSError once the peer has gone
    write: Callable[[bytes], None]  # drops what the peer does not take


def connect(port: Port, interface: str = "0.0.0.0", listen: bool = True) -> AbstractAsyncContextManager[Connection]:
    """A UDP address is listened on, or without `listen` sent to."""
    if port.serial:
        return _serial(port)
    return _tcp(*split_address(port.tcp)) if port.tcp else _udp(*split_address(port.udp or ""), interface, listen)


def explain(error: BaseException) -> str:
    if isinstance(error, TimeoutError):
        return "no answer"
    number = getattr(error, "errno", None)
    if isinstance(error, serial.SerialException) and "lock" in str(error):
        return "another program has the port"
    return os.strerror(number).lower() if number and number > 0 else str(error)


def _on_descriptor(descriptor: int, ending: bytes = b"") -> Connection:
    loop = asyncio.get_running_loop()

    async def read() -> bytes:
        while True:
            ready = asyncio.Event()
            loop.add_reader(descriptor, ready.set)
            try:
                await ready.wait()
            finally:
                loop.remove_reader(descriptor)
            with suppress(BlockingIOError):
                data = os.read(descriptor, 65536 if ending else _CHUNK) + ending
                if not data:
                    raise ConnectionError("closed at the other end")
                return data

    def write(data: bytes) -> None:
        with suppress(BlockingIOError):
            os.write(descriptor, data)

    return Connection(read, write)


def _open(port: Port, framing: str) -> serial.Serial:
    bits, parity, stops = list(framing)
    try:
        return serial.Serial(str(port.serial), port.baud, int(bits), parity, int(stops), timeout=0, exclusive=True)
    except (ValueError, termios.error) as error:
        # Ptys and some adapters refuse seven bits. With parity those are eight on the wire, and the decoder masks it.
        if bits == "7" and parity != "N":
            return _open(port, f"8N{stops}")
        raise OSError(f"the port does not take {port.baud} {port.framing}") from error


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
        async with asyncio.timeout(_CONNECT_SECONDS):
            await loop.sock_connect(link, address)
        yield _on_descriptor(link.fileno())


@asynccontextmanager
async def _udp(host: str, port: int, interface: str, listen: bool) -> AsyncIterator[Connection]:
    found = await asyncio.get_running_loop().getaddrinfo(host or "0.0.0.0", port, family=socket.AF_INET)
    address = str(found[0][4][0])
    with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as link:
        link.setblocking(False)
        group = ipaddress.ip_address(address).is_multicast
        if listen:
            link.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, group)
            link.bind((address, port))
            if group:
                membership = socket.inet_aton(address) + socket.inet_aton(interface)
                link.setsockopt(socket.IPPROTO_IP, socket.IP_ADD_MEMBERSHIP, membership)
        else:
            link.setsockopt(socket.SOL_SOCKET, socket.SO_BROADCAST, True)
            link.setsockopt(socket.IPPROTO_IP, socket.IP_MULTICAST_IF, socket.inet_aton(interface))
            link.connect((address, port))
        yield _on_descriptor(link.fileno(), ending=b"\r\n")  # a datagram ends its last line
