"""The real Signal K server, on loopback. `.ci/run` installs it from npm into .signalk."""

import asyncio
import json
import os
import socket
import subprocess
import urllib.error
import urllib.request
from contextlib import asynccontextmanager, contextmanager
from pathlib import Path

import pytest
from pytest import approx

from tests.rigs import OVERLOAD, SAFE, Line, active
from tests.support import ROOT, cli, eventually, program, wait_for
from wheelhouse.clock import timestamp
from wheelhouse.sensors import signal_k
from wheelhouse.sensors.links import Link
from wheelhouse.sensors.readings import Reading
from wheelhouse.vessel.sources import SignalK, Source

pytestmark = pytest.mark.long
SERVER = Path(os.environ.get("SIGNALK", ROOT / ".signalk"), "node_modules/signalk-server/bin/signalk-server")
SWITCHED_OFF = ("appstore", "mfd_webapp", "nmea-tcp", "tcp", "plugins", "wasm", "webapps")  # these reach further


class Server:
    def __init__(self, port):
        self.address = f"127.0.0.1:{port}"

    def ask(self, path, sent=None, token=None):
        headers = {"Content-Type": "application/json"} | ({"Authorization": f"Bearer {token}"} if token else {})
        request = urllib.request.Request(
            f"http://{self.address}/signalk/{path}", sent and json.dumps(sent).encode(), headers
        )
        try:
            with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request) as answer:
                return json.load(answer)
        except urllib.error.HTTPError:
            return None

    def holds(self, path, token=None):
        return self.ask(f"v1/api/vessels/self/{path.replace('.', '/')}", token=token) or {}


@contextmanager
def serving(folder, **environment):
    """It is handed a socket that listens on loopback alone, as systemd would."""
    if not SERVER.exists():
        (pytest.fail if os.environ.get("CI") else pytest.skip)("the Signal K server is not installed; see .ci/run")
    settings = {"mdns": False, "interfaces": dict.fromkeys(SWITCHED_OFF, False), "pipedProviders": []}
    (folder / "settings.json").write_text(json.dumps(settings))
    environment |= {"LISTEN_FDS": "1", "HOME": str(folder), "SIGNALK_DISABLE_SERVER_UPDATES": "1"}
    with socket.create_server(("127.0.0.1", 0)) as listener:
        command = ["sh", "-c", 'exec "$@" 3<&0 </dev/null', "sh", program("node"), SERVER, "-c", folder]
        with subprocess.Popen(command, stdin=listener, env=os.environ | environment) as process:
            try:
                server = Server(listener.getsockname()[1])
                wait_for(lambda: server.ask(""))
                yield server
            finally:
                process.kill()


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with serving(tmp_path_factory.mktemp("signalk")) as running:
        yield running


async def tell(sensor, path, value, source="deck", age=0.0):
    update = {"$source": source, "timestamp": timestamp(sensor.now - age), "values": [{"path": path, "value": value}]}
    await sensor.send({"updates": [update]})


@asynccontextmanager
async def linked(server, *wanted):
    heard = []
    source = Source(name="boat", protocol="signalk", tcp=server.address, silence=3600)
    link = Link(source, lambda _raw, items: heard.extend(item for _, item in items), wanted=wanted)
    running = asyncio.create_task(link.run())
    try:
        yield heard
    finally:
        running.cancel()
        await asyncio.wait([running])


async def test_values_come_with_their_source_and_a_dead_sensors_last_one_is_not_fresh(server, monkeypatch):
    monkeypatch.setattr(signal_k, "OLDEST", 100)
    async with signal_k.stream(server.address, SignalK()) as sensor:
        await tell(sensor, "navigation.attitude", {"roll": 0.5, "pitch": 0.5}, "dead", age=600)
        await eventually(lambda: server.holds("navigation.attitude"))
        async with linked(server, "heel", "tanks.fuel.0.currentLevel", "sensors.crane.load") as heard:
            await eventually(lambda: heard)
            assert "from dead is 60" in heard.pop().reason
            await tell(sensor, "navigation.attitude", {"roll": 0.1, "pitch": 0.2})
            await tell(sensor, "environment.depth.belowKeel", 3)
            await tell(sensor, "tanks.fuel.0.currentLevel", 0.6, "gauge")
            await tell(sensor, "sensors.crane.load", 12000)
            await tell(sensor, "navigation.attitude", None, "other")
            await eventually(lambda: len(heard) >= 4, lambda: heard)
    assert heard == [
        Reading("heel", approx(5.7296, abs=1e-4), "deg", "ok", "@deck"),
        Reading("tanks.fuel.0.currentLevel", 60, "%", "ok", "@gauge"),
        Reading("sensors.crane.load", 12000, "", "ok", "@deck"),
        Reading("heel", None, "deg", "fault", "@other"),
    ]


async def test_a_value_that_is_sent_again_with_its_old_time_counts_once(server, monkeypatch):
    monkeypatch.setattr(signal_k, "OLDEST", 100)
    async with signal_k.stream(server.address, SignalK()) as sensor, linked(server, "wind_speed") as heard:
        values = [{"path": "environment.wind.speedApparent", "value": 7}]
        stuck = {"updates": [{"$source": "mast", "timestamp": timestamp(sensor.now), "values": values}]}
        await sensor.send(stuck)
        await eventually(lambda: heard)
        await sensor.send(stuck)
        await tell(sensor, values[0]["path"], 8, "mast", age=-1)
        await eventually(lambda: heard[-1].value == 8)
    assert [item.value for item in heard] == [7, 8]


def test_figures_and_alerts_are_published_and_an_alert_ends_as_normal(server, folder):
    def overload():
        return server.holds("notifications.wheelhouse.overload").get("value", {}).get("state")

    with Line(folder, OVERLOAD, signalk={"tcp": server.address}) as line:
        with line.serve():
            wait_for(lambda: overload() == "alarm")
            load = server.holds("wheelhouse.hookLoad")
            assert (load["value"], load["meta"]["units"], load["$source"]) == (
                approx(53900, abs=100),
                "kg",
                "wheelhouse",
            )
            assert server.holds("wheelhouse.slew")["value"] == approx(1.5708, abs=1e-3)
        line.groups = SAFE
        with line.serve() as monitor:  # the first was killed with its alarm standing
            wait_for(lambda: overload() == "normal")
            assert "signalk_failed" not in active(line.status())
            monitor.terminate()
            wait_for(lambda: server.holds("wheelhouse.permissibleLoad")["value"] is None)
            assert server.holds("notifications.wheelhouse.stopped")["value"]["state"] == "warn"
    assert "wheelhouse." not in cli("decode", f"tcp://{server.address}", "--protocol=signalk", "--seconds=1").stdout


def test_a_server_with_security_needs_a_token_and_the_crew_is_told(folder):
    (home := folder / "server").mkdir()
    with serving(home, ADMINUSER="master:secret", SECURITYSTRATEGY="./tokensecurity") as server:
        token = server.ask("v1/auth/login", {"username": "master", "password": "secret"})["token"]
        (file := folder / "token").write_text("wrong\n")
        with Line(folder, signalk={"tcp": server.address, "token_file": str(file)}) as line, line.serve():
            line.wait_for_alert("signalk_failed")
            file.write_text(f"{token}\n")
            line.wait_for_alert("signalk_failed", present=False)
            assert server.holds("wheelhouse.freeboard", token)["value"] > 0.3
