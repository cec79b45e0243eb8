"""Serves a recorded period on the same sockets as a live monitor, so that the same view shows it."""

import asyncio
import tempfile
import threading
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

from wheelhouse.errors import InputError
from wheelhouse.i18n import N_
from wheelhouse.monitor.messages import Json
from wheelhouse.monitor.step import PERIOD, timestamp
from wheelhouse.record.playback import Played, play
from wheelhouse.record.reader import Record
from wheelhouse.service.counter import RECENT_EVENTS, Counter
from wheelhouse.service.trends import DAY, TRENDED, Trends

_LONGEST_PAUSE = 2.0  # recorded seconds with nothing in them, beyond which the replay jumps on


class Replay:
    def __init__(self, record: Record, period: tuple[float, float], speed: float = 1) -> None:
        if not (span := record.span(period)) or not (first := next(play(record, span[0], span[1]), None)):
            raise InputError("the record holds nothing to replay in that period")
        self.record, (self.start, self.end), self.speed, self.paused = record, span, speed, False
        self.counter = Counter(first.setup, first.state, self._order)
        self.position = self.start
        self._steps: Iterator[Played] = iter(())
        self._shown = self._seek_to = self.start
        self._seeking = True

    async def _order(self, command: Json) -> Any:
        if command["command"] != "playback":
            raise InputError(N_("a replay cannot be changed"))
        self.paused, self.speed = command.get("paused", self.paused), command.get("speed", self.speed)
        if "skip" in command:
            self._seek_to = min(
                max((self._seek_to if self._seeking else self.position) + command["skip"], self.start), self.end
            )
            self._seeking = True

    async def run(self, run_dir: Path) -> None:
        await self.counter.hub.open(run_dir)
        try:
            last = time.monotonic()
            while True:
                if self._seeking:
                    self._seek()
                elif not self.paused and self._shown >= self.position:
                    self.position = min(self.position + (time.monotonic() - last) * self.speed, self.end)
                last = time.monotonic()
                while self._shown < self.position and time.monotonic() - last < PERIOD:
                    await self._step(run_dir)
                self._publish()
                await asyncio.sleep(max(last + PERIOD - time.monotonic(), 0.001))
        finally:
            await self.counter.close()

    def _seek(self) -> None:
        self.position, self._seeking, self._shown = self._seek_to, False, 0
        self._steps = play(self.record, self.position, self.end + 1)

    async def _step(self, run_dir: Path) -> None:
        played = next(self._steps, None)
        if played is None:
            self._shown = self.position = self.end
            return
        wall, fresh = played.tick.wall, self._shown == 0
        known = self.counter.setup
        if played.setup is not known and played.setup.vessel.model_dump_json() != known.vessel.model_dump_json():
            await self.counter.close()  # another vessel file: the views must ask for its drawing again
            self.counter, fresh = Counter(played.setup, played.state, self._order), True
            await self.counter.hub.open(run_dir)
        counter = self.counter
        if fresh:
            counter.trends = Trends()
            counter.trends.preload(self.record.samples((wall - DAY + 60, wall), TRENDED), 0)
            counter.events.clear()
            counter.events.extend(self.record.latest_events(RECENT_EVENTS, wall - 0.001))
        counter.setup, counter.state = played.setup, played.state
        counter.note(wall, played.outcome)
        if wall - self.position > _LONGEST_PAUSE:
            self.position = wall
        self._shown = wall

    def _publish(self) -> None:
        if "time" in self.counter.snapshot:
            playback = {"start": timestamp(self.start), "end": timestamp(self.end), "speed": self.speed}
            playback |= {"paused": self.paused or self.position >= self.end}
            self.counter.hub.publish(
                self.counter.snapshot | {"mode": "replay", "horn": None, "sources": [], "playback": playback}
            )


@contextmanager
def replaying(record: Record, period: tuple[float, float], speed: float) -> Iterator[Path]:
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
