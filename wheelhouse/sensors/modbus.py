"""Polls the devices of one Modbus link, so that the dead ones leave the line to the living.

An RTU reply that comes late would pass for the next register's value. So a device that has timed out is left alone for
a while, and its first whole round after that is thrown away.
"""

import asyncio
import time
from dataclasses import dataclass
from typing import Protocol

from wheelhouse.i18n import N_
from wheelhouse.sensors.modbus_master import Master, Refusal
from wheelhouse.sensors.ports import CONNECTED, Connection
from wheelhouse.sensors.registers import Block, blocks, reply_line
from wheelhouse.vessel.sources import Device, Polling, Port

_FOR_THE_LIVING = 4.0  # times the timeout: between two questions to dead devices, which so get a fifth of the time
_LEAST_PAUSE = 0.005  # s: between rounds


class Listener(Protocol):
    """Whom the poller tells what it hears."""

    state: str

    def receive(self, data: bytes) -> int: ...

    def reject(self, reason: str) -> None: ...


@dataclass
class _Polled:
    device: Device
    blocks: list[Block]
    has_failed: bool = False
    due: float = 0.0


class Poller:
    """It outlives a connection, since what it knows of each device does."""

    def __init__(self, port: Port, polling: Polling, link: Listener) -> None:
        self._port, self._polling, self._link = port, polling, link
        self._all = [_Polled(device, blocks(device)) for device in polling.devices]
        self._next_trial = 0.0

    async def poll(self, connection: Connection) -> None:
        """Returns when no device answers, so that the link is opened afresh."""
        polling = self._polling
        master = Master(connection, self._port, polling.timeout, polling.rtu_over_tcp)
        while True:
            started = time.monotonic()
            for polled in self._due(started):
                if not await self._ask(master, polled) and all(each.has_failed for each in self._all):
                    return
            await asyncio.sleep(max(started + polling.interval - time.monotonic(), _LEAST_PAUSE))

    def _due(self, now: float) -> list[_Polled]:
        """The living, and now and then the dead one that has waited longest."""
        living = [each for each in self._all if not each.has_failed and each.due <= now]
        dead = [each for each in self._all if each.has_failed and each.due <= now]
        may_try = dead and (not living or now >= self._next_trial)
        return [*living, min(dead, key=lambda each: each.due)] if may_try else living

    async def _ask(self, master: Master, polled: _Polled) -> bool:
        device, link = polled.device, self._link
        try:
            for block in polled.blocks:
                words = await master.read(device.device_id, block.table, block.start, block.count)
                if not polled.has_failed:
                    link.receive(reply_line(device, block, _told(words, device, block)))
        except TimeoutError:
            polled.has_failed, polled.due = True, time.monotonic() + self._polling.quiet_gap
            self._next_trial, link.state = time.monotonic() + _FOR_THE_LIVING * self._polling.timeout, N_("no answer")
            link.reject(f"device {device.device_id} does not answer")
            return False
        if polled.has_failed:  # any reply that is still owed arrives now, unasked
            polled.has_failed, polled.due = False, time.monotonic() + self._polling.timeout
        elif not any(each.has_failed for each in self._all):
            link.state = CONNECTED
        return True


def _told(words: list[int] | Refusal, device: Device, block: Block) -> list[int] | str:
    if isinstance(words, Refusal):
        return f"device {device.device_id} refuses address {block.start} with exception {words.code}"
    return words
