"""The criteria of the righting curve, as things stand."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from wheelhouse.monitor.jobs import Job, JobQueue
from wheelhouse.monitor.limits.both_ways import Loadings, both_ways
from wheelhouse.monitor.limits.load_range import LoadLimit
from wheelhouse.stability.case import Case
from wheelhouse.stability.places import Place, Places

_LIFE = 10.0  # s: whole curves take a worker some seconds on a large mesh


class CurveFinding(NamedTuple):
    failing: str | None  # the first criterion that does


@dataclass(frozen=True)
class CurveJob(Job[CurveFinding]):
    load: float
    place: Place
    loadings: Loadings

    def run(self, case: Case) -> CurveFinding:
        places = Places.each(both_ways((self.place,), self.loadings))
        measures, _ = case.rules.curve_measures(case, places, np.full(len(places.radius), self.load))
        return CurveFinding(next((id for id, measure in measures.items() if measure.fails.any()), None))


def check_curve(
    jobs: JobQueue, limit: LoadLimit | None, place: Place, load: float, loadings: Loadings
) -> CurveFinding | None:
    """A range of loads speaks for the curve. So this is for a vessel with no crane, or one that may lift nothing."""
    if limit and limit.range is None:
        return None
    if limit and limit.range and limit.range.most:
        return CurveFinding(failing=None)
    return jobs.from_worker(CurveJob(round(load, 1), place, loadings), _LIFE)
