"""Every lift is an inclining test.

Between two weighings the lifted moment changes by a known amount, and the heel by one that the calculated stability
turns into a moment. The ratio of the two is the calculated GM over the real one. Taking changes leaves out whatever
drifts, and regressing on the lifted moment leaves gusts and ballasting as noise, not as bias.
"""

import math
from typing import NamedTuple

from wheelhouse.alerts.machine import AlertList
from wheelhouse.monitor.weighing.balance import LEAST_GM, Weighing

_EVERY = 12.0  # s: between readings; far enough apart in the mean's window for their errors to be their own
_BROKEN = 3 * _EVERY  # s: over a longer gap, ballast or cargo may have moved as well
_KEPT = 30  # changes: more would narrow the result less than the sensors' shared error widens it
_OLDEST = 4 * 3600  # s: half a shift; by then fuel and deck cargo are no longer what they were
_LEAST_HEEL = 0.3  # degrees: a lift that should heel the hull less is lost among gusts
_SHARED_ERROR = 0.04  # share: at 95 %, of the load cell's and inclinometer's scales, which no averaging takes out
# times the standard error: Student's t at 95 %, by the number of changes. With fewer, nothing is claimed.
_STUDENT = {4: 3.18, 5: 2.78, 6: 2.57, 7: 2.45, 8: 2.36, 9: 2.31}
_STUDENT_OF_MANY = 2.2  # times the standard error: for ten changes and more
_LEAST_RESPONSE = 0.2  # share of the calculated heel: a hull that answers less is held by something, and tells nothing
_VAGUE = 0.25  # share: a result that is less certain than this is not shown
_LOW = 0.95  # share of the calculated GM: less is more than the usual error of a lightship's centre
_SIGN_FROM = 4  # changes: the latest, which must all agree before the heel's sign is called right or wrong


class _Reading(NamedTuple):
    """At one weighing; or the change since the one before."""

    time: float
    lifted: float  # t·m to starboard
    righting: float  # t·m that the calculated stability sets against the measured heel
    sensed_heel: float

    @property
    def is_backward(self) -> bool:
        return self.lifted * self.righting < 0 or self.lifted * self.sensed_heel < 0


class Gm(NamedTuple):
    calculated: float | None  # m
    measured: float | None
    uncertainty: float | None  # m, at 95 %
    is_low: bool | None  # None where lifts have not told
    heels_backward: bool | None


class IncliningByLifts:
    def __init__(self, alerts: AlertList) -> None:
        self._alerts = alerts
        self._changes: list[_Reading] = []
        self._last: _Reading | None = None
        self._calculated: float | None = None
        self._ratio: float | None = None  # of the real GM to the calculated
        self._uncertainty = 0.0  # of the ratio, as a share
        self._untested = False  # the loading has been declared anew, and no lift has tested it yet
        self.hidden_moment_up = 0.0  # t·m that would explain a GM that is clearly low

    def redeclare(self, weights_changed: bool) -> None:
        self._last = None
        if weights_changed:  # what earlier lifts showed was of another loading
            self._changes, self._ratio, self.hidden_moment_up, self._untested = [], None, 0, True

    def note(self, weighing: Weighing | None, free_to_heel: bool, now: float) -> None:
        if not free_to_heel:
            self._last = None
        if weighing:
            self._calculated = weighing.gm
            if free_to_heel and weighing.settled and (self._last is None or now - self._last.time >= _EVERY):
                self._read(weighing, now)
                self._estimate(weighing)

    def finding(self) -> Gm:
        measured = self._calculated * self._ratio if self._calculated and self._ratio else None
        backward = {change.is_backward for change in self._changes[-_SIGN_FROM:]}
        return Gm(
            calculated=self._calculated,
            measured=measured,
            uncertainty=measured and measured * self._uncertainty,
            is_low=False if self._untested else bool(self.hidden_moment_up) if measured else None,
            heels_backward=backward.pop() if len(self._changes) > 1 and len(backward) == 1 else None,
        )

    def _read(self, weighing: Weighing, now: float) -> None:
        mean, last = weighing.mean, self._last
        new = self._last = _Reading(
            now, mean.lifted, mean.lifted - weighing.unexplained.moment_to_port, mean.sensed_heel
        )
        if last and now - last.time < _BROKEN:
            change = _Reading(
                now, new.lifted - last.lifted, new.righting - last.righting, new.sensed_heel - last.sensed_heel
            )
            if abs(change.lifted) > math.radians(_LEAST_HEEL) * weighing.displacement * max(weighing.gm, LEAST_GM):
                self._changes.append(change)
        self._changes = [change for change in self._changes[-_KEPT:] if now - change.time < _OLDEST]

    def _estimate(self, weighing: Weighing) -> None:
        changes, self._ratio = self._changes, None
        if len(changes) < min(_STUDENT):
            return
        squares = sum(change.lifted**2 for change in changes)
        response = sum(change.lifted * change.righting for change in changes) / squares
        if response < _LEAST_RESPONSE:
            return
        scatter = sum((change.righting - response * change.lifted) ** 2 for change in changes) / (len(changes) - 1)
        by_chance = _STUDENT.get(len(changes), _STUDENT_OF_MANY) * math.sqrt(scatter / squares) / response
        self._uncertainty = math.hypot(by_chance, _SHARED_ERROR)
        if self._uncertainty <= _VAGUE:
            self._ratio, self._untested = 1 / response, False
            # To be called low it must be so beyond doubt; to be cleared, the best estimate must have come back.
            benefit_of_doubt = 0 if self._alerts.is_active("gm_low") else self._uncertainty
            is_low = self._ratio * (1 + benefit_of_doubt) < _LOW
            self.hidden_moment_up = (1 - self._ratio) * weighing.gm * weighing.displacement if is_low else 0
