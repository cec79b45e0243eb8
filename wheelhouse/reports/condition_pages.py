"""One condition of the proof of stability: its weights, moments, righting curve and criteria."""

from collections.abc import Iterator

import numpy as np

from wheelhouse.amounts import amount, down, length, mass, number, shown, unit_name, up
from wheelhouse.events import rigging_words
from wheelhouse.i18n import N_, _, capital
from wheelhouse.reports.document import Document, clause_words, column, note_words, verdict
from wheelhouse.reports.plots import BLUE, GREY, INK, RED, WATER, plot
from wheelhouse.reports.quantities import fixed, in_a_line, in_sentences, point
from wheelhouse.reports.vessel_data import axes_headings
from wheelhouse.rules.assessment import Assessment, Floating
from wheelhouse.rules.rule_book import rule_sets
from wheelhouse.stability.case import Case
from wheelhouse.stability.kinds.grab_dredger import grab_load
from wheelhouse.stability.kinds.spoil import spoil_density
from wheelhouse.survey.curve import Curve, righting_curve
from wheelhouse.survey.proof import Proved
from wheelhouse.survey.worst import Worst
from wheelhouse.wording import crane_title, criterion_name, criterion_row, heel_words, moment_words, trim_words

_ENDS = {
    "opening": N_("flooding angle {angle}: {name}"),
    "coaming": N_("the coaming dips at {angle}"),
    "vanishing": N_("the lever vanishes at {angle}"),
    "booklet": N_("the booklet ends at {angle}"),
}


_FULL_OR_EMPTY = {  # by whether it has buckets, and whether they are full
    (True, True): N_("buckets full"),
    (True, False): N_("buckets empty"),
    (False, True): N_("pipes full"),
    (False, False): N_("pipes empty"),
}


def _full_or_empty(case: Case, is_full: bool) -> str:
    return _(_FULL_OR_EMPTY[bool(case.vessel.ladder and case.vessel.ladder.buckets), is_full])


def floating_headings() -> list[str]:
    lengths = (_("Draught aft"), _("Draught amidships"), _("Draught forward"))
    return [
        *(column(name, "m") for name in lengths),
        f">{_('Heel')}",
        f">{_('Trim')}",
        column("GM", "m"),
        column(_("Freeboard"), "m"),
    ]


def floating_cells(floating: Floating | None) -> list[str]:
    if floating is None:
        return [""] * len(floating_headings())
    draughts = (fixed(own, 2, "m") for own in (floating.draught_aft, floating.draught, floating.draught_forward))
    freeboard = "" if floating.freeboard is None else number(floating.freeboard, "m", 2, down)
    return [
        *draughts,
        heel_words(floating.heel, 2),
        trim_words(floating.trim, 2),
        number(floating.gm, "m", 2, down),
        freeboard,
    ]


def weights_table(report: Document, case: Case) -> None:
    items, surfaces = case.items(*case.declared), {item.name: moment for item, moment in case.liquids}
    fillings = {
        tank.name: f", {filling:g} %" for tank, filling in zip(case.vessel.tanks, case.fillings[0], strict=False)
    }
    total = sum(item.mass for item in items)
    rows = [
        [
            item.name + fillings.get(item.name, "") * (item.group == "tank"),
            fixed(item.mass, 2, "t"),
            *point(item.at),
            fixed(surfaces.get(item.name) if item.group == "tank" else None, 1, "t·m"),
        ]
        for item in items
    ]
    centre = np.asarray(sum(item.mass * item.at for item in items) / total)
    rows.append([_("Total"), fixed(total, 2, "t"), *point(centre), fixed(sum(surfaces.values()) or None, 1, "t·m")])
    headings = [_("Weight"), column(_("Mass"), "t"), *axes_headings(), column(_("Free surface"), "t·m")]
    report.table(headings, rows, total=True)


def _whose(crane: str | None) -> str:
    return f"{crane_title(crane)}: " if crane else ""


def _gear_words(case: Case) -> Iterator[str]:
    for own in map(case.at_work, range(len(case.gears))):
        gear = own.gears[own.number]
        if not own.lift:
            words = _("The gear is stowed at {radius} and {slew}°, without load, hook block or grab.")
            yield _whose(gear.name) + words.format(radius=length(gear.stowed.radius, 1), slew=f"{gear.stowed.slew:g}")
        elif (full := grab_load(gear, case.vessel, case.condition)) and gear.grab:
            density = amount(spoil_density(case.vessel, case.condition), "t/m³")
            sum_up = f"{mass(gear.grab.mass, None)} + {amount(gear.grab.volume, 'm³')} · {density} · 1.15"
            yield f"{_('Full grab')}: {sum_up} = {mass(full, 2)} (17-7.3)."


