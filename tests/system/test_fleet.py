"""A real Mosquitto, with TLS and passwords."""

import json
import os
import socket
import subprocess
import time
from contextlib import contextmanager

import pytest
from paho.mqtt.client import CallbackAPIVersion, Client

from tests.rigs import DEEP, OVERLOAD, Line
from tests.support import cli, cli_json, program, wait_for
from wheelhouse import api, client
from wheelhouse.clock import timestamp
from wheelhouse.service.fleet_list import FleetList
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
        ]
        (folder / "mosquitto.conf").write_text("\n".join(lines + ["user root"] * (os.geteuid() == 0)) + "\n")
        self.keys = {
            "host": "127.0.0.1",
            "port": self.port,
            "ca_file": str(folder / "ca.pem"),
            "username": "vessel",
            "password_file": str(folder / "password"),
        }
        self.options = [f"--{key.replace('_', '-')}={value}" for key, value in self.keys.items()]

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
                yield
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
                wait_for(lambda: received >= {event["number"] for event in api.events(line.data)})
            client.command(folder, "horn_test")
        with broker.running(), broker.office(received):
            with line.serve():
                wait_for(lambda: received == {event["number"] for event in api.events(line.data)})
            wait_for(lambda: "NOT HEARD" in cli("fleet", *broker.options).stdout)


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
