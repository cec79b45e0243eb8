"""Writing to the record, and keeping it within its bounds. Only the writer's thread calls this."""

import json
import os
import sqlite3
import time
import zlib
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import datetime
from pathlib import Path
from typing import Any

from wheelhouse.record.schema import APPLICATION_ID, FILE, FORMAT, SAMPLED, TABLES, pack
from wheelhouse.vessel.station import Retention

_BATCH = 5000  # rows that age out at a time: this is all that a clock set years ahead can cost in a minute
_DAY = 86400


class NewerFormat(Exception):
    pass


@dataclass
class Entry:
    """What goes to disk together."""

    events: list[dict[str, Any]] = field(default_factory=list)
    sample: list[float | None] | None = None  # the time, then `SAMPLED`
    inputs: tuple[float, dict[str, Any]] | None = None
    state: bytes | None = None  # as it was before these inputs
    resume: dict[str, Any] | None = None
    forwarded: int | None = None


class Store:
    def __init__(self, folder: Path, configuration: tuple[str, str, str, str]) -> None:
        folder.mkdir(mode=0o750, parents=True, exist_ok=True)
        self.path, self.checksum = folder / FILE, configuration[0]
        if not self.path.exists():
            self.path.touch(0o640)
        self.inode = self.path.stat().st_ino
        self.db = sqlite3.connect(self.path, timeout=2)
        try:
            self._prepare(configuration)
        except BaseException:
            self.db.close()
            raise

    def _prepare(self, configuration: tuple[str, str, str, str]) -> None:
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
        if not tables:
            self.db.executescript(TABLES)
        with self.db:
            self.db.execute("INSERT OR IGNORE INTO configurations VALUES (?, ?, ?, ?)", configuration)

    def _number(self, query: str) -> int:
        return int(self.db.execute(query).fetchone()[0] or 0)

    def write(self, entries: Sequence[Entry]) -> None:
        if self.path.stat().st_ino != self.inode:
            raise OSError("the file was replaced")
        with self.db:
            for entry in entries:
                rows = [
                    (datetime.fromisoformat(event["time"]).timestamp(), event["kind"], json.dumps(event))
                    for event in entry.events
                ]
                self.db.executemany("INSERT INTO events (time, kind, data) VALUES (?, ?, ?)", rows)
                if entry.sample:
                    self.db.execute(f"INSERT INTO samples VALUES (NULL, ?{', ?' * len(SAMPLED)})", entry.sample)
                if entry.inputs:
                    state = (self.checksum, zlib.compress(entry.state)) if entry.state else (None, None)
                    self.db.execute(
                        "INSERT INTO inputs VALUES (NULL, ?, ?, ?, ?)", (entry.inputs[0], *state, pack(entry.inputs[1]))
                    )
                if entry.forwarded is not None:
                    self.db.execute("INSERT OR REPLACE INTO marks VALUES ('forwarded', ?)", (entry.forwarded,))

    def size(self) -> int:
        return (self._number("PRAGMA page_count") - self._number("PRAGMA freelist_count")) * self._number(
            "PRAGMA page_size"
        )

    def prune(self, keep: Retention, now: float) -> bool:
        """Raw input goes first and events last. Returns whether it is within its size."""
        with self.db:
            for table, days in (
                ("inputs", keep.days),
                ("samples", keep.days),
                ("events", max(keep.event_days, keep.days)),
            ):
                oldest = f"SELECT min(id) + {_BATCH} FROM {table}"
                self.db.execute(f"DELETE FROM {table} WHERE id < ({oldest}) AND time < ?", (now - days * _DAY,))
        for _ in range(20):
            if self.size() <= keep.megabytes * 1e6 or not self._make_room():
                return True
        return False

    def _make_room(self, rows: int = 200) -> bool:
        """Drops the oldest rows of the first table that has more than the last few minutes."""
        for table in ("inputs", "samples", "events"):
            if self._number(f"SELECT (SELECT max(id) FROM {table}) - (SELECT min(id) FROM {table})") > 2 * rows:
                with self.db:
                    self.db.execute(f"DELETE FROM {table} WHERE id < (SELECT min(id) + ? FROM {table})", (rows,))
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
