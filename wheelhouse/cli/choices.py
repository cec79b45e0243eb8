"""The fixed sets of values that the help lists and the shell completes.

They refuse nothing: each command checks its own values, and says what to write instead. The command starts anew at
every press of Tab, so a set whose home is slow to import is repeated here, and a test holds the two together.
"""

from collections.abc import Callable, Sequence
from pathlib import Path

PALETTES = ("day", "dusk", "night")
TRIALS = ("speed", "stop", "course-keeping", "course-change", "astern", "turn", "rudder")
DIRECTIONS = ("upstream", "downstream")
POWERS = ("100", "50", "25")
EXPORTS = ("samples", "events", "lifts", "readings", "raw", "capture", "vessel")
SCHEMAS = ("vessel", "condition", "station", "rules")
PROTOCOLS = (
    "nmea",
    "tss1",
    "st-gs",
    "mt-sics",
    "toledo",
    "rice-lake",
    "text",
    "can",
    "signalk",
)  # Modbus needs a station file
CHECKSUMS = ("required", "optional")
DUMMY_ZEROS = ("sent", "left_out")
VESSEL_TYPES = ("cargo", "tug", "barge", "lighter", "pusher", "passenger", "floating-equipment")


def scenarios() -> list[str]:
    return sorted(path.stem for path in (Path(__file__).parent.parent / "simulators/scenarios").glob("*.yaml"))


def event_kinds() -> list[str]:
    from wheelhouse.events import KINDS

    return list(KINDS)


def offering(values: Sequence[str]) -> Callable[[], list[str]]:
    """For `autocompletion`. Typer keeps those that begin with what has been typed."""
    return lambda: list(values)


def either(values: Sequence[str]) -> str:
    """As in: day, dusk or night."""
    return " or ".join(filter(None, (", ".join(values[:-1]), values[-1])))
