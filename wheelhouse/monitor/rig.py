"""Where the gear stands and what hangs from it. Of two sensors for one thing, the worse reading counts."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from wheelhouse.i18n import N_
from wheelhouse.monitor.channels import Sample, worst_quality
from wheelhouse.monitor.messages import Frame, Quality
from wheelhouse.monitor.plane_fit import Plane
from wheelhouse.monitor.setup import Setup
from wheelhouse.monitor.wires import Wire
from wheelhouse.stability.case import Case
from wheelhouse.stability.places import Place

ENTERED, CALCULATED = N_("entered"), N_("calculated")
_RATE_SECONDS = 1.2
_QUANTITY = {"hook_load": N_("load"), "radius": N_("radius"), "slew": N_("slew")}


class Rig(NamedTuple):
    load: float | None
    radius: float | None
    slew: float | None
    overloaded: bool = False  # the cell says so, without a number
    radius_rate: float = 0
    slew_rate: float = 0
    correction: Sequence[float] = (0.0, 0.0, 0.0, 0.0)  # from an arm's assumed pose to its real one


@dataclass
class Track:
    points: list[list[float]] = field(default_factory=list)  # time, radius, slew

    def rates(self, now: float, radius: float | None, slew: float | None) -> tuple[float, float]:
        """The lesser of the rates over each half of the last second: a single jump or flicker is no motion."""
        if radius is None or slew is None:
            self.points = []
            return 0, 0
        self.points = [point for point in self.points if now - point[0] <= 2 * _RATE_SECONDS] + [[now, radius, slew]]
        first, middle, last = self.points[0], self.points[len(self.points) // 2], self.points[-1]
        if middle[0] <= first[0] or last[0] <= middle[0]:
            return 0, 0
        halves = [
            ((b[1] - a[1]) / (b[0] - a[0]), turn(a[2], b[2]) / (b[0] - a[0]))
            for a, b in ((first, middle), (middle, last))
        ]
        rates = [min(early, late, key=abs) if early * late > 0 else 0 for early, late in zip(*halves, strict=True)]
        return rates[0] * (abs(rates[0]) > 0.03), rates[1] * (abs(rates[1]) > 0.2)


def turn(start: float, end: float) -> float:
    return (end - start + 180) % 360 - 180


def measure_rig(
    setup: Setup, case: Case, track: Track, samples: list[Sample], plane: Plane | None, frame: Frame
) -> Rig:
    if setup.gear is None or setup.vessel.reach is None:
        return Rig(0, 0, 0)
    place, load = case.declared
    entered = {"hook_load": load, "radius": float(place.radius[0]), "slew": float(place.slew[0]) % 360}

    def settle(name: str, unit: str, wires: list[Wire], found: list[float | None], tolerance: float) -> float | None:
        if not wires:
            frame.show(name, entered[name] if case.condition.crane else None, unit, ENTERED, "doubtful")
            return frame.value(name)
        known = [value for value in found if value is not None]
        spread = max((abs(turn(known[0], v)) if name == "slew" else max(known) - v for v in known), default=0)
        apart = spread > tolerance * (0.7 if frame.board.is_active("sensors_disagree", name) else 1)
        if len(known) > 1:
            frame.judge("sensors_disagree", apart, name, quantity=_QUANTITY[name])
        own = [samples[wire.index] for wire in wires]
        quality: Quality = worst_quality([sample for sample in own if sample.value is not None or not known])
        # No side is the worse one for slew, so there two sensors that differ leave it unknown.
        value = None if not known or (apart and name == "slew") else known[0] if name == "slew" else max(known)
        if apart or (len(known) == 1 and frame.board.is_active("sensors_disagree", name)):
            quality = "doubtful" if value is not None else "invalid"
        frame.show(name, value, unit, " + ".join(dict.fromkeys(wire.source for wire in wires)), quality)
        return value

    wires = setup.measuring["slew"]
    slew = settle(
        "slew", "deg", wires, [samples[wire.index].value for wire in wires], wires[0].tolerance if wires else 0
    )

    wires, joints = list(setup.measuring["radius"]), None
    radii = [samples[wire.index].value for wire in wires]
    for boom in setup.measuring["boom_angle"]:
        links = [boom, *setup.measuring["stick_angle"], *setup.measuring["bucket_angle"]]
        angles = _link_angles(links, samples, slew, plane)
        joints = None if angles is None else setup.gear.joints(angles)
        wires += links
        radii.append(None if joints is None else setup.gear.foot_radius + joints[-1][0])
    tolerance = max((wire.spec.tolerance or 0.5 for wire in setup.measuring["radius"]), default=0.5)
    radius = settle("radius", "m", wires, radii, tolerance)

    wires = setup.measuring["hook_load"]
    loads = [samples[wire.index].value for wire in wires if not wire.spec.cell]
    if cells := [samples[wire.index].value for wire in wires if wire.spec.cell]:
        loads.append(None if None in cells else sum(cell or 0 for cell in cells))
    hook = settle(
        "hook_load", "t", wires, [value and max(value, 0) for value in loads], wires[0].tolerance if wires else 0
    )
    overloaded = any(samples[wire.index].overloaded for wire in wires)

    if radius is not None:
        radius = min(max(radius, setup.vessel.reach[0]), setup.vessel.reach[1])
    rig = Rig(hook, radius, slew, overloaded, *track.rates(frame.now, radius, slew))
    if setup.vessel.backhoe and joints and radius is not None and slew is not None:
        gear = setup.gear
        frame.drawing["arm"] = [
            [round(gear.foot_radius + out, 2), round(gear.foot_height + up, 2)] for out, up in [(0, 0), *joints]
        ]
        return rig._replace(correction=gear.correction(joints, Place(radius, slew), hook or 0).as_row())
    return rig


def _link_angles(
    links: list[Wire], samples: list[Sample], slew: float | None, plane: Plane | None
) -> list[float] | None:
    """Above the deck's plane."""
    angles: list[float] = []
    for wire in links:
        if (angle := samples[wire.index].value) is None:
            return None
        if wire.spec.reference == "previous":
            angle += angles[-1]
        elif wire.spec.reference == "gravity":
            if slew is None or plane is None:
                return None
            angle -= math.degrees(deck_slope(plane, slew))
        angles.append(angle)
    return angles


def deck_slope(plane: Plane, slew: float) -> float:
    """How much the deck rises toward the boom, in radians, as a pendulum swinging in the boom's plane sees it."""
    return math.atan2(plane.x * math.cos(math.radians(slew)) - plane.y * math.sin(math.radians(slew)), plane.z)
