"""What dredgers add to a step: the full grab, the ladder, spuds that carry weight, and a hold being loaded."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from wheelhouse.files.yaml_tree import plain_key
from wheelhouse.hydrostatics.solids import Array
from wheelhouse.i18n import N_
from wheelhouse.monitor.channels import Sample, is_on
from wheelhouse.monitor.declared import Declared
from wheelhouse.monitor.desk import Desk
from wheelhouse.monitor.messages import Frame
from wheelhouse.monitor.plane_fit import Plane
from wheelhouse.monitor.reconcile import LAG, Balance, Weighing
from wheelhouse.monitor.rig import CALCULATED, ENTERED
from wheelhouse.monitor.setup import Setup
from wheelhouse.monitor.work import is_light
from wheelhouse.stability.case import Case
from wheelhouse.stability.kinds.grab_dredger import grab_load

_NOTICED = 0.02  # metres of draught that count as weight on the spuds, or as cargo
_SPUDS_LINGER = 2 * LAG  # seconds for which the mean still holds the time on the spuds
_RATE_SECONDS, _SOON = 20, 90
_GAUGES = N_("gauges")


def follow_gear(
    setup: Setup, case: Case, declared: Declared, samples: list[Sample], plane: Plane | None, frame: Frame
) -> None:
    if (full := grab_load(case.vessel, case.condition)) is not None:
        frame.show("grab_load", full, "t", CALCULATED)
    for wire in setup.measuring["pumping"][:1]:  # unknown counts as full
        value = samples[wire.index].value
        declared.follow("pumping", value is None or is_on(wire, value), 1)
    if ladder := setup.vessel.ladder:
        frame.show("ladder_angle", case.condition.ladder_angle, "deg", ENTERED, "doubtful")
        for wire in setup.measuring["ladder_angle"][:1]:
            angle = samples[wire.index].value
            if angle is not None and wire.spec.reference == "gravity":
                angle = None if plane is None else min(max(angle + plane.trim * float(ladder.along(0)[0]), -30), 90)
            frame.show("ladder_angle", angle, "deg", wire.source, samples[wire.index].quality)
            if angle is not None:
                declared.follow("ladder_angle", round(angle, 1), 0.5)


@dataclass
class Spuds:
    down: bool = False
    switched: bool = False
    sensed: float | None = None  # what their own load cells say
    inferred: float = 0
    last_down: float = -1e9
    afloat: list[float] = field(default_factory=lambda: [0.0] * 4)  # the extra weight, from when it last floated free


def measure_spuds(setup: Setup, spuds: Spuds, samples: list[Sample]) -> Array:
    """The spuds' push as a weight, where they have load cells."""
    push, wires = np.zeros(4), setup.measuring["spud_load"]
    loads = [samples[wire.index].value for wire in wires]
    spuds.sensed = None if not wires or None in loads else sum(load or 0 for load in loads)
    places = {plain_key(spud.name): spud.at for spud in setup.vessel.spuds}
    for wire, load in zip(wires, loads if spuds.sensed is not None else (), strict=False):
        push -= (load or 0) * np.array([1, *places[plain_key(wire.spec.spud or "")], 0])
    values = [(wire, samples[wire.index].value) for wire in setup.measuring["spud_down"]]
    spuds.switched = any(value is not None and is_on(wire, value) for wire, value in values)
    return push


def watch_spuds(
    setup: Setup, spuds: Spuds, balance: Balance, weighing: Weighing | None, frame: Frame
) -> Weighing | None:
    """Spuds in the ground hold the hull against heel too, so then only weight that is added can be told."""
    if not setup.vessel.spuds:
        return weighing
    if weighing:
        noticed = _NOTICED * weighing.area * setup.vessel.water_density
        missing = spuds.afloat[0] - weighing.extra[0]
        spuds.inferred = missing if spuds.sensed is None and missing > noticed else 0
        if spuds.switched or spuds.inferred or abs(spuds.sensed or 0) > noticed / 4:
            spuds.last_down = frame.now
        spuds.down = frame.now - spuds.last_down < _SPUDS_LINGER
        if spuds.down:
            added = -missing if missing < -noticed / 4 else 0
            at = [1, setup.middle, 0, setup.bounds[1][2] + 2]
            balance.extra = [round(held + round(added) * arm, 2) for held, arm in zip(spuds.afloat, at, strict=True)]
            weighing = weighing._replace(extra=[held + added * arm for held, arm in zip(spuds.afloat, at, strict=True)])
        elif weighing.extra[0] > -noticed / 4:
            spuds.afloat = balance.extra
    wires = setup.measuring["spud_load"]
    carried = spuds.inferred if spuds.sensed is None else spuds.sensed
    frame.show("spud_load", carried if spuds.down else 0, "t", CALCULATED if spuds.sensed is None else wires[0].source)
    return weighing


