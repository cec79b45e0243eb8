"""The `mesh` of a vessel file: which file, and how its coordinates become the vessel's."""

import base64
import importlib.util
import zlib
from pathlib import Path
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import BeforeValidator, PlainSerializer, PlainValidator, ValidationInfo, WithJsonSchema, model_validator

from wheelhouse.errors import InputError
from wheelhouse.files.models import File, Model, Point, Reading, Word, build, sized
from wheelhouse.hydrostatics.solids import Solid
from wheelhouse.units import UNITS
from wheelhouse.vessel.meshes.formats import triangles_in

_LONGEST_VESSEL = 500.0  # m
_SHORTEST_IN_MM = 5000.0  # mm: a mesh that is smaller than this and too large for metres may be in any unit
_ON_THE_CENTRELINE = 0.001  # m
Axis = Annotated[Literal["x", "y", "z", "-x", "-y", "-z"], BeforeValidator(lambda axis: str(axis).lower().lstrip("+"))]


class MeshFile(Model):
    file: File
    unit: Annotated[Literal["m", "cm", "mm", "ft", "in"], Word] | None = None
    axes: Annotated[tuple[Axis, Axis, Axis], sized(3, "[forward, to port, up], such as [x, -z, y]")] = ("x", "y", "z")
    origin: Point = (0, 0, 0)  # where the mesh's own lies, in the vessel's axes and in metres
    mirror: bool = False  # it is one side of the hull

    @model_validator(mode="after")
    def _has_three_axes(self) -> Self:
        if len({axis[-1] for axis in self.axes}) < 3:
            raise ValueError("axes must name each of x, y and z once")
        return self


def read_mesh(spec: MeshFile | Path, notes: list[str]) -> Solid:
    spec = MeshFile(file=spec) if isinstance(spec, Path) else spec
    file = spec.file
    if importlib.util.find_spec("manifold3d") is None:
        raise InputError("meshes need an extra: pip install 'wheelhouse-monitor[mesh]'", file)
    from wheelhouse.vessel.meshes.mending import Unmendable, mended

    def note(text: str) -> None:
        notes.append(f"{file.name}: {text}")

    loose = triangles_in(file)
    size, unit = float(np.ptp(loose.corners, axis=(0, 1)).max()), spec.unit
    if unit is None and _SHORTEST_IN_MM <= size <= 1000 * _LONGEST_VESSEL:
        unit = "mm"
        note(f"is {size:.0f} units long, so it is read as millimetres")
    if size * (metres := UNITS[unit or "m"][1]) > _LONGEST_VESSEL:
        raise InputError(
            f"is {size:.0f} units long, which may be cm, inches or mm; write mesh: {{file: ..., unit: ...}}", file
        )
    turning = np.array([np.eye(3)["xyz".index(axis[-1])] * (-1 if axis[0] == "-" else 1) for axis in spec.axes])
    vertices = loose.vertices @ turning.T
    placed = Solid((vertices / 1000 if unit == "mm" else vertices * metres) + spec.origin, loose.triangles)
    placed = placed.inside_out() if np.linalg.det(turning) < 0 else placed
    try:
        return mended(_both_sides(placed, file) if spec.mirror else placed, note)
    except Unmendable as error:
        raise InputError(str(error), file) from None


def _both_sides(half: Solid, file: Path) -> Solid:
    """Without the faces on the centre plane, with which a half may be closed."""
    is_central = np.abs(half.vertices[:, 1]) < _ON_THE_CENTRELINE
    vertices = np.where(is_central[:, None], half.vertices * [1, 0, 1], half.vertices)
    if vertices[half.triangles, 1].min() < 0 < vertices[half.triangles, 1].max():
        raise InputError("lies on both sides of the centreline, so it is no half; check mirror, axes and origin", file)
    triangles = half.triangles[~is_central[half.triangles].all(axis=1)]
    return Solid(
        np.vstack([vertices, vertices * [1, -1, 1]]), np.vstack([triangles, triangles[:, ::-1] + len(vertices)])
    )


def _validate(value: Any, info: ValidationInfo) -> Solid:
    if isinstance(value, Solid):
        return value
    reading = info.context if isinstance(info.context, Reading) else None
    if isinstance(value, dict) and "vertices" in value and not (reading and reading.folder):
        vertices, triangles = (zlib.decompress(base64.b64decode(value[key])) for key in ("vertices", "triangles"))
        indices = np.frombuffer(triangles, "<i4").reshape(-1, 3).astype(np.intp)
        return Solid(np.frombuffer(vertices, "<f8").reshape(-1, 3), indices)
    keys = value if isinstance(value, dict) else {"file": value}
    try:
        spec = build(MeshFile, keys, folder=reading.folder) if reading else MeshFile.model_validate(keys)
        return read_mesh(spec, reading.notes if reading else [])
    except InputError as error:
        raise ValueError(str(error)) from None


def _packed(solid: Solid) -> dict[str, str]:
    """A dumped vessel carries its meshes, so that the record and the worker need no other file."""
    arrays = {"vertices": solid.vertices.astype("<f8"), "triangles": solid.triangles.astype("<i4")}
    return {key: base64.b64encode(zlib.compress(array.tobytes())).decode() for key, array in arrays.items()}


_KEYS = {
    "file": {"type": "string"},
    "unit": {"enum": ["m", "cm", "mm", "ft", "in"]},
    "axes": {"type": "array"},
    "origin": {"type": "array"},
    "mirror": {"type": "boolean"},
}
_SCHEMA = {"anyOf": [{"type": "string"}, {"type": "object", "properties": _KEYS, "required": ["file"]}]}
Mesh = Annotated[Solid, PlainValidator(_validate), PlainSerializer(_packed), WithJsonSchema(_SCHEMA)]
