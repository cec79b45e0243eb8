"""Who is called when: the ledger on a made-up clock, and then apprise against a mock on loopback."""

import json
import random
import subprocess
import threading
import time
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest

from tests.rigs import DEEP, OVERLOAD, SAFE, Line
from tests.support import WHEELHOUSE, cli, wait_for
from tests.system.test_fleet import Broker
from wheelhouse import client
from wheelhouse.service.calls.ledger import Ledger
from wheelhouse.service.calls.troubles import of_a_vessel, of_silence
from wheelhouse.service.fleet_list import FleetList


def alert(id="water_ingress", priority="alarm", state="unacknowledged", vessel="a"):
    return of_a_vessel(
        vessel, vessel, "live", [{"id": id, "subject": "", "priority": priority, "state": state, "text": id}]
    )


def calls(troubles_at, until, fails=lambda _now: False):
    ledger, made = Ledger(600), {}
    for now in range(0, until, 5):
        ledger.see(troubles_at(now), now)
        if (message := ledger.due(now)) and fails(now):
            ledger.failed(now)
        elif message:
            ledger.sent(message, now)
            made[now] = message.body
    return made


def test_an_alarm_is_told_once_and_again_ever_more_seldom_until_it_is_acknowledged():
    assert list(calls(lambda _now: alert(), 40_000)) == [0, 600, 1800, 4200, 9000, 18_600, 33_000]
    assert list(calls(lambda now: alert(state="acknowledged" if now > 700 else "silenced"), 40_000)) == [0, 600]


def test_a_warning_is_told_only_if_nobody_answers_it_or_it_becomes_an_alarm():
    assert list(calls(lambda _now: alert(priority="warning"), 1000)) == [600]
    assert calls(lambda now: alert(priority="warning", state="acknowledged" if now else "unacknowledged"), 2000) == {}
    assert list(
        calls(lambda now: alert(priority="alarm" if now >= 100 else "warning", state="acknowledged"), 2000)
    ) == [100]
    assert calls(lambda _now: alert(priority="caution"), 2000) == {}


def test_an_alarm_that_comes_and_goes_is_one_and_the_same_a_day_later_is_another():
    assert list(calls(lambda now: alert(state="acknowledged") if now % 100 < 10 else {}, 5000)) == [0]
    assert list(calls(lambda now: alert() if now % 86_400 < 10 else {}, 90_000)) == [0, 86_400]


def test_an_alarm_that_ends_while_the_link_is_down_is_still_told():
    [(when, body)] = calls(lambda now: alert() if now < 60 else {}, 5000, fails=lambda now: now < 1000).items()
    assert (when <= 2000, "It has ended" in body) == (True, True)


@pytest.mark.parametrize("between", [{}, alert(state="acknowledged")])
def test_an_alarm_that_returns_or_asks_again_after_an_answer_is_told_at_once(between):
    made = calls(lambda now: between if 19_000 <= now < 19_100 else alert(), 20_000)
    assert list(made)[-3:] == [18_600, 19_100, 19_700]


def test_a_service_that_takes_messages_and_says_it_has_not_is_not_flooded_and_a_new_alarm_does_not_wait():
    tried = []
    calls(
        lambda now: alert(state="acknowledged") | (alert("heel") if now >= 80_000 else {}),
        80_100,
        lambda now: not tried.append(now),
    )
    assert (sum(now < 80_000 for now in tried) <= 15, 80_000 in tried) == (True, True)


def test_a_long_wait_for_reminders_delays_no_first_call():
    ledger = Ledger(86_400)
    ledger.see(alert(), 0)
    ledger.sent(ledger.due(0), 0)
    ledger.see(alert() | alert(vessel="b"), 30)
    assert ledger.due(30).body.startswith("b: ")


@pytest.mark.parametrize(
    ("kept", "retained", "has_ended"), [(False, True, False), (True, True, False), (True, False, True)]
)
def test_only_a_vessels_own_word_ends_its_silence(kept, retained, has_ended):
    ahead = {"vessel": "a", "time": "2999-01-01T00:00:00Z", "mode": "live", "interval": 10, "values": {}, "alerts": []}
    vessels = FleetList()
    vessels.listening_since = time.time() - 60
    vessels.take("a", "snapshot", json.dumps(ahead).encode() * kept, retained)
    assert vessels.troubles("broker", 3600).is_unknown("a/silent") != has_ended
    vessels.listening_since -= 3600
    assert ("a/silent" in vessels.troubles("broker", 3600).troubles) == (kept and retained)


def test_silence_is_told_once_and_so_is_its_end():
    made = calls(lambda now: of_silence("a", "a", 300) if now < 9000 else {}, 20_000)
    assert list(made.items()) == [
        (0, "a: not heard for 5 min. Its alarms reach nobody ashore."),
        (9000, "a: heard again."),
    ]


