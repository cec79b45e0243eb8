"""The permissible and the minimum load.

Each point of the deck edge, each opening and each corner of the bottom rises or sinks almost in proportion to the
load. So where all pass at two loads they pass between them, and where one fails at both it fails between them. The
maker's chart has steps, and is bounded by the best and worst of the tables and radii that a stretch runs through.
"""

from dataclasses import dataclass

import numpy as np

from wheelhouse.hydrostatics.equilibrium import CAPSIZED, Outcome
from wheelhouse.hydrostatics.solids import Array, Indices, Mask
from wheelhouse.stability import booklet_bounds
from wheelhouse.stability.case import Case
from wheelhouse.stability.criteria import AT_MOST, ROUNDING
from wheelhouse.stability.load_cases import LoadCases
from wheelhouse.stability.maker_chart import table_in_force, tables_on_the_way
from wheelhouse.stability.margins import Margins, unknown_edges
from wheelhouse.stability.places import Places
from wheelhouse.stability.search import UNIT, Facts, Verdicts, around, search, spread, tonnes

_CHARTS = ("crane_chart", "other_crane")  # the maker's chart of the crane at work, and of any other
_OF_THE_POSITION = (*_CHARTS, "equilibrium", "freeboard", "safety_distance", "bottom", *AT_MOST, *booklet_bounds.IDS)
_CHART, _OTHER_CHART = 0, 1
_STIFF = 0.5  # m of GM: a tenderer hull may loll to either side, so it is always solved from upright
_BEYOND_LIMIT = 5  # degrees past the limit of inclination: the criterion has failed by then, so the solver gives up
_BATCH = 240  # places searched together, which bounds the memory


@dataclass(frozen=True)
class LoadRanges:
    minimum: Array
    permissible: Array
    limited_by: list[str]


@dataclass
class WarmStart:
    """What one search leaves for the next at nearly the same places, of which only the narrowest range is wanted.

    It changes only how soon that is found. The other places' tops may come out lower, but stay above the lowest.
    """

    near: Array | None = None  # a guess of each place's limit
    state: Array | None = None  # the solver's, at the loads first tried about that: (unknown, load case, place, load)

    def rearrange(self, like: list[int]) -> None:
        """Each place of the next search is like the one with this number in the last."""
        if self.state is not None:
            self.state = self.state.take(like, axis=2) if max(like) < self.state.shape[2] else None


