"""Keeps a source connected for as long as it runs: each in its own task, so that none can hold up another."""

import asyncio
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from wheelhouse.i18n import N_
from wheelhouse.sensors.decoder import Decoder
from wheelhouse.sensors.ports import Connection, connect, explain
from wheelhouse.sensors.readings import Decoded, Rejected
from wheelhouse.vessel.sources import Source

MAX_BYTES_A_SECOND = 100_000
MAX_ITEMS_A_SECOND = 5000
FIRST_RETRY, LAST_RETRY = 0.2, 2.0
CONNECTED = N_("connected")

Sink = Callable[[bytes, Sequence[tuple[int, Decoded]]], None]


@dataclass
class Link:
    source: Source
    sink: Sink  # takes the raw input, and what it decodes to
    clock: Callable[[], float] = time.monotonic  # the seconds in which a flood is counted
    state: str = N_("connecting")
    accepted: int = 0
    rejected: int = 0
    last_rejection: str = ""
    connection: Connection | None = None

    def deliver(self, raw: bytes, decoded: Sequence[tuple[int, Decoded]]) -> None:
        for _, item in decoded:
            if isinstance(item, Rejected):
                self.rejected, self.last_rejection = self.rejected + 1, item.reason
            else:
                self.accepted += 1
        self.sink(raw, decoded)

    async def run(self) -> None:
        if self.source.modbus:
            from wheelhouse.sensors.modbus import poll

            await poll(self)
        retry = FIRST_RETRY
        while True:
            before = self.accepted
            try:
                async with connect(self.source, self.source.interface) as self.connection:
                    await self._listen(self.connection)
            except OSError as error:
                self.state = explain(error)
            self.connection = None
            retry = FIRST_RETRY if self.accepted > before else min(2 * retry, LAST_RETRY)
            await asyncio.sleep(retry)

    async def _listen(self, connection: Connection) -> None:
        source, decoder = self.source, Decoder(self.source)
        if source.protocol == "mt-sics":
            connection.write(b"SIR\r\n")
        # With nothing to mark the start of a line, the first may be the tail of a number.
        cut_line = 1 if source.text and not source.udp else 0
        second, size, items = self.clock(), 0, 0
        while True:
            try:
                async with asyncio.timeout(source.silence):
                    data = await connection.read()
            except TimeoutError:
                self.state = N_("silent")
                return
            if self.clock() - second >= 1:
                second, size, items = self.clock(), 0, 0
            decoded = decoder.feed(data)
            size, items = size + len(data), items + len(decoded)
            self.state = CONNECTED
            self.deliver(data, [entry for entry in decoded if entry[0] > cut_line])
            if size > MAX_BYTES_A_SECOND or items > MAX_ITEMS_A_SECOND:
                # Reading more slowly would turn the backlog into fresh-looking old data, so the link starts anew.
                self.state = N_("too much input")
                self.deliver(
                    b"",
                    [(0, Rejected(f"more than {MAX_BYTES_A_SECOND} bytes or {MAX_ITEMS_A_SECOND} values a second"))],
                )
                await asyncio.sleep(1)
                return
