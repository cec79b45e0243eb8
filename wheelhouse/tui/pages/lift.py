"""The page that the operator works by."""

from wheelhouse.i18n import _
from wheelhouse.tui.grid import INSTRUMENT, QUIET, Grid
from wheelhouse.tui.pages.page import Page
from wheelhouse.tui.plan_view import draw_plan
from wheelhouse.tui.section_view import draw_section

_FIGURES = (
    "radius",
    "slew",
    "heel",
    "trim",
    "inclination",
    "draught",
    "design_freeboard",
    "design_safety_distance",
    "wind_speed",
)
_BY_KIND = {
    "grab_dredger": ("grab_load", "lift_count", "lifted_mass"),
    "backhoe_dredger": ("spud_load",),
    "suction_dredger": ("ladder_angle",),
    "hopper_barge": ("cargo_left", "loading_rate", "spill_height"),
    "pusher": ("speed", "heading", "rudder"),
}


class LiftPage(Page):
    def work(self, grid: Grid) -> None:
        view, gear = self.view, self.view.vessel["gear"]
        if grid.width < 70:
            small = grid.box(_("From above"), self._outline_words(), QUIET)
            draw_plan(small.part(0, 0, small.width * 3 // 5, small.height), view)
            draw_section(
                small.part(small.width * 3 // 5 + 1, small.height // 2, small.width, small.height), view, False, False
            )
            return
        split = grid.width * (64 if gear else 40) // 100
        legend = _("corner freeboards in m; ■ lowest opening") if gear else _("freeboards, m; ■ opening")
        plan = grid.part(0, 0, split, grid.height).box(_("From above"), legend)
        draw_plan(plan.part(0, 0, plan.width, plan.height - 1), view)
        plan.put(0, plan.height - 1, self._outline_words(), INSTRUMENT)
        upper = grid.height * 55 // 100
        slew = view.value("slew") or 0
        lengthwise = not gear or abs(slew % 180 - 90) > 55
        title = _("From starboard") if lengthwise else _("From astern")
        stretched = "" if gear or view.vessel["ladder"] else _("heights stretched")
        draw_section(grid.part(split, 0, grid.width, upper).box(title, stretched), view, lengthwise, True)
        section = grid.part(split, upper, grid.width, grid.height).box(_("Water line"), _("heights stretched"))
        draw_section(section, view, False, False)

    def _outline_words(self) -> str:
        view = self.view
        if not view.vessel["gear"]:
            return ""
        if view.snapshot.crane == "parked":
            return _("Parked")
        if (outline := view.drawing.outline) is None:
            return _("No outline yet")
        if not any(outline):
            return _("This load may go nowhere")
        return _("Outline: where a full grab may go") if view.has("grab_load") else _("Outline: where this load may go")

    def dialog(self, grid: Grid) -> None:
        inside, own = grid.box(_("Now")), _BY_KIND.get(self.view.vessel["kind"], ())
        names = [name for name in (*_FIGURES[:2], *own, *_FIGURES[2:]) if self.view.has(name)]
        if self.view.vessel["kind"] == "passenger_vessel":  # its limit is on the heel alone, which the strip shows
            names.remove("inclination")
        y = self.figures(inside, names)
        if self.view.has("grab_load") and self.view.may_act and y < inside.height:
            inside.button(0, inside.height - 1, "R", _("Reset counters"), "r")

    def press(self, key: str) -> bool:
        if key == "r" and self.view.has("grab_load"):
            self.view.order("reset_counters")
            return True
        return False
