"""The inclining test of 17-6: GM and the centre of gravity, from known moments and the heels that they cause."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from wheelhouse.errors import InputError
from wheelhouse.files.headings import Column
from wheelhouse.files.tables import read_table
from wheelhouse.hydrostatics.cutting import water_axes
from wheelhouse.hydrostatics.equilibrium import Floater, Loading
from wheelhouse.hydrostatics.solids import Array, Mask
from wheelhouse.stability.case import Case
from wheelhouse.stability.criteria import Criterion, at_most
from wheelhouse.stability.weights import Item

_COLUMNS = {
    "moment": Column("tm", ("heelingmoment", "incliningmoment")),
    "heel": Column("deg", ("heelangle", "angleofheel")),
    "deflection": Column("mm"),
    "pendulum": Column("mm", ("pendulumlength",)),
}
_OUTLYING, _FINEST = (
    4.0,
    np.radians(0.01),
)  # times the others' scatter, and the scatter that no test is believed to beat


@dataclass(frozen=True)
class Observation:
    moment: float  # t·m to starboard
    heel: float
    residual: float = 0  # degrees, from the fitted line
    used: bool = True


@dataclass(frozen=True)
class Mass:
    mass: float
    centre: tuple[float, ...]


@dataclass(frozen=True)
class InclineResult:
    draught: float
    trim: float
    displacement: float
    km: float
    gm: float  # as inclined, with the free surfaces in it
    gm_uncertainty: float | None  # one standard error
    free_surface: float
    kg: float
    lcg: float
    tcg: float
    scatter: float | None
    readings: list[Observation]
    deductions: list[tuple[str, Mass]]
    lightship: Mass  # the gear included, where it stood
    weights: Mass  # what the vessel file's `weights` should add up to
    weight_check: Criterion
    notes: list[str]

    def as_json(self) -> dict[str, Any]:
        return asdict(self) | {"deductions": [{"name": name, **asdict(mass)} for name, mass in self.deductions]}


def read_observations(file: Path, pendulum: float | None = None) -> list[Observation]:
    """A row has a `heel`, or a pendulum's `deflection`; its length is in the row, or given in metres."""
    found = []
    for row in read_table(file, _COLUMNS, ["moment"]):
        length = row.values.get("pendulum", 1000 * (pendulum or 0))
        if "heel" in row.values:
            heel = row.values["heel"]
        elif "deflection" in row.values and length >= 200:
            heel = float(np.degrees(np.arctan(row.values["deflection"] / length)))
        else:
            raise InputError(
                "needs a heel in degrees, or a deflection in mm with its pendulum's length in mm (or --pendulum in m)",
                file,
                row.line,
            )
        if abs(heel) > 15:
            raise InputError(f"a heel of {heel:.1f}° is no inclining test; check the unit", file, row.line)
        found.append(Observation(row.values["moment"], heel))
    return found


def _immersed(case: Case, draught: float, trim: float) -> tuple[Floater, float, Array]:
    """The bare hull, its displacement, and its centre of buoyancy in hull axes."""
    if not (0 < draught < case.bounds[1, 2] and abs(trim) < 10):
        raise InputError(
            f"the draught must lie between 0 and the hull's top, {case.bounds[1, 2]:g} m, and the trim within 10°"
        )
    floater, axes = Floater(case.buoyant, case.vessel.water_density), water_axes(np.zeros(1), np.radians([trim]))
    cut = floater.bodies.cut(axes, np.array([[case.middle, 0, draught] @ axes[2]]))
    if cut.volume[0, 0] < 1e-6:
        raise InputError("the hull is not in the water at that draught")
    return floater, float(cut.volume[0, 0] * floater.density), axes[..., 0].T @ cut.moment[:, 0, 0] / cut.volume[0, 0]


def weight_check(case: Case, draught: float, trim: float) -> Criterion:
    """17-6.2: the calculated mass against the one that the draughts give."""
    calculated, measured = sum(item.mass for item in case.items(*case.declared)), _immersed(case, draught, trim)[1]
    note = f"calculated {calculated:.1f} t, by the draught {measured:.1f} t"
    return at_most("weight_calculation", "17-6.2", 100 * abs(calculated / measured - 1), 5, "%", note)


def _line(moments: Array, tangents: Array, used: Mask) -> tuple[Array, Array]:
    line = np.polyfit(moments[used], tangents[used], 1)
    return line, tangents - np.polyval(line, moments)


