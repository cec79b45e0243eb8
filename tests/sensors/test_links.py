"""Links over real ptys and loopback sockets."""

import asyncio
from contextlib import asynccontextmanager
from itertools import count

import pytest

from tests.support import eventually
from wheelhouse.sensors.links import Link
from wheelhouse.sensors.nmea import sentence
from wheelhouse.sensors.readings import Reading
from wheelhouse.simulators.scenario import Fault
from wheelhouse.simulators.sensors import Signal
from wheelhouse.simulators.simulator import Instrument
from wheelhouse.vessel.sources import Source

SERIAL, TCP = {"serial": "/dev/null"}, {"tcp": "127.0.0.1:1"}
HEEL, WEIGHT = [Signal("heel", 2.5, "deg", 2.5)], [Signal("weight", 12.5, "t", 12.5)]
TWO = [Signal("a", 111, "", 111), Signal("b", 222, "", 222)]
APART = {"devices": [{"registers": [{"field": "a", "address": 0}, {"field": "b", "address": 9}]}], "timeout": 0.2}


class Cable:
    def __init__(self):
        self.faults, self.heard = {}, []

    def fail(self, kind, size=0):
        self.faults = {kind: Fault(fault=kind, source="s", at=0, size=size)}

    def sink(self, raw, decoded):
        self.heard += [item for _, item in decoded if isinstance(item, Reading)]

    async def hears_again(self, readings=1):
        self.faults, before = {}, len(self.heard)
        await eventually(lambda: len(self.heard) >= before + readings, lambda: vars(self.link))


@asynccontextmanager
async def wired(folder, signals, **keys):
    cable, spec = Cable(), Source(name="s", silence=0.5, **keys)
    cable.instrument = instrument = Instrument(spec, folder / "port", seed=1)
    await instrument.start()
    cable.link = Link(Source.model_validate(spec.model_dump(exclude_defaults=True) | instrument.end.keys()), cable.sink)

    async def talk():
        while True:
            await instrument.update(signals, cable.faults)
            await asyncio.sleep(0.02)

    tasks = [asyncio.create_task(talk()), asyncio.create_task(cable.link.run())]
    try:
        await cable.hears_again()
        yield cable
        assert not any(task.done() for task in tasks)
    finally:
        for task in tasks:
            task.cancel()
        await asyncio.wait(tasks)
        await instrument.stop()


LINKS = {
    "serial": (HEEL, SERIAL),
    "serial 7E1": (WEIGHT, SERIAL | {"framing": "7E1", "protocol": "toledo"}),
    "tss1": (HEEL, SERIAL | {"protocol": "tss1"}),
    "mt-sics": (WEIGHT, SERIAL | {"protocol": "mt-sics"}),
    "tcp": (WEIGHT, TCP | {"protocol": "rice-lake"}),
    "udp": (HEEL, {"udp": "127.0.0.1:1"}),
    "multicast": (HEEL, {"udp": "239.192.0.4:1"}),
    "modbus rtu": (TWO, SERIAL | {"protocol": "modbus", "modbus": APART}),
    "modbus tcp": (TWO, TCP | {"protocol": "modbus", "modbus": APART}),
}


@pytest.mark.parametrize("fault", ["unplug", "silent"])
@pytest.mark.parametrize("name", LINKS)
async def test_a_link_notices_the_loss_and_comes_back(folder, name, fault):
    signals, keys = LINKS[name]
    async with wired(folder, signals, **keys) as cable:
        cable.fail(fault)
        await eventually(lambda: cable.link.state != "connected")
        await cable.hears_again(5)
    sent = {(signal.field, signal.value) for signal in signals}
    heard = [item for item in cable.heard if item.status != "net"]  # until the tare has been told again
    assert {(item.field, item.value) for item in heard if item.field not in ("trim", "heave")} == sent


@pytest.mark.parametrize("delay", [0.25, 0.6, 0.8])
async def test_a_late_modbus_reply_is_never_taken_for_another_register(folder, delay):
    async with wired(folder, TWO, **LINKS["modbus rtu"][1]) as cable:
        cable.fail("late", delay)
        await eventually(lambda: cable.link.tally.rejected >= 3)
        await cable.hears_again(10)
    assert {(item.field, item.value) for item in cable.heard} == {("a", 111), ("b", 222)}


async def test_a_flood_is_refused_and_the_link_starts_anew(folder):
    async with wired(folder, HEEL, **TCP) as cable:
        cable.link.clock = lambda: 0.0  # it all comes within one second
        cable.instrument.end.send(sentence("IIXDR,A,2.5,D,ROLL") * 100_000)
        await eventually(lambda: "bytes or" in cable.link.tally.last_rejection)
        assert len(cable.heard) < 10_000
        await cable.hears_again()


async def test_the_same_input_spread_over_enough_seconds_is_no_flood(folder):
    async with wired(folder, HEEL, **TCP) as cable:
        cable.link.clock = count(cable.link.clock()).__next__  # a second passes at every look
        while len(cable.heard) < 10_000:
            cable.instrument.end.send(sentence("IIXDR,A,2.5,D,ROLL") * 1000)
            await cable.hears_again(100)
        assert "bytes or" not in cable.link.tally.last_rejection


async def test_a_port_in_use_is_named(folder):
    async with wired(folder, HEEL, **SERIAL) as cable:
        second = Link(cable.link.source, lambda *_: None)
        running = asyncio.create_task(second.run())
        await eventually(lambda: second.state == "another program has the port")
        running.cancel()
