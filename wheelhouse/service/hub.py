"""The two Unix sockets. What a client may do follows from which one it could open, and from nothing that it says.

Each client has its own tasks and gets only the newest snapshot, so one that stalls, floods or babbles costs the
others nothing.
"""

import asyncio
import grp
import json
import logging
import os
import pwd
import socket
import struct
import time
from collections.abc import Awaitable, Callable
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any

from wheelhouse.errors import InputError
from wheelhouse.folders import CREW_SOCKET, WATCH_SOCKET, socket_path
from wheelhouse.service.supervision import DEFECT

Json = dict[str, Any]
MAX_CLIENTS, MAX_REQUEST_BYTES, MAX_PENDING = 128, 65_536, 4
_REQUEST_GAP = {True: 0.01, False: 0.1}  # seconds between a crew's and a watcher's requests
_STALLED = 30.0
_log = logging.getLogger("wheelhouse")


@dataclass(eq=False)
class Peer:
    crew: bool
    user: str
    writer: asyncio.StreamWriter
    station: str = ""
    interval: float = 0
    subscribed: bool = False
    due: float = 0
    pending: set[asyncio.Task[None]] = field(default_factory=set)
    stalled_since: float | None = None

    @property
    def who(self) -> str:
        return f"{self.user} ({self.station})" if self.station else self.user


def _encode(message: Json) -> bytes:
    return json.dumps(message, separators=(",", ":")).encode() + b"\n"


def _user_of(writer: asyncio.StreamWriter) -> str:
    link = writer.get_extra_info("socket")
    link.setsockopt(socket.SOL_SOCKET, socket.SO_SNDBUF, 16384)  # the kernel would otherwise queue old snapshots
    if not hasattr(socket, "SO_PEERCRED"):
        return "local"
    _, uid, _ = struct.unpack("3i", link.getsockopt(socket.SOL_SOCKET, socket.SO_PEERCRED, 12))
    try:
        return pwd.getpwuid(uid).pw_name
    except KeyError:
        return f"uid {uid}"


class Hub:
    def __init__(self, hello: Json, handle: Callable[[Peer, Json], Awaitable[Any]]) -> None:
        """`handle` answers a request, or raises `InputError` to refuse it."""
        self.hello, self._handle = hello, handle
        self.peers: set[Peer] = set()
        self._servers: list[asyncio.Server] = []
        self._paths: list[Path] = []
        self._tasks: set[asyncio.Task[Any]] = set()
        self._alerts: object = None

    async def open(self, folder: Path, crew_group: str | None = None) -> None:
        try:
            group = grp.getgrnam(crew_group).gr_gid if crew_group else -1
        except KeyError:
            raise InputError(f"there is no group '{crew_group}'; create it, or leave out --crew-group") from None
        for name, crew in ((WATCH_SOCKET, False), (CREW_SOCKET, True)):
            path = socket_path(folder, name)
            listener = socket.socket(socket.AF_UNIX)
            try:
                Path(path).unlink(missing_ok=True)
                listener.bind(path)  # nobody can connect until it listens, and by then it has its permissions
                os.chmod(path, 0o660 if crew_group or not crew else 0o600)
                os.chown(path, -1, group if crew else -1)
            except OSError as error:
                listener.close()
                raise InputError(f"cannot make the socket: {error.strerror}", Path(path)) from None
            self._paths.append(Path(path))
            self._servers.append(
                await asyncio.start_unix_server(partial(self._serve, crew), sock=listener, limit=MAX_REQUEST_BYTES)
            )

    async def close(self) -> None:
        for server in self._servers:
            server.close()
        for path in self._paths:
            path.unlink(missing_ok=True)
        for peer in self.peers:
            peer.writer.transport.abort()
        for task in self._tasks:
            task.cancel()
        await asyncio.gather(*self._tasks, return_exceptions=True)

    @property
    def watchers(self) -> list[str]:
        return sorted({peer.who for peer in self.peers if peer.subscribed and not peer.crew})

    @property
    def has_a_crew_display(self) -> bool:
        """That takes its snapshots."""
        return any(peer.crew and peer.subscribed and peer.stalled_since is None for peer in self.peers)

    def publish(self, snapshot: Json) -> None:
        """A change in the alerts goes to everyone at once, whatever interval they asked for."""
        now, line = time.monotonic(), b""
        alerts = [(alert["id"], alert["subject"], alert["revision"]) for alert in snapshot["alerts"]]
        urgent, self._alerts = alerts != self._alerts, alerts
        for peer in sorted(self.peers, key=lambda peer: not peer.crew):
            transport = peer.writer.transport
            if transport.get_write_buffer_size():
                peer.stalled_since, peer.due = peer.stalled_since or now, 0
                if now - peer.stalled_since > _STALLED:
                    transport.abort()
            elif (urgent or now >= peer.due) and not transport.is_closing():
                line = line or _encode({"type": "snapshot", **snapshot, "watchers": self.watchers, "sent": now})
                peer.stalled_since, peer.due = None, now + peer.interval - 0.03
                transport.write(line)

    def _own(self, task: asyncio.Task[Any] | None) -> None:
        assert task
        self._tasks.add(task)
        task.add_done_callback(self._tasks.discard)

    async def _serve(self, crew: bool, reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        self._own(asyncio.current_task())
        peer = Peer(crew, _user_of(writer), writer)
        others = [other for other in self.peers if other.crew == crew]
        try:
            # No one user may take every place.
            if len(others) < MAX_CLIENTS and sum(other.user == peer.user for other in others) < MAX_CLIENTS // 2:
                writer.write(_encode({"type": "hello", **self.hello, "role": "crew" if crew else "watch"}))
                self.peers.add(peer)
                with suppress(OSError, ValueError, asyncio.CancelledError):
                    await self._read(peer, reader)
        finally:
            self.peers.discard(peer)
            writer.transport.abort()

    async def _read(self, peer: Peer, reader: asyncio.StreamReader) -> None:
        while line := await reader.readline():
            peer.pending.add(task := asyncio.create_task(self._reply(peer, line)))
            task.add_done_callback(peer.pending.discard)
            self._own(task)
            await asyncio.sleep(_REQUEST_GAP[peer.crew])
            # The crew's acknowledgement must never queue behind its own slow calculations.
            while len(peer.pending) >= MAX_PENDING * (8 if peer.crew else 1):
                await asyncio.wait(peer.pending, return_when=asyncio.FIRST_COMPLETED)
            await peer.writer.drain()
        if peer.pending:  # a script may send its requests, close its side and wait
            await asyncio.wait(peer.pending)
            await peer.writer.drain()

    async def _reply(self, peer: Peer, line: bytes) -> None:
        ref = None
        try:
            try:
                request = json.loads(line)
            except (ValueError, RecursionError):
                request = None
            if not isinstance(request, dict) or not isinstance(request.get("command"), str):
                raise InputError('each line must be a JSON object with a "command"')
            ref = request.pop("ref", None)
            ref = ref if isinstance(ref, int | str) else None
            reply = _encode({"type": "reply", "ref": ref, "ok": True, "result": await self._handle(peer, request)})
        except Exception as error:
            if not (is_refused := isinstance(error, InputError)):
                _log.exception("a request could not be answered")
            reply = _encode({"type": "reply", "ref": ref, "ok": False, "error": str(error) if is_refused else DEFECT})
        if not peer.writer.is_closing():
            peer.writer.write(reply)
