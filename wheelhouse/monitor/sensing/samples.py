"""The latest of each sensor, and whether it can be trusted. Validity is kept apart from any limit's verdict."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from wheelhouse.i18n import N_
from wheelhouse.monitor.sensor import Senseless, Sensor
from wheelhouse.monitor.setup import Setup
from wheelhouse.sensors.readings import Quality, Reading, SourceReading, Status

_WORST_FIRST: tuple[Quality, ...] = ("invalid", "stale", "missing", "doubtful", "good")
_SILENT, FROZEN, _ABOVE_RANGE = N_("no data"), N_("frozen"), N_("above its range")
_TWO_SENDERS = N_("two devices send it; name one as `sender`")
_REASONS: dict[Status, str] = {
    "underload": N_("below its range"),
    "overload": _ABOVE_RANGE,
    "net": N_("tared; switch it to gross"),
}


class Sample(NamedTuple):
    value: float | None = None  # None unless the quality is good or doubtful
    quality: Quality = "missing"
    reason: str = _SILENT  # why there is no value
    raw: float | None = None
    raw_unit: str = ""
    heard: float | None = None  # when, on the monitor's clock
    changed: float = 0  # when the raw value last did
    overloaded: bool = False  # a load cell that has run off the top of its range
    frozen: bool = False  # it stands still where other sensors show that it must have moved
    mean: float | None = None  # of a load cell that has sent several readings in one step; `value` is their peak

    @property
    def is_lost(self) -> bool:
        """A load cell that reports an overload is doing its job."""
        return self.value is None and not (self.overloaded and self.reason == _ABOVE_RANGE)

    def disbelieved(self, reason: str) -> "Sample":
        return self._replace(value=None, quality="invalid", reason=reason)


Samples = Mapping[Sensor, Sample]


class Measured(NamedTuple):
    """A quantity as one or more sensors give it."""

    value: float | None
    quality: Quality
    source: str


def worst_quality(samples: Iterable[Sample]) -> Quality:
    return min((sample.quality for sample in samples), key=_WORST_FIRST.index, default="missing")


def why_unknown(samples: Iterable[Sample]) -> Quality:
    """The quality of a figure that these samples fail to give, even where each of them is sound."""
    worst = worst_quality(samples)
    return "missing" if worst in ("good", "doubtful") else worst


class LatestSamples:
    def __init__(self, setup: Setup) -> None:
        self._setup = setup
        self._samples = dict.fromkeys(setup.sensors, Sample())
        self._senders: dict[Sensor, set[str]] = {}  # those that have given a number

    def take(self, readings: Iterable[SourceReading], now: float) -> Samples:
        samples, several = self._samples, dict[Sensor, list[Sample]]()
        for source, reading in readings:
            for sensor in self._setup.sensors_for(source, reading.field):
                if _is_meant(sensor, reading) and not self._is_beside_the_point(sensor, reading):
                    sample = samples[sensor] = _sample_of(sensor, reading, samples[sensor], now)
                    if reading.sender and self._has_a_rival(sensor, reading):
                        sample = samples[sensor] = sample.disbelieved(_TWO_SENDERS)
                    if sensor.measures in ("hook_load", "general_alarm"):
                        several.setdefault(sensor, []).append(sample)
        samples |= {sensor: _gravest(sensor, own) for sensor, own in several.items() if len(own) > 1}
        for sensor, sample in samples.items():
            if sample.heard is not None and now - sample.heard > sensor.spec.timeout:
                samples[sensor] = sample._replace(value=None, quality="stale", reason=_SILENT, overloaded=False)
            elif sample.frozen:
                samples[sensor] = sample.disbelieved(FROZEN)
        return dict(samples)

    def _is_beside_the_point(self, sensor: Sensor, reading: Reading) -> bool:
        """A compass that sends "no roll" takes nothing from the inclinometer beside it."""
        senders = self._senders.get(sensor)
        return reading.status == "fault" and bool(senders and reading.sender not in senders)

    def _has_a_rival(self, sensor: Sensor, reading: Reading) -> bool:
        """Whether another device has ever given a number too. The one that outlives the other may sit on the boom."""
        senders = self._senders.setdefault(sensor, set())
        if reading.value is not None and len(senders) < 2:
            senders.add(reading.sender)
        return bool(senders - {reading.sender})

    def freeze(self, sensors: Iterable[Sensor]) -> None:
        """From the next step these have no value, until their reading changes."""
        for sensor in sensors:
            self._samples[sensor] = self._samples[sensor]._replace(frozen=True)


def _is_meant(sensor: Sensor, reading: Reading) -> bool:
    sentence, sender = sensor.spec.sentence, sensor.spec.sender
    if sender is not None and sender.lower() != reading.sender.lower():
        return False
    return sentence is None or reading.sentence.partition("@")[0].endswith(sentence.upper())


def _sample_of(sensor: Sensor, reading: Reading, before: Sample, now: float) -> Sample:
    value: float | None
    quality: Quality = "doubtful" if reading.status == "doubtful" else "good"
    try:
        if reading.value is None:
            raise Senseless(_REASONS.get(reading.status, N_("reports a fault")), high=reading.status == "overload")
        value, reason, overloaded = sensor.convert(reading), "", False
    except Senseless as error:
        value, quality, reason = None, "invalid", error.reason
        overloaded = error.high and sensor.measures == "hook_load"
    changed, frozen = (before.changed, before.frozen) if reading.value == before.raw else (now, False)
    return Sample(value, quality, reason, reading.value, reading.unit, now, changed, overloaded, frozen)


def _gravest(sensor: Sensor, samples: list[Sample]) -> Sample:
    """A snatch, or a press of the button, between two steps still counts."""

    def gravity(sample: Sample) -> float:
        if sample.value is None:
            return float("inf") if sample.overloaded else float("-inf")
        return sample.value if sensor.measures == "hook_load" else sensor.is_on(sample.value)

    values = [sample.value for sample in samples if sample.value is not None]
    return max(reversed(samples), key=gravity)._replace(mean=sum(values) / len(values) if values else None)
