"""A load cell that fails under a load over the water, or that reads nothing of a hoist in taut moorings.

What the hull shows since the hook was empty may not lie at the tip then, for the moorings' pull or ballast is in it.
But when the reading falls, the hull must rise. If it does not, what the cell has lost still hangs from the hook.
"""

import math
from collections import deque
from collections.abc import Iterator
from typing import NamedTuple

from wheelhouse.monitor.rig import Rig
from wheelhouse.monitor.sensing.stage import Sensed
from wheelhouse.monitor.setup import Setup
from wheelhouse.monitor.weighing.balance import Weighing
from wheelhouse.monitor.weighing.holdfast import Holdfast
from wheelhouse.monitor.weighing.recent import KEPT
from wheelhouse.monitor.weighing.tip import (
    CLEAR_OF_THE_HULL,
    REALLY_GONE,
    STILL_HANGING,
    WITH_ITS_MOMENT,
    error_of_others,
    hangs_outboard,
    least_with_a_hoist,
    load_by_moment,
    quick_mass,
    under_tip,
)
from wheelhouse.monitor.weighing.tracker import BLOCK, IN_THE_MEAN, SLOW, STAGES, WEIGHED_OUT
from wheelhouse.monitor.weighing.trough import ONSET
from wheelhouse.monitor.weighing.unexplained import gust_moment
from wheelhouse.stability.places import Place
from wheelhouse.stability.weights import Weight

_AGES = (15.0, 30.0, 60.0, KEPT)  # s: with which the present is compared, for a cell that snaps and one that fades
_A_HOIST = 30.0  # s: a load leaves the ground, and the mean follows, within this
_GAP = 3.0  # s: without a weighing, in which the crane may have done anything
_PUMPED = 0.0006  # m/s at the side: by which ballast that is not gauged may heel the hull meanwhile
_STILL_THERE = 0.7  # share of the fall: that the hull must show at the tip; moorings that let go slowly feign less
_SOON_AFTER = 2.0  # times the least fall: just after a true one, when the moorings are still letting go
_OTHER_WEIGHT = 0.4  # share of the load: the most weight that may be neither that nor the moorings' answer
_A_LORRY = 25.0  # t: less at the deck's edge looks just like a load behind moorings, so the cell must have fallen too
_HEAVY_CARGO = 0.03  # share of the displacement: on a small hull, more would be warned of even as cargo


class _Record(NamedTuple):
    """Of one weighing."""

    time: float
    read: float  # t, by the cell
    unexplained: Weight
    gear_heeling: float  # t·m to port


class _Change(NamedTuple):
    """Since an earlier record."""

    fall: float  # t, of the reading
    unexplained: Weight
    gear_heeling: float


class _Found(NamedTuple):
    before: _Record
    read: float  # t, the least that the cell has read since
    was_dead: bool  # it read empty from the first
    tonnes: float
    least: float  # t from which it counted
    back_for: float = 0  # s on end, for which it has read what it did before; kept once that is long enough


