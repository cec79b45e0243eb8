"""The thread that writes the record, so that no state of the disk can hold up a step."""

import errno
import logging
import queue
import sqlite3
import threading
import time
from concurrent.futures import Future
from contextlib import suppress
from pathlib import Path

from wheelhouse.i18n import N_
from wheelhouse.record import resume
from wheelhouse.record.reader import Record
from wheelhouse.record.reserve import Reserve
from wheelhouse.record.schema import FILE, Configuration
from wheelhouse.record.store import Entry, NewerFormat, Store, set_aside
from wheelhouse.snapshot import Json
from wheelhouse.vessel.station import Retention

_QUEUED, _HELD_EVENTS = 600, 20_000
_RETRY, _STUCK, _PRUNE, _CLOSING = 2.0, 10.0, 60.0, 5.0  # s
_STAYS_FULL = 10.0  # s: after a write has found it so; a quota does not show in the free space
_ROOM_FOR_INPUT = 500_000  # bytes within the file: beyond what packing two minutes needs, this is kept for events
_FULL, _READ_ONLY = N_("the disk is full"), N_("the disk is read-only")
_OLD_GIVES_WAY, _ONLY_EVENTS = (
    N_("the disk is full, so old input is dropped"),
    N_("the disk is full, so only events are kept"),
)
_log = logging.getLogger("wheelhouse")


def _is_of_a_full_disk(error: Exception) -> bool:
    code = getattr(error, "sqlite_errorcode", 0)
    is_full = code & 0xFF == sqlite3.SQLITE_FULL or code == sqlite3.SQLITE_IOERR_SHMSIZE
    return is_full or getattr(error, "errno", 0) in (errno.ENOSPC, errno.EDQUOT)


