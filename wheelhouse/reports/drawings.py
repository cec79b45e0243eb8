"""The hull and its gear in plan, profile and section, to scale (17-7.2 i); and its damaged waterlines."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from markupsafe import Markup

from wheelhouse.amounts import amount, short, shown, unit_name
from wheelhouse.hydrostatics.solids import Array, Solid
from wheelhouse.i18n import _
from wheelhouse.messages.layout import plan_outline, silhouette
from wheelhouse.reports.plots import BLUE, GREY, INK, RED, WATER, Plot, plot
from wheelhouse.rules.assessment import Floating
from wheelhouse.stability.arms import JointedArm
from wheelhouse.stability.gear import gears_of
from wheelhouse.vessel.model import Vessel
from wheelhouse.vessel.sectors import within


def caption(vessel: Vessel) -> str:
    """It explains only the marks that are there."""
    marks = {
        _("Dashed: optional pontoons."): any(part.optional for part in vessel.hull),
        _("Blue: tanks (T), hold and compartments (C)."): vessel.tanks or vessel.hold or vessel.compartments,
        _("Red: openings (O)."): vessel.openings,
        _("Cross: a slew axis."): vessel.gear,
        _("Thick lines: the ladder, level and at its deepest."): vessel.ladder,
        _("Thick lines: the leader, upright and at its greatest rakes."): vessel.leader,
        _("Squares: spuds."): vessel.spuds,
        _("Dotted: where a crane may travel."): any(gear.travel for gear in gears_of(vessel)),
    }
    general = _("To scale, each part by its convex outline. The water stands at the maximum draught.")
    return " ".join([general, *(words for words, is_drawn in marks.items() if is_drawn)])


def outline(axes: Any, solid: Solid, view: int, **style: Any) -> Array:
    """The views are the profile, the plan and the section. Returns its middle."""
    points = np.array(plan_outline(solid) if view == 1 else silhouette(solid, int(view == 0)))
    axes.fill(*points.T, **style)
    return np.asarray((points.min(axis=0) + points.max(axis=0)) / 2)


def label_in_shown_units(axes: Any) -> None:
    from matplotlib.ticker import MaxNLocator

    if (size := shown("m").size) == 1:
        return

    class RoundWhenShown(MaxNLocator):
        def tick_values(self, vmin: float, vmax: float) -> Any:
            return np.array(super().tick_values(vmin / size, vmax / size)) * size

    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_locator(RoundWhenShown("auto", steps=[1, 2, 5, 10]))
        axis.set_major_formatter(lambda value, _: short(value, "m"))


def arrangement(vessel: Vessel) -> Markup:
    arm = max((gear.arm for gear in gears_of(vessel)), key=lambda arm: arm.length, default=None)
    length, breadth, depth = np.ptp(vessel.bounds, axis=0)
    tall = vessel.leader.length if vessel.leader else vessel.ladder.length * 0.8 if vessel.ladder else 2
    height = depth + max(arm.foot_height + arm.length if arm else 0, tall)
    span = length + (arm.length * 0.6 if arm else vessel.ladder.length / 2 if vessel.ladder else 0)
    ratios = {"width_ratios": [span, breadth * 1.25], "height_ratios": [height, breadth * 1.25]}
    with plot(
        min(1.0 + 6.2 * (height + breadth * 1.25) / (span + breadth * 1.25), 7),
        2,
        2,
        sharex="col",
        sharey="row",
        **ratios,
    ) as drawn:
        views = (drawn.axes[0, 0], drawn.axes[1, 0], drawn.axes[0, 1])
        drawn.axes[1, 1].set_axis_off()
        for view, (axes, title) in enumerate(zip(views, (_("Profile"), _("From above"), _("From ahead")), strict=True)):
            for part in vessel.hull:
                outline(
                    axes,
                    part.solid,
                    view,
                    facecolor="#f0f0f0" if not part.optional else "none",
                    edgecolor=INK,
                    linestyle="--" if part.optional else "-",
                    linewidth=0.9,
                )
            spaces = [(f"T{n}", tank.solid) for n, tank in enumerate(vessel.tanks, 1) if not tank.table]
            spaces += [(_("hold"), vessel.hold.solid)] if vessel.hold else []
            for label, solid in spaces:
                middle = outline(axes, solid, view, facecolor=WATER, edgecolor=BLUE, linewidth=0.6)
                if view == 1:
                    drawn.label(axes, label, middle, BLUE, centred=True)
            for number, space in enumerate(vessel.compartments, 1):
                middle = outline(axes, space.solid, view, facecolor="none", edgecolor=BLUE, linewidth=0.6)
                if view == 1:
                    drawn.label(axes, f"C{number}", middle, BLUE, centred=True)
            across, up = ((0, 2), (0, 1), (1, 2))[view]
            for number, hole in enumerate(vessel.openings, 1):
                axes.plot(hole.at[across], hole.at[up], "o", color=RED, markersize=3)
                if view == 1:
                    drawn.label(axes, f"O{number}", hole.at[:2], RED)
            if view != 1:
                axes.axhline(vessel.max_draught, color=BLUE, linewidth=0.7)
            label_in_shown_units(axes)
            axes.set_title(f"{title}, {unit_name('m')}", loc="left", fontsize=8.5)
            axes.set_aspect("equal")
            axes.tick_params(labelbottom=True, labelleft=True)  # the views' scales may differ a little
        _gear(drawn, vessel, views[0], views[1])
    return drawn.svg


def _gear(drawn: Plot, vessel: Vessel, profile: Any, plan: Any) -> None:
    for gear in gears_of(vessel):
        (x, y), arm = gear.centre, gear.arm
        ahead = 1 if within(gear.slew_limits, 0) or not within(gear.slew_limits, 180) else -1
        foot = (x + ahead * arm.foot_radius, arm.foot_height)
        profile.plot([x, x, foot[0]], [vessel.bounds[1, 2], foot[1], foot[1]], color=INK)
        plan.plot(x, y, "+", color=INK, markersize=9)
        if gear.name:
            drawn.label(plan, gear.name, (x, y))
        if gear.travel:
            plan.fill(*np.array(gear.travel).T, facecolor="none", edgecolor=GREY, linestyle=":")
        if vessel.backhoe and isinstance(arm, JointedArm):
            joints = np.array([(0, 0), *arm.joints([40, -35, -90])]) * (ahead, 1) + foot
            profile.plot(*joints.T, "o-", color=INK, markersize=3)
        for radius in (gear.capacity.radii[0], gear.capacity.radii[-1]) if gear.crane else ():
            joints = np.array([(0, 0), *arm.outline(radius)]) * (ahead, 1) + foot
            profile.plot(*joints.T, color=INK)
            drawn.label(profile, amount(radius, "m", 1), joints[-1])
    for rake in dict.fromkeys((0, *vessel.leader.rake)) if vessel.leader else ():
        assert vessel.leader
        line = np.array(vessel.leader.foot) + np.outer([0, vessel.leader.length], vessel.leader.along(rake, 0))
        profile.plot(line[:, 0], line[:, 2], color=GREY if rake else INK, linewidth=2)
    for angle in (0, vessel.ladder.deepest) if vessel.ladder else ():
        assert vessel.ladder
        line = np.array([vessel.ladder.pivot, vessel.ladder.pivot + vessel.ladder.length * vessel.ladder.along(angle)])
        profile.plot(line[:, 0], line[:, 2], color=INK if angle else GREY, linewidth=2)
        plan.plot(line[:, 0], line[:, 1], color=GREY, linewidth=2)
    for spud in vessel.spuds:
        plan.plot(*spud.at, "s", color=INK, markersize=5)


def waterlines(vessel: Vessel, cases: Sequence[tuple[str, Sequence[str], Floating]]) -> Markup:
    """In profile, each with its title and its flooded compartments."""
    rows = (len(cases) + 1) // 2
    with plot(0.95 * rows + 0.2, rows, 2, sharex=True, sharey=True, squeeze=False) as drawn:
        for axes, (title, flooded, floating) in zip(drawn.axes.flat, cases, strict=False):
            for part in vessel.hull:
                outline(axes, part.solid, 0, facecolor="#f0f0f0", edgecolor=INK, linewidth=0.9)
            for space in vessel.compartments:
                fill = WATER if space.name in flooded else "none"
                outline(
                    axes, space.solid, 0, facecolor=fill, edgecolor=GREY, linewidth=0.5, hatch="//" * (fill == WATER)
                )
            axes.plot(vessel.bounds[:, 0], [floating.draught_aft, floating.draught_forward], color=BLUE)
            axes.set_title(title, loc="left", fontsize=7.5, pad=2)
            axes.grid(False)
            label_in_shown_units(axes)
        for axes in drawn.axes.flat[len(cases) :]:
            axes.set_axis_off()
    return drawn.svg
