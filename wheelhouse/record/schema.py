"""The record's tables. docs/record.md describes them for readers of the file."""

import hashlib
from collections.abc import Callable, Sequence
from typing import NamedTuple

FILE = "record.sqlite3"
FORMAT = 2
APPLICATION_ID = int.from_bytes(b"WhHs")


class Configuration(NamedTuple):
    checksum: str
    vessel_file: str  # as it was written
    vessel: str  # as it was read, in JSON
    station: str

    @classmethod
    def of(cls, vessel_file: str, vessel: str, station: str) -> "Configuration":
        return cls(hashlib.sha256((vessel_file + vessel + station).encode()).hexdigest(), vessel_file, vessel, station)


def _largest(values: Sequence[float]) -> float:
    return max(values, key=abs)


def _last(values: Sequence[float]) -> float:
    return values[-1]


class Sampled(NamedTuple):
    unit: str
    worst: Callable[[Sequence[float]], float]


# Each sample covers half a second, and keeps the worst of it.
SAMPLED: dict[str, Sampled] = {
    "hook_load": Sampled("t", max),
    "permissible_load": Sampled("t", min),
    "minimum_load": Sampled("t", max),
    "radius": Sampled("m", max),
    "slew": Sampled("deg", _last),
    "heel": Sampled("deg", _largest),
    "trim": Sampled("deg", _largest),
    "draught": Sampled("m", max),
    "freeboard": Sampled("m", min),
    "safety_distance": Sampled("m", min),
    "design_freeboard": Sampled("m", min),
    "design_safety_distance": Sampled("m", min),
    "unexplained_weight": Sampled("t", _largest),
    "wind_speed": Sampled("m/s", max),
}

_FORMAT_1 = f"""
CREATE TABLE configurations (
    checksum TEXT PRIMARY KEY, vessel_file TEXT NOT NULL, vessel TEXT NOT NULL, station TEXT NOT NULL);
CREATE TABLE events (id INTEGER PRIMARY KEY AUTOINCREMENT, time REAL NOT NULL, kind TEXT NOT NULL, data TEXT NOT NULL);
CREATE TABLE samples (id INTEGER PRIMARY KEY, time REAL NOT NULL, {", ".join(f"{name} REAL" for name in SAMPLED)});
CREATE TABLE inputs (id INTEGER PRIMARY KEY, time REAL NOT NULL, configuration TEXT, state BLOB, data BLOB NOT NULL);
CREATE TABLE marks (name TEXT PRIMARY KEY, value NOT NULL);
CREATE INDEX events_by_time ON events (time);
CREATE INDEX samples_by_time ON samples (time);
CREATE INDEX states_by_time ON inputs (time) WHERE state IS NOT NULL;
INSERT INTO marks VALUES ('identity', lower(hex(randomblob(8))));
PRAGMA application_id = {APPLICATION_ID};
"""
# A row's id is the number of its last step, counted through the whole record with one left out at each gap.
# Its time is that of its first step.
# It `opens` where that step says what stood before it, so that a core can start from there.
_FORMAT_2 = """
CREATE TABLE journal (
    id INTEGER PRIMARY KEY, time REAL NOT NULL, opens INTEGER NOT NULL, configuration TEXT NOT NULL,
    steps BLOB NOT NULL, screens BLOB NOT NULL);
CREATE INDEX journal_by_time ON journal (time);
"""
# The last ids that there were when the monitor had run for so many seconds in all.
AGES = "CREATE TABLE IF NOT EXISTS ages (seconds REAL PRIMARY KEY, inputs, journal, samples, events)"
STRETCH = 120  # s: the most that one row of the journal covers, and the time between two states of format 1


def upgrade_from(version: int) -> str:
    """0 is an empty file. It only adds, and in one transaction, so a kill leaves either format whole."""
    return f"BEGIN IMMEDIATE; {''.join((_FORMAT_1, _FORMAT_2)[version:])} PRAGMA user_version = {FORMAT}; COMMIT;"
