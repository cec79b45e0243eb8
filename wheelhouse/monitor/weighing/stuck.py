"""A crane's sensor has stuck if its reading stands still while the hull shows just the change that it should report."""

import math
from collections.abc import Callable, Mapping
from typing import NamedTuple

from wheelhouse.monitor.rig import Rig
from wheelhouse.monitor.sensing.motion import apart
from wheelhouse.monitor.sensing.samples import Samples
from wheelhouse.monitor.sensing.stage import Sensed
from wheelhouse.monitor.sensor import Sensor
from wheelhouse.monitor.weighing.balance import Weighing
from wheelhouse.monitor.weighing.holdfast import Holdfast
from wheelhouse.monitor.weighing.recent import RecentWeight
from wheelhouse.monitor.weighing.tip import about_the_axis, along_and_across, hangs_outboard
from wheelhouse.monitor.weighing.tracker import IN_THE_MEAN
from wheelhouse.monitor.weighing.unexplained import wind_moment
from wheelhouse.stability.places import Place
from wheelhouse.stability.weights import Weight
from wheelhouse.units import turn
from wheelhouse.vessel.station import QuantityName

# in each one's unit: a reading that stays within this stands still. A load cell that works is never quite still.
_NOISE: dict[QuantityName, float] = {"hook_load": 0.0, "radius": 0.15, "boom_angle": 0.3, "slew": 1.0}
_NOISE |= {"jib_angle": 0.3, "boom_length": 0.15, "crane_x": 0.15, "crane_y": 0.15}
# The hull cannot tell which of these has stuck, so all are named.
_PUT_THE_LOAD_OUT: tuple[QuantityName, ...] = ("radius", "boom_angle", "jib_angle", "boom_length", "crane_x", "crane_y")
_SAME_LOAD = 0.1  # share: a load that changes by more is being picked up or set down
_UNCHANGED = 20.0  # s: a digital sensor may repeat itself for less than this with nothing wrong
_CAUGHT_UP = 4.0  # s: after the crane last moved, the weighing has caught up with that
_ANSWERED_IN_FULL = 20.0  # s: and by this with the moorings' pull too, even where that has just gone and come again
_TOO_LONG_AGO = 300.0  # s: over longer, fuel and ballast move enough to be mistaken for the crane
# s: over which unseen slewing is looked for, with a load; no pump moves a loaded crane's moment so fast.
# Where a ship was passing then, the comparison reaches back to before it.
SLEWING = 60.0
_FAR_OUT = 0.3  # share of the load's moment: more than this at its pick-up is no error of a stiff hull's GM
_OUT_WHILE_HELD = 0.15  # share of that: on a held hull, whose moorings are already given the benefit of the doubt
_TURNED_FAR = 0.5  # share of the gear's moment: the change that a slew of some 30° makes
_SAME_SIZE = 0.1  # share of that change: a moment that has only turned keeps its size within this
_PLAIN_TILT = 0.12  # m at a corner: two tolerances of a gauge, so no doubtful gauge can fake it
_LUFFING = 15.0  # s: over which unseen luffing is looked for; ballast pumps move little in this
_LUFFED_FAR = 1.5  # m: three tolerances of a radius sensor
_QUICK_TILT = 0.08  # m at a corner: enough within those seconds, since gauges do not drift in them
_QUICK_HEEL = 0.035  # m at the side: and of heel alone, which a passing ship's trough hardly feigns, beyond its doubt
_LEAST_HEEL = 0.01  # m at the side: where the gauges show that there is no trough
_TURNED_AWAY = 0.2  # share of the moment across the boom: that a slew takes off that along it, with half the trim held
_MOST_OF_IT = 0.7  # share of such a moment: that must have come while the crane seemed to stand still
_STIFF = 2.0  # m of GM: a tenderer hull may lie over so for want of a metre of it, which is then the graver news
_GUST = 1.5  # times the rule's wind moment: more is no gust
_ALONG_THE_BOOM = 0.3  # share: of such a moment that may lie across the boom, or be a weight's that has come
_NO_MASS = 0.01  # m: less sinkage than this is no weight that has come or gone


class _Rest(NamedTuple):
    """Since when the crane has seemed to stand so, and what was unexplained then."""

    place: Place
    load: float
    since: float
    unexplained: Weight


