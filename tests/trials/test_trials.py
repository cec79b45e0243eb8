"""Trials of a simulated convoy, whose outcome is known beforehand, and of real GNSS logs."""

import asyncio
import json
import math
import re
from statistics import fmean

import pytest
from pytest import approx

from tests.rigs import lockstep
from tests.support import CONFIG, by_id, cli, cli_json, eventually, shared_data, write_yaml
from tests.tui.screen import display
from wheelhouse.errors import InputError
from wheelhouse.files.models import build
from wheelhouse.simulators.offline import capture
from wheelhouse.simulators.scenario import load_scenario
from wheelhouse.trials.conduct import Order
from wheelhouse.trials.runs import run_from_log
from wheelhouse.trials.site import TrialSheet
from wheelhouse.trials.verdicts import evaluate


@pytest.fixture
def log(tmp_path):
    """Writes one run's log. At full power the convoy makes 3.6 m/s, and it changes that by 0.025 m/s a second."""

    def write(duration, orders=(), start=None, **convoy):
        number = len(list(tmp_path.glob("*.log")))
        scenario = {"format": 1, "station": str(CONFIG / "station-pusher.yaml"), "seed": number, "duration": duration}
        scenario |= {
            "about": "A run.",
            "convoy": convoy,
            "start": start or {},
            "moves": [{"at": at, "to": to} for at, to in orders],
        }
        path = tmp_path / f"run{number}.log"
        path.write_bytes(b"".join(capture(*load_scenario(str(write_yaml(tmp_path / "run.yaml", scenario))))))
        return path

    return write


def trial(kind, *logs, way=None, length=185, emergency=False, powers=None, convoy=None, **site):
    convoy = {"length": length, "breadth": 20, "antenna": length / 2} | (convoy or {})
    sheet = build(TrialSheet, {"site": {"wind": 1} | site, "convoy": convoy})
    orders = [Order(way, power) for power in powers or [100] * len(logs)]
    return evaluate(kind, [run_from_log(path) for path in logs], orders, sheet, emergency)


ASTERN = [(0.05, {"engine": -1})]


@pytest.mark.parametrize(("speed", "verdict"), [(3.4, "pass"), (3.25, "fail")])
def test_speed_both_ways_cancels_the_current(log, speed, verdict):
    found = trial("speed", log(60, speed=speed, current=1), log(60, speed=speed, current=1, heading=270))
    assert (found.means["speed_through_water"], found.means["current"]) == (
        approx(speed, rel=0.01),
        approx(1, abs=0.03),
    )
    assert found.verdict == verdict


def test_a_run_downstream_says_nothing_until_the_current_is_known(log):
    run = log(60, speed=3, current=1)
    assert trial("speed", run, way="downstream").verdict == "not assessed"
    assert trial("speed", run, way="downstream", current=1).verdict == "fail"


@pytest.mark.parametrize(
    ("way", "rate", "length", "verdict"),
    [
        ("downstream", 0.025, 185, "pass"),
        ("downstream", 0.025, 110, "for the authority"),
        ("upstream", 0.025, 185, "pass"),
        ("upstream", 0.016, 185, "fail"),
    ],
)
def test_stopping(log, way, rate, length, verdict):
    ground = 4.6 if way == "downstream" else 2.6
    run = log(ground / rate + 20, ASTERN, current=1, acceleration=rate, heading=90 if way == "downstream" else 270)
    found = trial("stop", run, way=way, length=length)
    assert found.means["distance"] == approx(ground**2 / 2 / rate, abs=3)
    assert found.means["time"] == approx(ground / rate, rel=0.02)
    assert found.verdict == verdict


def test_a_stop_that_is_not_completed_fails(log):
    assert trial("stop", log(40, ASTERN), way="upstream").verdict == "fail"


@pytest.mark.parametrize(("length", "verdict"), [(185, "pass"), (100, "fail")])
def test_turning_on_a_circle(log, length, verdict):
    """At 1.2 degrees and 1.5 m a second; what it sweeps is that circle, widened by its outer corners."""
    found = trial("turn", log(160, start={"helm": 40}, speed=1.5, lag=0.02), length=length)
    radius = 1.5 / math.radians(1.2)
    corner = math.hypot(radius + 10, length / 2)
    assert found.means["time"] == approx(150, rel=0.02)
    assert (found.means["across"], found.means["along"]) == approx((2 * corner, corner + length / 2), abs=5)
    assert found.verdict == verdict


@pytest.mark.parametrize(("turning", "verdict"), [(0.02, "pass"), (0.003, "fail")])
def test_changing_course(log, turning, verdict):
    out = 10.2 / (20 * turning)
    run = log(2 * out + 10, [(out, {"helm": -20})], {"helm": 20}, turning=turning, lag=0.02, rudder_rate=1000)
    found = trial("course-change", run, way="upstream")
    assert found.means["time"] == approx(2 * out, rel=0.02)
    arcs = 2 * 3.6 / math.radians(20 * turning) * (1 - math.cos(math.radians(10.2)))
    assert arcs - 3 < found.means["sideways"] < arcs + 185 / 2 * math.sin(math.radians(10.2))
    assert found.verdict == verdict


