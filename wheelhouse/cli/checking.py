"""What `wheelhouse check` finds out about each kind of file."""

import os
from collections.abc import Iterator, Sequence
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

from wheelhouse import open_files
from wheelhouse.alerts.catalogue import CATALOGUE, MAY_BE_ALARMS
from wheelhouse.amounts import length, mass, number
from wheelhouse.errors import InputError
from wheelhouse.files.models import build
from wheelhouse.files.text import noting_files, read_text
from wheelhouse.reports.vessel_data import difference_rows, scope_words
from wheelhouse.rules.chapter17.exemption import exemption_finding
from wheelhouse.rules.rule_book import case_for, rule_sets
from wheelhouse.service.readable import must_be_readable
from wheelhouse.vessel.condition import Condition
from wheelhouse.vessel.crane_channels import crane_of, unmeasured
from wheelhouse.vessel.gear import Crane
from wheelhouse.vessel.model import Vessel
from wheelhouse.vessel.rule_sets import RuleSet
from wheelhouse.vessel.shapes import HullPart
from wheelhouse.vessel.slips import slews_taken, slips
from wheelhouse.vessel.station import Station


class Checked(NamedTuple):
    about: str
    notes: Sequence[str] = ()
    parts: Sequence[list[str]] = ()  # of a hull
    differences: Sequence[list[str]] = ()  # of a solid from its booklet
    weak_points: Sequence[str] = ()  # those of a station's notes that can hide an overload


def checked(file: Path, vessel: Path | None, as_user: str | None) -> Checked:
    """Raises `InputError` for a mistake."""
    document = open_files.read_document(file)
    kind = open_files.kind_of(document)
    if kind == "station":
        return _station(file, as_user)
    if kind == "vessel":
        return _vessel(file)
    if kind == "scenario":
        from wheelhouse.simulators.scenario import load_scenario

        return Checked(f"a scenario for {load_scenario(str(file))[1].vessel.name}")
    if kind == "rules":
        return Checked(f"the rule set {build(RuleSet, document).name}")
    if kind == "sheet":
        from wheelhouse.trials.site import TrialSheet

        build(TrialSheet, document)
        return Checked("a trial's sheet")
    if kind == "inclining":
        from wheelhouse.inclining.sheet import InclineSheet

        build(InclineSheet, document)
        return Checked("an inclining test's sheet")
    if vessel:
        condition = open_files.load_condition(file, ship := open_files.load_vessel(vessel))
        return Checked(f"a condition of {ship.name}", list(slews_taken(ship, condition)))
    build(Condition, document)
    return Checked("a condition", ["add --vessel to check its names and its radius too"])


def _station(file: Path, as_user: str | None) -> Checked:
    notes: list[str] = []
    with noting_files() as files:
        station, ship, _ = open_files.load_station(file, notes)
        if fleet := station.fleet:
            from wheelhouse.service.broker import broker_options

            broker_options(fleet)
            files += filter(None, (fleet.ca_file, fleet.certificate, fleet.key) if fleet.tls else ())
        if station.notify:
            from wheelhouse.service.calls.sending import check_urls, urls_in

            check_urls(urls_in(station.notify.urls_file), station.notify.urls_file)
        for server in (station.signalk, *(source.signalk for source in station.sources)):
            if server and server.token_file:
                read_text(server.token_file)
    _must_have_its_extras(station, file)
    must_be_readable(file, files, as_user)
    notes += [
        f"{each.serial} is not there now" for each in station.sources if each.serial and not os.path.exists(each.serial)
    ]
    weak_points = list(_weak_points(station, ship))
    notes += [*slips(ship), *weak_points]
    notes += ["no horn is set, so alarms will be silent"] * (not station.horn.sound and not station.horn.relay)
    counts = {"source": len(station.sources), "channel": len(station.channels)}
    wired = " and ".join(f"{count} {name}" + "s" * (count != 1) for name, count in counts.items())
    return Checked(f"the station of {ship.name}, with {wired}", notes, weak_points=weak_points)


