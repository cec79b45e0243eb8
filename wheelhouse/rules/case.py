"""A vessel in one condition, made ready for the solver. Only the gear's place and its load are left open."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from wheelhouse.files.yaml_tree import plain_key
from wheelhouse.hydrostatics.cutting import Bodies, water_axes
from wheelhouse.hydrostatics.equilibrium import Floater, Loading
from wheelhouse.hydrostatics.solids import Array, Indices, Mask
from wheelhouse.rules.criteria import limits_for
from wheelhouse.rules.crowding import people_items
from wheelhouse.rules.gear import gear_of
from wheelhouse.rules.spoil import Item, hold_as_tank, ladder_solid, proof_load, suction_items
from wheelhouse.vessel.checks import attached_parts
from wheelhouse.vessel.condition import Condition
from wheelhouse.vessel.model import Vessel
from wheelhouse.vessel.shapes import HullPart


@dataclass(frozen=True)
class Places:
    """Positions of the gear, each with a weight that the condition does not declare."""

    radius: Array
    slew: Array
    extra: Array  # (4, place): its mass, and its moments in x, y and z

    @classmethod
    def of(cls, radius: ArrayLike, slew: ArrayLike, extra: ArrayLike = (0, 0, 0, 0)) -> "Places":
        radii, slews = (np.ravel(values).astype(float) for values in np.broadcast_arrays(radius, slew))
        return cls(radii, slews, np.zeros((4, len(radii))) + np.reshape(extra, (4, -1)))

    def take(self, rows: Indices) -> "Places":
        return Places(self.radius.take(rows), self.slew.take(rows), self.extra.take(rows, axis=1))

    @cached_property
    def bearing(self) -> Array:
        """The boom's direction in x and y."""
        slew = np.radians(self.slew)
        return np.array([np.cos(slew), -np.sin(slew)])


