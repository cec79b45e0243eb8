"""A seeded crane pontoon of any usual size, and ordinary work for it in which nothing is wrong.

Its files are a little out, its gauges have drifted and its hull twists. Ships pass. Loads stay within four fifths of
what the true vessel may lift, so a monitor has no cause to call anybody.
"""

import math
from itertools import pairwise
from random import Random
from typing import NamedTuple

import numpy as np

from wheelhouse.monitor.commands import Command, ConfirmParked, ExpectIntake
from wheelhouse.monitor.setup import Setup
from wheelhouse.rules.rule_book import case_for
from wheelhouse.simulators.scenario import Deck, Fault, Move, Scenario, Ship, Waves
from wheelhouse.stability.load_range import load_ranges
from wheelhouse.stability.places import Place, Places
from wheelhouse.stability.weights import NO_WEIGHT, Weight
from wheelhouse.vessel.condition import Condition
from wheelhouse.vessel.condition import Weight as DeckWeight
from wheelhouse.vessel.model import Vessel
from wheelhouse.vessel.station import Station

_MOST_SHARE = 0.8  # of the true limit
_GAUGES = {"AP": (0.1, 0.46), "AS": (0.1, -0.46), "FP": (0.9, 0.46), "FS": (0.9, -0.46)}  # shares of length and breadth
_FUEL = 20  # %


class Day(NamedTuple):
    scenario: Scenario
    setup: Setup
    commands: dict[int, Command]  # by the second at which the crew gives each, if it is needed


def random_setup(chance: Random) -> Setup:
    length = chance.uniform(22, 55)
    breadth, depth = length * chance.uniform(0.36, 0.45), 1.2 + length * chance.uniform(0.04, 0.05)
    mass, reach = length * breadth * depth * chance.uniform(0.4, 0.5), length * chance.uniform(0.7, 0.85)
    moment = mass * breadth * chance.uniform(0.05, 0.08)  # t·m, that the crane is rated for
    crane = {
        "slew_centre": [chance.uniform(0.55, 0.65) * length, 0],
        "dynamic_factor": chance.choice((1.15, 1.2, 1.3)),
        "hook_block": 0.012 * moment / breadth,
        "superstructure": {"mass": 0.13 * mass, "radius": -0.12 * breadth, "height": depth + 2},
        "boom": {"length": 1.1 * reach, "foot_radius": 1, "foot_height": depth + 2, "mass": 0.014 * mass}
        | {"centre": 0.5 * reach, "wind_area": reach, "shape": "lattice"},
        "chart": {
            "between_radii": "linear",
            "tables": [
                {"max_list": 5, "capacity": [[r * reach, moment / reach / r**0.8] for r in (0.25, 0.4, 0.6, 0.8, 1)]}
            ],
        },
    }
    fuel = {
        "box": {"length": 0.15 * length, "breadth": 0.4 * breadth, "depth": 0.8 * depth},
        "at": [0.15 * length, 0, 0],
    }
    vessel = Vessel.model_validate(
        {
            "format": 1,
            "name": f"Pontoon {length:.0f} x {breadth:.0f}",
            "kind": "floating_crane",
            "water_density": 1,
            "max_draught": depth - 0.45,
            "hull": [{"name": "hull", "box": {"length": length, "breadth": breadth, "depth": depth}}],
            "weights": [{"name": "lightship", "mass": mass, "at": [0.49 * length, 0, 0.6 * depth]}],
            "tanks": [{"name": "fuel", "density": 0.85, **fuel}],
            "openings": [{"name": "vent", "at": [0.15 * length, -0.35 * breadth, depth + 0.4], "weathertight": False}],
            "windage": [{"name": "hull and house", "area": 2 * length, "height": depth + 1.5, "shape": "solid"}],
            "crane": crane,
        }
    )
    channels: list[dict[str, object]] = [{"measures": name, "source": "deck"} for name in ("heel", "trim")]
    channels += [
        {"measures": "draught", "source": "deck", "field": name, "at": [along * length, across * breadth, 0.1]}
        for name, (along, across) in _GAUGES.items()
    ]
    channels += [
        {"measures": name, "source": "crane", "field": name.upper()} for name in ("hook_load", "radius", "slew")
    ]
    sources = [{"name": name, "serial": f"/dev/wheelhouse/{name}", "baud": 38400} for name in ("deck", "crane")]
    station = Station.model_validate({"format": 1, "vessel": "vessel.yaml", "sources": sources, "channels": channels})
    return Setup(station, vessel, Condition(tanks={"fuel": _FUEL}))


