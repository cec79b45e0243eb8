"""The report of an inclining test (17-6): the result, and all the evidence that it rests on."""

import numpy as np

from wheelhouse.amounts import amount, length, mass, shown, unit_name
from wheelhouse.i18n import _
from wheelhouse.inclining.evaluation import InclineResult
from wheelhouse.inclining.sheet import InclineSheet, waterline_of
from wheelhouse.reports.document import Document, Signers, column
from wheelhouse.reports.plots import BLUE, INK, RED, plot
from wheelhouse.reports.quantities import fixed, point, stated
from wheelhouse.reports.vessel_data import axes_headings, subject_of
from wheelhouse.stability.case import Case
from wheelhouse.wording import heel_words, trim_words

Table = tuple[list[str], list[list[str]]]


def results(result: InclineResult) -> list[tuple[str, str]]:
    error = "" if result.gm_uncertainty is None else f" ± {length(result.gm_uncertainty, 3)}"
    return [
        (_("Draught amidships"), length(result.draught, 3)),
        (_("Trim"), trim_words(result.trim, 2)),
        (_("Displacement"), mass(result.displacement)),
        ("KM", length(result.km, 3)),
        (_("GM as inclined"), length(result.gm, 3) + error),
        (_("Free-surface correction"), length(result.free_surface, 3)),
        (_("KG = KM − GM − correction"), length(result.kg, 3)),
        (_("Scatter of the readings"), _("unknown") if result.scatter is None else f"{result.scatter:.3f}°"),
    ]


def reading_table(result: InclineResult) -> Table:
    readings = result.readings
    columns = {
        f">{_('No.')}": [str(count) for count in range(1, len(readings) + 1)],
        column(_("Mass shifted"), "t"): [fixed(own.mass or None, 2, "t") for own in readings],
        column(_("Shift"), "m"): [fixed(own.shift or None, 2, "m") for own in readings],
        column(_("Moment"), "t·m"): [fixed(own.moment, 1, "t·m") for own in readings],
    }
    by_pendulum = [{each.pendulum: each.deflection for each in own.deflections} for own in readings]
    for count in sorted({count for own in by_pendulum for count in own}):
        heading = column(_("Deflection {count}").format(count=count), "mm")
        columns[heading] = [fixed(own.get(count), 1, "mm") for own in by_pendulum]
    columns[f">{_('Heel')}"] = [heel_words(own.heel, 3) for own in readings]
    columns[f">{_('Off the line')}"] = [f"{round(own.residual, 3) + 0.0:+.3f}°" for own in readings]
    columns[_("Remark")] = ["" if own.used else _("left out") for own in readings]
    columns = {heading: cells for heading, cells in columns.items() if any(cells)}
    return list(columns), [list(row) for row in zip(*columns.values(), strict=True)]


def mass_table(result: InclineResult) -> Table:
    rows = [[_("as inclined"), fixed(result.displacement, 2, "t"), *point((result.lcg, result.tcg, result.kg))]]
    masses = [(_("less {name}").format(name=name), own) for name, own in result.deductions]
    masses.append((_("lightship"), result.lightship))
    if result.weights.mass != result.lightship.mass:
        masses.append((_("the same without gear and pontoons, for the vessel file"), result.weights))
    rows += [[name, fixed(own.mass, 2, "t"), *point(own.centre)] for name, own in masses]
    return ["", column(_("Mass"), "t"), *axes_headings()], rows


def _draughts(report: Document, case: Case, sheet: InclineSheet) -> None:
    report.heading(_("Draught readings"))
    misses = waterline_of(sheet.marks, case.middle).misses if sheet.marks else []
    figures = [_("Depth of the side"), _("Freeboard"), _("Draught"), _("Off the plane")]
    rows = (
        [
            mark.name,
            *(fixed(own, 2, "m") for own in mark.at),
            *(fixed(own, 3, "m") for own in (mark.depth, mark.freeboard, mark.immersion, miss)),
        ]
        for mark, miss in zip(sheet.marks, misses, strict=True)
    )
    headings = [_("Mark"), *axes_headings()[:2], *(column(name, "m") for name in figures)]
    report.table(headings, rows, empty=_("None are recorded: the draught and the trim were given as figures."))


def _pendulums(report: Document, result: InclineResult, sheet: InclineSheet) -> None:
    lengths = {each.pendulum: each.length for own in result.readings for each in own.deflections}
    names = {count: own.name for count, own in enumerate(sheet.pendulums, 1)}
    rows = ([str(count), names.get(count, ""), fixed(lengths[count], 0, "mm")] for count in sorted(lengths))
    headings = [_("Pendulum"), _("Where"), column(_("Length"), "mm")]
    report.table(headings, rows, empty=_("The heels were given as angles."))


def _line(report: Document, result: InclineResult) -> None:
    moments, heels, residuals, used = np.array([(r.moment, r.heel, r.residual, r.used) for r in result.readings]).T
    moments, labels = (
        moments / shown("t·m").size,
        (f"{_('Heel')} {_('to starboard')}, °", f"{_('Off the line')}, °"),
    )
    with plot(3.6, 2, sharex=True, height_ratios=[2.4, 1]) as drawn:
        order = moments.argsort()
        drawn.axes[0].plot(moments[order], (heels - residuals)[order], color=INK, linewidth=0.8, label=_("fitted line"))
        for axes, values, label in zip(drawn.axes, (heels, residuals), labels, strict=True):
            axes.plot(moments[used > 0], values[used > 0], "o", color=BLUE, markersize=4, label=_("readings"))
            if not used.all():
                axes.plot(moments[used == 0], values[used == 0], "x", color=RED, label=_("left out"))
            axes.set_ylabel(label)
        drawn.axes[0].legend()
        drawn.axes[1].set_xlabel(f"{_('Moment')} {_('to starboard')}, {unit_name('t·m')}")
    caption = _("Moment = Δ · GM · tan φ, with what the hull's exact form adds at each angle. ± is one standard error.")
    report.figure(drawn.svg, caption)


def incline_report(case: Case, result: InclineResult, sheet: InclineSheet, signers: Signers) -> str:
    vessel = case.vessel
    report = Document(_("Inclining test (17-6)"), subject_of(vessel), signers)
    report.heading(_("Result"))
    report.facts([*results(result), (_("Vessel file"), vessel.checksum[:16])])
    report.table(*mass_table(result))
    if result.notes:
        report.points(result.notes)
    report.heading(_("Circumstances"))
    data = sheet.model_dump(exclude={"format", "witnesses", "marks", "pendulums"})
    report.facts(stated(data))
    if sheet.water_density is None:
        words = _("The water's density was not measured; the vessel file's {density} is taken.")
        report.text(words.format(density=amount(vessel.water_density, "t/m³")))
    report.signatures(*((_("Witness"), name) for name in sheet.witnesses or [""]))
    _draughts(report, case, sheet)
    report.heading(_("Shifts and heels"))
    _pendulums(report, result, sheet)
    report.text(
        _("Shifts, moments and deflections are positive to starboard. The moment is that of all shifts so far.")
    )
    report.table(*reading_table(result))
    _line(report, result)
    report.heading(_("The vessel file's weights against the draught"))
    report.criteria([result.weight_check], as_advice=True)
    return report.html()
