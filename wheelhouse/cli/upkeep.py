"""Looking after an installation on board."""

import os
from pathlib import Path
from typing import Annotated

import typer

from wheelhouse import folders
from wheelhouse.cli.common import DataDir, Json, RunDir, console, finish, print_json
from wheelhouse.errors import InputError
from wheelhouse.installing import places

_MARKS = {"ok": ("ok", "green"), "note": ("note", "yellow"), "fault": ("FAULT", "bold red")}


def doctor(
    station: Annotated[
        Path, typer.Argument(metavar="STATION", help="The station file of the running monitor.")
    ] = places.STATION,
    call: Annotated[
        bool, typer.Option("--call", help="Also send a test message to everyone who is called at night.")
    ] = False,
    json: Json = False,
    run_dir: RunDir = None,
    data_dir: DataDir = None,
) -> None:
    """Check a running installation, and say what to do about each fault.

    It looks at the files, the service, the ports, the permissions, the clock, the disk, the horn and the kiosk. It
    changes nothing. Run it as root.
    """
    from contextlib import suppress

    from rich.table import Table
    from rich.text import Text

    from wheelhouse.cli.checking import checked
    from wheelhouse.doctor.findings import Finding
    from wheelhouse.doctor.rounds import examine
    from wheelhouse.files.models import build
    from wheelhouse.open_files import read_document
    from wheelhouse.vessel.station import Station

    if not os.path.lexists(station):
        raise InputError("there is no such file; name the station file, or make one with `wheelhouse init`", station)
    wiring = None
    with suppress(InputError):
        wiring = build(Station, read_document(station))
    try:
        found = checked(station, None, None)
        findings = [Finding("files", "ok", found.about), *(Finding("files", "note", own) for own in found.weak_points)]
    except InputError as error:
        findings = [Finding("files", "fault", str(error), "mend that, and run `systemctl reload wheelhouse`")]
    findings += examine(station, wiring, folders.run_dir(run_dir), folders.data_dir(data_dir), call)
    faults = sum(finding.verdict == "fault" for finding in findings)
    if json:
        print_json({"passed": not faults, "findings": [finding._asdict() for finding in findings]})
    else:
        table = Table.grid(padding=(0, 2))
        for topic, verdict, text, remedy in findings:
            table.add_row(
                Text(*_MARKS[verdict]), Text(topic), Text(text) + Text(f"\n→ {remedy}" * bool(remedy), "bold")
            )
        table.columns[-1].overflow = "fold"
        console().print(table, f"\nFaults: {faults}." if faults else "\nNo faults.", sep="")
    finish(not faults)


def rollback() -> None:
    """Go back to the release that was in use before this one.

    It first checks that the earlier release accepts the station's files, and restarts the monitor and the screen. Run
    it as root, with the crane idle.
    """
    from wheelhouse.installing.releases import Releases, version_of

    releases = Releases(Path(root) if (root := os.environ.get("DESTDIR")) else None)
    try:
        with releases.locked():
            release = releases.go_back()
    except OSError as error:
        raise InputError(f"cannot go back: {error}") from None
    print(f"{version_of(release)} is in use again, from {release}", *releases.remarks, sep="\n")


def kiosk(
    command: Annotated[
        list[str], typer.Argument(metavar="COMMAND", help="The compositor that shows the display, with its arguments.")
    ],
    run_dir: RunDir = None,
) -> None:
    """Run the wheelhouse's screen, and end when it is dead, blank or frozen.

    It is not typed by hand: the unit wheelhouse-kiosk starts it, and starts it again.
    """
    from wheelhouse.kiosk import keep_the_screen

    raise typer.Exit(keep_the_screen(command, folders.run_dir(run_dir)))
