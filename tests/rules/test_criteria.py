import math

import pytest
from pytest import approx

from tests.support import box_data, by_id, case_of, crane_data, weight
from wheelhouse.errors import InputError
from wheelhouse.rules.assessment import assess_case
from wheelhouse.stability.places import Places

LIFT = {"load": 40, "radius": 20, "slew": 90}
TIP = 5.5 + math.sqrt(36**2 - 18.5**2)
VENTS = [
    {"name": "vent", "at": [20, 0, 3], "weathertight": False},
    {"name": "hatch", "at": [20, 0, 2.95], "weathertight": True},
]


def moments(result):
    return {row.name: row for row in result.moments}


def test_wind_on_the_load_and_inertia():
    data = crane_data()
    data["crane"]["acceleration"] = 0.2
    plain, result = (
        assess_case(case_of(crane_data(), crane=LIFT)),
        assess_case(case_of(data, crane=LIFT, load_wind_area=10)),
    )
    wind = 1.6 * 0.25 * 10 * (TIP - 1.1)
    inertia = 0.2 * (40 * (TIP - 1.1) + 18 * (5.5 + (TIP - 5.5) * 16 / 36 - 1.1))
    assert moments(result)["wind on the load"].heeling == approx(wind)
    assert moments(result)["inertia of load and boom"].heeling == approx(inertia)
    assert result.heeling_moment == approx(plain.heeling_moment + wind + inertia)
    assert by_id(result.criteria)["freeboard"].value < by_id(plain.criteria)["freeboard"].value


def test_turning_counts_only_under_way():
    data = box_data(propulsion={"speed": 3, "block_coefficient": 0.9})
    assert assess_case(case_of(data)).heeling_moment == 0
    assert assess_case(case_of(data, under_way=True)).heeling_moment == approx(0.45 * 0.9 * 9 * 960 / 40 * (4 - 0.75))


def test_cross_current():
    result = assess_case(case_of(box_data(), current={"speed": 2, "drag": 1.2}))
    assert result.heeling_moment == approx(0.5 * 1.2 * 4 * 40 * 2.4 * (3 - 1.2))


def test_wind_from_ahead_trims_and_does_not_blow_with_the_beam_wind():
    result = assess_case(case_of(box_data(windage=[{"name": "house", "area": 1, "front_area": 400, "height": 11.2}])))
    moment, gm_lengthwise = 1.6 * 0.25 * 400 * 10, 0.75 + 40**2 / 18 - 4
    assert moments(result)["wind from ahead or astern"].trimming == approx(moment)
    assert by_id(result.criteria)["inclination"].value == approx(
        math.degrees(moment / (9.81 * 960 * gm_lengthwise)), rel=1e-3
    )


def test_the_worst_filling_of_a_working_range_counts():
    tank = {"name": "wing", "box": {"length": 10, "breadth": 2, "depth": 3}, "at": [15, 7, 0], "density": 1}
    ranged = assess_case(case_of(box_data(tanks=[tank | {"working_range": [0, 100]}])))
    full = assess_case(case_of(box_data(tanks=[tank]), tanks={"wing": 100}))
    assert ranged.floating.heel == approx(0, abs=1e-6)
    assert by_id(ranged.criteria)["freeboard"].value == approx(full.floating.freeboard, abs=1e-6)
    assert moments(ranged)["worst filling of the tanks"].heeling == approx(9.81 * 60 * 7)


def test_the_weights_moments_are_listed_by_cause():
    rows = moments(assess_case(case_of(crane_data(), crane=LIFT, weights=[weight(10, 20, 3, 4)])))
    assert rows["load"].heeling == approx(9.81 * 40 * 20)
    assert rows["deck loads and cargo"].heeling == approx(-9.81 * 30)
    assert rows["working gear"].heeling == approx(9.81 * (140 * -2.5 + 18 * (1.5 + 18.5 * 16 / 36)))


def test_a_sounding_table_gives_the_gm_of_its_tank():
    rows = [
        {"volume": 60 * level, "x": 20, "y": 0, "z": level / 2, "inertia": 180 * (0 < level < 3)} for level in range(4)
    ]
    result = assess_case(
        case_of(box_data(mass=870, tanks=[{"name": "t", "density": 1, "soundings": rows}]), tanks={"t": 50})
    )
    assert result.floating.gm == approx(0.75 + 16**2 / 18 - (870 * 4 + 90 * 0.75 + 180) / 960)


