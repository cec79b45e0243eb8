"""Bytes to numbered lines, however they were cut into chunks, in bounded memory."""

import re
from collections.abc import Iterator

MAX_LINE = 1024  # bytes: no protocol's line is this long, so it is a wrong baud rate or a lost line end
_ENDS = re.compile(rb"\r\n|\r|\n")


class Framer:
    def __init__(self) -> None:
        self._partial = b""
        self._after_cr = False
        self._number = 0

    def feed(self, data: bytes) -> Iterator[tuple[int, bytes | None]]:
        """Each line that the data completes; None stands for one that is too long."""
        if not data:
            return
        skip = self._after_cr and data.startswith(b"\n")
        self._after_cr = data.endswith(b"\r")
        *lines, rest = _ENDS.split(self._partial + data[skip:])
        self._partial = rest[: MAX_LINE + 1]
        for line in lines:
            self._number += 1
            if line.strip():
                yield self._number, line if len(line) <= MAX_LINE else None
            elif len(line) > MAX_LINE:
                yield self._number, None

    def finish(self) -> Iterator[tuple[int, bytes | None]]:
        """The last line, where it has no end."""
        return self.feed(b"\r") if self._partial else iter(())
