"""The ports that the user picks: what each speaks, and the values that come through them."""

import asyncio
import os
import re
import statistics
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import count, pairwise
from pathlib import Path
from typing import Any, NamedTuple

from wheelhouse.errors import InputError
from wheelhouse.files.models import build
from wheelhouse.guide.interview import Interview
from wheelhouse.guide.parsing import file_in, measure, one_of, or_none
from wheelhouse.sensors.can import j1939
from wheelhouse.sensors.links import Link
from wheelhouse.sensors.ports import explain
from wheelhouse.sensors.readings import Decoded, Reading, Received
from wheelhouse.sensors.recognition import recognise
from wheelhouse.vessel.sources import ADAPTER_BAUD, Port, Source

Keys = dict[str, Any]
_A_RATE = 3.5  # s: for which each baud rate is tried; a sensor that sends once a second has sent three lines by then
_MOST_LISTED = 24
_WAYS = (
    "A port is a serial one such as /dev/ttyUSB0, tcp://HOST:PORT, udp://:PORT, socketcan://can0, slcan:///dev/ttyACM0 "
    "for a serial-line CAN adapter, or signalk://HOST:3000. It is only listened to. A device that must be asked, as on "
    "Modbus, is added by hand afterwards (docs/station.md)."
)


class Value(NamedTuple):
    """One field of one source, over some seconds."""

    source: str
    field: str
    picked_by: dict[str, str]  # the channel's keys that tell it from another of the same name
    unit: str
    mean: float


def _typical(values: list[float]) -> float:
    """Values that fall in two groups have no mean: a slew at the bow goes round, in whatever unit."""
    gap = max((above - below for below, above in pairwise(sorted(values))), default=0)
    return statistics.median_low(values) if gap > (max(values) - min(values)) / 2 else statistics.fmean(values)


async def _gather(sources: Sequence[Source], seconds: float) -> dict[str, Value]:
    found: dict[tuple[str, str, str, str], list[float]] = defaultdict(list)

    def sink(received: Received, decoded: Sequence[tuple[int, Decoded]]) -> None:
        for _, item in decoded:
            if isinstance(item, Reading) and item.value is not None:
                found[received.source, item.field, item.sentence, item.unit].append(item.value)

    tasks = [asyncio.create_task(Link(source, sink).run()) for source in sources]
    await asyncio.sleep(seconds)
    for task in tasks:
        task.cancel()
    await asyncio.wait(tasks)
    named, values = Counter(key[:2] for key in found), {}
    for (source, field, sentence, unit), own in found.items():
        kind, _, sender = sentence.partition("@")
        is_shared = named[source, field] > 1 or bool(sender and field in j1939.FIELDS)
        picked_by = ({"sender": sender} if sender else {"sentence": kind}) if is_shared else {}
        label = "@".join([f"{source}.{field}", *picked_by.values()])
        values[label] = Value(source, field, picked_by, unit, _typical(own))
    return values


def sample(
    asking: Interview, key: str, first: str | None, sources: Sequence[Source], seconds: float
) -> dict[str, Value]:
    """By their labels."""

    def listen() -> dict[str, Value]:
        print(f"Listening for {seconds:g} s …", flush=True)
        return asyncio.run(_gather(sources, seconds))

    return {label: Value(*value) for label, value in asking.measured(key, first, listen).items()}


def listed(values: dict[str, Value]) -> str:
    shown = [f"{label} = {value.mean:.4g} {value.unit}".rstrip() for label, value in values.items()]
    return ", ".join(shown[:_MOST_LISTED]) + f" and {len(shown) - _MOST_LISTED} more" * (len(shown) > _MOST_LISTED)


def _adapters() -> list[str]:
    """By the names that stay the same."""
    ports = [*sorted(Path("/dev/wheelhouse").glob("*")), *sorted(Path("/dev/serial/by-id").glob("*"))]
    buses = [f"socketcan://{own.name}" for own in sorted(Path("/sys/class/net").glob("*can*"))]
    return [*map(str, {port.resolve(): port for port in reversed(ports)}.values()), *buses]


def _lasting_name(port: Path) -> Path:
    return next((Path(own) for own in _adapters() if Path(own).resolve() == port.resolve()), port)


def _link(folder: Path, text: str) -> Keys:
    scheme, _, address = text.rpartition("://")
    if scheme in ("", "slcan"):
        if not os.path.exists(port := (folder / address).absolute()):
            raise ValueError(f"there is no port {port}")
        link: Keys = {"serial": str(_lasting_name(port))} | ({"protocol": "can"} if scheme else {})
    elif scheme in ("tcp", "udp"):
        link = {scheme: address}
    elif scheme in ("socketcan", "signalk"):
        link = (
            {"socketcan": address, "protocol": "can"} if scheme == "socketcan" else {"tcp": address, "protocol": scheme}
        )
    else:
        raise ValueError("begin with /dev, tcp://, udp://, socketcan://, slcan:// or signalk://")
    build(Source, {"name": "port"} | link, folder=folder)
    return link


