"""The hull as a check on a crane's duty: another boom, counterweight or reeving weighs and heels it differently.

Each other duty, and each other length of a telescope, would make the same sensor readings mean another weight. One is
suspected where that difference is plain beside the sea and the crane's errors, and the hull shows just it: as a whole,
or in its change as the crane moved.
"""

import math
from collections import deque
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from wheelhouse.monitor.rig import Rig
from wheelhouse.monitor.sensing.crane import CranePose
from wheelhouse.monitor.sensing.hooks import same_angle
from wheelhouse.monitor.sensing.stage import Sensed
from wheelhouse.monitor.weighing.balance import Weighing
from wheelhouse.monitor.weighing.findings import SuspectedDuty
from wheelhouse.monitor.weighing.unexplained import wind_moment
from wheelhouse.stability.arms import Joint, JointedArm, angles_of
from wheelhouse.stability.gear import Gear
from wheelhouse.stability.places import Place
from wheelhouse.stability.weights import NO_WEIGHT, Weight
from wheelhouse.vessel.condition import Lift
from wheelhouse.vessel.gear import Crane

_PLAIN = 0.04  # m at a corner: as for weight that nobody has declared, beyond the gauges' zero and a day's stores
_CRANE_ERROR = 0.12  # share: of what the crane does to the hull, that errors of GM, load and radius may add
_SAME_EFFECT = 0.35  # share: of a duty's difference, within which the hull shows that and no other
_LASTED = 3.0  # s: for which it must, since the limit then falls to that duty's
_LENGTHS = 9  # lengths: of a telescope that are tried; one of them then has nearly the true effect
_SAMPLED = 5.0  # s: between the earlier states that the present is compared with
_SAMPLES = 24  # samples: two minutes of them; over longer, ballast and stores spoil the comparison


class Suspect(NamedTuple):
    gear: Gear
    place: Place  # as the sensors' readings put it in that duty
    share: float  # of the load that it would then carry, that the load sensor says
    joints: Sequence[Joint] = ()

    def weight(self, load_read: float) -> Weight:
        load = load_read / self.share
        correction = self.gear.correction(self.joints, self.place, load) if self.joints else NO_WEIGHT
        return self.gear.weight(self.place, load) + correction


class _State(NamedTuple):
    time: float
    unexplained: Weight
    gear: Weight
    differences: list[Weight]  # of each other duty


