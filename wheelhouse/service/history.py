"""The latest events as a crew looks back on them: all that was said of one trouble is one entry."""

import math
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass, field

from wheelhouse.alerts.catalogue import PRIORITY_ORDER
from wheelhouse.snapshot import Json

# Alerts that lead up to another, and so are a part of its entry while they overlap.
_LEADS_TO = {
    "approaching_limit": "overload",
    "load_near_limit": "overload",
    "working_limit_ahead": "working_limit",
    "design_freeboard_low": "freeboard_low",
    "design_safety_distance_low": "safety_distance_low",
    "minimum_load": "below_minimum_load",
}
_ALARMS = ("emergency", "alarm")
SHOWN: dict[str, Callable[[Json], bool]] = {
    "all": lambda entry: True,
    "alarms": lambda entry: entry["kind"] == "alert" and entry["priority"] in _ALARMS,
    "alerts": lambda entry: entry["kind"] == "alert",
    "lifts": lambda entry: entry["kind"] == "lift",
    "changes": lambda entry: entry["kind"] not in ("alert", "lift"),
}


def is_a_new_alarm(event: Json) -> bool:
    return SHOWN["alarms"](event) and event["change"] in ("raised", "escalated")


@dataclass
class _Trouble:
    entry: Json  # its gravest event, with the time of its first; `until`, and who acknowledged it
    standing: set[str] = field(default_factory=set)

    def add(self, event: Json) -> None:
        entry = self.entry
        if event["change"] == "cleared":
            self.standing.discard(event["id"])
        elif event["change"] == "raised":
            self.standing.add(event["id"])
        if _gravity(event) > _gravity(entry):
            is_graver_alert = event["id"] != entry["id"]
            entry |= {key: event[key] for key in ("id", "priority", "clause", "text", "action", "details")}
            entry["acknowledged_by"] = "" if is_graver_alert else entry["acknowledged_by"]
        if event["change"] == "acknowledged" and event["id"] == entry["id"]:
            entry["acknowledged_by"] = event["who"]
        if event["change"] in ("raised", "cleared"):
            entry["until"] = None if self.standing else event["time"]


def _gravity(event: Json) -> tuple[int, bool, float]:
    """By priority; then the alert itself before what led up to it; then by the tonnes too many."""
    details = event["details"]
    excess = -math.inf
    with suppress(KeyError, ValueError):
        excess = float(details["load"]) - float(details["limit"])
    return (
        -PRIORITY_ORDER.index(event["priority"]),
        event["id"] != "approaching_limit",
        excess if event["id"] != "below_minimum_load" else 0,
    )


def entries_of(events: Iterable[Json]) -> list[Json]:
    """Oldest first. What is left of an alert whose beginning is no longer kept is left out."""
    entries: list[Json] = []
    latest: dict[tuple[str, str], _Trouble] = {}
    for event in events:
        if event["kind"] != "alert":
            entries.append(event)
            continue
        key = _LEADS_TO.get(event["id"]) or event["id"], event["subject"]
        trouble = latest.get(key)
        # An alert that is raised twice was cleared by a restart in between.
        if event["change"] == "raised" and (not trouble or not trouble.standing or event["id"] in trouble.standing):
            trouble = latest[key] = _Trouble(event | {"until": None})
            entries.append(trouble.entry)
        if trouble:
            trouble.add(event)
    return entries
