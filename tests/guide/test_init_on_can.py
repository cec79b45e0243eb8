"""`wheelhouse init` on the simulated crane's two CAN buses, through serial-line adapters."""

import shutil

import pytest

from tests.guide.talking import talking_to
from tests.support import CONFIG, ROOT, cli, data_of, write_yaml

BAUD = 921600  # at any other, the simulator's second adapter is garbled
BRIEFLY = ("--seconds", 3)
MARKS = ("0, 8, 1.59", "0, -8, 1.59", "40, 8, 1.35", "40, -8, 1.35", "")
GAUGES = {"AftPort": [5, 7, 0], "AftStarboard": [5, -7, 0], "ForePort": [35, 7, 0], "ForeStarboard": [35, -7, 0]}
MOVES = {"Luff out": "radius 21", "Lift it": "load 21.5", "Slew it": "slew 90"}


def of_a_bus(port, dbc="", nodes=(), baud=""):
    yield from [("which", f"slcan://crane/{port}"), ("bit rate", ""), ("DBC", dbc)]
    yield from (("CANopen", node) for node in (*nodes, ""))
    yield from [("baud rate", baud), ("called", "")]


DIALOGUE = [
    ("naval architect", "crane-pontoon.yaml"),
    *(("How full", percent) for percent in (0, 0, 60)),
    ("your vessel", "yes"),
    *of_a_bus("port-0", "crane-bus.dbc", ["11, encoder, 65536"]),
    *of_a_bus("port-1", baud=BAUD),
    *((asked, "") for asked in ("which other", "worked now", "over the bow")),
    ("radius now", 12),
    *(("a mark", mark) for mark in MARKS),
    *[("Luff out", ""), ("radius now", 21), ("weigh", 20), ("Lift it", ""), ("Slew it", "")],
    *((asked, "") for asked in ("hook load?", "radius?", "angle?", "gravity", "slew?", "heel?", "trim?", "gauges?")),
    *((f"{name} give the depth", ", ".join(map(str, at))) for name, at in GAUGES.items()),
    *[("wind's speed", ""), ("horn", "none")],
]


def wiring(station):
    assert cli("check", station).returncode == 0
    keys = data_of(station)
    channels = {own["field"]: (own["measures"], own.get("scale", 1), own.get("at")) for own in keys["channels"]}
    return keys["sources"], channels


@pytest.mark.long
def test_each_value_is_found_and_the_answers_do_the_same_from_another_folder(folder):
    for name in ("crane-pontoon.yaml", "crane-bus.dbc", "working.yaml"):
        shutil.copy(CONFIG / name, folder)
    station = data_of(CONFIG / "station-can.yaml")
    station["sources"][1]["baud"] = BAUD
    write_yaml(folder / "simulated.yaml", station)
    write_yaml(folder / "s.yaml", data_of(ROOT / "simulators/scenarios/by-hand.yaml") | {"station": "simulated.yaml"})

    with talking_to("simulate", "s.yaml", "--by-hand", "--dir", "crane", cwd=folder) as crane:
        crane.until("read the draught marks.")
        with talking_to("init", "first", *BRIEFLY, cwd=folder) as init:
            for asked, answer in DIALOGUE:
                assert asked in init.until("\n> "), init.said
                if asked in MOVES:
                    crane.move(MOVES[asked])
                init.type(answer)
            init.until("Next: ")
        sources, channels = wiring(folder / "first/station.yaml")
        assert [own["baud"] for own in sources] == [115200, BAUD]
        found = {"HookLoad": "hook_load", "Radius": "radius", "pitch": "boom_angle", "node11.position": "slew"}
        found |= {name: name for name in ("heel", "trim", "wind_speed")}
        assert channels == {field: (measures, 1, None) for field, measures in found.items()} | {
            f"Draught{name}": ("draught", 1, at) for name, at in GAUGES.items()
        }

        for order in ("slew 0", "load 1.5"):
            crane.move(order)
        with talking_to(
            "init", "again", "--answers", "init-answers.yaml", "--seconds", 3, cwd=folder / "first"
        ) as init:
            for order in ("radius 12", *MOVES.values()):
                init.until("\n> ")
                crane.move(order)
                init.type("")
            init.until("Next: ")
        assert wiring(folder / "first/again/station.yaml") == (sources, channels)
