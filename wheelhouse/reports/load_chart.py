"""The load chart of 17-3.4: in words, for a terminal and for a spreadsheet."""

from collections.abc import Collection, Iterator, Sequence
from typing import Any, NamedTuple

from wheelhouse.amounts import down, length, mass, number, up
from wheelhouse.events import condition_words, rigging_words
from wheelhouse.files.spreadsheet import csv_lines
from wheelhouse.files.yaml_tree import plain_key
from wheelhouse.i18n import _
from wheelhouse.stability.case import Case
from wheelhouse.stability.chart import LoadChart
from wheelhouse.stability.fillings import store_ranges
from wheelhouse.vessel.model import Vessel
from wheelhouse.wording import LIMIT_MARKS, crane_title, criterion_name

NO_LIFT = "—"
_OF_A_SET_UP = {"crane": "crane", "duty": "duty", "boom_length": "boom_length (m)", "place": "place", "at": "at (m)"}


def heading(chart: LoadChart, vessel: Vessel) -> str:
    parts = [rigging_words(chart.crane and crane_title(chart.crane), chart.duty, chart.boom_length, chart.at)]
    parts += [_("anywhere in its area of travel") if chart.at is None else chart.place] if chart.place else []
    if chart.attached:
        parts.append(_("With {pontoons}").format(pontoons=", ".join(chart.attached)))
    elif any(part.optional for part in vessel.hull):
        parts.append(_("Without added pontoons"))
    return " · ".join(filter(None, parts)) or _("All working positions")


def beside(case: Case, but_for: Collection[str] = ()) -> str:
    """What the other cranes are doing meanwhile."""
    words = f"{_('crane')} " + _("{name} with {load} at {radius}, slew {slew}")
    return "; ".join(
        words.format(name=gear.name, load=mass(load), radius=length(place.radius, 1), slew=f"{place.slew:g}°")
        for gear, (place, load) in case.others
        if gear.name not in but_for
    )


def loading_words(case: Case, all_stores: bool = True, lifting: Collection[str] = ()) -> str:
    """A posted chart holds for all stores; a lift plan only for those declared, and for working ranges."""
    condition, ranges = case.condition, store_ranges(case.vessel, case.fillings[0])
    ranges = {number: span for number, span in ranges.items() if all_stores or case.tanks[number].working_range}
    stores = {plain_key(case.tanks[number].name): number for number in ranges}
    fixed = {name: filling for name, filling in condition.tanks.items() if plain_key(name) not in stores}
    rest = condition_words(condition.model_dump(exclude={"attached"}) | {"tanks": fixed})
    parts = [
        _("{tank} from {least} to {most} %").format(tank=case.tanks[number].name, least=f"{least:g}", most=f"{most:g}")
        for number, (least, most) in ranges.items()
    ]
    parts.append(_("no ballast and no deck load") if rest == _("light vessel") else rest)
    parts += [_("{mass} in the hold").format(mass=mass(condition.cargo))] * bool(condition.cargo)
    parts += [own.name for own in condition.moments] + [f"{_('open')}: {name}" for name in condition.open]
    return "; ".join(filter(None, [*parts, beside(case, lifting)]))


def legend(charts: Sequence[LoadChart]) -> str:
    names = sorted({name for chart in charts for row in chart.limited_by for name in row})
    if len(names) == 1 and not LIMIT_MARKS[names[0]].strip():
        return _("Limited by: {marks}.").format(marks=criterion_name(names[0]))
    marks = "; ".join(f"{LIMIT_MARKS[name].strip() or _('no mark')} = {criterion_name(name)}" for name in names)
    return _("Limited by: {marks}.").format(marks=marks)


class Cell(NamedTuple):
    load: str
    mark: str = ""  # of what limits it
    least: str = ""
    reach: str = ""  # the true radius

    @property
    def marked(self) -> str:
        return f"{self.load} {self.mark or ' '}"


def cell(chart: LoadChart, row: int, column: int, empty_hook: float | None = None) -> Cell:
    """An `empty_hook` is no lift."""
    if empty_hook is not None and chart.permissible[row][column] <= empty_hook:
        return Cell(NO_LIFT)
    most, least, reach = (table[row][column] for table in (chart.permissible, chart.minimum, chart.true_radius))
    return Cell(
        number(most or 0, "t", 1, down),
        LIMIT_MARKS[chart.limited_by[row][column]].strip(),
        f"{_('min')} {number(least, 't', 1, up)}" if least and most else "",
        f"({number(reach, 'm', 1, up)})" if reach and most else "",
    )


def as_table(chart: LoadChart, radii: slice) -> tuple[list[str], list[list[str]]]:
    rows = range(len(chart.radii))[radii]

    def text(row: int, column: int) -> str:
        own = cell(chart, row, column)
        return f"{own.marked} {own.reach}" + f"\n{own.least}" * bool(own.least)

    body = [[f"{slew:g}°", *(text(row, column) for row in rows)] for column, slew in enumerate(chart.slews)]
    return [">Slew", *(f">{length(chart.radii[row], None)}" for row in rows)], body


def as_csv(charts: Sequence[LoadChart]) -> str:
    """Metric, as JSON is. The columns of a set-up come last, and only where a chart has them."""
    further = [key for key in _OF_A_SET_UP if any(getattr(chart, key) for chart in charts)]

    def of_set_up(chart: LoadChart, key: str) -> object:
        value = getattr(chart, key)
        return f"x {value[0]:g}, y {value[1]:g}" if isinstance(value, tuple) else value

    def rows() -> Iterator[Sequence[object]]:
        yield [
            "attached",
            "radius (m)",
            "slew (deg)",
            "permissible_load (t)",
            "minimum_load (t)",
            "limited_by",
            "true_radius (m)",
            *(_OF_A_SET_UP[key] for key in further),
        ]
        for chart in charts:
            tables: list[list[list[Any]]] = [chart.permissible, chart.minimum, chart.limited_by, chart.true_radius]
            for row, radius in enumerate(chart.radii):
                for column, slew in enumerate(chart.slews):
                    cells = [*(table[row][column] for table in tables), *(of_set_up(chart, key) for key in further)]
                    yield [" & ".join(chart.attached), radius, slew, *cells]

    return "".join(csv_lines(rows()))
