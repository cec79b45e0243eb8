"""The service, its folders, the clock and the disk."""

import os
import pwd
import re
import shutil
import time
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from wheelhouse.clock import seconds_of, timestamp
from wheelhouse.doctor.findings import Finding, output_of, unit_state
from wheelhouse.errors import InputError
from wheelhouse.installing import places
from wheelhouse.record.reader import open_record
from wheelhouse.vessel.station import Retention

_MEGABYTE = 1_000_000
_NEARLY_FULL = 200  # MB: a few days of the record
_SET_BACK = 60  # s


def of_a_unit(topic: str, unit: str) -> Iterator[Finding]:
    state, name = unit_state(unit), unit.removesuffix(".service")
    if state.get("LoadState") != "loaded":
        yield Finding(topic, "fault", f"{unit} is not installed", "install Wheelhouse as docs/install.md says")
        return
    if state["UnitFileState"] != "enabled":
        yield Finding(topic, "fault", "it will not start with the computer", f"run `systemctl enable --now {name}`")
    elif state["ActiveState"] != "active":
        remedy = f"run `systemctl start {name}`; `journalctl -u {name}` says why it stopped"
        yield Finding(topic, "fault", f"it is {state['ActiveState']}", remedy)
    elif restarts := int(state.get("NRestarts") or 0):
        yield Finding(topic, "note", f"it runs; restarts after a failure: {restarts}", f"see `journalctl -u {name}`")
    else:
        yield Finding(topic, "ok", "it runs, and starts with the computer")


def of_the_permissions(data_dir: Path, is_the_service: bool) -> Iterator[Finding]:
    files = [data_dir, *(own for own in data_dir.glob("*") if own.is_file())] if data_dir.is_dir() else []
    if is_the_service:
        with suppress(KeyError):
            user = pwd.getpwnam(places.USER).pw_uid
            files = [own for own in files if own.stat().st_uid != user]
        remedy = f"run `chown -R {places.USER}: {data_dir}`"
    else:
        files, remedy = [own for own in files if not os.access(own, os.W_OK)], "change its owner, or name a --data-dir"
    if files:
        yield Finding("permissions", "fault", f"the monitor may not write to {files[0]}", remedy)
    elif data_dir.is_dir():
        yield Finding("permissions", "ok", f"the monitor may write to {data_dir}")


def of_the_clock(data_dir: Path, now: float) -> Finding:
    last = 0.0
    with suppress(InputError, OSError), open_record(data_dir) as record:
        last = max((seconds_of(event["time"]) for event in record.latest_events(20)), default=0)
    made = Path(__file__).stat().st_mtime
    remedy = "set it with `timedatectl set-time`, and give it a time server or a clock with a battery"
    said = f"{timestamp(now)[:19].replace('T', ' ')} UTC; the display shows {time.strftime('%Z', time.localtime(now))}"
    if now < max(last, made) - _SET_BACK:
        before = "the record's last event" if last > made else "this program's installation"
        return Finding("clock", "fault", f"it says {said.partition(';')[0]}, which is before {before}", remedy)
    if re.search("NTPSynchronized=yes", output_of("timedatectl", "show") or ""):
        return Finding("clock", "ok", f"{said}. A time server sets it")
    if Path("/sys/class/rtc/rtc0").exists():
        return Finding("clock", "note", f"{said}. Nothing sets it", "compare it with a watch now and then")
    return Finding("clock", "fault", f"{said}. Nothing sets it, and it has no battery to last a power cut", remedy)


def of_the_disk(data_dir: Path, kept: Retention) -> Finding:
    folder = next(own for own in (data_dir, *data_dir.absolute().parents) if own.exists())
    free = shutil.disk_usage(folder).free / _MEGABYTE
    used = sum(file.stat().st_size for file in data_dir.glob("record.sqlite3*")) / _MEGABYTE
    text = f"{free:.0f} MB are free; the record has {used:.0f} of its {kept.megabytes:.0f} MB"
    if free < min(_NEARLY_FULL, kept.megabytes):
        return Finding("disk", "fault", text, "free some space: `journalctl --vacuum-size=50M` is a start")
    if free < kept.megabytes - used:
        return Finding("disk", "note", text, "free some space, or lower `megabytes` under `record` in the station file")
    return Finding("disk", "ok", text)
