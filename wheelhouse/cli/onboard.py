"""Running and watching the monitor."""

import sys
from pathlib import Path
from typing import Annotated, Any

import typer

from wheelhouse import folders
from wheelhouse.amounts import current_units
from wheelhouse.cli import choices
from wheelhouse.cli.choices import either, offering
from wheelhouse.cli.common import (
    DataDir,
    Json,
    Language,
    RunDir,
    Units,
    console,
    finish,
    print_json,
    print_table,
    use_language,
    use_units,
    write_out,
)
from wheelhouse.errors import InputError

Palette = Annotated[
    str,
    typer.Option(
        metavar="NAME",
        autocompletion=offering(choices.PALETTES),
        help=f"Draw the display in the colours for {either(choices.PALETTES)}.",
    ),
]
ScenarioName = Annotated[
    str,
    typer.Argument(
        metavar="SCENARIO",
        autocompletion=choices.scenarios,
        help="The scenario to play: a name from `wheelhouse demo --list`, or a scenario file.",
    ),
]


def show(
    run_dir: Path,
    remote: bool = False,
    language: str | None = None,
    palette: str = "dusk",
    station: str = "",
    units: str | None = None,
    crane: str | None = None,
) -> None:
    from wheelhouse.tui.app import run_view
    from wheelhouse.tui.palettes import PALETTES

    use_language(language)
    use_units(units)
    if palette not in PALETTES:
        raise InputError(f"there is no palette '{palette}'; use one of: {', '.join(PALETTES)}")
    if not (sys.stdin.isatty() and sys.stdout.isatty()):
        raise InputError("the display needs a terminal; over SSH add -t, and in a script use `wheelhouse status`")
    run_view(run_dir, remote, language, palette, station, current_units() if units else None, crane)


def demo(
    scenario: ScenarioName = "overload",
    list_: Annotated[
        bool, typer.Option("--list", help="List the scenarios that come with Wheelhouse, and play none.")
    ] = False,
    language: Language = None,
    palette: Palette = "dusk",
    units: Units = None,
) -> None:
    """Try the monitor and its display on a simulated vessel.

    It needs no sensors, and leaves nothing behind.
    """
    import subprocess
    import tempfile

    if list_:
        from wheelhouse.simulators.scenario import load_scenario, scenario_names

        print_table(["Scenario", "What happens"], ((name, load_scenario(name)[0].about) for name in scenario_names()))
        return
    folder = tempfile.mkdtemp(prefix="wheelhouse-demo-")
    command = [sys.executable, "-P", "-m", "wheelhouse.simulators.demo", scenario, folder]
    # In a session of its own, so that it outlives a closed terminal long enough to tidy up.
    with subprocess.Popen(
        command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True, start_new_session=True
    ) as rig:
        assert rig.stdin
        assert rig.stdout
        try:
            if (first := rig.stdout.readline()) != "ready\n":
                raise InputError((first + rig.stdout.read()).strip() or "the demo did not start")
            show(Path(folder), language=language, palette=palette, units=units)
        finally:
            rig.stdin.close()


def serve(
    station: Annotated[
        Path,
        typer.Argument(
            metavar="STATION", help="The station file, which names the vessel file, the sensors and the horn."
        ),
    ],
    run_dir: RunDir = None,
    data_dir: DataDir = None,
    crew_group: Annotated[
        str | None,
        typer.Option(
            metavar="GROUP",
            help="Let the members of this group of users acknowledge alerts and change the loading condition.",
        ),
    ] = None,
) -> None:
    """Run the monitor: read the sensors, sound the horn and keep the record.

    It has no screen; `wheelhouse view` shows it. On the signal SIGHUP, which `systemctl reload wheelhouse` sends, it
    takes up changed files if they are sound.
    """
    import asyncio
    import logging

    from wheelhouse.service import serve as service

    logging.basicConfig(level=logging.INFO, format="%(message)s", handlers=[service.unblocking_log()])
    asyncio.run(service.serve(station, folders.run_dir(run_dir), folders.data_dir(data_dir), crew_group))


def view(
    remote: Annotated[
        bool,
        typer.Option(
            "--remote", help="Only watch, with no way to acknowledge or change, and send little data over a slow line."
        ),
    ] = False,
    run_dir: RunDir = None,
    language: Language = None,
    palette: Palette = "dusk",
    station: Annotated[
        str, typer.Option(metavar="NAME", help="Call this screen by this name in the record, such as cab.")
    ] = "",
    wait: Annotated[
        bool, typer.Option("--wait", help="Open the display even if no monitor is running yet, and wait for one.")
    ] = False,
    units: Units = None,
    crane: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="On a vessel with several cranes, show the view for this crane's cab."),
    ] = None,
) -> None:
    """Show the display of the running monitor."""
    from wheelhouse import client

    if not wait:
        names = [own["name"] for own in client.status(folders.run_dir(run_dir)).get("cranes", ()) if own["name"]]
        if crane and crane.lower() not in map(str.lower, names):
            raise InputError(
                f"there is no crane '{crane}'; " + (f"use one of: {', '.join(names)}" if names else "leave --crane out")
            )
    show(folders.run_dir(run_dir), remote, language, palette, station, units, crane)


