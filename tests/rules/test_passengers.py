"""Chapter 15 on boxes, whose answers have closed forms."""

import math

import pytest
from pytest import approx

from tests.support import CONFIG, box_data, by_id, case_of, cli_json, data_of, vessel_of, weight, write_yaml
from wheelhouse import api
from wheelhouse.rules.assessment import assess_case
from wheelhouse.rules.chapter15.conditions import standard_conditions
from wheelhouse.rules.chapter15.crowding import crowding_moment
from wheelhouse.rules.chapter15.damage import damage_criteria
from wheelhouse.rules.chapter15.damage_cases import damage_cases, damage_extents
from wheelhouse.rules.chapter15.equipment import equipment_criteria
from wheelhouse.rules.chapter15.intact import intact_criteria, least_area, passenger_moments

EXAMPLE = CONFIG / "passenger-vessel.yaml"


def space(name, aft, length, breadth=6, y=0, depth=4, **keys):
    return {"name": name, "box": {"length": length, "breadth": breadth, "depth": depth}, "at": [aft, y, 0]} | keys


def area(y=(-3, 3), deck=4, **keys):
    return {"name": f"deck {deck} {y}", "x": [10, 30], "y": list(y), "deck": deck} | keys


def ship(count=0, areas=None, equipment=None, kg=1.9, **changes):
    """40 x 6 m, floating at 2 m."""
    people = {"count": count, "crew": 0, "areas": areas or [area()], "equipment": equipment or {}}
    keys = {"kind": "passenger_vessel", "max_draught": 2, "passengers": people}
    keys |= {"propulsion": {"speed": 4, "block_coefficient": 1}}
    return box_data(40, 6, 4, 480, kg, **keys | changes)


@pytest.mark.parametrize(("permeability", "draught"), [(100, 2.667), (50, 2 * 40 / 35)])
def test_a_flooded_middle_by_lost_buoyancy(permeability, draught):
    data = ship(compartments=[space("middle", 15, 10, permeability=permeability)])
    found = assess_case(case_of(data, flooded=["middle"])).floating
    assert found.draught == approx(draught, abs=5e-4)
    assert found.gm == approx(draught / 2 + 6**2 / 12 / draught - 1.9, abs=5e-4)  # 0.558 m when wholly open


def test_people_crowd_to_the_side_at_four_a_square_metre():
    case = case_of(ship(160), passengers=100)  # they fill the outer 2 m of the 20 m deck
    assert crowding_moment(case.vessel, case.condition, 1) == approx(9.81 * 160 * 0.075 * 2)


def test_seats_and_a_lopsided_deck():
    case = case_of(ship(80, [area((-3, 1), seating=True)]), passengers=100)  # 80 seats take 1.5 m
    assert crowding_moment(case.vessel, case.condition, 1) == approx(9.81 * 6 * 2.25)
    assert crowding_moment(case.vessel, case.condition, -1) == approx(9.81 * 4 * 0.5)  # 53 of them fill that side


def test_more_people_never_give_a_smaller_moment():
    """With all 320 seats taken, the 160 on the low side count, and the others do not balance them."""
    data = ship(320, [area(seating=True)])
    moments = [
        crowding_moment(vessel_of(data), case_of(data, passengers=share).condition, 1) for share in (25, 50, 100)
    ]
    assert moments == approx([9.81 * 6 * 2.25, 9.81 * 12 * 1.5, 9.81 * 12 * 1.5])


def test_two_decks_fill_side_by_side():
    case = case_of(ship(160, [area(), area(deck=6)]), passengers=100)
    assert crowding_moment(case.vessel, case.condition, 1) == approx(9.81 * 12 * 2.5)


def test_wind_and_turning():
    found = passenger_moments(case_of(ship(windage=[{"name": "side", "area": 80, "height": 3}])))
    assert found["wind"] == approx(0.25 * 80 * (1 + 2 / 2))
    assert found["turning"] == approx(0.45 * 1 * 4**2 * 480 / 40 * (1.9 - 1))


@pytest.mark.parametrize(
    ("peak", "flooding", "expected"),
    [
        (15, 40, (0.05, 15, 1)),
        (40, 12, (0.05, 12, 1)),
        (20, 25, (0.045, 20, 2)),
        (35, 25, (0.04, 25, 3)),
        (30, 30, (0.035, 30, 4)),
    ],
)
def test_the_four_cases_of_the_area(peak, flooding, expected):
    assert least_area(peak, flooding) == approx(expected)


