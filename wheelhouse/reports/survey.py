"""The proof of stability as a document, in the order of 17-7.2 i to vi."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from wheelhouse.amounts import amount, down, length, number, short, shown, unit_name, with_unit
from wheelhouse.i18n import N_, _
from wheelhouse.reports import drawings, load_chart
from wheelhouse.reports.assumptions import assumptions
from wheelhouse.reports.chapters import further_chapters
from wheelhouse.reports.condition_pages import describe_condition
from wheelhouse.reports.document import Document, Signers, clause_words, column, passed, verdict
from wheelhouse.reports.plots import BLUE, plot
from wheelhouse.reports.quantities import fixed, given, value_words
from wheelhouse.reports.vessel_data import describe_vessel, subject_of
from wheelhouse.rules.checklist import FLOATING_EQUIPMENT
from wheelhouse.rules.resolution61 import rule_limits
from wheelhouse.rules.rule_book import rule_sets
from wheelhouse.stability.chart import Runner, in_turn
from wheelhouse.stability.criteria import Criterion
from wheelhouse.survey.proof import Proved, Survey
from wheelhouse.survey.tables import CrossCurves, HullTables
from wheelhouse.vessel.condition import Condition
from wheelhouse.wording import criterion_name, heel_words

ANSWERS = {"yes": "pass", "no": "FAIL", "not_applicable": N_("does not apply"), None: "OPEN"}


def verdict_line(survey: Survey) -> str:
    if survey.passed:
        return _("PASSES: every calculation passes, and the checklist is complete.")
    open_, refused = (sum(item.answer == answer for item in survey.checklist) for answer in (None, "no"))
    parts = [_("the calculations pass") if survey.calculations_passed else _("the calculations do not pass")]
    parts += [_("checklist items answered no: {count}").format(count=refused)] * bool(refused)
    parts += [_("checklist items open: {count}").format(count=open_)] * bool(open_)
    return f"{_('NOT PASSED')}: {'; '.join(parts)}."


def _outcome(criteria: Iterable[Criterion]) -> list[str]:
    failing = ", ".join(dict.fromkeys(criterion_name(own.id) for own in criteria if not own.passed))
    return [passed(not failing), failing]


def _least(criteria: list[Criterion]) -> list[str]:
    values = (
        [own.value for own in criteria if own.id == id and own.value is not None]
        for id in ("freeboard", "safety_distance")
    )
    return [number(min(own), "m", 3, down) if own else "" for own in values]


def summary(survey: Survey) -> tuple[list[str], list[list[str]]]:
    figures = [column(_("Displace­ment"), "t"), f">{_('Heel')}", column("GM", "m"), column(_("Least freeboard"), "m")]
    headings = [_("Condition"), *figures, column(_("Least safety distance"), "m"), _("Verdict"), _("Fails on")]
    rows = []
    for count, proved in enumerate(survey.conditions, 1):
        calm, mass = proved.assessment.floating, fixed(proved.assessment.displacement, 1, "t")
        floats = [heel_words(calm.heel), number(calm.gm, "m", 2, down)] if calm else ["", ""]
        rows.append([f"{count}. {proved.name}", mass, *floats, *_least(proved.criteria), *_outcome(proved.criteria)])
    others = {
        _("Level at the maximum draught"): survey.at_maximum_draught,
        _("Damage"): [criterion for damage in survey.damage for criterion in damage.criteria],
        _("Equipment"): survey.equipment,
        _("Anchors"): survey.anchors.criteria if survey.anchors else [],
    }
    rows += [
        [name, "", "", "", *_least(criteria), *_outcome(criteria)] for name, criteria in others.items() if criteria
    ]
    width = len(headings) - (not any(row[-1] for row in rows))
    return headings[:width], [row[:width] for row in rows]


def _first_page(report: Document, survey: Survey, clause: str) -> None:
    vessel = survey.vessel
    rules = [
        _("UNECE Resolution 61; freeboard by {clause}").format(
            clause=clause_words(rule_limits(vessel).freeboard_clause)
        )
    ]
    size = " × ".join(fixed(own, 2, "m") for own in np.ptp(survey.conditions[0].case.bounds, axis=0))
    report.facts(
        [
            (_("Kind"), value_words("kind", vessel.kind)),
            (_("Length, breadth and depth"), f"{size} {unit_name('m')}"),
            (_("Maximum draught"), with_unit(given(vessel.max_draught, "m"), "m")),
            (_("Water density"), amount(vessel.water_density, "t/m³")),
            (_("Rules"), "; ".join([*rules, *(own.name for own in rule_sets(vessel))])),
            (_("Input, SHA-256"), vessel.checksum),
        ]
    )
    report.table([_("Finding"), ""], ([finding, passed(False)] for finding in survey.findings), empty="")
    if survey.bounds:
        report.heading(_("Bounds of this proof"), 3)
        report.points(survey.bounds)
    if survey.omitted:
        report.heading(_("Left out for want of data"), 3)
        report.points(words.replace("`", "") for words in survey.omitted)
    report.heading(_("Results beside the limits") + clause)
    report.table(*summary(survey))
    limits = survey.conditions[0].case.rules.limits(vessel, Condition())
    distance = length(limits.weathertight)
    if limits.unprotected != limits.weathertight:
        words = _("{tight} at weathertight openings and {other} at others")
        distance = words.format(tight=distance, other=length(limits.unprotected))
    words = _(
        "Heel and GM are in calm water. The least figures are of every state that was tried, against {freeboard} of "
        "freeboard, and a safety distance of {distance}."
    )
    report.text(words.format(freeboard=length(limits.freeboard), distance=distance))
    if survey.at_maximum_draught:
        report.heading(_("Level at the maximum draught"), 3)
        report.criteria(survey.at_maximum_draught)
    report.signatures()


def survey_report(survey: Survey, signers: Signers, run: Runner = in_turn) -> str:
    vessel = survey.vessel

    def clause(items: str) -> str:
        return f" (17-7.2 {items})" * (vessel.kind in FLOATING_EQUIPMENT)

    def blocks_of(proved: Proved) -> list[dict[str, Any]]:
        describe_condition(own := replace(report, blocks=[]), proved)
        return own.blocks

    report = Document(_("Proof of stability"), subject_of(vessel), signers, verdict_line(survey))
    _first_page(report, survey, clause("vi"))
    report.heading(_("Assumptions"), new_page=True)
    report.points(assumptions(survey))
    report.heading(_("Drawings and data") + clause("i"))
    report.figure(drawings.arrangement(vessel), drawings.caption(vessel))
    describe_vessel(report, vessel)
    for tables in survey.tables:
        pontoons = (
            _("With {pontoons}").format(pontoons=", ".join(tables.attached))
            if tables.attached
            else _("Without added pontoons")
        )
        report.heading(_("Hydrostatics and cross curves") + clause("ii"), new_page=True)
        report.heading(f"{pontoons} · " * (len(survey.tables) > 1) + _("On an even keel"), 3)
        _hydrostatics(report, tables)
        _cross_curves(report, tables.cross_curves)
    pages = run([partial(blocks_of, proved) for proved in survey.conditions])
    for count, (proved, blocks) in enumerate(zip(survey.conditions, pages, strict=True), 1):
        report.heading(f"{_('Condition')} {count}: {proved.name}" + clause("iii–v"), new_page=True)
        report.blocks += blocks
    _charts(report, survey)
    further_chapters(report, survey)
    report.heading(_("Checklist"), new_page=True)
    report.text(
        _("These cannot be calculated. The answers are the vessel file's, and an item without one is not passed.")
    )
    rows = ([item.id, item.text, verdict(ANSWERS[item.answer]), item.note or ""] for item in survey.checklist)
    report.table([_("Clause"), _("Requirement"), _("Answer"), _("Remark")], rows)
    return report.html()


def _hydrostatics(report: Document, tables: HullTables) -> None:
    columns = [(_("Draught"), "m", 2), (_("Displace­ment"), "t", 1), ("LCB", "m", 2), ("KB", "m", 3)]
    columns += [
        (_("Water plane"), "m²", 1),
        ("LCF", "m", 2),
        ("KMt", "m", 3),
        ("KMl", "m", 2),
        (_("Immersion"), "t/cm", 2),
    ]
    rows = (
        [fixed(value, places, unit) for value, (_name, unit, places) in zip(row, columns, strict=True)]
        for row in tables.hydrostatics
    )
    report.table([column(name, unit) for name, unit, _places in columns], rows)


def _cross_curves(report: Document, curves: CrossCurves) -> None:
    if len(curves.displacements) < 2:
        return
    report.heading(
        _("KN in {unit}, free to trim, with the deck and all openings closed").format(unit=unit_name("m")), 3
    )
    rows = ([fixed(mass, 1, "t"), *(fixed(kn, 3, "m") for kn in row)] for mass, row in zip(*curves[1:], strict=True))
    report.table([column(_("Displace­ment"), "t"), *(f">{heel:g}°" for heel in curves.heels)], rows)
    masses, levers = (
        np.array(curves.displacements) / shown("t").size,
        np.array(curves.kn, dtype=float) / shown("m").size,
    )
    with plot(2.5) as drawn:
        for count, (heel, line) in enumerate(zip(curves.heels, levers.T, strict=True)):
            marker = "os^vD<>x"[count]
            drawn.axes.plot(masses, line, color=BLUE, linewidth=0.8, marker=marker, markersize=3, label=f"{heel:g}°")
        drawn.axes.set(xlabel=f"{_('Displacement')}, {unit_name('t')}", ylabel=f"KN, {unit_name('m')}")
        drawn.axes.legend(loc="center left", bbox_to_anchor=(1.01, 0.5), fontsize=7.5)
    report.figure(drawn.svg)


def _chart_rows(survey: Survey, count: int) -> Iterator[list[str]]:
    case, chart = survey.charts[count]
    for row, radius in enumerate(chart.radii):
        cells = (load_chart.cell(chart, row, n, case.gears[case.number].empty_hook) for n in range(len(chart.slews)))
        yield [short(radius, "m"), *(f"{cell.marked}\n{cell.least}".strip() for cell in cells)]


def _charts(report: Document, survey: Survey) -> None:
    for count, (case, chart) in enumerate(survey.charts):
        if count == 0:
            report.heading(f"{_('Permissible load')}, {unit_name('t')} (17-3.4)", new_page=True)
            legend = load_chart.legend([own for _case, own in survey.charts])
            slews = any(len(own.slews) > 1 for _case, own in survey.charts)
            radius = _("The radius is the one with the hull level; the maker's table is read at the true radius.")
            report.text(f"{_('Each load holds 15° to either side of its slew.')} " * slews + f"{radius} {legend}")
        report.heading(load_chart.heading(chart, survey.vessel), 3)
        report.text(f"{_('Holds only for this loading')}: {load_chart.loading_words(case)}.")
        report.table([column(_("Radius"), "m"), *(f">{slew:g}°" for slew in chart.slews)], _chart_rows(survey, count))
