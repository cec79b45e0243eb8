"""Weighing: from the water plane to what is really aboard, what holds the hull, leaks and GM."""

import math
from typing import NamedTuple

from wheelhouse.alerts.machine import AlertList
from wheelhouse.clock import Clock
from wheelhouse.monitor.condition import ConditionInForce
from wheelhouse.monitor.jobs import JobQueue
from wheelhouse.monitor.sensing.plane import Plane
from wheelhouse.monitor.sensing.stage import Hindsight, Sensed
from wheelhouse.monitor.setup import Setup
from wheelhouse.monitor.weighing.balance import Balance, Weighing
from wheelhouse.monitor.weighing.books import Booking, DeckBooks
from wheelhouse.monitor.weighing.correction import steadied, with_hidden_height
from wheelhouse.monitor.weighing.crane_check import CraneCheck, CraneFaults
from wheelhouse.monitor.weighing.deck_moves import DeckMoves
from wheelhouse.monitor.weighing.kinds import kinds_of
from wheelhouse.monitor.weighing.kinds.account import Account, HoldLoading, SpudLoad
from wheelhouse.monitor.weighing.leaks import LeakFinding, LeakWatch
from wheelhouse.monitor.weighing.measured_gm import Gm, IncliningByLifts
from wheelhouse.monitor.weighing.offer import Offer, Offering
from wheelhouse.monitor.weighing.recent import RecentWeight
from wheelhouse.monitor.weighing.restraint import Restraint
from wheelhouse.monitor.weighing.scales import burden_of, weight_of
from wheelhouse.monitor.weighing.unexplained import Discrepancy, discrepancy
from wheelhouse.stability.weights import NO_WEIGHT, Weight
from wheelhouse.vessel.condition import Condition

_LIFE = 3.0  # s: weighings come twice a second, so one that is older than this has had no successor


class Rebooked(NamedTuple):
    """A move of cargo has been booked in the condition, or taken out of it again."""

    booking: Booking
    condition: Condition  # as it now is
    undone: bool = False
    who: str = ""  # of the crew, where it was not the monitor itself


class Weighed(NamedTuple):
    """What all the weighings so far have come to."""

    correction: Weight  # to the declared condition: the best estimate
    corrections: tuple[Weight, ...]  # that, and others that may be the true one. The narrowest limit of all counts
    is_current: bool  # they rest on a measurement of the present state
    is_unsure: bool  # the weight is changing faster than it can be followed
    is_gaining: bool  # it has been growing for the last half minute
    weighing: Weighing | None  # the latest, unless it is old
    discrepancy: Discrepancy | None
    offer: Offer | None  # what would explain that
    crane: CraneFaults
    leaks: LeakFinding
    gm: Gm
    afloat: bool  # no spuds hold the hull
    spud_load: SpudLoad | None
    hold: HoldLoading | None
    last_booking: Booking | None  # that can be undone
    rebooked: Rebooked | None  # in this step

    @property
    def mean_plane(self) -> Plane | None:
        return self.weighing.mean.plane if self.weighing and self.weighing.settled else None


