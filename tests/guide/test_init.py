"""`wheelhouse init` on a box pontoon, whose heel and trim have a closed form."""

import math
import random
import re

import pytest
import trimesh
from pytest import approx

from tests.guide.talking import talking_to
from tests.rigs import Line
from tests.support import CONFIG, case_of, cli, data_of, write_yaml
from wheelhouse import api
from wheelhouse.guide.interview import Again, Interview
from wheelhouse.guide.listening import _typical
from wheelhouse.guide.moves import can_be_moved
from wheelhouse.open_files import load_vessel
from wheelhouse.sensors.nmea import sentence
from wheelhouse.sensors.recognition import protocol_of

VESSEL = {
    "name": "Box: [b]no 1[/b] # yes",
    "hull.length": 40,
    "hull.breadth": 16,
    "hull.depth": 3,
    "max_draught": 2.2,
    "lightship.mass": 800,
    "lightship.centre": [20, 0, 2],
    "tank.1": "none",
    "opening.1": "none",
    "wind.area": 100,
    "wind.height": 4,
    "crane.axis": [20, 0],
    "crane.hook_block": 2,
    "crane.dynamic_factor": 1.1,
    "crane.house.mass": 140,
    "crane.house.radius": -2.5,
    "crane.house.height": 5.5,
    "crane.boom.length": 36,
    "crane.boom.foot_radius": 1.5,
    "crane.boom.foot_height": 5.5,
    "crane.boom.mass": 18,
    "crane.boom.centre": 16,
    "crane.boom.wind_area": 45,
    "chart.1.list": 5,
    "chart.1.capacity": "8: 85, 16: 60, 26: 40, 34: 22",
}
PORT = {"port.1.baud": 38400, "port.1.protocol": "nmea", "mark.1": "none"}
AT_REST = {"move": "no", "weighing.load": "none", "channel.hook_load": "A", "channel.radius": "B", "channel.slew": "C"}
AT_REST |= {"channel.slew.worth": "1 deg"}
AT_REST |= {"channel.radius.grows": "yes", "channel.slew.grows": "no"}
AT_REST |= {"channel.hook_load.worth": "1 kg", "channel.radius.worth": "1 cm", "channel.hook_load.falls": 1}
AT_REST |= {"channel.hook_load.now": 2, "channel.radius.now": 12, "channel.slew.now": 0}
OWN_ZERO = {"channel.slew.offset.right": "yes"}  # the slew's encoder reads 40 at the bow
AT_REST |= OWN_ZERO
POSES = [(2, 12, 0), (2, 21, 0), (22, 21, 0), (22, 21, 90)]  # load, radius, slew


def inclinations(load, radius, slew):
    """Heel and trim, as moment over displacement times GM."""
    mass, out = 958 + load, (radius - 1.5) / 36
    up, draught = math.sqrt(1 - out**2), mass / 640
    kg = (800 * 2 + 140 * 5.5 + 18 * (5.5 + 16 * up) + load * (5.5 + 36 * up)) / mass
    moment = -140 * 2.5 + 18 * (1.5 + 16 * out) + load * radius
    across, along = (moment / mass / (draught / 2 + side**2 / 12 / draught - kg) for side in (16, 40))
    return math.degrees(across * math.sin(math.radians(slew))), math.degrees(-along * math.cos(math.radians(slew)))


def groups(load, radius, slew):
    """Nothing has a unit or a telling name. Slew and heel are reversed."""
    heel, trim = inclinations(load, radius, slew)
    values = {"A": 1000 * load, "B": 100 * radius, "C": (40 - slew) % 360, "D": -heel, "E": trim, "F": 17}
    return [("G", round(value, 3), "", name) for name, value in values.items()]


@pytest.fixture
def line(folder):
    with Line(folder, groups(*POSES[0])) as line:
        line.answers = VESSEL | PORT | {"port.1": line.keys["sources"][0]["serial"]}
        yield line


def scripted(line, answers):
    return "init", line.folder / "new", "--answers", write_yaml(line.folder / "answers.yaml", answers), "--seconds", 2


def channels(line):
    return {own.pop("measures"): own for own in data_of(line.folder / "new/station.yaml")["channels"]}


MOVES = {"move.1.radius": 12, "move.2.radius": 21, "move.load": 20, "move.to_starboard": "yes"} | OWN_ZERO


def moved(line, answers, sent=groups):
    """Its exit code, and all that it said."""
    with talking_to(*scripted(line, line.answers | MOVES | answers)) as init:
        for pose in POSES:
            init.until("\n> ")
            line.groups = sent(*pose)
            init.type("")
        said = init.process.stdout.read().decode()
        return init.process.wait(), " ".join(said.split())


