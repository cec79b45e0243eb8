"""From triangles to one solid. A fault is repaired only where one repair alone is possible; any other is named.

Each body is closed and turned outward by itself, and manifold3d then unites those that touch or overlap.
"""

from collections.abc import Callable
from itertools import compress, pairwise

import manifold3d
import numpy as np

from wheelhouse.hydrostatics.solids import Array, Indices, Solid, lattice
from wheelhouse.vessel.meshes.formats import triangulated

Note = Callable[[str], None]

_WELD_DIGITS = 5
_SEAM = 0.003  # m: by which two surfaces that were meshed apart may miss each other
_MOST_LOOSE_EDGES, _MOST_SHELLS = 30_000, 1000
_SMALL_GAP = 0.02  # share of the skin
_FLAT_GAP = 0.005  # m
_TOUCHING = 0.001  # share of the volume: that bodies which only touch may have in common
_THINNEST_PLATE = 0.001  # m
_NO_VOLUME = 1e-6  # m³
_SAMPLES = 14  # along each axis, at which a solid is checked for wrapping a point twice
_EMPTY = "encloses no volume; export the hull as a closed solid"


class Unmendable(Exception):
    pass


def mended(loose: Solid, note: Note) -> Solid:
    vertices, triangles = _welded(loose.vertices, loose.triangles)
    vertices, triangles = _bodies_apart(vertices, triangles)
    vertices, triangles = _stitched(vertices, triangles)
    triangles, shells, turned = _wound_alike(vertices, triangles)
    triangles, shells = _closed(vertices, triangles, shells, note)

    volumes = np.bincount(shells, Solid(vertices, triangles).cones)
    if np.abs(volumes).sum() < _NO_VOLUME:
        raise Unmendable(_EMPTY)
    inverted = volumes[shells] < 0
    solid = Solid(vertices, np.where(inverted[:, None], triangles[:, ::-1], triangles))
    if turned or inverted.any():
        note("had triangles that faced inward, and they are turned")
    whole = np.flatnonzero(np.abs(volumes) >= _NO_VOLUME)
    bodies = [Solid(vertices, solid.triangles[shells == shell]) for shell in whole]
    if _any_touch(bodies) and (united := _united(bodies, (volumes[whole] < 0).tolist())):
        note(f"had {len(bodies)} bodies, and those that touch or overlap are united")
        return united
    is_plain = len(volumes) == 1 and np.bincount(_edges(triangles)[1]).max() <= 2
    if not is_plain and not np.isin(solid.windings(lattice(solid.bounds[0], solid.bounds[1], _SAMPLES)), (0, 1)).all():
        raise Unmendable(
            "has inner faces, or bodies that overlap or face different ways; unite them into one outer skin"
        )
    return solid


def _near(point: Array) -> str:
    return f"[{', '.join(f'{part:.2f}' for part in point.round(2) + 0.0)}]"


def _welded(vertices: Array, triangles: Indices) -> tuple[Array, Indices]:
    corners = vertices[triangles].reshape(-1, 3)
    _, first, same = np.unique(corners.round(_WELD_DIGITS) + 0.0, axis=0, return_index=True, return_inverse=True)
    triangles = same.reshape(-1, 3)
    return corners[first], _with_area(triangles)


def _with_area(triangles: Indices) -> Indices:
    triangles = triangles[(triangles != np.roll(triangles, 1, axis=1)).all(axis=1)]
    if len(triangles) < 4:
        raise Unmendable(_EMPTY)
    return np.asarray(triangles, dtype=np.intp)


def _edges(triangles: Indices) -> tuple[Indices, Indices, Indices]:
    """Each triangle's three edges, a number for each that ignores direction, and the direction as 1 or -1."""
    edges = np.stack([triangles, np.roll(triangles, -1, axis=1)], axis=2).reshape(-1, 2)
    _, numbers = np.unique(edges.min(axis=1) * (edges.max() + 1) + edges.max(axis=1), return_inverse=True)
    return edges, numbers, np.where(edges[:, 0] < edges[:, 1], 1, -1)


def _bodies_apart(vertices: Array, triangles: Indices) -> tuple[Array, Indices]:
    """Bodies that touch get vertices of their own again.

    Programs write one body after another, so one ends wherever every edge so far has come an even number of times.
    """
    _, numbers, _ = _edges(triangles)
    if np.bincount(numbers).max() <= 2:
        return vertices, triangles
    marks = np.random.default_rng(0).integers(1, 2**63, numbers.max() + 1)
    is_last = np.bitwise_xor.accumulate(marks[numbers])[2::3] == 0
    bodies = np.cumsum(is_last) - is_last
    own, triangles = np.unique(bodies[:, None] * len(vertices) + triangles, return_inverse=True)
    return vertices[own % len(vertices)], triangles.reshape(-1, 3)


