"""The notice of 17-3.4, for deck and cab: one page for each set-up, with all that it depends on."""

import math
from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

import numpy as np

from wheelhouse.amounts import amount, current_units, down, length, mass, number, short, shown, unit_name, up
from wheelhouse.i18n import N_, _
from wheelhouse.reports.document import Signers, render
from wheelhouse.reports.load_chart import NO_LIFT, Cell, cell, heading, legend, loading_words
from wheelhouse.reports.vessel_data import subject_of
from wheelhouse.rules.rule_book import rule_sets
from wheelhouse.stability.case import Case
from wheelhouse.stability.chart import LoadChart, Runner, in_turn, posted_chart
from wheelhouse.stability.criteria import AT_MOST
from wheelhouse.stability.requests import radii_for
from wheelhouse.stability.variants import Variant
from wheelhouse.vessel.maker_charts import ANY_TILT
from wheelhouse.vessel.rule_sets import AIR
from wheelhouse.vessel.sectors import arc_of, nearest_within
from wheelhouse.wording import criterion_name

_TITLES = {
    "metric": N_("PERMISSIBLE LOAD, TONNES"),
    "ft-lb": N_("PERMISSIBLE LOAD, POUNDS"),
    "ft-ton": N_("PERMISSIBLE LOAD, TONS OF 2000 LB"),
}
_ROWS, _ROWS_WITH_MINIMA = 16, 14  # that a page holds
_BY_SECTOR = "≤→"


def limit_words(case: Case, *in_tandem: Case) -> Iterator[tuple[str, str]]:
    """Within which the crane at work may work, and those that lift with it."""
    limits, tilts = case.limits, [own.gears[own.number].capacity.greatest_tilts for own in (case, *in_tandem)]
    speed = amount(math.sqrt(2 * limits.wind_pressure / AIR), "m/s", 0, down)
    windy = _("up to {speed}, on a load of up to {area}; less if the crane's maker says so")
    area = amount(case.condition.load_wind_area, "m²")
    if limits.calm:
        yield _("Wind"), _("none is allowed for")
    else:
        plain = _("up to {speed}, not counting the wind on the load; less if the crane's maker says so")
        yield _("Wind"), (windy if case.condition.load_wind_area else plain).format(speed=speed, area=area)
    parts = [f"{criterion_name(id)} {own.limit:g}°" for id in AT_MOST if (own := limits.strictest(id))]
    across, along = (min(filter(None, own), default=None) for own in zip(*tilts, strict=True))
    parts += [_("across the boom {angle}°").format(angle=f"{across:g}")] if across else []
    parts += [_("along the boom {angle}°").format(angle=f"{along:g}")] if along else []
    if parts:
        yield _("List at most"), "; ".join(parts)
    yield (
        _("Freeboard at least"),
        length(limits.freeboard, 2, up) + f"; {_('draught at most')} {length(case.vessel.max_draught, 2, down)}",
    )


def _list_needed(case: Case, chart: LoadChart, row: int, column: int, load: float) -> float:
    """The greatest list at which the maker allows a load in this cell, at the cell's true radius."""
    gear, reach = case.gears[case.number], chart.true_radius[row][column]
    slews = nearest_within(gear.slew_limits, chart.slews[column] + np.linspace(-14.9, 14.9, 7))
    return gear.capacity.greatest_list(load, chart.radii[row], reach, slews) if reach else ANY_TILT


def _row(case: Case, chart: LoadChart, row: int) -> list[Cell]:
    """With the least of all slews first, where there are several. A load that needs a more level hull says so."""
    gear, columns = case.gears[case.number], range(len(chart.slews))
    usual = gear.capacity.greatest_tilts[0] or ANY_TILT

    def with_list(own: Cell, most: float) -> Cell:
        return own._replace(reach=f"{own.reach} ≤{most:g}°") if most < usual and own.load != NO_LIFT else own

    lists = [_list_needed(case, chart, row, column, chart.permissible[row][column]) for column in columns]
    cells = [with_list(cell(chart, row, column, gear.empty_hook), lists[column]) for column in columns]
    if len(cells) == 1:
        return cells
    lowest, least = min(columns, key=chart.permissible[row].__getitem__), max(chart.minimum[row])
    if cells[lowest].load == NO_LIFT or least > chart.permissible[row][lowest]:
        return [Cell(NO_LIFT), *cells]
    lists = [_list_needed(case, chart, row, column, chart.permissible[row][lowest]) for column in columns]
    all_round = cells[lowest]._replace(least=f"{_('min')} {number(least, 't', 1, up)}" * bool(least), reach="")
    return [with_list(all_round, lists[0]) if len(set(lists)) == 1 else all_round._replace(reach=_BY_SECTOR), *cells]


