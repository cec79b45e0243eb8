"""Where a crane stands and what hangs from it. Of two sensors for one thing, the worse reading counts."""

from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from wheelhouse.alerts.machine import AlertList
from wheelhouse.clock import PERIOD
from wheelhouse.i18n import N_
from wheelhouse.monitor.rig import Rig
from wheelhouse.monitor.sensing.hooks import Hooks, OtherHook, loads_of
from wheelhouse.monitor.sensing.motion import STILL, Motion, Track
from wheelhouse.monitor.sensing.plane import Plane
from wheelhouse.monitor.sensing.rigging import Rigging
from wheelhouse.monitor.sensing.samples import Measured, Samples, why_unknown, worst_quality
from wheelhouse.monitor.sensor import BEYOND_REACH, Sensor
from wheelhouse.stability.arms import Arm, Joint, JointedArm, RigidBoom
from wheelhouse.stability.case import Case
from wheelhouse.stability.places import Place
from wheelhouse.stability.weights import NO_WEIGHT, Weight
from wheelhouse.units import turn
from wheelhouse.vessel.sectors import arc_of
from wheelhouse.vessel.station import JOINTS, QUANTITIES

ENTERED = N_("entered")  # the source of a figure that has no sensor, and is taken from the condition
FIXED = N_("fixed")  # that of the slew of a crane that cannot slew
_KEPT_DECIMALS = 3  # decimals: of a tonne; no load cell tells less
_RECONCILED = 0.7  # share of their tolerance: two sensors that disagreed must come this close, or the alert flickers
# s: the steady load is the mean over this. It spans a whole swing of a hoist rope's ringing, and is short enough that a
# load which is really too heavy has hardly left the ground.
_STEADY_OVER = 1.4

CraneQuantity = Literal["hook_load", "radius", "slew"]


class Comparison(NamedTuple):
    """Of two or more sensors for one thing."""

    quantity: CraneQuantity
    apart: bool


@dataclass(frozen=True)
class CranePose:
    load: Measured
    radius: Measured
    slew: Measured
    place: Place | None  # within the boom's reach; None where radius or slew is unknown
    overloaded: bool = False  # a load cell says so, without a number
    motion: Motion = STILL
    joints: Sequence[Joint] = ()  # of a jointed arm
    correction: Weight = NO_WEIGHT  # from the arm's assumed pose to its real one
    comparisons: Sequence[Comparison] = ()
    steady_load: float | None = None  # t; `load` is the reading of this instant, with the rope's ringing
    other_hooks: Sequence[OtherHook] | None = ()  # whose loads are part of both; None where one is unknown
    rigging: Rigging = Rigging()  # noqa: RUF009
    least_load: float | None = None  # t: the steady load of the hooks that can be told

    @property
    def is_known(self) -> bool:
        return self.place is not None and self.load.value is not None

    @property
    def lacks_an_entry(self) -> bool:
        """A figure that has no sensor is not in the condition either."""
        return any(each.source == ENTERED and each.value is None for each in (self.load, self.radius, self.slew))


_NOTHING = Measured(0.0, "good", "")
NO_CRANE = CranePose(_NOTHING, _NOTHING, _NOTHING, Place(0.0, 0.0), steady_load=0.0)