def _source_name(taken: Sequence[str], text: str) -> str:
    if not re.fullmatch(r"[a-z][a-z0-9_-]{0,19}", text.lower()) or text.lower() in taken:
        raise ValueError("give one short word that no other port has")
    return text.lower()


def _node(text: str) -> Keys:
    if len(parts := text.replace(", ", " ").split()) != 3 or not parts[0].isdigit():
        raise ValueError("write it as 10, inclinometer, 0.01")
    profile = one_of("inclinometer", "encoder")(parts[1])
    key = "resolution" if profile == "inclinometer" else "counts_a_turn"
    return {"node": int(parts[0]), "profile": profile, key: measure("", 1e-6, 1e9)(parts[2])}


def _bus(asking: Interview, key: str, link: Keys) -> Keys:
    bus: Keys = {}
    if "serial" in link:
        bus["bitrate"] = int(
            asking.ask(f"{key}.bitrate", "At what bit rate does the bus run?", measure("", 1e4, 1e6), "250000")
        )
    question = "Which DBC file describes the maker's own signals? NMEA 2000 and J1939 slope sensors need none."
    if dbc := asking.ask(f"{key}.dbc", question, or_none(file_in(asking.folder_of_files)), "none"):
        bus["dbc"] = dbc
    question = (
        "If a CANopen sensor is to be read: its node, and `inclinometer` with its degrees a count or `encoder` with "
        "its counts a turn, as in 10, inclinometer, 0.01."
    )
    for number in count(1):
        if (node := asking.ask(f"{key}.canopen.{number}", question, or_none(_node), "none")) is None:
            break
        bus.setdefault("canopen", []).append(node)
    return {"can": bus} if bus else {}


def _adapters_baud(asking: Interview, key: str) -> Keys:
    question = "And at what baud rate does the adapter talk to the computer? Most on USB take any."
    return {"baud": int(asking.ask(f"{key}.baud", question, measure("", 50, 4e6), str(ADAPTER_BAUD)))}


def _recognised(link: Keys) -> Keys | str:
    """Or why not."""
    print("Listening, to find what it speaks …", flush=True)
    try:
        keys, size = asyncio.run(recognise(build(Port, link, folder=Path()), _A_RATE))
    except OSError as error:
        hint = "; if the monitor is running, stop it first" if "another program" in explain(error) else ""
        return f"that port cannot be used: {explain(error)}{hint}"
    if keys or not size:
        return keys or "nothing came from that port. Switch the device on, and check its cable"
    return "bytes came, but no protocol that is known here. On RS-422 and RS-485, try the wires the other way round"


def _settings(asking: Interview, key: str, link: Keys) -> Keys:
    if link.get("protocol") == "can":
        return _bus(asking, key, link) | (_adapters_baud(asking, key) if "serial" in link else {})
    if link.get("protocol") == "signalk":
        question = "If the server asks for an access token: in which file is it?"
        token = asking.ask(f"{key}.token_file", question, or_none(file_in(asking.folder_of_files)), "none")
        return {"signalk": {"token_file": token}} if token else {}
    if stated := {own: text for own in ("baud", "framing", "protocol") if (text := asking.given(f"{key}.{own}"))}:
        return stated
    if isinstance(found := asking.measured(f"{key}.heard", None, partial(_recognised, link)), str):
        asking.refuse(found, since=key)
    how = [f"at {found['baud']} baud"] if "baud" in found else []
    asking.say(" ".join([f"It speaks {found['protocol']}", *how, found.get("framing", "")]).strip() + ".")
    return dict(found)


def sources_of(asking: Interview) -> Iterator[tuple[Keys, Source]]:
    """Each as the station file has it, and ready to listen to."""
    asking.say(_WAYS)
    asking.say(f"On this computer: {', '.join(_adapters()) or 'no USB adapter is plugged in'}.")
    taken: list[Keys] = []
    for number in count(1):
        key, link_of = f"port.{number}", partial(_link, asking.folder_of_files)
        if number == 1:
            link: Keys | None = asking.ask(key, "On which port do sensors come in?", link_of)
        else:
            link = asking.ask(key, "And on which other? Press Enter if there is no more.", or_none(link_of), "")
        if link is None:
            return
        if "serial" in link:  # by its whole path, so that the answers hold in any folder
            asking.keep(key, "slcan://" * ("protocol" in link) + link["serial"])
        if any(link.items() <= own.items() for own in taken):
            asking.refuse("that port has been taken already", since=key)
        keys = link | _settings(asking, key, link)
        names = partial(_source_name, [own["name"] for own in taken])
        own = asking.ask(f"{key}.name", "What shall it be called, such as deck or crane?", names, f"port{number}")
        taken.append(keys := {"name": own} | keys)
        try:
            source = build(Source, keys, folder=Path())
        except InputError as error:
            asking.refuse(str(error), since=key)
        yield keys, source