def sending(**changes):
    return lambda *pose: [
        (kind, changes.get(name, float)(value), unit, name) for kind, value, unit, name in groups(*pose)
    ]


@pytest.mark.long
@pytest.mark.parametrize(
    ("answers", "sent", "told"),
    [
        ({"channel.radius.worth": "1 mm"}, groups, "changed by 0.90 m where the radius changed by 9.00"),
        ({}, sending(B=lambda cm: 1200 + 0.88 * (cm - 1200)), "channel.radius.right"),
        ({"channel.hook_load.right": "no"}, sending(A=lambda kg: 0.9 * kg), "changed by 18.00 t"),
        ({}, sending(B=lambda cm: cm - 300), "gives 9.00 m where it is 12.00"),
        ({"channel.slew": "C"}, sending(C=lambda slew: 28 if slew == 40 else slew), "changed by 78.00 deg"),
        ({"move.to_starboard": "no"}, groups, "made again"),
        ({"move.to_starboard": None}, groups, "mirror the vessel|answer yes or no"),
        ({"channel.slew": "F", "channel.slew.worth": "1 deg", "channel.slew.grows": "yes"}, groups, "changed by 0.00"),
    ],
)
def test_what_does_not_agree_with_the_moves_is_not_written(line, answers, sent, told):
    code, said = moved(line, answers, sent)
    assert (code, bool(re.search(told, said)), list(line.folder.glob("new/*"))) == (2, True, []), said


@pytest.mark.long
def test_moves_find_values_without_names_or_units_and_their_signs(line):
    code, said = moved(line, {})
    assert code == 0, said
    assert {name: own | {"source": None} for name, own in channels(line).items()} == {
        "hook_load": {"source": None, "field": "A", "unit": "kg"},
        "radius": {"source": None, "field": "B", "unit": "cm"},
        "slew": {"source": None, "field": "C", "unit": "deg", "scale": -1, "offset": 40},
        "heel": {"source": None, "field": "D", "unit": "deg", "scale": -1},
        "trim": {"source": None, "field": "E", "unit": "deg"},
    }


AN_INCLINOMETER = {"channel.heel": "D", "channel.trim": "E"}
AN_INCLINOMETER |= {
    f"channel.{name}.{key}": own for name in ("heel", "trim") for key, own in (("worth", "1 deg"), ("grows", "yes"))
}


@pytest.mark.long
def test_a_script_writes_files_that_float_as_the_box_and_replaces_none(line):
    a_heavier_block = {"channel.hook_load.now": 2.5, "channel.hook_load.offset.right": "yes"}
    a_heavier_block["channel.hook_load.now.right"] = "yes"
    command = scripted(line, line.answers | AT_REST | AN_INCLINOMETER | a_heavier_block)
    assert (result := cli(*command)).returncode == 0, result.stderr
    vessel = api.load_vessel(line.folder / "new/vessel.yaml")
    floating = api.assess(vessel, {"crane": {"load": 22, "radius": 21, "slew": 90}})["floating"]
    assert (floating["draught"], floating["heel"]) == approx((980 / 640, inclinations(22, 21, 90)[0]), abs=0.02)
    assert (data_of(line.folder / "new/vessel.yaml")["name"], channels(line)["slew"]["scale"]) == (VESSEL["name"], -1)
    assert [channels(line)[name].get("offset") for name in ("hook_load", "radius", "slew")] == [0.5, None, 40]
    written = {file: file.read_bytes() for file in (line.folder / "new").iterdir()}
    assert ((result := cli(*command)).returncode, "replaces nothing" in result.stderr) == (2, True)
    assert {file: file.read_bytes() for file in (line.folder / "new").iterdir()} == written


