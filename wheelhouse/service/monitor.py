"""The live monitor: ten times a second it gathers what has arrived, takes a step, and hands the outcome on."""

import asyncio
import logging
import time
from collections.abc import AsyncIterator, Coroutine, Sequence
from concurrent.futures import Future
from contextlib import asynccontextmanager, suppress
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

from wheelhouse import __version__
from wheelhouse.errors import InputError
from wheelhouse.files.text import read_text
from wheelhouse.monitor.messages import Answer, Json, Outcome, Question, Tick
from wheelhouse.monitor.setup import Setup
from wheelhouse.monitor.step import PERIOD, step, timestamp
from wheelhouse.monitor.work import UNHURRIED
from wheelhouse.open_files import load_station, make_condition
from wheelhouse.record.reader import open_record
from wheelhouse.record.recorder import Recorder, configuration_of
from wheelhouse.record.resume import resumed_state
from wheelhouse.sensors.links import Link
from wheelhouse.sensors.readings import Decoded, Order, Reading, Received
from wheelhouse.service.bridge import BridgeLink
from wheelhouse.service.counter import RECENT_EVENTS, Counter
from wheelhouse.service.horn import Sounder
from wheelhouse.service.supervision import notify
from wheelhouse.service.trends import DAY, TRENDED
from wheelhouse.service.workers import Worker
from wheelhouse.vessel.sources import Source

_ALARM_WAITS, _COMMAND_WAITS = 0.025, 1.0  # for the disk, before they are shown all the same
_MOST_COMMANDS = 200
_LIMIT_PATIENCE = 9.0  # s: a worker that takes longer over a limit is replaced
T = TypeVar("T")
_log = logging.getLogger("wheelhouse")


def prepare(station_file: Path) -> tuple[Setup, str]:
    """Everything that can be wrong with a configuration is found here. Also returns the vessel file's text."""
    setup = Setup(*load_station(station_file))
    if setup.station.fleet:
        from wheelhouse.service.fleet import broker_options

        broker_options(setup.station.fleet)
    return setup, read_text(setup.station.vessel)


