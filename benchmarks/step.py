"""The time of a whole step on the example crane, snapshot included, on one core and in turn with the first release."""

import gc
import time
from collections.abc import Iterator
from itertools import islice

import numpy as np

from benchmarks.common import Figure, first_release, one_core
from wheelhouse.messages.events import events_of
from wheelhouse.messages.snapshots import snapshot_of
from wheelhouse.monitor.jobs import answered
from wheelhouse.monitor.state import State
from wheelhouse.monitor.step import step
from wheelhouse.simulators.offline import simulated_ticks
from wheelhouse.simulators.scenario import load_scenario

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


def _slowest_hundredth(name: str) -> float:
    scenario, setup = load_scenario(name)
    ticks = [tick for _, tick, _ in islice(simulated_ticks(scenario, setup), STEPS)]
    state, answers, times = State(setup), [], []
    gc.freeze()  # as the monitor does
    for tick in ticks:
        tick.answers, started = answers, time.perf_counter()
        outcome = step(state, tick)
        snapshot_of(state, outcome).as_json(), events_of(outcome)
        times.append(1000 * (time.perf_counter() - started))
        answers = [answered(question) for question in outcome.questions]
    return float(np.percentile(times, 99))


def figures() -> Iterator[Figure]:
    with first_release() as run, one_core():
        for name in ("normal-lift", "overload"):
            program = OF_THE_FIRST_RELEASE.format(name=name, steps=STEPS)
            now, then = np.median([(_slowest_hundredth(name), run(program)) for _ in range(ROUNDS)], axis=0)
            remark = f"{now:.1f} ms against {then:.1f}"
            yield Figure(f"Step, 99th percentile, {name}, to a1f0ee2's", now / then, "x", most=1.2, remark=remark)