class _Crew:
    """Writes the moves, one job after another."""

    def __init__(self, chance: Random, setup: Setup, file_error: Weight) -> None:
        self._case, self._aboard = case_for(setup.vessel, setup.first_condition), file_error
        self.chance, self.hull, self.gear = chance, setup.hull, self._case.gears[0]
        self._reach = self.gear.reach[1]
        self.time, self.place, self.moves = 20.0, self.outboard(), list[Move]()

    def outboard(self) -> Place:
        slew = self.chance.choice((1, -1)) * self.chance.uniform(55, 115)
        clear = (self.hull.port + 2) / abs(math.sin(math.radians(slew)))
        return Place(self.chance.uniform(clear, max(clear, 0.8 * self._reach)), slew)

    def over_the_deck(self, least_slew: float = 168) -> Place:
        """On the side where the crane is, and well within the edge."""
        while True:
            slew = math.copysign(self.chance.uniform(least_slew, 180), self.place.slew)
            x, y, _ = self.gear.tip(place := Place(self.chance.uniform(0.27, 0.42) * self._reach, slew))
            if self.hull.covers(x + 1, y + math.copysign(1, y)):
                return place

    def allowed(self, *places: Place) -> float:
        """Anywhere between them, with all that is really aboard."""
        ways = pairwise(places)
        radii, slews = np.hstack([np.linspace(start, end, 7).T for start, end in ways])
        extras = (NO_WEIGHT, self._aboard)
        return min(float(load_ranges(self._case, Places.of(radii, slews, extra)).permissible.min()) for extra in extras)

    def wait(self, least: float, most: float) -> None:
        self.time += self.chance.uniform(least, most)

    def pause(self) -> None:
        self.wait(60, 600)

    def hoist(self, load: float, on_deck: bool = False, seconds: float = 0) -> None:
        over = seconds or self.chance.uniform(4, 9)
        self.moves.append(Move(at=self.time, over=over, to={"load": load}, on_deck=on_deck))
        self.time += over

    def go(self, place: Place) -> None:
        slewing = abs(place.slew - self.place.slew) / self.chance.uniform(2, 4)
        over = max(slewing, abs(place.radius - self.place.radius) / 0.3, 12)
        self.moves.append(Move(at=self.time, over=over, to=place._asdict()))
        self.time, self.place = self.time + over, place

    def carry(self, start: Place, end: Place, load: float, from_deck: bool = False, to_deck: bool = False) -> None:
        self.go(start)
        self.wait(5, 40)
        self.hoist(load, from_deck)
        self.wait(3, 20)
        self.go(end)
        self.wait(5, 90)
        self.hoist(self.gear.empty_hook, to_deck)
        self.wait(5, 30)

    def lift(self) -> None:
        start, end = self.outboard(), self.outboard()
        self.carry(start, end, self.chance.uniform(0.3, _MOST_SHARE) * self.allowed(start, end))

    def land_and_take_back(self) -> None:
        self.go(quay := self.outboard())
        deck = self.over_the_deck(least_slew=20)
        load = self.chance.uniform(0.3, _MOST_SHARE) * self.allowed(quay, deck)
        self.carry(quay, deck, load, to_deck=True)
        self.wait(10, 120)
        self.carry(deck, quay, load, from_deck=True)

    def grab(self) -> None:
        """Slack on the bottom, breaking out, under water, streaming, and dumped into a barge."""
        pit = self.outboard()
        barge = Place(pit.radius, pit.slew * self.chance.uniform(0.75, 0.9))
        most = self.chance.uniform(0.5, _MOST_SHARE) * self.allowed(pit, barge)
        for _ in range(self.chance.randint(3, 12)):
            self.go(pit)
            for share, seconds in ((0.05, 4), (0.9, 6), (0.6, 2), (0.6, 5), (1, 3)):
                self.hoist(share * most, seconds=seconds)
            self.go(barge)
            self.hoist(0.45 * most, seconds=2)
        self.hoist(self.gear.empty_hook)

    def in_taut_wires(self) -> None:
        self.moves.append(Move(at=self.time, to={"moorings": self.chance.uniform(0.25, 0.5)}))
        for _ in range(self.chance.randint(2, 5)):
            self.lift()
        self.moves.append(Move(at=self.time, over=20, to={"moorings": 0}))
        self.wait(30, 60)


