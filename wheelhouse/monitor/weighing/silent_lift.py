"""A lift that the hull shows while the crane is parked. It may have moved too, so its tip may be anywhere."""

import math

from wheelhouse.alerts.machine import AlertList
from wheelhouse.monitor.rig import Rig
from wheelhouse.monitor.sensing.stage import Sensed
from wheelhouse.monitor.weighing.balance import Weighing
from wheelhouse.monitor.weighing.recent import HOISTING, KEPT, RecentWeight
from wheelhouse.monitor.weighing.scales import Burden, burden_of
from wheelhouse.monitor.weighing.tip import (
    CLEAR_OF_THE_HULL,
    error_of_others,
    hangs_outboard,
    least_load,
    load_behind_moorings,
    overhang_of,
    quick_mass,
)
from wheelhouse.monitor.weighing.tracker import BLOCK, WEIGHED_OUT
from wheelhouse.monitor.weighing.unexplained import trough_moment, wind_moment
from wheelhouse.stability.places import Place
from wheelhouse.stability.weights import NO_WEIGHT, Weight

_DARK_LOAD = 0.04  # share of the greatest capacity: with no load cell to be in error, this much is a lift
_SUDDEN_TILT = 0.1  # m at a corner: beyond what wind explains; a passing ship's trough does less
_MASS_LAGS = 1.3  # times: while the weighing is unsure, the mass may be this much more than it has yet shown
_GOING_STALE = 3.0  # s: for which a silent crane still seems heard, and may already be lifting
_SET_DOWN = 0.4  # share: of the most that the hull showed of a lift; with less left, it is over


