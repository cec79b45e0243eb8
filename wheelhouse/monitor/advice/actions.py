"""The one thing to do, from the cause. Where the cause is not known it is to stop: wrong advice is worse than none."""

import math
from collections.abc import Sequence
from typing import Literal, NamedTuple

from wheelhouse.alerts.catalogue import AlertId
from wheelhouse.alerts.machine import AlertList, Verdict
from wheelhouse.alerts.words import Details, Move
from wheelhouse.monitor.advice.moves import Moves
from wheelhouse.monitor.limits.load_range import LoadRange
from wheelhouse.monitor.limits.stage import LiveLimits
from wheelhouse.monitor.rig import Rig
from wheelhouse.monitor.sensing.stage import Sensed
from wheelhouse.monitor.setup import Setup
from wheelhouse.monitor.weighing.kinds.spuds import is_at_a_spud
from wheelhouse.monitor.weighing.unexplained import heel_of
from wheelhouse.monitor.weighing.weighed import Weighed
from wheelhouse.stability.weights import total

_LADDER_MOVED = 2.0  # degrees: more than a ladder nods while it cuts
_LADDER_LATELY = 120.0  # s: for which a ladder that has moved is taken for the cause
_STOP_STANDS = 4.0  # s: about one roll
_COUNTERED = 2.0  # degrees: ballast that gives less is there to level the empty vessel
_LEVEL_TANKS = 0.1  # t·m: less is the rounding of tanks that lie on the centreline
_SOME_WEIGHT = 0.05  # m at a corner: unexplained weight that does less is not what has used up a margin

_OF_HEIGHTS: tuple[AlertId, ...] = ("freeboard_low", "safety_distance_low")
_OF_THE_WATER_LINE: tuple[AlertId, ...] = (*_OF_HEIGHTS, "inclination_high", "bottom_emerging")
_IN_WIND: tuple[AlertId, ...] = ("design_freeboard_low", "design_safety_distance_low")
_OF_LIGHT_LOADS: tuple[AlertId, ...] = ("below_minimum_load", "minimum_load")

Trouble = Literal["flooding", "hung", "unknown"]


class Working(NamedTuple):
    """One crane, as the advice sees it."""

    rig: Rig
    load: float | None
    allowed: LoadRange | None
    moves: Moves

    @property
    def share(self) -> float:
        """Of its permissible load."""
        return (self.load or 0) / self.allowed.most if self.allowed and self.allowed.most else 0

    @property
    def is_lifting(self) -> bool:
        return self.load is not None and not self.rig.is_empty(self.load)


