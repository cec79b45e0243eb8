"""A real Mosquitto, with TLS and passwords."""

import asyncio
import json
import os
import signal
import socket
import sqlite3
import subprocess
import time
from contextlib import closing, contextmanager

import pytest
from paho.mqtt import subscribe
from paho.mqtt.client import CallbackAPIVersion, Client

from tests.rigs import DEEP, OVERLOAD, Line
from tests.support import cli, cli_json, eventually, program, wait_for
from wheelhouse import api, client
from wheelhouse.clock import timestamp
from wheelhouse.service.fleet_list import FleetList, table_row
from wheelhouse.simulators.ends import free_port


class Broker:
    def __init__(self, folder):
        self.folder, self.port = folder, free_port()
        certify = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2"
        certify += " -subj /CN=broker -addext subjectAltName=IP:127.0.0.1"
        subprocess.run(
            [program("openssl"), *certify.split(), "-keyout", "key.pem", "-out", "ca.pem"],
            cwd=folder,
            check=True,
            capture_output=True,
        )
        subprocess.run(
            [program("mosquitto_passwd"), "-c", "-b", "passwords", "vessel", "secret"], cwd=folder, check=True
        )
        (folder / "password").write_text("secret\n")
        lines = [
            f"listener {self.port} 127.0.0.1",
            "certfile ca.pem",
            "keyfile key.pem",
            "password_file passwords",
            "persistence true",
            "acl_file rights",
        ]
        self.allow("#")
        (folder / "mosquitto.conf").write_text("\n".join(lines + ["user root"] * (os.geteuid() == 0)) + "\n")
        self.keys = {
            "host": "127.0.0.1",
            "port": self.port,
            "ca_file": str(folder / "ca.pem"),
            "username": "vessel",
            "password_file": str(folder / "password"),
        }
        self.options = [f"--{key.replace('_', '-')}={value}" for key, value in self.keys.items()]

    def allow(self, *topics):
        rights = ["user vessel", "topic read #", *(f"topic write wheelhouse/{topic}" for topic in topics)]
        (self.folder / "rights").write_text("\n".join(rights) + "\n")

    @contextmanager
    def running(self):
        def listening():
            with socket.socket() as probe:
                return probe.connect_ex(("127.0.0.1", self.port)) == 0

        with subprocess.Popen(
            [program("mosquitto"), "-c", "mosquitto.conf"], cwd=self.folder, stderr=subprocess.DEVNULL
        ) as server:
            try:
                wait_for(listening)
                yield server
            finally:
                server.terminate()

    @contextmanager
    def office(self, events):
        """A subscriber with a lasting session, as an office that keeps the events has."""
        subscribed = []
        listener = Client(CallbackAPIVersion.VERSION2, "office", clean_session=False)
        listener.tls_set(self.keys["ca_file"])
        listener.username_pw_set("vessel", "secret")
        listener.on_connect = lambda *_: listener.subscribe("wheelhouse/+/event", qos=1)
        listener.on_subscribe = lambda *_: subscribed.append(True)
        listener.on_message = lambda _client, _data, message: events.add(json.loads(message.payload)["number"])
        listener.connect("127.0.0.1", self.port)
        listener.loop_start()
        try:
            wait_for(lambda: subscribed)
            yield
        finally:
            listener.disconnect()
            listener.loop_stop()


@pytest.fixture
def broker(folder):
    return Broker(folder)


@pytest.mark.long
def test_no_event_is_lost_when_broker_and_monitor_both_restart(folder, broker):
    received = set()
    with Line(folder, OVERLOAD, fleet=broker.keys | {"interval": 0.5}) as line:
        with line.serve():
            with broker.running(), broker.office(received):
                line.wait_for_alert("overload")
                wait_for(lambda: len(received) >= 2)
                [row] = cli_json("fleet", *broker.options)["vessels"]
                assert (row["heard"], row["worst"], row["used"]) == (True, "load", pytest.approx(53.9 / 49.9, abs=0.01))
            line.groups = DEEP
            line.wait_for_alert("draught_exceeded")
            client.command(folder, "acknowledge", id="freeboard_low")
            with broker.running(), broker.office(received):
                wait_for(lambda: received >= numbers_in(line.data))
            client.command(folder, "horn_test")
        with broker.running(), broker.office(received):
            with line.serve():
                wait_for(lambda: received == numbers_in(line.data))
            wait_for(lambda: "NOT HEARD" in cli("fleet", *broker.options).stdout)


def numbers_in(data):
    return {event["number"] for event in api.events(data)}


@pytest.mark.long
def test_events_that_the_broker_denies_are_sent_once_it_allows_them(folder, broker):
    received = set()
    broker.allow("+/online", "+/snapshot")
    with (
        Line(folder, OVERLOAD, fleet=broker.keys | {"interval": 0.5}) as line,
        broker.running() as server,
        broker.office(received),
        line.serve(),
    ):
        wait_for(lambda: any("denies" in alert["text"] for alert in line.status()["alerts"]))
        assert (received, cli_json("fleet", *broker.options)["vessels"][0]["heard"]) == (set(), True)
        broker.allow("#")
        server.send_signal(signal.SIGHUP)
        line.wait_for_alert("fleet_failed", present=False)
        wait_for(lambda: received == numbers_in(line.data))