class FailedCell:
    """For a hull that is not on its spuds, and whose gauges are in use."""

    def __init__(self, setup: Setup, rig: Rig, holdfast: Holdfast) -> None:
        self._rig, self._hull, self._holdfast = rig, setup.hull, holdfast
        # Of the mean, whose parts all lag alike: in level water, with the tip outboard, since the last true fall.
        self._history: deque[_Record] = deque(maxlen=round(KEPT / BLOCK))
        self._smoothed = [0.0] * STAGES  # the reading, on its way into that mean
        self._last_look = self._last_level = self._last_lifting = self._last_inboard = self._last_true_fall = -math.inf
        self._after_it: _Record | None = None  # of the moment at which the hull last bore out more of that fall
        self._found: _Found | None = None
        self.tonnes = 0.0  # on the hook beyond what the load cell says

    def redeclare(self, change: Weight) -> None:
        def rebased(record: _Record) -> _Record:
            return record._replace(unexplained=record.unexplained - change)

        self._history = deque(map(rebased, self._history), self._history.maxlen)
        self._after_it = self._after_it and rebased(self._after_it)
        self._found = self._found and self._found._replace(before=rebased(self._found.before))

    def fall(self, load: float, seconds: float) -> float:
        """The tonnes that the reading has lost within so long, and that the hull has not been seen to lose."""
        return max(self._ago(seconds).read - load, 0) if self._history else 0

    def look(self, weighing: Weighing, sensed: Sensed, place: Place, load: float, now: float) -> None:
        x, tip = under_tip(self._rig.gear, place, weighing.mean.plane, self._hull.top)
        is_outboard, is_unbroken = self._hull.overhang(x, tip) > CLEAR_OF_THE_HULL, now - self._last_look < _GAP
        read = self._smooth(load, afresh=not is_unbroken)
        self._last_lifting = now if self._rig.is_lifting(load) else self._last_lifting
        self._last_inboard = now if abs(tip) < self._hull.half_breadth else self._last_inboard
        if not (is_outboard and is_unbroken and weighing.settled):
            self._forget()
        elif not weighing.is_in_a_trough:
            mean = _Record(now, read, weighing.smoothed.unexplained, weighing.mean.gear_heeling)
            if now - self._last_true_fall >= IN_THE_MEAN:
                self._history.append(mean)
            self._found, self._last_level = self._found or self._find(mean, weighing, sensed, place, load, tip), now
        elif self._last_level == self._last_look:  # it had been weighed for a while before it was known for one
            for _ in range(min(round(ONSET / BLOCK), len(self._history) - 1)):
                self._history.pop()
        self._last_look = now
        if self._found and not weighing.is_in_a_trough:
            self._follow(self._found, weighing, load, tip if is_outboard else None)

    def _ago(self, seconds: float) -> _Record:
        return self._history[max(len(self._history) - round(seconds / BLOCK), 0)]

    def _smooth(self, load: float, afresh: bool) -> float:
        for stage, before in enumerate(self._smoothed):
            load = self._smoothed[stage] = load if afresh else before + SLOW * (load - before)
        return load

    def _earlier(self, now: float) -> Iterator[tuple[_Record, float]]:
        """With their ages. Neither a true fall nor the moorings' answer to it is matched with what comes later."""
        if self._history:
            yield from ((self._ago(age), age) for age in _AGES)
        if self._after_it and now - self._after_it.time < _A_HOIST:
            yield self._after_it, math.inf

    def _find(
        self, mean: _Record, weighing: Weighing, sensed: Sensed, place: Place, load: float, tip: float
    ) -> _Found | None:
        """Estimate and mean must both show it. `tip` is how far to port the hook hangs."""
        gear = self._rig.gear
        estimate = _Record(mean.time, load, weighing.unexplained, sensed.gear.moment_to_port if sensed.gear else 0)
        behind_moorings = abs(self._holdfast.hanging(Weight(moment_to_port=1), tip) or 0)  # t that a t·m would feign
        innocent = gust_moment(sensed) + weighing.uncertainty.heeling
        by_the_hull = WITH_ITS_MOMENT * quick_mass(weighing) + innocent * (behind_moorings or 1 / place.radius)
        # On the moorings' own side a true fall also adds weight, as they let go, and ballast could do the rest.
        is_their_side = behind_moorings * abs(tip) > 1
        pumped = _PUMPED * weighing.scales.a_metre.heeling * behind_moorings if is_their_side else 0  # t a second
        for before, age in self._earlier(mean.time):
            least = least_with_a_hoist(gear, before.read, weighing, by_the_hull) + error_of_others(sensed)
            if before.read - max(load, mean.read) > least:
                changes = [_change(before, view) for view in (estimate, mean)]
                if all(self._at_the_most(each, place, tip) < REALLY_GONE * each.fall for each in changes):
                    if before is not self._after_it:
                        self._history.clear()
                        self._last_true_fall = mean.time
                    self._after_it = mean
                    return None
                if before is self._after_it and before.read - max(load, mean.read) < _SOON_AFTER * least:
                    continue
                shown = [self._left_hanging(each, weighing, place, tip) for each in changes]
            elif age <= _A_HOIST and self._is_too_much_for_cargo(before, weighing):
                shown = [self._behind_moorings(_change(before, view), math.inf, tip) for view in (estimate, mean)]
            else:
                continue
            by_ballast = pumped * (mean.time - before.time)
            if STILL_HANGING * (min(shown) - by_ballast) > least:
                self.tonnes = max(shown)
                return _Found(before, load, not self._rig.is_lifting(load), self.tonnes, least)
        return None

    def _is_too_much_for_cargo(self, before: _Record, weighing: Weighing) -> bool:
        """What a held hull has shown since, while the hook hung over its side and read empty."""
        if not self._holdfast.holds or before.time <= max(self._last_lifting, self._last_inboard + IN_THE_MEAN):
            return False
        cargo = self._holdfast.least_on_deck(weighing.unexplained - before.unexplained)
        return cargo > min(_A_LORRY, _HEAVY_CARGO * weighing.displacement)

    def _at_the_most(self, change: _Change, place: Place, tip: float) -> float:
        """The load that the moment alone would bear out, whatever other weight has come."""
        tonnes = self._holdfast.hanging(change.unexplained, tip)
        return load_by_moment(change.unexplained, place, self._rig.gear) if tonnes is None else tonnes

    def _left_hanging(self, change: _Change, weighing: Weighing, place: Place, tip: float) -> float:
        """Of what the reading has fallen by. 0 unless that is most of it."""
        come, most_of_it = change.unexplained, _STILL_THERE * change.fall
        if come.mass > 0 and hangs_outboard(come, place, self._rig.gear, weighing, most_of_it):
            return come.mass
        tonnes = self._behind_moorings(change, change.fall, tip)
        return tonnes if tonnes > most_of_it else 0

    def _behind_moorings(self, change: _Change, at_most: float, tip: float) -> float:
        """0 unless that load, and the moorings' answer to it and to the crane, leave little other weight."""
        tonnes = self._holdfast.hanging(change.unexplained, tip) or 0
        load = min(tonnes, at_most)
        other = self._holdfast.not_their_answer(change.unexplained.mass - load, change.gear_heeling + load * tip)
        return tonnes if other < _OTHER_WEIGHT * load else 0

    def _follow(self, found: _Found, weighing: Weighing, load: float, tip: float | None) -> None:
        """`tip` is None over the deck. There an empty hook ends it, and `CarriedOff` takes over.

        Outboard the hull must show the load gone, and the cell agree: ballast can feign the one, and a cell that dies
        altogether the other. So on a held hull, one that has died under its load is not believed until it reads again.
        """
        is_lifting, holdfast = self._rig.is_lifting, self._holdfast
        has_fallen, is_empty = is_lifting(found.before.read), not is_lifting(load)
        has_recovered, has_risen = found.back_for > WEIGHED_OUT, load > found.read + min(found.least, found.tonnes / 2)
        is_back = has_fallen and has_risen and load > found.before.read - found.least
        back_for = found.back_for + BLOCK if is_back or has_recovered else 0
        self._found = found._replace(read=min(load, found.read), back_for=back_for)
        come = weighing.unexplained - found.before.unexplained
        shown = None if tip is None else holdfast.hanging(come, tip) if holdfast.is_at_one_side else come.mass
        if not has_fallen and not is_empty and load > found.tonnes / 2:  # it lives, so the weight was no load
            is_over = True
        elif shown is None:
            is_over = is_empty and (tip is None or has_recovered)
        elif shown > max(found.least / STILL_HANGING, REALLY_GONE * found.tonnes):
            is_over, self.tonnes = False, shown
        elif is_empty:
            is_over = not (holdfast.holds and has_fallen and found.was_dead)
        else:
            is_over = has_risen
        if is_over:
            self.end()

    def end(self) -> None:
        self.tonnes, self._found = 0, None
        self._forget()

    def _forget(self) -> None:
        self._history.clear()
        self._after_it = None


def _change(before: _Record, after: _Record) -> _Change:
    return _Change(
        before.read - after.read, after.unexplained - before.unexplained, after.gear_heeling - before.gear_heeling
    )
