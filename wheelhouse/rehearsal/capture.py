"""Reads a timed capture: lines of SECONDS, SOURCE and TEXT with tabs between them. docs/rehearsal.md has the format."""

import codecs
import json
import math
from collections.abc import Iterator, Mapping
from datetime import UTC, datetime
from io import BufferedReader
from pathlib import Path
from typing import NamedTuple
from urllib.parse import unquote_to_bytes

from wheelhouse.errors import InputError
from wheelhouse.files.models import nearest
from wheelhouse.files.text import marked_encoding
from wheelhouse.files.yaml_tree import plain_key
from wheelhouse.messages.commands import checked_command, checked_condition
from wheelhouse.messages.inputs import StepInput
from wheelhouse.monitor.setup import Setup
from wheelhouse.sensors.readings import Received
from wheelhouse.snapshot import Json

BYTES, CONNECT, CREW, START, CLOCK = "@bytes", "@connect", "@crew", "@start", "@clock"
LINE_END = b"\r\n"  # that a line's TEXT is given
_STEPS_A_SECOND = 10
_LONGEST_SILENCE = 600  # s without any line, after which nothing more changes and the rehearsal skips to the next
_LAST_SECOND = 1e11  # leaves room for seconds since 1970
_LONGEST_LINE = 1_000_000  # bytes


class Start(NamedTuple):
    keys: Json


class ClockSet(NamedTuple):
    wall: float


Renamed = Mapping[str, str]  # the station's name for a source of the capture; an empty one leaves it out
Entry = Received | Json | Start | ClockSet  # plain JSON is a command of the crew's


class _Sources:
    def __init__(self, setup: Setup, renamed: Renamed) -> None:
        self._own = [source.name for source in setup.station.sources]
        self._by_key = {plain_key(name): name for name in self._own}
        self.asked: set[str] = set()  # the keys of the capture's names, but for those `as_spelt`
        self._by_key |= {plain_key(old): new and self.named(new) for old, new in renamed.items()}
        self.asked.clear()  # those were new names
        kept = (name for name in self._own if plain_key(name) not in map(plain_key, renamed))
        self.as_spelt = {name.encode(): name for name in kept}

    def named(self, name: str) -> str:
        self.asked.add(plain_key(name))
        if plain_key(name) in self._by_key:
            return self._by_key[plain_key(name)]
        if name.startswith("@"):
            raise InputError(f"{name[:40]!r} is not known; {nearest(name[:40], [BYTES, CONNECT, CREW, START, CLOCK])}")
        raise InputError(f"the station has no source {name[:40]!r}; {nearest(name[:40], self._own)} (or see --rename)")


def read_capture(path: Path, setup: Setup, renamed: Renamed | None = None) -> Iterator[StepInput]:
    """A step every tenth of a second, each with the lines up to its time."""
    step: StepInput | None = None
    number, clock_offset = 0, 0.0

    def step_at(number: int) -> StepInput:
        return StepInput(number / _STEPS_A_SECOND, round(number / _STEPS_A_SECOND + clock_offset, 3))

    for seconds, entry in _entries(path, setup, renamed or {}):
        due = math.ceil(round(seconds * _STEPS_A_SECOND, 4))
        if step is not None and due > number:
            yield step
            if not isinstance(entry, Start):  # until a start, the monitor was not running
                silent = range(number + 1, due)
                yield from map(step_at, [*silent[:-1][: _LONGEST_SILENCE * _STEPS_A_SECOND], *silent[-1:]])
        if step is None or due > number:
            number, step = due, step_at(due)
        if isinstance(entry, Received):
            step.received += [entry] if entry.source else []
        elif isinstance(entry, Start):
            step.restart, step.standing = True, entry.keys
        elif isinstance(entry, ClockSet):
            clock_offset = entry.wall - seconds
            step.wall = step_at(number).wall
        else:
            step.commands.append(entry)
    if step is None:
        raise InputError("has no lines to play; each is SECONDS, SOURCE and TEXT with tabs between them", path)
    yield step


def checked_span(path: Path, setup: Setup, renamed: Renamed) -> tuple[float, float]:
    """The first and last second. It reads every line, so that a mistake is found before hours are spent playing."""
    steps = read_capture(path, setup, renamed)
    first = last = next(steps).now
    for step in steps:
        last = step.now
    return first, last


