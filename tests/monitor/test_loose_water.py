"""Water that has leaked in may have a free surface from side to side."""

import json
from functools import cache
from pathlib import Path

import pytest
from pytest import approx

from tests.monitor.test_crane_check import hoist
from tests.monitor.test_limits import sensed
from tests.rigs import GAUGES, LIVE, Core, lockstep, played
from tests.support import case_of, crane_data, eventually
from wheelhouse.messages.handover import handover_json
from wheelhouse.record.resume import FILE, resumed, to_resume
from wheelhouse.stability.load_range import load_ranges
from wheelhouse.stability.places import Places

pytestmark = pytest.mark.long

EMPTY_HOOK = {"load": 0, "radius": 20, "slew": 90}
ENGINE_ROOM = {"name": "engine room", "box": {"length": 10, "breadth": 16, "depth": 3}, "at": [27, 0, 0], "density": 1}


def truly():
    """The vessel with a space that its file does not know."""
    data = crane_data()
    return data | {"tanks": [*data["tanks"], ENGINE_ROOM]}


def flooded(percent):
    return {"tanks": LIVE["condition"]["tanks"] | {"engine room": percent}}


@cache
def reading(percent):
    return sensed(truly(), flooded(percent) | {"crane": EMPTY_HOOK})


def true_limit(percent):
    return load_ranges(case_of(truly(), **flooded(percent)), Places.of(20, 90)).permissible.item()


def leaked():
    """A quarter of the space in 150 s, and then the hole is stopped."""
    core = Core().run(10, reading(0)).run(150, lambda now: reading(round((now - 10) / 3) / 2))
    return core.run(60, reading(25))


def test_the_limit_allows_for_it_and_is_in_doubt_even_after_a_restart():
    core = leaked()
    assert "water_ingress" in core.raised
    assert true_limit(25) < 0.9 * true_limit(0)
    for _ in range(2):
        assert core.quality("permissible_load") == "doubtful"
        assert 2 / 3 * true_limit(25) < core["permissible_load"] <= true_limit(25)
        core.restart().run(10, reading(25))


def test_the_allowance_ends_when_the_water_is_pumped_out():
    core = leaked().run(90, reading(0))
    assert core.active == set()
    assert (core["permissible_load"], core.quality("permissible_load")) == (approx(true_limit(0), abs=0.1), "good")


def stopped():
    core = leaked().run(150, reading(25))
    assert {"leaked_water", "water_ingress"} & core.active == {"leaked_water"}
    return core


def test_only_a_sounding_ends_it_otherwise():
    core = stopped()
    assert int(core.alert("leaked_water")["details"]["mass"]) == approx(10 * 16 * 3 / 4, abs=3)
    for command, fields in (("adopt", {}), ("expect_intake", {"tonnes": 2})):
        core.order(command, **fields)
        assert not any(core.run(0.1, reading(25)).refusals)
        assert core.run(60, reading(25))["permissible_load"] <= true_limit(25)
    core.order("expect_intake", tonnes=0, sounded_dry=True)
    assert core.run(10, reading(25))["permissible_load"] > true_limit(25)
    assert {"leaked_water", "intake_declared"} & core.active == {"intake_declared"}


def highest_limit(core, seconds, values):
    return max(core.run(0.1, values)["permissible_load"] or 0 for _ in range(10 * seconds))


@pytest.mark.parametrize("lost", [(), GAUGES, (*GAUGES, "heel", "trim")], ids=["none", "gauges", "all of the hull"])
def test_it_counts_from_the_first_step_after_a_restart_whichever_sensors_come_late(lost):
    core, values = stopped().restart(), {name: value for name, value in reading(25).items() if name not in lost}
    assert 2 / 3 * true_limit(25) < highest_limit(core, 30, values) <= true_limit(25)
    assert "leaked_water" in core.active
    assert highest_limit(core, 70, reading(25)) <= true_limit(25)
    assert "leaked_water" in core.active


