"""The deck's books: moves of cargo as changes to the condition's weights, which the crew can undo."""

import math
from collections.abc import Iterable
from itertools import count
from typing import NamedTuple

from wheelhouse.files.yaml_tree import plain_key
from wheelhouse.monitor.weighing.deck_moves import DeckMove
from wheelhouse.stability.weights import NO_WEIGHT, Weight
from wheelhouse.vessel.condition import Weight as DeckWeight

LANDED = "landed by crane"  # the name of a pile, with a number
_SAME_PILE = 2.0  # m: cargo that is landed within this of a pile joins it
_UNDER_THE_HOOK = 2.5  # m: from the plumb of the tip to a weight's declared centre; crews pace these out
_SAME_PIECE = 0.15  # share: of a declared mass, by which the load cell may differ from it
_MOST_WEIGHTS = 100  # weights: beyond this many, cargo joins the nearest pile, so that the list can still be read
_UNDOABLE = 20  # bookings: as far back as a crew remembers
_DECIMALS = 2  # decimals: of t and m

Weights = tuple[DeckWeight, ...]


class Booking(NamedTuple):
    moves: tuple[DeckMove, ...]  # as they were booked
    before: Weights
    after: Weights
    time: str

    @property
    def tonnes(self) -> float:
        return sum(move.tonnes for move in self.moves)


class DeckBooks:
    def __init__(self, height: float) -> None:
        """Cargo from elsewhere is taken to have its centre at this `height`."""
        self._height = height
        self._bookings: list[Booking] = []
        self._on_the_hook: DeckWeight | None = None  # a declared piece keeps its name and height when it is shifted

    def last(self, weights: Weights) -> Booking | None:
        """The one that can be undone. Once the crew has changed the weights, none can."""
        return self._bookings[-1] if self._bookings and self._bookings[-1].after == weights else None

    def last_landed(self, weights: Weights) -> Weight:
        booking = self.last(weights)
        return booking.moves[-1].weight if booking and booking.moves[-1].tonnes > 0 else NO_WEIGHT

    def hook_is_empty(self) -> None:
        """A piece that has gone ashore lends its name and height to no other."""
        self._on_the_hook = None

    def undo(self, weights: Weights) -> Booking | None:
        self._on_the_hook = None
        return self._bookings.pop() if self.last(weights) else None

    def book(self, moves: Iterable[DeckMove], weights: Weights, time: str) -> Booking | None:
        """None where there is nothing to book: only weight that is booked at a place can be taken off it."""
        after, booked = list(weights), []
        for move in moves:
            tonnes = self._land(move, after) if move.tonnes > 0 else -self._take_off(move, after)
            booked += [DeckMove(*(round(part, _DECIMALS) for part in (tonnes, move.x, move.y)))] if tonnes else []
        if not booked:
            return None
        self._bookings = [*self._bookings, Booking(tuple(booked), weights, tuple(after), time)][-_UNDOABLE:]
        return self._bookings[-1]

    def _land(self, move: DeckMove, weights: list[DeckWeight]) -> float:
        piece, self._on_the_hook = self._on_the_hook, None
        piles = [weight for weight in weights if weight.name.startswith(LANDED)]
        pile = min(piles, key=lambda pile: _distance(pile, move), default=None)
        height = piece.at[2] if piece else self._height
        if piece and _is_same(piece, move.tonnes) and not piece.name.startswith(LANDED):
            weights.append(_placed(piece.name, Weight.at(piece.mass, (move.x, move.y, height))))
            return piece.mass
        landed = Weight.at(move.tonnes, (move.x, move.y, max(height, self._height)))
        if pile and (_distance(pile, move) < _SAME_PILE or len(weights) >= _MOST_WEIGHTS):
            weights[weights.index(pile)] = _placed(pile.name, Weight.at(pile.mass, pile.at) + landed)
        else:
            weights.append(_placed(unused_name(LANDED, weights), landed))
        return move.tonnes

    def _take_off(self, move: DeckMove, weights: list[DeckWeight]) -> float:
        """A piece of just that mass, if there is one. Otherwise from the lowest, which leaves the least stability."""
        near = _under_the_hook(move, weights)
        self._on_the_hook = next((weight for weight in near if _is_same(weight, -move.tonnes)), None)
        if self._on_the_hook:
            weights.remove(self._on_the_hook)
            return self._on_the_hook.mass
        taken = 0.0
        for weight in near:
            part = round(min(weight.mass, -move.tonnes - taken), _DECIMALS)
            rest = (
                [weight.model_copy(update={"mass": round(weight.mass - part, _DECIMALS)})] if part < weight.mass else []
            )
            weights[(at := weights.index(weight)) : at + 1], taken = rest, taken + part
        return taken


def lifted_off(moves: Iterable[DeckMove], weights: Weights) -> Weight:
    """As much of what these moves take up as is declared at their places."""
    left, change = {weight.name: weight.mass for weight in weights}, NO_WEIGHT
    for move in moves:
        wanted = -move.tonnes
        for weight in _under_the_hook(move, weights):
            part = max(min(left[weight.name], wanted), 0)
            left[weight.name], wanted, change = (
                left[weight.name] - part,
                wanted - part,
                change - Weight.at(part, weight.at),
            )
    return change.rounded(_DECIMALS)


def _under_the_hook(move: DeckMove, weights: Iterable[DeckWeight]) -> list[DeckWeight]:
    """The lowest first."""
    return sorted((weight for weight in weights if _distance(weight, move) < _UNDER_THE_HOOK), key=lambda w: w.at[2])


def unused_name(stem: str, weights: Iterable[DeckWeight]) -> str:
    used = {plain_key(weight.name) for weight in weights}
    return next(name for number in count(1) if plain_key(name := f"{stem} {number}") not in used)


def _placed(name: str, weight: Weight) -> DeckWeight:
    x, y, z = (round(part, _DECIMALS) for part in (*weight.centre, weight.moment_up / weight.mass))
    return DeckWeight(name=name, mass=round(weight.mass, _DECIMALS), at=(x, y, z))


def _distance(weight: DeckWeight, move: DeckMove) -> float:
    return math.dist(weight.at[:2], (move.x, move.y))


def _is_same(piece: DeckWeight, tonnes: float) -> bool:
    return abs(piece.mass - tonnes) < _SAME_PIECE * piece.mass