def test_the_formula_of_17_7_5_holds_until_the_deck_dips():
    gm, data = 1.2 + 16**2 / (12 * 2.4) - 4, box_data(mass=1536)
    check = assess_case(case_of(data, moments=[{"name": "m", "heeling": 3000}])).check_formula
    assert check.valid_to == approx(math.degrees(math.atan(0.6 / 8)), abs=0.01)
    assert check.heel == approx(math.degrees(math.asin(3000 / (10 * 1536 * gm))))
    assert check.exact_moment == approx(3000 * 0.981, rel=0.002)
    assert assess_case(case_of(data, moments=[{"name": "m", "heeling": 7500}])).check_formula.heel is None


def test_sloping_sides_keep_the_formula_to_5_degrees():
    hull = [{"name": "flared", "prism": {"length": 40, "section": [[-6, 0], [6, 0], [8, 4], [-8, 4]]}}]
    assert assess_case(case_of(box_data(hull=hull))).check_formula.valid_to == approx(5)


def test_the_area_swept_when_the_load_is_lost():
    """On a straight curve it is GM φ² / 2, where φ is the swing from the loaded to the empty position."""
    case = case_of(crane_data(), crane=LIFT, exposed_water=True)
    loaded, empty = assess_case(case), assess_case(case, lift=(Places.of(20, 90), 0))
    swing = math.radians(loaded.floating.heel - empty.floating.heel)
    assert loaded.advice[0].limit == approx(1.4 * empty.floating.gm * swing**2 / 2, rel=0.02)
    assert loaded.advice[0].passed


def test_losing_a_counter_ballasted_load_fails_as_advice_alone():
    lift = {"load": 58, "radius": 20, "slew": 90}
    data = crane_data(openings=[{"name": "vent", "at": [20, 7.8, 3.05]}])
    result = assess_case(case_of(data, crane=lift, tanks={"ballast port": 100}, weights=[weight(150, 20, 1.5, 4)]))
    assert result.passed
    assert not result.advice[0].passed


def test_limits_by_rule_authority_and_site():
    def limits(condition=None, **changes):
        return {
            c.id: (c.limit, c.clause)
            for c in assess_case(case_of(box_data(openings=VENTS, **changes), **condition or {})).criteria[1:]
        }

    assert limits()["safety_distance"] == (0.4, "17-4")
    assert limits(freeboard_rule="exempt") == {"freeboard": (0.15, "17-10.2"), "safety_distance": (0.5, "17-10.2")}
    assert limits(authority={"freeboard": 0.45, "reference": "decision 12"})["freeboard"] == (0.45, "17-5.4")
    strict = limits({"site_limits": {"inclination": 5, "freeboard": 0.5}})
    assert (strict["inclination"], strict["freeboard"]) == ((5, "site"), (0.5, "site"))
    with pytest.raises(InputError, match="may only be stricter"):
        limits({"site_limits": {"inclination": 12}})


def test_an_open_hatch_counts_as_unprotected():
    distance = by_id(assess_case(case_of(box_data(openings=VENTS), open=["hatch"])).criteria)["safety_distance"]
    assert (distance.note, distance.limit, distance.value) == ("hatch", 0.4, approx(1.45))


def test_an_edge_that_is_not_evident_is_not_a_pass():
    floats = [{"name": f"float {y}", "cylinder": {"length": 40, "diameter": 6}, "at": [0, y, 0]} for y in (-6, 6)]
    data = crane_data(hull=floats, tanks=[], openings=[])
    result = assess_case(case_of(data, crane=LIFT | {"load": 5}))
    assert [(c.id, c.value) for c in result.criteria if not c.passed] == [("freeboard", None), ("bottom", None)]
    assert result.permissible_load == 0
    for part in floats:
        part |= {key: [[x, part["at"][1], z] for x in (0, 40)] for key, z in (("deck_edge", 6), ("bottom_edge", 0))}
    assert assess_case(case_of(data, crane=LIFT | {"load": 5})).passed


def test_a_draught_beyond_the_maximum_is_a_note():
    result = assess_case(case_of(box_data(mass=1600)))
    assert result.passed
    assert "2.50 m is beyond the maximum of 2.40" in result.notes[0]
