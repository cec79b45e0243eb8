"""What each sensor of a station sends for the true state: its quantity, with noise and faults, in its own raw form."""

import math
import random
from typing import NamedTuple

import numpy as np

from wheelhouse.files.yaml_tree import plain_key
from wheelhouse.monitor.sensor import Sensor
from wheelhouse.monitor.setup import Setup
from wheelhouse.simulators.cranes import SimulatedCrane
from wheelhouse.simulators.pontoon import Truth
from wheelhouse.simulators.scenario import Scenario
from wheelhouse.stability.arms import RigidBoom
from wheelhouse.units import GRAVITY, UNITS
from wheelhouse.vessel.station import JOINTS

_NOISE = {
    "heel": 0.01,
    "trim": 0.01,
    "draught": 0.002,
    "radius": 0.005,
    "boom_angle": 0.01,
    "slew": 0.02,
    "jib_angle": 0.01,
    "boom_length": 0.003,
    "crane_x": 0.003,
    "crane_y": 0.003,
    "wind_speed": 0.3,
}
_START = 86340  # a minute before midnight, so that every trial crosses it
_LOAD_NOISE = 0.0003  # of the crane's greatest capacity


class Signal(NamedTuple):
    field: str
    value: float  # infinite for an overload
    unit: str  # one of the product's own; a format that states its unit converts from it
    unitless: float  # for formats that state none, in the channel's unit
    sender: str | None = None


class Sensors:
    def __init__(self, scenario: Scenario, setup: Setup) -> None:
        self.scenario, self.setup = scenario, setup
        self._random = random.Random(scenario.seed)
        self._last: dict[Sensor, float] = {}
        self._units = {
            (source.name, plain_key(device.field_of(register))): register.unit
            for source in setup.station.sources
            for device in (source.modbus.devices if source.modbus else ())
            for register in device.registers
        }
        for source in (own for own in setup.station.sources if own.can):
            stated = [(own.field, own.unit) for own in source.bus.signals if (own.unit or "").lower() in UNITS]
            stated += [(field, node.unit) for node in source.bus.canopen for field in node.fields]
            self._units |= {(source.name, plain_key(field)): unit for field, unit in stated}

    def signals(self, source: str, truth: Truth) -> list[Signal]:
        values = ((sensor, self._faulty(sensor, truth)) for sensor in self.setup.of_source.get(source, ()))
        signals = [self._raw(sensor, value) for sensor, value in values if value is not None]
        fixed = any(signal.field == "latitude" for signal in signals)
        return signals + [Signal("utc", _START + truth.time, "s", 0)] * fixed

    def _true(self, sensor: Sensor, truth: Truth) -> float:
        plane, values, spec = truth.plane, truth.values, sensor.spec
        if spec.at:
            return plane.depth(spec.at) + truth.errors[sensor]
        if sensor.measures in ("heel", "trim"):
            return float(getattr(plane, sensor.measures)) + truth.errors[sensor]
        if sensor.crane is not None:
            return self._of_a_crane(sensor, truth.cranes[sensor.crane], truth)
        if sensor.measures == "ladder_angle" and (ladder := self.setup.vessel.ladder):
            return values["ladder_angle"] - plane.trim * float(ladder.along(0)[0]) * (spec.reference == "gravity")
        if sensor.measures in ("spud_load", "spud_down"):
            return values["spud_load"] / len(self.setup.vessel.spuds) if spec.spud else float(values["spud_load"] != 0)
        if sensor.tank:
            return truth.tanks[sensor.tank.name]
        value = values.get(plain_key(sensor.label), values.get(sensor.measures, 0.0))
        return 1 - value if spec.normally_closed else value

    def _of_a_crane(self, sensor: Sensor, crane: SimulatedCrane, truth: Truth) -> float:
        values, spec, gear = truth.values, sensor.spec, crane.gear
        if sensor.measures == "hook_load":
            alike = [
                own
                for own in self.setup.measuring["hook_load"]
                if (own.crane, own.spec.hook) == (sensor.crane, spec.hook)
            ]
            hook, falls = (gear.crane.hook, gear.crane.falls) if gear.crane else (None, None)
            if spec.hook and plain_key(spec.hook) != plain_key(hook or ""):
                reeved = crane.falls_of(spec.hook)
                return crane.of(values, "other_hook") * (spec.falls / reeved if spec.falls and reeved else 1)
            load = crane.of(values, "load") / (sum(bool(own.spec.cell) for own in alike) if spec.cell else 1)
            return load * spec.falls / falls if spec.falls and falls else load
        if sensor.measures not in JOINTS:
            return crane.of(values, "slew") % 360 if sensor.measures == "slew" else crane.of(values, sensor.measures)
        angle = crane.of(values, sensor.measures)
        if isinstance(gear.arm, RigidBoom):
            angle = gear.arm.angle_at(crane.of(values, "radius"))
        if spec.reference == "previous":
            names = crane.joint_names()
            return angle - crane.of(values, names[names.index(sensor.measures) - 1])
        return angle + truth.plane.slope_toward(crane.of(values, "slew")) * (spec.reference == "gravity")

    def _faulty(self, sensor: Sensor, truth: Truth) -> float | None:
        noise = _NOISE.get(sensor.measures, 0)
        if sensor.measures == "hook_load" and sensor.crane is not None:
            noise = _LOAD_NOISE * truth.cranes[sensor.crane].gear.strongest
        value = self._true(sensor, truth) + self._random.gauss(0, noise * self.scenario.noise)
        for fault in self.scenario.faults:
            if fault.channel == sensor.label and fault.at <= truth.time < fault.until:
                if fault.fault == "lost":
                    return None
                value = {
                    "freeze": self._last.get(sensor, value),
                    "drift": value + fault.size * (truth.time - fault.at),
                    "offset": value + fault.size,
                    "gain": value * fault.size,
                    "reversed": -value,
                    "senseless": 10 * sensor.high,
                    "overload": math.inf,
                }[fault.fault]
        self._last[sensor] = value
        return value

    def _raw(self, sensor: Sensor, value: float) -> Signal:
        spec, unit = sensor.spec, sensor.quantity.unit
        field = spec.field or spec.measures
        stated = self._units.get((sensor.source, plain_key(field))) or spec.unit
        base, _ = UNITS.get((stated or "").lower(), (unit, 1))
        if sensor.tank and base in ("m", "m3", "bar") and not spec.calibration:
            value, unit = value / 100 * sensor.tank.capacity, "m3"
            if base != "m3" and sensor.soundings is not None:
                value, unit = float(np.interp(value, *sensor.soundings[::-1])), "m"
        value -= spec.offset
        if base == "bar" and not spec.calibration:
            value, unit = value * sensor.density * GRAVITY / 100, "bar"
        value /= spec.scale * (spec.falls or 1)
        if spec.span:
            value, unit = 4 + 16 * (value - spec.span[0]) / (spec.span[1] - spec.span[0]), "mA"
        elif spec.calibration:
            values, raws = zip(*sorted((value, raw) for raw, value in spec.calibration), strict=True)
            value, unit = float(np.interp(value, values, raws)), base
        return Signal(field, value, unit, value / UNITS.get((stated or "").lower(), (unit, 1))[1], spec.sender)
