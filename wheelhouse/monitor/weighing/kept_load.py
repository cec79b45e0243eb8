"""A load that hangs unseen, kept through a restart.

Such a load is found by a change: a hoist, a fall of the reading, or a swing out from the deck. After a restart there is
no change to find, so what was found is kept, and stands until it has been set down.
"""

import math

from wheelhouse.monitor.rig import Rig
from wheelhouse.monitor.setup import Setup
from wheelhouse.monitor.weighing.balance import Weighing
from wheelhouse.monitor.weighing.findings import UnseenOnHook
from wheelhouse.monitor.weighing.holdfast import Holdfast
from wheelhouse.monitor.weighing.tip import REALLY_GONE, hangs_outboard, least_load, load_by_moment, under_tip
from wheelhouse.monitor.weighing.tracker import WEIGHED_OUT
from wheelhouse.monitor.weighing.trough import ONSET
from wheelhouse.stability.places import Place
from wheelhouse.stability.weights import NO_WEIGHT, Weight


class KeptLoad:
    def __init__(
        self, setup: Setup, rig: Rig, holdfast: Holdfast, finding: UnseenOnHook | None, without: Weight
    ) -> None:
        self._rig, self._hull, self._holdfast = rig, setup.hull, holdfast
        self.finding = finding if setup.measuring["draught"] else None  # which only gauges could end
        self.without = without  # what would be unexplained, had the cell read true
        self.tonnes = self.finding.tonnes if self.finding else 0.0  # of a load from before the restart
        self._last_read = -math.inf  # when the cell last read any of it
        self._gone_since = math.inf

    def redeclare(self, change: Weight) -> None:
        self.without -= change

    def hear(self, load: float, now: float) -> None:
        """A cell that reads anything of it is alive."""
        if self.finding and self._rig.is_lifting(load):
            self.finding, self._last_read = self.finding._replace(cell_is_dead=False), now

    def note(self, tonnes: float, weighing: Weighing, place: Place, load: float, now: float) -> None:
        """What has been found since the start. Its figure moves only while the hull shows the load."""
        if self.tonnes:
            return
        if not tonnes:
            self.end()
            return
        if self.finding is None or (tonnes != self.finding.tonnes and not weighing.is_in_a_trough):
            self.without = weighing.unexplained - Weight.at(tonnes, (*self._plumb(weighing, place), 0))
        self.finding = UnseenOnHook(tonnes, self._reads_nothing(load, now), self._holdfast.hold)

    def follow(self, weighing: Weighing, place: Place, load: float, now: float) -> None:
        """Afloat. Over the deck an empty hook ends it, and `CarriedOff` takes over."""
        if not (self.tonnes and self.finding):
            return
        if not weighing.settled or weighing.is_in_a_trough:
            self._gone_since = math.inf
            return
        found, come = self.finding, weighing.unexplained - self.without
        least = min(REALLY_GONE * found.tonnes, least_load(self._rig.gear, weighing))
        if hangs := come.mass > 0 and hangs_outboard(come, place, self._rig.gear, weighing, least):
            self.tonnes = come.mass
        if self._rig.is_lifting(load):
            is_over = False
        elif self._hull.covers(*self._plumb(weighing, place)):
            is_over = True
        elif not found.cell_is_dead:
            is_over, self.finding = not hangs, found._replace(cell_is_dead=self._reads_nothing(load, now))
        else:  # only a free hull can tell, and a trough can feign that before it is known for one
            is_free = not (self._holdfast.holds or found.hold)
            is_gone = is_free and come.mass < least and self._has_heeled_back(come, place)
            self._gone_since = min(self._gone_since, now) if is_gone else math.inf
            is_over = now - self._gone_since > ONSET
        if is_over:
            self.end()

    def end(self) -> None:
        self.finding, self.without, self.tonnes, self._last_read = None, NO_WEIGHT, 0, -math.inf

    def _reads_nothing(self, load: float, now: float) -> bool:
        """The hull shows a load a little longer than a live cell does."""
        return not self._rig.is_lifting(load) and now - self._last_read > WEIGHED_OUT

    def _plumb(self, weighing: Weighing, place: Place) -> tuple[float, float]:
        return under_tip(self._rig.gear, place, weighing.mean.plane, self._hull.top)

    def _has_heeled_back(self, come: Weight, place: Place) -> bool:
        """A load that came from our own deck adds no mass to what the files say, so its moment must have gone too."""
        return load_by_moment(come, place, self._rig.gear) < REALLY_GONE * self.tonnes
