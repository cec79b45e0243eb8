"""What a display is told at each step, and its JSON. It imports nothing heavy, so that a view stays small.

The record keeps this JSON too, and every later release must read it. So a key is never renamed or given another
meaning, a new one has a default here, and `from_json` passes over keys that it does not know.
"""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from types import MappingProxyType
from typing import Any, Literal, NamedTuple, TypeVar

from wheelhouse.alerts.catalogue import Priority
from wheelhouse.alerts.machine import AlertState, HornPattern
from wheelhouse.alerts.words import MOVES, Details, Words, as_told, filled
from wheelhouse.sensors.readings import Quality
from wheelhouse.working_limits import WorkingLimits, limits_from

Json = dict[str, Any]
Mode = Literal["live", "simulated", "replay"]
CraneState = Literal["parked", "silent"]  # a silent one may be confirmed as parked
FORMAT = 1
RIGGING_ALERTS = ("duty_unknown", "duty_doubted")  # while either stands, nothing is calculated for a page
Part = TypeVar("Part", bound=NamedTuple)

_LATER = ("stands", "lowered", "parked")  # of the measurements: left out where they are empty
# Programs may count on these keys, so they are null where others are left out.
_NEVER_LEFT_OUT = {
    "safety_distance": "limit",
    "design_safety_distance": "limit",
    "permissible_load": "limited_by",
    "cargo_left": "limited_by",
    "measured_gm": "uncertainty",
}


class Value(NamedTuple):
    value: float | None = None  # None unless the quality is good or doubtful
    unit: str = ""
    source: str = ""
    quality: Quality = "missing"
    limit: float | None = None
    where: str | None = None  # the corner of the hull that it is at
    name: str | None = None  # the opening that it is at
    method: str | None = None  # the source again, with a gap for `gauges`, so that it can be translated
    gauges: int | None = None
    limited_by: str | None = None
    measured: bool | None = None  # the measured weight has lowered this limit
    uncertainty: float | None = None
    unsure: bool | None = None  # the measured weight is changing, and meanwhile this limit errs low
    small_gm: bool | None = None  # this limit is what it is because the load leaves so little GM


class ShownAlert(NamedTuple):
    id: str
    subject: str
    priority: Priority
    state: AlertState
    clause: str
    text: str
    action: str
    details: Details
    since: str
    revision: int
    acknowledged_by: str

    @property
    def words(self) -> Words:
        """In the reader's language."""
        return as_told(self.id, self.details, Words(self.text, self.action))


class ShownChannel(NamedTuple):
    name: str
    measures: str
    source: str
    value: float | None
    unit: str
    raw: float | None
    raw_unit: str
    offset: float
    age: float | None  # s
    quality: Quality
    reason: str


class ShownSource(NamedTuple):
    name: str
    link: str
    protocol: str
    state: str
    accepted: int
    rejected: int
    last_rejection: str


class Drawing(NamedTuple):
    plane: Sequence[float] | None = None  # the up vector's x and y, and the level
    corners: Sequence[float] = ()  # the freeboard starboard aft, port aft, starboard forward and port forward
    openings: Sequence[float] = ()  # the height of each above the water
    outline: Sequence[Sequence[float] | None] | None = None  # at evenly spaced slews, the least and most radius
    arm: Sequence[Sequence[float]] = ()  # the radius and height of a backhoe's joints


class Measurements(NamedTuple):
    """What the monitor has added to the crew's condition, for the pages that calculate."""

    correction: Sequence[float] = (0, 0, 0, 0)  # a mass and its moments
    open: Sequence[str] = ()
    ladder_angle: float | None = None
    pumping: bool | None = None
    cargo: float | None = None
    stands: Mapping[str, Sequence[float | None]] = MappingProxyType({})  # each crane's x, y and boom length
    lowered: Mapping[str, bool] = MappingProxyType({})  # spuds
    parked: Mapping[str, Sequence[float]] = MappingProxyType({})  # by the crane's number: radius, slew and load


class ShownCrane(NamedTuple):
    name: str  # empty for a vessel's one `crane`
    duty: str | None  # empty where it has none; None where it is not known
    signalled: bool  # the crane's own signal chooses its duty
    state: CraneState | None
    values: Mapping[str, Value]
    gear: Json  # for the drawings, as are the rest
    outline: Sequence[Sequence[float] | None] | None  # the first crane's is in the `Drawing`
    arm: Sequence[Sequence[float]]


class ShownExplanation(NamedTuple):
    """What would explain the hull's difference from the declared condition."""

    text: str
    details: Details
    revision: int
    can_be_adopted: bool  # now; never while the weight is changing
    changing: bool

    @property
    def words(self) -> str:
        """In the reader's language."""
        with suppress(LookupError):
            return filled(MOVES[self.details["move"]], self.details)
        return self.text


class ShownBooking(NamedTuple):
    """The last move of cargo that was booked from the hook, while it can be undone."""

    time: str
    mass: float  # t landed; negative where it was taken off