@dataclass
class Hopper:
    history: list[list[float]] = field(default_factory=list)  # time, and the mean cargo then
    cargo: float = 0
    rate: float = 0  # t/s
    laden: bool = False
    room: list[Any] | None = None


def watch_hopper(
    setup: Setup,
    hopper: Hopper,
    declared: Declared,
    desk: Desk,
    balance: Balance,
    weighing: Weighing | None,
    frame: Frame,
) -> bool:
    """Returns whether weight beyond the declared is taken for cargo. It also keeps the rule of 18-1.1."""
    case = desk.case
    deck_load = sum(weight.mass for weight in case.condition.weights)
    if not (hold := setup.vessel.hold):
        laden = deck_load + max(balance.extra[0], 0) * frame.board.is_active("unexplained_weight")
        frame.judge("laden_outside_worksite", case.condition.outside_worksite and laden, mass=f"{laden:.0f}")
        return False
    if weighing:
        mean = (
            weighing.displacement
            - (case.resting_total.mass - case.condition.cargo)
            - (case.gear.mass if case.gear else 0)
        )
        hopper.history = [entry for entry in hopper.history if frame.now - entry[0] <= _RATE_SECONDS] + [
            [frame.now, mean]
        ]
        (then, before), noticed = hopper.history[0], _NOTICED * weighing.area * setup.vessel.water_density
        rising = weighing.settled and frame.now - then > _RATE_SECONDS / 4 and mean - before > noticed / 8
        hopper.rate = (mean - before) / (frame.now - then) if rising else 0
        # The mean is some seconds old, and what has come in since is on board too.
        hopper.cargo = min(max(mean + hopper.rate * weighing.age, 0), 2.7 * hold.solid.volume)
        hopper.laden = hopper.cargo > noticed
        declared.follow("cargo", round(hopper.cargo, 1), noticed / 8)
        unplaced = hopper.cargo - case.condition.cargo
        offsets = np.array(weighing.extra[1:3]) - weighing.extra[0] * hold.solid.centroid[:2]
        extra = unplaced * np.append(1, hold.solid.centroid) + [0, *offsets, 0]
        hopper.room = desk.get("room", extra.round(1).tolist(), is_light(case))
        balance.extra = extra.round(1).tolist()
    known = bool(hopper.history) and frame.now - hopper.history[-1][0] < 3
    left, cause, below = hopper.room if known and hopper.room else (None, None, None)
    seconds = left / hopper.rate if left is not None and hopper.rate else None
    frame.show("cargo", hopper.cargo if known else None, "t", _GAUGES)
    frame.show("loading_rate", hopper.rate * 3600 if known else None, "t/h", _GAUGES)
    frame.show("cargo_left", left, "t", CALCULATED, limited_by=cause)
    frame.show("time_to_limit", seconds, "s", CALCULATED)
    frame.show("spill_height", below, "m", CALCULATED)
    for id in ("freeboard_low", "safety_distance_low") if hopper.rate else ():
        if alarm := frame.causes.get((id, "")):
            alarm.details["move"] = "stop_loading"
    if left is not None and below is not None:
        soon = _SOON * (2 if frame.board.is_active("cargo_near_limit") else 1)
        frame.judge("cargo_near_limit", seconds is not None and seconds < soon, mass=f"{int(left)}")
        frame.judge("cargo_spilling", hopper.laden and case.condition.liquefied and below < 0.02)
        laden = deck_load + hopper.cargo * hopper.laden
        frame.judge("laden_outside_worksite", case.condition.outside_worksite and laden, mass=f"{laden:.0f}")
    return True
