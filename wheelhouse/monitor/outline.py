"""Where the load now on the hook may go, and the move that would bring it there.

Both are read from a grid of load ranges all round the crane, which is calculated apart from the step and holds for
any load. The outline runs through grid points that pass, so it errs inward.
"""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from wheelhouse.hydrostatics.solids import Mask
from wheelhouse.monitor.desk import Desk
from wheelhouse.monitor.messages import Frame
from wheelhouse.monitor.reconcile import Weighing
from wheelhouse.monitor.setup import Setup
from wheelhouse.stability.search import UNIT

_MOVED = 0.012  # metres at a corner by which the measured weight may change before the grid is made again
_FURTHEST_SLEW = 90
_NEEDS_ROOM = ("load_near_limit",)
_NEEDS_A_MOVE = (
    *("overload", "freeboard_low", "safety_distance_low", "inclination_high", "bottom_emerging"),
    *("design_freeboard_low", "design_safety_distance_low"),
)


@dataclass
class Outline:
    extra: list[float] = field(default_factory=lambda: [0.0] * 4)
    serial: int = -1
    asked: float = -1e9
    rings: list[list[float] | None] | None = None  # least and most radius at each slew
    moves: dict[str, dict[str, str]] = field(default_factory=dict)


def draw_outline(
    setup: Setup,
    state: Outline,
    desk: Desk,
    extra: list[float],
    weighing: Weighing | None,
    load: float | None,
    frame: Frame,
) -> None:
    assert setup.gear
    moved = weighing and weighing.sinkage(setup, np.subtract(extra, state.extra)) > _MOVED
    if state.serial < desk.oldest_serial or ((moved or state.serial != desk.serial) and frame.now - state.asked > 10):
        state.extra, state.serial, state.asked = extra, desk.serial, frame.now
    current = state.serial == desk.serial
    grid = desk.get("grid", state.extra, at_once=False, keeps=60) if current else desk.last("grid", 60)
    radius, slew, most = frame.value("radius"), frame.value("slew"), frame.value("permissible_load")
    if grid is None or load is None or radius is None or slew is None or most is None:
        state.rings, state.moves = None, {}
    else:
        load, hanging = max(load, setup.gear.empty_hook, UNIT), frame.value("hook_load") or 0
        share = setup.settings.load_warning / 100
        wanted = ["near"] * (hanging > most * share) + ["out"] * (hanging > most)
        if state.rings is None or frame.count % 10 == 4 or set(wanted) - state.moves.keys():
            tops, bottoms = np.array(grid["most"]) * UNIT, np.array(grid["least"]) * UNIT
            inside = (bottoms <= load + 1e-9) & (load <= tops + 1e-9)
            shown = inside & ((frame.value("grab_load") or 0) <= tops + 1e-9)
            state.rings = _rings(shown, grid["radii"], radius)
            goals = {"out": inside & (hanging <= tops), "near": inside & (hanging <= tops * share)}
            state.moves = {
                name: _move(goals[name], tops, grid["radii"], radius, slew, most, slews=name == "out")
                for name in wanted
            }
            # Every lighter load must pass too, or lowering would put the deck under.
            can_set_down = most > 0 and (frame.value("minimum_load") or 0) <= setup.gear.empty_hook
            if state.moves.get("out") == {} and can_set_down:
                state.moves["out"] = {"move": "set_down"}
    frame.drawing["outline"] = state.rings
    for id in _NEEDS_A_MOVE + _NEEDS_ROOM:
        if cause := frame.causes.get((id, "")):
            cause.details.update(state.moves.get("near" if id in _NEEDS_ROOM else "out", {}))


def _rings(inside: Mask, radii: list[float], radius: float) -> list[list[float] | None]:
    """At each slew, the unbroken run of radii that is nearest to the present one."""
    nearest = np.where(inside, np.abs(np.array(radii) - radius), np.inf).argmin(axis=1)
    runs = (~inside).cumsum(axis=1)
    run = inside & (runs == runs[np.arange(len(runs)), nearest, None])
    ends = zip(run.argmax(axis=1).tolist(), run.sum(axis=1).tolist(), strict=True)
    return [[radii[first], radii[first + count - 1]] if count else None for first, count in ends]


def _move(
    goal: Any, most: Any, radii: list[float], radius: float, slew: float, limit: float, slews: bool = True
) -> dict[str, str]:
    """The shortest luff, or failing that slew, that ends inside the goal and never lowers the limit on its way."""
    count = len(goal)
    step = 360 / count
    beside = [int(slew // step) % count, int(-(-slew // step)) % count]
    reached, limits = goal[beside].all(axis=0), most[beside].min(axis=0)
    around = [index for index in range(len(radii)) if abs(radii[index] - radius) <= max(np.diff(radii), default=0)]
    if around and most[beside][:, around].min() > 1.1 * limit + 0.5 and radii[0] <= radius <= radii[-1]:
        return {}  # the grid is from before the limit fell
    shorter = [index for index in reversed(range(len(radii))) if radii[index] < radius - 0.1]
    longer = [index for index in range(len(radii)) if radii[index] > radius + 0.1]
    found = []
    for move, way in (("luff_in", shorter), ("luff_out", longer)):
        for index in way:
            if limits[index] < 0.97 * limit:
                break
            if reached[index]:
                shown = np.floor(radii[index] * 10) / 10 if move == "luff_in" else np.ceil(radii[index] * 10) / 10
                found.append((abs(radii[index] - radius), {"move": move, "radius": f"{shown:g}"}))
                break
    if not found and slews and radii[0] <= radius <= radii[-1]:
        around = [
            max(i for i, r in enumerate(radii) if r <= radius),
            min(i for i, r in enumerate(radii) if r >= radius),
        ]
        reached, limits = goal[:, around].all(axis=1), most[:, around].min(axis=1)
        for move, start, sign in (("slew_left", beside[0], -1), ("slew_right", beside[1], 1)):
            for turned in range(int(_FURTHEST_SLEW / step)):
                index = (start + sign * turned) % count
                if limits[index] < 0.97 * float(limits[beside].min()):
                    break
                if reached[index]:
                    found.append((turned, {"move": move, "slew": f"{index * step:03.0f}"}))
                    break
    return min(found, key=lambda entry: entry[0])[1] if found else {}
