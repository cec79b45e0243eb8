"""Writes a period of the record as a capture."""

import json
import re
from collections.abc import Callable, Iterator
from urllib.parse import quote_from_bytes

from wheelhouse.clock import PERIOD, timestamp
from wheelhouse.errors import InputError
from wheelhouse.messages.inputs import StepInput
from wheelhouse.monitor.setup import Setup
from wheelhouse.record.history import recorded_steps
from wheelhouse.record.reader import Period, Record
from wheelhouse.rehearsal.capture import BYTES, CLOCK, CONNECT, CREW, START
from wheelhouse.sensors.framing import MAX_LINE
from wheelhouse.sensors.readings import Received
from wheelhouse.snapshot import Json

_TEXT = re.compile(rb"[ -~\t]*")  # what may stand in a line as it is
_UNESCAPED = "".join(chr(code) for code in range(ord(" "), ord("~") + 1) if chr(code) != "%")
_CLOCK_JUMP = 1.0  # s by which the time of day may part from the capture's seconds before it is given anew

Line = tuple[str, str]  # SOURCE and TEXT


def capture_of(record: Record, period: Period, reached: Callable[[float], None]) -> Iterator[bytes]:
    writer: _CaptureWriter | None = None
    condition: Json | None = None
    known: Setup | None = None
    opening: StepInput | None = None  # the last that said what stood before it
    follows = False  # whether the step before is in the capture; with the clock set back, some in between may not be
    for setup, step in recorded_steps(record, period, as_bytes=True):
        if step.standing:
            condition, opening = step.standing["condition"], step
        if step.wall >= period[0]:
            if writer is None or step.restart or not follows:
                second = 0.0 if writer is None else writer.second + max(step.wall - writer.wall, PERIOD)
                yield b"" if writer is None else writer.end()
                if setup is not known:
                    yield _heading(setup, changed=known is not None)
                alarm = _general_alarm(record, opening, step.wall) if opening and not follows else None
                writer, known = _CaptureWriter(step, second), setup
                yield writer.start(condition, alarm)
            yield writer.lines_of(step)
            reached(step.wall)
        follows = step.wall >= period[0]
        condition = next((each["condition"] for each in reversed(step.commands) if "condition" in each), condition)
    if writer is None:
        raise InputError("the record holds no input in that period")
    yield writer.end()


def _heading(setup: Setup, changed: bool) -> bytes:
    sources = ", ".join(source.name for source in setup.station.sources)
    about = "The configuration changed here" if changed else "A capture for wheelhouse rehearse"
    return f"# {about}: {setup.vessel.name}, with the sources {sources}\n".encode()


def _general_alarm(record: Record, opening: StepInput, wall: float) -> str | None:
    """Who started the one that stands at this time. Every other alert comes again from its cause."""
    started_by = (opening.standing or {}).get("general_alarm")
    for event in record.events((opening.wall, wall - PERIOD / 2), ["alert"]) if wall > opening.wall else ():
        if event["id"] == "general_alarm" and event["change"] in ("raised", "cleared"):
            started_by = event["details"].get("name", "") if event["change"] == "raised" else None
    return started_by


class _CaptureWriter:
    """For one run of the monitor."""

    def __init__(self, first: StepInput, second: float) -> None:
        self.second, self.wall = round(second, 1), first.wall
        self._own_offset, self._clock_offset = self.second - first.now, first.wall - self.second
        self._sources: dict[str, _SourceLines] = {}

    def start(self, condition: Json | None, general_alarm: str | None) -> bytes:
        lines = [(START, json.dumps({"condition": condition})), (CLOCK, timestamp(self.wall))]
        if general_alarm is not None:
            lines.append((CREW, json.dumps({"command": "general_alarm", "on": True, "who": general_alarm})))
        return self._written(lines)

    def lines_of(self, step: StepInput) -> bytes:
        self.second, self.wall, lines = round(step.now + self._own_offset, 1), step.wall, list[Line]()
        if abs(step.wall - self.second - self._clock_offset) > _CLOCK_JUMP:
            self._clock_offset = step.wall - self.second
            lines.append((CLOCK, timestamp(step.wall)))
        for received in step.received:
            if received.first or received.source not in self._sources:
                self._sources[received.source] = _SourceLines(received.source)
                lines.append((f"{CONNECT} {received.source}", ""))
            lines += self._sources[received.source].lines(received)
        return self._written(lines + [(CREW, json.dumps(command)) for command in step.commands])

    def end(self) -> bytes:
        """So that a silence before the stop is played too."""
        return self._written([(CLOCK, timestamp(self.second + self._clock_offset))])

    def _written(self, lines: list[Line]) -> bytes:
        return "".join(f"{self.second:.1f}\t{source}\t{text}\n" for source, text in lines).encode()


class _SourceLines:
    """Text waits for the end of its line, as the decoder does. Anything else is written at once, byte for byte."""

    def __init__(self, name: str) -> None:
        self._name, self._unfinished, self._after_cr = name, b"", False

    def lines(self, received: Received) -> Iterator[Line]:
        data = received.data.removeprefix(b"\n") if self._after_cr else received.data
        pieces, self._unfinished, self._after_cr = (self._unfinished + data).splitlines(keepends=True), b"", False
        for piece in pieces:
            text = piece.rstrip(b"\r\n")
            self._after_cr = False
            if not _TEXT.fullmatch(text) or len(text) > MAX_LINE:
                yield f"{BYTES} {self._name}", quote_from_bytes(piece, _UNESCAPED)
            elif text == piece:
                self._unfinished = piece
            else:
                self._after_cr = piece.endswith(b"\r")
                yield self._name, text.decode()
