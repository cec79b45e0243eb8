import csv
import io
import json
import os
import subprocess
import sys
import zipfile

import pytest
import yaml
from pytest import approx

from tests.rigs import Line
from tests.support import CONFIG, ROOT, WHEELHOUSE, cli, crane_data, data_of, wait_for, write_yaml
from wheelhouse.sensors.nmea import sentence
from wheelhouse.simulators.scenario import load_scenario, scenario_names
from wheelhouse.vessel.station import Channel

CRANE, WORKING = CONFIG / "crane-pontoon.yaml", CONFIG / "working.yaml"


@pytest.mark.long
def test_every_example_is_sound():
    for path in sorted(CONFIG.glob("*.yaml")):
        assert ": OK, " in cli("check", path).stdout, path
    assert all(load_scenario(name)[0].about for name in scenario_names())


def test_assess_says_by_its_exit_code_whether_it_passes(tmp_path):
    passing = cli("assess", CRANE, "lift over the side", "--angles", "0:10:5")
    assert (passing.returncode, "3.59° STBD" in passing.stdout, "49.90 t" in passing.stdout) == (0, True, True)
    failing = cli("assess", CRANE, write_yaml(tmp_path / "c.yaml", {"crane": {"load": 260, "radius": 30, "slew": 90}}))
    assert (failing.returncode, "it capsizes" in failing.stdout) == (1, True)


@pytest.mark.parametrize(
    ("arguments", "says"),
    [
        (["check", "absent.yaml"], "no such file"),
        (["check", ROOT], "folder"),
        (["check", sys.executable], "right file|not a text file|not UTF-8"),
        (["assess", WORKING, CRANE], "is missing"),
        (["assess", CRANE, WORKING, "--angles", "1,nan"], "--angles takes"),
        (["chart", CRANE, "--radii", "99"], "--radii takes"),
        (["chart", CRANE, "--out", "/nowhere/x.csv"], "cannot be written"),
        (["plan", CRANE, WORKING, "--load", "nan", "--at", "20,0"], "load"),
        (["serve", CRANE], "unknown key"),
        (["status", "--run-dir", "/nowhere"], "no monitor is running"),
        (["view", "--run-dir", "/nowhere"], "no monitor is running"),
        (["demo", "overlaod"], "did you mean 'overload'"),
        (["demo"], "needs a terminal"),
        (["decode", CRANE, "--protocol", "morse"], "'st-gs'"),
        (["decode", "absent.log"], "cannot be read"),
        (["log", "--data-dir", "/nowhere"], "no record"),
        (["export", "--from", "yesterday"], "not a time"),
    ],
)
def test_bad_input_gets_a_message_and_exit_code_2(arguments, says):
    result = cli(*arguments, stdin=subprocess.DEVNULL)
    assert (result.returncode, result.stdout) == (2, "")
    assert any(part in result.stderr for part in says.split("|")), result.stderr
    assert "Traceback" not in result.stderr


def test_the_chart_as_table_csv_and_notice(tmp_path):
    data = crane_data(name="<b>Crane</b>")
    data["hull"][1]["name"] = "=port"
    vessel = write_yaml(tmp_path / "v.yaml", data)
    assert "49.9   (23.1)" in cli("chart", vessel, WORKING).stdout
    rows = list(
        csv.reader(io.StringIO(cli("chart", vessel, WORKING, "--csv", "--radii", "20", "--slews", "90").stdout))
    )
    assert [row[:4] for row in rows[1:]] == [
        ["", "20.0", "90.0", "49.9"],
        ["'=port & starboard pontoon", "20.0", "90.0", "54.1"],
    ]
    assert (
        cli("chart", vessel, WORKING, "--radii", "8,20", "--out", tmp_path / "n.html", "--language", "ru").returncode
        == 0
    )
    page = (tmp_path / "n.html").read_text()
    assert ("<b>" in page, page.count("<section>"), "ДОПУСТИМАЯ" in page) == (False, 2, True)