@pytest.mark.parametrize(("every", "corrections", "verdict"), [(80, 3, "pass"), (40, 7, "fail")])
def test_keeping_course(log, every, corrections, verdict):
    starts = range(every, 290, every)
    orders = [(at + late, {"helm": helm}) for at in starts for late, helm in ((0, 5), (5, 0))]
    found = trial("course-keeping", log(300, orders, rudder_rate=1000))
    assert found.means["corrections"] == corrections
    assert found.means["time_without_rudder"] == approx((300 - 5 * corrections) / (corrections + 1), rel=0.02)
    assert found.verdict == verdict


@pytest.mark.parametrize(
    ("emergency", "rate", "verdict"),
    [(False, 3, "pass"), (False, 2.5, "fail"), (True, 0.7, "pass"), (True, 0.6, "fail")],
)
def test_rudder_times(log, emergency, rate, verdict):
    start, end = (20, -20) if emergency else (40, -35)
    found = trial("rudder", log(75, [(3, {"helm": end})], {"helm": start}, rudder_rate=rate), emergency=emergency)
    assert (found.means["time"], found.verdict) == (approx((start - end) / rate, rel=0.02), verdict)


def test_going_astern_is_measured_without_a_limit(log):
    found = trial("astern", log(100, start={"engine": -0.5}))
    assert (found.means["distance"], found.verdict) == (approx(180, abs=3), "no limit")


