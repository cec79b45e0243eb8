"""The part of a vessel file that chapter 15 needs."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from wheelhouse.files.models import Coordinate, Length, Model, Name, NotNegative, Positive, Whole, sized

Extent = Annotated[tuple[Coordinate, Coordinate], sized(2, "[from, to]")]
Count = Annotated[Whole, Field(le=20_000)]
SEAT_AREA = 0.50 * 0.75


class DeckArea(Model):
    """A rectangle that people can crowd into."""

    name: Name
    x: Extent
    y: Extent
    deck: Coordinate  # its height above the keel
    seating: bool = False  # fixed seats, a person to each 0.50 x 0.75 m
    seats: Count | None = None  # or their number
    open: bool = False

    @model_validator(mode="after")
    def _has_an_area(self) -> Self:
        if self.x[0] >= self.x[1] or self.y[0] >= self.y[1]:
            raise ValueError("x and y each run from the lower figure to the higher")
        return self

    def holds(self, standing: float) -> float:
        """How many people, at so many a square metre where they stand."""
        area = (self.x[1] - self.x[0]) * (self.y[1] - self.y[0])
        return self.seats if self.seats is not None else area / SEAT_AREA if self.seating else area * standing


class Room(Model):
    name: Name
    passengers: Count = 0
    berths: Count = 0
    cabin: bool = False
    exits: Count
    emergency_exits: Count = 0


class Corridor(Model):
    name: Name
    width: Length
    passengers: Count  # in the rooms that it leads to


class EmergencyPower(Model):
    energy: Positive  # kWh that can be drawn
    load: Positive  # kW


class Equipment(Model):
    day_trips: bool = False
    lifebuoys: Count | None = None  # along the open decks
    lifebuoys_with_line: Count | None = None
    lifebuoys_with_light: Count | None = None
    lifejackets: Count | None = None
    child_lifejackets: Count | None = None
    emergency_power: EmergencyPower | None = None
    rooms: tuple[Room, ...] | None = None
    corridors: tuple[Corridor, ...] | None = None


class Passengers(Model):
    count: Count
    crew: Count
    density: Annotated[NotNegative, Field(ge=1, le=10)] = 4  # people a square metre; the Rhine's rule has 3.75
    compartment_status: Annotated[Whole, Field(ge=1, le=2)] = 2
    areas: Annotated[tuple[DeckArea, ...], Field(min_length=1, max_length=100)]
    equipment: Equipment = Equipment()

    @model_validator(mode="after")
    def _has_room(self) -> Self:
        room = sum(area.holds(self.density) for area in self.areas)
        if room < self.count + self.crew:
            raise ValueError(f"the areas hold {room:.0f} people, not {self.count + self.crew}; list every deck area")
        return self