class Playback(NamedTuple):
    start: str
    end: str
    speed: float
    paused: bool
    recalculated: bool = False  # the screen was not recorded, so this is what today's core makes of the input
    share: float = 0  # of the recorded seconds, that lies before this one
    alarms: Sequence[float] = ()  # likewise, for each; those that lie close are one


@dataclass(frozen=True)
class Snapshot:
    time: str
    vessel: str
    mode: Mode
    values: Mapping[str, Value]
    alerts: Sequence[ShownAlert] = ()
    horn: HornPattern | None = None
    trial: str | None = None
    condition: Json = field(default_factory=dict)  # the crew's, with the keys of a condition file
    condition_revision: int = 0
    sensed_tanks: Mapping[str, float] = field(default_factory=dict)
    measurements: Measurements = Measurements()  # noqa: RUF009
    channels: Sequence[ShownChannel] = ()
    sources: Sequence[ShownSource] = ()
    drawing: Drawing = Drawing()  # noqa: RUF009
    crane: CraneState | None = None  # None while its sensors are heard, or lost with a load on the hook
    explanation: ShownExplanation | None = None
    booking: ShownBooking | None = None
    playback: Playback | None = None
    watchers: Sequence[str] = ()  # added as it is sent
    cranes: Sequence[ShownCrane] = ()  # none for one plain crane; `values`, `drawing` and `crane` are the first's
    working_limits: Sequence[WorkingLimits] = ()  # of each crane; none where none is set

    def seen_from(self, number: int) -> "Snapshot":
        """With this crane's figures in the place of the first's."""
        if number >= len(self.cranes):
            return self
        own, first = self.cranes[number], self.cranes[0]
        values = {name: value for name, value in self.values.items() if name not in first.values} | dict(own.values)
        drawing = self.drawing._replace(arm=own.arm, outline=own.outline if number else self.drawing.outline)
        return replace(self, values=values, drawing=drawing, crane=own.state)

    def value(self, name: str) -> float | None:
        return self.values[name].value if name in self.values else None

    def stands(self, id: str) -> bool:
        return any(alert.id == id and alert.state != "rectified" for alert in self.alerts)

    def as_json(self) -> Json:
        later: Json = {"playback": self.playback._asdict()} if self.playback else {}
        if self.working_limits:
            later["working_limits"] = [own._asdict() for own in self.working_limits]
        if self.cranes:
            later["cranes"] = [own._asdict() | {"values": _values_json(own.values)} for own in self.cranes]
        return {
            "format": FORMAT,
            "time": self.time,
            "vessel": self.vessel,
            "mode": self.mode,
            "values": _values_json(self.values),
            "alerts": [alert._asdict() for alert in self.alerts],
            "horn": self.horn,
            "trial": self.trial,
            "condition": self.condition,
            "condition_revision": self.condition_revision,
            "sensed_tanks": self.sensed_tanks,
            "measurements": {
                key: part for key, part in self.measurements._asdict().items() if part or key not in _LATER
            },
            "channels": [channel._asdict() for channel in self.channels],
            "sources": [source._asdict() for source in self.sources],
            "drawing": {key: part for key, part in self.drawing._asdict().items() if part is not None},
            "crane": self.crane,
            "explanation": self.explanation and self.explanation._asdict(),
            "booking": self.booking and self.booking._asdict(),
        } | later

    @classmethod
    def from_json(cls, data: Json) -> "Snapshot":
        return cls(
            time=data["time"],
            vessel=data["vessel"],
            mode=data["mode"],
            values=_values_in(data),
            alerts=[_part(ShownAlert, alert) for alert in data["alerts"]],
            horn=data["horn"],
            trial=data["trial"],
            condition=data["condition"],
            condition_revision=data["condition_revision"],
            sensed_tanks=data["sensed_tanks"],
            measurements=_part(Measurements, data.get("measurements", {})),
            channels=[_part(ShownChannel, channel) for channel in data["channels"]],
            sources=[_part(ShownSource, source) for source in data["sources"]],
            drawing=_part(Drawing, data["drawing"]),
            crane=data.get("crane"),
            explanation=_part(ShownExplanation, data["explanation"]) if data.get("explanation") else None,
            booking=_part(ShownBooking, data["booking"]) if data.get("booking") else None,
            playback=_part(Playback, data["playback"]) if "playback" in data else None,
            watchers=data.get("watchers", ()),
            cranes=[_part(ShownCrane, own | {"values": _values_in(own)}) for own in data.get("cranes", ())],
            working_limits=[limits_from(own) for own in data.get("working_limits", ())],
        )


def _values_json(values: Mapping[str, Value]) -> Json:
    return {name: _value_json(name, value) for name, value in values.items()}


def _values_in(data: Json) -> dict[str, Value]:
    return {name: _part(Value, value) for name, value in data["values"].items()}


def _value_json(name: str, value: Value) -> Json:
    kept = ("value", _NEVER_LEFT_OUT.get(name))
    return {key: cell for key, cell in zip(value._fields, value, strict=True) if cell is not None or key in kept}


def _part(kind: type[Part], data: Json) -> Part:
    return kind(**{key: data[key] for key in kind._fields if key in data})  # type: ignore[call-overload,no-any-return]