def test_a_connection_that_was_left_hanging_is_ended_by_the_next(folder, broker):
    """Or the broker would send its will later, and the vessel would stay unheard."""
    with Line(folder, fleet=broker.keys) as line, broker.running(), line.serve() as frozen:
        wait_for(lambda: cli_json("fleet", *broker.options)["vessels"])
        frozen.send_signal(signal.SIGSTOP)
        (other := folder / "other").mkdir()
        with Line(other, OVERLOAD, fleet=broker.keys) as again, again.serve():
            wait_for(lambda: cli_json("fleet", *broker.options)["vessels"][0]["alerts"])
            frozen.kill()
            frozen.wait()
            said = subscribe.simple(
                "wheelhouse/+/online",
                hostname="127.0.0.1",
                port=broker.port,
                auth={"username": "vessel", "password": "secret"},
                tls={"ca_certs": broker.keys["ca_file"]},
            )
            assert said.payload == b"true"


def test_a_damaged_event_holds_back_no_other(folder, broker):
    received = set()
    with Line(folder, OVERLOAD, fleet=broker.keys | {"interval": 0.5}) as line:
        with line.serve():
            line.wait_for_alert("overload")
            client.command(folder, "acknowledge", id="overload")
        with closing(sqlite3.connect(line.data / "record.sqlite3")) as db, db:
            db.execute("UPDATE events SET data = CAST(x'ff' || substr(data, 2) AS TEXT) WHERE id = 2")
        with broker.running(), broker.office(received), line.serve():
            line.wait_for_alert("record_damaged")
            wait_for(lambda: received == numbers_in(line.data))
    assert ({1, 3} <= received, 2 in received) == (True, False)


async def test_a_broker_that_knows_only_mqtt_3_is_spoken_to_so(folder):
    versions = []

    async def refuse(reader, writer):
        versions.append((await reader.read(200)).partition(b"MQTT")[2][0])
        writer.write(bytes([0x20, 2, 0, 1]))  # CONNACK: unacceptable protocol version
        writer.close()

    async with await asyncio.start_server(refuse, "127.0.0.1", port := free_port()):
        with Line(folder, fleet={"host": "127.0.0.1", "port": port, "tls": False}) as line:
            async with line.monitor():
                await eventually(lambda: len(versions) >= 2)
    assert versions[:2] == [5, 4]


def test_a_wrong_password_or_an_unknown_certificate_is_named(folder, broker):
    with broker.running():
        untrusted = cli("fleet", *(option for option in broker.options if "ca-file" not in option))
        (folder / "password").write_text("wrong")
        refused = cli("fleet", *broker.options)
    assert (untrusted.returncode, "CERTIFICATE_VERIFY_FAILED" in untrusted.stderr) == (2, True)
    assert (refused.returncode, "Not authorized" in refused.stderr) == (2, True)


def test_the_list_puts_the_worst_first_and_ignores_nonsense():
    vessels = FleetList()
    for name, freeboard, age in (
        ("roomy", 1.2, 0),
        ("tight", 0.35, 0),
        ("blind", None, 0),
        ("under", 0.1, 0),
        ("gone\x1b", 2, 900),
    ):
        values = {"freeboard": {"value": freeboard, "limit": 0.3}}
        summary = {
            "vessel": name,
            "time": timestamp(time.time() - age),
            "mode": "live",
            "interval": 10,
            "values": values,
            "alerts": [],
        }
        vessels.take(name, "snapshot", json.dumps(summary).encode(), retained=True)
    vessels.take("junk", "snapshot", b'{"vessel": 5', retained=True)
    assert [(row["vessel"], row["heard"]) for row in vessels.rows()] == [
        ("under", True),
        ("blind", True),
        ("gone", False),
        ("tight", True),
        ("roomy", True),
    ]


def summary_of(alerts=(), **values):
    about = {"vessel": "v", "time": timestamp(time.time()), "mode": "live", "interval": 10}
    alerts = [{"id": id, "priority": "alarm", "state": "acknowledged", "text": ""} for id in alerts]
    return json.dumps(about | {"values": {name: {"value": v} for name, v in values.items()}, "alerts": alerts}).encode()


@pytest.mark.parametrize(
    ("summary", "shown"),
    [
        (summary_of(hook_load=20, permissible_load=0), ">999%"),
        (summary_of(hook_load=0, permissible_load=0), "100%"),
        (summary_of(hook_load=20, permissible_load=40, minimum_load=0), "50%"),
        (summary_of(["below_minimum_load"], hook_load=5, permissible_load=40, minimum_load=10), "150%"),
    ],
    ids=["on a limit of 0", "nothing may be lifted", "within it", "too light"],
)
def test_a_load_outside_its_range_never_looks_like_room(summary, shown):
    (vessels := FleetList()).take("v", "snapshot", summary, retained=False)
    assert table_row(vessels.rows()[0])[2].split()[-1] == shown


def test_a_vessel_that_speaks_is_heard_whatever_will_came_before():
    (vessels := FleetList()).take("v", "online", b"false", retained=False)
    vessels.take("v", "snapshot", summary_of(), retained=False)
    assert vessels.rows()[0]["heard"]
