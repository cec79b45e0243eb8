"""The live monitor: ten times a second it gathers what has arrived, takes a step, and hands the outcome on."""

import asyncio
import logging
import time
from collections.abc import AsyncIterator, Coroutine, Sequence
from concurrent.futures import Future
from contextlib import asynccontextmanager, suppress
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from wheelhouse import __version__
from wheelhouse.alerts.catalogue import AlertId
from wheelhouse.clock import PERIOD, timestamp
from wheelhouse.errors import InputError
from wheelhouse.files.text import read_text
from wheelhouse.messages.commands import checked_condition, command_of
from wheelhouse.messages.events import events_of
from wheelhouse.messages.inputs import StepInput
from wheelhouse.messages.snapshots import shown_source, snapshot_of
from wheelhouse.monitor.jobs import Answer, Question
from wheelhouse.monitor.setup import Setup
from wheelhouse.monitor.state import State
from wheelhouse.monitor.step import Tick, step
from wheelhouse.open_files import load_station
from wheelhouse.record.reader import open_record
from wheelhouse.record.recorder import Recorder, configuration_of
from wheelhouse.record.resume import resumed
from wheelhouse.sensors.links import Link
from wheelhouse.sensors.readings import Decoded, Order, Reading, Received, SourceReading
from wheelhouse.service.bridge import BridgeLink
from wheelhouse.service.calculator import Failure
from wheelhouse.service.horn import Sounder
from wheelhouse.service.request_handler import RECENT_EVENTS, RequestHandler
from wheelhouse.service.supervision import notify
from wheelhouse.service.trends import DAY, TRENDED
from wheelhouse.service.workers import Worker
from wheelhouse.snapshot import Json
from wheelhouse.vessel.sources import Source

_ALARM_WAITS = 0.025  # s: for the disk, before a new alert is shown all the same; a sound flash disk has it by then
_COMMAND_WAITS = 1.0  # s: likewise before a command is confirmed as not recorded; the crew would press again after more
_MOST_COMMANDS = 200  # in one step: more than every client together may send
_GOODBYE = 2.0  # s: for a part to end, before it is told again; the fleet takes up to one
_LIMIT_PATIENCE = 9.0  # s: a worker that takes longer over a limit is replaced
T = TypeVar("T")
_log = logging.getLogger("wheelhouse")


class Confirmation(NamedTuple):
    refusal: str | None
    recorded: bool


