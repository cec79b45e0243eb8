"""The time of a whole step on one core, snapshot included: against the first release, and two cranes against one."""

import gc
import time
from collections.abc import Iterator
from functools import partial
from itertools import islice

import numpy as np

from benchmarks.common import Figure, first_release, one_core
from wheelhouse.files.models import build
from wheelhouse.messages.events import events_of
from wheelhouse.messages.snapshots import snapshot_of
from wheelhouse.monitor.jobs import answered
from wheelhouse.monitor.setup import Setup
from wheelhouse.monitor.state import State
from wheelhouse.monitor.step import step
from wheelhouse.simulators.offline import simulated_ticks
from wheelhouse.simulators.scenario import Scenario, load_scenario
from wheelhouse.vessel.shapes import HullPart

STEPS, ROUNDS = 3000, 3
OF_THE_FIRST_RELEASE = """
import gc, time, numpy
from itertools import islice
from wheelhouse.monitor.step import step
from wheelhouse.simulators.offline import Offline, simulated_ticks
from wheelhouse.simulators.scenario import load_scenario
scenario, setup = load_scenario("{name}")
ticks, core, times = [tick for _, tick, _ in islice(simulated_ticks(scenario, setup), {steps})], Offline(setup), []
gc.freeze()
for tick in ticks:
    core.prepare(tick)
    started = time.perf_counter()
    outcome = step(setup, core.state, tick)
    times.append(1000 * (time.perf_counter() - started))
    core.answer(outcome)
print(numpy.percentile(times, 99))
"""


def _times(scenario: Scenario, setup: Setup, steps: int) -> list[float]:
    ticks = [tick for _, tick, _ in islice(simulated_ticks(scenario, setup), steps)]
    state, answers, times = State(setup), [], []
    gc.freeze()  # as the monitor does
    for tick in ticks:
        tick.answers, started = answers, time.perf_counter()
        outcome = step(state, tick)
        snapshot_of(state, outcome).as_json(), events_of(outcome)
        times.append(1000 * (time.perf_counter() - started))
        answers = [answered(question) for question in outcome.questions]
    return times


def _slowest_hundredth(name: str) -> float:
    return float(np.percentile(_times(*load_scenario(name), STEPS), 99))


def _with_one_crane_alone(scenario: Scenario, setup: Setup, number: int) -> tuple[Scenario, Setup]:
    vessel, prefix = setup.vessel, f"{setup.vessel.gear_names[number]} "

    def its_own(values: dict[str, float]) -> dict[str, float]:
        return {name.removeprefix(prefix): value for name, value in values.items() if name.startswith(prefix)}

    moves = tuple(move.model_copy(update={"to": its_own(move.to)}) for move in scenario.moves)
    channels = tuple(channel for channel in setup.station.channels if channel.crane in (None, prefix.strip()))
    station = setup.station.model_copy(update={"channels": channels})
    alone = Setup(station, vessel.model_copy(update={"cranes": (vessel.cranes[number],)}), setup.first_condition)
    return scenario.model_copy(update={"start": its_own(scenario.start), "moves": moves}), alone


def _two_against_one() -> Iterator[Figure]:
    """The workboat's demo, on its own hull from offsets and on a box, whose limits cost less to find."""
    scenario, setup = load_scenario("two-cranes")
    box = build(HullPart, {"name": "box", "box": {"length": 26, "breadth": 12, "depth": 3.5}})
    on_a_box = Setup(setup.station, setup.vessel.model_copy(update={"hull": (box,)}), setup.first_condition)
    for hull, own in (("offsets", setup), ("box", on_a_box)):
        pairs = ((scenario, own), *(_with_one_crane_alone(scenario, own, number) for number in (0, 1)))
        rounds = [[_times(*pair, int(10 * scenario.duration)) for pair in pairs] for _ in range(ROUNDS)]
        for measure, of in (("mean", np.mean), ("99th percentile", partial(np.percentile, q=99))):
            two, *each = np.median(of(rounds, axis=2), axis=0)
            one = float(np.mean(each))
            remark = f"{two:.1f} ms against {one:.1f}"
            yield Figure(f"Step, {measure}, two cranes to one, {hull}", two / one, "x", most=2, remark=remark)


def figures() -> Iterator[Figure]:
    with first_release() as run, one_core():
        for name in ("normal-lift", "overload"):
            program = OF_THE_FIRST_RELEASE.format(name=name, steps=STEPS)
            now, then = np.median([(_slowest_hundredth(name), run(program)) for _ in range(ROUNDS)], axis=0)
            remark = f"{now:.1f} ms against {then:.1f}"
            yield Figure(f"Step, 99th percentile, {name}, to a1f0ee2's", now / then, "x", most=1.2, remark=remark)
        yield from _two_against_one()
