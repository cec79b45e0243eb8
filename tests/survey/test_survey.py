import json
import re
import shutil

import numpy as np
import pytest
from pytest import approx

from tests.support import CONFIG, box_data, cli, crane_data, data_of, vessel_of, write_yaml
from wheelhouse import api
from wheelhouse.errors import InputError
from wheelhouse.stability.fillings import store_states
from wheelhouse.survey.conditions import conditions_of

GRAB = data_of(CONFIG / "grab-dredger.yaml")


def test_hydrostatics_of_a_box():
    rows = api.survey(vessel_of(box_data()))["hydrostatics"][0]["rows"]
    assert [row["draught"] for row in rows] == approx([n / 5 for n in range(1, 15)])
    for row in rows:
        draught = row["draught"]
        assert list(row.values())[1:] == approx(
            [
                640 * draught,
                20,
                draught / 2,
                640,
                20,
                draught / 2 + 256 / (12 * draught),
                draught / 2 + 1600 / (12 * draught),
                6.4,
            ]
        )


def test_light_and_in_transit_are_added_and_the_worst_slew_is_found():
    """49 t passes over the side at 20 m, but between bow and side the list is too great for the better table."""
    lift = {"load": 49, "radius": 20, "slew": 90}
    conditions = {"all round": {"crane": lift}, "abeam": {"crane": lift | {"slew_range": [88, 92]}}}
    result = api.survey(vessel_of(crane_data(conditions=conditions)))
    assert {each["name"]: each["passed"] for each in result["conditions"]} == {
        "light vessel": True,
        "in transit": True,
        "all round": False,
        "abeam": True,
    }
    [failing] = [found for found in result["conditions"][2]["worst"] if not found["criterion"]["passed"]]
    again = api.assess(vessel_of(crane_data()), {"crane": lift | {"slew": failing["slew"]}, "tanks": failing["tanks"]})
    assert (again["passed"], again["limited_by"]) == (False, failing["criterion"]["id"])


def test_the_worst_filling_is_found():
    tank = {"name": "wing", "box": {"length": 10, "breadth": 2, "depth": 3}, "at": [15, 7, 0], "density": 1}
    light, in_transit = api.survey(vessel_of(box_data(tanks=[tank])))["conditions"]
    worst = in_transit["worst"]
    assert (light["displacement"], light["worst"]) == (960, [])
    assert {found["criterion"]["id"]: found["tanks"]["wing"] for found in worst}["freeboard"] == 98


def test_an_unanswered_item_is_never_passed():
    def passed(**answers):
        checklist = {id: answer for id, answer in (GRAB["checklist"] | answers).items() if answer is not None}
        result = api.survey(vessel_of(GRAB | {"checklist": checklist}))
        assert result["calculations_passed"]
        return result["passed"]

    assert (passed(), passed(**{"17-9": None}), passed(**{"17-9": "no"})) == (True, False, False)


def test_a_mistyped_item_is_named(tmp_path):
    with pytest.raises(InputError, match=r"did you mean '17-3.1'"):
        api.load_vessel(write_yaml(tmp_path / "v.yaml", GRAB | {"checklist": {"17-3.1x": "yes"}}))


@pytest.mark.long
def test_findings():
    assert "does not hold" in api.survey(vessel_of(crane_data(freeboard_rule="exempt")))["findings"][0]
    assert not api.survey(vessel_of(crane_data()))["calculations_passed"]


def test_the_checksum_follows_the_input():
    assert vessel_of(box_data()).checksum == vessel_of(box_data()).checksum != vessel_of(box_data(kg=4.001)).checksum


@pytest.mark.parametrize(
    "path", [path for path in sorted(CONFIG.glob("*.yaml")) if "hull" in data_of(path)], ids=lambda path: path.stem
)
@pytest.mark.long
def test_every_examples_report_stands_alone_and_keeps_text_as_text(path, tmp_path):
    shutil.copytree(CONFIG, tmp_path, dirs_exist_ok=True)
    data = data_of(path) | {"name": "<script>$x$ {{ 7 * 7 }}"}
    data["weights"][0]["name"] = "<img src=x>"
    result = cli("survey", write_yaml(tmp_path / "v.yaml", data), "--json", "--out", tmp_path / "r.html")
    found, page = json.loads(result.stdout), (tmp_path / "r.html").read_text()
    assert (found["calculations_passed"], result.returncode) == (True, int(not found["passed"]))
    assert not re.search(r"<script|<img|https?://|<link", page)
    assert 'counter(page) " / " counter(pages)' in page
    assert all(
        part in page
        for part in ("&lt;script&gt;$x$ {{ 7 * 7 }}", found["checksum"], "<svg", "Results beside the limits")
    )


