"""The guide from its first question to its files."""

import os
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

from wheelhouse.errors import InputError
from wheelhouse.guide import sketch
from wheelhouse.guide.channels import channels_of
from wheelhouse.guide.interview import Again, Interview
from wheelhouse.guide.listening import sources_of
from wheelhouse.guide.moves import listen_and_move
from wheelhouse.guide.parsing import file_in, name, or_none, percent
from wheelhouse.guide.vessel_questions import vessel_keys
from wheelhouse.guide.writing import CONDITION, STATION, VESSEL, Files
from wheelhouse.open_files import load_station, load_vessel, make_condition
from wheelhouse.rules.rule_book import case_for
from wheelhouse.stability.margins import unknown_edges
from wheelhouse.vessel.model import Vessel
from wheelhouse.vessel.slips import slips

_WELCOME = (
    "This sets Wheelhouse up for a pontoon with one slewing crane, or wires a vessel that has its file already. Enter "
    "takes what stands in brackets, and `back` goes back a question. Ctrl+C leaves, and the same command goes on."
)


def _tried(asking: Interview, files: Files, load: Callable[[Path], object]) -> object:
    """As the monitor will read them."""
    with tempfile.TemporaryDirectory() as scratch:
        files.write(Path(scratch))
        try:
            return load(Path(scratch))
        except InputError as error:
            problems = [f"{own.key}: {own.message}".removeprefix(": ") for own in error.problems]
            asking.offer_a_change(
                "\n".join(["These answers do not fit together:", *problems]).replace(f"{scratch}/", "")
            )


def _a_vessel_file(folder: Path, written_to: Path, text: str) -> Path:
    folder = folder if (folder / text).exists() or not (written_to / text).exists() else written_to
    if len(load_vessel(path := file_in(folder)(text)).gear) > 1:
        raise ValueError("with several cranes, write the station by hand; config/station-workboat.yaml is an example")
    return path


def _vessel(asking: Interview, folder: Path, files: Files) -> tuple[Vessel, str]:
    """With the name by which the station knows its file."""
    question = "If a naval architect has written the vessel's file: where is it?"
    if own := asking.ask(
        "vessel_file", question, or_none(partial(_a_vessel_file, asking.folder_of_files, folder)), "none"
    ):
        return load_vessel(own), str(own.relative_to(folder) if own.is_relative_to(folder) else own)
    if os.path.lexists(folder / VESSEL) and not asking.is_resumed:
        asking.refuse(f"{folder / VESSEL} is there already; name it here, or move it away", since="vessel_file")
    files.add_the_vessel(vessel_keys(asking))
    vessel = _tried(asking, files, lambda scratch: load_vessel(scratch / VESSEL))
    assert isinstance(vessel, Vessel)
    return vessel, VESSEL


def _go_through(asking: Interview, folder: Path, seconds: float) -> Files:
    asking.heading("The vessel")
    vessel, vessel_file = _vessel(asking, folder, files := Files())
    asking.heading("What was understood")
    tanks = {
        tank.name: asking.ask(f"filling.{number}", f"How full is {tank.name} now, in percent?", percent)
        for number, tank in enumerate(vessel.tanks, 1)
    }
    case = case_for(vessel, make_condition({"tanks": tanks}, vessel))
    for count, text in enumerate(sketch.drawings(case)):
        asking.say(text, wrapped=count % 2 == 0)
    asking.say("\n".join(sketch.figures(case)))
    if unknown_edges(case):
        asking.say("This hull's edges are not known, so no load passes until the file has those that `check` names.")
    asking.confirm("vessel.right", "Is that your vessel?", is_taken_as_read=True)
    if unlikely := "; ".join(dict.fromkeys(slips(vessel))):
        asking.doubt("figures", f"This is unusual: {unlikely}.")

    asking.heading("The ports")
    keys, sources = zip(*sources_of(asking), strict=True)
    asking.heading("Which value is which")
    channels = channels_of(asking, case, listen_and_move(asking, case, sources, seconds))
    question = "Through which sound device does the horn sound? `aplay -L` lists them; type none for no horn."
    files.add_the_station(
        vessel_file, tanks, list(keys), channels, asking.ask("horn", question, or_none(name), "default")
    )
    if vessel_file == VESSEL and VESSEL in files.contents:
        _tried(asking, files, lambda scratch: load_station(scratch / STATION))
    else:
        trial = Files()
        trial.add_the_station(str(folder / vessel_file), tanks, list(keys), channels, None)
        _tried(asking, trial, lambda scratch: load_station(scratch / STATION))
    asking.must_have_used_the_script()
    return files


def guide(folder: Path, script: Path | None, seconds: float) -> list[Path] | None:
    """Returns the files that it has written, or None if the user has left."""
    folder = folder.absolute()
    for file in (folder / STATION, folder / CONDITION):
        if os.path.lexists(file):
            raise InputError("is there already, and init replaces nothing; move it away, or name another folder", file)
    folder.mkdir(parents=True, exist_ok=True)
    asking = Interview(folder, script)
    if not script:
        asking.say("Going on from where you left. `back` goes back a question." if asking.is_resumed else _WELCOME)
        asking.flush()
    while True:
        asking.start()
        try:
            files = _go_through(asking, folder, seconds)
        except Again:
            continue
        except (EOFError, KeyboardInterrupt):
            return None
        asking.flush()
        files.write(folder)
        asking.finish()
        return [folder / name for name in files.contents]
