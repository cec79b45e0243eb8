"""The weight that the hull shows, less the weight that the condition and the crane say it carries.

Twice a second the water plane is weighed, and the crane's own part, as its sensors give it, is taken off. What is left
swings with the waves about the weight that nobody has declared, and an `Estimate` follows it.

What the hook gains or loses over our own deck has come from there or gone there, so that change is foreseen too, and
the estimate does not lag behind it. A second estimate is not told of it, and so can say whether the hull agrees.
"""

import math
from dataclasses import dataclass
from statistics import median
from typing import NamedTuple

from wheelhouse.clock import PERIOD
from wheelhouse.monitor.jobs import Job, JobQueue
from wheelhouse.monitor.sensing.plane import Plane
from wheelhouse.monitor.sensing.stage import Sensed
from wheelhouse.monitor.setup import Setup
from wheelhouse.monitor.weighing.allowance import MotionAllowance, swing_of
from wheelhouse.monitor.weighing.estimate import Estimate
from wheelhouse.monitor.weighing.mean import Floating, MeanFloating
from wheelhouse.monitor.weighing.scales import Burden, Scales, burden_of, weight_of
from wheelhouse.monitor.weighing.tracker import BLOCK
from wheelhouse.monitor.weighing.trough import Feigned, SinceLevelWater, Trough
from wheelhouse.stability.case import Case
from wheelhouse.stability.weighing import Displaced, weigh
from wheelhouse.stability.weights import NO_WEIGHT, Weight, mean_of

_STEPS = round(BLOCK / PERIOD)  # steps: in one block
_FIRST = 6  # blocks: 3 s, or most of a roll, which show the sea before anything is said
_GAP = 3.0  # s: without a water plane or a pose, after which what has been read is of another time
_KEPT_DECIMALS = 7  # decimals: so that a hull at rest gives the very same plane, which need not be weighed again


class Shown(NamedTuple):
    unexplained: Weight
    uncertainty: Burden


class Weighing(NamedTuple):
    unexplained: Weight  # what is aboard beyond the expected
    uncertainty: Burden  # of that, at about 95 %
    leading: Weight | None  # while that is changing faster than it can be followed: what it may be by now
    by_hull_alone: Shown  # the first two, without the hook's word on cargo
    expected: Weight
    scales: Scales
    mean: Floating  # over some 6 s
    settled: bool  # the mean has had time to forget its start
    smoothed: Shown  # the first two as the mean has them
    feigned: Feigned | None  # by a trough; None where that cannot be measured
    since_level_water: Burden  # what has come since one began to pass, other than by the hook

    @property
    def as_smoothed(self) -> "Weighing":
        """The estimate creeps after a small change, and after its mass more slowly than after its moments. The mean is
        some 6 s late in all three alike, so it shows sooner how far such a change has gone, and where its weight lies.
        """
        unexplained, uncertainty = self.smoothed
        return self._replace(unexplained=unexplained, uncertainty=uncertainty, leading=None) if self.settled else self

    @property
    def is_behind_the_mean(self) -> bool:
        """Whether the two differ by more than the sea explains."""
        apart = burden_of(self.smoothed.unexplained - self.unexplained, self.scales.hull)
        return any(abs(own) > most / 2 for own, most in zip(apart, self.smoothed.uncertainty, strict=True))

    @property
    def is_in_a_trough(self) -> bool:
        return self.feigned is not None and self.feigned.is_passing

    @property
    def by_a_trough(self) -> Burden:
        """The moments that one is measured to have feigned."""
        (at_the_bow, at_the_side, _), a_metre = self.feigned or Feigned(), self.scales.a_metre
        return Burden(0, at_the_bow * a_metre.trimming, at_the_side * a_metre.heeling)

    @property
    def with_the_trough(self) -> Weight:
        """As much of what has come since level water as may be a trough's doing. Greater moments are real."""
        if not self.is_in_a_trough:
            return NO_WEIGHT
        (mass, *moments), (_, *most) = self.since_level_water, self.by_a_trough
        feigned = (min(max(moment, -own), own) for moment, own in zip(moments, most, strict=True))
        return weight_of(Burden(mass, *feigned), self.scales.hull)

    @property
    def displacement(self) -> float:
        return self.expected.mass + self.unexplained.mass

    @property
    def doubt(self) -> float:
        """The uncertainty, in m at a corner."""
        return self.scales.sinkage(self.uncertainty)


@dataclass(frozen=True)
class WeighJob(Job[Displaced]):
    plane: Plane
    expected: Weight
    height: float  # m above the keel, at which weight beyond that is taken to lie

    def run(self, case: Case) -> Displaced:
        return weigh(case, self.plane.heel, self.plane.trim, self.plane.level, self.expected, self.height)


class _Step(NamedTuple):
    plane: Plane
    expected: Weight
    gear: Weight
    foreseen: Weight
    sensed_heel: float


class _First(NamedTuple):
    """A block from before anything is said."""

    guided: Burden
    alone: Burden
    floating: Floating


class _Following(NamedTuple):
    guided: Estimate  # by the hook's word on cargo
    alone: Estimate
    mean: MeanFloating
    since_level_water: SinceLevelWater


