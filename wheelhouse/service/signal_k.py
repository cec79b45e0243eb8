"""Publishes the figures and alerts to a Signal K server, in its units and under a branch of our own."""

import asyncio
import math
import re
import time
from collections.abc import Callable, Iterator
from contextlib import suppress

from wheelhouse.i18n import N_
from wheelhouse.sensors.ports import explain
from wheelhouse.sensors.signal_k import Stream, stream
from wheelhouse.snapshot import Json
from wheelhouse.vessel.signal_k import OWN
from wheelhouse.vessel.station import SignalKOutput
from wheelhouse.wording import VALUE_NAMES

_ALERTS, _MODE = f"notifications.{OWN}", f"{OWN}.mode"
_SENT = (
    "hook_load", "steady_load", "permissible_load", "minimum_load", "radius", "slew", "heel", "trim", "draught",
    "freeboard", "safety_distance",
)  # fmt: skip
_UNITS = {"t": ("kg", 1000), "m": ("m", 1), "deg": ("rad", math.pi / 180)}
_STATES = {"emergency": "emergency", "alarm": "alarm", "warning": "warn", "caution": "alert"}
_ENDED: Json = {"state": "normal", "method": [], "message": ""}
_STOPPED: Json = {"state": "warn", "method": ["visual"], "message": "The stability monitor has stopped"}
_LOOK = 0.1  # s: between looks for a change of the alerts
_ECHO_WITHIN = 5.0  # s: the server sends back what it has taken, and says nothing of what it has not
_RETRY = 2.0  # s
_MISSED = 3  # intervals, after which a client is to take a figure for lost


def _segment(name: str) -> str:
    """Of a path, in camel case. A letter that a path may not have is given by its number."""
    first, *others = re.split(r"[\W_]+", name) or [""]
    joined = first + "".join(word[:1].upper() + word[1:] for word in others)
    return "".join(letter if letter.isascii() else f"u{ord(letter):x}" for letter in joined) or "unnamed"


def _figures(snapshot: Json) -> Iterator[tuple[str, str, Json]]:
    """Each one's path, name and value. Several cranes each have a branch."""
    cranes = snapshot.get("cranes", ())
    groups = [(f"{OWN}.cranes.{_segment(own['name'])}", own["values"]) for own in cranes if len(cranes) > 1]
    of_the_cranes = {name for _, values in groups for name in values}
    groups.append((OWN, {name: value for name, value in snapshot["values"].items() if name not in of_the_cranes}))
    for branch, values in groups:
        yield from ((f"{branch}.{_segment(name)}", name, values[name]) for name in _SENT if name in values)


def values_of(snapshot: Json) -> Json:
    """By path. What is unknown is null, so that the last number does not stand."""
    doubtful = [path for path, _name, value in _figures(snapshot) if value["quality"] == "doubtful"]
    return {_MODE: snapshot["mode"], f"{OWN}.doubtful": doubtful} | {
        path: None if value["value"] is None else round(value["value"] * _UNITS[value["unit"]][1], 6)
        for path, _name, value in _figures(snapshot)
    }


def alerts_of(snapshot: Json) -> Json:
    label = "" if snapshot["mode"] == "live" else "SIMULATED: "
    return {
        ".".join([_ALERTS, *map(_segment, filter(None, (alert["id"], alert["subject"])))]): {
            "state": _STATES[alert["priority"]],
            "method": ["visual", *["sound"] * (alert["state"] == "unacknowledged")],
            "message": f"{label}{alert['text']}. {alert['action']}.",
        }
        for alert in snapshot["alerts"]
        if alert["state"] != "rectified"
    }


async def _update(server: Stream, values: Json, kind: str = "values") -> None:
    """Without a time, so that the server gives its own."""
    entries = [{"path": path, "value": value} for path, value in values.items()]
    await server.send({"updates": [{"$source": OWN, kind: entries}]})


class SignalKPublisher:
    def __init__(self, spec: SignalKOutput, snapshot: Callable[[], Json]) -> None:
        self._spec, self._snapshot = spec, snapshot
        self._standing: set[str] = set()  # the alerts' paths that are not normal there, ours or an earlier run's
        self._echoed = 0.0
        self.fault: str | None = None

    def fail(self, why: str) -> None:
        self.fault = why

    async def run(self) -> None:
        while True:
            try:
                async with stream(self._spec.tcp, self._spec) as server:
                    await self._keep_up(server)
            except OSError as error:
                self.fail(explain(error))
            await asyncio.sleep(_RETRY)

    async def _keep_up(self, server: Stream) -> None:
        await server.subscribe([_MODE, f"{_ALERTS}.*"])
        listening, self._echoed = asyncio.create_task(self._listen(server)), time.monotonic()
        try:
            await self._publish(server, listening)
        except asyncio.CancelledError:
            with suppress(OSError):
                async with asyncio.timeout(_LOOK * 5):
                    blank = dict.fromkeys(values_of(snapshot)) if "time" in (snapshot := self._snapshot()) else {}
                    await _update(server, blank | {f"{_ALERTS}.stopped": _STOPPED})
            raise
        finally:
            listening.cancel()
            await asyncio.gather(listening, return_exceptions=True)

    async def _listen(self, server: Stream) -> None:
        while True:
            for path, value, _sender, stamp in await server.values():
                if path == _MODE and value and server.now - stamp < server.age + _LOOK:
                    self._echoed, self.fault = time.monotonic(), None
                elif path.startswith(_ALERTS) and isinstance(value, dict) and value.get("state") != "normal":
                    self._standing.add(path)

    async def _publish(self, server: Stream, listening: "asyncio.Task[None]") -> None:
        sent, revisions, last_time, interval = -math.inf, None, "", self._spec.interval
        while not listening.done():
            snapshot, now = self._snapshot(), time.monotonic()
            if now - self._echoed > interval + _ECHO_WITHIN:
                raise OSError(N_("it takes nothing; give a token that may write"))
            if snapshot.get("time", last_time) != last_time:  # a step that hangs leaves no fresh-looking figures
                alerts = [(alert["id"], alert["subject"], alert["revision"]) for alert in snapshot["alerts"]]
                async with asyncio.timeout(_ECHO_WITHIN):
                    if revisions is None:
                        await _update(server, self._about(snapshot), "meta")
                    if alerts != revisions or now - sent > interval - _LOOK / 2:
                        standing, before = alerts_of(snapshot), self._standing
                        self._standing, sent, revisions, last_time = set(standing), now, alerts, snapshot["time"]
                        await _update(server, values_of(snapshot) | dict.fromkeys(before, _ENDED) | standing)
            await asyncio.sleep(_LOOK)
        listening.result()

    def _about(self, snapshot: Json) -> Json:
        timeout = _MISSED * self._spec.interval
        return {
            path: {"units": _UNITS[value["unit"]][0], "description": VALUE_NAMES[name], "timeout": timeout}
            for path, name, value in _figures(snapshot)
        }
