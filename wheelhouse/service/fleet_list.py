"""The shore's side of a fleet: the last word from each vessel, in the order in which they need attention."""

import asyncio
import json
import logging
import time
from collections.abc import Callable
from contextlib import suppress
from datetime import datetime
from typing import Annotated, Any

from pydantic import AfterValidator, BaseModel, ConfigDict, ValidationError

from wheelhouse.errors import InputError
from wheelhouse.service.broker import broker_options
from wheelhouse.service.calls.caller import Seen
from wheelhouse.service.calls.ledger import Trouble
from wheelhouse.service.calls.troubles import of_a_vessel, of_silence, of_the_broker
from wheelhouse.vessel.station import Fleet
from wheelhouse.wording import criterion_name, digits, figure

_QUIET, _REDRAW = 0.5, 2.0
_MISSED = 3  # intervals without a word
_EMPTY_HOOK = 0.1  # t: the least that is shown
_MOST_USED = 9.99  # of a limit: all that is shown, and what any load uses of a limit of 0
Text = Annotated[str, AfterValidator(lambda text: "".join(letter for letter in text[:200] if letter.isprintable()))]


class _Loose(BaseModel):
    model_config = ConfigDict(allow_inf_nan=False)


class _Value(_Loose):
    value: float | None
    limit: float | None = None


class _Alert(_Loose):
    id: Text
    subject: Text = ""
    priority: Text
    state: Text
    text: Text


class _Summary(_Loose):
    vessel: Text
    time: datetime
    mode: Text
    interval: float
    values: dict[str, _Value]
    alerts: list[_Alert]


def _margins(summary: _Summary) -> dict[str, float | None]:
    """How much of each limit is used: 1 at the limit. None where a figure that the vessel should have is missing."""
    used: dict[str, float | None] = {}
    values, is_light = summary.values, any(alert.id == "below_minimum_load" for alert in summary.alerts)
    for name in ("freeboard", "safety_distance", "inclination"):
        if (found := values.get(name)) and found.limit:
            value, limit = found.value, found.limit
            used[name] = (
                None
                if value is None
                else value / limit
                if name == "inclination"
                else limit / value
                if value >= limit
                else 2 - value / limit
            )
    if "hook_load" in values and "permissible_load" in values:
        load, most = values["hook_load"].value, values["permissible_load"].value
        least = values["minimum_load"].value if "minimum_load" in values else None
        used["load"] = None if load is None or most is None else _share_of_range(load, least or 0, most, is_light)
    return used


def _share_of_range(load: float, least: float, most: float, is_light: bool) -> float:
    """A limit of 0 is used up even by an empty hook: nothing may be lifted."""
    if most <= 0:
        return _MOST_USED if load > _EMPTY_HOOK else 1
    return min(max(load / most, 2 - load / least if is_light and least > max(load, 0) else 0), _MOST_USED)


class FleetList:
    def __init__(self) -> None:
        self._summaries: dict[str, tuple[_Summary, float]] = {}
        self._offline: set[str] = set()
        self._heard: dict[str, float] = {}  # when each last spoke itself, by our own clock
        self.listening_since: float | None = None  # None while the broker is out of reach
        self.lost_since = time.time()

    def take(self, vessel: str, kind: str, payload: bytes, retained: bool) -> None:
        if kind == "online":
            (self._offline.add if payload == b"false" else self._offline.discard)(vessel)
        elif kind == "snapshot" and not payload:
            self._summaries.pop(vessel, None)
        elif kind == "snapshot":
            with suppress(ValidationError, OverflowError, ValueError):
                summary = _Summary.model_validate_json(payload)
                # Only for what the broker had kept must the vessel's own clock be believed.
                self._summaries[vessel] = summary, summary.time.timestamp() if retained else time.time()
                if not retained:
                    self._heard[vessel] = time.time()
                    self._offline.discard(vessel)

    def rows(self) -> list[dict[str, Any]]:
        rows = []
        for vessel, (summary, heard) in self._summaries.items():
            age, used = time.time() - heard, _margins(summary)
            worst = max(used, key=lambda name: 1 if used[name] is None else used[name] or 0, default=None)
            alerts = [alert.model_dump(exclude={"subject"}) for alert in summary.alerts if alert.state != "rectified"]
            rows.append(
                {"id": vessel, "vessel": summary.vessel, "mode": summary.mode, "age": round(max(age, 0), 1)}
                | {"heard": vessel not in self._offline and abs(age) <= _MISSED * summary.interval + 5}
                | {"worst": worst, "used": used[worst] if worst else None, "alerts": alerts}
                | {"values": {name: value.value for name, value in summary.values.items()}}
            )
        return sorted(rows, key=_urgency)

    def troubles(self, host: str, silence: float) -> Seen:
        """While the broker is out of reach, that is the one trouble. A vessel then gets its `silence` anew."""
        now, found, since = time.time(), dict[str, Trouble](), self.listening_since
        if since is None:
            return Seen(of_the_broker(host) if now - self.lost_since > silence else {}, lambda _key: True)
        speaking = set()
        for id, (summary, stated) in self._summaries.items():
            found |= of_a_vessel(id, summary.vessel, summary.mode, (alert.model_dump() for alert in summary.alerts))
            patience, heard = max(silence, _MISSED * summary.interval), self._heard.get(id, 0)
            if now - max(heard, since) > patience:
                found |= of_silence(id, summary.vessel, now - (heard or min(stated, since)))
            elif now - heard <= patience:
                speaking.add(f"{id}/silent")
        # Only a vessel's own word ends its silence: not what the broker has kept, nor that it has forgotten the vessel.
        return Seen(found, lambda key: now - since < _REDRAW or (key.endswith("/silent") and key not in speaking))


