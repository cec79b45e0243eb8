"""The screen's layout, and what its keys do."""

import os
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import ClassVar

from textual import events
from textual.app import App, ComposeResult
from textual.binding import BindingType
from textual.containers import Horizontal

from wheelhouse.amounts import SYSTEMS, System, set_units
from wheelhouse.i18n import _, current_language, languages, set_language
from wheelhouse.snapshot import Snapshot
from wheelhouse.tui import books, dialogs
from wheelhouse.tui.alert_line import WAITING, AlertLine, in_order
from wheelhouse.tui.buttons import GLOVED
from wheelhouse.tui.connection import Connection
from wheelhouse.tui.grid import CHOSEN, QUIET, Action, Grid
from wheelhouse.tui.header import draw_header
from wheelhouse.tui.key_bar import draw_key_bar
from wheelhouse.tui.keys import DARKER, FROM_RUSSIAN, OF_A_CRANE, YES, YES_OR_NO
from wheelhouse.tui.pages import all_pages
from wheelhouse.tui.palettes import BRIGHTNESS, PALETTES
from wheelhouse.tui.panel import Panel
from wheelhouse.tui.strip import draw_strip, strip_height
from wheelhouse.tui.terminal import Terminal, detect, exit_with_terminal
from wheelhouse.tui.timeline import draw_timeline, play
from wheelhouse.tui.view import Json, View

_PANEL = (120, 40)  # columns and rows from which there is room for a gloved hand
_PICTURE_SECONDS = {False: 0.55, True: 4.5}  # between redrawings of the working area, locally and remotely


