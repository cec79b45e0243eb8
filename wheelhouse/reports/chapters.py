"""The survey's sections on damage, equipment and anchors."""

from collections.abc import Iterator

from wheelhouse.amounts import amount, down, length, number, unit_name, up
from wheelhouse.i18n import N_, _
from wheelhouse.reports import drawings
from wheelhouse.reports.document import Document, column, note_words, passed
from wheelhouse.reports.quantities import fixed, side_by_side, value_words
from wheelhouse.rules.anchors import AnchorRequirements
from wheelhouse.rules.chapter15.damage_cases import SHALLOW, damage_extents, statuses
from wheelhouse.survey.proof import Damage, Survey
from wheelhouse.vessel.passengers import Passengers
from wheelhouse.wording import criterion_name, criterion_row, heel_words

_WHILE_FLOODING = {
    "intermediate_heel": (N_("Heel"), "≤", 15, "deg"),
    "intermediate_lever": (N_("Lever"), "≥", 0.02, "m"),
    "intermediate_openings": (N_("Openings"), "≥", 0, "m"),
}
_AT_THE_END = {
    "final_deck": (N_("Deck"), "≥", 0, "m"),
    "final_heel": (N_("Heel"), "≤", 10, "deg"),
    "final_lever": (N_("Lever"), "≥", 0.02, "m"),
    "final_area": (N_("Area"), "≥", 0.0025, "m·rad"),
    "final_openings": (N_("Openings"), "≥", 0.10, "m"),
}
_MOST_DRAWN = 16


def anchor_table(found: AnchorRequirements) -> tuple[list[str], list[list[str]]]:
    rows = (
        ("mass", _("Anchors together"), "kg"),
        ("chain_length", _("Each chain"), "m"),
        ("rope_length", _("Or each rope"), "m"),
        ("breaking_load", _("Breaking load of each"), "kN"),
    )

    def cell(value: float | None, unit: str) -> str:
        return _("unknown") if value is None else number(value, unit, 0, up) if value else _("none")

    return [_("Required"), f">{_('Bow')}", f">{_('Stern')}"], [
        [f"{label}, {unit_name(unit)}", *(cell(getattr(found, f"{end}_{key}"), unit) for end in ("bow", "stern"))]
        for key, label, unit in rows
    ]


def anchor_facts(found: AnchorRequirements) -> Iterator[tuple[str, str]]:
    yield _("Type and method"), f"{value_words('type', found.type)}, {found.method}"
    yield _("P by 8-2.1"), f"{amount(found.formula_mass, 'kg', 1)}, c = {found.coefficient:g}"
    if found.equipment_number is not None and found.equipment_number_mass is not None:
        words = f"{amount(found.equipment_number_mass, 'kg', 1)}, N = {found.equipment_number:.1f}"
        yield _("P by 8-2.2, for currents up to 6 km/h"), words
    if found.rhine_bow_mass is not None:
        yield _("P by the Rhine's texts"), amount(found.rhine_bow_mass, "kg", 1)
    yield _("Windlass"), _("needed") if found.windlass else _("not needed")


def _deck(damage: Damage) -> float:
    return damage.floating.freeboard or 0 if damage.floating else -1e9


def _damage_tables(report: Document, cases: list[Damage], names: dict[tuple[str, ...], str]) -> None:
    limits = _WHILE_FLOODING | _AT_THE_END
    headings = [
        f">{_(name)}{'*' * (id in _WHILE_FLOODING)} {sign}\xa0{amount(limit, unit)}"
        for id, (name, sign, limit, unit) in limits.items()
    ]
    rows, remarks = [], []
    for damage in cases:
        values, calm = (
            {own.id: criterion_row(own.as_json())[1].split(" ")[0] for own in damage.criteria},
            damage.floating,
        )
        ends = [fixed(calm.draught_aft, 2, "m"), fixed(calm.draught_forward, 2, "m")] if calm else ["", ""]
        rows.append([names[damage.flooded], *ends, *(values.get(id, "") for id in limits), passed(damage.passed)])
        failing = [own for own in damage.criteria if not own.passed]
        words = ", ".join(criterion_name(own.id) + f" ({note_words(own)})" * bool(own.note) for own in failing)
        remarks += [f"{names[damage.flooded]}: {words}."] * bool(failing)
    ends = [column(_("Draught aft"), "m"), column(_("Draught forward"), "m")]
    report.table([_("Flooded"), *ends, *headings, ""], rows)
    if remarks:
        report.points(remarks)


