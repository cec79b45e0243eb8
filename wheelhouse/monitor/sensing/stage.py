"""Sensing: from readings to the water line, the crane's pose and the weights that should be aboard."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import NamedTuple

from wheelhouse.alerts.machine import AlertList
from wheelhouse.clock import Clock
from wheelhouse.monitor.condition import Basis, ConditionInForce
from wheelhouse.monitor.sensing.crane import NO_CRANE, CranePose, CraneSensors
from wheelhouse.monitor.sensing.fittings import Fittings, SpudSensors, measure_spuds
from wheelhouse.monitor.sensing.parking import Parked, Parking, RestingPose
from wheelhouse.monitor.sensing.plausibility import dead_gauges, impossible_gauges
from wheelhouse.monitor.sensing.samples import FROZEN, LatestSamples, Measured, Samples
from wheelhouse.monitor.sensing.water_line import WaterLine, attitude, water_line
from wheelhouse.monitor.sensing.water_plane import FittedPlane, WaterPlaneSensors
from wheelhouse.monitor.sensor import Sensor
from wheelhouse.monitor.setup import Setup
from wheelhouse.sensors.readings import SourceReading
from wheelhouse.stability.case import Case
from wheelhouse.stability.places import Place
from wheelhouse.stability.weights import NO_WEIGHT, Weight


class Hindsight(NamedTuple):
    """What the last step's weighing found out."""

    undeclared_mass: float = 0  # t
    stuck: tuple[Sensor, ...] = ()  # of the crane's
    is_held: bool = False  # by moorings, which would hide a lift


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
    crane: CranePose
    ladder_angle: Measured | None
    spuds: SpudSensors
    parked: Parked | None
    may_be_parked: bool  # the crane is silent with no load last seen on it, and only the crew can say why
    gear: Weight | None  # of the crane and its load, working or parked; None where that is unknown
    last_gear: Weight  # the same; or else at the last place that was known, with the last load
    expected: Weight | None  # all that the hull should be carrying; None where the gear's part is unknown

    @property
    def case(self) -> Case:
        return self.basis.case

    def with_last_gear(self) -> "Sensed":
        return self._replace(gear=self.last_gear, expected=_expected_weight(self.case, self.last_gear, self.spuds))


class SensingStage:
    def __init__(
        self, setup: Setup, condition: ConditionInForce, alerts: AlertList, parked: RestingPose | None
    ) -> None:
        self._setup, self._condition = setup, condition
        self._samples = LatestSamples(setup)
        self._fittings = Fittings(setup, condition)
        self._water_plane = WaterPlaneSensors(setup, alerts)
        gear, reach = setup.gear, setup.vessel.reach
        self._crane = CraneSensors(setup, gear, reach, alerts) if gear and reach else None
        self.parking = Parking(setup, gear, parked) if gear and setup.crane_sensors else None
        self._last_place, self._last_load = (
            (Place(gear.stowed.radius, gear.stowed.slew), gear.empty_hook) if gear else (Place(0, 0), 0.0)
        )
        self._strain = 0.0  # the load's moment at the last step, as a share of the crane's greatest
        self._last_disputed = -math.inf

    def sense(self, readings: Iterable[SourceReading], hindsight: Hindsight, clock: Clock) -> Sensed:
        setup = self._setup
        heard = self._samples.take(readings, clock.now)
        self._fittings.follow_tanks_and_hatches(heard, clock)
        basis = self._condition.basis
        case = basis.case

        fitted = self._water_plane.measure(heard, self._strain, clock)
        self._samples.freeze(fitted.frozen)
        self._last_disputed = clock.now if fitted.disputed else self._last_disputed
        if impossible := impossible_gauges(setup, case, fitted):
            fitted = replace(fitted, planes=(), gauges=0)
        stuck = dict.fromkeys(hindsight.stuck, FROZEN)
        believed = _without(heard, impossible | stuck)

        crane = self._crane.measure(case, believed, fitted.best, clock.now) if self._crane else NO_CRANE
        # A ladder's angle may need the trim, so what it and the pump change counts from the next step.
        self._fittings.follow_pump(believed)
        ladder_angle = self._fittings.follow_ladder(case, believed, fitted.best)
        spuds = measure_spuds(setup, believed)
        hull_shows_lifts = fitted.best is not None and not (spuds.may_hold_unseen or hindsight.is_held)
        parked = self.parking.follow(crane, believed, hull_shows_lifts, clock.now) if self.parking else None
        gear = _gear_weight(case, crane, parked)
        self._last_place = crane.place or self._last_place
        self._last_load = self._last_load if crane.steady_load is None else crane.steady_load
        if case.gear and crane.place and crane.steady_load is not None:
            self._strain = crane.steady_load * crane.place.radius / case.gear.capacity.rated_moment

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
            crane=crane,
            ladder_angle=ladder_angle,
            spuds=spuds,
            parked=parked,
            may_be_parked=self.parking is not None
            and self.parking.may_be_parked(believed)
            and not (parked and parked.believed),
            gear=gear,
            expected=expected,
            last_gear=gear or (case.gear.weight(self._last_place, self._last_load) if case.gear else NO_WEIGHT),
        )


def _without(samples: Samples, reasons: Mapping[Sensor, str]) -> Samples:
    if not reasons:
        return samples
    return {**samples, **{sensor: samples[sensor].disbelieved(reason) for sensor, reason in reasons.items()}}


def _gear_weight(case: Case, crane: CranePose, parked: Parked | None) -> Weight | None:
    if case.gear is None:
        return NO_WEIGHT
    if parked:
        return case.gear.weight(parked.pose.place, parked.pose.load) + parked.pose.correction
    if crane.place is None or crane.load.value is None:
        return None
    return case.gear.weight(crane.place, crane.load.value) + crane.correction


def _expected_weight(case: Case, gear: Weight | None, spuds: SpudSensors) -> Weight | None:
    return None if gear is None else case.resting_total + gear + spuds.support
