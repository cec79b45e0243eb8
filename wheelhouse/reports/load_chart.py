"""The load chart of 17-3.4: for a terminal, for a spreadsheet, and as the notice for deck and cab."""

from collections.abc import Iterator, Sequence
from typing import Any

from wheelhouse.events import condition_words
from wheelhouse.files.spreadsheet import csv_lines
from wheelhouse.i18n import _, current_language
from wheelhouse.reports.document import render
from wheelhouse.stability.case import Case
from wheelhouse.stability.chart import LoadChart, sector_chart
from wheelhouse.vessel.model import Vessel
from wheelhouse.wording import LIMIT_MARKS, criterion_name, down, up

NOTICE_STEP = 2.5  # degrees of slew between the places tried


def heading(chart: LoadChart, vessel: Vessel) -> str:
    if chart.attached:
        return _("With {pontoons}").format(pontoons=", ".join(chart.attached))
    return _("Without added pontoons") if any(part.optional for part in vessel.hull) else _("All working positions")


def legend(charts: Sequence[LoadChart]) -> str:
    names = sorted({name for chart in charts for row in chart.limited_by for name in row})
    marks = "; ".join(f"{LIMIT_MARKS[name].strip() or _('no mark')} = {criterion_name(name)}" for name in names)
    return _("Limited by: {marks}.").format(marks=marks)


def cell(chart: LoadChart, row: int, column: int) -> tuple[str, str, str]:
    """The load with its mark, the minimum load if there is one, and the true radius."""
    most, least, reach = (table[row][column] for table in (chart.permissible, chart.minimum, chart.true_radius))
    return (
        down(most or 0, 1) + LIMIT_MARKS[chart.limited_by[row][column]],
        f"{_('min')} {up(least)}" if least and most else "",
        f"({up(reach)})" if reach and most else "",
    )


def as_table(chart: LoadChart, radii: slice) -> tuple[list[str], list[list[str]]]:
    rows = range(len(chart.radii))[radii]

    def text(row: int, column: int) -> str:
        load, least, reach = cell(chart, row, column)
        return f"{load} {reach}" + f"\n{least}" * bool(least)

    body = [[f"{slew:g}°", *(text(row, column) for row in rows)] for column, slew in enumerate(chart.slews)]
    return [">Slew", *(f">{chart.radii[row]:g} m" for row in rows)], body


def as_csv(charts: Sequence[LoadChart]) -> str:
    def rows() -> Iterator[Sequence[object]]:
        yield [
            "attached",
            "radius (m)",
            "slew (deg)",
            "permissible_load (t)",
            "minimum_load (t)",
            "limited_by",
            "true_radius (m)",
        ]
        for chart in charts:
            tables: list[list[list[Any]]] = [chart.permissible, chart.minimum, chart.limited_by, chart.true_radius]
            for row, radius in enumerate(chart.radii):
                for column, slew in enumerate(chart.slews):
                    yield [" & ".join(chart.attached), radius, slew, *(table[row][column] for table in tables)]

    return "".join(csv_lines(rows()))


def all_round(chart: LoadChart, row: int) -> tuple[str, str, str]:
    column = min(range(len(chart.slews)), key=chart.permissible[row].__getitem__)
    load, _least, reach = cell(chart, row, column)
    least = max(chart.minimum[row])
    return (
        ("0.0", "", "")
        if least > chart.permissible[row][column]
        else (load, f"{_('min')} {up(least)}" * bool(least), reach)
    )


def as_html(cases: Sequence[Case], radii: Sequence[float]) -> str:
    vessel, sheets = cases[0].vessel, []
    for case in cases:
        chart = sector_chart(case, radii, NOTICE_STEP)
        columns = range(len(chart.slews))
        rows = [
            (radius, [all_round(chart, row), *(cell(chart, row, n) for n in columns)])
            for row, radius in enumerate(radii)
        ]
        notes = [
            _("The load is all that hangs from the tip, hook block included. Between two radii take the lower load."),
            f"{legend([chart])} {_('In brackets: the true radius in m under that load, heel included.')}",
        ]
        if any(any(row) for row in chart.minimum):
            notes.append(_("min: the hook may not carry less. Shift ballast before setting down."))
        condition = condition_words(case.condition.model_dump(exclude={"attached"}))
        sheets.append(
            {
                "heading": heading(chart, vessel),
                "condition": condition,
                "slews": chart.slews,
                "rows": rows,
                "notes": notes,
            }
        )
    words = {
        "language": current_language(),
        "title": _("PERMISSIBLE LOAD, TONNES"),
        "valid": _("Holds only for this loading"),
        "radius": _("Radius, m"),
        "all_round": _("All round"),
        "bow": _("BOW"),
        "clause": _("UNECE Resolution 61, 17-3.4"),
    }
    return render("notice.html", vessel=vessel.name, checksum=vessel.checksum[:16], sheets=sheets, words=words)
