"""Load that the hull shows at the tip, and the load cell does not."""

import math

from wheelhouse.monitor.rig import Rig
from wheelhouse.monitor.sensing.stage import Sensed
from wheelhouse.monitor.setup import Setup
from wheelhouse.monitor.weighing.balance import Weighing
from wheelhouse.monitor.weighing.recent import HOISTING, KEPT, RecentWeight
from wheelhouse.monitor.weighing.scales import burden_of
from wheelhouse.monitor.weighing.tip import (
    STILL_HANGING,
    error_of_others,
    hangs_outboard,
    is_at_tip,
    least_load,
    least_with_a_hoist,
    load_behind_moorings,
)
from wheelhouse.monitor.weighing.unexplained import innocent_moments
from wheelhouse.stability.places import Place
from wheelhouse.stability.weights import NO_WEIGHT, Weight

_HOISTED = 1.1  # times the most so far: a load that grows by this is still being taken up
_FOLLOWED = 5.0  # s: after that, the weighing shows most of what came with it
_WEIGHED = 90.0  # s: and by this, it shows a small load too, even in a sea
_SET_DOWN = 8.0  # s: after the hook is empty, the weighing has forgotten its load
_LEFT_BEHIND = 60.0  # s: for which the weight must lie elsewhere than the tip; longer than a slew and the lag behind it


class UnseenLoad:
    """For a hull that is not on its spuds, and whose gauges are in use."""

    def __init__(self, setup: Setup, rig: Rig) -> None:
        self._rig, self._hull = rig, setup.hull
        self._before_lift = NO_WEIGHT  # what was unexplained with the hook empty
        self._gear_before, self._noted = NO_WEIGHT, -math.inf  # the gear's own weight then, and when that was
        self._wander = 0.0  # t by which the weighing moved just before the hoist, as in wash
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
                self._before_lift = recent.ago(min(quiet, HOISTING))
                self._gear_before, self._noted = sensed.gear or NO_WEIGHT, now
                masses = [recent.ago(share * min(quiet, HOISTING)).mass for share in (0, 1 / 2, 1)]
                self._wander = max(masses) - min(masses)
        if self._without is None:
            self._find(weighing, sensed, place, load, recent, now)
        if self._without is not None:
            is_landed = over_deck and load <= self._rig.gear.least_lift
            self._follow(weighing.unexplained - self._without, weighing, place, is_landed, now)

    def _find(
        self, weighing: Weighing, sensed: Sensed, place: Place, load: float, recent: RecentWeight, now: float
    ) -> None:
        found, gear = weighing.unexplained - self._before_lift, self._rig.gear
        self._last_at_tip, self._is_behind_moorings, self._least = now, False, None
        since = now - self._hoisted if self._most_load else math.inf
        small = least_with_a_hoist(gear, load, weighing) + error_of_others(sensed) + self._wander
        if found.mass > 0 and hangs_outboard(found, place, gear, weighing):
            self._without = self._before_lift
        elif since < _WEIGHED and self._is_borne_out(found, small, weighing, sensed, place, now):
            self._without, self._least = self._before_lift, small
        elif since < HOISTING and weighing.leading is None:
            at_first = recent.ago(max(since - _FOLLOWED, 0)) - self._before_lift
            # Weight that has come may also be cargo on deck, so more of it must be at the tip than of a loss.
            least = min(small if found.mass < 0 else math.inf, least_load(gear, weighing))
            if abs(at_first.mass) > abs(found.mass) / 2 and load_behind_moorings(found, place, gear, weighing) > least:
                self._without, self._least, self._is_behind_moorings = self._before_lift, least, True

    def _is_borne_out(
        self, found: Weight, least: float, weighing: Weighing, sensed: Sensed, place: Place, now: float
    ) -> bool:
        """A small load counts where its mass and its moment are each beyond doubt, and put it at the tip."""
        if now - self._noted > KEPT or sensed.gear is None or found.mass < 0:
            return False
        if not hangs_outboard(found, place, self._rig.gear, weighing, least):
            return False
        shown = burden_of(found, self._hull)
        innocent = innocent_moments(sensed.gear - self._gear_before, weighing, sensed, now - self._noted)
        return abs(shown.heeling) > innocent.heeling or abs(shown.trimming) > innocent.trimming

    def _follow(self, found: Weight, weighing: Weighing, place: Place, is_landed: bool, now: float) -> None:
        behind_moorings = (
            load_behind_moorings(found, place, self._rig.gear, weighing) if self._is_behind_moorings else 0
        )
        if behind_moorings or is_at_tip(found, place, self._rig.gear, weighing):
            self._last_at_tip = now
        self.tonnes = behind_moorings or found.mass
        is_gone = STILL_HANGING * self.tonnes <= (self._least or least_load(self._rig.gear, weighing))
        if is_gone or is_landed or now - self._last_at_tip > _LEFT_BEHIND:
            self.tonnes, self._without = 0, None
            self._before_lift = self._before_lift if is_gone else weighing.unexplained
