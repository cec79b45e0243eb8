"""Load that the hull shows at the tip, and the load cell does not."""

import math
from typing import NamedTuple

from wheelhouse.monitor.rig import Rig
from wheelhouse.monitor.sensing.motion import STILL
from wheelhouse.monitor.sensing.stage import Sensed
from wheelhouse.monitor.setup import Setup
from wheelhouse.monitor.weighing.balance import Weighing
from wheelhouse.monitor.weighing.holdfast import Holdfast
from wheelhouse.monitor.weighing.recent import HOISTING, KEPT, RecentWeight
from wheelhouse.monitor.weighing.scales import burden_of
from wheelhouse.monitor.weighing.tip import (
    STILL_HANGING,
    WITH_ITS_MOMENT,
    doubt_behind_fenders,
    error_of_others,
    hangs_outboard,
    is_at_tip,
    least_load,
    least_with_a_hoist,
    load_behind_moorings,
    quick_mass,
)
from wheelhouse.monitor.weighing.tracker import IN_THE_MEAN
from wheelhouse.monitor.weighing.trough import ONSET
from wheelhouse.monitor.weighing.unexplained import gust_moment, innocent_moments
from wheelhouse.stability.places import Place
from wheelhouse.stability.weights import NO_WEIGHT, Weight

_HOISTED = 1.1  # times the most so far: a load that grows by this is still being taken up
_FOLLOWED = 5.0  # s: after that, the weighing shows most of what came with it
_WEIGHED = 90.0  # s: and by this, it shows a small load too, even in a sea
_SET_DOWN = 8.0  # s: after the hook is empty, the weighing has forgotten its load
_LEFT_BEHIND = 60.0  # s: for which the weight must lie elsewhere than the tip; longer than a slew and the lag behind it


class _Empty(NamedTuple):
    """How things stood before the lift."""

    unexplained: Weight = NO_WEIGHT
    at_the_last: Weight = NO_WEIGHT  # the same, of the last moment at which the cell read empty
    gear: Weight = NO_WEIGHT
    time: float = -math.inf
    wander: float = 0.0  # t by which the weighing moved just then, as in wash
    in_a_trough: bool = False  # with no level water since the last lift. Only a large load can be found against it


class _Found(NamedTuple):
    least: float | None = None  # t from which it counts, where that is less than for a large load
    is_behind_moorings: bool = False


