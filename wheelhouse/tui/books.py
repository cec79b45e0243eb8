"""What the monitor has found out or booked by itself, and the keys with which the crew answers it."""

from collections.abc import Callable
from typing import Any

from wheelhouse.amounts import mass
from wheelhouse.clock import seconds_of
from wheelhouse.events import booking_words
from wheelhouse.i18n import _
from wheelhouse.snapshot import ShownBooking
from wheelhouse.tui.buttons import Button, put_button
from wheelhouse.tui.dialogs import Choice
from wheelhouse.tui.grid import BOLD, QUIET, Grid, lines_of
from wheelhouse.tui.view import View

_BOOKING_SHOWN = 120  # s: beside every page; after that, only beside the Condition page
_TONNES = (2, 5, 10, 20, 50, 100, 200, 500)
_MINUTES = (15, 30, 60, 120, 240, 480)


def draw_news(grid: Grid, view: View, of_the_condition: bool) -> int:
    """At the bottom of the dialog area. Returns the rows that it has taken."""
    snapshot = view.snapshot
    if view.stands("vessel_unconfirmed"):
        return _note(
            grid, view, _("Old vessel file"), _("Are hull, weights and crane unchanged?"), "v", _("Confirm it")
        )
    if snapshot.crane == "silent":
        return _note(grid, view, _("Crane silent"), _("Is it switched off?"), "k", _("It is parked"))
    if view.stands("lift_while_parked"):
        return _note(grid, view, _("Crane silent"), _("Look at the hook. Is it empty?"), "k", _("It is parked"))
    if announced := next((own for own in view.alerts if own.id == "parking_announced"), None):
        return _note(grid, view, _("Park the crane"), announced.words.text, "", announced.words.action)
    taken = 0
    if found := snapshot.explanation:
        why_not = _("Not steady yet; not to adopt") if found.changing else ""
        key = "o" if found.can_be_adopted else ""
        taken = _note(grid, view, _("The hull suggests"), found.words, key, _("True: adopt it") if key else why_not)
    if booking := _shown_booking(view, of_the_condition):
        above = grid.part(0, 0, grid.width, grid.height - taken)
        taken += _note(above, view, _("Booked from the hook"), booking_words(booking.mass), "u", _("Undo"))
    return taken


def _shown_booking(view: View, of_the_condition: bool) -> ShownBooking | None:
    if not (booking := view.snapshot.booking) or of_the_condition:
        return booking
    age = seconds_of(view.snapshot.time) - seconds_of(booking.time)
    # Nor does it come back after an adoption, where `U` would be taken to undo that.
    is_news = age < _BOOKING_SHOWN and booking != view.booking_before_adopting
    return booking if is_news and not view.snapshot.explanation else None


def _note(grid: Grid, view: View, title: str, text: str, key: str, label: str) -> int:
    label = label if view.may_act or not key else ""
    has_button = bool(label and key)
    rows = 2 + len(lines_of(text, grid.width - 4)) + (view.target_rows if has_button else bool(label))
    inside = grid.part(0, grid.height - rows, grid.width, rows).box(title)
    y = inside.wrapped(0, text, BOLD)
    if has_button:
        put_button(inside.below(y), Button(key, label))
    else:
        inside.put(0, y, label, QUIET)
    return rows


def _told(view: View, words: str) -> Callable[[Any], None]:
    return lambda result: None if result is None else view.tell(words)


def adopt(view: View) -> None:
    if found := view.snapshot.explanation:
        view.booking_before_adopting = view.snapshot.booking
        view.order("adopt", _told(view, _("Condition changed")), revision=found.revision)


def undo(view: View, of_the_condition: bool) -> None:
    if _shown_booking(view, of_the_condition):
        view.order("undo_booking", _told(view, _("Booking undone")), revision=view.snapshot.condition_revision)
    elif view.snapshot.booking:
        view.tell(_("Undo an older booking on the Condition page"))
    else:
        view.tell(_("there is no booking to undo"))


def parking(view: View) -> Choice:
    """Of the crane that is shown; but where only another waits for it, that one is shown first."""
    if _is_heard(view) and (silent := [own.name for own in view.snapshot.cranes if own.state == "silent"]):
        view.show_crane(silent[0])
    crane = view.of_the_crane
    title = ": ".join([_("Park the crane"), *crane.values()])
    if _is_heard(view):
        question = _("Will you switch the crane off now? No load limit is watched while it is parked.")
        return Choice(
            title, question, [("y", _("Yes, within a minute"), lambda: view.order("confirm_parked", **crane))]
        )
    question = _("Is the crane switched off, with nothing on its hook? No load limit is watched while it is parked.")
    return Choice(title, question, [("y", _("Yes, it is parked"), lambda: view.order("confirm_parked", **crane))])


def _is_heard(view: View) -> bool:
    return None not in map(view.value, ("hook_load", "radius", "slew"))


def old_vessel(view: View) -> Choice:
    question = _(
        "The vessel file was changed, and cannot be used. Limits from the old one are wrong if the hull, the weights "
        "or the crane have been altered. Ask whoever changed it. Is the old file still true?"
    )
    return Choice(_("Old vessel file"), question, [("y", _("Yes, use it"), lambda: view.order("confirm_vessel"))])


def intake(view: View, then_ask: Callable[[Choice], None]) -> Choice:
    """Two questions: how much, and for how long."""
    title, is_leaking = _("Bunkering or loading"), view.stands("water_ingress")

    def declare(tonnes: float, minutes: float) -> Callable[[], None]:
        sounded_dry = is_leaking and tonnes > 0  # with no tonnes, that would be a sounding and nothing else
        return lambda: view.order("expect_intake", tonnes=tonnes, minutes=minutes, sounded_dry=sounded_dry)

    def how_long(tonnes: float) -> Callable[[], None]:
        answers = [
            (str(key), _("within {minutes} min").format(minutes=minutes), declare(tonnes, minutes))
            for key, minutes in enumerate(_MINUTES, 1)
        ]
        return lambda: then_ask(Choice(title, _("Up to {mass}. How soon?").format(mass=mass(tonnes, 0)), answers))

    answers = [
        (str(key), _("up to {mass}").format(mass=mass(tonnes, 0)), how_long(tonnes))
        for key, tonnes in enumerate(_TONNES, 1)
    ]
    if view.stands("intake_declared"):
        answers.append(("0", _("It has ended"), declare(0, 1)))
    if view.stands("leaked_water") and not is_leaking:
        answers.append(("d", _("Sounded dry"), lambda: then_ask(_sounding(view))))
    how_much = Choice(title, _("How much, at most?"), answers)
    if not is_leaking:
        return how_much
    question = _("Weight is already rising, as in a leak. This will end that alert. Are the compartments dry?")
    return Choice(title, question, [("y", _("Yes, sounded and dry"), lambda: then_ask(how_much))])


def _sounding(view: View) -> Choice:
    question = _("The limit will no longer allow for loose water. Are the compartments dry?")
    answer = ("y", _("Yes, sounded and dry"), lambda: view.order("expect_intake", tonnes=0, sounded_dry=True))
    return Choice(_("Sounding"), question, [answer])
