"""The record as files: tables for a spreadsheet, one source's raw input, and the vessel file in force."""

import codecs
from collections.abc import Callable, Iterator, Sequence
from itertools import chain

from wheelhouse.clock import seconds_of, timestamp
from wheelhouse.errors import InputError
from wheelhouse.events import describe
from wheelhouse.files.models import nearest
from wheelhouse.files.spreadsheet import csv_lines
from wheelhouse.record.history import recorded_bytes, recorded_readings, recorded_setup
from wheelhouse.record.reader import Period, Record
from wheelhouse.record.schema import SAMPLED

Rows = Iterator[tuple[float, Sequence[object]]]
_LIFT_COLUMNS = {
    "seconds": "s",
    "peak_load": "t",
    "peak_share": "%",
    "moved": "t",
    "radius": "m",
    "slew": "deg",
    "freeboard": "m",
    "safety_distance": "m",
}
_EVENT_COLUMNS = ("kind", "id", "subject", "priority", "change", "clause", "who")


def _samples(record: Record, period: Period) -> Rows:
    return ((row[0], row[1:]) for row in record.samples(period))


def _events(record: Record, period: Period) -> Rows:
    for event in record.events(period):
        yield (
            seconds_of(event["time"]),
            [*map(event.get, _EVENT_COLUMNS), describe(event, who=False)],
        )


def _lifts(record: Record, period: Period) -> Rows:
    for event in record.events(period, ["lift"]):
        yield seconds_of(event["started"]), [event[key] for key in _LIFT_COLUMNS]


def _readings(record: Record, period: Period) -> Rows:
    return ((wall, (source, *reading)) for _, wall, (source, reading) in recorded_readings(record, period))


_TABLES: dict[str, tuple[Sequence[str], Callable[[Record, Period], Rows]]] = {
    "samples": ([f"{name} ({unit})" for name, (unit, _) in SAMPLED.items()], _samples),
    "events": ([*_EVENT_COLUMNS, "text"], _events),
    "lifts": ([f"{name} ({unit})" for name, unit in _LIFT_COLUMNS.items()], _lifts),
    "readings": (["source", "field", "value", "unit", "status", "sentence"], _readings),
}


def exported(
    record: Record, what: str, period: Period, source: str | None, semicolons: bool, reached: Callable[[float], None]
) -> Iterator[bytes]:
    if what in ("raw", "vessel"):
        if not (checksum := record.configuration_at(period[0] or period[1])):
            raise InputError("the record holds no configuration")
        if what == "vessel":
            return iter([record.configuration(checksum).vessel_file.encode()])
        names = [each.name for each in recorded_setup(record, checksum).station.sources]
        if source is None and len(names) == 1:
            source = names[0]
        if source not in names:
            raise InputError(f"raw input needs its --source; {nearest(source or '', names)}")
        return recorded_bytes(record, period, source or "")
    if what not in _TABLES:
        raise InputError(f"'{what}' cannot be exported; {nearest(what, [*_TABLES, 'raw', 'capture', 'vessel'])}")
    headings, rows = _TABLES[what]

    def lines() -> Iterator[Sequence[object]]:
        yield ["time (UTC)", *headings]
        for count, (time, cells) in enumerate(rows(record, period)):
            if count % 500 == 0:
                reached(time)
            yield [timestamp(time)[:-1].replace("T", " "), *cells]

    return chain([codecs.BOM_UTF8], (line.encode() for line in csv_lines(lines(), semicolons)))