def _loose_edges(vertices: Array, triangles: Indices) -> tuple[Indices, Indices]:
    """Their numbers among all the triangles' edges, and their ends."""
    edges, numbers, _ = _edges(triangles)
    loose = np.flatnonzero(np.bincount(numbers)[numbers] % 2)
    if len(loose) > _MOST_LOOSE_EDGES:
        place = _near(vertices[edges[loose[0], 0]])
        raise Unmendable(f"has {len(loose)} open edges, as near {place}; join its surfaces into a closed solid")
    return loose, edges[loose]


def _stitched(vertices: Array, triangles: Indices) -> tuple[Array, Indices]:
    """Closes seams: corners that nearly meet are joined, and an edge is split where a corner lies on it."""
    if not len(_loose_edges(vertices, triangles)[0]):
        return vertices, triangles
    seams, joined = _as_mesh(Solid(vertices, triangles)).merge(_SEAM), np.arange(len(vertices))
    joined[np.array(seams.merge_from_vert, dtype=np.intp)] = seams.merge_to_vert
    triangles = _with_area(joined[triangles])

    loose, ends = _loose_edges(vertices, triangles)
    corners = np.unique(ends)
    corners = corners[vertices[corners, 0].argsort()]
    points, on_edge = vertices[corners], dict[int, list[int]]()
    firsts = np.searchsorted(points[:, 0], vertices[ends, 0].min(axis=1) - _SEAM)
    lasts = np.searchsorted(points[:, 0], vertices[ends, 0].max(axis=1) + _SEAM)
    if (lasts - firsts).sum() > _MOST_LOOSE_EDGES**2 / 10:
        return vertices, triangles  # no seams are so tangled, and it will be refused as open
    for edge, (start, end), first, last in zip(loose.tolist(), vertices[ends], firsts, lasts, strict=True):
        along, offsets = end - start, points[first:last] - start
        shares = offsets @ along / (along @ along)
        is_on = (shares > 0) & (shares < 1) & (((offsets - shares[:, None] * along) ** 2).sum(axis=1) < _SEAM**2)
        between = corners[first:last][is_on][shares[is_on].argsort()]
        if found := [corner for corner in between.tolist() if corner not in triangles[edge // 3]]:
            on_edge[edge] = found
    split = sorted({edge // 3 for edge in on_edge})
    fans = []
    for centre, triangle in enumerate(split, len(vertices)):
        ring = [
            each for side in range(3) for each in (triangles[triangle, side], *on_edge.get(3 * triangle + side, ()))
        ]
        fans += [(centre, one, other) for one, other in pairwise([*ring, ring[0]])]
    centres = vertices[triangles[split]].mean(axis=1)
    return np.vstack([vertices, centres]), np.vstack(
        [np.delete(triangles, split, axis=0), np.array(fans, dtype=np.intp).reshape(-1, 3)]
    )


def _wound_alike(vertices: Array, triangles: Indices) -> tuple[Indices, Indices, bool]:
    """Turns triangles to agree with their neighbours, and numbers the connected shells.

    Where more than two meet at an edge, they must already agree, and all belong to one shell.
    """
    edges, numbers, directions = _edges(triangles)
    uses, balance = np.bincount(numbers), np.bincount(numbers, directions)
    order = np.argsort(numbers, kind="stable")
    is_shared = numbers[order[1:]] == numbers[order[:-1]]
    first, second = order[:-1][is_shared], order[1:][is_shared]
    clashes = (uses[numbers[first]] == 2) & (directions[first] == directions[second])
    if (uses > 2).any() and (clashes.any() or balance[uses > 2].any()):
        place = _near(vertices[edges[uses[numbers] > 2][0, 0]])
        raise Unmendable(f"has inner or doubled faces near {place}; keep only the outer skin")
    neighbours: list[list[tuple[int, bool]]] = [[] for _ in triangles]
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
    if count > _MOST_SHELLS:
        raise Unmendable(f"is in {count} loose pieces; join its surfaces into a closed solid")
    return np.where(np.array(turned)[:, None], triangles[:, ::-1], triangles), np.array(shells), any(turned)


def _closed(vertices: Array, triangles: Indices, shells: Indices, note: Note) -> tuple[Indices, Indices]:
    """Covers gaps that are flat and small. A large one may be a missing deck, and then buoyancy would be invented."""
    edges, numbers, directions = _edges(triangles)
    loose = np.flatnonzero(np.bincount(numbers, directions)[numbers] != 0)
    following = {int(edges[edge, 0]): edge for edge in loose}
    corners = vertices[triangles]
    skin = np.linalg.norm(np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]), axis=1).sum() / 2
    tangled, patches, of_shells = len(following) < len(loose), [triangles], [shells]
    while following:
        start, edge = following.popitem()
        ring = [start]
        while int(edges[edge, 1]) in following:
            edge = following.pop(int(edges[edge, 1]))
            ring.append(int(edges[edge, 0]))
        rim = vertices[ring] - vertices[ring].mean(axis=0)
        area = np.linalg.norm(np.cross(rim, np.roll(rim, -1, axis=0)).sum(axis=0)) / 2
        flat = len(ring) < 4 or np.linalg.svd(rim, compute_uv=False)[-1] < _FLAT_GAP * len(ring) ** 0.5
        if tangled or edges[edge, 1] != start or len(ring) < 3 or not flat or area > _SMALL_GAP * skin:
            half = ". For one half of a hull, add mirror: true" * bool(np.abs(vertices[ring, 1]).max() < _SEAM)
            place = _near(vertices[ring].mean(axis=0))
            raise Unmendable(f"is open around {place}; close it, deck included, and export it again{half}")
        patches.append(np.array(ring[::-1])[triangulated(vertices[ring[::-1]])])
        of_shells.append(np.full(len(patches[-1]), shells[edge // 3]))
    if len(patches) > 1:
        note(f"had small flat gaps, which {sum(map(len, patches[1:]))} added triangles cover")
    return np.vstack(patches), np.concatenate(of_shells)


def _any_touch(bodies: list[Solid]) -> bool:
    """As far as their boxes tell."""
    lows, highs = (
        np.array([[body.corners.min(axis=(0, 1)), body.corners.max(axis=(0, 1))] for body in bodies])
        .reshape(-1, 2, 3)
        .transpose(1, 0, 2)
    )
    reaches = (lows[:, None] <= highs[None] + _SEAM).all(axis=2)
    return bool((reaches & reaches.T).sum() > len(bodies))


def _as_mesh(solid: Solid) -> manifold3d.Mesh64:
    return manifold3d.Mesh64(
        np.ascontiguousarray(solid.vertices), np.ascontiguousarray(solid.triangles, dtype=np.uint64)
    )


def _must_not_be_a_well(outward: manifold3d.Manifold, inward: manifold3d.Manifold) -> None:
    """A body that faces the other way, within another and out to its skin, may be a mistake or be open to the water."""
    smaller, larger = sorted((outward, inward), key=lambda each: each.volume())
    shared = (smaller ^ larger).volume()
    if shared < _TOUCHING * larger.volume() or shared > (1 - _TOUCHING) * larger.volume():  # apart, or two-sided
        return
    shifts = _THINNEST_PLATE * np.vstack([np.eye(3), -np.eye(3)])
    if any((smaller.translate(shift) - larger).volume() > _NO_VOLUME for shift in shifts.tolist()):
        place = _near(np.reshape((smaller ^ larger).bounding_box(), (2, 3)).mean(axis=0))
        raise Unmendable(f"has a body near {place} that faces inward, as a well does; subtract it, or unite it")


def _united(bodies: list[Solid], faced_inward: list[bool]) -> Solid | None:
    """None where one of them is no plain body."""
    own = (np.unique(body.triangles, return_inverse=True) for body in bodies)
    try:
        manifolds = [
            manifold3d.Manifold(_as_mesh(Solid(bodies[0].vertices[used], corners.reshape(-1, 3))))
            for used, corners in own
        ]
        outward, inward = (
            manifold3d.Manifold.batch_boolean(list(compress(manifolds, chosen)), manifold3d.OpType.Add)
            for chosen in ([not each for each in faced_inward], faced_inward)
        )
        _must_not_be_a_well(outward, inward)
        mesh = (outward + inward).to_mesh64()
    except manifold3d.ManifoldError:
        return None
    return Solid(np.array(mesh.vert_properties[:, :3], dtype=float), np.array(mesh.tri_verts, dtype=np.intp))
