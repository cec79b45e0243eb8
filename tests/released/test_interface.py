"""The first promise: a program written against a release keeps working. offered.json lists what each one gave."""

import json
import re

import pytest
import typer

from tests.released.releases import FIRST
from tests.rigs import joined, lockstep
from tests.support import cli, eventually
from wheelhouse import api
from wheelhouse.cli.main import app

OFFERED = json.loads((FIRST / "offered.json").read_text())
CALLS = [name for name in OFFERED if re.match(r"[a-z-]+ (?!--help|record:)", name)]
KINDS = {bool: "flag", str: "text", int: "number", float: "number"}


def leaves(data, path=""):
    """The way to each value and its kind, as offered.json writes them."""
    if isinstance(data, dict):
        return {leaf for key, inner in data.items() for leaf in leaves(inner, f"{path}.{key}")}
    if isinstance(data, list):
        return {leaf for inner in data for leaf in leaves(inner, f"{path}[]")}
    return set() if data is None else {f"{path}: {KINDS[type(data)]}"}


def lost(name, found):
    return set(OFFERED[name]) - set(found)


def test_every_command_keeps_its_options():
    commands = typer.main.get_command(app).commands
    for name in (name for name in OFFERED if name.endswith(" --help")):
        command = commands[name.removesuffix(" --help")]
        options = [option for parameter in command.params for option in parameter.opts + parameter.secondary_opts]
        assert lost(name, [*options, *re.findall(r"--[a-z-]+", command.help), "--help"]) == set(), name


@pytest.mark.parametrize("call", CALLS)
def test_every_result_keeps_its_keys(call):
    printed = cli(*call.split(), "--json", cwd=FIRST / "files").stdout
    assert lost(call, {leaf for line in printed.splitlines() for leaf in leaves(json.loads(line))}) == set()


@pytest.mark.long
async def test_the_snapshot_the_sockets_and_python_keep_theirs(folder):
    async with lockstep("normal-lift", folder) as run:
        await run.until(5)
        run.monitor.spawn(run.until(1e6))
        async with joined(folder) as link:
            await eventually(lambda: link.latest["values"]["design_freeboard"]["value"])
            status = link.latest
            for request in map(json.loads, OFFERED["socket"]):
                await link.request(**request)
    assert lost("status", leaves(status)) == set()

    vessel, lift = api.load_vessel(FIRST / "files/crane-pontoon.yaml"), {"radius": 20, "slew": 90}
    condition = {"crane": lift | {"load": 40}}
    results = {
        "assess": api.assess(vessel, condition, angles=[5]),
        "chart": api.chart(vessel, FIRST / "files/working.yaml", radii=[12, 20], slews=[0, 90]),
        "plan": api.plan(vessel, condition, load=30, path=[{"radius": 16, "slew": 0}, lift]),
        "anchors": api.anchors(type="cargo", length=95, breadth=9.5, draught=2.8, tonnage=1600),
        "status": status,
        "events": list(api.events(folder / "data")),
        "error": issubclass(api.InputError, Exception),
    }
    assert lost("python", leaves(json.loads(json.dumps(results)))) == set()
