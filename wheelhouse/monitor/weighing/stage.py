"""Weighing: from the water plane to what is really aboard, what holds the hull, leaks and GM."""

import math
from collections.abc import Sequence

from wheelhouse.alerts.machine import AlertList
from wheelhouse.clock import Clock
from wheelhouse.monitor.condition import ConditionInForce
from wheelhouse.monitor.jobs import JobQueue
from wheelhouse.monitor.rig import Rig
from wheelhouse.monitor.sensing.stage import Hindsight, Sensed
from wheelhouse.monitor.setup import Setup
from wheelhouse.monitor.weighing.balance import Balance, Weighing
from wheelhouse.monitor.weighing.bookkeeping import Bookkeeping, Rebooked
from wheelhouse.monitor.weighing.correction import Corrections
from wheelhouse.monitor.weighing.crane_check import CraneCheck, CraneFaults
from wheelhouse.monitor.weighing.findings import Findings, UnseenOnHook
from wheelhouse.monitor.weighing.kinds import kinds_of
from wheelhouse.monitor.weighing.kinds.account import Account, HoldLoading
from wheelhouse.monitor.weighing.leaks import LeakWatch
from wheelhouse.monitor.weighing.measured_gm import IncliningByLifts
from wheelhouse.monitor.weighing.offer import Offering
from wheelhouse.monitor.weighing.recent import RecentWeight
from wheelhouse.monitor.weighing.restraint import Restraint
from wheelhouse.monitor.weighing.scales import burden_of
from wheelhouse.monitor.weighing.unexplained import Discrepancy, discrepancy
from wheelhouse.monitor.weighing.weighed import Weighed
from wheelhouse.stability.gear import Gear
from wheelhouse.stability.weights import NO_WEIGHT, Weight

_LIFE = 3.0  # s: weighings come twice a second, so one that is older than this has had no successor


