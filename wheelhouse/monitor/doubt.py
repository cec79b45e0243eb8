"""Readings that are each within range and yet cannot be true, and the alarms that a sensor's loss must not end."""

from dataclasses import dataclass, replace

import numpy as np

from wheelhouse.hydrostatics.cutting import water_axes
from wheelhouse.i18n import N_
from wheelhouse.monitor.channels import Sample
from wheelhouse.monitor.messages import Frame
from wheelhouse.monitor.plane_fit import Plane
from wheelhouse.monitor.setup import Setup
from wheelhouse.monitor.water_plane import Water, is_dry
from wheelhouse.stability.case import Case

_TOO_SHALLOW, _READS_DRY = N_("too shallow to be true"), N_("dry, yet under water")
_LEAST_SHARE = 0.5  # of the lightship, which the hull displaces even in a wave's trough
_WELL_UNDER = 0.1  # m
_LIMITS = (
    "overload",
    "below_minimum_load",
    "freeboard_low",
    "safety_distance_low",
    "inclination_high",
    "bottom_emerging",
)


def _could_float(setup: Setup, case: Case, plane: Plane) -> bool:
    lightship, floater = sum(weight.mass for weight in case.vessel.weights), case.floater
    # A quick look first: the weight's share of the hull's depth is enough draught for any usual shape.
    depth = setup.bounds[1][2] - setup.bounds[0][2]
    if plane.depth([setup.middle, 0, setup.bounds[0][2]]) > 0.8 * depth * lightship / floater.buoyancy:
        return True
    axes = water_axes(*np.radians([[plane.heel], [plane.trim]]))
    volume = floater.bodies.cut(axes, np.full((len(floater.bodies.capacity), 1), plane.level)).volume[0, 0]
    return bool(volume * floater.density > (0.05 if case.vessel.spuds else _LEAST_SHARE) * lightship)


def _without(samples: list[Sample], water: Water, indices: list[int], reason: str) -> list[Sample]:
    water.notes |= dict.fromkeys(indices, reason)
    return [
        replace(sample, value=None, quality="invalid", reason=reason) if index in indices else sample
        for index, sample in enumerate(samples)
    ]


def without_impossible_gauges(setup: Setup, case: Case, water: Water, samples: list[Sample]) -> list[Sample]:
    """Gauges that agree on a plane at which the vessel could not float leave no plane at all."""
    if not water.gauges or any(_could_float(setup, case, plane) for plane in water.planes):
        return samples
    water.planes, water.gauges = [], 0
    return _without(samples, water, [wire.index for wire in setup.measuring["draught"]], _TOO_SHALLOW)


def without_dead_gauges(setup: Setup, water: Water, plane: Plane | None, samples: list[Sample]) -> list[Sample]:
    """With no wet gauge to compare them with, those that read nothing are held to the calculated plane."""
    if water.gauges:
        return samples
    dead = [
        wire.index
        for wire in setup.measuring["draught"]
        if is_dry(samples[wire.index].value) and wire.spec.at and (not plane or plane.depth(wire.spec.at) > _WELL_UNDER)
    ]
    return _without(samples, water, dead, _READS_DRY)


@dataclass
class Dispute:
    held: list[str] | None = None  # the alarms that stood when one of two sensors that disagreed was lost


def hold_disputed_alarms(dispute: Dispute, frame: Frame, hook_empty: bool) -> None:
    """The lost sensor may have been the one that was right. Setting the load down still ends an overload."""
    board = frame.board
    if not any(a.id == "sensors_disagree" and a.active and (a.id, a.subject) not in frame.causes for a in board.alerts):
        dispute.held = None
        return
    held = [id for id in _LIMITS if board.is_active(id)] if dispute.held is None else dispute.held
    dispute.held = [id for id in held if not (hook_empty and id == "overload")]
    for id in dispute.held:
        if frame.causes.get((id, "")) is None:
            frame.causes.pop((id, ""), None)
