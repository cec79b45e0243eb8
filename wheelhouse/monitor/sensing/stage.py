"""Sensing: from readings to the water line, the crane's pose and the weights that should be aboard."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from wheelhouse.alerts.machine import AlertList
from wheelhouse.clock import Clock
from wheelhouse.monitor.condition import Basis, ConditionInForce
from wheelhouse.monitor.rig import Rig
from wheelhouse.monitor.sensing.crane import NO_CRANE, CranePose, CraneSensors
from wheelhouse.monitor.sensing.fittings import Fittings, SpudSensors, measure_spuds
from wheelhouse.monitor.sensing.parking import Parked, Parking, RestingPose
from wheelhouse.monitor.sensing.plane import Plane
from wheelhouse.monitor.sensing.plausibility import dead_gauges, impossible_gauges
from wheelhouse.monitor.sensing.rigging import Rigging, RiggingSensors
from wheelhouse.monitor.sensing.samples import FROZEN, LatestSamples, Measured, Samples
from wheelhouse.monitor.sensing.water_line import WaterLine, attitude, water_line
from wheelhouse.monitor.sensing.water_plane import FittedPlane, WaterPlaneSensors
from wheelhouse.monitor.sensor import Sensor
from wheelhouse.monitor.setup import Setup
from wheelhouse.sensors.readings import SourceReading
from wheelhouse.stability.case import Case
from wheelhouse.stability.gear import Gear
from wheelhouse.stability.places import Hoisting, Place
from wheelhouse.stability.weights import NO_WEIGHT, Weight


class Hindsight(NamedTuple):
    """What the last step's weighing found out."""

    undeclared_mass: float = 0  # t
    stuck: tuple[Sensor, ...] = ()  # of the crane's
    is_held: bool = False  # by moorings, which would hide a lift


class SensedCrane(NamedTuple):
    pose: CranePose
    parked: Parked | None
    may_be_parked: bool  # it is silent with no load last seen on it, and only the crew can say why
    weight: Weight | None  # with its load, working or parked; None where that is unknown
    last_weight: Weight  # the same; or else at the last place that was known, with the last load
    seconds_to_switch_off: float | None = None  # where the crew has said that they are about to park it

    @property
    def is_parked(self) -> bool:
        return self.parked is not None and self.parked.believed


_WITHOUT_A_CRANE = SensedCrane(NO_CRANE, None, False, NO_WEIGHT, NO_WEIGHT)


class Sensed(NamedTuple):
    basis: Basis  # the condition, with tanks and hatches as they are gauged
    heard: Samples  # each sensor's latest
    believed: Samples  # the same, without the values that cannot be true
    notes: Mapping[Sensor, str]  # why a sensor that has a value is not simply believed
    fitted: FittedPlane  # how the sensors of the water plane agree
    agreed_for: float  # s since they last did not
    water: WaterLine
    heel: Measured
    trim: Measured
    cranes: tuple[SensedCrane, ...]
    ladder_angle: Measured | None
    spuds: SpudSensors
    gear: Weight | None  # of every crane and its load, working or parked; None where one is unknown
    expected: Weight | None  # all that the hull should be carrying; None where the gear's part is unknown
    number: int = 0  # of the crane that is being looked at

    @property
    def case(self) -> Case:
        return self.basis.case

    @property
    def own(self) -> SensedCrane:
        return self.cranes[self.number] if self.cranes else _WITHOUT_A_CRANE

    @property
    def crane(self) -> CranePose:
        return self.own.pose

    @property
    def parked(self) -> Parked | None:
        return self.own.parked

    @property
    def other_cranes(self) -> list[SensedCrane]:
        return [crane for number, crane in enumerate(self.cranes) if number != self.number]

    def looking_at(self, number: int) -> "Sensed":
        return self if number == self.number else self._replace(number=number)

    def with_last_gear(self) -> "Sensed":
        last = sum((crane.last_weight for crane in self.cranes), NO_WEIGHT)
        return self._replace(gear=last, expected=_expected_weight(self.case, last, self.spuds))


