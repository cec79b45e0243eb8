"""What the difference between measured and declared says: of the loading, or of a crane sensor that has stuck."""

import math
from dataclasses import dataclass, field

import numpy as np

from wheelhouse.hydrostatics.solids import Array
from wheelhouse.monitor.channels import Sample
from wheelhouse.monitor.messages import Frame
from wheelhouse.monitor.plane_fit import Plane
from wheelhouse.monitor.reconcile import Weighing
from wheelhouse.monitor.rig import CALCULATED, Rig
from wheelhouse.monitor.setup import Setup
from wheelhouse.stability.case import Case
from wheelhouse.stability.load_cases import heeling_moment
from wheelhouse.stability.places import Places
from wheelhouse.units import GRAVITY
from wheelhouse.wording import up

_SINKAGE, _HEEL = 0.04, 0.75  # metres and degrees, beyond which the crew is told


@dataclass
class Unexplained:
    weighed: float = -1e9
    displacement: float | None = None
    mass: float | None = None
    heel: float = 0
    draught: float | None = None
    too_heavy: bool = False
    too_heeled: bool = False
    on_hook: float = 0  # beyond what the load cell says
    anchors: dict[str, list[float]] = field(default_factory=dict)  # time and extra weight when a sensor last moved


def watch_unexplained(
    setup: Setup, case: Case, state: Unexplained, weighing: Weighing | None, gauged: bool, rig: Rig, frame: Frame
) -> None:
    if weighing and weighing.settled:
        state.weighed, state.displacement = frame.now, weighing.displacement
        state.mass = weighing.extra[0] if gauged else None
        state.draught = (weighing.plane.level - weighing.plane.x * setup.middle) / weighing.plane.z
        stiffness = weighing.displacement * max(weighing.gm, 0.1)
        state.heel = -math.degrees(weighing.extra[2] / stiffness)
        # Wind and current really blow, and load cells err by a few percent.
        wind = float(heeling_moment(case, Places.of(rig.radius or 0, 0), np.zeros(1))[0]) / GRAVITY
        allowed = _HEEL + math.degrees((wind + 0.08 * abs(weighing.lifted)) / stiffness)
        most = setup.settings.unexplained_weight or _SINKAGE * weighing.area * setup.vessel.water_density
        state.too_heavy = abs(weighing.extra[0]) > most * (0.7 if state.too_heavy else 1)
        state.too_heeled = abs(state.heel) > allowed * (0.7 if state.too_heeled else 1)
    fresh = frame.now - state.weighed < 3
    frame.show("displacement", state.displacement if fresh else None, "t", "gauges" if gauged else CALCULATED)
    frame.show("unexplained_weight", state.mass if fresh else None, "t", CALCULATED)
    frame.show("unexplained_heel", state.heel if fresh else None, "deg", CALCULATED)
    if fresh:
        frame.judge("unexplained_heel", state.too_heeled, value=f"{abs(state.heel):.1f}")
        if state.mass is not None:
            frame.judge("load_unseen", state.on_hook, mass=f"{state.on_hook:.0f}")
            frame.judge("unexplained_weight", state.too_heavy, mass=f"{state.mass:+.0f}")
        if state.draught is not None and (gauged or not setup.measuring["draught"]):
            limit = case.vessel.max_draught
            deep = state.draught > limit - 0.01 * frame.board.is_active("draught_exceeded")
            frame.judge("draught_exceeded", deep, value=up(state.draught, 2), limit=f"{limit:.2f}")


def find_stuck_gear(
    setup: Setup, state: Unexplained, weighing: Weighing, samples: list[Sample], rig: Rig, now: float
) -> None:
    """A load cell is frozen if weight appears right at the tip; a slew sensor, if the gear's moment has turned."""
    if not setup.gear or not weighing.settled or rig.radius is None or rig.slew is None or rig.load is None:
        return
    axis, bearing = np.array(setup.gear.spec.slew_centre), Places.of(0, rig.slew).bearing[:, 0]
    for wire in setup.measuring["hook_load"] + setup.measuring["slew"]:
        sample, anchor = samples[wire.index], state.anchors.get(wire.label)
        if anchor is None or sample.changed > anchor[0] or now - anchor[0] > 300:
            state.anchors[wire.label] = [now, *weighing.extra]
            continue
        if now - sample.changed < 20:  # the window still holds the time when it moved
            anchor[1:] = weighing.extra
            continue
        mass, *moment, _ = np.array(weighing.extra) - anchor[1:]
        about_axis = moment - mass * axis
        if wire.measures == "hook_load":
            sample.frozen |= _is_at_tip(setup, weighing.plane, rig, mass, np.array(moment)) and _is_large(
                setup, weighing, abs(mass)
            )
        else:
            lifted = (float(setup.gear.pose(np.array(rig.radius)).outward) + rig.load * rig.radius) * bearing
            size, change = np.linalg.norm(lifted), np.linalg.norm(about_axis)
            turned = abs(np.linalg.norm(lifted + about_axis) - size) < 0.1 * change and change > 0.5 * size
            large = weighing.sinkage(setup, [0, *about_axis, 0]) > 0.12 and abs(mass) < 0.01 * weighing.area
            sample.frozen |= bool(turned and large)


def _tip(setup: Setup, rig: Rig) -> Array:
    """In the deck's plane."""
    assert setup.gear
    return np.asarray(setup.gear.spec.slew_centre + (rig.radius or 0) * Places.of(0, rig.slew or 0).bearing[:, 0])


def _is_at_tip(setup: Setup, plane: Plane, rig: Rig, mass: float, moment: Array) -> bool:
    """The weighing puts weight near the deck, and there a hanging load acts plumb below the tip."""
    assert setup.gear
    radius = rig.radius or 0
    above = float(setup.gear.pose(np.array(radius)).tip_height) - setup.bounds[1][2]
    plumb = _tip(setup, rig) - above * np.array([plane.x, plane.y]) / plane.z
    return bool(np.linalg.norm(moment - mass * plumb) < 0.12 * abs(mass) * radius)


def _is_large(setup: Setup, weighing: Weighing, mass: float) -> bool:
    assert setup.gear
    return mass > max(0.08 * setup.gear.strongest, 0.01 * weighing.area)


def find_unseen_load(setup: Setup, state: Unexplained, weighing: Weighing, rig: Rig) -> None:
    """Weight right at a tip that stands over the water can only hang from the hook, whatever the load cell says."""
    if not setup.gear or not weighing.settled or rig.radius is None or rig.slew is None:
        return
    mass, tip = weighing.extra[0], _tip(setup, rig)
    outboard = not all(setup.bounds[0][axis] - 1 < tip[axis] < setup.bounds[1][axis] + 1 for axis in (0, 1))
    hangs = state.on_hook or (outboard and _is_at_tip(setup, weighing.plane, rig, mass, np.array(weighing.extra[1:3])))
    state.on_hook = mass if hangs and _is_large(setup, weighing, mass * (1.4 if state.on_hook else 1)) else 0
