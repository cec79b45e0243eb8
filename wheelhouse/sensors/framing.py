"""Bytes to numbered lines, however they were cut into chunks, in bounded memory.

A line ends at CR, LF or both; one that holds an STX also ends at ETX. On a link of seven bits, the parity may arrive
as the eighth.
"""

import re
from collections.abc import Iterator

MAX_LINE = 1024  # bytes: no protocol's line is this long, so it is a wrong baud rate or a lost line end
STX, ETX, LF, CR = b"\x02", b"\x03", b"\n", b"\r"
SEVEN_BITS = bytes(byte & 0x7F for byte in range(256))
_ENDS = {False: re.compile(rb"([\r\n\x03])"), True: re.compile(rb"([\r\n\x03\x8d\x8a\x83])")}
_BLOCK_CHECK = re.compile(rb"[^\x02\x82]{1,2}(?=[\x02\x82]|\Z)")  # what may follow an ETX

Line = tuple[int, bytes | None]  # its number; None stands for one that is too long


class Framer:
    def __init__(self, narrow: bool = False) -> None:
        self._narrow, self._partial, self._last_end, self._number = narrow, b"", b"", 0

    def feed(self, data: bytes) -> Iterator[Line]:
        """Each line that the data completes."""
        *pieces, rest = _ENDS[self._narrow].split(data)
        for piece, sent in zip(pieces[::2], pieces[1::2], strict=True):
            line, end = (self._partial + piece)[: MAX_LINE + 1], sent.translate(SEVEN_BITS)
            if end == ETX and STX not in line.translate(SEVEN_BITS):
                self._partial = line + sent
                continue
            if self._last_end == ETX and (check := _BLOCK_CHECK.match(line)):
                line = line[check.end() :]
            goes_on = not line and (self._last_end == ETX or (self._last_end, end) == (CR, LF))
            self._partial, self._last_end, self._number = b"", end, self._number + (not goes_on)
            if len(line) > MAX_LINE or line.strip():
                yield self._number, line if len(line) <= MAX_LINE else None
        self._partial = (self._partial + rest)[: MAX_LINE + 1]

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