def test_a_light_bucket_dredger_carries_no_spoil():
    data = data_of(CONFIG / "bucket-dredger.yaml")
    light = api.survey(vessel_of(data))["conditions"][0]
    lightship = sum(weight["mass"] for weight in data["weights"]) + data["ladder"]["mass"]
    assert (light["name"], light["displacement"]) == ("light vessel", approx(lightship))


def test_a_dredger_is_not_proved_with_less_than_its_full_load():
    data = data_of(CONFIG / "grab-dredger.yaml")
    data["conditions"] = {"light": {"crane": {"radius": 13, "slew": 90, "load": 5}}}
    assert "17-7.3" in " ".join(api.survey(vessel_of(data))["findings"])


def test_a_ladder_is_tried_at_its_deepest():
    data = data_of(CONFIG / "suction-dredger.yaml") | {"conditions": {}, "tanks": []}
    data["weights"][0]["at"][0] = 6.8
    verdicts = {proved["name"]: proved["passed"] for proved in api.survey(vessel_of(data))["conditions"]}
    assert (verdicts["light vessel"], verdicts["ladder at its deepest, pipes full"]) == (True, False)


@pytest.mark.long
def test_the_empty_hook_is_tried_at_the_working_place_unless_the_ballast_is_shifted_first():
    def proved(**lift):
        condition = data_of(CONFIG / "counter-ballast.yaml")
        condition["crane"] |= {"slew_range": [89, 91]} | lift
        return api.survey(vessel_of(crane_data(conditions={"lift": condition})))["conditions"][-1]

    failing = [found for found in proved()["worst"] if not found["criterion"]["passed"]]
    assert {found["load"] for found in failing} == {0}
    assert proved(least_load=30)["passed"]


def test_a_condition_deeper_than_the_maximum_draught_is_a_finding():
    """The box floats at 1.5 m."""
    assert api.survey(vessel_of(box_data(max_draught=1.5)))["findings"] == []
    assert "beyond the maximum draught" in api.survey(vessel_of(box_data(max_draught=1.48)))["findings"][0]


def test_an_exemption_is_held_at_the_maximum_draught_and_a_void_one_fails_assess():
    [freeboard, *_] = api.survey(vessel_of(box_data(freeboard_rule="exempt", max_draught=2.9)))["at_maximum_draught"]
    assert (freeboard["value"], freeboard["passed"]) == (approx(0.1), False)
    criteria = api.assess(vessel_of(crane_data(freeboard_rule="exempt")), {})["criteria"]
    assert [each["id"] for each in criteria if not each["passed"]] == ["exemption"]


def test_moments_without_data_are_named():
    omitted = " ".join(api.survey(vessel_of(GRAB))["omitted_moments"])
    assert "Cross current" in omitted
    assert "Wind on the hull" not in omitted


def test_a_backhoes_greatest_force_is_for_the_hull_and_its_chart_for_lifts():
    data = data_of(CONFIG / "backhoe-dredger.yaml")
    near, far = data["backhoe"]["reach"]
    data["backhoe"]["chart"] = {"tables": [{"max_list": 5, "capacity": [[near, 5], [far, 3]]}]}
    vessel, place = vessel_of(data), {"radius": far - 1, "slew": 0}
    assert api.survey(vessel)["calculations_passed"]
    assert [api.assess(vessel, {"crane": place | {"load": load}})["passed"] for load in (2.5, 4.5)] == [True, False]


def proved_conditions(data):
    return {own.name: own.condition for own in conditions_of(vessel_of(data))}


def test_a_least_load_does_not_spare_the_empty_hook_without_ballast():
    condition = {"tanks": {"ballast port": 80, "fuel": 60}, "crane": {"load": 40, "radius": 20, "least_load": 30}}
    added = proved_conditions(crane_data(conditions={"lift": condition}))["lift, empty hook and no ballast"]
    assert (added.crane.load, added.crane.least_load) == (0, None)
    assert {name: filling for name, filling in added.tanks.items() if filling} == {"fuel": 60}


