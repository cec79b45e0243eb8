"""How the steps keep time. Where they stop, systemd restarts the monitor; where they drag, the crew is told.

A computer that is only slow would be no quicker after a restart, and blind meanwhile.
"""

from collections import deque

from wheelhouse.service.supervision import notify

_FEED_EVERY = 1.0  # s: systemd's watchdog, which waits for ten
_JUDGED = 10  # steps
_SLOW = 0.5  # s a step, in the mean: the weighing then takes five times as long to find anything
_ONE_STALL = 1.5  # s: no step counts for more, so that a single stall is not taken for a slow computer


class Pace:
    def __init__(self) -> None:
        self._last: float | None = None
        self._fed = 0.0
        self._intervals: deque[float] = deque(maxlen=_JUDGED)

    @property
    def is_slow(self) -> bool:
        return sum(self._intervals) > _JUDGED * _SLOW

    def note_a_step(self, now: float) -> None:
        if self._last is None or now - self._fed >= _FEED_EVERY:
            notify("READY=1\nWATCHDOG=1" if self._last is None else "WATCHDOG=1")
            self._fed = now
        if self._last is not None:
            self._intervals.append(min(now - self._last, _ONE_STALL))
        self._last = now
