"""Weighing: from the mean water plane to what is really aboard, what holds the hull, leaks and GM."""

import math
from typing import NamedTuple

from wheelhouse.alerts.machine import AlertList
from wheelhouse.clock import Clock
from wheelhouse.monitor.condition import ConditionInForce
from wheelhouse.monitor.jobs import JobQueue
from wheelhouse.monitor.sensing.stage import Hindsight, Sensed
from wheelhouse.monitor.sensor import Sensor
from wheelhouse.monitor.setup import Setup
from wheelhouse.monitor.weighing.balance import Balance, Weighing
from wheelhouse.monitor.weighing.crane_check import CraneCheck
from wheelhouse.monitor.weighing.kinds import kinds_of
from wheelhouse.monitor.weighing.kinds.account import WEIGHING_LIFE, Account, HoldLoading, SpudLoad
from wheelhouse.monitor.weighing.leaks import LeakFinding, LeakWatch
from wheelhouse.monitor.weighing.measured_gm import Gm, IncliningByLifts
from wheelhouse.monitor.weighing.unexplained import Discrepancy, discrepancy
from wheelhouse.stability.weights import NO_WEIGHT, Weight


class Weighed(NamedTuple):
    """What all the weighings so far have come to."""

    correction: Weight  # to the declared condition. Limits are found with it and without, and the narrower counts
    is_current: bool  # the correction rests on a measurement of the present state
    weighing: Weighing | None  # of this step; there is one about once a second
    discrepancy: Discrepancy | None  # None without a recent weighing over a full window
    unseen_load: float  # t on the hook beyond what the load cell says
    leaks: LeakFinding
    gm: Gm
    afloat: bool  # nothing but the water holds the hull
    spud_load: SpudLoad | None
    hold: HoldLoading | None


class WeighingStage:
    def __init__(self, setup: Setup, condition: ConditionInForce, alerts: AlertList, jobs: JobQueue) -> None:
        self._setup = setup
        self._balance = Balance(setup, jobs)
        self._kinds = kinds_of(setup, condition, jobs)
        self._crane_check = CraneCheck(setup, setup.gear) if setup.gear else None
        self._leaks = LeakWatch(setup.hull, alerts)
        self._inclining = IncliningByLifts(alerts)
        self._correction = NO_WEIGHT
        self._discrepancy: Discrepancy | None = None
        self._discrepancy_time = -math.inf
        self.hindsight = Hindsight()

    def redeclare(self, change: Weight) -> None:
        """The crew has declared this much more than before."""
        self._balance.redeclare(change)
        self._leaks.redeclare(change)
        self._inclining.redeclare(weights_changed=bool(change))
        if self._crane_check:
            self._crane_check.redeclare()

    def weigh(self, sensed: Sensed, clock: Clock) -> Weighed:
        now, correction = clock.now, self._correction
        if weighing := self._balance.weigh(sensed, now):
            correction = self._balance.corrected(correction, weighing, self._inclining.hidden_moment_up)
        account = Account(weighing, correction)
        for kind in self._kinds:
            account = kind.explain(account, sensed, now)
        weighing, self._correction = account.weighing, account.correction

        # What the vessel's kind has left unexplained may be a fault of the crane's sensors, a leak or a low GM.
        gauged, stuck = sensed.fitted.gauges > 0, tuple[Sensor, ...]()
        if weighing:
            self._leaks.note(weighing, sensed.case, gauged and not sensed.fitted.disputed, now)
        if weighing and weighing.settled:
            self._discrepancy, self._discrepancy_time = discrepancy(weighing, sensed, self._setup.hull), now
            stuck = self._check_crane(weighing, sensed, now) if gauged and account.afloat else ()
        self._inclining.note(weighing, self._setup.gear is not None and account.afloat, now)

        self.hindsight = Hindsight(self._correction.mass, stuck)
        return Weighed(
            correction=self._correction,
            is_current=self._balance.is_current and sensed.water.plane is not None,
            weighing=weighing,
            discrepancy=self._discrepancy if now - self._discrepancy_time < WEIGHING_LIFE else None,
            unseen_load=self._crane_check.unseen_load if self._crane_check else 0,
            leaks=self._leaks.finding(now),
            gm=self._inclining.finding(),
            afloat=account.afloat,
            spud_load=account.spud_load,
            hold=account.hold,
        )

    def _check_crane(self, weighing: Weighing, sensed: Sensed, now: float) -> tuple[Sensor, ...]:
        """Returns its sensors that have stuck."""
        place, load = sensed.crane.place, sensed.crane.load.value
        if self._crane_check is None or place is None or load is None:
            return ()
        self._crane_check.look_for_unseen_load(weighing, place)
        return self._crane_check.stuck_sensors(weighing, sensed.heard, place, load, now)
