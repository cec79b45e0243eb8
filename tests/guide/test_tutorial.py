"""docs/tutorial.md, followed word for word."""

import re
import shlex

import pytest
from pytest import approx

from tests.guide.talking import talking_to
from tests.rigs import active
from tests.support import ROOT, cli, wait_for
from wheelhouse import api
from wheelhouse.errors import InputError

PAGE = (ROOT / "docs/tutorial.md").read_text()
COMMANDS = {words[0]: words for words in map(shlex.split, re.findall(r"^\./run (.*)", PAGE, re.MULTILINE))}
VESSEL, SENSORS, LIFT = (
    [[cell.strip() for cell in row.split("|")[1:-1]] for row in table.splitlines()[2:]]
    for table in re.findall(r"(?m)(?:^\|.*\n)+", PAGE)
)


def typed(cell):
    return "" if cell == "Enter" else cell.strip("`")


@pytest.mark.long
def test_the_tutorial_leads_from_nothing_to_a_first_lift(folder):
    def status():
        try:
            return api.status(folder / "trial/run")
        except InputError:
            return {"values": {}}

    def value(name):
        return status()["values"].get(name, {}).get("value")

    with talking_to(*COMMANDS["simulate"], cwd=folder) as crane:
        crane.until("read the draught marks.")
        with talking_to(*COMMANDS["init"], "--seconds", 3, cwd=folder) as init:
            for asked, answer in VESSEL:
                init.answer(asked, typed(answer))
            for asked, at_the_crane, answer in SENSORS:
                assert asked in init.until("\n> "), init.said
                if at_the_crane == "`marks`":
                    crane.type("marks")
                    marks = [typed(row[2]) for row in SENSORS if row[0] == asked][:4]
                    assert [crane.until("\n") for _ in range(5)][1:] == marks
                elif at_the_crane:
                    crane.move(typed(at_the_crane))
                init.type(typed(answer))
            init.until("Next: ")
        assert cli("check", folder / "trial/station/station.yaml").returncode == 0

        with talking_to(*COMMANDS["serve"], cwd=folder):
            (more, shown), (out, _), (back, _) = LIFT
            load, most = map(float, re.findall(r"(\d+) t\b", shown))
            crane.move(typed(more))
            wait_for(lambda: (value("steady_load"), value("permissible_load")) == approx((load, most), abs=1), status)
            weighed = (approx(90, abs=1), approx(0, abs=10))
            wait_for(lambda: (value("slew"), value("unexplained_weight")) == weighed, status)
            wait_for(lambda: (value("heel") or 0) > 2, status)
            crane.move(typed(out))
            wait_for(lambda: "overload" in active(status()), status)
            crane.move(typed(back))
            wait_for(lambda: "overload" not in active(status()), status)
    raised = {event["id"] for event in api.events(folder / "trial/record") if event.get("change") == "raised"}
    assert raised - {"approaching_limit", "sensor_lost"} == {"load_near_limit", "overload"}
