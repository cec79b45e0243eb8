"""STL and OBJ as programs really write them. Only the geometry is read."""

import re
from pathlib import Path

import numpy as np

from wheelhouse.errors import InputError
from wheelhouse.files.text import marked_encoding, read_bytes
from wheelhouse.hydrostatics.solids import Array, Indices, Solid

MAX_TRIANGLES = 300_000
MAX_MESH_BYTES = 80_000_000
_STL_HEAD = 84  # bytes, of which the last four count the facets
_FACET = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("attribute", "<u2")])
_VERTEX = re.compile(r"\bvertex\s+([-+.,\d]\S*)\s+(\S+)\s+(\S+)")
_CONTINUED = re.compile(r"\\[ \t]*(?:\r\n|\r(?!\n)|\n)(?![ \t]*[a-z#])")  # unlike a folder's name at a line's end
_LONGEST_NAME = 100_000  # bytes: before the first facet
_MOST_CORNERS = 10_000  # of one polygon
_DIGITS = str.maketrans(",d", ".e")  # a decimal comma, and Fortran's exponent


def triangles_in(file: Path) -> Solid:
    """As they are in the file, so not yet a solid."""
    kind = file.suffix.lower().lstrip(".")
    if kind not in ("stl", "obj"):
        raise InputError("a mesh must be an STL or OBJ file", file)
    data = read_bytes(file, MAX_MESH_BYTES)
    try:
        vertices, triangles = _stl(data, file) if kind == "stl" else _obj(_text(data), file)
    except (ValueError, IndexError, OverflowError) as error:
        raise InputError(f"is not a readable {kind.upper()} file ({str(error)[:80]}); export it again", file) from None
    _count(len(triangles), file)
    if len(triangles) < 4 or not (np.abs(vertices) < 1e9).all():
        raise InputError(f"holds no usable solid; export it again as {kind.upper()}", file)
    return Solid(vertices, triangles)


def _count(triangles: int, file: Path) -> None:
    if triangles > MAX_TRIANGLES:
        raise InputError(f"has more than the limit of {MAX_TRIANGLES} triangles; simplify it", file)


def _text(data: bytes) -> str:
    return data.decode(marked_encoding(data) or "latin-1", "replace").lower()


def _stl(data: bytes, file: Path) -> tuple[Array, Indices]:
    """A binary one may begin with `solid` too, have bytes after its facets, or leave their count at 0."""
    stated, room = int.from_bytes(data[80:_STL_HEAD], "little"), (len(data) - _STL_HEAD) // _FACET.itemsize
    if len(data) != _STL_HEAD + stated * _FACET.itemsize and _VERTEX.search(_text(data[:_LONGEST_NAME])):
        text = _text(data)
        _count(text.count("endloop"), file)
        corners = np.array(
            [[word.translate(_DIGITS) for word in found] for found in _VERTEX.findall(text)], dtype=float
        )
        if len(corners) != 3 * len(re.findall(r"outer\s+loop", text)):
            raise ValueError("a facet does not have three corners")
    elif not 0 <= stated <= room:
        raise ValueError("it is cut short")
    else:
        _count(stated or room, file)
        with np.errstate(invalid="ignore"):
            corners = np.frombuffer(data, _FACET, stated or room, _STL_HEAD)["corners"].astype(float)
    return corners.reshape(-1, 3), np.arange(corners.size // 3).reshape(-1, 3)


def _obj(text: str, file: Path) -> tuple[Array, Indices]:
    points: list[list[str]] = []
    faces: list[list[int]] = []
    for line in _CONTINUED.sub(" ", text).splitlines():
        keyword, *words = line.partition("#")[0].split() or [""]
        if keyword == "v":
            points.append([word.translate(_DIGITS) for word in (words[0], words[1], words[2])])
        elif keyword in ("f", "fo"):
            numbers = (int(word.partition("/")[0]) for word in words)
            faces.append([number - 1 if number >= 0 else len(points) + number for number in numbers])
        elif keyword == "surf":
            raise InputError("holds NURBS surfaces; export it again as a polygon mesh", file)
    _count(sum(len(face) - 2 for face in faces), file)
    if not all(3 <= len(face) <= _MOST_CORNERS and 0 <= min(face) <= max(face) < len(points) for face in faces):
        raise ValueError("a face names corners that are not there")
    vertices = np.array(points, dtype=float).reshape(-1, 3)
    if not np.isfinite(vertices).all():
        raise ValueError("a corner is not a number")
    is_convex = iter(
        _are_convex(vertices[np.array([face for face in faces if len(face) == 4], dtype=np.intp).reshape(-1, 4)])
    )
    triangles: list[list[int]] = []
    for face in faces:
        if len(face) == 3 or (len(face) == 4 and next(is_convex)):
            triangles += [[face[0], *face[at : at + 2]] for at in range(1, len(face) - 1)]
        else:
            triangles += np.array(face)[triangulated(vertices[face])].tolist()
    return vertices, np.array(triangles, dtype=np.intp).reshape(-1, 3)


def _are_convex(quads: Array) -> list[bool]:
    """As far as their first diagonal goes."""
    first, diagonal, last = (quads[:, corner] - quads[:, 0] for corner in (1, 2, 3))
    return list(((np.cross(first, diagonal) * np.cross(diagonal, last)).sum(axis=1) >= 0).tolist())


def triangulated(ring: Array) -> Indices:
    """Of a polygon that is about flat, and may be concave. The triangles wind as it does."""
    import manifold3d

    normal = np.cross(ring - ring[0], np.roll(ring, -1, axis=0) - ring[0]).sum(axis=0)
    axis = int(np.abs(normal).argmax())
    seen = ring[:, [(axis + 1) % 3, (axis + 2) % 3]] * [1 if normal[axis] >= 0 else -1, 1]
    return np.asarray(manifold3d.triangulate([np.ascontiguousarray(seen)], allow_convex=False), dtype=np.intp)
