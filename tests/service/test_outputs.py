"""The horn and the bridge, on real sockets and a real player."""

import asyncio
import os
from itertools import groupby, pairwise

import numpy as np
import pytest
from pymodbus.server import ModbusTcpServer
from pymodbus.simulator import DataType, SimData, SimDevice

from tests.rigs import OVERLOAD, SAFE, Line, active, joined
from tests.support import eventually, program
from wheelhouse.sensors.nmea import checksum, sentence
from wheelhouse.service.horn import PATTERNS
from wheelhouse.service.supervision import DEFECT
from wheelhouse.simulators.ends import TcpEnd, free_port


def test_the_patterns_differ_in_rhythm_and_pitch():
    def blasts(pattern):
        return [
            on for on, _ in groupby(pattern.is_on(at) for at in np.arange(0, sum(pattern.beats) - 0.01, 0.01))
        ].count(True)

    assert {name: blasts(pattern) for name, pattern in PATTERNS.items()} == {"warning": 2, "alarm": 3, "general": 8}
    assert len({pattern.pitch for pattern in PATTERNS.values()}) == 3


async def test_a_relay_sounds_until_the_alarm_is_silenced_and_its_loss_is_an_alert(folder):
    port, written = free_port(), []

    async def note(function, start, address, count, words, values):
        written.extend(values or ())

    bits, words = ([SimData(0, values=[False] * 16, datatype=DataType.BITS)], [SimData(0, datatype=DataType.REGISTERS)])
    server = ModbusTcpServer(SimDevice(1, (bits, bits, words, words), action=note), address=("127.0.0.1", port))
    await server.serve_forever(background=True)
    with Line(folder, horn={"relay": {"tcp": f"127.0.0.1:{port}", "coil": 3}}) as line:
        async with line.monitor(), joined(folder) as crew:
            await eventually(lambda: written)
            assert not any(written)
            line.groups = OVERLOAD
            await eventually(lambda: sum(on for on, _ in groupby(written)) >= 3)
            await crew.request("silence")
            await eventually(lambda: written[-3:] == [False] * 3)
            await server.shutdown()
            await eventually(lambda: "horn_failed" in active(crew.latest))


