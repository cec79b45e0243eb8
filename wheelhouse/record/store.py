"""Writing to the record, and keeping it within its bounds. Only the writer's thread calls this."""

import json
import os
import sqlite3
import time
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import datetime
from pathlib import Path

from wheelhouse.messages.inputs import StepInput
from wheelhouse.record.journal import Blobs, Packer, Screen, plain
from wheelhouse.record.schema import APPLICATION_ID, FILE, FORMAT, SAMPLED, Configuration, upgrade_from
from wheelhouse.record.screens import screen_of
from wheelhouse.snapshot import Json
from wheelhouse.vessel.station import Retention

_BATCH = 5000  # rows that age out at a time: this is all that a clock set years ahead can cost in a minute
_ROOM_BATCH = 200  # rows that make room at a time
_CACHE = 400  # kB of pages in memory; a writer that only appends comes back to few
_DAY = 86400
# In the order in which they make room, each with the ids that a half second's row takes.
_TABLES = {"inputs": 1, "journal": 5, "samples": 1, "events": 1}


class NewerFormat(Exception):
    pass


@dataclass
class Entry:
    """What goes to disk together."""

    events: list[Json] = field(default_factory=list)
    sample: list[float | None] | None = None  # the time, then `SAMPLED`
    steps: list[StepInput] = field(default_factory=list)
    steps_before: int = 0  # since the monitor started, those that were dropped included
    screens: list[Screen] = field(default_factory=list)  # whole snapshots still
    resume: Json | None = None
    forwarded: int | None = None


class Store:
    def __init__(self, folder: Path, configuration: Configuration) -> None:
        folder.mkdir(mode=0o750, parents=True, exist_ok=True)
        self.path, self.checksum = folder / FILE, configuration.checksum
        if not self.path.exists():
            self.path.touch(0o640)
        self.inode = self.path.stat().st_ino
        self.db = sqlite3.connect(self.path, timeout=2)
        try:
            self._prepare(configuration)
            self._last_step = self._number("SELECT max(id) FROM journal")
        except BaseException:
            self.db.close()
            raise
        self._steps_due: int | None = None  # the next entry's `steps_before`, unless some are missing
        self._packer: Packer | None = None  # of the rows since the last that opened

    def _prepare(self, configuration: Configuration) -> None:
        owner, version, tables = (
            self._number(f"PRAGMA {name}") for name in ("application_id", "user_version", "schema_version")
        )
        if tables and owner != APPLICATION_ID:
            raise sqlite3.DatabaseError("this is another program's database")
        if version > FORMAT:
            raise NewerFormat
        self.db.executescript(
            "PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA journal_size_limit = 8000000"
        )
        self.db.execute(f"PRAGMA cache_size = -{_CACHE}")
        if version < FORMAT:
            self.db.executescript(upgrade_from(version))
        with self.db:
            self.db.execute("INSERT OR IGNORE INTO configurations VALUES (?, ?, ?, ?)", configuration)

    def _number(self, query: str) -> int:
        return int(self.db.execute(query).fetchone()[0] or 0)

    def write(self, entries: Sequence[Entry]) -> None:
        """After an error the store must be closed, and another opened."""
        if self.path.stat().st_ino != self.inode:
            raise OSError("the file was replaced")
        with self.db:
            for entry in entries:
                rows = [
                    (datetime.fromisoformat(event["time"]).timestamp(), event["kind"], json.dumps(event))
                    for event in entry.events
                ]
                events_before = self._number("SELECT max(id) FROM events")
                self.db.executemany("INSERT INTO events (time, kind, data) VALUES (?, ?, ?)", rows)
                if entry.sample:
                    self.db.execute(f"INSERT INTO samples VALUES (NULL, ?{', ?' * len(SAMPLED)})", entry.sample)
                if entry.steps:
                    self._add_to_journal(entry, events_before)
                if entry.forwarded is not None:
                    self.db.execute("INSERT OR REPLACE INTO marks VALUES ('forwarded', ?)", (entry.forwarded,))

    def _add_to_journal(self, entry: Entry, events_before: int) -> None:
        steps, screens = entry.steps, [screen_of(each.wall, each.snapshot, events_before) for each in entry.screens]
        if entry.events and screens:  # they are of its last step
            screens[-1] = screens[-1]._replace(last_event=self._number("SELECT max(id) FROM events"))
        if entry.steps_before != self._steps_due:  # a number is left out, so that readers see the gap
            self._pack()
            self._last_step += 1
        self._steps_due = entry.steps_before + len(steps)
        if opens := steps[0].standing is not None:
            self._pack()
            self._packer = Packer(steps[0].wall)
        self._last_step += len(steps)
        self._insert(steps[0].wall, opens, plain(steps, screens))
        if self._packer:
            self._packer.add(steps, screens)

    def _insert(self, wall: float, opens: bool, blobs: Blobs) -> None:
        row = (self._last_step, wall, opens, self.checksum, *blobs)
        self.db.execute("INSERT INTO journal VALUES (?, ?, ?, ?, ?, ?)", row)

    def _pack(self) -> None:
        """Replaces the rows since the last that opened by one."""
        packer, self._packer = self._packer, None
        if packer:
            self.db.execute("DELETE FROM journal WHERE id > ?", (self._last_step - packer.step_count,))
            self._insert(packer.began, True, packer.packed())

    def finish(self) -> None:
        """Before a stop. Without it the last rows only stay larger."""
        with self.db:
            self._pack()

    def size(self) -> int:
        return (self._number("PRAGMA page_count") - self._number("PRAGMA freelist_count")) * self._number(
            "PRAGMA page_size"
        )

    def prune(self, keep: Retention, now: float) -> bool:
        """Raw input and screens go first, and events last. Returns whether it is within its size."""
        with self.db:
            for table, ids in _TABLES.items():
                days = max(keep.event_days, keep.days) if table == "events" else keep.days
                oldest = f"SELECT min(id) + {_BATCH * ids} FROM {table}"
                self.db.execute(f"DELETE FROM {table} WHERE id < ({oldest}) AND time < ?", (now - days * _DAY,))
        for _ in range(20):
            if self.size() <= keep.megabytes * 1e6 or not self._make_room():
                return True
        return False

    def _make_room(self) -> bool:
        """Drops the oldest rows of the first table that has more than the last few minutes."""
        for table, ids in _TABLES.items():
            batch = _ROOM_BATCH * ids
            if self._number(f"SELECT (SELECT max(id) FROM {table}) - (SELECT min(id) FROM {table})") > 2 * batch:
                with self.db:
                    self.db.execute(f"DELETE FROM {table} WHERE id < (SELECT min(id) + ? FROM {table})", (batch,))
                return True
        return False


def set_aside(path: Path) -> Path:
    """Renames a damaged file, with SQLite's companions, and overwrites nothing."""
    stamp, number = time.strftime("%Y%m%dT%H%M%SZ", time.gmtime()), 0
    while (aside := path.with_name(f"damaged-{stamp}{f'-{number}' * bool(number)}-{path.name}")).exists():
        number += 1
    for ending in ("-wal", "-shm", ""):
        if Path(f"{path}{ending}").exists():
            os.rename(f"{path}{ending}", f"{aside}{ending}")
    return aside
