"""Spuds in the ground carry weight, and hold the hull against the crane. One that jams lists it as the water falls."""

import math

from wheelhouse.monitor.sensing.stage import Sensed
from wheelhouse.monitor.setup import Setup
from wheelhouse.monitor.weighing.balance import Weighing
from wheelhouse.monitor.weighing.kinds.account import NOTICED_DRAUGHT, Account, SpudLoad
from wheelhouse.monitor.weighing.restraint import Restraint
from wheelhouse.monitor.weighing.scales import Burden, burden_of, weight_of
from wheelhouse.monitor.weighing.unexplained import heel_of, innocent_heel
from wheelhouse.stability.weights import NO_WEIGHT, Weight

_SLIGHT_DRAUGHT = NOTICED_DRAUGHT / 4  # m: enough where spuds' own cells say it, or where believing it is the safe side
_LINGER = 30.0  # s: after they last carried weight; between two lifts they are still in the ground
_HUNG_HEEL = 0.75  # degrees: beyond wind and the crane's errors; a hull that is jacked up evenly lists less
_HUNG_TRIM = 0.1  # m at the bow or stern: one that is jacked up evenly trims less
_COME_FREE = 0.7  # share: of either, below which a hull that hung has come free


class Spuds:
    def __init__(self, setup: Setup, restraint: Restraint) -> None:
        self._hull, self._height, self._restraint = setup.hull, setup.unexplained_height, restraint
        # A backhoe is jacked up by the head on purpose, and a ladder rests on the bottom.
        self._trim_counts = not (setup.vessel.backhoe or setup.vessel.ladder)
        self._last_down, self._is_hung = -math.inf, False
        self._when_afloat = NO_WEIGHT  # what was unexplained when it last floated free

    def explain(self, account: Account, weighing: Weighing, sensed: Sensed, now: float) -> Account:
        sensors, scales = sensed.spuds, weighing.scales
        noticed, slight = NOTICED_DRAUGHT * scales.tonnes_a_metre, _SLIGHT_DRAUGHT * scales.tonnes_a_metre
        change = account.unexplained - self._when_afloat
        held = self._restraint.taken(change, weighing)
        inferred = -change.mass if -change.mass > noticed else 0  # a jammed spud passes its own load cell by
        resists = sensors.may_hold_unseen and scales.sinkage(held) > 2 * NOTICED_DRAUGHT + weighing.doubt
        if sensors.switched_down or inferred or resists or abs(sensors.load or 0) > slight:
            self._last_down = now
        if now - self._last_down >= _LINGER:
            if account.unexplained.mass > -slight and scales.sinkage(held) < NOTICED_DRAUGHT:
                self._when_afloat = account.unexplained
            self._is_hung = False
            return account._replace(spud_load=SpudLoad(0))

        # What they carry is no margin, so of the mass only a gain counts; and a list counts that they do not resist.
        listing = self._listing(change + sensors.support, weighing, sensed)
        gained = change.mass - held.mass if change.mass - held.mass > slight else 0
        added = self._when_afloat + weight_of(Burden(mass=gained), self._hull, self._height)
        hung_by = abs(weighing.mean.plane.heel) + abs(weighing.mean.plane.trim) if self._is_hung else 0
        return account._replace(
            unexplained=added,
            watched=added,
            correction=added + weight_of(listing, self._hull),
            leading=None,
            afloat=False,
            spud_load=SpudLoad(inferred, hung_by),
        )

    def _listing(self, carried: Weight, weighing: Weighing, sensed: Sensed) -> Burden:
        """The moments with which they tilt the hull further than it would lie afloat. Notes whether it hangs."""
        found, held = burden_of(carried, self._hull), self._restraint.taken(carried, weighing)
        plane, a_metre = weighing.mean.plane, weighing.scales.a_metre
        heeling = _within(found.heeling - held.heeling, weighing.mean.shown_heeling)
        trimming = _within(found.trimming - held.trimming, -plane.x * self._hull.half_length * a_metre.trimming)
        eased = _COME_FREE if self._is_hung else 1
        self._is_hung = abs(heel_of(heeling, weighing)) > eased * (_HUNG_HEEL + innocent_heel(weighing, sensed)) or (
            self._trim_counts and abs(trimming) > eased * _HUNG_TRIM * a_metre.trimming + weighing.uncertainty.trimming
        )
        return Burden(0, trimming, heeling)


def _within(moment: float, shown: float) -> float:
    """As much of it as the hull really leans that way."""
    return min(max(moment, min(shown, 0)), max(shown, 0))
