"""Hulls from STL and OBJ files. A fault is repaired only where one repair alone is possible; any other is named."""

import base64
import io
import zlib
from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any

import numpy as np
from pydantic import PlainSerializer, PlainValidator, ValidationInfo, WithJsonSchema

from wheelhouse.errors import InputError
from wheelhouse.files.models import Reading, beside
from wheelhouse.files.text import read_bytes
from wheelhouse.hydrostatics.solids import Array, Indices, Solid, lattice

MAX_TRIANGLES = 300_000
MAX_MESH_BYTES = 80_000_000
_LONGEST_VESSEL = 500.0
_WELD_DIGITS = 5


def read_mesh(file: Path, notes: list[str]) -> Solid:
    def note(text: str) -> None:
        notes.append(f"{file.name}: {text}")

    vertices, triangles = _parse(file)
    size = float(np.ptp(vertices, axis=0).max())
    if size > _LONGEST_VESSEL:
        if not 5000 <= size <= 1000 * _LONGEST_VESSEL:
            raise InputError(f"is {size:.0f} units long, which may be cm, inches or mm; export it in metres", file)
        vertices = vertices / 1000
        note(f"is {size:.0f} units long, so it is read as millimetres")
    vertices, triangles = _welded(vertices, triangles)
    triangles, shells, turned = _wound_alike(triangles, vertices, file)
    vertices, triangles, shells = _closed(vertices, triangles, shells, file, note)

    volumes = np.bincount(shells, Solid(vertices, triangles).cones)
    if np.abs(volumes).sum() < 1e-6:
        raise InputError("encloses no volume; export the hull as a closed solid", file)
    inverted = volumes[shells] < 0
    solid = Solid(vertices, np.where(inverted[:, None], triangles[:, ::-1], triangles))
    if turned or inverted.any():
        note("had triangles that faced inward, and they are turned")
    if len(volumes) > 1 and (solid.windings(lattice(solid.bounds[0], solid.bounds[1], 14)) > 1).any():
        raise InputError("has shells that overlap or lie inside one another; unite them into one outer skin", file)
    return solid


