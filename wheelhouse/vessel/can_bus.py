"""What a station file says of a CAN bus. NMEA 2000 and J1939's slope sensors need no description."""

from typing import Annotated, Any, Literal, Self

from pydantic import Field, ValidationInfo, model_validator

from wheelhouse.errors import InputError
from wheelhouse.files.dbc import read_dbc
from wheelhouse.files.models import Hexadecimal, Model, Name, Positive, Typed, Whole, Word, beside, number
from wheelhouse.files.yaml_tree import plain_key

BITRATES = (10_000, 20_000, 50_000, 100_000, 125_000, 250_000, 500_000, 750_000, 1_000_000)  # of serial-line adapters
_LAST_SHORT_ID = 0x7FF
Count = Annotated[int, Hexadecimal]
Figure = Annotated[float, number(ge=-1e300, le=1e300), Typed]


class Bits(Model):
    """A field of a frame, numbered as in a DBC file."""

    start: Annotated[Whole, Field(le=511)]  # its lowest bit; of a big-endian one, its highest
    bits: Annotated[Whole, Field(ge=1, le=64)]
    byte_order: Annotated[Literal["little", "big"], Word] = "little"


class Selector(Bits):
    values: tuple[Count, ...]


class CanSignal(Bits):
    field: Name
    id: Annotated[Whole, Field(le=0x1FFFFFFF)]
    extended: bool = False  # an id of 29 bits, although it is small
    j1939: bool = False  # it is known by its parameter group, and has J1939's error codes
    length: Annotated[Whole, Field(le=64)] | None = None  # bytes of its frame
    type: Annotated[Literal["unsigned", "signed", "float"], Word] = "unsigned"
    scale: Figure = 1
    offset: Figure = 0
    unit: Name | None = None
    range: tuple[Figure, Figure] | None = None
    no_value: tuple[Count, ...] = ()  # raw
    overload: tuple[Count, ...] = ()
    only_if: tuple[Selector, ...] = ()  # of a multiplexed frame

    @model_validator(mode="after")
    def _can_be_read(self) -> Self:
        if self.type == "float" and self.bits not in (32, 64):
            raise ValueError("a float has 32 or 64 bits")
        if self.scale == 0:
            raise ValueError("a scale of 0 would turn every reading into the same value")
        return self

    @property
    def is_extended(self) -> bool:
        return self.extended or self.j1939 or self.id > _LAST_SHORT_ID


class Node(Model):
    """A CANopen sensor, with the mapping that its profile has by default."""

    node: Annotated[Whole, Field(ge=1, le=127)]
    profile: Annotated[Literal["inclinometer", "encoder"], Word]  # CiA 410 and 406
    name: Name | None = None  # goes before each field, with a dot
    pdo: Annotated[Whole, Field(ge=1, le=4)] = 1
    resolution: Positive | None = None  # of one count, in `unit`
    counts_a_turn: Positive | None = None  # of what is measured, so with any gearing
    unit: Annotated[Literal["deg", "m", "mm"], Word] = "deg"
    type: Annotated[Literal["int16", "uint16", "int32"], Word] | None = None

    @model_validator(mode="after")
    def _leaves_nothing_to_guess(self) -> Self:
        if (self.resolution is None) == (self.counts_a_turn is None):
            raise ValueError(
                "give either resolution, such as 0.01 for an inclinometer's object 6000h of 10, or counts_a_turn"
            )
        if self.counts_a_turn and self.unit != "deg":
            raise ValueError("counts_a_turn gives degrees; for a length, give resolution")
        return self

    @property
    def fields(self) -> list[str]:
        """In the order of the frame."""
        own = ("long", "lateral") if self.profile == "inclinometer" else ("position",)
        return [f"{self.name or f'node{self.node}'}.{field}" for field in own]


class Bus(Model):
    bitrate: Whole = 250_000
    canopen: Annotated[tuple[Node, ...], Field(max_length=127)] = ()
    signals: Annotated[tuple[CanSignal, ...], Field(max_length=10_000)] = ()

    @model_validator(mode="before")
    @classmethod
    def _from_a_dbc_file(cls, data: Any, info: ValidationInfo) -> Any:
        """Its signals become the station's own, so that the record can be read without it."""
        keys = {plain_key(str(key)): value for key, value in data.items()} if isinstance(data, dict) else {}
        if "dbc" not in keys:
            return data
        try:
            signals, own = read_dbc(beside(keys.pop("dbc"), info)), keys.get("signals") or []
        except InputError as error:
            raise ValueError(str(error)) from None
        return keys | {"signals": own + signals if isinstance(own, list) else own}

    @model_validator(mode="after")
    def _names_each_once(self) -> Self:
        seen = set()
        for field in (*(own.field for own in self.signals), *(name for node in self.canopen for name in node.fields)):
            if plain_key(field) in seen:
                raise ValueError(f"two signals or nodes have the field '{field}'; give each its own")
            seen.add(plain_key(field))
        return self
