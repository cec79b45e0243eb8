"""Cases whose values come from an independent solver."""

import re

import pytest
from pytest import approx

from tests.rigs import LIVE, Core, readings_of
from tests.support import CASES, data_of, shared_data
from wheelhouse import api
from wheelhouse.sensors.log_files import read_log
from wheelhouse.sensors.nmea import checksum
from wheelhouse.sensors.readings import Reading
from wheelhouse.vessel.sources import Source

TOLERANCE = {"heel": 0.02, "trim": 0.02, "inclination": 0.02, "range": 0.2, "gm": 0.02, "displacement": 0.05}
TOLERANCE |= {
    "heeling_moment": 0.1,
    "crane_chart": 0.1,
    "permissible_load": 0.1,
    "minimum_load": 0.1,
    "hook_load": 0.05,
}
STABILITY = [
    (path.name.split(".")[0], case) for path in sorted(CASES.glob("*.expected.yaml")) for case in data_of(path)
]


def near(name, value):
    return value if value is None else approx(value, abs=TOLERANCE.get(name, 0.002))


@pytest.mark.parametrize(("vessel", "case"), STABILITY, ids=[f"{name}: {case['name']}" for name, case in STABILITY])
def test_stability(vessel, case):
    expect = case["expect"]
    got = api.assess(
        api.load_vessel(CASES / f"{vessel}.yaml"), case["condition"], angles=[a for a, _ in expect.get("gz", ())]
    )
    assert got["passed"] is expect["passed"]
    for key in expect.keys() & TOLERANCE.keys():
        assert got[key] == near(key, expect[key]), key
    assert (got["floating"] is None) == (expect["floating"] is None)
    for key, value in (expect["floating"] or {}).items():
        assert got["floating"][key] == near(key, value), key
    criteria = {criterion["id"]: criterion for criterion in got["criteria"]}
    for key, parts in expect.get("criteria", {}).items():
        assert {part: criteria[key][part] for part in parts} == near(key, parts), key
    assert [lever for _, lever in got["gz"]] == near("gz", [lever for _, lever in expect.get("gz", ())])
    if "permissible_load" in expect:
        assert got["permissible_load"] <= expect["permissible_load"] + 0.001
        assert got["minimum_load"] >= expect["minimum_load"] - 0.001
        assert got["limited_by"] in expect.get("limited_by", [got["limited_by"]])


def test_live():
    core = Core()
    for step in LIVE["steps"]:
        core.run(8, readings_of(step["xdr"]))
        assert core.active >= set(step.get("raised", ()))
        assert not core.active & set(step.get("quiet", ()))
        for name, value in step["values"].items():
            assert core[name] == near(name, value), (step["name"], name)


@pytest.mark.parametrize("case", data_of(CASES / "decode.yaml"), ids=lambda case: case["name"])
def test_decode(case, tmp_path):
    path = shared_data(case["file"].split("data/")[1]) if "file" in case else tmp_path / "capture"
    if "input" in case:
        path.write_bytes(
            re.sub(r"([$\\])([^$\\*]*)\*hh", lambda m: f"{m[1]}{m[2]}*{checksum(m[2])}", case["input"]).encode()
        )
    options = case.get("options", [])
    source = Source(
        name="s", tcp="host:1", **{key[2:]: value for key, value in zip(options[::2], options[1::2], strict=True)}
    )
    found = [item for _, item in read_log(path, source) if isinstance(item, Reading)]
    found = [item for item in found if item.value is not None or item.status == "overload"]
    for field, values in case.get("expect", {}).items():
        assert [item.value for item in found if item.field == field] == [near(field, value) for value in values]
    for field, count in case.get("count", {}).items():
        assert sum(item.field == field for item in found) == count
