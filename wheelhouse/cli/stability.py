"""Calculations for one vessel and condition."""

from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from wheelhouse.amounts import amount, current_units, down, mass, number, shown, unit_name, up
from wheelhouse.cli.all_cores import on_all_cores
from wheelhouse.cli.common import (
    Json,
    Language,
    Units,
    VesselFile,
    console,
    finish,
    numbers,
    print_json,
    print_table,
    use_language,
    use_units,
    write_out,
)
from wheelhouse.cli.papers import Author, Checker, Date, signers_of
from wheelhouse.errors import InputError
from wheelhouse.i18n import _
from wheelhouse.wording import criterion_name, criterion_row, figure, heel_words, moment_words, trim_words

if TYPE_CHECKING:
    from wheelhouse.rules.assessment import Assessment
    from wheelhouse.stability.case import Case
    from wheelhouse.stability.criteria import Criterion

_CONDITION_HELP = "The loading condition: a condition file, or the name of a condition in the vessel file."
ConditionFile = Annotated[str, typer.Argument(metavar="CONDITION", help=_CONDITION_HELP)]


def open_case(vessel_file: Path, condition: str | None, crane: bool = False, whole: bool = True) -> "Case":
    """A `whole` condition leaves no crane's rigging open."""
    from wheelhouse.open_files import load_condition, load_vessel, make_condition
    from wheelhouse.rules.rule_book import case_for

    vessel = load_vessel(vessel_file)
    if crane and not vessel.gear:
        raise InputError("this vessel has no crane", vessel_file)
    if condition is None:
        return case_for(vessel, make_condition({}, vessel, whole))
    named = None if Path(condition).is_file() else vessel.conditions.get(condition)
    return case_for(vessel, named or load_condition(condition, vessel, whole))


def print_criteria(criteria: Iterable["Criterion"], title: str = "", advice: bool = False) -> None:
    from wheelhouse.reports.document import verdict

    rows = []
    for criterion in criteria:
        name, value, limit, word = criterion_row(criterion.as_json())
        word = "advice" if advice and word == "FAIL" else word
        rows.append([name, criterion.clause, value, limit, verdict(word), criterion.note])
    print_table([_("Criterion"), _("Clause"), f">{_('Value')}", f">{_('Limit')}", "", ""], rows, title)


def assess(
    vessel: VesselFile,
    condition: ConditionFile,
    json: Json = False,
    angles: Annotated[
        str | None,
        typer.Option(
            metavar="DEGREES",
            help="Also print the righting lever GZ at these angles of heel: a list such as 0,5,10, or "
            "first:last:step such as 0:60:5.",
        ),
    ] = None,
    units: Units = None,
) -> None:
    """Check one loading condition against the stability rules."""
    from wheelhouse.rules.assessment import assess_case
    from wheelhouse.vessel.slips import slews_taken

    use_units(units)
    heels = numbers(angles, "--angles", -180, 180) if angles is not None else None
    case = open_case(vessel, condition)
    result = assess_case(case, heels)
    for note in slews_taken(case.vessel, case.condition):
        typer.echo(f"Note: {note}", err=True)
    if json:
        print_json(result.as_json())
    else:
        console().print(f"{case.vessel.name}: {'PASSES' if result.passed else 'FAILS'}", style="bold")
        _print_assessment(result)
    finish(result.passed)


def _print_assessment(result: "Assessment") -> None:
    from wheelhouse.reports.condition_pages import range_lines
    from wheelhouse.reports.document import column

    rows = [["displacement", mass(result.displacement)]]
    if floating := result.floating:
        rows += [["heel", heel_words(floating.heel, 2)], ["trim", trim_words(floating.trim, 2)]]
        figures = {
            name: getattr(floating, name) for name in ("draught", "gm", "freeboard", "safety_distance", "true_radius")
        }
        rows += [
            [criterion_name(name), figure(name, value, "m")] for name, value in figures.items() if value is not None
        ]
    print_table(["", ""], rows, "In calm water" if floating else "In calm water it finds no equilibrium")
    moments = (
        [row.name, row.clause, *moment_words(row.heeling, row.trimming, row.either_way)] for row in result.moments
    )
    print_table(["Moment", "Clause", column("Heeling", "kNm"), column("Trimming", "kNm")], moments)
    print_criteria(result.criteria, f"With {amount(result.heeling_moment, 'kNm', 1)} toward either side")
    if result.other_criteria:
        print_criteria(result.other_criteria, "With more margin")
    if result.advice:
        print_criteria(result.advice, "Beyond the rules", advice=True)
    if result.gz:
        print_table(
            [">Heel", column("GZ", "m")],
            ([f"{angle:g}°", "none" if gz is None else number(gz, "m", 3, down)] for angle, gz in result.gz),
        )
    lines = list(result.notes)
    if (check := result.check_formula) and check.heel is not None:
        lines.append(
            f"The formula of 17-7.5 gives {check.heel:.2f}° under {amount(check.moment, 'kNm', 0)}; "
            f"it holds up to {check.valid_to:.1f}°."
        )
    elif check:
        lines.append(f"The formula of 17-7.5 holds up to {check.valid_to:.1f}°, and this condition is beyond it.")
    if result.grab_load is not None:
        lines.append(f"A full grab counts as {mass(result.grab_load, 2, up)} (17-7.3).")
    console().print("\n" + "\n".join([*lines, *range_lines(result)]))


