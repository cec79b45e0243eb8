"""The keys of the files as a reader is shown them: each with its name and its unit."""

from collections.abc import Iterable, Iterator, Mapping
from itertools import groupby, zip_longest
from typing import Any

from wheelhouse.amounts import number, short, shown, with_unit
from wheelhouse.i18n import N_, _, capital

# fmt: off
_KEYS = {
    "m": {
        "length": N_("length"), "breadth": N_("breadth"), "depth": N_("depth"), "diameter": N_("diameter"),
        "height": N_("height"), "radius": N_("radius"), "centre": N_("centre of mass"), "at": N_("place"),
        "foot": N_("foot"), "foot_radius": N_("foot from the slew axis"), "foot_height": N_("foot above the keel"),
        "slew_centre": N_("slew axis"), "pivot": N_("pivot"), "reach": N_("reach"), "section": N_("section"),
        "travel": N_("area of travel"), "places": N_("named places"), "boom_length": N_("boom length"),
        "freeboard": N_("freeboard"), "safety_distance": N_("safety distance"),
        "open_safety_distance": N_("safety distance at open openings"), "mooring_height": N_("height of the moorings"),
        "held_at": N_("resisted at a height of"), "hammer_at": N_("hammer from the foot"), "draught": N_("draught"),
        "superstructures": N_("superstructures"), "deck_cargo": N_("deck cargo"), "water_level": N_("water level"),
        "fairway_width": N_("width of the fairway"), "fairway_depth": N_("depth of the fairway"),
        "antenna": N_("antenna from the head"), "water_depth": N_("depth of water"),
    },
    "t": {
        "mass": N_("mass"), "load": N_("load"), "least_load": N_("least load"), "hook_block": N_("hook block"),
        "line_pull": N_("line pull"), "lifting_force": N_("lifting force"), "digging_force": N_("digging force"),
        "hammer": N_("hammer"), "pile": N_("pile"), "pull": N_("pull on the pile"), "cargo": N_("cargo"),
        "carries": N_("carries"), "tonnage": N_("tonnage"), "displacement": N_("displacement"),
        "deadweight": N_("deadweight"),
    },
    "m²": {
        "wind_area": N_("area to the wind"), "front_area": N_("front area"), "load_wind_area": N_("area of the load"),
    },
    "m³": {"volume": N_("volume"), "pipe_volume": N_("volume of its pipe"), "buckets": N_("loaded buckets")},
    "m/s": {"speed": N_("speed"), "wind": N_("wind"), "current": N_("current"), "full_speed": N_("full speed")},
    "kNm": {"heeling": N_("heeling moment"), "trimming": N_("trimming moment")},
    "kN": {"forward": N_("forward"), "to_port": N_("to port"), "down": N_("downward")},
    "deg": {
        "slew": N_("slew"), "slew_limits": N_("slew limits"), "slew_range": N_("slews tried"), "offset": N_("offset"),
        "rake": N_("rake"), "side_rake": N_("side rake"), "deepest": N_("deepest angle"),
        "ladder_angle": N_("ladder angle"), "inclination": N_("heel + trim"),
    },
    "%": {"tanks": N_("tanks"), "passengers": N_("passengers"), "reduction": N_("reduction")},
    "t/m³": {"water_density": N_("water density")},
    "m/s²": {"acceleration": N_("acceleration of the tip")},
    "kW": {"power": N_("power")},
    "rpm": {"rated_rpm": N_("rated engine speed")},
    "": {
        "boom": N_("boom"), "jib": N_("fly jib"), "knuckle": N_("outer boom"), "luffing": N_("level-luffing jib"),
        "retracted": N_("fully in"), "superstructure": N_("slewing house"), "carbody": N_("carbody"),
        "stowed": N_("stowed"), "grab": N_("grab"), "stick": N_("stick"), "bucket": N_("bucket"), "shape": N_("shape"),
        "dynamic_factor": N_("dynamic factor"), "hook": N_("hook"), "falls": N_("parts of line"), "code": N_("code"),
        "duty": N_("duty"), "crane": N_("crane"), "cranes": N_("crane"), "spuds": N_("spuds"), "points": N_("points"),
        "block_coefficient": N_("block coefficient"), "reference": N_("decision"), "attached": N_("attached"),
        "moments": N_("moments"), "forces": N_("forces"), "flooded": N_("flooded"), "open": N_("open"),
        "soil": N_("soil"), "liquefied": N_("liquefied"),
        "outside_worksite": N_("outside the worksite"), "under_way": N_("under way"), "drag": N_("drag coefficient"),
        "exposed_water": N_("exposed water"), "site_limits": N_("limits of the site"), "digging": N_("digging"),
        "piling": N_("piling"), "box": N_("box"), "prism": N_("prism"), "cylinder": N_("cylinder"),
        "rake_aft": N_("rake aft"), "rake_fore": N_("rake forward"), "type": N_("type"), "convoy": N_("convoy"),
        "slow_current": N_("slow current"), "bulk_only": N_("bulk cargo only"), "coefficient": N_("coefficient"),
        "stops_downstream": N_("stops heading downstream"), "stretch": N_("stretch of river"), "date": N_("date"),
        "weather": N_("weather"), "formation": N_("formation"), "engines": N_("engines"), "count": N_("number"),
        "harbour_only": N_("works only in harbour"), "place": N_("place"), "moorings": N_("moorings"),
        "people": N_("people on board"),
    },
}
_WORDS = {
    "solid": N_("solid-sided"), "lattice": N_("lattice"), "forward": N_("forward"), "aft": N_("aft"),
    "sand_gravel": N_("sand and gravel"), "wet_sand": N_("very wet sand"), "soil": N_("soil"), "mixture": N_("mixture"),
    "cargo": N_("cargo vessel"), "tug": N_("tug"), "barge": N_("barge"), "lighter": N_("lighter"),
    "pusher": N_("pusher"), "passenger": N_("passenger vessel"), "floating_equipment": N_("floating equipment"),
    "floating_crane": N_("floating crane"), "grab_dredger": N_("grab dredger"),
    "backhoe_dredger": N_("backhoe dredger"),
    "suction_dredger": N_("suction dredger"), "bucket_ladder_dredger": N_("bucket-ladder dredger"),
    "pile_driver": N_("pile driver"), "hopper_barge": N_("hopper barge"), "worksite_craft": N_("worksite craft"),
    "passenger_vessel": N_("passenger vessel"),
}
# fmt: on
_LABELS = {key: (label, unit) for unit, keys in _KEYS.items() for key, label in keys.items()}
_OF_NAMES = ("tanks", "places", "cranes", "spuds")  # these map the user's own names to values
_OF_WORDS = ("shape", "points", "soil", "type", "kind")
_RANGES = ("reach", "slew_limits", "slew_range", "rake")
_UNEVEN = 3  # rows by which a half may miss the middle