class UnseenLoad:
    """For a hull that is not on its spuds, and whose gauges are in use."""

    def __init__(self, setup: Setup, rig: Rig, holdfast: Holdfast) -> None:
        self._rig, self._hull, self._holdfast = rig, setup.hull, holdfast
        self._empty = _Empty()
        self._most_load = math.inf  # of this lift; of one whose start was not seen, nothing can be said
        self._hoisted = -math.inf  # from outboard; what comes off the deck makes the hull lighter, with nothing wrong
        self._hoisted_at = 0.0  # m to port
        self._last_loaded = self._last_at_tip = self._last_shown = self._last_found = -math.inf
        self._found: _Found | None = None
        self._read_then = 0.0  # t, by the cell when that was found
        self.tonnes = 0.0  # on the hook beyond what the load cell says

    def redeclare(self, change: Weight) -> None:
        empty = self._empty
        self._empty = empty._replace(unexplained=empty.unexplained - change, at_the_last=empty.at_the_last - change)

    def start_from(self, unexplained: Weight) -> None:
        """Not while a load is found: it may be another crane that has moved cargo."""
        if self._found is None:
            self._empty = self._empty._replace(unexplained=unexplained, at_the_last=unexplained)

    def end(self) -> None:
        self.tonnes, self._found = 0, None

    def look(
        self, weighing: Weighing, sensed: Sensed, place: Place, load: float, recent: RecentWeight, now: float
    ) -> None:
        x, y, _ = self._rig.gear.tip(place)
        over_deck, is_lifting = self._hull.covers(x, y), load > self._rig.gear.least_lift
        if is_lifting:
            self._last_loaded = now
            if load > _HOISTED * self._most_load:
                self._most_load, self._hoisted, self._hoisted_at = load, -math.inf if over_deck else now, y
        else:
            self._most_load = 0
            if self._found is None and (quiet := now - self._last_loaded - _SET_DOWN) > 0:
                self._empty = _with_an_empty_hook(sensed, recent, quiet, now)
        is_landing = over_deck and _HOISTED * load < self._most_load  # which puts weight under the tip, as it should
        if self._found is None and not is_landing:
            self._found = self._find(weighing, sensed, place, load, recent, now)
            self._last_at_tip, self._last_shown, self._read_then = now, now, load
        if self._found is not None:
            self._last_found = now
            self._follow(self._found, weighing, place, load, over_deck, now)

    def _come(self, weighing: Weighing) -> Weight:
        return weighing.unexplained - self._empty.unexplained

    def _find(
        self, weighing: Weighing, sensed: Sensed, place: Place, load: float, recent: RecentWeight, now: float
    ) -> _Found | None:
        come, since = self._come(weighing), now - self._hoisted if self._most_load else math.inf
        if self._hangs(come, weighing, sensed, place):
            return _Found()
        if since >= _WEIGHED or self._empty.in_a_trough:
            return None
        if now - self._last_found < IN_THE_MEAN:  # which still holds the load that was found before
            return None

        # The mean's centre is true even while it lags, so there the moment may bear out a mass that is less sure.
        mean = weighing.as_smoothed
        for view, share in ((weighing, 1), (mean, WITH_ITS_MOMENT)):
            if found := self._borne_out(view, share * quick_mass(view), sensed, place, load, now):
                return found
        # During a quick slew to the other side, the weighing still has the moorings' answer of the first.
        _, y, _ = self._rig.gear.tip(place)
        has_crossed = self._hoisted_at * y < 0 and abs(self._hoisted_at) > self._hull.half_breadth
        if since >= HOISTING or weighing.is_in_a_trough or (has_crossed and sensed.crane.motion != STILL):
            return None

        at_first = recent.ago(max(since - _FOLLOWED, 0)) - self._empty.unexplained
        came_with_it = weighing.leading is None and abs(at_first.mass) > abs(come.mass) / 2
        if came_with_it and (found := self._behind_moorings(weighing, sensed, place, load)):
            return found
        return self._behind_moorings(mean, sensed, place, load) if since < IN_THE_MEAN and weighing.settled else None

    def _hangs(self, come: Weight, weighing: Weighing, sensed: Sensed, place: Place, least: float = 0) -> bool:
        """As the tip swings out past the moorings, the estimate lags, and still has their pull nearly under it."""
        if come.mass <= 0 or not hangs_outboard(come, place, self._rig.gear, weighing, least):
            return False
        innocent = gust_moment(sensed) + weighing.uncertainty.heeling
        return sensed.crane.motion == STILL or not self._holdfast.may_be_their_pull(come, innocent)

    def _small(self, weighing: Weighing, by_the_hull: float, sensed: Sensed, load: float) -> float:
        return least_with_a_hoist(self._rig.gear, load, weighing, by_the_hull) + error_of_others(sensed)

    def _borne_out(
        self, weighing: Weighing, by_the_gauges: float, sensed: Sensed, place: Place, load: float, now: float
    ) -> _Found | None:
        """A small load counts where its mass and its moment are each beyond doubt, and put it at the tip."""
        come, seconds = self._come(weighing), now - self._empty.time
        if seconds > KEPT or sensed.gear is None or come.mass <= 0:
            return None
        least = self._small(weighing, by_the_gauges, sensed, load) + self._empty.wander
        if not self._hangs(come, weighing, sensed, place, least):
            return None
        shown = burden_of(come, self._hull)
        innocent = innocent_moments(sensed.gear - self._empty.gear, weighing, sensed, seconds)
        return (
            _Found(least) if abs(shown.heeling) > innocent.heeling or abs(shown.trimming) > innocent.trimming else None
        )

    def _behind_moorings(self, weighing: Weighing, sensed: Sensed, place: Place, load: float) -> _Found | None:
        """Weight that has come may also be cargo on deck, so more of it must be at the tip than of a loss."""
        come, gear = self._come(weighing), self._rig.gear
        if not (tonnes := load_behind_moorings(come, place, gear, weighing)):
            return None
        least = least_load(gear, weighing)
        if come.mass < 0:
            doubt = doubt_behind_fenders(place, gear, weighing, gust_moment(sensed) + weighing.by_a_trough.heeling)
            least = min(self._small(weighing, doubt, sensed, load) + self._empty.wander, least)
        # Not what had mostly come before the hoist began, as after a trough that the sensors cannot tell for one.
        since_it_began = load_behind_moorings(weighing.unexplained - self._empty.at_the_last, place, gear, weighing)
        return _Found(least, is_behind_moorings=True) if tonnes > least and since_it_began > least / 2 else None

    def _follow(
        self, found: _Found, weighing: Weighing, place: Place, load: float, over_deck: bool, now: float
    ) -> None:
        """A trough can hide the load before it is known for one, so only the cell's word ends a finding at once."""
        gear, shown = self._rig.gear, []
        for view in (weighing, weighing.as_smoothed) if found.least else (weighing,):
            come = self._come(view)
            behind_moorings = load_behind_moorings(come, place, gear, view) if found.is_behind_moorings else 0
            if behind_moorings or is_at_tip(come, place, gear, view):
                self._last_at_tip = now
            shown.append(behind_moorings or come.mass)
        is_lifting, was_lifting = load > gear.least_lift, self._read_then > gear.least_lift
        is_set_down, reads_again = was_lifting and not is_lifting, is_lifting and not was_lifting
        tonnes = min(shown) if is_set_down else max(shown)
        is_shown = STILL_HANGING * tonnes > (found.least or least_load(gear, weighing))
        if is_shown:
            self.tonnes, self._last_shown = tonnes, now
        if weighing.is_in_a_trough and not is_set_down:
            self._last_shown = self._last_at_tip = now
        if not is_shown and (is_set_down or reads_again or now - self._last_shown > ONSET):
            self.end()
        elif (over_deck and not is_lifting) or now - self._last_at_tip > _LEFT_BEHIND:
            self.end()
            self.start_from(weighing.unexplained)


def _with_an_empty_hook(sensed: Sensed, recent: RecentWeight, quiet: float, now: float) -> _Empty:
    """A dead cell reads empty throughout, so the time before a hoist is taken, if it has been `quiet` for as long."""
    seconds, gear = min(quiet, HOISTING), sensed.gear or NO_WEIGHT
    before, *since = (recent.in_level_water(share * seconds, at_most=quiet) for share in (1, 1 / 2, 0))
    if before is None:
        return _Empty(recent.ago(seconds), recent.ago(0), gear, now, in_a_trough=True)
    masses = [weight.mass for weight in (before, *since) if weight is not None]
    return _Empty(before, recent.ago(0), gear, now, wander=max(masses) - min(masses))
