"""The life of an alert.

Each step tells the board, for every alert that it can judge, whether the cause is there. An alert that is not
mentioned keeps its state: that is how a lost sensor clears nothing.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from wheelhouse.alerts.catalogue import CATALOGUE, RANK, Priority, alert_action, alert_text

State = Literal["normal", "unacknowledged", "silenced", "acknowledged", "rectified"]
Key = tuple[str, str]  # the alert's id, and the sensor or place that it is about

SILENCE_SECONDS = 30
WARNING_SOUNDS, WARNING_REPEATS = 4, 240

TRANSITIONS: dict[tuple[State, str], State] = {
    ("normal", "raised"): "unacknowledged",
    ("rectified", "raised"): "unacknowledged",
    ("silenced", "escalated"): "unacknowledged",
    ("acknowledged", "escalated"): "unacknowledged",
    ("unacknowledged", "escalated"): "unacknowledged",
    ("unacknowledged", "silenced"): "silenced",
    ("silenced", "silence_ended"): "unacknowledged",
    ("unacknowledged", "acknowledged"): "acknowledged",
    ("silenced", "acknowledged"): "acknowledged",
    ("rectified", "acknowledged"): "normal",
    ("unacknowledged", "cleared"): "rectified",
    ("silenced", "cleared"): "rectified",
    ("acknowledged", "cleared"): "normal",
}
_ORDER = {"unacknowledged": 0, "silenced": 0, "rectified": 1, "acknowledged": 2}


class Cause(NamedTuple):
    details: dict[str, str]
    priority: Priority | None = None  # where it is not the catalogue's
    clause: str | None = None
    extent: int = 0  # when this grows, the alert needs a new acknowledgement
    delay: float = 0  # beyond the alert's own


@dataclass
class Alert:
    id: str
    subject: str
    priority: Priority
    clause: str
    details: dict[str, str]
    state: State = "normal"
    extent: int = 0
    pending: float = 0  # how long the cause has been there, less how long it has not
    absent: float = 0
    changed: float = 0  # on the monitor's clock
    since: str = ""
    revision: int = 0
    acknowledged_by: str = ""

    @property
    def active(self) -> bool:
        return self.state not in ("normal", "rectified")

    def as_json(self) -> dict[str, Any]:
        return {
            "id": self.id,
            "subject": self.subject,
            "priority": self.priority,
            "state": self.state,
            "clause": self.clause,
            "text": alert_text(self.id, self.details),
            "action": alert_action(self.id, self.details),
            "details": self.details,
            "since": self.since,
            "revision": self.revision,
            "acknowledged_by": self.acknowledged_by,
        }


class Clock(NamedTuple):
    now: float
    elapsed: float
    stamp: str


@dataclass
class Board:
    alerts: list[Alert] = field(default_factory=list)
    events: list[dict[str, Any]] = field(default_factory=list)

    def find(self, id: str, subject: str = "") -> Alert | None:
        return next((alert for alert in self.alerts if alert.id == id and alert.subject == subject), None)

    def is_active(self, id: str, subject: str = "") -> bool:
        return any(alert.id == id and alert.subject == subject and alert.active for alert in self.alerts)

    def update(
        self, causes: Mapping[Key, Cause | None], delays: Mapping[str, tuple[float, float]], clock: Clock
    ) -> None:
        known = {(alert.id, alert.subject): alert for alert in self.alerts}
        for key, cause in causes.items():
            alert, kind = known.get(key), CATALOGUE[key[0]]
            if cause is not None:
                if alert is None:
                    alert = Alert(*key, cause.priority or kind.priority, kind.clause, cause.details)
                    self.alerts.append(alert)
                self._present(alert, cause, delays[key[0]][0], clock)
            elif alert is not None:
                # Half as fast as it grows, so that a cause that flickers still comes through.
                alert.pending = max(alert.pending - clock.elapsed / 2, 0)
                alert.absent += clock.elapsed
                if alert.active and alert.absent >= delays[key[0]][1]:
                    self._apply(alert, "cleared", clock)
        for alert in self.alerts:
            if alert.state == "silenced" and clock.now - alert.changed >= SILENCE_SECONDS:
                self._apply(alert, "silence_ended", clock)
            if alert.state not in ("normal", "acknowledged") and self._hidden(alert):
                # The graver alert asks for the acknowledgement, and this one must not ask again when that has gone.
                alert.state = "acknowledged" if alert.active else "normal"
        self.alerts = [alert for alert in self.alerts if alert.state != "normal" or alert.pending > 0]

    def _present(self, alert: Alert, cause: Cause, delay: float, clock: Clock) -> None:
        kind = CATALOGUE[alert.id]
        priority = cause.priority or kind.priority
        worse = RANK[priority] < RANK[alert.priority] or cause.extent > alert.extent
        alert.absent = 0
        if alert.active or alert.pending >= delay + cause.delay - 1e-9:
            alert.details, alert.clause = cause.details, cause.clause or kind.clause
            if not alert.active:
                alert.priority, alert.extent, alert.pending, alert.since = priority, cause.extent, 0, clock.stamp
                self._apply(alert, "raised", clock)
            elif worse:
                alert.priority = min(priority, alert.priority, key=RANK.__getitem__)
                alert.extent = max(cause.extent, alert.extent)
                self._apply(alert, "escalated", clock)
        else:
            alert.pending += max(clock.elapsed, 1e-6)

    def _apply(self, alert: Alert, change: str, clock: Clock, who: str = "") -> bool:
        state = TRANSITIONS.get((alert.state, change))
        if state is None:
            return False
        if state == "unacknowledged" and alert.priority == "caution":
            state = "acknowledged"  # a caution asks for none
        alert.state, alert.changed, alert.revision = state, clock.now, alert.revision + 1
        alert.acknowledged_by = who if change == "acknowledged" else ""
        self.events.append({"kind": "alert", "change": change, "who": who, **alert.as_json()})
        return True

    def acknowledge(self, id: str, subject: str, who: str, clock: Clock) -> bool:
        alert = self.find(id, subject)
        return alert is not None and self._apply(alert, "acknowledged", clock, who)

    def silence(self, who: str, clock: Clock, only: Key | None = None) -> None:
        for alert in self.shown():
            if alert.priority != "emergency" and only in (None, (alert.id, alert.subject)):
                self._apply(alert, "silenced", clock, who)

    def _hidden(self, alert: Alert) -> bool:
        return any(self.is_active(other) for other in CATALOGUE[alert.id].hidden_by)

    def shown(self) -> list[Alert]:
        """By priority, then unacknowledged first, then newest first."""
        shown = [alert for alert in self.alerts if alert.state != "normal" and not self._hidden(alert)]
        shown.sort(key=lambda alert: (alert.since, -CATALOGUE[alert.id].number), reverse=True)
        return sorted(shown, key=lambda a: (RANK[a.priority], _ORDER[a.state]))

    def sound(self, now: float) -> str | None:
        """The horn's pattern. The general alarm sounds until it is stopped, acknowledged or not."""
        shown = self.shown()
        if any(alert.priority == "emergency" and alert.active for alert in shown):
            return "general"
        calling = [alert for alert in shown if alert.state == "unacknowledged"]
        if any(alert.priority == "alarm" for alert in calling):
            return "alarm"
        return "warning" if any((now - alert.changed) % WARNING_REPEATS < WARNING_SOUNDS for alert in calling) else None
