"""The sensors' ports, and what comes through them."""

import grp
import json
import os
import re
import socket
import stat
from collections.abc import Iterator
from pathlib import Path

from wheelhouse.doctor.findings import Finding, output_of
from wheelhouse.sensors.ports import CONNECTED
from wheelhouse.snapshot import Json
from wheelhouse.vessel.sources import Source

_MOST_REJECTED = 0.02  # share of the lines
_IN_THE_SANDBOX = re.compile(r"/dev/(tty(USB|ACM|S|AMA)\d+|pts/\d+)")  # as systemd/wheelhouse.service allows
_BY_ORDER_OF_PLUGGING = re.compile(r"/dev/tty(USB|ACM)\d+")
_REMEDIES = {
    "silent": "switch the device on, and check its cable: on RS-422 and RS-485, try the two wires the other way round",
    "another program has the port": "stop that program; `fuser PORT` names it, and it is often ModemManager",
    "permission denied": "give the port to the group dialout, as systemd/70-wheelhouse.rules does",
    "bus-off": "check the bit rate, the wiring, and the 120 ohms at each end of the bus",
    "connection refused": "start the device's server, or correct its port in the station file",
}


def of_a_serial_port(name: str, port: Path, is_the_service: bool) -> Iterator[Finding]:
    topic = f"port {name}"
    if not os.path.exists(port):
        here = ", ".join(sorted(map(str, Path("/dev/serial/by-id").glob("*")))) or "no USB adapter"
        yield Finding(
            topic, "fault", f"{port} is not there", f"plug its adapter in, or correct the name; found: {here}"
        )
        return
    about = port.stat()
    groups = {group.gr_gid: group.gr_name for group in grp.getgrall()}
    is_open = about.st_mode & stat.S_IWOTH or (about.st_mode & stat.S_IWGRP and groups.get(about.st_gid) == "dialout")
    if not (is_open if is_the_service else os.access(port, os.R_OK | os.W_OK)):
        yield Finding(topic, "fault", f"the monitor may not open {port}", _REMEDIES["permission denied"])
    if is_the_service and not _IN_THE_SANDBOX.fullmatch(str(port.resolve())):
        remedy = f"run `systemctl edit wheelhouse`, and add DeviceAllow={port.resolve()} rw under [Service]"
        yield Finding(topic, "note", f"the service's sandbox does not name ports such as {port.resolve()}", remedy)
    if _BY_ORDER_OF_PLUGGING.fullmatch(str(port)):
        remedy = "use its name in /dev/serial/by-id, or give it one as systemd/70-wheelhouse.rules does"
        yield Finding(topic, "note", f"{port} may be another adapter after the next start", remedy)


def of_a_can_interface(name: str, interface: str) -> Iterator[Finding]:
    topic = f"port {name}"
    remedy = "set it up as systemd/80-wheelhouse-can.network does, and run `systemctl enable --now systemd-networkd`"
    if interface not in dict(socket.if_nameindex()).values():
        yield Finding(topic, "fault", f"there is no interface {interface}", "plug its adapter in; `ip link` lists them")
        return
    if (shown := output_of("ip", "-json", "-details", "link", "show", "dev", interface)) is None:
        yield Finding(topic, "note", f"whether {interface} is listen-only cannot be seen", "install iproute2")
        return
    [link] = json.loads(shown)
    about = link.get("linkinfo", {})
    if "UP" not in link["flags"]:
        yield Finding(topic, "fault", f"{interface} is down", remedy)
    elif about.get("info_kind") == "can" and "LISTEN-ONLY" not in about.get("info_data", {}).get("ctrlmode", ()):
        yield Finding(topic, "fault", f"{interface} is not listen-only, and so can disturb the crane's bus", remedy)


def of_a_link(source: Source, first: Json, last: Json) -> Finding:
    """By two snapshots some seconds apart."""
    topic = f"port {source.name}"
    before, now = (next((own for own in each["sources"] if own["name"] == source.name), None) for each in (first, last))
    if before is None or now is None or now["link"] != source.link:
        return Finding(
            topic, "fault", "the monitor runs with another station file", "run `systemctl reload wheelhouse`"
        )
    read, rejected = (now[key] - before[key] for key in ("accepted", "rejected"))
    if now["state"] != CONNECTED:
        remedy = _REMEDIES.get(now["state"], "check the device, its cable and its address in the station file")
        is_off = now["state"] in ("silent", "connecting") and last.get("crane") == "parked"
        text = f"{source.link}: {now['state']}" + "; the crane is parked" * is_off
        return Finding(topic, "note" if is_off or source.accept_acn else "fault", text, remedy)
    if rejected > _MOST_REJECTED * (read + rejected):
        text = f"{rejected} of {read + rejected} were rejected, the last for: {now['last_rejection']}"
        return Finding(topic, "fault", text, "check the baud rate, the protocol and the cable's screen")
    return Finding(topic, "ok", f"{source.link}: {read / (last['sent'] - first['sent']):.0f} readings a second")


def of_the_channels(snapshot: Json) -> Iterator[Finding]:
    dead = {source["name"] for source in snapshot["sources"] if source["state"] != CONNECTED}
    lost = [own for own in snapshot["channels"] if own["quality"] != "good"]
    for channel in (own for own in lost if own["source"] not in dead):
        remedy = "compare its field with what `wheelhouse decode` shows, and look at it on the Sensors page"
        yield Finding(f"channel {channel['name']}", "fault", channel.get("reason") or channel["quality"], remedy)
    if not lost:
        yield Finding("channels", "ok", f"all {len(snapshot['channels'])} are good")
