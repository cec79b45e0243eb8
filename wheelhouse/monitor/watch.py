"""When a margin's alert may clear.

It is raised by the first reading beyond the limit. It clears when the margin has come back and either stands still,
or stands well clear of the swing that waves have lately given it; so it does not come back with every crest. The
swing is the second deepest trough with a crest close on either side: a manoeuvre makes one at most.
"""

from dataclasses import dataclass, field

_REMEMBERED, _RECENT, _HALF_WAVE = 90, 3, 7  # seconds
_STILL_SWINGS, _WAVE_SWINGS = 40.0, 2.0
_LONG_ENOUGH = 300  # seconds within the limit, after which the sea no longer matters


@dataclass
class Watch:
    seconds: list[list[float]] = field(default_factory=list)  # whole second, least margin, most margin
    beyond: float = 0  # when the limit was last passed
    worst: float = 0
    worst_details: dict[str, str] = field(default_factory=dict)

    def judge(
        self, margin: float, hysteresis: float, active: bool, now: float, details: dict[str, str]
    ) -> dict[str, str] | None:
        """What the alert should say, or None where its cause has gone. Back within the limit, it tells of the worst."""
        if self.seconds and self.seconds[-1][0] == now // 1:
            last = self.seconds[-1]
            last[1:] = min(last[1], margin), max(last[2], margin)
        else:
            self.seconds = [*self.seconds[-_REMEMBERED:], [now // 1, margin, margin]]
        if not margin >= -1e-9:
            if not active or margin < self.worst or not self.worst_details:
                self.worst, self.worst_details = margin, dict(details)
            self.beyond = now
            return details
        return dict(self.worst_details or details) if active and not self._is_clear(hysteresis, now) else None

    def _is_clear(self, hysteresis: float, now: float) -> bool:
        recent = self.seconds[-_RECENT:]
        least, most = min(second[1] for second in recent), max(second[2] for second in recent)
        if len(recent) < _RECENT or least < hysteresis:
            return False
        if now - self.beyond > _LONG_ENOUGH or least >= hysteresis + _STILL_SWINGS * (most - least):
            return True
        return least >= hysteresis + _WAVE_SWINGS * self._swing()

    def _swing(self) -> float:
        _, lows, highs = zip(*self.seconds, strict=True)
        troughs = [
            min(max(highs[max(at - _HALF_WAVE, 0) : at]), max(highs[at + 1 : at + 1 + _HALF_WAVE])) - lows[at]
            for at in range(1, len(lows) - 1)
            if lows[at - 1] > lows[at] <= lows[at + 1]
        ]
        return float(sorted([0, 0, *troughs])[-2])
