import numpy as np
import pytest
import trimesh
from pytest import approx

from tests.support import box_data, case_of, cli, write_yaml
from wheelhouse.errors import InputError
from wheelhouse.open_files import load_vessel
from wheelhouse.rules.assessment import assess_case
from wheelhouse.vessel.meshes.formats import MAX_TRIANGLES
from wheelhouse.vessel.meshes.keys import read_mesh
from wheelhouse.vessel.model import Vessel


def pontoon():
    return trimesh.creation.box(bounds=[[0, -8, 0], [40, 8, 3]]).subdivide().subdivide().subdivide()


def read(tmp_path, vertices, faces, name="hull.stl"):
    trimesh.Trimesh(vertices, faces, process=False).export(tmp_path / name)
    notes = []
    return read_mesh(tmp_path / name, notes), " ".join(notes)


@pytest.mark.parametrize("name", ["hull.stl", "hull.obj"])
def test_a_meshed_box_is_judged_as_a_box(tmp_path, name):
    pontoon().export(tmp_path / name)
    vessel = load_vessel(write_yaml(tmp_path / "v.yaml", box_data(hull=[{"name": "hull", "mesh": name}])))
    for each in (vessel, Vessel.model_validate_json(vessel.model_dump_json())):
        result = assess_case(case_of(each))
        assert result.passed
        assert (result.floating.freeboard, result.floating.gm) == approx((1.5, 0.75 + 16**2 / 18 - 4))


def test_safe_repairs_are_made_and_told(tmp_path):
    mesh = pontoon()
    mixed = np.where(np.random.default_rng(1).random((len(mesh.faces), 1)) < 0.3, mesh.faces[:, ::-1], mesh.faces)
    for vertices, faces, told in (
        (mesh.vertices, mesh.faces[:, ::-1], "faced inward"),
        (mesh.vertices, mixed, "faced inward"),
        (mesh.vertices * 1000, mesh.faces, "millimetres"),
        (mesh.vertices, mesh.faces[1:], "small flat gaps"),
    ):
        solid, notes = read(tmp_path, vertices, faces)
        assert solid.volume == approx(1920)
        assert told in notes


@pytest.mark.long
def test_what_cannot_be_repaired_is_named(tmp_path):
    mesh = pontoon()
    apart = np.random.default_rng(1).uniform(0, 40, (290_000 * 3, 3))
    for vertices, faces, says in (
        (mesh.vertices, mesh.faces[mesh.face_normals[:, 2] < 0.5], r"open around \[20.00, 0.00, 3.00\]"),
        (mesh.vertices * 100, mesh.faces, "may be cm"),
        (apart, np.arange(len(apart)).reshape(-1, 3), "870000 open edges"),
    ):
        with pytest.raises(InputError, match=says):
            read(tmp_path, vertices, faces)


@pytest.mark.parametrize("content", [b"", b"solid x\nfacet normal", b"\0" * 200, b"v 1 2\nf 9 9 9"])
@pytest.mark.parametrize("name", ["hull.stl", "hull.obj"])
def test_damaged_files(tmp_path, name, content):
    (tmp_path / name).write_bytes(content)
    with pytest.raises(InputError, match="export it again"):
        read_mesh(tmp_path / name, [])


def test_too_many_triangles_are_refused_before_they_are_parsed(tmp_path):
    count = MAX_TRIANGLES + 1
    (tmp_path / "hull.stl").write_bytes(bytes(80) + count.to_bytes(4, "little") + bytes(50 * count))
    with pytest.raises(InputError, match="limit of 300000 triangles"):
        read_mesh(tmp_path / "hull.stl", [])


def block(aft, fore, starboard=-8, port=8):
    return trimesh.creation.box(bounds=[[aft, starboard, 0], [fore, port, 3]])


