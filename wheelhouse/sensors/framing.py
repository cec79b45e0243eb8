"""Bytes to numbered lines, however they were cut into chunks, in bounded memory.

A line ends at CR, LF or both. One that holds an STX ends at ETX already, and the check that follows is dropped; unless
the sender has shown that its lines go on there. On a link of seven bits, the parity may arrive as the eighth.
"""

import re
from collections.abc import Iterator

MAX_LINE = 1024  # bytes: no protocol's line is this long, so it is a wrong baud rate or a lost line end
STX, ETX, LF, CR = b"\x02", b"\x03", b"\n", b"\r"
SEVEN_BITS = bytes(byte & 0x7F for byte in range(256))
_ENDS = {False: re.compile(rb"([\r\n\x03])"), True: re.compile(rb"([\r\n\x03\x8d\x8a\x83])")}
_CHECK = re.compile(rb"(?s).{0,2}|[0-9A-Fa-f]{3,4}")  # what may follow an ETX and is no data
_START = re.compile(rb"[\x01\x02]")  # of a frame: SOH, with a heading, or STX

Line = tuple[int, bytes | None]  # its number; None stands for one that is too long


class Framer:
    def __init__(self, narrow: bool = False) -> None:
        self._narrow, self._partial, self._number = narrow, b"", 0
        self._last_end = self._end_before = b""
        self._goes_past_etx = False

    def feed(self, data: bytes) -> Iterator[Line]:
        """Each line that the data completes."""
        *pieces, rest = _ENDS[self._narrow].split(data)
        for piece, sent in zip(pieces[::2], pieces[1::2], strict=True):
            line, end = (self._partial + piece)[: MAX_LINE + 1], sent.translate(SEVEN_BITS)
            plain = line.translate(SEVEN_BITS) if self._narrow else line
            self._goes_past_etx &= plain.count(STX) < 2
            if end == ETX and (STX not in plain or self._goes_past_etx):
                self._partial = line + sent
                continue
            if end == ETX:
                line = line[self._start_of_frame(plain) :]
            elif self._last_end == ETX and not (STX in plain and len(plain) > 2):
                self._goes_past_etx, line = not _CHECK.fullmatch(plain), b""
            elif self._end_before == ETX and len(line) == 1:  # of a check whose first byte looked like a line end
                line = b""
            goes_on = not line and (self._last_end == ETX or (self._last_end, end) == (CR, LF))
            self._partial, self._number = b"", self._number + (not goes_on)
            self._end_before, self._last_end = self._last_end, end
            if len(line) > MAX_LINE or line.strip():
                yield self._number, line if len(line) <= MAX_LINE else None
        self._partial = (self._partial + rest)[: MAX_LINE + 1]

    def _start_of_frame(self, plain: bytes) -> int:
        """After one that was cut short, and after the last one's check, whose first byte may look like a line end."""
        if plain.count(STX) > 1:
            return plain.rindex(STX)
        follows_a_check = self._last_end == ETX or (self._end_before == ETX and plain.index(STX) == 1)
        return start.start() if follows_a_check and (start := _START.search(plain)) else 0

    def finish(self) -> Iterator[Line]:
        """The last line, where it has no end."""
        return self.feed(CR) if self._partial else iter(())


def has_parity_error(line: bytes, parity: str) -> bool:
    """For seven bits. Where the eighth is never set, or always, the port has taken the parity off.

    `parity` is E or O; any other letter says only that all bytes must be alike in it.
    """
    if line.isascii() or min(line) > 0x7F:
        return False
    found = {byte.bit_count() % 2 for byte in line}
    return len(found) > 1 or found == {{"E": 1, "O": 0}.get(parity)}
