"""A trial's runs averaged and held to their limits, with every reason to doubt the result."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass
from statistics import fmean
from typing import Any

import numpy as np

from wheelhouse.errors import InputError
from wheelhouse.stability.criteria import Criterion, at_least, at_most, not_assessed
from wheelhouse.trials.measures import MEASURES, Figures, Setting
from wheelhouse.trials.runs import Run
from wheelhouse.trials.site import TrialSheet

FORCE_2 = 3.3  # m/s
_GAP, _SCATTER = 5.0, 10.0
_HEADWAY = 0.5  # m/s
_STOPPING = {"upstream": (200, 1, 180), "downstream": (600, 3, 360)}  # metres, or lengths; and seconds
_MOST_RUDDER = {"speed": 5, "stop": 5, "course-change": 20}


@dataclass(frozen=True)
class Trial:
    name: str
    sheet: TrialSheet
    runs: Sequence[Run]
    directions: Sequence[str | None]
    figures: list[Figures]
    means: Figures
    criteria: list[Criterion]
    verdict: str  # pass, fail, for the authority, not assessed or no limit
    reservations: list[str]

    @property
    def passed(self) -> bool:
        return self.verdict in ("pass", "no limit")

    def as_json(self) -> dict[str, Any]:
        return {
            "trial": self.name,
            **self.means,
            "passed": self.passed,
            "verdict": self.verdict,
            "criteria": [asdict(criterion) for criterion in self.criteria],
            "reservations": self.reservations,
            "runs": [
                {"name": run.name, "direction": way} | found
                for run, way, found in zip(self.runs, self.directions, self.figures, strict=True)
            ],
            **self.sheet.model_dump(mode="json", exclude_none=True),
        }


def evaluate(
    name: str, runs: Sequence[Run], directions: Sequence[str | None], sheet: TrialSheet, emergency: bool = False
) -> Trial:
    convoy = sheet.convoy
    if name in ("stop", "course-change", "turn") and not convoy.length:
        raise InputError("this trial's limits are in convoy lengths; give --convoy-length")
    if name == "stop" and (len(set(directions)) != 1 or None in directions):
        raise InputError(
            "stopping has other limits upstream and downstream; give one --direction, with the runs made in it"
        )
    if name == "speed" and None not in directions:
        for run, way in zip(runs, directions, strict=True):
            if (run.bearing @ runs[0].bearing) * (1 if way != directions[0] else -1) > 0.7:
                raise InputError(f"{run.name}: beside the first run's, its track does not go {way}; check --direction")
    length = convoy.length or 0
    ahead = length if convoy.antenna is None else convoy.antenna
    if ahead > length > 0:
        raise InputError("the antenna lies astern of the convoy; give its distance from the convoy's head")
    figures = [MEASURES[name](run, Setting(ahead, length - ahead, convoy.breadth or 0, emergency)) for run in runs]
    means: Figures = {}
    for key in dict.fromkeys(key for found in figures for key in found):
        values = [found[key] for found in figures if key in found]
        means[key] = None if None in values else fmean(value or 0 for value in values)
    reservations = list(_reservations(name, runs, directions, figures, sheet))
    if name == "rudder":
        reservations += _rudder_reservations(figures, emergency)
    if name == "speed":
        means["speed_through_water"], means["current"] = _through_water(runs, directions, figures, sheet.site.current)
        if means["current"] is None:
            reservations.append(
                "The current is not allowed for: give --current with --direction, or runs in both directions."
            )
    criteria = list(_criteria(name, means, sheet, directions[0], emergency))
    if name == "stop" and (why := next(_spoilt_stops(runs, figures), None)):
        criteria = [not_assessed(each.id, each.clause, each.limit, each.unit, why) for each in criteria]
    return Trial(name, sheet, runs, directions, figures, means, criteria, _verdict(name, criteria), reservations)


def _spoilt_stops(runs: Sequence[Run], figures: list[Figures]) -> Iterator[str]:
    """Either fault would make the distance too short."""
    for run, found in zip(runs, figures, strict=True):
        if run.track[0, 0] > _GAP:
            yield f"{run.name} has no position for its first {run.track[0, 0]:.0f} s"
        if (found["initial_speed"] or 0) < _HEADWAY:
            yield f"{run.name} has no headway at its start, which must be the order"


def _rudder_reservations(figures: list[Figures], emergency: bool) -> Iterator[str]:
    for side in ("port", "starboard"):
        if not any(found[f"swings_to_{side}"] for found in figures):
            yield f"No full swing to {side} was timed."
    if (travel := min(found["rudder_travel"] or 0 for found in figures)) < (39 if emergency else 74):
        yield f"The rudder moved through only {travel:.0f}°."


def _through_water(
    runs: Sequence[Run], directions: Sequence[str | None], figures: list[Figures], current: float | None
) -> tuple[float | None, float | None]:
    speeds = [found["speed_over_ground"] or 0 for found in figures]
    if current == 0 or (current is not None and None not in directions):
        return fmean(
            speed + (current if way == "upstream" else -current) for speed, way in zip(speeds, directions, strict=True)
        ), current
    ways = [
        way if None not in directions else run.bearing @ runs[0].bearing > 0
        for run, way in zip(runs, directions, strict=True)
    ]
    each_way = [fmean(speed for speed, way in zip(speeds, ways, strict=True) if way == one) for one in set(ways)]
    if len(each_way) == 2:
        return fmean(each_way), abs(each_way[0] - each_way[1]) / 2
    # Against the stream it can only be faster through the water than over the ground.
    return (each_way[0] if directions[0] == "upstream" else None), None


def _criteria(
    name: str, means: Figures, sheet: TrialSheet, direction: str | None, emergency: bool
) -> Iterator[Criterion]:
    length = sheet.convoy.length or 0

    def most(key: str, clause: str, limit: float, unit: str, id: str = "", note: str = "") -> Criterion:
        if (value := means[key]) is None:
            return Criterion(
                id or key, clause, None, limit, unit, False, True, "the manoeuvre is not completed within the run"
            )
        return at_most(id or key, clause, value, limit, unit, note)

    if name == "speed" and not sheet.convoy.harbour_only:
        if (through := means["speed_through_water"]) is None:
            yield not_assessed("speed_through_water", "3.1", 12, "km/h", "the current is unknown")
        else:
            yield at_least("speed_through_water", "3.1", 3.6 * through, 12, "km/h")
    elif name == "stop":
        metres, lengths, seconds = _STOPPING[direction or ""]
        yield most("distance", "3.2", metres, "m", note="the fixed distance")
        yield most("distance", "3.2", lengths * length, "m", "distance_in_lengths", f"{lengths} × the convoy's length")
        yield most("time", "3.2", seconds, "s")
    elif name == "course-keeping":
        yield at_least("time_without_rudder", "3.3.1", means["time_without_rudder"] or 0, 60, "s")
        yield most("corrections", "3.3.1", 5, "", note="in the busiest 5 min")
    elif name == "course-change":
        yield most("time", "3.3.2", 300, "s")
        yield most("sideways", "3.3.2", 0.4 * length, "m", note="0.4 lengths")
    elif name == "turn":
        yield most("time", "3.6", 600, "s")
        yield most("across", "3.6", 1.5 * length, "m", note="1.5 lengths")
        yield most("along", "3.6", 3.5 * length, "m", note="3.5 lengths")
    elif name == "rudder":
        yield (
            most("time", "4.6", 60, "s", note="20° to 20°")
            if emergency
            else most("time", "3.3", 28, "s", note="40° to 35°")
        )


def _verdict(name: str, criteria: list[Criterion]) -> str:
    passes = [criterion.passed for criterion in criteria]
    if name == "stop" and passes[2] and passes[0] != passes[1]:
        return "for the authority"  # the text does not say which of its two distances governs
    if any(criterion.note.startswith("not assessed") for criterion in criteria):
        return "not assessed"
    return "no limit" if not passes else "pass" if all(passes) else "fail"


def _reservations(
    name: str, runs: Sequence[Run], directions: Sequence[str | None], figures: list[Figures], sheet: TrialSheet
) -> Iterator[str]:
    if len(runs) < 2:
        yield "There is only one run; the method asks for two at least."
    measured = [float(run.series["true_wind_speed"][1].mean()) for run in runs if "true_wind_speed" in run.series]
    # The apparent wind differs from the true by the convoy's own speed at most.
    measured += [
        float(run.series["wind_speed"][1].mean() - run.series["speed"][1].mean())
        for run in runs
        if {"wind_speed", "speed"} <= run.series.keys()
    ]
    if (wind := max([sheet.site.wind or 0, *measured])) > FORCE_2:
        yield f"The wind was {wind:.1f} m/s, which is above force 2."
    elif sheet.site.wind is None and not any("true_wind_speed" in run.series for run in runs):
        yield "The wind is not stated."
    if name == "course-change" and "downstream" in directions:
        yield "The limits of 3.3.2 are for going upstream."
    for run, found in zip(runs, figures, strict=True):
        field = "rudder" if name in ("rudder", "course-keeping") else "position"
        times = run.need("rudder")[0] if field == "rudder" else run.track[0]
        end = max(series[0, -1] for series in run.series.values())
        if (gap := np.diff([0, *times, end]).max()) > _GAP:
            yield f"{run.name}: the {field} has a gap of {gap:.0f} s."
        if field == "position":
            misses = np.hypot(
                *(run.track[axis] - np.interp(run.track[0], run.smoothed[0], run.smoothed[axis]) for axis in (1, 2))
            )
            if misses.max() > _SCATTER or len(times) < run.series["latitude"].shape[1]:
                yield f"{run.name}: some positions are off by more than 10 m."
        if (found.get("rudder") or 0) > _MOST_RUDDER.get(name, 90) + 1:
            yield f"{run.name}: the rudder went to {found['rudder']:.0f}°, beyond the {_MOST_RUDDER[name]}° allowed."
        if name == "speed" and (found["distance"] or 0) < 2000:
            yield f"{run.name}: the run is shorter than 2 km."
        if name == "course-keeping" and (found["time"] or 0) < 299:
            yield f"{run.name}: the run is shorter than 5 min."
        if name == "course-keeping" and (found.get("yaw") or 0) > 10:
            yield f"{run.name}: the heading wandered by {found['yaw']:.0f}°, so the course was not kept."
        if name == "course-keeping" and (found["time_with_rudder"] or 0) > (found["time"] or 0) / 2:
            yield f"{run.name}: the rudder was over for most of the time."