async def test_a_sound_device_plays_the_test_and_the_general_alarm(folder):
    program("aplay")
    heard = folder / "horn.raw"

    def pitches():
        samples = np.frombuffer((data := heard.read_bytes())[: len(data) // 1600 * 1600], "<i2").reshape(-1, 800)
        return {int(np.abs(np.fft.rfft(piece)).argmax()) * 20 for piece in samples if piece.any()}

    with Line(folder, horn={"sound": f"file:FILE={heard},FORMAT=raw"}) as line:
        async with line.monitor(), joined(folder) as crew:
            await eventually(heard.exists)
            await crew.request("horn_test")
            await eventually(lambda: pitches() == {660, 1000})
            await crew.request("general_alarm", on=True)
            await eventually(lambda: 1400 in pitches())
            assert active(crew.latest) == {"general_alarm"}


async def test_a_sound_device_that_is_not_there_is_an_alert(folder):
    with Line(folder, horn={"sound": "no-such-device"}) as line:
        async with line.monitor() as monitor:
            await eventually(lambda: "horn_failed" in active(monitor.snapshot))


class BridgeSystem:
    def __init__(self):
        self.end, self.data = TcpEnd(), bytearray()
        self.end.heard = self.data.extend

    def sentences(self, name):
        lines = self.data.decode().split("\r\n")[:-1]
        assert all(len(line) + 2 <= 82 and line[-2:] == checksum(line[1:-3]) for line in lines)
        return [line[:-3].split(",")[1:] for line in lines if line[3:6] == name]

    def states(self):
        """Of the overload, without the times when only its words were renewed."""
        told = [
            (fields[6], fields[10]) for fields in self.sentences("ALF") if fields[1] == "1" and fields[8] == "10002"
        ]
        return [now[0] for last, now in pairwise([("", ""), *told]) if now[0] != last[0] or now == last]

    def texts(self):
        return [fields[12] for fields in self.sentences("ALF") if fields[1] == "2" and fields[8] == "10002"]


@pytest.mark.long
async def test_the_bridge_follows_an_alert_and_may_acknowledge_it(folder):
    await (bridge := BridgeSystem()).end.plug()
    with Line(folder, OVERLOAD, bridge=bridge.end.keys() | {"accept_acn": True}) as line:
        async with line.monitor():
            await eventually(lambda: bridge.states() == ["V"])
            first, second = bridge.sentences("ALF")[:2]
            assert (first[4:10], first[12], second[12][:8]) == (
                ["B", "A", "V", "WHS", "10002", "1"],
                "OVERLOAD",
                "Overload",
            )
            for command, states in (("S", "VS"), ("Q", "VSS"), ("A", "VSSA")):
                bridge.end.send(sentence("CAACN", "", "WHS", 10002, 1, command, "C"))
                await eventually(lambda states=states: bridge.states() == list(states))
            bridge.end.send(sentence("CAACN", "", "WHS", 10002, 1, "O", "C"))
            await eventually(lambda: bridge.sentences("ARC"))
            await eventually(
                lambda: ["1", "WHS", "10002", "1", "3"] in [fields[3:] for fields in bridge.sentences("ALC")]
            )
            line.groups = SAFE
            await eventually(lambda: bridge.states()[-1] == "N")
            assert bridge.sentences("HBT")[0][:2] == ["10", "A"]
    bridge.end.unplug()


async def test_acn_from_a_link_not_configured_for_it_does_nothing(folder):
    await (bridge := BridgeSystem()).end.plug()
    with Line(folder, OVERLOAD, bridge=bridge.end.keys()) as line:
        async with line.monitor() as monitor:
            await eventually(bridge.states)
            bridge.end.send(order := sentence("CAACN", "", "WHS", 10002, 1, "A", "C"))
            await asyncio.to_thread(os.write, line.master, order)
            steps = monitor.state.count
            await eventually(lambda: monitor.state.count > steps + 10)
            assert (bridge.states(), monitor.state.alerts.find("overload").state) == (["V"], "unacknowledged")
    bridge.end.unplug()


async def test_acn_for_another_address_does_nothing(folder):
    def to(address, command):
        return (
            b"\\"
            + sentence(f"d:{address},s:CA0001")[1:-2]
            + b"\\"
            + sentence("CAACN", "", "WHS", 10002, 1, command, "C")
        )

    await (bridge := BridgeSystem()).end.plug()
    with Line(folder, OVERLOAD, bridge=bridge.end.keys() | {"accept_acn": True, "address": "II0007"}) as line:
        async with line.monitor():
            await eventually(bridge.states)
            bridge.end.send(to("II0001", "A") + to("II0007", "S"))
            await eventually(lambda: len(bridge.states()) > 1)
            assert bridge.states()[:2] == ["V", "S"]
    bridge.end.unplug()


async def test_the_bridge_is_told_the_present_figures(folder, monkeypatch):
    monkeypatch.setattr("wheelhouse.service.bridge._RETELL", 0.2)
    await (bridge := BridgeSystem()).end.plug()
    with Line(folder, OVERLOAD, bridge=bridge.end.keys()) as line:
        async with line.monitor():
            await eventually(bridge.states)
            line.groups = [[kind, value + 9810 * (kind == "N"), *rest] for kind, value, *rest in OVERLOAD]
            await eventually(lambda: "Overload: 54.9 t" in bridge.texts()[-1], bridge.texts)
            assert bridge.states() == ["V"]
    bridge.end.unplug()


async def test_a_bridge_port_that_cannot_open_is_an_alert_until_it_can(folder):
    await (bridge := BridgeSystem()).end.plug()
    bridge.end.unplug()
    with Line(folder, OVERLOAD, bridge=bridge.end.keys()) as line:
        async with line.monitor() as monitor:
            await eventually(lambda: "bridge_failed" in active(monitor.snapshot))
            await bridge.end.plug()
            await eventually(lambda: "bridge_failed" not in active(monitor.snapshot) and bridge.states() == ["V"])
    bridge.end.unplug()


@pytest.mark.parametrize(
    ("keys", "alert"),
    [
        ({"bridge": {"serial": "no-such-port"}}, "bridge_failed"),
        ({"horn": {"relay": {"serial": "/dev/null", "framing": "8E1"}}}, "horn_failed"),
        ({"fleet": {"host": "broker..invalid"}}, "fleet_failed"),
        ({"fleet": {"host": "127.0.0.1", "port": 1, "username": "a", "password_file": "gone"}}, "fleet_failed"),
    ],
)
async def test_an_optional_part_that_cannot_start_is_an_alert_and_the_watching_goes_on(folder, keys, alert):
    with Line(folder, OVERLOAD, **keys) as line:
        async with line.monitor() as monitor:
            await eventually(lambda: active(monitor.snapshot) >= {alert, "overload"} or monitor.broken.done())


@pytest.mark.parametrize("part", ["BridgeLink._listen", "BridgeLink._list", "Link.receive"])
async def test_a_part_with_a_defect_is_started_again(folder, monkeypatch, part):
    def fail(*_):
        raise ZeroDivisionError

    await (bridge := BridgeSystem()).end.plug()
    monkeypatch.setattr("wheelhouse.service.bridge.PULSE", 0)
    monkeypatch.setattr(f"wheelhouse.service.monitor.{part}", fail)
    with Line(folder, OVERLOAD, bridge=bridge.end.keys()) as line:
        async with line.monitor() as monitor:
            await eventually(lambda: DEFECT in (monitor.bridge.fault, monitor.links[0].state) or monitor.broken.done())
            monkeypatch.undo()
            await eventually(lambda: (bridge.states() and not monitor.bridge.fault) or monitor.broken.done())
    bridge.end.unplug()
