"""What `wheelhouse decode` reads and prints."""

import asyncio
import json
import re
import signal
import sys
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from wheelhouse.cli.common import console, print_table
from wheelhouse.errors import InputError
from wheelhouse.files.text import marked_encoding
from wheelhouse.sensors.can import j1939
from wheelhouse.sensors.can.canopen import FIRST_PDO, HEARTBEAT, NEXT_PDO
from wheelhouse.sensors.can.decoder import UNDESCRIBED
from wheelhouse.sensors.can.frames import frame_of, group_of
from wheelhouse.sensors.links import Link
from wheelhouse.sensors.log_files import read_log
from wheelhouse.sensors.readings import Decoded, Malformed, Reading, Received, Rejected
from wheelhouse.units import BASE_UNITS
from wheelhouse.vessel.sources import Source
from wheelhouse.vessel.station import QUANTITIES

Take = Callable[[int, Decoded], None]
_MOST_KINDS = 200
_GUESSES = (
    ("hook_load", "t", "^(?!.*(max|limit|rated|swl|capacity))"),
    ("radius", "m", "rad|reach"),
    ("boom_length", "m", "boom.*len|tele"),
    ("boom_angle", "deg", "^pitch$"),
    ("tank_level", "m|bar", "tank|ballast|fuel"),
    ("draught", "m|bar", "dra|dep|press"),
    ("slew", "deg|", "slew|swing|azim"),
    ("boom_angle", "deg|", "boom|jib|luff"),
    ("tank_level", "%|m3", "^(?!.*(load|util|moment))"),
    ("hook_load", "", "load|hook|weight|tension"),
)
_TO_FILL_IN = {"at": "[X, Y, Z]", "reference": "deck", "tank": "NAME"}


def as_json(line: int, item: Decoded) -> dict[str, Any] | None:
    if isinstance(item, Reading):
        status = {} if item.status == "ok" else {"status": item.status}
        return {"line": line, "field": item.field, "value": item.value, "unit": item.unit, **status}
    return {"line": line, "rejected": item.reason} if isinstance(item, Rejected) else None


def is_from_candump(path: Path) -> bool:
    """By its first lines. What cannot be read twice, as a pipe, is not looked at."""
    with suppress(OSError, ValueError):
        if path.is_file():
            with path.open("rb") as file:
                head = file.read(600)
            lines = head.decode(marked_encoding(head) or "latin-1", "replace").splitlines()
            return any(map(_is_a_frame, lines[:5]))
    return False


def _is_a_frame(line: str) -> bool:
    try:
        return frame_of(line.lstrip("\ufeff")) is not None
    except Malformed:
        return False


def from_file(path: Path, source: Source, take: Take) -> None:
    for line, item in read_log(path, source):
        take(line, item)


def from_port(source: Source, take: Take, seconds: float | None) -> None:
    heard: list[int] = []

    def sink(received: Received, decoded: Sequence[tuple[int, Decoded]]) -> None:
        heard[:] = heard or received.data[:1]
        for line, item in decoded:
            take(line, item)
        sys.stdout.flush()

    async def listen(link: Link) -> None:
        listening = asyncio.ensure_future(link.run())
        for number in (signal.SIGINT, signal.SIGTERM):
            asyncio.get_running_loop().add_signal_handler(number, listening.cancel)
        patience = max(source.silence + 1, 3)
        await asyncio.wait([listening], timeout=min(patience, seconds or patience))
        if heard:
            await asyncio.wait([listening], timeout=None if seconds is None else max(seconds - patience, 0))
        listening.cancel()
        with suppress(asyncio.CancelledError):
            await listening

    asyncio.run(listen(link := Link(source, sink)))
    if not heard:
        raise InputError(f"nothing came from {source.link}: {link.state}")


@dataclass
class _Seen:
    unit: str
    count: int = 0
    low: float = float("inf")
    high: float = float("-inf")
    statuses: set[str] = field(default_factory=set)


def _guess_at(frame: str) -> str:
    id, size = int(frame.partition(",")[0], 16), int(frame.split()[-2])
    if len(frame.partition(",")[0]) > 3:
        return f"PGN {group_of(id)} from address {id & 0xFF}"
    pdo, node = divmod(id - FIRST_PDO, NEXT_PDO)
    if 0 <= pdo < 4 and 0 < node < 128 and size >= 2:
        return f"CANopen: {{node: {node}, pdo: {pdo + 1}, profile: inclinometer or encoder}}"
    return f"CANopen: the heartbeat of node {id - HEARTBEAT}" if 0 < id - HEARTBEAT < 128 else ""


