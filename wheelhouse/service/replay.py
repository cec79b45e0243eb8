"""Serves a recorded period on the same sockets as a live monitor, so that the same view shows it."""

import asyncio
import tempfile
import threading
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from wheelhouse.clock import PERIOD, timestamp
from wheelhouse.errors import InputError
from wheelhouse.i18n import N_
from wheelhouse.monitor.setup import Setup
from wheelhouse.record.history import format1_steps, recorded_screens
from wheelhouse.record.reader import Period, Record
from wheelhouse.rehearsal.player import played
from wheelhouse.service.request_handler import RECENT_EVENTS, RequestHandler
from wheelhouse.service.trends import DAY, TRENDED, Trends
from wheelhouse.snapshot import Json, Playback, Snapshot

_LONGEST_PAUSE = 2.0  # recorded seconds with nothing in them, beyond which the replay jumps on
_RUN_UP = 60  # s at least that a recalculation starts early, so that its means are full
_STAMP = 0.0005  # s, half of what times are written to


class Frame(NamedTuple):
    setup: Setup
    wall: float
    snapshot: Snapshot | None  # None on the way to where it was asked for
    recalculated: bool


def frames(record: Record, period: Period, at: float | None = None) -> Iterator[Frame]:
    """The screens as they were shown, all or from about the time `at`.

    Format 1 did not keep them, so its input goes through today's core.
    """
    start, end = period[0] if at is None else at, period[1]
    for step in played(format1_steps(record, (start - _RUN_UP, end))):
        wanted = step.given.wall > start - _LONGEST_PAUSE
        yield Frame(step.state.setup, step.given.wall, step.snapshot() if wanted else None, recalculated=True)
    yield from (Frame(*screen, recalculated=False) for screen in recorded_screens(record, period, at))


class Replay:
    def __init__(self, record: Record, period: Period, speed: float = 1) -> None:
        if not (span := record.span(period)) or not (first := next(frames(record, (period[0], span[1])), None)):
            raise InputError("the record holds nothing to replay in that period")
        self.record, (self.start, self.end), self.speed, self.paused = record, span, speed, False
        self.requests = RequestHandler(first.setup, self._order)
        self.position, self._recalculated = self.start, first.recalculated
        self._seeking = True
        self._seek_to: float | None = None  # None for what was written first, whatever its time
        self._frames: Iterator[Frame] = iter(())
        self._next: Frame | None = None
        self._shown: Frame | None = None  # None after a seek, until the first is

    async def _order(self, command: Json) -> Any:
        if command["command"] != "playback":
            raise InputError(N_("a replay cannot be changed"))
        self.paused, self.speed = command.get("paused", self.paused), command.get("speed", self.speed)
        if "skip" in command:
            origin = self.position if self._seek_to is None or not self._seeking else self._seek_to
            self._seek_to, self._seeking = self._target(origin, command["skip"]), True

    def _target(self, origin: float, skip: float) -> float:
        """A jump back into a time with nothing recorded counts from the end of what came before."""
        target = origin + skip
        if skip < 0 and (before := self.record.span((self.start, target))) and target - before[1] > _LONGEST_PAUSE:
            target = before[1] + skip
        return min(max(target, self.start), self.end)

    async def run(self, run_dir: Path) -> None:
        await self.requests.hub.open(run_dir)
        try:
            last = time.monotonic()
            while True:
                if self._seeking:
                    self._seek()
                elif not self.paused and not self._is_behind():
                    self.position = min(self.position + (time.monotonic() - last) * self.speed, self.end)
                last = time.monotonic()
                while self._next and self._is_behind() and time.monotonic() - last < PERIOD:
                    await self._show(self._next, run_dir)
                    self._next = next(self._frames, None)
                self._skip_what_is_missing()
                self._publish()
                await asyncio.sleep(0.001 if self._is_behind() else last + PERIOD - time.monotonic())
        finally:
            await self.requests.close()

    def _is_behind(self) -> bool:
        return self._next is not None and self._next.wall <= self.position + _STAMP

    def _seek(self) -> None:
        self.position = self.start if self._seek_to is None else self._seek_to
        self._seeking, self._shown = False, None
        self._frames = frames(self.record, (self.start, self.end), self._seek_to)
        self._next = next(self._frames, None)

    def _skip_what_is_missing(self) -> None:
        if self._next is None:
            self.position = self._shown.wall if self._shown else self.end
        elif not self._is_behind():
            at_a_gap = self._shown and self._next.wall - self._shown.wall > _LONGEST_PAUSE and not self.paused
            self.position = self._next.wall if at_a_gap or not self._shown else self.position

    async def _show(self, frame: Frame, run_dir: Path) -> None:
        if frame.snapshot is None or (not self._shown and frame.wall < self.position - _LONGEST_PAUSE):
            return
        known, before = self.requests.setup, self._shown
        if before and frame.wall < before.wall:  # the clock was set back
            self.position = frame.wall
        if frame.setup is not known and frame.setup.vessel.checksum != known.vessel.checksum:
            await self.requests.close()  # another vessel file: the views must ask for its drawing again
            self.requests, before = RequestHandler(frame.setup, self._order), None
            await self.requests.hub.open(run_dir)
        requests, wall = self.requests, frame.wall
        if before and before.wall <= wall:
            events = list(self.record.events((before.wall + _STAMP, wall + _STAMP)))
        else:
            requests.trends = Trends()
            requests.trends.preload(self.record.samples((wall - DAY + 60, wall), TRENDED), 0)
            requests.events.clear()
            events = self.record.latest_events(RECENT_EVENTS, wall + _STAMP)
        requests.setup, self._shown, self._recalculated = frame.setup, frame, frame.recalculated
        requests.note(wall, frame.snapshot, events)

    def _publish(self) -> None:
        """While it seeks, the last screen stays."""
        if snapshot := self.requests.snapshot:
            paused = self.paused or (self._next is None and not self._seeking)
            playback = Playback(timestamp(self.start), timestamp(self.end), self.speed, paused, self._recalculated)
            self.requests.hub.publish(replace(snapshot, mode="replay", horn=None, playback=playback).as_json())


@contextmanager
def replaying(record: Record, period: Period, speed: float) -> Iterator[Path]:
    """Serves from a thread, and gives the folder of its sockets."""
    replay, loop = Replay(record, period, speed), asyncio.new_event_loop()
    with tempfile.TemporaryDirectory(prefix="wheelhouse-replay-") as folder, closing(loop):
        task = loop.create_task(replay.run(Path(folder)))
        thread = threading.Thread(target=loop.run_until_complete, args=[asyncio.wait([task])])
        thread.start()
        try:
            yield Path(folder)
        finally:
            loop.call_soon_threadsafe(task.cancel)
            thread.join()
        if not task.cancelled():
            task.result()
