"""The manual's links, lists and examples, against the product."""

import re
import shlex

import pytest

from tests.support import ROOT, cli
from wheelhouse.alerts.catalogue import CATALOGUE
from wheelhouse.vessel.booklet import Booklet
from wheelhouse.vessel.can_bus import Bus, CanSignal, Node
from wheelhouse.vessel.condition import Condition, Lift, Piling
from wheelhouse.vessel.dredging import Ladder, Leader, Spud
from wheelhouse.vessel.gear import Crane, Duty
from wheelhouse.vessel.maker_charts import ChartTable
from wheelhouse.vessel.model import Vessel
from wheelhouse.vessel.rule_sets import Clause, RuleSet
from wheelhouse.vessel.sources import Polling, Source
from wheelhouse.vessel.station import QUANTITIES, Channel, Fleet, Notify, Settings, SignalKOutput, Station

PAGES = {path: path.read_text() for path in (ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md")))}


def test_every_link_leads_somewhere():
    for page, text in PAGES.items():
        for file, anchor in re.findall(r"\]\((?!https:)([^)#]*)#?([^)]*)\)", text):
            target = (page.parent / file).resolve() if file else page
            assert target.exists(), (page.name, file)
            headings = re.findall(r"^#+ (.*)", PAGES.get(target, ""), re.MULTILINE)
            anchors = [re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings]
            assert anchor in ("", *anchors), (page.name, file, anchor)


def test_every_alert_and_key_is_described():
    models = (Vessel, Condition, Station, Source, Polling, Channel, Settings, Fleet)
    models += (Crane, Duty, Lift, ChartTable, Booklet, RuleSet, Clause, Leader, Ladder, Spud, Piling)
    models += (Bus, CanSignal, Node, Notify, SignalKOutput)
    names = {*CATALOGUE, *QUANTITIES, *(key for model in models for key in model.model_fields)}
    assert names - set(re.findall(r"\w+", " ".join(re.findall(r"`([^`\n]+)`", "".join(PAGES.values()))))) == set()


@pytest.mark.parametrize(
    "line", re.findall(r"^wheelhouse ((?:assess|plan|anchors) .*)", "".join(PAGES.values()), re.MULTILINE)
)
def test_the_quick_examples_run(line):
    result = cli(*shlex.split(line), cwd=ROOT)
    assert (result.returncode, result.stderr) == (0, "")
