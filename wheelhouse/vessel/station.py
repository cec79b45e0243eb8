"""The station file: the installer's account of what is wired to the monitor."""

from itertools import pairwise
from typing import Annotated, Literal, NamedTuple, Self

from pydantic import BeforeValidator, Field, model_validator

from wheelhouse.amounts import System
from wheelhouse.clock import CALL_AGAIN
from wheelhouse.files.headings import Column
from wheelhouse.files.models import (
    AboveZero,
    Coordinate,
    EitherOrder,
    File,
    Format,
    Mass,
    Metres,
    Model,
    Name,
    Number,
    Pair,
    Point,
    Positive,
    Typed,
    Whole,
    Word,
    from_table,
    measured_in,
    nearest,
    number,
)
from wheelhouse.units import UNITS
from wheelhouse.vessel.sources import Port, RegisterAddress, RemoteAddress, Seconds, SignalK, Source, Unit


class Quantity(NamedTuple):
    unit: str
    low: float
    high: float
    tolerance: float = 0  # by which two sensors may differ
    needs: tuple[str, ...] = ()
    takes: tuple[str, ...] = ()
    also_from: tuple[str, ...] = ()  # units that the monitor converts with the vessel's own data


QuantityName = Literal[
    "heel",
    "trim",
    "draught",
    "hook_load",
    "radius",
    "boom_angle",
    "stick_angle",
    "bucket_angle",
    "jib_angle",
    "boom_length",
    "crane_x",
    "crane_y",
    "duty",
    "ladder_angle",
    "spud_load",
    "spud_down",
    "pumping",
    "slew",
    "tank_level",
    "wind_speed",
    "bilge",
    "hatch",
    "general_alarm",
    "latitude",
    "longitude",
    "speed",
    "course",
    "heading",
    "rudder",
    "engine_speed",
]

# By how much two sound sensors may differ. A station's `tolerance` replaces each.
_GAUGE_TOLERANCE = 0.06  # m: a pressure gauge's drift, the water's density and a hull's flexing, taken together
_HEEL_TOLERANCE = 0.4  # degrees: about what that is over a half breadth of 8 m
_TRIM_TOLERANCE = 0.25  # degrees: and over the 14 m from amidships to a gauge
_RADIUS_TOLERANCE = 0.5  # m: a loaded boom bends by up to this, which its angle does not show
_BOOM_TOLERANCE = 1.0  # degrees: about the same at the tip
_SLEW_TOLERANCE = 3.0  # degrees: play in the ring and in an encoder's drive
_SILENT_AFTER = 2.5  # s: a sensor that sends once a second may miss one line; after two, its value is not the present

# A reading outside `low` to `high` is one that no vessel afloat could give, so it is a fault and not a figure.
# For draught, load and radius, `monitor/sensor.py` narrows that to the vessel's own size.
QUANTITIES = {
    "heel": Quantity("deg", -45, 45, _HEEL_TOLERANCE),
    "trim": Quantity("deg", -30, 30, _TRIM_TOLERANCE),
    "draught": Quantity("m", -3, 30, _GAUGE_TOLERANCE, needs=("at",), also_from=("bar",)),
    "hook_load": Quantity("t", -1e5, 1e5, takes=("falls", "cell", "hook")),
    "radius": Quantity("m", 0, 1000, _RADIUS_TOLERANCE),
    "boom_angle": Quantity("deg", -90, 100, _BOOM_TOLERANCE, needs=("reference",)),
    "stick_angle": Quantity("deg", -270, 270, needs=("reference",)),
    "bucket_angle": Quantity("deg", -270, 270, needs=("reference",)),
    "jib_angle": Quantity("deg", -270, 270, needs=("reference",)),
    "boom_length": Quantity("m", 0, 1000, _RADIUS_TOLERANCE),
    "crane_x": Quantity("m", -1000, 1000, _RADIUS_TOLERANCE),
    "crane_y": Quantity("m", -1000, 1000, _RADIUS_TOLERANCE),
    "duty": Quantity("", 0, 2**32),
    "ladder_angle": Quantity("deg", -30, 90, needs=("reference",)),
    "spud_load": Quantity("t", -1e4, 1e4, needs=("spud",)),
    "spud_down": Quantity("", -1e9, 1e9, takes=("normally_closed", "spud")),
    "pumping": Quantity("", -1e9, 1e9, takes=("normally_closed",)),
    "slew": Quantity("deg", -1e5, 1e5, _SLEW_TOLERANCE),
    "tank_level": Quantity("%", -3, 103, needs=("tank",), also_from=("m", "bar", "m3")),
    "wind_speed": Quantity("m/s", 0, 75),
    "bilge": Quantity("", -1e9, 1e9, takes=("normally_closed",)),
    "hatch": Quantity("", -1e9, 1e9, needs=("opening",), takes=("normally_closed",)),
    "general_alarm": Quantity("", -1e9, 1e9, takes=("normally_closed",)),
    "latitude": Quantity("deg", -90, 90),
    "longitude": Quantity("deg", -180, 180),
    "speed": Quantity("m/s", 0, 30),
    "course": Quantity("deg", -360, 720),
    "heading": Quantity("deg", -360, 720),
    "rudder": Quantity("deg", -90, 90),
    "engine_speed": Quantity("rpm", -10000, 10000),
}
RIGGING: tuple[QuantityName, ...] = ("duty", "boom_length", "crane_x", "crane_y")
JOINTS: tuple[QuantityName, ...] = ("boom_angle", "stick_angle", "bucket_angle", "jib_angle")  # from the foot outward
OF_A_CRANE: tuple[QuantityName, ...] = ("hook_load", "radius", "slew", *JOINTS, *RIGGING)
_SPECIAL_KEYS = {key for quantity in QUANTITIES.values() for key in quantity.needs + quantity.takes}
_CALIBRATION_COLUMNS = {"raw": Column(""), "value": Column("")}
Calibration = Annotated[
    tuple[Pair, ...], Field(min_length=2), from_table(_CALIBRATION_COLUMNS, ["raw", "value"]), EitherOrder
]
Delay = Annotated[float, number(ge=0, le=60), Typed]