class Display(App[None], inherit_bindings=False):
    ENABLE_COMMAND_PALETTE = False
    BINDINGS: ClassVar[list[BindingType]] = []
    CSS = """
    Screen { overflow: hidden; }
    #header { height: 1; }
    #timeline { height: 0; }
    #main, #work, #dialog { height: 1fr; }
    #work { width: 1fr; }
    """

    def __init__(
        self,
        run_dir: Path,
        remote: bool = False,
        language: str | None = None,
        palette: str = "dusk",
        station: str = "",
        terminal: Terminal | None = None,
        units: System | None = None,
        crane: str | None = None,
    ) -> None:
        super().__init__(ansi_color=True)
        self._connection = Connection(run_dir, remote, station, self._heard, lambda why: self.view.tell(_(why)))
        self.view = View(
            self._connection.ask, terminal or Terminal(), remote, palette, language=language, units=units, crane=crane
        )
        self.pages, self.page = all_pages(self.view), "1"
        self.choice: dialogs.Choice | None = None
        self.cover: Callable[[Grid, View], None] | None = None  # the menu or the help, in the dialog area
        self._alert_line = AlertLine()
        self._pictured = 0.0
        drawers = {
            "header": draw_header,
            "strip": draw_strip,
            "alerts": self._alert_line.draw,
            "work": self._draw_work,
            "dialog": self._draw_dialog,
            "timeline": draw_timeline,
            "keys": lambda grid, view: draw_key_bar(grid, view, self.page, self.turn_to),
        }
        self.panels = {name: Panel(name, self.view, draw, self.act) for name, draw in drawers.items()}
        set_language(language or "en")

    def compose(self) -> ComposeResult:
        panels = self.panels
        yield from (panels[name] for name in ("header", "strip", "alerts"))
        yield Horizontal(panels["work"], panels["dialog"], id="main")
        yield from (panels[name] for name in ("timeline", "keys"))

    def on_mount(self) -> None:
        self.run_worker(self._connection.run())

    def on_resize(self, event: events.Resize) -> None:
        columns, rows = event.size
        is_a_panel = columns >= _PANEL[0] and rows >= _PANEL[1]
        self.view.target_rows = GLOVED if is_a_panel else 1
        self.panels["strip"].styles.height = strip_height(columns, rows)
        self.panels["alerts"].styles.height = max(self.view.target_rows, 2)
        self.panels["dialog"].styles.width = 34 if columns < 110 else max(columns * 34 // 100, 50 if is_a_panel else 0)
        self.panels["keys"].styles.height = self.view.target_rows
        self._make_room_for_a_timeline()
        self.view.shortfall = self.view.terminal.shortfall(columns, rows)

    def _make_room_for_a_timeline(self) -> None:
        rows = self.view.target_rows
        self.panels["timeline"].styles.height = rows + (rows > 1) if self.view.snapshot.playback else 0

    def _draw_work(self, grid: Grid, view: View) -> None:
        if view.connected:
            self.pages[self.page].work(grid)
        else:
            grid.box(_("No data")).centre(grid.height // 2 - 1, _("Waiting for the monitor"), QUIET)

    def _draw_dialog(self, grid: Grid, view: View) -> None:
        if self.choice:
            self.choice.draw(grid, view)
        elif self.cover or not view.connected:
            (self.cover or dialogs.draw_help)(grid, view)
        else:
            page = self.pages[self.page]
            taken = 0 if page.form.has_keypad else books.draw_news(grid, view, of_the_condition=self.page == "6")
            page.dialog(own := grid.above(taken))
            if page.form.holds_digits:  # until then, they turn no page
                own.right(own.height - 1, f" Esc {_('Close')} ", CHOSEN, 1)

    def _heard(self, hello: Json, snapshot: Snapshot | None) -> None:
        view, turned = self.view, (snapshot is not None) != self.view.connected
        if hello and hello is not view.hello:
            if hello["vessel"] != view.vessel:
                if view.unconfirmed:
                    view.tell(_("the vessel file was changed; your change was not made"))
                self.pages, self.page = all_pages(view), self.page if hello["vessel"]["gear"] else "1"
            view.hello = hello
            set_language(view.language or (hello["language"] if hello["language"] in languages() else "en"))
            set_units(view.units or (hello["units"] if hello.get("units") in SYSTEMS else "metric"))
        had_a_timeline = bool(view.snapshot.playback)
        view.take(snapshot)
        if had_a_timeline != bool(view.snapshot.playback):
            self._make_room_for_a_timeline()
        view.mode = snapshot.mode if snapshot else view.mode
        view.beats += view.connected
        page = self.pages[self.page]
        if snapshot:
            self._follow()
            page.refresh()
        elif turned:
            self.choice = None  # it may hold a figure, and cannot be answered
        self.redraw(turned or page.take_news() or time.monotonic() - self._pictured > _PICTURE_SECONDS[view.remote])

    def _follow(self) -> None:
        for page in self.pages.values():
            page.follow()

    def redraw(self, everything: bool = True) -> None:
        self.view.unconfirmed = next((key for key, page in self.pages.items() if page.is_unconfirmed), None)
        if everything:
            self._pictured = time.monotonic()
        for name, panel in self.panels.items():
            if everything or name != "work" or self.pages[self.page].repeats_the_strip:
                panel.redraw()

    def on_key(self, event: events.Key) -> None:
        event.stop()
        event.prevent_default()
        key = event.character if event.is_printable and event.character else event.key
        if self.view.connected and not self.choice and not self.cover and self.pages[self.page].form.takes_text(key):
            self.act(lambda: None)  # only a key is a letter of a name; a button always does what it says
        else:
            self.act(key)

    def act(self, action: Action) -> None:
        page = self.pages[self.page]
        is_asking = bool(self.choice and self.choice.answers[0][0] == "y") or page.is_unconfirmed
        if callable(action):
            action()
        elif is_asking and action.lower() == YES_OR_NO:
            self.view.tell(_("that key may mean yes or no; press Д for yes, or touch the answer"))
        else:
            key = action.lower()
            self._press("y" if is_asking and key in YES else FROM_RUSSIAN.get(key, key))
        if self.view.connected:
            self.pages[self.page].refresh()
        self.redraw()

    def _press(self, key: str) -> None:
        view, choice, cover = self.view, self.choice, self.cover
        if key == "a":  # an alert can be answered whatever is open
            self._acknowledge()
        elif key == "s":
            view.order("silence")
        elif key == DARKER:
            self._look("n")
        elif key == "ctrl+c":
            self.exit()
        elif choice:
            self._answer(choice, key)
        elif key == "escape" and cover:
            self.cover = None
        elif view.connected and not cover and self.pages[self.page].press(key):
            pass
        else:
            self._press_anywhere(key, news_is_shown=not (cover or self.pages[self.page].form.has_keypad))

    def _answer(self, choice: dialogs.Choice, key: str) -> None:
        """Any other key closes the question, and only that of a page does more."""
        self.choice = None
        if answer := next((act for own, _label, act in choice.answers if own == key), None):
            answer()
        elif key == "q" and any(act == self.exit for _own, _label, act in choice.answers):
            self.exit()
        elif key in self.pages or key in ("?", "g", "q"):
            self._press_anywhere(key, news_is_shown=False)

    def _press_anywhere(self, key: str, news_is_shown: bool) -> None:
        if key in self.pages:
            self.turn_to(key)
        elif key in ("?", "h", "f1"):
            self.cover = None if self.cover else dialogs.draw_menu
        elif key == "i":
            self.cover = dialogs.draw_help
        elif key == "q":
            lost = f" {_('A change that is not confirmed will be lost.')}" if self.view.unconfirmed else ""
            answers = [("y", _("Yes, close it"), self.exit)]
            self.choice = dialogs.Choice(_("Quit"), _("Close this display?") + lost, answers)
        else:
            self._look(key)
            self._keep_books(key, news_is_shown)
            self._order(key)
        self.cover = None if self.choice or key in ("x", "t", "m", "r") else self.cover

    def turn_to(self, key: str) -> None:
        if self.view.vessel.get("gear") or key not in OF_A_CRANE:
            self.pages[self.page].form.release()
            self.page, self.cover, self.choice = key, None, None

    def _acknowledge(self) -> None:
        """Where the one that is shown needs none, the next that does is shown first."""
        view, page = self.view, self.pages[self.page]
        if self._alert_line.is_held_down():
            return
        alert = (None if self.cover or self.choice else page.chosen_alert()) or self._alert_line.shown
        if alert and alert.state in WAITING:
            self._alert_line.acknowledge(view, alert)
        elif waiting := next((other for other in in_order(view) if other.state in WAITING), None):
            self.turn_to("4")
            self.pages["4"].choose_alert(waiting)

    def _look(self, key: str) -> None:
        """Only W makes the screen lighter, and by one step, so that no key blinds an eye that is used to the dark."""
        view, names = self.view, list(PALETTES)
        palette = names.index(view.palette)
        if key == "n" and palette + 1 < len(names):
            view.palette = names[palette + 1]
        elif key in ("n", "d"):
            view.dimmed = min(view.dimmed + 1, len(BRIGHTNESS) - 1)
        elif key == "w" and view.dimmed:
            view.dimmed -= 1
        elif key == "w":
            view.palette = names[max(palette - 1, 0)]
        elif key == "x" and len(view.cranes) > 1:
            view.next_crane()
            self._follow()
        elif key == "l":
            known = languages()
            view.language = known[(known.index(current_language()) + 1) % len(known)]
            set_language(view.language)
            view.shortfall = view.terminal.shortfall(*self.size)

    def _keep_books(self, key: str, is_shown: bool) -> None:
        """What takes a single key is done only while its words are on the screen."""
        view, offered = self.view, [offer.key for offer in dialogs.offered(self.view)]
        if key == "o" and is_shown:
            books.adopt(view)
        elif key == "u" and is_shown:
            books.undo(view, of_the_condition=self.page == "6")
        elif key == "k" and key in offered:
            question = books.parking(view)
            self._follow()  # it may be about another crane
            self.choice = question
        elif key == "v" and view.may_act and view.stands("vessel_unconfirmed"):
            self.choice = books.old_vessel(view)
        elif key == "b" and key in offered:
            self.choice = books.intake(view, partial(setattr, self, "choice"))

    def _order(self, key: str) -> None:
        view, offered = self.view, [offer.key for offer in dialogs.offered(self.view)]
        if key == "t" or (key in ("g", "m", "z") and not view.may_act):
            view.order("horn_test")
        elif key == "g":
            self.choice = dialogs.general_alarm(view)
        elif key == "m" and key in offered:
            self.choice = dialogs.trial_mark(view)
        elif key == "r" and key in offered:
            view.order("reset_counters")
        elif key == "z" and view.has("tare"):
            self.choice = dialogs.tare(view)
        else:
            play(view, key)


def run_view(
    run_dir: Path,
    remote: bool,
    language: str | None,
    palette: str,
    station: str,
    units: System | None,
    crane: str | None,
) -> None:
    terminal = detect(os.environ)
    if remote:  # a colour then takes a third of the bytes
        terminal = terminal._replace(colours=min(terminal.colours, 256))
    from textual import constants

    system = "truecolor" if terminal.colours > 256 else "256" if terminal.colours == 256 else "standard"
    setattr(constants, "COLOR_SYSTEM", system)  # noqa: B010
    exit_with_terminal()
    Display(run_dir, remote, language, palette, station, terminal, units, crane).run()
