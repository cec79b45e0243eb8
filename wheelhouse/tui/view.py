"""What a display knows: the monitor's last word, and its own settings."""

import time
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

from rich.style import Style

from wheelhouse.amounts import System
from wheelhouse.i18n import _
from wheelhouse.snapshot import Drawing, ShownAlert, ShownBooking, ShownCrane, Snapshot, Value
from wheelhouse.tui.falls import Falls
from wheelhouse.tui.grid import BOLD, Ink, fill_of
from wheelhouse.tui.palettes import style
from wheelhouse.tui.terminal import Terminal
from wheelhouse.wording import figure
from wheelhouse.working_limits import NO_LIMITS, WorkingLimits

Json = dict[str, Any]
LOST = Snapshot(time="", vessel="", mode="live", values={})  # what a view has without its monitor: nothing
_NOTICE_SECONDS = 6
# The alerts that colour each figure, gravest first.
_ALERTS_OF = {
    "hook_load": (
        "overload",
        "below_minimum_load",
        "load_unseen",
        "lift_while_parked",
        "duty_unknown",
        "load_near_limit",
        "duty_doubted",
    ),
    "minimum_load": ("below_minimum_load", "minimum_load"),
    "freeboard": ("freeboard_low", "design_freeboard_low"),
    "safety_distance": ("safety_distance_low", "design_safety_distance_low"),
    "design_freeboard": ("design_freeboard_low",),
    "design_safety_distance": ("design_safety_distance_low",),
    "inclination": ("inclination_high",),
    "bottom": ("bottom_emerging",),
    "draught": ("draught_exceeded",),
    "wind_speed": ("wind_high",),
    "unexplained_weight": ("water_ingress", "unexplained_weight"),
    "unexplained_heel": ("heel_runaway", "unexplained_heel"),
    "spud_load": ("spud_hung",),
    "measured_gm": ("gm_low",),
}
Ask = Callable[[str, Json, Callable[[Any], None] | None], None]


@dataclass
class View:
    ask: Ask  # sends a request, and calls back with its result
    terminal: Terminal = field(default_factory=Terminal)
    remote: bool = False
    palette: str = "dusk"
    dimmed: int = 0
    language: str | None = None
    units: System | None = None  # None for the station's
    crane: str | None = None  # the name of the one that is shown, of several
    hello: Json = field(default_factory=dict)
    whole: Snapshot = LOST  # as the monitor sent it
    snapshot: Snapshot = LOST  # the same, as seen from the crane that is shown
    mode: str = "live"
    beats: int = 0
    shortfall: str = ""
    target_rows: int = 1  # of a button
    unconfirmed: str | None = None  # the key of a page on which a change waits
    booking_before_adopting: ShownBooking | None = None
    falls: dict[int, Falls] = field(default_factory=lambda: defaultdict(Falls))  # by the crane's number
    _notice: tuple[str, float] = ("", 0)

    def style(self, ink: Ink) -> Style:
        return style(self.palette, self.dimmed, self.terminal.colours, *ink)

    @property
    def vessel(self) -> Json:
        return self.hello.get("vessel") or {}

    @property
    def cranes(self) -> list[Json]:
        """What the crew may say of each."""
        return list(self.vessel.get("cranes", ()))

    @property
    def crane_number(self) -> int:
        return next((n for n, own in enumerate(self.cranes) if own["name"].lower() == (self.crane or "").lower()), 0)

    @property
    def shown_crane(self) -> ShownCrane | None:
        """None for a vessel with one plain crane, or none."""
        cranes = self.snapshot.cranes
        return cranes[self.crane_number] if self.crane_number < len(cranes) else None

    @property
    def of_the_crane(self) -> Json:
        """The field that names it in a request."""
        return {"crane": self.cranes[self.crane_number]["name"]} if len(self.cranes) > 1 else {}

    @property
    def gear(self) -> Json:
        """As it is rigged now; empty without a crane."""
        return self.shown_crane.gear if self.shown_crane else self.vessel.get("gear") or {}

    def take(self, snapshot: Snapshot | None) -> None:
        self.whole = snapshot or LOST
        self.snapshot = self.whole.seen_from(self.crane_number)
        for number in range(max(len(self.whole.cranes), 1)):
            self.falls[number].follow(self.whole, number)

    @property
    def working_limits(self) -> WorkingLimits:
        limits = self.snapshot.working_limits
        return limits[self.crane_number] if self.crane_number < len(limits) else NO_LIMITS

    def digit_rows(self, most: int) -> int:
        return 1 if self.terminal.glyphs == "ascii" else most

    def next_crane(self) -> None:
        self.show_crane(self.cranes[(self.crane_number + 1) % len(self.cranes)]["name"])

    def show_crane(self, name: str) -> None:
        self.crane = name
        self.take(self.whole)

    def is_its_own(self, alert: ShownAlert) -> bool:
        """Not another crane's."""
        return alert.details.get("crane") in (None, self.of_the_crane.get("crane")) or not alert.subject

    def stands(self, id: str) -> bool:
        return any(alert.id == id and alert.state != "rectified" and self.is_its_own(alert) for alert in self.alerts)

    @property
    def may_act(self) -> bool:
        return self.hello.get("role") == "crew" and self.mode != "replay"

    @property
    def connected(self) -> bool:
        return self.snapshot is not LOST

    @property
    def alerts(self) -> Sequence[ShownAlert]:
        return self.snapshot.alerts

    @property
    def drawing(self) -> Drawing:
        return self.snapshot.drawing

    @property
    def flash(self) -> bool:
        """On the clock that every station shares; a remote view draws once a second, and flashes half as fast."""
        return self.beats % 2 == 0 if self.remote else time.time() % 1 < 0.6

    def has(self, name: str) -> bool:
        return name in self.snapshot.values

    def about(self, name: str) -> Value:
        return self.snapshot.values.get(name, Value())

    def value(self, name: str) -> float | None:
        return self.snapshot.value(name)

    def figure(self, name: str) -> str:
        about = self.about(name)
        return figure(name, about.value, about.unit) + ("?" if about.quality == "doubtful" else "")

    def source(self, name: str) -> str:
        about = self.about(name)
        return _(about.method).format(gauges=about.gauges) if about.method else _(about.source)

    def priority_of(self, name: str) -> str | None:
        active = {
            alert.id: alert.priority for alert in self.alerts if alert.state != "rectified" and self.is_its_own(alert)
        }
        return next((active[id] for id in _ALERTS_OF.get(name, ()) if id in active), None)

    def ink_of(self, name: str) -> Ink:
        priority = self.priority_of(name)
        return fill_of(priority) if priority else BOLD

    @property
    def notice(self) -> str:
        return self._notice[0] if time.monotonic() < self._notice[1] else ""

    def tell(self, text: str) -> None:
        self._notice = text, time.monotonic() + _NOTICE_SECONDS

    def order(self, command: str, then: Callable[[Any], None] | None = None, **fields: Any) -> None:
        if self.may_act:
            self.ask(command, fields, then)
        else:
            self.tell(_("a replay cannot be changed") if self.mode == "replay" else _("this connection is read-only"))
