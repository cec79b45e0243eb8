"""What lets an engineer check the core by reading it."""

import ast
import re
from itertools import takewhile
from typing import get_args

from tests.support import ROOT
from wheelhouse.alerts.catalogue import CATALOGUE, AlertId
from wheelhouse.vessel.station import QUANTITIES, QuantityName

CORE = sorted(path for package in ("monitor", "alerts") for path in (ROOT / "wheelhouse" / package).rglob("*.py"))
NO_THRESHOLDS = {0, 1, 2, 100, 180, 360}  # nothing, one, a half or a square, percent, and degrees in a circle
UNIT_AND_REASON = re.compile(r"# [^:#]{1,45}: \S.{9,}")


def numbers_in(node):
    return [n for n in ast.walk(node) if isinstance(n, ast.Constant) and type(n.value) in (int, float)]


def test_no_threshold_is_without_a_name():
    bare = [
        f"{path.relative_to(ROOT)}:{number.lineno}: {number.value}"
        for path in CORE
        for node in ast.parse(path.read_text()).body
        if isinstance(node, ast.FunctionDef | ast.ClassDef)
        for number in numbers_in(node)
        if number.value not in NO_THRESHOLDS
    ]
    assert bare == []


def test_every_named_number_has_a_unit_and_a_reason():
    named, unexplained = 0, []
    for path in CORE:
        lines = path.read_text().splitlines()
        for node in ast.parse(path.read_text()).body:
            if isinstance(node, ast.Assign) and numbers_in(node) and not isinstance(node.value, ast.Call):
                named += 1
                above = [*takewhile(lambda line: line.startswith("#"), reversed(lines[: node.lineno - 1]))]
                if not any(UNIT_AND_REASON.search(line) for line in (*above, lines[node.lineno - 1])):
                    unexplained.append(f"{path.relative_to(ROOT)}:{node.lineno}")
    assert (unexplained, named > 100) == ([], True)


def test_the_types_of_names_are_complete():
    assert set(get_args(QuantityName)) == QUANTITIES.keys()
    assert set(get_args(AlertId)) == CATALOGUE.keys()
