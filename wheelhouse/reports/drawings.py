"""The hull and its gear in plan, profile and section, to scale (17-7.2 i)."""

from typing import Any

import numpy as np
from markupsafe import Markup

from wheelhouse.hydrostatics.solids import Solid
from wheelhouse.reports.plots import BLUE, GREY, INK, RED, WATER, plot
from wheelhouse.service.layout import plan_outline, silhouette
from wheelhouse.stability.gear import gear_of
from wheelhouse.vessel.model import Vessel

CAPTION = (
    "To scale, in metres. Dashed: optional pontoons. Blue: tanks (T), hold and compartments (C). Red: openings (O). "
    "The water stands at the maximum draught. Each part is drawn by its convex outline."
)


def _outline(axes: Any, solid: Solid, view: int, label: str = "", **style: Any) -> None:
    """The views are the profile, the plan and the section."""
    points = np.array(plan_outline(solid) if view == 1 else silhouette(solid, int(view == 0)))
    axes.fill(*points.T, **style)
    if label and view == 1:
        axes.text(
            *(points.min(axis=0) + points.max(axis=0)) / 2, label, ha="center", va="center", fontsize=7, color=BLUE
        )


def arrangement(vessel: Vessel) -> Markup:
    gear, (length, breadth, depth) = gear_of(vessel), np.ptp(vessel.bounds, axis=0)
    height = depth + (gear.foot_height + gear.length if gear else vessel.ladder.length * 0.8 if vessel.ladder else 2)
    span = length + (gear.length * 0.6 if gear else vessel.ladder.length / 2 if vessel.ladder else 0)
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
        for view, (axes, title) in enumerate(zip(views, ("Profile", "Plan", "From ahead"), strict=True)):
            for part in vessel.hull:
                _outline(
                    axes,
                    part.solid,
                    view,
                    facecolor="#f0f0f0" if not part.optional else "none",
                    edgecolor=INK,
                    linestyle="--" if part.optional else "-",
                    linewidth=0.9,
                )
            spaces = [(f"T{n}", tank.solid) for n, tank in enumerate(vessel.tanks, 1) if not tank.table]
            spaces += [("hold", vessel.hold.solid)] if vessel.hold else []
            for label, solid in spaces:
                _outline(axes, solid, view, label, facecolor=WATER, edgecolor=BLUE, linewidth=0.6)
            for number, space in enumerate(vessel.compartments, 1):
                _outline(axes, space.solid, view, f"C{number}", facecolor="none", edgecolor=BLUE, linewidth=0.6)
            across, up = ((0, 2), (0, 1), (1, 2))[view]
            for number, hole in enumerate(vessel.openings, 1):
                axes.plot(hole.at[across], hole.at[up], "o", color=RED, markersize=3)
                if view == 1:
                    axes.annotate(
                        f"O{number}", hole.at[:2], xytext=(3, 2), textcoords="offset points", color=RED, fontsize=7
                    )
            if view != 1:
                axes.axhline(vessel.max_draught, color=BLUE, linewidth=0.7)
            axes.set_title(title, loc="left", fontsize=8.5)
            axes.set_aspect("equal")
        views[2].tick_params(labelbottom=True)
        _gear(vessel, views[0], views[1])
    return drawn.svg


def _gear(vessel: Vessel, profile: Any, plan: Any) -> None:
    if gear := gear_of(vessel):
        x, y = gear.spec.slew_centre
        foot = (x + gear.foot_radius, gear.foot_height)
        profile.plot([x, x, foot[0]], [vessel.bounds[1, 2], foot[1], foot[1]], color=INK)
        plan.plot(x, y, "+", color=INK, markersize=9)
        if vessel.backhoe:
            joints = np.array([(0, 0), *gear.joints([40, -35, -90])]) + foot
            profile.plot(*joints.T, "o-", color=INK, markersize=3)
        for radius in (gear.capacity.radii[0], gear.capacity.radii[-1]) if vessel.crane else ():
            tip = (x + radius, float(gear.pose(np.array(radius)).tip_height))
            profile.plot(*zip(foot, tip, strict=True), color=INK)
            profile.annotate(f"{radius:g} m", tip, xytext=(0, 3), textcoords="offset points", ha="center", fontsize=7)
    for angle in (0, vessel.ladder.deepest) if vessel.ladder else ():
        assert vessel.ladder
        line = np.array([vessel.ladder.pivot, vessel.ladder.pivot + vessel.ladder.length * vessel.ladder.along(angle)])
        profile.plot(line[:, 0], line[:, 2], color=INK if angle else GREY, linewidth=2)
        plan.plot(line[:, 0], line[:, 1], color=GREY, linewidth=2)
    for spud in vessel.spuds:
        plan.plot(*spud.at, "s", color=INK, markersize=5)
