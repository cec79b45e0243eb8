"""When an explanation is put to the crew, and when they may adopt it."""

import math
from collections.abc import Collection
from typing import NamedTuple

from wheelhouse.monitor.sensing.stage import Sensed
from wheelhouse.monitor.weighing.balance import Weighing
from wheelhouse.monitor.weighing.explanation import Explanation, explain
from wheelhouse.monitor.weighing.recent import RecentWeight

_EVERY = 2.0  # s: between searches, so that the words can be read
_WORTH_EXPLAINING = 0.03  # m at a corner: beyond the weighing's uncertainty; less hardly lowers a limit
_LASTED = 8.0  # s: for which the difference must have been worth it; what a lift leaves in the estimate is gone by then
_SAME_AMOUNT = 0.05  # share: the tonnes that are shown stay as they are within this
_SAME_PLACE = 0.5  # m: and so does their place
_STEADY_FOR = 30.0  # s: without growing, before it may be adopted; a pump that runs shows within this
_GROWING = 0.004  # m at a corner: beyond half the weighing's uncertainty, in those seconds


class Offer(NamedTuple):
    serial: int  # changes with the explanation, so that the crew adopts only the one that they have seen
    explanation: Explanation
    is_steady: bool

    @property
    def is_open(self) -> bool:
        return self.is_steady and self.explanation.can_be_adopted


def _is_changing(weighing: Weighing, recent: RecentWeight) -> bool:
    change = weighing.scales.sinkage(weighing.unexplained - recent.ago(_STEADY_FOR))
    return weighing.leading is not None or change > _GROWING + weighing.doubt / 2


class Offering:
    def __init__(self) -> None:
        self.offer: Offer | None = None
        self._serial, self._searched, self._last_slight = 0, -math.inf, -math.inf

    @property
    def says_weight_is_gone(self) -> bool:
        return self.offer is not None and self.offer.explanation.kind in ("less_in_tank", "weight_gone")

    def withdraw(self) -> None:
        self.offer = None

    def follow(
        self,
        weighing: Weighing,
        sensed: Sensed,
        gauged_tanks: Collection[str],
        recent: RecentWeight,
        is_creeping: bool,
        now: float,
    ) -> None:
        unexplained, scales = weighing.unexplained, weighing.scales
        if scales.sinkage(unexplained) < _WORTH_EXPLAINING + (0 if self.offer else weighing.doubt):
            self.offer, self._last_slight = None, now
        elif now - self._searched >= _EVERY and now - self._last_slight >= _LASTED:
            self._searched = now
            found = explain(unexplained, scales, sensed.case, gauged_tanks, mass_is_known=sensed.fitted.gauges > 0)
            if not (found and self.offer and _is_same(found, self.offer.explanation)):
                self._serial += 1
                self.offer = found and Offer(self._serial, found, is_steady=False)
        if self.offer:
            is_steady = recent.seconds >= _STEADY_FOR and not (is_creeping or _is_changing(weighing, recent))
            self.offer = self.offer._replace(is_steady=is_steady)


def _is_same(new: Explanation, old: Explanation) -> bool:
    return (
        (new.kind, new.name, new.other) == (old.kind, old.name, old.other)
        and abs(new.tonnes - old.tonnes) < _SAME_AMOUNT * old.tonnes
        and not (new.at and old.at and math.dist(new.at, old.at) > _SAME_PLACE)
    )