def test_the_intact_curve_up_to_an_opening():
    dip, gm, bm = math.radians(20), 0.6, 1.5
    hole = {"name": "vent", "at": [20, -3, 2 + 3 * math.tan(dip)]}
    found = by_id(intact_criteria(case_of(ship(openings=[hole]))))
    assert found["flooding_angle"].value == approx(20, abs=0.01)
    assert found["gm"].value == approx(gm)
    assert found["righting_lever"].value == approx(math.sin(dip) * (gm + bm / 2 * math.tan(dip) ** 2), abs=1e-3)
    wall_sided = gm * (1 - math.cos(dip)) + bm / 2 * (1 / math.cos(dip) + math.cos(dip) - 2)
    assert (found["area"].value, found["area"].limit) == approx((wall_sided, 0.045), abs=1e-4)
    assert not found["area"].passed


def test_the_heel_in_a_turn_balances_its_moment():
    heel = math.radians(by_id(intact_criteria(case_of(ship())))["heel_with_turning"].value)
    lever = math.sin(heel) * (0.6 + 0.75 * math.tan(heel) ** 2)
    assert 9.81 * 480 * lever == approx(0.45 * 16 * 12 * 0.9, rel=2e-3)


def test_without_a_speed_the_turn_is_not_passed():
    assert not by_id(intact_criteria(case_of(ship(propulsion=None))))["heel_with_turning"].passed


def test_the_standard_conditions():
    found = standard_conditions(vessel_of(data_of(EXAMPLE))).values()
    assert [(each.passengers, each.tanks["fuel"], each.tanks["sewage"]) for each in found] == [
        (100, 98, 10),
        (100, 50, 50),
        (100, 10, 98),
        (0, 10, 0),
    ]


def test_the_cases_of_damage_follow_the_table():
    spaces = [space("a", 0, 14), space("b", 14, 2), space("c", 16, 12), space("d", 28, 12)]
    case = case_of(ship(compartments=spaces))
    assert (damage_extents(case, 1), damage_extents(case, 2)) == (approx((4, 1.2, 1.2)), approx((2.25, 0.59, 1.2)))
    alone = {("a",), ("b",), ("c",), ("d",)}
    # b is shorter than either damage, so a bulkhead of it does not count.
    assert set(damage_cases(case, 1)) == alone | {("a", "b"), ("b", "c")}
    assert set(damage_cases(case, 2)) == alone | {("a", "b"), ("b", "c"), ("c", "d"), ("a", "b", "c")}


@pytest.mark.parametrize(("breadth", "stands"), [(1.5, False), (2.1, True)])
def test_a_lengthwise_bulkhead_within_a_third_of_the_breadth_does_not_count(breadth, stands):
    spaces = [space("wing", 10, 20, breadth, breadth / 2 - 3), space("rest", 10, 20, 6 - breadth, breadth / 2)]
    spaces = [own | {"at": [*own["at"][:2], 1], "box": own["box"] | {"depth": 3}} for own in spaces]
    assert (("wing", "rest") in damage_cases(case_of(ship(compartments=spaces)), 1)) is not stands


def test_the_bulkhead_deck_stays_dry():
    """Two fifths of the hull, wholly open, put 2 m of draught to 3.33."""
    data = ship(compartments=[space("hold", 12, 16, permeability=100)])
    assert by_id(damage_criteria(case_of(data, flooded=["hold"])))["final_deck"].value == approx(4 - 2 / 0.6, abs=0.001)


@pytest.mark.parametrize(("use", "least"), [("accommodation", 95), ("machinery", 85), ("stores", 75), (None, 95)])
def test_least_permeabilities(use, least):
    data = ship(compartments=[space("room", 18, 4, permeability=80, use=use)])
    found = by_id(damage_criteria(case_of(data, flooded=["room"])))["permeability"]
    assert (found.limit, found.passed) == (least, least <= 80)


def test_ballast_is_as_in_service_and_half_full_for_gm():
    """10 m by 6 m of free surface take 180 t·m."""
    tank = {"name": "ballast", "box": {"length": 10, "breadth": 6, "depth": 0.5}, "at": [15, 0, 0], "density": 1}
    data = ship(tanks=[tank | {"in_service": "full"}], max_draught=2.2)
    found = {each["name"]: each for each in api.survey(vessel_of(data))["conditions"]}
    assert found["unladen"]["displacement"] == approx(510)
    [gm], draught = found["all tanks half full"]["criteria"], 495 / 240
    assert gm["value"] == approx(draught / 2 + 3 / draught - (480 * 1.9 + 15 * 0.125 + 180) / 495, abs=0.002)