def random_day(seed: int, working: float, parked: float = 0) -> Day:
    """So many seconds of work, and then so many with the crane switched off."""
    chance = Random(seed)
    setup = random_setup(chance)
    hull, [lightship], [fuel] = setup.hull, setup.vessel.weights, setup.vessel.tanks
    heavier = DeckWeight(name="not in the file", mass=chance.uniform(0, 0.02) * lightship.mass, at=lightship.at)
    raise_kg = chance.uniform(-0.2, 0.2)
    crew = _Crew(chance, setup, Weight.at(heavier.mass, heavier.at) + Weight(moment_up=raise_kg * lightship.mass))
    start, commands, faults = crew.place._asdict(), dict[int, Command](), list[Fault]()
    wires_from, bunkers_from = chance.uniform(0, 2 * working), chance.uniform(0, 3 * working) + 1800
    while crew.time < working:
        if crew.time > wires_from:
            wires_from = math.inf
            crew.in_taut_wires()
        elif crew.time > bunkers_from:
            bunkers_from, tonnes = math.inf, 0.015 * hull.half_length * hull.half_breadth * 4
            commands[round(crew.time)] = ExpectIntake("crew", 1.1 * tonnes, 30)
            filling = _FUEL + 100 * tonnes / (fuel.capacity * fuel.density)
            crew.moves.append(Move(at=crew.time + 30, over=600, tanks={"fuel": filling}))
            crew.wait(700, 900)
        else:
            [job] = chance.choices((crew.lift, crew.land_and_take_back, crew.grab, crew.pause), (6, 1, 1, 2))
            job()
    if parked:
        crew.go(crew.over_the_deck())
        switched_off = crew.time + chance.uniform(8, 60)
        faults.append(Fault(fault="silent", source="crane", at=switched_off))
        commands[int(switched_off) - 2] = ConfirmParked("crew")
    faults += [Fault(fault="offset", channel=name, at=0, size=chance.uniform(-0.015, 0.015)) for name in _GAUGES]
    ships, time = [], 0.0
    while (time := time + 60 + chance.expovariate(1 / min(working / 3, 900))) < working + parked:
        wash, period = chance.uniform(0.1, 0.6) * 8 / hull.half_breadth, chance.uniform(3, 5)
        ships.append(
            Ship(at=time, over=chance.uniform(25, 50), drawdown=chance.uniform(0.1, 0.4), wash=wash, period=period)
        )
    sea = chance.uniform(0.3, 2)
    scenario = Scenario.model_construct(
        seed=seed,
        duration=working + parked,
        waves=Waves(roll=0.12 * sea, pitch=0.04 * sea, heave=0.015 * sea, chop=0.01 * sea, period=chance.uniform(3, 7)),
        ships=tuple(ships),
        deck=Deck(
            ringing=chance.uniform(0.03, 0.18),
            swinging=True,
            twist=chance.uniform(0, 0.05),
            sag=chance.uniform(-0.01, 0.02),
            pendulum=chance.uniform(0, 3),
        ),
        raise_kg=raise_kg,
        start=start,
        moves=(Move(at=0, weights=(heavier,)), *crew.moves),
        faults=tuple(faults),
    )
    return Day(scenario, setup, commands)
