"""A replay's period as a line to touch, with its alarms, and the keys that play it."""

from wheelhouse.clock import seconds_of
from wheelhouse.i18n import _
from wheelhouse.tui.buttons import Button, button_row
from wheelhouse.tui.grid import BOLD, INSTRUMENT, QUIET, Grid, Spot, fill_of
from wheelhouse.tui.local_time import local
from wheelhouse.tui.view import View

_SPEEDS = (1, 2, 5, 10, 30, 100)
_SHORT = 600  # s: a period whose ends are given to the second
_SKIPS = {"[": -60, "]": 60, "{": -3600, "}": 3600}


def play(view: View, key: str) -> None:
    if (playback := view.snapshot.playback) is None:
        return
    if key in ("p", " "):
        view.ask("playback", {"paused": not playback.paused}, None)
    elif key == "f":
        view.ask("playback", {"speed": next((speed for speed in _SPEEDS if speed > playback.speed), 1)}, None)
    elif key == "e":
        view.ask("playback", {"next_alarm": True}, None)
    elif key in _SKIPS:
        view.ask("playback", {"skip": _SKIPS[key]}, None)


def draw_timeline(grid: Grid, view: View) -> None:
    if (playback := view.snapshot.playback) is None:
        return
    rows, buttons = view.target_rows, [Button("e", _("Next alarm"))]
    if rows > 1:
        pause = Button("p", _("Play") if playback.paused else _("Pause"))
        buttons = [pause, Button("f", f"×{playback.speed:g}"), Button("[", _("Back 1 min")), *buttons]
    width = min(sum(len(button.words) + 3 for button in buttons), grid.width * 2 // 5)
    button_row(grid.part(grid.width - width, 0, width, rows), 0, rows, buttons)
    pattern = "%H:%M" if local(playback.start, "%F") == local(playback.end, "%F") else "%m-%d %H:%M"
    pattern += ":%S" * (seconds_of(playback.end) - seconds_of(playback.start) < _SHORT)
    start, end = (local(stamp, pattern) for stamp in (playback.start, playback.end))
    line = grid.part(1, 0, grid.width - width - 2, rows)
    line.put(0, rows - 1, start, QUIET)
    line.right(rows - 1, end, QUIET)
    if rows == 1:
        line = line.part(len(start) + 1, 0, line.width - 2 * len(start) - 2, 1)
    last = max(line.width - 1, 1)
    here = round(playback.share * last)
    line.put(line.put(0, rows // 2, "█" * here, INSTRUMENT), rows // 2, "─" * (line.width - here), QUIET)
    for share in playback.alarms:
        line.set(round(share * last), 0, "▲", fill_of("alarm"))
    line.set(here, rows // 2, "●", BOLD)
    line.target(0, 0, line.width, rows, Spot(lambda x, _y: view.ask("playback", {"to": min(x / last, 1)}, None)))