def test_a_flooded_wing_heels_it_beyond_the_limit():
    data = ship(compartments=[space("wing", 14, 12, 1.5, -2.25), space("middle", 0, 4)])
    wing, middle = (by_id(damage_criteria(case_of(data, flooded=[name]))) for name in ("wing", "middle"))
    assert wing["final_heel"].value > 10
    assert not wing["final_heel"].passed
    assert 0 < wing["intermediate_heel"].value < wing["final_heel"].value
    assert middle["final_heel"].value == approx(0, abs=0.01)
    assert all(criterion.passed for criterion in middle.values())


def test_a_stage_before_the_last_can_be_the_one_that_fails():
    # At the end GM is 0.12 m. With a quarter of the water, 80 t, it is -0.22 m: the free surface takes 0.51 m.
    data = ship(kg=2.45, compartments=[space("hold", 12, 16, permeability=100)])
    found = by_id(damage_criteria(case_of(data, flooded=["hold"])))
    assert found["final_heel"].passed
    assert not found["intermediate_heel"].passed


def test_sinking_is_a_failure_and_no_error():
    data = ship(compartments=[space("hold", 5, 30)])
    assert [(each.id, each.passed) for each in damage_criteria(case_of(data, flooded=["hold"]))] == [
        ("equilibrium", False)
    ]


def test_equipment_is_counted():
    fitted = {
        "lifebuoys": 2,
        "lifejackets": 101,
        "child_lifejackets": 10,
        "emergency_power": {"energy": 1, "load": 2.5},
        "rooms": [{"name": "saloon", "passengers": 30, "exits": 1, "emergency_exits": 1}],
        "corridors": [{"name": "main", "width": 0.95, "passengers": 101}],
    }
    found = by_id(equipment_criteria(vessel_of(ship(101, [area(open=True)], fitted)).passengers))
    assert {id: (each.limit, each.passed) for id, each in found.items() if each.value is not None} == {
        "lifebuoys": (2, True),
        "lifejackets": (101, True),
        "child_lifejackets": (11, False),
        "emergency_power": (30, False),
        "exits": (2, False),
        "emergency_exits": (1, True),
        "corridor_width": (approx(1.01), False),
    }
    assert not found["lifebuoys_with_light"].passed  # not stated


@pytest.mark.long
def test_the_example_passes_its_survey_and_a_raised_weight_fails_it(tmp_path):
    found = cli_json("survey", EXAMPLE)
    assert (found["calculations_passed"], len(found["conditions"]), len(found["damage"])) == (True, 4, 4 * (8 + 7))
    data = data_of(EXAMPLE)
    data["weights"].append(weight(60, 20, 0, 9))
    assert not cli_json("survey", write_yaml(tmp_path / "high.yaml", data))["calculations_passed"]


def test_declared_moments_heel_a_damaged_vessel_too():
    case = case_of(
        ship(compartments=[space("middle", 15, 10, permeability=100)]),
        flooded=["middle"],
        moments=[{"name": "tow", "heeling": 200}],
    )
    heel = math.radians(by_id(damage_criteria(case))["final_heel"].value)
    assert 9.81 * 480 * math.sin(heel) * (0.5583 + 1.125 / 2 * math.tan(heel) ** 2) == approx(200, rel=5e-3)


@pytest.mark.parametrize(("name", "least"), [("engineers' cabins", 95), ("restored saloon", 95), ("engine room", 85)])
def test_a_use_is_told_only_from_a_whole_word_of_the_name(name, least):
    data = ship(compartments=[space(name, 18, 4, permeability=80)])
    assert by_id(damage_criteria(case_of(data, flooded=[name])))["permeability"].limit == least


@pytest.mark.parametrize("has_a_tank", [False, True])
def test_only_a_tank_that_is_there_may_take_no_water(has_a_tank):
    tanks = [space("fuel", 18, 4, density=0.85)] * has_a_tank
    data = ship(compartments=[space("room", 18, 4, permeability=0, use="tank")], tanks=tanks)
    assert by_id(damage_criteria(case_of(data, flooded=["room"])))["permeability"].passed == has_a_tank


def test_ballast_is_tried_at_the_ends_of_its_working_range():
    data = ship(tanks=[space("ballast", 18, 4, breadth=1, y=2, density=1, working_range=[0, 80])])
    assert 80 in {own.tanks.get("ballast") for own in standard_conditions(vessel_of(data)).values()}