class CraneSensing:
    def __init__(self, rig: Rig, condition: ConditionInForce, alerts: AlertList, parked: RestingPose | None) -> None:
        self._rig, self._sensors = rig, CraneSensors(rig, alerts)
        self.rigging = RiggingSensors(rig, condition, parked.stand if parked else None)
        self.parking = Parking(rig, parked) if rig.sensors else None
        self._last = Hoisting(Place(rig.gear.stowed.radius, rig.gear.stowed.slew), rig.gear.empty_hook)
        self.strain = 0.0  # the load's moment at the last step, as a share of the crane's greatest

    def sense(
        self, case: Case, samples: Samples, plane: Plane | None, rigging: Rigging, hull_shows_lifts: bool, now: float
    ) -> SensedCrane:
        gear, parking = case.gears[self._rig.number], self.parking
        pose = self._sensors.measure(case, samples, plane, rigging, now)
        parked = parking.follow(pose, samples, self.rigging.stand, hull_shows_lifts, now) if parking else None
        weight = _gear_weight(gear, pose, parked)
        self._last = Hoisting(
            pose.place or self._last.place, self._last.load if pose.steady_load is None else pose.steady_load
        )
        if pose.place and pose.steady_load is not None:
            self.strain = pose.steady_load * pose.place.radius / gear.capacity.rated_moment
        may_be_parked = parking is not None and parking.may_be_parked(samples) and not (parked and parked.believed)
        seconds = parking.seconds_to_switch_off if parking else None
        return SensedCrane(pose, parked, may_be_parked, weight, weight or gear.weight(*self._last), seconds)


class SensingStage:
    def __init__(
        self,
        setup: Setup,
        rigs: Sequence[Rig],
        condition: ConditionInForce,
        alerts: AlertList,
        parked: Mapping[int, RestingPose],
    ) -> None:
        self._setup, self._condition = setup, condition
        self._samples = LatestSamples(setup)
        self._fittings = Fittings(setup, condition)
        self._water_plane = WaterPlaneSensors(setup, alerts)
        self.cranes = [CraneSensing(rig, condition, alerts, parked.get(rig.number)) for rig in rigs]
        self._last_disputed = -math.inf

    def sense(self, readings: Iterable[SourceReading], hindsight: Hindsight, clock: Clock) -> Sensed:
        setup = self._setup
        heard = self._samples.take(readings, clock.now)
        self._fittings.follow_tanks_and_hatches(heard, clock)
        self._fittings.follow_spuds(heard)
        stuck = {sensor: FROZEN for sensor in hindsight.stuck if heard[sensor].value is not None}
        riggings = [crane.rigging.follow(_without(heard, stuck)) for crane in self.cranes]
        basis = self._condition.basis
        case = basis.case

        fitted = self._water_plane.measure(heard, max((crane.strain for crane in self.cranes), default=0), clock)
        self._samples.freeze(fitted.frozen)
        self._last_disputed = clock.now if fitted.disputed else self._last_disputed
        if impossible := impossible_gauges(setup, case, fitted):
            fitted = replace(fitted, planes=(), gauges=0)
        believed = _without(heard, impossible | stuck)

        # A ladder's angle may need the trim, so what it and the pump change counts from the next step.
        self._fittings.follow_pump(believed)
        ladder_angle = self._fittings.follow_ladder(case, believed, fitted.best)
        spuds = measure_spuds(setup, believed)
        hull_shows_lifts = fitted.best is not None and not (spuds.may_hold_unseen or hindsight.is_held)
        cranes = tuple(
            crane.sense(case, believed, fitted.best, rigging, hull_shows_lifts, clock.now)
            for crane, rigging in zip(self.cranes, riggings, strict=True)
        )
        weights = [crane.weight for crane in cranes if crane.weight is not None]
        gear = sum(weights[1:], weights[0] if weights else NO_WEIGHT) if len(weights) == len(cranes) else None

        expected = _expected_weight(case, gear, spuds)
        mass = None if expected is None else expected.mass + hindsight.undeclared_mass
        water = water_line(setup, case, fitted, believed, mass)
        dead = {} if fitted.gauges else dead_gauges(setup, believed, water.plane)
        return Sensed(
            basis=basis,
            heard=heard,
            believed=_without(believed, dead),
            notes={**fitted.notes, **impossible, **stuck, **dead},
            fitted=fitted,
            agreed_for=clock.now - self._last_disputed,
            water=water,
            heel=attitude(setup, "heel", fitted, believed),
            trim=attitude(setup, "trim", fitted, believed),
            cranes=cranes,
            ladder_angle=ladder_angle,
            spuds=spuds,
            gear=gear,
            expected=expected,
        )


def _without(samples: Samples, reasons: Mapping[Sensor, str]) -> Samples:
    if not reasons:
        return samples
    return {**samples, **{sensor: samples[sensor].disbelieved(reason) for sensor, reason in reasons.items()}}


def _gear_weight(gear: Gear, crane: CranePose, parked: Parked | None) -> Weight | None:
    if parked:
        return gear.weight(parked.pose.place, parked.pose.load) + parked.pose.correction
    if crane.place is None or crane.load.value is None:
        return None
    return gear.weight(crane.place, crane.load.value) + crane.correction


def _expected_weight(case: Case, gear: Weight | None, spuds: SpudSensors) -> Weight | None:
    return None if gear is None else case.resting_total + gear + spuds.support