def _urgency(row: dict[str, Any]) -> tuple[bool, float, str]:
    """An alarm first, then by margin; an unknown margin ranks as one at its limit."""
    alarmed = any(alert["priority"] not in ("warning", "caution") for alert in row["alerts"])
    used = 1 if row["used"] is None else row["used"]
    return not alarmed, -(used if row["heard"] else max(used, 1)), row["vessel"]


def _percent(used: float | None) -> str:
    return "unknown" if used is None else ">" * (used >= _MOST_USED) + f"{min(used, _MOST_USED):.0%}"


def table_row(row: dict[str, Any]) -> list[str]:
    age, values, alerts = row["age"], row["values"], row["alerts"]
    since = f"{age:.0f} s" if age < 120 else f"{age / 60:.0f} min" if age < 7200 else f"{age / 3600:.0f} h"
    load = " / ".join(digits(name, values[name], "t") for name in ("hook_load", "permissible_load") if name in values)
    return [
        row["vessel"] + (" (SIMULATED)" if row["mode"] != "live" else ""),
        f"{since} ago" if row["heard"] else f"NOT HEARD for {since}",
        f"{criterion_name(row['worst'] or '')} {_percent(row['used'])}",
        load and f"{load} t",
        *(figure(name, values.get(name), "m") for name in ("freeboard", "safety_distance")),
        f"{alerts[0]['priority'].upper()} {alerts[0]['text']}" + f" (+{len(alerts) - 1})" * (len(alerts) > 1)
        if alerts
        else "",
    ]


async def listen(
    spec: Fleet,
    draw: Callable[[FleetList], None],
    stay: bool,
    on_event: Callable[[Any], None] | None = None,
    vessels: FleetList | None = None,
    waits_for_the_broker: bool = False,
) -> None:
    """Draws once the broker has handed over what it keeps; with `stay`, again and again, through any outage."""
    options, vessels, connected = broker_options(spec), vessels or FleetList(), False
    is_said = False
    import aiomqtt

    while True:
        try:
            async with aiomqtt.Client(**options) as client:
                await client.subscribe(
                    [(f"{spec.topic}/+/{kind}", 1) for kind in ("snapshot", "online", *["event"] * bool(on_event))]
                )
                connected, due, vessels.listening_since = True, time.monotonic() + _QUIET, time.time()
                while True:
                    with suppress(TimeoutError):
                        async with asyncio.timeout(due - time.monotonic()):
                            message = await anext(client.messages)
                        *_, vessel, kind = message.topic.value.split("/")
                        vessels.take(vessel, kind, bytes(message.payload), message.retain)
                        due = time.monotonic() + _QUIET if message.retain else due
                        if on_event and kind == "event":
                            with suppress(ValueError, TypeError):
                                on_event({"vessel_id": vessel, **json.loads(message.payload)})
                    if time.monotonic() >= due:
                        draw(vessels)
                        if not stay:
                            return
                        due = time.monotonic() + _REDRAW
        except aiomqtt.MqttError as error:
            why = f"the broker at {spec.host}:{spec.port} cannot be used: {error}"
            if not (stay and (connected or waits_for_the_broker)):
                raise InputError(why) from None
            if not connected and not is_said:
                is_said = True
                logging.getLogger("wheelhouse").warning("%s; it is tried again until it can", why)
            if vessels.listening_since is not None:
                vessels.listening_since, vessels.lost_since = None, time.time()
            draw(vessels)
            await asyncio.sleep(_REDRAW)
