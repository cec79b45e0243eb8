"""A start with files that are refused."""

import asyncio
import os
import pwd
import signal

import pytest

from tests.rigs import DEEP, OVERLOAD, SAFE, Line, active
from tests.support import CASES, cli, cli_json, crane_data, wait_for, write_yaml
from tests.tui.screen import display
from wheelhouse import api, client
from wheelhouse.errors import InputError


@pytest.fixture
def line(folder):
    """Whose monitor has run once."""
    with Line(folder, vessel=write_yaml(folder / "v.yaml", crane_data())) as line:
        with line.serve():
            wait_for((line.data / "last-good.json").exists)
        yield line


def limit_of(line):
    return line.status()["values"]["permissible_load"]["value"]


def priorities(line):
    return {alert["id"]: alert["priority"] for alert in line.status()["alerts"] if alert["state"] != "rectified"}


@pytest.mark.parametrize("file", ["station.yaml", "start.yaml"])
def test_with_the_same_vessel_all_is_watched_under_a_warning_until_the_file_is_mended(folder, line, file):
    good = (folder / file).read_text()
    (folder / file).write_text(good + "tanks: [")
    with line.serve() as monitor:
        assert wait_for(lambda: limit_of(line)) == pytest.approx(49.9, abs=0.2)
        assert priorities(line) == {"configuration_refused": "warning"}
        (folder / file).write_text(good)
        monitor.send_signal(signal.SIGHUP)
        line.wait_for_alert("configuration_refused", present=False)


def test_with_a_refused_vessel_file_the_hull_is_watched_and_the_limit_is_blank_until_the_crew_confirms(folder, line):
    write_yaml(folder / "v.yaml", crane_data(max_draught="deep"))
    with line.serve():
        for line.groups, alarm in ((DEEP, "freeboard_low"), (OVERLOAD, "overload")):
            line.wait_for_alert(alarm)
        client.command(folder, "acknowledge", id="vessel_unconfirmed")
        assert (limit_of(line), priorities(line)["vessel_unconfirmed"]) == (None, "alarm")
        assert not line.status()["drawing"].get("outline")
        for query in ("chart", "stability"):
            with pytest.raises(InputError, match="has not been confirmed"):
                client.command(folder, query)
        line.groups = SAFE
        assert client.command(folder, "confirm_vessel") == {"recorded": True}
        wait_for(lambda: limit_of(line))
        assert "vessel_unconfirmed" not in active(line.status())
    assert [event["who"] for event in api.events(line.data) if event["kind"] == "vessel"] == [
        pwd.getpwuid(os.getuid()).pw_name
    ]
    assert not [text for text in cli_json("replay", "--data-dir", line.data)["differences"] if "vessel" in text]


def test_a_sound_but_changed_vessel_beside_a_refused_station_is_confirmed_on_the_display(folder, line):
    write_yaml(folder / "new.yaml", crane_data(max_draught=2.1))
    write_yaml(line.station, line.keys | {"vessel": "new.yaml", "channels": []})

    async def confirm():
        async with display(folder) as screen:
            await screen.touch("Confirm it")
            await screen.shows("Ask whoever")
            assert "limited by" not in screen
            await screen.press("y")
            await screen.shows("limited by: crane chart")

    with line.serve():
        asyncio.run(confirm())


@pytest.mark.parametrize("spoil", ["another station", "damage"])
def test_without_a_sound_copy_of_this_station_the_mistake_is_told_as_ever(folder, line, spoil):
    station = write_yaml(folder / "other.yaml" if spoil == "another station" else line.station, {"format": 1})
    if spoil == "damage":
        (kept := line.data / "last-good.json").write_text(kept.read_text().replace("38400", "38401"))
    result = cli("serve", station, "--run-dir", folder, "--data-dir", line.data)
    assert (result.returncode, "vessel: is missing" in result.stderr) == (2, True)


@pytest.mark.skipif(os.geteuid() != 0, reason="only root can try another user's rights")
def test_check_tries_what_another_user_may_read(folder):
    folder.chmod(0o755)
    (vessel := folder / "v.yaml").write_bytes((CASES / "crane-pontoon.yaml").read_bytes())
    (password := folder / "password").write_text("secret")
    with Line(folder, vessel=vessel, fleet={"host": "127.0.0.1", "password_file": "password"}) as line:
        for path in folder.iterdir():
            path.chmod(0o644)
        assert cli("check", line.station, "--as-user", "nobody").returncode == 0
        password.chmod(0o600)
        result = cli("check", line.station, "--as-user", "nobody")
    assert (result.returncode, result.stderr.startswith(f"{password}: the user nobody may not read it")) == (2, True)