class Writer:
    """On a full disk old input gives way, and then new input too. While it fails, events wait in memory."""

    def __init__(self, folder: Path, configuration: Configuration, retention: Retention) -> None:
        self.folder, self._configuration, self._retention = folder, configuration, retention
        self.set_aside_at: float | None = None
        self.damage_seen_at: float | None = None  # by a reader in this process
        self.gap = False  # steps were dropped, so the next must say what stood before it
        self._failure: str | None = None
        self._busy_since: float | None = None
        self._queue: queue.SimpleQueue[tuple[Entry, Future[bool]] | None] = queue.SimpleQueue()
        self._store: Store | None = None
        self._held = Entry()
        self._reserve = Reserve(folder)
        self._retry_at = self._pruned = self._full_until = float("-inf")
        self._thread = threading.Thread(target=self._run, name="record", daemon=True)
        self._thread.start()

    @property
    def fault(self) -> str | None:
        busy = self._busy_since
        return N_("the disk does not answer") if busy and time.monotonic() - busy > _STUCK else self._failure

    @property
    def takes_input(self) -> bool:
        return self.fault in (None, _OLD_GIVES_WAY)

    def note_damage(self, record: Record) -> None:
        if record.damage():
            self.damage_seen_at = time.monotonic()

    def write(self, entry: Entry) -> Future[bool]:
        """The future says whether the entry is on disk."""
        done: Future[bool] = Future()
        done.set_running_or_notify_cancel()
        if self._queue.qsize() > (_HELD_EVENTS if entry.events else _QUEUED):
            self.gap = True
            done.set_result(False)
        else:
            self._queue.put((entry, done))
        return done

    def close(self) -> None:
        self._queue.put(None)
        self._thread.join(_CLOSING)

    def _run(self) -> None:
        while True:
            items = [self._queue.get()]
            while not self._queue.empty():
                items.append(self._queue.get())
            self._busy_since = time.monotonic()
            batch = [item for item in items if item]
            if None in items:
                self._retry_at = 0
            written = self._attempt([entry for entry, _ in batch])
            for _, done in batch:
                done.set_result(written)
            self._busy_since = None
            if None in items:
                with suppress(Exception):
                    if self._store:
                        self._store.finish()
                self._close()
                return

    def _attempt(self, entries: list[Entry]) -> bool:
        held = self._held
        held.resume = next((entry.resume for entry in reversed(entries) if entry.resume), held.resume)
        if held.resume:
            self._save(held.resume)
        if time.monotonic() >= self._retry_at:
            try:
                shortage = self._write_with_the_reserve([held, *entries])
            except Exception as error:  # whatever it is, it must be told, and the thread must live to try again
                self._fail(error)
            else:
                held.events, self._failure = [], N_("the condition cannot be saved") if held.resume else shortage
                return held.resume is None
        held.events = (held.events + [event for entry in entries for event in entry.events])[-_HELD_EVENTS:]
        self.gap = True
        return False

    def _save(self, standing: Json) -> None:
        while True:
            try:
                resume.save(self.folder, standing)
            except OSError as error:
                if _is_of_a_full_disk(error) and self._reserve.release():
                    continue
            else:
                self._held.resume = None
            return

    def _write_with_the_reserve(self, entries: list[Entry]) -> str | None:
        """Returns what a full disk has cost."""
        is_full, is_last_try = time.monotonic() < self._full_until or self._reserve.disk_is_full(), False
        while True:
            try:
                return self._write(entries, is_full, is_last_try)
            except (sqlite3.Error, OSError) as error:
                if is_last_try or not _is_of_a_full_disk(error):
                    raise
                self._full_until = time.monotonic() + _STAYS_FULL
                is_full, is_last_try = True, not self._reserve.release()
                if self._store:
                    self._store.begin_anew()
                    with suppress(sqlite3.OperationalError):
                        self._store.fold_log()

    def _write(self, entries: list[Entry], is_full: bool, is_last_try: bool) -> str | None:
        store = self._store = self._store or Store(self.folder, self._configuration)
        shortage = None
        if is_last_try:
            store.bounds.drop_the_last_input()
        if is_full:
            shortage = _OLD_GIVES_WAY if not is_last_try and store.bounds.free(_ROOM_FOR_INPUT) else _ONLY_EVENTS
        if shortage == _ONLY_EVENTS:
            entries, self.gap = [Entry(entry.events, forwarded=entry.forwarded) for entry in entries], True
        elif store.bounds.seconds_run - self._pruned >= _PRUNE and store.bounds.prune(self._retention):
            self._pruned = store.bounds.seconds_run
        store.write(entries)
        return shortage

    def _fail(self, error: Exception) -> None:
        code = getattr(error, "sqlite_errorcode", 0) & 0xFF
        number = getattr(error, "errno", 0)
        damaged = (
            code in (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB, sqlite3.SQLITE_ERROR)
            or type(error) in (sqlite3.DatabaseError, UnicodeDecodeError)  # the latter, where SQLite quotes the damage
        )
        if isinstance(error, NewerFormat):
            failure = N_("the record is from a newer release")
        elif _is_of_a_full_disk(error):
            failure = _FULL
        elif code == sqlite3.SQLITE_READONLY or number in (errno.EROFS, errno.EACCES, errno.EPERM):
            failure = _READ_ONLY
        elif not (damaged or isinstance(error, sqlite3.Error | OSError)):
            failure = N_("a fault in the program")
        else:
            failure = N_("the record is damaged") if damaged else N_("the disk reports an error")
        if failure != self._failure:
            _log.warning("cannot write the record in %s: %s (%s)", self.folder, failure, error)
        self._failure, self._retry_at = failure, time.monotonic() + _RETRY
        if damaged:  # first, because closing would fold the log of the last writes into the damaged file
            with suppress(OSError):
                _log.warning("the damaged record is kept as %s", set_aside(self.folder / FILE))
                self.set_aside_at = time.monotonic()
        self._close()

    def _close(self) -> None:
        if self._store:
            with suppress(sqlite3.Error):
                self._store.db.close()
        self._store, self._pruned = None, float("-inf")
