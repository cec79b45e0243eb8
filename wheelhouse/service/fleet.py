"""Publishes to an MQTT broker, and subscribes to nothing. Events go from the record, so an outage loses none."""

import asyncio
import json
import logging
import re
import ssl
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any

from wheelhouse.errors import InputError
from wheelhouse.files.text import read_text
from wheelhouse.record.reader import open_record
from wheelhouse.record.store import Entry
from wheelhouse.record.writer import Writer
from wheelhouse.snapshot import Json
from wheelhouse.vessel.station import Fleet

if TYPE_CHECKING:
    import aiomqtt

_SENT = (
    "hook_load",
    "permissible_load",
    "minimum_load",
    "radius",
    "slew",
    "heel",
    "trim",
    "draught",
    "freeboard",
    "safety_distance",
    "inclination",
    "latitude",
    "longitude",
)
_FIRST_RETRY, _LAST_RETRY = 0.5, 30.0
_log = logging.getLogger("wheelhouse")


def broker_options(spec: Fleet) -> dict[str, Any]:
    """Raises at once on anything that a retry could not cure."""
    try:
        import aiomqtt  # noqa: F401
    except ImportError:
        raise InputError("a fleet needs an extra: pip install 'wheelhouse-monitor[fleet]'") from None
    context = None
    if spec.tls:
        try:
            context = ssl.create_default_context(cafile=spec.ca_file)
            if spec.certificate:
                context.load_cert_chain(spec.certificate, spec.key, password="")
        except OSError as error:
            raise InputError(
                f"the fleet's ca_file, certificate or key cannot be used: {error.strerror or error}"
            ) from None
    password = read_text(spec.password_file).strip("\n") if spec.password_file else None
    return {
        "hostname": spec.host,
        "port": spec.port,
        "username": spec.username,
        "password": password,
        "tls_context": context,
        "timeout": 10,
    }


def summary(snapshot: Json, interval: float) -> Json:
    return {key: snapshot[key] for key in ("format", "time", "vessel", "mode")} | {
        "interval": interval,
        "values": {name: value for name, value in snapshot["values"].items() if name in _SENT},
        "alerts": [
            {key: alert[key] for key in ("id", "subject", "priority", "state", "clause", "text")}
            for alert in snapshot["alerts"]
        ],
    }


class Publisher:
    def __init__(self, spec: Fleet, vessel: str, writer: Writer, snapshot: Callable[[], Json]) -> None:
        self._spec, self._writer, self._snapshot = spec, writer, snapshot
        self._options = broker_options(spec)
        self._topic = (
            f"{spec.topic}/{spec.vessel_id or re.sub(r'[^0-9a-zа-яё]+', '-', vessel.lower()).strip('-') or 'vessel'}"
        )
        self._forwarded: tuple[str, int] | None = None
        self.news = asyncio.Event()

    async def run(self) -> None:
        import aiomqtt

        retry, reported = _FIRST_RETRY, False
        while True:
            will = aiomqtt.Will(f"{self._topic}/online", "false", qos=1, retain=True)
            try:
                async with aiomqtt.Client(**self._options, will=will, keepalive=30) as client:
                    await client.publish(will.topic, "true", qos=1, retain=True)
                    retry, reported = _FIRST_RETRY, False
                    try:
                        await self._publish(client)
                    except asyncio.CancelledError:  # a clean goodbye cancels the will
                        await asyncio.wait(
                            [asyncio.ensure_future(_quietly(client.publish(will.topic, "false", 1, True)))], timeout=1
                        )
                        raise
            except aiomqtt.MqttError as error:
                if not reported:
                    _log.warning("the fleet's broker is out of reach: %s", error)
                reported = True
            await asyncio.sleep(retry)
            retry = min(2 * retry, _LAST_RETRY)

    async def _publish(self, client: "aiomqtt.Client") -> None:
        while True:
            self.news.clear()
            if "time" in (snapshot := self._snapshot()):
                await client.publish(
                    f"{self._topic}/snapshot", json.dumps(summary(snapshot, self._spec.interval)), qos=1, retain=True
                )
            identity, events = await asyncio.to_thread(self._unsent, self._writer.folder)
            for event in events:
                await client.publish(
                    f"{self._topic}/event", json.dumps({"format": 1, "record": identity, **event}), qos=1
                )
                self._forwarded = identity, event["number"]
            if events:
                self._writer.write(Entry(forwarded=events[-1]["number"]))
            else:
                await asyncio.wait([waiting := asyncio.ensure_future(self.news.wait())], timeout=self._spec.interval)
                waiting.cancel()

    def _unsent(self, folder: Path) -> tuple[str, list[Json]]:
        try:
            with open_record(folder) as record:
                identity = record.mark("identity")
                known = self._forwarded and self._forwarded[0] == identity
                return identity, record.events_after(
                    self._forwarded[1] if self._forwarded and known else record.mark("forwarded") or 0, 100
                )
        except InputError:
            return "", []


async def _quietly(sending: Any) -> None:
    await asyncio.gather(sending, return_exceptions=True)
