"""The live monitor: ten times a second it gathers what has arrived, takes a step, and hands the outcome on."""

import asyncio
import logging
import time
from collections.abc import AsyncIterator, Coroutine, Sequence
from concurrent.futures import Future
from contextlib import asynccontextmanager
from functools import partial
from itertools import takewhile
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from wheelhouse import __version__
from wheelhouse.alerts.catalogue import AlertId
from wheelhouse.clock import PERIOD, seconds_of, timestamp
from wheelhouse.errors import InputError
from wheelhouse.files.text import read_text
from wheelhouse.i18n import N_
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
from wheelhouse.service.calls.caller import Caller, Seen
from wheelhouse.service.calls.troubles import of_a_vessel
from wheelhouse.service.fleet import Publisher
from wheelhouse.service.horn import Sounder
from wheelhouse.service.pace import Pace
from wheelhouse.service.request_handler import KEPT_EVENTS, RequestHandler
from wheelhouse.service.signal_k import SignalKPublisher
from wheelhouse.service.supervision import persist
from wheelhouse.service.trends import DAY, TRENDED
from wheelhouse.service.workers import Worker
from wheelhouse.snapshot import Json
from wheelhouse.vessel.sources import Source

_ALARM_WAITS = 0.025  # s: for the disk, before a new alert is shown all the same; a sound flash disk has it by then
_COMMAND_WAITS = 1.0  # s: likewise before a command is confirmed as not recorded; the crew would press again after more
_MOST_COMMANDS = 200  # in one step: more than every client together may send
_GOODBYE = 2.0  # s: for a part to end, before it is told again; the fleet takes up to one
_LIMIT_PATIENCE = 9.0  # s: a worker that takes longer over a limit is replaced
_CLOCK_JUMP = 5.0  # s: the time of day that moves by more within a step has been set, and not just trimmed
T = TypeVar("T")
_log = logging.getLogger("wheelhouse")


class Confirmation(NamedTuple):
    refusal: str | None
    recorded: bool


class Pending(NamedTuple):
    command: Json
    confirmed: asyncio.Future[Confirmation]


def prepare(station_file: Path) -> tuple[Setup, str]:
    """Also returns the vessel file's text. What is wrong with an optional part refuses nothing: it becomes an alert."""
    setup = Setup(*load_station(station_file))
    return setup, read_text(setup.station.vessel)


def _clock_set(before: float, after: float) -> Json:
    return {"kind": "clock", "who": "", "before": timestamp(before), "seconds": round(after - before, 1)}


def _for_a_day(since: float | None) -> str | None:
    return "damaged" if since is not None and time.monotonic() - since < DAY else None


