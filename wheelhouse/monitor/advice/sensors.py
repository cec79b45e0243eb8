"""The alerts of sensors that are lost, left out or at odds; and the alarms that a sensor's loss must not end."""

from collections.abc import Collection, Iterator, Sequence

from wheelhouse.alerts.catalogue import AlertId
from wheelhouse.alerts.machine import AlertList, Cause, Verdict, verdict
from wheelhouse.alerts.words import Details
from wheelhouse.amounts import down
from wheelhouse.i18n import N_
from wheelhouse.monitor.rig import Rig
from wheelhouse.monitor.sensing.crane import CraneQuantity
from wheelhouse.monitor.sensing.samples import FROZEN
from wheelhouse.monitor.sensing.stage import Sensed, SensedCrane
from wheelhouse.monitor.sensing.trust import PATIENCE
from wheelhouse.monitor.sensing.water_plane import WATER_PLANE
from wheelhouse.monitor.sensor import Sensor
from wheelhouse.monitor.setup import Setup

_GRACE = 5.0  # s: that a sensor has, after the monitor starts, to be heard for the first time; its port must open
_TIME_TO_BLAME = 6.0  # s: with sensors to spare the culprit is named within this, and that is then the one alert
_ON_THE_BOOM = ("wind_speed",)  # is often powered from the crane, and so goes off with it
_IN_WORDS: dict[CraneQuantity, str] = {"hook_load": N_("load"), "radius": N_("radius"), "slew": N_("slew")}
_OF_LIMITS: tuple[AlertId, ...] = (
    "overload",
    "below_minimum_load",
    "freeboard_low",
    "safety_distance_low",
    "inclination_high",
    "bottom_emerging",
)


def disagreements(sensed: Sensed, rigs: Sequence[Rig]) -> Iterator[Verdict]:
    if dispute := sensed.fitted.dispute:
        delay = (0 if dispute.gross else PATIENCE) + (_TIME_TO_BLAME if dispute.can_be_settled else 0)
        cause = Cause(Details(quantity=N_("draught and heel")), delay=delay)
        yield Verdict("sensors_disagree", cause if dispute.open else None, WATER_PLANE)
    for sensor, left_out, error in sensed.fitted.standings:
        details = (
            Details(name=sensor.label, value=f"{error:+.2f}{' m' if sensor.spec.at else '°'}") if left_out else None
        )
        yield verdict("sensor_excluded", left_out, details, sensor.label)
    for rig, crane in zip(rigs, sensed.cranes, strict=True):
        for quantity, apart in crane.pose.comparisons:
            yield rig.own(verdict("sensors_disagree", apart, Details(quantity=_IN_WORDS[quantity]), quantity))


def losses(setup: Setup, rigs: Sequence[Rig], sensed: Sensed, seconds_running: float) -> Iterator[Verdict]:
    """One lost cable is one alert. It is an alarm where the loss blanks a figure of the priority strip."""
    samples, cranes = sensed.believed, sensed.cranes
    strip_is_blank = sensed.water.plane is None or not all(own.pose.is_known or own.is_parked for own in cranes)
    yield from (rig.own(each) for rig in rigs if rig.sensors for each in _of_parking(cranes[rig.number]))
    for source, sensors in setup.of_source.items():
        lost = [sensor for sensor in sensors if samples[sensor].is_lost]
        if switched_off := [each for each in lost if each.crane is not None and cranes[each.crane].is_parked]:
            lost = [each for each in lost if each not in switched_off and each.measures not in _ON_THE_BOOM]
        if not lost:
            yield verdict("sensor_lost", False, subject=source)
        elif seconds_running > _GRACE or any(samples[sensor].quality != "missing" for sensor in lost):
            name = source if len(lost) == len(sensors) > 1 else ", ".join(sensor.label for sensor in lost)
            vital = strip_is_blank and any(each in setup.crane_sensors or each in setup.plane_sensors for each in lost)
            details = Details(name=name, reason=samples[lost[0]].reason)
            if any(sensor.crane is not None and cranes[sensor.crane].may_be_parked for sensor in lost):
                details["move"] = "confirm_parked"
            elif all(_may_be_tried(sensor, rigs, sensed) for sensor in lost):
                details["move"] = "try_the_motion"
            elif vital and any(not (own.is_parked or own.may_be_parked) for own in cranes):
                details["move"] = "stop_and_check"
            yield Verdict("sensor_lost", Cause(details, "alarm" if vital else "warning", extent=len(lost)), source)


def _may_be_tried(sensor: Sensor, rigs: Sequence[Rig], sensed: Sensed) -> bool:
    """A crane's sensor that is taken for frozen is believed again once it moves, which is safe with an empty hook."""
    if sensor.crane is None or sensed.believed[sensor].reason != FROZEN:
        return False
    return rigs[sensor.crane].is_empty(sensed.cranes[sensor.crane].pose.steady_load)


def _of_parking(crane: SensedCrane) -> Iterator[Verdict]:
    yield verdict("crane_parked", crane.is_parked)
    left = crane.seconds_to_switch_off
    yield Verdict("parking_announced", None if left is None else Cause(Details(seconds=down(left, 0))))


class DisputedAlarms:
    """Where one of two sensors that disagreed is lost, it may have been the one that was right.

    So the alarms that stood then cannot end until it is back. Setting the load down still ends an overload.
    """

    def __init__(self, alerts: AlertList) -> None:
        self._alerts = alerts
        self._held: set[tuple[AlertId, str]] | None = None

    def hold(self, verdicts: list[Verdict], empty_hooks: Collection[str]) -> list[Verdict]:
        """Returns the verdicts without those that would end such an alarm. Hooks go by their cranes' subjects."""
        standing = {
            alert.subject for alert in self._alerts.standing() if alert.id == "sensors_disagree" and alert.active
        }
        if not standing or standing <= {each.subject for each in verdicts if each.id == "sensors_disagree"}:
            self._held = None
            return verdicts
        if self._held is None:
            self._held = {
                (own.id, own.subject) for own in self._alerts.standing() if own.id in _OF_LIMITS and own.active
            }
        self._held -= {("overload", subject) for subject in empty_hooks}
        return [each for each in verdicts if each.cause or (each.id, each.subject) not in self._held]