def status(json: Json = False, run_dir: RunDir = None) -> None:
    """Print the running monitor's present figures and alerts, once."""
    from wheelhouse import client
    from wheelhouse.wording import VALUE_NAMES, figure

    snapshot = client.status(folders.run_dir(run_dir))
    if json:
        print_json(snapshot)
        return
    label = "" if snapshot["mode"] == "live" else f"  {snapshot['mode'].upper()}"
    console().print(f"{snapshot['vessel']}  {snapshot['time']}{label}", style="bold")

    def row(name: str, value: dict[str, Any]) -> list[str]:
        limit = "" if value.get("limit") is None else f"{value['limit']:g}"
        where = value.get("where") or value.get("name") or (value.get("limited_by") or "").replace("_", " ")
        return [
            VALUE_NAMES[name],
            figure(name, value["value"], value["unit"]),
            limit,
            where,
            value["source"],
            value["quality"],
        ]

    values = snapshot["values"]
    print_table(
        ["", ">Value", ">Limit", "", "Source", "Quality"],
        (row(name, values[name]) for name in VALUE_NAMES if name in values),
    )
    rows = [
        [alert["priority"].upper(), alert["state"], alert["clause"], f"{alert['text']}. {alert['action']}."]
        for alert in snapshot["alerts"]
    ]
    if rows:
        print_table(["Alert", "State", "Clause", ""], rows)
    else:
        print("\nNo alerts.")


def self_test(
    vessel: Annotated[
        Path | None,
        typer.Argument(
            metavar="VESSEL", help="The vessel file to test. Without one, the running monitor tests its own."
        ),
    ] = None,
    json: Json = False,
    run_dir: RunDir = None,
) -> None:
    """Recompute the vessel's test conditions, and compare with the approved results.

    They are those under `self_test` in the vessel file.
    """
    if vessel:
        from wheelhouse.open_files import load_vessel
        from wheelhouse.rules import self_test as rules

        results = [comparison._asdict() for comparison in rules.self_test(load_vessel(vessel))]
    else:
        from wheelhouse import client

        results = client.command(folders.run_dir(run_dir), "self_test")
    if not results:
        raise InputError("the vessel file has no `self_test`; add results from the stability booklet")
    passed = all(result["passed"] for result in results)
    if json:
        print_json({"passed": passed, "comparisons": results})
    else:
        keys = ("approved", "calculated", "tolerance")
        rows = (
            [
                r["condition"],
                r["figure"],
                *("none" if r[key] is None else f"{r[key]:.3f}" for key in keys),
                "pass" if r["passed"] else "FAIL",
            ]
            for r in results
        )
        print_table(["Condition", "Figure", ">Approved", ">Calculated", ">Tolerance", ""], rows)
    finish(passed)


def simulate(
    scenario: ScenarioName,
    folder: Annotated[
        Path | None,
        typer.Option(
            "--dir",
            metavar="FOLDER",
            help="Put the station file and the links to the ports in this folder. Default: a temporary one.",
        ),
    ] = None,
    rate: Annotated[
        float,
        typer.Option(
            metavar="NUMBER",
            min=0.5,
            max=200,
            help="Send this many sentences a second from each sensor, from 0.5 to 200.",
        ),
    ] = 10,
    log: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE", help="Open no ports, and write all the scenario's sentences to this file at once."
        ),
    ] = None,
    by_hand: Annotated[
        bool,
        typer.Option(
            "--by-hand",
            help="Work the crane yourself, by typing moves such as `slew 90`. The serial ports then also need their "
            "own baud rates.",
        ),
    ] = False,
) -> None:
    """Play simulated sensors on real ports, until Ctrl+C.

    It prints the path of a station file that reads those ports, for `wheelhouse serve`.
    """
    import asyncio
    import signal
    import tempfile
    from contextlib import suppress

    from wheelhouse.simulators.by_hand import HOW, follow_the_keyboard
    from wheelhouse.simulators.scenario import load_scenario
    from wheelhouse.simulators.simulator import HEADING, Simulator

    if log:
        from wheelhouse.simulators.offline import capture

        write_out(log, capture(*load_scenario(scenario)))
        return

    async def play(place: Path) -> None:
        simulator = Simulator(*load_scenario(scenario), place, minds_the_baud=by_hand)
        if simulator.station_file.exists() and not simulator.station_file.read_bytes().startswith(HEADING.encode()):
            raise InputError("would be overwritten; choose another --dir", simulator.station_file)
        place.mkdir(parents=True, exist_ok=True)
        async with simulator.running():
            print(simulator.station_file, flush=True)
            typer.echo(
                f"{simulator.scenario.about}\n"
                f"Read it with: wheelhouse serve {simulator.station_file} --data-dir {place}",
                err=True,
            )
            typer.echo(HOW * by_hand, err=True, nl=by_hand)
            playing = asyncio.gather(simulator.run(1 / rate), *([follow_the_keyboard(simulator)] if by_hand else []))
            for number in (signal.SIGINT, signal.SIGTERM):
                asyncio.get_running_loop().add_signal_handler(number, playing.cancel)
            with suppress(asyncio.CancelledError):
                await playing

    with tempfile.TemporaryDirectory(prefix="wheelhouse-") as scratch:
        try:
            asyncio.run(play(folder or Path(scratch)))
        except OSError as error:
            raise InputError(f"cannot be used: {error.strerror}", folder) from None
