"""Rehearsing a capture."""

import math
from dataclasses import replace
from itertools import count
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from wheelhouse.cli.common import print_json, print_table, progress
from wheelhouse.clock import PERIOD
from wheelhouse.errors import InputError

if TYPE_CHECKING:
    from wheelhouse.rehearsal.pipeline import Pipeline

_MOST_LISTED = 200  # alerts; a week of them would bury the table


def rehearse(
    station: Annotated[
        Path, typer.Argument(metavar="STATION", help="The station file whose settings are to be tried.")
    ],
    capture: Annotated[
        Path,
        typer.Argument(
            metavar="CAPTURE",
            help="The file to play, as `wheelhouse export capture` writes it: each line has the second, the source "
            "and the text, with tabs between them.",
        ),
    ],
    json: Annotated[
        bool, typer.Option("--json", help="Print each event as a line of JSON, for another program to read.")
    ] = False,
    every: Annotated[
        float | None,
        typer.Option(
            metavar="SECONDS", help="Add a snapshot of all the figures to the JSON at this interval. It needs --json."
        ),
    ] = None,
    rename: Annotated[
        list[str] | None,
        typer.Option(
            metavar="OLD=NEW",
            help="Play the capture's source OLD as the station's source NEW; OLD= alone leaves it out. Repeat it for "
            "several sources.",
        ),
    ] = None,
) -> None:
    """Play captured sensor data through the monitor, and list the alerts.

    Use it to try new settings on work that has already been done. It runs as fast as it can; no port is opened and
    nothing is recorded.
    """
    from wheelhouse.monitor.setup import Setup
    from wheelhouse.open_files import load_station
    from wheelhouse.rehearsal.capture import checked_span, read_capture
    from wheelhouse.rehearsal.pipeline import pipeline

    if every is not None and not (json and 0 < every < math.inf):
        raise InputError("--every takes seconds, more than 0, and goes with --json")
    if any("=" not in pair for pair in rename or ()):
        raise InputError("--rename takes OLD=NEW, or OLD= to leave that source out")
    renamed = {old: new for old, _, new in (pair.partition("=") for pair in rename or ())}
    setup = Setup(*load_station(station))
    span = checked_span(capture, setup, renamed) if capture.is_file() else None  # a pipe can be read only once
    with pipeline(
        lambda: ((setup, step) for step in read_capture(capture, setup, renamed)), every is not None
    ) as steps:
        if json:
            _print_as_json(steps, every and max(every, PERIOD))
        else:
            _print_summary(steps, span)


def _print_as_json(steps: "Pipeline", every: float | None) -> None:
    from wheelhouse.messages.events import events_of

    numbers, last_turn = count(1), None
    for step in steps:
        second = step.given.now
        for event in events_of(step.outcome):
            print_json({"t": second, "number": next(numbers), **event})
        if every and (turn := math.floor(round(second / every, 6))) != last_turn:
            last_turn, snapshot = turn, replace(step.snapshot(), mode="replay").as_json()
            print_json({"t": second, "kind": "snapshot", **snapshot, "watchers": [], "sent": second})


def _print_summary(steps: "Pipeline", span: tuple[float, float] | None) -> None:
    from wheelhouse.alerts.words import in_english
    from wheelhouse.rehearsal.summary import AlertSummary

    summary, listed, unlisted = AlertSummary(), list[list[str]](), 0
    with progress("Rehearsing", span) as reached:
        for step in steps:
            for change, _, alert in summary.add(step):
                if len(listed) < _MOST_LISTED:
                    words = "Worse: " * (change == "escalated") + in_english(alert.id, alert.details).in_one_line
                    listed.append([f"{step.given.now:.1f}", alert.priority.upper(), words])
                else:
                    unlisted += 1
            reached(step.given.now)
    print(f"Rehearsed {_duration(summary.seconds)} of {step.state.setup.vessel.name}.")
    if listed:
        print_table([">Second", "Priority", ""], listed, "Alerts")
        if unlisted:
            print(f"and {unlisted} more; --json gives them all")
        rows = (
            [each.id, each.priority, str(each.sounded), str(each.raised), _duration(each.seconds), f"{each.first:.1f}"]
            for each in summary.counts()
        )
        print_table(["Alert", "Priority", ">Sounded", ">Raised", ">Stood for", ">First at"], rows, "How often")
    else:
        print("No alerts.")
    for source, tally in steps.tallies.items():
        if tally.rejected:
            why = ascii(tally.last_rejection)[1:-1]
            print(f"note: {source}: {tally.accepted} readings, and {tally.rejected} rejected; the last for: {why}")
        elif not tally.accepted:
            print(f"note: {source}: the capture has no readings of this source")


def _duration(seconds: float) -> str:
    minutes, rest = divmod(round(seconds), 60)
    hours, minutes = divmod(minutes, 60)
    return f"{hours} h {minutes} min" if hours else f"{minutes} min {rest} s" if minutes else f"{rest} s"
