"""What is about to happen: where the present motion leads, and what the loss of the load would do."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple, Self

from wheelhouse.clock import Clock
from wheelhouse.monitor.jobs import Job, JobQueue
from wheelhouse.monitor.limits.both_ways import Loadings, both_ways, margins_at
from wheelhouse.monitor.limits.load_range import LoadRange, RangeJob
from wheelhouse.monitor.limits.steady import AHEAD_TURN, TURNS, onward
from wheelhouse.monitor.rig import Rig
from wheelhouse.monitor.sensing.motion import STILL, Motion
from wheelhouse.monitor.sensing.stage import Sensed
from wheelhouse.monitor.weighing.weighed import Weighed
from wheelhouse.rules.sudden_loss import can_tell_sudden_loss, sudden_loss
from wheelhouse.stability.case import Case
from wheelhouse.stability.places import Place, Places
from wheelhouse.stability.weights import Weight

_AHEAD_LIFE = 1.5  # s: an older answer is about a place that a moving crane has already reached
_LOSS_EVERY = 50  # steps: it costs a whole righting curve, and ballast moves little in this time
_LOSS_LIFE = 15.0  # s: three turns, so that one late answer does not blank it
_LOSS_RADIUS_STEP = 0.5  # m: it is asked for round places and whole tonnes, so that a crane at rest asks once
_LOSS_SLEW_STEP = 5  # degrees: and for round slews


@dataclass(frozen=True)
class PassesJob(Job[bool]):
    """Whether the load passes at all of these places."""

    load: float
    places: tuple[Place, ...]
    loadings: Loadings

    def run(self, case: Case) -> bool:
        [passes] = self.run_together([self], case)
        return passes

    @classmethod
    def run_together(cls, jobs: Sequence[Self], case: Case) -> Sequence[bool]:
        tried = [both_ways(job.places, job.loadings) for job in jobs]
        loads = [job.load for job, of_job in zip(jobs, tried, strict=True) for _ in of_job]
        passed = iter(margins_at(case, [pair for of_job in tried for pair in of_job], loads).passed.tolist())
        return [False not in list(islice(passed, len(of_job))) for of_job in tried]


@dataclass(frozen=True)
class RangeAheadJob(RangeJob):
    """A type of its own, so that its answer does not take the place of the present range."""


@dataclass(frozen=True)
class SuddenLossJob(Job[bool]):
    """Whether the vessel would survive the loss of this load."""

    unhurried = True

    load: float
    place: Place
    correction: Weight

    def run(self, case: Case) -> bool:
        place = Places.each([(self.place, self.correction)])
        position = case.floater.settle(case.loading(place, self.load))
        return bool(position.afloat.item()) and sudden_loss(case, place, self.load, position.heel.item()).passed


class Outlook(NamedTuple):
    """Each is None where it cannot be told."""

    meets_limit: bool | None = None  # the present motion does, within the look-ahead's seconds
    survives_loss: bool | None = None


class LookAhead:
    def __init__(self, jobs: JobQueue, rig: Rig, seconds: float) -> None:
        self._jobs, self._rig, self._seconds = jobs, rig, seconds
        self._meets_limit = False

    def look(
        self,
        sensed: Sensed,
        weighed: Weighed,
        place: Place,
        load: float,
        allowed: LoadRange | None,
        clock: Clock,
    ) -> Outlook:
        """For a hook that is not empty."""
        case, motion = sensed.case, sensed.crane.motion
        if not (self._seconds and motion != STILL and allowed and allowed.least <= load <= allowed.most):
            self._meets_limit = False
        elif clock.steps % TURNS == AHEAD_TURN:
            self._meets_limit = self._leads_out(case, weighed.loadings, place, motion, load)
        return Outlook(
            self._meets_limit,
            case.limits.calm
            or not can_tell_sudden_loss(case)
            or self._survives_loss(weighed.correction, place, load, clock),
        )

    def hook_is_empty(self) -> Outlook:
        self._meets_limit = False
        return Outlook(meets_limit=False, survives_loss=True)

    def _leads_out(self, case: Case, loadings: Loadings, place: Place, motion: Motion, load: float) -> bool:
        gear = self._rig.gear
        half_way, end = (onward(place, motion, seconds, gear.reach) for seconds in (self._seconds / 2, self._seconds))
        if motion.driving:  # with a given load, that is the same as this moment
            moved = (gear.mass + load * gear.spec.dynamic_factor) * motion.driving * self._seconds
            loadings += tuple(extra + Weight(0, moved.real, moved.imag).rounded(1) for extra in loadings)
        fails = self._jobs.soonest(PassesJob(round(load, 1), (half_way, end), loadings)) is False
        if case.limits.curves and (ahead := self._jobs.from_worker(RangeAheadJob((end,), loadings), _AHEAD_LIFE)):
            return fails or not ahead.range.least <= load <= ahead.range.most
        return fails

    def _survives_loss(self, correction: Weight, place: Place, load: float, clock: Clock) -> bool | None:
        if clock.steps % _LOSS_EVERY == 0:
            radius = round(place.radius / _LOSS_RADIUS_STEP) * _LOSS_RADIUS_STEP
            slew = round(place.slew / _LOSS_SLEW_STEP) * _LOSS_SLEW_STEP
            self._jobs.ask(SuddenLossJob(round(load), Place(radius, slew), correction))
        return self._jobs.latest(SuddenLossJob, _LOSS_LIFE)