class Monitor:
    def __init__(self, setup: Setup, vessel_file: str, data_dir: Path, carried: Json | None = None) -> None:
        self.setup, self.data_dir, self.wall = setup, data_dir, time.time
        configuration = configuration_of(setup, vessel_file)
        handover, lost = resumed(setup, data_dir, configuration.checksum, carried)
        self.state = State(setup, handover)
        self.faults: dict[AlertId, str | None] = {
            "condition_lost": "lost" if lost else None,
            "configuration_refused": None,
            "vessel_unconfirmed": None,
        }
        self.snapshot: Json = {}  # the last step's, as it is sent
        self.recorder = Recorder(data_dir, setup, configuration)
        self.requests = RequestHandler(setup, self.order)
        # A flood is counted in the steps' own seconds, so a simulation that runs ahead of real time is none.
        self.links = [
            Link(source, partial(self._arrived, source), lambda: self.state.now, setup.fields_of(source.name))
            for source in setup.station.sources
        ]
        self.horn = Sounder(setup.station.horn, lambda: self.snapshot.get("horn"))
        self.bridge: BridgeLink | None = None
        if bridge := setup.station.bridge:
            accepts = bridge.accept_acn or any(source.accept_acn for source in setup.station.sources)
            self.bridge = BridgeLink(bridge, accepts, self._enqueue)
        self.fleet: Publisher | None = None
        if fleet := setup.station.fleet:
            self.fleet = Publisher(fleet, setup.vessel.name, self.recorder.writer, lambda: self.snapshot)
        station = setup.station
        self.signalk = station.signalk and SignalKPublisher(station.signalk, lambda: self.snapshot)
        self.caller: Caller | None = None
        if calls := station.notify:
            self.caller = Caller(calls.urls_file, calls.again, data_dir / "calls.json", self._troubles)
        self.needs_a_display = bool(station.kiosk)
        self._limit_worker = Worker(setup.vessel, 0, _LIMIT_PATIENCE)
        self._received: list[Received] = []
        self._readings: list[SourceReading] = []
        self._answers: list[Answer[object]] = []
        self._commands: list[Pending] = []
        self._own_events: list[Json] = []
        self._tasks: set[asyncio.Task[None]] = set()
        self._began = ""  # the time of the first step
        self._clock_offset: float | None = None  # s: of the time of day from our own clock
        self._unconfirmed: asyncio.Task[None] | None = None
        self.broken: asyncio.Future[None] = asyncio.get_running_loop().create_future()

    @asynccontextmanager
    async def running(self, run_dir: Path, crew_group: str | None = None) -> AsyncIterator["Monitor"]:
        """Everything but the steps, which `run` takes on time, or a test by itself."""
        try:
            await self.requests.hub.open(run_dir, crew_group)
            started = {"kind": "started", "who": "", "version": __version__, "configuration": self.recorder.checksum}
            self._own_events.append(started)
            self.spawn(self.horn.run())
            for part in (*self.links, self.bridge, self.fleet, self.signalk, self.caller):
                if part:
                    self.spawn(persist(part.run, part.fail))
            self.spawn(self._recall(self.wall()))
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
        pace = Pace()
        while True:
            await self.advance(round(time.monotonic() - started, 4))
            pace.note_a_step(time.monotonic())
            self.faults["monitor_slow"] = "slow" if pace.is_slow else None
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
        self._note_a_jump(given)
        pending, own_events = self._commands, self._own_events
        commands = [command_of(each.command) for each in pending]
        tick = Tick(now, given.wall, self._readings, commands, self._answers, given.faults)
        self._received, self._readings, self._answers, self._commands, self._own_events = [], [], [], [], []

        self.recorder.before(given, self.state)
        outcome = step(self.state, tick)
        sources = [shown_source(link.source, link.state, link.tally) for link in self.links]
        snapshot = snapshot_of(self.state, outcome, sources)
        self.snapshot, self._began = snapshot.as_json(), self._began or snapshot.time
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

    def _troubles(self) -> Seen:
        if not (snapshot := self.snapshot):
            return Seen({}, lambda _key: True)
        return Seen(of_a_vessel("", snapshot["vessel"], snapshot["mode"], snapshot["alerts"]))

    def _note_a_jump(self, given: StepInput) -> None:
        before, self._clock_offset = self._clock_offset, given.wall - given.now
        if before is not None and abs(self._clock_offset - before) > _CLOCK_JUMP:
            self._own_events.append(_clock_set(before + given.now, given.wall))

    def _own_faults(self) -> dict[AlertId, str | None]:
        writer = self.recorder.writer
        of_parts: dict[AlertId, str | None] = {
            "record_failed": writer.fault,
            "horn_failed": self.horn.fault,
            "bridge_failed": self.bridge.fault if self.bridge else None,
            "fleet_failed": self.fleet.fault if self.fleet else None,
            "signalk_failed": self.signalk.fault if self.signalk else None,
            "notify_failed": self.caller.fault if self.caller else None,
            "display_lost": "none" if self.needs_a_display and not self.requests.hub.has_a_crew_display else None,
            "record_set_aside": _for_a_day(writer.set_aside_at),
            "record_damaged": _for_a_day(writer.damage_seen_at),
        }
        return {id: why for id, why in (self.faults | of_parts).items() if why or self.state.alerts.find(id)}

    async def _confirm(self, saved: Future[bool] | None, pending: list[Pending], refusals: list[str | None]) -> None:
        recorded = saved is None
        if saved:
            written = asyncio.wrap_future(saved)
            if fleet := self.fleet:
                written.add_done_callback(lambda _: fleet.news.set())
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
        if command["command"] == "confirm_vessel":
            return await self._confirm_vessel(command["who"])
        if command["command"] == "set_condition":
            command["condition"] = checked_condition(command.get("condition"), self.setup.vessel)
        refusal, recorded = await self._enqueue(command)
        if refusal:
            raise InputError(refusal)
        return {"recorded": recorded}

    async def _confirm_vessel(self, who: str) -> Json:
        if not self.faults["vessel_unconfirmed"]:
            raise InputError(N_("there is no old vessel file to confirm"))
        self.faults["vessel_unconfirmed"] = None
        self._own_events.append({"kind": "vessel", "who": who, "checksum": self.setup.vessel.checksum})
        seen = await self._enqueue({"command": "acknowledge", "id": "vessel_unconfirmed", "who": who})
        return {"recorded": seen.recorded}

    async def ask(self, question: Question) -> None:
        worker = self.requests.crew_worker if question.job.unhurried else self._limit_worker
        result = await worker.run(question.task, question.basis.case.condition)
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

    async def _recall(self, started: float) -> None:
        """The last day's trends and the last events, from before this start."""
        try:
            earlier = await asyncio.to_thread(self._read_back, started)
        except Exception as error:
            _log.log(logging.DEBUG if isinstance(error, InputError) else logging.WARNING, "no history: %s", error)
            return
        self.requests.events.extendleft(reversed(earlier))
        if earlier and (last := seconds_of(earlier[-1]["time"])) > started + _CLOCK_JUMP:
            self._own_events.append(_clock_set(last, started))  # as on a board without a battery

    def _read_back(self, started: float) -> list[Json]:
        with open_record(self.data_dir) as record:
            latest = record.latest_events(KEPT_EVENTS // 2)
            self.recorder.writer.note_damage(record)
            self.requests.trends.preload(record.samples((started - DAY + 60, started - 1), TRENDED), -started)
        return list(takewhile(lambda event: (event["kind"], event["time"]) != ("started", self._began), latest))
