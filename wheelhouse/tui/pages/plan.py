"""A lift tried before it is made."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from wheelhouse.amounts import shown
from wheelhouse.i18n import N_, _
from wheelhouse.tui.canvas import Canvas
from wheelhouse.tui.doubts import blindness, doubt, lacks_a_limit
from wheelhouse.tui.fields import Field, choice_field, number_field
from wheelhouse.tui.grid import BOLD, CHOSEN, QUIET, TEXT, Grid, Spot, fill_of
from wheelhouse.tui.pages.page import Page
from wheelhouse.tui.plan_view import around, draw_plan, place_of
from wheelhouse.tui.view import Json, View
from wheelhouse.wording import criterion_name, figure

_TURNS = {"shortest": N_("shortest"), "clockwise": N_("right"), "anticlockwise": N_("left")}
_STAGES = {"pick up": N_("picking up"), "slew": N_("slewing"), "luff": N_("luffing"), "set down": N_("setting down")}


class PlanPage(Page):
    def __init__(self, view: View) -> None:
        super().__init__(view)
        self._next = 0  # the point that a touch of the picture sets
        self._plan: Json = {}
        self._made_for: object = None

    def refresh(self) -> None:
        view = self.view
        if not self._plan or self._made_for != (view.crane_number, view.gear["radii"]):
            self._made_for = (view.crane_number, view.gear["radii"])
            low, high = view.gear["radii"]
            radius = min(max(round(view.value("radius") or low), low), high)
            slew = round((view.value("slew") or 0) / 5) * 5 % 360
            load = round(max(view.value("hook_load") or 0, (view.value("permissible_load") or 0) / 2, 1))
            start, end = (own % 360 for own in view.gear["slew_limits"] or (slew, slew + 90))
            path = [{"radius": radius, "slew": start}, {"radius": radius, "slew": end, "turn": "shortest"}]
            self._plan = {"load": load, "path": path}
            self.form.release()
        self.keep_asking(
            "plan",
            {"plan": self._plan | {"path": [dict(point) for point in self._plan["path"]]}} | view.of_the_crane,
            20,
        )

    def fields(self) -> Iterator[Field]:
        if not (plan := self._plan):
            return
        yield number_field(_("Load"), plan["load"], "t", 1, (0, 50000), partial(plan.__setitem__, "load"))
        for point, title in zip(plan["path"], (_("Pick up"), _("Set down")), strict=True):
            radius, slew = (partial(point.__setitem__, key) for key in ("radius", "slew"))
            yield replace(
                number_field(_("Radius"), point["radius"], "m", 0.5, self.view.gear["radii"], radius), group=title
            )
            yield replace(number_field(_("Slew"), point["slew"], "deg", 5, (0, 360), slew), group=title)
        end = plan["path"][1]
        yield choice_field(_("Way round"), _TURNS, end["turn"], partial(end.__setitem__, "turn"))

    def _touched(self, canvas: Canvas, x: int, y: int) -> None:
        (radius, slew), (low, high) = place_of(self.view.gear, canvas.point_at(x, y)), self.view.gear["radii"]
        step = 0.5 if shown("m").size == 1 else shown("m").size
        radius = min(max(round(round(radius / step) * step, 4), low), high)
        self._plan["path"][self._next] |= {"radius": radius, "slew": round(slew / 5) * 5 % 360}
        self._next = 1 - self._next
        self.form.release()

    def work(self, grid: Grid) -> None:
        hint = _("Touch where it is set down") if self._next else _("Touch where it is picked up")
        inside, gear = grid.box(_("Planned lift"), hint), self.view.gear
        result = None if self.form.refused else self.answer
        canvas = draw_plan(
            inside.part(0, 0, inside.width * (45 if grid.width < 70 else 66) // 100, inside.height),
            self.view,
            outline=False,
        )
        canvas.grid.target(0, 0, canvas.grid.width, canvas.grid.height, Spot(partial(self._touched, canvas)))
        self._verdict(
            inside.part(canvas.grid.width + 1, 0, inside.width, inside.height), result, int(inside.height > 14)
        )
        if result:
            places = [around(gear, point["radius"], point["slew"]) for point in result["profile"]]
            canvas.line(places, "instrument")
            canvas.flush()
            for point, place in zip(result["profile"], places, strict=True):
                if point["margin"] < -1e-9:
                    canvas.label(place, "✗", fill_of("warning"))
        for number, point in enumerate(self._plan.get("path", ()), 1):
            canvas.label(around(gear, point["radius"], point["slew"]), f" {number} ", CHOSEN)

    def dialog(self, grid: Grid) -> None:
        self.form.draw(grid.box(_("Plan"), _("entered")), self.view.target_rows)

    def _verdict(self, grid: Grid, result: Json | None, gap: int) -> None:
        if not result:
            self.waiting(grid.part(0, 0, grid.width, 1))
            return
        worst, found = result["worst"], doubt(self.view)
        if not result["passed"]:
            y = grid.wrapped(0, f"✗ {_('The lift fails')}", fill_of("warning"))
        elif result["working_limit"]:
            y = grid.wrapped(0, f"✗ {_('It goes beyond a working limit')}", fill_of("warning"))
        elif found:
            is_grave = found.priority == "alarm" or blindness(self.view)
            y = grid.wrapped(0, found.text, fill_of(found.priority))
            y = grid.wrapped(y, _("No verdict while that is so") if is_grave else _("Otherwise the lift passes"), BOLD)
        else:
            y = grid.wrapped(0, f"✓ {_('The lift passes')}", BOLD)
        if lacks_a_limit(self.view) and self.view.snapshot.crane != "parked":
            return
        where = {
            "stage": _(_STAGES[worst["stage"]]),
            "radius": figure("radius", worst["radius"], "m"),
            "slew": figure("slew", worst["slew"], "deg"),
        }
        y = grid.wrapped(y + gap, _("Worst when {stage}: {radius}, {slew}").format(**where))
        name = "minimum_load" if worst["limited_by"] == "minimum_load" else "permissible_load"
        y = grid.wrapped(y, f"{criterion_name(worst['limited_by'])}: {figure(name, worst[name], 't')}", TEXT) + gap
        if result["ballast"]:
            fillings = ", ".join(f"{name} {filling:g} %" for name, filling in result["ballast"].items())
            y = grid.wrapped(y, _("It passes with {ballast}").format(ballast=fillings), BOLD) + gap
        elif not result["passed"]:
            y = grid.wrapped(y, _("No ballast was found that helps"), QUIET) + gap
        for words in _("slew first, then luff; ✗ fails").split("; ")[: 2 - result["passed"]]:
            y = grid.wrapped(y, words, QUIET)
