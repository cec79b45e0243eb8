"""What a proof of stability takes for granted, as far as it applies to this vessel."""

from collections.abc import Iterator

from wheelhouse.amounts import amount, current_units
from wheelhouse.i18n import N_, _
from wheelhouse.rules.rule_book import rule_sets
from wheelhouse.stability.arms import JointedArm
from wheelhouse.stability.fillings import STORES
from wheelhouse.stability.gear import each_rigging
from wheelhouse.survey.proof import Survey

_UNITS = {
    "metric": N_("Metres, tonnes and kNm"),
    "ft-lb": N_("Feet and pounds"),
    "ft-ton": N_("Feet, and tons of 2000 lb"),
}


def assumptions(survey: Survey) -> Iterator[str]:
    vessel, light = survey.vessel, survey.conditions[0].case
    pressure = amount(round(light.limits.wind_pressure, 3), "kN/m²")
    yield f"{_(_UNITS[current_units()])}. " + _("x runs forward from the stern, y to port, and z up from the keel.")
    yield _(
        "Each position is the first stable equilibrium from upright, free to sink and trim, from the exact volume of "
        "the hull below the water. Liquids really shift; a tank given by soundings counts by its free-surface moment."
    )
    yield _(
        "The moments of weights are about the upright centre of buoyancy. Those marked ± act to each side in turn, "
        "and do not fall with heel."
    )
    if vessel.kind == "passenger_vessel":
        yield _(
            "People stand on the highest decks, 1 m above them, and crowd to each side in turn; none balances them "
            "from the other. Wind: {pressure} · area · (height above keel − T/2), at each condition's own draught."
        ).format(pressure=pressure)
        yield _("Ballast is as in service. Where that is not stated, it is tried empty and as each condition has it.")
    elif light.limits.calm:
        yield _("The limits are taken in calm water, with no heeling moment.")
    else:
        yield _(
            "Wind: c · {pressure} · area · (height above keel − T/2), with T the maximum draught, and c 1.6 for solid "
            "and 1.2 for lattice (17-7.4.2)."
        ).format(pressure=pressure)
    yield from _of_the_gear(survey)
    if vessel.spuds:
        yield _("The limits hold with the spuds carrying nothing, whatever a condition says that they carry.")
    if vessel.booklet:
        yield _("Nothing passes outside the booklet's draughts and angles, and no curve is drawn beyond them.")
    yield from (_(note) for rules in rule_sets(vessel) for note in rules.notes)
    if any(found.tanks for proved in survey.conditions for found in proved.worst):
        words = _(
            "Except in the light vessel, stores are tried from {least} to {most} %, and ballast as prescribed, unless a"
            " tank has a working range."
        )
        yield words.format(least=f"{STORES[0]:g}", most=f"{STORES[1]:g}")
    if any(proved.case.condition.current for proved in survey.conditions):
        yield _("Cross current: ½ · density · drag · v² · L · T, on the lever from T/2 to the moorings.")
    if vessel.propulsion:
        yield _("Turning: 0.45 · block coefficient · v² · Δ / L · (KG − T/2) (15-3.6).")
    if vessel.hold:
        yield _(
            "A liquefied cargo keeps a level surface, and spills over the coaming. Each cargo is also tried in part."
        )
    yield _(
        "Each righting curve ends where an unprotected opening or a coaming dips, where its lever vanishes, or at 60°."
    )
    yield _(
        "Margins and permissible loads are rounded down. The UNECE's texts are read in Russian, as the manual states."
    )


def _of_the_gear(survey: Survey) -> Iterator[str]:
    vessel, gears = survey.vessel, survey.conditions[0].case.gears
    if gears:
        factors = sorted({own.spec.dynamic_factor for spec in vessel.gear for own in each_rigging(spec)})
        acts = _("The load acts at the tip, both at rest and multiplied by the dynamic factor of {factor}.")
        acts = _("The load acts at the tip, with no dynamic factor.") if factors == [1] else acts
        yield acts.format(factor=", ".join(f"{own:g}" for own in factors))
        yield _(
            "The maker's capacity is read at the list and the true radius of each position. Every slew is tried, "
            "unless a range is given: with the load, and with the empty hook there and luffed in."
        )
    for proved in survey.conditions:
        lifts = (proved.case.condition.lift_of(gear.name) for gear in gears)
        if any(lift and lift.least_load is not None for lift in lifts):
            words = _("In '{name}' the hook never carries less than its least load: the ballast must be shifted first.")
            yield words.format(name=proved.name)
    if len(gears) > 1:
        yield _(
            "Each crane at work is slewed with the others at every 30° to it. Each load is raised by its factor "
            "alone, and with the others."
        )
    if any(gear.travel for gear in gears):
        yield _("A crane that travels is tried at each corner of its area, unless the condition says where it stands.")
    if any(isinstance(gear.arm, JointedArm) for gear in gears):
        yield _("Each joint of the arm is put as far out and as high as the radius allows.")
    if vessel.leader:
        yield _("A pile hangs from the leader's head. Each pull is also tried at each end of the rakes.")
    if vessel.ladder:
        yield _("A ladder is also tried raised, full and empty, with each condition's ballast.")
        yield _("The ladder gives buoyancy where it is under water. The hydrostatics and cross curves have it level.")
