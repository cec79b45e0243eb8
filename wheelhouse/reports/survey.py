"""The proof of stability as a document, in the order of 17-7.2 i to vi."""

from collections.abc import Iterator

import numpy as np

from wheelhouse import __version__
from wheelhouse.events import condition_words
from wheelhouse.reports import drawings
from wheelhouse.reports import load_chart as notice
from wheelhouse.reports.chapters import further_chapters
from wheelhouse.reports.document import Document
from wheelhouse.reports.plots import BLUE, GREY, INK, RED, plot
from wheelhouse.reports.vessel_data import describe_vessel, fixed, in_words, point
from wheelhouse.rules.checklist import FLOATING_EQUIPMENT
from wheelhouse.rules.resolution61 import rule_limits
from wheelhouse.stability.kinds.spoil import spoil_density
from wheelhouse.survey.proof import Proved, Survey
from wheelhouse.survey.worst import STORES
from wheelhouse.units import GRAVITY
from wheelhouse.wording import criterion_name, criterion_row, down, figure, heel_words, moment_words, trim_words

ANSWERS = {"yes": "pass", "no": "FAIL", "not_applicable": "does not apply", None: "OPEN"}


def verdict(survey: Survey) -> str:
    open_, refused = (sum(item.answer == answer for item in survey.checklist) for answer in (None, "no"))
    parts = ["the calculations pass" if survey.calculations_passed else "the calculations do not pass"]
    parts += [f"{refused} checklist items are answered no"] * bool(refused) + [
        f"{open_} checklist items are open"
    ] * bool(open_)
    return (
        "PASSES: every calculation passes, and the checklist is complete."
        if survey.passed
        else f"NOT PASSED: {'; '.join(parts)}."
    )


def summary_rows(survey: Survey) -> Iterator[list[str]]:
    for number, proved in enumerate(survey.conditions, 1):
        least = [
            min((c.value for c in proved.criteria if c.id == id and c.value is not None), default=None)
            for id in ("freeboard", "safety_distance")
        ]
        failing = ", ".join(dict.fromkeys(criterion_name(c.id) for c in proved.criteria if not c.passed))
        cells = ["" if value is None else down(value, 3) for value in least]
        yield [
            f"{number}. {proved.name}",
            fixed(proved.assessment.displacement, 1),
            *cells,
            "FAIL" if failing else "pass",
            failing,
        ]

    others = {"Damage": [c for damage in survey.damage for c in damage.criteria], "Equipment": survey.equipment}
    for name, criteria in (others | {"Anchors": survey.anchors.criteria if survey.anchors else []}).items():
        if criteria:
            failing = ", ".join(dict.fromkeys(criterion_name(c.id) for c in criteria if not c.passed))
            yield [name, "", "", "", "FAIL" if failing else "pass", failing]


SUMMARY = ["Condition", ">Displacement, t", ">Least freeboard, m", ">Least safety distance, m", "Verdict", "Fails on"]


def survey_report(survey: Survey) -> str:
    vessel = survey.vessel
    numbered = vessel.kind in FLOATING_EQUIPMENT

    def clause(items: str) -> str:
        return f" (17-7.2 {items})" * numbered

    report = Document("Proof of stability", vessel.name, verdict(survey))
    report.facts(
        [
            ("Kind", vessel.kind.replace("_", " ")),
            ("Rules", f"UNECE Resolution 61; freeboard by {rule_limits(vessel).freeboard_clause}"),
            ("Water density", f"{vessel.water_density:g} t/m³"),
            ("Maximum draught", f"{vessel.max_draught:g} m"),
            ("Calculated by", f"Wheelhouse {__version__}"),
            ("Input, SHA-256", vessel.checksum),
        ]
    )
    report.heading("Results beside the limits" + clause("vi"))
    report.table(SUMMARY, summary_rows(survey))
    limits = rule_limits(vessel)
    report.text(
        f"The freeboard must be {limits.freeboard:.2f} m at least, and the safety distance {limits.weathertight:.2f} m "
        f"at weathertight openings and {limits.unprotected:.2f} m at others. Each condition has its own page."
    )
    if survey.findings:
        report.table(["Finding", ""], ([finding, "FAIL"] for finding in survey.findings))
    report.heading("Assumptions")
    report.points(_assumptions(survey))

    report.heading("Drawings and data" + clause("i"), new_page=True)
    report.figure(drawings.arrangement(vessel), drawings.CAPTION)
    describe_vessel(report, vessel)
    report.heading("Hydrostatics, on an even keel" + clause("ii"))
    headings = [
        ">Draught, m",
        ">Displace­ment, t",
        ">LCB, m",
        ">KB, m",
        ">Water plane, m²",
        ">LCF, m",
        ">KM, m",
        ">KM lengthwise, m",
        ">t/cm",
    ]
    for attached, rows in survey.hydrostatics:
        if len(survey.hydrostatics) > 1:
            report.heading(f"With {', '.join(attached)}" if attached else "Without added pontoons", 3)
        report.table(
            headings,
            (
                [fixed(value, places) for value, places in zip(row, (2, 1, 2, 3, 1, 2, 3, 2, 2), strict=True)]
                for row in rows
            ),
        )

    for number, proved in enumerate(survey.conditions, 1):
        report.heading(f"Condition {number}: {proved.name}" + clause("iii to v"), new_page=True)
        _condition(report, proved)
    _charts(report, survey)
    further_chapters(report, survey)
    report.heading("Checklist", new_page=True)
    report.text("These cannot be calculated. The answers are the vessel file's, and an item without one is not passed.")
    report.table(
        ["Clause", "Requirement", "Answer", "Note"],
        ([item.id, item.text, ANSWERS[item.answer], item.note or ""] for item in survey.checklist),
    )
    return report.html()


