"""All that stays the same from one step to the next: the files, made ready for use."""

from collections import Counter
from typing import NamedTuple, get_args

from wheelhouse.alerts.catalogue import CATALOGUE
from wheelhouse.alerts.machine import Delays
from wheelhouse.files.yaml_tree import plain_key
from wheelhouse.monitor.sensor import Sensor
from wheelhouse.vessel.condition import Condition
from wheelhouse.vessel.model import Vessel
from wheelhouse.vessel.station import AlertTiming, Channel, QuantityName, Station

_UNEXPLAINED_ABOVE_HULL = 2.0  # m: where deck cargo has its centre; weight that may lie there must not be taken lower


class HullSize(NamedTuple):
    """The box around every hull part, in hull axes."""

    aft: float
    starboard: float
    keel: float
    fore: float
    port: float
    top: float

    @property
    def middle(self) -> float:
        return (self.aft + self.fore) / 2

    @property
    def half_length(self) -> float:
        return (self.fore - self.aft) / 2

    @property
    def half_breadth(self) -> float:
        return (self.port - self.starboard) / 2

    @property
    def deck_cargo_height(self) -> float:
        return self.top + _UNEXPLAINED_ABOVE_HULL

    def overhang(self, x: float, y: float) -> float:
        """How far this point of the deck's plane lies beyond the hull; negative within it."""
        return max(self.aft - x, x - self.fore, self.starboard - y, y - self.port)

    def covers(self, x: float, y: float) -> bool:
        return self.overhang(x, y) <= 0

    @property
    def corners(self) -> list[list[float]]:
        return [[self.aft, self.starboard, self.keel], [self.fore, self.port, self.top]]


class Setup:
    def __init__(self, station: Station, vessel: Vessel, condition: Condition) -> None:
        self.station, self.vessel, self.first_condition = station, vessel, condition
        self.settings = station.settings
        self.hull = HullSize(*vessel.bounds.ravel().tolist())
        given = self.settings.unexplained_height
        self.unexplained_height = self.hull.deck_cargo_height if given is None else given
        self.delays = {id: _delays(id, self.settings.alerts.get(id, AlertTiming())) for id in CATALOGUE}

        sources = {plain_key(source.name): source.name for source in station.sources}
        labels = Counter(channel.label for channel in station.channels)

        def sensor_of(channel: Channel) -> Sensor:
            source = sources[plain_key(channel.source)]
            origin = channel.sentence or (f"{source} {channel.sender}" if channel.sender else source)
            label = channel.label if labels[channel.label] == 1 else f"{origin} {channel.label}"
            return Sensor(channel, source, label, vessel)

        self.sensors = [sensor_of(channel) for channel in station.channels]
        self.measuring: dict[QuantityName, list[Sensor]] = {quantity: [] for quantity in get_args(QuantityName)}
        self.of_source: dict[str, list[Sensor]] = {}
        self._of_field: dict[tuple[str, str], list[Sensor]] = {}
        for sensor in self.sensors:
            self.measuring[sensor.measures].append(sensor)
            self.of_source.setdefault(sensor.source, []).append(sensor)
            field = plain_key(sensor.spec.field or sensor.measures)
            self._of_field.setdefault((sensor.source, field), []).append(sensor)
        self.crane_sensors = [sensor for sensor in self.sensors if sensor.crane is not None]
        self.plane_sensors = [sensor for sensor in self.sensors if sensor.measures in ("heel", "trim", "draught")]

    def fields_of(self, source: str) -> list[str]:
        return [sensor.spec.field or sensor.measures for sensor in self.of_source.get(source, ())]

    def sensors_for(self, source: str, field: str) -> list[Sensor]:
        """Those that take their readings from this field of this source."""
        return self._of_field.get((source, plain_key(field)), [])


def _delays(id: str, own: AlertTiming) -> Delays:
    usual = CATALOGUE[id]
    return Delays(
        to_raise=usual.delay if own.delay is None else own.delay,
        to_clear=usual.clear_delay if own.clear_delay is None else own.clear_delay,
    )
