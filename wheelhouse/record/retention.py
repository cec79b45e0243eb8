"""What leaves the record, and when. Its age is the time that the monitor has run: the clock may say anything."""

import sqlite3

from wheelhouse.record.schema import AGES
from wheelhouse.vessel.station import Retention

_BATCH = 5000  # rows that age out at a time
_ROOM_BATCH = 200  # rows that make room at a time
_ROUNDS = 20  # of making room, after which the writer's other work comes first
_HOUR, _DAY = 3600, 86400
# In the order in which they make room, each with the ids that a half second's row takes.
_TABLES = {"inputs": 1, "journal": 5, "samples": 1, "events": 1}


class Bounds:
    def __init__(self, db: sqlite3.Connection) -> None:
        self._db = db
        with db:
            db.execute(AGES)
        # Either figure may be damaged. The smaller keeps more, and so it counts where they disagree.
        marked = self._number("SELECT max(value) FROM marks WHERE name = 'seconds_run' AND value BETWEEN 0 AND 1e10")
        last_age = self._number("SELECT max(seconds) FROM ages WHERE seconds BETWEEN 0 AND 1e10")
        self.seconds_run = float(marked if marked - last_age < _DAY else last_age)
        self._last_age = min(last_age, marked)

    def _number(self, query: str) -> int:
        return int(self._db.execute(query).fetchone()[0] or 0)

    def _bytes(self, pragma: str) -> int:
        return self._number(f"PRAGMA {pragma}") * self._number("PRAGMA page_size")

    def size(self) -> int:
        return self._bytes("page_count") - self._bytes("freelist_count")

    def note_age(self) -> None:
        """Within a transaction."""
        self._db.execute("INSERT OR REPLACE INTO marks VALUES ('seconds_run', ?)", (self.seconds_run,))
        if self.seconds_run - self._last_age >= _HOUR:
            lasts = ", ".join(f"(SELECT coalesce(max(id), 0) FROM {table})" for table in _TABLES)
            self._db.execute(f"INSERT OR IGNORE INTO ages SELECT ?, {lasts}", (self.seconds_run,))
            self._last_age = int(self.seconds_run)

    def prune(self, keep: Retention) -> bool:
        """Raw input and screens go first, and events last. Returns whether it is within its size."""
        longest = max(keep.event_days, keep.days)
        with self._db:
            self.note_age()
            for table, ids in _TABLES.items():
                aged = self.seconds_run - (longest if table == "events" else keep.days) * _DAY
                since = "SELECT max(seconds) FROM ages WHERE seconds BETWEEN 0 AND ?"
                # With the row after it, lest one damaged id take everything.
                then = (
                    f"SELECT min({table}) FROM (SELECT * FROM ages WHERE seconds >= ({since}) ORDER BY seconds LIMIT 2)"
                )
                batch = f"SELECT min(id) + {_BATCH * ids} FROM {table}"
                self._db.execute(f"DELETE FROM {table} WHERE id < min(({batch}), ({then}))", (aged,))
            self._db.execute("DELETE FROM ages WHERE seconds < ?", (self.seconds_run - (longest + 1) * _DAY,))
        return any(self.size() <= keep.megabytes * 1e6 or not self._drop_oldest(*_TABLES) for _ in range(_ROUNDS))

    def free(self, wanted: int) -> bool:
        """Makes room for so many bytes within the file, at no event's cost. Returns whether there is."""
        for _ in range(_ROUNDS):
            if self._bytes("freelist_count") >= wanted or not self._drop_oldest("inputs", "journal", "samples"):
                break
        return self._bytes("freelist_count") >= wanted

    def drop_the_last_input(self) -> None:
        """But for one row, whose id the next must follow."""
        for table in ("inputs", "journal", "samples"):
            with self._db:
                ids = f"min((SELECT max(id) FROM {table}), (SELECT min(id) + {_BATCH} FROM {table}))"
                self._db.execute(f"DELETE FROM {table} WHERE id < {ids}")

    def _drop_oldest(self, *tables: str) -> bool:
        """From the first table that has more than the last few minutes."""
        for table in tables:
            batch = _ROOM_BATCH * _TABLES[table]
            if self._number(f"SELECT (SELECT max(id) FROM {table}) - (SELECT min(id) FROM {table})") > 2 * batch:
                with self._db:
                    self._db.execute(f"DELETE FROM {table} WHERE id < (SELECT min(id) + ? FROM {table})", (batch,))
                return True
        return False
