"""The operator's working limits of slew, reach and height, tried on the picture before they are in force."""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

from wheelhouse.i18n import _
from wheelhouse.tui.buttons import Button
from wheelhouse.tui.fields import Field, number_field
from wheelhouse.tui.grid import Grid, fill_of
from wheelhouse.tui.pages.confirming import ConfirmingPage
from wheelhouse.tui.plan_view import draw_plan
from wheelhouse.tui.tables import figure_lines
from wheelhouse.tui.view import View
from wheelhouse.working_limits import WorkingLimits

_FURTHEST = 500  # m
_BESIDE = 90  # degrees from the boom, at which the other side of a new sector starts
_LIVE = {"left": "slew", "right": "slew", "reach": "reach", "height": "tip_height"}


class LimitsPage(ConfirmingPage):
    def __init__(self, view: View) -> None:
        super().__init__(view)
        self._changes: dict[str, Any] = {}
        self._crane = 0  # that they are for

    def follow(self) -> None:
        if self._crane != self.view.crane_number:
            if self._changes:
                self.view.tell(_("the change was dropped"))
            self._crane, self._changes = self.view.crane_number, {}
            self.form.release()

    @property
    def _shown(self) -> WorkingLimits:
        return self.view.working_limits._replace(**self._changes)

    @property
    def is_unconfirmed(self) -> bool:
        return self._shown != self.view.working_limits

    def _put(self, key: str, value: float | None) -> None:
        if key not in ("left", "right"):
            self._changes[key] = value
        elif value is None:
            self._changes["slew"] = None
        else:
            slew = round(self.view.value("slew") or 0)
            left, right = self._shown.slew or (slew - _BESIDE, slew + _BESIDE)
            left, right = (value % 360, right % 360) if key == "left" else (left % 360, value % 360)
            if left == right:
                raise ValueError("a sector needs a width")
            self._changes["slew"] = left, right

    def _take_the_present(self, key: str, _steps: int = 0) -> None:
        """A little beyond it, so that the crane is within the limit where it stands."""
        if (now := self.view.value(_LIVE[key])) is not None:
            beyond = {"left": math.floor(now) - 1, "right": math.ceil(now) + 1}.get(key, round(now + 0.2, 1))
            with suppress(ValueError):  # the other side is there
                self._put(key, beyond)
            self.form.choose(key, self.form.has_keypad)

    def fields(self) -> Iterator[Field]:
        shown = self._shown
        left, right = shown.slew or (None, None)
        for key, name, value in (
            ("left", _("Slew left as far as"), left),
            ("right", _("Slew right as far as"), right),
            ("reach", _("Reach with list"), shown.reach),
            ("height", _("Tip height"), shown.height),
        ):
            unit, step, bounds = ("deg", 1, (0, 360)) if _LIVE[key] == "slew" else ("m", 0.5, (0.5, _FURTHEST))
            field = replace(number_field(name, value, unit, step, bounds, partial(self._put, key)), id=key)
            yield field if value is not None else replace(field, change=partial(self._take_the_present, key))

    def _switch_off(self) -> None:
        self._put(str(self.form.chosen), None)
        self.form.choose(self.form.chosen)

    def press(self, key: str) -> bool:
        if key == "delete" and self.form.field:
            self._switch_off()
            return True
        return super().press(key)

    def confirm(self) -> None:
        sent = dict(self._changes)

        def confirmed(result: object) -> None:
            self.is_sending = False
            if result is not None and sent == self._changes:
                self.discard()
                self.view.tell(_("Working limits changed"))

        self.is_sending = self.view.may_act
        self.view.order("set_working_limits", confirmed, **self._shown._asdict(), **self.view.of_the_crane)

    def discard(self) -> None:
        self._changes = {}

    def work(self, grid: Grid) -> None:
        inside = grid.box(_("Working limits"), _("× limit; they turn with the hull"))
        lines = 3 if inside.height > 14 else 0
        draw_plan(inside.above(lines), self.view, limits=self._shown)
        slew, reach, height = map(self.view.value, ("slew", "reach", "tip_height"))
        if slew is not None and self._shown.passed(slew, reach or 0, height or 0):
            inside.wrapped(0, _("The crane is beyond a working limit"), fill_of("warning"))
        figure_lines(
            inside.below(inside.height - lines).part(0, 0, 50, lines), self.view, ("slew", "reach", "tip_height")
        )

    def dialog(self, grid: Grid) -> None:
        inside = grid.box(_("Not confirmed") if self.is_unconfirmed else _("Working limits"), _("entered"))
        extras = [
            Button("", _("As it is now"), lambda: self._take_the_present(str(self.form.chosen))),
            Button("", _("No limit"), "delete"),
        ]
        self.form.draw(inside, self.view.target_rows, self.footer(), extras)