def _weak_points(station: Station, ship: Vessel) -> Iterator[str]:
    """What the file may say, although it can hide an overload."""
    for id, timing in station.settings.alerts.items():
        is_an_alarm = CATALOGUE[id].priority in ("emergency", "alarm") or id in MAY_BE_ALARMS
        if is_an_alarm and (timing.delay or 0) > CATALOGUE[id].delay:
            yield f"the alarm {id} is held back for {timing.delay:g} s by `settings.alerts`; nobody is warned meanwhile"
    for count, (name, gear) in enumerate(zip(ship.gear_names, ship.gear, strict=True)):
        if lacking := unmeasured([each for each in station.channels if crane_of(each, ship) == count], gear):
            whose = f" of the crane {name}" * bool(name)
            yield f"nothing measures {', '.join(lacking)}{whose}, so the limit holds only for what the crew enters"


def _must_have_its_extras(station: Station, file: Path) -> None:
    protocols = {source.protocol for source in station.sources}
    extras = {"can": "can"} if "can" in protocols else {}
    extras |= {"signalk": "websockets"} if "signalk" in protocols or station.signalk else {}
    for extra, module in extras.items():
        if find_spec(module) is None:
            raise InputError(f"needs an extra: pip install 'wheelhouse-monitor[{extra}]'", file)


def _vessel(file: Path) -> Checked:
    notes: list[str] = []
    ship = open_files.load_vessel(file, notes)
    light = case_for(ship, Condition())
    notes += filter(None, [exemption_finding(light)])
    notes += [*slips(ship), *_about_charts(ship)]
    notes += [note for rules in rule_sets(ship) for note in rules.notes]
    differences = []
    if (part := ship.booklet) and (booklet := part.booklet):
        differences = difference_rows(booklet)
        (least, most), heel = booklet.draught_range, booklet.greatest_heel
        notes.append(
            f"nothing passes outside the booklet's draughts, {number(least, 'm')} to {length(most)}, "
            f"or beyond {heel:g}° of heel"
        )
        notes.append(
            f"the booklet's tables are taken to be for water of {booklet.density:g} t/m³; `density` states another"
        )
        highest = " to ".join(length(row.max_kg) for row in (*booklet.max_kg[:1], *booklet.max_kg[1:][-1:]))
        notes.append(
            f"the maximum KG runs from {highest}"
            if highest
            else "without `max_kg` from the booklet, the height of the centre of gravity is not held to it"
        )
    for part in ship.hull:
        lacking = ["deck_edge"] * (part.deck is None) + ["bottom_edge"] * (
            part.bottom is None and light.limits.asks_for("bottom")
        )
        notes += [f"'{part.name}' needs {key} points; without them that criterion is not assessed" for key in lacking]
    return Checked(f"the vessel {ship.name}", notes, [_about_part(part, ship) for part in ship.hull], differences)


def _about_charts(ship: Vessel) -> Iterator[str]:
    for crane in (gear for gear in ship.gear if isinstance(gear, Crane)):
        for duty in crane.duty_names:
            whose = ", ".join(filter(None, (crane.name, duty)))
            chart, whose = crane.for_duty(duty).chart, f"{whose}: " * bool(whose)
            assert chart
            for table in chart.tables:
                rows = (table.capacity[0], table.capacity[-1])
                ends = " to ".join(f"{mass(load, None)} at {length(radius, None)}" for radius, load in rows)
                yield f"{whose}the chart for {scope_words(table)} runs from {ends}"
            if not all(table.max_trim for table in chart.tables):
                yield f"{whose}without `max_trim` in a table, tilt in the boom's plane counts only by the true radius"


def _about_part(part: HullPart, ship: Vessel) -> list[str]:
    """Its draught is that of its deepest point; of an optional part, with that attached."""
    case = case_for(ship, Condition(attached=(part.name,) * part.optional))
    position = case.floater.settle(case.loading(*case.declared))
    draught = number(max(-position.heights(part.solid.vertices).min(), 0), "m") if position.afloat[0] else "capsizes"
    spans = [f"{number(low, 'm')} to {number(high, 'm')}" for low, high in part.bounds.T]
    return [part.name, *spans, number(part.solid.volume, "m³", 1), draught]
