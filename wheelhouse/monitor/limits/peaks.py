"""What a passing peak of the load is held to. The hull's limit already allows for the dynamic factor."""

from dataclasses import dataclass

import numpy as np

from wheelhouse.monitor.jobs import Job, JobQueue, is_light
from wheelhouse.monitor.limits.both_ways import both_ways
from wheelhouse.stability.case import Case
from wheelhouse.stability.load_cases import LoadCases
from wheelhouse.stability.margins import FAR_OVER, Margins
from wheelhouse.stability.places import Place, Places
from wheelhouse.stability.weights import Weight

_OF_THE_CHART = 1.1  # times the maker's capacity: where a crane's own limiter cuts out
_NEAR = 0.7  # share of the permissible load: from here a peak can reach its limit within a second


@dataclass(frozen=True)
class CapacityJob(Job[float]):
    """The maker's, in the worst of the positions that this load gives."""

    load: float
    place: Place
    corrections: tuple[Weight, ...]

    def run(self, case: Case) -> float:
        places = Places.each(both_ways((self.place,), self.corrections))
        loads = np.full(len(places.radius), self.load)
        return float(Margins(case, LoadCases.of(case), places, loads, give_up=FAR_OVER, quick=True).capacity.min())


def peak_limit(jobs: JobQueue, case: Case, job: CapacityJob, peak: float) -> float:
    """`job` is for the permissible load. The capacity is at least that, and is asked for only where more counts."""
    by_hull = job.load * (case.gear.spec.dynamic_factor if case.gear and not case.limits.calm else 1)
    capacity = job.load
    if _OF_THE_CHART * capacity < by_hull:
        if not is_light(case):  # a worker's answer must be there before the peak is
            capacity = max(jobs.from_worker(job) or 0, capacity) if peak > _NEAR * job.load else capacity
        elif peak > _OF_THE_CHART * capacity:
            capacity = max(jobs.at_once(job) or 0, capacity)
    return min(by_hull, _OF_THE_CHART * capacity)
