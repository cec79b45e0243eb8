"""Values from a Signal K server.

A server hands out each path's last value for ever, so only the value's own time tells a live sensor from a dead one. It
is held to the server's clock, which its greeting gives, and never to ours. Each value becomes a line for the record:
its age in seconds, its path, its value and its source.
"""

import asyncio
import json
import logging
import math
import time
from collections.abc import AsyncIterator, Collection, Iterator
from contextlib import asynccontextmanager, suppress
from typing import TYPE_CHECKING, Any

from wheelhouse.clock import seconds_of
from wheelhouse.errors import InputError
from wheelhouse.files.text import read_text
from wheelhouse.i18n import N_
from wheelhouse.sensors.ports import Connection
from wheelhouse.sensors.readings import Decoded, Malformed, Reading, decimal, measured
from wheelhouse.units import to_base
from wheelhouse.vessel.signal_k import OWN, field_of, path_of
from wheelhouse.vessel.sources import SignalK

if TYPE_CHECKING:
    from websockets.asyncio.client import ClientConnection

OLDEST = 2.0  # s: a receiver that stamps whole seconds is late by over one
_GREETS_WITHIN = 5.0  # s
_CLOCK_ASKED_AGAIN = 10.0  # s: values that are all out of time later than this may mean that the server's clock was set
_MOST_PATHS = 5000  # with their sources
_NO_VALUE = "null"


def decode(line: str) -> list[Decoded]:
    if len(parts := line.split(None, 3)) != 4:
        raise Malformed("not a Signal K value, such as '0.02 navigation.attitude.roll 0.01 n2k.35'")
    age, (path, text, sender) = decimal(parts[0], "age"), parts[1:]
    if abs(age) > OLDEST:
        raise Malformed(f"{path} from {sender} is {age:.0f} s old: its sensor has stopped, or a clock is wrong")
    field, unit, factor = field_of(path)
    if text == _NO_VALUE:
        return [Reading(field, None, to_base(0, unit)[1], "fault", f"@{sender}")]
    return [measured(field, factor * decimal(text), unit)._replace(sentence=f"@{sender}")]


class Stream:
    def __init__(self, socket: "ClientConnection") -> None:
        self._socket = socket
        self._opened, self._clock_offset = time.monotonic(), 0.0

    @property
    def now(self) -> float:
        """By the server's clock."""
        return time.monotonic() + self._clock_offset

    @property
    def age(self) -> float:
        """Of this connection."""
        return time.monotonic() - self._opened

    async def be_greeted(self) -> None:
        try:
            self._clock_offset = seconds_of((await self._message())["timestamp"]) - time.monotonic()
        except (LookupError, TypeError, ValueError):
            raise OSError(N_("the server does not tell its time")) from None

    async def _message(self) -> Any:
        from websockets import WebSocketException

        try:
            return json.loads(await self._socket.recv())
        except WebSocketException:
            raise ConnectionError("closed at the other end") from None
        except (ValueError, RecursionError):
            return None

    async def send(self, message: dict[str, Any]) -> None:
        from websockets import WebSocketException

        try:
            await self._socket.send(json.dumps({"context": "vessels.self", **message}))
        except WebSocketException:
            raise ConnectionError("closed at the other end") from None

    async def subscribe(self, paths: Collection[str]) -> None:
        await self.send({"subscribe": [{"path": path, "policy": "instant"} for path in sorted(paths)]})

    async def values(self) -> list[tuple[str, Any, str, float]]:
        """Those of the next message: each one's path, value, source and time. Without a time there is no value."""
        message, found = await self._message(), []
        updates = message.get("updates") if isinstance(message, dict) else None
        for update in updates if isinstance(updates, list) else ():
            with suppress(AttributeError, LookupError, TypeError, ValueError):
                sender, stamp = str(update.get("$source") or update["source"]["label"]), seconds_of(update["timestamp"])
                found += [(str(each["path"]), each["value"], sender, stamp) for each in update["values"]]
        return found


@asynccontextmanager
async def stream(address: str, spec: SignalK) -> AsyncIterator[Stream]:
    """Raises `OSError` for whatever stands in the way."""
    try:
        from websockets import InvalidStatus, WebSocketException
        from websockets.asyncio.client import connect
    except ImportError:
        raise OSError(N_("the extra `signalk` is not installed")) from None
    logging.getLogger("websockets").setLevel(logging.CRITICAL)
    url = f"ws{'s' * spec.tls}://{address}/signalk/v1/stream?subscribe=none"
    try:
        token = {"Authorization": f"Bearer {read_text(spec.token_file).strip()}"} if spec.token_file else {}
        socket = await connect(
            url, additional_headers=token, proxy=None, compression=None, open_timeout=_GREETS_WITHIN, close_timeout=1
        )
    except InvalidStatus as error:
        is_refused = error.response.status_code in (401, 403)
        raise OSError(N_("the server refuses the token") if is_refused else N_("no Signal K server")) from None
    except WebSocketException:
        raise OSError(N_("no Signal K server")) from None
    except (InputError, ValueError):
        raise OSError(N_("its settings cannot be used")) from None
    async with socket:
        async with asyncio.timeout(_GREETS_WITHIN):
            await (opened := Stream(socket)).be_greeted()
        yield opened


def _leaves(path: str, value: Any, wanted: Collection[str] | None) -> Iterator[tuple[str, str]]:
    """Each number or switch within a value, as text. A value of null takes away all that was within it."""
    for own, each in ((f"{path}.{k}", v) for k, v in value.items()) if isinstance(value, dict) else [(path, value)]:
        if each is None:
            yield from ((name, _NO_VALUE) for name in wanted or [own] if own in (name, name.rpartition(".")[0]))
        elif isinstance(each, int | float) and (wanted is None or own in wanted):
            yield own, f"{each:.12g}" if abs(each) < 1e12 and math.isfinite(each) else _NO_VALUE


def _word(text: str) -> str:
    return "_".join(text[:200].encode("ascii", "replace").decode().split()) or "?"


@asynccontextmanager
async def listening(address: str, spec: SignalK, fields: Collection[str] | None) -> AsyncIterator[Connection]:
    """It reads the lines of these fields, or of all. What the monitor has published itself is never taken back."""
    wanted = None if fields is None else set(map(path_of, fields))
    stamps: dict[tuple[str, str], float] = {}
    in_time = 0.0  # when a value last was

    async def read() -> bytes:
        nonlocal in_time
        lines: list[str] = []
        while not lines:
            for path, value, sender, stamp in await server.values():
                if path.startswith((f"{OWN}.", "notifications.")) or stamps.get((path, sender)) == stamp:
                    continue
                if len(stamps) > _MOST_PATHS:
                    stamps.clear()
                stamps[path, sender], age = stamp, server.now - stamp
                own = [f"{age:.2f} {_word(p)} {text} {_word(sender)}\n" for p, text in _leaves(path, value, wanted)]
                in_time = server.age if own and abs(age) <= OLDEST else in_time
                if own and wanted and server.age > max(in_time + OLDEST, _CLOCK_ASKED_AGAIN):
                    raise OSError(N_("its values are out of time"))
                lines += own
            await asyncio.sleep(0)  # a server that floods must not keep the step waiting
        return "".join(lines).encode()

    async with stream(address, spec) as server:
        await server.subscribe(
            ["*"] if wanted is None else {*wanted, *(own.rpartition(".")[0] for own in wanted)} - {""}
        )
        yield Connection(read, lambda _data: None)
