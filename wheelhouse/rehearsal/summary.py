"""How often each alert came in a rehearsal, and for how long it stood."""

from dataclasses import dataclass

from wheelhouse.alerts.catalogue import PRIORITY_ORDER, Priority
from wheelhouse.alerts.machine import AlertChanged
from wheelhouse.clock import PERIOD
from wheelhouse.rehearsal.player import Played


@dataclass
class AlertCount:
    id: str
    priority: Priority  # the gravest that it had
    first: float  # the second at which it was first raised
    raised: int = 0
    sounded: int = 0  # raised or grown worse, as more than a caution, and not hidden by a graver alert
    seconds: float = 0  # for which it stood


class AlertSummary:
    def __init__(self) -> None:
        self._counts: dict[str, AlertCount] = {}
        self._standing: set[str] = set()
        self._last: float | None = None
        self.seconds = 0.0  # for which the monitor was running, a silence that was skipped included

    def add(self, step: Played) -> list[AlertChanged]:
        """Returns the alerts that were raised or grew worse at this step."""
        elapsed = PERIOD if self._last is None or step.given.restart else step.given.now - self._last
        self._last, self.seconds = step.given.now, self.seconds + elapsed
        for id in self._standing:
            self._counts[id].seconds += elapsed
        changes = [event for event in step.outcome.events if isinstance(event, AlertChanged)]
        news = [event for event in changes if event.change in ("raised", "escalated")]
        for change, _, alert in news:
            count = self._counts.setdefault(alert.id, AlertCount(alert.id, alert.priority, step.given.now))
            count.priority = min(count.priority, alert.priority, key=PRIORITY_ORDER.index)
            count.raised += change == "raised"
            is_shown = any(
                (shown.id, shown.subject) == (alert.id, alert.subject) for shown in step.state.alerts.shown()
            )
            count.sounded += is_shown and alert.priority != "caution"
        if changes or step.given.restart:
            self._standing = self._counts.keys() & {alert.id for alert in step.state.alerts.standing() if alert.active}
        return news

    def counts(self) -> list[AlertCount]:
        """What sounded most comes first."""
        return sorted(self._counts.values(), key=lambda count: (-count.sounded, PRIORITY_ORDER.index(count.priority)))
