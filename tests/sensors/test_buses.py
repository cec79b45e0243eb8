"""Modbus RTU and MT-SICS against devices that are played byte for byte, on real ptys."""

import asyncio
import struct
import termios
import time
from collections import Counter
from contextlib import asynccontextmanager
from itertools import count, pairwise

import pytest

from tests.support import eventually
from wheelhouse.sensors.links import Link
from wheelhouse.sensors.readings import Reading
from wheelhouse.service.horn import Sounder
from wheelhouse.simulators.ends import PtyEnd
from wheelhouse.vessel.sources import Source
from wheelhouse.vessel.station import Horn

APART = [{"field": name, "address": address} for name, address in (("a", 0), ("b", 40), ("c", 80))]


def with_crc(frame):
    crc = 0xFFFF
    for byte in frame:
        crc ^= byte
        for _ in range(8):
            crc = crc >> 1 ^ 0xA001 * (crc & 1)
    return frame + crc.to_bytes(2, "little")


class Bus:
    """Device 1 lives, and no other."""

    def __init__(self, folder, words=(), before=b"", echo=False, lives=True, twice=False):
        self.end, self.words, self.before, self.echo, self.lives = (
            PtyEnd(folder / "bus"),
            dict(words),
            before,
            echo,
            lives,
        )
        self.twice, self.owed, self.asked, self.silences, self.replied = twice, b"", [], [], None
        self.end.heard = self.heard

    def heard(self, request):
        self.silences += [time.monotonic() - self.replied] if self.replied else []
        device, function, address, _ = struct.unpack(">BBHH", request[:6])
        self.asked.append(device)
        self.end.send(request * self.echo)
        if device == 1 and self.lives:
            data = {1: b"\x01\x00", 3: struct.pack(">BH", 2, self.words.get(address, 0)), 5: request[2:6]}[function]
            reply = with_crc(bytes([device, function]) + data)
            self.replied = time.monotonic()
            self.end.send(self.owed + self.before + reply)  # a double comes as late as it can: with the next reply
            self.owed = reply * self.twice


@asynccontextmanager
async def running(end, work):
    await end.plug()
    task = asyncio.create_task(work())
    try:
        yield
        assert not task.done(), task.exception()
    finally:
        task.cancel()
        await asyncio.wait([task])
        end.unplug()


def link_to(end, **keys):
    heard = []
    link = Link(
        Source(name="s", **end.keys(), **keys),
        lambda _, decoded: heard.extend(item for _, item in decoded if isinstance(item, Reading)),
    )
    return link, heard


def polling(bus, devices=({"registers": APART},), timeout=5, **keys):
    return link_to(
        bus.end, protocol="modbus", modbus={"devices": devices, "timeout": timeout, "interval": 0.02}, **keys
    )


@pytest.mark.parametrize("fault", [{"twice": True}, {"before": b"\0"}, {"before": b"\x01\x03\x02"}, {"echo": True}])
@pytest.mark.parametrize("words", [(111, 222, 333), (111, 111, 333)])
async def test_each_register_gets_its_own_reply(folder, fault, words):
    bus = Bus(folder, zip((0, 40, 80), words, strict=True), **fault)
    link, heard = polling(bus, baud=115200)
    async with running(bus.end, link.run):
        await eventually(lambda: len(heard) >= 15)
    assert {(item.field, item.value) for item in heard} == set(zip("abc", words, strict=True))


async def test_a_double_does_not_stand_in_for_the_reply_to_a_request_that_was_lost(folder):
    def heard_but_for_some(request):
        if (number := next(requests)) > 6 and number % 5 == 0:
            bus.end.send(bus.owed)
            bus.owed = b""
        else:
            bus.heard(request)

    bus, requests = Bus(folder, {0: 111, 40: 222, 80: 333}, twice=True), count()
    bus.end.heard = heard_but_for_some
    link, heard = polling(bus, timeout=1, baud=115200)
    async with running(bus.end, link.run):
        await eventually(lambda: len(heard) >= 18)
    assert {(item.field, item.value) for item in heard} == {("a", 111), ("b", 222), ("c", 333)}


async def test_three_and_a_half_characters_of_silence_go_before_each_request(folder):
    bus = Bus(folder, {0: 1, 40: 2, 80: 3})
    link, heard = polling(bus, baud=1200)
    async with running(bus.end, link.run):
        await eventually(lambda: len(heard) >= 9)
    assert min(bus.silences) >= 3.5 * 11 / 1200


async def test_five_dead_devices_are_asked_one_at_a_time_between_rounds_of_the_living(folder):
    bus = Bus(folder)
    devices = [{"device_id": id, "name": str(id), "registers": APART[:1]} for id in (2, 3, 4, 1, 5, 6)]
    link, _ = polling(bus, devices, timeout=0.2, baud=115200)
    async with running(bus.end, link.run):
        await eventually(lambda: min(Counter(bus.asked)[id] for id in range(2, 7)) >= 2)
    assert all(1 in pair for pair in pairwise(bus.asked[6:]))


async def test_a_port_that_refuses_its_framing_says_so_and_is_tried_again(folder, monkeypatch):
    def refuse(*_, **__):
        tried.append(True)
        raise termios.error(22, "Invalid argument")

    bus, tried = Bus(folder), []
    monkeypatch.setattr("serial.Serial", refuse)
    link, _ = polling(bus, baud=9600, framing="8E1")
    async with running(bus.end, link.run):
        await eventually(lambda: len(tried) > 1)
    assert link.state == "the port does not take 9600 8E1"


@pytest.mark.parametrize("echo", [False, True])
async def test_an_echoing_adapter_does_not_pass_for_a_relay(folder, echo):
    bus = Bus(folder, echo=echo, lives=False)
    horn = Sounder(Horn(relay=bus.end.keys()), lambda: None)
    async with running(bus.end, horn.run):
        await eventually(lambda: horn.fault)
        bus.lives = True
        await eventually(lambda: not horn.fault)
        bus.lives = False
        await eventually(lambda: horn.fault)


@pytest.mark.parametrize(
    ("to_tare", "gross", "expected"),
    [(b"TA A 4000 kg", False, (13, "ok")), (b"ES", False, (None, "net")), (b"ES", True, (9, "ok"))],
)
async def test_an_mt_sics_indicator_is_asked_for_its_tare(folder, to_tare, gross, expected):
    end = PtyEnd(folder / "scale")
    end.heard = lambda data: end.send((to_tare + b"\r\n") * (b"TA" in data) + b"S S 9000 kg\r\n")
    link, heard = link_to(end, protocol="mt-sics", gross=gross)
    async with running(end, link.run):
        await eventually(lambda: len(heard) >= 3)
    assert {(item.value, item.status) for item in heard} == {expected}


async def test_a_tare_that_is_no_longer_told_is_unknown_within_a_few_questions(folder):
    end, tares = PtyEnd(folder / "scale"), iter([b"TA A 0 kg\r\n"] * 2)
    end.heard = lambda data: end.send(next(tares, b"") + b"S S 9000 kg\r\n")
    link, heard = link_to(end, protocol="mt-sics")
    async with running(end, link.run):
        await eventually(lambda: heard and heard[-1].status == "net")
    assert (heard[0].value, len(heard) < 15) == (9, True)


async def test_a_quiet_source_that_takes_acknowledgements_keeps_its_port_open(folder):
    end = PtyEnd(folder / "bridge")
    link, _ = link_to(end, accept_acn=True, silence=0.02)
    async with running(end, link.run):
        await eventually(lambda: link.state == "silent")
        assert link.connection
