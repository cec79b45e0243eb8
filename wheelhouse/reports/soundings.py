"""How often each alert sounded in a period of the record. One that sounds often is one that a crew learns to ignore."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from wheelhouse.alerts.catalogue import CATALOGUE, PRIORITY_ORDER, Priority
from wheelhouse.alerts.words import Words, as_told
from wheelhouse.clock import seconds_of


@dataclass
class Soundings:
    id: str
    priority: Priority  # the gravest that it had
    example: str  # its words, the first time
    count: int = 0  # raised or grown worse, and not hidden by a graver alert
    seconds: float = 0  # for which it stood


def soundings(events: Iterable[Mapping[str, Any]], end: float) -> list[Soundings]:
    """What sounded most comes first. A caution calls nobody, and is left out."""
    found: dict[str, Soundings] = {}
    since: dict[tuple[str, str], float] = {}
    for event in (event for event in events if event["kind"] == "alert" and event["priority"] != "caution"):
        id, key, time = event["id"], (event["id"], event["subject"]), seconds_of(event["time"])
        if event["change"] in ("raised", "escalated"):
            text = as_told(id, event["details"], Words(event["text"], event["action"])).text
            own = found.setdefault(id, Soundings(id, event["priority"], text))
            own.priority = min(own.priority, event["priority"], key=PRIORITY_ORDER.index)
            own.count += not any(
                (graver, "") in since for graver in (CATALOGUE[id].hidden_by if id in CATALOGUE else ())
            )
            since.setdefault(key, time)
        elif event["change"] == "cleared" and key in since:
            found[id].seconds += max(time - since.pop(key), 0)
    for (id, _), time in since.items():
        found[id].seconds += max(end - time, 0)
    sounded = (own for own in found.values() if own.count)
    return sorted(sounded, key=lambda own: (-own.count, PRIORITY_ORDER.index(own.priority)))