def _entries(path: Path, setup: Setup, renamed: Renamed) -> Iterator[tuple[float, Entry]]:
    sources = _Sources(setup, renamed)
    before = 0.0
    for number, line in enumerate(_lines(path), 1):
        try:
            if len(line) > _LONGEST_LINE:
                raise InputError("this line is far too long; is it a capture?")
            if not line.strip() or line.startswith((b"#", b'"#')):
                continue
            columns = line.split(b"\t", 2)
            if line.startswith(b'"'):
                columns = [_unquoted(cell) for cell in columns]
            if len(columns) < 3 and not (columns[1:] and columns[1].startswith(b"@")):  # those need no TEXT
                raise InputError("a line is SECONDS, SOURCE and TEXT with tabs between them")
            seconds, source, text = _seconds(columns[0]), columns[1], b"".join(columns[2:])
            if seconds < before:
                raise InputError(f"second {seconds:.15g} comes after second {before:.15g}; sort the lines by time")
            before = seconds
            name = sources.as_spelt.get(source)
            entry = Received(name, text + LINE_END) if name else _other_entry(source, text, setup, sources)
            yield seconds, entry
        except InputError as error:
            raise InputError(str(error), path, number) from None
    if unused := [old for old in renamed if plain_key(old) not in sources.asked]:
        raise InputError(f"has no source {unused[0][:40]!r} to rename", path)


def _unquoted(cell: bytes) -> bytes:
    """A spreadsheet saves a cell in quotes where it holds any, and some save every cell so."""
    return cell[1:-1].replace(b'""', b'"') if cell.startswith(b'"') and cell.endswith(b'"') else cell


def _seconds(cell: bytes) -> float:
    try:
        seconds = float(cell.replace(b",", b"."))
    except ValueError:
        seconds = math.nan
    if not 0 <= seconds <= _LAST_SECOND:
        shown = ascii(cell[:30].decode(errors="replace"))
        raise InputError(f"{shown} is not a time; start the line with seconds, such as 12.5, or with # for a comment")
    return seconds


def _other_entry(source: bytes, text: bytes, setup: Setup, sources: _Sources) -> Entry:
    """What is not a line of a source that is spelt exactly as in the station file."""
    name = source.decode(errors="replace").strip()
    word, _, rest = name.partition(" ")
    if word == BYTES:
        return Received(sources.named(rest), unquote_to_bytes(text))
    if word == CONNECT:
        return Received(sources.named(rest), b"", first=True)
    if name == CREW:
        return checked_command(_json_object(text), setup.vessel)
    if name == START:
        given = _json_object(text or b"{}")
        if strange := given.keys() - {"condition"}:
            raise InputError(f"{START} takes only a condition, not {strange.pop()[:40]!a}")
        return Start({key: checked_condition(condition, setup.vessel) for key, condition in given.items()})
    if name == CLOCK:
        return ClockSet(_time_of_day(text))
    return Received(sources.named(name), text + LINE_END)


def _json_object(text: bytes) -> Json:
    try:
        data = json.loads(_unquoted(text.strip()))
    except (ValueError, RecursionError):
        data = None
    if not isinstance(data, dict):
        raise InputError('TEXT must be a JSON object here, such as {"command": "silence"}')
    return data


def _time_of_day(text: bytes) -> float:
    try:
        moment = datetime.fromisoformat(text.decode().strip())
        wall = moment.replace(tzinfo=moment.tzinfo or UTC).timestamp()
    except (ValueError, OverflowError):
        wall = math.nan
    if not 0 <= wall <= _LAST_SECOND:
        raise InputError(f"{CLOCK} takes a time such as 2027-03-01T08:00:00Z")
    return wall


def _lines(path: Path) -> Iterator[bytes]:
    """Without their ends. Editors on Windows may save a capture with a byte-order mark, or as UTF-16."""
    try:
        with path.open("rb") as file:
            encoding = marked_encoding(file.peek(400))
            text = codecs.getincrementaldecoder(encoding)("replace") if encoding else None
            yield from _split(file, text)
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}", path) from None


def _split(file: BufferedReader, text: codecs.IncrementalDecoder | None) -> Iterator[bytes]:
    rest = b""
    while len(rest) <= _LONGEST_LINE and (chunk := file.read1(65536)):
        # The last line waits for more, since even its CR may be the first half of its end.
        *lines, rest = (rest + (text.decode(chunk).encode() if text else chunk)).splitlines(keepends=True) or [b""]
        yield from (line.rstrip(b"\r\n") for line in lines)
    yield rest.rstrip(b"\r\n\x1a")
