"""The menu, help and questions. They take the dialog area alone, so strip, alerts and picture stay in sight."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from wheelhouse.amounts import mass
from wheelhouse.i18n import N_, _, current_language
from wheelhouse.tui.buttons import Button, at_the_bottom, button_table
from wheelhouse.tui.grid import QUIET, Grid
from wheelhouse.tui.keys import ACTIONS, Key
from wheelhouse.tui.view import View

TRIALS = {
    "speed": N_("speed"),
    "stop": N_("stopping"),
    "course-keeping": N_("course keeping"),
    "course-change": N_("course change"),
    "astern": N_("going astern"),
    "turn": N_("turning round"),
    "rudder": N_("rudder times"),
}


@dataclass
class Choice:
    """A question with its answers: a key, a label, and what to do. Escape, or N for no, gives none of them."""

    title: str
    question: str
    answers: Sequence[tuple[str, str, Callable[[], object]]]

    def draw(self, grid: Grid, view: View) -> None:
        inside = grid.box(self.title)
        y = inside.wrapped(0, self.question) + 1
        buttons = [Button(key, label) for key, label, _act in self.answers]
        button_table(inside, y, view.target_rows, [*buttons, Button("esc", _("Cancel"))])


def offered(view: View) -> list[Key]:
    return [
        key
        for key in ACTIONS
        if (view.may_act or not key.crew)
        and (view.mode == "replay" or not key.replay)
        and (key.key != "b" or any(channel.measures == "draught" for channel in view.snapshot.channels))
        and (key.key != "k" or view.has("hook_load"))
        and (key.key != "r" or view.has("grab_load"))
        and (key.key != "x" or len(view.cranes) > 1)
        and (key.key != "m" or view.has("latitude") or view.has("rudder"))
    ]


def draw_menu(grid: Grid, view: View) -> None:
    buttons = [Button(key.key, _(key.label)) for key in offered(view)]
    button_table(grid.box(_("Menu")), 0, view.target_rows, [*buttons, Button("esc", _("Close"))])


def draw_help(grid: Grid, view: View) -> None:
    inside = at_the_bottom(grid.box(_("Help")), view.target_rows, [Button("esc", _("Close"))])
    notes = [_("This terminal falls short of 7-3A: {why}.").format(why=view.shortfall)] * bool(view.shortfall)
    notes += [_("This language is model-translated; where in doubt, the English counts.")] * (
        current_language() != "en"
    )
    notes += [
        _("Wheelhouse supports the stability booklet and the crane's own limiter. It is not type-approved."),
        _("A figure with ? is doubtful. --- means unknown: never take it for safe."),
        _("Arrows choose a line, and digits then go into it. Esc lets it go."),
    ]
    y = 0
    for note in notes:
        y = inside.wrapped(y, note, QUIET) + (inside.height > 14)


def tare(view: View) -> Choice:
    def take(tonnes: float | None) -> Callable[[], None]:
        return lambda: view.order("set_tare", tonnes=tonnes, **view.of_the_crane)

    answers = [("0", _("The empty hook"), take(None))]
    if (load := view.value("steady_load")) is not None:
        load = max(round(load, 1), 0)
        answers.insert(0, ("y", _("What hangs now: {mass}").format(mass=mass(load)), take(load)))
    return Choice(_("Tare"), _("What is to be left out of the net load? The limit still counts all of it."), answers)


def general_alarm(view: View) -> Choice:
    if any(alert.id == "general_alarm" and alert.state != "rectified" for alert in view.alerts):
        return Choice(
            _("General alarm"),
            _("Stop the general alarm?"),
            [("y", _("Yes, stop it"), lambda: view.order("general_alarm", on=False))],
        )
    question = _("Sound the general alarm throughout the vessel?")
    return Choice(
        _("General alarm"), question, [("y", _("Yes, sound it"), lambda: view.order("general_alarm", on=True))]
    )


def trial_mark(view: View) -> Choice | None:
    """Ends a running trial at once, since its end is a moment; otherwise asks which one starts."""
    if running := view.snapshot.trial:
        view.order("trial", trial=running, on=False)
        view.tell(_("Trial ended: {trial}").format(trial=_(TRIALS[running])))
        return None

    def start(name: str) -> Callable[[], None]:
        return lambda: view.order("trial", trial=name, on=True)

    answers = [(str(number), _(label), start(name)) for number, (name, label) in enumerate(TRIALS.items(), 1)]
    return Choice(_("Mark a trial"), _("Press at the order. M ends it."), answers)
