"""Finds out by listening what a port speaks. Nothing is sent, so a device that must be asked is not found."""

import asyncio
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from typing import Any, NamedTuple

from wheelhouse.sensors.datagrams import Joiner
from wheelhouse.sensors.decoder import Decoder
from wheelhouse.sensors.framing import SEVEN_BITS, Framer
from wheelhouse.sensors.ports import connect
from wheelhouse.sensors.readings import Reading, Rejected
from wheelhouse.vessel.sources import Port, Source

Keys = dict[str, Any]  # of a source
BAUDS = (4800, 9600, 38400, 19200, 115200, 57600, 2400, 1200)  # the commonest first
_LEAST_LINES = 2
_MOST_REJECTED = 0.2  # share of the lines
_ENOUGH = 1500  # bytes
_STREAMED: tuple[Keys, ...] = (
    {"protocol": "nmea"},
    {"protocol": "nmea", "checksum": "optional"},
    *({"protocol": name} for name in ("tss1", "st-gs", "rice-lake", "toledo", "mt-sics")),
)
_NUMBER = re.compile(r"[+-]? *\d+([.,]\d+)?")


class Heard(NamedTuple):
    keys: Keys | None  # None where it was not understood
    size: int  # bytes


def _is_understood(data: bytes, keys: Keys) -> bool:
    """The first line and the last may be cut."""
    source = Source.model_validate({"name": "port", **({} if "serial" in keys else {"tcp": "unused:1"}), **keys})
    decoded = [(line, item) for line, item in Decoder(source).feed(data) if line > 1]
    read, rejected = ({line for line, item in decoded if isinstance(item, kind)} for kind in (Reading, Rejected))
    return len(read) >= _LEAST_LINES and len(rejected) <= _MOST_REJECTED * len(read | rejected)


def _columns(data: bytes) -> Iterator[Keys]:
    """Lines that are all alike, with numbers in the same columns."""
    lines = [line.decode("latin-1").strip("\x01\x02\x03\x04") for _, line in Framer().feed(data) if line][1:]
    for delimiter in ";\t, " if lines and all(line.isascii() for line in lines) else "":
        rows = [line.split(None if delimiter == " " else delimiter) for line in lines]
        shape, count = Counter(tuple(bool(_NUMBER.fullmatch(c.strip())) for c in row) for row in rows).most_common(1)[0]
        if any(shape) and count > len(rows) / 2 and (len(shape) > 1 or delimiter == " "):
            columns = {f"column{at}": at for at, is_a_number in enumerate(shape, 1) if is_a_number}
            yield {"protocol": "text", "text": {"delimiter": delimiter, "columns": columns, "column_count": len(shape)}}


def _framing(data: bytes) -> Keys:
    """Read as eight bits, seven with a parity show by that."""
    parities = {byte.bit_count() % 2 for byte in data[1:]}
    return {} if data.isascii() or len(parities) != 1 else {"framing": "7O1" if parities == {1} else "7E1"}


def protocol_of(data: bytes) -> Keys | None:
    framing = _framing(data)
    plain = data.translate(SEVEN_BITS) if framing else data
    return next(
        (keys | framing for keys in (*_STREAMED, *_columns(plain)) if _is_understood(data, keys | framing)), None
    )


async def hear(port: Port, seconds: float) -> Heard:
    """Until it is sure, or for so long. Raises `OSError` for a port that cannot be used."""
    data = b""
    async with connect(port, joiner=Joiner(False, False)) as connection:
        with suppress(TimeoutError):
            async with asyncio.timeout(seconds):
                while len(data) < _ENOUGH:
                    data += await connection.read()
    return Heard(protocol_of(data), len(data))


async def recognise(port: Port, seconds: float) -> Heard:
    """A serial port is tried at each usual rate, for up to so long. At any rate, a line that speaks gives bytes."""
    size = 0
    for baud in BAUDS if port.serial else ():
        heard = await hear(port.model_copy(update={"baud": baud}), seconds)
        if heard.keys:
            return heard._replace(keys={"baud": baud} | heard.keys)
        size += heard.size
    return Heard(None, size) if port.serial else await hear(port, seconds)
