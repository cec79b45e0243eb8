"""200 simulated vessels, each with its own connection to a real Mosquitto, listed by the real command."""

import asyncio
import json
import shutil
import subprocess
import time
from collections.abc import Iterator
from contextlib import AsyncExitStack
from itertools import islice

import aiomqtt

from benchmarks.common import WHEELHOUSE, Figure, scratch
from wheelhouse.clock import timestamp
from wheelhouse.monitor.offline import Offline
from wheelhouse.service.fleet import summary
from wheelhouse.simulators.ends import free_port
from wheelhouse.simulators.offline import simulated_ticks
from wheelhouse.simulators.scenario import load_scenario

VESSELS = 200


async def _list(port: int, snapshots: list[dict]) -> tuple[float, list[dict]]:
    async with AsyncExitStack() as connections:
        for number, snapshot in enumerate(snapshots):
            vessel = await connections.enter_async_context(aiomqtt.Client("127.0.0.1", port))
            message = summary(snapshot | {"vessel": f"Crane {number}", "time": timestamp(time.time())}, 10)
            await vessel.publish(f"wheelhouse/crane-{number}/snapshot", json.dumps(message), qos=1, retain=True)
        started = time.perf_counter()
        listed = subprocess.check_output(
            [*WHEELHOUSE, "fleet", "--host=127.0.0.1", f"--port={port}", "--no-tls", "--json"]
        )
        return time.perf_counter() - started, json.loads(listed)["vessels"]


def figures() -> Iterator[Figure]:
    if not (mosquitto := shutil.which("mosquitto") or shutil.which("/usr/sbin/mosquitto")):
        print("The fleet is skipped: mosquitto is not installed")
        return
    scenario, setup = load_scenario("overload")
    core, port = Offline(setup), free_port()
    moments = [core.step(tick).snapshot for _, tick, _ in islice(simulated_ticks(scenario, setup), 3 * VESSELS)][::3]
    with scratch() as folder:
        (folder / "conf").write_text(f"listener {port} 127.0.0.1\nallow_anonymous true\n")
        with subprocess.Popen([mosquitto, "-c", folder / "conf"], stderr=subprocess.PIPE) as broker:
            try:
                while b"running" not in broker.stderr.readline():
                    pass
                seconds, rows = asyncio.run(_list(port, moments))
            finally:
                broker.kill()
    worst = max(m["values"]["hook_load"]["value"] / m["values"]["permissible_load"]["value"] for m in moments)
    yield Figure(
        "Fleet, vessels listed",
        sum(row["heard"] for row in rows),
        "",
        VESSELS,
        remark=f"in {seconds:.1f} s, start-up included",
    )
    yield Figure("  the first one's load over the worst of all", rows[0]["used"] / worst, "x", 0.9999)
