"""Where a hull comes to rest, for many loadings at once, with liquids that really shift.

Heel, trim and the level in the hull and in each tank are found together by Newton's method; the derivatives are the
second moments of the water planes, which `Bodies.cut` gives exactly. Three guards make that safe:

- the attitude moves only while every level is nearly right; otherwise the levels close in alone, within a bracket;
- it moves a few degrees at most, and always the way the net moment turns it, so it stops at the first stable
  equilibrium on its way and never at an unstable one;
- a row counts as afloat only when volume and both moments balance and both stiffnesses are positive.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property
from typing import NamedTuple

import numpy as np

from wheelhouse.hydrostatics.cutting import Bodies, Cut, water_axes
from wheelhouse.hydrostatics.solids import Array, Indices, Mask, Solid

CAPSIZED = float(np.radians(80))
_STRIDE = float(np.radians(3.5))
# Radians, of the last step. That step is still taken, so what remains is of the order of its square.
_FINE, _QUICK = 5e-5, 6e-4
_LEVEL_TOLERANCE = 4  # metres for each radian of those
_ITERATIONS = 200


class Outcome(IntEnum):
    AFLOAT = 0
    CAPSIZES = 1
    SINKS = 2
    UNSOLVED = 3


@dataclass(frozen=True)
class Loading:
    """One loading a row. Masses are in t and moments in t·m."""

    mass: Array  # of everything but the liquids
    moment: Array  # (3, row), of the same, about the origin
    liquids: Array  # (tank, row), volumes
    heeling: Array | float = 0.0  # to starboard
    trimming: Array | float = 0.0  # bow up


@dataclass(frozen=True)
class Positions:
    """Rows that are not afloat keep the attitude at which they were given up, which tells the side they fell to."""

    state: Array  # heel and trim in radians, then the level in the hull and in each tank
    outcome: Indices
    displacement: Array
    lever: Array  # GZ
    stiffness: Array  # the slope of GZ, free to trim, in metres a radian

    @property
    def heel(self) -> Array:
        return np.degrees(self.state[0])  # type: ignore[no-any-return]

    @property
    def trim(self) -> Array:
        return np.degrees(self.state[1])  # type: ignore[no-any-return]

    @property
    def level(self) -> Array:
        return self.state[2]  # type: ignore[no-any-return]

    @property
    def afloat(self) -> Mask:
        return self.outcome == Outcome.AFLOAT  # type: ignore[no-any-return]

    @cached_property
    def up(self) -> Array:
        heel, trim = self.state[:2]
        cos_trim = np.cos(trim)
        return np.array([np.sin(trim), np.sin(heel) * cos_trim, np.cos(heel) * cos_trim])

    def heights(self, points: Array) -> Array:
        """Above the water, as (point, row)."""
        return points @ self.up - self.level


class Upright(NamedTuple):
    """Held on an even keel. The centres are (3, row)."""

    displacement: Array
    level: Array
    gravity: Array
    buoyancy: Array


class Floater:
    """A hull with its slack tanks. A hull solid's share is 1, or minus its permeability where it is flooded."""

    def __init__(
        self, hull: Sequence[tuple[Solid, float]], density: float, tanks: Sequence[tuple[Solid, float]] = ()
    ) -> None:
        self.density = density
        self.bodies = Bodies([hull, *([(solid, 1.0)] for solid, _ in tanks)])
        self.densities = np.array([-density, *(liquid for _, liquid in tanks)])[:, None]
        bodies = self.bodies
        self._levels = bodies.middle[:, 2:] + bodies.half_size[:, 2:] * np.linspace(-1, 1, 33)
        upright = bodies.cut(water_axes(np.zeros(33), np.zeros(33)), self._levels)
        self._volumes = upright.volume

    @property
    def buoyancy(self) -> float:
        """The mass at which it sinks."""
        return float(self.bodies.capacity[0] * self.density)

    def upright_levels(self, volumes: Array) -> Array:
        """Close guesses, (body, row), of the levels that hold these volumes on an even keel."""
        return np.array([np.interp(*table) for table in zip(volumes, self._volumes, self._levels, strict=True)])

    def hold(
        self, volumes: Array, heel: Array | float = 0, trim: float = 0, hull_level: float | None = None
    ) -> tuple[Array, Cut]:
        """The levels that hold these volumes at a given attitude in radians, and the cut there.

        With a `hull_level`, only the tanks' levels are looked for.
        """
        bodies, capacity = self.bodies, self.bodies.capacity[:, None]
        volumes = np.clip(volumes, 1e-7 * capacity, (1 - 1e-7) * capacity)
        axes = water_axes(np.full(volumes.shape[1], heel), np.full(volumes.shape[1], trim))
        middle, reach = bodies.middle @ axes[2], bodies.half_size @ np.abs(axes[2])
        low, high = middle - reach, middle + reach
        levels = self.upright_levels(volumes) * axes[2, 2] + bodies.centroid[:2].T @ axes[2, :2]
        for _ in range(_ITERATIONS):
            levels = np.where((low <= levels) & (levels <= high), levels, (low + high) / 2)
            if hull_level is not None:
                levels[0] = hull_level
            cut = bodies.cut(axes, levels)
            missing = volumes - cut.volume
            if (np.abs(missing) < 1e-8 * capacity)[0 if hull_level is None else 1 :].all():
                return levels, cut
            low, high = np.where(missing > 0, levels, low), np.where(missing < 0, levels, high)
            levels = levels + missing / np.maximum(cut.area, 1e-9)
        raise ArithmeticError("no level holds the volume")

    def level_for(self, mass: float, heel: float, trim: float) -> float:
        """At which the hull displaces this mass, at an attitude in radians."""
        volumes = self.bodies.capacity[:, None] / 2
        volumes[0] = mass / self.density
        return float(self.hold(volumes, heel, trim)[0][0, 0])

    def volumes(self, loading: Loading) -> Array:
        """What the hull displaces and what each tank holds."""
        displacement = loading.mass + (self.densities[1:] * loading.liquids).sum(axis=0)
        return np.vstack([displacement / self.density, loading.liquids])

    def upright(self, loading: Loading) -> Upright:
        volumes = self.volumes(loading)
        liquid, displacement = self.densities[1:] * loading.liquids, volumes[0] * self.density
        levels, cut = self.hold(volumes)
        centres = cut.moment / cut.volume
        gravity = (loading.moment + (liquid * centres[:, 1:]).sum(axis=1)) / displacement
        return Upright(displacement, levels[0], gravity, centres[:, 0])

    def settle(
        self, loading: Loading, start: Array | None = None, give_up: float = CAPSIZED, quick: bool = False
    ) -> Positions:
        """Free to sink, heel and trim, from upright or from the `state` of a near position (NaN where none is).

        `quick` saves a step, and leaves up to a thousandth of a degree.
        """
        return self._solve(loading, None, start, give_up, _QUICK if quick else _FINE)

    def incline(self, loading: Loading, heel: Array, start: Array | None = None) -> Positions:
        """Held at `heel` radians, free to sink and trim."""
        return self._solve(loading, heel, start, CAPSIZED, _FINE)

    def _solve(
        self, loading: Loading, heel: Array | None, start: Array | None, give_up: float, tolerance: float
    ) -> Positions:
        bodies, rows = self.bodies, len(loading.mass)
        liquid = self.densities[1:] * loading.liquids
        displacement, volumes = loading.mass + liquid.sum(axis=0), self.volumes(loading)
        fill = volumes / bodies.capacity[:, None]
        sinks = ~(fill[0] < 1 - 1e-9)
        # An empty or full tank has no surface: it weighs as a solid, and is cut half full to no effect.
        free = (fill > 1e-6) & (fill < 1 - 1e-6)
        free[0] = ~sinks
        moment = loading.moment + bodies.centroid[:, 1:] @ (liquid * ~free[1:])
        volumes = np.where(free, volumes, bodies.capacity[:, None] / 2)
        outer = np.empty((2, rows))
        outer[0], outer[1] = loading.trimming, loading.heeling

        if start is None:
            state = self._start(volumes, heel)
        else:
            cold = np.isnan(start).any(axis=0)
            state = np.where(cold, self._start(volumes, heel), start) if cold.any() else start.copy()
        search = _Search(bodies, state, volumes, self.densities * free, moment, outer, heel is None)
        result = np.zeros((len(state) + 3, rows))
        with np.errstate(divide="ignore", invalid="ignore"):
            search.run(result, sinks, give_up, tolerance)
        state, (lever, stiffness, outcome) = result[:-3], result[-3:]
        state[2, sinks] = bodies.middle[0, 2] + 2 * bodies.half_size[0, 2]
        outcome[sinks] = Outcome.SINKS
        return Positions(state, outcome.astype(np.intp), displacement, lever / displacement, stiffness / displacement)

    def _start(self, volumes: Array, heel: Array | None) -> Array:
        state = np.zeros((2 + len(volumes), volumes.shape[1]))
        state[2:] = self.upright_levels(volumes)
        if heel is not None:
            state[0] = heel
            state[2:] = state[2:] * np.cos(heel) + self.bodies.centroid[1, :, None] * np.sin(heel)
        return state


