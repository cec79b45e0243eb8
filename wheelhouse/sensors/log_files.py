"""A log of one port, decoded piece by piece so that its size does not matter."""

import codecs
from collections.abc import Iterator
from contextlib import suppress
from datetime import UTC, datetime
from pathlib import Path

from wheelhouse.errors import InputError
from wheelhouse.files.text import marked_encoding
from wheelhouse.sensors.decoder import LOGGER_TIME, Decoder
from wheelhouse.sensors.framing import Framer
from wheelhouse.sensors.readings import Decoded
from wheelhouse.vessel.sources import Source


def _chunks(path: Path) -> Iterator[bytes]:
    """Terminal programs on Windows may save a capture as UTF-16."""
    try:
        with path.open("rb") as file:
            chunk = file.read(65536)
            encoding = marked_encoding(chunk)
            text = codecs.getincrementaldecoder(encoding)("replace") if encoding else None
            while chunk:
                yield text.decode(chunk).encode("latin-1", "replace") if text else chunk
                chunk = file.read(65536)
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}", path) from None


def read_log(path: Path, source: Source) -> Iterator[tuple[int, Decoded]]:
    decoder = Decoder(source, logged=True)
    for chunk in _chunks(path):
        yield from decoder.feed(chunk)
    yield from decoder.finish()


def logger_times(path: Path) -> dict[int, float]:
    """By line number, for the lines that a logger has stamped."""
    framer, times = Framer(), {}
    for number, line in (entry for chunk in _chunks(path) for entry in framer.feed(chunk)):
        if stamp := LOGGER_TIME.match((line or b"").decode("latin-1")):
            with suppress(ValueError):
                moment = datetime.fromisoformat(stamp[0].strip())
                times[number] = moment.replace(tzinfo=moment.tzinfo or UTC).timestamp()
    return times
