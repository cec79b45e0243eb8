"""Every input of a proof, in tables, so that each result can be followed back to it."""

from collections.abc import Iterable, Sequence

from wheelhouse.amounts import amount, length, short, unit_name
from wheelhouse.i18n import N_, _
from wheelhouse.reports.document import Document, Subject, column
from wheelhouse.reports.quantities import fixed, given, in_a_line, label_of, point, side_by_side, value_words
from wheelhouse.rules.rule_book import case_for
from wheelhouse.stability.fillings import STORES
from wheelhouse.vessel.booklet import Booklet
from wheelhouse.vessel.condition import Condition
from wheelhouse.vessel.dredging import Backhoe
from wheelhouse.vessel.gear import Crane, Duty
from wheelhouse.vessel.maker_charts import Chart, ChartTable
from wheelhouse.vessel.model import Vessel
from wheelhouse.vessel.sectors import arc_of
from wheelhouse.vessel.shapes import HullPart, Shape, Tank
from wheelhouse.wording import crane_title

_TABLES_ABREAST = 6
_OTHER_PARTS = {
    "ladder": N_("Ladder"),
    "leader": N_("Leader"),
    "propulsion": N_("Propulsion"),
    "certificate": N_("Certificate"),
    "authority": N_("Freeboard set by the authority"),
}


def subject_of(vessel: Vessel) -> Subject:
    return Subject(vessel.name, vessel.number, vessel.owner)


def axes_headings() -> list[str]:
    return [column(axis, "m") for axis in "xyz"]


def _extent_headings() -> list[str]:
    return [_("Form"), *axes_headings(), column(_("Volume"), "m³")]


def _form(shape: Shape) -> str:
    if shape.mesh:
        return _("mesh of {count} triangles").format(count=len(shape.mesh.triangles))
    if shape.offsets:
        return _("offsets at {count} stations").format(count=len(shape.offsets.stations))
    if isinstance(shape, HullPart) and shape.booklet:
        return _("solid that stands for the booklet")
    if isinstance(shape, Tank) and shape.table:
        return _("soundings")
    rakes = shape.box.model_dump(include={"rake_aft", "rake_fore"}, exclude_defaults=True) if shape.box else {}
    sizes = [
        f"{label_of(key)} {short(own['length'], 'm')} × {length(own['height'], None)}" for key, own in rakes.items()
    ]
    section = [in_a_line({"section": shape.prism.section})] if shape.prism else []
    return ", ".join([label_of(shape.forms[0]), *sizes, *section])


def _extent(shape: Shape) -> list[str]:
    if isinstance(shape, Tank) and shape.table:
        return [_form(shape), *point(shape.centre), fixed(shape.capacity, 1, "m³")]
    spans = [f"{fixed(low, 2, 'm')} … {fixed(high, 2, 'm')}" for low, high in shape.solid.bounds.T]
    return [_form(shape), *spans, fixed(shape.solid.volume, 1, "m³")]


def difference_headings() -> list[str]:
    return [_("Figure"), _("Furthest off"), f">{_('Booklet')}", f">{_('Solid')}", f">{_('Tolerance')}"]


def difference_rows(booklet: Booklet) -> list[list[str]]:
    """How closely the solid that stands for a booklet's hull meets its tables."""
    units = {N_("displacement"): "t", N_("water plane"): "m²", "MCT": "t·m/cm"}
    return [
        [_(figure), where, *(amount(value, units.get(figure, "m"), 3) for value in values)]
        for figure, where, *values in booklet.differences
    ]


def scope_words(table: ChartTable) -> str:
    words = [_("{angle}° of list").format(angle=f"{table.max_list:g}")]
    words += [_("{angle}° of trim").format(angle=f"{table.max_trim:g}")] if table.max_trim else []
    words += [f"{_('slew')} {table.sector[0]:g}° … {table.sector[1]:g}°"] if table.sector else []
    boom = [_("boom {length}").format(length=length(table.boom_length, None))] if table.boom_length else []
    return ", ".join(words + boom)


def _describe_chart(report: Document, chart: Chart) -> None:
    between = _("straight between radii") if chart.between_radii == "linear" else _("the next longer radius counts")
    report.heading(_("The maker's capacity in {unit}; {between}").format(unit=unit_name("t"), between=between), 3)
    for first in range(0, len(chart.tables), _TABLES_ABREAST):
        tables = chart.tables[first : first + _TABLES_ABREAST]
        loads = [dict(table.capacity) for table in tables]
        rows = (
            [given(radius, "m"), *(given(own[radius], "t") if radius in own else "" for own in loads)]
            for radius in sorted({radius for own in loads for radius in own})
        )
        report.table([column(_("Radius"), "m"), *(f">{scope_words(table)}" for table in tables)], rows)


