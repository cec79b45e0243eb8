"""Where the tip is above the water, and whether that is within the operator's working limits, now and soon."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from wheelhouse.hydrostatics.solids import Array, Mask
from wheelhouse.monitor.limits.steady import onward
from wheelhouse.monitor.rig import Rig
from wheelhouse.monitor.sensing.crane import CranePose
from wheelhouse.monitor.sensing.motion import STILL, Fixes, Half, Motion, steady_rate
from wheelhouse.monitor.sensing.plane import Plane
from wheelhouse.monitor.weighing.scales import Scales
from wheelhouse.stability.arms import JointedArm, RigidBoom, angles_of
from wheelhouse.stability.gear import Gear
from wheelhouse.stability.places import Place, Places
from wheelhouse.vessel.sectors import ALL_ROUND, within
from wheelhouse.working_limits import Kind, WorkingLimits

_AT_THE_KEEL = Plane(0, 0, 0)  # stands in for an unknown water plane, so that the height errs high
_LEAST_RISE = 0.03  # m/s: less is the noise of the boom's sensors
_LEAST_LOADING = 0.003  # share of the greatest capacity, a second: less is a load that swings
_SLEW_TRIED = 5  # degrees: between the places at which a move is tried


class Tip(NamedTuple):
    slew: float
    reach: float  # m: the radius, and what the list adds to it. A list away from the load takes nothing off
    height: float  # m above the water
    boom_angle: float | None  # degrees above the level; None for an arm that has no single one
    errs_high: bool  # the water plane, or the pose of a jointed arm, is not measured
    above_the_keel: float  # m: in the hull's own axes, so that no wave moves it


def _above_the_keel(gear: Gear, place: Place, pose: CranePose | None) -> float:
    """Of the arm's highest point: a knuckle, or the head of a boom with a fly jib, may stand above the tip."""
    if isinstance(gear.arm, JointedArm) and not (pose and pose.joints):
        return gear.tip(place)[2]
    joints = pose.joints if pose and pose.joints else gear.arm.outline(place.radius)
    return gear.arm.foot_height + max(joint.up for joint in joints)


def tip_at(gear: Gear, place: Place, plane: Plane | None, pose: CranePose | None = None) -> Tip:
    """Without the `pose` that is measured, a jointed arm is taken as high as it can be there."""
    water, joints = plane or _AT_THE_KEEL, pose.joints if pose else ()
    above_the_keel = _above_the_keel(gear, place, pose)
    height = -water.depth((*gear.tip(place)[:2], above_the_keel))
    slope = water.slope_toward(place.slew)
    reach = place.radius + max(-height * math.sin(math.radians(slope)), 0)
    angle = gear.arm.angle_at(place.radius) if isinstance(gear.arm, RigidBoom) else None
    angle = angles_of(joints)[0] if joints else angle
    errs_high = plane is None or (isinstance(gear.arm, JointedArm) and not joints)
    return Tip(place.slew, reach, height, None if angle is None else angle + slope, errs_high, above_the_keel)