class Monitor:
    def __init__(self, setup: Setup, vessel_file: str, data_dir: Path, carried: Json | None = None) -> None:
        self.setup, self.data_dir, self.wall = setup, data_dir, time.time
        configuration = configuration_of(setup, vessel_file)
        self.state, lost = resumed_state(setup, data_dir, configuration[0], carried)
        self.faults: dict[str, str | None] = {"condition_lost": "lost" if lost else None, "configuration_refused": None}
        self.recorder = Recorder(data_dir, setup, configuration)
        self.counter = Counter(setup, self.state, self.order)
        # A flood is counted in the steps' own seconds, so a simulation that runs ahead of real time is none.
        self.links = [
            Link(source, partial(self._arrived, source), lambda: self.state.now) for source in setup.station.sources
        ]
        self.horn = Sounder(setup.station.horn, lambda: self.counter.snapshot.get("horn"))
        self.bridge: BridgeLink | None = None
        if bridge := setup.station.bridge:
            accepts = bridge.accept_acn or any(source.accept_acn for source in setup.station.sources)
            self.bridge = BridgeLink(bridge, accepts, self._enqueue)
        self._limit_worker = Worker(setup.vessel, 0, _LIMIT_PATIENCE)
        self._readings: list[tuple[str, Reading]] = []
        self._answers: list[Answer] = []
        self._commands: list[tuple[Json, asyncio.Future[tuple[str | None, bool]]]] = []
        self._tasks: set[asyncio.Task[None]] = set()
        self._news = asyncio.Event()
        self._unconfirmed: asyncio.Task[None] | None = None
        self.broken: asyncio.Future[None] = asyncio.get_running_loop().create_future()

    @asynccontextmanager
    async def running(self, run_dir: Path, crew_group: str | None = None) -> AsyncIterator["Monitor"]:
        """Everything but the steps, which `run` takes on time, or a test by itself."""
        try:
            await self.counter.hub.open(run_dir, crew_group)
            self._enqueue(
                {"command": "started", "who": "", "version": __version__, "configuration": self.recorder.checksum}
            )
            for part in (*self.links, self.horn, self.bridge):
                if part:
                    self.spawn(part.run())
            if fleet := self.setup.station.fleet:
                from wheelhouse.service.fleet import Publisher

                publisher = Publisher(
                    fleet, self.setup.vessel.name, self.recorder.writer, lambda: self.counter.snapshot
                )
                self._news = publisher.news
                self.spawn(publisher.run())
            self.spawn(asyncio.to_thread(self._recall, self.wall()))
            self.spawn(self._test_at_start())
            yield self
        finally:
            for task in self._tasks:
                task.cancel()
            await asyncio.gather(*self._tasks, return_exceptions=True)
            await self.counter.close()
            await self._limit_worker.close()
            await asyncio.to_thread(self.recorder.close, {"time": timestamp(self.wall()), "kind": "stopped"})

    def spawn(self, work: Coroutine[Any, Any, None]) -> asyncio.Task[None]:
        """A part that dies of a defect takes the monitor with it, to be restarted, rather than leave it half alive."""

        def ended(task: asyncio.Task[None]) -> None:
            self._tasks.discard(task)
            if not task.cancelled() and (error := task.exception()) and not self.broken.done():
                self.broken.set_exception(error)

        self._tasks.add(task := asyncio.create_task(work))
        task.add_done_callback(ended)
        return task

    async def until(self, work: Coroutine[Any, Any, T]) -> T:
        """Waits for `work`, or raises what has broken the monitor meanwhile."""
        waiting = asyncio.ensure_future(work)
        either: list[asyncio.Future[Any]] = [waiting, self.broken]
        await asyncio.wait(either, return_when=asyncio.FIRST_COMPLETED)
        if self.broken.done():
            waiting.cancel()
            self.broken.result()
        return waiting.result()

    async def run(self) -> None:
        started = due = time.monotonic()
        while True:
            await self.advance(round(time.monotonic() - started, 4))
            if self.state.count % 10 == 1:
                notify("READY=1\nWATCHDOG=1" if self.state.count == 1 else "WATCHDOG=1")
            due = max(due + PERIOD, time.monotonic() + PERIOD / 10)
            await asyncio.sleep(due - time.monotonic())

    def _arrived(self, source: Source, received: Received, decoded: Sequence[tuple[int, Decoded]]) -> None:
        self.recorder.raw(source.name, received.data)
        for _, item in decoded:
            if isinstance(item, Reading):
                if self.setup.wires_for(source.name, item.field):
                    self._readings.append((source.name, item))
            elif isinstance(item, Order) and source.accept_acn and self.bridge:
                self.bridge.obey(item)

    async def advance(self, now: float) -> Outcome:
        writer = self.recorder.writer
        aside = writer.set_aside_at is not None and time.monotonic() - writer.set_aside_at < DAY
        own = {
            "record_failed": writer.fault,
            "horn_failed": self.horn.fault,
            "record_set_aside": "damaged" if aside else None,
        }
        commands, self._commands = self._commands, []
        faults = {id: why for id, why in (self.faults | own).items() if why or self.state.board.find(id)}
        tick = Tick(
            now, round(self.wall(), 3), self._readings, [command for command, _ in commands], self._answers, faults
        )
        self._readings, self._answers = [], []

        self.recorder.before(self.state)
        outcome = step(self.setup, self.state, tick)
        saved = self.recorder.after(self.state, tick, outcome)
        outcome.snapshot["sources"] = [
            {"name": link.source.name, "link": link.source.link, "protocol": link.source.protocol, "state": link.state}
            | vars(link.tally)
            for link in self.links
        ]
        self.counter.note(now, outcome)
        for question in outcome.questions:
            self.spawn(self.ask(question, self.state.declared.in_force))
        for event in outcome.events:
            if event["kind"] == "alert":
                _log.info("%s %s: %s", event["priority"], event["change"], event["text"])
        if saved or commands:
            confirming = self.spawn(self._confirm(saved, commands, outcome.refusals))
            # What the crew did is shown once it is on disk. A new alert waits only a moment for a slow disk.
            raised = any(event.get("change") in ("raised", "escalated") for event in outcome.events)
            self._unconfirmed = None if raised or writer.fault else confirming
            await asyncio.wait([confirming], timeout=_ALARM_WAITS)
        if self._unconfirmed is None or self._unconfirmed.done():
            self.counter.hub.publish(outcome.snapshot)
            if self.bridge:
                self.bridge.publish(outcome.snapshot)
        return outcome

    async def _confirm(
        self,
        saved: Future[bool] | None,
        commands: list[tuple[Json, asyncio.Future[tuple[str | None, bool]]]],
        refusals: list[str | None],
    ) -> None:
        recorded = saved is None
        if saved:
            written = asyncio.wrap_future(saved)
            written.add_done_callback(lambda _: self._news.set())
            await asyncio.wait([written], timeout=_COMMAND_WAITS)
            recorded = written.done() and written.result()
        for (command, done), refusal in zip(commands, refusals, strict=True):
            if command["command"] == "set_condition" and not refusal:
                self.faults["condition_lost"] = None
            if not done.done():
                done.set_result((refusal, recorded))

    def _enqueue(self, command: Json) -> asyncio.Future[tuple[str | None, bool]]:
        done = asyncio.get_running_loop().create_future()
        if len(self._commands) < _MOST_COMMANDS:
            self._commands.append((command, done))
        else:
            done.set_result(("too many commands at once", False))
        return done

    async def order(self, command: Json) -> Any:
        if command["command"] == "playback":
            raise InputError("this is the live monitor, not a replay")
        if command["command"] == "self_test":
            return await self._self_test(command["who"])
        if command["command"] == "set_condition":
            condition = make_condition(command.get("condition"), self.setup.vessel)
            command["condition"] = condition.model_dump(mode="json", exclude_defaults=True)
        refusal, recorded = await self._enqueue(command)
        if refusal:
            raise InputError(refusal)
        return {"recorded": recorded}

    async def ask(self, question: Question, condition: Json) -> None:
        worker = self.counter.crew_worker if question.kind in UNHURRIED else self._limit_worker
        reply = await worker.run({"kind": question.kind, "arguments": question.arguments, "condition": condition})
        self._answers.append(Answer(*question, reply.get("result")))

    async def _self_test(self, who: str) -> list[Json]:
        results = await self.counter.calculate("self_test", {}) if self.setup.vessel.self_test else []
        deviations = [result for result in results if not result["passed"]]
        self.faults["self_test_failed"] = "deviates" if deviations else None
        if results:
            self._enqueue({"command": "self_test", "who": who, "compared": len(results), "deviations": deviations})
        return results

    async def _test_at_start(self) -> None:
        try:
            await self._self_test("")
        except InputError:
            self.faults["self_test_failed"] = "failed"

    def _recall(self, started: float) -> None:
        """The last day's trends and events, from before this start."""
        with suppress(InputError), open_record(self.data_dir) as record:
            earlier = record.latest_events(RECENT_EVENTS // 2, started - 0.001)
            self.counter.events.extendleft(reversed(earlier))
            self.counter.trends.preload(record.samples((started - DAY + 60, started - 1), TRENDED), -started)
