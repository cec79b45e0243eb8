"""Modbus instruments: pymodbus's own server, reached through an end whose cable can misbehave."""

import asyncio
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from typing import Any

from pymodbus import FramerType
from pymodbus.server import ModbusTcpServer
from pymodbus.simulator import DataType, SimData, SimDevice

from wheelhouse.simulators.ends import LOOPBACK
from wheelhouse.simulators.formats import register_image
from wheelhouse.simulators.sensors import Signal
from wheelhouse.vessel.sources import Device, Source

_TABLES = {1: "coil", 2: "discrete", 3: "holding", 4: "input"}


class ModbusDevices:
    def __init__(self, source: Source, reply: Callable[[bytes], None]) -> None:
        assert source.modbus
        self._devices, self._reply = source.modbus.devices, reply
        self._framer = FramerType.RTU if source.serial or source.modbus.rtu_over_tcp else FramerType.SOCKET
        self.signals: Sequence[Signal] = ()

    async def start(self) -> None:
        self._server = ModbusTcpServer(
            [self._simulated(device) for device in self._devices], framer=self._framer, address=(LOOPBACK, 0)
        )
        await self._server.serve_forever(background=True)
        listening: Any = self._server.transport
        reader, self._writer = await asyncio.open_connection(*listening.sockets[0].getsockname())
        self._relay = asyncio.create_task(self._pass_replies(reader))

    def request(self, data: bytes) -> None:
        self._writer.write(data)

    async def stop(self) -> None:
        self._relay.cancel()
        self._writer.close()
        await self._server.shutdown()  # type: ignore[no-untyped-call]

    async def _pass_replies(self, reader: asyncio.StreamReader) -> None:
        with suppress(OSError):
            while data := await reader.read(4096):
                self._reply(data)

    def _simulated(self, device: Device) -> SimDevice:
        size = max(address for _, address in register_image(device, ())) + 16
        bits = [[SimData(0, values=[False] * size, datatype=DataType.BITS)] for _ in range(2)]
        words = [[SimData(0, count=size, datatype=DataType.REGISTERS)] for _ in range(2)]
        return SimDevice(
            device.device_id, (bits[0], bits[1], words[0], words[1]), action=partial(self._refresh, device)
        )

    async def _refresh(
        self, device: Device, function: int, start: int, address: int, count: int, words: list[int], written: Any
    ) -> None:
        for (table, place), word in register_image(device, self.signals).items():
            if table == _TABLES.get(function) and function > 2:
                words[place - start] = word
            elif table == _TABLES.get(function):
                mask = 1 << place % 16
                words[place // 16] = words[place // 16] & ~mask | mask * bool(word)
