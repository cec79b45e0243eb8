"""A scenario file: a station, what really happens on board, and what goes wrong with its instruments."""

from collections.abc import Iterator
from pathlib import Path
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from wheelhouse.errors import InputError
from wheelhouse.files.models import (
    File,
    Finding,
    Format,
    Model,
    Name,
    NotNegative,
    Number,
    Percent,
    Positive,
    Remark,
    Whole,
    Word,
    build,
    nearest,
    unknown,
)
from wheelhouse.files.yaml_tree import plain_key
from wheelhouse.monitor.setup import Setup
from wheelhouse.open_files import load_condition, load_station, read_document
from wheelhouse.simulators.convoy import Handling
from wheelhouse.simulators.cranes import motion_names
from wheelhouse.stability.gear import each_rigging
from wheelhouse.vessel.condition import Weight
from wheelhouse.vessel.gear_checks import within_reach

SCENARIOS = Path(__file__).parent / "scenarios"
LINK_FAULTS = ("unplug", "silent", "noise", "split", "merged", "late")
SENSOR_FAULTS = ("lost", "freeze", "drift", "offset", "reversed", "senseless", "overload", "gain")
MOTIONS = (  # besides those of the cranes
    "wind_speed",
    "moorings",  # the share of the crane's heeling moment that wires at the port side take
    "spud_load",
    "ladder_angle",
    "pumping",
    "cargo",
    "engine",
    "helm",
)


class Waves(Model):
    """Significant amplitudes."""

    roll: NotNegative = 0.15
    pitch: NotNegative = 0.05
    heave: NotNegative = 0.015
    chop: NotNegative = 0.008  # at each gauge, apart from the hull's motion
    period: Positive = 5


class Ship(Model):
    """One that passes. Its trough tilts and curves the water, which the hull follows; its wash then rolls the hull."""

    at: NotNegative
    over: Positive = 40
    drawdown: NotNegative = 0.3  # m
    speed: Positive = 3  # m/s
    wash: NotNegative = 1  # degrees of roll, at the most
    period: Positive = 3.5


class Deck(Model):
    """What a real vessel adds to an ideal one."""

    ringing: NotNegative = 0  # share of a load that is taken up, by which its first peak overshoots
    swinging: bool = False  # the load is a pendulum
    twist: NotNegative = 0  # m at each gauge, under the crane's greatest moment over the side
    sag: Number = 0  # m by which the gauges stand higher than a straight hull would have them
    pendulum: NotNegative = 0  # m above the axis of roll, of an inclinometer that feels acceleration


class Move(Model):
    """Between `at` and `at + over`, each named thing goes smoothly to its new value."""

    at: NotNegative
    over: NotNegative = 0
    to: dict[Name, Number] = Field(default_factory=dict)
    tanks: dict[Name, Percent] = Field(default_factory=dict)
    weights: tuple[Weight, ...] = ()  # these come at a steady rate, and are not declared to the monitor
    supports: tuple[Weight, ...] = ()  # likewise, what the ground or a jammed spud takes off the hull
    on_deck: bool = (
        False  # what this move takes off the hook is landed under the tip, and what it adds comes from there
    )


class Fault(Model):
    fault: Annotated[
        Literal[
            "unplug", "silent", "noise", "split", "merged", "late", "clock_jump",
            "lost", "freeze", "drift", "offset", "reversed", "senseless", "overload", "gain",
        ],
        Word,
    ]  # fmt: skip
    at: NotNegative
    until: NotNegative = 1e9
    source: Name | None = None
    channel: Name | None = None
    size: Number = 0  # an offset, a drift a second, a gain, or seconds of delay or of clock

    @model_validator(mode="after")
    def _has_a_target(self) -> Self:
        if (self.fault in LINK_FAULTS) != bool(self.source) or (self.fault in SENSOR_FAULTS) != bool(self.channel):
            raise ValueError(f"{', '.join(LINK_FAULTS)} take a source; {', '.join(SENSOR_FAULTS)} take a channel")
        return self


class Scenario(Model):
    format: Format
    about: Remark
    station: File
    condition: File | None = None  # instead of the station's
    seed: Whole
    duration: Positive
    repeat: bool = False  # the moves start again after `duration`
    waves: Waves = Waves()
    ships: tuple[Ship, ...] = ()
    deck: Deck = Deck()
    convoy: Handling | None = None
    noise: NotNegative = 1  # times the usual noise of each sensor
    raise_kg: Number = 0  # all but the gear really lies this much higher than declared
    true_duties: dict[Name, Name] = Field(default_factory=dict)  # by crane, or under `crane`; whatever is declared
    start: dict[Name, Number] = Field(default_factory=dict)
    moves: tuple[Move, ...] = ()
    faults: tuple[Fault, ...] = ()


def scenario_names() -> list[str]:
    return sorted(path.stem for path in SCENARIOS.glob("*.yaml"))


def load_scenario(name: str) -> tuple[Scenario, Setup]:
    """By the name of one that is shipped, or from a file."""
    path = SCENARIOS / f"{name}.yaml" if name in scenario_names() else Path(name)
    if not path.suffix and not path.exists():
        raise InputError(f"there is no scenario '{name}'; {nearest(name, scenario_names())}")
    document = read_document(path)
    scenario = build(Scenario, document)
    station, vessel, condition = load_station(scenario.station)
    if scenario.condition:
        station, condition = (
            station.model_copy(update={"condition": scenario.condition}),
            load_condition(scenario.condition, vessel),
        )
    setup = Setup(station, vessel, condition)
    if findings := list(_findings(scenario, setup)):
        raise InputError(document.problem(*finding) for finding in findings)
    return scenario, setup


def _findings(scenario: Scenario, setup: Setup) -> Iterator[Finding]:
    vessel, labels = setup.vessel, [sensor.label for sensor in setup.sensors]
    targets = [(("start",), scenario.start)] + [(("moves", n, "to"), move.to) for n, move in enumerate(scenario.moves)]
    for path, values in targets:
        for name in values:
            yield from unknown(
                (*path, name), name, [*motion_names(setup.vessel), *MOTIONS, *labels], "motion or channel"
            )
        for crane, spec in zip(vessel.gear_names, vessel.gear, strict=True):
            shortest, longest = zip(*(gear.reach for gear in each_rigging(spec)), strict=True)
            for name, value in values.items():
                if plain_key(name) in ("radius", plain_key(f"{crane} radius")):
                    yield from within_reach((*path, name), (min(shortest), max(longest)), value)
    duties = {
        name or "crane": list(getattr(spec, "duties", ()))
        for name, spec in zip(vessel.gear_names, vessel.gear, strict=True)
    }
    for crane, duty in scenario.true_duties.items():
        yield from unknown(("true_duties", crane), duty, duties.get(crane, ()), "duty")
    for index, move in enumerate(scenario.moves):
        for name in move.tanks:
            yield from unknown(
                ("moves", index, "tanks", name), name, [tank.name for tank in setup.vessel.tanks], "tank"
            )
    for index, fault in enumerate(scenario.faults):
        if fault.source and fault.source not in setup.of_source:
            yield ("faults", index, "source"), f"no channel has this source; {nearest(fault.source, setup.of_source)}"
        if fault.channel and fault.channel not in labels:
            yield ("faults", index, "channel"), f"there is no such channel; {nearest(fault.channel, labels)}"
