"""A scenario's moves, as functions of time."""

import math
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

from wheelhouse.files.yaml_tree import plain_key
from wheelhouse.simulators.cranes import SimulatedCrane
from wheelhouse.simulators.scenario import Move, Scenario
from wheelhouse.stability.weights import NO_WEIGHT, Weight

_PIECE_CENTRE = 0.8  # m above the deck


class _Ramp(NamedTuple):
    start: float
    over: float
    target: float

    def share(self, time: float, eased: bool) -> float:
        share = min(max((time - self.start) / self.over, 0), 1) if self.over else float(time >= self.start)
        return (1 - math.cos(math.pi * share)) / 2 if eased else share


class _Course:
    """Of one thing. A day's work has thousands of ramps, so those that are over are not gone through again."""

    def __init__(self, first: float, ramps: list[_Ramp], eased: bool) -> None:
        self._first, self._ramps, self._eased = first, ramps, eased
        self._all_over = list(accumulate((ramp.start + ramp.over for ramp in ramps), max))

    def at(self, time: float) -> float:
        done = bisect_right(self._all_over, time)
        value = self._ramps[done - 1].target if done else self._first
        while done < len(self._ramps) and (ramp := self._ramps[done]).start <= time:
            value, done = value + (ramp.target - value) * ramp.share(time, self._eased), done + 1
        return value


class Script:
    def __init__(
        self, scenario: Scenario, start: dict[str, float], cranes: Sequence[SimulatedCrane], deck: float
    ) -> None:
        """`deck` is its height above the keel."""
        self._scenario, self._start = scenario, start
        self._places: dict[str, tuple[float, float, float]] = {}
        moves, ramps = sorted(scenario.moves, key=lambda move: move.at), defaultdict(list)
        for move in moves:
            targets = {plain_key(name): value for name, value in move.to.items()}
            targets |= {f"tank {plain_key(name)}": filling for name, filling in move.tanks.items()}
            for sign, weight in [*((1, each) for each in move.weights), *((-1, each) for each in move.supports)]:
                targets[name := f"weight {weight.name}"], self._places[name] = sign * weight.mass, weight.at
            for name, value in targets.items():
                ramps[name].append(_Ramp(move.at, move.over, value))
        self._steady = {*self._places, "cargo"}  # these come at a steady rate, and are not repeated
        self._courses = {
            name: _Course(start.get(name, 0), own, name not in self._steady) for name, own in ramps.items()
        }
        landings = [(move, self._landed(move, cranes, deck)) for move in moves if move.on_deck]
        totals = list(accumulate((weight for _, weight in landings), initial=NO_WEIGHT))[1:]
        self._landed_parts = [
            _Course(0, [_Ramp(move.at, move.over, part) for (move, _), part in zip(landings, parts, strict=True)], True)
            for parts in zip(*map(Weight.as_row, totals), strict=True)
        ]

    def at(self, time: float) -> dict[str, float]:
        again = time % self._scenario.duration if self._scenario.repeat else time
        return self._start | {
            name: course.at(time if name in self._steady else again) for name, course in self._courses.items()
        }

    def steer(self, name: str, target: float, now: float, over: float) -> None:
        """By hand, in place of any moves of that thing."""
        self._courses[name] = _Course(self.at(now)[name], [_Ramp(now, over, target)], eased=True)

    def undeclared(self, values: dict[str, float], time: float) -> Weight:
        """Weights, supports and what the crane has landed."""
        again = time % self._scenario.duration if self._scenario.repeat else time
        landed = Weight(*(part.at(again) for part in self._landed_parts))
        return sum((Weight.at(values[name], at) for name, at in self._places.items()), landed)

    def _landed(self, move: Move, cranes: Sequence[SimulatedCrane], deck: float) -> Weight:
        before, half_way, landed = self.at(move.at), self.at(move.at + move.over / 2), NO_WEIGHT
        after = before | {plain_key(name): value for name, value in move.to.items()}
        for crane in cranes:
            x, y, _ = crane.tip(half_way)
            landed += Weight.at(crane.of(before, "load") - crane.of(after, "load"), (x, y, deck + _PIECE_CENTRE))
        return landed
