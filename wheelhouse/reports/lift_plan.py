"""A checked lift as a sheet for the crew: what is lifted, the ballast steps, each point of the way, and its limits."""

from collections.abc import Iterator, Sequence
from itertools import groupby

import numpy as np

from wheelhouse.amounts import down, length, mass, number, shown, unit_name, up
from wheelhouse.events import rigging_words
from wheelhouse.i18n import N_, _
from wheelhouse.reports.document import Document, Signers, column, passed
from wheelhouse.reports.drawings import label_in_shown_units, outline
from wheelhouse.reports.load_chart import loading_words
from wheelhouse.reports.notice import limit_words
from wheelhouse.reports.plots import BLUE, INK, RED, plot
from wheelhouse.reports.quantities import fixed
from wheelhouse.reports.vessel_data import subject_of
from wheelhouse.stability.ballasting import BallastStep
from wheelhouse.stability.case import Case
from wheelhouse.stability.criteria import ROUNDING
from wheelhouse.stability.fillings import with_fillings
from wheelhouse.stability.load_cases import LoadCases
from wheelhouse.stability.margins import Margins
from wheelhouse.stability.places import Places
from wheelhouse.stability.planning import LiftPlan, PathPoint, PlanResult, Waypoint, check_lift, turn_to
from wheelhouse.stability.tandem import TandemPlan, TandemResult, lifts_by_number
from wheelhouse.units import turn
from wheelhouse.vessel.maker_charts import ANY_TILT
from wheelhouse.wording import crane_title, criterion_name, heel_words, trim_words

_SAME_DISTANCE = 0.05  # share: hooks whose distance changes by more pull each other sideways
_STAGES = {
    "pick up": N_("pick up"),
    "slew": N_("slew"),
    "luff": N_("luff"),
    "carry": N_("carry"),
    "set down": N_("set down"),
}
Way = tuple[Case, LiftPlan, list[PathPoint]]  # of one crane, which is at work in that case


def worst_words(worst: PathPoint) -> str:
    words = _("{stage}, at {radius} and {slew}°, where {least} to {most} may hang; limited by {criterion}.")
    return words.format(
        stage=_(_STAGES[worst.stage]),
        radius=length(worst.radius, 1),
        slew=f"{worst.slew:03.0f}",
        least=number(worst.minimum_load, "t", 1, up),
        most=mass(worst.permissible_load, 1, down),
        criterion=criterion_name(worst.limited_by),
    )


def tandem_words(result: TandemResult, allowance: float) -> list[str]:
    least, most = result.hook_distance
    shares = _("Each crane in turn is tried with {share} % more than its share. They move at once, in step.")
    apart = _("The hooks are {least} to {most} apart on the way.")
    apart = _("The hooks stay {most} apart.") if length(least, 1) == length(most, 1) else apart
    pulled = _("A rigid piece would pull them sideways, which is not allowed for: add points that keep the distance.")
    lines = [shares.format(share=f"{allowance:g}"), apart.format(least=number(least, "m", 1), most=length(most, 1))]
    return lines + [pulled] * (most - least > _SAME_DISTANCE * most)


def step_table(steps: Sequence[BallastStep]) -> tuple[list[str], list[list[str]]]:
    headings = [f">{_('No.')}", _("Tank"), column(_("From"), "%"), column(_("To"), "%"), _("Pump")]
    rows = [
        [
            str(count),
            step.tank,
            f"{step.before:.0f}",
            f"{step.after:.0f}",
            (_("take in {mass}") if step.mass > 0 else _("pump out {mass}")).format(mass=mass(abs(step.mass))),
            heel_words(step.heel),
            trim_words(step.trim),
            passed(not step.fails_on),
            ", ".join(map(criterion_name, step.fails_on)),
        ]
        for count, step in enumerate(steps, 1)
    ]
    return [*headings, f">{_('Heel after')}", f">{_('Trim after')}", _("Verdict"), ""], rows


