"""A load cell that fails under a load over the water, or that reads nothing of a hoist in taut moorings.

What the hull shows since the hook was empty may not lie at the tip then, for the moorings' pull or ballast is in it.
But when the reading falls, the hull must rise. If it does not, what the cell has lost still hangs from the hook.
"""

import math
from collections import deque
from typing import NamedTuple

from wheelhouse.monitor.rig import Rig
from wheelhouse.monitor.sensing.stage import Sensed
from wheelhouse.monitor.setup import Setup
from wheelhouse.monitor.weighing.balance import Weighing
from wheelhouse.monitor.weighing.holdfast import Holdfast
from wheelhouse.monitor.weighing.recent import KEPT
from wheelhouse.monitor.weighing.tip import (
    CLEAR_OF_THE_HULL,
    STILL_HANGING,
    WITH_ITS_MOMENT,
    error_of_others,
    hangs_outboard,
    least_with_a_hoist,
    quick_mass,
    under_tip,
)
from wheelhouse.monitor.weighing.tracker import BLOCK, IN_THE_MEAN
from wheelhouse.monitor.weighing.trough import ONSET
from wheelhouse.monitor.weighing.unexplained import gust_moment
from wheelhouse.stability.places import Place
from wheelhouse.stability.weights import Weight

_AGES = (15.0, 30.0, 60.0, KEPT)  # s: with which the present is compared, for a cell that snaps and one that fades
_A_HOIST = 30.0  # s: a load leaves the ground, and the mean follows, within this
_GAP = 3.0  # s: without a weighing, in which the crane may have done anything
_MOST_OF_IT = 0.7  # share of the fall: that the hull must show at the tip; moorings that let go slowly feign less
_SUSPECT = 0.5  # share of the least load that counts: from which a fall keeps the blame off the radius
_AND_MORE = 2.0  # times the fall: where the hull shows more, the boom may have moved unseen as well
_OTHER_WEIGHT = 0.4  # share of the load: the most weight that may be neither that nor the moorings' answer
_SET_DOWN = 24.0  # s: of level water and an empty hook, by when the mean would have shown a load that still hung
_A_LORRY = 25.0  # t: less at the deck's edge looks just like a load behind moorings, so the cell must have fallen too
_A_HEAVY_LOAD = 0.03  # share of the displacement: on a small hull, more would be warned of even as cargo
_COMPARABLE = 600.0  # s: over longer, ballast and stores spoil the comparison


class _Moment(NamedTuple):
    """The last two are the mean's, whose centre is true even while it lags."""

    time: float
    read: float  # t, by the cell
    unexplained: Weight
    gear_heeling: float  # t·m to port


class _Found(NamedTuple):
    before: _Moment
    read: float  # t, by the cell then
    least: float  # t from which it counted


