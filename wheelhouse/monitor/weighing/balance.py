"""The measured displacement and centre of gravity against the declared ones.

Their difference becomes one weight, the correction, with which the limits are calculated as well as without. It is
changed only when it has moved by more than the waves can explain, so that the limit stands still.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

from wheelhouse.monitor.jobs import Job, JobQueue
from wheelhouse.monitor.sensing.plane import Plane
from wheelhouse.monitor.sensing.stage import Sensed
from wheelhouse.monitor.setup import HullSize, Setup
from wheelhouse.monitor.weighing.mean import Floating, MeanFloating
from wheelhouse.stability.case import Case
from wheelhouse.stability.weighing import Displaced, weigh
from wheelhouse.stability.weights import NO_WEIGHT, Weight

_EVERY = 0.95  # s: once a second, whatever the clock's jitter; the mean changes no faster
_LEAST_CHANGE = 0.001  # m at a corner: what gauges can tell in calm water
_LEFT_OF_THE_SEA = 0.04  # share: of the waves' size that the full window leaves in the mean
_NOTICED_RISE = 0.05  # m: of the centre of gravity, which no corner shows; the tolerance of GM in MSC.1/Circ.1229
LEAST_GM = 0.3  # m: a tenderer hull is reckoned with this, or the least moment would seem to heel it without bound
_LEAST_GM_LENGTHWISE = 1.0  # m: likewise for trim
_KEPT_DECIMALS = 2  # decimals: of t and t·m; finer changes would only be new jobs with the same answers


class Weighing(NamedTuple):
    """One reading of the hull as a pair of scales."""

    unexplained: Weight  # what is aboard beyond the expected
    displacement: float  # t
    area: float  # m², of the water plane
    tonnes_a_metre: float  # of sinkage
    gm: float  # m
    gm_lengthwise: float
    mean: Floating
    settled: bool  # the window is full
    age: float  # s by which the mean is behind

    def sinkage(self, hull: HullSize, weight: Weight) -> float:
        """How far such a weight moves the corner that it moves most, in m."""
        heeling = abs(weight.moment_to_port) * hull.half_breadth / max(self.gm, LEAST_GM)
        trimming = abs(weight.moment_forward - weight.mass * hull.middle) * hull.half_length
        tilt = heeling + trimming / max(self.gm_lengthwise, _LEAST_GM_LENGTHWISE)
        return abs(weight.mass) / max(self.tonnes_a_metre, 1) + tilt / max(self.displacement, 1)


@dataclass(frozen=True)
class WeighJob(Job[Displaced]):
    plane: Plane
    expected: Weight
    height: float  # m above the keel, at which weight beyond that is taken to lie

    def run(self, case: Case) -> Displaced:
        heel, trim, level = self.plane.heel, self.plane.trim, self.plane.level
        return weigh(case, heel, trim, level, self.expected + case.appendage_buoyancy(heel, trim, level), self.height)


class Balance:
    def __init__(self, setup: Setup, jobs: JobQueue) -> None:
        self._setup, self._jobs, self._window = setup, jobs, MeanFloating(setup.hull)
        given = setup.settings.unexplained_height
        self._height = setup.hull.deck_cargo_height if given is None else given
        self._weighed = -math.inf
        self.is_current = False  # the last weighing is of the present state

    def redeclare(self, change: Weight) -> None:
        self._window.redeclare(change)
        self._weighed = -math.inf

    def weigh(self, sensed: Sensed, now: float) -> Weighing | None:
        """Gives a weighing about once a second."""
        window, floating = self._window, self._floating(sensed)
        if floating is None:
            window.miss(now)
            self.is_current &= window.is_ready
            return None
        window.add(floating, now)
        if not window.is_ready or now - self._weighed < _EVERY:
            return None
        self._weighed, mean = now, window.take(now)
        found = self._jobs.at_once(WeighJob(mean.plane, mean.expected, self._height))
        self.is_current = found is not None
        if found is None:
            return None
        return Weighing(
            unexplained=found.unexplained,
            displacement=found.displacement,
            area=found.area,
            tonnes_a_metre=found.area * self._setup.vessel.water_density,
            gm=found.gm,
            gm_lengthwise=found.gm_lengthwise,
            mean=mean,
            settled=window.fullness == 1,
            age=window.age(now),
        )

    def corrected(self, correction: Weight, weighing: Weighing, hidden_moment_up: float) -> Weight:
        """The correction after this weighing. Lifts may have shown a vertical moment that no position can."""
        plane, hull, window = weighing.mean.plane, self._setup.hull, self._window
        # Raised along the vertical, the centre of gravity leaves the present position as it is.
        found = weighing.unexplained + Weight(0, plane.x / plane.z, plane.y / plane.z, 1) * hidden_moment_up
        # A window that is still filling lets more of the waves through, and an empty one all of them.
        doubt = _LEAST_CHANGE + window.sea * (_LEFT_OF_THE_SEA + (1 - window.fullness) ** 2)
        if weighing.sinkage(hull, found) < doubt and not hidden_moment_up:
            return NO_WEIGHT
        change = found - correction
        if weighing.sinkage(hull, change) > doubt or abs(change.moment_up) > _NOTICED_RISE * weighing.displacement:
            return found.rounded(_KEPT_DECIMALS)
        return correction

    def _floating(self, sensed: Sensed) -> Floating | None:
        plane, expected, case = sensed.water.plane, sensed.expected, sensed.case
        if plane is None or expected is None:
            return None
        heels = (sensed.heard[sensor].value for sensor in self._setup.measuring["heel"])
        return Floating(
            plane=plane,
            # A ladder moves, so its buoyancy goes through the window as one of the weights.
            expected=expected - case.appendage_buoyancy(plane.heel, plane.trim, plane.level),
            lifted=case.resting_total.moment_to_port - expected.moment_to_port,
            sensed_heel=next((heel for heel in heels if heel is not None), plane.heel),
        )
