"""The vessel, as the keys of its file. No mass or height has a default: a guess there would be a wrong "safe"."""

from collections.abc import Iterator
from itertools import count
from typing import Any

from wheelhouse.guide.interview import Interview
from wheelhouse.guide.parsing import file_in, measure, name, one_of, or_none, several, yes_or_no

Keys = dict[str, Any]
LENGTH, COORDINATE, MASS = measure("m", 0.01), measure("m"), measure("t", 0, 1e5)
POINT = several("x, y, z", COORDINATE, COORDINATE, COORDINATE)
_AREA, _DENSITY, _SPAN = measure("m2", 0, 1e4), measure("", 0.5, 2.5), several("from, to", COORDINATE, COORDINATE)
_AXES = (
    "Places are x forward from the stern, y to port from the centreline (starboard is negative), and z up from the "
    "keel. Figures are in metres and tonnes, unless you add a unit, as in 80 ft."
)


def _hull(asking: Interview) -> Keys:
    ask, file = asking.ask, file_in(asking.folder_of_files)
    question = "What is known of the hull: the main dimensions of a pontoon, the tables of a booklet, or a mesh?"
    kind = ask("hull", question, one_of("pontoon", "booklet", "mesh"), "pontoon")
    if kind == "mesh":
        mesh = ask("hull.file", "Which STL or OBJ file? It must have x forward and z up.", file)
        unit = ask("hull.unit", "Is it drawn in m, cm, mm, ft or in?", _unit_of_a_mesh)
        origin = ask("hull.origin", "Where in the vessel does the drawing's origin lie, as x, y, z?", POINT, "0, 0, 0")
        return {"name": "hull", "mesh": {"file": mesh, "unit": unit, "origin": origin}}
    size = {
        key: ask(f"hull.{key}", question, LENGTH)
        for key, question in (
            ("length", "How long is the hull?"),
            ("breadth", "How broad?"),
            ("depth", "How deep, from the keel to the deck at the side?"),
        )
    }
    if kind == "booklet":
        table = "Which CSV file or workbook has its {}?"
        size_and_tables: Keys = size | {
            "density": ask("hull.density", "For water of what density are its tables, in t/m³?", _DENSITY),
            "hydrostatics": ask("hull.hydrostatics", table.format("hydrostatics"), file),
            "cross_curves": ask("hull.cross_curves", table.format("cross curves (KN)"), or_none(file), "none"),
            "max_kg": ask("hull.max_kg", table.format("maximum KG by draught"), or_none(file), "none"),
        }
        aft, forward = ask("hull.bottom.x", "From which x to which is its bottom flat?", _SPAN)
        side = ask("hull.bottom.breadth", "And how broad is the flat of it?", measure("m", 0.01, size["breadth"])) / 2
        edge = [[aft, -side, 0], [forward, -side, 0], [forward, side, 0], [aft, side, 0]]
        booklet = {key: value for key, value in size_and_tables.items() if value}
        return {"name": "hull", "booklet": booklet, "bottom_edge": edge}
    box: Keys = dict(size)
    for key, end in (("rake_aft", "stern"), ("rake_fore", "bow")):
        question = f"If the bottom rises to the {end}: over what length, and by how much?"
        if rake := ask(f"hull.{key}", question, or_none(several("length, height", LENGTH, LENGTH)), "none"):
            box[key] = {"length": rake[0], "height": rake[1]}
    return {"name": "hull", "box": box}


def _unit_of_a_mesh(text: str) -> str:
    if text.lower() not in ("m", "cm", "mm", "ft", "in"):
        raise ValueError("answer m, cm, mm, ft or in")
    return text.lower()


def _each(asking: Interview, key: str, first: str, then: str) -> Iterator[tuple[str, str]]:
    """The key and the name of each of a list. That there is none at all must be said."""
    for number in count(1):
        question = f"{first} Type none if there is none." if number == 1 else f"{then} Press Enter if there is no more."
        if (own := asking.ask(f"{key}.{number}", question, or_none(name), None if number == 1 else "")) is None:
            return
        yield f"{key}.{number}", own


def _tanks(asking: Interview) -> Iterator[Keys]:
    for key, own in _each(asking, "tank", "Name a tank for ballast, fuel or water.", "Name another tank."):
        x, y, z = (
            sorted(asking.ask(f"{key}.{axis}", f"From which {axis} to which does it reach?", _SPAN)) for axis in "xyz"
        )
        size = {key: round(high - low, 6) for key, (low, high) in (("length", x), ("breadth", y), ("depth", z))}
        density = asking.ask(f"{key}.density", "How dense is its liquid, in t/m³? Fuel is about 0.85.", _DENSITY)
        yield {"name": own, "box": size, "at": [x[0], round(sum(y) / 2, 6), z[0]], "density": density}


