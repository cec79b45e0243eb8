"""What the oldest supported Python, which runs these tests, lets pass and a newer one does not."""

import ast

from tests.support import ROOT


def hidden_names(source):
    """From 3.14 on an annotation is read after its class is made, and so finds the class's own names first."""
    for each in ast.walk(ast.parse(source)):
        if isinstance(each, ast.ClassDef):
            fields = [node for node in each.body if isinstance(node, ast.AnnAssign)]
            own = {field.target.id for field in fields if field.value}
            own |= {node.name for node in each.body if isinstance(node, ast.FunctionDef)}
            used = {node.id for field in fields for node in ast.walk(field.annotation) if isinstance(node, ast.Name)}
            yield from (f"{each.name}.{name}" for name in own & used)


def test_no_field_hides_a_name_that_an_annotation_of_its_class_needs():
    assert [*hidden_names("class Ship:\n    size: number(ge=0)\n    number: str = ''")] == ["Ship.number"]
    sources = [path for package in ("wheelhouse", "simulators") for path in (ROOT / package).rglob("*.py")]
    assert [name for path in sources for name in hidden_names(path.read_text())] == []