class _Search:
    """The rows of one solve that are still moving."""

    def __init__(
        self, bodies: Bodies, state: Array, volumes: Array, densities: Array, moment: Array, outer: Array, free: bool
    ) -> None:
        self.bodies, self.free_to_heel = bodies, free
        self.state, self.volumes, self.densities, self.moment, self.outer = state, volumes, densities, moment, outer
        self.rows = np.arange(state.shape[1])
        self.stride = np.full((2, len(self.rows)), _STRIDE)
        self.last_turn = np.zeros_like(self.stride)
        self.below = np.full_like(volumes, -np.inf)
        self.above = np.full_like(volumes, np.inf)

    def run(self, result: Array, sinks: Mask, give_up: float, tolerance: float) -> None:
        if sinks.any():
            self._keep(~sinks)
        for iteration in range(_ITERATIONS):
            if not len(self.rows):
                return
            lever, stiffness, balanced = self._step(iteration, tolerance)
            fallen = (np.abs(self.state[int(not self.free_to_heel) : 2]) > give_up).any(axis=0)
            done = balanced | fallen
            finished = np.count_nonzero(done)
            # Rows that balance stay put, so a small batch is cheaper left whole than sorted out.
            if finished == len(done) or (finished and (finished > 24 or fallen.any() or iteration > 6)):
                outcome = np.where(fallen, Outcome.CAPSIZES, Outcome.AFLOAT)
                result[:, self.rows[done]] = np.vstack([self.state, lever, stiffness, outcome])[:, done]
                if finished == len(done):
                    return
                self._keep(~done)
        result[:-3, self.rows] = np.nan_to_num(self.state)
        result[-1, self.rows] = Outcome.UNSOLVED

    def _keep(self, kept: Mask) -> None:
        rows = np.flatnonzero(kept)
        for name in (
            "state",
            "volumes",
            "densities",
            "moment",
            "outer",
            "rows",
            "stride",
            "last_turn",
            "below",
            "above",
        ):
            setattr(self, name, getattr(self, name).take(rows, axis=-1))

    def _step(self, iteration: int, tolerance: float) -> tuple[Array, Array, Mask]:
        levels = self.state[2:]
        axes = water_axes(self.state[0], self.state[1])
        cut = self.bodies.cut(axes, levels)
        missing = self.volumes - cut.volume
        area = np.maximum(cut.area, 1e-9)
        rise, centre = missing / area, cut.area_moment / area
        distance = np.abs(rise)
        near = (distance < self.bodies.half_size[:, 2:] * (0.4 if iteration < 12 else 0.002)).all(axis=0)

        turn, lever, stiffness, stable = self._turn(axes, cut, missing, centre)
        balanced = stable & (np.maximum(np.abs(turn).max(axis=0), distance.max(axis=0) / _LEVEL_TOLERANCE) < tolerance)
        if near.all():
            self.below.fill(-np.inf)
            self.above.fill(np.inf)
        else:
            turn = np.where(near, turn, 0)
            rise = self._bracketed(axes[2], levels, rise, np.asarray(near))
        if iteration > 4:
            self.stride = np.where(turn * self.last_turn < 0, np.maximum(self.stride / 2, 2 * tolerance), self.stride)
            self.last_turn = np.where(near, turn, self.last_turn)
        levels += rise + centre[0] * turn[1] + centre[1] * (axes[0, 0] * turn[0])
        self.state[:2] += turn
        return lever, stiffness, balanced

    def _turn(self, axes: Array, cut: Cut, missing: Array, centre: Array) -> tuple[Array, Array, Array, Mask]:
        """The step in heel and trim, then the righting moment, its slope, and whether the position is stable."""
        cut.moment[:2] += missing * centre
        cut.moment[2] += missing * self.state[2:]
        fore, port, up = np.einsum("ijr,jr->ir", axes, self.moment) + (self.densities * cut.moment).sum(axis=1)
        cut.inertia[:2] -= cut.area_moment * centre
        cut.inertia[2] -= cut.area_moment[0] * centre[1]
        lengthwise, across, product = -(self.densities * cut.inertia).sum(axis=1)
        cos_trim, sin_trim = axes[0, 0], axes[2, 0]

        trim_stiffness = lengthwise - up
        coupling = cos_trim * product - sin_trim * port
        trimming = self.outer[0] - fore
        lever = port + product * trimming / trim_stiffness
        stiffness = cos_trim * (across - up) + sin_trim * fore - product * coupling / trim_stiffness
        stable = trim_stiffness > 0
        turn = np.zeros((2, len(fore)))
        if self.free_to_heel:
            # The stiffer the hull, the straighter its curve, and the less a long step can overshoot.
            gm = stiffness / (self.volumes[0] * -self.densities[0])
            turn[0] = _toward(self.outer[1] - lever, stiffness, self.stride[0] * (gm / 2).clip(1, 2.5))
            stable &= stiffness > 0
        turn[1] = _toward(trimming - coupling * turn[0], trim_stiffness, self.stride[1])
        return turn, lever + stiffness * turn[0], stiffness, stable

    def _bracketed(self, up: Array, levels: Array, rise: Array, near: Mask) -> Array:
        """Newton's step in level, or a bisection where that would leave what is known."""
        middle, reach = self.bodies.middle @ up, self.bodies.half_size @ np.abs(up)
        below = np.maximum(np.where(rise > 0, levels, self.below), middle - reach)
        above = np.minimum(np.where(rise < 0, levels, self.above), middle + reach)
        self.below, self.above = np.where(near, -np.inf, below), np.where(near, np.inf, above)
        target = levels + rise
        return np.where(near | ((below <= target) & (target <= above)), rise, (below + above) / 2 - levels)


def _toward(moment: Array, stiffness: Array, stride: Array) -> Array:
    """Newton's step, cut to the stride; a full stride the way the moment turns where there is no stiffness."""
    step = np.where(stiffness > 0, moment / stiffness, np.copysign(stride, moment))
    return np.minimum(np.maximum(step, -stride), stride)