class Channel(Model):
    measures: Annotated[Name, Word]
    source: Name
    field: Name | None = None
    sentence: Name | None = None
    sender: Annotated[Name, BeforeValidator(lambda given: str(given))] | None = None  # on a CAN bus, or of Signal K
    name: Name | None = None
    unit: Unit | None = None
    span: Pair | None = None  # the values at 4 and at 20 mA
    calibration: Calibration | None = None
    scale: Number = 1
    offset: Number = 0
    range: Pair | None = None
    timeout: Seconds = _SILENT_AFTER
    tolerance: Positive | None = None
    at: Point | None = None
    reference: Annotated[Literal["deck", "gravity", "previous"], Word] | None = None
    falls: Annotated[Whole, Field(ge=1, le=64)] | None = None
    cell: bool | None = None
    tank: Name | None = None
    spud: Name | None = None
    opening: Name | None = None
    normally_closed: bool | None = None
    crane: Name | None = None  # of several
    hook: Name | None = None

    @model_validator(mode="after")
    def _fits_its_quantity(self) -> Self:
        if self.measures not in QUANTITIES:
            raise ValueError(f"nothing called '{self.measures}' is measured; {nearest(self.measures, QUANTITIES)}")
        quantity = QUANTITIES[self.measures]
        for key in sorted(_SPECIAL_KEYS):
            if key in quantity.needs and getattr(self, key) is None:
                raise ValueError(f"a {self.measures} channel needs `{key}`; add it")
            if key not in quantity.needs + quantity.takes and getattr(self, key) is not None:
                raise ValueError(f"`{key}` means nothing for {self.measures}; delete it")
        if self.crane and self.measures not in OF_A_CRANE:
            raise ValueError(f"`crane` means nothing for {self.measures}; delete it")
        base = UNITS[self.unit.lower()][0] if self.unit else None
        if base == "mA" and not (self.span or self.calibration):
            raise ValueError("a current loop needs span: [value at 4 mA, value at 20 mA]")
        if base not in (None, "mA", quantity.unit, *quantity.also_from):
            raise ValueError(f"{self.measures} cannot be given in {self.unit}")
        if self.scale == 0 or (self.span and self.span[0] == self.span[1]):
            raise ValueError("this would turn every reading into the same value; check scale and span")
        if self.reference == "previous" and self.measures not in JOINTS[1:]:
            raise ValueError("only a stick, a bucket or a knuckle has a previous link; use deck or gravity")
        if self.span and self.calibration:
            raise ValueError("give either span or calibration")
        if self.range and self.range[0] >= self.range[1]:
            raise ValueError("range gives the lower end first")
        if self.calibration and any(a[0] >= b[0] for a, b in pairwise(self.calibration)):
            raise ValueError("list the calibration in the order of its raw values, each once")
        return self

    @property
    def label(self) -> str:
        return self.name or self.field or self.measures


