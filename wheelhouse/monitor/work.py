"""The calculations that a step asks for. Each takes a case and plain numbers, and returns what JSON can hold."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from wheelhouse.hydrostatics.curves import first_negative
from wheelhouse.hydrostatics.cutting import water_axes
from wheelhouse.hydrostatics.equilibrium import Floater
from wheelhouse.monitor.plane_fit import Plane
from wheelhouse.rules.chapter17.reduced_freeboard import curve_measures
from wheelhouse.rules.sudden_loss import sudden_loss
from wheelhouse.stability.case import Case
from wheelhouse.stability.chart import chart_radii
from wheelhouse.stability.criteria import ROUNDING
from wheelhouse.stability.kinds.spoil import spoil_density
from wheelhouse.stability.load_cases import LoadCases
from wheelhouse.stability.load_range import load_ranges
from wheelhouse.stability.margins import Margins
from wheelhouse.stability.places import Place, Places
from wheelhouse.stability.search import UNIT
from wheelhouse.stability.weights import Weight

_OUTLINE_RADII = 30


def _both_ways(extra: Sequence[float], radii: Sequence[float], slews: Sequence[float]) -> Places:
    """Every place as declared, and then again as measured where that differs."""
    extras = [(0, 0, 0, 0), extra] if any(extra) else [(0, 0, 0, 0)]
    return Places.each([(Place(*at), Weight(*each)) for each in extras for at in zip(radii, slews, strict=True)])


def _range(case: Case, arguments: Sequence[float], curves: bool, near: Sequence[float] | None = None) -> list[Any]:
    extra, radii, slews = arguments[:4], arguments[4::2], arguments[5::2]
    places = _both_ways(extra, radii, slews)
    ranges = load_ranges(case, places, curves, np.array(near[: len(places.radius)]) if near else None)
    lowest = int(ranges.permissible.argmin())
    return [
        float(ranges.minimum.max()),
        float(ranges.permissible[lowest]),
        ranges.limited_by[lowest],
        lowest >= len(radii),
        ranges.permissible.tolist(),
    ]


def _ahead(case: Case, arguments: Sequence[float]) -> bool:
    """Whether the load passes at all of these places."""
    places = _both_ways(arguments[1:5], arguments[5::2], arguments[6::2])
    load = np.full(len(places.radius), arguments[0])
    return bool(Margins(case, LoadCases.of(case), places, load, give_up=0.5, quick=True).passed.all())


def _design(case: Case, arguments: Sequence[float]) -> list[Any]:
    """The least margins of freeboard and safety distance under the heeling moment, the opening's number, and the
    plane half way between the two sides, at which the vessel floats in calm water."""
    load, radius, slew, *extra = arguments
    load_cases = LoadCases.of(case, dynamic=False)
    margins = Margins(
        case, load_cases, Places.of(radius, slew, Weight(*extra)), np.array([load]), give_up=0.6, quick=True
    )
    found, calm = margins.by_criterion, (load_cases.filling == 0) & (load_cases.end == 0)
    afloat = np.vstack([margins.positions.up[:2], margins.positions.level])[:, calm].mean(axis=1).tolist()
    freeboard = float(found["freeboard"].min()) if "freeboard" in found else None
    if "safety_distance" not in found:
        return [freeboard, None, 0, afloat]
    by_opening = found["safety_distance"].min(axis=(1, 2))
    return [freeboard, float(by_opening.min()), int(by_opening.argmin()), afloat]


def _room(case: Case, arguments: Sequence[float]) -> list[Any]:
    """The tonnes that the hold can still take, what ends them, and how far the cargo stands below the coaming."""
    assert case.vessel.hold
    hold, density = case.vessel.hold, spoil_density(case.vessel, case.condition)
    space = max(hold.solid.volume * density - case.condition.cargo, 0)
    added = np.linspace(0, space, 25)
    extra = np.array(arguments)[:, None] + np.outer(np.append(1, hold.solid.centroid), added)
    load_cases = LoadCases.of(case, sides=(1,))
    margins = Margins(case, load_cases, Places(0 * added, 0 * added, extra), 0 * added, quick=True)
    left = {name: rows.min(axis=(0, 1)) for name, rows in margins.by_criterion.items()}
    positions = margins.positions
    left["draught"] = (
        (case.vessel.max_draught - case.draught(positions.up, positions.level)).reshape(margins.shape).min(axis=0)
    )
    ends = {"hold": space} | {name: float(first_negative(margin)) * space / 24 for name, margin in left.items()}
    filled = np.array([[case.condition.cargo / density]])
    surface = Floater([(hold.solid, 1.0)], 1).hold(filled, *positions.state[:2, 0])[0][0, 0]
    return [min(ends.values()), min(ends, key=ends.__getitem__), float((hold.rim @ positions.up[:, 0]).min() - surface)]


def _weigh(case: Case, arguments: Sequence[float]) -> list[float]:
    """The weight that must be added to the declared ones for the vessel to float at this plane.

    Returns its mass and three moments; then the displacement, the water plane's area, and GM across and along.
    """
    plane, high = Plane(*arguments[:3]), arguments[7]
    total = np.array((Weight(*arguments[3:7]) + case.appendage_buoyancy(plane.heel, plane.trim, plane.level)).as_row())
    floater, heel, trim = case.floater, *np.radians([plane.heel, plane.trim])
    volumes = floater.bodies.capacity[:, None] / 2
    volumes[1:] = case.loading(*case.declared).liquids
    levels = floater.hold(volumes, heel, trim)[0] if len(volumes) > 1 else np.zeros((1, 1))
    levels[0] = plane.level
    axes = water_axes(np.array([heel]), np.array([trim]))
    cut = floater.bodies.cut(axes, levels)
    displacement, densities = float(cut.volume[0, 0] * floater.density), floater.densities[:, 0]
    if displacement < 1e-3:
        raise ArithmeticError("the hull is out of the water")
    mass = displacement - total[0]
    # Weight that is there is taken to lie high, and weight that is missing to have come from the keel.
    vertical = mass * high if mass > 0 else 0.0
    net = (
        (total - case.slack_total.as_row())[1:]
        + axes[..., 0].T @ (cut.moment[..., 0] @ densities)
        + np.array([0, 0, vertical])
    )
    along = net[2] / plane.z
    inertia = cut.inertia[:2, :, 0] - cut.area_moment[..., 0] ** 2 / np.maximum(cut.area[:, 0], 1e-9)
    lengthwise, across = (-(inertia @ densities) - along) / max(displacement, 1e-9)
    found = [
        mass,
        along * plane.x - net[0],
        along * plane.y - net[1],
        vertical,
        displacement,
        cut.area[0, 0],
        across,
        lengthwise,
    ]
    return [round(float(number), 5) for number in found]


def _grid(case: Case, extra: Sequence[float]) -> dict[str, Any]:
    """The narrower load range all round the crane, in the search's units, as (slew, radius)."""
    radii = chart_radii(case, _OUTLINE_RADII)
    slews = np.arange(0, 360, 5 if is_light(case) and not case.limits.curves else 10)
    ranges = load_ranges(
        case, _both_ways(extra, np.tile(radii, len(slews)).tolist(), slews.repeat(len(radii)).tolist())
    )
    most = (ranges.permissible / UNIT).round().astype(int).reshape(-1, len(slews), len(radii)).min(axis=0)
    least = (ranges.minimum / UNIT).round().astype(int).reshape(-1, len(slews), len(radii)).max(axis=0)
    return {"radii": radii, "most": most.tolist(), "least": least.tolist()}


