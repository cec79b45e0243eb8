"""Whether a hull from a mesh plainly does not fit its own file: one in feet, on its side, or with another origin.

Each test is of the file against itself, so a mesh may keep any coordinates that the other keys share.
"""

from collections.abc import Iterator

import numpy as np

from wheelhouse.files.models import Finding
from wheelhouse.hydrostatics.cutting import Bodies, water_axes
from wheelhouse.hydrostatics.solids import Solid
from wheelhouse.vessel.model import Vessel

_OFF_CENTRE = 0.3  # share of the length or breadth: with its weight further from the middle, a hull stands on end
_BELOW_BASE = 0.15  # share of the greatest displacement: more than any sonar dome, skeg or propeller has
_LIGHTEST = 0.03  # share of the hull's buoyancy: plastic floats weigh 7 %, and any hull in feet under 3 %
_REMEDY = "write mesh: {file: ..., unit: ..., axes: ..., origin: ...}"


def _volume_below(solids: list[Solid], *heights: float) -> list[float]:
    cut = Bodies([[(solid, 1.0) for solid in solids]]).cut(
        water_axes(*np.zeros((2, len(heights)))), np.array([heights])
    )
    return list(cut.volume[0].tolist())


def mesh_findings(vessel: Vessel) -> Iterator[Finding]:
    parts = [part for part in vessel.hull if not part.optional]
    meshed = next((at for at, part in enumerate(vessel.hull) if part.mesh and not part.optional), None)
    weights = [(weight.mass, *weight.at[:2]) for weight in vessel.weights]
    weights += [(part.mass, *part.centre[:2]) for part in parts if part.mass and part.centre]
    if gear := vessel.crane or vessel.backhoe:
        weights.append((gear.superstructure.mass, *gear.slew_centre))
    masses, places = np.array(weights)[:, 0], np.array(weights)[:, 1:]
    if meshed is None or masses.sum() <= 0:
        return
    solids, path = [part.solid for part in parts], ("hull", meshed, "mesh")
    low, high = (
        np.min([solid.bounds[0] for solid in solids], axis=0),
        np.max([solid.bounds[1] for solid in solids], axis=0),
    )
    spans = ", ".join(
        f"{axis} {start:.3g} to {end:.3g}" for axis, start, end in zip("xyz", low + 0.0, high + 0.0, strict=True)
    )

    def misfit(what: str) -> Finding:
        return path, f"spans {spans} m, and {what}; {_REMEDY}"

    x, y = masses @ places / masses.sum()
    below_base, at_deepest = _volume_below(solids, 0, vessel.max_draught)
    if masses.sum() < _LIGHTEST * sum(solid.volume for solid in solids) * vessel.water_density:
        yield misfit(f"is far too large for a lightship of {masses.sum():g} t. It may be in feet or centimetres")
    elif abs(y - (low[1] + high[1]) / 2) > _OFF_CENTRE * (high[1] - low[1]):
        causes = "have y up, be one half (mirror: true), or have its origin off the centreline"
        yield misfit(f"the weights lie at y = {y:.3g}. It may {causes}")
    elif abs(x - (low[0] + high[0]) / 2) > _OFF_CENTRE * (high[0] - low[0]):
        yield misfit(f"the weights lie at x = {x:.3g}. Its origin must be at the stern, and x run forward")
    elif below_base > _BELOW_BASE * at_deepest:
        yield misfit("much of it lies below the keel at z = 0. Its origin may be at the waterline")
    elif low[2] > vessel.max_draught / 2:
        yield misfit("so it stands far above the keel at z = 0. Check its origin")
