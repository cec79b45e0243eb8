"""Sounding tables as yards print them. The tank is a box of 3 x 4 x 1.5 m, whose surface has 3 * 4³ / 12 = 16 m⁴."""

import pytest
from pytest import approx

from tests.support import box_data, case_of, write_yaml
from wheelhouse.errors import InputError
from wheelhouse.monitor.sensor import Sensor
from wheelhouse.open_files import load_vessel
from wheelhouse.rules.assessment import assess_case
from wheelhouse.sensors.readings import Reading
from wheelhouse.vessel.soundings import levels_of
from wheelhouse.vessel.station import Channel

BOX = {"box": {"length": 3, "breadth": 4, "depth": 1.5}, "at": [18.5, 0, 0]}
LEVELS = (0, 0.5, 1, 1.5, 1.7, 1.9)  # the last two are up the sounding pipe


def table(heading, row, levels=LEVELS):
    """`row` is of the level, and of the liquid's depth in the tank."""
    return "\n".join([heading, *(",".join(map(str, row(level, min(level, 1.5)))) for level in levels)])


def whole(level, depth):
    return level, 12 * depth, 20, 0, depth / 2, 16 * (0 < depth < 1.5)


def vessel_with(tmp_path, text, **keys):
    (tmp_path / "t.csv").write_text(text)
    tank = {"name": "t", "density": 1, "soundings": "t.csv"} | keys
    return load_vessel(write_yaml(tmp_path / "v.yaml", box_data(mass=951, tanks=[tank])))


@pytest.mark.parametrize(
    ("text", "keys"),
    [
        (table("level,volume,x,y,z,inertia", whole), {}),
        (table("level,volume,x,y,z,inertia", whole, LEVELS[::-1]), {}),
        (table("Sounding,Volume,LCG,TCG,VCG,IMOM\ncm,m³,m,m,m,m^4", lambda *own: (100 * own[0], *whole(*own)[1:])), {}),
        (
            table(
                "Ullage [m],Vol (l),LCG,TCG,KG,FSM (t·m)", lambda *own: (1.9 - own[0], 12000 * own[1], *whole(*own)[2:])
            ),
            {},
        ),
        (table("level,volume,x,y,z,inertia", lambda *own: whole(*own) if own[0] else (0, 0, "-", "-", "", "")), {}),
        (table("Gauge,Volume (m3),LCG (m from AP),TCG,VCG,FSM (m4),Volume (%)", lambda *own: (*whole(*own), 5)), {}),
        (table("level,volume", lambda *own: whole(*own)[:2]), BOX),
    ],
    ids=[
        "repeated volumes",
        "from the top",
        "a row of units",
        "ullages",
        "blank when empty",
        "a yard's",
        "level and volume alone",
    ],
)
def test_every_spelling_gives_the_same_tank(tmp_path, text, keys):
    vessel = vessel_with(tmp_path, text, **keys)
    found = assess_case(case_of(vessel, tanks={"t": 50}))
    gm = 0.75 + 16**2 / 18 - (951 * 4 + 9 * 0.375 + 16) / 960
    assert (found.displacement, found.floating.gm, found.floating.trim) == approx((960, gm, 0), abs=1e-4)
    gauge = Sensor(Channel(measures="tank_level", source="s", tank="t"), "s", "t", vessel)
    assert [gauge.convert(Reading("t", level, "m")) for level in (1.125, 1.8)] == approx([75, 100])
    assert type(vessel).model_validate_json(vessel.model_dump_json(exclude_defaults=True)).checksum == vessel.checksum


@pytest.mark.parametrize(
    ("row", "heading", "says"),
    [
        (lambda *own: (100 * own[0], *whole(*own)[1:]), "level,volume,x,y,z,inertia", r"level \(cm\)"),
        (lambda *own: (own[0] / 0.3048, *whole(*own)[1:]), "level,volume,x,y,z,inertia", "too high for metres"),
        (lambda *own: (2 - own[0], *whole(*own)[1:]), "level,volume,x,y,z,inertia", "name that column ullage"),
        (whole, "ullage,volume,LCG,TCG,VCG,inertia", "name that column level"),
        (
            lambda *own: whole(*own)[:2],
            "level,volume",
            "no x, y, z, inertia; add those columns, or give the tank's shape",
        ),
        (lambda *own: whole(*own)[:5], "level,volume,x,y,z", "no inertia"),
    ],
)
def test_what_would_be_misread_is_refused(tmp_path, row, heading, says):
    with pytest.raises(InputError, match=says):
        vessel_with(tmp_path, table(heading, row))


def test_soundings_beside_a_shape_must_hold_about_as_much(tmp_path):
    with pytest.raises(InputError, match="end at 18000 m³, but the shape holds 18"):
        vessel_with(tmp_path, table("level,volume", lambda level, depth: (level, 12000 * depth)), **BOX)


def test_levels_beside_a_shape_must_fit_its_height(tmp_path):
    with pytest.raises(InputError, match="too high for metres"):
        vessel_with(tmp_path, table("level,volume", lambda level, depth: (level / 0.3048, 12 * depth)), **BOX)


@pytest.mark.parametrize("more", ["sounding", "ullage", "ullage (%)", "FSM (kW)"])
def test_a_whole_table_is_not_refused_for_another_column_but_gives_a_gauge_nothing(tmp_path, more):
    text = table(f"{more},volume,x,y,z,inertia", lambda *own: (100 * own[0], *whole(*own)[1:]))
    [tank] = vessel_with(tmp_path, text).tanks
    assert (tank.capacity, levels_of(tank.soundings)) == (18, None)
