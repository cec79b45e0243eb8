"""The intact stability of passenger vessels (15-3.3), toward each side in turn."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from wheelhouse.hydrostatics.curves import areas, first_negative, inclined, levers, value_at
from wheelhouse.hydrostatics.equilibrium import Floater, Loading, Positions
from wheelhouse.hydrostatics.solids import Array
from wheelhouse.i18n import N_, _
from wheelhouse.rules.chapter15.crowding import crowding_moment
from wheelhouse.rules.chapter17.moments import MomentRow, turning_moment
from wheelhouse.stability.case import Case
from wheelhouse.stability.criteria import WIND_PRESSURE, Criterion, at_least, at_most, governing, not_assessed
from wheelhouse.units import GRAVITY

STEP = 0.25
SIDES = {1: N_("to starboard"), -1: N_("to port")}


def passenger_moments(case: Case) -> dict[str, float]:
    """Of wind and of turning, in kNm, at this condition's own water line."""
    vessel, upright = case.vessel, case.floater.upright(case.loading(*case.declared))
    draught = float(upright.level[0])
    bared = max(vessel.max_draught - draught, 0)  # the windage is given above the maximum draught
    sails = [(part.area, part.height) for part in case.windage] + [(case.waterline_length * bared, draught + bared / 2)]
    found = {"wind": sum(WIND_PRESSURE * area * (height - draught / 2) for area, height in sails)}
    if drive := vessel.propulsion:
        lever = upright.gravity[2] - draught / 2
        found["turning"] = float(
            turning_moment(drive.block_coefficient, drive.speed, upright.displacement, case.waterline_length, lever)[0]
        )
    return found


def crowding_words(side: int) -> str:
    return _("crowding {side}").format(side=_(SIDES[side]))


def passenger_moment_rows(case: Case) -> list[MomentRow]:
    crowd = [
        MomentRow(crowding_words(side), "15-3.4", side * crowding_moment(case.vessel, case.condition, side), 0, False)
        for side in SIDES
    ]
    clauses = {N_("wind"): "15-3.5", N_("turning"): "15-3.6"}
    return crowd + [
        MomentRow(_(name), clauses[name], amount, 0, True) for name, amount in passenger_moments(case).items()
    ]


def under(floater: Floater, loading: Loading, moment: float, side: int) -> Positions:
    return floater.settle(replace(loading, heeling=side * (moment / GRAVITY + 1e-9)))


def curve_to(
    case: Case, floater: Floater, loading: Loading, side: int, start: float, end: float
) -> tuple[Array, Array]:
    """The lever toward a side every `STEP` from `start`, and the index at which an unprotected opening dips."""
    curve = inclined(floater, loading, side * np.linspace(start, end, 1 + max(round((end - start) / STEP), 1)))
    holes = case.opening_points[~case.weathertight]
    return side * levers(curve), first_negative(curve.heights(holes).min(axis=0, initial=np.inf))


def least_area(peak_angle: float, flooding_angle: float) -> tuple[float, float, int]:
    """The area in m·rad, the angle up to which it is taken, and which of the four cases that is."""
    angle = min(peak_angle, flooding_angle)
    if angle <= 15:
        return 0.05, angle, 1
    if angle < 30:
        return 0.035 + 0.001 * (30 - angle), angle, 2 if peak_angle <= flooding_angle else 3
    return 0.035, 30, 4


def gm_criterion(case: Case) -> Criterion:
    gm = inclined(case.floater, case.loading(*case.declared), np.zeros(1)).stiffness[0]
    return at_least("gm", "15-3.3 iv", gm, 0.15, "m")


def intact_criteria(case: Case) -> list[Criterion]:
    criteria = governing(criterion for side in SIDES for criterion in _toward(case, side))[0]
    if not case.vessel.passengers:
        criteria.append(not_assessed("crowding", "15-3.4", None, "", _("give `passengers` in the vessel file")))
    return criteria if criteria[0].passed else criteria[:1]


def _toward(case: Case, side: int) -> Iterator[Criterion]:
    loading, where, limits = case.loading(*case.declared), _(SIDES[side]), case.limits
    moments = passenger_moments(case)
    crowd = crowding_moment(case.vessel, case.condition, side) + sum(
        moment.heeling for moment in case.condition.moments
    )
    together = under(case.floater, loading, crowd + sum(moments.values()), side)
    floats = bool(together.afloat[0])
    yield Criterion(
        "equilibrium", "15-3.1", None, None, "", floats, note=_("it floats") if floats else _("it sinks or capsizes")
    )
    if not floats:
        return
    heels = {
        name: side * float(under(case.floater, loading, crowd + amount, side).heel[0])
        for name, amount in moments.items()
    }
    curve, dipping = curve_to(case, case.floater, loading, side, 0, 80)
    peak = int(np.nanargmax(curve))
    peak_angle, flooding_angle, heeled = peak * STEP, float(dipping) * STEP, max(heels.values())
    area, up_to, number = least_area(peak_angle, flooding_angle)

    yield at_least("righting_lever", "15-3.3 i", float(value_at(curve, np.minimum(dipping, peak))), 0.20, "m", where)
    yield at_least("peak_angle", "15-3.3 i", peak_angle, heeled + 3, "deg", where)
    yield at_least(
        "flooding_angle",
        "15-3.3 ii",
        flooding_angle,
        heeled + 3,
        "deg",
        where + f", {_('none within 80°')}" * (flooding_angle >= 80),
    )
    found = float(value_at(areas(np.nan_to_num(curve), STEP), np.array(up_to / STEP)))
    words = _("{side}, case {number}, up to {angle}°").format(side=where, number=number, angle=f"{up_to:.1f}")
    yield at_least("area", "15-3.3 iii", found, area, "m·rad", words)
    yield gm_criterion(case)
    for name in ("wind", "turning"):
        if name in heels:
            yield at_most(
                f"heel_with_{name}",
                limits.inclination_clause,
                heels[name],
                limits.inclination or 12,
                "deg",
                crowding_words(side) if case.condition.passengers else where,
            )
        else:
            yield not_assessed("heel_with_turning", "15-3.3 v", 12, "deg", _("give `propulsion` in the vessel file"))
    if case.deck is None:
        yield not_assessed("freeboard", limits.freeboard_clause, limits.freeboard, "m", _("give deck_edge points"))
    else:
        yield at_least(
            "freeboard",
            limits.freeboard_clause,
            together.heights(case.deck).min(),
            limits.freeboard,
            "m",
            _("all moments {side}").format(side=where),
        )
    for hole, height, limit in zip(
        case.openings, together.heights(case.opening_points)[:, 0], case.opening_limits, strict=True
    ):
        yield at_least("safety_distance", limits.distance_clause, height, limit, "m", hole.name)
