"""The measured water plane, and which of its sensors to believe.

Waves and lag make the sensors differ from moment to moment, so blame rests on smoothed errors; the plane itself is
never smoothed. While sensors disagree, every plane that one fault would explain is kept, and the worst margin counts
at once. Only the blame waits, since much that passes by itself makes sound sensors differ.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from wheelhouse.alerts.machine import AlertList
from wheelhouse.clock import Clock
from wheelhouse.i18n import N_
from wheelhouse.monitor.sensing.plane import Plane
from wheelhouse.monitor.sensing.plane_fit import AGREE, DISAGREE, BySensor, Fit, PlaneFitter
from wheelhouse.monitor.sensing.samples import Samples
from wheelhouse.monitor.sensing.trust import WILD, Trust
from wheelhouse.monitor.sensor import Sensor
from wheelhouse.monitor.setup import Setup

WATER_PLANE = "water plane"  # the subject of `sensors_disagree` where these sensors do
# m either side of 0: a pressure gauge in air reads nothing, which says only that it is out of the water. A depth that
# is more negative is taken as it is, since a radar, or a gauge with an offset, can measure to water below its point.
_DRY = 0.01
_STEEPEST = 0.9  # of the up vector's tilt, so 64°: sensors that give more are wrongly wired, whatever the hull does
_GROSS = 3.5  # tolerances, standardised: no current or twist parts sound gauges this far
_GROSS_TILT = 8.0  # tolerances, standardised: some 2° of trim or 4° of heel; no ship's trough is so steep
# share: sound sensors may differ by this much more under the crane's greatest moment, which twists the hull
_TWIST = 1.5
_WELL_CHECKED = 0.2  # share: only of a sensor that the others check this far can they say what it should read
_CLOSE_AGREEMENT = AGREE / 2  # tolerances: and only while they agree this well among themselves


class Dispute(NamedTuple):
    """Whether the sensors disagree with nobody to blame."""

    open: bool
    can_be_settled: bool = False  # there are sensors enough to name the culprit
    gross: bool = True  # otherwise it may be the passing work of ships, current or the hull's twist


class Standing(NamedTuple):
    """Of one sensor that the others can check."""

    sensor: Sensor
    left_out: bool
    error: float  # in its own unit


@dataclass(frozen=True)
class FittedPlane:
    planes: tuple[Plane, ...] = ()  # the best fit first; none where it is unknown. Without gauges they have no level
    gauges: int = 0  # in use
    inclinometer: bool = False
    doubtful: bool = False
    disputed: bool = False
    dispute: Dispute | None = None  # None where a sensor that might have disagreed is lost
    standings: tuple[Standing, ...] = ()
    notes: Mapping[Sensor, str] = field(default_factory=dict)  # why a sensor is not simply believed
    frozen: tuple[Sensor, ...] = ()

    @property
    def best(self) -> Plane | None:
        return next(iter(self.planes), None)


def is_dry(depth: float | None) -> bool:
    return depth is not None and abs(depth) <= _DRY


class WaterPlaneSensors:
    def __init__(self, setup: Setup, alerts: AlertList) -> None:
        self._alerts, self._fitter = alerts, PlaneFitter(setup.plane_sensors)
        self._trusts = {sensor: Trust() for sensor in setup.plane_sensors}

    def measure(self, samples: Samples, strain: float, clock: Clock) -> FittedPlane:
        """`strain` is the load's moment as a share of the crane's greatest."""
        values = {sensor: value for sensor in self._trusts if (value := samples[sensor].value) is not None}
        dry = {sensor for sensor, value in values.items() if sensor.spec.at and is_dry(value)}
        used = tuple([sensor for sensor in values if sensor not in dry and not self._trusts[sensor].left_out])
        if (fit := self._fitter.fit_of(used)) is None:
            return FittedPlane()
        plane, observed = self._fitter.plane(fit, values)
        if math.hypot(plane.x, plane.y) > _STEEPEST:
            return FittedPlane(dispute=Dispute(open=True))

        errors = self._fitter.errors(observed, plane)
        lasting_errors = self._lasting(fit, errors, clock)
        passing, lasting = fit.suspicion(errors), fit.suspicion(lasting_errors)
        was_disputed = self._alerts.is_active("sensors_disagree", WATER_PLANE)
        disputed = lasting.worst > (AGREE if was_disputed else DISAGREE) * (1 + _TWIST * min(strain, 1))
        of_a_gauge = any(sensor.spec.at for sensor in passing.suspects)
        gross = disputed and passing.worst > (_GROSS if of_a_gauge else _GROSS_TILT)
        suspects = lasting.suspects if disputed else []
        doubted = suspects + (passing.suspects if passing.worst > DISAGREE else [])
        rivals = [fit.without(sensor, plane, errors[sensor]) for sensor in used if sensor in doubted]

        # One sensor to spare shows that there is a fault, and a second shows whose it is.
        can_be_settled = fit.spare > 1
        culprits = suspects if can_be_settled and len(suspects) == 1 else []
        can_tell = fit.spare > 0 or len(values) == len(self._trusts)
        standings = []
        for sensor in values:
            if fit.gauges or not sensor.spec.at:
                self._trusts[sensor].judge(sensor in culprits, gross, lasting_errors[sensor], sensor in dry, clock)
                standings.append(self._standing(sensor, fit, errors[sensor], lasting_errors[sensor]))
        unsure = any(samples[sensor].quality != "good" for sensor in used) or (was_disputed and not can_tell)
        return FittedPlane(
            planes=(plane, *rivals),
            gauges=fit.gauges,
            inclinometer=len(used) > fit.gauges,
            doubtful=disputed or not fit.gauges or unsure,
            disputed=disputed,
            dispute=Dispute(disputed and not culprits, can_be_settled, gross) if can_tell else None,
            standings=tuple(standings),
            notes=self._notes(dry, suspects),
            frozen=self._frozen(fit, samples, observed, errors, clock.now),
        )

    def _lasting(self, fit: Fit, errors: BySensor, clock: Clock) -> BySensor:
        """What each sensor has lately read beyond the plane of those in use."""
        # One wild reading must not fill the filter for seconds, so the errors are scaled down together.
        taming = WILD / max([WILD, *(abs(errors[sensor]) for sensor in fit.shares)])
        smooth = {
            sensor: trust.smooth(errors.get(sensor, 0) * (taming if sensor in fit.shares else 1), clock)
            for sensor, trust in self._trusts.items()
        }
        return self._fitter.errors(smooth, fit.solve(smooth))

    def _standing(self, sensor: Sensor, fit: Fit, error: float, lasting_error: float) -> Standing:
        left_out, tolerances = self._trusts[sensor].left_out, error if abs(error) > WILD else lasting_error
        if left_out and sensor in fit.shares:  # it has been pulling the plane toward itself until this step
            tolerances /= fit.shares[sensor].checked
        return Standing(sensor, left_out, tolerances * sensor.tolerance)

    def _notes(self, dry: set[Sensor], suspects: list[Sensor]) -> dict[Sensor, str]:
        notes = dict.fromkeys(suspects, N_("disagrees")) | dict.fromkeys(dry, N_("dry"))
        return notes | {sensor: N_("left out") for sensor, trust in self._trusts.items() if trust.left_out}

    def _frozen(
        self, fit: Fit, samples: Samples, observed: BySensor, errors: BySensor, now: float
    ) -> tuple[Sensor, ...]:
        """A steady reading is frozen only if the other sensors agree with each other that it must have moved."""
        frozen = []
        for sensor, trust in self._trusts.items():
            sample, share = samples[sensor], fit.shares.get(sensor)
            if sample.changed == now or sample.value is None:
                trust.forget_stillness()
                continue
            if share and fit.spare > 1 and share.checked > _WELL_CHECKED:
                beyond_others = errors[sensor] / share.checked
                if fit.misfit(errors) - errors[sensor] * beyond_others < _CLOSE_AGREEMENT**2:
                    trust.should_read(observed[sensor] - beyond_others, now)
            if trust.is_frozen(sample.heard or 0):
                frozen.append(sensor)
        return tuple(frozen)