class Summary:
    def __init__(self) -> None:
        self.fields: dict[tuple[str, str], _Seen] = {}
        self.rejections: dict[str, list[Any]] = {}
        self.other_frames: Counter[str] = Counter()

    def add(self, line: int, item: Decoded, echo: bool) -> None:
        """With `echo`, each field and each reason is printed when it first comes."""
        if isinstance(item, Reading):
            key = item.field, item.sentence
            if key not in self.fields and len(self.fields) < _MOST_KINDS:
                self.fields[key] = _Seen(item.unit)
                if echo:
                    print(f"{item.field} = {item.status if item.value is None else f'{item.value:g}'} {item.unit}")
            if seen := self.fields.get(key):
                seen.count += 1
                seen.statuses |= {item.status} - {"ok"}
                if item.value is not None:
                    seen.low, seen.high = min(seen.low, item.value), max(seen.high, item.value)
        elif isinstance(item, Rejected) and item.reason.startswith(UNDESCRIBED):
            frame = item.reason.removeprefix(UNDESCRIBED).strip()
            self.other_frames.update([frame] * (frame in self.other_frames or len(self.other_frames) < _MOST_KINDS))
        elif isinstance(item, Rejected):
            reason = ascii(item.reason)[1:-1]
            kind = re.sub(r"^checksum.*", "checksum", re.sub(r"'.*'|-?\d[\d.]*", "", reason))
            if kind not in self.rejections and len(self.rejections) < _MOST_KINDS:
                self.rejections[kind] = [0, line, reason.replace("\\'", "'")]
                if echo:
                    print(f"rejected: {reason}")
            if kind in self.rejections:
                self.rejections[kind][0] += 1

    def report(self, source: Source, live: bool) -> None:
        rows = (
            [
                name,
                sentence,
                str(seen.count),
                *(f"{v:.6g}" if seen.low <= seen.high else "" for v in (seen.low, seen.high)),
                seen.unit,
                " ".join(sorted(seen.statuses)),
            ]
            for (name, sentence), seen in self.fields.items()
        )
        if self.fields:
            print_table(["Field", "Sentence", ">Readings", ">Least", ">Most", "Unit", "Status"], rows, "What arrives")
        if self.rejections:
            print_table(
                [">Count", ">First line", "Why"],
                (list(map(str, row)) for row in self.rejections.values()),
                "What was rejected",
            )
        if self.other_frames:
            rows = ([frame, str(count), _guess_at(frame)] for frame, count in sorted(self.other_frames.items()))
            print_table(["Frame", ">Count", "May be"], rows, "What nothing describes")
            print(
                "\nThe maker's DBC file describes such frames (--dbc). For CANopen, list the nodes in a station file."
            )
        if not self.fields and not self.other_frames:
            cut = any("no checksum" in kind for kind in self.rejections)
            remedy = (
                "--checksum optional, if the device sends none"
                if cut
                else "another --protocol" + ", --baud or --framing" * live
            )
            print(f"\nNothing was decoded. Try {remedy}.")
        elif lines := list(self._channels(source)):
            console().print("\nFor the station file", style="bold")
            print("\n".join(["channels:", *lines]))

    def _channels(self, source: Source) -> Iterator[str]:
        names = [name for name, _ in self.fields]
        for (name, sentence), seen in self.fields.items():
            guesses = (
                m
                for m, units, pattern in _GUESSES
                if re.fullmatch(units, seen.unit) and re.search(pattern, name, re.IGNORECASE)
            )
            measures = name.lower() if name.lower() in QUANTITIES else next(guesses, None)
            if measures is None or (seen.low > seen.high and "overload" not in seen.statuses):
                continue
            keys = {"measures": measures, "source": source.name}
            if name.lower() != measures:
                keys["field"] = name if re.fullmatch(r"[\w. ]+", name) else json.dumps(name)
            kind, _, sender = sentence.partition("@")
            if len({own.partition("@")[2] for field, own in self.fields if field == name}) > 1 or (
                name in j1939.FIELDS and sender
            ):
                keys["sender"] = sender if re.fullmatch(r"[\w.]+", sender) else json.dumps(sender)
            elif names.count(name) > 1:
                keys["sentence"] = kind
            keys |= {key: _TO_FILL_IN.get(key, "NAME") for key in QUANTITIES[measures].needs}
            keys |= {"unit": "UNIT"} if (measures == "hook_load" and not seen.unit) or "?" in seen.unit else {}
            keys |= {"unit": "UNIT"} if source.protocol in ("can", "signalk") and seen.unit not in BASE_UNITS else {}
            keys |= {"reference": "gravity"} if name in j1939.FIELDS and sender else {}
            keys |= {"timeout": "8"} if name.startswith(("tank.", "tanks.")) else {}
            yield f"  - {{{', '.join(f'{key}: {value}' for key, value in keys.items())}}}"
