"""From datagrams to whole lines.

A gateway cuts a serial stream into datagrams anywhere, so there only a line's end ends it. Other senders put one line
in each datagram, and send no ends at all. A sender's first second tells which it is, and is held back meanwhile.
"""

import re
from dataclasses import dataclass, field

from wheelhouse.sensors.framing import MAX_LINE, SEVEN_BITS

_UNDECIDED = 1.0  # s: the slowest serial line has sent a whole line by then
_MOST_HELD, _MOST_SENDERS = 1000, 64
_END = b"\r\n"
_ENDS = (b"\r", b"\n", b"\x03")
_ANY_END = re.compile(rb"[\r\n\x03]")
_CHECKSUM = re.compile(rb"\$[^*\\]*\*[0-9A-Fa-f]{2}\Z")


@dataclass
class _Sender:
    first_heard: float
    last_heard: float
    sends_ends: bool | None = None
    held: list[bytes] = field(default_factory=list)
    partial: bytes = b""


class Joiner:
    def __init__(self, unmarked: bool, narrow: bool) -> None:
        """Of lines that are `unmarked`, the tail cannot be told from a whole one. `narrow` ones have seven bits."""
        self._unmarked, self._mask = unmarked, SEVEN_BITS if narrow else None
        self._senders: dict[str, _Sender] = {}

    @property
    def is_holding(self) -> bool:
        return any(sender.held for sender in self._senders.values())

    def take(self, host: str, data: bytes, now: float) -> bytes:
        if host not in self._senders and len(self._senders) >= _MOST_SENDERS:
            del self._senders[min(self._senders, key=lambda other: self._senders[other].last_heard)]
        sender = self._senders.setdefault(host, _Sender(now, now))
        if now - sender.last_heard > _UNDECIDED:  # the rest of that line was lost
            sender.partial = b""
        sender.last_heard = now
        if sender.sends_ends is not None:
            return self._lines(sender, data)
        if not self._unmarked and not sender.held and _CHECKSUM.search(data[-MAX_LINE:]):
            return data + _END
        sender.first_heard = sender.first_heard if sender.held else now
        sender.held.append(data)
        is_plain = not self._unmarked and self._first_end(data)
        return self._decide(sender) if is_plain or len(sender.held) >= _MOST_HELD else b""

    def due(self, now: float) -> bytes:
        """What has been held for long enough."""
        senders = self._senders.values()
        return b"".join(self._decide(each) for each in senders if each.held and now - each.first_heard >= _UNDECIDED)

    def _decide(self, sender: _Sender) -> bytes:
        held, sender.held = sender.held, []
        sender.sends_ends = any(map(self._first_end, held))
        is_cut = not all(data.translate(self._mask).endswith(_ENDS) for data in held)
        if self._unmarked and is_cut and sender.sends_ends:
            stream = b"".join(held)
            held = [stream[self._first_end(stream) :]]
        return b"".join(self._lines(sender, data) for data in held)

    def _first_end(self, data: bytes) -> int:
        """The place after it, or 0."""
        found = _ANY_END.search(data.translate(self._mask))
        return found.end() if found else 0

    def _lines(self, sender: _Sender, data: bytes) -> bytes:
        sender.sends_ends = sender.sends_ends or self._first_end(data) > 0
        data, sender.partial = sender.partial + data, b""
        if not sender.sends_ends or (not self._unmarked and _CHECKSUM.search(data[-MAX_LINE:])):
            return data + _END
        whole = max(map(data.translate(self._mask).rfind, _ENDS)) + 1
        sender.partial = data[whole:][: MAX_LINE + 1]
        return data[:whole]