@pytest.mark.parametrize("seed", range(5))
def test_a_storm_of_alarms_is_no_flood_and_leaves_no_vessel_untold(seed):
    draw, first = random.Random(seed), {}

    def storm(now):
        vessel = f"<{draw.randrange(60)}>"
        if now >= 7200:
            return {}
        first.setdefault(vessel, now)
        return alert(f"alarm{draw.randrange(9)}", vessel=vessel)

    made = calls(storm, 9000)
    assert max(sum(start <= when < start + 3600 for when in made) for start in made) <= 5 + 10
    assert all(
        any(0 <= when - since <= 370 and vessel in body for when, body in made.items())
        for vessel, since in first.items()
    )


def test_reminders_leave_room_for_a_new_alarm():
    def troubles(now):
        old = {key: own for n in range(40) if now >= 100 * n for key, own in alert(vessel=f"v{n}").items()}
        return old | (alert(vessel="new") if now >= 12_000 else {})

    assert min(when for when, body in calls(troubles, 13_000).items() if "new" in body) <= 12_030


def test_a_clock_that_is_set_back_delays_nothing():
    ledger = Ledger(600)
    ledger.see(alert(), 1e6)
    ledger.sent(ledger.due(1e6), 1e6)
    for now in (0, 600):
        ledger.see(alert(), now)
    assert ledger.due(600)


class Telephone(ThreadingHTTPServer):
    def __init__(self):
        self.bodies, self.is_broken = [], False
        telephone = self

        class Handler(BaseHTTPRequestHandler):
            def do_POST(self):
                body = json.loads(self.rfile.read(int(self.headers["Content-Length"])))["message"]
                telephone.bodies += [body] * (not (is_broken := telephone.is_broken))
                self.send_response(500 if is_broken else 200)
                self.end_headers()

            def log_message(self, *_):
                pass

        super().__init__(("127.0.0.1", 0), Handler)
        self.url = f"json://127.0.0.1:{self.server_port}/secret"

    def was_told(self, words):
        return sum(words in body for body in self.bodies)


@pytest.fixture
def telephones(monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with Telephone() as one, Telephone() as other:
        for each in (one, other):
            threading.Thread(target=each.serve_forever, daemon=True).start()
        yield one, other
        for each in (one, other):
            each.shutdown()


@pytest.mark.long
def test_a_vessel_calls_by_itself_and_a_restart_or_a_dead_address_repeats_nothing(folder, telephones):
    good, bad = telephones
    bad.is_broken = True
    (folder / "urls").write_text(f"# the skipper\n{good.url}\n{bad.url}\n")
    with Line(folder, OVERLOAD, notify={"urls_file": "urls", "again": 20}) as line:
        with line.serve():
            wait_for(lambda: good.was_told("Nobody on board") or len(good.bodies) > 1)
            client.command(folder, "acknowledge", id="overload")
            line.wait_for_alert("notify_failed")
            bad.is_broken = False
            wait_for(lambda: bad.was_told("Acknowledged on board"))
            line.wait_for_alert("notify_failed", present=False)
            wait_for(lambda: (line.data / "calls.json").read_text().count('"failures":0') == 2)
        told = good.was_told("Overload")
        with line.serve():
            line.groups = DEEP
            wait_for(lambda: good.was_told("reeboard"))
    assert (good.bodies[0].startswith("Crane pontoon 40 x 16: ALARM Overload"), good.was_told("Overload")) == (
        True,
        told,
    )
    assert not any(b"secret" in file.read_bytes() for file in line.data.iterdir())


@pytest.mark.long
def test_a_fleet_calls_about_an_alarm_a_silent_vessel_and_its_broker(folder, telephones):
    broker, phone = Broker(folder), telephones[0]
    command = [
        *WHEELHOUSE,
        "fleet",
        *broker.options,
        "--notify",
        phone.url,
        "--silence=3",
        "--again=40",
        "--data-dir",
        folder / "shore",
    ]
    line = Line(folder, SAFE, fleet=broker.keys | {"interval": 1})
    with line, broker.running() as mosquitto, subprocess.Popen(command) as shore:
        try:
            with line.serve():
                line.groups = OVERLOAD
                wait_for(lambda: phone.was_told("ALARM Overload"))
            wait_for(lambda: phone.was_told("not heard"))
            mosquitto.terminate()
            wait_for(lambda: phone.was_told("out of reach"))
        finally:
            shore.kill()


@pytest.mark.long
def test_a_broker_that_is_down_at_the_start_is_told_too(folder, telephones):
    options = [*Broker(folder).options, "--notify", telephones[0].url, "--silence=1", "--data-dir", folder]
    with subprocess.Popen([*WHEELHOUSE, "fleet", *options]) as shore:
        try:
            wait_for(lambda: telephones[0].was_told("out of reach") or shore.poll() is not None)
            assert shore.poll() is None
        finally:
            shore.kill()


def test_an_address_that_apprise_does_not_know_is_named_without_its_password(folder):
    (folder / "urls").write_text("json://127.0.0.1:1\npigeon://user:secret@loft\n")
    with Line(folder, notify={"urls_file": "urls"}) as line:
        result = cli("check", line.station)
    assert (result.returncode, "address 2 (pigeon" in result.stderr, "secret" in result.stderr) == (2, True, False)
