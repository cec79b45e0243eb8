"""A scenario played on real ports, and the station file that reads them."""

import asyncio
import random
import time
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from itertools import count
from pathlib import Path
from typing import TYPE_CHECKING

import yaml

from wheelhouse.clock import PERIOD
from wheelhouse.errors import InputError
from wheelhouse.monitor.setup import Setup
from wheelhouse.simulators.can_frames import SerialAdapter
from wheelhouse.simulators.ends import PtyEnd, end_for
from wheelhouse.simulators.formats import frames
from wheelhouse.simulators.pontoon import Pontoon, Truth
from wheelhouse.simulators.scenario import Fault, Scenario
from wheelhouse.simulators.sensors import Sensors, Signal
from wheelhouse.vessel.sources import Source

if TYPE_CHECKING:
    from wheelhouse.simulators.modbus_device import ModbusDevices

HEADING = "# Written by the simulator, for the ports that it has opened.\n"
_MERGED = 5  # periods of frames that a gateway holds back and then sends together


class Instrument:
    """One source, and its cable."""

    def __init__(self, source: Source, link: Path, seed: int, minds_the_baud: bool = False) -> None:
        if source.text and not source.text.columns:
            raise InputError(f"source '{source.name}' cannot be simulated from a pattern; describe it with columns")
        self.source, self.end = source, end_for(source, link)
        self.sent, self._minds_the_baud = 0, minds_the_baud and not source.socketcan
        self.adapter = SerialAdapter() if source.protocol == "can" else None
        self._random = random.Random(seed)
        self._faults: dict[str, Fault] = {}
        self._held, self._turns = b"", count(1)
        self._asked = source.protocol != "mt-sics"
        self._modbus: ModbusDevices | None = None
        self.end.heard = self._heard

    async def start(self) -> None:
        if self.source.modbus:
            from wheelhouse.simulators.modbus_device import ModbusDevices

            self._modbus = ModbusDevices(self.source, self._reply)
            await self._modbus.start()
        await self.end.plug()

    async def stop(self) -> None:
        self.end.unplug()
        if self._modbus:
            await self._modbus.stop()

    def _heard(self, data: bytes) -> None:
        self._asked |= b"SIR" in data
        if self.source.protocol == "mt-sics" and b"TA" in data:
            self._held += b"TA A        0.0 kg\r\n"
        if self._modbus:
            self._modbus.request(data)
        if self.adapter:
            self.adapter.hear(data)

    def _reply(self, data: bytes) -> None:
        if late := self._faults.get("late"):
            asyncio.get_running_loop().call_later(late.size, self._send, data)
        else:
            self._send(data)

    async def update(self, signals: list[Signal], faults: dict[str, Fault]) -> None:
        if "unplug" in faults.keys() - self._faults.keys():
            self.end.unplug()
        elif "unplug" in self._faults.keys() - faults.keys():
            await self.end.plug()
        self._faults = faults
        if "silent" in faults:
            self.end.vanish()
        if self._modbus:
            self._modbus.signals = signals
        elif self.source.udp:
            for datagram in frames(self.source, signals):
                self._send(datagram)
        elif self._asked:
            lines = frames(self.source, signals)
            data = self._held + (self.adapter.passed_on(lines) if self.adapter else b"".join(lines))
            cut = len(data)
            if "merged" in faults and next(self._turns) % _MERGED:
                cut = 0
            elif "split" in faults:
                cut = self._random.randint(len(self._held), len(data))
            self._held = data[cut:]
            self._send(data[:cut])

    def _send(self, data: bytes) -> None:
        if noise := self._faults.get("noise"):
            data = bytes(
                self._random.randrange(256) if self._random.random() < (noise.size or 0.005) else byte for byte in data
            )
        if self._minds_the_baud and isinstance(self.end, PtyEnd) and not self.end.is_read_at(self.source.baud):
            data = self._random.randbytes(len(data))
        if data and not self._faults.keys() & {"silent", "unplug"}:
            self.sent += len(data)
            self.end.send(data)


class Simulator:
    def __init__(self, scenario: Scenario, setup: Setup, folder: Path, minds_the_baud: bool = False) -> None:
        """A serial line that `minds_the_baud` is garbled when it is read at another rate, as a real one is."""
        self.scenario, self.setup, self.station_file = scenario, setup, folder.absolute() / "station.yaml"
        self.pontoon, self.sensors = Pontoon(scenario, setup), Sensors(scenario, setup)
        sources = enumerate(setup.station.sources)
        self.instruments = [
            Instrument(source, folder.absolute() / f"port-{n}", scenario.seed + n, minds_the_baud)
            for n, source in sources
        ]
        self.clock_error = 0.0
        self.truth: Truth | None = None  # the last

    def wall(self) -> float:
        """The clock of the simulated ship's computer."""
        return time.time() + self.clock_error

    @asynccontextmanager
    async def running(self) -> AsyncIterator["Simulator"]:
        for instrument in self.instruments:
            await instrument.start()
        try:
            # A simulation must reach no real horn, bridge, broker, server or telephone.
            station = self.setup.station.model_dump(
                mode="json", exclude_defaults=True, exclude={"horn", "bridge", "fleet", "signalk", "notify"}
            )
            for source, instrument in zip(station["sources"], self.instruments, strict=True):
                source |= instrument.end.keys()
                source.pop("socketcan", None)  # it is played through a serial-line adapter
                source |= {"baud": instrument.source.baud} if instrument.adapter else {}
            self.station_file.write_text(
                HEADING + yaml.safe_dump(station | {"simulated": True}, sort_keys=False, allow_unicode=True)
            )
            yield self
        finally:
            for instrument in self.instruments:
                await instrument.stop()

    async def advance(self, now: float) -> Truth:
        truth = self.truth = self.pontoon.advance(now)
        active = [fault for fault in self.scenario.faults if fault.at <= now < fault.until]
        self.clock_error = sum(fault.size for fault in active if fault.fault == "clock_jump")
        for instrument in self.instruments:
            name = instrument.source.name
            await instrument.update(self.sensors.signals(name, truth), {f.fault: f for f in active if f.source == name})
        return truth

    async def run(self, period: float = PERIOD) -> None:
        """In real time, until it is cancelled."""
        started = time.monotonic()
        for turn in count():
            await self.advance(turn * period)
            await asyncio.sleep(started + (turn + 1) * period - time.monotonic())