def chart(
    vessel: VesselFile,
    condition: Annotated[
        str | None, typer.Argument(metavar="CONDITION", help=f"{_CONDITION_HELP} Default: the light vessel.")
    ] = None,
    out: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE",
            help="Write to this file: a printable notice if its name ends in .html, or a table if in .csv.",
        ),
    ] = None,
    json: Json = False,
    csv: Annotated[bool, typer.Option("--csv", help="Print the charts as CSV, for a spreadsheet.")] = False,
    radii: Annotated[
        str | None,
        typer.Option(
            metavar="LENGTHS",
            help="Give the load at these radii, in metres or with a unit: a list such as 8,12,16, or first:last:step "
            "such as 20:100:10ft. Default: the maker's radii, and round ones between.",
        ),
    ] = None,
    slews: Annotated[
        str | None,
        typer.Option(
            metavar="DEGREES",
            help="Give the load at these slews, clockwise from the bow: a list such as 0,90,180, or first:last:step "
            "such as 0:355:5. The printable notice keeps its own. Default: every 30°.",
        ),
    ] = None,
    language: Language = None,
    crane: Annotated[
        str | None, typer.Option(metavar="NAME", help="On a vessel with several cranes, chart only this one.")
    ] = None,
    units: Units = None,
    author: Author = None,
    checker: Checker = None,
    date: Date = None,
) -> None:
    """Work out the permissible load by radius and slew.

    There is a chart for each duty, place of the crane and set of pontoons. Printed, they are the notice that clause
    17-3.4 asks for.
    """
    from wheelhouse.reports import load_chart
    from wheelhouse.reports.notice import notice
    from wheelhouse.stability.requests import charts_of, variants_of

    use_language(language)
    use_units(units)
    if out and out.suffix.lower() not in (".html", ".htm", ".csv"):
        raise InputError("--out takes a name that ends in .html or .csv", out)
    signers = signers_of(date, author, checker)
    case = open_case(vessel, condition, crane=True, whole=False)
    variants = variants_of(case, crane)
    shortest, longest = zip(*(each.case.gears[each.case.number].reach for each in variants), strict=True)
    along = sorted(set(numbers(radii, "--radii", min(shortest), max(longest), 100, "m"))) if radii else None
    around = None if slews is None else numbers(slews, "--slews", -360, 360, 361)
    if out and out.suffix.lower() != ".csv":
        write_out(out, notice(variants, along, signers, on_all_cores))
        if not json and not csv:
            return
    charts = charts_of(variants, along, around, 1 if json or csv else shown("m").size)
    if out and out.suffix.lower() == ".csv":
        write_out(out, load_chart.as_csv(charts), "utf-8-sig")
    if json:
        print_json({"vessel": case.vessel.name, "charts": [each.as_json() for each in charts]})
    elif csv:
        print(load_chart.as_csv(charts), end="")
    elif not out:
        console().print(
            f"{case.vessel.name}: permissible load in {unit_name('t')}, what limits it, and the true radius under it",
            style="bold",
        )
        for each in charts:
            width = max(1, (console().width - 6) // (15 if current_units() == "metric" else 18))
            for first in range(0, len(each.radii), width):
                headings, rows = load_chart.as_table(each, slice(first, first + width))
                print_table(headings, rows, load_chart.heading(each, case.vessel))
        console().print("\n" + load_chart.legend(charts))
