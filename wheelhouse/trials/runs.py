"""One run of a trial: its series on one clock, from a log or from between two marks in the record."""

from collections import defaultdict
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime
from functools import cached_property
from pathlib import Path

import numpy as np
from geographiclib.geodesic import Geodesic

from wheelhouse.clock import seconds_of
from wheelhouse.errors import InputError
from wheelhouse.files.models import build
from wheelhouse.hydrostatics.solids import Array
from wheelhouse.monitor.sensor import Senseless
from wheelhouse.record.history import recorded_readings, recorded_setup
from wheelhouse.record.reader import Record
from wheelhouse.sensors.log_files import logger_times, read_log
from wheelhouse.sensors.readings import Reading
from wheelhouse.vessel.sources import Source

_FIELDS: tuple[str, ...] = (
    "latitude",
    "longitude",
    "speed",
    "course",
    "heading",
    "rudder",
    "true_wind_speed",
    "wind_speed",
)
_FIELDS += ("water_speed", "engine_speed", "shaft_speed")
_FASTEST = 40  # m/s: a fix that would need more is a jump
_DAY = 86400


@dataclass(frozen=True)
class Run:
    name: str
    series: dict[str, Array]  # each is (time or value, sample), with time in seconds from the start

    def need(self, field: str) -> Array:
        if field not in self.series or self.series[field].shape[1] < 3:
            what = "positions" if field in ("latitude", "longitude") else field
            raise InputError(f"{self.name}: this trial needs {what}, and the run has none; see `wheelhouse decode`")
        return self.series[field]

    @cached_property
    def track(self) -> Array:
        """Time, and metres east and north of the first fix."""
        times, latitudes = self.need("latitude")
        longitudes = np.interp(times, *self.need("longitude"))
        lines = [
            Geodesic.WGS84.Inverse(latitudes[0], longitudes[0], *fix) for fix in zip(latitudes, longitudes, strict=True)
        ]
        distances, bearings = np.array([(line["s12"], np.radians(line["azi1"])) for line in lines]).T
        track, kept = np.array([times, distances * np.sin(bearings), distances * np.cos(bearings)]), [0]
        for index in range(1, len(times)):
            elapsed, *moved = track[:, index] - track[:, kept[-1]]
            if np.hypot(*moved) <= _FASTEST * elapsed + 10:
                kept.append(index)
        if len(kept) < max(3, len(times) / 2):
            raise InputError(f"{self.name}: the positions jump about; is there more than one receiver in it?")
        return track[:, kept]

    @cached_property
    def smoothed(self) -> Array:
        """Each second: the time, east and north, and their rates; from parabolas through the nearest fixes."""
        times, points = self.track[0], self.track[1:].T
        moments, rows = np.append(np.arange(times[0], times[-1] - 0.5), times[-1]), []
        for moment in moments:
            first, last = np.searchsorted(times, [moment - 6, moment + 6.001])
            first, last = (first, last) if last - first >= 5 else (max(first - 2, 0), last + 2)
            place, rate = np.polynomial.polynomial.polyfit(
                times[first:last] - moment, points[first:last], min(2, len(times[first:last]) - 1)
            )[:2]
            rows.append([moment, *place, *rate])
        return np.array(rows).T

    @cached_property
    def bearing(self) -> Array:
        """The direction in which it set out, east and north."""
        moved = self.smoothed[1:3] - self.smoothed[1:3, :1]
        distances = np.hypot(*moved)
        far = int(np.argmax(distances >= min(30, distances.max())))
        return np.asarray(moved[:, far] / distances[far] if distances[far] else [0.0, 1.0])

    @property
    def engine(self) -> Array | None:
        """The shaft's turns where they are logged, since an engine behind a gearbox never turns astern."""
        return self.series.get("shaft_speed", self.series.get("engine_speed"))

    def turned(self) -> Array:
        """Time, and the heading without its wrap at north."""
        times, headings = self.need("heading")
        return np.array([times, np.unwrap(headings, period=360)])


def _run(name: str, samples: Iterable[tuple[str, float, float]], began: float) -> Run:
    """`began` is the moment of the order, which may come well before the first good sample."""
    found: dict[str, dict[float, float]] = defaultdict(dict)
    for field, time, value in samples:
        found[field].setdefault(time, value)  # several sentences may carry the same fix
    if not found:
        raise InputError(f"{name}: there is no position, heading or rudder in it; see `wheelhouse decode`")
    start = min(began, *(min(values) for values in found.values()))
    return Run(name, {field: np.array(sorted(values.items())).T - [[start], [0]] for field, values in found.items()})


def run_from_log(path: Path, checksum: str = "required") -> Run:
    """Sentences without a time of their own take it from their place between the fixes, or from a logger's stamps."""
    source = build(Source, {"name": "log", "tcp": "unused:1", "checksum": checksum})
    readings = [(line, item) for line, item in read_log(path, source) if isinstance(item, Reading)]
    items = [
        (line, item.field.lower(), item.value)
        for line, item in readings
        if item.value is not None and item.field.lower() in (*_FIELDS, "utc")
    ]
    own = {line: value for line, field, value in items if field == "utc"}
    own = dict(zip(own, np.unwrap(list(own.values()), period=_DAY).tolist(), strict=True))
    firsts = {time: line for line, time in reversed(own.items())}
    anchors = {line: time for time, line in firsts.items()}
    if stamps := logger_times(path):
        offsets = [time - stamps[line] for line, time in own.items() if line in stamps]
        anchors = {line: time + (float(np.median(offsets)) if offsets else 0) for line, time in stamps.items()}
    if len(anchors) < 2:
        raise InputError("has no times: it needs GNSS fixes, or a logger's time before each line", path)
    lines, times = np.array(sorted(anchors.items())).T
    between = np.interp([line for line, _, _ in items], lines, times).tolist()
    began = (
        times[0] - max(lines[0] - readings[0][0], 0) * (times[-1] - times[0]) / (lines[-1] - lines[0])
        if readings
        else 0
    )
    timed = zip(items, between, strict=True)
    return _run(
        path.name,
        (
            (field, own.get(line, time), value)
            for (line, field, value), time in timed
            if field != "utc" and (line in own or field not in ("latitude", "longitude"))
        ),
        began if times[0] - began > 2 else times[-1],
    )


def runs_from_record(record: Record, trial: str, period: tuple[float, float]) -> list[Run]:
    runs, started = [], None
    for event in record.events(period, ["trial"]):
        time = seconds_of(event["time"])
        if started and not event["on"] and event["trial"] == trial:
            runs.append(_between(record, started, time))
        started = time if event["on"] and event["trial"] == trial else None
    if not runs:
        raise InputError(
            f"the record has no {trial} trial marked in that period; M on the display marks its start and end"
        )
    return runs


def _between(record: Record, start: float, end: float) -> Run:
    setup = recorded_setup(record, record.configuration_at(start) or "")
    samples, began = [], float("inf")
    for now, wall, (source, reading) in recorded_readings(record, (start, end)):
        began = min(began, now - (wall - start))
        for sensor in setup.sensors_for(source, reading.field):
            is_first = sensor is setup.measuring[sensor.measures][0]
            if reading.value is not None and sensor.measures in _FIELDS and is_first:
                with suppress(Senseless):
                    field = reading.field if reading.field in ("true_wind_speed", "water_speed") else sensor.measures
                    samples.append((field, now, sensor.convert(reading)))
    return _run(f"run at {datetime.fromtimestamp(start, UTC):%Y-%m-%d %H:%M:%S} UTC", samples, began)
