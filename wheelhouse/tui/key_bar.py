"""The bottom of the screen: the pages, and on the panel the keys that must be one touch away; or a passing notice."""

from collections.abc import Callable
from functools import partial

from wheelhouse.i18n import _, capital
from wheelhouse.tui.buttons import Button, button_row
from wheelhouse.tui.dialogs import offered
from wheelhouse.tui.grid import BOLD, BUTTON, CHOSEN, Grid
from wheelhouse.tui.keys import DARKER, OF_A_CRANE, PAGES
from wheelhouse.tui.view import View


def draw_key_bar(grid: Grid, view: View, page: str, turn_to: Callable[[str], None]) -> None:
    gear = view.vessel.get("gear") or not view.vessel
    buttons = [
        Button(
            key.key, _(key.label) if gear or key.key != "1" else _("Vessel"), partial(turn_to, key.key), key.key == page
        )
        for key in PAGES
        if gear or key.key not in OF_A_CRANE
    ]
    if grid.height > 1:
        at_hand = "gnm" if view.snapshot.trial or not gear else "gn"  # a trial's mark is a moment
        buttons += [
            Button(key.key, _(key.label), DARKER if key.key == "n" else None)
            for key in offered(view)
            if key.key in at_hand
        ]
    buttons.append(Button("?", _("Menu")))
    if grid.height > 1 or sum(len(button.words) + 3 for button in buttons) <= grid.width:
        button_row(grid, 0, grid.height, buttons)
    else:
        _close_together(grid, buttons)
    if view.notice:
        line = grid.part(0, grid.height - 1, grid.width, 1)
        line.fill(ink := BOLD._replace(paper="water"))
        line.put(1, 0, capital(view.notice), ink)


def _close_together(grid: Grid, buttons: list[Button]) -> None:
    """No name is cut. Where they do not all fit, the gap after each key goes, and then the names of the last ones."""
    texts = [button.words for button in buttons]
    if len(" ".join(texts)) > grid.width:
        texts = [button.key.upper() + button.label for button in buttons]
    for number in reversed(range(len(buttons))):
        if len(" ".join(texts)) > grid.width and not buttons[number].chosen:
            texts[number] = buttons[number].key.upper()
    x = 0
    for button, text in zip(buttons, texts, strict=True):
        end = grid.put(x, 0, text, CHOSEN if button.chosen else BUTTON._replace(colour="quiet"))
        grid.target(x, 0, end - x, 1, button.action or button.key)
        grid.put(x, 0, text[0], CHOSEN if button.chosen else BUTTON._replace(bold=True))
        x = end + 1
