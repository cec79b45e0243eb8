"""A stream of bytes in, numbered readings and rejections out."""

import re
from collections.abc import Callable, Collection, Iterable, Iterator
from functools import partial

from wheelhouse.sensors import signal_k, weighing
from wheelhouse.sensors.attitude import tss1
from wheelhouse.sensors.can.decoder import CanDecoder
from wheelhouse.sensors.framing import MAX_LINE, SEVEN_BITS, Framer, Line, has_parity_error
from wheelhouse.sensors.nmea import Nmea
from wheelhouse.sensors.readings import Decoded, Malformed, Reading, Received, Rejected, SourceReading, Tally
from wheelhouse.sensors.registers import Replies
from wheelhouse.sensors.text import Text
from wheelhouse.sensors.toledo import FRAME_LENGTH, Toledo, ToledoFramer
from wheelhouse.vessel.sources import Source

LOGGER_TIME = re.compile(r"\d{4}-\d\d-\d\d[T ]\d\d:\d\d:\d\d(?:\.\d+)?(?:Z|[+-]\d\d:?\d\d)?[ \t]")


def _line_decoder(source: Source, wanted: Collection[str] | None) -> Callable[[str], list[Decoded]]:
    if source.text:
        return Text(source.text)
    if source.modbus:
        return Replies(source.modbus)
    if source.protocol == "can":
        return CanDecoder(source.bus, wanted)
    decoders: dict[str, Callable[[str], list[Decoded]]] = {
        "nmea": Nmea(source.checksum == "required", source.sender, source.pashr_valid),
        "tss1": partial(tss1, valid=source.tss1_valid),
        "st-gs": partial(weighing.st_gs, gross=source.gross),
        "mt-sics": weighing.MtSics(source.gross),
        "toledo": Toledo(source.dummy_zeros),
        "rice-lake": weighing.rice_lake,
        "signalk": signal_k.decode,
    }
    return decoders[source.protocol]


class Decoder:
    def __init__(
        self, source: Source, logged: bool = False, joined: bool = False, wanted: Collection[str] | None = None
    ) -> None:
        """A `logged` stream may have a logger's time before each line. One that is `joined` was already running.

        A CAN bus may leave out the fields that are not `wanted`.
        """
        self._source, self._wanted = source, wanted
        self._decode, self._logged, self._parity = _line_decoder(source, wanted), logged, source.framing[1]
        self._narrow = source.has_seven_bits
        self._begin(joined)

    def _begin(self, joined: bool) -> None:
        source = self._source
        self._framer = ToledoFramer() if source.protocol == "toledo" else Framer(self._narrow)
        # With nothing to mark the start of a line, the first may be the tail of a number. A UDP link drops that itself.
        self._first_whole_line = 2 if joined and source.text and not source.udp else 1

    def start_anew(self) -> None:
        """For the next connection. A node on a bus tells of its failure only once, so that is remembered."""
        self._begin(joined=True)
        if not isinstance(self._decode, CanDecoder):
            self._decode = _line_decoder(self._source, self._wanted)

    def feed(self, data: bytes) -> list[tuple[int, Decoded]]:
        return list(self._lines(self._framer.feed(data)))

    def finish(self) -> list[tuple[int, Decoded]]:
        return list(self._lines(self._framer.finish()))

    def _lines(self, lines: Iterable[Line]) -> Iterator[tuple[int, Decoded]]:
        for number, raw in lines:
            if number < self._first_whole_line:
                continue
            try:
                decoded = self._decode(self._text_of(raw))
            except Malformed as error:
                decoded = [Rejected(str(error))]
            for item in decoded:
                yield number, item

    def _text_of(self, raw: bytes | None) -> str:
        if raw is None:
            raise Malformed(f"longer than the limit of {MAX_LINE} bytes; check the baud rate and the protocol")
        if self._logged and (stamp := LOGGER_TIME.match(raw.decode("latin-1"))):
            raw = raw[stamp.end() :]
        # A serial port gives a byte whose parity is wrong as zero. Toledo's checksum may truly be that.
        has_a_zero = b"\0" in (raw[:FRAME_LENGTH] if isinstance(self._framer, ToledoFramer) else raw)
        if (self._parity in "EO" and has_a_zero) or (self._narrow and has_parity_error(raw, self._parity)):
            raise Malformed("a parity error; check the cable and the framing")
        return (raw.translate(SEVEN_BITS) if self._narrow else raw).decode("latin-1")


def is_readable(source: Source, line: bytes) -> bool:
    """By a format of the user's own, taken alone."""
    decoded = Decoder(source).feed(line + b"\n") if source.text else []
    return bool(decoded) and all(isinstance(item, Reading) for _, item in decoded)


class Decoders:
    """One for each source of a station, for input that does not come from a port."""

    def __init__(self, sources: Iterable[Source]) -> None:
        self._decoders = {source.name: Decoder(source) for source in sources}
        self.tallies = {name: Tally() for name in self._decoders}

    def readings(self, received: Iterable[Received]) -> list[SourceReading]:
        readings = []
        for source, data, first in received:
            if first:
                self._decoders[source].start_anew()
            decoded = [item for _, item in self._decoders[source].feed(data)]
            self.tallies[source].count(decoded)
            readings += [SourceReading(source, item) for item in decoded if isinstance(item, Reading)]
        return readings