def vessel_from(tmp_path, content, name="hull.stl", **keys):
    (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return load_vessel(
        write_yaml(tmp_path / "v.yaml", box_data(hull=[{"name": "hull", "mesh": {"file": name, **keys}}]))
    )


def stl(*meshes):
    return trimesh.util.concatenate(meshes).export(file_type="stl")


def is_the_pontoon(vessel):
    found = assess_case(case_of(vessel)).floating
    return (vessel.hull[0].solid.volume, found.freeboard, found.gm) == approx(
        (1920, 1.5, 0.75 + 16**2 / 18 - 4), rel=1e-3
    )


def inside_out(mesh):
    return trimesh.Trimesh(mesh.vertices, mesh.faces[:, ::-1], process=False)


def shuffled(*meshes):
    mesh = trimesh.util.concatenate(meshes)
    return trimesh.Trimesh(mesh.vertices, np.random.default_rng(2).permutation(mesh.faces), process=False)


MODULES = [block(x, x + 10, y, y + 8) for x in (0, 10, 20, 30) for y in (-8, 0)]


@pytest.mark.parametrize(
    "bodies",
    [
        MODULES,
        [inside_out(each) if number % 3 else each for number, each in enumerate(MODULES)],
        [shuffled(*MODULES)],
        [block(0, 25), block(25, 40, -8, 1), block(25, 40, 1, 8).subdivide()],
        [block(0, 25), block(15, 40)],
        [block(0, 40), inside_out(block(0, 40))],
        [block(0, 40), trimesh.creation.box(bounds=[[5, -2, 1], [9, 2, 2]])],
        [block(0, 40), inside_out(trimesh.creation.box(bounds=[[0.01, -7.99, 0.01], [39.99, 7.99, 2.99]]))],
    ],
    ids=[
        "touching",
        "some inside out",
        "in no order",
        "unequal",
        "overlapping",
        "two-sided",
        "a tank within",
        "plating",
    ],
)
def test_several_bodies_float_as_their_outer_skin(tmp_path, bodies):
    assert is_the_pontoon(vessel_from(tmp_path, stl(*bodies)))


@pytest.mark.parametrize("turn", [lambda mesh: mesh, inside_out])
def test_a_body_that_may_be_a_well_is_never_filled_in(tmp_path, turn):
    with pytest.raises(InputError, match=r"near \[15.00, 0.00, 1.50\] that faces inward"):
        vessel_from(tmp_path, stl(turn(block(0, 40)), turn(inside_out(block(10, 20, -3, 3)))))


def test_a_side_pontoon_is_held_against_its_own_mass(tmp_path):
    (tmp_path / "side.stl").write_bytes(stl(block(0, 10, -1, 1).apply_scale(1 / 0.3048)))
    side = {"name": "side", "mesh": "side.stl", "at": [15, 12, 0], "optional": True, "mass": 9, "centre": [20, 12, 1]}
    with pytest.raises(InputError, match="too large for its 9 t"):
        load_vessel(write_yaml(tmp_path / "v.yaml", box_data(hull=[*box_data()["hull"], side])))


def test_a_file_whose_draught_is_from_the_waterline_too_keeps_its_meaning(tmp_path):
    (tmp_path / "hull.stl").write_bytes(stl(block(0, 40).apply_translation([0, 0, -1.5])))
    data = box_data(kg=2.5, max_draught=0.3, hull=[{"name": "hull", "mesh": "hull.stl"}])
    assert is_the_pontoon(load_vessel(write_yaml(tmp_path / "v.yaml", data)))


def test_bodies_that_cannot_be_told_apart_and_face_different_ways_are_refused(tmp_path):
    with pytest.raises(InputError, match="inner"):
        vessel_from(tmp_path, stl(shuffled(block(0, 25), inside_out(block(25, 40)))))


@pytest.mark.parametrize("miss", [0, 0.0005])
def test_surfaces_that_were_meshed_apart_are_stitched(tmp_path, miss):
    coarse, sides = block(0, 40), []
    for number, normal in enumerate(np.unique(coarse.face_normals, axis=0)):
        side = coarse.submesh([coarse.face_normals @ normal > 0.5], append=True)
        for _ in range(number % 3):
            side = side.subdivide()
        sides.append(side.apply_translation([miss * (number % 2), 0, 0]))
    assert is_the_pontoon(vessel_from(tmp_path, stl(*sides)))


def moved(matrix=(1, 1, 1), shift=(0, 0, 0), mesh=None):
    mesh = mesh or block(0, 40)
    return trimesh.Trimesh(mesh.vertices @ (np.diag(matrix) if np.ndim(matrix) == 1 else matrix) + shift, mesh.faces)


HALF = block(0, 40, 0, 8)


@pytest.mark.parametrize(
    ("mesh", "keys", "says"),
    [
        (moved([1 / 0.3048] * 3), {"unit": "ft"}, "feet"),
        (moved([1 / 0.0254] * 3), {"unit": "in"}, "inches"),
        (moved([[1, 0, 0], [0, 0, -1], [0, 1, 0]]), {"axes": ["x", "-z", "y"]}, "y up"),
        (
            moved([[1, 0, 0], [0, 0, -1], [0, 1, 0]], (0, -1.5, 8)),
            {"axes": ["x", "-z", "y"], "origin": [0, 8, 1.5]},
            "side",
        ),
        (moved((-1, 1, 1)), {"axes": ["-x", "y", "z"]}, "stern"),
        (moved(shift=(-20, 0, 0)), {"origin": [20, 0, 0]}, "stern"),
        (moved(shift=(0, 0, -0.5)), {"origin": [0, 0, 0.5]}, "waterline"),
        (HALF, {"mirror": True}, "mirror"),
        (HALF.submesh([HALF.face_normals[:, 1] > -0.5], append=True), {"mirror": True}, "mirror"),
    ],
)
def test_a_mesh_that_does_not_fit_its_file_is_refused_until_its_keys_say_why(tmp_path, mesh, keys, says):
    with pytest.raises(InputError, match=says):
        vessel_from(tmp_path, stl(mesh))
    assert is_the_pontoon(vessel_from(tmp_path, stl(mesh), **keys))


def test_a_mesh_keeps_coordinates_that_its_file_shares_and_a_dome_may_lie_below_the_base_line(tmp_path):
    (tmp_path / "hull.stl").write_bytes(stl(block(-20, 20), trimesh.creation.box(bounds=[[16, -1, -2], [19, 1, 0]])))
    data = box_data(
        hull=[{"name": "hull", "mesh": "hull.stl"}], weights=[{"name": "all", "mass": 972, "at": [0, 0, 4]}]
    )
    assert load_vessel(write_yaml(tmp_path / "v.yaml", data)).bounds.tolist() == [[-20, -8, -2], [20, 8, 3]]


TEXT_STL = block(0, 40).export(file_type="stl_ascii")
CORNERS = "".join(f"v {x} {y} {z}\n" for x in (0, 40) for y in (-8, 8) for z in (0, 3))
FACES = ((1, 2, 4, 3), (5, 7, 8, 6), (1, 5, 6, 2), (3, 4, 8, 7), (1, 3, 7, 5), (2, 6, 8, 4))


def obj(corner=str):
    return CORNERS + "".join(f"f {' '.join(map(corner, face))}\n" for face in FACES)


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.stl", TEXT_STL.replace("solid", "solid normal vertex data", 1).replace("endsolid", "end solid")),
        ("a.STL", TEXT_STL.upper().replace(".", ",").replace("\n", "\r")),
        ("a.stl", TEXT_STL.encode("utf-16")),
        ("a.stl", b"solid by a program".ljust(80) + stl(block(0, 40))[80:] + b"\r\n"),
        ("a.stl", bytes(84) + stl(block(0, 40))[84:]),
        (
            "a.obj",
            "# Rhino\r\nmtllib a.mtl\r\n"
            + obj(lambda at: f"{at}/{at}/{at} \\\n").replace("\n", "\r\n").replace("\\\r\n\r", "\r"),
        ),
        ("a.obj", "# from C:\\models\\\r\n" + obj()),
        ("a.obj", obj(lambda at: f"{at - 9}//1").replace(" ", "\t").replace("v\t", "  v\t")),
        ("a.obj", ("o Корпус\n" + obj().replace(" 3\nv", " 3 0.5 0.5 0.5 # red\nv")).encode("utf-8-sig")),
    ],
)
def test_files_as_programs_write_them(tmp_path, name, content):
    assert is_the_pontoon(vessel_from(tmp_path, content, name))


def test_a_concave_deck_in_one_polygon_has_its_edge(tmp_path):
    plan = [(0, -8), (40, -8), (40, -1), (30, -1), (30, 1), (40, 1), (40, 8), (0, 8)]
    faces = [range(8, 0, -1), range(9, 17), *((at + 1, (at + 1) % 8 + 1, (at + 1) % 8 + 9, at + 9) for at in range(8))]
    lines = [f"v {x} {y} {z}" for z in (0, 3) for x, y in plan] + [f"f {' '.join(map(str, face))}" for face in faces]
    [part] = vessel_from(tmp_path, "\n".join(lines), "a.obj").hull
    assert (part.solid.volume, len(part.deck)) == (approx(1920 - 60), 4)


def test_check_prints_each_parts_size_volume_and_light_draught(tmp_path):
    vessel_from(tmp_path, stl(block(0, 40)))
    row = next(
        line for line in cli("check", tmp_path / "v.yaml").stdout.splitlines() if line.strip().startswith("hull")
    )
    assert row.split() == "hull 0.00 to 40.00 -8.00 to 8.00 0.00 to 3.00 1920.0 1.50".split()  # noqa: SIM905
