"""Live figures and criteria, a line each."""

from collections.abc import Sequence

from wheelhouse.amounts import amount, down, number
from wheelhouse.i18n import _
from wheelhouse.tui.grid import BOLD, QUIET, Grid, fill_of
from wheelhouse.tui.view import Json, View
from wheelhouse.wording import VALUE_NAMES, criterion_row

_AT_MOST = ("inclination", "heel", "trim", "draught", "wind_speed", "reach", "tip_height")
# A criterion is the worst of the rule's wind, dynamic load and stores, so it is not the live figure of the same name.
_ALSO_LIVE = ("freeboard", "safety_distance", "inclination", "bottom", "heel", "trim", "gm")


def _limit_of(view: View, name: str) -> str:
    about = view.about(name)
    if about.uncertainty:
        return f"± {amount(about.uncertainty, about.unit, 2 if about.unit == 'm' else 1)}"
    if about.limit is None:
        return ""
    return (
        f"≤ {amount(about.limit, about.unit, None)}" if name in _AT_MOST else f"≥ {amount(about.limit, about.unit, 2)}"
    )


def figure_lines(grid: Grid, view: View, names: Sequence[str], y: int = 0) -> int:
    """Name, source, value and limit (7-3A.2.6). Returns the row after them."""
    limits = {name: "".join(_limit_of(view, name).split()[:2]) for name in names if view.has(name)}
    margin = max((len(limit) + 1 for limit in limits.values() if limit), default=0)
    for name, limit in limits.items():
        grid.right(y, limit, QUIET)
        line = grid.part(0, y, grid.right(y, view.figure(name), view.ink_of(name), margin) - 1, 1)
        x = line.put(0, 0, _(VALUE_NAMES[name]))
        if line.width - x > 4:
            line.put(x + 1, 0, view.source(name), QUIET)
        y += 1
    return y


def figure_pairs(grid: Grid, view: View, names: Sequence[str], y: int = 0) -> int:
    """The same on two rows each, where there are enough."""
    shown = [name for name in names if view.has(name)]
    if y + 2 * len(shown) > grid.height:
        return figure_lines(grid, view, shown, y)
    for name in shown:
        grid.put(0, y, _(VALUE_NAMES[name]))
        grid.right(y, view.figure(name), view.ink_of(name))
        source = grid.part(2, y + 1, grid.right(y + 1, _limit_of(view, name), QUIET) - 3, 1)
        source.put(0, 0, view.source(name), QUIET)
        y += 2
    return y


def criteria_table(grid: Grid, y: int, criteria: Sequence[Json], advice: bool = False, ticks: bool = True) -> int:
    """Each criterion's value, limit and margin. Returns the row after it."""
    wide = grid.width >= 64
    columns = [grid.width - offset for offset in ((30, 20, 9) if wide else (20, 11))]
    for criterion in criteria:
        name, value, limit, verdict = criterion_row(criterion)
        name = _("{name}, worst case").format(name=name) if criterion["id"] in _ALSO_LIVE else name
        cells = [value, limit]
        if wide and value and limit:
            margin = (criterion["value"] - criterion["limit"]) * (-1 if criterion["at_most"] else 1)
            cells.append(("+" if margin >= 0 else "") + number(margin, criterion["unit"], 2, down))
        x = grid.part(0, y, columns[0] - len(value) - 1, 1).put(0, 0, name)
        # The released clause of this advice has no such mark, and the mark matters more than the clause.
        lacks_its_mark = criterion["id"] == "sudden_loss" and "unconfirmed" not in criterion["clause"]
        if wide and not lacks_its_mark and x + len(criterion["clause"]) + len(value) + 2 < columns[0]:
            grid.put(x + 1, y, _(criterion["clause"]), QUIET)
        elif lacks_its_mark or "unconfirmed" in criterion["clause"]:
            grid.part(0, y, columns[0] - len(value) - 1, 1).put(x + 1, 0, f"({_('unconfirmed')})", QUIET)
        for index, (end, cell) in enumerate(zip(columns, cells, strict=False)):
            grid.right(y, cell, QUIET if index else BOLD, grid.width - end)
        if verdict == "pass":
            grid.right(y, "✓" * ticks, QUIET, 1)
        else:
            word = _("advice") if advice else _("fails") if verdict == "FAIL" else _("unknown")
            badge = f" ✗ {word} "  # never cut, since a word that loses its end may lose its "not"
            badge = badge if len(badge) <= grid.width - columns[-1] else " ✗ "
            grid.right(y, badge, fill_of("caution" if advice else "warning"))
        y += 1
    return y