def _inliers(moments: Array, tangents: Array) -> Mask:
    """A reading is judged by the line through the others, which it cannot have bent."""
    used = np.ones(len(moments), dtype=bool)
    while used.sum() > max(5, 0.75 * len(used)):
        scores = np.zeros(len(used))
        for index in np.flatnonzero(used):
            others = used & (np.arange(len(used)) != index)
            if (spread := moments[others].var() * others.sum()) > 0:
                residuals = _line(moments, tangents, others)[1]
                reach = np.sqrt(1 + 1 / others.sum() + (moments[index] - moments[others].mean()) ** 2 / spread)
                scores[index] = abs(residuals[index]) / (reach * max(residuals[others].std(ddof=2), _FINEST))
        if scores.max() < _OUTLYING:
            break
        used[scores.argmax()] = False
    return used


def _less(whole: Mass, items: Sequence[Item]) -> Mass:
    mass = whole.mass - sum(item.mass for item in items)
    if mass <= 0:
        raise InputError(f"what is said to be on board weighs more than the {whole.mass:.1f} t that the draught gives")
    moment = whole.mass * np.array(whole.centre) - sum((item.mass * item.at for item in items), np.zeros(3))
    return Mass(mass, tuple((moment / mass).tolist()))


def incline(case: Case, readings: Sequence[Observation], draught: float, trim: float = 0) -> InclineResult:
    """The case holds what was on board beyond the lightship, with the test weights where they started."""
    moments, heels = np.array([(reading.moment, np.radians(reading.heel)) for reading in readings]).reshape(-1, 2).T
    if not 2 <= len(readings) <= 500 or np.ptp(moments) == 0:
        raise InputError("an inclining test needs from 2 to 500 readings, at two different moments at least")
    floater, displacement, buoyancy = _immersed(case, draught, trim)
    # With the centre of gravity put at the centre of buoyancy, the levers are those of the hull's form alone.
    rows = len(heels) + 1
    form = floater.incline(
        Loading(np.full(rows, displacement), np.outer(buoyancy * displacement, np.ones(rows)), np.zeros((0, rows))),
        np.append(heels, 0),
    )
    bm, tangents = float(form.stiffness[-1]), np.tan(heels)
    # The textbook's straight line holds for small angles; what the real hull adds to it is taken off the moments.
    straightened = moments - displacement * (form.lever[:-1] / np.cos(heels) - form.lever[-1] - bm * tangents)
    used = _inliers(straightened, tangents)
    (slope, intercept), residuals = _line(straightened, tangents, used)
    if slope <= 1e-12:
        raise InputError("the heel does not grow with the moment; both are positive to starboard")
    gm, km = float(1 / (slope * displacement)), float(buoyancy[2] + bm)
    scatter = float(residuals[used].std(ddof=2)) if used.sum() > 2 else None
    error = None if scatter is None else float(gm * scatter / (straightened[used].std() * used.sum() ** 0.5 * slope))
    surfaces = sum(moment for _, moment in case.liquids) / displacement
    kg = km - gm - surfaces
    centre = (
        float(buoyancy[0] + (kg - buoyancy[2]) * np.tan(np.radians(trim))),
        float(buoyancy[1] - gm * intercept),
        kg,
    )

    items = case.items(*case.declared)
    aboard = [item for item in items if item.group in ("cargo", "tank", "load")]
    own = {weight.name for weight in case.vessel.weights}
    separate = [item for item in items if item.group == "gear" or (item.group == "structure" and item.name not in own)]
    lightship = _less(Mass(displacement, centre), aboard)
    notes = ["The greatest heel is below 1°, so small errors of reading count for much."] * bool(
        np.degrees(np.ptp(heels)) < 1
    )
    notes += ["There are fewer than 6 readings, too few to find an outlier."] * (len(readings) < 6)
    notes += ["The moments go to one side only."] * bool(moments.min() >= 0 or moments.max() <= 0)
    notes += ["The scatter leaves GM uncertain by more than 2 %."] * bool(error and error > 0.02 * gm)
    notes += ["The centre of gravity comes out below the keel; check the moments' unit and the draught."] * (kg < 0)
    return InclineResult(
        draught,
        trim,
        displacement,
        km,
        gm,
        error,
        surfaces,
        kg,
        centre[0],
        centre[1],
        scatter and float(np.degrees(scatter)),
        [
            replace(r, residual=float(np.degrees(miss)), used=bool(kept))
            for r, miss, kept in zip(readings, residuals, used, strict=True)
        ],
        [(item.name, Mass(item.mass, tuple(item.at.tolist()))) for item in aboard],
        lightship,
        _less(lightship, separate),
        weight_check(case, draught, trim),
        notes,
    )