class Case:
    def __init__(self, vessel: Vessel, condition: Condition, fillings: Sequence[Sequence[float]] | None = None) -> None:
        """`fillings` are the states of the tanks to judge, in percent; by default the declared one comes first."""
        self.vessel, self.condition = vessel, condition
        self.limits = limits_for(vessel, condition)
        self.gear = gear_of(vessel)
        self.parts = attached_parts(vessel, condition)
        corners = np.vstack([part.solid.bounds for part in self.parts])
        self.bounds: Array = np.array([corners.min(axis=0), corners.max(axis=0)])
        self.middle = float(self.bounds[:, 0].mean())
        self.tanks = list(vessel.tanks)  # and last, a hold of liquefied cargo
        self.fillings = _fillings(vessel, condition)
        solid_cargo = []
        if hold := hold_as_tank(vessel, condition):
            if condition.liquefied:
                self.tanks.append(hold[0])
                self.fillings = np.column_stack([self.fillings, np.full(len(self.fillings), hold[1])])
            else:
                stowed = Floater([(hold[0].solid, 1.0)], 1).hold(np.array([[hold[0].capacity * hold[1] / 100]]))[1]
                solid_cargo.append(
                    Item("cargo", "cargo in the hold", condition.cargo, (stowed.moment / stowed.volume)[:, 0, 0])
                )
        if fillings is not None:
            self.fillings = np.array(fillings, dtype=float)

        self.deck = _edge(self.parts, top=True)
        self.bottom = _edge(self.parts, top=False)
        present = {plain_key(part.name) for part in self.parts}
        ajar = set(map(plain_key, condition.open))
        self.openings = [
            hole.model_copy(update={"weathertight": False}) if plain_key(hole.name) in ajar else hole
            for hole in vessel.openings
            if hole.part is None or plain_key(hole.part) in present
        ]
        self.opening_points = np.array([hole.at for hole in self.openings], dtype=float).reshape(-1, 3)
        self.opening_limits = np.array(
            [self.limits.weathertight if hole.weathertight else self.limits.unprotected for hole in self.openings]
        )

        self.fixed = [Item("structure", weight.name, weight.mass, np.array(weight.at)) for weight in vessel.weights]
        self.fixed += [
            Item("structure", part.name, part.mass, np.array(part.centre)) for part in self.parts if part.mass
        ]
        self.fixed += [Item("cargo", weight.name, weight.mass, np.array(weight.at)) for weight in condition.weights]
        self.fixed += solid_cargo + suction_items(vessel, condition) + people_items(vessel, condition)
        self._solid = np.outer(_total(self.fixed), np.ones(len(self.fillings)))
        self._slack: list[int] = []
        self._volumes = self.fillings.T / 100 * np.array([tank.capacity for tank in self.tanks])[:, None]
        for number, (tank, volumes) in enumerate(zip(self.tanks, self._volumes, strict=True)):
            if tank.soundings:
                # A table knows the liquid only upright, so its surface counts as the usual rise of the centre.
                x, y, z, inertia = np.array([tank.sounded(volume) for volume in volumes]).T
                self._solid += tank.density * np.array([volumes, volumes * x, volumes * y, volumes * z + inertia])
            elif np.isin(self.fillings[:, number], (0, 100)).all():
                self._solid += tank.density * np.outer(np.append(1, tank.centre), volumes)
            else:
                self._slack.append(number)
        flooded = set(map(plain_key, condition.flooded))
        ladder = ladder_solid(vessel, condition)
        self._ladder = Bodies([[(ladder, vessel.water_density)]]) if ladder else None
        self.buoyant = [(solid, 1.0) for solid in (*(part.solid for part in self.parts), ladder) if solid]
        self.slack_tanks = [(self.tanks[number].solid, self.tanks[number].density) for number in self._slack]
        self.floater = Floater(
            self.buoyant
            + [(space.solid, -space.permeability) for space in vessel.compartments if plain_key(space.name) in flooded],
            vessel.water_density,
            self.slack_tanks,
        )

    @cached_property
    def declared(self) -> tuple[Places, float]:
        """The place and load that the condition gives, or the stowed gear."""
        lift = self.condition.crane
        if self.gear is None:
            return Places.of(0, 0), 0.0
        if lift is None:
            return Places.of(self.gear.stowed.radius, self.gear.stowed.slew), 0.0
        load = proof_load(self.vessel, self.condition) if lift.load is None else lift.load
        return Places.of(lift.radius, lift.slew), load

    def loading(self, places: Places, load: ArrayLike, filling: Indices | None = None) -> Loading:
        """In calm water: one row a place, with the load at the tip."""
        filling = np.zeros(len(places.radius), dtype=np.intp) if filling is None else filling
        total = self._solid.take(filling, axis=1) + places.extra
        if self.gear:
            pose, load = self.gear.pose(places.radius), np.asarray(load)
            mass = self.gear.mass + load + np.zeros_like(places.radius)
            total[0] += mass
            total[1:3] += np.outer(self.gear.spec.slew_centre, mass)
            total[1:3] += places.bearing * (pose.outward + load * places.radius)
            total[3] += pose.upward + load * pose.tip_height
        return Loading(total[0], total[1:], self._volumes[self._slack].take(filling, axis=1))

    @cached_property
    def liquids(self) -> list[tuple[Item, float]]:
        """Each tank's declared contents on an even keel, with its free-surface moment in t·m."""
        slack = self._volumes[self._slack, :1]
        volumes = np.vstack([self.floater.bodies.capacity[:1, None] / 2, slack])
        _, cut = self.floater.hold(volumes)
        found = []
        for number, tank in enumerate(self.tanks):
            volume = float(self._volumes[number, 0])
            if volume <= 0:
                continue
            if tank.soundings:
                centre, inertia = tank.sounded(volume)[:3], tank.sounded(volume)[3]
            elif self.fillings[0, number] == 100:
                centre, inertia = tank.centre, 0
            else:
                body = 1 + self._slack.index(number)
                centre = cut.moment[:, body, 0] / cut.volume[body, 0]
                inertia = cut.inertia[1, body, 0] - cut.area_moment[1, body, 0] ** 2 / cut.area[body, 0]
            found.append((Item("tank", tank.name, volume * tank.density, centre), float(inertia * tank.density)))
        return found

    @cached_property
    def slack_total(self) -> Array:
        """The mass and moments, on an even keel, of the liquids that `loading` gives as volumes."""
        slack = {self.tanks[number].name for number in self._slack}
        return _total([item for item, _ in self.liquids if item.name in slack])

    @cached_property
    def resting_total(self) -> Array:
        """The mass and moments of everything but the gear and its load."""
        return np.asarray(self._solid[:, 0] + self.slack_total)

    @cached_property
    def deck_quarters(self) -> list[Mask]:
        """Which points of the deck edge lie starboard aft, port aft, starboard forward and port forward."""
        assert self.deck is not None
        offsets = self.deck[:, :2] - (self.deck[:, :2].min(axis=0) + self.deck[:, :2].max(axis=0)) / 2
        masks = [(x * offsets[:, 0] >= 0) & (y * offsets[:, 1] >= 0) for x in (-1, 1) for y in (-1, 1)]
        return [mask if mask.any() else ~mask for mask in masks]

    def ladder_buoyancy(self, heel: float, trim: float, level: float) -> Array:
        """As a mass and its moments, at an attitude in degrees."""
        if self._ladder is None:
            return np.zeros(4)
        axes = water_axes(np.radians([heel]), np.radians([trim]))
        cut = self._ladder.cut(axes, np.array([[level]]))
        return np.append(cut.volume, axes[..., 0].T @ cut.moment[:, 0, 0])

    def items(self, place: Places, load: float) -> list[Item]:
        """Every weight on board."""
        items = self.fixed + [item for item, _ in self.liquids]
        if self.gear:
            pose, axis, bearing = (
                self.gear.pose(place.radius),
                np.array(self.gear.spec.slew_centre),
                place.bearing[:, 0],
            )
            if mass := self.gear.mass:
                at = np.append(axis + bearing * pose.outward / mass, pose.upward / mass)
                items.append(Item("gear", "slewing gear", mass, at))
            if load:
                items.append(Item("load", "load", load, np.append(axis + bearing * place.radius, pose.tip_height)))
        return items

    @cached_property
    def waterline_length(self) -> float:
        """On an even keel, in the declared condition."""
        level = float(self.floater.upright(self.loading(*self.declared)).level[0])
        return float(np.ptp(np.vstack([part.solid.section(2, level) for part in self.parts])[..., 0]))

    def draught(self, up: Array, level: Array) -> Array:
        """Amidships on the centreline."""
        return np.asarray((level - up[0] * self.middle) / up[2])


