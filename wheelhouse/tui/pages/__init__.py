"""The pages, by their keys."""

from wheelhouse.tui.pages.alerts import AlertsPage
from wheelhouse.tui.pages.chart import ChartPage
from wheelhouse.tui.pages.condition import ConditionPage
from wheelhouse.tui.pages.lift import LiftPage
from wheelhouse.tui.pages.page import Page
from wheelhouse.tui.pages.plan import PlanPage
from wheelhouse.tui.pages.sensors import SensorsPage
from wheelhouse.tui.pages.stability import StabilityPage
from wheelhouse.tui.pages.trends import TrendsPage
from wheelhouse.tui.view import View


def all_pages(view: View) -> dict[str, Page]:
    kinds = (LiftPage, StabilityPage, TrendsPage, AlertsPage, SensorsPage, ConditionPage, PlanPage, ChartPage)
    return {key: kind(view) for key, kind in zip("1234567c", kinds, strict=True)}