class SilentLift:
    def __init__(self, rig: Rig, alerts: AlertList, with_no_lift: Weight | None) -> None:
        self._rig = rig
        self.with_no_lift = with_no_lift  # what was unexplained when the crane was last heard, or the hull showed none
        stood = alerts.is_active("lift_while_parked", rig.subject)  # before a restart
        self._without = (with_no_lift or NO_WEIGHT) if stood else None  # what would be unexplained without it
        self._most = 0.0  # m at a corner, that it has done
        self._silent_for = math.inf  # s; what the hull did before that was its answer to work that was seen
        self._may_hang_already = True  # the hull may not have been watched throughout the silence
        self._dismissed: Weight | None = None  # what would be unexplained without a lift that the crew has denied

    @property
    def is_seen(self) -> bool:
        return self._without is not None

    def forget(self) -> None:
        self._without, self._most = None, 0

    def dismiss(self) -> None:
        self._dismissed, self.with_no_lift, self._may_hang_already = self._without, None, False
        self.forget()

    def redeclare(self, change: Weight) -> None:
        self.with_no_lift = None if self.with_no_lift is None else self.with_no_lift - change
        self._dismissed = None

    def crane_is_heard(self, weighing: Weighing) -> None:
        self.with_no_lift, self._may_hang_already, self._dismissed = weighing.unexplained, True, None
        self._silent_for = _GOING_STALE

    def look(self, weighing: Weighing, sensed: Sensed, place: Place, recent: RecentWeight) -> None:
        unexplained, self._silent_for = weighing.unexplained, self._silent_for + BLOCK
        if self._without is None:
            lately, earlier = (recent.ago(min(seconds, self._silent_for)) for seconds in (HOISTING, KEPT))
            if self._is_outboard(unexplained - lately, HOISTING, weighing, sensed) or (
                self._has_just_come(unexplained - lately, weighing, sensed, place)
                and not self._is_a_return(unexplained - earlier, weighing, sensed, place)
                and not self._is_undoing_the_dismissed(lately, weighing)
            ):
                self._without = lately
            elif self._is_outboard(unexplained - earlier, KEPT, weighing, sensed):
                self._without = earlier
            elif self._shows_in_the_mean(lately, weighing, sensed, recent):
                self._without = lately
            elif self._may_hang_already and self._hangs_already(weighing, sensed, place):
                self._without = self.with_no_lift or NO_WEIGHT
            elif weighing.settled:
                self.with_no_lift, self._may_hang_already = unexplained, False
        if self._without is not None:
            self.with_no_lift = self._without  # it had followed the lift until that was plain
            shown = weighing.scales.sinkage(unexplained - self._without)
            self._most = max(self._most, shown)
            is_settled = weighing.leading is None and weighing.settled
            on_deck = is_settled and not self._could_be_one(
                unexplained - self._without, weighing, sensed, place, eased=True
            )
            if shown < _SET_DOWN * self._most or on_deck:
                self.forget()
                recent.forget()

    def _shows_in_the_mean(self, lately: Weight, weighing: Weighing, sensed: Sensed, recent: RecentWeight) -> bool:
        """Its centre is true from the first, so a load that hardly sinks a large hull need not be weighed in full."""
        if not weighing.settled or min(recent.seconds, self._silent_for) < HOISTING:
            return False
        mean = weighing.as_smoothed
        return self._is_outboard(mean.unexplained - lately, HOISTING, mean, sensed, may_be_slight=True)

    def _hangs_already(self, weighing: Weighing, sensed: Sensed, place: Place) -> bool:
        """A load that was on the hook when the cable was cut, or that was lifted while the monitor was starting."""
        if self.with_no_lift is None:  # the files have changed, so only they can say what it should weigh
            unexplained = weighing.unexplained
            at_the_tip = unexplained.mass > 0 and hangs_outboard(unexplained, place, self._rig.gear, weighing)
            return at_the_tip or self._is_outboard(unexplained, KEPT, weighing, sensed)
        return self._is_outboard(weighing.unexplained - self.with_no_lift, KEPT, weighing, sensed)

    def _is_undoing_the_dismissed(self, lately: Weight, weighing: Weighing) -> bool:
        """What the crew has said was no lift is going away again, which is none either."""
        if self._dismissed is None:
            return False
        sinkage = weighing.scales.sinkage
        return sinkage(weighing.unexplained - self._dismissed) < sinkage(lately - self._dismissed)

    def _has_just_come(self, change: Weight, weighing: Weighing, sensed: Sensed, place: Place) -> bool:
        if sensed.agreed_for > WEIGHED_OUT:
            return self._could_be_one(change, weighing, sensed, place)
        # A passing ship sets sensors at odds. But so does a heavy lift, which twists the hull against its moorings.
        heeled = (abs(change.moment_to_port) - wind_moment(sensed)) / weighing.scales.a_metre.heeling
        return heeled > _SUDDEN_TILT and self._is_behind_moorings(change, weighing, place)

    def _is_a_return(self, since_earlier: Weight, weighing: Weighing, sensed: Sensed, place: Place) -> bool:
        """A faulty gauge has misled the weighing, which has only come back to where it was before."""
        was_misled = sensed.agreed_for < HOISTING + WEIGHED_OUT
        return was_misled and not self._could_be_one(since_earlier, weighing, sensed, place)

    def _could_be_one(
        self, change: Weight, weighing: Weighing, sensed: Sensed, place: Place, eased: bool = False
    ) -> bool:
        """`eased` is for one that has been found, so that a wave does not end it."""
        change *= 2 if eased else 1
        return (
            self._is_outboard(change, 0 if eased else HOISTING, weighing, sensed, may_be_slight=eased)
            or _is_sudden(change, weighing, sensed)
            or self._is_behind_moorings(change, weighing, place)
        )

    def _is_behind_moorings(self, change: Weight, weighing: Weighing, place: Place) -> bool:
        gear, is_followed = self._rig.gear, weighing.leading is None
        return is_followed and load_behind_moorings(change, place, gear, weighing) > least_load(gear, weighing)

    def _is_outboard(
        self, change: Weight, seconds: float, weighing: Weighing, sensed: Sensed, may_be_slight: bool = False
    ) -> bool:
        """Weight has come within so many seconds, and no wind or passing ship would bring it back over the hull."""
        gear, mass = self._rig.gear, _most_mass(change, weighing)
        if change.mass <= _DARK_LOAD * gear.strongest + error_of_others(sensed):
            return False
        if change.mass <= least_load(gear, weighing, _DARK_LOAD) + error_of_others(sensed):
            if not may_be_slight or change.mass <= quick_mass(weighing) + error_of_others(sensed):
                return False
            mass += quick_mass(weighing)
        heeling = wind_moment(sensed) + weighing.by_a_trough.heeling
        innocent = Burden(0, trough_moment(weighing, sensed, seconds), heeling)
        return overhang_of(change, innocent, weighing.scales.hull, mass) > CLEAR_OF_THE_HULL


def _most_mass(change: Weight, weighing: Weighing) -> float:
    return abs(change.mass) * (1 if weighing.leading is None else _MASS_LAGS)


def _is_sudden(change: Weight, weighing: Weighing, sensed: Sensed) -> bool:
    """The hull has tilted by more than wind, or any weight that has come or gone on deck, would make it."""
    hull, a_metre, mass = weighing.scales.hull, weighing.scales.a_metre, _most_mass(change, weighing)
    _, trimming, heeling = map(abs, burden_of(change, hull))
    by_heel = (heeling - mass * hull.half_breadth - wind_moment(sensed)) / a_metre.heeling
    return max(by_heel, (trimming - mass * hull.half_length) / a_metre.trimming) > _SUDDEN_TILT
