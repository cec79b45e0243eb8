"""Figures and places in the words that people are shown. Margins round down and loads round up."""

from collections.abc import Mapping, Sequence
from typing import Any

from wheelhouse.amounts import amount, down, number, up, with_unit
from wheelhouse.i18n import N_, _

CRITERION_NAMES = {
    "equilibrium": N_("stability"),
    "freeboard": N_("freeboard"),
    "safety_distance": N_("safety distance"),
    "inclination": N_("heel + trim"),
    "bottom": N_("bottom immersion"),
    "crane_chart": N_("crane chart"),
    "gm": N_("GM"),
    "range": N_("range of stability"),
    "righting_lever": N_("righting lever"),
    "residual_lever": N_("residual lever"),
    "sudden_loss": N_("loss of the load"),
    "minimum_load": N_("minimum load"),
    "peak_angle": N_("angle of the peak"),
    "flooding_angle": N_("flooding angle"),
    "area": N_("area under the curve"),
    "heel_with_wind": N_("heel with wind"),
    "heel_with_turning": N_("heel in a turn"),
    "heel": N_("heel"),
    "trim": N_("trim"),
    "other_crane": N_("the other crane's chart"),
    "residual_area": N_("residual area"),
    "load_loss": N_("swing without the load"),
    "booklet_draught": N_("booklet's draughts"),
    "booklet_angle": N_("booklet's angles"),
    "max_kg": N_("maximum KG"),
    "unladen": N_("load on board"),
    "liquefied_gm": N_("GM, liquid cargo"),
    "liquefied_deck": N_("deck, liquid cargo"),
}
# Those that only papers name, where there is room for more words.
_IN_PAPERS = {
    "exemption": N_("exemption"),
    "crowding": N_("crowding"),
    "permeability": N_("permeability"),
    "intermediate_heel": N_("heel while flooding"),
    "intermediate_lever": N_("lever while flooding"),
    "intermediate_openings": N_("openings while flooding"),
    "final_heel": N_("final heel"),
    "final_lever": N_("final lever"),
    "final_area": N_("final area"),
    "final_openings": N_("final height of openings"),
    "final_deck": N_("bulkhead deck"),
    "lifebuoys": N_("lifebuoys"),
    "lifebuoys_with_line": N_("lifebuoys with a line"),
    "lifebuoys_with_light": N_("lifebuoys with a light"),
    "lifejackets": N_("lifejackets"),
    "child_lifejackets": N_("children's lifejackets"),
    "emergency_power": N_("emergency power"),
    "exits": N_("exits"),
    "emergency_exits": N_("emergency exits"),
    "rooms": N_("rooms"),
    "corridors": N_("corridors"),
    "corridor_width": N_("width of the corridor"),
    "bow_anchor_mass": N_("mass of the bow anchors"),
    "stern_anchor_mass": N_("mass of the stern anchors"),
    "bow_anchor_difference": N_("difference of the bow anchors"),
    "lighter_stern_anchor": N_("the lighter stern anchor"),
    "bow_chain_length": N_("length of the bow chain"),
    "stern_chain_length": N_("length of the stern chain"),
    "bow_rope_length": N_("length of the bow rope"),
    "stern_rope_length": N_("length of the stern rope"),
    "bow_breaking_load": N_("breaking load at the bow"),
    "stern_breaking_load": N_("breaking load at the stern"),
    "bow_windlass": N_("windlass at the bow"),
    "stern_windlass": N_("windlass at the stern"),
    "weight_calculation": N_("calculation of weights"),
    "speed_through_water": N_("speed through the water"),
    "distance": N_("distance"),
    "distance_in_lengths": N_("distance, by lengths"),
    "time": N_("time"),
    "time_without_rudder": N_("time without rudder"),
    "corrections": N_("corrections"),
    "sideways": N_("sideways"),
    "across": N_("across the stream"),
    "along": N_("along the stream"),
}
SMALL_GM = N_("small GM")  # said in place of the criterion, where that fails because the load leaves so little
# Beside a load in a chart, for what limits it. The maker's chart, being the usual one, has none. None may
# pass for a digit.
LIMIT_MARKS = {
    "crane_chart": " ",
    "freeboard": "f",
    "safety_distance": "s",
    "inclination": "x",
    "bottom": "u",
    "equilibrium": "e",
    "gm": "m",
    "range": "r",
    "righting_lever": "y",
    "residual_lever": "v",
    "heel": "h",
    "trim": "t",
    "other_crane": "c",
    "residual_area": "a",
    "load_loss": "w",
    "booklet_draught": "d",
    "booklet_angle": "n",
    "max_kg": "k",
}
_CORNERS = (
    (N_("starboard aft"), N_("aft"), N_("port aft")),
    (N_("starboard"), N_("amidships"), N_("port")),
    (N_("starboard forward"), N_("forward"), N_("port forward")),
)


def criterion_name(id: str) -> str:
    return _(CRITERION_NAMES.get(id) or _IN_PAPERS.get(id) or id.replace("_", " "))


def crane_title(name: str) -> str:
    """A vessel's one crane has no name."""
    return f"{_('Crane')} {name}".strip()


def heel_words(heel: float, digits: int = 1) -> str:
    return _angle(heel, digits, _("STBD"), _("PORT"))


def trim_words(trim: float, digits: int = 1) -> str:
    """Names the end that is down."""
    return _angle(trim, digits, _("STERN"), _("BOW"))