@pytest.mark.parametrize("lost", [GAUGES, (*GAUGES, "heel", "trim")], ids=["gauges", "all of the hull"])
def test_a_sounding_ends_it_whichever_sensors_are_lost(lost):
    values = {name: value for name, value in reading(0).items() if name not in lost}
    core = stopped().restart().run(5, values)
    core.order("expect_intake", tonnes=0, sounded_dry=True)
    assert core.run(30, values)["permissible_load"] == approx(true_limit(0), abs=0.1)
    assert core.snapshot["measurements"]["correction"][0] == approx(0, abs=1)


def test_it_counts_in_every_step_in_which_the_water_is_adopted():
    core = stopped()
    core.order("adopt")
    assert highest_limit(core, 5, reading(25)) <= true_limit(25)
    assert core.snapshot["condition_revision"]
    assert 2 / 3 * true_limit(25) < highest_limit(core.restart(), 5, reading(25)) <= true_limit(25)


def plugged():
    """After 2 % of the space."""
    core = Core().run(10, reading(0)).run(100, lambda now: reading(round((now - 10) / 2.5) / 20))
    assert core.run(130, reading(2)).active == {"leaked_water"}
    return core


def with_other_files(core):
    state = core.core.state
    kept = resumed(state.setup, Path(), "new", carried=to_resume(state.handover(), "old")).handover
    return core.restart(findings=handover_json(kept)["findings"])


@pytest.mark.parametrize("files_changed", [False, True])
def test_water_that_comes_all_at_once_when_a_plug_fails_counts_too(files_changed):
    core = plugged()
    if files_changed:
        with_other_files(core)
    began = core.run(30, reading(2)).now
    core.run(23, lambda now: reading(2 + round(now - began))).run(10, reading(25))
    assert highest_limit(core, 30, reading(25)) <= true_limit(25)
    assert core.run(90, reading(0)).active == set()


def test_so_does_water_that_came_while_the_files_were_changed_and_pumping_a_little_does_not_end_it():
    core = with_other_files(plugged()).run(30, reading(25))
    assert core["permissible_load"] <= true_limit(25)
    assert core.run(120, reading(23))["permissible_load"] <= true_limit(23)


def test_weight_that_comes_and_goes_leaves_it_as_it_was():
    core = plugged().run(30, reading(20)).run(120, reading(2))
    assert int(core.alert("leaked_water")["details"]["mass"]) == approx(10 * 16 * 3 * 0.02, abs=1.5)


def test_what_was_declared_as_an_intake_is_no_more_water():
    core, fuel = plugged(), {"tanks": flooded(2)["tanks"] | {"fuel": 98}, "crane": EMPTY_HOOK}
    core.order("expect_intake", tonnes=20, minutes=1)
    core.run(1, reading(2)).run(120, sensed(truly(), fuel))
    assert int(core.alert("leaked_water")["details"]["mass"]) == approx(10 * 16 * 3 * 0.02, abs=1.5)


async def test_a_power_cut_loses_little_of_what_has_leaked_in(folder):
    water = {"at": 5, "over": 200, "weights": [{"name": "water", "mass": 24, "at": [20, 0, 0.6]}]}
    async with lockstep("by-hand", folder, moves=[water]) as run:
        await run.until(220)
        await eventually(lambda: saved_water(folder) == approx(24, abs=3))


def saved_water(folder):
    return json.loads((folder / "data" / FILE).read_text()).get("findings", {}).get("leaked_water", 0)


def test_a_lift_whose_fenders_bear_as_much_does_not_end_it():
    water = {"at": 20, "over": 100, "weights": [{"name": "water", "mass": 30, "at": [8, -3, 0.6]}]}
    run = played("by-hand", start={"radius": 20, "slew": -90, "moorings": 0.5}, moves=[water, hoist(260, 42)])
    assert "leaked_water" in run.until(360).active