def _assumptions(survey: Survey) -> Iterator[str]:
    vessel, calm = survey.vessel, rule_limits(survey.vessel).calm
    yield "Metres, tonnes and kNm; g = 9.81 m/s². x runs forward from the stern, y to port, and z up from the keel."
    yield (
        "Each position is the first stable equilibrium from upright, free to sink and trim, from the exact volume of "
        "the hull below the water. Liquids really shift; a tank given by soundings counts by its free-surface moment."
    )
    if vessel.kind == "passenger_vessel":
        yield (
            "People stand on the highest decks, 1 m above them, and crowd to each side in turn. "
            "Wind: 0.25 kN/m² · area "
            "· (height above keel − T/2), at each condition's own draught. The moments do not fall with heel."
        )
    elif calm:
        yield "The limits are taken in calm water, with no heeling moment."
    else:
        yield (
            "Wind: c · 0.25 kN/m² · area · (height above keel − T/2), with T the maximum draught, and c 1.6 for solid "
            "and 1.2 for lattice (17-7.4.2). Moments marked ± act to each side in turn and do not fall with heel."
        )
    if gear := vessel.crane or vessel.backhoe:
        yield (
            f"The load acts at the tip, at rest and times {gear.dynamic_factor:g}. The maker's capacity is read at the "
            "list and the true radius of each position. Every slew is tried, in steps of 2.5°, unless a range is given."
        )
    if vessel.backhoe:
        yield "Each joint of the arm is put as far out and as high as the radius allows. The spuds carry nothing."
    if any(found.tanks for proved in survey.conditions for found in proved.worst):
        yield (
            f"Stores are tried from {STORES[0]:g} to {STORES[1]:g} %, "
            "and ballast as prescribed, unless a tank has a working range."
        )
    if any(proved.case.condition.current for proved in survey.conditions):
        yield "Cross current: ½ · density · drag · v² · L · T, on the lever from T/2 to the moorings."
    if vessel.propulsion:
        yield "Turning: 0.45 · block coefficient · v² · Δ / L · (KG − T/2) (15-3.6)."
    if vessel.hold:
        yield "A liquefied cargo keeps a level surface, and spills over the lowest point of the coaming."
    yield "Margins are rounded down and loads up. The texts used are Russian translations, read as the manual states."


def _condition(report: Document, proved: Proved) -> None:
    case, result = proved.case, proved.assessment
    report.text(
        f"Input: {in_words(case.condition.model_dump(exclude_defaults=True)) or 'nothing on board'}.",
        *["Tanks and passengers are in percent."] * bool(case.condition.passengers),
        *result.notes,
    )
    if case.gear and not case.condition.crane:
        report.text(f"The gear is stowed at {case.gear.stowed.radius:g} m and {case.gear.stowed.slew:g}°.")
    if result.grab_load and case.vessel.crane and (grab := case.vessel.crane.grab):
        report.text(
            f"A full grab: {grab.mass:g} t + {grab.volume:g} m³ · "
            f"{spoil_density(case.vessel, case.condition):g} t/m³ · 1.15 "
            f"= {result.grab_load:.2f} t (17-7.3)."
        )
    items, surfaces = case.items(*case.declared), {item.name: moment for item, moment in case.liquids}
    centre = sum(item.mass * item.at for item in items) / result.displacement
    rows = [
        [
            item.name,
            fixed(item.mass),
            *point(item.at),
            fixed(surfaces.get(item.name) if item.group == "tank" else None, 1),
        ]
        for item in items
    ]
    rows.append(
        ["Total", fixed(result.displacement), *point(np.asarray(centre)), fixed(sum(surfaces.values()) or None, 1)]
    )
    report.table(["Weight", ">Mass, t", ">x", ">y", ">z", ">Free surface, t·m"], rows, total=True)
    moments = (
        [row.name, row.clause, *moment_words(row.heeling, row.trimming, row.either_way)] for row in result.moments
    )
    report.table(
        ["Moment (of weights: about the upright centre of buoyancy)", "Clause", ">Heeling, kNm", ">Trimming, kNm"],
        moments,
    )
    if floating := result.floating:
        report.text(
            f"In calm water: heel {heel_words(floating.heel, 2)}, trim {trim_words(floating.trim, 2)}, "
            f"draught {floating.draught:.3f} m, GM {down(floating.gm, 3)} m, "
            f"freeboard {figure('', floating.freeboard, 'm')}."
        )
    if (check := result.check_formula) and check.heel is not None and floating:
        report.text(
            f"Check by 17-7.5, valid to {check.valid_to:.1f}°: {check.moment:.0f} kNm = 10 · Δ · GM · sin φ gives "
            f"φ = {check.heel:.2f}°, where the exact righting moment is {check.exact_moment:.0f} kNm."
        )
    _curve(report, proved)
    _criteria(report, proved)
    if result.permissible_load is not None and case.condition.crane:
        span = f"{result.minimum_load:.2f} to " * bool(result.minimum_load) + f"{result.permissible_load:.2f} t"
        report.text(
            f"Permissible load at this radius and slew: {span}, limited by {criterion_name(result.limited_by or '')}."
        )


