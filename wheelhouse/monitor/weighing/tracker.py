"""A recursive estimate of one quantity that waves swing about: a Kalman filter of one state, whose noise is the sea.

Each reading passes a quick smoother and a slow one. Each smoother has a *band*: how far it may stray with nothing
changed. That is the sensors' noise, the recent waves that have come through it, from crest to trough, and what the
caller allows for the crane's own motion.

- The estimate creeps after the slow smoother, and the wider its band the slower. So small changes count over minutes.
- The quick one beyond its band, after all readings have kept to that side for longer than half a roll, is a *surprise*.
  The variance then jumps to the surprise's square, and the estimate with it. So large changes count within seconds.
- So is a reading that has lain quietly elsewhere for longer than any wave does, however rough it was before.
- A surprise that goes back on the last is a swell that has just arrived. The estimate returns to its middle.
"""

import math
from collections import deque
from collections.abc import Sequence
from itertools import islice

BLOCK = 0.5  # s: between readings, each a mean of the steps in it; this still shows every wave that moves a hull
STAGES = 3  # first-order filters in a row: more would add lag faster than they take out waves
# share: of the way to its input that each goes in a block. That is 1.5 s late, and passes a third of a roll
_QUICK = 0.5
SLOW = 0.2  # share: likewise; 6 s late, and it passes a thirtieth of a roll of 4 s and a sixth of one of 8 s
IN_THE_MEAN = 12.0  # s: by then the slow smoother has most of a change, and little of what came later
WEIGHED_OUT = 25.0  # s: for which the estimate still holds a plane that was wrong, as in a passing ship's trough
_COMING_THROUGH = 0.33  # share: of one smoother's sea that the next is taken to have, so that a rising sea is foreseen
_ONE_SIDED = 5  # readings: 2.5 s, which is longer than a pontoon's roll stays on one side
_GOING_ON = 0.5  # share of the band: that those readings must pass; and the smoother, for a change that is going on
_ELSEWHERE = 16  # readings: 8 s, which is longer than the longest wave stays on one side
_BEHIND = 2  # blocks: by which a reading is behind the weight, through the hull's own lag and the wait for the next
_SEA_WINDOW = 32  # readings: 16 s, which holds the longest wave of a passing ship
_SEA_MEMORY = 0.985  # share: of the sea that is remembered after each reading, so that it outlasts a lull of some 30 s
_NOISE = 0.002  # m at a corner: what good sensors can tell in calm water
_WANDER = 0.001  # m at a corner, each root of a second: makes the estimate settle in 10 s where the band is 1 cm
_SCATTER = 2.0  # times the band's square: the variance of a reading, allowing that some eight in a row are alike
_SIGMAS = 2.0  # standard deviations: the stated uncertainty, for about 95 %


class _Smoother:
    """Of no stages, it keeps the readings as they are."""

    def __init__(self, first: Sequence[float], share: float, stages: int) -> None:
        self._share, self._stages = share, [sum(first) / len(first)] * stages
        self.past = deque(self._stages[:1] * len(first) or first, _SEA_WINDOW)
        self.sea = 0.0

    @property
    def value(self) -> float:
        return self.past[-1]

    def read(self, reading: float, least_sea: float) -> None:
        for stage, before in enumerate(self._stages):
            reading = self._stages[stage] = before + self._share * (reading - before)
        self.past.append(reading)
        self.sea = max(_SEA_MEMORY * self.sea, _wave_height(self.past), least_sea)

    def restart(self, value: float) -> None:
        """The jump is no wave, so its past moves along."""
        self._stages, jump = [value] * len(self._stages), value - self.value
        self.past = deque((each + jump for each in self.past), _SEA_WINDOW)


def _wave_height(readings: Sequence[float]) -> float:
    """The lesser of the greatest rise and the greatest fall: waves make both, and a change of weight only one."""
    lowest = highest = readings[0]
    rise = fall = 0.0
    for reading in readings:  # by comparisons, since calls of `min` and `max` took a sixth of a weighing
        if reading < lowest:
            lowest = reading
        elif reading > highest:
            highest = reading
        if reading - lowest > rise:
            rise = reading - lowest
        if highest - reading > fall:
            fall = highest - reading
    return min(rise, fall)


