"""An alert's text and action, with its figures filled in."""

import re
from collections.abc import Callable
from contextlib import suppress
from typing import Literal, NamedTuple

from typing_extensions import TypedDict  # pydantic takes no other before Python 3.12

from wheelhouse.alerts.catalogue import CATALOGUE, FREE_THE_SPUDS, LOOK_FOR_LEAKS
from wheelhouse.amounts import current_units, down, number, unit_name, up
from wheelhouse.i18n import N_, _, capital

NAME_LENGTH = 18  # letters: of users' names within a text, so that every text fits 80 columns

Move = Literal[
    "luff_in", "luff_out", "slew_left", "slew_right", "set_down", "lower", "stop", "stop_loading", "spread_people",
    "look_for_leaks", "pump", "pump_or_spud", "free_spud", "shift_ballast_back", "ladder_back", "wait_for_waves",
    "lighten", "together", "check_signal", "confirm_parked", "stop_loading_and_sound", "stop_and_check",
    "try_the_motion",
    "moved", "more_in_tank", "less_in_tank", "weight_gone", "on_deck", "aground",
]  # fmt: skip
MOVES: dict[Move, str] = {
    "luff_in": N_("Luff in to {radius} m"),
    "luff_out": N_("Luff out to {radius} m"),
    "slew_left": N_("Slew left to {slew}°"),
    "slew_right": N_("Slew right to {slew}°"),
    "set_down": N_("Set the load down"),
    "lower": N_("Stop hoisting, and lower the hook until the load eases"),
    "stop": N_("Stop all motion"),
    "stop_loading": N_("Stop loading"),
    "stop_loading_and_sound": N_("Stop any loading, and sound the compartments"),
    "stop_and_check": N_("Stop all motion; check the sensor, its cable and power"),
    "try_the_motion": N_("With the hook empty, try that motion; see if the reading follows"),
    "spread_people": N_("Slow down, and move people away from the low side"),
    "look_for_leaks": LOOK_FOR_LEAKS,
    "pump": N_("Stop; sound the compartments and start the pumps"),
    "pump_or_spud": N_("See that the spuds run free, and sound the compartments"),
    "free_spud": FREE_THE_SPUDS,
    "shift_ballast_back": N_("Stop all motion; shift the counter-ballast back"),
    "ladder_back": N_("Stop the ladder, and move it back"),
    "wait_for_waves": N_("Stop all motion until the waves have passed"),
    "lighten": N_("Stop all motion; take off weight, or level the vessel"),
    "together": N_("Do not set this load down alone; lower both in step"),
    "check_signal": N_("Do not lift; check which duty the crane is switched to"),
    "confirm_parked": N_("If the crane is switched off, confirm that it is parked"),
    # What would explain a hull that does not float as declared.
    "moved": N_("About {tonnes} t moved from {name} to {other}?"),
    "more_in_tank": N_("About {tonnes} t more in {name}?"),
    "less_in_tank": N_("About {tonnes} t less in {name}?"),
    "weight_gone": N_("About {tonnes} t of {name} taken off?"),
    "on_deck": N_("About {tonnes} t more on deck, {where}?"),
    "aground": N_("Aground with about {tonnes} t, {where}?"),
}
Variant = Literal[
    "no_number", "heel", "trim", "peak", "balances", "boom_length", "deck_under", "opening_under",
    "beyond_slew", "beyond_reach", "beyond_height",
]  # fmt: skip
_VARIANTS: dict[Variant, str] = {
    "no_number": N_("Overload: the load cell is beyond its range"),
    "heel": N_("Heel {value}°, max {limit}°"),
    "trim": N_("Trim {value}°, max {limit}°"),
    "peak": N_("Overload: a peak of {load} t, where {limit} t may pass"),
    "balances": N_("The other crane's load needs {limit} t on this hook"),
    "boom_length": N_("The hull floats as if the boom were about {value} m long"),
    "deck_under": N_("The deck is under water: {where}"),
    "opening_under": N_("{name} is under water"),
    "beyond_slew": N_("Slew {value}° is beyond the working limit, {limit}°"),
    "beyond_reach": N_("Reach {value} m is beyond the working limit, {limit} m"),
    "beyond_height": N_("Height {value} m is beyond the working limit, {limit} m"),
}
_WITH_A_UNIT = re.compile(r"{(\w+)} (t/h|m/s|t|m)(?![\w/])")
_A_MINIMUM = re.compile(r"min {limit}|minimum|needs|Measured GM|Only|Taking on")  # texts whose figure is too small
_TRANSLATED = ("where", "reason", "criterion", "quantity")


