"""The commands `rehearse` and `replay --verify`, start-up included, on half an hour of the example crane in waves."""

import asyncio
import json
import subprocess
from collections.abc import Iterator
from functools import partial

from benchmarks.common import ROOT, WHEELHOUSE, Figure, best_time, first_release, scratch
from benchmarks.day import record

SECONDS = 1800
# It had no such command, so this is its core alone on readings that are already decoded.
OF_THE_FIRST_RELEASE = """
import time
from itertools import islice
from wheelhouse.simulators.offline import Offline, simulated_ticks
from wheelhouse.simulators.scenario import load_scenario
scenario, setup = load_scenario("normal-lift")
ticks, core = [tick for _, tick, _ in islice(simulated_ticks(scenario, setup), 2700)], Offline(setup)
started = time.perf_counter()
for tick in ticks:
    core.step(tick)
print(270 / (time.perf_counter() - started))
"""


def _wheelhouse(*arguments: object) -> bytes:
    return subprocess.run([*WHEELHOUSE, *map(str, arguments)], capture_output=True, check=True).stdout


def figures() -> Iterator[Figure]:
    for name, lifting in (("a third of it lifting", SECONDS / 3), ("all of it lifting", SECONDS)):
        with scratch() as folder:
            asyncio.run(record(folder, lifting, SECONDS - lifting))
            _wheelhouse("export", "capture", "--data-dir", folder, "--out", capture := folder / "capture.tsv")
            rehearse = partial(_wheelhouse, "rehearse", ROOT / "config/station.yaml", capture, "--json")
            speed = SECONDS / best_time(rehearse, 3)
            yield Figure(f"Rehearse, times real time, {name}", speed, "x", least=100)
            if lifting == SECONDS:
                with first_release() as run:
                    yield Figure("  to a1f0ee2's core", speed / run(OF_THE_FIRST_RELEASE), "x")
                yield Figure("  with a snapshot a second", SECONDS / best_time(partial(rehearse, "--every", 1), 1), "x")
                verify = partial(_wheelhouse, "replay", "--verify", "--json", "--data-dir", folder)
                yield Figure("Verify, times real time", SECONDS / best_time(verify, 1), "x")
                yield Figure(
                    "  alerts that differ from the recorded", len(json.loads(verify())["differences"]), "", most=0
                )
