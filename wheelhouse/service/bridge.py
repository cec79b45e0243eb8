"""Alerts for a bridge system: ALF when one changes, ALC and HBT as a pulse, and ACN in return."""

import asyncio
import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import count
from typing import NamedTuple

from wheelhouse.alerts.catalogue import CATALOGUE
from wheelhouse.sensors.framing import Framer
from wheelhouse.sensors.nmea import Nmea, sentence
from wheelhouse.sensors.ports import Connection, connect, explain
from wheelhouse.sensors.readings import Malformed, Order
from wheelhouse.snapshot import Json
from wheelhouse.vessel.station import Bridge

PULSE = 10
_STATES = {"unacknowledged": "V", "silenced": "S", "acknowledged": "A", "rectified": "U", "normal": "N"}
_MAKER = "WHS"  # ids from 10000 are a maker's own, and need its code
_PER_LIST = 3  # entries that fit an ALC's 82 characters
_RETELL = 5.0  # s: an alert's figures change with every step, and a line of 4800 baud carries three alerts a second


def _plain(text: str, length: int) -> str:
    text = text.replace("°", " deg").replace(",", ";")
    return "".join(letter if " " <= letter <= "}" and letter not in "$!*\\^" else "?" for letter in text)[
        : max(length, 0)
    ]


async def _what_has_come(connection: Connection) -> bytes:
    """Within a second."""
    try:
        async with asyncio.timeout(1) as waiting:
            return await connection.read()
    except TimeoutError:
        if waiting.expired():
            return b""
        raise  # the peer has vanished


def _standing(alert: Json) -> tuple[str, str, int]:
    return alert["state"], alert["priority"], alert["revision"]


class _Told(NamedTuple):
    standing: tuple[str, str, int]  # its state, priority and revision
    text: str
    at: float


class BridgeLink:
    def __init__(self, spec: Bridge, accepts: bool, order: Callable[[Json], object]) -> None:
        """`accepts` says whether any link is allowed to acknowledge."""
        self._spec, self._accepts, self._order = spec, accepts, order
        self._connection: Connection | None = None
        self._alerts: dict[tuple[int, int], Json] = {}
        self._told: dict[tuple[int, int], _Told] = {}
        self._instances: dict[tuple[str, str], int] = {}
        self._revisions: dict[tuple[int, int], int] = {}
        self._sequence = {name: count() for name in ("ALF", "ALC", "HBT", "tag")}
        self._pulsed = float("-inf")
        self._time = ""
        self._defect: Exception | None = None
        self.fault: str | None = None

    def fail(self, why: str) -> None:
        self._connection, self.fault = None, why

    async def run(self) -> None:
        while True:
            try:
                async with connect(self._spec, self._spec.interface) as self._connection:
                    self._told, self._pulsed, self.fault = {}, float("-inf"), None  # a new bridge needs them all
                    await self._listen(self._connection)
            except OSError as error:
                self.fail(explain(error))
            await asyncio.sleep(1)

    async def _listen(self, connection: Connection) -> None:
        framer, decode = Framer(), Nmea()
        while True:
            if defect := self._defect:
                self._defect = None
                raise defect
            for _, line in framer.feed(await _what_has_come(connection)):
                with suppress(Malformed):
                    for item in decode((line or b"").decode("latin-1")) if self._spec.accept_acn else ():
                        if isinstance(item, Order):
                            self.obey(item)
            await asyncio.sleep(0.05)

    def _send(self, name: str, *fields: object) -> None:
        line = sentence(self._spec.talker + name, *fields)
        if self._spec.udp:
            tag = f"s:{self._spec.own_address},n:{next(self._sequence['tag']) % 999 + 1}"
            line = b"UdPbC\0\\" + sentence(tag)[1:-2] + b"\\" + line
        if self._connection:
            with suppress(OSError):
                self._connection.write(line)

    def publish(self, snapshot: Json) -> None:
        """Called by the step itself, so that the heartbeat stops when the monitor does."""
        try:
            self._tell(snapshot)
        except Exception as error:
            self._defect = error  # which `run` raises, since the step must not

    def _tell(self, snapshot: Json) -> None:
        self._time = snapshot["time"][11:22].replace(":", "")
        present = {self._key(alert): alert for alert in snapshot["alerts"]}
        gone = {key: alert | {"state": "normal"} for key, alert in self._alerts.items() if key not in present}
        for key, alert in (present | gone).items():
            last, news = self._told.get(key), _Told(_standing(alert), alert["text"], time.monotonic())
            if not last or last.standing != news.standing or (last.text != news.text and news.at - last.at >= _RETELL):
                self._told[key], self._revisions[key] = news, self._revisions.get(key, 0) % 99 + 1
                self._report(key, alert)
        self._alerts = present
        if time.monotonic() - self._pulsed >= PULSE:
            self._pulsed = time.monotonic()
            self._send("HBT", PULSE, "A", next(self._sequence["HBT"]) % 10)
            for fields in self._list():
                self._send("ALC", *fields)

    def _key(self, alert: Json) -> tuple[int, int]:
        taken = sum(id == alert["id"] for id, _ in self._instances)
        return CATALOGUE[alert["id"]].number, self._instances.setdefault((alert["id"], alert["subject"]), taken + 1)

    def _report(self, key: tuple[int, int], alert: Json) -> None:
        sequence, identity = next(self._sequence["ALF"]) % 10, (_MAKER, *key, self._revisions[key], 0)
        # Category A may not be acknowledged away from where its cause can be seen; B may.
        head = (self._time, "B" if self._accepts else "A", alert["priority"][0].upper(), _STATES[alert["state"]])
        self._send("ALF", 2, 1, sequence, *head, *identity, CATALOGUE[alert["id"]].title)
        second = (2, 2, sequence, "", "", "", "", *identity)
        self._send("ALF", *second, _plain(alert["text"], 82 - len(sentence("IIALF", *second, ""))))

    def _list(self) -> Iterator[list[object]]:
        keys, sequence = list(self._alerts), f"{next(self._sequence['ALC']) % 100:02d}"
        pages = [keys[start : start + _PER_LIST] for start in range(0, len(keys), _PER_LIST)] or [[]]
        for number, page in enumerate(pages, 1):
            entries = [field for key in page for field in (_MAKER, *key, self._revisions[key])]
            yield [f"{len(pages):02d}", f"{number:02d}", sequence, len(page), *entries]

    def obey(self, order: Order) -> None:
        _, maker, id, instance, command, flag = order.fields
        is_ours = not order.destinations or self._spec.own_address in order.destinations
        if flag != "C" or maker not in (_MAKER, "") or not is_ours:
            return
        everything = id in ("", "0") and command in ("Q", "S")
        chosen = [
            key for key in self._alerts if everything or (id == str(key[0]) and instance in (str(key[1]), "", "0"))
        ]
        for key in chosen:
            alert = self._alerts[key]
            about = {"id": alert["id"], "subject": alert["subject"], "who": "bridge"}
            if command == "Q":
                self._report(key, alert)
            elif command == "S" and alert["priority"] != "emergency":
                self._order({"command": "silence", **about})
            elif command == "A" and len(chosen) == 1 and alert["priority"] in ("alarm", "warning"):
                self._order({"command": "acknowledge", **about})
            else:
                self._send("ARC", self._time, _MAKER, *key, command[:1] if command.isalpha() else "")
