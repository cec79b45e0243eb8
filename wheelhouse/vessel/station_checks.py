"""Whether a station's wiring makes sense, in itself and for its vessel."""

import re
from collections.abc import Iterator

import numpy as np

from wheelhouse.files.models import Finding, repeated_names, unknown
from wheelhouse.files.yaml_tree import plain_key
from wheelhouse.hydrostatics.solids import beyond
from wheelhouse.units import UNITS
from wheelhouse.vessel import signal_k
from wheelhouse.vessel.condition import Condition
from wheelhouse.vessel.crane_channels import crane_channel_findings
from wheelhouse.vessel.model import Vessel
from wheelhouse.vessel.soundings import levels_of
from wheelhouse.vessel.sources import Source
from wheelhouse.vessel.station import QUANTITIES, Channel, Station

_PARTS = {
    "ladder_angle": ("ladder",),
    "pumping": ("ladder", "pipes"),
    "spud_down": ("spuds",),
}
_FIXED_FIELDS = {"tss1": ["heel", "trim", "heave"]} | {
    name: ["weight"] for name in ("st-gs", "mt-sics", "toledo", "rice-lake")
}


_ON_ANY_BUS = (
    "heel", "trim", "pitch", "roll", "wind_speed", "true_wind_speed", "latitude", "longitude", "course", "speed",
    "heading", "magnetic_heading", "rudder", "engine_speed", "tank.fuel.0",
)  # fmt: skip
_NUMBERED_ON_A_BUS = re.compile(r"(tank\.\w+|rudder|engine_speed)\.\d+")


def station_findings(station: Station, vessel: Vessel, condition: Condition) -> Iterator[Finding]:
    yield from repeated_names(("sources",), (source.name for source in station.sources))
    ports = [source.serial for source in station.sources]
    for index, port in enumerate(ports):
        if port and port in ports[:index]:
            yield ("sources", index, "serial"), "another source has this port; one source can feed many channels"
    sources = {plain_key(source.name): source for source in station.sources}
    seen = set()
    for index, channel in enumerate(station.channels):
        path = ("channels", index)
        yield from unknown((*path, "source"), channel.source, [source.name for source in station.sources], "source")
        wire = (
            plain_key(channel.source),
            plain_key(channel.field or channel.measures),
            channel.sentence,
            channel.sender,
        )
        if wire in seen:
            yield path, f"another channel already reads {channel.field or channel.measures} from '{channel.source}'"
        seen.add(wire)
        if source := sources.get(wire[0]):
            yield from (((*path, key), text) for key, text in _against_source(channel, source))
        if channel.at and beyond(np.array(channel.at), vessel.bounds) > 1:
            yield (*path, "at"), "lies off the hull; give metres from the stern, centreline and keel"
        if channel.tank:
            yield from unknown((*path, "tank"), channel.tank, [tank.name for tank in vessel.tanks], "tank")
            tables = [tank.soundings for tank in vessel.tanks if plain_key(tank.name) == plain_key(channel.tank)]
            by_height = channel.unit and UNITS[channel.unit.lower()][0] in ("m", "bar")
            if by_height and any(table and levels_of(table) is None for table in tables):
                yield (*path, "unit"), "this tank's soundings have no `level` column to turn a height into a volume"
        if channel.opening:
            yield from unknown((*path, "opening"), channel.opening, [hole.name for hole in vessel.openings], "opening")
        if channel.spud:
            yield from unknown((*path, "spud"), channel.spud, [spud.name for spud in vessel.spuds], "spud")
        parts = _PARTS.get(channel.measures)
        if parts and not any(getattr(vessel, part) for part in parts):
            yield (*path, "measures"), f"the vessel has no {parts[0]}; delete this channel"
    yield from _coverage(station)
    yield from crane_channel_findings(station, vessel, condition)


def _against_source(channel: Channel, source: Source) -> Iterator[tuple[str, str]]:
    if channel.sender and source.protocol not in ("can", "signalk"):
        yield "sender", "only CAN and Signal K name a device; for an NMEA tag block, put sender on the source"
    if source.protocol in ("can", "signalk"):
        yield from _against_a_bus(channel, source) if source.protocol == "can" else _against_a_server(channel)
        return
    units: dict[str, str | None] = dict.fromkeys(_FIXED_FIELDS.get(source.protocol, ()), "stated")
    if source.text:
        units = dict.fromkeys(source.text.fields)
    for device in source.modbus.devices if source.modbus else ():
        units |= {device.field_of(register): register.unit for register in device.registers}
    field = channel.field or channel.measures
    if units:
        yield from (("field", text) for _, text in unknown((), field, list(units), f"field from '{source.name}' named"))
    unitless = any(plain_key(name) == plain_key(field) and unit is None for name, unit in units.items())
    if unitless and channel.measures == "hook_load" and not (channel.unit or channel.calibration or channel.span):
        yield "unit", "this source does not say whether it sends kg, t or kN; add unit"


def _states_a_unit(channel: Channel) -> bool:
    return bool(channel.unit or channel.calibration or channel.span or not QUANTITIES[channel.measures].unit)


def _against_a_bus(channel: Channel, source: Source) -> Iterator[tuple[str, str]]:
    field, signals = channel.field or channel.measures, {plain_key(own.field): own for own in source.bus.signals}
    own = [signal.field for signal in signals.values()] + [name for node in source.bus.canopen for name in node.fields]
    if not _NUMBERED_ON_A_BUS.fullmatch(plain_key(field)):
        found = unknown((), field, [*own, *_ON_ANY_BUS], f"field from '{source.name}' named")
        yield from (("field", text) for _, text in found)
    if (signal := signals.get(plain_key(field))) and (signal.unit or "").lower() not in UNITS:
        said = f"is in '{signal.unit}', which is no known unit" if signal.unit else "has no unit"
        yield from [("unit", f"the signal {signal.field} {said}; add unit, and any scale")] * (
            not _states_a_unit(channel)
        )
    if channel.sender and not (channel.sender.isascii() and channel.sender.isdigit() and int(channel.sender) < 256):
        yield "sender", "give the device's address, from 0 to 255, as `wheelhouse decode` shows it"


def _against_a_server(channel: Channel) -> Iterator[tuple[str, str]]:
    path = signal_k.path_of(channel.field or channel.measures)
    if "." not in path or "*" in path or path.startswith((f"{signal_k.OWN}.", "notifications.")):
        yield "field", "give the path of a sensor's value, such as sensors.crane.load, as `wheelhouse decode` shows it"
    elif not signal_k.field_of(path)[1] and not _states_a_unit(channel):
        yield "unit", "Signal K has no degrees or tonnes; add this path's unit, such as rad, m, kg, N or Pa"


def _coverage(station: Station) -> Iterator[Finding]:
    rows: list[list[float]] = [[*channel.at[:2], 1] for channel in station.channels if channel.at]
    measured = {channel.measures for channel in station.channels}
    rows += [[1.0, 0, 0]] * ("trim" in measured) + [[0, 1.0, 0]] * ("heel" in measured)
    if not measured >= {"heel", "trim"} and (not rows or np.linalg.matrix_rank(np.array(rows), tol=0.01) < 3):
        yield ("channels",), "cannot give the water plane; add heel and trim, or three draught gauges not in a line"
