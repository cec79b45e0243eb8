"""The lines of a serial-line adapter.

python-can opens it, but its reader takes a byte at a time, which is too slow for a full bus, and cuts a line that is
too long down to a frame. Such a line is two frames with the bytes between them lost.
"""

import re
import time
from collections.abc import Iterable, Iterator

from serial import Serial

from wheelhouse.sensors.can.frames import Frame

_FRAME = re.compile(rb"(?:t([0-7][0-9a-fA-F]{2})|[Tx]([01][0-9a-fA-F]{7}))([0-8])((?:[0-9a-fA-F]{2})*)")
_NO_DATA = re.compile(rb"[zZ]?|[rR][0-9a-fA-F]+")  # an answer to a command, or a remote frame
_STAMP = 2  # bytes: that some adapters put after each frame
_LONGEST = 200  # bytes


class Lines:
    def __init__(self) -> None:
        self._rest, self._excess = b"", 0

    def feed(self, data: bytes) -> Iterator[Frame | None]:
        """None stands for a line that is garbled."""
        *lines, rest = re.split(rb"[\r\a]", self._rest + data)
        self._rest = rest[:_LONGEST]
        return (self._frame(line) for line in lines if not _NO_DATA.fullmatch(line))

    def _frame(self, line: bytes) -> Frame | None:
        if not (found := _FRAME.fullmatch(line)):
            return None
        data, size = bytes.fromhex(found[4].decode()), int(found[3])
        before, self._excess = self._excess, len(data) - size
        if self._excess and not self._excess == before == _STAMP:
            return None
        if before == _STAMP and not self._excess:  # where all have a stamp, one without has lost bytes
            return None
        return Frame(int(found[1] or found[2], 16), not found[1], data[:size])


class Reader:
    """Frames have no time here, so what has gathered while it was `held_up` for so many seconds is thrown away."""

    def __init__(self, held_up: float) -> None:
        self._held_up, self._lines = held_up, Lines()
        self._last_read: float | None = None

    def read(self, port: Serial) -> Iterable[Frame | None]:
        data = port.read(port.in_waiting or 1)
        before, self._last_read = self._last_read, time.monotonic()
        if before is not None and self._last_read - before > self._held_up:
            port.reset_input_buffer()
            self._lines = Lines()
            return []
        return self._lines.feed(data)