def describe_condition(report: Document, proved: Proved) -> None:
    case, result = proved.case, proved.assessment
    given = [*in_sentences(case.condition.model_dump(exclude={"weights", "tanks", "pumping"}, exclude_defaults=True))]
    if case.vessel.pipes or case.vessel.ladder:
        given.append(f"{capital(_full_or_empty(case, case.condition.pumping))}.")
    of_the_rules = [_(note) for rules in rule_sets(case.vessel) for note in rules.notes]
    if notes := [*given, *_gear_words(case), *(note for note in result.notes if note not in of_the_rules)]:
        report.text(" ".join(notes))
    weights_table(report, case)
    moments = (
        [row.name, clause_words(row.clause), *cells]
        for row in result.moments
        if any(cells := moment_words(row.heeling, row.trimming, row.either_way))
    )
    report.table(
        [_("Moment"), _("Clause"), column(_("Heeling"), "kNm"), column(_("Trimming"), "kNm")], moments, empty=""
    )
    if result.floating:
        report.table(["", *floating_headings()], [[_("In calm water"), *floating_cells(result.floating)]])
    if (check := result.check_formula) and check.heel is not None and result.floating:
        words = _("Check by 17-7.5, valid to {valid}°: {moment} gives {heel}°, where the exact moment is {exact}.")
        moment, exact = (amount(own or 0, "kNm", 0) for own in (check.moment, check.exact_moment))
        report.text(words.format(valid=f"{check.valid_to:.1f}", moment=moment, heel=f"{check.heel:.2f}", exact=exact))
    if any(case.at_work(number).lift for number in range(len(case.gears))):
        report.text(" ".join(range_lines(result)))
    if proved.scope == "gm alone":
        report.text(_("In this condition only GM must be proved."))
    elif curve := righting_curve(case, result):
        _draw(report, curve, spills=bool(case.condition.cargo and case.condition.liquefied))
    report.heading(f"{_('Criteria')}: {proved.name}", 3)  # they may stand on the next page
    _criteria(report, proved)


def range_lines(result: Assessment) -> Iterator[str]:
    """The permissible load of each crane, where it stands."""
    ranges = [(_whose(own.name), own.permissible_load, own.minimum_load, own.limited_by) for own in result.cranes or ()]
    if not ranges and result.permissible_load is not None:
        ranges = [("", result.permissible_load, result.minimum_load or 0, result.limited_by or "")]
    for whose, most, least, why in ranges:
        words = _("Permissible load here: {load}, limited by {criterion}.")
        yield whose + words.format(load=mass(most, 2, down), criterion=criterion_name(why))
        if least:
            words = _("Minimum load here: {load}. Shift ballast before setting down.")
            yield whose + words.format(load=mass(least, 2, up))


def _where(found: Worst, case: Case) -> Iterator[str]:
    number = [gear.name for gear in case.gears].index(found.crane) if found.crane else 0
    if found.slew is not None and found.load is not None and found.radius is not None:
        declared, load = case.hoistings[number]
        is_as_given = np.allclose((load, declared.radius), (found.load, found.radius))
        words = _("slew {slew}°") if is_as_given else _("{load} at {radius}, slew {slew}°")
        place = words.format(
            load=mass(found.load), radius=length(found.radius, 1), slew=f"{found.slew:.1f}".removesuffix(".0")
        )
        yield f"{found.crane}: {place}" if found.crane else place
    yield from (f"{name}: {slew:.0f}°" for name, slew in found.other_slews.items())
    if found.at and not getattr(case.condition.lift_of(case.gears[number].name), "at", None):
        yield rigging_words(None, None, None, found.at).replace(" ", "\xa0")
    yield from (f"{tank} {filling:g}\xa0%" for tank, filling in found.tanks.items())
    own = case.condition.model_dump(mode="json")
    changes = {key: value for key, value in found.changes.items() if value != own[key]}
    if piling := changes.pop("piling", None):
        rakes = {key: piling[key] for key in ("rake", "side_rake")}
        yield in_a_line(rakes) if piling["pull"] else _("without the pile")
    yield from [_("not digging")] * (changes.pop("digging", None) is False)
    if (is_full := changes.pop("pumping", None)) is not None:
        yield _full_or_empty(case, is_full)
    yield in_a_line(changes)
    yield note_words(found.criterion)