def _points(report: Document, way: Way) -> None:
    case, plan, profile = way
    gear, rows = case.gears[case.number], []
    for count, point in enumerate(plan.path):
        there = _at(profile, point)
        turn = turn_to(plan.path[count - 1], point, gear) if count else 0
        action = [_("clockwise by {angle}°") if turn > 0 else _("anticlockwise by {angle}°")] * bool(turn)
        action = [_("pick up")] * (count == 0) + action + [_("set down")] * (count == len(plan.path) - 1)
        rows.append(
            [
                str(count + 1),
                ", ".join(action).format(angle=f"{abs(turn):.0f}"),
                fixed(point.radius, 1, "m"),
                f"{point.slew % 360:03.0f}°",
                number(there.permissible_load, "t", 1, down),
                number(there.minimum_load, "t", 1, up) if there.minimum_load else "",
                f"{up(100 * plan.load / there.permissible_load, 0)} %" if there.permissible_load else "",
                passed(there.margin >= -ROUNDING),
            ]
        )
    loads = [column(_("Permissible load"), "t"), column(_("Minimum load"), "t"), f">{_('Of the limit')}"]
    report.table([f">{_('Point')}", "", column(_("Radius"), "m"), f">{_('Slew')}", *loads, _("Verdict")], rows)
    report.text(f"{_('Worst point')}: {worst_words(min(profile, key=lambda own: own.margin))}")


def _at(profile: Sequence[PathPoint], point: Waypoint) -> PathPoint:
    """The worst of the times that the hook is there."""

    def off(own: PathPoint) -> float:
        return round(abs(own.radius - point.radius) + abs(turn(point.slew, own.slew)), 6)

    return min(profile, key=lambda own: (off(own), own.margin))


def _draw(report: Document, ways: Sequence[Way]) -> None:
    with plot(1.7, 1, 2) as drawn:
        deck, loads = drawn.axes
        for part in ways[0][0].parts:
            outline(deck, part.solid, 1, facecolor="#f0f0f0", edgecolor=INK, linewidth=0.8)
        for (case, plan, profile), colour in zip(ways, (BLUE, "C2", "C4", "C5"), strict=False):
            gear = case.gears[case.number]
            centre = complex(*gear.centre)
            points: list[PathPoint | Waypoint] = [*profile, *plan.path]
            tips = np.array([centre + own.radius * np.exp(-1j * np.radians(own.slew)) for own in points])
            deck.plot(tips[: len(profile)].real, tips[: len(profile)].imag, color=colour)
            deck.plot(centre.real, centre.imag, "+", color=colour)
            for count, tip in enumerate(tips[len(profile) :], 1):
                ring = {"boxstyle": "circle,pad=0.15", "facecolor": "white", "edgecolor": colour}
                deck.text(tip.real, tip.imag, str(count), ha="center", va="center", fontsize=7, bbox=ring)
            share, size = np.linspace(0, 100, len(profile)), shown("t").size
            loads.plot(share, [own.permissible_load / size for own in profile], color=colour, label=gear.name)
            if any(own.minimum_load for own in profile):
                loads.plot(share, [own.minimum_load / size for own in profile], color=colour, linestyle=":")
            loads.axhline(plan.load / size, color=RED if len(ways) == 1 else colour, linestyle="--", linewidth=1)
        deck.set_aspect("equal", adjustable="datalim")
        deck.margins(0.1)
        label_in_shown_units(deck)
        deck.set(xlabel=f"x, {unit_name('m')}", ylabel=f"y, {unit_name('m')}")
        loads.set(xlabel=f"{_('of the way')}, %", ylabel=unit_name("t"), ylim=(0, None))
        if len(ways) > 1:
            loads.legend(loc="center left", bbox_to_anchor=(1.01, 0.5), fontsize=7.5)
    caption = _("Left: the hook's way, with the bow to the right. Right: the permissible load, and dashed the load.")
    report.figure(drawn.svg, caption)


def _more_level(way: Way) -> Iterator[str]:
    """The stretches on which the maker allows the load only at less than his greatest list."""
    case, plan, profile = way
    places = Places.of([point.radius for point in profile], [point.slew for point in profile])
    chart = Margins(case, LoadCases.of(case), places, np.full(len(profile), plan.load)).charts[0]
    capacity, reaches = chart.gear.capacity, np.nan_to_num(chart.true_radius.max(axis=0)).tolist()

    def needed(pair: tuple[PathPoint, float]) -> float:
        point, reach = pair
        return capacity.greatest_list(plan.load, point.radius, reach, np.array([point.slew]))

    for most, pairs in groupby(zip(profile, reaches, strict=True), key=needed):
        stretch = [f"{length(point.radius, 1)}, {point.slew % 360:03.0f}°" for point, _reach in pairs]
        if most < (capacity.greatest_tilts[0] or ANY_TILT):
            where = " → ".join(dict.fromkeys((stretch[0], stretch[-1])))
            yield f"{_('across the boom {angle}°').format(angle=f'{most:g}')}: {where}"


