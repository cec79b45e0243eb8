"""Calls each recipient by a ledger of their own, so that one who cannot be reached costs the others nothing."""

import asyncio
import hashlib
import logging
import time
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from pydantic import TypeAdapter

from wheelhouse.errors import InputError
from wheelhouse.i18n import N_
from wheelhouse.record.resume import write_whole
from wheelhouse.service.calls.ledger import Ledger, Message, Trouble
from wheelhouse.service.calls.sending import send, service_of, urls_in

_LOOK = 0.25  # s
_LEDGERS = TypeAdapter(dict[str, Ledger])
_log = logging.getLogger("wheelhouse")


class Seen(NamedTuple):
    troubles: Mapping[str, Trouble]
    is_unknown: Callable[[str], bool] = lambda _key: False  # nothing is heard now of a trouble with that key


class Caller:
    def __init__(self, urls: Sequence[str] | Path, again: float, file: Path, look: Callable[[], Seen]) -> None:
        """What has been told is kept in `file`, or a program that restarts again and again would call each time."""
        self._urls, self._again, self._file, self._look = urls, again, file, look
        self._ledgers: dict[str, Ledger] = {}
        self._own_fault: str | None = None
        self._saving = asyncio.Lock()

    @property
    def fault(self) -> str | None:
        is_failing = any(ledger.failures and ledger.has_something_to_tell for ledger in self._ledgers.values())
        return self._own_fault or (N_("a message does not get through") if is_failing else None)

    def fail(self, why: str) -> None:
        self._own_fault = why

    async def run(self) -> None:
        urls, kept = await self._recipients(), await asyncio.to_thread(self._kept)
        keys = {hashlib.sha256(url.encode()).hexdigest()[:16]: url for url in urls}
        self._ledgers = {key: replace(kept.get(key, Ledger(self._again)), again=self._again) for key in keys}
        self._own_fault = None
        async with asyncio.TaskGroup() as tasks:
            for key, url in keys.items():
                tasks.create_task(self._keep_calling(url, self._ledgers[key]))

    async def _recipients(self) -> Sequence[str]:
        while isinstance(self._urls, Path):
            try:
                return await asyncio.to_thread(urls_in, self._urls)
            except InputError:
                self.fail(N_("its settings cannot be used"))
            await asyncio.sleep(20 * _LOOK)
        return self._urls

    def _kept(self) -> dict[str, Ledger]:
        """What is damaged is begun anew: a call too many is the lesser harm."""
        try:
            return _LEDGERS.validate_json(self._file.read_bytes())
        except (OSError, ValueError):
            return {}

    async def _keep_calling(self, url: str, ledger: Ledger) -> None:
        sending: asyncio.Task[None] | None = None
        try:
            while True:
                troubles, is_unknown = self._look()
                ledger.see(troubles, now := time.time(), is_unknown)
                if sending and sending.done():
                    sending.result()
                    sending = None
                if sending is None and (message := ledger.due(now)):
                    sending = asyncio.create_task(self._call(url, ledger, message))
                await asyncio.sleep(_LOOK)
        finally:
            if sending:
                sending.cancel()
                await asyncio.wait([sending])

    async def _call(self, url: str, ledger: Ledger, message: Message) -> None:
        if await send(url, message.title, message.body):
            ledger.sent(message, time.time())
            _log.info("called %s://… : %s", service_of(url), message.body.replace("\n", " | "))
        else:
            ledger.failed(time.time())
            _log.warning("a call to %s://… did not get through, and will be tried again", service_of(url))
        async with self._saving:
            with suppress(OSError):
                await asyncio.to_thread(write_whole, self._file, _LEDGERS.dump_json(self._ledgers).decode())
