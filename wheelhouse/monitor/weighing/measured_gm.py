"""Every lift is an inclining test.

Between two readings the net heeling moment, of the gear and of gauged tanks together, changes by a known amount, and
the heel by one that the calculated stability turns into a moment. The ratio of the two is the calculated GM over the
real one. Taking changes leaves out whatever drifts, and regressing on the net moment leaves gusts as noise, not as
bias. A hull that answers far less than any GM would explain is held by something.
"""

import math
from typing import NamedTuple

from wheelhouse.alerts.machine import AlertList
from wheelhouse.monitor.weighing.balance import Weighing
from wheelhouse.monitor.weighing.findings import Findings
from wheelhouse.monitor.weighing.scales import LEAST_GM

_EVERY = 12.0  # s: between readings; twice the mean's lag, so that their errors are their own
_BROKEN = 3 * _EVERY  # s: over a longer gap, ballast or cargo may have moved as well
_KEPT = 30  # changes: more would narrow the result less than the sensors' shared error widens it
_OLDEST = 4 * 3600  # s: half a shift; by then fuel and deck cargo are no longer what they were
_LEAST_HEEL = 0.3  # degrees: a change that should heel the hull less, or that does, is lost among gusts
# share of the gear's own change: where ballast cancels more, what is left is mostly the errors of both
_LEAST_NET = 0.5
_SHARED_ERROR = 0.04  # share: at 95 %, of the load cell's and inclinometer's scales, which no averaging takes out
_SWING_LEFT = 0.3  # share: of a swing that the mean keeps. Like cycles repeat it, so no averaging takes that out either
# times the standard error: Student's t at 95 %, by the number of changes. With fewer, nothing is claimed.
_STUDENT = {4: 3.18, 5: 2.78, 6: 2.57, 7: 2.45, 8: 2.36, 9: 2.31}
_STUDENT_OF_MANY = 2.2  # times the standard error: for ten changes and more
_HELD = 0.8  # share of the calculated heel: no error of a lightship's centre makes a hull answer less than this
_HELD_FROM = 8  # changes: the latest two lifts or so, since wires are hauled and slacked all day
_ONE_LIFT = 50.0  # s: in which a load is taken up and the mean has followed
_PLAIN_HEEL = 1.2  # degrees: that one lift must be calculated to give, for a gust to make little of it
_PLAINLY_HELD = 0.72  # share of that heel: less is no gust on top of an error of the files
_VAGUE = 0.25  # share: a result that is less certain than this is not shown
_LOW = 0.95  # share of the calculated GM: less is more than the usual error of a lightship's centre
_USUAL_ERROR = 0.25  # m: by which a working pontoon's centre may have risen since its inclining test, unremarked
_MOST_USUAL = 0.15  # share of the calculated GM: on a tender hull, no more than this goes unremarked
_SIGN_FROM = 4  # changes: the latest, which must all agree before the heel's sign is called right or wrong


class _Reading(NamedTuple):
    """At one weighing; or the change since the one before. Moments are in t·m to port."""

    time: float
    gear: float
    net: float
    shown: float  # what the calculated stability needs for the measured heel
    sensed: float  # likewise, for the heel that the inclinometer gives by itself
    swing: float  # that a swinging load could add; of a change, at both its ends

    @property
    def is_backward(self) -> bool:
        return self.net * self.shown < 0 or self.net * self.sensed < 0


class _Response(NamedTuple):
    share: float  # of the calculated heel
    by_chance: float  # how far that may be out, at 95 %


class Gm(NamedTuple):
    calculated: float | None  # m
    measured: float | None
    uncertainty: float | None  # m, at 95 %
    is_low: bool | None  # None where lifts have not told
    heels_backward: bool | None
    held_share: float | None  # of the crane's moment that something other than the water takes; 0 for a free hull