class Actions:
    def __init__(self, setup: Setup, alerts: AlertList) -> None:
        self._setup, self._alerts = setup, alerts
        self._ladder_at: float | None = None
        self._ladder_moved = -math.inf
        self._last_stop: dict[tuple[AlertId, str], float] = {}  # when it was advised, by the alert and its subject

    def add_to(
        self,
        verdicts: list[Verdict],
        sensed: Sensed,
        weighed: Weighed,
        limits: LiveLimits,
        cranes: Sequence[Working],
        now: float,
    ) -> list[Verdict]:
        self._follow_ladder(sensed, now)
        trouble = self._trouble(weighed)

        def advised(found: Verdict) -> Verdict:
            """An alert of the hull is put down to the crane that is nearest to its limit."""
            own = [crane for crane in cranes if crane.rig.subject == found.subject] or cranes
            crane = max(own, key=lambda each: (each.is_lifting, each.share), default=None)
            if found.cause and found.cause.details.get("move") == "together" and not trouble:
                return found
            action = self._steadied(found, self._action(found.id, trouble, sensed, weighed, limits, crane, now), now)
            if found.cause and action:
                return found._replace(cause=found.cause._replace(details=found.cause.details | action))
            return found

        return [advised(found) if found.cause else found for found in verdicts]

    def _steadied(self, found: Verdict, action: Details | None, now: float) -> Details | None:
        """Stopping is advised at once, and then for some seconds, so that the words do not change with each wave."""
        key = (found.id, found.subject)
        if action == _move("stop") and self._alerts.is_active(*key):
            self._last_stop[key] = now
        is_held = self._alerts.is_active(*key) and now - self._last_stop.get(key, -math.inf) < _STOP_STANDS
        return _move("stop") if is_held and action != _move("pump") else action

    def _follow_ladder(self, sensed: Sensed, now: float) -> None:
        if sensed.ladder_angle and (angle := sensed.ladder_angle.value) is not None:
            if self._ladder_at is None:
                self._ladder_at = angle
            elif abs(angle - self._ladder_at) > _LADDER_MOVED:
                self._ladder_at, self._ladder_moved = angle, now

    def _action(
        self,
        id: AlertId,
        trouble: Trouble | None,
        sensed: Sensed,
        weighed: Weighed,
        limits: LiveLimits,
        crane: Working | None,
        now: float,
    ) -> Details | None:
        """None leaves the catalogue's."""
        moves = crane.moves if crane else Moves()
        if id == "water_ingress":
            return _move("pump_or_spud") if self._is_at_a_spud(weighed) else None
        if id in ("load_unseen", "lift_while_parked"):  # setting down is safe only with no ballast against the load
            return _move("stop") if _is_countered(sensed, weighed) else None
        if id == "sudden_loss":
            return _for_the_trouble(trouble)
        if id in ("overload", "load_near_limit"):
            if trouble:
                return _move("pump") if trouble == "flooding" else _move("stop")
            return moves.out_of_overload if id == "overload" else moves.out_of_warning
        if id in _OF_LIGHT_LOADS and not (trouble == "flooding" or (crane and crane.rig.is_empty(crane.load))):
            return None
        if id in (*_OF_THE_WATER_LINE, *_IN_WIND, *_OF_LIGHT_LOADS):
            return _for_the_trouble(trouble) or self._for_the_water_line(
                id, sensed, weighed, limits, crane and crane._replace(moves=Moves() if trouble else moves), now
            )
        return None

    def _trouble(self, weighed: Weighed) -> Trouble | None:
        """Something else is at work, or the crane is not doing what it says. No move of it is then advised."""
        if weighed.leaks.leak or self._alerts.is_active("water_ingress") or self._a_bilge_is_high():
            return "flooding"
        if weighed.spud_load and weighed.spud_load.hung_by:
            return "hung"
        return "unknown" if weighed.is_gaining or weighed.is_unsure or weighed.has_crane_faults else None

    def _a_bilge_is_high(self) -> bool:
        return any(self._alerts.is_active("bilge_high", bilge.label) for bilge in self._setup.measuring["bilge"])

    def _is_at_a_spud(self, weighed: Weighed) -> bool:
        """Weight that grows there may be the spud holding the hull down on a rising tide."""
        leak = weighed.leaks.leak
        return leak is not None and is_at_a_spud(self._setup.vessel, (leak.x, leak.y))

    def _for_the_water_line(
        self, id: AlertId, sensed: Sensed, weighed: Weighed, limits: LiveLimits, crane: Working | None, now: float
    ) -> Details:
        """The first that applies."""
        allowed, load, is_lifting = (crane.allowed, crane.load, crane.is_lifting) if crane else (None, None, False)
        if crane and crane.moves.out_of_overload and is_lifting:
            return crane.moves.out_of_overload | (Details(crane=crane.rig.name) if crane.rig.subject else Details())
        if id in _OF_HEIGHTS and weighed.hold and weighed.hold.rate:
            return _move("stop_loading_and_sound" if weighed.hold.grows_elsewhere else "stop_loading")
        if id in _OF_THE_WATER_LINE and self._setup.vessel.passengers:
            return _move("spread_people")
        if any(faults.unseen_load or faults.silent_lift for faults in weighed.cranes):  # whose own alarm says more
            return _move("stop")
        is_from_waves = id in _OF_THE_WATER_LINE and _passes_in_calm_water(sensed, weighed, limits)
        if is_from_waves and weighed.weighing and weighed.weighing.is_in_a_trough:  # which weighs like a leak
            return _move("wait_for_waves")
        if not _is_as_declared(weighed):
            return _move("look_for_leaks")
        if allowed and load is not None and (load < allowed.least or (not allowed.most and _has_ballast(sensed))):
            return _move("shift_ballast_back" if _has_ballast(sensed) else "lighten")
        if now - self._ladder_moved < _LADDER_LATELY:
            return _move("ladder_back")
        if allowed and load is not None and is_lifting and load > allowed.most:
            return _move("stop")
        if is_from_waves:
            return _move("wait_for_waves")
        return _move("stop" if is_lifting else "lighten")


def _move(move: Move) -> Details:
    return Details(move=move)


def _for_the_trouble(trouble: Trouble | None) -> Details | None:
    """Where it is known what that is."""
    return _move("pump") if trouble == "flooding" else _move("free_spud") if trouble == "hung" else None


def _is_as_declared(weighed: Weighed) -> bool:
    """Only gauges can show that no water has come in."""
    weighing, found = weighed.weighing, weighed.discrepancy
    if weighing is None or found is None or not found.gauged or weighed.is_gaining:
        return False
    return weighing.scales.sinkage(weighed.correction) < _SOME_WEIGHT + weighing.doubt


def _moment_of_tanks(sensed: Sensed) -> float:
    """To port."""
    return total(item for item, _ in sensed.case.liquids).moment_to_port


def _has_ballast(sensed: Sensed) -> bool:
    """Whether the tanks' contents heel the hull the way that it lies."""
    moment = _moment_of_tanks(sensed)
    return abs(moment) > _LEVEL_TANKS and moment * (sensed.heel.value or 0) < 0


def _is_countered(sensed: Sensed, weighed: Weighed) -> bool:
    """Whether the tanks' contents alone would heel the hull far."""
    return weighed.weighing is not None and abs(heel_of(_moment_of_tanks(sensed), weighed.weighing)) > _COUNTERED


def _passes_in_calm_water(sensed: Sensed, weighed: Weighed, limits: LiveLimits) -> bool:
    if limits.in_wind is None or (freeboard := limits.in_wind.freeboard.margin) is None:
        return False
    if freeboard < 0 or (limits.in_wind.safety_distance.margin or 0) < 0 or (mean := weighed.mean_plane) is None:
        return False
    case = sensed.case
    is_upright = abs(mean.heel) + abs(mean.trim) < (case.limits.inclination or math.inf)
    is_immersed = case.bottom is None or (case.bottom @ (mean.x, mean.y, mean.z)).max() < mean.level
    return is_upright and bool(is_immersed)
