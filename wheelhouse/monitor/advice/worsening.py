"""An alert that stands asks again as things get worse: the deck or an opening goes under, or heel or overload grows."""

from collections.abc import Mapping
from typing import NamedTuple

from wheelhouse.alerts.catalogue import AlertId
from wheelhouse.alerts.machine import AlertList, Verdict

_MORE_HEEL = 2.0  # degrees: of the mean, since it last asked; a fifth of the rule's limit, and more than wind gives
_MORE_LOAD = 0.15  # share of the permissible load: since it last asked; more than the steady load swings
_FAR_OVER = 2.0  # times the permissible load: beyond this the share races as the limit nears 0, and only heel asks
_UNDER_WATER = ("deck_under", "opening_under")
# Growing heel is asked by the first of these that stands, so that it takes one acknowledgement and not five.
_OF_HEEL: tuple[AlertId, ...] = (
    "inclination_high",
    "freeboard_low",
    "safety_distance_low",
    "bottom_emerging",
    "heel_runaway",
    "lift_while_parked",
    "load_unseen",
    "overload",
    "below_minimum_load",
    "bilge_high",
    "water_ingress",
    "spud_hung",
)


class Gravity(NamedTuple):
    """How things stand."""

    heel: float  # degrees, now
    mean_heel: float
    load_shares: Mapping[str, float]  # of the permissible load, by the subject of each crane's alerts


class _Asked(NamedTuple):
    """How they stood when an alert last asked."""

    heel: float
    load_share: float
    under_water: bool


class Worsening:
    def __init__(self, alerts: AlertList) -> None:
        self._alerts = alerts
        self._asked: dict[tuple[AlertId, str], _Asked] = {}

    def ask_again(self, verdicts: list[Verdict], now: Gravity) -> list[Verdict]:
        standing = [found for found in verdicts if found.cause and found.id in _OF_HEEL]
        if not standing:
            return verdicts
        first = min(standing, key=lambda found: _OF_HEEL.index(found.id))
        return [self._judged(found, now, found is first) if found in standing else found for found in verdicts]

    def _judged(self, found: Verdict, now: Gravity, speaks_for_heel: bool) -> Verdict:
        assert found.cause
        key, alert = (found.id, found.subject), self._alerts.find(found.id, found.subject)
        share = now.load_shares.get(found.subject, 0)
        present = _Asked(max(now.heel, now.mean_heel), share, found.cause.details.get("variant") in _UNDER_WATER)
        if alert is None or not alert.active or (asked := self._asked.get(key)) is None:
            self._asked[key] = present
            return found
        has_heeled = now.mean_heel > asked.heel + _MORE_HEEL
        is_heavier = found.id == "overload" and min(share, _FAR_OVER) > asked.load_share + _MORE_LOAD
        has_gone_under = present.under_water and not asked.under_water
        if has_heeled or is_heavier or has_gone_under:
            self._asked[key] = _Asked(
                max(asked.heel, present.heel),
                max(asked.load_share, share),
                asked.under_water or has_gone_under,
            )
        if (has_heeled and speaks_for_heel) or is_heavier or has_gone_under:
            return found._replace(cause=found.cause._replace(extent=alert.extent + 1))
        return found
