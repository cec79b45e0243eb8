"""The move of a crane that would bring its load within the outline."""

import math
from itertools import pairwise
from typing import NamedTuple

from wheelhouse.alerts.words import Details, Move
from wheelhouse.clock import Clock
from wheelhouse.hydrostatics.solids import Mask
from wheelhouse.monitor.limits.outline import LoadGrid, is_redrawn
from wheelhouse.monitor.limits.stage import CraneLimits
from wheelhouse.monitor.sensing.crane import CranePose
from wheelhouse.stability.places import Place
from wheelhouse.stability.search import UNIT

_FURTHEST_SLEW = 90  # degrees: a longer way round would carry the overload over too much else
_LEAST_LUFF = 0.1  # m: the last digit of the radius that is shown
_NO_WORSE = 0.97  # share of the present limit: the way may dip to this, since the grid's points are not the crane's
_OUTDATED_SHARE = 1.1  # times the present limit: a grid that allows more than this here is from before the limit fell
_OUTDATED_TONNES = 0.5  # t: and this much more, for limits near nothing
_TENTHS = 10  # in a metre: a radius to luff to is given in these, rounded further on


class Moves(NamedTuple):
    """Each is None where it is not wanted, and empty where none is known."""

    out_of_overload: Details | None = None
    out_of_warning: Details | None = None


class _Way(NamedTuple):
    length: float  # m of luffing, or grid points of slewing
    advice: Details


class MoveFinder:
    def __init__(self, empty_hook: float, load_warning: float) -> None:
        self._empty_hook, self._warning_share = empty_hook, load_warning / 100
        self._moves = Moves()

    def find(self, crane: CranePose, limits: CraneLimits, clock: Clock) -> Moves:
        """They are found when they are first wanted, and then once a second so that the advice can be read."""
        outline, allowed, steady_load = limits.outline, limits.load_limit.range, limits.steady_load
        radius, slew, hanging = crane.radius.value, crane.slew.value, crane.load.value or 0
        if outline is None or allowed is None or steady_load is None or radius is None or slew is None:
            self._moves = Moves()
            return self._moves
        over, near = hanging > allowed.most, hanging > allowed.most * self._warning_share
        newly_over, newly_near = (
            over and self._moves.out_of_overload is None,
            near and self._moves.out_of_warning is None,
        )
        if not (is_redrawn(clock) or newly_over or newly_near):
            return self._moves
        self._moves = Moves()
        if near and (grid := outline.answer.result):
            place, passes = Place(radius, slew), grid.allows(max(steady_load, self._empty_hook, UNIT))
            quiet = passes & (hanging <= grid.most * self._warning_share)
            self._moves = Moves(out_of_warning=_shortest_way(grid, quiet, place, allowed.most, may_slew=False))
            if over:
                move = _shortest_way(grid, passes & (hanging <= grid.most), place, allowed.most, may_slew=True)
                # Every lighter load must pass too, or lowering would put the deck under.
                if not move and allowed.most > 0 and allowed.least <= self._empty_hook:
                    move = Details(move="set_down")
                self._moves = self._moves._replace(out_of_overload=move)
        return self._moves


def _shortest_way(grid: LoadGrid, goal: Mask, place: Place, limit: float, may_slew: bool) -> Details:
    """The shortest luff, or failing that slew, that ends inside the goal and never lowers the limit on its way."""
    step = 360 / len(goal)
    to_left, to_right = math.floor(place.slew / step) % len(goal), math.ceil(place.slew / step) % len(goal)
    on_the_grid = min(grid.radii) <= place.radius <= max(grid.radii)
    if on_the_grid and _is_outdated(grid, [to_left, to_right], place.radius, limit):
        return Details()
    ways = _luffs(grid, goal, [to_left, to_right], place.radius, limit)
    if not ways and may_slew and on_the_grid:
        ways = _slews(grid, goal, to_left, to_right, place.radius)
    return min(ways, key=lambda way: way.length).advice if ways else Details()


def _is_outdated(grid: LoadGrid, slews: list[int], radius: float, limit: float) -> bool:
    spacing = max((longer - shorter for shorter, longer in pairwise(grid.radii)), default=0)
    around = [column for column, own in enumerate(grid.radii) if abs(own - radius) <= spacing]
    return bool(grid.most[slews][:, around].min() > _OUTDATED_SHARE * limit + _OUTDATED_TONNES)


def _luffs(grid: LoadGrid, goal: Mask, slews: list[int], radius: float, limit: float) -> list[_Way]:
    """Between two slews of the grid, the worse of them counts."""
    points = list(zip(grid.radii, grid.most[slews].min(axis=0), goal[slews].min(axis=0), strict=True))
    inward = [(own, most, reached) for own, most, reached in reversed(points) if own < radius - _LEAST_LUFF]
    outward = [(own, most, reached) for own, most, reached in points if own > radius + _LEAST_LUFF]
    ways = []
    for way, further_on in ((inward, math.floor), (outward, math.ceil)):
        move: Move = "luff_in" if way is inward else "luff_out"
        for own, most, reached in way:
            if most < _NO_WORSE * limit:
                break
            if reached:
                advice = Details(move=move, radius=f"{further_on(own * _TENTHS) / _TENTHS:g}")
                ways.append(_Way(abs(own - radius), advice))
                break
    return ways


def _slews(grid: LoadGrid, goal: Mask, to_left: int, to_right: int, radius: float) -> list[_Way]:
    """Between two radii of the grid, the worse of them counts."""
    inner = max(column for column, own in enumerate(grid.radii) if own <= radius)
    outer = min(column for column, own in enumerate(grid.radii) if own >= radius)
    reached, most = goal[:, inner] & goal[:, outer], grid.most[:, [inner, outer]].min(axis=1)
    step, here, ways = 360 / len(goal), min(most[to_left], most[to_right]), []
    for start, direction in ((to_left, -1), (to_right, 1)):
        move: Move = "slew_right" if direction > 0 else "slew_left"
        for turned in range(int(_FURTHEST_SLEW / step)):
            row = (start + direction * turned) % len(goal)
            if most[row] < _NO_WORSE * here:
                break
            if reached[row]:
                ways.append(_Way(turned, Details(move=move, slew=f"{row * step:03.0f}")))
                break
    return ways
