"""The condition file: what is on board and where the gear stands."""

from typing import Annotated, Literal

from pydantic import Field

from wheelhouse.files.models import (
    Coordinate,
    Format,
    Model,
    Name,
    NotNegative,
    Percent,
    Point,
    Positive,
    Typed,
    Word,
    number,
)
from wheelhouse.vessel.gear import Load, Radius, Slew

Soil = Annotated[Literal["sand_gravel", "wet_sand", "soil", "mixture"], Word]
Speed = Annotated[float, number(ge=0, le=15), Typed]


class Weight(Model):
    name: Name
    mass: Annotated[float, number(ge=0, le=1e6), Typed]
    at: Point


class Moment(Model):
    name: Name
    heeling: NotNegative


class Lift(Model):
    load: Load | None = None  # a grab dredger's full grab where it is left out, and otherwise nothing
    radius: Radius
    slew: Slew = 0


class Current(Model):
    speed: Speed
    drag: Positive = 1.5
    mooring_height: Coordinate | None = None  # the deck where it is left out


class SiteLimits(Model):
    freeboard: Annotated[float, number(ge=0, le=10), Typed] | None = None
    safety_distance: Annotated[float, number(ge=0, le=10), Typed] | None = None
    inclination: Annotated[float, number(gt=0, le=90), Typed] | None = None


class Condition(Model):
    format: Format = 1
    attached: tuple[Name, ...] = ()
    tanks: dict[Name, Percent] = Field(default_factory=dict)
    weights: Annotated[tuple[Weight, ...], Field(max_length=1000)] = ()
    moments: Annotated[tuple[Moment, ...], Field(max_length=100)] = ()
    crane: Lift | None = None
    flooded: tuple[Name, ...] = ()
    open: tuple[Name, ...] = ()  # weathertight openings that stand open
    soil: Soil | None = None
    under_way: bool = False
    current: Current | None = None
    load_wind_area: NotNegative = 0
    exposed_water: bool = False
    site_limits: SiteLimits = SiteLimits()
