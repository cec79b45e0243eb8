"""Channels that need no hydrostatics: wind, bilge switches, the general alarm's buttons, and navigation."""

from dataclasses import dataclass, field

from wheelhouse.monitor.channels import Sample, is_on, worst_quality
from wheelhouse.monitor.messages import Frame
from wheelhouse.monitor.setup import Setup
from wheelhouse.wording import up

_SHOWN = ("wind_speed", "latitude", "longitude", "speed", "course", "heading", "rudder")


@dataclass
class GeneralAlarm:
    """Once started it sounds until the crew stops it: letting go of the button does not."""

    started_by: str | None = None
    pressed: list[str] = field(default_factory=list)


def watch_auxiliaries(setup: Setup, general: GeneralAlarm, samples: list[Sample], frame: Frame) -> None:
    for name in _SHOWN:
        if wires := setup.measuring[name]:
            live = [wire for wire in wires if samples[wire.index].value is not None] or wires
            wire = max(live, key=lambda wire: samples[wire.index].value or 0) if name == "wind_speed" else live[0]
            more = {"limit": setup.settings.wind_limit} if name == "wind_speed" else {}
            sample = samples[wire.index]
            frame.show(name, sample.value, wire.quantity.unit, wire.source, worst_quality([sample]), **more)
    winds = {
        wire.label: speed for wire in setup.measuring["wind_speed"] if (speed := samples[wire.index].value) is not None
    }
    if winds:
        alert, name, limit = frame.board.find("wind_high"), max(winds, key=winds.__getitem__), setup.settings.wind_limit
        raised_by = alert.details.get("name") if alert and alert.active else None
        high = winds[name] > limit * (0.9 if raised_by else 1)
        if high or raised_by in (None, *winds):
            frame.judge("wind_high", high, value=up(winds[name]), limit=f"{limit:g}", name=name)
    for wire in setup.measuring["bilge"]:
        if (value := samples[wire.index].value) is not None:
            frame.judge("bilge_high", is_on(wire, value), wire.label, name=wire.label)
    values = [(wire, samples[wire.index].value) for wire in setup.measuring["general_alarm"]]
    pressed = [
        wire.label for wire, value in values if (wire.label in general.pressed if value is None else is_on(wire, value))
    ]
    general.started_by = general.started_by or next((name for name in pressed if name not in general.pressed), None)
    general.pressed = pressed
    frame.judge("general_alarm", general.started_by, name=general.started_by or "")
