"""The vessel file: the naval architect's account of the hull, its weights and its gear."""

import hashlib
from functools import cached_property
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import Field, model_validator

from wheelhouse.files.models import (
    AboveZero,
    Area,
    Coordinate,
    Format,
    Length,
    Mass,
    Metres,
    Model,
    Name,
    Number,
    Point,
    Remark,
    Typed,
    Word,
    number,
    sized,
)
from wheelhouse.hydrostatics.solids import Array
from wheelhouse.vessel.anchoring import Anchoring
from wheelhouse.vessel.booklet import in_water_of_the_vessel
from wheelhouse.vessel.booms import WindShape
from wheelhouse.vessel.condition import Condition, Speed, Weight
from wheelhouse.vessel.dredging import Backhoe, Certificate, Hold, Ladder, Leader, Margin, Pipe, Spud
from wheelhouse.vessel.gear import Crane
from wheelhouse.vessel.passengers import Passengers
from wheelhouse.vessel.rule_sets import Rules
from wheelhouse.vessel.shapes import Compartment, HullPart, Tank

Kind = Literal[
    "floating_crane",
    "grab_dredger",
    "backhoe_dredger",
    "suction_dredger",
    "bucket_ladder_dredger",
    "pile_driver",
    "hopper_barge",
    "worksite_craft",
    "passenger_vessel",
    "pusher",
]


Lever = Annotated[tuple[Number, Coordinate], sized(2, "[heel, lever]")]


class Opening(Model):
    name: Name
    at: Point
    weathertight: bool = False
    part: Name | None = None  # the optional hull part that it belongs to


class Windage(Model):
    name: Name
    area: Area
    height: Coordinate
    shape: WindShape = "solid"
    front_area: Area = 0


class Propulsion(Model):
    speed: Speed
    block_coefficient: Annotated[float, number(gt=0, le=1), Typed] = 1


class Authority(Model):
    """A freeboard set under 17-5.4, with the decision that set it."""

    freeboard: Margin
    reference: Remark


class Approved(Model):
    """Results from the approved stability booklet, which the self-test must reproduce."""

    condition: Name
    displacement: Annotated[Mass, AboveZero] | None = None
    draught: Length | None = None
    heel: Number | None = None
    trim: Number | None = None
    gm: Annotated[float, number(), Metres] | None = None
    freeboard: Annotated[float, number(), Metres] | None = None
    permissible_load: Mass | None = None
    gz: Annotated[tuple[Lever, ...], Field(max_length=200)] = ()


class Answer(Model):
    """To an item of the checklist: a word alone, or with a note."""

    answer: Annotated[Literal["yes", "no", "not_applicable"], Word]
    note: Remark | None = None

    @model_validator(mode="before")
    @classmethod
    def _from_a_word(cls, data: Any) -> Any:
        data = data if isinstance(data, dict) else {"answer": data}
        words = {"true": "yes", "false": "no", "n/a": "not_applicable"}
        return {key: words.get(str(value).lower(), value) if key == "answer" else value for key, value in data.items()}


_WaterDensity = Annotated[float, number(ge=0.95, le=1.3), Typed]  # t/m³


class Vessel(Model):
    format: Format
    name: Name
    kind: Annotated[Kind, Word]
    water_density: _WaterDensity
    max_draught: Length
    freeboard_rule: Annotated[Literal["standard", "reduced", "exempt"], Word] = "standard"
    authority: Authority | None = None
    hull: Annotated[tuple[HullPart, ...], Field(min_length=1, max_length=100)]
    weights: Annotated[tuple[Weight, ...], Field(min_length=1, max_length=1000)]
    tanks: Annotated[tuple[Tank, ...], Field(max_length=100)] = ()
    compartments: Annotated[tuple[Compartment, ...], Field(max_length=100)] = ()
    openings: Annotated[tuple[Opening, ...], Field(max_length=500)]
    windage: Annotated[tuple[Windage, ...], Field(max_length=100)]
    propulsion: Propulsion | None = None
    crane: Crane | None = None
    backhoe: Backhoe | None = None
    spuds: Annotated[tuple[Spud, ...], Field(max_length=8)] = ()
    ladder: Ladder | None = None
    pipes: Annotated[tuple[Pipe, ...], Field(max_length=100)] = ()
    hold: Hold | None = None
    certificate: Certificate | None = None
    passengers: Passengers | None = None
    anchors: Anchoring | None = None
    river_sea: bool = False  # it is part of river-sea convoys (20B-8)
    checklist: dict[Name, Answer] = Field(default_factory=dict)
    conditions: Annotated[dict[Name, Condition], Field(max_length=200)] = Field(default_factory=dict)
    self_test: Annotated[tuple[Approved, ...], Field(max_length=50)] = ()
    cranes: Annotated[tuple[Crane, ...], Field(max_length=4)] = ()
    leader: Leader | None = None
    number: Name | None = None  # such as its ENI
    owner: Name | None = None
    rules: Annotated[tuple[Rules, ...], Field(max_length=10)] = ()

    @model_validator(mode="before")
    @classmethod
    def _tells_booklets_its_water(cls, data: Any) -> Any:
        return in_water_of_the_vessel(data)

    @cached_property
    def bounds(self) -> Array:
        """Of every hull part, optional ones too."""
        corners = np.vstack([part.bounds for part in self.hull])
        return np.array([corners.min(axis=0), corners.max(axis=0)])

    @cached_property
    def checksum(self) -> str:
        """SHA-256 of all that was read, meshes and tables included; comments and layout do not count."""
        return hashlib.sha256(self.model_dump_json(exclude_defaults=True).encode()).hexdigest()

    @property
    def gear(self) -> tuple[Crane | Backhoe, ...]:
        """All that slews."""
        single = self.crane or self.backhoe
        return self.cranes or ((single,) if single else ())

    @property
    def gear_names(self) -> list[str]:
        """The one `crane` or `backhoe` has none."""
        return [crane.name or "" for crane in self.cranes] or [""] * len(self.gear)

    @cached_property
    def booklet(self) -> HullPart | None:
        """The part of the hull that is known only by its tables."""
        return next((part for part in self.hull if part.booklet), None)
