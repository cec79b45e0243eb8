"""What is shown is what is meant: by a form, by a page beside the strip, and by the alert line."""

import math
import random
import re

import pytest

from tests.rigs import DEEP, OVERLOAD, SAFE, Line
from tests.support import eventually
from tests.tui.screen import display
from wheelhouse.alerts.machine import Alert
from wheelhouse.amounts import set_units, shown
from wheelhouse.messages.snapshots import shown_alert
from wheelhouse.snapshot import Snapshot, Value
from wheelhouse.tui import alert_line
from wheelhouse.tui.alert_line import AlertLine, headline
from wheelhouse.tui.digits import large
from wheelhouse.tui.fields import number_field
from wheelhouse.tui.form import Form
from wheelhouse.tui.grid import Grid
from wheelhouse.tui.palettes import PALETTES, style
from wheelhouse.tui.pending import PendingCondition
from wheelhouse.tui.strip import draw_strip
from wheelhouse.tui.view import View

ADD_A_WEIGHT = ("6", "up", "enter")


def view_with(*alerts, ask=print):
    shown_alerts = [shown_alert(Alert(id, "", priority, "", {"name": "x"}, state)) for id, priority, state in alerts]
    return View(ask, hello={"role": "crew"}, snapshot=Snapshot("", "", "live", {}, shown_alerts))


def text_of(grid):
    return "\n".join("".join(letter for letter, _ink in row) for row in grid.rows)


@pytest.mark.parametrize("units", ["metric", "ft-lb"])
def test_whatever_is_pressed_a_field_holds_what_it_shows_or_says_that_it_is_not_allowed(units):
    set_units(units)
    held, dice = {"a": 10.0, "b": 2.0}, random.Random(0)
    form = Form(lambda: [number_field(n, held[n], "t", 1, (-5, 500), lambda v, n=n: held.update({n: v})) for n in held])
    for _ in range(3000):
        form.press(dice.choice([*"01589.-+", "enter", "escape", "backspace", "up", "down", "left", "right"]))
        form.draw(grid := Grid(60, 4), rows=1)
        assert ("not allowed" in text_of(grid)) == form.refused
        for name, line in zip(held, text_of(grid).split("\n"), strict=False):
            if not (form.refused and form.field.name == name):
                figure = float(re.search(r"-?(\d+\.?\d*|\.\d+)(e-\d+)?", line)[0])
                assert math.isclose(
                    figure, held[name] / shown("t").size, rel_tol=1e-5, abs_tol=0.5 * (units != "metric") + 1e-6
                )


async def test_a_figure_that_is_typed_is_confirmed_without_enter_and_turns_no_page(folder):
    with Line(folder) as line:
        async with line.monitor() as monitor, display(folder, (80, 24)) as screen:
            await screen.press(*ADD_A_WEIGHT, "2", "5")
            await screen.settles()
            assert "25_ t" in screen
            await screen.press("y")
            await screen.shows("Condition changed")
            assert monitor.snapshot["condition"]["weights"][0]["mass"] == 25


async def test_a_change_that_is_not_confirmed_is_named_on_every_page_until_n_drops_it(folder):
    with Line(folder) as line:
        async with line.monitor() as monitor, display(folder, (80, 24), palette="night") as screen:
            await screen.press(*ADD_A_WEIGHT, "escape", "1")
            await screen.shows("NOT CONFIRMED: page 6")
            await screen.press("6", "n")
            assert ("NOT CONFIRMED" in screen, monitor.state.condition.revision) == (False, 0)
            assert (screen.app.view.palette, screen.app.view.dimmed) == ("night", 0)


def test_a_change_here_is_kept_beside_one_from_another_station():
    old, ours, theirs = ({"name": name, "mass": 5} for name in ("old", "ours", "theirs"))
    pending = PendingCondition()
    pending.follow({"tanks": {"fuel": 60, "ballast": 0}, "weights": [old]})
    pending.put(("tanks", "ballast"), 40)
    pending.shown["weights"].append(ours)
    assert pending.follow({"tanks": {"fuel": 55, "ballast": 0}, "weights": [theirs]})
    assert pending.shown == {"tanks": {"fuel": 55, "ballast": 40}, "weights": [theirs, ours]}


@pytest.mark.parametrize("groups", [DEEP, [group for group in SAFE if group[3] not in ("HOOK", "RADIUS", "SLEW")]])
async def test_no_page_looks_safer_than_the_strip(folder, groups):
    """With 600 t that nobody declared; and without the crane's sensors. As declared, the limit is 49.9 t."""
    with Line(folder, groups) as line:
        async with line.monitor(), display(folder) as screen:
            view = screen.app.view
            await eventually(lambda: view.stands("overload") if groups is DEEP else view.alerts)
            for key in "267c":
                await screen.press(key)
                await screen.settles()
                page = screen.region("work")
                assert not re.search(r"✓|passes|49\.9", page), page
            await screen.press(*ADD_A_WEIGHT)
            await screen.settles()
            [after] = re.findall(r"Permissible load +\S+(?: t\??)? +(\S+)", screen.region("work"))
            assert after == "---" if view.value("permissible_load") is None else float(after) < 40


