"""Every lift is an inclining test.

Between two weighings the lifted moment changes by a known amount, and the heel by one that the calculated stability
turns into a moment. The ratio of the two is the calculated GM over the real one. Taking changes leaves out whatever
drifts, and regressing on the lifted moment leaves gusts and ballasting as noise, not as bias.
"""

import math
from dataclasses import dataclass, field

from wheelhouse.i18n import N_
from wheelhouse.monitor.messages import Frame
from wheelhouse.monitor.reconcile import Weighing
from wheelhouse.monitor.rig import CALCULATED

_EVERY, _KEPT, _OLDEST = 12, 30, 4 * 3600
_LEAST_HEEL = math.radians(0.3)
_SENSORS = 0.02  # the standard error that the load cell and inclinometer share in every sample
_STUDENT = {4: 3.18, 5: 2.78, 6: 2.57, 7: 2.45, 8: 2.36, 9: 2.31}  # 95 %, by the number of samples; 2.2 beyond
_VAGUE, _LOW = 0.25, 0.95


@dataclass
class Inclining:
    changes: list[list[float]] = field(default_factory=list)  # time, lifted moment, righting moment, sensed heel
    last: list[float] = field(default_factory=list)
    calculated: float | None = None
    ratio: float | None = None
    uncertainty: float = 0  # of the ratio, as a share
    hidden_height: float = 0  # t·m of vertical moment, while GM is clearly low
    void: bool = False  # the loading has been declared anew, and no lift has tested it yet


def watch_gm(test: Inclining, weighing: Weighing | None, free: bool, frame: Frame) -> None:
    """Only a hull that is `free` to heel under lifts tells anything."""
    if not free:
        test.last = []
    if weighing:
        test.calculated = weighing.gm
        if free and weighing.settled and (not test.last or frame.now - test.last[0] >= _EVERY):
            _sample(test, weighing, frame.now)
            _estimate(test, weighing, frame)
    measured = test.calculated * test.ratio if test.calculated and test.ratio else None
    frame.show("gm", test.calculated, "m", CALCULATED)
    frame.show(
        "measured_gm", measured, "m", N_("lifts"), uncertainty=measured and round(measured * test.uncertainty, 3)
    )
    if test.void:
        frame.judge("gm_low", False)
    elif measured and test.calculated:
        frame.judge("gm_low", test.hidden_height, value=f"{measured:.2f}", limit=f"{test.calculated:.2f}")
    if len(test.changes) >= 2:
        recent = test.changes[-4:]
        wrong = [lifted * righting < 0 or lifted * heel < 0 for _, lifted, righting, heel in recent]
        if all(wrong) or not any(wrong):
            frame.judge("heel_sign_wrong", all(wrong))


def _sample(test: Inclining, weighing: Weighing, now: float) -> None:
    present = [now, weighing.lifted, weighing.lifted - weighing.extra[2], weighing.sensed_heel]
    if test.last and now - test.last[0] < 3 * _EVERY:
        change = [now, *(new - old for new, old in zip(present[1:], test.last[1:], strict=True))]
        if abs(change[1]) > _LEAST_HEEL * weighing.displacement * max(weighing.gm, 0.3):
            test.changes.append(change)
    test.changes, test.last = [change for change in test.changes[-_KEPT:] if now - change[0] < _OLDEST], present


def _estimate(test: Inclining, weighing: Weighing, frame: Frame) -> None:
    test.ratio, count = None, len(test.changes)
    if count < min(_STUDENT):
        return
    squares = sum(lifted**2 for _, lifted, _, _ in test.changes)
    slope = sum(lifted * righting for _, lifted, righting, _ in test.changes) / squares
    if slope < 0.2:
        return
    scatter = sum((righting - slope * lifted) ** 2 for _, lifted, righting, _ in test.changes) / (count - 1)
    test.uncertainty = math.hypot(_STUDENT.get(count, 2.2) * math.sqrt(scatter / squares) / slope, 2 * _SENSORS)
    if test.uncertainty <= _VAGUE:
        test.ratio, test.void = 1 / slope, False
        margin = 0 if frame.board.is_active("gm_low") else test.uncertainty
        low = test.ratio * (1 + margin) < _LOW
        test.hidden_height = low * (1 - test.ratio) * weighing.gm * weighing.displacement
