"""A trial's site and convoy: parts A and B of the Commission's methods."""

from typing import Annotated

from pydantic import Field

from wheelhouse.files.models import (
    Format,
    Length,
    Model,
    Name,
    NotNegative,
    Number,
    Positive,
    Remark,
    Typed,
    Whole,
    number,
)


class Site(Model):
    stretch: Remark | None = None
    date: Name | None = None
    weather: Remark | None = None
    wind: Annotated[float, number(ge=0, le=60), Typed] | None = None  # m/s
    water_level: Number | None = None
    current: Annotated[float, number(ge=0, le=6), Typed] | None = None  # m/s
    fairway_width: Positive | None = None
    fairway_depth: Positive | None = None


class Craft(Model):
    name: Name
    count: Whole = 1
    length: Length | None = None
    breadth: Length | None = None
    draught: Length | None = None
    displacement: Positive | None = None
    cargo: NotNegative | None = None
    power: Positive | None = None  # kW


class Convoy(Model):
    length: Length | None = None
    breadth: Length | None = None
    formation: Remark | None = None
    displacement: Positive | None = None
    deadweight: Positive | None = None
    cargo: NotNegative | None = None
    engines: Remark | None = None
    antenna: NotNegative | None = None  # metres from the convoy's head; at its stern where it is left out
    harbour_only: bool = False
    craft: Annotated[tuple[Craft, ...], Field(max_length=50)] = ()


class TrialSheet(Model):
    format: Format = 1
    site: Site = Site()
    convoy: Convoy = Convoy()
