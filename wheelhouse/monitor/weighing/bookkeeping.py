"""From moves of cargo on which hook and hull agree to changes of the condition."""

from collections.abc import Sequence
from typing import NamedTuple

from wheelhouse.clock import Clock
from wheelhouse.monitor.rig import Rig
from wheelhouse.monitor.sensing.stage import Sensed, SensedCrane
from wheelhouse.monitor.setup import Setup
from wheelhouse.monitor.weighing.balance import Weighing
from wheelhouse.monitor.weighing.books import Booking, DeckBooks
from wheelhouse.monitor.weighing.deck_moves import DeckMove, DeckMoves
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

    def __init__(self, setup: Setup, rigs: Sequence[Rig]) -> None:
        self._moves = [] if setup.vessel.hold else [DeckMoves(rig) for rig in rigs]
        self.books = DeckBooks(setup.unexplained_height)

    def is_busy(self, now: float) -> bool:
        return any(moves.is_busy(now) for moves in self._moves)

    @property
    def is_passing(self) -> bool:
        """Cargo, between a hook and the deck, at this moment."""
        return any(moves.is_under_way for moves in self._moves)

    @property
    def _pending(self) -> list[DeckMove]:
        return [move for moves in self._moves for move in moves.pending]

    def unbooked(self, unexplained: Weight) -> Weight:
        """The part of this that is cargo which has yet to be booked."""
        return sum((moves.shown_of_pending(unexplained) for moves in self._moves), NO_WEIGHT)

    def listen(self, cranes: Sequence[SensedCrane]) -> Weight:
        """At every step. Returns all that the hooks have said they put on deck since the start."""
        said = []
        for moves, (crane, *_) in zip(self._moves, cranes, strict=False):
            if crane.load.value is not None and crane.steady_load is not None:
                moves.listen(crane.load.value, crane.steady_load)
            said.append(moves.all_said)
        return sum(said[1:], said[0]) if said else NO_WEIGHT

    def in_transit(self, declared: Condition) -> Weight:
        """Declared weight that a hook has taken up or put back, and that is not yet booked so."""
        return self.books.in_transit(self._pending, declared.weights) if self._moves else NO_WEIGHT

    def forget_moves(self) -> None:
        for moves in self._moves:
            moves.forget()

    def hooks_are_empty(self, now: float) -> None:
        if self._moves and not (self.is_busy(now) or self._pending):
            self.books.hook_is_empty()

    def follow(
        self, weighing: Weighing, sensed: Sensed, declared: Condition, free: bool, clock: Clock
    ) -> Rebooked | None:
        fitted, agreed = sensed.fitted, list[DeckMove]()
        for moves, (crane, *_) in zip(self._moves, sensed.cranes, strict=False):
            is_measured = fitted.gauges and all(own.quality == "good" for own in (crane.load, crane.radius, crane.slew))
            if free and is_measured and sensed.gear and crane.place and crane.steady_load is not None:
                agreed += moves.follow(
                    weighing, crane.place, crane.steady_load, sensed.gear, not fitted.doubtful, clock.now
                )
            else:
                moves.forget()
        booking = self.books.book(agreed, declared.weights, clock.stamp)
        return booking and Rebooked(booking, declared.model_copy(update={"weights": booking.after}))

    def undo(self, declared: Condition, who: str = "") -> Rebooked | None:
        booking = self.books.undo(declared.weights)
        return booking and Rebooked(booking, declared.model_copy(update={"weights": booking.before}), True, who)
