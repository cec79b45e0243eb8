"""Finds the lowest range of loads that pass, for many places at once.

Loads are whole numbers of `UNIT`. Passing is not monotonic in the load, so plain bisection would step over gaps.
Instead a check says of each stretch between two tried loads that all of it passes, that all of it fails, or that it
cannot tell; and the search closes in on the first stretch that is in doubt, until it is one unit wide.
"""

from typing import Any, NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from wheelhouse.hydrostatics.solids import Array, Indices, Mask

UNIT = 0.05  # t
# Units from a guess. A round costs as much as fifty more loads, so all are tried that a sensor's noise may move it by.
_AROUND = np.array([-100, -16, *range(-6, 8), 17, 100])

Facts = tuple[NDArray[Any], ...]  # each ends in (place, load); the first is the solver's state, NaN where it has none


class Verdicts(NamedTuple):
    fault: Indices  # (place, load): the number of a criterion that fails, or -1
    clear: Mask  # (place, stretch)
    barred: Mask


class Check(Protocol):
    def facts(self, places: Indices, loads: Array, start: Array | None) -> Facts: ...

    def verdicts(self, facts: Facts, loads: Array) -> Verdicts: ...


class PassingRange(NamedTuple):
    """In units. Where no load passes, `least` is -1 and `fault` is that of the first load tried."""

    least: Indices
    most: Indices
    fault: Indices  # at the load above `most`; -1 where that is beyond the search


def tonnes(units: Indices) -> Array:
    return np.asarray(units / round(1 / UNIT))


def search(check: Check, places: Indices, units: Indices, then: int, lowest_only: bool = False) -> PassingRange:
    """`units` are the rising loads to try first, which bound the search. A doubtful stretch is cut into `then`.

    With `lowest_only`, a range that is known to reach above another's top ends at the highest load seen to pass.
    """
    found = PassingRange(*np.full((3, len(places)), -1))
    rows = np.arange(len(places))
    high = units[:, -1]
    facts = check.facts(places, tonnes(units), None)
    top = tuple(fact[..., -1] for fact in facts)
    verdicts = check.verdicts(facts, tonnes(units))
    found.fault[:] = verdicts.fault[:, 0]
    while True:
        left, onward, done = _advance(found, rows, units, verdicts, high[rows])
        if lowest_only and (tops := found.most[found.most > 0]).size:
            reached = units[np.arange(len(rows)), left]
            is_higher = ~done & (found.least[rows] >= 0) & (reached > tops.min())
            found.most[rows[is_higher]], done = reached[is_higher], done | is_higher
        if done.all():
            return found
        kept = np.flatnonzero(~done)
        rows, left, onward = rows[kept], left[kept], onward[kept]
        right = np.where(onward, left, left + 1)
        lefts = [fact[..., kept, left] for fact in facts]
        rights = [
            np.where(onward, end[..., rows], fact[..., kept, right]) for fact, end in zip(facts, top, strict=True)
        ]
        units = spread(units[kept, left], np.where(onward, high[rows], units[kept, right]), then)
        share = np.arange(1, then) / then
        start = lefts[0][..., None] + (rights[0] - lefts[0])[..., None] * share
        inner = check.facts(places[rows], tonnes(units[:, 1:-1]), start)
        facts = tuple(
            np.concatenate([a[..., None], between, b[..., None]], axis=-1)
            for a, between, b in zip(lefts, inner, rights, strict=True)
        )
        verdicts = check.verdicts(facts, tonnes(units))


def spread(low: Indices, high: Indices, stretches: int) -> Indices:
    return np.asarray(low[:, None] + (high - low)[:, None] * np.arange(stretches + 1) // stretches)


def around(guess: Indices, high: Indices) -> Indices:
    """Loads to try first where the answer is likely to be near a guess."""
    close = guess[:, None] + _AROUND
    return np.sort(np.hstack([spread(np.zeros_like(high), high, 3), close.clip(0, high[:, None])]))


def _advance(
    found: PassingRange, rows: Indices, units: Indices, verdicts: Verdicts, high: Indices
) -> tuple[Indices, Mask, Mask]:
    """Notes what a round decides. Returns the tried load to go on from, whether that is the last, and who is done."""
    each, last = np.arange(len(rows)), units.shape[1] - 1
    passed = verdicts.fault < 0
    width = np.diff(units, axis=1)
    stop = np.ones((len(rows), last + 1), dtype=bool)

    stop[:, :-1] = passed[:, :-1] | (~verdicts.barred & (width > 1))
    bottom = np.where(found.least[rows] < 0, stop.argmax(axis=1), 0)
    begun = (found.least[rows] >= 0) | passed[each, bottom]
    found.least[rows] = np.where(begun & (found.least[rows] < 0), units[each, bottom], found.least[rows])

    stop[:, :-1] = ~verdicts.clear & (width > 0) & (np.arange(last) >= bottom[:, None])
    left = np.where(begun, stop.argmax(axis=1), bottom)
    onward = left == last
    right = np.minimum(left + 1, last)
    done = np.where(onward, units[:, -1] >= high, begun & (units[each, right] - units[each, left] == 1))
    ended = done & begun
    found.most[rows[ended]] = units[each, left][ended]
    found.fault[rows[ended]] = np.where(onward, -1, verdicts.fault[each, right])[ended]
    return left, onward, done
