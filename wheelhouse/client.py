"""A client of the monitor's sockets. It imports nothing heavy, so that a view stays small."""

import asyncio
import json
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from pathlib import Path
from typing import Any

from wheelhouse.errors import InputError
from wheelhouse.folders import CREW_SOCKET, WATCH_SOCKET, socket_path

Json = dict[str, Any]
_LONGEST_LINE = 16_000_000


class Refused(Exception):
    """The monitor declined a request, and says why."""


class Client:
    """One task reads, by `snapshots`; while it does, others may `request`."""

    def __init__(self, reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        self._reader, self._writer = reader, writer
        self._waiting: dict[int, asyncio.Future[Any]] = {}
        self._ref = 0
        self.hello: Json = {}

    async def _message(self) -> Json:
        try:
            return dict(json.loads(await self._reader.readuntil()))
        except (asyncio.IncompleteReadError, asyncio.LimitOverrunError, ValueError, TypeError):
            raise ConnectionError("the monitor has closed the connection") from None

    async def snapshots(self) -> AsyncIterator[Json]:
        while True:
            message = await self._message()
            kind = message.pop("type", None)
            if kind == "snapshot":
                yield message
            elif kind == "reply" and (waiting := self._waiting.pop(message["ref"], None)) and not waiting.done():
                if message["ok"]:
                    waiting.set_result(message.get("result"))
                else:
                    waiting.set_exception(Refused(message["error"]))

    def send(self, command: str, **fields: Any) -> int:
        self._ref += 1
        self._writer.write(json.dumps({"command": command, "ref": self._ref, **fields}).encode() + b"\n")
        return self._ref

    async def request(self, command: str, **fields: Any) -> Any:
        if self._writer.is_closing():
            raise ConnectionError("the monitor has closed the connection")
        answer = self._waiting[self.send(command, **fields)] = asyncio.get_running_loop().create_future()
        return await answer

    def close(self) -> None:
        self._writer.close()
        for waiting in self._waiting.values():
            if not waiting.done():
                waiting.set_exception(ConnectionError("the monitor has closed the connection"))


@asynccontextmanager
async def connect(folder: Path, crew: bool = False, patience: float = 5) -> AsyncIterator[Client]:
    """With `crew`, to the crew's socket where its permissions allow, and otherwise read-only."""
    async with asyncio.timeout(patience):
        try:
            streams = await _open(folder, CREW_SOCKET if crew else WATCH_SOCKET)
        except PermissionError:
            streams = await _open(folder, WATCH_SOCKET if crew else CREW_SOCKET)
    client = Client(*streams)
    try:
        async with asyncio.timeout(patience):
            client.hello = await client._message()
        yield client
    finally:
        client.close()


async def _open(folder: Path, name: str) -> tuple[asyncio.StreamReader, asyncio.StreamWriter]:
    return await asyncio.open_unix_connection(socket_path(folder, name), limit=_LONGEST_LINE)


def unreachable(folder: Path, error: OSError) -> InputError:
    if isinstance(error, PermissionError):
        return InputError("you may not open the monitor's sockets; join the group that owns them", folder)
    if isinstance(error, TimeoutError):
        return InputError("the monitor does not answer", folder)
    return InputError("no monitor is running here; start `wheelhouse serve`, or name its --run-dir", folder)


def listen(folder: Path, seconds: float) -> list[Json]:
    """Every snapshot for so long, and one at least."""

    async def gather() -> list[Json]:
        heard = []
        async with connect(folder) as client, asyncio.timeout(seconds + 5):
            async for snapshot in client.snapshots():
                heard.append(snapshot)
                if snapshot["sent"] - heard[0]["sent"] >= seconds:
                    break
        return heard

    try:
        return asyncio.run(gather())
    except OSError as error:
        raise unreachable(folder, error) from None


def status(folder: Path) -> Json:
    return listen(folder, 0)[0]


def command(folder: Path, name: str, **fields: Any) -> Any:
    async def once() -> Any:
        async with connect(folder, crew=True) as client, asyncio.timeout(120):
            asking = asyncio.ensure_future(client.request(name, **fields))
            try:
                async for _ in client.snapshots():
                    if asking.done():
                        break
            finally:
                asking.cancel()
            return asking.result()

    try:
        return asyncio.run(once())
    except OSError as error:
        raise unreachable(folder, error) from None
    except Refused as error:
        raise InputError(f"the monitor refuses: {error}") from None