def load_ranges(
    case: Case, places: Places, curves: bool = True, warm: WarmStart | None = None, at_once: int = _BATCH
) -> LoadRanges:
    """With `curves` off, the righting curve's slow criteria are left out."""
    count = len(places.radius)
    if missing := unknown_edges(case):
        return LoadRanges(np.zeros(count), np.zeros(count), missing[:1] * count)
    batch = max(1, at_once // len(case.fillings) // (1 + (0 if case.deck is None else len(case.deck)) // 50))
    parts = [places.take(np.arange(start, min(start + batch, count))) for start in range(0, count, batch)]
    least, most, fault = np.hstack([_search(case, part, curves and bool(case.limits.curves), warm) for part in parts])
    names = [_criteria(case)[number if number >= 0 else _CHART] for number in fault]
    return LoadRanges(tonnes(least.clip(min=0)), tonnes(most.clip(min=0)), names)


def _criteria(case: Case) -> tuple[str, ...]:
    """The search knows a criterion by its number in this."""
    return (*_OF_THE_POSITION, *case.limits.curves)


def _search(case: Case, places: Places, curves: bool, warm: WarmStart | None) -> Indices:
    assert case.gear
    count = len(places.radius)
    high = (np.minimum(case.gear.capacity.ceiling(places.radius), case.floater.buoyancy) / UNIT).astype(np.intp) + 2
    low, waiting, result = np.zeros_like(high), np.arange(count), np.full((3, count), -1)
    # A few places cost by the round, so three rounds must do; many cost by the load tried, so they bisect.
    third = max(4, int(np.ceil(high.max() ** (1 / 3))))
    first, then = (third, third) if count <= 4 else (6, 4) if count <= 100 else (4, 2)
    while len(waiting):
        if warm and warm.near is not None:
            units = around((warm.near / UNIT).round().astype(np.intp), high)
            then = int(np.ceil(np.sqrt(np.diff(units).max())))  # a wrong guess then costs two more rounds at most
        else:
            units, warm = spread(low[waiting], high[waiting], first), None
        check, lowest_only = _PositionCheck(case, places, warm), warm is not None and not curves
        found, warm = np.array(search(check, waiting, units, then, lowest_only)), None
        some = found[0] >= 0
        keep = some | (low[waiting] == 0)
        result[:, waiting[keep]] = found[:, keep]
        waiting, (least, most, fault) = waiting[some], found[:, some]
        if curves and len(waiting):
            inner = search(_CurveCheck(case, places), waiting, spread(least, most, 1), 2)
            result[:, waiting] = inner.least, inner.most, np.where(inner.fault < 0, fault, inner.fault)
        # Where the curve bars the whole of a range, or only no load at all passes, the next one up may serve.
        low[waiting] = most + 1
        waiting = waiting[(result[1, waiting] <= 0) & (low[waiting] < high[waiting])]
    return result


def _flat(places: Places, chosen: Indices, loads: Array) -> Places:
    return places.take(chosen.repeat(loads.shape[1]))


def _verdicts(failing: Mask, criteria: Indices) -> Verdicts:
    fails = np.asarray(failing.any(axis=0))
    barred = np.asarray((failing[..., 1:] & failing[..., :-1]).any(axis=0))
    return Verdicts(np.where(fails, criteria[failing.argmax(axis=0)], -1), ~(fails[:, 1:] | fails[:, :-1]), barred)


class _PositionCheck:
    def __init__(self, case: Case, places: Places, warm: WarmStart | None) -> None:
        self.case, self.places, self.load_cases, self.warm = case, places, LoadCases.of(case), warm
        limit = case.limits.inclination
        self.give_up = CAPSIZED if limit is None else float(np.radians(limit + _BEYOND_LIMIT))
        self.criteria = np.zeros(0, dtype=np.intp)

    def facts(self, places: Indices, loads: Array, start: Array | None) -> Facts:
        warm, self.warm = self.warm, None  # it is for the first round alone
        rows = (self.case.floater.bodies.count + 2, len(self.load_cases) * loads.size)
        by_place = (rows[0], len(self.load_cases), *loads.shape)
        if warm and warm.state is not None and warm.state.shape == by_place:
            start = warm.state
        start = None if start is None else start.reshape(rows)
        margins = Margins(
            self.case,
            self.load_cases,
            _flat(self.places, places, loads),
            loads.ravel(),
            start,
            self.give_up,
            quick=True,
        )
        positions = margins.positions
        fallen = positions.outcome == Outcome.CAPSIZES
        lost = ~positions.afloat & ~fallen
        # A row given up beyond the limit of inclination fails that criterion, whether or not it would float further on.
        ways = (
            [lost]
            if self.give_up < CAPSIZED
            else [lost, fallen & (positions.state[0] > 0), fallen & (positions.state[0] <= 0)]
        )
        failing = {"equilibrium": np.array(ways).reshape(len(ways), *margins.shape)}
        failing |= {name: ~(margin >= -ROUNDING) for name, margin in margins.by_criterion.items()}
        if not len(self.criteria):
            sizes = [len(rows) * len(self.load_cases) for rows in failing.values()]
            self.criteria = np.repeat([_OF_THE_POSITION.index(name) for name in failing], sizes)
        state = np.where(positions.afloat & (positions.stiffness > _STIFF), positions.state, np.nan)
        if warm:
            warm.state = state.reshape(by_place)

        def by_place_and_load(values: Array) -> Array:
            return values.reshape(*values.shape[:-1], *loads.shape)

        charts = [(chart.beyond, chart.by_table, chart.load) for chart in margins.charts]
        return (
            state.reshape(by_place),
            np.concatenate(list(failing.values())).reshape(-1, *loads.shape),
            *(by_place_and_load(values) for chart in charts for values in chart),
        )

    def verdicts(self, facts: Facts, loads: Array) -> Verdicts:
        _, failing, *of_charts = facts
        fault, clear, barred = _verdicts(failing, self.criteria)
        for number, (beyond, capacities, own) in enumerate(
            zip(of_charts[::3], of_charts[1::3], of_charts[2::3], strict=True)
        ):
            over = (np.take_along_axis(capacities, table_in_force(beyond)[None], axis=0)[0] < own - ROUNDING).any(
                axis=0
            )
            entered = tables_on_the_way(beyond[..., :-1], beyond[..., 1:])
            worst = np.minimum(capacities[..., 1:], capacities[..., :-1])
            best = np.maximum(capacities[..., 1:], capacities[..., :-1])
            clear &= ~(entered & (worst < own[:, 1:] - ROUNDING)).any(axis=(0, 1))
            barred |= ~(entered & (best >= own[:, :-1] - ROUNDING)).any(axis=0).all(axis=0)
            fault = np.where((fault < 0) & over, _OTHER_CHART if number else _CHART, fault)
        return Verdicts(fault, clear, barred)


class _CurveCheck:
    def __init__(self, case: Case, places: Places) -> None:
        self.case, self.places = case, places
        self.criteria = np.zeros(0, dtype=np.intp)

    def facts(self, places: Indices, loads: Array, start: Array | None) -> Facts:
        if start is not None:  # the solver wants the angle last
            start = np.moveaxis(start, 2, -1).reshape(len(start), -1)
        measures, state = self.case.rules.curve_measures(
            self.case, _flat(self.places, places, loads), loads.ravel(), start
        )
        failing = [measure.fails.reshape(-1, *loads.shape) for measure in measures]
        self.criteria = np.repeat([_criteria(self.case).index(each.id) for each in measures], list(map(len, failing)))
        state = state.reshape(*state.shape[:2], *loads.shape, -1)
        return np.moveaxis(state, -1, 2), np.concatenate(failing)

    def verdicts(self, facts: Facts, loads: Array) -> Verdicts:
        return _verdicts(facts[1], self.criteria)