def fixed(value: float | None, places: int = 2, unit: str = "") -> str:
    return "" if value is None else number(value, unit, places)


def given(value: float, unit: str) -> str:
    """A figure of a file. One that was given in other units has no more decimals than mean anything."""
    return short(round(value, 3) if shown(unit).size == 1 and abs(value) > 0.1 else value, unit)


def point(at: Iterable[float] | None) -> list[str]:
    return ["", "", ""] if at is None else [fixed(value, unit="m") for value in at]


def label_of(key: str) -> str:
    return _(_LABELS[key][0]) if key in _LABELS else key.replace("_", " ")


def value_words(key: str, value: Any) -> str:
    """Of anything but a mapping."""
    unit = _LABELS.get(key, ("", ""))[1]
    if isinstance(value, bool):
        return _("yes") if value else _("no")
    if isinstance(value, int | float):
        return with_unit(given(value, unit), unit)
    if isinstance(value, list | tuple):
        if value and isinstance(value[0], int | float):
            figures = [given(each, unit) for each in value]
            return with_unit(" … ".join(figures) if key in _RANGES else f"({'; '.join(figures)})", unit)
        return ", ".join(value_words(key, each) for each in value)
    if value is None:
        return _("not stated")
    return _(_WORDS.get(value, value)) if key in _OF_WORDS else str(value)


def rows_of(data: Mapping[str, Any], part: tuple[str, ...] = ()) -> Iterator[tuple[str, str, str]]:
    """The part, the quantity and its value, for each figure of any piece of a file. Those of the whole come first."""

    def has_parts(key: str) -> bool:
        value = data[key]
        return isinstance(value, Mapping) or bool(
            value and isinstance(value, list | tuple) and isinstance(value[0], Mapping)
        )

    for key in sorted(data, key=has_parts):
        value, inner = data[key], (*part, label_of(key))
        if not has_parts(key):
            yield from [(", ".join(part), label_of(key), value_words(key, value))] * (value != ())
        elif isinstance(value, Mapping) and key not in _OF_NAMES:
            yield from rows_of(value, inner)
        else:
            for name, own in value.items() if isinstance(value, Mapping) else ((each["name"], each) for each in value):
                if isinstance(own, Mapping) and own:
                    named = (*part, f"{inner[-1]} {name}") if key == "cranes" else (*inner, name)
                    yield from rows_of({k: v for k, v in own.items() if k != "name"}, named)
                else:
                    words = (_("hoisted") if own is None else _("lowered")) if key == "spuds" else value_words(key, own)
                    yield ", ".join(inner), name, words


def side_by_side(data: Mapping[str, Any]) -> tuple[list[str], list[list[str]]]:
    """The headings and rows of a table that has those figures in two halves, divided between two parts if it can be."""
    rows = [list(row) for row in rows_of(data)]
    has_parts, half = any(row[0] for row in rows), (len(rows) + 1) // 2
    starts = [at for at in range(1, len(rows)) if rows[at][0] != rows[at - 1][0]]
    half = min((at for at in starts if abs(at - half) <= _UNEVEN), key=lambda at: abs(at - half), default=half)
    for at in range(1, len(rows)):
        rows[at][0] = rows[at][0] if at == half or at in starts else ""
    skip, headings = int(not has_parts), [_("Part"), _("Quantity"), _("Value")]
    if len(rows) <= _UNEVEN:
        return headings[skip:], [row[skip:] for row in rows]
    pairs = zip_longest(rows[:half], rows[half:], fillvalue=["", "", ""])
    return 2 * headings[skip:], [[*left[skip:], *right[skip:]] for left, right in pairs]


def in_sentences(data: Mapping[str, Any]) -> Iterator[str]:
    """One for each part, and one for each figure of the whole."""
    for part, rows in groupby(rows_of(data), key=lambda row: row[0]):
        pairs = [(quantity, value) for _part, quantity, value in rows]
        for name, words in [(part, ", ".join(map(" ".join, pairs)))] if part else pairs:
            yield f"{capital(name)}: {words}."


def in_a_line(data: Mapping[str, Any]) -> str:
    return ", ".join(" ".join(filter(None, row)) for row in rows_of(data))


def stated(data: Mapping[str, Any]) -> list[tuple[str, str]]:
    """Each key of a sheet with its value, those that were left out too."""
    return [(capital(label_of(key)), value_words(key, value)) for key, value in data.items()]
