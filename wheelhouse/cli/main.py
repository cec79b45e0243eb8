"""The table of commands, and the one place where bad input becomes a message and exit code 2."""

import os
import sys
from collections.abc import Callable
from typing import Annotated

import typer

from wheelhouse import __version__
from wheelhouse.cli import (
    commissioning,
    convoys,
    history,
    onboard,
    planning,
    proofs,
    rehearsing,
    shore,
    stability,
    upkeep,
)
from wheelhouse.cli.help_pages import Command, Group
from wheelhouse.errors import InputError

_PANELS: dict[str, list[Callable[..., None]]] = {
    "On board": [onboard.demo, onboard.serve, onboard.view, onboard.status, onboard.self_test, onboard.simulate],
    "Stability": [stability.assess, stability.chart, planning.plan, proofs.survey, proofs.incline],
    "Anchors and convoys": [convoys.anchors, convoys.trial],
    "Installing": [
        commissioning.init,
        commissioning.check,
        commissioning.decode,
        commissioning.zero,
        rehearsing.rehearse,
        commissioning.schema,
    ],
    "Upkeep": [upkeep.doctor, upkeep.rollback, upkeep.kiosk],
    "The record and the shore": [history.log, history.export, history.report, history.replay, shore.fleet, shore.shore],
}

app = typer.Typer(cls=Group, no_args_is_help=True, pretty_exceptions_enable=False)
for panel, commands in _PANELS.items():
    for command in commands:
        app.command(cls=Command, rich_help_panel=panel)(command)


def _version(context: typer.Context, asked: bool) -> None:
    if asked and not context.resilient_parsing:  # which it is while the shell completes a line
        print(f"wheelhouse {__version__}")
        raise typer.Exit


@app.callback()
def _about(
    version: Annotated[
        bool, typer.Option("--version", callback=_version, help="Print the version of Wheelhouse.")
    ] = False,
) -> None:
    """Wheelhouse monitors the stability of floating cranes and dredgers, after UNECE Resolution 61.

    Run `wheelhouse COMMAND --help` to learn about a command. The exit code is 0 for done and passed, 1 where a
    criterion fails, and 2 for bad input or nothing to connect to.
    """


def main() -> None:
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the matrices are small, and idle threads spin
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="replace")
    try:
        app(prog_name="wheelhouse")
    except InputError as error:
        print(error, file=sys.stderr)
        sys.exit(2)
