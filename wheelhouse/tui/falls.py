"""The last fall of a crane's limit that this display saw, and what changed with it."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from wheelhouse.clock import seconds_of
from wheelhouse.i18n import _
from wheelhouse.snapshot import Snapshot
from wheelhouse.units import turn
from wheelhouse.wording import VALUE_NAMES, criterion_name, figure

_A_FALL = 0.97  # share of the limit before
_SETTLED = 10.0  # s without falling, after which another fall is another matter
_NOTICED = {"radius": 0.3, "slew": 3, "boom_length": 0.3, "crane_x": 0.3, "crane_y": 0.3, "ladder_angle": 2}
_NOTICED_IN_THE_HULL = {"unexplained_weight": 2, "unexplained_heel": 0.3, "heel": 1}


class Fall(NamedTuple):
    before: Snapshot  # both as seen from the crane
    after: Snapshot


def _limit(snapshot: Snapshot) -> float:
    return snapshot.value("permissible_load") or 0


class Falls:
    def __init__(self) -> None:
        self.last: Fall | None = None
        self._high: Snapshot | None = None

    def follow(self, whole: Snapshot, number: int) -> None:
        now, high, last = whole.seen_from(number), self._high, self.last
        if high and now.time and now.time < high.time:  # a replay has gone back
            self.last = high = None
        if now.value("permissible_load") is None:
            self._high = None
        elif high is None or _limit(now) >= _limit(high):
            self._high = now
        elif last and last.before is high:
            if _limit(now) < _limit(last.after):
                self.last = Fall(high, now)
            elif seconds_of(now.time) - seconds_of(last.after.time) > _SETTLED:
                self._high = now
        elif _limit(now) < _A_FALL * _limit(high):
            self.last = Fall(high, now)


def _figures(fall: Fall, noticed: dict[str, float]) -> Iterator[str]:
    for name, least in noticed.items():
        before, after = (snapshot.value(name) for snapshot in fall)
        if before is not None and after is not None:
            change = turn(before, after) if name == "slew" else after - before
            if abs(change) >= least:
                unit = fall.after.values[name].unit
                yield f"{_(VALUE_NAMES[name])}: {figure(name, before, unit)} → {figure(name, after, unit)}"


def what_changed(fall: Fall, number: int) -> Iterator[str]:
    before, after = fall
    yield from _figures(fall, _NOTICED)
    for other, (then, now) in enumerate(zip(before.cranes, after.cranes, strict=False)):
        if other == number and then.duty != now.duty:
            yield f"{_('Duty')}: {then.duty or _('none')} → {now.duty or _('none')}"
        elif other != number:
            its_own = _figures(Fall(before.seen_from(other), after.seen_from(other)), _NOTICED | {"steady_load": 0.5})
            yield from (f"{now.name}: {words}" for words in its_own)
    if before.condition != after.condition:
        yield _("The declared condition was changed")
    for name, filling in after.sensed_tanks.items():
        if not math.isclose(then_filled := before.sensed_tanks.get(name, filling), filling, abs_tol=1):
            yield f"{name}: {then_filled:.0f} % → {filling:.0f} %"
    yield from _figures(fall, _NOTICED_IN_THE_HULL)
    was, now_is = (snapshot.values["permissible_load"] for snapshot in fall)
    if now_is.measured and not was.measured:
        yield _("The hull floats otherwise than declared")
    if was.limited_by != now_is.limited_by:
        yield f"{_('Limited by')}: {criterion_name(was.limited_by or '')} → {criterion_name(now_is.limited_by or '')}"
