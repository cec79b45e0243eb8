"""An alert's text and action, with its figures filled in."""

from collections.abc import Callable
from contextlib import suppress
from typing import Literal, NamedTuple

from typing_extensions import TypedDict  # pydantic takes no other before Python 3.12

from wheelhouse.alerts.catalogue import CATALOGUE
from wheelhouse.i18n import N_, _

NAME_LENGTH = 18  # letters: of users' names within a text, so that every text fits 80 columns

Move = Literal["luff_in", "luff_out", "slew_left", "slew_right", "stop_loading", "spread_people", "set_down"]
MOVES: dict[Move, str] = {
    "luff_in": N_("Luff in to {radius} m"),
    "luff_out": N_("Luff out to {radius} m"),
    "slew_left": N_("Slew left to {slew}°"),
    "slew_right": N_("Slew right to {slew}°"),
    "stop_loading": N_("Stop loading"),
    "spread_people": N_("Slow down, and move people away from the low side"),
    "set_down": N_("Set the load down"),
}
_VARIANTS = {"no_number": N_("Overload: the load cell is beyond its range"), "heel": N_("Heel {value}°, max {limit}°")}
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
    where: str
    reason: str
    criterion: str
    quantity: str
    variant: Literal["no_number", "heel"]  # another text than the catalogue's
    move: Move  # another action than the catalogue's
    radius: str  # to luff to
    slew: str  # to slew to


class Words(NamedTuple):
    text: str
    action: str


def alert_words(id: str, details: Details, translate: Callable[[str], str] = _) -> Words:
    fillers = {key: translate(str(value)) if key in _TRANSLATED else str(value) for key, value in details.items()}
    if len(name := details.get("name", "")) > NAME_LENGTH:
        fillers["name"] = name[: NAME_LENGTH - 1] + "…"

    def filled(template: str) -> str:
        text = translate(template).format(**fillers)
        return text if template.startswith("{name}") else text[:1].upper() + text[1:]

    kind = CATALOGUE[id]
    return Words(
        filled(_VARIANTS[details["variant"]] if "variant" in details else kind.text),
        filled(MOVES[details["move"]] if "move" in details else kind.action),
    )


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
