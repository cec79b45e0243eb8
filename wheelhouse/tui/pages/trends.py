"""The main figures from a minute to a day. Each column spans the least to the most, and an outage is left empty."""

import math
from collections.abc import Sequence

from wheelhouse.alerts.words import Words, as_told
from wheelhouse.amounts import shown, unit_name
from wheelhouse.clock import seconds_of
from wheelhouse.i18n import N_, _
from wheelhouse.tui.canvas import Canvas
from wheelhouse.tui.fields import Field
from wheelhouse.tui.grid import CHOSEN, INSTRUMENT, QUIET, Grid, Spot, fill_of
from wheelhouse.tui.local_time import local, offset_at
from wheelhouse.tui.pages.page import Page
from wheelhouse.tui.view import View
from wheelhouse.wording import VALUE_NAMES, figure

Series = Sequence[Sequence[float] | None]
_SPANS = {60: N_("1 min"), 600: N_("10 min"), 3600: N_("1 h"), 21600: N_("6 h"), 86400: N_("24 h")}
_UNITS = {
    "hook_load": "t",
    "freeboard": "m",
    "safety_distance": "m",
    "heel": "deg",
    "trim": "deg",
    "draught": "m",
    "unexplained_weight": "t",
}
_LABELS = 7  # cells left of a plot
_TICKS = (10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10800, 21600)  # s


