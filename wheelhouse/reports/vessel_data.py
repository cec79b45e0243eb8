"""Every input of a proof, in tables, so that each result can be followed back to it."""

from collections.abc import Iterable, Mapping
from typing import Any

from wheelhouse.reports.document import Document
from wheelhouse.rules.resolution61 import rule_limits
from wheelhouse.vessel.model import Vessel
from wheelhouse.vessel.shapes import Shape


def fixed(value: float | None, places: int = 2) -> str:
    return "" if value is None else f"{round(value, places) + 0.0:.{places}f}"


def point(at: Iterable[float] | None) -> list[str]:
    return ["", "", ""] if at is None else [fixed(value) for value in at]


def in_words(data: Any) -> str:
    """Any part of a vessel or condition file, on one line."""
    if isinstance(data, Mapping):
        parts = ((key.replace("_", " "), value) for key, value in data.items() if value is not None)
        return ", ".join(
            f"{key} ({in_words(value)})" if isinstance(value, Mapping) else f"{key} {in_words(value)}"
            for key, value in parts
        )
    if isinstance(data, list | tuple):
        return (
            f"[{'; '.join(map(in_words, data))}]"
            if data and not isinstance(data[0], int | float)
            else f"[{', '.join(map(in_words, data))}]"
        )
    return (
        ("yes" if data else "no")
        if isinstance(data, bool)
        else f"{data:g}"
        if isinstance(data, int | float)
        else str(data)
    )


def _form(shape: Shape) -> str:
    if shape.mesh:
        return f"mesh of {len(shape.mesh.triangles)} triangles"
    return in_words(shape.model_dump(include={"box", "prism", "cylinder", "soundings"}, exclude_defaults=True))


def describe_vessel(report: Document, vessel: Vessel) -> None:
    limits, at = rule_limits(vessel), [">x", ">y", ">z"]
    report.heading("Hull", 3)
    rows = [
        [part.name + " (optional)" * part.optional, _form(part), *point(part.at), fixed(part.solid.volume, 1)]
        for part in vessel.hull
    ]
    rows += [["hold", _form(hold), *point(hold.at), fixed(hold.solid.volume, 1)] for hold in [vessel.hold] if hold]
    report.table(["Part", "Form", *at, ">Volume, m³"], rows)
    if vessel.tanks:
        report.heading("Tanks", 3)
        rows = [
            [f"T{n} {tank.name}", _form(tank), *point(tank.at), fixed(tank.capacity, 1), fixed(tank.density)]
            for n, tank in enumerate(vessel.tanks, 1)
        ]
        report.table(["Tank", "Form", *at, ">Volume, m³", ">t/m³"], rows)
    if vessel.compartments:
        report.heading("Compartments", 3)
        rows = [
            [f"C{n} {space.name}", _form(space), *point(space.at), f"{space.permeability:.0%}"]
            for n, space in enumerate(vessel.compartments, 1)
        ]
        report.table(["Compartment", "Form", *at, ">Permeability"], rows)
    report.heading("Openings", 3)
    rows = [
        [
            f"O{n} {hole.name}",
            *point(hole.at),
            in_words(hole.weathertight),
            fixed(limits.weathertight if hole.weathertight else limits.unprotected),
        ]
        for n, hole in enumerate(vessel.openings, 1)
    ]
    report.table(
        ["Opening", *at, "Weathertight", ">Least safety distance"],
        rows,
        empty="The vessel file states that there are none.",
    )
    report.heading("Windage", 3)
    rows = [
        [area.name, fixed(area.area, 1), fixed(area.front_area or None, 1), fixed(area.height), area.shape]
        for area in vessel.windage
    ]
    report.table(
        ["Area", ">Side, m²", ">Front, m²", ">Centre above keel", "Shape"],
        rows,
        empty="The vessel file states that there is none.",
    )
    for key in ("crane", "backhoe", "ladder", "propulsion", "certificate", "authority"):
        if part := getattr(vessel, key):
            report.heading(key.capitalize(), 3)
            data = part.model_dump(exclude={"chart"}, exclude_none=True)
            report.facts((name.replace("_", " "), in_words(value)) for name, value in data.items())
            if chart := getattr(part, "chart", None):
                between = "linear between radii" if chart.between_radii == "linear" else "the next longer radius counts"
                rows = [
                    [f"{table.max_list:g}°", "; ".join(f"{r:g} m: {load:g} t" for r, load in table.capacity)]
                    for table in chart.tables
                ]
                report.table([">List up to", f"Maker's capacity ({between})"], rows)
