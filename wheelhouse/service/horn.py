"""The horn, sounded by the monitor itself so that it needs no display."""

import asyncio
import fcntl
import sys
import termios
import time
from collections.abc import Callable
from contextlib import suppress
from functools import cache, partial
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from wheelhouse.i18n import N_
from wheelhouse.sensors.ports import connect
from wheelhouse.service.supervision import persist
from wheelhouse.vessel.station import Horn, Relay

if TYPE_CHECKING:
    from wheelhouse.sensors.modbus_master import Master

_RATE = 16000  # samples a second: ten times the highest pitch, which every sound card takes
_SLICE = 0.05  # s: of sound that is written at a time; every beat is a whole number of these
_LOUDNESS = 24000  # of 32767: near the most, with room for a mixer that adds another sound
_BUFFER = 150_000  # µs: that the player holds; the horn is late by this, and survives a stall of the monitor as long
_MOST_QUEUED = 4  # slices: of silence in the pipe; with more, the card's clock is slow and a delay would build up
_NOT_TAKEN = 3.0  # s: a player that has taken no sound for so long has hung
_PROVEN = 1.0  # s: a player that has lasted so long has opened its device
_RELAY_ANSWERS = 0.5  # s: within which any Modbus relay does
_RELAY_REFRESH = 1.0  # s: the coil is written this often even in silence, so that a dead relay is noticed
_RETRY = 1.0  # s: before a device that has failed is tried again


class Pattern(NamedTuple):
    pitch: int  # Hz, in whole cycles a slice
    beats: tuple[float, ...]  # seconds on, off, on, off, and round again

    def is_on(self, elapsed: float) -> bool:
        return bool(np.searchsorted(np.cumsum(self.beats), elapsed % sum(self.beats) + 1e-9) % 2 == 0)


PATTERNS = {
    "warning": Pattern(660, (0.25, 0.25, 0.25, 3.25)),
    "alarm": Pattern(1000, (0.3, 0.15, 0.3, 0.15, 0.3, 0.8)),
    "general": Pattern(1400, (0.5, 0.5) * 7 + (3.0, 1.0)),  # seven short blasts and one long
}


@cache
def _tone(pitch: int) -> bytes:
    return (_LOUDNESS * np.sin(2 * np.pi * pitch * np.arange(int(_RATE * _SLICE)) / _RATE)).astype("<i2").tobytes()


class Sounder:
    def __init__(self, spec: Horn, wanted: Callable[[], str | None]) -> None:
        self._spec, self._wanted = spec, wanted
        self._pattern: str | None = None
        self._since = 0.0
        self._faults: dict[str, str | None] = {}

    @property
    def fault(self) -> str | None:
        return next((fault for fault in self._faults.values() if fault), None)

    def _fail(self, output: str, why: str) -> None:
        self._faults[output] = why

    def _pitch(self, at: float) -> int:
        """0 for silence."""
        if (wanted := self._wanted()) != self._pattern:
            self._pattern, self._since = wanted, at
        pattern = PATTERNS.get(self._pattern or "")
        return pattern.pitch if pattern and pattern.is_on(max(at - self._since, 0)) else 0

    async def run(self) -> None:
        async with asyncio.TaskGroup() as tasks:
            if self._spec.sound:
                tasks.create_task(persist(partial(self._play, self._spec.sound), partial(self._fail, "sound")))
            if self._spec.relay:
                tasks.create_task(persist(partial(self._switch, self._spec.relay), partial(self._fail, "relay")))

    async def _play(self, device: str) -> None:
        """Silence is played too, so that a device that has gone is noticed before it is needed."""
        command = ("aplay", "-q", "-D", device, "-t", "raw", "-f", "S16_LE", "-r", str(_RATE), "-B", str(_BUFFER))
        while True:
            try:
                player = await asyncio.create_subprocess_exec(
                    *command, stdin=asyncio.subprocess.PIPE, stderr=asyncio.subprocess.DEVNULL
                )
            except OSError:
                self._faults["sound"] = N_("aplay is not installed")
            else:
                try:
                    await self._feed(player)
                    self._faults["sound"] = N_("the sound device fails")
                finally:
                    with suppress(ProcessLookupError):
                        player.kill()
                    await player.communicate()
            await asyncio.sleep(_RETRY)

    async def _feed(self, player: asyncio.subprocess.Process) -> None:
        assert player.stdin
        started = due = heard = time.monotonic()
        while (
            player.returncode is None
            and not player.stdin.is_closing()
            and not player.stdin.transport.get_write_buffer_size()
        ):
            pitch = self._pitch(due)
            # A sound card's clock runs a little slow or fast; silence is left out rather than let a delay build up.
            if pitch or _queued(player) < _MOST_QUEUED * len(_tone(0)):
                player.stdin.write(_tone(pitch))
                heard = due
            elif due - heard > _NOT_TAKEN:
                return
            if due - started > _PROVEN:
                self._faults["sound"] = None
            due = max(due + _SLICE, time.monotonic() - _SLICE)
            await asyncio.sleep(due - time.monotonic())

    async def _switch(self, relay: Relay) -> None:
        from wheelhouse.sensors.modbus_master import Master

        while True:
            with suppress(OSError):
                async with connect(relay) as connection:
                    await self._follow(Master(connection, relay, _RELAY_ANSWERS), relay)
            self._faults["relay"] = N_("the relay does not answer")
            await asyncio.sleep(_RETRY)

    async def _follow(self, master: "Master", relay: Relay) -> None:
        """The coil is read too, since only that shows whether the adapter echoes. Not every relay answers it."""
        written, refreshed, is_readable = None, 0.0, True
        try:
            await master.read(relay.device_id, "coil", relay.coil, 1)
        except TimeoutError:
            is_readable = False
        try:
            while True:
                closed, is_due = (
                    bool(self._pitch(now := time.monotonic())),
                    time.monotonic() - refreshed > _RELAY_REFRESH,
                )
                if is_due and is_readable:
                    await master.read(relay.device_id, "coil", relay.coil, 1)
                if is_due or closed != written:
                    written, refreshed = closed, now if is_due else refreshed
                    if await master.write_coil(relay.device_id, relay.coil, closed):
                        return
                    self._faults["relay"] = None
                await asyncio.sleep(_SLICE / 2)
        finally:
            if written:  # do not leave it sounding
                with suppress(OSError):
                    await master.write_coil(relay.device_id, relay.coil, False)


def _queued(player: asyncio.subprocess.Process) -> int:
    """Bytes in the pipe that the player has not yet taken."""
    assert player.stdin
    pipe = player.stdin.get_extra_info("pipe")
    return int.from_bytes(fcntl.ioctl(pipe, termios.FIONREAD, bytes(4)), sys.byteorder)
