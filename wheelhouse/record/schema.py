"""The record's tables, and the packing of its blobs. docs/record.md describes format 1 for readers of the file."""

import json
import zlib
from collections.abc import Callable, Sequence
from typing import Any

FILE = "record.sqlite3"
FORMAT = 1
APPLICATION_ID = int.from_bytes(b"WhHs")


def _largest(values: Sequence[float]) -> float:
    return max(values, key=abs)


def _last(values: Sequence[float]) -> float:
    return values[-1]


# Each sample covers half a second, and keeps the worst of it.
SAMPLED: dict[str, tuple[str, Callable[[Sequence[float]], float]]] = {
    "hook_load": ("t", max),
    "permissible_load": ("t", min),
    "minimum_load": ("t", max),
    "radius": ("m", max),
    "slew": ("deg", _last),
    "heel": ("deg", _largest),
    "trim": ("deg", _largest),
    "draught": ("m", max),
    "freeboard": ("m", min),
    "safety_distance": ("m", min),
    "design_freeboard": ("m", min),
    "design_safety_distance": ("m", min),
    "unexplained_weight": ("t", _largest),
    "wind_speed": ("m/s", max),
}

TABLES = f"""
BEGIN;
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
PRAGMA user_version = {FORMAT};
COMMIT;
"""


def pack(data: Any) -> bytes:
    return zlib.compress(json.dumps(data, separators=(",", ":")).encode())


def unpack(blob: bytes) -> Any:
    return json.loads(zlib.decompress(blob))
