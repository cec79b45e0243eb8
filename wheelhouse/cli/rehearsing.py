"""Rehearsing a capture."""

import math
from pathlib import Path
from typing import Annotated

import typer

from wheelhouse.cli.common import Json, print_json
from wheelhouse.cli.history import progress


def rehearse(
    station: Annotated[Path, typer.Argument(help="A station file.")],
    capture: Annotated[Path, typer.Argument(help="Lines of SECONDS, SOURCE and TEXT, with tabs between them.")],
    json: Json = False,
    every: Annotated[float | None, typer.Option(min=0.1, help="With --json: a snapshot every so many seconds.")] = None,
) -> None:
    """A timed capture through the whole monitor, as fast as it goes. No port is opened and nothing is recorded."""
    from wheelhouse.events import describe
    from wheelhouse.monitor.setup import Setup
    from wheelhouse.open_files import load_station
    from wheelhouse.rehearsal.capture import checked_span, read_capture
    from wheelhouse.rehearsal.player import Player

    setup = Setup(*load_station(station))
    player, turn = Player(setup), -1
    with progress("Rehearsing", checked_span(capture, setup)) as reached:
        for given in read_capture(capture, setup):
            outcome = player.play(given)
            reached(given.now)
            for event in outcome.events:
                if json:
                    print_json({"t": given.now, **event})
                else:
                    print(given.now, describe(event))
            if json and every and (now := math.floor(given.now / every + 1e-6)) > turn:
                turn = now
                print_json({"t": given.now, "kind": "snapshot", **outcome.snapshot})
