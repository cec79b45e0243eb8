"""The parts of a vessel file that only dredgers and worksite craft have."""

from functools import cached_property
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from wheelhouse.files.models import (
    AboveZero,
    Area,
    Coordinate,
    Distance,
    Length,
    Metres,
    Model,
    Name,
    Point,
    Typed,
    Volume,
    Word,
    number,
    sized,
)
from wheelhouse.hydrostatics.solids import Array
from wheelhouse.vessel.booms import WindShape
from wheelhouse.vessel.gear import PlanPoint, Slewing
from wheelhouse.vessel.maker_charts import Chart, Load, Radius
from wheelhouse.vessel.shapes import Points, Shape

Margin = Annotated[float, number(ge=0, le=10), Metres]
LadderAngle = Annotated[float, number(ge=-30, le=90), Typed]


Rake = Annotated[float, number(ge=-60, le=60), Typed]


class Link(Model):
    length: Length
    mass: Load
    centre: Distance | None = None  # from its inner pin; half way where it is left out

    @model_validator(mode="after")
    def _holds_its_centre(self) -> Self:
        if (self.centre or 0) > self.length:
            raise ValueError("centre lies beyond its end; measure it from the inner pin")
        return self

    @property
    def share(self) -> float:
        return 0.5 if self.centre is None else self.centre / self.length


class Backhoe(Slewing):
    foot_radius: Coordinate
    foot_height: Coordinate
    boom: Link
    stick: Link
    bucket: Link
    lifting_force: Annotated[Load, Field(gt=0)]  # the greatest, in t
    reach: Annotated[tuple[Radius, Radius], sized(2, "[least, most], in m from the slew axis")]
    wind_area: Area
    chart: Chart | None = None

    @model_validator(mode="after")
    def _can_reach(self) -> Self:
        longest = self.foot_radius + sum(link.length for link in self.links)
        if not self.reach[0] < self.reach[1] <= longest:
            raise ValueError(f"reach must rise, and end within the {longest:g} m of the straight arm")
        return self

    @property
    def links(self) -> tuple[Link, Link, Link]:
        return self.boom, self.stick, self.bucket


class Spud(Model):
    name: Name
    at: PlanPoint
    mass: Load = 0  # which the hull carries while it is raised; 0 where the lightship holds it
    height: Coordinate | None = None  # of its centre, raised
    wind_area: Area = 0  # raised

    @model_validator(mode="after")
    def _has_its_height(self) -> Self:
        if (self.mass or self.wind_area) and self.height is None:
            raise ValueError("needs the `height` of its centre above the keel, when it is raised")
        return self


class Ladder(Link):
    pivot: Point
    points: Annotated[Literal["forward", "aft"], Word] = "forward"
    volume: Volume = 0  # that it displaces when it is all under water
    pipe_volume: Volume = 0
    deepest: LadderAngle = 45  # degrees below the deck's plane
    buckets: Volume = 0  # of all those on the loaded run of a bucket chain
    digging_force: Load = 0  # the greatest with which the ground holds its head down

    def along(self, angle: float) -> Array:
        """Its direction from the pivot."""
        dip = np.radians(angle)
        return np.array([np.cos(dip) * (1 if self.points == "forward" else -1), 0, -np.sin(dip)])


class Leader(Link):
    """A pile driver's mast, from its foot upward."""

    foot: Point
    wind_area: Area
    shape: WindShape = "solid"
    hammer: Load
    pile: Load  # the heaviest that it may hang
    pull: Load = 0  # the greatest, in drawing a pile
    rake: Annotated[tuple[Rake, Rake], sized(2, "[aft, forward], in degrees, aft negative")] = (0, 0)
    side_rake: Annotated[float, number(ge=0, le=60), Typed] = 0  # to either side

    @model_validator(mode="after")
    def _stands_upright_too(self) -> Self:
        if not self.rake[0] <= 0 <= self.rake[1]:
            raise ValueError("rake runs from the head aft, which is negative, to the head forward")
        return self

    def along(self, rake: float, side_rake: float) -> Array:
        """Its direction from the foot. Each rake is as seen from the side or from astern."""
        run = np.array([np.tan(np.radians(rake)), -np.tan(np.radians(side_rake)), 1])
        return np.asarray(run / np.linalg.norm(run))


class Pipe(Model):
    name: Name
    volume: Annotated[Volume, AboveZero]
    at: Point


class Hold(Shape):
    name: Name = "hold"
    coaming: Points | None = None  # over which a liquefied cargo spills; the outline of its top where it is left out

    @cached_property
    def rim(self) -> Array:
        return np.array(self.coaming) if self.coaming else self.solid.flat(top=True)[0]


class Certificate(Model):
    """The limits that 4-4.4 gives this vessel, whose tables are not at hand."""

    freeboard: Margin = 0.15
    safety_distance: Margin = 0.30
    open_safety_distance: Margin = 0.50