class StuckSensors:
    """For a hull whose gauges are in use."""

    def __init__(self, rig: Rig, stuck_at: Mapping[str, float]) -> None:
        self._rig = rig
        self._of_radius = [own for name in _PUT_THE_LOAD_OUT for own in rig.measuring[name]] if rig.gear.crane else []
        self._rest: _Rest | None = None
        self._stuck_at = {
            sensor: stuck_at[sensor.label]
            for measures in _NOISE
            for sensor in rig.measuring[measures]
            if sensor.label in stuck_at
        }

    @property
    def sensors(self) -> tuple[Sensor, ...]:
        return tuple(self._stuck_at)

    @property
    def stuck_at(self) -> dict[str, float]:
        """By each sensor's label."""
        return {sensor.label: value for sensor, value in self._stuck_at.items()}

    def redeclare(self) -> None:
        self._rest = None

    def still_stuck(self, heard: Samples) -> tuple[Sensor, ...]:
        """Each is taken back as soon as it moves."""
        for sensor, stuck_at in list(self._stuck_at.items()):
            value = heard[sensor].value
            if value is not None and apart(sensor.measures, stuck_at, value) > _NOISE[sensor.measures]:
                del self._stuck_at[sensor]
        return self.sensors

    def look(
        self,
        weighing: Weighing,
        sensed: Sensed,
        place: Place,
        load: float,
        recent: RecentWeight,
        held_by: Holdfast | None,
        fallen: float,
        now: float,
    ) -> None:
        """`held_by` is None for a hull that floats free. `fallen` is what the cell has lost, and may still hang."""
        rest, measuring = self._rest, self._rig.measuring
        if (
            rest is None
            or now - rest.since > _TOO_LONG_AGO
            or self._has_moved(rest, place, load)
            or sensed.crane.motion.driving
        ):
            self._rest = _Rest(place, load, now, weighing.unexplained)
            return
        still_cells = [cell for cell in measuring["hook_load"] if now - sensed.heard[cell].changed > _UNCHANGED]
        views = [weighing]
        if min(now - rest.since, recent.seconds) > IN_THE_MEAN and weighing.is_behind_the_mean:
            views.append(weighing.as_smoothed)
        if hangs_outboard(weighing.unexplained - rest.unexplained, place, self._rig.gear, weighing):
            stuck = still_cells
        elif not self._rig.is_lifting(load) or now - rest.since <= _CAUGHT_UP:
            stuck = []
        elif held_by is None:
            rest = rest._replace(place=place, load=load)
            stuck = [own for view in views for own in self._on_a_free_hull(rest, view, sensed, recent, now)]
        else:  # after a quick turn of loads, the estimate takes longer to show all of the moorings' answer
            by_the_cell = Weight.at(fallen, self._rig.gear.tip(place))
            spans = {min(now - rest.since - caught_up, SLEWING) for caught_up in (_CAUGHT_UP, _ANSWERED_IN_FULL)}
            tried = [(view, recent.ago(seconds)) for view in views for seconds in sorted(spans) if seconds > 0]
            stuck = [
                own for each in tried for own in self._on_a_held_hull(held_by, rest, *each, by_the_cell, sensed, now)
            ]
            if stuck:
                stuck += still_cells  # their pull hides whether the load has gone further out, or has grown
        self._stuck_at |= {sensor: value for sensor in stuck if (value := sensed.heard[sensor].value) is not None}

    def _on_a_free_hull(
        self, rest: _Rest, weighing: Weighing, sensed: Sensed, recent: RecentWeight, now: float
    ) -> list[Sensor]:
        place, load, seconds = rest.place, rest.load, min(now - rest.since - _CAUGHT_UP, _LUFFING)
        before = recent.in_level_water(SLEWING)
        of_the_lift = weighing.unexplained - (recent.ago(SLEWING) if before is None else before)
        quick = weighing.unexplained - recent.ago(seconds)
        if self._has_turned(of_the_lift, weighing, place, load):
            return self._rig.measuring["slew"]
        is_unchanged = self._is_radius_unchanged(sensed, now)

        def has_luffed_out(change: Weight, least: float = 0) -> bool:
            """Luffing in unseen leaves the limit too low, and looks just like ballast that counters the load."""
            moment = about_the_axis(change, self._rig.gear)
            along, across = along_and_across(moment, place.forward, place.to_port)
            return (
                weighing.scales.gm > _STIFF
                and along > max(least, self._of_luffing_far(place, load), _GUST * wind_moment(sensed))
                and max(abs(across), abs(change.mass) * place.radius) < _ALONG_THE_BOOM * along
                and _is_plain(moment, weighing, is_unchanged)
            )

        if has_luffed_out(quick):  # which alone may be an estimate that recovers from the pick-up
            return self._of_radius if has_luffed_out(of_the_lift) else []
        return self._of_radius if is_unchanged and has_luffed_out(of_the_lift, _FAR_OUT * load * place.radius) else []

    def _on_a_held_hull(
        self,
        held_by: Holdfast,
        rest: _Rest,
        weighing: Weighing,
        before: Weight,
        by_the_cell: Weight,
        sensed: Sensed,
        now: float,
    ) -> list[Sensor]:
        """Moorings that give way bring the hull only as far as it would lie free, so the whole lift must show more."""
        place, of_the_lift = rest.place, held_by.of_the_lift(weighing, now)
        if of_the_lift is None or weighing.scales.gm < _STIFF:
            return []
        change = weighing.unexplained - before
        whole, lately = held_by.as_if_free(of_the_lift - by_the_cell), held_by.as_if_free(change - by_the_cell)
        if not all(_is_plain(own, weighing, self._is_radius_unchanged(sensed, now)) for own in whole):
            return []
        lifted = rest.load * place.radius
        least = max(_OUT_WHILE_HELD * lifted, self._of_luffing_far(place, rest.load), _GUST * wind_moment(sensed))

        def has_luffed(moment: Weight, share: float) -> bool:
            along, across = along_and_across(moment, place.forward, place.to_port)
            return along > max(share * least, abs(across))

        def has_turned(moment: Weight, share: float) -> bool:
            along, across = along_and_across(moment, place.forward, place.to_port)
            far = max(least, _TURNED_FAR * lifted)
            return share * far < abs(across) < -along / _TURNED_AWAY

        def shows(has_moved: Callable[[Weight, float], bool], by: Weight) -> bool:
            is_far = all(has_moved(own, 1) for own in whole) and all(has_moved(own, _MOST_OF_IT) for own in lately)
            return is_far and held_by.is_their_answer(change.mass, by)

        outward, _ = along_and_across(lately[-1], place.forward, place.to_port)
        if shows(has_luffed, by=Weight(0, place.forward, place.to_port) * outward):
            return self._of_radius
        return self._rig.measuring["slew"] if shows(has_turned, by=lately[-1]) else []

    def _is_radius_unchanged(self, sensed: Sensed, now: float) -> bool:
        return all(now - sensed.heard[sensor].changed > _UNCHANGED for sensor in self._of_radius)

    def _has_moved(self, rest: _Rest, place: Place, load: float) -> bool:
        return (
            abs(place.radius - rest.place.radius) > _NOISE["radius"]
            or abs(turn(rest.place.slew, place.slew)) > _NOISE["slew"]
            or abs(load - rest.load)
            > max(_SAME_LOAD * rest.load, self._rig.gear.least_lift - self._rig.gear.empty_hook)
        )

    def _outward(self, radius: float, load: float) -> float:
        """The moment of gear and load about the slew axis."""
        return float(self._rig.gear.pose(radius).outward) + load * radius

    def _of_luffing_far(self, place: Place, load: float) -> float:
        return self._outward(place.radius + _LUFFED_FAR, load) - self._outward(place.radius, load)

    def _has_turned(self, change: Weight, weighing: Weighing, place: Place, load: float) -> bool:
        moment, outward = about_the_axis(change, self._rig.gear), self._outward(place.radius, load)
        forward, to_port = moment.moment_forward, moment.moment_to_port
        before, moved = abs(outward), math.hypot(forward, to_port)
        after = math.hypot(outward * place.forward + forward, outward * place.to_port + to_port)
        return (
            moved > _TURNED_FAR * before
            and abs(after - before) < _SAME_SIZE * moved
            and weighing.scales.sinkage(moment) > _PLAIN_TILT
            and abs(change.mass) < _NO_MASS * weighing.scales.tonnes_a_metre
        )


def _is_plain(moment: Weight, weighing: Weighing, is_unchanged: bool) -> bool:
    """`is_unchanged` where the sensor's readings are the very same, which makes less tilt enough against it."""
    heeled = (abs(moment.moment_to_port) - weighing.uncertainty.heeling) / weighing.scales.a_metre.heeling
    least = _QUICK_HEEL
    if is_unchanged and (trough := weighing.feigned) is not None:
        least = min(_LEAST_HEEL + 2 * trough.at_the_side, least)  # it may have been there at both ends of the change
    return weighing.scales.sinkage(moment) > _QUICK_TILT or heeled > least