def test_a_hold_is_filled_to_the_marks():
    data = data_of(CONFIG / "hopper-barge.yaml") | {"conditions": {"part laden": {"cargo": 100}}}
    added = proved_conditions(data)["at the maximum draught"]
    found = api.assess(vessel_of(data), {"cargo": added.cargo, "liquefied": False})
    assert found["floating"]["draught"] == approx(data["max_draught"] - 0.01, abs=0.005)


def test_a_wide_tank_is_tried_slack_whatever_the_others_hold():
    def tank(name, x, y, breadth):
        return {"name": name, "box": {"length": 4, "breadth": breadth, "depth": 1}, "at": [x, y, 0], "density": 1}

    tanks = [tank("fuel", 15, 0, 9), tank("port", 4, 6, 1), tank("starboard", 30, -6, 1)]
    for more in ([], [tank(f"oil {x}", x, 3, 1) for x in (0, 22)]):
        states = store_states(vessel_of(box_data(tanks=tanks + more)), np.full(3 + len(more), 50.0))
        assert [50, 10, 98] in states[:, :3].tolist()


def test_the_notice_marks_a_load_that_the_maker_allows_only_at_a_small_list(tmp_path):
    """At 20 m the example's maker allows 58 t up to 2°, and 48 t up to 5°."""
    cli("chart", CONFIG / "crane-pontoon.yaml", CONFIG / "working.yaml", "--radii", "20", "--out", tmp_path / "n.html")
    cells = re.findall(r">([\d.]+)<small>(.*?)</small>", (tmp_path / "n.html").read_text())
    assert {"≤2°" in small for load, small in cells if float(load) > 48} == {True}
    assert {"≤2°" in small for load, small in cells if float(load) < 45} == {False}


def test_a_pile_is_also_drawn_at_the_leaders_rakes():
    vessel = vessel_of(data_of(CONFIG / "pile-driver.yaml"))
    [drawing] = [each for each in api.survey(vessel)["conditions"] if each["name"] == "drawing a pile"]
    worst = {found["criterion"]["id"]: found["criterion"]["value"] for found in drawing["worst"]}
    aslant = data_of(CONFIG / "pile-driver.yaml")["conditions"]["piles on deck"] | {
        "piling": {"pile": 10, "pull": 25, "rake": 10, "side_rake": 5}
    }
    [freeboard] = [own["value"] for own in api.assess(vessel, aslant)["criteria"] if own["id"] == "freeboard"]
    assert worst["freeboard"] == approx(freeboard, abs=1e-3)


def test_a_stowed_cranes_page_claims_no_lift_and_a_lifts_page_says_it_in_words(tmp_path):
    cli("survey", CONFIG / "river-crane.yaml", "--out", tmp_path / "r.html")
    pages = re.split(r">Condition \d+: ", (tmp_path / "r.html").read_text())[1:]
    told = [("is stowed" in page, "Permissible load here" in page, "Full grab:" in page) for page in pages]
    assert told == [(True, False, False)] * 4 + [(False, True, False), (False, True, True)]
    assert "Crane: load 16 t, radius 21 m, slew 90°, duty hook." in pages[4]
    assert ["Free surface, t·m" in page for page in pages] == [False, False, True, True, True, True]


def test_a_lift_plan_names_the_stretch_on_which_the_load_needs_less_list(tmp_path):
    """54 t: the 5° table allows 60 t at 16 m and 48 t at 20 m. The ballast lists the hull by over 3° at the pick-up."""
    lift = ("--load", "54", "--at", "16,0", "--at", "20,90", "--out", tmp_path / "p.html")
    cli("plan", CONFIG / "crane-pontoon.yaml", CONFIG / "working.yaml", *lift)
    facts = dict(re.findall(r"<dt>(.*?)</dt><dd>(.*?)</dd>", (tmp_path / "p.html").read_text()))
    assert facts["List at most"].endswith("across the boom 5°")
    assert re.fullmatch(r"across the boom 2°: 1[67]\.\d m, 090° → 20.0 m, 090°", facts["Less list for this load"])


def test_a_load_for_all_round_keeps_the_list_limit_of_each_sector(tmp_path):
    """Over the side the heel carries the load beyond the 5° table. With pontoons, every sector has the 2° table."""
    cli("chart", CONFIG / "crane-pontoon.yaml", CONFIG / "working.yaml", "--radii", "20", "--out", tmp_path / "n.html")
    marks = re.findall(r'class="round">[\d.]+<small>(.*?)</small>', (tmp_path / "n.html").read_text())
    assert [mark.strip() for mark in marks] == ["≤→", "≤2°"]