def _angle(angle: float, digits: int, positive: str, negative: str) -> str:
    size = f"{abs(angle):.{digits}f}°"
    return f"{size} {positive if angle > 0 else negative}" if round(angle, digits) else size


def corner(point: Sequence[float], bounds: Sequence[Sequence[float]]) -> str:
    """The part of the hull that a point lies in, in English; displays translate it."""
    low, high = bounds
    along, across = ((point[axis] - low[axis]) / (high[axis] - low[axis]) for axis in (0, 1))
    return _CORNERS[(along > 0.35) + (along > 0.65)][(across > 0.4) + (across > 0.6)]


VALUE_NAMES = {
    "hook_load": N_("Load"),
    "steady_load": N_("Steady load"),
    "permissible_load": N_("Permissible load"),
    "minimum_load": N_("Minimum load"),
    "radius": N_("Radius"),
    "slew": N_("Slew"),
    "net_load": N_("Net load"),
    "tare": N_("Tare"),
    "reach": N_("Reach with list"),
    "tip_height": N_("Tip height"),
    "boom_angle": N_("Boom angle"),
    "boom_length": N_("Boom length"),
    "crane_x": N_("Crane from stern"),
    "crane_y": N_("Crane to port"),
    "freeboard": N_("Freeboard"),
    "safety_distance": N_("Safety distance"),
    "design_freeboard": N_("Freeboard in wind"),
    "design_safety_distance": N_("Distance in wind"),
    "heel": N_("Heel"),
    "trim": N_("Trim"),
    "inclination": N_("Heel + trim"),
    "draught": N_("Draught"),
    "bottom": N_("Bottom immersion"),
    "wind_speed": N_("Wind"),
    "displacement": N_("Displacement"),
    "unexplained_weight": N_("Unexplained weight"),
    "unexplained_heel": N_("Unexplained heel"),
    "ingress_rate": N_("Weight rising by"),
    "gm": N_("Calculated GM"),
    "measured_gm": N_("Measured GM"),
    "grab_load": N_("Full grab"),
    "spud_load": N_("On the spuds"),
    "ladder_angle": N_("Ladder angle"),
    "cargo": N_("Cargo"),
    "cargo_left": N_("Room left"),
    "loading_rate": N_("Loading rate"),
    "spill_height": N_("Below the coaming"),
    "speed": N_("Speed"),
    "heading": N_("Heading"),
    "rudder": N_("Rudder"),
    "lift_count": N_("Lifts"),
    "lifted_mass": N_("Mass lifted"),
}
_ROUNDED_UP = {
    "hook_load": 1,
    "steady_load": 1,
    "minimum_load": 1,
    "net_load": 1,
    "radius": 1,
    "reach": 1,
    "tip_height": 1,
    "trial_distance": 0,
    "trial_time": 0,
    "boom_length": 1,
    "inclination": 1,
    "draught": 2,
    "wind_speed": 1,
    "crane_chart": 1,
    "grab_load": 1,
    "cargo": 0,
    "spud_load": 0,
}
NO_VALUE = "---"


def digits(name: str, value: float | None, unit: str) -> str:
    """A value's number alone, rounded toward danger."""
    if value is None:
        return NO_VALUE
    if name in _ROUNDED_UP:
        return number(value, unit, _ROUNDED_UP[name], up)
    if name in ("crane_x", "crane_y"):
        return number(value, unit, 1)
    if name == "cargo_left":
        return number(value, unit, 0, down)
    if name in ("slew", "heading"):
        return f"{round(value) % 360:03d}"
    if name == "unexplained_weight":
        return f"{int(number(value, unit, 0)):+d}".replace("+0", "0")
    return number(value, unit, {"m": 2, "": 0, "t/h": 0, "m·rad": 3}.get(unit, 1), down)


def figure(name: str, value: float | None, unit: str) -> str:
    if value is not None and name in ("heel", "unexplained_heel", "trim"):
        return (trim_words if name == "trim" else heel_words)(value)
    return NO_VALUE if value is None else with_unit(digits(name, value, unit), unit)


def criterion_row(criterion: Mapping[str, Any]) -> tuple[str, str, str, str]:
    """Name, value, limit and verdict."""
    id, value, limit, unit = (criterion[key] for key in ("id", "value", "limit", "unit"))
    places = {"m": 3, "m·rad": 4, "": 0, "kg": 0, "kN": 0, "s": 1, "min": 0}.get(unit, 2)
    if unit == "m" and (limit or 0) >= 10 and id != "max_kg":  # a chain, or a convoy's track
        places = 1
    strict, lenient = (up, down) if criterion["at_most"] else (down, up)
    shown = "" if value is None else amount(value, unit, places, strict)
    in_words = number if shown else amount  # the unit stands once
    bound = "" if limit is None else f"{'≤' if criterion['at_most'] else '≥'} {in_words(limit, unit, places, lenient)}"
    unassessed = value is None and criterion["note"].startswith("not assessed")
    return criterion_name(id), shown, bound, "pass" if criterion["passed"] else "NOT ASSESSED" if unassessed else "FAIL"


def moment_words(heeling: float, trimming: float, either_way: bool) -> list[str]:
    """Each with the side or end that it puts down."""
    pairs = ((heeling, (_("STBD"), _("PORT"))), (trimming, (_("STERN"), _("BOW"))))
    return [
        ""
        if abs(moment) < 0.05
        else "±" * either_way + number(abs(moment), "kNm", 1) + f" {words[moment < 0]}" * (not either_way)
        for moment, words in pairs
    ]
