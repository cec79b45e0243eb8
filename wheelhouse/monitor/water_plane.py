"""The measured water plane, and which of its sensors to believe.

Waves and lag make the sensors differ from moment to moment, so blame rests on smoothed residuals; the plane itself is
never smoothed. While sensors disagree, every plane that one fault would explain is kept, and the worst margin counts.
"""

import math
from dataclasses import dataclass, field

import numpy as np

from wheelhouse.alerts.machine import Cause
from wheelhouse.hydrostatics.solids import Array
from wheelhouse.i18n import N_
from wheelhouse.monitor.channels import Sample
from wheelhouse.monitor.messages import Frame
from wheelhouse.monitor.plane_fit import AGREE, DISAGREE, Design, Plane, PlaneSensors

_SMOOTHING, _HOLD = 1.3, 2.5  # seconds: each of two filter stages, and how long blame must last
_WILD = 3.0  # tolerances
_DRY = 0.01  # metres: a gauge that reads no more says only that it is out of the water
_MUST_HAVE_MOVED = 1.5  # tolerances


@dataclass
class Trust:
    stages: list[float] = field(default_factory=lambda: [0.0, 0.0])
    left_out: bool = False
    since: float | None = None  # when the evidence for changing `left_out` began
    expected: list[float] = field(default_factory=list)  # least and most, while its own reading has stood still
    moved: float | None = None


@dataclass
class Water:
    planes: list[Plane]  # empty where none can be known; without gauges their level is still to be calculated
    gauges: int = 0
    inclinometer: bool = False
    doubtful: bool = False
    disputed: bool = False
    notes: dict[int, str] = field(default_factory=dict)


def is_dry(depth: float | None) -> bool:
    return depth is not None and abs(depth) <= _DRY


def measure_water(sensors: PlaneSensors, trusts: list[Trust], all_samples: list[Sample], frame: Frame) -> Water:
    samples = [all_samples[wire.index] for wire in sensors.wires]
    values = [sample.value for sample in samples]
    dry = [gauge and is_dry(value) for gauge, value in zip(sensors.is_gauge, values, strict=True)]
    used = tuple(v is not None and not d and not t.left_out for v, d, t in zip(values, dry, trusts, strict=True))
    design = sensors.design(used)
    if design is None:
        return Water([])
    unknowns, observed = sensors.fit(design, values)
    if math.hypot(unknowns[0], unknowns[1]) > 0.9:
        frame.judge("sensors_disagree", True, "water plane", quantity=N_("draught and heel"))
        return Water([])
    errors = observed - sensors.rows @ unknowns
    # One wild reading must not fill the filter for seconds, so the errors are scaled down together.
    tamed = errors * np.where(used, _WILD / max(np.abs(errors * used).max(), _WILD), 1)
    for trust, error, value in zip(trusts, tamed.tolist(), values, strict=True):
        trust.stages[0] = frame.smoothed(trust.stages[0], 0 if value is None else error, _SMOOTHING)
        trust.stages[1] = frame.smoothed(trust.stages[1], trust.stages[0], _SMOOTHING)
    smooth = np.array([trust.stages[1] for trust in trusts])
    residuals = design.residual @ observed
    worst_now, suspects_now = design.suspects(residuals)
    worst, suspects = design.suspects(design.residual @ smooth)
    disputed = worst > (AGREE if frame.board.is_active("sensors_disagree", "water plane") else DISAGREE)

    water = Water([Plane(*unknowns.tolist())], design.gauges, sum(used) > design.gauges, disputed=disputed)
    doubted = set(suspects if disputed else ()) | set(suspects_now if worst_now > DISAGREE else ())
    for row in sorted(doubted):
        water.planes.append(Plane(*(unknowns - design.solve[:, row] * residuals[row] / design.checked[row]).tolist()))
    water.doubtful = (
        disputed or not design.gauges or any(u and s.quality != "good" for u, s in zip(used, samples, strict=True))
    )
    culprit = suspects[0] if disputed and len(suspects) == 1 and design.spare > 1 else None
    if design.spare or not any(value is None for value in values):
        # With sensors to spare, the culprit is usually named within moments, and that is the one alert.
        cause = Cause({"quantity": N_("draught and heel")}, delay=6 * (design.spare > 1))
        frame.causes["sensors_disagree", "water plane"] = cause if disputed and culprit is None else None
    else:
        water.doubtful |= frame.board.is_active("sensors_disagree", "water plane")

    offsets = (smooth - sensors.rows @ (design.solve @ smooth)).tolist()
    for row, (wire, trust) in enumerate(zip(sensors.wires, trusts, strict=True)):
        checkable = values[row] is not None and (design.gauges > 0 or not sensors.is_gauge[row])
        if checkable:
            _blame(trust, row == culprit, offsets[row], dry[row], frame.now)
            beyond = errors[row] if abs(errors[row]) > _WILD else offsets[row]
            beyond /= design.checked[row] if used[row] and trust.left_out else 1
            size = f"{beyond * wire.tolerance:+.2f}{' m' if wire.spec.at else '°'}"
            frame.judge("sensor_excluded", trust.left_out, wire.label, name=wire.label, value=size)
        if trust.left_out or dry[row] or (disputed and row in suspects):
            water.notes[wire.index] = N_("left out") if trust.left_out else N_("dry") if dry[row] else N_("disagrees")
    _find_frozen(design, trusts, samples, observed, residuals, frame.now)
    return water


def _blame(trust: Trust, culprit: bool, offset: float, dry: bool, now: float) -> None:
    """`offset` is, in tolerances, what the sensor reads beyond the plane of those in use."""
    if dry:
        change = (offset < -2) != trust.left_out  # it should be under water
    else:
        change = abs(offset) < 0.6 if trust.left_out else culprit
    trust.since = (now if trust.since is None else trust.since) if change else None
    if trust.since is not None and now - trust.since >= _HOLD:
        trust.left_out, trust.since = not trust.left_out, None


def _find_frozen(
    design: Design, trusts: list[Trust], samples: list[Sample], observed: Array, residuals: Array, now: float
) -> None:
    """A steady reading is frozen only if the other sensors agree with each other that it must have moved."""
    total = float(residuals @ residuals)
    for trust, sample, own, residual, checked in zip(
        trusts, samples, observed.tolist(), residuals.tolist(), design.checked.tolist(), strict=True
    ):
        if sample.changed == now or sample.value is None:
            trust.expected, trust.moved = [], None
        elif design.spare > 1 and checked > 0.2 and total - residual**2 / checked < (AGREE / 2) ** 2:
            expected = own - residual / checked
            trust.expected = [min([expected, *trust.expected]), max([expected, *trust.expected])]
            if trust.moved is None and trust.expected[1] - trust.expected[0] > _MUST_HAVE_MOVED:
                trust.moved = now
        if trust.moved is not None and (sample.heard or 0) - trust.moved > 2:
            sample.frozen = True
