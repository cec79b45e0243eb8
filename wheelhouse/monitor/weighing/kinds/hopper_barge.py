"""A hold is loaded without anybody declaring it, so weight beyond the declared is taken for cargo."""

from dataclasses import dataclass, replace
from typing import NamedTuple

from wheelhouse.monitor.condition import ConditionInForce, has_moved
from wheelhouse.monitor.jobs import Job, JobQueue
from wheelhouse.monitor.sensing.stage import Sensed
from wheelhouse.monitor.weighing.balance import Weighing
from wheelhouse.monitor.weighing.kinds.account import NOTICED_DRAUGHT, WEIGHING_LIFE, Account, HoldLoading
from wheelhouse.stability.case import Case
from wheelhouse.stability.hold import Room, room_in_hold
from wheelhouse.stability.weights import Weight
from wheelhouse.vessel.dredging import Hold

_RATE_SECONDS = 20.0  # s: the rate is taken over this, which spans about one cycle of a grab
_LEAST_RATE_SECONDS = 5.0  # s: over less, the mean's own ripple would pass for loading
_FINE_DRAUGHT = NOTICED_DRAUGHT / 8  # m: the least change that is followed; drift does not matter over seconds
_DENSEST = 2.7  # t/m³: solid rock. More than a hold full of that is not cargo


@dataclass(frozen=True)
class RoomJob(Job[Room]):
    correction: Weight

    def run(self, case: Case) -> Room:
        return room_in_hold(case, self.correction)


class _MeanCargo(NamedTuple):
    time: float
    tonnes: float


class HopperBarge:
    def __init__(self, hold: Hold, condition: ConditionInForce, jobs: JobQueue) -> None:
        self._hold, self._condition, self._jobs = hold, condition, jobs
        self._history: list[_MeanCargo] = []
        self._loading = HoldLoading(cargo=0, rate=0, laden=False, current=False, room=None)

    def explain(self, account: Account, sensed: Sensed, now: float) -> Account:
        if weighing := account.weighing:
            if sensed.fitted.gauges:
                account = account._replace(correction=self._take_up(weighing, sensed.case, now))
            # The condition has taken up the mass and its trim as cargo. A list stays unexplained.
            listing = Weight(moment_to_port=weighing.unexplained.moment_to_port)
            account = account._replace(weighing=weighing._replace(unexplained=listing))
        if self._history and now - self._history[-1].time < WEIGHING_LIFE:
            return account._replace(hold=self._loading)
        return account._replace(hold=self._loading._replace(current=False, room=None))

    def _take_up(self, weighing: Weighing, case: Case, now: float) -> Weight:
        """Books the cargo in the condition, and returns the correction that is then left."""
        empty = case.resting_total.mass - case.condition.cargo + (case.gear.mass if case.gear else 0)
        mean, least_change = weighing.displacement - empty, _FINE_DRAUGHT * weighing.tonnes_a_metre
        self._history = [past for past in self._history if now - past.time <= _RATE_SECONDS] + [_MeanCargo(now, mean)]
        seconds, gained = now - self._history[0].time, mean - self._history[0].tonnes
        rate = gained / seconds if weighing.settled and seconds > _LEAST_RATE_SECONDS and gained > least_change else 0
        # The mean is some seconds old, and what has come in since is on board too.
        cargo = min(max(mean + rate * weighing.age, 0), _DENSEST * self._hold.solid.volume)
        if has_moved(self._condition.gauged.cargo, round(cargo, 1), least_change):
            self._condition.gauge(replace(self._condition.gauged, cargo=round(cargo, 1)))

        centre = self._hold.solid.centroid
        off_centre = replace(weighing.unexplained - Weight.at(weighing.unexplained.mass, centre), moment_up=0)
        correction = (Weight.at(cargo - case.condition.cargo, centre) + off_centre).rounded(1)
        laden = cargo > NOTICED_DRAUGHT * weighing.tonnes_a_metre
        self._loading = HoldLoading(cargo, rate, laden, current=True, room=self._jobs.soonest(RoomJob(correction)))
        return correction
