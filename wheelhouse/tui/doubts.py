"""No page may look safer than the strip. A page that calculates says here why its figures are not the whole truth."""

from typing import NamedTuple

from wheelhouse.alerts.catalogue import PRIORITY_ORDER
from wheelhouse.i18n import _
from wheelhouse.tui.grid import Grid, fill_of
from wheelhouse.tui.view import View

# These say nothing of the vessel's stability or its load.
_OF_NO_FIGURE = (
    "general_alarm",
    "record_failed",
    "horn_failed",
    "bridge_failed",
    "display_lost",
    "configuration_refused",
    "working_limit_ahead",
)


class Doubt(NamedTuple):
    priority: str
    text: str


def lacks_a_limit(view: View) -> bool:
    return bool(view.gear) and view.value("permissible_load") is None


def blindness(view: View) -> Doubt | None:
    """What the monitor cannot see, and so no calculation can vouch for."""
    if lacks_a_limit(view) and view.snapshot.crane == "parked":
        return Doubt("caution", _("The crane is parked: the limit is unknown"))
    if lacks_a_limit(view):
        return Doubt("warning", _("The limit is unknown: see the alerts"))
    if view.value("freeboard") is None and view.value("draught") is None:
        return Doubt("warning", _("The water line is not known"))
    return None


def doubt(view: View) -> Doubt | None:
    standing = [
        alert
        for alert in view.alerts
        if alert.state != "rectified" and alert.priority != "caution" and alert.id not in _OF_NO_FIGURE
    ]
    gravest = min(standing, key=lambda alert: PRIORITY_ORDER.index(alert.priority), default=None)
    return Doubt(gravest.priority, gravest.words.text) if gravest else blindness(view)


def put_doubt(grid: Grid, y: int, found: Doubt) -> None:
    line = grid.part(0, y, grid.width, 1)
    line.fill(ink := fill_of(found.priority))
    line.put(1, 0, found.text, ink)