def _begin(case: Case, verdict: str, ways: Sequence[Way], signers: Signers) -> Document:
    report = Document(_("Lift plan"), subject_of(case.vessel), signers, verdict)
    facts = []
    for way in ways:
        own, plan, _profile = way
        gear = own.gears[own.number]
        place = gear.centre if getattr(gear.spec, "travel", None) else None
        facts.append((_("Crane"), rigging_words(gear.name, gear.duty, gear.boom_length, place)))
        facts.append((_("Load, with hook block and slings"), mass(plan.load, None)))
        facts.append((_("Less list for this load"), "; ".join(_more_level(way))))
    lifting = [own.gears[own.number].name for own, *_more in ways]
    loading = f"{loading_words(case, all_stores=False, lifting=lifting)}; {_('any other tank empty')}"
    facts += [(_("Loading at the start"), loading), *limit_words(*(own for own, *_more in ways))]
    report.facts([*facts, (_("Vessel file"), case.vessel.checksum[:16])])
    report.signatures((_("Crane operator"), ""))  # here, so that they never stand on a page by themselves
    return report


def _end(report: Document, ways: Sequence[Way], result: PlanResult | TandemResult) -> str:
    _draw(report, ways)
    report.heading(_("At the worst point"), 3)
    report.criteria(result.criteria)
    return report.html()


def _can_go_back(case: Case, plan: LiftPlan, result: PlanResult) -> bool:
    empty_hook = min(case.gears[case.number].empty_hook, plan.load)
    return all(point.minimum_load <= empty_hook + ROUNDING for point in result.profile)


def lift_sheet(case: Case, plan: LiftPlan, result: PlanResult, steps: Sequence[BallastStep], signers: Signers) -> str:
    """Where it passes only with other ballast, the points are those with that ballast."""
    verdict = _("PASSES") if result.passed else _("FAILS: do not make this lift.")
    ballasted = case.with_condition(with_fillings(case.condition, result.ballast or {}))
    if result.ballast:
        result = check_lift(ballasted, plan, propose=False)
        verdict = _("PASSES ONLY AFTER THE BALLAST STEPS.")
        if any(step.fails_on for step in steps):
            verdict = _("FAILS: other ballast would let it pass, but a step on the way to it fails.")
    ways = [(ballasted, plan, result.profile)]
    report = _begin(case, verdict, ways, signers)
    if steps:
        report.heading(_("Ballast steps"), 3)
        undoing = _("After the lift, go back the same way, and undo the steps from there.")
        if not _can_go_back(case, plan, result):
            undoing = _("The empty hook may NOT go back with this ballast: shift it back where the load is set down.")
        report.text(f"{_('Bring the empty hook to point 1, and pump in this order.')} {undoing}")
        report.table(*step_table(steps))
    report.heading(_("The lift: each leg slews first, then luffs"), 3)
    _points(report, ways[0])
    if result.passed and not steps and not _can_go_back(case, plan, result):
        report.text(_("The empty hook may NOT go back with this ballast: shift it back where the load is set down."))
    return _end(report, ways, result)


def tandem_sheet(case: Case, plan: TandemPlan, result: TandemResult, signers: Signers) -> str:
    lifts = lifts_by_number(case, plan).items()
    ways = [(case.at_work(n), lift, share.profile) for (n, lift), share in zip(lifts, result.cranes, strict=True)]
    report = _begin(case, _("PASSES") if result.passed else _("FAILS: do not make this lift."), ways, signers)
    report.text(" ".join(tandem_words(result, plan.allowance)))
    for way, share in zip(ways, result.cranes, strict=True):
        report.heading(crane_title(share.name), 3)
        _points(report, way)
    return _end(report, ways, result)
