"""The journal's packing loses nothing, and a screen's shortened figures read the same."""

import json
import random

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from wheelhouse.messages.inputs import StepInput
from wheelhouse.record.columns import SeriesWriter
from wheelhouse.record.journal import Packer, Screen, plain, screens_in, steps_in
from wheelhouse.record.screens import screen_of
from wheelhouse.sensors.nmea import sentence
from wheelhouse.sensors.readings import Received
from wheelhouse.wording import VALUE_NAMES, figure

NUMBERS = st.one_of(st.integers(), st.floats(allow_nan=False), st.integers(-(10**6), 10**6).map(lambda n: n / 1000))
VALUES = st.recursive(
    st.one_of(st.none(), st.booleans(), NUMBERS, st.text(max_size=4)),
    lambda inner: st.one_of(st.lists(inner, max_size=3), st.dictionaries(st.sampled_from("ab0"), inner)),
    max_leaves=8,
)
WRITTEN = st.from_regex(r"[-+ ]?[0-9]{0,12}\.?[0-9]{0,12}|-?00?\.00?", fullmatch=True)
PIECES = st.one_of(
    st.binary(max_size=30),
    st.text("$!\\*,.-0129AF \r\n", max_size=30).map(str.encode),
    st.builds(lambda number: sentence("IIXDR", "A", number, "D", "ROLL"), WRITTEN),
    st.builds(
        lambda words: f"1 holding 2: {' '.join(f'{w:04X}' for w in words)}\n".encode(), st.lists(st.integers(0, 65535))
    ),
)


def both_ways(steps, screens):
    packer = Packer(0)
    packer.add(steps, screens)
    return plain(steps, screens), packer.packed()


@pytest.mark.long
@settings(max_examples=150)
@given(st.lists(VALUES, max_size=8))
@example([True, 1, False, 0, None, 1.5, 2**70, 1e300, -1e-300])
def test_any_json_comes_back(values):
    for blobs in both_ways([StepInput(0, 0)], [Screen(1.5, {"any": value}) for value in values]):
        back = [screen.snapshot["any"] for screen in screens_in(blobs.screens)]
        assert back == values
        assert json.dumps(back).count("true") == json.dumps(values).count("true")


@settings(max_examples=150)
@given(st.lists(PIECES, min_size=1, max_size=12), st.integers(1, 60))
@example([b"x" * 3000, b"12\r\n", b"7" * 1500], 700)
def test_any_bytes_come_back_in_their_steps_however_the_port_cut_them(pieces, cut):
    stream = b"".join(pieces) or b"\n"
    steps = [
        StepInput(at / 10, 1_800_000_000.123 + at, [Received("deck", stream[at : at + cut], first=at == 0)])
        for at in range(0, len(stream), cut)
    ]
    steps[-1].commands, steps[0].standing, steps[0].faults = [{"command": "silence"}], {"lifts": [1, 2]}, {"a": None}
    for blobs in both_ways(steps, []):
        assert steps_in(blobs.steps) == steps


def test_noise_comes_back_too_and_makes_no_more_series_to_pack_than_a_little_of_it(monkeypatch):
    """Each series takes its time, all of them at once, while new entries wait for the disk."""
    noise, series, add = random.Random(1), [], SeriesWriter.add
    monkeypatch.setattr(SeriesWriter, "add", lambda *arguments: series.append(1) or add(*arguments))
    steps = [StepInput(n / 10, n / 10, [Received("deck", noise.randbytes(1100))]) for n in range(1200)]
    assert steps_in(both_ways(steps, [])[1].steps) == steps
    assert len(series) < 1200


def test_a_steady_sentence_costs_little_more_than_its_noise():
    """The last digit is one of ten, which is 0.42 bytes."""
    noise = str(7**2000)[:1200]
    steps = [StepInput(0, 0, [Received("deck", sentence("IIXDR", "D", f"1.50{digit}", "M", "AP"))]) for digit in noise]
    assert len(both_ways(steps, [])[1].steps) < 0.9 * len(steps)


@settings(max_examples=500)
@given(
    st.integers(-4000, 4000),
    st.integers(-300, 300).map(lambda half: 2 * half),
    st.sampled_from(["m", "t", "deg", "m/s", "t/h"]),
)
def test_a_shortened_figure_reads_the_same(boundary, millionths, unit):
    """Tried close to where a rounding changes, but for the last millionth, which the display itself ignores."""
    value = round(boundary * 0.005 * (1 if unit == "m" else 10) + millionths * 1e-6, 6)
    names = VALUE_NAMES.keys() - ({"draught"} if unit != "m" else set())  # whose decimals are those of metres
    snapshot = {"values": {name: {"value": value, "unit": unit} for name in names}, "channels": []}
    for name, kept in screen_of(0, snapshot, 0).snapshot["values"].items():
        assert figure(name, kept["value"], unit) == figure(name, value, unit), name
