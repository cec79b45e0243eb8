"""The load cases in which each place of the gear is tried.

They are the heeling moment to either side, each load at rest and times its dynamic factor, each tank filling of the
case, and the wind from ahead and astern where the vessel gives the areas for it. Trimming moments act toward each end,
and spuds both carry what is declared and give way. A rule that names its own wind or load adds a `Trial` of all these.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import product
from typing import NamedTuple

import numpy as np

from wheelhouse.hydrostatics.equilibrium import Loading
from wheelhouse.hydrostatics.solids import Array, Indices, Mask
from wheelhouse.stability.case import Case
from wheelhouse.stability.criteria import MAIN, Trial
from wheelhouse.stability.places import Places
from wheelhouse.units import GRAVITY

NUDGE = 1e-9  # t·m: with no moment at all, a vessel that lolls is still tried toward both sides
_CAUSES = ("beam wind", "head wind", "other", "trimming")


class _Row(NamedTuple):
    trial: Trial
    filling: int
    factors: tuple[float, ...]
    side: int
    end: int
    pitch: int
    unsupported: bool


@dataclass(frozen=True)
class LoadCases:
    """One entry a load case."""

    trials: tuple[Trial, ...]
    filling: Indices
    factors: Array  # (crane, load case), the one at work first
    side: Array
    end: Array  # 0 where the wind is on the beam
    shares: Array  # (cause, load case): how much of each kind of moment acts, to starboard or bow up
    unsupported: Mask  # the spuds have given way
    boom_is_high: Mask
    main: Mask

    @classmethod
    def of(
        cls,
        case: Case,
        sides: tuple[int, ...] = (1, -1),
        head_wind: bool = True,
        dynamic: bool = True,
        trials: bool = True,
        loaded: bool = True,
    ) -> "LoadCases":
        """Without `trials`, only those of the main limits. A hook that is not `loaded` has no use for its factor."""
        lifting = (loaded, *(hoisting.load > gear.empty_reading for gear, hoisting in case.others))
        key = (sides, head_wind, dynamic, trials, case.number, lifting)
        if key not in case.load_cases:
            tried = dict.fromkeys([MAIN, *(each.trial for each in case.limits.further if trials)])
            rows = [row for trial in tried for row in _rows(case, trial, sides, head_wind, dynamic, lifting)]
            case.load_cases[key] = cls._from(rows, case)
        found: LoadCases = case.load_cases[key]
        return found

    @classmethod
    def _from(cls, rows: list[_Row], case: Case) -> "LoadCases":
        trials, filling, factors, side, end, pitch, unsupported = zip(*rows, strict=True)
        limits, sides, ends = case.limits, np.array(side, dtype=float), np.array(end, dtype=float)
        usual = 0 if limits.calm else limits.wind_pressure
        wind = np.array([usual if own is None else own for own, _ in trials]) / limits.wind_pressure
        others = np.array([not limits.calm or own is not None for own, _ in trials])
        return cls(
            trials,
            np.array(filling, dtype=np.intp),
            np.array(factors, dtype=float).T,
            sides,
            ends,
            np.array([sides * wind * (ends == 0), ends * wind, sides * others, np.array(pitch) * others]) / GRAVITY,
            np.array(unsupported),
            np.array([trial.load_factor == 0 for trial in trials]) & (case.gear is not None),
            np.array([trial == MAIN for trial in trials]),
        )

    def __len__(self) -> int:
        return len(self.side)

    def within(self, trial: Trial) -> Mask:
        return np.array([own == trial for own in self.trials])

    def loading(self, case: Case, places: Places, load: Array) -> Loading:
        """Rows run through the places within each load case."""
        count = len(load)
        rows = np.tile(np.arange(count), len(self))
        spread, amounts = places.take(rows), _amounts(case, places, load)[:, None]
        if case.gear and self.boom_is_high.any():
            high = np.full(count, case.gear.capacity.radii[0])
            spread = replace(spread, radius=np.where(self.boom_is_high[:, None], high, places.radius).ravel())
            unloaded = _amounts(case, replace(places, radius=high), 0 * load)[:, None]
            amounts = np.where(self.boom_is_high[:, None], unloaded, amounts)
        if case.supports:
            spread = replace(spread, extra=spread.extra - case.support * self.unsupported.repeat(count))
        loading = case.loading(spread, load.take(rows), self.filling.repeat(count), self.factors.repeat(count, axis=1))
        beam, head, other, trimming = self.shares[..., None] * amounts
        heeling = beam + other + NUDGE * self.side[:, None]
        return replace(loading, heeling=heeling.ravel(), trimming=(head + trimming).ravel())


def _rows(
    case: Case, trial: Trial, sides: tuple[int, ...], head_wind: bool, dynamic: bool, lifting: tuple[bool, ...]
) -> Iterator[_Row]:
    def factors_of(dynamic_factor: float, lifts: bool) -> list[float]:
        if trial.load_factor is not None:
            return [trial.load_factor]
        return sorted({1.0, dynamic_factor if lifts and dynamic and not case.limits.calm else 1.0})

    gears = [case.gear, *(gear for gear, _ in case.others)] if case.gear else []
    by_crane = [factors_of(gear.spec.dynamic_factor, own) for gear, own in zip(gears, lifting, strict=False)]
    acts = head_wind and (not case.limits.calm or trial.wind_pressure is not None)
    pitches = (1, -1) if acts and any(moment.trimming for moment in case.condition.moments) else (0,)
    ways = [(0, pitch) for pitch in pitches]
    ways += [(1, 1), (-1, -1)] if acts and any(part.front_area for part in case.windage) else []
    condition, swings = case.condition, any(gear.spec.acceleration for gear in case.gears)
    heels_otherwise = bool(condition.moments or condition.current or condition.under_way or swings)
    supports = (True, False) if case.supports else (True,)
    for filling, factors, side, way, unsupported in product(
        range(len(case.fillings)), product(*by_crane), sides, ways, supports
    ):
        if side == sides[0] or not way[0] or heels_otherwise:
            yield _Row(trial, filling, factors, side, *way, unsupported)


def _amounts(case: Case, places: Places, load: Array) -> Array:
    """In kNm, as (cause, place)."""
    amounts = np.zeros((len(_CAUSES), len(load)))
    for moment in case.rules.moments(case, places, load) if not case.limits.calm or case.limits.further else ():
        amounts[_CAUSES.index(moment.cause)] += moment.amount
    return amounts


def heeling_moment(case: Case, places: Places, load: Array) -> Array:
    """All that can act together toward one side."""
    amounts = [each.amount for each in case.rules.moments(case, places, load) if each.cause in ("beam wind", "other")]
    return np.asarray(sum(amounts) + np.zeros_like(places.radius))
