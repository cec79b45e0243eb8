"""The permissible load by radius and slew (17-3.4), with and without the pontoons."""

from wheelhouse.amounts import current_units, down, number, shown, unit_name
from wheelhouse.i18n import _
from wheelhouse.tui.doubts import doubt, lacks_a_limit, put_doubt
from wheelhouse.tui.fields import Field
from wheelhouse.tui.grid import BOLD, CHOSEN, QUIET, TEXT, Grid
from wheelhouse.tui.pages.page import Page
from wheelhouse.tui.view import View
from wheelhouse.units import turn
from wheelhouse.wording import LIMIT_MARKS, criterion_name

_AS_CALCULATED = 0.98  # share of a cell: the live limit is for the exact place, and may be this much less


def _row_of(radii: list[float], radius: float | None) -> int:
    """The next that is no shorter."""
    return next((row for row, own in enumerate(radii) if own >= (radius or 0) - 0.05), len(radii) - 1)


def _column_of(slews: list[float], slew: float) -> int:
    return min(range(len(slews)), key=lambda column: abs(turn(slew, slews[column])))


class ChartPage(Page):
    def __init__(self, view: View) -> None:
        super().__init__(view)
        self._variant = self._shift = 0

    def refresh(self) -> None:
        unit = {} if current_units() == "metric" else {"unit": shown("m").size}
        self.keep_asking("chart", self.view.of_the_crane | unit, 30)

    def fields(self) -> list[Field]:
        charts = self.answer or []

        def choose(steps: int) -> None:
            self._variant = (self._variant + steps) % len(charts)

        def shift(steps: int) -> None:
            self._shift += steps

        fields = [Field(_("Radii"), _("move"), shift)]
        if len(charts) > 1:
            count = len(charts[self._variant % len(charts)]["attached"])
            fields.insert(0, Field(_("Pontoons"), f"{_('on')}: {count}" if count else _("off"), choose))
        return fields

    def work(self, grid: Grid) -> None:
        variant = self._variant % len(self.answer or [0])
        inside = grid.box(
            f"{_('Permissible load')}, {unit_name('t')} · {_('by sector')}",
            _("calculated, with the measured weight") if variant == 0 else _("NOT the present pontoons"),
        )
        view, found = self.view, doubt(self.view)
        if found:
            put_doubt(inside, 0, found)
            inside = inside.below(1)
        if lacks_a_limit(view) and view.snapshot.crane != "parked":
            inside.wrapped(2, _("Without a live limit, no chart is given here. Work by the posted one."), BOLD)
            return
        if not self.answer:
            self.waiting(inside)
            return
        chart = self.answer[variant]
        radii, slews = chart["radii"], chart["slews"]
        radius, slew = view.value("radius"), view.value("slew")
        nearest = _row_of(radii, radius)
        facing = None if slew is None or variant else _column_of(slews, slew)
        share = self._share_allowed()
        wide = 10 if current_units() == "ft-lb" else 8  # cells of a column
        count = min(max((inside.width - 5) // wide, 1), len(radii))
        usual = min(max(nearest - count // 2, 0), len(radii) - count)
        first = min(max(usual + self._shift, 0), len(radii) - count)
        self._shift, gap = first - usual, 2 if inside.height > 2 * len(slews) else 1
        # On a low screen the headings go into the frame, which leaves a row for every slew.
        headings, top = (
            (inside, 1) if inside.height > len(slews) else (grid.part(2, grid.height - 1, grid.width - 4, 1), 0)
        )
        headings.put(0, 0, " " * headings.width)
        headings.put(0, 0, unit_name("m"), QUIET)
        rows = sorted(
            range(len(slews)), key=lambda n: min((n - (facing or 0)) % len(slews), ((facing or 0) - n) % len(slews))
        )
        for y, column in enumerate(sorted(rows[: inside.height - top])):
            inside.put(0, top + y * gap, f"{slews[column]:03.0f}°", QUIET)
            for place, row in enumerate(range(first, first + count)):
                headings.put(5 + wide * place, 0, number(radii[row], "m", 1).rjust(wide - 3), BOLD)
                mark = "*" if chart["minimum"][row][column] else LIMIT_MARKS[chart["limited_by"][row][column]]
                mark = "?" if share < 1 else mark
                here = (row, column) == (nearest, facing)
                inside.put(
                    5 + wide * place,
                    top + y * gap,
                    number(share * chart["permissible"][row][column], "t", 1, down).rjust(wide - 3) + f" {mark}",
                    CHOSEN if here else TEXT,
                )

    def _share_allowed(self) -> float:
        """Below 1 where the live limit is less than any cell around the crane, for a reason that no chart holds."""
        chart, (radius, slew, most) = self.answer[0], map(self.view.value, ("radius", "slew", "permissible_load"))
        if radius is None or slew is None or most is None or radius > chart["radii"][-1]:
            return 1
        row, column = _row_of(chart["radii"], radius), _column_of(chart["slews"], slew)
        least: float = min(chart["permissible"][own][column] for own in (max(row - 1, 0), row))
        return most / least if most < _AS_CALCULATED * least else 1

    def dialog(self, grid: Grid) -> None:
        inside, rows = grid.box(_("Chart"), "17-3.4"), self.view.target_rows
        y = len(self.fields()) * (rows + (rows > 1))
        self.form.draw(inside.part(0, 0, inside.width, y), rows)
        if self.answer:
            chart, y = self.answer[self._variant % len(self.answer)], y + (rows == 1)
            if self._share_allowed() < 1:
                y = inside.wrapped(y, f"?: {_('cut down to the live limit, which is lower than calculated')}", BOLD)
            for name in sorted({name for row in chart["limited_by"] for name in row}):
                y = inside.wrapped(y, f"{LIMIT_MARKS[name].strip() or _('no mark')}: {criterion_name(name)}", QUIET)
            if any(any(row) for row in chart["minimum"]):
                y = inside.wrapped(y, f"*: {_('a minimum load applies')}", QUIET)
            inside.wrapped(
                y + 1, _("Each load holds 15° to either side. The live limit above is the one that counts."), QUIET
            )
