"""A crane that is switched off: it stood still with its hook empty, and then all its sensors fell silent together.

A cut cable looks the same. So the state is believed only while the hull would show a lift, or once the crew confirms
it. They may do that just before they switch it off, and then no alarm sounds.
"""

import math
from typing import NamedTuple

from wheelhouse.monitor.condition import Stand
from wheelhouse.monitor.rig import Rig
from wheelhouse.monitor.sensing.crane import ENTERED, CranePose
from wheelhouse.monitor.sensing.motion import apart
from wheelhouse.monitor.sensing.samples import FROZEN, Samples
from wheelhouse.monitor.sensor import Sensor
from wheelhouse.stability.places import Place
from wheelhouse.stability.weights import NO_WEIGHT, Weight
from wheelhouse.units import turn

_AT_REST = 3.0  # s: still and empty for this long before the silence; a driver needs as long to reach the switch
_STILL_RADIUS = 0.15  # m: a boom at rest sways by less
_STILL_SLEW = 1.0  # degrees: and its ring has less play
_TOGETHER = 2.0  # s: sensors on one supply stop within this; one that goes on alone for longer shows a fault
_SWITCHING_OFF = 60.0  # s: for which the crew's word that they will switch it off holds, unless they lift again
_STARTING = 20.0  # s: when the crane is switched on, its slowest instrument has started by then


class RestingPose(NamedTuple):
    place: Place
    load: float  # t: the hook, and any slings
    confirmed: bool = False  # by the crew
    correction: Weight = NO_WEIGHT  # from a jointed arm's assumed pose to its real one
    stand: Stand = Stand()  # as its sensors last gave it
    announced: bool = False  # by the crew, before it fell silent. That holds only for as long as all of it is dark


class Parked(NamedTuple):
    pose: RestingPose
    believed: bool  # otherwise the hull is watched from this pose, but the silence is still a loss of sensors


class Parking:
    def __init__(self, rig: Rig, pose: RestingPose | None) -> None:
        """`pose` is that in which it was parked before a restart."""
        self._sensors, self._rig = rig.sensors, rig
        self._parked = pose
        self._last: RestingPose | None = None
        self._still_since: float | None = None
        self._now, self._announced = 0.0, -math.inf  # the latter is when the crew said that they would switch it off
        self._live_values: dict[Sensor, float] = {}  # of sensors that went on sending after the crew's word
        self._live_since: dict[Sensor, float] = {}  # of those that send while others are silent
        self.is_heard, self._has_been_dark = False, pose is not None
        self._is_at_work = False  # as far as any of its sensors says

    @property
    def pose(self) -> RestingPose | None:
        return self._parked

    @property
    def seconds_to_switch_off(self) -> float | None:
        """For which the crew's word still holds, that they are about to."""
        left = self._announced + _SWITCHING_OFF - self._now
        return left if left >= 0 else None

    def confirm(self) -> bool:
        """The crew says that it is parked, where it was last seen or else stowed. False where a sensor denies it.

        Of a crane that is still heard, with its hook empty, they say that it is about to be switched off.
        """
        if self.is_heard and self._still_since is not None:
            self._announced = self._now
            return True
        if self._is_at_work:
            return False
        seen = (
            self._parked
            or self._last
            or RestingPose(Place(self._rig.gear.stowed.radius, self._rig.gear.stowed.slew), 0)
        )
        load = seen.load if 0 < seen.load <= self._rig.gear.least_lift else self._rig.gear.empty_hook
        self._parked, self._live_values = seen._replace(load=load, confirmed=True), {}
        return True

    def may_be_parked(self, samples: Samples) -> bool:
        if self._is_at_work or (self._last and self._last.load > self._rig.gear.least_lift):
            return False
        return all(samples[sensor].value is None for sensor in self._sensors)

    def follow(
        self, crane: CranePose, samples: Samples, stand: Stand, hull_shows_lifts: bool, now: float
    ) -> Parked | None:
        was_heard, self.is_heard, self._now = self.is_heard, crane.is_known, now
        is_stuck = any(samples[sensor].reason == FROZEN for sensor in self._sensors)
        self._is_at_work = (
            crane.is_known or crane.overloaded or is_stuck or (crane.load.value or 0) > self._rig.gear.least_lift
        )
        if crane.place is not None and crane.steady_load is not None:
            self._watch_it_work(RestingPose(crane.place, crane.steady_load, False, crane.correction, stand), now)
            return None
        fell_silent = any(samples[sensor].quality == "stale" for sensor in self._sensors)
        if was_heard and fell_silent:
            self._fall_silent(samples, is_load_measured=crane.load.source != ENTERED)
        self._still_since = None
        if self._parked and (self._has_stirred(samples) if self._parked.confirmed else not self._is_dark(samples)):
            self._parked = None
        pose = self._parked
        return pose and Parked(pose, believed=pose.confirmed or pose.announced or hull_shows_lifts)

    def _watch_it_work(self, pose: RestingPose, now: float) -> None:
        last, self._parked, self._live_since, self._has_been_dark = self._last, None, {}, False
        if pose.load > self._rig.gear.least_lift:
            self._last, self._still_since, self._announced = pose, None, -math.inf
        elif (
            last is None
            or self._still_since is None
            or pose.stand != last.stand
            or abs(pose.place.radius - last.place.radius) > _STILL_RADIUS
            or abs(turn(pose.place.slew, last.place.slew)) > _STILL_SLEW
        ):
            self._last, self._still_since = pose, now
        else:
            self._last = pose._replace(place=last.place)

    def _fall_silent(self, samples: Samples, is_load_measured: bool) -> None:
        """It counts up to the first sensor's last word, and not what the crane seemed to do while that grew stale."""
        last_word = min(samples[sensor].heard or 0 for sensor in self._sensors)
        was_at_rest = self._still_since is not None and last_word - self._still_since >= _AT_REST
        is_announced, self._announced = last_word - self._announced <= _SWITCHING_OFF, -math.inf
        if self._last and was_at_rest and (is_load_measured or is_announced):
            self._parked = self._last._replace(announced=is_announced)

    def _is_dark(self, samples: Samples) -> bool:
        """They may come back together too: that is a crane being switched on."""
        live = {sensor for sensor in self._sensors if samples[sensor].quality not in ("stale", "missing")}
        self._live_since = {sensor: self._live_since.get(sensor, samples[sensor].heard or 0) for sensor in live}
        self._has_been_dark |= not live
        patience = _STARTING if self._has_been_dark else _TOGETHER
        return all((samples[s].heard or 0) - since <= patience for s, since in self._live_since.items())

    def _has_stirred(self, samples: Samples) -> bool:
        for sensor in self._sensors:
            if (value := samples[sensor].value) is not None:
                first = self._live_values.setdefault(sensor, value)
                if apart(sensor.measures, first, value) > (sensor.tolerance or _STILL_SLEW):
                    return True
        return False
