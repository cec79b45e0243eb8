"""Keeps a view joined to its monitor, and tells it the moment that its figures can no longer be trusted."""

import asyncio
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

from wheelhouse.client import Client, Json, Refused, connect
from wheelhouse.snapshot import Snapshot

STALE = 1.6  # seconds; a remote view hears once a second
_RETRY = 0.4


class Connection:
    def __init__(
        self,
        run_dir: Path,
        remote: bool,
        station: str,
        heard: Callable[[Json, Snapshot | None], None],
        refused: Callable[[str], None],
    ) -> None:
        """`heard` takes the monitor's hello and a snapshot, which is None when the monitor is lost."""
        self._run_dir, self._remote, self._station = run_dir, remote, station
        self._heard, self._refused = heard, refused
        self._client: Client | None = None
        self._requests: set[asyncio.Task[None]] = set()

    async def run(self) -> None:
        while True:
            with suppress(OSError):
                async with connect(self._run_dir, crew=not self._remote) as self._client:
                    await self._listen(self._client)
            self._client = None
            self._heard({}, None)
            await asyncio.sleep(_RETRY)

    async def _listen(self, client: Client) -> None:
        client.send("subscribe", interval=1 if self._remote else 0.2, station=self._station[:40] or None)
        async with asyncio.timeout(STALE) as patience:
            async for snapshot in client.snapshots():
                # After a stall of the terminal, what waited in the socket is no longer the present.
                if time.monotonic() - snapshot["sent"] < STALE:
                    patience.reschedule(asyncio.get_running_loop().time() + STALE)
                    self._heard(client.hello, Snapshot.from_json(snapshot))

    def ask(self, command: str, fields: Json, then: Callable[[Any], None] | None) -> None:
        """`then` is given the result, or None where there is none."""

        async def exchange() -> None:
            result = None
            try:
                if self._client is None:
                    raise ConnectionError
                result = await self._client.request(command, **fields)
            except Refused as error:
                self._refused(str(error))
            except OSError:
                pass  # the screen already says that the monitor is lost
            if then:
                then(result)

        self._requests.add(task := asyncio.ensure_future(exchange()))
        task.add_done_callback(self._requests.discard)
