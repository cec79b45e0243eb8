"""Where clients' requests are answered, for the live monitor and for a replay alike."""

import asyncio
from collections import deque
from collections.abc import Awaitable, Callable, Iterable
from typing import Any

from wheelhouse import __version__
from wheelhouse.clock import seconds_of
from wheelhouse.errors import InputError
from wheelhouse.files.models import build, nearest
from wheelhouse.i18n import N_
from wheelhouse.messages.layout import layout
from wheelhouse.messages.requests import FOR_THE_CREW, READ_ONLY
from wheelhouse.monitor.setup import Setup
from wheelhouse.service.calculator import Failure
from wheelhouse.service.history import SHOWN, entries_of, is_a_new_alarm
from wheelhouse.service.hub import Hub, Peer
from wheelhouse.service.queries import Query
from wheelhouse.service.trends import Trends
from wheelhouse.service.workers import Worker
from wheelhouse.snapshot import Json, Snapshot

KEPT_EVENTS = 1200  # for the history: a day of ordinary work
_RECENT_EVENTS = 200


class RequestHandler:
    def __init__(self, setup: Setup, order: Callable[[Json], Awaitable[Any]]) -> None:
        """`order` carries out a command of the crew's."""
        self.setup, self._order = setup, order
        hello = {
            "format": 1,
            "version": __version__,
            "language": setup.station.language,
            "units": setup.station.units,
            "load_warning": setup.station.settings.load_warning,
            "vessel": layout(setup.vessel),
        }
        self.hub = Hub(hello, self._handle)
        self.trends = Trends()
        self.events: deque[Json] = deque(maxlen=KEPT_EVENTS)
        self.snapshot: Snapshot | None = None
        self.crew_worker = Worker(setup.vessel, 10, 170)
        self._shore_worker = Worker(setup.vessel, 19, 120, rests=True)
        self._shore_turn = asyncio.Lock()

    def note(self, now: float, snapshot: Snapshot, events: Iterable[Json]) -> None:
        self.snapshot = snapshot
        self.trends.add(now, snapshot)
        self.events.extend(events)

    async def close(self) -> None:
        await self.hub.close()
        await self.crew_worker.close()
        await self._shore_worker.close()

    async def _handle(self, peer: Peer, request: Json) -> Any:
        name = request.pop("command")
        if name in FOR_THE_CREW and not peer.crew:
            raise InputError(N_("this connection is read-only"))
        if not (shape := (READ_ONLY | FOR_THE_CREW).get(name)):
            raise InputError(f"there is no such command; {nearest(name[:40], READ_ONLY | FOR_THE_CREW)}")
        fields = {key: value for key, value in build(shape, request) if value is not None}
        if name in FOR_THE_CREW:
            return await self._order({"command": name, **fields, "who": peer.who})
        if name == "subscribe":
            peer.interval, peer.station, peer.subscribed = fields["interval"], fields.get("station", ""), True
            return None
        if name not in ("trends", "events", "history"):
            return await self.calculate(name, fields, peer.crew)
        if not peer.crew:  # these take the event loop's own time, so all watchers together get a fixed share of it
            async with self._shore_turn:
                await asyncio.sleep(0.05)
        if name == "events":
            return list(self.events)[-_RECENT_EVENTS:]
        return self._history(**fields) if name == "history" else self._trends(**fields)

    def _history(self, show: str, skip: int, count: int) -> Json:
        """Newest first."""
        entries = [entry for entry in reversed(entries_of(self.events)) if SHOWN[show](entry)]
        return {"entries": entries[skip : skip + count], "total": len(entries)}

    def _trends(self, span: int, columns: int, axis: bool) -> Json:
        found: Json = self.trends.read(span, columns)
        if axis and self.snapshot:
            now = seconds_of(self.snapshot.time)
            width, beyond = self.trends.last_column(span, columns)
            alarms = (
                event for event in self.events if is_a_new_alarm(event) and seconds_of(event["time"]) > now - span
            )
            found["axis"] = {"seconds": width, "end": now + beyond, "alarms": list(alarms)[-_RECENT_EVENTS:]}
        return found

    async def calculate(self, name: str, request: Json, crew: bool = True) -> Any:
        if self.snapshot is None and name != "self_test":
            raise InputError("the monitor has only just started; ask again")
        if name != "self_test" and self.snapshot and self.snapshot.stands("vessel_unconfirmed"):
            raise InputError(N_("the old vessel file has not been confirmed"))
        query = Query.about(self.snapshot, name, request)
        result = await (self.crew_worker if crew else self._shore_worker).run(query, query.condition(self.setup.vessel))
        if isinstance(result, Failure):
            raise InputError(result.reason)
        return result