def _notes(chart: LoadChart, empty_hook: float) -> Iterator[str]:
    yield _("The load is all that hangs from the tip, hook block included. Between two radii take the lower load.")
    yield from [_("The empty hook weighs {mass}.").format(mass=mass(empty_hook, 1, up))] * bool(empty_hook)
    yield _("No lift at a dash, or beyond the first and last radius.")
    yield f"{legend([chart])} {_('In brackets: the true radius under that load, heel included.')}"
    if any(any(row) for row in chart.minimum):
        yield _("min: the hook may not carry less. Shift ballast before setting down.")
        yield _("Between two radii take the higher minimum.")
    if limits := chart.slew_limits:
        only = _("The crane works only from {start}° clockwise to {end}°.")
        yield (
            only.format(start=f"{limits[0]:g}", end=f"{limits[1]:g}")
            if arc_of(limits)
            else _("The crane does not slew.")
        )


def _sheets(case: Case, chart: LoadChart) -> Iterator[dict[str, Any]]:
    empty_hook, has_one = case.gears[case.number].empty_hook, len(chart.slews) == 1
    columns = [f"{slew:g}°" + " ±15°" * (not has_one) for slew in chart.slews]
    columns = columns if has_one else [_("Any slew") if chart.slew_limits else _("All round"), *columns]
    rows = [(short(radius, "m"), _row(case, chart, row)) for row, radius in enumerate(chart.radii)]
    while len(rows) > 1 and all(load == NO_LIFT for load, *_more in rows[-1][1]):
        rows.pop()
    while len(rows) > 1 and all(load == NO_LIFT for load, *_more in rows[0][1]):
        rows.pop(0)
    terms = [(_("Holds only for this loading"), loading_words(case)), *limit_words(case)]
    if any("≤" in own.reach for _radius, cells in rows for own in cells):
        words = _("holds only up to that list across the boom; beyond it the maker allows less")
        if any(own.reach == _BY_SECTOR for _radius, cells in rows for own in cells):
            words += f". {_BY_SECTOR}: {_('as marked in each sector')}"
        terms.append((_("A load marked ≤"), words))
    most = _ROWS_WITH_MINIMA if any(map(any, chart.minimum)) else _ROWS
    most = max(most - sum(len(text) // 230 for _name, text in terms), 4)
    size = math.ceil(len(rows) / math.ceil(len(rows) / most))
    widest = max(len(load) for _radius, cells in rows for load, *_more in cells)
    for first in range(0, len(rows), size):
        own = rows[first : first + size]
        span = f" · {own[0][0]}–{own[-1][0]} {unit_name('m')}" * (size < len(rows))
        yield {
            "heading": heading(chart, case.vessel) + span,
            "terms": terms,
            "columns": columns,
            "rows": own,
            "size": round(
                min(
                    (8.5 if any(map(any, chart.minimum)) else 12) * most / len(own),
                    980 / (len(columns) + 1) / widest,
                    20,
                ),
                1,
            ),
            "notes": list(_notes(chart, empty_hook)),
        }


def notice(variants: Sequence[Variant], asked: Sequence[float] | None, signers: Signers, run: Runner = in_turn) -> str:
    vessel = variants[0].case.vessel
    variants = [variant for variant in variants if radii_for(variant, asked)]
    charts = run([partial(posted_chart, own, asked and radii_for(own, asked), shown("m").size) for own in variants])
    return render(
        "notice.html",
        _(_TITLES[current_units()]),
        subject_of(vessel),
        signers,
        sheets=[sheet for chart, own in zip(charts, variants, strict=True) for sheet in _sheets(own.case, chart)],
        checksum=vessel.checksum[:16],
        radius=f"{_('Radius')}, {unit_name('m')}",
        bow=_("BOW"),
        clause="; ".join([_("UNECE Resolution 61, 17-3.4"), *(rules.name for rules in rule_sets(vessel))]),
    )
