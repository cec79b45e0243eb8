"""From moves of cargo on which hook and hull agree to changes of the condition."""

from typing import NamedTuple

from wheelhouse.clock import Clock
from wheelhouse.monitor.sensing.crane import CranePose
from wheelhouse.monitor.sensing.stage import Sensed
from wheelhouse.monitor.setup import Setup
from wheelhouse.monitor.weighing.balance import Weighing
from wheelhouse.monitor.weighing.books import Booking, DeckBooks
from wheelhouse.monitor.weighing.deck_moves import DeckMoves
from wheelhouse.stability.weights import NO_WEIGHT, Weight
from wheelhouse.vessel.condition import Condition


class Rebooked(NamedTuple):
    """A move of cargo has been booked in the condition, or taken out of it again."""

    booking: Booking
    condition: Condition  # as it now is
    undone: bool = False
    who: str = ""  # of the crew, where it was not the monitor itself


class Bookkeeping:
    """It proposes the new condition, and leaves declaring it to the caller. A hold keeps its own books."""

    def __init__(self, setup: Setup) -> None:
        self._moves = DeckMoves(setup.gear) if setup.gear and not setup.vessel.hold else None
        self.books = DeckBooks(setup.unexplained_height)

    def is_busy(self, now: float) -> bool:
        return self._moves is not None and self._moves.is_busy(now)

    @property
    def is_passing(self) -> bool:
        """Cargo, between hook and deck, at this moment."""
        return self._moves is not None and self._moves.is_under_way

    def unbooked(self, unexplained: Weight) -> Weight:
        """The part of this that is cargo which has yet to be booked."""
        return self._moves.shown_of_pending(unexplained) if self._moves else NO_WEIGHT

    def listen(self, crane: CranePose) -> Weight:
        """At every step. Returns all that the hook has said it put on deck since the start."""
        if self._moves and crane.load.value is not None and crane.steady_load is not None:
            self._moves.listen(crane.load.value, crane.steady_load)
        return self._moves.all_said if self._moves else NO_WEIGHT

    def in_transit(self, declared: Condition) -> Weight:
        """Declared weight that the hook has taken up or put back, and that is not yet booked so."""
        return self.books.in_transit(self._moves.pending, declared.weights) if self._moves else NO_WEIGHT

    def forget_moves(self) -> None:
        if self._moves:
            self._moves.forget()

    def hook_is_empty(self, now: float) -> None:
        if self._moves and not (self._moves.is_busy(now) or self._moves.pending):
            self.books.hook_is_empty()

    def follow(
        self, weighing: Weighing, sensed: Sensed, declared: Condition, free: bool, clock: Clock
    ) -> Rebooked | None:
        crane, fitted = sensed.crane, sensed.fitted
        is_measured = fitted.gauges and all(each.quality == "good" for each in (crane.load, crane.radius, crane.slew))
        if not (self._moves and free and is_measured and sensed.gear and crane.place) or crane.steady_load is None:
            self.forget_moves()
            return None
        moves = self._moves.follow(
            weighing, crane.place, crane.steady_load, sensed.gear, not fitted.doubtful, clock.now
        )
        booking = self.books.book(moves, declared.weights, clock.stamp)
        return booking and Rebooked(booking, declared.model_copy(update={"weights": booking.after}))

    def undo(self, declared: Condition, who: str = "") -> Rebooked | None:
        booking = self.books.undo(declared.weights)
        return booking and Rebooked(booking, declared.model_copy(update={"weights": booking.before}), True, who)
