"""Toledo continuous output: STX, three status bytes, six digits of weight, six of tare, CR, and perhaps a checksum."""

from collections.abc import Iterator
from typing import Literal

from wheelhouse.sensors.framing import CR, LF, SEVEN_BITS, STX, Line
from wheelhouse.sensors.readings import Decoded, Malformed, measured
from wheelhouse.sensors.weighing import without_number

DummyZeros = Literal["sent", "left_out"]

FRAME_LENGTH = 16  # bytes: from the STX to the last digit
_POINT, _UNIT = 0b111, 0b111  # bits of the first status byte, and of the third
_NET, _NEGATIVE, _OUT_OF_RANGE, _KILOGRAMS, _NOT_ZEROED = 1, 2, 4, 16, 64  # bits of the second
_UNITS = {1: "g", 2: "t", 3: "oz"}
_WITHOUT_CHECKSUM = 3  # frames: in a row, after which none is waited for
_LEFT_OUT_AFTER = 5  # frames: in a row that do not end in zeros; more than one flipped bit makes
_SENT_AFTER = 20  # weights: that differ and all end in zeros; in steps of five, one chance in a million


def _checksum(frame: bytes) -> bytes:
    return bytes([-sum((frame + CR).translate(SEVEN_BITS)) & 0x7F])


class ToledoFramer:
    """Gives each frame with its checksum, where the indicator sends one. That may be any byte, STX and CR too."""

    def __init__(self) -> None:
        self._recent, self._number = b"", 0
        self._frame: bytes | None = None  # that has just ended
        self._is_held = self._has_checksums = False
        self._without = 0  # frames in a row that had none

    def feed(self, data: bytes) -> Iterator[Line]:
        for at in range(len(data)):
            sent, byte = data[at : at + 1], data[at : at + 1].translate(SEVEN_BITS)
            if self._frame is not None:
                frame, self._frame = self._frame, None
                yield from self._followed_by(frame, sent)
                if byte != STX:
                    continue
            if byte not in (CR, LF):
                self._recent = (self._recent + sent)[-FRAME_LENGTH:]
            elif self._recent:
                frame, self._recent, self._number = self._recent, b"", self._number + 1
                self._frame = frame if byte == CR and len(frame) == FRAME_LENGTH else None
                self._is_held = self._frame is not None and self._without < _WITHOUT_CHECKSUM
                if not self._is_held:
                    yield self._number, frame

    def finish(self) -> Iterator[Line]:
        yield from self.feed(CR) if self._recent else ()
        if self._frame and self._is_held:
            yield self._number, self._frame
        self._frame = None

    def _followed_by(self, frame: bytes, sent: bytes) -> Iterator[Line]:
        byte = sent.translate(SEVEN_BITS)
        if byte not in (STX, LF):
            self._has_checksums, self._without = self._has_checksums or byte == _checksum(frame), 0
        elif not (self._has_checksums and byte == _checksum(frame)):
            self._without += 1
            self._has_checksums &= self._without < _WITHOUT_CHECKSUM
        if self._is_held:
            yield self._number, frame + sent if self._has_checksums or byte not in (STX, LF) else frame


class Toledo:
    """In steps of 10 or 100, some indicators send the zeros that they add on their display, and some do not."""

    def __init__(self, dummy_zeros: DummyZeros | None) -> None:
        self._zeros = dummy_zeros
        self._round_counts: set[int] = set()
        self._not_round = 0  # frames in a row

    def __call__(self, line: str) -> list[Decoded]:
        frame, stated = line[:FRAME_LENGTH].encode("latin-1"), line[FRAME_LENGTH:].encode("latin-1")
        if len(frame) != FRAME_LENGTH or not frame.startswith(STX):
            raise Malformed("not a Toledo continuous frame")
        if stated and stated != _checksum(frame):
            raise Malformed(f"checksum {stated.hex().upper()}, expected {_checksum(frame).hex().upper()}")
        point, flags, unit, weight, tare = frame[1] & _POINT, frame[2], frame[3] & _UNIT, frame[4:10], frame[10:]
        if flags & _OUT_OF_RANGE:
            return without_number("underload" if flags & _NEGATIVE else "overload")
        if flags & _NOT_ZEROED:
            return without_number("fault")
        if not weight.lstrip().isdigit() or (flags & _NET and not tare.lstrip().isdigit()):
            raise Malformed("the weight is not six digits")
        if unit and unit not in _UNITS:
            raise Malformed("the unit is none of kg, lb, t, g and oz")
        count = int(weight) * (-1 if flags & _NEGATIVE else 1) + (int(tare) if flags & _NET else 0)
        step = 10.0 ** (2 - point)
        factor = step if step <= 1 or self._are_zeros_left_out(count, int(step)) else 1
        return [measured("weight", count * factor, _UNITS.get(unit) or ("kg" if flags & _KILOGRAMS else "lb"))]

    def _are_zeros_left_out(self, count: int, step: int) -> bool:
        """The two readings differ tenfold, so neither is guessed."""
        is_round, was_round = count % step == 0, bool(self._round_counts)
        if self._zeros is None:
            self._not_round = 0 if is_round else self._not_round + 1
            self._round_counts = self._round_counts | {count} if is_round else set()
            if self._not_round >= _LEFT_OUT_AFTER:
                self._zeros = "left_out"
            elif len(self._round_counts) >= _SENT_AFTER:
                self._zeros = "sent"
        if self._zeros == "sent" and not is_round:
            raise Malformed("the weight does not end in its zeros")
        if self._zeros is None and count and (is_round or was_round):  # one odd frame may be a flipped bit
            raise Malformed(f"{count} may mean {count * step}; give the source dummy_zeros: sent or left_out")
        return self._zeros != "sent"