def _total(items: Sequence[Item]) -> Array:
    return sum((item.mass * np.append(1, item.at) for item in items), np.zeros(4))


def _fillings(vessel: Vessel, condition: Condition) -> Array:
    """The declared filling; then, for 17-7.4.5, the extremes of the working ranges toward each side and end."""
    given = {plain_key(name): filling for name, filling in condition.tanks.items()}
    declared = np.array([given.get(plain_key(tank.name), 0.0) for tank in vessel.tanks], dtype=float)
    if not any(tank.working_range for tank in vessel.tanks):
        return declared[None]
    least, most = np.array([tank.working_range or (f, f) for tank, f in zip(vessel.tanks, declared, strict=True)]).T
    offsets = np.array([tank.centre[:2] for tank in vessel.tanks]) - vessel.bounds.mean(axis=0)[:2]
    offsets /= np.ptp(vessel.bounds, axis=0)[:2]
    states = [declared, least, most, np.clip(50, least, most)]
    for x in (-1, 0, 1):
        for y in (-1, 0, 1):
            states += [np.where(offsets @ (x, y) > side, most, least) for side in (-1e-6, 1e-6)]
    return np.array(list(dict.fromkeys(map(tuple, states))))


def _edge(parts: Sequence[HullPart], *, top: bool) -> Array | None:
    """The deck edge or the bottom's, or None where a part's is unknown. A face that other parts cover is no edge."""
    edges = []
    for part in parts:
        given = part.deck_edge if top else part.bottom_edge
        points = part.deck if top else part.bottom
        if points is None:
            return None
        if given or len(parts) == 1 or not _covered(points, [other for other in parts if other is not part], top).all():
            edges.append(points)
    return np.vstack(edges)


def _covered(outline: Array, others: Sequence[HullPart], top: bool) -> Mask:
    centre = outline.mean(axis=0)
    rim = np.vstack([outline + share * (np.roll(outline, 1, axis=0) - outline) for share in np.arange(8) / 8])
    probes = np.vstack([centre, centre + 0.9999 * (rim - centre)]) + np.array([0, 0, 0.001 if top else -0.001])
    touching = [part for part in others if part.solid.bounds[0, 2] < probes[0, 2] < part.solid.bounds[1, 2]]
    return sum((part.solid.contains(probes) for part in touching), np.zeros(len(probes))) > 0


def with_fillings(condition: Condition, fillings: Mapping[str, float]) -> Condition:
    changed = set(map(plain_key, fillings))
    kept = {name: filling for name, filling in condition.tanks.items() if plain_key(name) not in changed}
    return condition.model_copy(update={"tanks": kept | dict(fillings)})
