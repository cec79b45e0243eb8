"""Signals in the words of each protocol."""

import math
import struct
from collections.abc import Callable, Sequence

from wheelhouse.errors import InputError
from wheelhouse.files.yaml_tree import plain_key
from wheelhouse.sensors.nmea import sentence
from wheelhouse.sensors.registers import FORMATS, in_order
from wheelhouse.simulators.can_frames import can_lines
from wheelhouse.simulators.sensors import Signal
from wheelhouse.vessel.sources import Device, Source, TextFormat

_XDR_NAMES = {"heel": "ROLL", "trim": "PTCH"}
_XDR_GROUPS = {  # type, factor, decimals, unit
    "deg": ("A", 1, 3, "D"), "m": ("D", 1, 4, "M"), "t": ("N", 9810, 0, "N"), "bar": ("P", 1, 6, "B"),
    "%": ("V", 1, 1, "P"), "m3": ("V", 1, 2, "M"), "mA": ("I", 0.001, 6, "A"),
}  # fmt: skip
_NO_CODE = 2000  # in a register that is read only for its codes


_IN_THE_FIX = {"utc", "latitude", "longitude", "speed", "course"}


def _rmc(values: dict[str, float]) -> bytes:
    minutes, seconds = divmod(round(values["utc"], 2) % 86400, 60)
    place = []
    for key, digits, sides in (("latitude", 2, "NS"), ("longitude", 3, "EW")):
        degrees, rest = divmod(round(abs(values[key]) * 60, 5), 60)
        place += [f"{degrees:0{digits}.0f}{rest:08.5f}", sides[values[key] < 0]]
    motion = f"{values['speed'] * 3600 / 1852:.2f}", f"{values['course']:.1f}"
    return sentence(
        "GPRMC",
        f"{minutes // 60:02.0f}{minutes % 60:02.0f}{seconds:05.2f}",
        "A",
        *place,
        *motion,
        "010127",
        "",
        "",
        "A",
    )


def _nmea(signals: Sequence[Signal]) -> list[bytes]:
    groups, lines, values = [], [], {signal.field: signal.value for signal in signals}
    for field, value, unit, *_ in signals:
        if field in _IN_THE_FIX:
            lines += [_rmc(values)] if field == "utc" and values.keys() >= _IN_THE_FIX else []
        elif field == "heading":
            lines.append(sentence("HEHDT", f"{value:.2f}", "T"))
        elif field == "rudder":
            lines.append(sentence("AGRSA", f"{value:.1f}", "A", "", "V"))
        elif field == "engine_speed":
            lines.append(sentence("ERRPM", "E", "1", f"{value:.0f}", "", "A"))
        elif field == "wind_speed":
            lines.append(sentence("WIMWV", "90.0", "R", f"{abs(value):.1f}", "M", "A"))
        elif math.isfinite(value):
            kind, factor, decimals, mark = _XDR_GROUPS.get(unit, ("G", 1, 3, ""))
            groups.append(f"{kind},{value * factor:.{decimals}f},{mark},{_XDR_NAMES.get(field, field)}")
    return [sentence("IIXDR", *groups[start : start + 2]) for start in range(0, len(groups), 2)] + lines


def _tss1(signals: Sequence[Signal]) -> list[bytes]:
    angles = {signal.field: round(100 * min(max(signal.value, -99), 99)) for signal in signals}
    return [f":000000  0000F{angles.get('heel', 0): 05d} {angles.get('trim', 0): 05d}\r\n".encode()]


def _indicator(weight: Callable[[int], str], overload: str) -> Callable[[Sequence[Signal]], list[bytes]]:
    def frames(signals: Sequence[Signal]) -> list[bytes]:
        return [
            (weight(round(1000 * signal.value)) if signal.value < 999 else overload).encode() for signal in signals[:1]
        ]

    return frames


def _text(layout: TextFormat, signals: Sequence[Signal]) -> list[bytes]:
    columns = {plain_key(name): column for name, column in layout.columns.items()}
    cells = [""] * (layout.column_count or max(columns.values()))
    for signal in signals:
        cells[columns[plain_key(signal.field)] - 1] = (
            f"{signal.unitless:.3f}" if math.isfinite(signal.value) else layout.overload
        )
    return [f"{layout.starts_with}{layout.delimiter.join(cells)}\r\n".encode("latin-1", "replace")]


_FORMATS = {
    "nmea": _nmea,
    "tss1": _tss1,
    "st-gs": _indicator(lambda kg: f"US,GS,{kg:+08d}kg\r\n", "OL,GS,+9999999kg\r\n"),
    "mt-sics": _indicator(lambda kg: f"S D {kg:10.1f} kg\r\n", "S +\r\n"),
    "toledo": _indicator(lambda kg: f"\x02*{'2' if kg < 0 else '0'} {abs(kg):06d}000000\r", "\x02*4 000000000000\r"),
    "rice-lake": _indicator(lambda kg: f"\x02{'-' if kg < 0 else ' '}{abs(kg):7d}KGM\r\n", "\x02 ^^^^^^^KGO\r\n"),
}


def frames(source: Source, signals: Sequence[Signal]) -> list[bytes]:
    if not signals:
        return []
    if source.protocol == "can":
        return can_lines(source.bus, signals)
    if source.protocol == "signalk":
        raise InputError(f"source '{source.name}' cannot be simulated, since Signal K needs its own server")
    lines = _text(source.text, signals) if source.text else _FORMATS[source.protocol](signals)
    if source.udp and source.protocol == "nmea":
        tag = sentence(f"s:{source.sender or 'II0001'}")[1:-2]
        return [b"UdPbC\0\\" + tag + b"\\" + line for line in lines]
    return lines


def register_image(device: Device, signals: Sequence[Signal]) -> dict[tuple[str, int], int]:
    """The word at each table and address."""
    values = {plain_key(signal.field): signal.unitless for signal in signals}
    image: dict[tuple[str, int], int] = {}
    for register in device.registers:
        value, bits = values.get(plain_key(device.field_of(register)), math.nan) / register.scale, register.status
        if bits:
            flags = bits.overload[:1] if value == math.inf else bits.fault[:1] if math.isnan(value) else ()
            if value < 0 and bits.negative is not None:
                flags, value = (bits.negative,), -value
            image[register.table, bits.address] = sum(1 << bit for bit in flags)
        if register.type != "float32":
            half = 1 << (16 * register.words - 1)
            low = 0 if register.type.startswith("u") else -half
            value = min(max(round(value), low), low + 2 * half - 1) if math.isfinite(value) else 0
        packed = in_order(struct.pack(FORMATS[register.type], value), register.word_order)
        for offset, word in enumerate(struct.unpack(f">{register.words}H", packed)):
            image[register.table, register.address + offset] = word
        for address in register.no_value_at:
            image.setdefault((register.table, address), _NO_CODE)
    return image
