"""Every check, in the order in which a fault in one explains those after it."""

import time
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from wheelhouse import __version__, client
from wheelhouse.doctor import computer, outputs, ports
from wheelhouse.doctor.findings import Finding
from wheelhouse.errors import InputError
from wheelhouse.installing import places
from wheelhouse.open_files import load_station
from wheelhouse.service.last_good import last_good
from wheelhouse.snapshot import Json
from wheelhouse.vessel.station import Retention, Station

_LISTENS = 3.0  # s
_OF_ITS_OWN_PARTS = {
    "horn_failed": "horn",
    "display_lost": "kiosk",
    "monitor_slow": "computer",
    "record_failed": "disk",
    "record_damaged": "disk",
    "record_set_aside": "disk",
    "bridge_failed": "bridge",
    "fleet_failed": "fleet",
    "signalk_failed": "Signal K",
    "notify_failed": "calls",
    "configuration_refused": "files",
    "vessel_unconfirmed": "files",
    "self_test_failed": "files",
    "calculation_failed": "limits",
    "heel_sign_wrong": "sensors",
    "sensor_excluded": "sensors",
    "sensors_disagree": "sensors",
}


def _of_the_ports(station: Station, heard: list[Json], is_the_service: bool) -> Iterator[Finding]:
    others = {"horn": station.horn.relay, "bridge": station.bridge}
    for name, port in (others | {source.name: source for source in station.sources}).items():
        if port and port.serial:
            yield from ports.of_a_serial_port(name, port.serial, is_the_service)
    for source in station.sources:
        if source.socketcan:
            yield from ports.of_a_can_interface(source.name, source.socketcan)
        if heard and not (source.serial and not source.serial.exists()):
            yield ports.of_a_link(source, heard[0], heard[-1])
    if heard:
        yield from ports.of_the_channels(heard[-1])


def _of_the_running_files(file: Path, data_dir: Path) -> Iterator[Finding]:
    if not (running := last_good(data_dir, file)):
        remedy = "name the station file and the --data-dir with which it was started"
        yield Finding("record", "fault", f"no monitor of {file} keeps its record in {data_dir}", remedy)
        return
    with suppress(InputError):  # the check of the files says why
        station, vessel, _ = load_station(file.absolute())
        if (station.channels, station.settings, vessel.checksum) != (
            running.setup.station.channels,
            running.setup.station.settings,
            running.setup.vessel.checksum,
        ):
            yield Finding("files", "fault", "the monitor runs with older ones", "run `systemctl reload wheelhouse`")


def examine(file: Path, station: Station | None, run_dir: Path, data_dir: Path, call: bool) -> Iterator[Finding]:
    """`station` is None where its file cannot be read."""
    is_the_service, heard = file.absolute() == places.STATION, []
    if is_the_service:
        yield from computer.of_a_unit("service", places.MONITOR)
    try:
        heard = client.listen(run_dir, _LISTENS)
    except InputError as error:
        text, _, remedy = error.problems[0].message.partition("; ")
        is_barred = "may not" in text
        remedy = "run this as root, or after `usermod -aG wheelhouse,wheelhouse-crew YOU`" if is_barred else remedy
        remedy = "see the service's line" if is_the_service and not is_barred else remedy
        yield Finding("permissions" if is_barred else "monitor", "fault", text, remedy or "see its log")
    else:
        is_live = heard[-1]["mode"] == "live"
        text = f"Wheelhouse {__version__} is watching {heard[-1]['vessel']}" + ", with simulated data" * (not is_live)
        yield Finding("monitor", "ok" if is_live else "note", text, "" if is_live else "take out `simulated`")
        yield from _of_the_running_files(file, data_dir)
    if station:
        yield from _of_the_ports(station, heard, is_the_service)
    yield from computer.of_the_permissions(data_dir, is_the_service)
    yield computer.of_the_clock(data_dir, time.time())
    yield computer.of_the_disk(data_dir, station.record if station else Retention())
    alerts = [own for own in (heard[-1]["alerts"] if heard else ()) if own["state"] != "rectified"]
    for alert in (own for own in alerts if own["id"] in _OF_ITS_OWN_PARTS):
        yield Finding(_OF_ITS_OWN_PARTS[alert["id"]], "fault", alert["text"], alert["action"])
    if others := [own["text"] for own in alerts if own["id"] not in _OF_ITS_OWN_PARTS]:
        yield Finding("alerts", "note", "; ".join(others), "see the display")
    if station:
        yield from outputs.of_the_horn(station.horn, any(own["id"] == "horn_failed" for own in alerts))
        yield from outputs.of_the_kiosk(places.has_a_kiosk(station.kiosk, file)) if is_the_service else ()
        yield from outputs.of_the_calls(station.notify, heard[-1]["vessel"] if heard else file.parent.name, call)