@pytest.mark.long
@pytest.mark.parametrize("hull", ["mesh", "booklet", "own file"])
def test_other_hulls_float_as_the_box(line, hull):
    answers = line.answers | AT_REST | AN_INCLINOMETER | {"hull": hull}
    if hull == "mesh":
        trimesh.creation.box(bounds=[[-20000, -8000, 0], [20000, 8000, 3000]]).export(line.folder / "hull.stl")
        answers = {key: own for key, own in answers.items() if not key.startswith("hull.")}
        answers |= {"hull.file": "hull.stl", "hull.unit": "mm", "hull.origin": [20, 0, 0]}
    elif hull == "booklet":
        rows = [
            f"{t},{640 * t},20,{t / 2},20,{t / 2 + 256 / 12 / t},{t / 2 + 1600 / 12 / t}" for t in (0.5, 1, 1.5, 2, 2.5)
        ]
        (line.folder / "tables.csv").write_text("\n".join(["draught,displacement,lcb,kb,lcf,kmt,kml", *rows]))
        answers |= {"hull.bottom.x": [0, 40], "hull.bottom.breadth": 16}
        answers |= {"hull.density": 1, "hull.hydrostatics": "tables.csv"}
    else:
        answers = {key: own for key, own in answers.items() if key not in (*VESSEL, "hull")}
        answers |= {"vessel_file": str(file := CONFIG / "crane-pontoon.yaml"), "channel.hook_load.now": 1.5}
        answers |= {f"filling.{number}": 0 for number, _ in enumerate(data_of(file)["tanks"], 1)}
    assert (result := cli(*scripted(line, answers))).returncode == 0, result.stderr
    vessel = line.folder / "new" / data_of(line.folder / "new/station.yaml")["vessel"]
    if hull == "own file":
        assert (vessel, (line.folder / "new/vessel.yaml").exists()) == (CONFIG / "crane-pontoon.yaml", False)
    else:
        found = api.assess(api.load_vessel(vessel))
        assert (found["floating"]["draught"], found["permissible_load"] > 0) == (approx(960 / 640, abs=0.01), True)


@pytest.mark.long
@pytest.mark.parametrize(
    ("change", "told"),
    [
        ({"lightship.mass": None}, "lightship.mass"),
        ({"hull.depth": "deep"}, "hull.depth"),
        ({"max_draught": 4}, "max_draught"),
        ({"port.1": "/dev/nothing"}, "there is no port"),
        ({"chart.1.capacity": "8: 85, 26: 340"}, "figures.right"),
        ({"channel.radius.worth": "1 mm"}, "channel.radius.offset.right"),
        ({"channel.hook_load.worth": "1 lb"}, "channel.hook_load.offset.right"),
        ({"channel.hook_load.now": 0}, "channel.hook_load.now.right"),
        ({"channel.radius.now": 11.2}, "channel.radius.offset.right"),
        ({"channel.slew.offset.right": None}, "channel.slew.offset.right"),
        ({"crane.boom.foot_height": 2.5}, "figures.right"),
        ({f"mark.{n}": [x, y, 1.9] for n, (x, y) in enumerate([(0, 8), (0, -8), (40, 8)], 1)}, "marks.right"),
        ({"watter": 1.025}, "did you mean 'water'"),
    ],
)
def test_a_scripts_mistake_is_named_and_nothing_is_written(line, change, told):
    result = cli(*scripted(line, line.answers | AT_REST | AN_INCLINOMETER | change))
    assert (result.returncode, told in result.stderr, list(line.folder.glob("new/*"))) == (2, True, []), result.stderr


def weighed(line, answers, sent):
    """With one lift of 20 t in place of the moves."""
    answers = line.answers | AT_REST | AN_INCLINOMETER | {"weighing.load": 20} | answers
    with talking_to(*scripted(line, {key: own for key, own in answers.items() if own is not None})) as init:
        for load in (22, 2):
            init.until("\n> ")
            line.groups = sent(load, 12, 0)
            init.type("")
        said = init.process.stdout.read().decode()
        return init.process.wait(), " ".join(said.split())


@pytest.mark.long
def test_one_lift_finds_a_load_cell_that_leaves_out_the_hook_block(line):
    unsaid = dict.fromkeys(["channel.hook_load", "channel.hook_load.worth", "channel.hook_load.falls"])
    code, said = weighed(line, unsaid, sending(A=lambda kg: kg - 2000))
    assert code == 0, said
    assert [channels(line)["hook_load"][key] for key in ("field", "unit", "offset")] == ["A", "kg", 2]


@pytest.mark.long
def test_one_lift_refuses_a_load_cell_in_one_of_four_parts_that_is_taken_for_the_whole(line):
    code, said = weighed(line, {}, sending(A=lambda kg: kg / 4))
    assert (code, "changed by 5.00 t where the hook load changed by 20.00" in said) == (2, True), said


@pytest.mark.long
@pytest.mark.parametrize(("reference", "level"), [("gravity", "the horizontal"), ("deck", "the deck's plane")])
def test_a_booms_angle_is_asked_for_from_where_its_sensor_measures_it(line, reference, level):
    keys = {"": "F", ".worth": "1 deg", ".grows": "yes", ".reference": reference}
    answers = line.answers | AT_REST | {f"channel.boom_angle{key}": own for key, own in keys.items()}
    assert f"degrees above {level} is the boom" in " ".join(cli(*scripted(line, answers)).stderr.split())


