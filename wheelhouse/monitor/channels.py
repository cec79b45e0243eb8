"""The latest of each channel, and whether it can be trusted. Validity is kept apart from any limit's verdict."""

from collections.abc import Sequence
from dataclasses import dataclass

from wheelhouse.alerts.machine import Cause
from wheelhouse.i18n import N_
from wheelhouse.monitor.messages import Frame, Json, Quality
from wheelhouse.monitor.setup import Setup
from wheelhouse.monitor.wires import Senseless, Wire
from wheelhouse.sensors.readings import Reading

_GRACE = 5.0  # seconds that a sensor has, after the monitor starts, to be heard for the first time
_SILENT, FROZEN = N_("no data"), N_("frozen")
_VITAL = ("heel", "trim", "draught", "hook_load", "radius", "boom_angle", "stick_angle", "bucket_angle", "slew")
_REASONS = {
    "fault": N_("reports a fault"),
    "underload": N_("below its range"),
    "overload": N_("above its range"),
    "net": N_("tared; switch it to gross"),
}


@dataclass
class Sample:
    value: float | None = None  # None unless the quality is good or doubtful
    quality: Quality = "missing"
    reason: str = _SILENT
    raw: float | None = None
    raw_unit: str = ""
    heard: float | None = None
    changed: float = 0  # when the raw value last did
    overloaded: bool = False
    frozen: bool = False


def take_readings(setup: Setup, samples: list[Sample], readings: Sequence[tuple[str, Reading]], now: float) -> None:
    peaks: dict[int, Sample] = {}
    for source, reading in readings:
        for wire in setup.wires_for(source, reading.field):
            if wire.spec.sentence is None or reading.sentence.endswith(wire.spec.sentence.upper()):
                sample = samples[wire.index]
                _take(wire, sample, reading, now)
                if wire.measures in ("hook_load", "general_alarm") and _weight(wire, sample) >= _weight(
                    wire, peaks.get(wire.index)
                ):
                    peaks[wire.index] = Sample(**vars(sample))
    for index, peak in peaks.items():  # a snatch, or a press of the button, between two steps still counts
        samples[index] = peak
    for wire, sample in zip(setup.wires, samples, strict=True):
        if sample.heard is not None and now - sample.heard > wire.spec.timeout:
            sample.value, sample.quality, sample.reason, sample.overloaded = None, "stale", _SILENT, False
        elif sample.frozen:
            sample.value, sample.quality, sample.reason = None, "invalid", FROZEN


def _weight(wire: Wire, sample: Sample | None) -> float:
    if sample is None or sample.value is None:
        return float("inf") if sample and sample.overloaded else float("-inf")
    return sample.value if wire.measures == "hook_load" else float(is_on(wire, sample.value))


def is_on(wire: Wire, value: float) -> bool:
    return (abs(value) >= 0.5) != bool(wire.spec.normally_closed)


def _take(wire: Wire, sample: Sample, reading: Reading, now: float) -> None:
    if reading.value != sample.raw:
        sample.changed, sample.frozen = now, False
    sample.raw, sample.raw_unit, sample.heard = reading.value, reading.unit, now
    try:
        if reading.value is None:
            raise Senseless(_REASONS.get(reading.status, _REASONS["fault"]), high=reading.status == "overload")
        sample.value, sample.reason, sample.overloaded = wire.convert(reading), "", False
        sample.quality = "doubtful" if reading.status == "doubtful" else "good"
    except Senseless as error:
        sample.value, sample.quality, sample.reason = None, "invalid", error.reason
        sample.overloaded = error.high and wire.measures == "hook_load"


def judge_sources(setup: Setup, samples: list[Sample], frame: Frame, running: float, vital_lost: bool) -> None:
    """One lost cable is one alert. It is an alarm where the loss blanks a figure of the priority strip."""
    for source, wires in setup.of_source.items():
        lost = [wire for wire in wires if _is_lost(samples[wire.index])]
        if not lost:
            frame.causes["sensor_lost", source] = None
        elif running > _GRACE or any(samples[wire.index].quality != "missing" for wire in lost):
            name = source if len(lost) == len(wires) > 1 else ", ".join(wire.label for wire in lost)
            vital = vital_lost and any(wire.measures in _VITAL for wire in lost)
            details = {"name": name, "reason": samples[lost[0].index].reason}
            frame.causes["sensor_lost", source] = Cause(details, "alarm" if vital else "warning", extent=len(lost))


def _is_lost(sample: Sample) -> bool:
    """A load cell that reports an overload is doing its job."""
    return sample.value is None and not (sample.overloaded and sample.reason == _REASONS["overload"])


def worst_quality(samples: Sequence[Sample]) -> Quality:
    order: tuple[Quality, ...] = ("invalid", "stale", "missing", "doubtful")
    return next(
        (quality for quality in order if any(sample.quality == quality for sample in samples)),
        "good" if samples else "missing",
    )


def channel_rows(setup: Setup, samples: list[Sample], notes: dict[int, str], now: float) -> list[Json]:
    return [
        {
            "name": wire.label,
            "measures": wire.measures,
            "source": wire.source,
            "value": sample.value and round(sample.value, 7),
            "unit": wire.quantity.unit,
            "raw": sample.raw,
            "raw_unit": sample.raw_unit,
            "offset": wire.spec.offset,
            "age": None if sample.heard is None else round(now - sample.heard, 1),
            "quality": "doubtful" if wire.index in notes and sample.value is not None else sample.quality,
            "reason": sample.reason or notes.get(wire.index, ""),
        }
        for wire, sample in zip(setup.wires, samples, strict=True)
    ]
