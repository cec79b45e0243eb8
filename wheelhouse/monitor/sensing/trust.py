"""How far one sensor of the water plane is believed. Errors are in its own tolerances, and not standardised."""

import math
from dataclasses import dataclass

from wheelhouse.clock import Clock

WILD = 3.0  # tolerances: an error is plain at this size, and a greater one says nothing more
_SMOOTHING = 1.3  # s: each of two filter stages; together they take nine tenths off chop of 2.5 s
_HOLD = 2.5  # s: for which a pardon or a gross error must last, so that one crest of chop does not change anything
# s: for which any other error must last before its sensor is blamed. A passing ship tilts the water under an
# inclinometer for up to half a minute, and a pendulum feels a tug or a swinging load for about as long.
PATIENCE = 40.0
_PARDONED = 0.6  # tolerances: off the others' plane. A dispute begins at about 1, so one that comes back starts none
_SHOULD_BE_WET = 2.0  # tolerances: a dry gauge that the others put this far under water is not merely in a trough
_MUST_HAVE_MOVED = 1.5  # tolerances: a change that no sound sensor could have missed
_STILL_SENDING = 2.0  # s: it must go on sending the same for this long after that, or it may only be late


@dataclass
class Trust:
    left_out: bool = False
    _half_smoothed: float = 0
    _smoothed: float = 0
    _evidence: float = 0  # for changing `left_out`; 1 is enough
    _least_expected: float = math.inf  # by the other sensors, while its own reading has stood still
    _most_expected: float = -math.inf
    _should_have_moved: float | None = None  # when

    def smooth(self, error: float, clock: Clock) -> float:
        self._half_smoothed = clock.smoothed(self._half_smoothed, error, _SMOOTHING)
        self._smoothed = clock.smoothed(self._smoothed, self._half_smoothed, _SMOOTHING)
        return self._smoothed

    def judge(self, culprit: bool, gross: bool, lasting_error: float, dry: bool, clock: Clock) -> None:
        if dry:
            belongs_out = lasting_error < -_SHOULD_BE_WET
        else:
            belongs_out = abs(lasting_error) >= _PARDONED if self.left_out else culprit
        if belongs_out != self.left_out:
            self._evidence += clock.elapsed / (_HOLD if self.left_out or dry or gross else PATIENCE)
        else:  # a fault that waves hide now and then still comes through
            self._evidence = 0 if self.left_out else max(self._evidence - clock.elapsed / PATIENCE, 0)
        if self._evidence >= 1:
            self.left_out, self._evidence = belongs_out, 0

    def forget_stillness(self) -> None:
        """Its reading has changed, or it has none."""
        self._least_expected, self._most_expected, self._should_have_moved = math.inf, -math.inf, None

    def should_read(self, expected: float, now: float) -> None:
        self._least_expected = min(self._least_expected, expected)
        self._most_expected = max(self._most_expected, expected)
        if self._should_have_moved is None and self._most_expected - self._least_expected > _MUST_HAVE_MOVED:
            self._should_have_moved = now

    def is_frozen(self, heard: float) -> bool:
        return self._should_have_moved is not None and heard - self._should_have_moved > _STILL_SENDING