def test_reservations(log):
    runs = [log(130, ASTERN, speed=3), log(130, ASTERN, speed=2.5)]
    both = trial("stop", *runs, way="upstream", current=0, convoy={"full_speed": 2.7, "harbour_only": True})
    assert (both.reservations, by_id(both.criteria)["distance"].value) == ([], approx((180 + 125) / 2, abs=3))
    lines = runs[0].read_bytes().splitlines(keepends=True)
    runs[0].write_bytes(b"".join(lines[: len(lines) * 2 // 13] + lines[len(lines) * 4 // 13 :]))
    said = " ".join(trial("stop", runs[0], way="upstream", wind=4).reservations)
    assert re.search("only one run.*above force 2.*gap of 2[01] s", said)


@pytest.mark.parametrize("name", ["gpsd-bundg-zeus9", "gpsd-oxts-rst39", "nbp1406-seapath200", "nbp1406-seapath330"])
def test_real_positions_give_the_speed_that_the_receiver_states(name):
    path = shared_data(f"logs/{name}.log")
    pattern = r"RMC,[^,]*,A,(?:[^,]*,){4}([^,]+)" if "oxts" in name else r"VTG,[^,]*,T,[^,]*,M,([^,]+)"
    stated = fmean(map(float, re.findall(pattern, path.read_text("latin-1")))) * 1852 / 3600
    assert trial("speed", path).means["speed_over_ground"] == approx(stated, rel=0.02)


def test_the_command_and_its_report(log, tmp_path):
    run, page = log(130, ASTERN, speed=3), tmp_path / "stop.html"
    sheet = write_yaml(tmp_path / "sheet.yaml", {"site": {"stretch": "<b>km 12</b>"}, "convoy": {"length": 185}})
    assert cli("trial", "stop", run, "--direction", "upstream", "--sheet", sheet, "--out", page).returncode == 0
    assert "&lt;b&gt;km 12" in page.read_text()
    assert page.read_text().count("<svg") == 2
    refused = cli("trial", "stop", run, "--direction", "upstream")
    assert (refused.returncode, "--convoy-length" in refused.stderr) == (2, True)


def test_a_stop_without_its_beginning_is_not_assessed(log):
    run = log(160, ASTERN)
    lines = run.read_bytes().splitlines(keepends=True)
    run.write_bytes(b"".join(line for n, line in enumerate(lines) if n > len(lines) / 3 or not line.startswith(b"$G")))
    assert trial("stop", run, way="upstream").verdict == "not assessed"
    assert trial("stop", log(20, start={"engine": 0}), way="upstream").verdict == "not assessed"


def test_runs_that_contradict_themselves(log):
    sheet, runs = build(TrialSheet, {}), [run_from_log(log(30)), run_from_log(log(30))]
    with pytest.raises(InputError, match="does not go downstream"):
        evaluate("speed", runs, [Order("upstream"), Order("downstream")], sheet)
    said = " ".join(trial("course-keeping", log(200, [(70, {"helm": 20})])).reservations)
    assert re.search("heading wandered.*over for most", said)
    said = " ".join(trial("rudder", log(40, [(3, {"helm": -33.5})], {"helm": 38.5})).reservations)
    assert re.search("No full swing to starboard.*only 72°", said)


@pytest.mark.parametrize("kind", ["course-keeping", "rudder"])
def test_a_moored_convoy_proves_nothing(log, kind):
    start, orders = ({"helm": 40}, [(3, {"helm": -35})]) if kind == "rudder" else ({}, [])
    run = log(40 if kind == "rudder" else 300, orders, start | {"engine": 0})
    for way in (None, "upstream", "downstream"):
        found = trial(kind, run, way=way)
        assert (found.verdict, "0.0 km/h through the water" in found.criteria[0].note) == ("not assessed", True)


def test_drifting_with_the_stream_is_no_speed_and_the_emergency_drive_needs_only_half(log):
    run = log(30, [(3, {"helm": -40})], {"helm": 40, "engine": 0.5}, current=1.8)
    assert trial("rudder", run, way="downstream", current=1.8).verdict == "not assessed"
    assert trial("rudder", run, way="downstream", current=1.8, emergency=True).verdict == "pass"


@pytest.mark.long
def test_each_power_is_held_to_its_own_speed_and_judged_by_itself(log):
    """Half the power gives 0.79 of the speed."""
    busy = [(at + late, {"helm": helm}) for at in range(40, 290, 40) for late, helm in ((0, 5), (5, 0))]
    full, half = log(300), log(300, busy, {"engine": 0.79}, rudder_rate=1000)
    stated = {"way": "upstream", "current": 0, "convoy": {"full_speed": 3.6, "rated_rpm": 1600}}
    found = trial("course-keeping", full, half, powers=[100, 50], **stated)
    assert (found.verdict, [each.passed for each in found.criteria]) == ("fail", [True, True, False, False])
    assert "25 % power, upstream" in " ".join(found.reservations)
    assert trial("course-keeping", full, powers=[25], **stated).verdict == "not assessed"
    assert trial("course-keeping", half, powers=[100], **stated).verdict == "not assessed"
    with pytest.raises(InputError, match="100 or 50 %"):
        trial("course-change", full, powers=[25])


def test_the_engines_times_come_from_their_turns_or_a_stopwatch(log):
    """From 1600 rpm ahead to as much astern, at 100 rpm a second; each stage counts within 5 % of its end."""
    run = log(150, ASTERN)
    found = trial("stop", run, way="upstream").means
    times = [found[f"time_to_{stage}"] for stage in ("engine_stop", "reverse", "full_astern")]
    assert times == approx([15.2, 16.8, 31.2], abs=0.5)
    assert found["distance_to_full_astern"] == approx(3.6 * 31.2 - 0.025 * 31.2**2 / 2, abs=3)
    arguments = ["trial", "stop", run, "--direction", "upstream", "--convoy-length", 185, "--engine-times"]
    assert json.loads(cli(*arguments, "8,15,44", "--json").stdout)["time_at_full_astern"] == approx(100, abs=3)
    assert "three rising times" in cli(*arguments, "15,8,44").stderr


async def step_until_seen(run):
    while True:
        await run.until(run.steps / 10 + 0.1)
        await asyncio.sleep(0.1)


async def test_the_skipper_marks_a_run_on_the_display(folder):
    async with lockstep("convoy-stop", folder) as run:
        await run.until(1)
        stepping = asyncio.ensure_future(step_until_seen(run))
        async with display(folder) as screen:
            stepping.cancel()

            async def mark(*keys):
                before = len(run.events)
                await screen.press(*keys)
                await eventually(lambda: run.monitor._commands)
                await run.until(run.steps / 10 + 0.5)
                return next(event for event in run.events[before:] if "trial" in event)

            started = await mark("m", "1")
            await run.until(started["at"] + 60)
            stepping = asyncio.ensure_future(step_until_seen(run))
            await eventually(lambda: (screen.app.view.value("trial_time") or 0) >= 60)
            stepping.cancel()
            seconds, metres = map(screen.app.view.value, ("trial_time", "trial_distance"))
            assert metres == approx(4.6 * seconds - 0.025 * seconds * (started["at"] + seconds / 2), abs=5)
            assert "Trial: speed · " in screen
            ended = await mark("m")
    assert (started["on"], ended["on"]) == (True, False)
    found = cli_json("trial", started["trial"], "--data-dir", folder / "data", "--convoy-length", 185)
    assert found["distance"] == approx(
        4.6 * (ended["at"] - started["at"]) - 0.025 * (ended["at"] ** 2 - started["at"] ** 2) / 2, abs=3
    )


def test_a_convoy_that_lies_in_a_current_or_slows_down_proves_nothing(log):
    moored = log(40, [(3, {"helm": -35})], {"helm": 40, "engine": 0})
    assert trial("rudder", moored, way="upstream", current=1.8, emergency=True).verdict == "not assessed"
    slow = log(40, [(3, {"helm": -35})], {"helm": 40, "engine": 0.45})
    assert trial("rudder", slow, way="upstream").verdict == "not assessed"
    assert trial("rudder", slow, current=0, convoy={"full_speed": 1.6}).verdict == "not assessed"
    assert trial("course-keeping", log(300, [(230, {"engine": 0})]), current=0).verdict == "not assessed"