def _criteria(report: Document, proved: Proved) -> None:
    criteria, worst = proved.assessment.criteria + proved.assessment.advice, {w.criterion.id: w for w in proved.worst}
    if not worst:
        report.criteria(criteria)
        return
    rows = []
    for criterion in criteria:
        name, value, limit, verdict = criterion_row(criterion.as_json())
        row = [name, criterion.clause, value, limit, "", criterion.note]
        found = worst.get(criterion.id)
        if found and (criterion.id != "equilibrium" or not found.criterion.passed):
            _, least, bound, other = criterion_row(found.criterion.as_json())
            places = [f"slew {found.slew:g}°"] if found.slew is not None else []
            places += [f"{tank} {filling:g} %" for tank, filling in found.tanks.items()]
            row[4:] = (
                least if bound == limit else f"{least} {bound}",
                ", ".join(filter(None, [*places, found.criterion.note])),
            )
            verdict = verdict if found.criterion.passed else other
        advice = criterion in proved.assessment.advice and not criterion.passed
        rows.append([*row, "advice" if advice else verdict])
    report.table(["Criterion", "Clause", ">As given", ">Limit", ">Worst found", "Where", "Verdict"], rows)


def _curve(report: Document, proved: Proved) -> None:
    result = proved.assessment
    angles, levers = np.array(result.gz, dtype=float).T
    if np.isnan(levers).all():
        return
    side = -1 if result.floating and result.floating.heel < -0.005 else 1
    toward = angles * side >= 0
    angles, levers = np.abs(angles[toward]), side * levers[toward]
    weights, heeling = (
        -levers[angles.argmin()],
        result.heeling_moment
        / (GRAVITY * result.displacement)
        * (proved.case.limits.heel_only or not proved.case.limits.calm),
    )
    with plot(1.95) as drawn:
        axes, offset = drawn.axes, weights * np.cos(np.radians(angles))
        axes.plot(angles, levers + offset, color=BLUE, label="righting lever")
        if abs(weights) > 1e-3:
            axes.plot(angles, offset, color=GREY, linestyle=":", label="heeling lever of the weights")
        if heeling:
            axes.plot(angles, offset + heeling, color=RED, linestyle="--", label="with the applied moments")
        axes.axhline(0, color=INK, linewidth=0.7)
        peak = max(float(np.nanmax(levers + offset)), weights + heeling, 0.05)
        axes.set(
            xlim=(0, 60),
            ylim=(-0.25 * peak, 1.15 * peak),
            xlabel=f"heel to {'starboard' if side > 0 else 'port'}, °",
            ylabel="lever, m",
        )
        axes.legend(loc="upper right", fontsize=7.5)
    order = angles.argsort()
    table = "; ".join(
        f"{angle:g}°: {lever:.3f}"
        for angle, lever in zip(angles[order][5:41:5], (levers + offset)[order][5:41:5], strict=True)
    )
    report.figure(drawn.svg, f"Righting lever in m, free to trim, at {table}.")


def _charts(report: Document, survey: Survey) -> None:
    for number, (case, chart) in enumerate(survey.charts):
        if number == 0:
            report.heading("Permissible load in t (17-3.4)", new_page=True)
            loading = condition_words(case.condition.model_dump(exclude={"attached"}))
            report.text(
                f"For this loading: {loading}. Each load holds 15° to either side of its slew.",
                notice.legend([c for _, c in survey.charts]),
            )
        report.heading(notice.heading(chart, survey.vessel), 3)
        rows = (
            [
                f"{radius:g}",
                *(" ".join(notice.cell(chart, row, column)[:2]).strip() for column in range(len(chart.slews))),
            ]
            for row, radius in enumerate(chart.radii)
        )
        report.table([">Radius, m", *(f">{slew:g}°" for slew in chart.slews)], rows)