class WeighingStage:
    def __init__(self, setup: Setup, condition: ConditionInForce, alerts: AlertList, jobs: JobQueue) -> None:
        self._setup, self._condition, self._alerts = setup, condition, alerts
        self._balance, self._recent, self._restraint = Balance(setup, jobs), RecentWeight(), Restraint()
        self._kinds = kinds_of(setup, condition, jobs, self._restraint)
        self._crane_check = CraneCheck(setup, setup.gear) if setup.gear else None
        self._moves = DeckMoves(setup.gear) if setup.gear and not setup.vessel.hold else None
        self._inclining = IncliningByLifts(alerts)
        self.books, self.offering = DeckBooks(setup.unexplained_height), Offering()
        self.leaks = LeakWatch(setup.vessel.hold, alerts)
        hold = HoldLoading() if setup.vessel.hold else None
        self._account = Account(NO_WEIGHT, NO_WEIGHT, NO_WEIGHT, None, hold=hold)
        self._correction, self._others = NO_WEIGHT, tuple[Weight, ...]()
        self._latest: Weighing | None = None
        self._discrepancy: Discrepancy | None = None
        self._weighed, self._is_gaining, self._was_parked = -math.inf, False, False
        self.hindsight = Hindsight()

    def redeclare(self, change: Weight) -> None:
        """The crew has declared this much more than before."""
        self._rebase(change)
        self.leaks.redeclare(change)
        self._inclining.redeclare(weights_changed=bool(change))

    def _rebase(self, change: Weight) -> None:
        """The condition holds this much more, so as much less is unexplained."""
        self._balance.redeclare(change)
        self._recent.redeclare(change)
        self.offering.withdraw()
        if self._latest:
            hull, height = self._setup.hull, self._setup.unexplained_height
            left = weight_of(burden_of(self._correction - change, hull), hull, height)
            self._correction, self._others = steadied(NO_WEIGHT, left, self._latest), ()
        if self._crane_check:
            self._crane_check.redeclare(change)
        if self._moves:
            self._moves.forget()

    def weigh(self, sensed: Sensed, clock: Clock) -> Weighed:
        now, check, rebooked = clock.now, self._crane_check, None
        if check and self._was_parked and not sensed.parked:
            self._wake(check)
        self._was_parked = sensed.parked is not None
        if weighing := self._balance.weigh(sensed, clock.steps, now):
            if now - self._weighed > _LIFE:
                self._recent.forget()
            self._latest, self._weighed = weighing, now
            rebooked = self._take_stock(weighing, sensed, clock)

        fresh, account = now - self._weighed < _LIFE, self._account
        self.hindsight = Hindsight(self._correction.mass, check.stuck.still_stuck(sensed.heard) if check else ())
        return Weighed(
            correction=self._correction,
            corrections=tuple(dict.fromkeys(each for each in (self._correction, *self._others) if each)),
            is_current=self._balance.is_current and sensed.water.plane is not None,
            is_unsure=fresh and account.leading is not None,
            is_gaining=fresh and self._is_gaining,
            weighing=self._latest if fresh else None,
            discrepancy=self._discrepancy if fresh else None,
            offer=self.offering.offer if fresh else None,
            crane=check.faults if check else CraneFaults(),
            leaks=self.leaks.finding(now),
            gm=self._inclining.finding(),
            afloat=account.afloat,
            spud_load=account.spud_load if fresh else None,
            hold=account.hold if fresh or not account.hold else account.hold._replace(current=False, room=None),
            last_booking=self.books.last(self._condition.declared.weights),
            rebooked=rebooked,
        )

    def _wake(self, check: CraneCheck) -> None:
        """A lift that was made in silence is now in the crane's own figures, and must not count twice."""
        if check.silent_lift.is_seen:
            check.silent_lift.forget()
            self._balance.start_again()
            self._recent.forget()
            self._correction, self._others = NO_WEIGHT, ()

    def _take_stock(self, weighing: Weighing, sensed: Sensed, clock: Clock) -> Rebooked | None:
        now, inclining, case = clock.now, self._inclining, self._condition.basis.case
        self._recent.add(weighing.unexplained)
        self._restraint.note(weighing, sensed.gear or NO_WEIGHT)
        self._is_gaining = self._recent.is_gaining(weighing)

        # First, what is usual for this kind of vessel.
        account = Account(weighing.unexplained, weighing.unexplained, weighing.unexplained, weighing.leading)
        for kind in self._kinds:
            account = kind.explain(account, weighing, sensed, now)
        self._account = account

        # What that leaves may be moorings, cargo that the crane is moving, a leak, a low GM or a fault of the crane's.
        busy = self._moves is not None and self._moves.is_busy(now)
        moving = self._moves.shown_of_waiting(weighing.unexplained) if self._moves else NO_WEIGHT
        faults = self._crane_check.faults if self._crane_check else None
        is_a_fair_test = (
            faults is not None and not faults.unseen_load and account.afloat and not (busy or sensed.parked)
        )
        inclining.note(weighing, is_a_fair_test, now)
        held = self._held(account.unexplained, weighing, inclining.held_share or 0)
        self._correct(account, held, weighing)
        self._compare(account.unexplained, account.unexplained - moving - self.leaks.taken_in, weighing, sensed)
        if sensed.fitted.gauges:
            offer = self.offering.offer
            could_be_aground = offer is None or offer.explanation.kind not in ("less_in_tank", "weight_gone")
            self.leaks.note(account.watched - moving, weighing, sensed.case, could_be_aground, now)
        self._explain(account, weighing, sensed, is_clear_cut=not (busy or (faults and any(faults))), now=now)

        if account.hold and (cargo := self._condition.basis.case.resting_total - case.resting_total):
            self._balance.redeclare(cargo)
            self._recent.redeclare(cargo)
            self.leaks.redeclare(cargo)
        return self._follow_the_crane(weighing, sensed, account.afloat and not inclining.held_share, busy, clock)

    def _explain(self, account: Account, weighing: Weighing, sensed: Sensed, is_clear_cut: bool, now: float) -> None:
        """Nothing is offered that may be a leak, a sensor's fault or a mooring's pull: adopting it would hide that."""
        is_lifting = (sensed.crane.steady_load or 0) > self._setup.least_lift
        held = self._held(account.unexplained, weighing, 1 if is_lifting else self._inclining.held_share or 0)
        may_be_held = weighing.scales.sinkage(held) > weighing.scales.sinkage(account.unexplained) / 2
        is_leaking = self.leaks.finding(now).leak is not None or self._alerts.is_active("water_ingress")
        is_usual = account.unexplained != weighing.unexplained  # for its kind
        if is_clear_cut and not (may_be_held or is_leaking or is_usual or sensed.fitted.disputed):
            self.offering.follow(weighing, sensed, self._condition.gauged.tanks, self._recent, now)
        else:
            self.offering.withdraw()

    def _held(self, unexplained: Weight, weighing: Weighing, share: float) -> Weight:
        return weight_of(self._restraint.taken(unexplained, weighing, share), self._setup.hull) if share else NO_WEIGHT

    def _correct(self, account: Account, held: Weight, weighing: Weighing) -> None:
        """What moorings hold is gone when one parts, so the limits are found without it as well."""
        hidden = self._inclining.hidden_moment_up
        self._correction = steadied(
            self._correction, with_hidden_height(account.correction, weighing, hidden), weighing
        )
        others = [account.leading, account.correction - held if held else None]
        found = (with_hidden_height(other, weighing, hidden) for other in others if other is not None)
        self._others = tuple(steadied(self._correction, other, weighing) for other in found)

    def _compare(self, unexplained: Weight, left: Weight, weighing: Weighing, sensed: Sensed) -> None:
        hull, share = self._setup.hull, self._inclining.held_share or 0
        beyond, if_held = (burden_of(left - self._held(left, weighing, own), hull) for own in (share, 1))
        self._discrepancy = discrepancy(weighing, sensed, unexplained, beyond, if_held)

    def _follow_the_crane(
        self, weighing: Weighing, sensed: Sensed, free: bool, busy: bool, clock: Clock
    ) -> Rebooked | None:
        crane, weights = sensed.crane, self._condition.declared.weights
        if self._crane_check and (self._account.afloat or sensed.parked):
            landed = self.books.last_landed(weights)
            never_landed = self._crane_check.look(weighing, sensed, self._recent, free and not busy, landed, clock.now)
            if never_landed and (booking := self.books.undo(weights)):
                return self._rebook(booking, undone=True)
        if self._moves is None:
            return None
        is_measured = all(each.quality == "good" for each in (crane.load, crane.radius, crane.slew))
        if not (free and is_measured and sensed.fitted.gauges) or crane.place is None or crane.steady_load is None:
            self._moves.forget()
            return None
        gear, good_gauges = sensed.gear or NO_WEIGHT, not sensed.fitted.doubtful
        moves = self._moves.follow(weighing, crane.place, crane.steady_load, gear, good_gauges, clock.now)
        booking = self.books.book(moves, weights, clock.stamp) if moves else None
        return booking and self._rebook(booking, undone=False)

    def _rebook(self, booking: Booking, undone: bool) -> Rebooked:
        """The leak watch has already allowed for a move that was waiting, so booking it changes nothing there."""
        condition = self._condition.declared.model_copy(update={"weights": booking.before if undone else booking.after})
        self._rebase(self._condition.declare(condition, by_the_crew=undone))
        if not undone:
            self._recent.forget()
        return Rebooked(booking, condition, undone)
