import csv
import math

import numpy as np
import pytest
from pytest import approx

from tests.support import shared_data
from wheelhouse.hydrostatics import equilibrium
from wheelhouse.hydrostatics.curves import inclined
from wheelhouse.hydrostatics.equilibrium import Floater, Loading, Outcome
from wheelhouse.hydrostatics.solids import box, cylinder, overlap, prism
from wheelhouse.vessel.meshes.keys import read_mesh


def loading(mass, centre, liquids=(), **moments):
    return Loading(
        np.array([mass], float), mass * np.array(centre, float)[:, None], np.reshape(liquids, (-1, 1)), **moments
    )


def table(name):
    return list(csv.reader(shared_data(f"hulls/{name}.csv").read_text().splitlines()))[1:]


BOX = Floater([(box(40, 10, 6), 1)], 1.0)
BM = 10**2 / (12 * 3)  # at 1200 t, which is a draught of 3 m


def test_a_box_follows_the_wall_sided_formula():
    angles = np.array([0.0, 5, 15, 25])
    phi = np.radians(angles)
    curve = inclined(BOX, loading(1200, [20, 0, 3]), angles)
    assert curve.lever == approx(np.sin(phi) * (1.5 + BM - 3 + BM / 2 * np.tan(phi) ** 2), abs=1e-7)
    assert curve.stiffness[0] == approx(1.5 + BM - 3)


def test_negative_gm_lolls_to_the_side_it_is_nudged():
    loll = math.degrees(math.atan(math.sqrt(2 * 0.05 / BM)))
    for side in (1, -1):
        assert BOX.settle(loading(1200, [20, 0, 1.5 + BM + 0.05], heeling=side * 1e-9)).heel == approx(
            [side * loll], abs=1e-4
        )


def test_a_slack_tank_takes_off_its_free_surface():
    floater = Floater([(box(40, 10, 6), 1)], 1.0, [(box(10, 6, 4).moved([15, 0, 0]), 0.8)])
    kg = (1104 * 3 + 96 * 1) / 1200
    upright = inclined(floater, loading(1104, [20, 0, 3], [120]), np.zeros(1))
    assert upright.stiffness == approx([1.5 + BM - kg - 0.8 * (10 * 6**3 / 12) / 1200])


def test_a_cylinder_rights_about_its_axis():
    angles = np.array([7.0, 33, 70])
    curve = inclined(Floater([(cylinder(30, 4), 1)], 1.0), loading(120, [15, 0, 1.2]), angles)
    assert curve.lever == approx(0.8 * np.sin(np.radians(angles)), abs=0.001)


def test_volumes():
    assert box(40, 16, 3, (2, 1.5), (3, 2)).volume == approx(16 * (120 - 1.5 - 3))
    assert cylinder(30, 4).volume == approx(30 * math.pi * 4)
    channel = prism(10, [(-3, 0), (3, 0), (3, 2), (2, 2), (2, 1), (-2, 1), (-2, 2), (-3, 2)])
    assert channel.volume == approx(10 * 8)
    assert channel.contains(np.array([[5, 0, 0.5], [5, 0, 1.5], [5, 2.5, 1.5]])).tolist() == [True, False, True]
    assert overlap(box(10, 4, 2), box(10, 4, 2).moved([9, 1, 0])) == approx(1 * 3 * 2)


def test_a_solver_that_runs_out_of_steps_says_so(monkeypatch):
    monkeypatch.setattr(equilibrium, "_ITERATIONS", 1)
    assert BOX.settle(loading(1200, [20, -0.3, 3])).outcome == [Outcome.UNSOLVED]


def test_the_maxsurf_prism():
    floater = Floater([(prism(20, [(0, 0), (5, 4), (-5, 4)]), 1)], 1.025)
    angles, levers = np.array(table("vprism_kn_hydromax"), float).T
    assert inclined(floater, loading(282.8, [10, 0, 0]), angles).lever == approx(levers, abs=0.001)
    given = {name: float(value) for name, value, _ in table("vprism_hydrostatics_hydromax")}
    upright = floater.upright(loading(282.8, [10, 0, 0]))
    assert (upright.level[0], upright.buoyancy[2, 0]) == approx((given["draught"], given["kb"]), abs=0.001)
    assert inclined(floater, loading(282.8, [10, 0, 0]), np.zeros(1)).stiffness == approx(
        [given["kb"] + given["bmt"]], abs=0.001
    )


@pytest.mark.filterwarnings("error")
def test_dtmb_5415():
    floater = Floater([(read_mesh(shared_data("hulls/dtmb5415.stl"), []), 1)], 1.025)
    angles, levers = np.array(table("dtmb5415_gz_ariffin"), float).T
    assert inclined(floater, loading(8635, [71.67, 0, 7.555]), angles).lever == approx(levers, abs=0.03)
