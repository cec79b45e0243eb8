"""One loading condition against the rules."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass, field, replace
from typing import Any

import numpy as np

from wheelhouse.hydrostatics.curves import inclined
from wheelhouse.hydrostatics.equilibrium import Outcome
from wheelhouse.hydrostatics.solids import Array
from wheelhouse.rules.advice import FormulaCheck, check_formula, sudden_loss
from wheelhouse.rules.case import Case, Places
from wheelhouse.rules.criteria import ROUNDING, Criterion, at_least, at_most, not_assessed
from wheelhouse.rules.damage import damage_criteria
from wheelhouse.rules.load_range import load_ranges
from wheelhouse.rules.moments import MomentRow, heeling_moment, moment_table
from wheelhouse.rules.passenger import intact_criteria, passenger_moment_rows
from wheelhouse.rules.positions import Margins, Ordeals, true_radius, unknown_edges
from wheelhouse.rules.reduced_freeboard import SIDE_NAMES, curve_measures
from wheelhouse.rules.spoil import grab_load
from wheelhouse.rules.worksite import after_spill, exemption_finding, spilling_levers, worksite_criteria
from wheelhouse.wording import corner

_LOST = {Outcome.CAPSIZES: "it capsizes", Outcome.SINKS: "it sinks", Outcome.UNSOLVED: "the solver found no position"}


@dataclass(frozen=True)
class Floating:
    heel: float
    trim: float
    draught: float
    gm: float
    freeboard: float | None
    safety_distance: float | None
    true_radius: float | None


@dataclass(frozen=True)
class Assessment:
    displacement: float
    heeling_moment: float
    floating: Floating | None
    criteria: list[Criterion]
    moments: list[MomentRow]
    permissible_load: float | None = None
    minimum_load: float | None = None
    limited_by: str | None = None
    grab_load: float | None = None
    gz: list[tuple[float, float | None]] | None = None
    check_formula: FormulaCheck | None = None
    advice: list[Criterion] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    @property
    def passed(self) -> bool:
        return all(criterion.passed for criterion in self.criteria)

    def as_json(self) -> dict[str, Any]:
        data = {"passed": self.passed, **asdict(self)}
        return {key: value for key, value in data.items() if value is not None or key not in ("gz", "grab_load")}


def assess_case(
    case: Case, angles: Sequence[float] | None = None, lift: tuple[Places, float] | None = None, limit: bool = True
) -> Assessment:
    """With the declared lift unless another is given; `limit` adds the range of loads at its place."""
    loaded, case = case.condition.cargo, after_spill(case)
    place, load = lift or case.declared
    floating, displacement = _floating(case, place, load)
    moments = moment_table(case, place, load, floating.heel if floating else 0)
    if case.vessel.kind == "passenger_vessel":
        criteria = damage_criteria(case) if case.condition.flooded else intact_criteria(case)
        own = passenger_moment_rows(case)[: 2 if case.condition.flooded else None]
        moments = [row for row in moments if not row.either_way or row.clause == "17-7.4.1 x"]
        moments = [replace(row, clause="") for row in moments] + own
        moment = max(abs(row.heeling) for row in own[:2]) + sum(row.heeling for row in moments if row.either_way)
    else:
        moment = float(heeling_moment(case, place, np.array([load]))[0])
        criteria = judge(case, place, load) + worksite_criteria(case)
    more: dict[str, Any] = {}
    if case.gear and limit:
        ranges = load_ranges(case, place)
        more |= {"permissible_load": float(ranges.permissible[0]), "minimum_load": float(ranges.minimum[0])}
        more["limited_by"] = ranges.limited_by[0]
        if not ranges.permissible[0] and not judge(case, place, 0)[0].passed:
            more["limited_by"] = "equilibrium"
    if angles is not None:
        curve = spilling_levers(case, place, load, np.array(angles, dtype=float))
        more["gz"] = [(angle, None if np.isnan(gz) else float(gz)) for angle, gz in zip(angles, curve, strict=True)]
    if floating and not case.limits.calm:
        more["check_formula"] = check_formula(case, place, load, moment)
        more["advice"] = [sudden_loss(case, place, load, floating.heel)] if load else []
    return Assessment(
        displacement,
        moment,
        floating,
        criteria,
        moments,
        grab_load=grab_load(case.vessel, case.condition),
        notes=list(_notes(case, floating, loaded - case.condition.cargo)),
        **more,
    )


def _floating(case: Case, place: Places, load: float) -> tuple[Floating | None, float]:
    loading = case.loading(place, load)
    calm = case.floater.settle(loading)
    if not calm.afloat[0]:
        return None, float(calm.displacement[0])
    openings = calm.heights(case.opening_points)[:, 0]
    return Floating(
        float(calm.heel[0]),
        float(calm.trim[0]),
        float(case.draught(calm.up, calm.level)[0]),
        float(inclined(case.floater, loading, np.zeros(1)).stiffness[0]),
        None if case.deck is None else float(calm.heights(case.deck).min()),
        float(openings[(openings - case.opening_limits).argmin()]) if case.openings else None,
        float(true_radius(case, place, calm.up)[0]) if case.gear else None,
    ), float(calm.displacement[0])


def _notes(case: Case, floating: Floating | None, spilled: float) -> Iterator[str]:
    if spilled > 0.2:
        yield f"{spilled:.1f} t of the cargo spill over the coaming, and the rest is judged."
    if finding := exemption_finding(case):
        yield finding
    if case.limits.freeboard_clause in ("18-3.2", "4-4.4") and not case.vessel.certificate:
        yield "The limits are the Rhine's for zone 3; give the vessel's own under `certificate`."
    if floating and floating.draught > case.vessel.max_draught and not case.condition.flooded:
        yield f"The draught of {floating.draught:.2f} m is beyond the maximum of {case.vessel.max_draught:.2f} m."
    if case.limits.calm and not case.limits.heel_only:
        yield "This vessel is judged in calm water: the heeling moment is not applied."
    if case.vessel.authority:
        yield f"The freeboard is set by the authority: {case.vessel.authority.reference}"


def _least(margins: Array) -> tuple[int, ...]:
    return tuple(int(index) for index in np.unravel_index(np.nan_to_num(margins, nan=-np.inf).argmin(), margins.shape))


def judge(case: Case, place: Places, load: float) -> list[Criterion]:
    """Each criterion in the position that leaves it the least margin. The first is `equilibrium`."""
    limits, loads = case.limits, np.array([load])
    margins = Margins(case, Ordeals.of(case), place, loads)
    outcome = Outcome(margins.positions.outcome.max())
    clause = limits.freeboard_clause if limits.calm else "17-7.1"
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
        criteria.append(at_least("bottom", "17-7.1", found["bottom"].min(), 0, "m"))
    elif "bottom" in missing:
        why = "give bottom_edge points for every hull part without a flat bottom"
        criteria.append(not_assessed("bottom", "17-7.1", 0, "m", why))
    # An exempt vessel has no such criterion, but a load that the maker forbids must not pass on it either.
    if case.gear and (not limits.calm or load > margins.capacity.min() + ROUNDING):
        criteria.append(at_most("crane_chart", "17-3.4", load, margins.capacity.min(), "t"))
    if limits.curves:
        for name, measure in curve_measures(case, place, loads)[0].items():
            point = _least(measure.value - measure.limit)
            side = "" if name == "gm" else SIDE_NAMES[point[0]]
            if np.isnan(measure.value[point]):
                criteria.append(
                    not_assessed(name, measure.clause, None, measure.unit, "it finds no trim within 30° of heel")
                )
            else:
                criteria.append(
                    at_least(name, measure.clause, measure.value[point], measure.limit[point], measure.unit, side)
                )
    return criteria