class FailedCell:
    """For a hull that is not on its spuds, and whose gauges are in use."""

    def __init__(self, setup: Setup, rig: Rig, holdfast: Holdfast) -> None:
        self._rig, self._hull, self._holdfast = rig, setup.hull, holdfast
        self._history: deque[_Moment] = deque(maxlen=round(KEPT / BLOCK))  # in level water, with the tip outboard
        self._last_look = self._last_lifting = self._last_inboard = -math.inf
        self._was_level = True
        self._empty_for = 0.0  # s of level water, by the cell
        self._found: _Found | None = None
        self.tonnes = 0.0  # on the hook beyond what the load cell says
        self.is_fading = False  # the reading has just fallen, or by as much as the hull shows, if too little to count

    def redeclare(self, change: Weight) -> None:
        def rebased(moment: _Moment) -> _Moment:
            return moment._replace(unexplained=moment.unexplained - change)

        self._history = deque(map(rebased, self._history), self._history.maxlen)
        self._found = self._found and self._found._replace(before=rebased(self._found.before))

    def look(self, weighing: Weighing, sensed: Sensed, place: Place, load: float, now: float) -> None:
        plumb = under_tip(self._rig.gear, place, weighing.mean.plane, self._hull.top)
        is_outboard = self._hull.overhang(*plumb) > CLEAR_OF_THE_HULL
        if abs(plumb[1]) < self._hull.half_breadth:
            self._last_inboard = now
        self.is_fading &= self._found is not None
        if not is_outboard or now - self._last_look > _GAP or not weighing.settled:
            self._history.clear()
        elif not weighing.is_in_a_trough:
            self._remember(_Moment(now, load, weighing.smoothed.unexplained, weighing.mean.gear_heeling))
            self._found = self._found or self._find(weighing, sensed, place, plumb[1])
        elif self._was_level:  # it had been weighed for a while before it was known for one
            for _ in range(min(round(ONSET / BLOCK), len(self._history) - 1)):
                self._history.pop()
        self._last_look, self._was_level = now, not weighing.is_in_a_trough
        if self._found and not weighing.is_in_a_trough:
            is_comparable = is_outboard and now - self._found.before.time < _COMPARABLE
            shown = self._shown(weighing, self._found.before, plumb[1]) if is_comparable else None
            self._follow(self._found, shown, load, is_outboard)

    def _remember(self, moment: _Moment) -> None:
        """A load that was set down, with the hull agreeing, is forgotten, lest later cargo be taken for it."""
        history = self._history
        history.append(moment)
        if self._rig.is_lifting(moment.read):
            self._last_lifting, self._empty_for = moment.time, 0
        elif (empty_for := self._empty_for + BLOCK) > _SET_DOWN:
            while history[0].time <= self._last_lifting:
                history.popleft()
        else:
            self._empty_for = empty_for

    def _find(self, weighing: Weighing, sensed: Sensed, place: Place, tip: float) -> _Found | None:
        """Estimate and mean must both show it. `tip` is how far to port the hook hangs."""
        present, history = self._history[-1], self._history
        innocent = gust_moment(sensed) + weighing.uncertainty.heeling
        by_the_hull = WITH_ITS_MOMENT * quick_mass(weighing) + innocent / place.radius
        a_lorry = min(_A_LORRY, _A_HEAVY_LOAD * weighing.displacement)
        for age in _AGES:
            before = history[max(len(history) - round(age / BLOCK), 0)]
            fall, heeled = before.read - present.read, present.gear_heeling - before.gear_heeling
            least = least_with_a_hoist(self._rig.gear, before.read, weighing, by_the_hull) + error_of_others(sensed)
            may_be_dead = age <= _A_HOIST and self._may_have_hoisted_unseen(before)
            if fall < _SUSPECT * least and not may_be_dead:
                continue
            changes = [view - before.unexplained for view in (weighing.unexplained, present.unexplained)]
            if may_be_dead:
                counts = self._holdfast.least_on_deck(changes[0]) > a_lorry
                shown = [self._behind_moorings(change, math.inf, heeled, tip) for change in changes]
            else:
                counts = fall > least
                shown = [self._of_a_fall(change, fall, heeled, weighing, place, tip) for change in changes]
                self.is_fading |= age == min(_AGES) or 0 < min(shown) < _AND_MORE * fall
            if counts and STILL_HANGING * min(shown) > least:
                self.tonnes = max(shown)
                return _Found(before, present.read, least)
        return None

    def _may_have_hoisted_unseen(self, before: _Moment) -> bool:
        """Over the side of a held hull. On a free one such a load is plain at the tip, and `UnseenLoad` finds it."""
        return self._holdfast.holds and max(self._last_lifting, self._last_inboard + IN_THE_MEAN) < before.time

    def _of_a_fall(
        self, change: Weight, fall: float, heeled: float, weighing: Weighing, place: Place, tip: float
    ) -> float:
        if change.mass > 0 and hangs_outboard(change, place, self._rig.gear, weighing, _MOST_OF_IT * fall):
            return change.mass
        tonnes = self._behind_moorings(change, fall, heeled, tip)
        return tonnes if tonnes > _MOST_OF_IT * fall else 0

    def _behind_moorings(self, change: Weight, at_most: float, heeled: float, tip: float) -> float:
        """0 unless that load, and the moorings' answer to it and to the crane, leave little other weight."""
        tonnes = self._holdfast.hanging(change, tip) or 0
        load = min(tonnes, at_most)
        other = self._holdfast.not_their_answer(change.mass - load, heeled + load * tip)
        return tonnes if other < _OTHER_WEIGHT * load else 0

    def _shown(self, weighing: Weighing, before: _Moment, tip: float) -> float | None:
        """None where the moorings' pull cannot be told from the load."""
        change = weighing.unexplained - before.unexplained
        return self._holdfast.hanging(change, tip) if self._holdfast.holds else change.mass

    def _follow(self, found: _Found, shown: float | None, load: float, is_outboard: bool) -> None:
        """Ballast can hide the load, so the hull ends a finding only once the cell reads empty, or reads again."""
        is_lifting, reads_again = self._rig.is_lifting(load), load > found.read + self.tonnes / 2
        if shown is None:
            is_over = reads_again or (not is_lifting and (self._rig.is_lifting(found.read) or not is_outboard))
        elif STILL_HANGING * shown > found.least:
            is_over, self.tonnes = False, shown
        else:
            is_over = reads_again or not is_lifting
        if is_over:
            self.tonnes, self._found = 0, None
            self._history.clear()
