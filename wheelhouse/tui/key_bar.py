"""The bottom of the screen: the pages, and where there is room the other keys; or a passing notice."""

from wheelhouse.i18n import _
from wheelhouse.tui.dialogs import TRIALS, offered
from wheelhouse.tui.grid import BUTTON, CHOSEN, Grid
from wheelhouse.tui.keys import PAGES
from wheelhouse.tui.view import View


def draw_key_bar(grid: Grid, view: View, page: str) -> None:
    gear = view.vessel.get("gear") or not view.vessel
    pages = [
        (key.key, _(key.label) if gear or key.key != "1" else _("Vessel"))
        for key in PAGES
        if gear or key.key not in "7c"
    ]
    if grid.height == 1:
        pages.append(("?", _("Help")))
    roomy = sum(len(label) + 5 for _key, label in pages) <= grid.width
    for widest in range(12, 1, -1):
        short = [label if key == page or len(label) <= widest else label[: widest - 1] + "." for key, label in pages]
        if sum(len(label) + 3 for label in short) - 1 <= grid.width:
            break
    x = 0
    for (key, label), abridged in zip(pages, short, strict=True):
        if roomy:
            x = grid.button(x, 0, key.upper(), label, key, key == page)
        else:
            x = grid.put(x, 0, f"{key.upper()} {abridged}", CHOSEN if key == page else BUTTON, key) + 1
    x, keys = 0, [key for key in offered(view) if key.key not in "as{}"]
    for action in keys if grid.height > 1 else ():
        if x + len(_(action.label)) + 4 <= grid.width:
            x = grid.button(x, 1, action.key.upper(), _(action.label), action.key)
    running = view.snapshot.trial
    if running:
        grid.right(0, f" M {_('Trial')}: {_(TRIALS[running])} ", CHOSEN, action="m")
    if view.notice:
        line = grid.part(0, grid.height - 1, grid.width, 1)
        line.fill(CHOSEN)
        line.put(1, 0, view.notice[:1].upper() + view.notice[1:], CHOSEN)