def _damage(report: Document, survey: Survey, given: Passengers) -> None:
    report.heading(f"{_('Damage')} (15-3.7 … 15-3.11)", new_page=True)
    extents = {
        status: damage_extents(survey.conditions[0].case, status) for status in statuses(given.compartment_status)
    }
    headings = [_("Length"), _("Side damage, inward"), _("Bottom damage, across"), _("Bottom damage, height")]
    rows = ([str(status), *(fixed(size, 2, "m") for size in (*extent, SHALLOW))] for status, extent in extents.items())
    report.table([_("Compartment status"), *(column(name, "m") for name in headings)], rows)
    report.text(
        _(
            "Every lesser damage is tried too. With one-compartment status, lengthwise bulkheads within B/3 of the "
            "shell do not count. Figures marked * are the worst at 25, 50 and 75 % of the final water. The draughts "
            "and the deck's freeboard are of the final stage, by lost buoyancy; the rest are with crowding as well."
        )
    )
    numbers = {space.name: f"C{number}" for number, space in enumerate(survey.vessel.compartments, 1)}
    names = {own.flooded: " + ".join(map(numbers.__getitem__, own.flooded)) for own in survey.damage}
    worst = {own.flooded: own for own in sorted(survey.damage, key=_deck, reverse=True) if own.floating}
    drawn = sorted(worst.values(), key=_deck)[:_MOST_DRAWN]
    words = _("{flooded}: freeboard {freeboard}, heel {heel}")
    cases = [
        (
            words.format(
                flooded=names[own.flooded][:26], freeboard=length(_deck(own), 2, down), heel=heel_words(calm.heel)
            ),
            own.flooded,
            calm,
        )
        for own in drawn
        if (calm := own.floating)
    ]
    if cases:
        caption = _(
            "The damaged waterlines that leave the least freeboard, each in its worst condition; in {unit}, heights "
            "stretched."
        )
        report.figure(drawings.waterlines(survey.vessel, cases), caption.format(unit=unit_name("m")))
    for name in dict.fromkeys(damage.condition for damage in survey.damage):
        report.heading(f"{_('Damage')}: {name}", 3)
        _damage_tables(report, [damage for damage in survey.damage if damage.condition == name], names)


def further_chapters(report: Document, survey: Survey) -> None:
    if given := survey.vessel.passengers:
        if survey.damage:
            _damage(report, survey, given)
        report.heading(f"{_('People and equipment')} (15-3.4, 15-6, 15-9, 15-10)", new_page=True)
        words = _("Passengers: {count}. Crew: {crew}. Each weighs 75 kg, and {density} stand on a square metre.")
        report.text(words.format(count=given.count, crew=given.crew, density=f"{given.density:g}"))
        rows = (
            [
                area.name,
                *(" … ".join(fixed(end, 2, "m") for end in span) for span in (area.x, area.y)),
                fixed(area.deck, 2, "m"),
                value_words("", area.open),
                value_words("", area.seating or area.seats is not None),
                f"{area.holds(given.density):.0f}",
            ]
            for area in given.areas
        )
        of_its_use = [_("Open deck"), _("Fixed seats"), f">{_('Room for')}"]
        report.table([_("Name"), *(column(axis, "m") for axis in "xyz"), *of_its_use], rows)
        report.criteria(survey.equipment)
    if survey.anchors:
        report.heading(_("Anchors (chapter 8 of Resolution 17)"), new_page=not survey.equipment)
        report.table(*side_by_side(survey.anchors.input))
        report.facts(anchor_facts(survey.anchors))
        report.table(*anchor_table(survey.anchors))
        report.text(*survey.anchors.notes)
        if survey.anchors.criteria:
            report.criteria(survey.anchors.criteria)
