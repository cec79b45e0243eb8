"""What would be left under the rule's heeling moment as well, from the mean water plane: the design margins."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain, islice
from typing import NamedTuple, Self

import numpy as np

from wheelhouse.clock import Clock
from wheelhouse.monitor.jobs import Job, JobQueue
from wheelhouse.monitor.limits.steady import DESIGN_TURN, TURNS
from wheelhouse.monitor.sensing.plane import Plane
from wheelhouse.monitor.sensing.stage import Sensed
from wheelhouse.monitor.weighing.weighed import Weighed
from wheelhouse.sensors.readings import Quality
from wheelhouse.stability.case import Case
from wheelhouse.stability.load_cases import LoadCases
from wheelhouse.stability.margins import Margins
from wheelhouse.stability.places import Place, Places
from wheelhouse.stability.weights import NO_WEIGHT, Weight

_GIVE_UP = 0.6  # radians: by this heel every margin has long gone, so the solver need not follow a hull further


class LeastMargins(NamedTuple):
    freeboard: float | None  # m beyond its limit; None where the deck's edge is unknown
    safety_distance: float | None  # likewise; None without openings
    opening: int  # the number of the one with that margin
    calm: Plane  # half way between the two sides, which is where the vessel floats with no wind


@dataclass(frozen=True)
class DesignJob(Job[LeastMargins]):
    load: float
    place: Place
    corrections: tuple[Weight, ...]  # the best estimate first

    def run(self, case: Case) -> LeastMargins:
        [found] = self.run_together([self], case)
        return found

    @classmethod
    def run_together(cls, jobs: Sequence[Self], case: Case) -> Sequence[LeastMargins]:
        load_cases = LoadCases.of(case, dynamic=False, trials=False)
        places = Places.each([(job.place, extra) for job in jobs for extra in job.corrections])
        loads = np.array([job.load for job in jobs for _ in job.corrections], dtype=float)
        margins = Margins(case, load_cases, places, loads, give_up=_GIVE_UP, quick=True)
        deck, openings = margins.least_by_point("freeboard"), margins.least_by_point("safety_distance")
        rows = zip(deck, openings, margins.calm_planes(), strict=True)
        return [_least(*zip(*islice(rows, len(job.corrections)), strict=True)) for job in jobs]


def _least(deck: Sequence[list[float]], openings: Sequence[list[float]], calm: Sequence[list[float]]) -> LeastMargins:
    """Each has a row for each correction."""
    of_openings = [min(own) for own in zip(*openings, strict=True)]
    return LeastMargins(
        freeboard=min(chain(*deck), default=None),
        safety_distance=min(of_openings, default=None),
        opening=of_openings.index(min(of_openings)) if of_openings else 0,
        calm=Plane(*calm[0]),
    )


class DesignMargin(NamedTuple):
    margin: float | None  # m beyond the limit
    limit: float | None  # None for a safety distance without openings

    @property
    def value(self) -> float | None:
        return None if self.margin is None or self.limit is None else self.margin + self.limit


class DesignMargins(NamedTuple):
    freeboard: DesignMargin
    safety_distance: DesignMargin
    opening: str  # the name of the one that the safety distance is of
    quality: Quality
    calm: Plane | None  # where the vessel would float freely, with no wind


class InWind:
    def __init__(self, jobs: JobQueue) -> None:
        self._jobs = jobs
        self._least: LeastMargins | None = None

    def find(self, sensed: Sensed, weighed: Weighed, place: Place | None, clock: Clock) -> DesignMargins:
        """`place` is the first crane's."""
        case, quality, load = sensed.case, sensed.water.quality, sensed.crane.steady_load
        arm = sum(((own.parked.pose if own.parked else own.pose).correction for own in sensed.cranes), NO_WEIGHT)
        if parked := sensed.parked:
            place, load = parked.pose.place, parked.pose.load
        if sensed.water.plane:
            quality = "missing" if not weighed.is_current else "doubtful" if weighed.is_unsure else quality
        if load is None or place is None or not weighed.is_current or (sensed.other_cranes and not self._jobs.stance):
            self._least = None
        elif clock.steps % TURNS == DESIGN_TURN:
            extras = dict.fromkeys((each + arm).rounded(1) for each in (weighed.correction, *weighed.corrections))
            self._least = self._jobs.soonest(DesignJob(round(load, 2), place, tuple(extras)))
        least = self._least
        number = least.opening if least else 0
        has_opening = number < len(case.openings)
        return DesignMargins(
            freeboard=DesignMargin(least.freeboard if least else None, case.limits.freeboard),
            safety_distance=DesignMargin(
                least.safety_distance if least else None, float(case.opening_limits[number]) if has_opening else None
            ),
            opening=case.openings[number].name if has_opening else "",
            quality=quality,
            calm=least.calm if least else None,
        )
