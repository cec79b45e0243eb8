"""Keeps a source connected for as long as it runs: each in its own task, so that none can hold up another."""

import asyncio
import time
from collections.abc import Awaitable, Callable, Collection, Sequence
from contextlib import AbstractAsyncContextManager
from functools import partial

from wheelhouse.i18n import N_
from wheelhouse.sensors import signal_k
from wheelhouse.sensors.can import adapter
from wheelhouse.sensors.can.decoder import CanDecoder
from wheelhouse.sensors.datagrams import Joiner
from wheelhouse.sensors.decoder import Decoder, is_readable
from wheelhouse.sensors.ports import CONNECTED, Connection, connect, explain
from wheelhouse.sensors.readings import Decoded, Received, Rejected, Tally
from wheelhouse.sensors.sics_questions import Questions
from wheelhouse.vessel.sources import SignalK, Source

MAX_BYTES_A_SECOND = 100_000  # bytes: more than the fastest usual serial line carries, so only a fault sends it
MAX_ITEMS_A_SECOND = 5000  # readings: decoding more would leave a small computer no time for the step
FIRST_RETRY, LAST_RETRY = 0.2, 2.0  # s: a link that has worked is tried again at once, and a dead one at leisure

Sink = Callable[[Received, Sequence[tuple[int, Decoded]]], None]


class Link:
    def __init__(
        self,
        source: Source,
        sink: Sink,
        clock: Callable[[], float] = time.monotonic,
        wanted: Collection[str] | None = None,
    ) -> None:
        """`sink` takes the raw input and what it decodes to. A flood is counted in the seconds of `clock`.

        Of all that a CAN bus or a Signal K server carries, it takes only what has one of the `wanted` fields.
        """
        self.source, self.sink, self.clock, self._wanted = source, sink, clock, wanted
        self.state = N_("connecting")
        self.tally = Tally()
        self.connection: Connection | None = None
        self._decoder, self._is_new = Decoder(source, wanted=wanted), True

    def receive(self, data: bytes) -> int:
        """Returns how many items it decodes to."""
        received = Received(self.source.name, data, first=self._is_new)
        if self._is_new:
            self._decoder.start_anew()
            self._is_new = False
        return self._deliver(received, self._decoder.feed(data))

    def reject(self, reason: str) -> None:
        self._deliver(Received(self.source.name, b""), [(0, Rejected(reason))])

    def _deliver(self, received: Received, decoded: Sequence[tuple[int, Decoded]]) -> int:
        self.tally.count(item for _, item in decoded)
        self.sink(received, decoded)
        return len(decoded)

    def fail(self, why: str) -> None:
        self.state = why

    async def run(self) -> None:
        retry, work = FIRST_RETRY, self._work()
        while True:
            before = self.tally.accepted
            try:
                async with self._connect() as self.connection:
                    await work(self.connection)
            except OSError as error:
                self.state = explain(error)
            finally:
                self.connection, self._is_new = None, True
            # A silent link has had its wait. What it sends next may come only once, as a CAN node's boot does.
            is_at_once = self.tally.accepted > before or self.state == N_("silent")
            retry = FIRST_RETRY if is_at_once else min(2 * retry, LAST_RETRY)
            await asyncio.sleep(retry)

    def _connect(self) -> AbstractAsyncContextManager[Connection]:
        source, wanted = self.source, self._wanted
        if source.protocol == "can":
            return adapter.listening(source, None if wanted is None else CanDecoder(source.bus, wanted))
        if source.protocol == "signalk":
            return signal_k.listening(source.tcp or "", source.signalk or SignalK(), wanted)
        is_text, readable = source.text is not None, partial(is_readable, source)
        joiner = Joiner(is_text, source.has_seven_bits, source.whole_datagrams, time.monotonic(), readable)
        return connect(source, source.interface, joiner)

    def _work(self) -> Callable[[Connection], Awaitable[None]]:
        if self.source.modbus:
            from wheelhouse.sensors.modbus import Poller

            return Poller(self.source, self.source.modbus, self).poll
        return self._ask_and_listen if self.source.protocol == "mt-sics" else self._listen

    async def _ask_and_listen(self, connection: Connection) -> None:
        questions = Questions(connection, self.source.gross, self.tally)
        asking = asyncio.create_task(questions.keep_asking())
        try:
            await self._listen(Connection(questions.read, connection.write))
        finally:
            asking.cancel()

    async def _listen(self, connection: Connection) -> None:
        source = self.source
        second, size, items = self.clock(), 0, 0
        while True:
            try:
                async with asyncio.timeout(source.silence):
                    data = await connection.read()
            except TimeoutError:
                self.state = N_("silent")
                if source.accept_acn:  # a bridge speaks seldom, and must find the port open when it does
                    continue
                return
            if self.clock() - second >= 1:
                second, size, items = self.clock(), 0, 0
            self.state = CONNECTED
            size, items = size + len(data), items + self.receive(data)
            if size > MAX_BYTES_A_SECOND or items > MAX_ITEMS_A_SECOND:
                # Reading more slowly would turn the backlog into fresh-looking old data, so the link starts anew.
                self.state = N_("too much input")
                self.reject(f"more than {MAX_BYTES_A_SECOND} bytes or {MAX_ITEMS_A_SECOND} values a second")
                await asyncio.sleep(1)
                return