class DutyCheck:
    def __init__(self, rig: Rig, before_restart: SuspectedDuty | None) -> None:
        self._rig, self._before_restart = rig, before_restart
        self._rigged: object = None
        self._duty: str | None = None
        self._others: list[Gear] = []
        self._gears: dict[Lift, Gear] = {}
        self._states: deque[_State] = deque(maxlen=_SAMPLES)
        self._suspected: int | None = None
        self._since = 0.0
        self.suspect: Suspect | None = None

    @property
    def finding(self) -> SuspectedDuty | None:
        return self._before_restart if self.suspect is None else _duty_of(self.suspect.gear)

    def forget(self) -> None:
        """What is unexplained has changed for another reason."""
        self._states.clear()

    def resume(self, crane: CranePose) -> None:
        """As soon as the crane is heard after a restart, which is before the hull has been weighed."""
        if self._before_restart is None or crane.place is None:
            return
        self._follow_the_rigging(gear := self._rig.gear)
        for number, other in enumerate(self._others):
            if _duty_of(other) == self._before_restart:
                self._suspected, self._since = number, -math.inf
                self.suspect = self._as_in(other, gear, crane.place, crane.joints)
        self._before_restart = None

    def look(self, weighing: Weighing, sensed: Sensed, place: Place, load: float, is_fair: bool, now: float) -> None:
        gear = self._rig.gear
        self._follow_the_rigging(gear)
        if not self._others:
            return
        each = [self._as_in(other, gear, place, sensed.crane.joints) for other in self._others]
        if is_fair and weighing.settled and weighing.leading is None:
            own, middle = Suspect(gear, place, 1, sensed.crane.joints).weight(load), (weighing.scales.hull.middle, 0, 0)
            differences = [other.weight(load) - own for other in each]
            if not sensed.fitted.gauges:
                differences = [difference - Weight.at(difference.mass, middle) for difference in differences]
            self._judge(_State(now, weighing.unexplained, own, differences), gear, weighing, wind_moment(sensed))
        elif not is_fair:
            self.forget()
        is_sure = self._suspected is not None and now - self._since >= _LASTED
        self.suspect = each[self._suspected] if is_sure and self._suspected is not None else None

    def _follow_the_rigging(self, gear: Gear) -> None:
        if (rigged := (gear.duty, gear.centre, gear.boom_length)) == self._rigged:
            return
        if gear.duty != self._duty:
            self._states.clear()
            self._suspected = self.suspect = None
        spec, self._rigged, self._duty = self._rig.spec, rigged, gear.duty
        names = [name for name in spec.duties if name != gear.duty] if isinstance(spec, Crane) else []
        lengths = np.linspace(*gear.telescope, _LENGTHS).tolist() if gear.telescope else []
        lifts = [Lift(duty=name, at=gear.centre, boom_length=gear.boom_length) for name in names]
        lifts += [Lift(duty=gear.duty or None, at=gear.centre, boom_length=length) for length in lengths]
        self._gears = {lift: self._gears.get(lift) or Gear(spec, lift) for lift in lifts}
        self._others = list(self._gears.values())

    def _as_in(self, other: Gear, gear: Gear, place: Place, joints: Sequence[Joint]) -> Suspect:
        measuring = self._rig.measuring
        falls, its_falls = (own.crane.falls if own.crane else None for own in (gear, other))
        by_one_line = any(sensor.spec.falls for sensor in measuring["hook_load"])
        share = falls / its_falls if by_one_line and falls and its_falls else 1
        if joints and isinstance(other.arm, JointedArm) and not measuring["radius"]:
            its_joints = other.arm.joints(angles_of(joints))
            return Suspect(
                other, Place(max(other.arm.foot_radius + its_joints[-1].out, 0), place.slew), share, its_joints
            )
        within = min(max(place.radius, other.reach[0]), other.reach[1])
        radius = within if measuring["radius"] else same_angle(gear, other, place.radius)
        return Suspect(other, Place(radius, place.slew), share, joints if isinstance(other.arm, JointedArm) else ())

    def _judge(self, state: _State, gear: Gear, weighing: Weighing, wind: float) -> None:
        sinkage, count = weighing.scales.sinkage, len(state.differences)
        as_declared = _State(0, NO_WEIGHT, Weight.at(gear.mass, (*gear.centre, 0)), [NO_WEIGHT] * count)
        misses = [sinkage(state.unexplained - difference) for difference in state.differences]
        best, unexplained = min(range(count), key=misses.__getitem__), sinkage(state.unexplained)
        # Another length alone brings no mass, and so a steady wind could look like one.
        by_wind = sinkage(Weight(moment_to_port=wind)) if self._others[best].duty == gear.duty else 0

        def shows(earlier: _State) -> bool:
            expected = state.differences[best] - earlier.differences[best]
            innocent = _PLAIN + by_wind + weighing.doubt + _CRANE_ERROR * sinkage(state.gear - earlier.gear)
            miss = sinkage(state.unexplained - earlier.unexplained - expected)
            return sinkage(expected) > innocent and miss < _SAME_EFFECT * sinkage(expected)

        if misses[best] < unexplained and any(map(shows, (as_declared, *self._states))):
            self._suspected, self._since = best, state.time if self._suspected is None else self._since
        elif self._suspected is not None and (
            self.suspect is None or misses[self._suspected] > unexplained + weighing.doubt
        ):
            self._suspected = None
        if not self._states or state.time - self._states[-1].time >= _SAMPLED:
            self._states.append(state)


def _duty_of(gear: Gear) -> SuspectedDuty:
    return SuspectedDuty(gear.duty, gear.boom_length)