def _describe_gear(report: Document, title: str, gear: Crane | Backhoe | Duty) -> None:
    report.heading(title, 3)
    data = gear.model_dump(
        exclude={"chart": True, "duties": True, "name": True, "luffing": {"table"}}, exclude_none=True
    )
    if not data.get("superstructure", {}).get("mass", True):
        del data["superstructure"]
    if "slew_limits" in data and not arc_of(data["slew_limits"]):  # it does not slew
        data["slew"] = data.pop("slew_limits")[0]
    report.table(*side_by_side(data), empty="")
    if not isinstance(gear, Backhoe) and gear.luffing:
        units = {_("Radius"): "m", _("Tip above keel"): "m", _("Moment"): "t·m", _("Centre above keel"): "m"}
        rows = ([short(*pair) for pair in zip(row, units.values(), strict=True)] for row in gear.luffing.table)
        report.table([column(*pair) for pair in units.items()], rows)
    if gear.chart:
        _describe_chart(report, gear.chart)
    for name, duty in gear.duties.items() if isinstance(gear, Crane) else ():
        _describe_gear(report, f"{title}, {label_of('duty')} {name}", duty)


def _section(
    report: Document, title: str, headings: Sequence[str], rows: Iterable[Sequence[str]], needed: bool = False
) -> None:
    if (rows := list(rows)) or needed:
        report.heading(title, 3)
        report.table(headings, rows, empty=_("The vessel file lists none."))


def _tank_use(tank: Tank) -> str:
    span = tank.working_range or (None if tank.is_ballast else STORES)
    return f"{span[0]:g} … {span[1]:g} %" if span else _("ballast")


def describe_vessel(report: Document, vessel: Vessel) -> None:
    limits, name = case_for(vessel, Condition()).limits, _("Name")
    parts = [[part.name + f" ({_('optional')})" * part.optional, *_extent(part)] for part in vessel.hull]
    parts += [[_("hold"), *_extent(vessel.hold)]] if vessel.hold else []
    _section(report, _("Hull"), [name, *_extent_headings()], parts)
    if (part := vessel.booklet) and part.booklet:
        report.text(
            _("The hull is known by its booklet. A solid stands for it, and meets the booklet's tables as follows.")
        )
        report.table(difference_headings(), difference_rows(part.booklet))
    masses: list[tuple[str, float, Sequence[float] | None]] = [(own.name, own.mass, own.at) for own in vessel.weights]
    masses += [(own.name, own.mass, own.centre) for own in vessel.hull if own.mass]
    rows = ([whose, fixed(mass, 2, "t"), *point(at)] for whose, mass, at in masses)
    _section(report, _("Lightship"), [name, column(_("Mass"), "t"), *axes_headings()], rows)
    rows = (
        [f"T{n} {tank.name}", *_extent(tank), fixed(tank.density, 3, "t/m³"), _tank_use(tank)]
        for n, tank in enumerate(vessel.tanks, 1)
    )
    _section(report, _("Tanks"), [name, *_extent_headings(), column(_("Density"), "t/m³"), _("Use")], rows)
    rows = (
        [f"C{n} {space.name}", *_extent(space), f"{100 * space.permeability:.0f}"]
        for n, space in enumerate(vessel.compartments, 1)
    )
    _section(report, _("Compartments"), [name, *_extent_headings(), column(_("Permeability"), "%")], rows)
    rows = (
        [
            f"O{n} {hole.name}",
            *point(hole.at),
            value_words("", hole.weathertight),
            fixed(limits.weathertight if hole.weathertight else limits.unprotected, 2, "m"),
        ]
        for n, hole in enumerate(vessel.openings, 1)
    )
    headings = [name, *axes_headings(), _("Weathertight"), column(_("Least safety distance"), "m")]
    _section(report, _("Openings"), headings, rows, needed=True)
    rows = (
        [
            own.name,
            fixed(own.area, 1, "m²"),
            fixed(own.front_area or None, 1, "m²"),
            fixed(own.height, 2, "m"),
            value_words("shape", own.shape),
        ]
        for own in vessel.windage
    )
    headings = [
        name,
        column(_("Side"), "m²"),
        column(_("Front"), "m²"),
        column(_("Centre above keel"), "m"),
        _("Shape"),
    ]
    _section(report, _("Windage"), headings, rows, needed=True)
    _describe_equipment(report, vessel)


def _describe_equipment(report: Document, vessel: Vessel) -> None:
    for name, gear in zip(vessel.gear_names, vessel.gear, strict=True):
        _describe_gear(report, _("Backhoe") if vessel.backhoe else crane_title(name), gear)
    for key, title in _OTHER_PARTS.items():
        if part := getattr(vessel, key):
            _section(report, _(title), *side_by_side(part.model_dump(exclude_none=True)))
    rows = ([own.name, fixed(own.volume, 1, "m³"), *point(own.at)] for own in vessel.pipes)
    _section(report, _("Pipes"), [_("Name"), column(_("Volume"), "m³"), *axes_headings()], rows)
    rows = (
        [
            own.name,
            *point(own.at),
            fixed(own.height, 2, "m"),
            fixed(own.mass or None, 2, "t"),
            fixed(own.wind_area or None, 1, "m²"),
        ]
        for own in vessel.spuds
    )
    _section(report, _("Spuds"), [_("Name"), *axes_headings(), column(_("Mass"), "t"), column(_("Side"), "m²")], rows)