@dataclass(frozen=True)
class Leaning:
    """Where the tip would be at other places and with other loads. The hull leans in step with the moment."""

    gear: Gear
    limits: WorkingLimits
    place: Place
    load: float  # t
    tip: Tip
    plane: Plane
    scales: Scales | None  # None where the hull has not been weighed; it then stays as it lies

    def _tips(self, places: Places, load: float, luffs: bool) -> tuple[Array, Array]:
        """The reach and the height. Where it does not `luff`, the arm's own height stays."""
        gear, plane, (x, y) = self.gear, self.plane, self.gear.centre
        now = np.array(gear.weight(self.place, self.load).as_row())[:, None]
        mass, forward, to_port, _up = gear.weights(places.radius, places.bearing, np.array(load)) - now
        by_the_stern = to_starboard = sunk = 0 * mass
        middle = 0.0
        if scales := self.scales:
            a_metre, hull, middle = scales.a_metre, scales.hull, scales.hull.middle
            by_the_stern = (mass * middle - forward) / (a_metre.trimming * hull.half_length)
            to_starboard, sunk = -to_port / (a_metre.heeling * hull.half_breadth), mass / a_metre.mass
        (here_x, here_y, here_z), (ahead, aport) = gear.tip(self.place), places.bearing
        tip_x, tip_y = x + places.radius * ahead, y + places.radius * aport
        risen = gear.arm.pose(places.radius).tip_height - here_z if luffs else 0
        moved = plane.x * (tip_x - here_x) + plane.y * (tip_y - here_y) + plane.z * risen
        height = self.tip.height + moved + by_the_stern * (tip_x - middle) + to_starboard * tip_y - sunk
        slope = (plane.x + by_the_stern) * ahead + (plane.y + to_starboard) * aport
        return places.radius + np.maximum(-height * slope, 0), height

    def is_clear(self, places: Places, load: float, risen: float | None = None) -> Mask:
        """Of the limits of reach and height. With `risen`, the arm has risen by so many metres, whatever its radius."""
        reach, height = self._tips(places, load, luffs=risen is None and not isinstance(self.gear.arm, JointedArm))
        return (reach <= (self.limits.reach or np.inf)) & (height + (risen or 0) <= (self.limits.height or np.inf))

    def may_go_to(self, places: Places) -> Mask:
        """With this load, and set it down there: the hull then rights itself, and lifts the tip."""
        in_the_sector = within(self.limits.slew or ALL_ROUND, places.slew)
        return (
            in_the_sector
            & self.is_clear(places, self.load)
            & self.is_clear(places, min(self.gear.empty_hook, self.load))
        )

    def may_move(self, luffed: float, slewed: float) -> bool:
        """By so many metres and degrees."""
        shares = np.linspace(0, 1, 2 + int(abs(slewed) / _SLEW_TRIED))[1:]
        way = Places.of(self.place.radius + shares * luffed, self.place.slew + shares * slewed)
        return self.limits.allows_turn(self.place.slew, slewed) and bool(self.is_clear(way, self.load).all())


class WorkingFinding(NamedTuple):
    tip: Tip
    passed: Kind | None = None
    is_ahead: bool = False  # the present motion passes one within the look-ahead's seconds
    leaning: Leaning | None = None  # None where no limit is set


class _Fix(NamedTuple):
    height: float  # m above the keel
    load: float  # t


def _rates_in(half: Half[_Fix]) -> _Fix:
    """A second."""
    start, end, seconds = half
    return _Fix((end.height - start.height) / seconds, (end.load - start.load) / seconds)


class WorkingArea:
    def __init__(self, rig: Rig, look_ahead: float) -> None:
        self._rig, self._look_ahead = rig, look_ahead
        self._fixes = Fixes[_Fix]()

    def watch(self, pose: CranePose, plane: Plane | None, scales: Scales | None, now: float) -> WorkingFinding | None:
        """None where the crane's place is unknown."""
        gear, limits, load = self._rig.gear, self._rig.working_limits, pose.steady_load
        if pose.place is None or load is None or not limits.are_set:
            self._fixes.forget()
        if (place := pose.place) is None:
            return None
        tip = tip_at(gear, place, plane, pose)
        if not limits.are_set:
            return WorkingFinding(tip)
        halves = self._fixes.halves(_Fix(tip.above_the_keel, load or 0), now)
        leaning = Leaning(gear, limits, place, load or 0, tip, plane or _AT_THE_KEEL, scales)
        passed = limits.passed(tip.slew, tip.reach, tip.height)
        return WorkingFinding(tip, passed, not passed and self._leads_out(leaning, pose.motion, halves), leaning)

    def _leads_out(self, leaning: Leaning, motion: Motion, halves: tuple[Half[_Fix], Half[_Fix]] | None) -> bool:
        """By luffing, slewing or telescoping, or by the list that comes and goes with the load."""
        gear, place = leaning.gear, leaning.place
        rising = loading = 0.0
        if halves:
            early, late = map(_rates_in, halves)
            rising = steady_rate(early.height, late.height, _LEAST_RISE)
            loading = steady_rate(early.load, late.load, _LEAST_LOADING * gear.strongest)
        if motion == STILL and not rising and not loading:
            return False

        def is_clear(seconds: float) -> bool:
            there = Places.of(*onward(place, motion, seconds, gear.reach))
            load = (
                min(max(leaning.load + seconds * loading, gear.empty_hook), gear.strongest) if loading else leaning.load
            )
            return bool(leaning.is_clear(there, load, risen=seconds * rising).all())

        stays_in_the_sector = leaning.limits.allows_turn(place.slew, self._look_ahead * motion.slewing)
        return not (stays_in_the_sector and is_clear(self._look_ahead / 2) and is_clear(self._look_ahead))