class Pending(NamedTuple):
    command: Json
    confirmed: asyncio.Future[Confirmation]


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
        handover, lost = resumed(setup, data_dir, configuration.checksum, carried)
        self.state = State(setup, handover)
        self.faults: dict[AlertId, str | None] = {
            "condition_lost": "lost" if lost else None,
            "configuration_refused": None,
        }
        self.snapshot: Json = {}  # the last step's, as it is sent
        self.recorder = Recorder(data_dir, setup, configuration)
        self.requests = RequestHandler(setup, self.order)
        # A flood is counted in the steps' own seconds, so a simulation that runs ahead of real time is none.
        self.links = [
            Link(source, partial(self._arrived, source), lambda: self.state.now) for source in setup.station.sources
        ]
        self.horn = Sounder(setup.station.horn, lambda: self.snapshot.get("horn"))
        self.bridge: BridgeLink | None = None
        if bridge := setup.station.bridge:
            accepts = bridge.accept_acn or any(source.accept_acn for source in setup.station.sources)
            self.bridge = BridgeLink(bridge, accepts, self._enqueue)
        self._limit_worker = Worker(setup.vessel, 0, _LIMIT_PATIENCE)
        self._received: list[Received] = []
        self._readings: list[SourceReading] = []
        self._answers: list[Answer[object]] = []
        self._commands: list[Pending] = []
        self._own_events: list[Json] = []
        self._tasks: set[asyncio.Task[None]] = set()
        self._news = asyncio.Event()
        self._unconfirmed: asyncio.Task[None] | None = None
        self.broken: asyncio.Future[None] = asyncio.get_running_loop().create_future()

    @asynccontextmanager
    async def running(self, run_dir: Path, crew_group: str | None = None) -> AsyncIterator["Monitor"]:
        """Everything but the steps, which `run` takes on time, or a test by itself."""
        try:
            await self.requests.hub.open(run_dir, crew_group)
            started = {"kind": "started", "who": "", "version": __version__, "configuration": self.recorder.checksum}
            self._own_events.append(started)
            for part in (*self.links, self.horn, self.bridge):
                if part:
                    self.spawn(part.run())
            if fleet := self.setup.station.fleet:
                from wheelhouse.service.fleet import Publisher

                publisher = Publisher(fleet, self.setup.vessel.name, self.recorder.writer, lambda: self.snapshot)
                self._news = publisher.news
                self.spawn(publisher.run())
            self.spawn(asyncio.to_thread(self._recall, self.wall()))
            self.spawn(self._test_at_start())
            yield self
        finally:
            while running := [task for task in self._tasks if task.cancel()]:  # a library may swallow a cancellation
                await asyncio.wait(running, timeout=_GOODBYE)
            await self.requests.close()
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
        if received.data:
            self._received.append(received)
        for _, item in decoded:
            if isinstance(item, Reading):
                self._readings.append(SourceReading(source.name, item))
            elif isinstance(item, Order) and source.accept_acn and self.bridge:
                self.bridge.obey(item)

    async def advance(self, now: float) -> list[Json]:
        """Takes one step, and returns its events."""
        given = StepInput(now, round(self.wall(), 3), self._received, faults=self._own_faults())
        pending, own_events = self._commands, self._own_events
        commands = [command_of(each.command) for each in pending]
        tick = Tick(now, given.wall, self._readings, commands, self._answers, given.faults)
        self._received, self._readings, self._answers, self._commands, self._own_events = [], [], [], [], []

        self.recorder.before(given, self.state)
        outcome = step(self.state, tick)
        sources = [shown_source(link.source, link.state, link.tally) for link in self.links]
        snapshot = snapshot_of(self.state, outcome, sources)
        self.snapshot = snapshot.as_json()
        events = [{"time": snapshot.time, **event} for event in own_events] + events_of(outcome)
        given.commands = [
            {key: value for key, value in each.command.items() if key != "revision"}
            for each, refusal in zip(pending, outcome.refusals, strict=True)
            if not refusal
        ]
        saved = self.recorder.after(given, self.state, self.snapshot, events)
        self.requests.note(now, snapshot, events)
        for question in outcome.questions:
            self.spawn(self.ask(question))
        for event in events:
            if event["kind"] == "alert":
                _log.info("%s %s: %s", event["priority"], event["change"], event["text"])
        if saved or pending:
            confirming = self.spawn(self._confirm(saved, pending, outcome.refusals))
            # What the crew did is shown once it is on disk. A new alert waits only a moment for a slow disk.
            raised = any(event.get("change") in ("raised", "escalated") for event in events)
            self._unconfirmed = None if raised or self.recorder.writer.fault else confirming
            await asyncio.wait([confirming], timeout=_ALARM_WAITS)
        if self._unconfirmed is None or self._unconfirmed.done():
            self.requests.hub.publish(self.snapshot)
            if self.bridge:
                self.bridge.publish(self.snapshot)
        return events

    def _own_faults(self) -> dict[AlertId, str | None]:
        writer = self.recorder.writer
        aside = writer.set_aside_at is not None and time.monotonic() - writer.set_aside_at < DAY
        of_parts: dict[AlertId, str | None] = {
            "record_failed": writer.fault,
            "horn_failed": self.horn.fault,
            "record_set_aside": "damaged" if aside else None,
        }
        return {id: why for id, why in (self.faults | of_parts).items() if why or self.state.alerts.find(id)}

    async def _confirm(self, saved: Future[bool] | None, pending: list[Pending], refusals: list[str | None]) -> None:
        recorded = saved is None
        if saved:
            written = asyncio.wrap_future(saved)
            written.add_done_callback(lambda _: self._news.set())
            await asyncio.wait([written], timeout=_COMMAND_WAITS)
            recorded = written.done() and written.result()
        for (command, confirmed), refusal in zip(pending, refusals, strict=True):
            if command["command"] == "set_condition" and not refusal:
                self.faults["condition_lost"] = None
            if not confirmed.done():
                confirmed.set_result(Confirmation(refusal, recorded))

    def _enqueue(self, command: Json) -> asyncio.Future[Confirmation]:
        confirmed: asyncio.Future[Confirmation] = asyncio.get_running_loop().create_future()
        if len(self._commands) < _MOST_COMMANDS:
            self._commands.append(Pending(command, confirmed))
        else:
            confirmed.set_result(Confirmation("too many commands at once", recorded=False))
        return confirmed

    async def order(self, command: Json) -> Any:
        if command["command"] == "playback":
            raise InputError("this is the live monitor, not a replay")
        if command["command"] == "self_test":
            return await self._self_test(command["who"])
        if command["command"] == "set_condition":
            command["condition"] = checked_condition(command.get("condition"), self.setup.vessel)
        refusal, recorded = await self._enqueue(command)
        if refusal:
            raise InputError(refusal)
        return {"recorded": recorded}

    async def ask(self, question: Question) -> None:
        worker = self.requests.crew_worker if question.job.unhurried else self._limit_worker
        result = await worker.run(question.job, question.basis.case.condition)
        self._answers.append(Answer(question, None if isinstance(result, Failure) else result))

    async def _self_test(self, who: str) -> list[Json]:
        results = await self.requests.calculate("self_test", {}) if self.setup.vessel.self_test else []
        deviations = [result for result in results if not result["passed"]]
        self.faults["self_test_failed"] = "deviates" if deviations else None
        if results:
            self._own_events.append(
                {"kind": "self_test", "who": who, "compared": len(results), "deviations": deviations}
            )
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
            self.requests.events.extendleft(reversed(earlier))
            self.requests.trends.preload(record.samples((started - DAY + 60, started - 1), TRENDED), -started)
