"""Each criterion's value, limit and verdict, for one place and load."""

import numpy as np

from wheelhouse.hydrostatics.equilibrium import Outcome
from wheelhouse.hydrostatics.solids import Array
from wheelhouse.stability.case import Case
from wheelhouse.stability.criteria import ROUNDING, Criterion, at_least, at_most, not_assessed
from wheelhouse.stability.load_cases import LoadCases
from wheelhouse.stability.margins import Margins, unknown_edges
from wheelhouse.stability.places import Places
from wheelhouse.wording import corner

_LOST = {Outcome.CAPSIZES: "it capsizes", Outcome.SINKS: "it sinks", Outcome.UNSOLVED: "the solver found no position"}
_SIDES = ("to starboard", "to port")


def _least(margins: Array) -> tuple[int, ...]:
    return tuple(int(index) for index in np.unravel_index(np.nan_to_num(margins, nan=-np.inf).argmin(), margins.shape))


def criteria_at(case: Case, place: Places, load: float) -> list[Criterion]:
    """Each criterion in the load case that leaves it the least margin. The first is `equilibrium`."""
    limits, loads = case.limits, np.array([load])
    margins = Margins(case, LoadCases.of(case), place, loads)
    outcome = Outcome(margins.positions.outcome.max())
    clause = limits.freeboard_clause if limits.calm else limits.position_clause
    criteria = [Criterion("equilibrium", clause, None, None, "", not outcome, note=_LOST.get(outcome, "it floats"))]
    if outcome:
        return criteria
    found, missing = margins.by_criterion, unknown_edges(case)
    if case.deck is not None:
        point = _least(found["freeboard"])
        where = corner(case.deck[point[0]].tolist(), case.vessel.bounds.tolist())
        value = found["freeboard"][point] + limits.freeboard
        criteria.append(at_least("freeboard", limits.freeboard_clause, value, limits.freeboard, "m", where))
    else:
        why = "give deck_edge points for every hull part without a flat deck"
        criteria.append(not_assessed("freeboard", limits.freeboard_clause, limits.freeboard, "m", why))
    if case.openings:
        point = _least(found["safety_distance"])
        limit, name = case.opening_limits[point[0]], case.openings[point[0]].name
        value = found["safety_distance"][point] + limit
        criteria.append(at_least("safety_distance", limits.distance_clause, value, limit, "m", name))
    if limits.inclination is not None:
        value = limits.inclination - found["inclination"].min()
        criteria.append(at_most("inclination", limits.inclination_clause, value, limits.inclination, "deg"))
    if "bottom" in found:
        criteria.append(at_least("bottom", limits.position_clause, found["bottom"].min(), 0, "m"))
    elif "bottom" in missing:
        why = "give bottom_edge points for every hull part without a flat bottom"
        criteria.append(not_assessed("bottom", limits.position_clause, 0, "m", why))
    # An exempt vessel has no such criterion, but a load that the maker forbids must not pass on it either.
    if case.gear and (not limits.calm or load > margins.capacity.min() + ROUNDING):
        criteria.append(at_most("crane_chart", limits.chart_clause, load, margins.capacity.min(), "t"))
    if limits.curves:
        for name, measure in case.rules.curve_measures(case, place, loads)[0].items():
            point = _least(measure.value - measure.limit)
            side = _SIDES[point[0]] if measure.sided else ""
            if np.isnan(measure.value[point]):
                criteria.append(
                    not_assessed(name, measure.clause, None, measure.unit, "it finds no trim within 30° of heel")
                )
            else:
                criteria.append(
                    at_least(name, measure.clause, measure.value[point], measure.limit[point], measure.unit, side)
                )
    return criteria
