import math

import pytest
from pytest import approx

from tests.support import CONFIG, box_data, by_id, case_of, crane_data, data_of, weight
from wheelhouse.rules.assessment import assess_case
from wheelhouse.stability.places import Place

BACKHOE = data_of(CONFIG / "backhoe-dredger.yaml")
HOLD = {"box": {"length": 30, "breadth": 8, "depth": 3}, "at": [5, 0, 0.5]}


def hopper(**changes):
    return box_data(40, 10, 3, mass=300, kg=1.5, **{"kind": "hopper_barge", "hold": HOLD} | changes)


@pytest.mark.parametrize(
    ("soil", "density"), [("sand_gravel", 1.5), ("wet_sand", 2.0), ("soil", 1.8), ("mixture", 1.3), (None, 2.0)]
)
def test_a_full_grab(soil, density):
    data = crane_data(kind="grab_dredger")
    data["crane"]["grab"] = {"mass": 6, "volume": 5}
    result = assess_case(case_of(data, soil=soil, crane={"radius": 20}))
    assert result.grab_load == approx(6 + 5 * density * 1.15)
    assert result.displacement == approx(848 + result.grab_load)


def test_a_backhoes_proof_takes_its_greatest_lifting_force():
    result = assess_case(case_of(BACKHOE, crane={"radius": 14, "slew": 90}))
    assert result.displacement == approx(420 + 95 + 29 + 22)
    assert {row.name: row.heeling for row in result.moments}["load"] == approx(9.81 * 22 * 14)


def test_no_real_pose_of_the_arm_is_worse_than_the_assumed_one():
    gear = case_of(BACKHOE).gear
    assert gear.arm.joints([0, -90, -180])[-1] == approx((11 - 2.5, -6))
    for angles in ((b, s, k) for b in range(-40, 71, 10) for s in range(-130, 71, 20) for k in range(-180, 91, 30)):
        joints = gear.arm.joints(angles)
        if (radius := 1 + joints[-1][0]) >= 5:
            correction = gear.correction(joints, Place(radius, 0), 22)
            assert max(correction.moment_forward, correction.moment_up) <= 1e-9


def test_a_ladder_and_its_pipes():
    ladder = {"pivot": [40, 0, 0], "length": 10, "mass": 20, "centre": 6, "pipe_volume": 2, "volume": 5}
    data = box_data(kind="suction_dredger", ladder=ladder, pipes=[{"name": "line", "volume": 10, "at": [20, 0, 3]}])
    case = case_of(data, ladder_angle=60)
    items = {item.name: item for item in case.items(*case.declared)}
    assert items["ladder"].at == approx([43, 0, -6 * math.sin(math.radians(60))])
    assert (items["mixture in line"].mass, items["mixture in the ladder"].mass) == approx((13, 2.6))
    assert assess_case(case).floating.draught == approx((960 + 20 + 15.6 - 5) / 640, abs=1e-6)
    assert assess_case(case_of(data, pumping=False)).displacement == 980


def test_a_liquefied_cargo_has_a_free_surface_and_a_solid_one_has_none():
    draught, depth = 840 / 400, 540 / 1.5 / 240
    gm = draught / 2 + 100 / (12 * draught) - (300 * 1.5 + 540 * (0.5 + depth / 2)) / 840
    assert assess_case(case_of(hopper(), cargo=540, liquefied=False)).floating.gm == approx(gm)
    assert assess_case(case_of(hopper(), cargo=540)).floating.gm == approx(gm - 1.5 * 30 * 8**3 / 12 / 840)


def test_a_liquefied_cargo_spills_down_to_the_coaming():
    low = hopper(hold=HOLD | {"box": HOLD["box"] | {"depth": 1.5}})
    result = assess_case(case_of(low, cargo=600, weights=[weight(10, 20, -4, 3)]), [10])
    kept = 1.5 * 30 * 8 * (1.5 - 4 * math.tan(math.radians(result.floating.heel)))
    assert result.displacement == approx(310 + kept, abs=0.1)
    assert "spill over the coaming" in result.notes[0]

    # At 10° what is left is a trapezium, and the hull is still wall-sided.
    slope = math.tan(phi := math.radians(10))
    mean = 1.5 - 4 * slope
    cargo = 1.5 * 240 * mean
    cargo_y, cargo_z = 64 * slope / (12 * mean), 0.5 + mean / 2 + 64 * slope**2 / (24 * mean)
    draught = (mass := 310 + cargo) / 400
    centre_y, centre_z = (cargo * cargo_y + 40) / mass, (cargo * cargo_z + 480) / mass
    lever = (100 * slope / (12 * draught) - centre_y) * math.cos(phi) + (
        draught / 2 + 100 * slope**2 / (24 * draught) - centre_z
    ) * math.sin(phi)
    assert result.gz[0][1] == approx(lever, abs=1e-4)


def test_a_hoppers_limits_and_the_proof_for_a_smaller_freeboard():
    vent = [{"name": "vent", "at": [2, 0, 3.4]}]
    standard = by_id(assess_case(case_of(hopper(openings=vent), cargo=860)).criteria)
    assert [(c.id, c.limit, c.passed) for c in list(standard.values())[1:]] == [
        ("freeboard", 0.15, False),
        ("safety_distance", 0.3, True),
    ]
    reduced = assess_case(case_of(hopper(freeboard_rule="reduced"), cargo=860, soil="wet_sand", liquefied=False))
    gm = 1.45 + 100 / 34.8 - (450 + 860 * (0.5 + 860 / 720)) / 1160 - 1920 / 1160
    assert (reduced.passed, by_id(reduced.criteria)["liquefied_gm"].value) == (True, approx(gm))
    windy = hopper(freeboard_rule="reduced", windage=[{"name": "side", "area": 200, "height": 5.2}])
    assert not by_id(assess_case(case_of(windy, cargo=860)).criteria)["liquefied_deck"].passed
    sail = hopper(freeboard_rule="reduced", windage=[{"name": "sail", "area": 900, "height": 25}])
    deck = by_id(assess_case(case_of(sail, cargo=860)).criteria)["liquefied_deck"]
    assert (deck.value, deck.passed, deck.note.endswith("it capsizes")) == (None, False, True)


def test_worksite_craft_keep_to_their_certificate_and_travel_unladen():
    data = box_data(kind="worksite_craft", certificate={"freeboard": 0.25})
    assert by_id(assess_case(case_of(data)).criteria)["freeboard"].limit == 0.25
    assert assess_case(case_of(data, outside_worksite=True)).passed
    laden = assess_case(case_of(data, outside_worksite=True, weights=[weight(5, 20, 0, 3)]))
    assert [c.clause for c in laden.criteria if not c.passed] == ["18-1.1"]


def test_an_exemption_claimed_for_gear_that_heels_is_a_finding():
    assert "does not hold" in assess_case(case_of(crane_data(freeboard_rule="exempt"))).notes[0]
    assert not any("does not hold" in note for note in assess_case(case_of(box_data(freeboard_rule="exempt"))).notes)


@pytest.mark.parametrize("keys", [{"kind": "hopper_barge"}, {"freeboard_rule": "exempt"}])
def test_no_kind_of_vessel_passes_beyond_the_makers_chart(keys):
    case = case_of(data_of(CONFIG / "crane-pontoon.yaml") | keys, crane={"load": 110, "radius": 12, "slew": 0})
    assert not by_id(assess_case(case).criteria)["crane_chart"].passed