class WeighingStage:
    def __init__(
        self,
        setup: Setup,
        rigs: Sequence[Rig],
        condition: ConditionInForce,
        alerts: AlertList,
        jobs: JobQueue,
        found: Findings,
    ) -> None:
        self._rigs, self._setup, self._condition, self._alerts = rigs, setup, condition, alerts
        self._balance, self._recent, self._restraint = Balance(setup, jobs), RecentWeight(), Restraint()
        self._blind_balance = Balance(setup, jobs)  # for the leak watch alone, while the crane's pose is unknown
        self._kinds = kinds_of(setup, condition, jobs, self._restraint)
        self._checks = [CraneCheck(setup, rig, alerts, found) for rig in rigs]
        self._inclining, self.leaks = IncliningByLifts(alerts, found), LeakWatch(setup.vessel, alerts, found)
        self._corrections = self._no_corrections_yet()
        self.bookkeeping, self.offering = Bookkeeping(setup, rigs), Offering()
        self._account = Account(
            NO_WEIGHT, NO_WEIGHT, NO_WEIGHT, None, hold=HoldLoading() if setup.vessel.hold else None
        )
        self._latest: Weighing | None = None
        self._discrepancy: Discrepancy | None = None
        self._weighed, self._is_gaining, self._in_transit = -math.inf, False, NO_WEIGHT
        self._gears, self._was_gauged = tuple(rig.gear for rig in rigs), False
        stuck = tuple(sensor for check in self._checks for sensor in check.stuck.sensors)
        self.hindsight = Hindsight(self._corrections.best.mass, stuck, is_held=bool(found.held_share))

    @property
    def findings(self) -> Findings:
        checks = {rig.name: check for rig, check in zip(self._rigs, self._checks, strict=True)}
        weights = {name: check.silent_lift.with_no_lift for name, check in checks.items()}
        without_loads = {name: check.kept_load.without for name, check in checks.items()}
        return Findings(
            stuck={label: value for check in self._checks for label, value in check.stuck.stuck_at.items()},
            duties={name: duty for name, check in checks.items() if (duty := check.duty.finding)},
            with_no_lift={name: weight for name, weight in weights.items() if weight is not None},
            hidden_moment_up=self._inclining.hidden_moment_up,
            held_share=self._inclining.held_share or 0,
            leak_horizon=self.leaks.horizon,
            leaked_water=self.leaks.water.most,
            without_that_water=self.leaks.water.without,
            unseen_loads=self.unseen_loads,
            without_those_loads={name: weight for name, weight in without_loads.items() if weight is not None},
        )

    @property
    def unseen_loads(self) -> dict[str, UnseenOnHook]:
        found = (check.kept_load.finding for check in self._checks)
        return {rig.name: own for rig, own in zip(self._rigs, found, strict=True) if own}

    def weigh(self, sensed: Sensed, clock: Clock) -> Weighed:
        now, rebooked = clock.now, None
        for number, (check, crane) in enumerate(zip(self._checks, sensed.cranes, strict=True)):
            check.duty.resume(crane.pose)
            if check.silent_lift.is_seen and crane.pose.is_known:
                # A lift that was made in silence is now in the crane's own figures, and must not count twice.
                self.end_silent_lift(number)
                self._weigh_afresh()
        if self._latest and any(old.duty != new.duty for old, new in zip(self._gears, sensed.case.gears, strict=True)):
            self._forget_the_old_rigging(sensed.case.gears)
        self._gears = sensed.case.gears
        if weighing := self._balance.weigh(sensed, clock.steps, now, self.bookkeeping.listen(sensed.cranes)):
            rebooked = self._take_stock(weighing, sensed, clock)
        elif sensed.gear is None:
            self._watch_for_leaks_alone(sensed, clock)
        loads = [crane.pose.steady_load for crane in sensed.cranes]
        for rig, check, load in zip(self._rigs, self._checks, loads, strict=True):
            if load is not None and not rig.is_lifting(load):
                check.hook_is_empty()
        if any(load is not None for load in loads) and not self._is_lifting(sensed):
            self.bookkeeping.hooks_are_empty(now)

        fresh, account = now - self._weighed < _LIFE, self._account
        stuck = tuple(sensor for check in self._checks for sensor in check.stuck.still_stuck(sensed.heard))
        self.hindsight = Hindsight(self._corrections.best.mass, stuck, is_held=bool(self._inclining.held_share))
        weighed = Weighed(
            correction=self._corrections.best,
            corrections=self._corrections.all,
            in_transit=self._in_transit if fresh else NO_WEIGHT,
            cargo_is_moving=self.bookkeeping.is_busy(now),
            is_current=self._balance.is_current and sensed.water.plane is not None,
            is_unsure=fresh and account.leading is not None,
            loose_water=self._corrections.loose_water,
            is_gaining=fresh and self._is_gaining,
            weighing=self._latest if fresh else None,
            discrepancy=self._discrepancy if fresh else None,
            offer=self.offering.offer if fresh else None,
            cranes=self._faults,
            leaks=self.leaks.finding(now),
            gm=self._inclining.finding(),
            afloat=account.afloat,
            spud_load=account.spud_load if fresh else None,
            hold=account.hold if fresh or not account.hold else account.hold._replace(current=False, room=None),
            last_booking=self.bookkeeping.books.last(
                (rebooked.condition if rebooked else self._condition.declared).weights
            ),
            rebooked=rebooked,
        )
        if rebooked:  # only now, since the rest of this step still calculates with the condition that it began with
            self._book(rebooked)
        return weighed

    def redeclare(self, change: Weight, is_another_loading: bool) -> None:
        """The crew has declared this much more. Adopting and undoing only describe the same loading anew."""
        self._rebase(change)
        self.leaks.redeclare(change)
        self._inclining.redeclare(weights_changed=is_another_loading and bool(change))

    def sounded_dry(self) -> None:
        """Where no gauge has been heard since a restart, the water was all that the weight rested on."""
        self.leaks.water.sounded_dry()
        if not self._was_gauged:
            self._weigh_afresh()
            self.hindsight = self.hindsight._replace(undeclared_mass=0)

    def end_silent_lift(self, crane: int) -> None:
        if (silent_lift := self._checks[crane].silent_lift).is_seen:
            silent_lift.dismiss()
            self._recent.forget()

    def _weigh_afresh(self) -> None:
        self._balance.start_again()
        self._corrections = self._no_corrections_yet()

    def _no_corrections_yet(self) -> Corrections:
        return Corrections(self._setup, self._inclining.hidden_moment_up, self.leaks.water if self._rigs else None)

    def _forget_the_old_rigging(self, gears: Sequence[Gear]) -> None:
        """A crane now weighs otherwise by the files. What was measured against the old duty says nothing of the new."""
        for old, new in zip(self._gears, gears, strict=True):
            self.leaks.redeclare(Weight.at(new.mass - old.mass, (*new.centre, 0)))
        self._inclining.redeclare(weights_changed=True)
        self._weigh_afresh()
        still_stuck = Findings(stuck=self.findings.stuck)
        self._checks = [CraneCheck(self._setup, rig, self._alerts, still_stuck) for rig in self._rigs]
        self._weighed = -math.inf
        self.offering.withdraw()
        self.bookkeeping.forget_moves()

    def _is_lifting(self, sensed: Sensed) -> bool:
        return any(rig.is_lifting(crane.pose.steady_load) for rig, crane in zip(self._rigs, sensed.cranes, strict=True))

    @property
    def _faults(self) -> tuple[CraneFaults, ...]:
        return tuple(check.faults for check in self._checks)

    def _take_stock(self, weighing: Weighing, sensed: Sensed, clock: Clock) -> Rebooked | None:
        now, inclining, unexplained = clock.now, self._inclining, weighing.unexplained
        if now - self._weighed > _LIFE:
            self._recent.forget()
        self._recent.add(weighing)
        self._restraint.note(weighing, sensed.gear or NO_WEIGHT)
        self._latest, self._weighed, self._is_gaining = weighing, now, self._recent.is_gaining(weighing)

        # First, what is usual for this kind of vessel.
        busy, case = self.bookkeeping.is_busy(now), self._condition.basis.case
        account = Account(unexplained, unexplained, unexplained, weighing.leading, cargo_is_moving=busy)
        for kind in self._kinds:
            account = kind.explain(account, weighing, sensed, now)
        self._account = account

        # Then what the lifts show of GM and of moorings. What those hold is gone when one parts.
        is_a_fair_test = any(crane.pose.is_known for crane in sensed.cranes) and account.afloat and not busy
        inclining.note(
            weighing, is_a_fair_test and not any(own.unseen_load or own.other_duty for own in self._faults), now
        )
        held = self._restraint.weight_taken(account.unexplained, weighing, inclining.held_share or 0)
        others = [each for each in (account.leading, account.correction - held if held else None) if each is not None]
        self._in_transit = self.bookkeeping.in_transit(self._condition.declared)
        self._corrections.follow(account.correction, others, weighing, inclining.hidden_moment_up, self._in_transit)

        # What is left, but for cargo on its way into the books, may be a leak or a difference from the declared.
        unbooked = self.bookkeeping.unbooked(unexplained)
        self._compare(account.unexplained, account.unexplained - unbooked - self.leaks.taken_in, weighing, sensed)
        if sensed.fitted.gauges:
            self._was_gauged, self.leaks.is_held = True, bool(inclining.held_share)
            has_cargo = bool(account.hold and account.hold.cargo)  # whatever is missing is then taken off that
            is_known_to_be_gone = busy or has_cargo or self.offering.says_weight_is_gone
            self.leaks.note(account.watched - unbooked, weighing, sensed.case, not is_known_to_be_gone, now)
        self._explain(account, weighing, sensed, now)

        if account.hold and (cargo := self._condition.basis.case.resting_total - case.resting_total):
            for part in (self._balance, self._recent, self.leaks):
                part.redeclare(cargo)
        return self._follow_the_crane(account, weighing, sensed, clock)

    def _watch_for_leaks_alone(self, sensed: Sensed, clock: Clock) -> None:
        """With the crane as it was last seen. What it does unseen comes in steps, which are no leak."""
        if not sensed.fitted.gauges or self._kinds:
            return
        if weighing := self._blind_balance.weigh(sensed.with_last_gear(), clock.steps, clock.now):
            self.leaks.note(weighing.unexplained, weighing, sensed.case, could_be_aground=True, now=clock.now)

    def _compare(self, unexplained: Weight, left: Weight, weighing: Weighing, sensed: Sensed) -> None:
        beyond, if_held = (
            burden_of(left - self._restraint.weight_taken(left, weighing, share), self._setup.hull)
            for share in (self._inclining.held_share or 0, 1)
        )
        self._discrepancy = discrepancy(weighing, sensed, unexplained, beyond, if_held)

    def _explain(self, account: Account, weighing: Weighing, sensed: Sensed, now: float) -> None:
        """Nothing is offered that may be a leak, a sensor's fault or a mooring's pull: adopting it would hide that."""
        scales, is_lifting = weighing.scales, self._is_lifting(sensed)
        held = self._restraint.weight_taken(
            account.unexplained, weighing, 1 if is_lifting else self._inclining.held_share or 0
        )
        may_be_held = scales.sinkage(held) > scales.sinkage(account.unexplained) / 2
        is_leaking = self.leaks.finding(now).leak is not None or self._alerts.is_active("water_ingress")
        is_accounted_for = account.cargo_is_moving or account.unexplained != weighing.unexplained
        if may_be_held or is_leaking or is_accounted_for or sensed.fitted.disputed or any(map(any, self._faults)):
            self.offering.withdraw()
        else:
            is_creeping = self.leaks.is_creeping(scales.tonnes_a_metre)
            self.offering.follow(weighing, sensed, self._condition.gauged.tanks, self._recent, is_creeping, now)

    def _follow_the_crane(self, account: Account, weighing: Weighing, sensed: Sensed, clock: Clock) -> Rebooked | None:
        declared, free = self._condition.declared, account.afloat and not self._inclining.held_share
        for number, check in enumerate(self._checks):
            own = sensed.looking_at(number)
            check.look(weighing, own, self._recent, account, bool(self._inclining.held_share), clock.now)
            if not (account.afloat or own.parked):
                continue
            if own.fitted.gauges and own.crane.place:
                check.carried_off.look(weighing, own, own.crane.place, self.bookkeeping.is_passing, clock.now)
            if check.carried_off.is_part_of_it(self.bookkeeping.books.last_landed(declared.weights)):
                return self.bookkeeping.undo(declared)
        return self.bookkeeping.follow(weighing, sensed, declared, free, clock)

    def _book(self, rebooked: Rebooked) -> None:
        """The leak watch has already allowed for a move that was waiting, but not for taking one back."""
        self._rebase(change := self._condition.declare(rebooked.condition, by_the_crew=rebooked.undone))
        if rebooked.undone:
            self.leaks.redeclare(change)
        elif self._latest:
            self._recent.forget()
            for check in self._checks:
                check.start_from(self._latest.unexplained - change)

    def _rebase(self, change: Weight) -> None:
        """The condition holds this much more, so as much less is unexplained."""
        for part in (self._balance, self._blind_balance, self._recent):
            part.redeclare(change)
        for check in self._checks:
            check.redeclare(change)
        for kind in self._kinds:
            kind.redeclare(change)
        if self._latest:
            self._corrections.redeclare(change, self._latest)
        self.offering.withdraw()
        self.bookkeeping.forget_moves()
        self._in_transit = NO_WEIGHT
