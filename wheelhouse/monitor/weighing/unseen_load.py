"""Load that the hull shows at the tip, and the load cell does not."""

import math
from collections.abc import Sequence

from wheelhouse.monitor.rig import Rig
from wheelhouse.monitor.sensing.stage import Sensed
from wheelhouse.monitor.setup import Setup
from wheelhouse.monitor.weighing.balance import Weighing
from wheelhouse.monitor.weighing.recent import HOISTING, KEPT, RecentWeight
from wheelhouse.monitor.weighing.scales import burden_of
from wheelhouse.monitor.weighing.tip import (
    STILL_HANGING,
    doubt_behind_fenders,
    error_of_others,
    hangs_outboard,
    is_at_tip,
    least_load,
    least_with_a_hoist,
    load_behind_moorings,
    quick_mass,
)
from wheelhouse.monitor.weighing.unexplained import gust_moment, innocent_moments
from wheelhouse.stability.places import Place
from wheelhouse.stability.weights import NO_WEIGHT, Weight

_HOISTED = 1.1  # times the most so far: a load that grows by this is still being taken up
_FOLLOWED = 5.0  # s: after that, the weighing shows most of what came with it
_IN_THE_MEAN = 12.0  # s: by then the mean has all that came with it, and little that came later
_WITH_ITS_MOMENT = 0.5  # share of the mass that the gauges are sure of: one standard deviation, not two
_WEIGHED = 90.0  # s: and by this, it shows a small load too, even in a sea
_SET_DOWN = 8.0  # s: after the hook is empty, the weighing has forgotten its load
_LEFT_BEHIND = 60.0  # s: for which the weight must lie elsewhere than the tip; longer than a slew and the lag behind it