class TrendsPage(Page):
    def __init__(self, view: View) -> None:
        super().__init__(view)
        self._span, self._first, self._columns = 1, 0, 120
        self._cursor: float | None = None  # s since 1970, so that it stays on its moment as the plots move

    def refresh(self) -> None:
        span = list(_SPANS)[self._span]
        wanted = {"span": span, "columns": self._columns, "axis": True}
        self.keep_asking("trends", wanted, max(min(span / 120, 20), 5 if self.view.remote else 1))

    def _names(self) -> list[str]:
        """Only the first crane's load is kept."""
        names = [name for name in _UNITS if self.view.has(name) and (name != "hook_load" or not self.view.crane_number)]
        return names[self._first % len(names) :] + names[: self._first % len(names)]

    @property
    def _period(self) -> tuple[float, float]:
        axis = self.answer["axis"]
        return axis["end"] - axis["seconds"] * len(self.answer["heel"]), axis["end"]

    def _share_of(self, moment: float) -> float:
        start, end = self._period
        return (moment - start) / (end - start)

    def _under_the_cursor(self) -> slice | None:
        """The columns of one cell, so that a peak that is seen there is the one that is read."""
        if not self.answer or self._cursor is None or not 0 <= (share := self._share_of(self._cursor)) < 1:
            return None
        count, cells = len(self.answer["heel"]), self._columns // 2
        cell = int(share * cells)
        return slice(cell * count // cells, -(-(cell + 1) * count // cells))

    def fields(self) -> list[Field]:
        def zoom(steps: int) -> None:
            self._span = min(max(self._span + steps, 0), len(_SPANS) - 1)

        def turn(steps: int) -> None:
            self._first += steps

        def move(steps: int) -> None:
            if self.answer:
                (start, end), cells = self._period, self._columns // 2
                cell = int(self._share_of(self._cursor) * cells) if self._cursor and self._under_the_cursor() else cells
                self._cursor = start + (end - start) * (max(cell + steps, 0) + 0.5) / cells

        at = local(self._cursor) if self._cursor and self._under_the_cursor() else _("none")
        return [
            Field(_("Period"), _(list(_SPANS.values())[self._span]), zoom),
            Field(_("First plot"), _(VALUE_NAMES[self._names()[0]]), turn),
            Field(_("Cursor"), at, move, repeats=True),
        ]

    def _touched(self, x: int, _y: int) -> None:
        if self.answer:
            start, end = self._period
            self._cursor = start + (end - start) * (x + 0.5) / (self._columns // 2)
            self.form.choose(self.fields()[-1].key)

    def work(self, grid: Grid) -> None:
        cells = max(grid.width - _LABELS - 4, 5)
        self._columns = 2 * min(cells, 300)
        if not self.answer:
            self.waiting(grid.box(_("Trends")))
            return
        plots = grid.above(2)
        count = max(min(plots.height // 6, 5), 1)
        for index, name in enumerate(self._names()[:count]):
            top, bottom = (plots.height * edge // count for edge in (index, index + 1))
            self._draw_plot(plots.part(0, top, grid.width, bottom - top), name)
        over = grid.part(_LABELS + 2, 0, self._columns // 2, grid.height)
        self._draw_axis(over.below(plots.height))
        if self._cursor and self._under_the_cursor():
            x = int(self._share_of(self._cursor) * over.width)
            for y in range(1, plots.height - 1):
                over.set(x, y, over.letter_at(x, y), CHOSEN)
        over.target(0, 1, over.width, grid.height - 2, Spot(self._touched))

    def _draw_plot(self, frame: Grid, name: str) -> None:
        unit = (
            f"°, + {_('STBD') if name == 'heel' else _('STERN')}" if _UNITS[name] == "deg" else unit_name(_UNITS[name])
        )
        inside = frame.box(f"{_(VALUE_NAMES[name])}, {unit}")
        series, limit = self.answer[name], None if name in ("heel", "trim") else self.view.about(name).limit
        limits = (
            self.answer["permissible_load"]
            if name == "hook_load"
            else [None if limit is None else (limit, limit)] * len(series)
        )
        if any(limits):
            frame.right(0, f" ┈ {_('limit')} ", QUIET, 1)
        size = shown(_UNITS[name]).size
        series, limits = ([own and (own[0] / size, own[1] / size) for own in each] for each in (series, limits))
        _plot(
            inside.part(0, 0, _LABELS + self._columns // 2, inside.height),
            series,
            limits,
            0 if _UNITS[name] == "t" else 2,
        )

    def _draw_axis(self, grid: Grid) -> None:
        """A row of ticks and alarms, and a row of round local times."""
        (start, end), offset = self._period, offset_at(self._period[1])
        step = next((step for step in _TICKS if step * grid.width / (end - start) >= 11), _TICKS[-1])
        for tick in range(math.ceil((start + offset) / step), math.ceil((end + offset) / step)):
            x = int(self._share_of(moment := tick * step - offset) * grid.width)
            grid.set(x, 0, "│", QUIET)
            grid.label(x, 1, local(moment, "%H:%M:%S" if step < 60 else "%H:%M"), QUIET)
        for alarm in self.answer["axis"]["alarms"]:
            grid.set(math.floor(self._share_of(seconds_of(alarm["time"])) * grid.width), 0, "▲", fill_of("alarm"))

    def dialog(self, grid: Grid) -> None:
        inside, rows, columns = grid.box(_("Trends")), self.view.target_rows, self._under_the_cursor()
        y = len(self.fields()) * (rows + (rows > 1))
        self.form.draw(inside.part(0, 0, inside.width, y), rows)
        inside.put(0, y, _("Worst at the cursor") if columns else _("Worst in this period"), QUIET)
        y += 1
        if columns and self._cursor:
            cell = int(self._share_of(self._cursor) * (cells := self._columns // 2))
            near = [
                own
                for own in self.answer["axis"]["alarms"]
                if abs(self._share_of(seconds_of(own["time"])) * cells - cell - 0.5) < 1.5
            ]
            for alarm in near[:1]:
                text = as_told(alarm["id"], alarm["details"], Words(alarm["text"], alarm["action"])).text
                y = inside.wrapped(y, f"▲ {local(alarm['time'])} {text}", fill_of("alarm"))
        for row, name in enumerate(self._names() if self.answer else (), y):
            values = [value for column in self.answer[name][columns or slice(None)] if column for value in column]
            worst = (
                min(values, default=None)
                if name in ("freeboard", "safety_distance")
                else max(values, key=abs, default=None)
            )
            inside.pair(row, _(VALUE_NAMES[name]), figure(name, worst, _UNITS[name]))


def _plot(grid: Grid, series: Series, limits: Series, decimals: int) -> None:
    values = [value for column in (*series, *limits) if column for value in column]
    if not any(series):
        grid.centre(grid.height // 2, _("No data"), QUIET)
        return
    step = 10.0**-decimals * 5
    low, high = math.floor(min(values) / step) * step, (math.floor(max(values) / step) + 1) * step
    grid.put(0, 0, f"{high:6.{decimals}f}", QUIET)
    grid.put(0, grid.height - 1, f"{low:6.{decimals}f}", QUIET)
    canvas = Canvas(
        grid.part(_LABELS, 0, grid.width, grid.height), (-0.5, low), (len(series) - 0.5, high), true_shape=False
    )
    for x, column in enumerate(limits):
        if column and x % max(round(len(limits) / max(grid.width, 1)), 1) == 0:
            canvas.line([(x, column[0])], "text")
    for x, column in enumerate(series):
        if column:
            canvas.line([(x, column[0]), (x, column[1])], INSTRUMENT.colour)
            if x and (before := series[x - 1]):  # joined only to a neighbour that is there
                canvas.line([(x - 1, sum(before) / 2), (x, sum(column) / 2)], INSTRUMENT.colour)
    canvas.flush()