class Tracker:
    def __init__(self, first: Sequence[float], expected: float) -> None:
        """Until the first readings show otherwise by more than they swing, the quantity is as `expected`."""
        mean, spread = sum(first) / len(first), max(first) - min(first)
        self.value = mean if abs(mean - expected) > spread else expected
        self._variance = (spread / 2) ** 2
        self._raw, self._quick = _Smoother(first, 1, 0), _Smoother(first, _QUICK, STAGES)
        self._slow = _Smoother([self.value], SLOW, STAGES)
        self._raw.sea = self._quick.sea = spread
        self._a_metre = self._noise = self._slow_band = 0.0
        self._is_surprised, self._side = False, 0.0  # the side of the last surprise

    @property
    def uncertainty(self) -> float:
        return _SIGMAS * math.sqrt(self._variance)

    @property
    def slow_band(self) -> float:
        return self._slow_band

    def read(self, reading: float, a_metre: float, allowance: float) -> bool:
        """Returns whether it is a surprise. `a_metre` is how much of the quantity moves a hull's corner by that."""
        self._raw.read(reading, 0)
        self._quick.read(reading, _COMING_THROUGH * self._raw.sea)
        self._slow.read(reading, _COMING_THROUGH**2 * self._quick.sea)
        self._a_metre = a_metre
        self._slow_band = _NOISE * a_metre + self._slow.sea + _COMING_THROUGH * allowance
        self._noise = _NOISE * a_metre + self._quick.sea
        side = math.copysign(1, self._quick.value - self.value)
        beyond = [side * (each - self.value) for each in islice(reversed(self._raw.past), _ELSEWHERE)]
        band = (self._noise + allowance) * (_GOING_ON if side == self._side else 1)
        self._is_surprised = (
            side * (self._quick.value - self.value) > band and min(beyond[:_ONE_SIDED]) > _GOING_ON * band
        )
        self._noise += allowance if self._is_surprised else 0  # after another's surprise, motion is no likely cause
        quiet_band = _NOISE * a_metre + max(beyond) - min(beyond)
        if len(beyond) == _ELSEWHERE and min(beyond) > quiet_band + _COMING_THROUGH * allowance:
            self._is_surprised, self._noise = True, min(self._noise, quiet_band)
        if self._is_surprised and side == -self._side:
            self._take_for_waves()
        self._side = side if self._is_surprised else self._side
        return self._is_surprised

    def _take_for_waves(self) -> None:
        lately = list(self._raw.past)[-_ELSEWHERE:]
        self.value, self._is_surprised, self._side = sum(lately) / len(lately), False, 0
        self._quick.sea = max(self._quick.sea, 2 * abs(self._quick.value - self.value))
        self._slow.restart(self.value)

    def update(self, surprised: bool) -> None:
        """After `read`. The surprise may be another tracker's: a weight that comes aboard sinks, heels and trims."""
        reading, band = self._slow.value, self._slow_band
        self._variance += (_WANDER * self._a_metre) ** 2 * BLOCK
        if surprised:
            reading, band = self._quick.value, self._noise
            self._variance = max(self._variance, (reading - self.value) ** 2)
        gain = self._variance / (self._variance + _SCATTER * band**2)
        self.value += gain * (reading - self.value)
        self._variance *= 1 - gain
        if surprised:
            self._slow.restart(reading if self._is_surprised else self.value)

    def leading(self) -> float:
        """How far the change that surprised it may have gone by now: the furthest reading of late, carried on."""
        side, raw, quick = self._side, self._raw.past, self._quick.past
        furthest = max(side * each for each in (self.value, raw[-1], raw[-2]))
        return side * (furthest + _BEHIND * max(side * (quick[-1] - quick[-2]), 0)) if side else self.value

    def calm_down(self) -> None:
        self._side = 0
