"""Why the permissible load is what it is, and what each of a few changes would make of it."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from wheelhouse.monitor.limits.load_range import LoadRange, RangeJob
from wheelhouse.snapshot import Json
from wheelhouse.stability.case import Case
from wheelhouse.stability.fillings import with_fillings
from wheelhouse.stability.judging import criteria_at
from wheelhouse.stability.margins import capacity_at
from wheelhouse.stability.places import Place, Places
from wheelhouse.stability.variants import pontoon_variants
from wheelhouse.stability.weights import NO_WEIGHT, Weight
from wheelhouse.vessel.sectors import within

_WORTH_SAYING = 1.02  # times the present limit
_LUFFED_IN = 2.0  # m
_SLEWED = (15, -15, 30, -30, 60, -60, 90, -90)  # degrees
_PUMPED = 25.0  # percent of a tank
_MOST_TANKS = 6  # the largest, so that the answer comes within seconds
_LEVEL = (0.0, 0.0, 1.0)


class Change(NamedTuple):
    told: Json  # `kind`, and what a display needs to word it
    case: Case
    place: Place
    extra: Weight


def _range(change: Change) -> LoadRange:
    return RangeJob((change.place,), tuple(dict.fromkeys([NO_WEIGHT, change.extra]))).run(change.case).range


def _moves(now: Change) -> Iterator[Change]:
    gear, (radius, slew) = now.case.gears[now.case.number], now.place
    if (nearer := max(round(radius - _LUFFED_IN), gear.capacity.radii[0])) < radius:
        yield now._replace(told={"kind": "radius", "radius": nearer}, place=Place(nearer, slew))
    for turned in _SLEWED:
        if within(gear.slew_limits, there := round((slew + turned) / 5) * 5 % 360):
            yield now._replace(told={"kind": "slew", "slew": there}, place=Place(radius, there))


def _loadings(now: Change) -> Iterator[Change]:
    case = now.case
    if now.extra:
        yield now._replace(told={"kind": "as_declared"}, extra=NO_WEIGHT)
    if case.condition.weights:
        yield now._replace(told={"kind": "clear_deck"}, case=case.with_changes(weights=()))
    if len((fullest := pontoon_variants(case)[-1]).parts) > len(case.parts):
        yield now._replace(told={"kind": "pontoons"}, case=fullest)
    ballast = [pair for pair in zip(case.tanks, case.fillings[0].tolist(), strict=True) if pair[0].is_ballast]
    for tank, filling in sorted(ballast, key=lambda pair: -pair[0].capacity)[:_MOST_TANKS]:
        for level in {round(float(np.clip(filling + more, 0, 100))) for more in (-_PUMPED, _PUMPED)} - {round(filling)}:
            pumped = case.with_condition(with_fillings(case.condition, {tank.name: level}))
            yield now._replace(told={"kind": "tank", "name": tank.name, "percent": level}, case=pumped)


def explain_limit(case: Case, place: Place, correction: Weight) -> Json:
    """The best change of each kind. None is offered after which the load could not be set down."""
    gear, now = case.gears[case.number], Change({}, case, place, correction)
    allowed = _range(now)
    best: dict[str, Json] = {}
    for change in (*_moves(now), *_loadings(now)):
        found, kind = _range(change), change.told["kind"]
        to_beat = best[kind]["load"] if kind in best else allowed.most
        if found.most > _WORTH_SAYING * to_beat and found.least <= gear.empty_hook:
            best[kind] = change.told | {"load": found.most}
    governing = Places.of(*place, correction if allowed.by_measurement else NO_WEIGHT)
    criteria = [own for own in criteria_at(case, governing, allowed.most) if own.id == allowed.limited_by]
    return {
        "permissible_load": allowed.most,
        "limited_by": allowed.limited_by,
        "criterion": criteria[0].as_json() if criteria else None,
        "level_capacity": capacity_at(gear, place, _LEVEL),
        "remedies": sorted(best.values(), key=lambda remedy: -remedy["load"]),
    }
