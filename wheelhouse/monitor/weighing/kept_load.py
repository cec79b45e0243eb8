"""A load that hangs unseen, kept through a restart.

Such a load is found by a change: a hoist, a fall of the reading, or a swing out from the deck. After a restart there is
no change to find, so what was found is kept, and stands until it has been set down.
"""

import math

from wheelhouse.monitor.rig import Rig
from wheelhouse.monitor.setup import Setup
from wheelhouse.monitor.weighing.balance import Weighing
from wheelhouse.monitor.weighing.findings import Findings, UnseenOnHook
from wheelhouse.monitor.weighing.holdfast import Holdfast
from wheelhouse.monitor.weighing.tip import REALLY_GONE, hangs_outboard, least_load, load_by_moment, under_tip
from wheelhouse.monitor.weighing.tracker import WEIGHED_OUT
from wheelhouse.monitor.weighing.trough import ONSET
from wheelhouse.stability.places import Place
from wheelhouse.stability.weights import Weight


class KeptLoad:
    def __init__(self, setup: Setup, rig: Rig, holdfast: Holdfast, found: Findings) -> None:
        self._rig, self._hull, self._holdfast = rig, setup.hull, holdfast
        self.finding = found.unseen_loads.get(rig.name) if setup.measuring["draught"] else None  # or nothing ends it
        # What would be unexplained, had the cell read true. It is unknown after a change of the files.
        self.without = found.without_those_loads.get(rig.name) if self.finding else None
        self._supposed: Weight | None = None  # in its place, as if those files had not mended the cell
        self._is_from_before = self.finding is not None
        self._is_lifting: bool | None = None  # by the cell
        self._since = math.inf  # when that last changed
        self._has_read = False  # a load, since the hull could first be asked
        self._gone_since = math.inf

    @property
    def tonnes(self) -> float:
        """Of a load from before the restart."""
        return self.finding.tonnes if self.finding and self._is_from_before else 0

    def redeclare(self, change: Weight) -> None:
        self.without, self._supposed = (None if own is None else own - change for own in (self.without, self._supposed))

    def is_set_down(self, load: float) -> bool:
        """At this moment, by the word of a cell that still read something."""
        is_alive = self.finding and not self.finding.cell_is_dead
        return bool(is_alive and self._is_lifting and not self._rig.is_lifting(load))

    def stands_on_spuds(self, load: float) -> None:
        """A cell that came onto them reading empty may have died, and the hull can no longer say."""
        self._gone_since = math.inf
        if self.finding and not self._rig.is_lifting(load):
            self.finding = self.finding._replace(cell_is_dead=True)

    def hear(self, weighing: Weighing, load: float, now: float) -> None:
        """A cell that flickers has not come to life, and the hull shows a load a little longer than a live one does."""
        if (is_lifting := self._rig.is_lifting(load)) != self._is_lifting:
            self._is_lifting, self._since = is_lifting, now
        is_undecided = weighing.is_in_a_trough or self._gone_since <= now
        if self.finding and now - self._since > WEIGHED_OUT and not is_undecided:
            if is_lifting and self.finding.cell_is_dead:  # a test lift
                self._supposed = None
            self.finding = self.finding._replace(cell_is_dead=not is_lifting)

    def note(self, tonnes: float, weighing: Weighing, place: Place, load: float) -> None:
        """What has been found since the start. Its figure moves only while the hull shows the load."""
        if self._is_from_before:
            return
        if not tonnes:
            self.end()
            return
        before = self.finding
        if before is None or (tonnes != before.tonnes and not weighing.is_in_a_trough):
            self.without = self._less_the_load(tonnes, weighing, place)
        is_dead = before.cell_is_dead if before else not self._rig.is_lifting(load)
        self.finding = UnseenOnHook(tonnes, is_dead, self._holdfast.hold)

    def follow(self, weighing: Weighing, place: Place, load: float, now: float) -> None:
        """Afloat. Over the deck an empty hook ends it, and `CarriedOff` takes over."""
        if not (self._is_from_before and (found := self.finding)):
            return
        if not weighing.settled or weighing.is_in_a_trough:
            self._gone_since = math.inf
            return
        if (is_lifting := self._rig.is_lifting(load)) and not self._has_read:
            self._has_read = True
            self._supposed = None if found.cell_is_dead else self._less_the_load(found.tonnes, weighing, place)
        still_hangs = self._ask_the_hull(found, weighing, place)
        if found.cell_is_dead:  # on a held hull, ballast could feign that it has gone
            is_gone = still_hangs is False and self._is_free(found)
        else:  # a cell that has not been heard to read may have died meanwhile
            is_gone = self._has_read if still_hangs is None else not still_hangs
        # It must last: a slew can feign it too, and so can a trough before it is known for one.
        self._gone_since = min(self._gone_since, now) if is_gone and not is_lifting else math.inf
        if now - self._gone_since > ONSET or (not is_lifting and self._hull.covers(*self._plumb(weighing, place))):
            self.end()

    def end(self) -> None:
        self.finding, self.without, self._is_from_before, self._gone_since = None, None, False, math.inf

    def _ask_the_hull(self, found: UnseenOnHook, weighing: Weighing, place: Place) -> bool | None:
        """Whether the load still hangs; None where it cannot tell. If plainly more hangs, that is the new figure."""
        if (without := self._supposed if self.without is None else self.without) is None:
            return None
        gear, come = self._rig.gear, weighing.unexplained - without
        least = min(REALLY_GONE * found.tonnes, least_load(gear, weighing))
        if come.mass > 0 and hangs_outboard(come, place, gear, weighing, least):
            self.finding = found._replace(tonnes=max(found.tonnes, come.mass))
            return True
        if (behind_moorings := self._holdfast.hanging(come, self._plumb(weighing, place)[1])) is not None:
            return behind_moorings > least
        is_gone = max(come.mass, load_by_moment(come, place, gear)) < REALLY_GONE * found.tonnes
        return False if is_gone and self._is_free(found) else None

    def _is_free(self, found: UnseenOnHook) -> bool:
        return not (self._holdfast.holds or found.hold)

    def _less_the_load(self, tonnes: float, weighing: Weighing, place: Place) -> Weight:
        return weighing.unexplained - Weight.at(tonnes, (*self._plumb(weighing, place), 0))

    def _plumb(self, weighing: Weighing, place: Place) -> tuple[float, float]:
        return under_tip(self._rig.gear, place, weighing.mean.plane, self._hull.top)
