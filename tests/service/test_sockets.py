import asyncio
import json
import socket
import stat
from contextlib import suppress

import pytest

from tests.rigs import OVERLOAD, Line, active, joined
from tests.support import PATIENCE, eventually
from wheelhouse.client import Refused
from wheelhouse.messages.requests import FOR_THE_CREW


def state_of(link, id):
    return next((alert["state"] for alert in link.latest["alerts"] if alert["id"] == id), None)


async def test_all_stations_see_one_alert_state(folder):
    with Line(folder, OVERLOAD) as line:
        async with line.monitor(), joined(folder) as cab, joined(folder) as deck, joined(folder, crew=False) as shore:
            await eventually(lambda: state_of(cab, "overload"))
            await cab.request("subscribe", station="cab")
            await shore.request("subscribe", station="office", interval=3600)
            await deck.request("silence")
            await eventually(lambda: state_of(cab, "overload") == "silenced")
            assert await cab.request("acknowledge", id="overload") == {"recorded": True}
            await eventually(lambda: {state_of(link, "overload") for link in (cab, deck, shore)} == {"acknowledged"})
            assert shore.latest["alerts"][0]["acknowledged_by"].endswith("(cab)")
            assert [name.split()[-1] for name in cab.latest["watchers"]] == ["(office)"]


@pytest.mark.long
async def test_the_watch_socket_refuses_every_change_whatever_the_client_claims(folder):
    with Line(folder, OVERLOAD) as line:
        async with line.monitor() as monitor, joined(folder, crew=False) as shore:
            await eventually(lambda: state_of(shore, "overload"))
            for command in FOR_THE_CREW:
                with pytest.raises(Refused, match="read-only"):
                    await shore.request(command, id="overload", role="crew")
            assert monitor.state.alerts.find("overload").state == "unacknowledged"
            assert stat.S_IMODE((folder / "crew.sock").stat().st_mode) == 0o600
            assert (await shore.request("stability"))["passed"] is False


async def test_bad_requests_get_a_reason_and_change_nothing(folder):
    with Line(folder) as line:
        async with line.monitor() as monitor, joined(folder) as crew:
            for command, fields, why in (
                ("aknowledge", {}, "did you mean 'acknowledge'"),
                ("acknowledge", {}, "id: is missing"),
                ("acknowledge", {"id": "overload"}, "no such alert"),
                ("set_condition", {"condition": {"tanks": {"oil": 5}}}, "no tank 'oil'"),
                ("set_condition", {"condition": None}, "keys with values"),
                ("plan", {"plan": {"load": 1, "path": [{"radius": 99, "slew": 0}]}}, "the boom reaches"),
                ("trends", {"span": -1}, "span"),
            ):
                with pytest.raises(Refused, match=why):
                    await crew.request(command, **fields)
            assert monitor.state.condition.revision == 0


async def test_stalled_flooding_and_malformed_clients_affect_no_one(folder):
    with Line(folder) as line, socket.socket(socket.AF_UNIX) as stalled:
        async with line.monitor() as monitor, joined(folder) as crew:
            stalled.connect(str(folder / "watch.sock"))
            rude = [await asyncio.open_unix_connection(folder / "watch.sock") for _ in range(4)]
            for (_, writer), data in zip(
                rude,
                (b'{"command":"trends"}\n' * 20_000, b"x" * 200_000, b"[" * 60_000 + b"\n", b"\xff\n5\n"),
                strict=True,
            ):
                writer.write(data)
            await eventually(lambda: any(peer.stalled_since for peer in monitor.requests.hub.peers))
            line.groups = OVERLOAD
            await eventually(lambda: "overload" in active(crew.latest))
            assert await crew.request("acknowledge", id="overload") == {"recorded": True}
            assert max(peer.writer.transport.get_write_buffer_size() for peer in monitor.requests.hub.peers) < 200_000
            while (message := json.loads(await rude[3][0].readline()))["type"] != "reply":
                pass
            assert "JSON object" in message["error"]
            for _, writer in rude:
                writer.transport.abort()


@pytest.mark.long
async def test_a_killed_worker_is_replaced(folder):
    with Line(folder) as line:
        async with line.monitor() as monitor, joined(folder) as crew:
            await eventually(lambda: crew.latest["drawing"].get("outline"))
            (process := monitor.requests.crew_worker.process).kill()
            await process.wait()
            assert (await crew.request("stability"))["passed"]


async def test_a_part_that_swallows_its_cancellation_does_not_keep_the_monitor_from_stopping(folder):
    async def deaf():
        with suppress(asyncio.CancelledError):
            await asyncio.Event().wait()
        await asyncio.Event().wait()

    with Line(folder) as line:
        async with asyncio.timeout(PATIENCE), line.monitor() as monitor:
            part = monitor.spawn(deaf())
            await asyncio.sleep(0)
    assert part.cancelled()