def _sudden_loss(case: Case, arguments: Sequence[float]) -> bool:
    load, radius, slew, *extra = arguments
    place = Places.of(radius, slew, Weight(*extra))
    position = case.floater.settle(case.loading(place, load))
    return bool(position.afloat[0]) and sudden_loss(case, place, load, float(position.heel[0])).passed


def _failing_curve(case: Case, arguments: Sequence[float]) -> str:
    """The first criterion of 17-8 that fails as things stand, or nothing."""
    load, radius, slew, *extra = arguments
    places = _both_ways(extra, [radius], [slew])
    measures = curve_measures(case, places, np.full(len(places.radius), load))[0]
    return next(
        (name for name, measure in measures.items() if not (measure.value >= measure.limit - ROUNDING).all()), ""
    )


def is_light(case: Case) -> bool:
    """Whether a load range is quick enough to be found within a step."""
    winds = 3 if any(part.front_area for part in case.vessel.windage) else 1
    return case.floater.bodies.triangle_count * len(case.fillings) * winds <= 400


_WORK: dict[str, Callable[[Case, Sequence[float]], Any]] = {
    "full_range": lambda case, arguments: _range(case, arguments, curves=True),
    "range_ahead": lambda case, arguments: _range(case, arguments, curves=True),
    "ahead": _ahead,
    "design": _design,
    "room": _room,
    "curves": _failing_curve,
    "weigh": _weigh,
    "grid": _grid,
    "sudden_loss": _sudden_loss,
}
UNHURRIED = ("grid", "sudden_loss")  # these never stand in the way of a limit


def work(case: Case, kind: str, arguments: Sequence[float], near: Sequence[float] | None = None) -> Any:
    """None where the arithmetic fails. `near` guesses a range's limits, and changes only how soon they are found."""
    try:
        return _range(case, arguments, False, near) if kind == "range" else _WORK[kind](case, arguments)
    except (ArithmeticError, ValueError):
        return None
