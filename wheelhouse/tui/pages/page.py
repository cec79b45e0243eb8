"""What every page is: a picture for the working area, a dialog, and a question that it keeps asking."""

import time
from collections.abc import Iterable, Sequence
from typing import Any

from wheelhouse.i18n import _
from wheelhouse.sinkage import as_if_spread
from wheelhouse.snapshot import RIGGING_ALERTS, ShownAlert
from wheelhouse.tui.fields import Field
from wheelhouse.tui.form import Form
from wheelhouse.tui.grid import QUIET, Grid
from wheelhouse.tui.view import Json, View

_SUNK = 0.05  # m at a corner of the hull


class Page:
    repeats_the_strip = False  # its working area has figures of the strip, and so is redrawn as often

    def __init__(self, view: View) -> None:
        self.view = view
        self._answer: Any = None
        self._question: object = None
        self._answered: tuple[object, float] = (None, 0)
        self._waiting = self._news = False
        self._keeps = 0.0
        self._weighed: Sequence[float] = ()
        self.form = Form(self.fields)

    def work(self, grid: Grid) -> None:
        raise NotImplementedError

    def dialog(self, grid: Grid) -> None:
        raise NotImplementedError

    def fields(self) -> Iterable[Field]:
        return ()

    @property
    def is_unconfirmed(self) -> bool:
        """Whether a change that was made here waits for the crew's word."""
        return False

    def follow(self) -> None:
        """Called with every snapshot, whichever page is open."""

    def refresh(self) -> None:
        """Called with every snapshot and key, while the page is open."""

    def press(self, key: str) -> bool:
        return self.form.press(key)

    def chosen_alert(self) -> ShownAlert | None:
        return None

    def choose_alert(self, alert: ShownAlert) -> None:
        """On the page that lists them."""

    def take_news(self) -> bool:
        news, self._news = self._news, False
        return news

    def keep_asking(self, command: str, fields: Json, every: float) -> None:
        question = self._question = (command, repr(fields), self.view.snapshot.condition_revision, self._stands())
        self._keeps = 2 * every + 10

        def answered(result: Any) -> None:
            self._news = self._answered[0] != question or self._answer is None
            self._answer, self._answered, self._waiting = result, (question, time.monotonic()), False

        if not self._waiting and (question != self._answered[0] or time.monotonic() - self._answered[1] > every):
            self._waiting = True
            self.view.ask(command, fields, answered)

    def _stands(self) -> object:
        """Roughly how each crane is placed and rigged, and any doubt of that: an answer for another state is void."""
        snapshot = self.view.snapshot
        places = [[round((own or 0) * 2) for own in stand] for stand in snapshot.measurements.stands.values()]
        return places, [snapshot.stands(id) for id in RIGGING_ALERTS], self._weight_measured(), snapshot.working_limits

    def _weight_measured(self) -> Sequence[float]:
        """As it was when it last changed by enough to matter."""
        (aft, starboard, _keel), (forward, port, _top) = bounds = self.view.vessel["bounds"]
        now, area = self.view.snapshot.measurements.correction, (forward - aft) * (port - starboard)
        change = [new - old for new, old in zip(now, self._weighed, strict=False)]
        if not change or as_if_spread(change, bounds) / area > _SUNK:
            self._weighed = now
        return self._weighed

    @property
    def answer(self) -> Any:
        """Never that of another question, or an old one."""
        fresh = self._answered[0] == self._question and time.monotonic() - self._answered[1] < self._keeps
        return self._answer if fresh else None

    def waiting(self, grid: Grid) -> None:
        if any(self.view.snapshot.stands(id) for id in RIGGING_ALERTS):
            grid.centre(grid.height // 2, _("duty or boom not known"), QUIET)
        else:
            grid.centre(grid.height // 2, _("Calculating…") if self._waiting else _("Not available now"), QUIET)
