"""The hull as a check on a crane: loads that its sensors miss, sensors that have stuck, and a heel that runs away."""

from typing import NamedTuple

from wheelhouse.alerts.machine import AlertList
from wheelhouse.monitor.rig import Rig
from wheelhouse.monitor.sensing.motion import STILL
from wheelhouse.monitor.sensing.stage import Sensed
from wheelhouse.monitor.setup import Setup
from wheelhouse.monitor.weighing.balance import Weighing
from wheelhouse.monitor.weighing.carried_off import CarriedOff
from wheelhouse.monitor.weighing.duty_check import DutyCheck, Suspect
from wheelhouse.monitor.weighing.failed_cell import FailedCell
from wheelhouse.monitor.weighing.findings import Findings
from wheelhouse.monitor.weighing.holdfast import Holdfast
from wheelhouse.monitor.weighing.kept_load import KeptLoad
from wheelhouse.monitor.weighing.kinds.account import Account
from wheelhouse.monitor.weighing.recent import RecentWeight
from wheelhouse.monitor.weighing.silent_lift import SilentLift
from wheelhouse.monitor.weighing.stuck import SLEWING, StuckSensors
from wheelhouse.monitor.weighing.tracker import WEIGHED_OUT
from wheelhouse.monitor.weighing.unexplained import gust_moment, heel_of
from wheelhouse.monitor.weighing.unseen_load import UnseenLoad
from wheelhouse.stability.places import Place
from wheelhouse.stability.weights import Weight

_RUNNING = 30.0  # s: a hull with no GM to speak of takes about this long to lie over; ballast takes longer
_RUNAWAY = 2.0  # degrees: of unexplained heel within that time; less may be cargo, or a mooring's pull
_BY_WEIGHT = 0.7  # share of the moment: that the mass which has come could make at the tip, while its estimate lags
_COME_BACK = 0.5  # share: of that, below which the heel has come back


class CraneFaults(NamedTuple):
    unseen_load: float = 0  # t on the hook beyond what the load cell says
    silent_lift: bool = False  # while it is parked
    runaway: float = 0  # degrees by which the heel has grown under a load, beyond what that explains
    other_duty: Suspect | None = None  # that the hull floats as


