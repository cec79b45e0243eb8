"""Three ways to run the monitor: its core alone, the whole of it in this process, and the real command."""

import asyncio
import json
import math
import os
import pty
import subprocess
import threading
import tty
from contextlib import asynccontextmanager, contextmanager, suppress
from itertools import count

from pydantic import TypeAdapter

from tests.support import CASES, WHEELHOUSE, crane_data, data_of, eventually, vessel_of, wait_for, write_yaml
from wheelhouse import client
from wheelhouse.errors import InputError
from wheelhouse.messages.commands import checked_command, command_of
from wheelhouse.messages.events import events_of
from wheelhouse.messages.handover import handover_from, handover_json
from wheelhouse.messages.snapshots import snapshot_of
from wheelhouse.monitor.jobs import answered
from wheelhouse.monitor.limits.outline import GridJob
from wheelhouse.monitor.offline import Offline
from wheelhouse.monitor.setup import Setup
from wheelhouse.monitor.step import Tick
from wheelhouse.open_files import make_condition
from wheelhouse.record.store import Entry
from wheelhouse.sensors.nmea import sentence
from wheelhouse.sensors.readings import Reading, SourceReading
from wheelhouse.service.monitor import Monitor, prepare
from wheelhouse.simulators.offline import EPOCH, simulated_ticks
from wheelhouse.simulators.ordinary import without_outline
from wheelhouse.simulators.scenario import Scenario, load_scenario
from wheelhouse.simulators.simulator import Simulator
from wheelhouse.vessel.station import Station

LIVE = data_of(CASES / "live.yaml")
SAFE, OVERLOAD, DEEP, SILENT = (step["xdr"] for step in LIVE["steps"])
GAUGES = {channel["field"]: channel["at"] for channel in LIVE["channels"] if "at" in channel}
_FIELDS = {"ROLL": "heel", "PTCH": "trim"}


def readings_of(groups):
    """An acceptance step's XDR groups, in the product's units."""
    return {_FIELDS.get(name, name): value / 9810 if kind == "N" else value for kind, value, _, name in groups}


def afloat(heel, trim, draught, gauges=GAUGES, middle=20):
    """What exact sensors read at this attitude, from the interface's own definition of the up vector."""
    phi, theta = math.radians(heel), math.radians(trim)
    up = (math.sin(theta), math.sin(phi) * math.cos(theta), math.cos(phi) * math.cos(theta))
    level = up[0] * middle + up[2] * draught
    return {"heel": heel, "trim": trim} | {
        name: level - sum(map(math.prod, zip(up, at, strict=True))) for name, at in gauges.items()
    }


class Core:
    """The step alone, fed exact readings on a made-up clock."""

    def __init__(
        self,
        vessel=None,
        channels=LIVE["channels"],
        condition=LIVE["condition"],
        outline=False,
        calculate=None,
        late=0,
        **station,
    ):
        vessel = vessel_of(vessel or crane_data())
        wired = [{"source": "deck"} | channel for channel in channels]
        sources = [
            {"name": name, "tcp": "127.0.0.1:1"} for name in dict.fromkeys(channel["source"] for channel in wired)
        ]
        self.station = Station.model_validate(
            {"format": 1, "vessel": "v.yaml", "sources": sources, "channels": wired} | station
        )
        self.core = Offline(
            Setup(self.station, vessel, make_condition(condition, vessel)),
            calculate=calculate or (answered if outline else without_outline),
            late=late,
        )
        self.now, self.events, self.snapshot, self.commands = 0.0, [], {}, []

    def run(self, seconds, readings):
        """`readings` may be a function of the time."""
        for _ in range(max(round(seconds * 10), 1)):
            self.now = round(self.now + 0.1, 3)
            given = readings(self.now) if callable(readings) else readings
            items = [value if isinstance(value, Reading) else Reading(name, value, "") for name, value in given.items()]
            sent = [SourceReading(source.name, item) for source in self.station.sources for item in items]
            outcome = self.core.step(Tick(self.now, EPOCH + self.now, sent, self.commands))
            self.refusals, self.commands = outcome.refusals, []
            self.events += [event | {"at": self.now} for event in events_of(outcome)]
        self.snapshot = snapshot_of(self.core.state, outcome).as_json()
        return self

    def restart(self, **replaced):
        """With only what `resume.json` would hold."""
        setup, kept = self.core.state.setup, json.dumps(handover_json(self.core.state.handover()) | replaced)
        self.core = Offline(setup, handover_from(json.loads(kept), setup.vessel), without_outline)
        return self

    def order(self, command, **fields):
        checked = checked_command({"command": command, "who": "test", **fields}, self.core.state.setup.vessel)
        self.commands.append(command_of(checked))

    def __getitem__(self, name):
        return self.snapshot["values"][name]["value"]

    def quality(self, name):
        return self.snapshot["values"][name]["quality"]

    @property
    def active(self):
        return active(self.snapshot)

    def alert(self, id):
        return next(alert for alert in self.snapshot["alerts"] if alert["id"] == id)

    @property
    def raised(self):
        return [event["id"] for event in self.events if event.get("change") == "raised"]


