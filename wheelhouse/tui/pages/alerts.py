"""The alerts that stand, and the history before them."""

from functools import partial

from wheelhouse.alerts.words import Words, as_told
from wheelhouse.clock import seconds_of
from wheelhouse.events import PRIORITIES, describe
from wheelhouse.i18n import N_, _
from wheelhouse.snapshot import ShownAlert
from wheelhouse.tui.alert_line import SYMBOLS, WAITING, headline, put_badge
from wheelhouse.tui.buttons import Button, arrows, at_the_bottom
from wheelhouse.tui.grid import BOLD, QUIET, TEXT, Grid, fill_of
from wheelhouse.tui.local_time import duration, local
from wheelhouse.tui.pages.page import Page
from wheelhouse.tui.view import Json, View

_STATES = {
    "unacknowledged": N_("not acknowledged"),
    "silenced": N_("silenced"),
    "acknowledged": N_("acknowledged"),
    "rectified": N_("cleared, not acknowledged"),
}
_FILTERS = {
    "all": N_("all"),
    "alarms": N_("alarms"),
    "alerts": N_("alerts"),
    "lifts": N_("lifts"),
    "changes": N_("changes"),
}


class AlertsPage(Page):
    def __init__(self, view: View) -> None:
        super().__init__(view)
        self._chosen: tuple[str, str] | None = None  # by name, since the list moves under the cursor
        self._show, self._skip, self._rows, self._total = "all", 0, 20, 0

    def refresh(self) -> None:
        wanted = {"show": self._show, "skip": self._skip, "count": 100}
        self.keep_asking("history", wanted, 5 if self.view.remote else 1)
        self._total = self.answer["total"] if self.answer else self._total

    def _index(self) -> int:
        alerts = self.view.alerts
        chosen = next((alert for alert in alerts if (alert.id, alert.subject) == self._chosen), None)
        self._chosen = self._chosen if chosen else None  # or it would be chosen again, unseen, when it comes back
        chosen = chosen or headline(self.view)
        return alerts.index(chosen) if chosen else 0

    def chosen_alert(self) -> ShownAlert | None:
        return self.view.alerts[self._index()] if self.view.alerts else None

    def choose_alert(self, alert: ShownAlert) -> None:
        self._chosen = alert.id, alert.subject

    def press(self, key: str) -> bool:
        alerts = self.view.alerts
        if key in ("up", "down") and len(alerts) > 1:
            self.choose_alert(alerts[(self._index() + (1 if key == "down" else -1)) % len(alerts)])
        elif key in ("up", "down", "pageup", "pagedown", "left", "right"):
            step = max(self._rows - 1, 1) * (1 if key in ("down", "pagedown", "right") else -1)
            self._skip = min(max(self._skip + step, 0), max(self._total - self._rows, 0))
        elif key == "tab":
            kinds = list(_FILTERS)
            self._show, self._skip = kinds[(kinds.index(self._show) + 1) % len(kinds)], 0
        else:
            return False
        return True

    def work(self, grid: Grid) -> None:
        alerts, index = self.view.alerts, self._index()
        rows = min(max(len(alerts), 1) + 2, grid.height * 3 // 5)
        active = grid.part(0, 0, grid.width, rows).box(f"{_('Active')}: {len(alerts)}")
        first = max(index - active.height + 1, 0)
        for y, alert in enumerate(alerts[first : first + active.height]):
            active.put(0, y, "▸" if first + y == index else " ", BOLD)
            x = put_badge(active, 1, y, alert, self.view) + 1
            active.put(x, y, alert.words.text, BOLD if alert.state in WAITING else TEXT)
            if self.view.target_rows == 1:
                active.target(0, y, active.width, 1, partial(self.choose_alert, alert))
        if not alerts:
            active.put(0, 0, _("No alerts"), QUIET)
        entries = self.answer["entries"] if self.answer else []
        where = f"{self._skip + 1}–{min(self._skip + self._rows, self._total)} / {self._total}" if entries else ""
        past = grid.below(rows).box(f"{_('History')}: {_(_FILTERS[self._show])}", where)
        self._rows = past.height
        for y, entry in enumerate(entries[: past.height]):
            self._draw_entry(past.part(0, y, past.width, 1), entry)

    def _draw_entry(self, line: Grid, entry: Json) -> None:
        is_today = local(entry["time"], "%F") == local(self.view.snapshot.time, "%F")
        x = line.put(0, 0, local(entry["time"], "%H:%M:%S" if is_today else "%m-%d %H:%M"), QUIET) + 1
        if entry["kind"] != "alert":
            line.put(x, 0, describe(entry))
            return
        priority, is_wide = entry["priority"], line.width >= 64
        x = line.put(x, 0, f" {SYMBOLS[priority]} " + f"{_(PRIORITIES[priority])} " * is_wide, fill_of(priority)) + 1
        lasted = duration(seconds_of(entry["until"]) - seconds_of(entry["time"])) if entry["until"] else _("stands")
        text = as_told(entry["id"], entry["details"], Words(entry["text"], entry["action"])).text
        words = line.part(0, 0, line.right(0, lasted, QUIET) - 1, 1)
        words.put(words.put(x, 0, text) + 1, 0, entry["acknowledged_by"] and f"· {entry['acknowledged_by']}", QUIET)

    def dialog(self, grid: Grid) -> None:
        inside, view, alert = grid.box(_("Alert")), self.view, self.chosen_alert()
        rows = view.target_rows
        history = [Button("tab", _("Filter")), Button("←", _("Newer"), "left"), Button("→", _("Older"), "right")]
        own = arrows() if len(view.alerts) > 1 else []
        if view.may_act:
            own += (
                [Button("a", _("Acknowledge"))] * (alert.state in WAITING) if alert else [Button("t", _("Horn test"))]
            )
        inside = at_the_bottom(at_the_bottom(inside, rows, history), rows, own)
        if alert is None:
            return
        text, action = alert.words
        gap = int(inside.height > 12)
        put_badge(inside, 0, 0, alert, view)
        y = inside.wrapped(inside.wrapped(1 + gap, text, BOLD) + gap, action) + gap
        facts = {
            _("State"): _(_STATES[alert.state]) if alert.priority != "caution" else "",
            _("Since"): local(alert.since) if alert.since else "",
            _("Clause"): _(alert.clause),
            _("By"): alert.acknowledged_by,
        }
        for row, (name, value) in enumerate((fact for fact in facts.items() if fact[1]), y):
            inside.pair(row, name, value, TEXT)