class Balance:
    def __init__(self, setup: Setup, jobs: JobQueue) -> None:
        self._setup, self._jobs = setup, jobs
        self._allowance, self._trough = MotionAllowance(setup), Trough(setup.hull)
        self._block: list[_Step] = []
        self._last_seen = -math.inf
        self._declared = NO_WEIGHT  # all that has been declared since the start; the trackers do not see it come and go
        self._first: list[_First] = []
        self._following: _Following | None = None
        self.is_current = False  # the last weighing is of the present state

    def redeclare(self, change: Weight) -> None:
        """This much more is declared. It is taken to describe what was already on board."""
        self._declared, self._block = self._declared + change, []

    def start_again(self) -> None:
        self._block, self._first, self._following, self.is_current = [], [], None, False

    def weigh(self, sensed: Sensed, steps: int, now: float, foreseen: Weight = NO_WEIGHT) -> Weighing | None:
        """Gives a weighing at the end of each block. `foreseen` is all that the hook has said it put on deck."""
        plane, expected = sensed.water.plane, sensed.expected
        if now - self._last_seen > _GAP:
            self.start_again()
        if plane is None or expected is None or sensed.gear is None:
            return None
        heels = (sensed.heard[sensor].value for sensor in self._setup.measuring["heel"])
        sensed_heel = next((heel for heel in heels if heel is not None), plane.heel)
        self._block.append(_Step(plane, expected, sensed.gear, foreseen, sensed_heel))
        self._last_seen = now
        if steps % _STEPS:
            return None
        block, self._block = self._block, []
        return self._weigh_block(block, sensed, now)

    def _weigh_block(self, block: list[_Step], sensed: Sensed, now: float) -> Weighing | None:
        setup, hull = self._setup, self._setup.hull
        planes = zip(*(step.plane for step in block), strict=True)
        plane = Plane(*(round(median(column), _KEPT_DECIMALS) for column in planes))  # so that no spike counts
        expected = mean_of([step.expected for step in block]).rounded(_KEPT_DECIMALS)
        gear = mean_of([step.gear for step in block])
        found = self._jobs.at_once(WeighJob(plane, expected, setup.unexplained_height))
        if found is None:
            self.is_current = False
            return None
        # The estimates follow `unexplained + known`, which neither a declaration nor a foreseen move changes.
        known, all_along = self._declared - block[-1].foreseen, self._declared - mean_of([s.foreseen for s in block])
        guided, alone = (burden_of(found.unexplained + offset, hull) for offset in (all_along, self._declared))
        floating = Floating(
            *plane,
            displacement=found.displacement,
            area=found.area,
            gm=found.gm,
            gm_lengthwise=found.gm_lengthwise,
            gear_trimming=burden_of(gear, hull).trimming,
            gear_heeling=gear.moment_to_port,
            net_heeling=expected.moment_to_port - self._declared.moment_to_port,
            shown_heeling=expected.moment_to_port + found.unexplained.moment_to_port,
            sensed_heel=sum(step.sensed_heel for step in block) / len(block),
            swing=swing_of(sensed),
            mass=guided.mass,
            trimming=guided.trimming,
            heeling=guided.heeling,
        )
        allowance = self._allowance.after(gear, sensed)
        if (following := self._following or self._begin(_First(guided, alone, floating), known)) is None:
            return None
        mean = following.mean.add(floating)
        scales = Scales(hull, mean.displacement, mean.area * setup.vessel.water_density, mean.gm, mean.gm_lengthwise)
        following.guided.read(guided, scales.a_metre, allowance, now)
        following.alone.read(alone, scales.a_metre, allowance, now)
        leading, self.is_current = following.guided.leading, True
        estimate, feigned = following.guided.value, self._trough.feigned(sensed.fitted)
        return Weighing(
            unexplained=self._beyond(estimate, known),
            uncertainty=following.guided.uncertainty,
            leading=leading and self._beyond(leading, known),
            by_hull_alone=Shown(self._beyond(following.alone.value, self._declared), following.alone.uncertainty),
            expected=expected,
            scales=scales,
            mean=mean,
            settled=following.mean.is_settled,
            smoothed=Shown(
                self._beyond(Burden(mean.mass, mean.trimming, mean.heeling), known), following.guided.slow_band
            ),
            feigned=feigned,
            since_level_water=following.since_level_water.change(estimate, feigned),
        )

    def _begin(self, block: _First, known: Weight) -> _Following | None:
        self._first.append(block)
        if len(self._first) >= _FIRST:
            hull, (guided, alone, floatings) = self._setup.hull, zip(*self._first, strict=True)
            self._following = _Following(
                Estimate(guided, burden_of(known, hull)),
                Estimate(alone, burden_of(self._declared, hull)),
                MeanFloating(floatings, hull),
                SinceLevelWater(),
            )
        return self._following

    def _beyond(self, tracked: Burden, known: Weight) -> Weight:
        hull = self._setup.hull
        parts = zip(tracked, burden_of(known, hull), strict=True)
        return weight_of(Burden(*(own - other for own, other in parts)), hull, self._setup.unexplained_height)