class UnseenLoad:
    """For a hull that is not on its spuds, and whose gauges are in use."""

    def __init__(self, setup: Setup, rig: Rig) -> None:
        self._rig, self._hull = rig, setup.hull
        self._before_lift = NO_WEIGHT  # what was unexplained with the hook empty
        self._gear_before, self._noted = NO_WEIGHT, -math.inf  # the gear's own weight then, and when that was
        self._wander = 0.0  # t by which the weighing moved just before the hoist, as in wash; endless in a trough
        self._most_load = math.inf  # of this lift; of one whose start was not seen, nothing can be said
        self._hoisted = -math.inf  # from outboard; what comes off the deck makes the hull lighter, with nothing wrong
        self._last_loaded = self._last_at_tip = -math.inf
        self._without: Weight | None = None  # what would be unexplained without the load that was found
        self._is_behind_moorings = False
        self._least: float | None = None  # t from which it counts, where that is less than usual
        self.tonnes = 0.0  # on the hook beyond what the load cell says

    def redeclare(self, change: Weight) -> None:
        self._before_lift -= change
        self._without = None if self._without is None else self._without - change

    def start_from(self, unexplained: Weight) -> None:
        self._before_lift = unexplained

    def look(
        self, weighing: Weighing, sensed: Sensed, place: Place, load: float, recent: RecentWeight, now: float
    ) -> None:
        over_deck = self._hull.covers(*self._rig.gear.tip(place)[:2])
        if load > self._rig.gear.least_lift:
            self._last_loaded = now
            if load > _HOISTED * self._most_load:
                self._most_load, self._hoisted = load, -math.inf if over_deck else now
        else:
            self._most_load = 0
            # A dead cell reads empty throughout, so the time before a hoist is taken where there has been as long.
            if self._without is None and (quiet := now - self._last_loaded - _SET_DOWN) > 0:
                self._note_the_empty_hook(sensed, recent, quiet, now)
        if self._without is None:
            self._find(weighing, sensed, place, load, recent, now)
        if self._without is not None:
            is_lifting = load > self._rig.gear.least_lift
            views = (weighing, weighing.as_smoothed) if is_lifting and self._least else (weighing,)
            self._follow(views, self._without, place, over_deck and not is_lifting, now)

    def _note_the_empty_hook(self, sensed: Sensed, recent: RecentWeight, quiet: float, now: float) -> None:
        seconds = min(quiet, HOISTING)
        weights = [recent.in_level_water(share * seconds, at_most=quiet) for share in (1, 1 / 2, 0)]
        masses = [weight.mass for weight in weights if weight is not None]
        self._before_lift = recent.ago(seconds) if weights[0] is None else weights[0]
        self._gear_before, self._noted = sensed.gear or NO_WEIGHT, now
        self._wander = math.inf if weights[0] is None else max(masses) - min(masses)

    def _find(
        self, weighing: Weighing, sensed: Sensed, place: Place, load: float, recent: RecentWeight, now: float
    ) -> None:
        found = weighing.unexplained - self._before_lift
        self._last_at_tip, self._is_behind_moorings, self._least = now, False, None
        since = now - self._hoisted if self._most_load else math.inf
        if found.mass > 0 and hangs_outboard(found, place, self._rig.gear, weighing):
            self._without = self._before_lift
        elif since < _WEIGHED and self._wander < math.inf:
            smoothed = weighing.as_smoothed
            # The mean's centre is true even while it lags, so there the moment may bear out a mass that is less sure.
            self._least = self._borne_out(weighing, 1, sensed, place, load, now) or self._borne_out(
                smoothed, _WITH_ITS_MOMENT, sensed, place, load, now
            )
            if not self._least and since < HOISTING and not weighing.is_in_a_trough:
                at_first = recent.ago(max(since - _FOLLOWED, 0)) - self._before_lift
                has_come = weighing.leading is None and abs(at_first.mass) > abs(found.mass) / 2
                views = [weighing] * has_come + [smoothed] * (since < _IN_THE_MEAN and weighing.settled)
                self._least = max((self._behind_moorings(view, sensed, place, load) for view in views), default=0)
                self._is_behind_moorings = bool(self._least)
            self._without = self._before_lift if self._least else None

    def _small(self, weighing: Weighing, by_the_hull: float, sensed: Sensed, load: float) -> float:
        return least_with_a_hoist(self._rig.gear, load, weighing, by_the_hull) + error_of_others(sensed) + self._wander

    def _borne_out(
        self, weighing: Weighing, share: float, sensed: Sensed, place: Place, load: float, now: float
    ) -> float:
        """A small load counts where its mass and its moment are each beyond doubt, and put it at the tip.

        Gives the tonnes from which it does; 0 where there is none.
        """
        found = weighing.unexplained - self._before_lift
        if now - self._noted > KEPT or sensed.gear is None or found.mass <= 0:
            return 0
        least = self._small(weighing, share * quick_mass(weighing), sensed, load)
        if not hangs_outboard(found, place, self._rig.gear, weighing, least):
            return 0
        shown = burden_of(found, self._hull)
        innocent = innocent_moments(sensed.gear - self._gear_before, weighing, sensed, now - self._noted)
        return least if abs(shown.heeling) > innocent.heeling or abs(shown.trimming) > innocent.trimming else 0

    def _behind_moorings(self, weighing: Weighing, sensed: Sensed, place: Place, load: float) -> float:
        """Likewise. Weight that has come may also be cargo on deck, so more of it must be at the tip than of a loss."""
        found, gear = weighing.unexplained - self._before_lift, self._rig.gear
        if not (behind := load_behind_moorings(found, place, gear, weighing)):
            return 0
        least = least_load(gear, weighing)
        if found.mass < 0:
            innocent = gust_moment(sensed) + weighing.by_a_trough.heeling
            doubt = doubt_behind_fenders(place, gear, weighing, innocent)
            least = min(self._small(weighing, doubt, sensed, load), least)
        return least if behind > least else 0

    def _follow(self, views: Sequence[Weighing], without: Weight, place: Place, is_landed: bool, now: float) -> None:
        """The estimate comes first, and the most that any of them shows counts."""
        gear, shown = self._rig.gear, []
        for view in views:
            found = view.unexplained - without
            behind_moorings = load_behind_moorings(found, place, gear, view) if self._is_behind_moorings else 0
            if behind_moorings or is_at_tip(found, place, gear, view):
                self._last_at_tip = now
            shown.append(behind_moorings or found.mass)
        self.tonnes = max(shown)
        is_gone = STILL_HANGING * self.tonnes <= (self._least or least_load(gear, views[0]))
        if is_gone or is_landed or now - self._last_at_tip > _LEFT_BEHIND:
            self.tonnes, self._without = 0, None
            self._before_lift = self._before_lift if is_gone else views[0].unexplained
