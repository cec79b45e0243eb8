"""NMEA 2000, with the layouts that the canboat project has worked out."""

import struct
from collections.abc import Callable, Iterator
from typing import NamedTuple

from wheelhouse.sensors.can.frames import Frame, group_of
from wheelhouse.sensors.readings import Malformed, Reading, Status, measured
from wheelhouse.units import to_base

RUDDER, HEADING, ATTITUDE, ENGINE, FLUID_LEVEL = 127245, 127250, 127257, 127488, 127505
POSITION, COURSE, FIX, WIND = 129025, 129026, 129029, 130306
RADIAN = 1e-4  # of one count
FLUIDS = ("fuel", "water", "grey_water", "live_well", "oil", "black_water")
_TRUE, _APPARENT = 0, 2  # references of a direction, and of the wind
_SATELLITE_FIXES = range(1, 6)  # the other methods are none, dead reckoning, by hand and simulated
_RESERVED = 3  # codes at the top of each number: not available, error and one more
_FIX_BYTES = 43

Readings = Iterator[Reading]


def _number(field: str, data: bytes, at: int, form: str, step: float, unit: str, status: Status = "ok") -> Reading:
    (raw,), bits = struct.unpack_from(f"<{form}", data, at), 8 * struct.calcsize(form)
    if status == "fault" or raw >= (1 << bits - form.islower()) - _RESERVED:
        return Reading(field, None, to_base(0, unit)[1], "fault")
    return measured(field, raw * step, unit, status)


def _attitude(data: bytes) -> Readings:
    yield _number("trim", data, 3, "h", RADIAN, "rad")
    yield _number("heel", data, 5, "h", RADIAN, "rad")


def _fluid_level(data: bytes) -> Readings:
    fluid, instance = divmod(data[0], 16)
    name = FLUIDS[fluid] if fluid < len(FLUIDS) else f"fluid{fluid}"
    yield _number(f"tank.{name}.{instance}", data, 1, "h", 0.004, "%")


def _wind(data: bytes) -> Readings:
    yield _number("wind_speed" if data[5] & 7 == _APPARENT else "true_wind_speed", data, 1, "H", 0.01, "m/s")


def _position(data: bytes) -> Readings:
    yield from (_number(field, data, at, "i", 1e-7, "deg") for field, at in (("latitude", 0), ("longitude", 4)))


def _fix(data: bytes) -> Readings:
    status: Status = "ok" if data[31] >> 4 in _SATELLITE_FIXES else "fault"
    for field, at in (("latitude", 7), ("longitude", 15)):
        yield _number(field, data, at, "q", 1e-16, "deg", status)


def _course(data: bytes) -> Readings:
    yield _number("course", data, 2, "H", RADIAN, "rad", "ok" if data[1] & 3 == _TRUE else "fault")
    yield _number("speed", data, 4, "H", 0.01, "m/s")


def _heading(data: bytes) -> Readings:
    yield _number("heading" if data[7] & 3 == _TRUE else "magnetic_heading", data, 1, "H", RADIAN, "rad")


def _rudder(data: bytes) -> Readings:
    """An autopilot sends its orders in the same message, without a position."""
    reading = _number(f"rudder.{data[0]}" if 0 < data[0] < 0xFC else "rudder", data, 4, "h", RADIAN, "rad")
    yield from [reading] * (reading.value is not None or data[2:4] == b"\xff\x7f")


def _engine(data: bytes) -> Readings:
    yield _number(f"engine_speed.{data[0]}" if data[0] else "engine_speed", data, 1, "H", 0.25, "rpm")


class _Group(NamedTuple):
    read: Callable[[bytes], Readings]
    fields: tuple[str, ...]  # or how they begin
    size: int = 8  # bytes; more come as a fast packet


GROUPS = {
    ATTITUDE: _Group(_attitude, ("heel", "trim")),
    FLUID_LEVEL: _Group(_fluid_level, ("tank.",)),
    WIND: _Group(_wind, ("wind_speed", "true_wind_speed")),
    POSITION: _Group(_position, ("latitude", "longitude")),
    FIX: _Group(_fix, ("latitude", "longitude"), _FIX_BYTES),
    COURSE: _Group(_course, ("course", "speed")),
    HEADING: _Group(_heading, ("heading", "magnetic_heading")),
    RUDDER: _Group(_rudder, ("rudder", "rudder.")),
    ENGINE: _Group(_engine, ("engine_speed", "engine_speed.")),
}


class _Packet(NamedTuple):
    awaited: int  # the first byte of its next frame
    size: int
    data: bytes


class Nmea2000:
    def __init__(self) -> None:
        self._packets: dict[tuple[int, int], _Packet] = {}  # by group and sender

    def __call__(self, frame: Frame) -> list[Reading]:
        number = group_of(frame.id)
        group, data = GROUPS[number], frame.data
        if group.size > 8 and (data := self._joined(number, frame)) == b"":
            return []
        if len(data) < group.size:
            raise Malformed(f"PGN {number} has {len(data)} bytes, expected {group.size}")
        return [reading._replace(sentence=f"{number}@{frame.sender}") for reading in group.read(data)]

    def _joined(self, number: int, frame: Frame) -> bytes:
        """The whole of a fast packet, with its last frame. One that lacks a frame is dropped."""
        packet, data = self._packets.pop((number, frame.sender), None), frame.data
        if len(data) > 2 and data[0] & 0x1F == 0:
            packet = _Packet(data[0] + 1, data[1], data[2:])
        elif packet is None:
            return b""
        elif data[:1] == bytes([packet.awaited & 0xFF]):
            packet = _Packet(packet.awaited + 1, packet.size, packet.data + data[1:])
        else:
            raise Malformed(f"a fast packet of PGN {number} lacks a frame")
        if len(packet.data) >= packet.size:
            return packet.data[: packet.size]
        if len(data) < 8:
            raise Malformed(f"a fast packet of PGN {number} has a short frame")
        self._packets[number, frame.sender] = packet
        return b""