def _criteria(report: Document, proved: Proved) -> None:
    result, worst = proved.assessment, {w.criterion.id: w for w in proved.worst}
    criteria = result.criteria + (result.other_criteria or []) + result.advice
    criteria += [own.criterion for id, own in worst.items() if id not in {each.id for each in criteria}]
    rows = []
    for criterion in criteria:
        name, value, limit, word = criterion_row(criterion.as_json())
        row = [name, clause_words(criterion.clause), value, limit, "", note_words(criterion)]
        found = worst.get(criterion.id)
        if any(criterion is own for own in result.other_criteria or ()):
            found, row[5] = None, "; ".join(filter(None, [row[5], _("a row above has less margin")]))
        says_nothing = criterion.id == "equilibrium" or (criterion.id == "crane_chart" and found and found.load is None)
        if found and not (says_nothing and found.criterion.passed):
            _name, least, bound, other = criterion_row(found.criterion.as_json())
            clause = [clause_words(found.criterion.clause)] * (found.criterion.clause != criterion.clause)
            row[4:] = (
                least if bound == limit else f"{least} {bound}",
                ", ".join(filter(None, [*clause, *_where(found, proved.case)])),
            )
            word = word if found.criterion.passed else other
        word = "advice" if criterion in result.advice and not criterion.passed else word
        rows.append([*row[:4], *row[4:5] * bool(worst), row[5], verdict(word)])
    figures = [_("As given"), _("Limit"), _("Worst found")] if worst else [_("Result"), _("Limit")]
    report.table([_("Criterion"), _("Clause"), *(f">{name}" for name in figures), _("Where"), _("Verdict")], rows)


def _draw(report: Document, curve: Curve, spills: bool) -> None:
    """The marks are named in a legend beside it, where they cannot overlap."""
    size, angles = shown("m").size, curve.angles
    righting, heeling, end = curve.righting / size, curve.heeling / size, float(angles[-1])
    with plot(1.9) as drawn:
        axes = drawn.axes
        axes.plot(angles, righting, color=BLUE, label=_("righting lever"))
        if abs(curve.of_weights[0]) > 1e-3 and not np.allclose(curve.of_weights, curve.heeling):
            axes.plot(
                angles, curve.of_weights / size, color=GREY, linestyle=":", label=_("heeling lever of the weights")
            )
        if abs(curve.heeling[0]) > 1e-3:
            axes.plot(angles, heeling, color=RED, linestyle="--", label=_("heeling lever of all moments"))
        if curve.area[1] > curve.area[0]:
            span, words = np.linspace(*curve.area, 60), _("area {area}, {start}° to {end}°")
            levers = (np.interp(span, angles, own) for own in (heeling * curve.above_heeling, righting))
            words = words.format(
                area=amount(curve.area_size, "m·rad", 3, down), start=f"{span[0]:.1f}", end=f"{span[-1]:.1f}"
            )
            axes.fill_between(span, *levers, color=WATER, label=words)
        marks = (
            (curve.equilibrium, "o", _("equilibrium {angle}")),
            (curve.deck_edge, "v", _("deck edge dips at {angle}")),
        )
        for angle, marker, words in marks:
            if angle is not None:
                lever, words = np.interp(angle, angles, righting), words.format(angle=f"{angle:.1f}°")
                axes.plot(angle, lever, marker, color=INK, markersize=4.5, label=words, clip_on=False)
        if curve.end in _ENDS:
            words = _(_ENDS[curve.end]).format(angle=f"{end:.1f}°", name=curve.opening[:22])
            axes.axvline(end, color=RED, linewidth=1, label=words)
        axes.axhline(0, color=INK, linewidth=0.7)
        side = _("to starboard") if curve.side > 0 else _("to port")
        axes.set(
            xlim=(0, 10 * (end // 10 + (end < 60))), xlabel=f"{_('heel')} {side}, °", ylabel=f"GZ, {unit_name('m')}"
        )
        axes.legend(loc="center left", bbox_to_anchor=(1.01, 0.5), fontsize=7.5)
    marked = [angle for angle in (2, 5, 10, 15, 20, 30, 40, 50, 60) if angle <= end]
    levers_at = "; ".join(f"{angle}°:\xa0{fixed(np.interp(angle, angles, curve.righting), 3, 'm')}" for angle in marked)
    caption = [_("GZ in {unit}, free to trim.").format(unit=unit_name("m")), f"{levers_at}."]
    caption += [_("Where the curve turns up again, cargo is spilling over the coaming.")] * spills
    report.figure(drawn.svg, " ".join(caption))
