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

from wheelhouse.clock import PERIOD, seconds_of, timestamp
from wheelhouse.errors import InputError
from wheelhouse.i18n import N_
from wheelhouse.monitor.setup import Setup
from wheelhouse.record.history import STAMP, format1_steps, recorded_screens
from wheelhouse.record.reader import Period, Record
from wheelhouse.record.timeline import FORMAT_1, Place, moved, seconds_to, seconds_to_each, stretches_of
from wheelhouse.rehearsal.player import played
from wheelhouse.service.history import is_a_new_alarm
from wheelhouse.service.request_handler import KEPT_EVENTS, RequestHandler
from wheelhouse.service.trends import DAY, TRENDED, Trends
from wheelhouse.snapshot import Json, Playback, Snapshot

_LONGEST_PAUSE = 2.0  # recorded seconds with nothing in them, beyond which the replay jumps on
_RUN_UP = 60  # s at least that a recalculation starts early, so that its means are full
_LEAD_IN = 5.0  # s before an alarm, from which it is played
_MARKS = 200  # places on the timeline at which an alarm can be marked


class Frame(NamedTuple):
    setup: Setup
    row: int
    wall: float
    snapshot: Snapshot | None  # None on the way to where it was asked for
    last_event: int | None  # None in format 1, whose events are found by their time

    @property
    def recalculated(self) -> bool:
        return self.row == FORMAT_1


def frames(record: Record, period: Period, at: Place) -> Iterator[Frame]:
    """The screens as they were shown. Format 1 did not keep them, so its input goes through today's core."""
    if at.row == FORMAT_1:
        for step in played(format1_steps(record, (at.wall - _RUN_UP, period[1]))):
            wanted = step.given.wall > at.wall - _LONGEST_PAUSE
            yield Frame(step.state.setup, FORMAT_1, step.given.wall, step.snapshot() if wanted else None, None)
    yield from (Frame(*screen) for screen in recorded_screens(record, period, None if at.row == FORMAT_1 else at))


class Replay:
    def __init__(self, record: Record, period: Period, speed: float = 1) -> None:
        nothing = InputError("the record holds nothing to replay in that period")
        if not (span := record.span(period)) or not (stretches := stretches_of(record, span)):
            raise nothing
        self._stretches, self._place = stretches, Place(stretches[0].row, stretches[0].start)
        if not (first := next(frames(record, span, self._place), None)):
            raise nothing
        self.record, (self.start, self.end), self.speed, self.paused = record, span, speed, False
        self.requests = RequestHandler(first.setup, self._order)
        self.position, self._recalculated = self._place.wall, first.recalculated
        self._seek_to: Place | None = self._place
        self._length = max(sum(each.end - each.start for each in stretches), PERIOD)
        alarms = (event for event in record.events(span, ["alert"]) if is_a_new_alarm(event))
        self._alarms = list(seconds_to_each(stretches, (seconds_of(alarm["time"]) for alarm in alarms)))
        self._marks = sorted({round(_MARKS * seconds / self._length) / _MARKS for seconds in self._alarms})
        self._frames: Iterator[Frame] = iter(())
        self._next: Frame | None = None
        self._shown: Frame | None = None  # None after a seek, until the first is

    async def _order(self, command: Json) -> Any:
        if command["command"] != "playback":
            raise InputError(N_("a replay cannot be changed"))
        self.paused, self.speed = command.get("paused", self.paused), command.get("speed", self.speed)
        if "skip" in command:
            self._seek_to = moved(self._stretches, self._seek_to or self._place, command["skip"])
        if "to" in command:
            self._go_to(command["to"] * self._length)
        if command.get("next_alarm"):
            played = seconds_to(self._stretches, self._seek_to or self._place)
            later = [
                seconds for seconds in self._alarms if seconds > played + (_LEAD_IN + _LONGEST_PAUSE) * bool(played)
            ]
            if not later:
                raise InputError(N_("there is no later alarm"))
            self._go_to(min(later) - _LEAD_IN)

    def _go_to(self, seconds: float) -> None:
        first = self._stretches[0]
        self._seek_to = moved(self._stretches, Place(first.row, first.start), seconds)

    async def run(self, run_dir: Path) -> None:
        await self.requests.hub.open(run_dir)
        try:
            last = time.monotonic()
            while True:
                if self._seek_to:
                    self._seek(self._seek_to)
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
        return self._next is not None and self._next.wall <= self.position + STAMP

    def _seek(self, place: Place) -> None:
        self._place, self.position, self._seek_to, self._shown = place, place.wall, None, None
        self._frames = frames(self.record, (self.start, self.end), place)
        self._next = next(self._frames, None)

    def _skip_what_is_missing(self) -> None:
        if self._next is None:
            self.position = self._shown.wall if self._shown else self.end
        elif not self._is_behind():
            at_a_gap = self._shown and self._next.wall - self._shown.wall > _LONGEST_PAUSE and not self.paused
            self.position = self._next.wall if at_a_gap or not self._shown else self.position

    async def _show(self, frame: Frame, run_dir: Path) -> None:
        if frame.snapshot is None:
            return
        known, before = self.requests.setup, self._shown
        if frame.wall < (before.wall if before else self.position - _LONGEST_PAUSE):  # the clock was set back
            self.position = frame.wall
        if frame.setup is not known and frame.setup.vessel.checksum != known.vessel.checksum:
            await self.requests.close()  # another vessel file: the views must ask for its drawing again
            self.requests, before = RequestHandler(frame.setup, self._order), None
            await self.requests.hub.open(run_dir)
        requests = self.requests
        if not before or frame.wall < before.wall or frame.recalculated != before.recalculated:
            requests.trends, before = Trends(), None
            requests.trends.preload(self.record.samples((frame.wall - DAY + 60, frame.wall), TRENDED), 0)
            requests.events.clear()
        requests.setup, self._shown, self._recalculated = frame.setup, frame, frame.recalculated
        self._place = Place(frame.row, frame.wall)
        requests.note(frame.wall, frame.snapshot, self._events(before, frame))

    def _events(self, before: Frame | None, frame: Frame) -> list[Json]:
        """Those since the frame before, or else the latest."""
        if frame.last_event is not None:
            new = frame.last_event - ((before and before.last_event) or 0)
            return self.record.events_until(frame.last_event, min(new, KEPT_EVENTS)) if new > 0 else []
        if before:
            return list(self.record.events((before.wall + STAMP, frame.wall + STAMP)))
        return self.record.latest_events(KEPT_EVENTS, frame.wall + STAMP)

    def _publish(self) -> None:
        """While it seeks, the last screen stays."""
        if snapshot := self.requests.snapshot:
            paused = self.paused or (self._next is None and not self._seek_to)
            share = round(seconds_to(self._stretches, self._place) / self._length, 4)
            period = timestamp(self.start), timestamp(self.end)
            playback = Playback(*period, self.speed, paused, self._recalculated, share, self._marks)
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
