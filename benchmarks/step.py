"""The time of a whole step on the example crane, at work in waves, on one core."""

import gc
import time
from collections.abc import Iterator
from itertools import islice

import numpy as np

from benchmarks.common import Figure, one_core
from wheelhouse.monitor.step import step
from wheelhouse.simulators.offline import Offline, simulated_ticks
from wheelhouse.simulators.scenario import load_scenario


def figures() -> Iterator[Figure]:
    for name in ("normal-lift", "overload"):
        scenario, setup = load_scenario(name)
        ticks = [tick for _, tick, _ in islice(simulated_ticks(scenario, setup), 3000)]
        core, times = Offline(setup), []
        gc.freeze()  # as the monitor does
        with one_core():
            for tick in ticks:
                core.prepare(tick)
                started = time.perf_counter()
                outcome = step(setup, core.state, tick)
                times.append(1000 * (time.perf_counter() - started))
                core.answer(outcome)
        yield Figure(
            f"Step, 99th percentile, {name}",
            np.percentile(times, 99),
            "ms",
            most=10,
            remark=f"median {np.median(times):.1f}",
        )