def _openings(asking: Interview) -> Iterator[Keys]:
    first = "Name a low opening through which water could get in, such as a vent, a door or a hatch."
    for key, own in _each(asking, "opening", first, "Name another opening."):
        at = asking.ask(f"{key}.at", "Where is its lowest point, as x, y, z?", POINT)
        is_tight = asking.ask(f"{key}.weathertight", "Is it closed weathertight during work?", yes_or_no, "no")
        yield {"name": own, "at": at, "weathertight": is_tight}


def _chart(asking: Interview) -> Keys:
    file, row = file_in(asking.folder_of_files), several("radius: load", LENGTH, MASS)

    def capacity(text: str) -> object:
        if ":" not in text:
            return file(text)
        return [row(own.replace(":", "; ")) for own in text.replace(";", ", ").split(", ") if own.strip()]

    tables = []
    for number in count(1):
        question = "Up to how many degrees of list does the maker's load chart hold? Of several, begin with the least."
        question = question if number == 1 else "If there is a chart for more list: up to how many degrees?"
        tilt = measure("deg", 0.1, 20)
        most = asking.ask(f"chart.{number}.list", question, *((tilt, None) if number == 1 else (or_none(tilt), "none")))
        if most is None:
            break
        trim = asking.ask(f"chart.{number}.trim", "And up to how many of trim, if it says?", or_none(tilt), "none")
        question = (
            "What does it allow, hook block included? Type each radius with its load, as 8: 100, 12: 90; or name a CSV "
            "file or workbook with the columns radius and load."
        )
        rows = asking.ask(f"chart.{number}.capacity", question, capacity)
        tables.append({"max_list": most, **({"max_trim": trim} if trim else {}), "capacity": rows})
    question = "Does the maker allow a straight line between two radii? If not, the next longer radius counts."
    return {
        "between_radii": "linear" if asking.ask("chart.linear", question, yes_or_no, "no") else "next",
        "tables": tables,
    }


def _crane(asking: Interview) -> Keys:
    def ask(key: str, question: str, parse: Any = LENGTH, default: str | None = None) -> Any:
        return asking.ask(f"crane.{key}", question, parse, default)

    asking.heading("The crane")
    asking.say("These figures are in its maker's data sheet.")
    crane = {"slew_centre": ask("axis", "Where is its slew axis, as x, y?", several("x, y", COORDINATE, COORDINATE))}
    crane["superstructure"] = {
        "mass": ask(
            "house.mass", "What does the slewing part weigh, with its counterweight and without the boom?", MASS
        ),
        "radius": ask(
            "house.radius", "How far toward the boom is its centre of gravity? Behind the axis is negative.", COORDINATE
        ),
        "height": ask("house.height", "And how high above the keel?"),
    }
    crane["boom"] = {
        "length": ask("boom.length", "How long is the boom, from its foot pin to its tip?"),
        "foot_radius": ask("boom.foot_radius", "How far from the slew axis is the foot pin?", COORDINATE),
        "foot_height": ask("boom.foot_height", "And how high above the keel?"),
        "mass": ask("boom.mass", "What does the boom weigh?", MASS),
        "centre": ask("boom.centre", "How far from the foot pin is its centre of gravity?"),
        "wind_area": ask("boom.wind_area", "What area does it show to a wind from the side, in m²?", _AREA),
        "shape": ask("boom.shape", "Is it lattice or solid?", one_of("lattice", "solid"), "solid"),
    }
    crane["hook_block"] = ask("hook_block", "What does the empty hook block weigh?", MASS)
    question = "By what factor does hoisting raise the load's pull? The maker gives it; 1.1 is common."
    crane["dynamic_factor"] = ask("dynamic_factor", question, measure("", 1, 2))
    return crane | {"chart": _chart(asking)}


def vessel_keys(asking: Interview) -> Keys:
    ask = asking.ask
    keys: Keys = {"format": 1, "name": ask("name", "What is the vessel called?", name), "kind": "floating_crane"}
    asking.say(_AXES)
    hull = _hull(asking)
    keys["water_density"] = ask(
        "water", "How dense is the water, in t/m³? The sea has 1.025.", measure("", 0.95, 1.3), "1"
    )
    keys["max_draught"] = ask("max_draught", "What is the maximum draught, by the certificate?", LENGTH)
    asking.say("The next two are from the inclining test or the stability booklet. Do not guess them.")
    mass = ask("lightship.mass", "What does the vessel weigh with empty tanks, without all that slews?", MASS)
    at = ask("lightship.centre", "Where is the centre of gravity of that, as x, y, z?", POINT)
    keys |= {"hull": [hull], "weights": [{"name": "lightship without crane", "mass": mass, "at": at}]}
    keys |= {"tanks": list(_tanks(asking)), "openings": list(_openings(asking))}
    area = ask("wind.area", "What area do hull and houses show to a wind from the side, above the water, in m²?", _AREA)
    height = ask("wind.height", "How high above the keel is the centre of that area?", LENGTH)
    return keys | {"windage": [{"name": "hull and houses", "area": area, "height": height}], "crane": _crane(asking)}
