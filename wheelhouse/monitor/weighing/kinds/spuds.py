"""Spuds in the ground hold the hull against heel too, so on them only weight that is added can be told."""

import math

from wheelhouse.monitor.sensing.fittings import SpudSensors
from wheelhouse.monitor.sensing.stage import Sensed
from wheelhouse.monitor.setup import HullSize
from wheelhouse.monitor.weighing.balance import Weighing
from wheelhouse.monitor.weighing.kinds.account import NOTICED_DRAUGHT, Account, SpudLoad
from wheelhouse.monitor.weighing.mean import LAG
from wheelhouse.stability.weights import NO_WEIGHT, Weight

_SLIGHT_DRAUGHT = NOTICED_DRAUGHT / 4  # m: enough where spuds' own cells say it, or where believing it is the safe side
_LINGER = 2 * LAG  # s: for which the mean's window still holds the time on the spuds


class Spuds:
    def __init__(self, hull: HullSize) -> None:
        self._deck_cargo = (hull.middle, 0, hull.deck_cargo_height)
        self._down, self._last_down = False, -math.inf
        self._inferred = 0.0  # t on the spuds, where they have no load cells
        self._when_afloat = NO_WEIGHT  # the correction, from when it last floated free

    def explain(self, account: Account, sensed: Sensed, now: float) -> Account:
        if account.weighing:
            account = self._explain_weighing(account, account.weighing, sensed.spuds, now)
        carried = self._inferred if sensed.spuds.load is None else sensed.spuds.load
        load = SpudLoad(carried if self._down else 0, gauged=sensed.spuds.load is not None)
        return account._replace(afloat=not self._down, spud_load=load)

    def _explain_weighing(self, account: Account, weighing: Weighing, sensors: SpudSensors, now: float) -> Account:
        noticed, slight = NOTICED_DRAUGHT * weighing.tonnes_a_metre, _SLIGHT_DRAUGHT * weighing.tonnes_a_metre
        gained = weighing.unexplained.mass - self._when_afloat.mass
        self._inferred = -gained if sensors.load is None and -gained > noticed else 0
        if sensors.switched_down or self._inferred or abs(sensors.load or 0) > slight:
            self._last_down = now
        self._down = now - self._last_down < _LINGER
        if not self._down:
            if weighing.unexplained.mass > -slight:
                self._when_afloat = account.correction
            return account
        added = gained if gained > slight else 0
        return account._replace(
            weighing=weighing._replace(unexplained=self._when_afloat + Weight.at(added, self._deck_cargo)),
            correction=(self._when_afloat + Weight.at(round(added), self._deck_cargo)).rounded(2),
        )