class IncliningByLifts:
    def __init__(self, alerts: AlertList, found: Findings) -> None:
        self._alerts = alerts
        self._changes: list[_Reading] = []
        self._heeling: list[_Reading] = []  # those of them in which the heel really changed
        self._last: _Reading | None = None
        self._calculated: float | None = None
        self._ratio: float | None = None  # of the real GM to the calculated
        self._uncertainty = 0.0  # of the ratio, as a share
        self._untested = False  # the loading has been declared anew, and no lift has tested it yet
        self._untested_hold = _OLDEST if found.held_share else 0.0  # s for which one from before a restart is believed
        self.held_share: float | None = found.held_share or None
        self.hidden_moment_up = found.hidden_moment_up  # t·m that would explain a GM that is clearly low

    def redeclare(self, weights_changed: bool) -> None:
        self._last = None
        if weights_changed:  # what earlier lifts showed was of another loading
            self._changes, self._heeling, self._ratio, self.hidden_moment_up, self._untested = [], [], None, 0, True
            self._untested_hold = 0

    def note(self, weighing: Weighing, is_a_fair_test: bool, now: float) -> None:
        self._calculated = weighing.scales.gm
        if not is_a_fair_test:
            self._last = None
        elif weighing.settled and (self._last is None or now - self._last.time >= _EVERY):
            self._read(weighing, now)
            self._judge_hold(weighing, now)
            self._estimate(weighing)

    def finding(self) -> Gm:
        measured = self._calculated * self._ratio if self._calculated and self._ratio else None
        backward = {change.is_backward for change in self._heeling[-_SIGN_FROM:]}
        return Gm(
            calculated=self._calculated,
            measured=measured,
            uncertainty=measured and measured * self._uncertainty,
            is_low=False if self._untested else bool(self.hidden_moment_up) if measured else None,
            heels_backward=backward.pop() if len(self._heeling) > 1 and len(backward) == 1 else None,
            held_share=self.held_share,
        )

    def _read(self, weighing: Weighing, now: float) -> None:
        mean, last = weighing.mean, self._last
        a_degree = _a_degree(weighing)
        new = self._last = _Reading(
            now, mean.gear_heeling, mean.net_heeling, mean.shown_heeling, mean.sensed_heel, mean.swing
        )
        if last and now - last.time < _BROKEN:
            change = _Reading(
                now,
                new.gear - last.gear,
                new.net - last.net,
                new.shown - last.shown,
                (last.sensed - new.sensed) * a_degree,
                last.swing + new.swing,
            )
            if abs(change.net) > max(_LEAST_HEEL * a_degree, _LEAST_NET * abs(change.gear)):
                self._changes.append(change)
                if min(abs(change.shown), abs(change.sensed)) > max(
                    _LEAST_HEEL * a_degree, _LEAST_NET * abs(change.net)
                ):
                    self._heeling.append(change)
        self._changes, self._heeling = (
            [change for change in changes[-_KEPT:] if now - change.time < _OLDEST]
            for changes in (self._changes, self._heeling)
        )

    def _judge_hold(self, weighing: Weighing, now: float) -> None:
        """It takes a finding beyond doubt to change the verdict, either way. One heavy lift can give one."""
        latest = [change for change in self._changes if now - change.time < _ONE_LIFT]
        is_heavy = abs(sum(change.net for change in latest)) > _PLAIN_HEEL * _a_degree(weighing)
        if (
            not self.held_share
            and is_heavy
            and latest[-1].time < now
            and 0 <= (share := _share(latest)) < _PLAINLY_HELD
        ):
            self._changes, self._heeling, self.held_share = latest, [], min(1 - share + 1 - _HELD, 1)
        elif not (response := _response(self._changes[-_HELD_FROM:])):
            self._untested_hold = 0 if self._changes else max(self._untested_hold - _EVERY, 0)
            self.held_share = self.held_share and (self.held_share if self._changes or self._untested_hold else 0)
        elif -response.by_chance < response.share < _HELD - response.by_chance:
            self.held_share = min(1 - response.share + response.by_chance, 1)
        elif abs(response.share) > _HELD + response.by_chance:
            self.held_share = 0

    def _estimate(self, weighing: Weighing) -> None:
        response, self._ratio = _response(self._changes), None
        if response is None or response.share < _HELD or self.held_share or len(self._heeling) < min(_STUDENT):
            return
        swung = sum(abs(each.net) * each.swing for each in self._changes) / sum(each.net**2 for each in self._changes)
        self._uncertainty = math.hypot(response.by_chance / response.share, _SHARED_ERROR, _SWING_LEFT * swung)
        if self._uncertainty <= _VAGUE:
            self._ratio, self._untested = 1 / response.share, False
            # To be called low it must be so beyond doubt; to be cleared, the best estimate must have come back.
            benefit_of_doubt = 0 if self._alerts.is_active("gm_low") else self._uncertainty
            usual_error = min(_USUAL_ERROR / max(weighing.scales.gm, LEAST_GM), _MOST_USUAL)
            is_low = self._ratio * (1 + benefit_of_doubt) < min(_LOW, 1 - usual_error)
            self.hidden_moment_up = (1 - self._ratio) * weighing.scales.gm * weighing.displacement if is_low else 0


def _a_degree(weighing: Weighing) -> float:
    """The t·m that heel the hull by one."""
    return math.radians(1) * weighing.mean.displacement * max(weighing.mean.gm, LEAST_GM)


def _share(changes: list[_Reading]) -> float:
    return sum(change.net * change.shown for change in changes) / sum(change.net**2 for change in changes)


def _response(changes: list[_Reading]) -> _Response | None:
    if len(changes) < min(_STUDENT):
        return None
    squares = sum(change.net**2 for change in changes)
    share = _share(changes)
    scatter = sum((change.shown - share * change.net) ** 2 for change in changes) / (len(changes) - 1)
    return _Response(share, _STUDENT.get(len(changes), _STUDENT_OF_MANY) * math.sqrt(scatter / squares))