def test_it_is_left_resumed_and_gone_back_in(folder):
    first = cli("init", folder, input="\nBox\n\nforty\n131 ft\n61\n")
    assert (first.returncode, "Not taken" in first.stdout, "Your answers are kept" in first.stderr) == (2, True, True)
    second = cli("init", folder, input="back\n16\n")
    assert ("What is the vessel called" in second.stdout, "How broad" in second.stdout) == (False, True)
    kept = data_of(folder / "init-answers.yaml")
    assert (kept["name"], kept["hull.length"], kept["hull.breadth"]) == ("Box", "131 ft", "16")


def test_a_pose_that_is_listened_to_again_voids_what_was_read_at_it(folder):
    write_yaml(folder / "init-answers.yaml", {"name": "Box", "radius": "12"})
    asking = Interview(folder, None)
    asking.ask("name", "?", str)
    asking.measured("pose", None, dict)
    assert data_of(folder / "init-answers.yaml") == {"name": "Box"}


def test_a_crane_with_duties_is_not_zeroed_by_moves_of_one_of_them():
    vessels = [load_vessel(CONFIG / name) for name in ("crane-pontoon.yaml", "crawler-barge.yaml")]
    fixed = vessels[1].model_copy(update={"crane": vessels[1].crane.model_copy(update={"travel": None})})
    assert [can_be_moved(case_of(own)) for own in (*vessels, fixed)] == [True, False, False]


def with_even_parity(data):
    return bytes(byte | (byte.bit_count() % 2) << 7 for byte in data)


@pytest.mark.parametrize(
    ("sent", "keys"),
    [
        (sentence("IIXDR", "A", 1.5, "D", "ROLL"), {"protocol": "nmea"}),
        (b"$PRDID,1.00,2.00,3.00\r\n", {"protocol": "nmea", "checksum": "optional"}),
        (b":0A2EE0 -0135U-0238 -0367\r\n", {"protocol": "tss1"}),
        (b"ST,GS,+0012345kg\r\n", {"protocol": "st-gs"}),
        (with_even_parity(b"ST,GS,+0012345kg\r\n"), {"protocol": "st-gs", "framing": "7E1"}),
        (
            b"LMI;12.5;20\r\n",
            {
                "protocol": "text",
                "text": {"delimiter": ";", "columns": {"column2": 2, "column3": 3}, "column_count": 3},
            },
        ),
    ],
)
def test_a_protocol_is_known_by_its_lines(sent, keys):
    assert protocol_of((sent * 12)[5:]) == keys


def test_what_a_wrong_baud_rate_gives_is_no_protocol():
    assert {str(protocol_of(random.Random(seed).randbytes(1500))) for seed in range(30)} == {"None"}


def with_a_boom_angle(feels_the_list):
    def sent(load, radius, slew):
        heel, trim = inclinations(load, radius, slew)
        angle = math.degrees(math.acos((radius - 1.5) / 36)) + feels_the_list * (-heel if slew else trim)
        return [*groups(load, radius, slew), ("A", round(angle, 3), "D", "BOOM")]

    return sent


@pytest.mark.long
@pytest.mark.parametrize(("reference", "other"), [("gravity", "deck"), ("deck", "gravity")])
def test_the_list_shows_whether_a_booms_sensor_is_a_pendulum(line, reference, other):
    sent = with_a_boom_angle(reference == "gravity")
    code, said = moved(line, {"channel.boom_angle.reference": other}, sent)
    assert (code, "channel.boom_angle.reference.right" in said) == (2, True), said
    code, said = moved(line, {}, sent)
    assert (code, channels(line)["boom_angle"]["reference"]) == (0, reference), said


def test_a_question_about_the_present_is_not_held_to_what_an_earlier_sitting_heard(folder):
    Interview(folder, None).measured("pose", None, lambda: "over the bow")
    resumed = Interview(folder, None)
    assert resumed.measured("pose", None, lambda: "abeam") == "over the bow"
    with pytest.raises(Again):
        resumed.ask_of_now("slew", "?", str)
    resumed.start()
    assert resumed.measured("pose", None, lambda: "abeam") == "abeam"


@pytest.mark.parametrize("turn", [360, 2 * math.pi, 1])
def test_a_slew_that_jitters_across_the_bow_is_not_averaged_to_the_stern(turn):
    heard = _typical([turn * (share % 1) for share in (0.0002, -0.0003, 0.0001, -0.0001, 0.0003, -0.0002)])
    assert min(heard, turn - heard) < 0.001 * turn
