"""Real captures, held to what a plain split of their own lines says."""

import re

import pytest
from pytest import approx

from tests.support import shared_data
from wheelhouse.sensors.log_files import read_log
from wheelhouse.sensors.readings import Reading
from wheelhouse.vessel.sources import Source


def values(name, field, **keys):
    found = read_log(shared_data(f"logs/{name}.log"), Source(name="s", tcp="host:1", **keys))
    return [item.value for _, item in found if isinstance(item, Reading) and item.field == field]


def stated(name, pattern):
    return [float(text) for text in re.findall(pattern, shared_data(f"logs/{name}.log").read_text("latin-1"))]


@pytest.mark.parametrize(
    ("name", "field", "pattern", "factor"),
    [
        ("nbp1406-seapath330", "heel", r"PSXN,23,([^,]+)", 1),
        ("nbp1406-seapath200", "trim", r"PSXN,23,[^,]+,([^,]+)", 1),
        ("nbp1406-seapath200", "speed", r"VTG,[^,]*,T,,M,([^,]+)", 1852 / 3600),
        ("gpsd-oxts-rst39", "heel", r"\$PASHR,[^,]*,[^,]*,T,([^,]+)", 1),
        ("gpsd-bundg-zeus9", "trim", r"A,([^,]+),D,TRIM", 1),
        ("gpsd-bundg-zeus9", "wind_speed", r"MWV,[^,]*,R,([^,]+)", 1852 / 3600),
        ("signalk-gofree-merrimac", "true_wind_speed", r"MWV,[^,]*,T,([^,]+)", 1852 / 3600),
    ],
)
def test_every_value_is_the_one_sent(name, field, pattern, factor):
    assert len(expected := stated(name, pattern)) > 90
    assert values(name, field) == approx([value * factor for value in expected])


def test_the_winch_through_the_text_protocol():
    found = values("nbp1406-winch-lci90i", "tension", protocol="text", text={"columns": {"tension": 4}})
    assert found == stated("nbp1406-winch-lci90i", r"TRAWL,([^,]+),")


@pytest.mark.parametrize("name", ["gpsd-tnt-revolution", "signalk-gofree-merrimac"])
def test_garbled_attitudes_give_nothing(name):
    assert values(name, "heel") == values(name, "trim") == []