class Details(TypedDict, total=False):
    """What fills the gaps in a text. Figures are already rounded toward danger, and words are in English."""

    value: str
    limit: str
    load: str
    mass: str
    rate: str
    minutes: str
    seconds: str
    name: str  # the user's own, so never translated
    other: str  # a second one
    where: str
    reason: str
    criterion: str
    quantity: str
    variant: Variant  # another text than the catalogue's
    move: Move  # another action than the catalogue's
    radius: str  # to luff to
    slew: str  # to slew to
    tonnes: str  # of an explanation
    crane: str  # of several, the one that it is about


class Words(NamedTuple):
    text: str
    action: str

    @property
    def in_one_line(self) -> str:
        return f"{self.text}. {self.action}" + ("" if self.action.endswith("?") else ".")


def alert_words(id: str, details: Details, translate: Callable[[str], str] = _) -> Words:
    kind = CATALOGUE[id]
    return Words(
        (f"{_cut(details['crane'])}: " if "crane" in details else "")
        + filled(_VARIANTS[details["variant"]] if "variant" in details else kind.text, details, translate),
        filled(MOVES[details["move"]] if "move" in details else kind.action, details, translate),
    )


def filled(template: str, details: Details, translate: Callable[[str], str] = _) -> str:
    fillers = {key: translate(str(value)) if key in _TRANSLATED else str(value) for key, value in details.items()}
    fillers |= {key: _cut(fillers[key]) for key in ("name", "other") if key in fillers}
    words = translate(template)
    if translate is not str and current_units() != "metric":
        words, fillers = _in_shown_units(template, words, fillers, details)
    text = words.format(**fillers)
    return text if template.startswith("{name}") else capital(text)


def _cut(name: str) -> str:
    return name[: NAME_LENGTH - 1] + "…" if len(name) > NAME_LENGTH else name


def _in_shown_units(template: str, words: str, fillers: dict[str, str], details: Details) -> tuple[str, dict[str, str]]:
    """Each figure is rounded toward danger once more. A limit without a unit has that of the figure before it."""
    units = dict(_WITH_A_UNIT.findall(template))
    if units and "{limit}" in template:
        units.setdefault("limit", next(iter(units.values())))
    is_a_minimum = _A_MINIMUM.search(template) is not None
    for key, unit in units.items():
        rounding = down if (key == "limit") != is_a_minimum else up
        if key == "radius":
            rounding = down if details.get("move") == "luff_in" else up
        figure = fillers[key]
        converted = number(float(figure), unit, len(figure.partition(".")[2]), rounding)
        fillers = fillers | {key: "+" * figure.startswith("+") + converted}
        words = re.sub(rf"(?<={{{key}}} )({re.escape(_(unit))}|{re.escape(unit)})(?![\w/])", unit_name(unit), words)
    return words, fillers


def in_english(id: str, details: Details) -> Words:
    return alert_words(id, details, translate=str)


def as_told(id: str, details: Details, told: Words) -> Words:
    """In the reader's language. An alert that another release worded otherwise keeps the words that it had."""
    with suppress(LookupError):
        english, translated = in_english(id, details), alert_words(id, details)
        return Words(
            translated.text if english.text == told.text else told.text,
            translated.action if english.action == told.action else told.action,
        )
    return told
