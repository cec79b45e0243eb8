"""The recorded input through today's core, and how its alerts differ from the recorded ones."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager
from pathlib import Path
from typing import NamedTuple

from wheelhouse.clock import PERIOD, seconds_of
from wheelhouse.errors import InputError
from wheelhouse.messages.events import events_of
from wheelhouse.record.history import RecordedStep, recorded_steps
from wheelhouse.record.reader import Period, Record, open_record
from wheelhouse.rehearsal.pipeline import Pipeline, pipeline
from wheelhouse.rehearsal.player import Played
from wheelhouse.snapshot import Json

_RUN_UP = 3600  # s that are played before the period, since the watch for leaks looks back this far
_SAME_MOMENT = 2.0  # s: on board a worker's answer takes up to this long, and here it comes with the next step
_STAMP = 0.002  # s to which an event's time is written


class Comparison(NamedTuple):
    seconds: float  # that were compared
    recorded: int  # changes of alerts in them
    differences: list[str]
    unchecked: int  # changes in the period whose input is gone: aged out, damaged or never written


def replayed(folder: Path, period: Period) -> AbstractContextManager[Pipeline]:
    """Enter it before opening the record, since a connection to SQLite must not be carried into another process."""

    def steps() -> Iterator[RecordedStep]:
        with open_record(folder) as record:
            yield from recorded_steps(record, (period[0] - _RUN_UP, period[1] + _SAME_MOMENT))

    return pipeline(steps)


def compare(played: Iterable[Played], record: Record, period: Period, reached: Callable[[float], None]) -> Comparison:
    """Over the steps that the record still holds."""
    start, end = period
    today, unbroken, steps = list[Json](), list[Period](), 0
    for given, _, outcome in played:
        today += [event for event in events_of(outcome) if event["kind"] == "alert"]
        goes_on = not given.restart and 0 <= given.wall - unbroken[-1][1] < _SAME_MOMENT
        unbroken.append((unbroken.pop()[0] if goes_on else given.wall, given.wall))
        steps += start <= given.wall <= end
        reached(given.wall)
    if not steps:
        raise InputError("the record holds nothing to replay in that period")
    found = (event for first, last in unbroken for event in record.events((first - _STAMP, last + _STAMP), ["alert"]))
    recorded = list({event["number"]: event for event in found}.values())
    differences = [
        f"{event['time']} {event['change']} {event['id']} {event['subject']}".rstrip() + f": {how}"
        for event, how in _unmatched(recorded, today)
        if start <= seconds_of(event["time"]) <= end
    ]
    compared = sum(start <= seconds_of(event["time"]) <= end for event in recorded)
    unchecked = sum(1 for _ in record.events(period, ["alert"])) - compared
    return Comparison(round(steps * PERIOD, 1), compared, sorted(differences), unchecked)


def _unmatched(recorded: Iterable[Json], today: Iterable[Json]) -> Iterator[tuple[Json, str]]:
    def kind(event: Json) -> tuple[str, ...]:
        return event["change"], event["id"], event["subject"], event["priority"]

    waiting: dict[tuple[str, ...], list[Json]] = defaultdict(list)
    for event in today:
        waiting[kind(event)].append(event)
    for event in recorded:
        others = waiting[kind(event)]
        if twin := next(
            (other for other in others if abs(seconds_of(other["time"]) - seconds_of(event["time"])) <= _SAME_MOMENT),
            None,
        ):
            others.remove(twin)
        else:
            yield event, "recorded, but not replayed"
    yield from ((event, "replayed, but not recorded") for others in waiting.values() for event in others)