class AlertTiming(Model):
    delay: Delay | None = None
    clear_delay: Delay | None = None


class Settings(Model):
    # % of the permissible load: where cranes' own indicators give their warning
    load_warning: Annotated[float, number(ge=50, le=100), Typed] = 90
    # s: time to hear the warning and to stop a slewing load without swinging it
    look_ahead: Annotated[float, number(ge=0, le=30), Typed] = 4
    # s: longer than a crane that stands at a step of its chart wavers across it
    limit_rise_delay: Delay = 3
    # m, degrees and % of the limit: by which a figure must be back before its alert ends; more than its sensors' noise
    hysteresis: Annotated[float, number(ge=0, le=0.5), Metres] = 0.03
    angle_hysteresis: Annotated[float, number(ge=0, le=3), Typed] = 0.3
    load_hysteresis: Annotated[float, number(ge=0, le=20), Typed] = 2
    unexplained_weight: Annotated[Mass, AboveZero] | None = None
    unexplained_height: Coordinate | None = None
    # degrees of mean heel, for a vessel without gear whose rule sets no limit: loose cargo begins to run at about this
    heel_alarm: Annotated[float, number(ge=1, le=30), Typed] = 5
    wind_limit: Annotated[float, number(ge=0), measured_in("m/s")] = (
        20  # m/s: the speed at which the wind reaches the pressure of 17-7.4.2
    )
    alerts: dict[Annotated[Name, Word], AlertTiming] = Field(default_factory=dict)


class Relay(Port):
    device_id: Annotated[Whole, Field(le=255)] = 1
    coil: RegisterAddress = 0

    @model_validator(mode="after")
    def _is_modbus(self) -> Self:
        if self.udp:
            raise ValueError("Modbus runs over serial or tcp, not udp")
        return self


class Horn(Model):
    sound: Name | None = None  # an ALSA device
    relay: Relay | None = None


class Bridge(Port):
    talker: Annotated[str, Field(pattern="^[A-Z][A-Z0-9]$")] = "II"
    address: Annotated[str, Field(pattern="^[A-Z][A-Z0-9][0-9]{4}$")] | None = None
    interface: Name = "0.0.0.0"
    accept_acn: bool = False

    @property
    def own_address(self) -> str:
        """What tag blocks call this monitor."""
        return self.address or f"{self.talker}0001"

    @model_validator(mode="after")
    def _can_hear(self) -> Self:
        if self.udp and self.accept_acn:
            raise ValueError("over udp the bridge only sends; put accept_acn on the source that the bridge talks on")
        return self


class Retention(Model):
    megabytes: Annotated[float, number(ge=1), Typed] = 4000
    days: Positive = 30
    event_days: Positive = 3650


class Fleet(Model):
    """An MQTT broker."""

    host: Name
    port: Annotated[Whole, Field(ge=1, le=65535)] = 8883
    tls: bool = True
    ca_file: File | None = None
    certificate: File | None = None
    key: File | None = None
    username: Name | None = None
    password_file: File | None = None
    topic: Annotated[Name, Field(pattern=r"^[^+#$][^+#]*$")] = "wheelhouse"
    vessel_id: Annotated[Name, Field(pattern=r"^[^+#/]+$")] | None = None
    interval: Seconds = 10


class SignalKOutput(SignalK):
    tcp: RemoteAddress
    interval: Annotated[float, number(ge=0.1, le=60), Typed] = 1


class Notify(Model):
    urls_file: File  # they hold passwords, and the station is kept in the record
    again: Annotated[float, number(ge=CALL_AGAIN.least, le=CALL_AGAIN.most), Typed] = float(CALL_AGAIN.usual)


class Station(Model):
    format: Format
    vessel: File
    condition: File | None = None
    simulated: bool = False  # a label on every screen, and nothing else
    language: Annotated[Name, Word] = "en"
    sources: Annotated[tuple[Source, ...], Field(min_length=1, max_length=32)]
    channels: Annotated[tuple[Channel, ...], Field(min_length=1, max_length=200)]
    settings: Settings = Settings()
    horn: Horn = Horn()
    record: Retention = Retention()
    bridge: Bridge | None = None
    fleet: Fleet | None = None
    signalk: SignalKOutput | None = None
    notify: Notify | None = None
    kiosk: bool | None = None  # a crew's display must be connected; by default, where its unit is enabled
    units: Annotated[System, BeforeValidator(lambda word: str(word).lower().replace("_", "-"))] = "metric"  # as shown