class CraneCheck:
    def __init__(self, setup: Setup, rig: Rig, alerts: AlertList, found: Findings) -> None:
        unseen = found.unseen_loads.get(rig.name)
        self._rig, self._holdfast = rig, Holdfast(rig, setup.hull, unseen.hold if unseen else None)
        self._unseen = UnseenLoad(setup, rig, self._holdfast)
        self._failed_cell = FailedCell(setup, rig, self._holdfast)
        self.carried_off = CarriedOff(setup, rig, self._holdfast)
        self.kept_load = KeptLoad(setup, rig, self._holdfast, found)
        self._finders = (self._unseen, self._failed_cell, self.carried_off)
        self.silent_lift = SilentLift(rig, alerts, found.with_no_lift.get(rig.name))
        self.stuck = StuckSensors(rig, found.stuck)
        self.duty = DutyCheck(rig, found.duties.get(rig.name))
        self._heel_before: float | None = None  # unexplained, before it ran away
        self._runaway = 0.0

    @property
    def faults(self) -> CraneFaults:
        return CraneFaults(
            max(self._found, self.kept_load.tonnes),
            self.silent_lift.is_seen,
            self._runaway,
            self.duty.suspect,
        )

    @property
    def _found(self) -> float:
        """The unseen tonnes that have been found since the start."""
        return max(self._unseen.tonnes, self._failed_cell.tonnes, self.carried_off.tonnes)

    def redeclare(self, change: Weight) -> None:
        for part in (*self._finders, self.kept_load, self.silent_lift, self._holdfast):
            part.redeclare(change)
        self.stuck.redeclare()
        self.duty.forget()

    def start_from(self, unexplained: Weight) -> None:
        """Hook and hull have just agreed on a move of cargo, so no load has come aboard unseen."""
        self._unseen.start_from(unexplained)

    def hook_is_empty(self) -> None:
        """That is known even where the rest of the crane's pose is not."""
        self._heel_before, self._runaway = None, 0

    def look(
        self, weighing: Weighing, sensed: Sensed, recent: RecentWeight, account: Account, is_moored: bool, now: float
    ) -> None:
        """`is_moored` where lifts have shown that wires or fenders hold the hull."""
        place, load = sensed.crane.place, sensed.crane.steady_load
        if sensed.parked:
            self.silent_lift.look(weighing, sensed, sensed.parked.pose.place, recent)
        if place is None or load is None:
            return
        self.silent_lift.crane_is_heard(weighing)
        is_held, sensors_agree = is_moored or not account.afloat, sensed.agreed_for > WEIGHED_OUT
        if account.afloat:
            free = not (is_held or account.cargo_is_moving)
            self._follow_heel(weighing, sensed, recent, free, is_lifting=self._rig.is_lifting(load))
            self.duty.look(weighing, sensed, place, load, free and sensors_agree, now)
        if not sensed.fitted.gauges:
            return
        self._holdfast.note(weighing, recent, self._rig.gear.weight(place, load), load, is_moored, now)
        others_rest = all(crane.pose.motion == STILL for crane in sensed.other_cranes)
        if others_rest and sensors_agree and not (self.duty.suspect or account.cargo_is_moving):
            held_by = self._holdfast if is_held or self._holdfast.has_answered else None
            fallen = self._failed_cell.fall(load, SLEWING) if account.afloat else 0
            self.stuck.look(weighing, sensed, place, load, recent, held_by, fallen, now)
        else:
            self.stuck.redeclare()
        if account.afloat:
            self._look_for_a_load(weighing, sensed, place, load, recent, now)
        elif self.kept_load.is_set_down(load):  # on spuds the hull can say no more
            for part in (*self._finders, self.kept_load):
                part.end()
        else:
            self.kept_load.stands_on_spuds(load)
        self.kept_load.hear(weighing, load, now)

    def _look_for_a_load(
        self, weighing: Weighing, sensed: Sensed, place: Place, load: float, recent: RecentWeight, now: float
    ) -> None:
        kept = self.kept_load
        self._unseen.look(weighing, sensed, place, load, recent, now)
        self._failed_cell.look(weighing, sensed, place, load, now)
        kept.follow(weighing, place, load, now)
        kept.note(self._found, weighing, place, load)
        self.carried_off.may_come_inboard |= bool(self._unseen.tonnes or self._failed_cell.tonnes or kept.tonnes)

    def _follow_heel(
        self, weighing: Weighing, sensed: Sensed, recent: RecentWeight, free: bool, is_lifting: bool
    ) -> None:
        """Loose water or a high load shows only so, where ballast has held the hull level until then."""
        present, measured = weighing.leading or weighing.unexplained, sensed.heel.value or 0
        heel = heel_of(present.moment_to_port, weighing)
        if self._heel_before is None and is_lifting and free and abs(measured) > _RUNAWAY:
            change = present - recent.ago(_RUNNING)
            grown, by_a_gust = heel_of(change.moment_to_port, weighing), heel_of(gust_moment(sensed), weighing)
            is_outward = min(grown * measured, heel * measured) > 0 and abs(heel) > _COME_BACK * _RUNAWAY
            # Weight that has come, on deck or on the hook, has its own alerts.
            by_weight = abs(change.mass) * self._rig.gear.reach[1] > _BY_WEIGHT * abs(change.moment_to_port)
            if is_outward and abs(grown) > max(_RUNAWAY, abs(by_a_gust)) and not by_weight:
                self._heel_before = heel - grown
        if self._heel_before is not None:
            self._runaway = abs(heel - self._heel_before)
            if not is_lifting or min(self._runaway, abs(heel)) < _COME_BACK * _RUNAWAY:
                self._heel_before, self._runaway = None, 0
