import numpy as np
import pytest
import trimesh
from pytest import approx

from tests.support import box_data, case_of, write_yaml
from wheelhouse.errors import InputError
from wheelhouse.open_files import load_vessel
from wheelhouse.rules.assessment import assess_case
from wheelhouse.vessel import meshes
from wheelhouse.vessel.model import Vessel


def pontoon():
    return trimesh.creation.box(bounds=[[0, -8, 0], [40, 8, 3]]).subdivide().subdivide().subdivide()


def read(tmp_path, vertices, faces, name="hull.stl"):
    trimesh.Trimesh(vertices, faces, process=False).export(tmp_path / name)
    notes = []
    return meshes.read_mesh(tmp_path / name, notes), " ".join(notes)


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


def test_what_cannot_be_repaired_is_named(tmp_path):
    mesh = pontoon()
    twice = trimesh.util.concatenate([mesh, mesh.copy().apply_translation([21, 1.1, 0.2])])
    for vertices, faces, says in (
        (mesh.vertices, mesh.faces[mesh.face_normals[:, 2] < 0.5], r"open around \[20.00, 0.00, 3.00\]"),
        (mesh.vertices * 100, mesh.faces, "may be cm"),
        (twice.vertices, twice.faces, "overlap"),
    ):
        with pytest.raises(InputError, match=says):
            read(tmp_path, vertices, faces)


@pytest.mark.parametrize("content", [b"", b"solid x\nfacet normal", b"\0" * 200, b"v 1 2\nf 9 9 9"])
@pytest.mark.parametrize("name", ["hull.stl", "hull.obj"])
def test_damaged_files(tmp_path, name, content):
    (tmp_path / name).write_bytes(content)
    with pytest.raises(InputError, match="export it again"):
        meshes.read_mesh(tmp_path / name, [])


def test_too_many_triangles_are_refused_before_they_are_parsed(tmp_path):
    count = meshes.MAX_TRIANGLES + 1
    (tmp_path / "hull.stl").write_bytes(bytes(80) + count.to_bytes(4, "little") + bytes(50 * count))
    with pytest.raises(InputError, match="limit of 300000 triangles"):
        meshes.read_mesh(tmp_path / "hull.stl", [])