def active(snapshot):
    return {alert["id"] for alert in snapshot.get("alerts", ()) if alert["state"] != "rectified"}


def _due_from(instrument):
    """Bytes. A CAN link gives each frame as candump's line, which is one byte shorter than the adapter's."""
    return instrument.sent - (instrument.adapter.frames if instrument.adapter else 0)


class Lockstep:
    """A scenario through real ptys and the whole monitor, on the scenario's own clock.

    Each step is taken as soon as its bytes have crossed and the workers have answered, however long that takes. The
    outline, which raises no alert and would take most of the time, is left out.
    """

    def __init__(self, simulator, monitor):
        self.simulator, self.monitor, self.steps, self.events = simulator, monitor, 0, []
        self.received, self.unanswered = 0, 0
        monitor.ask = self._awaited(monitor.ask)
        monitor.wall = lambda: EPOCH + self.steps / 10 + simulator.clock_error
        for link in monitor.links:
            link.sink = self._counting(link.sink)

    def _counting(self, sink):
        def counted(received, decoded):
            self.received += len(received.data)
            sink(received, decoded)

        return counted

    def _awaited(self, ask):
        async def asked(question):
            if not isinstance(question.job, GridJob):
                await ask(question)
            self.unanswered -= 1

        def counted(question):
            self.unanswered += 1
            return asked(question)

        return counted

    async def until(self, seconds):
        while self.steps < seconds * 10:
            now = self.steps / 10
            self.truth = await self.simulator.advance(now)
            await eventually(lambda: self.received == sum(map(_due_from, self.simulator.instruments)), pause=0)
            self.events += [event | {"at": now} for event in await self.monitor.advance(now)]
            self.snapshot, self.steps = self.monitor.snapshot, self.steps + 1
            if self.steps % 100 == 0:  # or the steps could outrun the disk, which would then drop some
                await asyncio.wrap_future(self.monitor.recorder.writer.write(Entry()))
            await eventually(lambda: not self.unanswered or self.monitor.broken.done(), pause=0.001)
            assert not self.monitor.broken.done(), self.monitor.broken.exception()
        return self

    @asynccontextmanager
    async def going_on(self):
        """No faster than real time, for a display to watch."""

        async def go():
            while True:
                await self.until((self.steps + 0.5) / 10)
                await asyncio.sleep(0.1)

        going = asyncio.ensure_future(go())
        try:
            yield
        finally:
            going.cancel()

    def __getitem__(self, name):
        return self.snapshot["values"][name]["value"]

    def times(self, change):
        """When each alert first went through this change."""
        return {event["id"]: event["at"] for event in reversed(self.events) if event.get("change") == change}


@asynccontextmanager
async def lockstep(name, folder, **changes):
    scenario, setup = _scenario(name, changes)
    patient = tuple(source.model_copy(update={"silence": 3600}) for source in setup.station.sources)
    setup.station = setup.station.model_copy(update={"sources": patient})  # real seconds mean nothing here
    async with (
        Simulator(scenario, setup, folder).running() as simulator,
        Monitor(*prepare(simulator.station_file), folder / "data").running(folder) as monitor,
    ):
        await eventually(lambda: all(link.connection for link in monitor.links))
        await eventually(lambda: all(own.adapter.is_open for own in simulator.instruments if own.adapter))
        yield Lockstep(simulator, monitor)


