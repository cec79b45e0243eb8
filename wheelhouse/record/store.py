"""Writing to the record. Only the writer's thread calls this."""

import json
import os
import sqlite3
import time
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from wheelhouse.clock import PERIOD, seconds_of
from wheelhouse.messages.inputs import StepInput
from wheelhouse.record.journal import Blobs, Packer, Screen, plain
from wheelhouse.record.retention import Bounds
from wheelhouse.record.schema import APPLICATION_ID, FILE, FORMAT, SAMPLED, Configuration, upgrade_from
from wheelhouse.record.screens import screen_of
from wheelhouse.snapshot import Json

_CACHE = 400  # kB of pages in memory; a writer that only appends comes back to few
_LOG_PAGES = 250  # after which the log is folded into the file; a full disk must still have room for them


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
            self.bounds = Bounds(self.db)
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
        self.db.executescript(f"PRAGMA cache_size = -{_CACHE}; PRAGMA wal_autocheckpoint = {_LOG_PAGES}")
        self.db.execute("PRAGMA secure_delete = OFF")  # or making room would write all that it drops
        if version < FORMAT:
            self.db.executescript(upgrade_from(version))
        with self.db:
            same = "SELECT 1 FROM configurations WHERE (checksum, vessel_file, vessel, station) = (?, ?, ?, ?)"
            if not self.db.execute(same, configuration).fetchone():  # a damaged copy is mended
                self.db.execute("INSERT OR REPLACE INTO configurations VALUES (?, ?, ?, ?)", configuration)

    def _number(self, query: str) -> int:
        return int(self.db.execute(query).fetchone()[0] or 0)

    def write(self, entries: Sequence[Entry]) -> None:
        """After an error the store must `begin_anew`, or be closed."""
        if self.path.stat().st_ino != self.inode:
            raise OSError("the file was replaced")
        with self.db:
            for entry in entries:
                rows = [(seconds_of(event["time"]), event["kind"], json.dumps(event)) for event in entry.events]
                events_before = self._number("SELECT max(id) FROM events")
                self.db.executemany("INSERT INTO events (time, kind, data) VALUES (?, ?, ?)", rows)
                if entry.sample:
                    self.db.execute(f"INSERT INTO samples VALUES (NULL, ?{', ?' * len(SAMPLED)})", entry.sample)
                if entry.steps:
                    self._add_to_journal(entry, events_before)
                if entry.forwarded is not None:
                    self.db.execute("INSERT OR REPLACE INTO marks VALUES ('forwarded', ?)", (entry.forwarded,))

    def begin_anew(self) -> None:
        self._last_step, self._steps_due, self._packer = self._number("SELECT max(id) FROM journal"), None, None

    def fold_log(self) -> None:
        """So that the next writes use the space that the log already has."""
        self.db.execute("PRAGMA wal_checkpoint(PASSIVE)").fetchall()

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
        self.bounds.seconds_run += len(steps) * PERIOD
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
            self.bounds.note_age()


def set_aside(path: Path) -> Path:
    """Renames a damaged file, with SQLite's companions, and overwrites nothing."""
    stamp, number = time.strftime("%Y%m%dT%H%M%SZ", time.gmtime()), 0
    while (aside := path.with_name(f"damaged-{stamp}{f'-{number}' * bool(number)}-{path.name}")).exists():
        number += 1
    for ending in ("-wal", "-shm", ""):
        if Path(f"{path}{ending}").exists():
            os.rename(f"{path}{ending}", f"{aside}{ending}")
    return aside
