"""What the hull has shown over time, and would not show again at once. A restart that forgot it would look safer."""

from collections.abc import Mapping
from types import MappingProxyType
from typing import NamedTuple

from wheelhouse.stability.weights import NO_WEIGHT, Weight


class SuspectedDuty(NamedTuple):
    duty: str | None
    boom_length: float | None  # m, of a telescope


class Hold(NamedTuple):
    """Of moorings or spuds."""

    side: float  # 1 for port; 0 where no hoist has shown it
    inboard: float  # times: by which their force may act nearer to the centreline than the side is
    pull: float  # t of weight for each t·m by which the crane heels the hull to port


class UnseenOnHook(NamedTuple):
    tonnes: float  # beyond what the load cell says
    cell_is_dead: bool  # it reads empty under that load
    hold: Hold | None  # None on a free hull


class Findings(NamedTuple):
    stuck: Mapping[str, float] = MappingProxyType({})  # the reading at which each sensor has stuck, by its label
    duties: Mapping[str, SuspectedDuty] = MappingProxyType({})  # that the hull floats as, by the crane's name
    with_no_lift: Mapping[str, Weight] = MappingProxyType({})  # what was unexplained when each crane had none unseen
    hidden_moment_up: float = 0  # t·m that would explain a GM that is clearly low
    held_share: float = 0  # of the crane's moment, that moorings take
    leak_horizon: int = 0  # samples that it took to show the leak; 0 where there is none, or that is unknown
    leaked_water: Weight = NO_WEIGHT  # that may still be aboard, with its free surface as a vertical moment
    without_that_water: Weight | None = None  # what would be unexplained; None where that is unknown
    unseen_loads: Mapping[str, UnseenOnHook] = MappingProxyType({})  # by the crane's name
    without_those_loads: Mapping[str, Weight] = MappingProxyType({})  # what would be unexplained, where known


NO_FINDINGS = Findings()
