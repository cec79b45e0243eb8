"""A hold is loaded without anybody declaring it, so weight beyond the declared is taken for cargo.

The leak watch still sees all of it, and tells water from cargo by where the weight grows.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple

from wheelhouse.monitor.condition import ConditionInForce, has_moved
from wheelhouse.monitor.jobs import Job, JobQueue
from wheelhouse.monitor.sensing.stage import Sensed
from wheelhouse.monitor.weighing.balance import Weighing
from wheelhouse.monitor.weighing.kinds.account import NOTICED_DRAUGHT, Account, HoldLoading, VesselKind
from wheelhouse.stability.case import Case
from wheelhouse.stability.hold import Room, room_in_hold
from wheelhouse.stability.weights import Weight
from wheelhouse.vessel.dredging import Hold

_RATE_SECONDS = 20.0  # s: the rate is taken over this, which spans about one cycle of a grab
_LEAST_RATE_SECONDS = 5.0  # s: over less, the weighing's own ripple would pass for loading
_FINE_DRAUGHT = NOTICED_DRAUGHT / 8  # m: the least change that is followed; drift does not matter over seconds
_DENSEST = 2.7  # t/m³: solid rock. More than a hold full of that is not cargo


@dataclass(frozen=True)
class RoomJob(Job[Room]):
    correction: Weight

    def run(self, case: Case) -> Room:
        return room_in_hold(case, self.correction)


def is_in_the_hold(hold: Hold, gain: Weight) -> bool:
    if gain.mass <= 0:
        return False
    ((aft, starboard, _), (fore, port, _)), (x, y) = hold.solid.bounds.tolist(), gain.centre
    return bool(aft <= x <= fore and starboard <= y <= port)


class _Displacement(NamedTuple):
    time: float
    tonnes: float
    aboard: Weight


class HopperBarge(VesselKind):
    def __init__(self, hold: Hold, condition: ConditionInForce, jobs: JobQueue) -> None:
        self._hold, self._condition, self._jobs = hold, condition, jobs
        self._history: list[_Displacement] = []

    def explain(self, account: Account, weighing: Weighing, sensed: Sensed, now: float) -> Account:
        """The condition takes up the mass and its trim as cargo. A list stays unexplained."""
        account = account._replace(unexplained=Weight(moment_to_port=account.unexplained.moment_to_port))
        if not sensed.fitted.gauges:
            return account._replace(hold=HoldLoading())
        case, tonnes_a_metre = sensed.case, weighing.scales.tonnes_a_metre
        least_change, found = _FINE_DRAUGHT * tonnes_a_metre, weighing.leading or weighing.unexplained
        cargo = min(max(case.condition.cargo + found.mass, 0), _DENSEST * self._hold.solid.volume)
        if has_moved(self._condition.gauged.cargo, round(cargo, 1), least_change):
            self._condition.gauge(replace(self._condition.gauged, cargo=round(cargo, 1)))

        latest = _Displacement(now, weighing.mean.displacement, weighing.expected + weighing.unexplained)
        self._history = [past for past in self._history if now - past.time <= _RATE_SECONDS] + [latest]
        seconds, gained = now - self._history[0].time, latest.tonnes - self._history[0].tonnes
        is_rising = (
            weighing.settled and seconds > _LEAST_RATE_SECONDS and gained > least_change + weighing.uncertainty.mass
        )
        centre = self._hold.solid.centroid
        off_centre = replace(found - Weight.at(found.mass, centre), moment_up=0)
        beyond = (Weight.at(cargo - case.condition.cargo, centre) + off_centre).rounded(1)
        loading = HoldLoading(
            cargo,
            rate=gained / seconds if is_rising else 0,
            laden=cargo > NOTICED_DRAUGHT * tonnes_a_metre,
            current=True,
            room=self._jobs.soonest(RoomJob(beyond)),
            grows_elsewhere=is_rising and not is_in_the_hold(self._hold, latest.aboard - self._history[0].aboard),
        )
        return account._replace(correction=off_centre, leading=None, hold=loading)