class CraneSensors:
    def __init__(self, rig: Rig, alerts: AlertList) -> None:
        self._rig, self._measuring, self._alerts = rig, rig.measuring, alerts
        self._hooks, self._track = Hooks(rig), Track()
        self._recent_loads: deque[tuple[float, float]] = deque(maxlen=round(_STEADY_OVER / PERIOD))  # with their times

    def measure(self, case: Case, samples: Samples, plane: Plane | None, rigging: Rigging, now: float) -> CranePose:
        gear, comparisons = case.gears[self._rig.number], list[Comparison]()

        def settled(quantity: CraneQuantity, sensors: list[Sensor], values: list[float | None]) -> Measured:
            if not sensors:
                return _entered(quantity, case.at_work(self._rig.number))
            known = [value for value in values if value is not None]
            apart = self._are_apart(quantity, known)
            if len(known) > 1:
                comparisons.append(Comparison(quantity, apart))
            return self._worse_of(quantity, sensors, samples, known, apart)

        slew_sensors = self._measuring["slew"]
        slew = settled("slew", slew_sensors, [samples[sensor].value for sensor in slew_sensors])

        radius_sensors, joints = list(self._measuring["radius"]), list[Joint]()
        radii = [samples[sensor].value for sensor in radius_sensors]
        outer = [sensor for name in JOINTS[1:] for sensor in self._measuring[name] if isinstance(gear.arm, JointedArm)]
        for boom in self._measuring["boom_angle"]:
            angles = None if rigging.is_unsaid else _link_angles([boom, *outer], samples, slew.value, plane)
            reached, joints = _reached(gear.arm, angles) if angles else (None, [])
            radius_sensors += [boom, *outer]
            radii.append(reached)
        radius = settled("radius", radius_sensors, radii)
        if self._rig.can_be_rerigged and (radius.value or 0) > gear.reach[1] + BEYOND_REACH:
            rigging = rigging._replace(is_unsaid=True)  # it is not as it was said to be

        load_sensors, falls = self._hooks.in_use, gear.crane.falls if gear.crane else None
        load = settled(
            "hook_load", load_sensors, loads_of(load_sensors, [samples[s].value for s in load_sensors], falls)
        )
        others = self._hooks.others(samples, radius.value)
        added = sum(hook.as_at_the_tip for hook in others or ())
        steady_load = least_load = self._steady(load, load_sensors, samples, falls, added, now)
        if others is None:
            load = Measured(None, why_unknown(samples[sensor] for sensor in self._measuring["hook_load"]), load.source)
            steady_load = None
        load = load._replace(value=load.value + added) if load.value is not None and added else load

        place, correction = None, NO_WEIGHT
        if radius.value is not None and slew.value is not None and not (rigging.is_unsaid or rigging.is_lost):
            shortest, longest = gear.reach
            place = Place(min(max(radius.value, shortest), longest), slew.value)
            correction = gear.correction(joints, place, load.value or 0) if joints else NO_WEIGHT
        overloaded = any(samples[sensor].overloaded for sensor in self._measuring["hook_load"])
        motion, arm = self._track.motion(place, now, gear.centre), joints if place else []
        return CranePose(
            load,
            radius,
            slew,
            place,
            overloaded,
            motion,
            arm,
            correction,
            comparisons,
            steady_load,
            others,
            rigging,
            least_load,
        )

    def _steady(
        self, load: Measured, sensors: list[Sensor], samples: Samples, falls: int | None, added: float, now: float
    ) -> float | None:
        if load.value is None:
            self._recent_loads.clear()
            return None
        means = [
            own.value if own.value is None or own.mean is None else own.mean
            for own in map(samples.__getitem__, sensors)
        ]
        known = (each for each in loads_of(sensors, means, falls) if each is not None)
        self._recent_loads.append((now, max(known, default=load.value) + added))
        loads = [own for time, own in self._recent_loads if now - time <= _STEADY_OVER]  # fewer, where steps are late
        return round(sum(loads) / len(loads), _KEPT_DECIMALS)

    def _were_apart(self, quantity: CraneQuantity) -> bool:
        return self._alerts.is_active("sensors_disagree", f"{self._rig.subject} {quantity}".strip())

    def _are_apart(self, quantity: CraneQuantity, known: list[float]) -> bool:
        if len(known) <= 1:
            return False
        first, sensors = known[0], self._measuring[quantity]
        spread = max(abs(turn(first, other)) for other in known) if quantity == "slew" else max(known) - min(known)
        if quantity == "radius":  # which a boom's angle may give with no radius sensor at all
            tolerance = max((sensor.tolerance for sensor in sensors), default=QUANTITIES["radius"].tolerance)
        else:
            tolerance = sensors[0].tolerance
        return spread > tolerance * (_RECONCILED if self._were_apart(quantity) else 1)

    def _worse_of(
        self, quantity: CraneQuantity, sensors: list[Sensor], samples: Samples, known: list[float], apart: bool
    ) -> Measured:
        source = " + ".join(dict.fromkeys([sensor.source for sensor in sensors]))
        own = [samples[sensor] for sensor in sensors]
        if not known:
            return Measured(None, why_unknown(own), source)
        if apart and quantity == "slew":  # no side is the worse one, so two that differ leave it unknown
            return Measured(None, "invalid", source)
        value = known[0] if quantity == "slew" else max(known)
        # The one that is left of two that disagreed may be the wrong one.
        if apart or (len(known) == 1 and self._were_apart(quantity)):
            return Measured(value, "doubtful", source)
        return Measured(value, worst_quality([sample for sample in own if sample.value is not None]), source)


def _entered(quantity: CraneQuantity, case: Case) -> Measured:
    limits = case.gears[case.number].slew_limits
    if quantity == "slew" and not arc_of(limits):
        return Measured(limits[0] % 360, "good", FIXED)
    if not case.lift:
        return Measured(None, "missing", ENTERED)
    (radius, slew), load = case.hoistings[case.number]
    return Measured(
        load if quantity == "hook_load" else radius if quantity == "radius" else slew % 360, "doubtful", ENTERED
    )


def _reached(arm: Arm, angles: list[float]) -> tuple[float | None, list[Joint]]:
    """The radius, and the joints of an arm that has any."""
    if isinstance(arm, JointedArm):
        joints = arm.joints(angles)
        return arm.foot_radius + joints[-1].out, joints
    return (arm.radius_at(angles[0]) if isinstance(arm, RigidBoom) else None), []


def _link_angles(links: list[Sensor], samples: Samples, slew: float | None, plane: Plane | None) -> list[float] | None:
    """Above the deck's plane."""
    angles: list[float] = []
    for sensor in links:
        if (angle := samples[sensor].value) is None:
            return None
        if sensor.spec.reference == "previous":
            angle += angles[-1]
        elif sensor.spec.reference == "gravity":
            if slew is None or plane is None:
                return None
            angle -= plane.slope_toward(slew)
        angles.append(angle)
    return angles
