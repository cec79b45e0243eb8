"""What must hold for any vessel and loading."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from tests.support import CASES, box_data, case_of, crane_data, data_of, vessel_of, weight
from wheelhouse.rules.assessment import assess_case
from wheelhouse.stability.judging import criteria_at
from wheelhouse.stability.load_cases import LoadCases
from wheelhouse.stability.load_range import WarmStart, load_ranges
from wheelhouse.stability.margins import Margins
from wheelhouse.stability.places import Place, Places
from wheelhouse.stability.weights import NO_WEIGHT

LINEAR, MODULAR = vessel_of(crane_data(openings=[])), vessel_of(data_of(CASES / "modular-pontoon.yaml"))
_STEPPED = crane_data()
_STEPPED["crane"]["chart"]["between_radii"] = "next"
CRANES = [vessel_of(crane_data()), vessel_of(_STEPPED)]
percent = st.sampled_from([0, 0.1, 20, 45, 75, 98, 100])


def hundredths(low, high):
    return st.integers(round(low * 100), round(high * 100)).map(lambda number: number / 100)


@given(hundredths(0, 60), hundredths(8, 30), hundredths(0, 360), percent, percent)
def test_a_mirrored_condition_floats_mirrored(load, radius, slew, port, starboard):
    one, other = (
        assess_case(
            case_of(
                LINEAR,
                crane={"load": load, "radius": radius, "slew": s},
                tanks={"ballast port": p, "ballast starboard": q},
            )
        )
        for s, p, q in ((slew, port, starboard), (360 - slew, starboard, port))
    )
    assert (one.floating is None) == (other.floating is None)
    if one.floating:
        assert (one.floating.heel, one.floating.trim) == approx((-other.floating.heel, other.floating.trim), abs=1e-4)
    assert [c.value for c in one.criteria[1:]] == approx([c.value for c in other.criteria[1:]], abs=1e-4)
    assert one.permissible_load == other.permissible_load


@given(st.integers(0, 2), hundredths(0.1, 0.9), hundredths(0, 700), hundredths(12, 28), hundredths(-4, 4))
def test_a_hull_cut_in_two_floats_the_same(axis, share, mass, x, y):
    size, parts = {"length": 40, "breadth": 16, "depth": 3}, []
    key = list(size)[axis]
    for start, portion in ((0, share), (share, 1 - share)):
        at = [0, 0, 0]
        at[axis] = size[key] * (start + (portion / 2 - 0.5) * (axis == 1))
        parts.append({"name": f"from {start}", "box": size | {key: size[key] * portion}, "at": at})
    whole, cut = (
        assess_case(case_of(box_data(mass=500, **hull), weights=[weight(mass, x, y, 4)]), [10, 40])
        for hull in ({}, {"hull": parts})
    )
    assert (whole.floating is None) == (cut.floating is None)
    assert [c.value for c in cut.criteria[1:]] == approx([c.value for c in whole.criteria[1:]], abs=1e-5)
    assert [lever for _, lever in cut.gz] == approx([lever for _, lever in whole.gz], abs=1e-5)


@pytest.mark.long
@settings(max_examples=120)
@given(
    st.sampled_from(CRANES),
    hundredths(7.5, 35),
    hundredths(0, 360),
    percent,
    hundredths(0, 420),
    hundredths(-2, 2),
    hundredths(3, 14),
)
def test_the_range_is_the_lowest_run_of_passing_loads(vessel, radius, slew, ballast, cargo, y, z):
    case, place = (
        case_of(vessel, tanks={"ballast port": ballast}, weights=[weight(cargo, 20, y, z)]),
        Places.of(radius, slew),
    )
    loads = np.arange(0, 2100) / 20
    passed = Margins(case, LoadCases.of(case), place.take(np.zeros(len(loads), int)), loads, give_up=0.3).passed
    passed[0] &= passed[1]  # a load of exactly 0 is no range
    first = int(passed.argmax())
    expected = (loads[first], loads[first + passed[first:].argmin() - 1]) if passed.any() else (0, 0)
    elsewhere = WarmStart(np.array([60.0]))
    load_ranges(case, Places.of(radius, slew + 150), warm=elsewhere)
    for warm in (None, WarmStart(np.array([expected[1] + 0.3])), WarmStart(np.array([3.0])), elsewhere):
        found = load_ranges(case, place, warm=warm)
        assert (found.minimum[0], found.permissible[0]) == approx(expected, abs=1e-9)


@given(hundredths(6, 21), hundredths(0, 360), hundredths(0, 110), hundredths(2, 6))
def test_under_17_8_the_permissible_load_passes_and_a_little_more_fails(radius, slew, cargo, height):
    case, place = case_of(MODULAR, weights=[weight(cargo, 12, 0, height)]), Places.of(radius, slew)
    found = load_ranges(case, place)
    top = found.permissible[0]
    assert not all(criterion.passed for criterion in criteria_at(case, place, top + 0.1))
    if top:
        assert all(criterion.passed for load in (found.minimum[0], top) for criterion in criteria_at(case, place, load))


@given(hundredths(1.0, 3.0), hundredths(0, 8))
def test_more_weight_than_the_hull_displaces_finds_no_position(share, y):
    result = assess_case(case_of(box_data(mass=400), weights=[weight(1920 * share - 400, 20, y, 2)]))
    assert result.floating is None
    assert not result.passed


@given(hundredths(300, 1400), hundredths(8.2, 30), hundredths(3, 20), st.sampled_from([-1, 1]))
def test_a_centre_of_gravity_outside_the_hull_finds_no_position(mass, y, z, side):
    """The centre of buoyancy lies within the hull, and can never come under a point that is beside and above it."""
    assert assess_case(case_of(box_data(weights=[weight(mass, 20, side * y, z)]))).floating is None


@settings(max_examples=60)
@given(st.sampled_from(CRANES), hundredths(7.5, 35), st.lists(hundredths(0, 360), min_size=2, max_size=4), percent)
def test_a_search_for_the_narrowest_range_finds_that_of_the_whole_search(vessel, radius, slews, guess):
    case = case_of(vessel, tanks={"ballast port": 100}, weights=[weight(200, 20, 2, 5)])
    places = Places.each([(Place(radius, slew), NO_WEIGHT) for slew in slews])
    whole = load_ranges(case, places, curves=False)
    for near in (np.full(len(slews), float(guess)), np.full(len(slews), whole.permissible.min())):
        quick = load_ranges(case, places, curves=False, warm=WarmStart(near))
        lowest = whole.permissible.argmin()
        assert (quick.permissible.argmin(), quick.limited_by[lowest]) == (lowest, whole.limited_by[lowest])
        assert (quick.permissible[lowest], list(quick.minimum)) == (whole.permissible[lowest], list(whole.minimum))
        assert (quick.permissible <= whole.permissible).all()


@pytest.mark.parametrize("like", [[1], [0, 0, 1], [1, 0], [2, 0]])
def test_the_last_search_may_have_been_of_other_places_in_another_order(like):
    case, warm = case_of(CRANES[0]), WarmStart(np.array([30.0, 30.0]))
    load_ranges(case, Places.each([(Place(20, slew), NO_WEIGHT) for slew in (90, 270)]), curves=False, warm=warm)
    places = Places.each([(Place(24 - 4 * number, 80), NO_WEIGHT) for number in range(len(like))])
    warm.near = np.full(len(like), 30.0)
    warm.rearrange(like)
    whole = load_ranges(case, places, curves=False).permissible.min()
    assert load_ranges(case, places, curves=False, warm=warm).permissible.min() == whole > 0
