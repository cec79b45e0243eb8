"""The righting curve and the criteria of the present state, and how the measured vessel compares with the declared."""

import math

from wheelhouse.amounts import number, unit_name
from wheelhouse.i18n import _
from wheelhouse.tui.canvas import Canvas
from wheelhouse.tui.doubts import doubt, put_doubt
from wheelhouse.tui.grid import BOLD, QUIET, Grid
from wheelhouse.tui.pages.page import Page
from wheelhouse.tui.tables import criteria_table, figure_pairs
from wheelhouse.tui.view import Json


class StabilityPage(Page):
    def refresh(self) -> None:
        self.keep_asking("stability", {}, 5 if self.view.remote else 1.5)

    def work(self, grid: Grid) -> None:
        if not (result := self.answer):
            self.waiting(grid.box(_("Stability")))
            return
        found, permissible = doubt(self.view), self.view.value("permissible_load")
        criteria = [
            _held_to(permissible, criterion)
            for criterion in result["criteria"]
            if _is_worth_a_row(criterion, permissible, is_ticked=not found)
        ]
        rows = len(criteria) + len(result["advice"]) + bool(found)
        below = min(rows + 2, grid.height)
        if grid.height - below < 6:  # too few rows for all: the tightest criteria are shown
            below = grid.height - 7
        side = _("to starboard") if result["side"] > 0 else _("to port")
        _curve(
            grid.part(0, 0, grid.width, grid.height - below).box(
                f"{_('Righting lever GZ')}, {unit_name('m')} · {side}", _("calculated")
            ),
            result,
        )
        title = _("Criteria: value, limit, margin") if grid.width >= 68 else _("Criteria")
        table = grid.part(0, grid.height - below, grid.width, below).box(
            title, _("calculated, with the rule's wind and dynamic load")
        )
        criteria = criteria if rows <= table.height else sorted(criteria, key=_tightness)
        if found:
            put_doubt(table, 0, found)
        y = criteria_table(table, bool(found), criteria, ticks=not found)
        criteria_table(table, y, result["advice"], advice=True, ticks=not found)

    def dialog(self, grid: Grid) -> None:
        inside = grid.box(_("Measured against declared"))
        names = (
            "gm",
            "measured_gm",
            "displacement",
            "unexplained_weight",
            "unexplained_heel",
            "spud_load",
            "ingress_rate",
            "bottom",
        )
        y = figure_pairs(inside, self.view, names) + 1
        if self.view.value("measured_gm") is None and self.view.vessel["gear"]:
            y = inside.wrapped(y, _("GM is measured once a few lifts have heeled the vessel."), QUIET) + 1
        if self.view.about("permissible_load").measured:
            inside.wrapped(y, _("The measured weight sets the limit."), QUIET)


def _is_worth_a_row(criterion: Json, permissible: float | None, is_ticked: bool) -> bool:
    """A failure always is. But no load is offered while the limit is unknown, and a name alone says nothing."""
    offers_a_load = criterion["id"] == "crane_chart" and permissible is None
    is_bare = criterion["value"] is None and not is_ticked
    return not (criterion["passed"] and (offers_a_load or is_bare))


def _held_to(permissible: float | None, criterion: Json) -> Json:
    """The maker allows more at the present list than at the one which more load would give."""
    if criterion["id"] != "crane_chart" or permissible is None or (criterion["limit"] or 0) <= permissible:
        return criterion
    return criterion | {
        "id": _("Load"),
        "limit": permissible,
        "passed": (criterion["value"] or 0) <= permissible,
    }


def _tightness(criterion: Json) -> tuple[bool, float]:
    value, limit = criterion["value"], criterion["limit"]
    return criterion["passed"], 1e9 if value is None or limit is None else abs(value - limit) / max(abs(limit), 0.3)


def _curve(grid: Grid, result: Json) -> None:
    points = [point for point in result["gz"] if point[1] is not None]
    if not points:
        grid.centre(grid.height // 2, _("It does not float"), BOLD)
        return
    top = max(max(lever for _angle, lever in points), 0.1)
    bottom = max(min(min(lever for _angle, lever in points), 0), -top)
    canvas = Canvas(grid.part(6, 0, grid.width, grid.height - 1), (0, bottom), (60, top), true_shape=False)
    heeling = result["heeling_moment"] / (9.81 * result["displacement"])
    canvas.line([(0, top), (0, bottom)], "quiet")
    canvas.line([(0, 0), (60, 0)], "quiet")
    canvas.flush()
    canvas.line([(0, heeling), (60, heeling)], "text", gap=4)
    canvas.line(points, "instrument")
    canvas.flush()
    for lever in (bottom, top, 0):
        grid.put(0, math.floor(canvas.place((0, lever))[1]), number(lever, "m").rjust(5), QUIET)
    for angle in range(0, 61, 10):
        grid.label(6 + math.floor(canvas.place((angle, 0))[0]), grid.height - 1, f"{angle}°", QUIET)
    if floating := result["floating"]:
        canvas.label((abs(floating["heel"]), 0), "●", BOLD)
    if grid.height > 8:
        grid.right(0, f"┈ {_('heeling lever')}  ● {_('now')}", QUIET)
