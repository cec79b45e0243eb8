"""Polls Modbus devices with pymodbus.

An RTU reply does not say which request it answers, so one that comes late would pass for the next register's value.
After any timeout the line is therefore left quiet and opened afresh, and the device's next round is thrown away.
"""

import asyncio
import logging
import time
from collections.abc import Sequence
from typing import Protocol

from pymodbus import FramerType
from pymodbus.client import AsyncModbusSerialClient, AsyncModbusTcpClient, ModbusBaseClient
from pymodbus.exceptions import ModbusException

from wheelhouse.i18n import N_
from wheelhouse.sensors.registers import Block, blocks, reply_line
from wheelhouse.vessel.sources import Device, Polling, Port, Source, split_address

_DEAD_DEVICE_SECONDS = 3.0
_RECONNECT_SECONDS = 0.5
logging.getLogger("pymodbus").setLevel(logging.CRITICAL)  # it logs every timeout, and those are reported as alerts


class Listener(Protocol):
    """Whom the poller tells what it hears."""

    state: str

    def receive(self, data: bytes) -> int: ...

    def reject(self, reason: str) -> None: ...


def client_for(port: Port, timeout: float, local_echo: bool = False, rtu_over_tcp: bool = False) -> ModbusBaseClient:
    """Without pymodbus's own retries and back-off, which would leave a sensor unread for minutes."""
    if port.tcp:
        host, number = split_address(port.tcp)
        framer = FramerType.RTU if rtu_over_tcp else FramerType.SOCKET
        return AsyncModbusTcpClient(host, port=number, framer=framer, timeout=timeout, retries=0, reconnect_delay=0)
    bits, parity, stops = list(port.framing)
    return AsyncModbusSerialClient(
        str(port.serial),
        baudrate=port.baud,
        bytesize=int(bits),
        parity=parity,
        stopbits=int(stops),
        handle_local_echo=local_echo,
        timeout=timeout,
        retries=0,
        reconnect_delay=0,
    )


def raise_if_cancelled() -> None:
    """pymodbus turns a cancellation during a request into an error of its own, or drops it if the reply has come."""
    task = asyncio.current_task()
    if task and task.cancelling():
        raise asyncio.CancelledError


async def poll(source: Source, link: Listener) -> None:
    polling = source.modbus
    assert polling
    failures = [0] * len(polling.devices)
    due = [0.0] * len(polling.devices)
    while True:
        raise_if_cancelled()
        client = client_for(source, polling.timeout, polling.local_echo, polling.rtu_over_tcp)
        try:
            if await client.connect():
                await _rounds(link, client, polling, failures, due)
            else:
                link.state = N_("cannot connect")
                await asyncio.sleep(_RECONNECT_SECONDS)
        finally:
            client.close()


async def _rounds(
    link: Listener, client: ModbusBaseClient, polling: Polling, failures: list[int], due: list[float]
) -> None:
    """Returns when the line must be opened afresh."""
    plans = [blocks(device) for device in polling.devices]
    while True:
        raise_if_cancelled()
        started = time.monotonic()
        for number, device in enumerate(polling.devices):
            if time.monotonic() < due[number]:
                continue
            try:
                for block in plans[number]:
                    words = await _read(client, device, block)
                    if not failures[number]:
                        link.receive(reply_line(device, block, words))
            except (ModbusException, OSError):
                raise_if_cancelled()
                failures[number] += 1
                link.state = N_("no answer")
                link.reject(f"device {device.device_id} does not answer")
                # A dead device is asked seldom, so that it leaves the line to the living.
                shared = len(polling.devices) > 1 and failures[number] > 1
                due[number] = time.monotonic() + _DEAD_DEVICE_SECONDS * shared
                await asyncio.sleep(polling.quiet_gap)
                return
            if failures[number]:
                failures[number] = 0
                await asyncio.sleep(polling.timeout)  # any reply that is still owed arrives now, unasked
                return
            link.state = N_("connected")
        await asyncio.sleep(max(started + polling.interval - time.monotonic(), 0.005))


async def _read(client: ModbusBaseClient, device: Device, block: Block) -> Sequence[int] | str:
    """The words, or why the device refused."""
    request = {
        "holding": client.read_holding_registers,
        "input": client.read_input_registers,
        "coil": client.read_coils,
        "discrete": client.read_discrete_inputs,
    }[block.table]
    reply = await request(block.start, count=block.count, device_id=device.device_id)
    if reply.isError():
        return f"device {device.device_id} refuses address {block.start} with exception {reply.exception_code}"
    words = [int(bit) for bit in reply.bits[: block.count]] if block.table in ("coil", "discrete") else reply.registers
    if len(words) != block.count:
        raise ModbusException("the reply is to another request")
    return words