def test_decode_explains_and_suggests_channels_that_validate(tmp_path):
    (capture := tmp_path / "c.log").write_bytes(
        sentence("IIXDR,A,2,D,ROLL,N,9810,N,HOOK,A,90,D,SLEW") + b"$IIXDR,A,1,D,ROLL*00\r\n"
    )
    text = cli("decode", capture).stdout
    assert "checksum 00, expected" in text
    suggested = [Channel(**line) for line in yaml.safe_load(text[text.index("channels:") :])["channels"]]
    assert [(channel.measures, channel.field) for channel in suggested] == [
        ("heel", None),
        ("hook_load", "HOOK"),
        ("slew", None),
    ]


def test_decode_listens_to_a_live_port(folder):
    with Line(folder) as line:
        result = cli("decode", line.keys["sources"][0]["serial"], "--seconds", 2, "--json")
    assert {"field": "heel", "value": 1.781}.items() <= next(
        row for row in map(json.loads, result.stdout.splitlines()) if row.get("field") == "heel"
    ).items()


def test_zeroing_against_the_marks(folder):
    """The marks say that it floats level at 1.5 m."""
    with Line(folder) as line, line.serve():
        wait_for(lambda: line.status()["values"]["heel"]["value"])
        marks = [f"--mark={mark},1.5" for mark in ("2,8", "2,-8", "38,8")]
        result = cli("zero", line.station, *marks, "--seconds", 0.5, "--run-dir", folder, "--json")
        found = json.loads(result.stdout)["channels"]
        assert ("heel is far from" in result.stderr, "trim is far from" in result.stderr) == (True, False)
        assert "Freeboard" in cli("status", "--run-dir", folder).stdout
    assert [row["offset"] for row in found[:3]] == approx([-1.781, -0.073, 1.5 - 1.3102])


def test_simulate_writes_a_station_whose_ports_carry_sentences(folder):
    with subprocess.Popen(
        [*WHEELHOUSE, "simulate", "mixed-links", "--dir", folder],
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        text=True,
    ) as simulator:
        try:
            result = cli("decode", simulator.stdout.readline().strip(), "--source", "gauges", "--seconds", 3)
        finally:
            simulator.terminate()
    assert (simulator.returncode, "field: FS.pressure" in result.stdout) == (0, True)


def test_a_built_wheel_carries_the_demo_and_claims_one_import_name(folder):
    subprocess.run(
        [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", folder],
        cwd=ROOT,
        check=True,
        capture_output=True,
    )
    with zipfile.ZipFile(next(folder.glob("*.whl"))) as wheel:
        assert {name.split("/")[0] for name in wheel.namelist() if "dist-info" not in name} == {"wheelhouse"}
        wheel.extractall(folder / "site")
    demo = [sys.executable, "-m", "wheelhouse.simulators.demo", "overload", folder / "run"]
    (folder / "run").mkdir()
    result = subprocess.run(
        demo, cwd=folder / "site", input="", capture_output=True, text=True, env=os.environ | {"PYTHONPATH": ""}
    )
    assert result.stdout == "ready\n", result.stderr


@pytest.mark.parametrize(
    ("vessel", "slew", "is_told"),
    [("crane-pontoon", {}, True), ("crane-pontoon", {"slew": 0}, False), ("sheerleg", {}, False)],
)
def test_a_lift_without_a_slew_is_said_to_be_over_the_bow(tmp_path, vessel, slew, is_told):
    condition = write_yaml(tmp_path / "c.yaml", {"crane": {"load": 20, "radius": 20} | slew})
    assert ("over the bow" in cli("assess", CONFIG / f"{vessel}.yaml", condition).stderr) == is_told


def test_check_names_what_can_hide_an_overload(tmp_path):
    station = data_of(CONFIG / "station.yaml")
    station |= {key: str(CONFIG / station[key]) for key in ("vessel", "condition")}
    sound = " ".join(cli("check", write_yaml(tmp_path / "s.yaml", station)).stdout.split())
    station["channels"] = [each for each in station["channels"] if each["measures"] != "slew"]
    station["settings"] = {"alerts": {id: {"delay": 60} for id in ("overload", "sensor_lost", "wind_high")}}
    weak = " ".join(cli("check", write_yaml(tmp_path / "s.yaml", station)).stdout.split())
    for words in ("overload is held back for 60 s", "sensor_lost is held back", "nothing measures slew"):
        assert (words in sound, words in weak) == (False, True)
    assert "wind_high" not in weak
