"""Spuds in the ground carry weight, and hold the hull against the crane. One that jams lists it as the water falls."""

import math

from wheelhouse.monitor.sensing.fittings import SpudSensors
from wheelhouse.monitor.sensing.stage import Sensed
from wheelhouse.monitor.setup import Setup
from wheelhouse.monitor.weighing.allowed_gain import STORES
from wheelhouse.monitor.weighing.balance import Weighing
from wheelhouse.monitor.weighing.kinds.account import NOTICED_DRAUGHT, Account, SpudLoad, VesselKind
from wheelhouse.monitor.weighing.restraint import Restraint
from wheelhouse.monitor.weighing.scales import Burden, burden_of, weight_of
from wheelhouse.monitor.weighing.tracker import BLOCK
from wheelhouse.monitor.weighing.unexplained import heel_of, innocent_heel
from wheelhouse.stability.weights import NO_WEIGHT, Weight
from wheelhouse.units import SECONDS_AN_HOUR
from wheelhouse.vessel.model import Vessel

_SLIGHT_DRAUGHT = NOTICED_DRAUGHT / 4  # m: enough where spuds' own cells say it, or where believing it is the safe side
_LINGER = 30.0  # s: after they last carried weight; between two lifts they are still in the ground
_LIGHTEST_FILE = 0.08  # m: of draught that a lightship may be light by; a hull that is jacked up stands higher
_AT_A_SPUD = 3.0  # m: from one to the centre of a weight that comes or goes, whose place is no more exact
_HUNG_HEEL = 0.75  # degrees: beyond wind and the crane's errors; a hull that is jacked up evenly lists less
_HUNG_TRIM = 0.1  # m at the bow or stern: one that is jacked up evenly trims less
_COME_FREE = 0.7  # share: of either, below which a hull that hung has come free


def is_at_a_spud(vessel: Vessel, centre: tuple[float, float]) -> bool:
    return any(math.dist(spud.at, centre) < _AT_A_SPUD for spud in vessel.spuds)


class Spuds(VesselKind):
    def __init__(self, setup: Setup, restraint: Restraint) -> None:
        self._hull, self._height, self._restraint = setup.hull, setup.unexplained_height, restraint
        # A backhoe is jacked up by the head on purpose, and a ladder rests on the bottom.
        self._trim_counts = not (setup.vessel.backhoe or setup.vessel.ladder)
        self._last_down, self._is_down, self._is_hung = -math.inf, False, False
        self._vessel = setup.vessel
        self._lightest: float | None = None  # t: down to this, missing weight is the files' error or stores used
        self._when_afloat = NO_WEIGHT  # what was unexplained when it last floated free

    def redeclare(self, change: Weight) -> None:
        """On the spuds, the change may be of what has come or gone since, so it only takes away from the older."""
        if not self._is_down or abs(self._when_afloat.mass - change.mass) < abs(self._when_afloat.mass):
            self._when_afloat -= change

    def explain(self, account: Account, weighing: Weighing, sensed: Sensed, now: float) -> Account:
        sensors, scales = sensed.spuds, weighing.scales
        noticed, slight = NOTICED_DRAUGHT * scales.tonnes_a_metre, _SLIGHT_DRAUGHT * scales.tonnes_a_metre
        if self._lightest is None:  # a small deficit from the first is an error of the files
            is_error = (
                0 > account.unexplained.mass > -_LIGHTEST_FILE * scales.tonnes_a_metre and not sensors.switched_down
            )
            self._when_afloat = account.unexplained if is_error else NO_WEIGHT
            self._lightest = self._when_afloat.mass
        change = account.unexplained - self._when_afloat
        held = self._restraint.taken(change, weighing)
        inferred = -change.mass if -change.mass > noticed and self._could_carry(change, sensors) else 0
        resists = sensors.may_hold_unseen and scales.sinkage(held) > 2 * NOTICED_DRAUGHT + weighing.doubt
        hull_says = (inferred or resists) and (self._is_down or not account.cargo_is_moving)
        if sensors.switched_down or hull_says or abs(sensors.load or 0) > slight:
            self._last_down = now
        self._is_down = now - self._last_down < _LINGER
        if not self._is_down:
            stores = STORES * scales.tonnes_a_metre * BLOCK / SECONDS_AN_HOUR
            self._lightest = min(max(account.unexplained.mass, self._lightest - stores), self._lightest + stores, 0)
            is_free = account.unexplained.mass > self._lightest - slight and scales.sinkage(held) < NOTICED_DRAUGHT
            if is_free or account.cargo_is_moving:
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

    def _could_carry(self, missing: Weight, sensors: SpudSensors) -> bool:
        """Where their sensors deny it, only one that has jammed can: it passes both its switch and its cell by."""
        if sensors.may_hold_unseen or sensors.switched_down or self._is_down:
            return True
        return is_at_a_spud(self._vessel, missing.centre)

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
