"""A hull that answers its loads and the waves: heel, trim and sinkage each swing about the exact equilibrium."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from wheelhouse.files.yaml_tree import plain_key
from wheelhouse.hydrostatics.solids import Array
from wheelhouse.monitor.sensing.plane import Plane
from wheelhouse.monitor.sensor import Sensor
from wheelhouse.monitor.setup import Setup
from wheelhouse.rules.rule_book import case_for
from wheelhouse.simulators.convoy import Convoy
from wheelhouse.simulators.cranes import SimulatedCrane
from wheelhouse.simulators.disturbances import Hoist, Passing, Traffic
from wheelhouse.simulators.scenario import Scenario
from wheelhouse.simulators.script import Script
from wheelhouse.stability.fillings import with_fillings
from wheelhouse.stability.kinds.spuds import support
from wheelhouse.stability.places import Place, Places
from wheelhouse.stability.weights import Weight
from wheelhouse.units import GRAVITY

_FOLLOWED = ("ladder_angle", "pumping", "cargo")  # keys of the condition that a scenario can move
_DAMPING, _SUBSTEP, _COMPONENTS = 0.25, 0.025, 7


class Truth(NamedTuple):
    time: float
    plane: Plane
    values: dict[str, float]  # by `plain_key` of a motion or a channel
    tanks: dict[str, float]
    errors: dict[Sensor, float]  # what sound sensors of the water plane read beyond it
    cranes: Sequence[SimulatedCrane] = ()


class Pontoon:
    def __init__(self, scenario: Scenario, setup: Setup, statics_every: float = 0) -> None:
        """A long run saves time by finding the position of rest only once in so many seconds."""
        self.scenario, self.setup, self._statics_every, self._statics_due = scenario, setup, statics_every, 0.0
        self._case = case_for(setup.vessel, setup.first_condition)
        self._cranes = [
            SimulatedCrane(self._case, number, scenario.true_duties.get(name or "crane"))
            for number, name in enumerate(setup.vessel.gear_names)
        ]
        start = {key: value for crane in self._cranes for key, value in crane.start.items()} | {"wind_speed": 6.0}
        start |= {key: float(getattr(setup.first_condition, key)) for key in _FOLLOWED}
        start |= {"spud_load": 0, "moorings": 0, "engine": 1, "helm": 0}
        self._followed: dict[str, float] = {}
        self._tanks = {tank.name: float(f) for tank, f in zip(setup.vessel.tanks, self._case.fillings[0], strict=False)}
        start |= {f"tank {plain_key(name)}": filling for name, filling in self._tanks.items()}
        self.script = Script(
            scenario,
            start | {plain_key(name): value for name, value in scenario.start.items()},
            self._cranes,
            setup.hull.top,
        )
        self._traffic, self._riggings = Traffic(scenario.ships), list[object]()
        self._hoists = [Hoist(scenario.deck.ringing, scenario.deck.swinging) for _ in self._cranes]
        self._slack_at: float | None = None  # the gear's heeling moment at which the moorings are slack

        random, waves = np.random.default_rng(scenario.seed), scenario.waves
        sizes = [math.radians(waves.roll), math.radians(waves.pitch), waves.heave] + [waves.chop] * len(setup.sensors)
        self._sizes = np.array(sizes) / math.sqrt(2 * _COMPONENTS)
        self._pace = 2 * np.pi / waves.period * random.uniform(0.7, 1.4, (len(sizes), _COMPONENTS))
        self._pace[3:] *= 2
        self._phase = random.uniform(0, 2 * np.pi, self._pace.shape)

        first = self.script.at(0)
        self._convoy = scenario.convoy and Convoy(scenario.convoy, first["engine"], first["helm"], scenario.seed)
        self._time, self._settled_for = 0.0, [math.nan]
        self._state: Array | None = None
        self._rest, self._natural = np.zeros(3), np.ones(3)
        self._settle(self._values(0), 0)
        self._motion, self._speed = self._rest.copy(), np.zeros(3)

    def _values(self, time: float) -> dict[str, float]:
        values = self.script.at(time)
        for crane in self._cranes:
            if joints := crane.joints(values):
                values[crane.key("radius")] = crane.gear.arm.foot_radius + joints[-1].out
        return values

    def _settle(self, values: dict[str, float], time: float) -> None:
        if list(values.values()) == self._settled_for:
            return
        self._settled_for = list(values.values())
        tanks = {name: round(values[f"tank {plain_key(name)}"], 1) for name in self._tanks}
        followed = {key: round(values[key] * 2) / 2 for key in _FOLLOWED}
        riggings: list[object] = [crane.rigging(values) for crane in self._cranes]
        if (tanks, followed, riggings) != (self._tanks, self._followed, self._riggings):
            self._tanks, self._followed, self._riggings, self._state = tanks, followed, riggings, None
            condition = with_fillings(self.setup.first_condition, tanks).model_copy(update=followed)
            for crane in self._cranes:
                condition = crane.rigged(condition, values)
            self._case = case_for(self.setup.vessel, condition)
            for crane, gear in zip(self._cranes, self._case.gears, strict=True):
                crane.follow(gear)
        extra = Weight(moment_up=self.scenario.raise_kg * self._case.resting_total.mass)
        extra += self.script.undeclared(values, time) + self._pull_of_moorings(values)
        for spud in self.setup.vessel.spuds:
            extra += support(spud, values["spud_load"] / len(self.setup.vessel.spuds))
        extra = sum((crane.correction(values) for crane in self._cranes), extra)
        case = self._case.at_work(0, [crane.hoisting(values) for crane in self._cranes]) if self._cranes else self._case
        place, load = case.hoistings[0] if self._cranes else (Place(0, 0), 0.0)
        loading = case.loading(Places.of(*place, extra), load)
        position = self._case.floater.settle(loading, self._state, give_up=0.6, quick=True)
        self._state = position.state if position.afloat[0] else None
        heel, trim, level = position.state[:3, 0]
        self._rest = np.array([heel, trim, level - math.sin(trim) * self.setup.hull.middle])
        gyration = 0.9 * self.setup.hull.half_breadth  # with the water that rolls along
        roll = math.sqrt(GRAVITY * max(float(position.stiffness[0]), 0.05)) / gyration
        self._natural = np.array([min(roll, 3), 1.6, 1.8])
        self._stiffness = float(position.displacement[0] * max(position.stiffness[0], 0.05))  # t·m a radian

    def _pull_of_moorings(self, values: dict[str, float]) -> Weight:
        hull = self.setup.hull
        moment = sum(crane.gear.weight(*crane.hoisting(values)).moment_to_port for crane in self._cranes)
        self._slack_at = moment if self._slack_at is None or not values["moorings"] else self._slack_at
        return Weight.at(values["moorings"] * (self._slack_at - moment) / hull.port, (hull.middle, hull.port, 0))

    def _swinging(self, values: dict[str, float], seconds: float) -> Array:
        """How far a swinging load moves the position of rest. It pulls at the tip, which is high."""
        pull = 0j
        for crane, hoist in zip(self._cranes, self._hoists, strict=True):
            place, load = crane.hoisting(values)
            x, y, height = crane.gear.tip(place)
            tip = complex(x - height * self._motion[1], y - height * self._motion[0])
            pull += load * hoist.swing(tip, max(height - self.setup.hull.top, 1), load > crane.gear.least_lift, seconds)
        lengthwise = self._stiffness * (self.setup.hull.half_length / self.setup.hull.half_breadth) ** 2
        return np.array([-pull.imag / self._stiffness, -pull.real / lengthwise, 0])

    def _errors(
        self, values: dict[str, float], chop: list[float], ship: Passing, rolling: float
    ) -> dict[Sensor, float]:
        deck, hull, errors = self.scenario.deck, self.setup.hull, {}
        hoistings = [crane.hoisting(values) for crane in self._cranes]
        over_the_side = sum(-load * place.radius * place.to_port for place, load in hoistings)
        twist = (
            deck.twist * over_the_side / max((crane.gear.capacity.rated_moment for crane in self._cranes), default=1)
        )
        for sensor, own in zip(self.setup.sensors, chop, strict=True):
            if at := sensor.spec.at:
                in_a_trough = ship.curve * ((at[0] - hull.middle) ** 2 - hull.half_length**2 / 3) / 2
                errors[sensor] = own + in_a_trough - deck.sag - math.copysign(1, (at[0] - hull.middle) * at[1]) * twist
            elif sensor.measures == "heel":
                felt = twist / hull.half_breadth - deck.pendulum * rolling / GRAVITY
                errors[sensor] = ship.slope_across + math.degrees(felt)
            elif sensor.measures == "trim":
                errors[sensor] = ship.slope_along
        return errors

    def _plane(self, heel: float, trim: float, sinkage: float) -> Plane:
        return Plane(math.sin(trim), math.sin(heel) * math.cos(trim), sinkage + math.sin(trim) * self.setup.hull.middle)

    @property
    def plane_at_rest(self) -> Plane:
        return self._plane(*self._rest.tolist())

    def advance(self, time: float) -> Truth:
        values = self._values(time)
        if not self._statics_every:
            self._settle(values, time)
        elif time >= self._statics_due:
            self._statics_due, middle = round(time + self._statics_every, 4), time + self._statics_every / 2
            self._settle(self._values(middle), middle)
        count = max(1, round((time - self._time) / _SUBSTEP))
        span, self._time = (time - self._time) / count, time
        rest, ship = self._rest + self._swinging(values, span * count), self._traffic.at(time)
        for _ in range(count):
            acceleration = self._natural * (self._natural * (rest - self._motion) - 2 * _DAMPING * self._speed)
            self._speed += span * acceleration
            self._motion += span * self._speed
        swell = np.sin(self._pace * time + self._phase)
        waves = self._sizes * swell.sum(axis=1)
        heel, trim, sinkage = (self._motion + waves[:3]).tolist()
        heel, trim, sinkage = heel + math.radians(ship.roll), trim + math.radians(ship.pitch), sinkage + ship.heave
        plane = self._plane(heel, trim, sinkage)
        # The tip rides up and down with the roll, and the load cell feels it.
        roll_acceleration = ship.roll_acceleration - float(self._sizes[0] * (swell[0] * self._pace[0] ** 2).sum())
        for crane, hoist in zip(self._cranes, self._hoists, strict=True):
            place, tension = crane.hoisting(values).place, hoist.tension(crane.of(values, "load"), span * count)
            values[crane.key("load")] = tension * (1 + roll_acceleration * place.radius * place.to_port / GRAVITY)
        values |= self._convoy.advance(time, values["engine"], values["helm"]) if self._convoy else {}
        errors = self._errors(values, waves[3:].tolist(), ship, roll_acceleration + float(acceleration[0]))
        return Truth(time, plane, values, self._tanks, errors, self._cranes)