class Line:
    """A serial line that carries XDR groups at 10 Hz, and the station file that reads it."""

    def __init__(self, folder, groups=SAFE, vessel=CASES / "crane-pontoon.yaml", **station):
        self.folder, self.groups, self.data = folder, groups, folder / "data"
        self.master, self._slave = pty.openpty()
        tty.setraw(self._slave)
        os.set_blocking(self.master, False)
        write_yaml(folder / "start.yaml", LIVE["condition"])
        self.keys = {
            "format": 1,
            "vessel": str(vessel),
            "condition": "start.yaml",
            "sources": [{"name": "deck", "serial": os.ttyname(self._slave), "baud": 38400, "silence": 3600}],
            # A machine that stalls for a few seconds must not look like a lost sensor.
            "channels": [{"source": "deck", "timeout": 3600} | channel for channel in LIVE["channels"]],
        } | station
        self.station = write_yaml(folder / "station.yaml", self.keys)
        self._stop = threading.Event()
        self._thread = threading.Thread(target=self._send, daemon=True)

    def _send(self):
        while not self._stop.wait(0.1):
            with suppress(BlockingIOError):
                os.write(self.master, b"".join(sentence("IIXDR", *group) for group in self.groups))

    def __enter__(self):
        self._thread.start()
        return self

    def __exit__(self, *_):
        self._stop.set()
        self._thread.join()
        os.close(self.master)
        os.close(self._slave)

    @asynccontextmanager
    async def monitor(self):
        """Its clock counts steps, so on a slow machine its delays grow along with everything else."""

        async def run():
            for steps in count():
                await monitor.advance(steps / 10)
                await asyncio.sleep(0.1)

        async with Monitor(*prepare(self.station), self.data).running(self.folder) as monitor:
            monitor.spawn(run())
            await eventually(lambda: "time" in monitor.snapshot)
            yield monitor
            assert not monitor.broken.done(), monitor.broken.exception()

    @contextmanager
    def serve(self, *options, command=WHEELHOUSE, **popen):
        arguments = ["serve", self.station, "--run-dir", self.folder, "--data-dir", self.data, *options]
        with subprocess.Popen([*command, *map(str, arguments)], stderr=subprocess.DEVNULL, **popen) as process:
            try:
                wait_for(lambda: self.status() or process.poll() is not None)
                assert process.poll() is None
                yield process
            finally:
                process.kill()

    def status(self):
        try:
            return client.status(self.folder)
        except InputError:
            return {}

    def wait_for_alert(self, id, present=True):
        wait_for(lambda: (status := self.status()) and (id in active(status)) == present, self.status)


@asynccontextmanager
async def joined(folder, crew=True):
    """A client whose `latest` is kept up to date."""
    async with client.connect(folder, crew) as link:
        link.latest = {}

        async def follow():
            with suppress(OSError):
                async for link.latest in link.snapshots():  # noqa: B020
                    pass

        following = asyncio.ensure_future(follow())
        await eventually(lambda: link.latest)
        try:
            yield link
        finally:
            following.cancel()


def played(name, rewired=None, outline=False, **changes):
    """A scenario, with these keys replaced, through the decoders and the core alone.

    `rewired` has the keys to replace in channels, by their field; or None, to take one away.
    """
    scenario, setup = _scenario(name, changes)
    if rewired:
        keys = [(channel, rewired.get(channel.field, {})) for channel in setup.station.channels]
        channels = tuple(channel.model_copy(update=own) for channel, own in keys if own is not None)
        setup = Setup(setup.station.model_copy(update={"channels": channels}), setup.vessel, setup.first_condition)
    return Played(scenario, setup, answered if outline else without_outline)


def _scenario(name, changes):
    scenario, setup = load_scenario(name)
    return scenario.model_copy(update={key: _typed(key, value) for key, value in changes.items()}), setup


def _typed(key, value):
    return TypeAdapter(Scenario.model_fields[key].annotation).validate_python(value)


class Played(Core):
    def __init__(self, scenario, setup, calculate=without_outline):
        self.core, self._ticks = Offline(setup, calculate=calculate), simulated_ticks(scenario, setup)
        self.now, self.events, self.snapshot, self.commands, self.refusals = 0.0, [], {}, [], []

    def until(self, seconds):
        while self.now < seconds:
            self.truth, tick, _ = next(self._ticks)
            self.now, tick.commands, self.commands = tick.now, self.commands, []
            outcome = self.core.step(tick)
            self.refusals += filter(None, outcome.refusals)
            shown = {alert.id for alert in self.core.state.alerts.shown()} if outcome.events else ()
            self.events += [event | {"at": self.now, "shown": event.get("id") in shown} for event in events_of(outcome)]
        self.snapshot = snapshot_of(self.core.state, outcome).as_json()
        return self

    def switched_off_until(self, seconds):
        while self.now < seconds:
            self.now = next(self._ticks)[1].now
        return self

    @property
    def sounded(self):
        """When each warning or alarm first did."""
        news = (event for event in reversed(self.events) if event.get("change") == "raised" and event["shown"])
        return {event["id"]: event["at"] for event in news if event["priority"] != "caution"}
