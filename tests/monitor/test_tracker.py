"""The estimator alone, on made-up readings in metres at a corner."""

import math

import pytest
from pytest import approx

from wheelhouse.monitor.weighing.tracker import BLOCK, Tracker


def estimates(reading, seconds):
    tracker, found = Tracker([reading(BLOCK * block) for block in range(6)], expected=0), {}
    for block in range(6, round(seconds / BLOCK) + 1):
        tracker.update(tracker.read(reading(BLOCK * block), a_metre=1, allowance=0))
        found[BLOCK * block] = tracker.value
    return found


def sea(height, period):
    """Two trains that beat, so that there are groups and lulls."""
    return lambda time: height / 4 * (math.sin(2 * math.pi * time / period) + math.sin(2.3 * math.pi * time / period))


@pytest.mark.parametrize("period", [2.5, 4, 6, 9])
def test_waves_alone_leave_little_in_it(period):
    found = estimates(sea(0.4, period), 300)
    assert max(abs(value) for time, value in found.items() if time > 40) < 0.02


@pytest.mark.parametrize("period", [3, 4, 5])
def test_nor_does_wash_that_rises_out_of_a_calm(period):
    found = estimates(
        lambda time: sea(0.6, period)(time) * math.sin(math.pi * min(max(time - 30, 0) / 30, 1)) ** 2, 100
    )
    assert max(map(abs, found.values())) < 0.01


def test_a_large_change_counts_within_seconds():
    found = estimates(lambda time: sea(0.04, 3)(time) + 0.2 * (time > 60), 90)
    assert (found[60], found[65], found[90]) == (approx(0, abs=0.003), approx(0.2, rel=0.15), approx(0.2, abs=0.003))


def test_a_change_that_is_small_beside_the_sea_counts_within_minutes():
    found = estimates(lambda time: sea(0.4, 4)(time) + 0.02 * (time > 60), 240)
    assert (found[65], found[240]) == (approx(0, abs=0.005), approx(0.02, abs=0.003))


def test_weight_that_comes_and_soon_goes_is_not_taken_for_a_sea():
    found = estimates(lambda time: 0.3 * (30 < time < 40), 60)
    assert (found[40], found[52]) == approx((0.3, 0), abs=0.01)


def test_a_swell_that_arrives_within_one_wave_is_soon_known_for_one():
    found = estimates(lambda time: 0.1 * math.sin(2 * math.pi * time / 7) * (time > 35), 90)
    assert max(abs(value) for time, value in found.items() if time > 46) < 0.025