async def test_one_name_is_one_figure(folder):
    def figures():
        return dict(
            re.findall(
                r"│? ?([A-Z][a-z]+(?: [a-zGM+]+)*?)(?: deck| calculated)?  +(-?[\d.]+)", "\n".join(screen.lines())
            )
        )

    with Line(folder) as line:
        async with line.monitor(), display(folder) as screen:
            await eventually(lambda: screen.app.view.value("design_freeboard") and "doubtful" not in screen)
            await screen.press("2")
            await screen.settles()
            stability, page = figures(), screen.region("work")
            assert re.findall(r" t +≤ ([\d.]+)", page) == ["49.90"]
            assert re.findall(r"│ (?:freeboard|safety distance)(, worst case)?", page) == [", worst case"] * 2
            await screen.press("6")
            await screen.settles()
            assert [figures()[name] for name in ("Calculated GM", "Freeboard")] == [stability["Calculated GM"], "1.21"]


async def test_a_never_acknowledges_what_was_not_shown(folder):
    with Line(folder) as line:
        async with line.monitor() as monitor, display(folder, (80, 24)) as screen:
            await screen.press("g", "y")
            await screen.shows("General alarm, started by")
            await screen.press("a")
            await screen.shows("(acknowledged)")
            line.groups = OVERLOAD
            await screen.shows("Overload")
            assert "GENERAL ALARM" in screen.region("header")
            line.groups = SAFE
            await eventually(lambda: not screen.app.view.stands("overload") and "Overload" not in screen)
            await screen.press("a")
            await screen.shows("CLEARED")
            assert monitor.state.alerts.find("overload").state == "rectified"


def test_an_acknowledged_warning_hides_no_alarm_that_waits():
    view = view_with(("hull_held", "warning", "acknowledged"), ("bilge_high", "alarm", "rectified"))
    assert headline(view).id == "bilge_high"


def test_a_second_press_does_not_take_the_alert_that_has_only_just_come_up(monkeypatch):
    monkeypatch.setattr(alert_line, "TIME_TO_READ", 1e6)
    line, sent = AlertLine(), []
    for id in ("bilge_high", "hull_held"):
        view = view_with((id, "alarm", "unacknowledged"), ask=lambda _command, fields, _then: sent.append(fields["id"]))
        line.draw(Grid(80, 2), view)
        line.acknowledge(view)
    assert sent == ["bilge_high"]


@pytest.mark.parametrize(("size", "mark"), [((128, 8), large("?", 4)[1]), ((72, 6), "?")])
def test_a_doubtful_figure_is_marked_beside_its_digits(size, mark):
    def digits(quality):
        values = {"freeboard": Value(0.11, "m", "gauges", quality, 0.3)}
        draw_strip(grid := Grid(*size), View(print, snapshot=Snapshot("", "", "live", values)))
        return text_of(grid).split("\n")[2]

    assert digits("doubtful").count(mark) > digits("good").count(mark)


async def test_only_w_makes_the_screen_lighter_and_by_one_step(folder):
    with Line(folder) as line:
        async with line.monitor(), display(folder, (80, 24), palette="night") as screen:
            view = screen.app.view
            await screen.press("g", "n")
            assert (view.palette, view.dimmed, "Cancel" in screen) == ("night", 0, False)
            await screen.press(*"ndndnd")
            assert (view.palette, view.dimmed) == ("night", 3)
            await screen.press(*"wwww")
            assert (view.palette, view.dimmed) == ("dusk", 0)


async def test_the_russian_no_is_never_taken_for_yes(folder):
    with Line(folder) as line:
        async with line.monitor() as monitor, display(folder, (80, 24)) as screen:
            await screen.press("g", "н")
            assert "Sound the general alarm" in screen
            await screen.press("д")
            await eventually(lambda: monitor.snapshot["horn"] == "general")


@pytest.mark.parametrize("palette", PALETTES)
def test_with_16_colours_black_on_a_warning_is_not_bold_which_would_make_it_grey(palette):
    found = style(palette, 0, 16, "on_warning", "warning", True)
    assert (found.color.number, found.bold) == (0, False)


async def test_a_button_is_never_a_letter_of_the_name_that_is_being_typed(folder):
    with Line(folder) as line:
        async with line.monitor(), display(folder) as screen:
            await screen.press(*ADD_A_WEIGHT, "up", "enter", *"pipe")
            await screen.push("G General alarm")
            await screen.shows("Sound the general alarm")


async def test_weight_that_the_hull_already_shows_is_also_given_as_still_to_come(folder):
    with Line(folder, DEEP) as line:
        async with line.monitor(), display(folder) as screen:
            await eventually(lambda: (screen.app.view.value("permissible_load") or 99) < 40)
            await screen.press(*ADD_A_WEIGHT, *"200")
            await screen.shows("✗ If it is still to come: 0.0 t")


async def test_the_advice_on_losing_the_load_is_marked_as_unconfirmed(folder):
    with Line(folder, SAFE) as line:
        async with line.monitor(), display(folder) as screen:
            await screen.press("2")
            await screen.shows("loss of the load (unconfirmed)")
