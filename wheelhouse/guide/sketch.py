"""What was understood of the vessel: a drawing, and the figures that its owner knows by heart."""

import shutil
from collections.abc import Iterator, Sequence

import numpy as np

from wheelhouse.amounts import down, length, mass
from wheelhouse.hydrostatics.solids import Solid
from wheelhouse.messages.layout import plan_outline, silhouette
from wheelhouse.monitor.sensing.plane import Plane
from wheelhouse.stability.case import Case
from wheelhouse.stability.load_range import load_ranges
from wheelhouse.stability.places import Place, Places
from wheelhouse.tui.canvas import CELL_ASPECT, Canvas, Point
from wheelhouse.tui.grid import TEXT, Grid
from wheelhouse.wording import criterion_name, heel_words, trim_words

_WIDEST, _HIGHEST = 76, 15  # cells
Line = Sequence[Point]


def plane_with(case: Case, place: Place, load: float) -> Plane | None:
    """In calm water; None where it does not float."""
    position = case.floater.settle(case.loading(Places.of(*place), load))
    forward, to_port, _up = position.up[:, 0].tolist()
    return Plane(forward, to_port, position.level.item()) if position.afloat.item() else None


def declared_plane(case: Case) -> Plane | None:
    place, load = case.declared
    return plane_with(case, Place(place.radius.item(), place.slew.item()), load)


def _drawn(lines: Sequence[Line], dotted: Sequence[Line], labels: Sequence[tuple[Point, str]]) -> str:
    points = np.array([point for line in (*lines, *dotted) for point in line] + [point for point, _ in labels])
    low, high = points.min(axis=0) - 0.5, points.max(axis=0) + 0.5
    width, (across, up) = min(shutil.get_terminal_size().columns - 2, _WIDEST), high - low
    grid = Grid(width, int(min(max(width * up / across / CELL_ASPECT + 1, 3), _HIGHEST)))
    canvas = Canvas(grid, low.tolist(), high.tolist())
    for gap, own in ((1, lines), (4, dotted)):
        for line in own:
            canvas.line(line, "text", gap=gap)
    canvas.flush()
    for point, text in labels:
        canvas.label(point, text, TEXT)
    return "\n".join("".join(letter for letter, _ink in row).rstrip() for row in grid.rows)


def _closed(solid: Solid, from_above: bool) -> Line:
    points = plan_outline(solid) if from_above else silhouette(solid, True)
    return [*points, points[0]]


def drawings(case: Case) -> Iterator[str]:
    vessel, (aft, forward) = case.vessel, case.bounds[:, 0].tolist()
    tanks, booms, tips = [tank.solid for tank in vessel.tanks if not tank.table], list[Line](), []
    for gear in case.gears:
        foot = (gear.centre[0] + gear.arm.foot_radius, gear.arm.foot_height)
        for radius in (gear.capacity.radii[0], gear.capacity.radii[-1]):
            joints = [(foot[0] + out, foot[1] + up) for out, up in gear.arm.outline(radius)]
            booms.append([(gear.centre[0], float(case.bounds[1, 2])), (gear.centre[0], foot[1]), foot, *joints])
            tips.append((joints[-1], length(radius, None)))
    yield "From starboard, with the boom at the chart's first and last radius, and the maximum draught dotted:"
    water = [(aft - 3, vessel.max_draught), (forward + 3, vessel.max_draught)]
    yield _drawn([*(_closed(part.solid, False) for part in case.parts), *booms], [water], tips)
    yield "From above, bow to the right and port at the top. + is the slew axis, o an opening; tanks are dotted:"
    marks = [(gear.centre, "+") for gear in case.gears] + [(hole.at[:2], "o") for hole in vessel.openings]
    yield _drawn([_closed(part.solid, True) for part in case.parts], [_closed(own, True) for own in tanks], marks)


def figures(case: Case) -> Iterator[str]:
    if (plane := declared_plane(case)) is None:
        yield "With these figures it does not float upright. Check the masses and their heights."
        return
    draught, weight = plane.depth((case.middle, 0, 0)) / plane.z, case.resting_total.mass
    yield (
        f"With an empty hook it weighs {mass(weight, 0)}, and floats at {length(draught)} amidships, with a heel of "
        f"{heel_words(plane.heel)} and a trim of {trim_words(plane.trim)}."
    )
    if case.gear and case.gear.duty is None:
        yield "It has several duties. The crew chooses one on the display, and `wheelhouse chart` shows each."
    elif case.gear:
        shortest, longest = case.gear.capacity.radii[0], case.gear.capacity.radii[-1]
        radii = [round(shortest + share * (longest - shortest), 1) for share in (0.05, 0.5, 0.9)]
        slew = 90 if case.gear.spec.slew_limits is None else case.gear.slew_limits[0]
        found = load_ranges(case, Places.of(radii, slew))
        for radius, most, why in zip(radii, found.permissible.tolist(), found.limited_by, strict=True):
            where = f"At {length(radius, 1)} and {slew:g}°"
            yield f"{where} it may lift {mass(most, 1, down)}, limited by {criterion_name(why)}."
