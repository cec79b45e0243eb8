"""What a passing peak of the load is held to. The hull's limit already allows for the dynamic factor."""

from dataclasses import dataclass

from wheelhouse.monitor.jobs import USUAL_LIFE, Job, JobQueue
from wheelhouse.monitor.limits.both_ways import Loadings, both_ways, margins_at
from wheelhouse.stability.case import Case
from wheelhouse.stability.places import Place
from wheelhouse.units import turn

_OF_THE_CHART = 1.1  # times the maker's capacity: where a crane's own limiter cuts out
_NEAR = 0.7  # share of the permissible load: from here a peak can reach its limit within a second
_SAME_RADIUS = 0.1  # m: further out than its answer was for, the steepest chart has fallen by a hundredth
_SAME_SLEW = 5.0  # degrees: and further round, the list may have reached another table


@dataclass(frozen=True)
class CapacityJob(Job[float]):
    """The maker's, in the worst of the positions that this load gives."""

    load: float
    place: Place
    loadings: Loadings

    def run(self, case: Case) -> float:
        tried = both_ways((self.place,), self.loadings)
        return float(margins_at(case, tried, [self.load] * len(tried)).capacity.min())


def peak_limit(jobs: JobQueue, dynamic_factor: float, job: CapacityJob, steady: float, peak: float) -> float:
    """`job` is for the permissible load. The capacity is at least that, and is asked for only where more counts."""
    by_hull, capacity = job.load * dynamic_factor, job.load
    if _OF_THE_CHART * capacity < by_hull:
        if not jobs.is_light:  # a worker's answer must be there before the peak is
            capacity = max(_from_worker(jobs, job), capacity) if peak > _NEAR * job.load else capacity
        elif peak > _OF_THE_CHART * capacity and steady <= job.load:  # more is an overload, whatever the peak
            capacity = max(jobs.at_once(job) or 0, capacity)
    return min(by_hull, _OF_THE_CHART * capacity)


def _from_worker(jobs: JobQueue, job: CapacityJob) -> float:
    """0 unless its last answer is for where the crane still is."""
    jobs.ask(job)
    answer = jobs.latest_answer(CapacityJob, USUAL_LIFE)
    if answer is None or not isinstance(asked := answer.question.job, CapacityJob):
        return 0
    has_left = (
        job.place.radius > asked.place.radius + _SAME_RADIUS or abs(turn(asked.place.slew, job.place.slew)) > _SAME_SLEW
    )
    return 0 if has_left else answer.result or 0
