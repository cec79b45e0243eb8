"""The live load range, the margins under the design moment, and the look ahead."""

import math
from dataclasses import dataclass, field
from typing import Any

from wheelhouse.alerts.machine import Cause
from wheelhouse.monitor.desk import Desk
from wheelhouse.monitor.messages import Frame, Quality
from wheelhouse.monitor.rig import CALCULATED, Rig, turn
from wheelhouse.monitor.setup import Setup
from wheelhouse.monitor.watch import Watch
from wheelhouse.monitor.work import is_light
from wheelhouse.stability.case import Case
from wheelhouse.wording import CRITERION_NAMES, down, up

_LEAD = 1.5  # seconds of the present motion that a slow answer covers
_EVERY, _DESIGN_STEP, _AHEAD_STEP = 5, 1, 3  # the slower checks take turns, so that no step carries both


@dataclass
class Limit:
    place: list[float] = field(default_factory=list)  # held until the crane has moved by more than its sensors' noise
    recent: list[list[Any]] = field(default_factory=list)  # time, minimum, permissible, criterion, by measurement
    found: list[list[float]] = field(default_factory=list)  # the last two limits, as declared and as measured
    load: float | None = None  # smoothed
    design: list[Any] | None = None
    blocked_ahead: bool = False


class LiveLimits:
    def __init__(
        self, setup: Setup, case: Case, state: Limit, watches: dict[str, Watch], desk: Desk, rig: Rig, frame: Frame
    ) -> None:
        self.setup, self.case, self.state, self.watches = setup, case, state, watches
        self.desk, self.rig, self.frame = desk, rig, frame
        self.light = is_light(case)
        state.load = None if rig.load is None else frame.smoothed(state.load, rig.load, 0.7)
        if rig.radius is None or rig.slew is None:
            state.place = []
        elif (
            not state.place or not -0.04 < rig.radius - state.place[0] <= 0 or abs(turn(state.place[1], rig.slew)) > 0.1
        ):
            state.place = [math.ceil(rig.radius * 100 - 1e-6) / 100, round(rig.slew, 2)]

    def _onward(self, *seconds: float) -> list[float]:
        """Radius and slew, in turn, as the present motion will leave them."""
        (radius, slew), (low, high) = self.state.place, self.setup.vessel.reach or (0, 0)
        places = [
            (min(max(radius + t * self.rig.radius_rate, low), high), slew + t * self.rig.slew_rate) for t in seconds
        ]
        return [round(number, 2) for place in places for number in place]

    def _watch(self, id: str, margin: float, hysteresis: float, details: dict[str, str]) -> Cause | None:
        watch, frame = self.watches.setdefault(id, Watch()), self.frame
        told = watch.judge(margin, hysteresis, frame.board.is_active(id), frame.now, details)
        return None if told is None else Cause(told)

    def _quick_range(self, extra: list[float]) -> Any:
        """The last two answers say where to look first, which usually leaves one round of the search."""
        state = self.state
        near = [2 * last - before for before, last in zip(*state.found, strict=True)] if state.found else None
        result = self.desk.get("range", extra + state.place, at_once=True, near=near)
        if result:
            last = [result[4][0], result[4][-1]]
            state.found = [state.found[1] if state.found and abs(last[0] - state.found[1][0]) < 1 else last, last]
        return result

    def load_range(self, extra: list[float], measured: bool, doubtful: bool) -> bool:
        """Returns whether the calculation is working. `measured` says that `extra` is up to date."""
        state, frame, found = self.state, self.frame, []
        if state.place:
            if self.light:
                found.append(self._quick_range(extra))
            if not self.light or self.case.limits.curves:
                moving = self.rig.radius_rate or self.rig.slew_rate
                found.append(
                    self.desk.get("full_range", extra + self._onward(*((0, _LEAD) if moving else (0,))), at_once=False)
                )
        sources = [frame.values[name]["quality"] for name in ("radius", "slew")]
        quality: Quality = next(
            (q for q in sources if q != "good"), "good" if measured and not doubtful else "doubtful"
        )
        known = [result for result in found if result]
        state.recent = [entry for entry in state.recent if frame.now - entry[0] < self.setup.settings.limit_rise_delay]
        state.recent += [[frame.now, *result[:4]] for result in known]
        if not found or len(known) < len(found):
            frame.show("permissible_load", None, "t", CALCULATED, quality, limited_by=None, measured=False)
            frame.show("minimum_load", None, "t", CALCULATED, quality)
            self._judge_without_limit(min((result[1] for result in known), default=None))
            return not found
        _, _, most, criterion, lowered = min(reversed(state.recent), key=lambda entry: entry[2])
        least = max(entry[1] for entry in state.recent)
        if least > most:
            least = most = 0.0
        frame.show("permissible_load", most, "t", CALCULATED, quality, limited_by=criterion, measured=lowered)
        frame.show("minimum_load", least, "t", CALCULATED, quality)
        self._judge_load(least, most, criterion, measured)
        return True

    @property
    def empty(self) -> float:
        """What the empty hook may read."""
        gear = self.setup.gear
        return 1.05 * gear.empty_hook + 0.003 * gear.strongest if gear else 0

    def _judge_without_limit(self, known: float | None) -> None:
        """What is certainly too much raises the alarm, even where the limit is unknown."""
        assert self.setup.gear
        ceiling, load = self.setup.gear.strongest if known is None else known, self.rig.load
        if self.rig.overloaded:
            self.frame.judge("overload", True, variant="no_number")
        elif load is not None and load > max(ceiling, self.empty):
            self.frame.judge(
                "overload", True, load=up(load), limit=down(ceiling, 1), criterion=CRITERION_NAMES["crane_chart"]
            )

    def _judge_load(self, least: float, most: float, criterion: str, sure: bool) -> None:
        assert self.setup.gear
        frame, load, settings = self.frame, self.rig.load, self.setup.settings
        needs_load = least > self.setup.gear.empty_hook
        causes = {"minimum_load": Cause({"limit": up(least)}) if needs_load else None}
        if full_grab := frame.value("grab_load"):
            details = {"load": up(full_grab), "limit": down(most, 1)}
            causes["grab_too_heavy"] = self._watch("grab_too_heavy", most - full_grab, 0.02 * most, details)
        if self.rig.overloaded:
            causes["overload"] = Cause({"variant": "no_number"})
        elif load is not None:
            details = {"load": up(load), "limit": down(most, 1), "criterion": CRITERION_NAMES[criterion]}
            hysteresis = settings.load_hysteresis / 100 * most
            for id, bound in (("overload", most), ("load_near_limit", most * settings.load_warning / 100)):
                # With the hook empty nothing is left to wait for, however low the limit.
                cause = self._watch(id, max(bound, self.empty) - load, hysteresis, dict(details))
                # A backhoe works at its full hydraulic force as a matter of course.
                usual = id == "load_near_limit" and criterion == "crane_chart" and self.setup.gear.capacity.hydraulic
                causes[id] = cause if load > self.empty and not usual else None
            details = {"load": down(load, 1), "limit": up(least)}
            cause = self._watch("below_minimum_load", load - least, hysteresis, details)
            causes["below_minimum_load"] = cause if needs_load else None
        # The measured weight may have lowered the limit, so without it only an empty hook ends an overload.
        ended = ("overload", "load_near_limit") if load is not None and load <= self.empty else ()
        frame.causes |= {(id, ""): cause for id, cause in causes.items() if cause is not None or sure or id in ended}

    def look_ahead(self, extra: list[float]) -> None:
        state, frame, seconds = self.state, self.frame, self.setup.settings.look_ahead
        if state.load is None or not state.place:
            return
        inside = (frame.value("minimum_load") or 0) <= state.load <= (frame.value("permissible_load") or 0)
        if not (seconds and (self.rig.radius_rate or self.rig.slew_rate) and state.load > self.empty and inside):
            state.blocked_ahead = False
        elif frame.count % _EVERY == _AHEAD_STEP:
            arguments = [round(state.load, 1), *extra, *self._onward(seconds / 2, seconds)]
            state.blocked_ahead = self.desk.get("ahead", arguments, self.light) is False
            if self.case.limits.curves and (
                slow := self.desk.get("range_ahead", extra + self._onward(seconds), False, 1.5)
            ):
                state.blocked_ahead |= not slow[0] <= state.load <= slow[1]
        frame.judge("approaching_limit", state.blocked_ahead, seconds=f"{seconds:g}")
        if state.load > self.empty and not self.case.limits.calm:
            coarse = [round(state.load), round(state.place[0] * 2) / 2, round(state.place[1] / 5) * 5, *extra]
            asked = frame.count % 50 == 0
            safe = self.desk.get("sudden_loss", coarse, False, 15) if asked else self.desk.last("sudden_loss", 15)
            if safe is not None:
                frame.judge("sudden_loss", not safe)
        else:
            frame.judge("sudden_loss", False)

    def curves(self, extra: list[float], sure: bool) -> None:
        """Where there is a range of loads it speaks for 17-8. This is for a vessel with no gear, or with no range."""
        state, frame = self.state, self.frame
        if not self.case.limits.curves or state.load is None or not state.place:
            return
        failing = "" if frame.value("permissible_load") else None
        if not self.setup.gear or frame.value("permissible_load") == 0:
            failing = self.desk.get("curves", [round(state.load, 1), *state.place, *extra], at_once=False, keeps=10)
        if failing or (sure and failing is not None):
            frame.judge("stability_low", failing, criterion=CRITERION_NAMES[failing] if failing else "")

    def design_margins(self, extra: list[float], quality: Quality) -> None:
        """`quality` is that of the mean water plane."""
        state, frame, case, limits = self.state, self.frame, self.case, self.case.limits
        if limits.calm:
            return
        if state.load is None or not state.place or quality not in ("good", "doubtful"):
            state.design = None
        elif frame.count % _EVERY == _DESIGN_STEP:
            real = [round(weight + pose, 1) for weight, pose in zip(extra, self.rig.correction, strict=True)]
            state.design = self.desk.get("design", [round(state.load, 2), *state.place, *real], self.light)
        freeboard, distance, number, *_ = state.design or (None, None, 0)
        hole = case.openings[number].name if number < len(case.openings) else None
        for name, margin, limit, clause in (
            ("design_freeboard", freeboard, limits.freeboard, limits.freeboard_clause),
            (
                "design_safety_distance",
                distance,
                float(case.opening_limits[number]) if hole else None,
                limits.distance_clause,
            ),
        ):
            if margin is None or limit is None:
                frame.show(name, None, "m", CALCULATED, quality, limit=limit)
                continue
            frame.show(name, margin + limit, "m", CALCULATED, quality, limit=limit)
            details = {"value": down(margin + limit), "limit": f"{limit:.2f}", "name": hole or ""}
            if cause := self._watch(f"{name}_low", margin, self.setup.settings.hysteresis, details):
                frame.causes[f"{name}_low", ""] = cause._replace(clause=clause)
            elif quality == "good" or not self.setup.measuring["draught"]:
                frame.causes[f"{name}_low", ""] = None