def _parse(file: Path) -> tuple[Array, Indices]:
    kind = file.suffix.lower().lstrip(".")
    if kind not in ("stl", "obj"):
        raise InputError("a mesh must be an STL or OBJ file", file)
    data = read_bytes(file, MAX_MESH_BYTES)
    too_many = InputError(f"has more than the limit of {MAX_TRIANGLES} triangles; simplify it", file)
    binary = len(data) == 84 + 50 * int.from_bytes(data[80:84], "little")
    if ((len(data) - 84) // 50 if binary else data.count(b"endfacet") + data.count(b"\nf ")) > MAX_TRIANGLES:
        raise too_many
    try:
        import trimesh
    except ImportError:
        raise InputError("meshes need an extra: pip install 'wheelhouse-monitor[mesh]'", file) from None
    if not binary:  # only the geometry is wanted, and names in other encodings would stop the parser
        lines = data.decode("ascii", "ignore").splitlines()
        data = "\n".join(line for line in lines if kind == "stl" or line.startswith(("v ", "f "))).encode()
    try:
        mesh = trimesh.load_mesh(io.BytesIO(data), file_type=kind, process=False)
        vertices, triangles = np.array(mesh.vertices, dtype=float), np.array(mesh.faces, dtype=np.intp)
    except Exception as error:  # the parsers raise whatever the damage happens to cause
        raise InputError(f"is not a readable {kind.upper()} file ({error}); export it again", file) from None
    if len(triangles) > MAX_TRIANGLES:
        raise too_many
    if len(triangles) < 4 or not np.isfinite(vertices).all() or triangles.max() >= len(vertices):
        raise InputError(f"holds no usable solid; export it again as {kind.upper()}", file)
    return vertices, triangles


def _welded(vertices: Array, triangles: Indices) -> tuple[Array, Indices]:
    corners = vertices[triangles].reshape(-1, 3)
    _, first, same = np.unique(corners.round(_WELD_DIGITS) + 0.0, axis=0, return_index=True, return_inverse=True)
    triangles = same.reshape(-1, 3)
    return corners[first], triangles[(triangles != np.roll(triangles, 1, axis=1)).all(axis=1)]


def _edges(triangles: Indices) -> tuple[Indices, Indices, Indices]:
    """Each triangle's three edges, a number for each that ignores direction, and the direction as 1 or -1."""
    edges = np.stack([triangles, np.roll(triangles, -1, axis=1)], axis=2).reshape(-1, 2)
    _, numbers = np.unique(edges.min(axis=1) * (edges.max() + 1) + edges.max(axis=1), return_inverse=True)
    return edges, numbers, np.where(edges[:, 0] < edges[:, 1], 1, -1)


def _wound_alike(triangles: Indices, vertices: Array, file: Path) -> tuple[Indices, Indices, bool]:
    """Turns triangles to agree with their neighbours, and numbers the connected shells."""
    if len(triangles) < 4:
        raise InputError("encloses no volume; export the hull as a closed solid", file)
    edges, numbers, directions = _edges(triangles)
    uses = np.bincount(numbers)
    crowded = (uses > 2) & (np.bincount(numbers, directions) != 0)
    if crowded.any():
        x, y, z = vertices[edges[crowded[numbers]][0, 0]]
        raise InputError(f"has inner or doubled faces near [{x:.2f}, {y:.2f}, {z:.2f}]; keep only the outer skin", file)
    shared = np.flatnonzero(uses[numbers] == 2)
    first, second = shared[np.argsort(numbers[shared], kind="stable")].reshape(-1, 2).T
    neighbours: list[list[tuple[int, bool]]] = [[] for _ in triangles]
    clashes = directions[first] == directions[second]
    for one, other, clash in zip((first // 3).tolist(), (second // 3).tolist(), clashes.tolist(), strict=True):
        neighbours[one].append((other, clash))
        neighbours[other].append((one, clash))
    shells, turned, count = [-1] * len(triangles), [False] * len(triangles), 0
    for seed in range(len(triangles)):
        if shells[seed] < 0:
            shells[seed], count, waiting = count, count + 1, [seed]
            while waiting:
                this = waiting.pop()
                for other, clash in neighbours[this]:
                    if shells[other] < 0:
                        shells[other], turned[other] = shells[this], turned[this] != clash
                        waiting.append(other)
    return np.where(np.array(turned)[:, None], triangles[:, ::-1], triangles), np.array(shells), any(turned)


def _closed(
    vertices: Array, triangles: Indices, shells: Indices, file: Path, note: Callable[[str], None]
) -> tuple[Array, Indices, Indices]:
    """Covers gaps that are flat and small. A large one may be a missing deck, and then buoyancy would be invented."""
    edges, numbers, directions = _edges(triangles)
    loose = np.flatnonzero(np.bincount(numbers, directions)[numbers] != 0)
    following = {int(edges[edge, 0]): edge for edge in loose}
    corners = vertices[triangles]
    skin = np.linalg.norm(np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]), axis=1).sum() / 2
    tangled = len(following) < len(loose)
    patches: list[tuple[int, int, int, int]] = []
    while following:
        edge = following.pop(next(iter(following)))
        ring = [int(edges[edge, 0])]
        while int(edges[edge, 1]) in following:
            edge = following.pop(int(edges[edge, 1]))
            ring.append(int(edges[edge, 0]))
        rim = vertices[ring] - vertices[ring].mean(axis=0)
        area = np.linalg.norm(np.cross(rim, np.roll(rim, -1, axis=0)).sum(axis=0)) / 2
        flat = len(ring) < 4 or np.linalg.svd(rim, compute_uv=False)[-1] < 0.005 * len(ring) ** 0.5
        if tangled or edges[edge, 1] != ring[0] or not flat or area > 0.02 * skin:
            x, y, z = vertices[ring].mean(axis=0)
            raise InputError(
                f"is open around [{x:.2f}, {y:.2f}, {z:.2f}]; close it, deck included, and export it again", file
            )
        patches += [(ring[0], ring[k + 1], ring[k], shells[edge // 3]) for k in range(1, len(ring) - 1)]
    if not patches:
        return vertices, triangles, shells
    note(f"had small flat gaps, which {len(patches)} added triangles cover")
    added = np.array(patches, dtype=np.intp)
    return vertices, np.vstack([triangles, added[:, :3]]), np.concatenate([shells, added[:, 3]])


def _validate(value: Any, info: ValidationInfo) -> Solid:
    if isinstance(value, Solid):
        return value
    if isinstance(value, dict) and not (isinstance(info.context, Reading) and info.context.folder):
        vertices, triangles = (zlib.decompress(base64.b64decode(value[key])) for key in ("vertices", "triangles"))
        indices = np.frombuffer(triangles, "<i4").reshape(-1, 3).astype(np.intp)
        return Solid(np.frombuffer(vertices, "<f8").reshape(-1, 3), indices)
    try:
        return read_mesh(beside(value, info), info.context.notes if info.context else [])
    except InputError as error:
        raise ValueError(str(error)) from None


def _packed(solid: Solid) -> dict[str, str]:
    """A dumped vessel carries its meshes, so that the record and the worker need no other file."""
    arrays = {"vertices": solid.vertices.astype("<f8"), "triangles": solid.triangles.astype("<i4")}
    return {key: base64.b64encode(zlib.compress(array.tobytes())).decode() for key, array in arrays.items()}


Mesh = Annotated[Solid, PlainValidator(_validate), PlainSerializer(_packed), WithJsonSchema({"type": "string"})]
