"""The journal's blobs: what the sensors sent and the crew did at each step, and the screens that were shown.

Each half second goes to disk as plain compressed JSON, so that a power cut costs no more than that. When two minutes
are full, their rows are replaced by one that is packed by columns, and far smaller. A blob's first byte says which.
"""

import json
import zlib
from collections.abc import Iterable, Iterator
from io import BytesIO
from itertools import islice
from typing import Any, NamedTuple

from wheelhouse.messages.inputs import StepInput
from wheelhouse.record.columns import Column, SeriesReader, SeriesWriter, values_of
from wheelhouse.record.lines import LinePacker, unpacked_lines
from wheelhouse.sensors.readings import Received
from wheelhouse.snapshot import Json

_PLAIN, _PACKED = b"J", b"C"


class Screen(NamedTuple):
    wall: float  # s since 1970
    snapshot: Json  # without its time
    last_event: int = 0  # the number of the last that had happened, which the store fills in


class Blobs(NamedTuple):
    steps: bytes
    screens: bytes


def plain(steps: Iterable[StepInput], screens: Iterable[Screen]) -> Blobs:
    def blob(data: Any) -> bytes:
        return _PLAIN + zlib.compress(json.dumps(data, separators=(",", ":")).encode(), 1)

    described, raw = [], dict[str, str]()
    for step in steps:
        described.append(_described(step))
        for source, data, _ in step.received:
            raw[source] = raw.get(source, "") + data.decode("latin-1")
    return Blobs(blob([described, raw]), blob(list(screens)))


class Packer:
    """Takes steps and screens as they come, so that the work is spread over the two minutes."""

    def __init__(self, began: float) -> None:
        self.began = began
        self._steps, self._screens, self._raw = Column(), Column(), dict[str, LinePacker]()
        self.step_count = self._screen_count = 0

    def add(self, steps: Iterable[StepInput], screens: Iterable[Screen]) -> None:
        for step in steps:
            self._steps.add(_described(step))
            self.step_count += 1
            for source, data, _ in step.received:
                (self._raw.get(source) or self._raw.setdefault(source, LinePacker())).add(data)
        for screen in screens:
            self._screens.add(screen)
            self._screen_count += 1

    def packed(self) -> Blobs:
        steps, screens = SeriesWriter(), SeriesWriter()
        raw = {source: lines.describe(steps) for source, lines in self._raw.items()}
        return Blobs(
            _PACKED + steps.packed([self.step_count, self._steps.describe(steps), raw]),
            _PACKED + screens.packed([self._screen_count, self._screens.describe(screens)]),
        )


def steps_in(blob: bytes) -> list[StepInput]:
    if blob.startswith(_PLAIN):
        described, texts = json.loads(zlib.decompress(blob[1:]))
        raw = {source: BytesIO(text.encode("latin-1")) for source, text in texts.items()}
    else:
        series = SeriesReader(blob[1:])
        count, column, packed = series.description
        described = islice(values_of(column, series), count)
        raw = {source: BytesIO(unpacked_lines(lines, series)) for source, lines in packed.items()}
    return [
        StepInput(
            now=step["now"],
            wall=step["wall"],
            received=[
                Received(source, raw[source].read(length), first)
                for source, pieces in step["received"].items()
                for length, first in pieces
            ],
            commands=json.loads(step["commands"]),
            faults=step["faults"],
            standing=json.loads(step["standing"]),
            restart=step["restart"],
        )
        for step in described
    ]


def screens_in(blob: bytes) -> Iterator[Screen]:
    if blob.startswith(_PLAIN):
        screens = json.loads(zlib.decompress(blob[1:]))
    else:
        series = SeriesReader(blob[1:])
        count, column = series.description
        screens = islice(values_of(column, series), count) if count else ()
    return (Screen(*screen) for screen in screens)


def _described(step: StepInput) -> Json:
    """With the bytes' lengths in their place. Those of one connection are joined, however the port cut them."""
    received: dict[str, list[list[Any]]] = {}
    for source, data, first in step.received:
        pieces = received.setdefault(source, [])
        if first or not pieces:
            pieces.append([0, first])
        pieces[-1][0] += len(data)
    return {
        "now": step.now,
        "wall": step.wall,
        "received": dict(sorted(received.items())),
        "commands": json.dumps(step.commands),
        "faults": step.faults,
        "standing": json.dumps(step.standing),
        "restart": step.restart,
    }
