"""One Modbus request at a time, on any of our ports, with pymodbus's framing.

An RTU reply does not say which request it answers. So whatever comes unasked is thrown away, and a reply that is the
very same as another request's may be that one's double: it counts only if no other follows it.
"""

import asyncio
import struct
import time
from contextlib import suppress
from itertools import count
from typing import NamedTuple

from pymodbus.framer import FramerRTU, FramerSocket
from pymodbus.pdu import DecodePDU

from wheelhouse.sensors.ports import Connection
from wheelhouse.vessel.sources import Port

_READ = {"coil": 1, "discrete": 2, "holding": 3, "input": 4}  # function codes
_WRITE_COIL, _COIL_ON, _REFUSED = 5, 0xFF00, 0x80
_CHARACTER = 11  # bits, with start, parity and stop
_SILENCE = 3.5  # characters: between two RTU frames
_LEAST_SILENCE = 0.00175  # s: as the standard has it for more than 19200 baud
_SLOWER = 3.0  # times the slowest of recent replies: for which the true one is awaited behind a possible double
_LEAST_WAIT = 0.05  # s: and a gateway's own delay
_FORGETTING = 0.98  # share: of the slowest reply that is remembered after each
_MOST_KEPT = 2048  # bytes: several of the longest frame


class Refusal(NamedTuple):
    code: int


class _Awaited(NamedTuple):
    device: int
    transaction: int
    head: bytes  # of the reply, from its function code
    size: int
    echo: bytes  # the request's frame, where that may come back first


class Master:
    """Each request raises `TimeoutError` where no reply comes, and another `OSError` where the port has failed."""

    def __init__(self, connection: Connection, port: Port, timeout: float, rtu_over_tcp: bool = False) -> None:
        self._connection, self._timeout, self._is_rtu = connection, timeout, bool(port.serial) or rtu_over_tcp
        self._framer = (FramerRTU if self._is_rtu else FramerSocket)(DecodePDU(is_server=False))
        self._character = _CHARACTER / port.baud if self._is_rtu else 0  # s
        self._transactions, self._heard = count(1), b""
        self._last_replies: dict[tuple[int, bytes], bytes] = {}  # by device and request
        self._has_doubled = False
        self._twins: set[tuple[int, bytes]] = set()  # requests whose replies have truly been the same as another's
        self._slowest = 0.0
        self._echoes = False  # the adapter gives back what is sent

    async def read(self, device: int, table: str, start: int, many: int) -> list[int] | Refusal:
        are_bits = table in ("coil", "discrete")
        size = (many + 7) // 8 if are_bits else 2 * many
        request = struct.pack(">BHH", _READ[table], start, many)
        if isinstance(data := await self._ask(device, request, bytes([_READ[table], size]), 2 + size), Refusal):
            return data
        bits = int.from_bytes(data[2:], "little")
        return [bits >> at & 1 for at in range(many)] if are_bits else list(struct.unpack(f">{many}H", data[2:]))

    async def write_coil(self, device: int, coil: int, on: bool) -> Refusal | None:
        """Its reply is the request again, so only after a `read` can that be told from an adapter's echo."""
        request = struct.pack(">BHH", _WRITE_COIL, coil, _COIL_ON * on)
        reply = await self._ask(device, request, request, len(request))
        return reply if isinstance(reply, Refusal) else None

    async def _ask(self, device: int, request: bytes, head: bytes, size: int) -> bytes | Refusal:
        reply, awaited = await self._exchange(device, request, head, size)
        if self._is_rtu and request[0] != _WRITE_COIL:
            reply = await self._past_doubles(reply, request, awaited)
            self._last_replies[device, request] = reply
        return Refusal(reply[1]) if reply[0] & _REFUSED else reply

    async def _exchange(self, device: int, request: bytes, head: bytes, size: int) -> tuple[bytes, _Awaited]:
        transaction = next(self._transactions) % 0x10000
        frame = self._framer.encode(request, device, transaction)
        await self._wait_for_silence()
        self._connection.write(frame)
        sent, is_a_read = time.monotonic(), request[0] != _WRITE_COIL
        awaited = _Awaited(device, transaction, head, size, echo=frame if is_a_read or self._echoes else b"")
        self._echoes &= not is_a_read
        async with asyncio.timeout(self._timeout + (len(frame) + size) * self._character):
            reply = await self._reply(awaited)
        self._slowest = max(_FORGETTING * self._slowest, time.monotonic() - sent)
        return reply, awaited

    async def _past_doubles(self, reply: bytes, request: bytes, awaited: _Awaited) -> bytes:
        """Behind what may be a double, the true reply is awaited; and where it would be news, asked for again."""
        key = (awaited.device, request)
        others = [last for other, last in self._last_replies.items() if other[0] == key[0] and other != key]
        while reply in others:
            is_news = reply != self._last_replies.get(key, None if self._has_doubled else reply)
            is_suspect = is_news and (self._has_doubled or key not in self._twins)
            briefly = min(_SLOWER * self._slowest + _LEAST_WAIT, self._timeout)
            try:
                async with asyncio.timeout(self._timeout if is_suspect else briefly):
                    reply, self._has_doubled = await self._reply(awaited), True
            except TimeoutError:
                if not is_suspect:
                    return reply
                again, _ = await self._exchange(*key, awaited.head, awaited.size)  # the request may have been lost
                self._twins |= {key} if again == reply else set()
                return again
        return reply

    async def _wait_for_silence(self) -> None:
        unasked, self._heard, given_up = self._heard, b"", time.monotonic() + self._timeout
        with suppress(TimeoutError):
            while self._is_rtu and time.monotonic() < given_up:
                async with asyncio.timeout(max(_SILENCE * self._character, _LEAST_SILENCE)):
                    unasked = (unasked + await self._connection.read())[-_MOST_KEPT:]
        self._has_doubled |= any(reply in unasked for reply in self._last_replies.values())

    async def _reply(self, awaited: _Awaited) -> bytes:
        """Stray bytes before it, and frames that are not for this request, are passed over."""
        echo = awaited.echo
        while True:
            if echo and echo in self._heard:
                self._heard, self._echoes, echo = self._heard.partition(echo)[2], True, b""
            for head, size in ((awaited.head, awaited.size), (bytes([awaited.head[0] | _REFUSED]), 2)):
                at = -1
                while (at := self._heard.find(head, at + 1)) >= 0:
                    reply = self._heard[at : at + size]
                    frame = self._framer.encode(reply, awaited.device, awaited.transaction)
                    if len(reply) == size and frame in self._heard:
                        self._heard = self._heard.partition(frame)[2]
                        return reply
            self._heard = (self._heard + await self._connection.read())[-_MOST_KEPT:]
