"""How full the tanks are: as declared, and at the extremes of their working ranges."""

from collections.abc import Mapping

import numpy as np

from wheelhouse.files.yaml_tree import plain_key
from wheelhouse.hydrostatics.solids import Array
from wheelhouse.vessel.condition import Condition
from wheelhouse.vessel.model import Vessel


def fillings_to_try(vessel: Vessel, condition: Condition) -> Array:
    """In percent, as (state, tank). The declared filling, then the working ranges' extremes to each side and end."""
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


def with_fillings(condition: Condition, fillings: Mapping[str, float]) -> Condition:
    changed = set(map(plain_key, fillings))
    kept = {name: filling for name, filling in condition.tanks.items() if plain_key(name) not in changed}
    return condition.model_copy(update={"tanks": kept | dict(fillings)})
