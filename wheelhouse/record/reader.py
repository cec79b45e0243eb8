"""Reading the record, while the monitor runs or after. It never writes, not even SQLite's own files."""

import json
import logging
import os
import sqlite3
import zlib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from wheelhouse.clock import timestamp
from wheelhouse.errors import InputError
from wheelhouse.record.schema import APPLICATION_ID, FILE, FORMAT, SAMPLED, Configuration

_PAGE = 2000  # rows a query: a slow reader then holds no transaction open, which would make the log grow for ever
Period = tuple[float, float]  # s since 1970
ALWAYS = (0.0, 1e11)
_log = logging.getLogger("wheelhouse")


class Record:
    def __init__(self, db: sqlite3.Connection, format: int) -> None:
        self.db, self.format = db, format
        self.damaged: set[float] = set()  # the times of the journal's rows that were found so

    def _rows(
        self, table: str, columns: str, period: Period, more: str = "", values: Sequence[Any] = ()
    ) -> Iterator[Any]:
        """In the order in which they were written, which a jump of the clock does not disturb."""
        after, last = self.db.execute(
            f"SELECT min(id) - 1, max(id) FROM {table} WHERE time BETWEEN ? AND ?", period
        ).fetchone()
        query = f"SELECT id, {columns} FROM {table} WHERE id > ? AND id <= ? AND +time BETWEEN ? AND ? {more}"
        query += f" ORDER BY id LIMIT {_PAGE}"
        while last and (rows := self.db.execute(query, (after, last, *period, *values)).fetchall()):
            after = rows[-1][0]
            yield from rows

    def span(self, period: Period = ALWAYS) -> Period | None:
        """The first and last time with samples."""
        query = "SELECT {}(time) FROM samples WHERE time BETWEEN ? AND ?"
        first, last = (self.db.execute(query.format(end), period).fetchone()[0] for end in ("min", "max"))
        return None if first is None else (first, last)

    def events(self, period: Period = ALWAYS, kinds: Sequence[str] = ()) -> Iterator[dict[str, Any]]:
        more = f"AND kind IN ({', '.join('?' * len(kinds))})" if kinds else ""
        return ({"number": id, **json.loads(data)} for id, data in self._rows("events", "data", period, more, kinds))

    def events_after(self, number: int, most: int) -> list[dict[str, Any]]:
        rows = self.db.execute("SELECT id, data FROM events WHERE id > ? ORDER BY id LIMIT ?", (number, most))
        return [{"number": id, **json.loads(data)} for id, data in rows]

    def events_until(self, number: int, most: int) -> list[dict[str, Any]]:
        rows = self.db.execute("SELECT data FROM events WHERE id <= ? ORDER BY id DESC LIMIT ?", (number, most))
        return [json.loads(data) for (data,) in rows][::-1]

    def latest_events(self, most: int, before: float = ALWAYS[1]) -> list[dict[str, Any]]:
        rows = self.db.execute("SELECT data FROM events WHERE +time <= ? ORDER BY id DESC LIMIT ?", (before, most))
        return [json.loads(data) for (data,) in rows][::-1]

    def samples(self, period: Period = ALWAYS, names: Sequence[str] = tuple(SAMPLED)) -> Iterator[Any]:
        """Rows of the time and the named values."""
        return (row[1:] for row in self._rows("samples", ", ".join(["time", *names]), period))

    def mark(self, name: str) -> Any:
        return (self.db.execute("SELECT value FROM marks WHERE name = ?", (name,)).fetchone() or [None])[0]

    def configuration(self, checksum: str) -> Configuration:
        query = "SELECT checksum, vessel_file, vessel, station FROM configurations WHERE checksum = ?"
        return Configuration(*self.db.execute(query, (checksum,)).fetchone())

    def configuration_at(self, time: float) -> str | None:
        query = "SELECT data FROM events WHERE kind = 'started' ORDER BY time > ?, abs(time - ?) LIMIT 1"
        row = self.db.execute(query, (time, time)).fetchone()
        return str(json.loads(row[0])["configuration"]) if row else None


@contextmanager
def open_record(folder: Path) -> Iterator[Record]:
    path = folder if os.path.isfile(folder) else folder / FILE
    # Not tried by opening it: closing any descriptor of a file drops the locks that this process's writer holds.
    if not os.access(path, os.R_OK):
        if os.path.exists(path) or (os.path.isdir(folder) and not os.access(folder, os.X_OK)):
            raise InputError("you may not read the record; join the group that owns it", path)
        raise InputError("there is no record here; name the monitor's --data-dir", folder)
    # With no log beside it the monitor has stopped, and opening the file in the usual way would create one.
    mode = "mode=ro" if Path(f"{path}-wal").exists() else "immutable=1"
    db = sqlite3.connect(f"{path.absolute().as_uri()}?{mode}", uri=True, timeout=5, check_same_thread=False)
    try:
        owner, version = (db.execute(f"PRAGMA {name}").fetchone()[0] for name in ("application_id", "user_version"))
        if owner != APPLICATION_ID:
            raise InputError("is not a Wheelhouse record", path)
        if version > FORMAT:
            raise InputError(f"has format {version}, and this release reads format {FORMAT}; upgrade Wheelhouse", path)
        record = Record(db, version)
        try:
            yield record
        finally:  # and not sooner, when a display may have the terminal
            for time in sorted(record.damaged):
                _log.warning("note: up to two minutes of the record from %s are damaged, and left out", timestamp(time))
    except (sqlite3.Error, zlib.error) as error:
        raise InputError(f"cannot be read: {error}", path) from None
    finally:
        db.close()
