"""The named solids of a vessel file: hull parts, tanks and compartments."""

from functools import cached_property
from itertools import pairwise
from typing import Annotated, ClassVar, Self

import numpy as np
from pydantic import AfterValidator, Field, model_validator

from wheelhouse.files.models import (
    Coordinate,
    Length,
    Model,
    Name,
    NotNegative,
    Percent,
    Point,
    Typed,
    from_csv,
    number,
    sized,
)
from wheelhouse.hydrostatics import solids
from wheelhouse.hydrostatics.solids import Array, Solid
from wheelhouse.vessel.meshes import Mesh

Density = Annotated[float, number(ge=0.4, le=3.5), Typed]
Corner = Annotated[tuple[Coordinate, Coordinate], sized(2, "[y, z]")]
Points = Annotated[tuple[Point, ...], Field(min_length=1, max_length=2000)]


class Rake(Model):
    length: NotNegative
    height: NotNegative


_NO_RAKE = Rake(length=0, height=0)


class Box(Model):
    length: Length
    breadth: Length
    depth: Length
    rake_aft: Rake = _NO_RAKE
    rake_fore: Rake = _NO_RAKE

    @model_validator(mode="after")
    def _rakes_fit(self) -> Self:
        if self.rake_aft.length + self.rake_fore.length >= self.length:
            raise ValueError(f"the rakes leave no flat bottom in a length of {self.length:g} m; shorten them")
        if max(self.rake_aft.height, self.rake_fore.height) > self.depth:
            raise ValueError(f"a rake is higher than the depth of {self.depth:g} m; lower it")
        return self


class Prism(Model):
    length: Length
    section: Annotated[tuple[Corner, ...], Field(min_length=3, max_length=500)]

    @model_validator(mode="after")
    def _is_an_outline(self) -> Self:
        if solids.crosses_itself(self.section):
            raise ValueError("the section crosses itself; list its points in order around the outline")
        if len(set(self.section)) < 3 or solids.prism(1, self.section).volume < 1e-6:
            raise ValueError("the section encloses no area; give the whole outline, both sides")
        return self


class Cylinder(Model):
    length: Length
    diameter: Length


class Shape(Model):
    FORMS: ClassVar[tuple[str, ...]] = ("box", "prism", "cylinder", "mesh")

    name: Name
    box: Box | None = None
    prism: Prism | None = None
    cylinder: Cylinder | None = None
    mesh: Mesh | None = None
    at: Point = (0, 0, 0)

    @model_validator(mode="after")
    def _has_one_form(self) -> Self:
        if sum(getattr(self, form) is not None for form in self.FORMS) != 1:
            raise ValueError(f"give exactly one of {', '.join(self.FORMS)}")
        return self

    @cached_property
    def solid(self) -> Solid:
        if self.box:
            aft, fore = ((rake.length, rake.height) for rake in (self.box.rake_aft, self.box.rake_fore))
            solid = solids.box(self.box.length, self.box.breadth, self.box.depth, aft, fore)
        elif self.prism:
            solid = solids.prism(self.prism.length, self.prism.section)
        elif self.cylinder:
            solid = solids.cylinder(self.cylinder.length, self.cylinder.diameter)
        else:
            assert self.mesh is not None
            solid = self.mesh
        return solid.moved(self.at)


class HullPart(Shape):
    optional: bool = False
    mass: NotNegative | None = None
    centre: Point | None = None
    deck_edge: Points | None = None
    bottom_edge: Points | None = None

    @model_validator(mode="after")
    def _is_weighed(self) -> Self:
        if self.optional and self.mass is None:
            raise ValueError("an optional part brings its own weight; give its mass and centre")
        if self.mass and self.centre is None:
            raise ValueError("a mass needs its place; add centre: [x, y, z]")
        return self

    @cached_property
    def deck(self) -> Array | None:
        """The deck edge: as given, or the outline of a flat top that covers the whole solid."""
        if self.deck_edge:
            return np.array(self.deck_edge)
        outline, share = self.solid.flat(top=True)
        return outline if share > 0.999 else None

    @cached_property
    def bottom(self) -> Array | None:
        """The edge of the bottom: as given, or the outline of a flat that is more than a keel."""
        if self.bottom_edge:
            return np.array(self.bottom_edge)
        outline, share = self.solid.flat(top=False)
        return outline if self.box or share > 0.25 else None


class Sounding(Model):
    volume: NotNegative
    x: Coordinate
    y: Coordinate
    z: Coordinate
    inertia: NotNegative  # of the free surface about its own fore-and-aft axis, m⁴
    level: NotNegative | None = None


_SOUNDING_UNITS = {"volume": "m3", "x": "m", "y": "m", "z": "m", "inertia": "m4", "level": "m"}
Soundings = Annotated[
    tuple[Sounding, ...],
    Field(min_length=2),
    from_csv(_SOUNDING_UNITS, ["volume", "x", "y", "z", "inertia"], as_keys=True),
]


class Tank(Shape):
    FORMS = (*Shape.FORMS, "soundings")

    soundings: Soundings | None = None
    density: Density
    on_deck: bool = False
    ballast: bool | None = None
    waste: bool = False
    working_range: Annotated[tuple[Percent, Percent], sized(2, "[least, most], in percent")] | None = None

    @model_validator(mode="after")
    def _is_in_order(self) -> Self:
        if self.soundings and any(low.volume >= high.volume for low, high in pairwise(self.soundings)):
            raise ValueError("the soundings' volumes must rise from row to row, up to the full tank")
        if self.soundings and any(self.at):
            raise ValueError("soundings give their centres in the vessel's own axes; delete `at`")
        if self.working_range and self.working_range[0] > self.working_range[1]:
            raise ValueError("working_range gives the least filling first")
        return self

    @property
    def is_ballast(self) -> bool:
        """Whether a lift plan may propose to fill or empty it: as stated, or else as its name says."""
        return (
            any(word in self.name.lower() for word in ("ballast", "балласт")) if self.ballast is None else self.ballast
        )

    @cached_property
    def capacity(self) -> float:
        return self.soundings[-1].volume if self.soundings else self.solid.volume

    @cached_property
    def centre(self) -> Array:
        """Of the full tank."""
        return self.sounded(self.capacity)[:3] if self.soundings else self.solid.centroid

    def sounded(self, volume: float) -> Array:
        """The liquid's x, y, z and the inertia of its surface, from the sounding table."""
        table = np.array([(row.volume, row.x, row.y, row.z, row.inertia) for row in self.soundings or ()])
        centre = [np.interp(volume, table[:, 0], column) for column in table.T[1:4]]
        # Tables show no surface when empty or full, though it is whole a hair away: so take the larger neighbour.
        above = min(int(np.searchsorted(table[:, 0], volume)), len(table) - 1)
        rows = table[above : above + 1] if table[above, 0] == volume else table[max(above - 1, 0) : above + 1]
        return np.array([*centre, rows[:, 4].max() if 0 < volume < self.capacity else 0])


def _as_fraction(value: float) -> float:
    """No compartment is 1 % permeable or less, so 0.95 and 95 can both mean 95 %."""
    return value if value <= 1 else value / 100


class Compartment(Shape):
    permeability: Annotated[Percent, AfterValidator(_as_fraction)] = 0.95
