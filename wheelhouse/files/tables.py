"""Tables of numbers in CSV, as spreadsheets save them in any country."""

import csv
import io
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from wheelhouse.errors import InputError
from wheelhouse.files.text import could_be_thousands, parse_number, read_text
from wheelhouse.files.yaml_tree import plain_key

_HEADING = re.compile(r"\s*(.*?)\s*(?:[(\[,]\s*([^)\]]*?)\s*[)\]]?)?\s*")
_UNIT_SPELLINGS = {
    "metres": "m", "meters": "m", "м": "m", "tonnes": "t", "т": "t", "°": "deg", "degrees": "deg",
    "m³": "m3", "m⁴": "m4", "t·m": "tm", "t*m": "tm", "t.m": "tm", "t m": "tm", "t-m": "tm", "percent": "%",
}  # fmt: skip


@dataclass(frozen=True)
class Row:
    line: int
    values: dict[str, float]


def read_table(file: Path, units: Mapping[str, str], required: Sequence[str]) -> list[Row]:
    """The rows under the heading that names the `required` columns. Other columns of `units` are read where present.

    A heading may state its unit, as in `radius (m)`; any other unit than the expected one is refused.
    """
    text = read_text(file)
    for delimiter in ";\t,|":
        rows = _split(text, delimiter, file)
        for index, (line, cells) in enumerate(rows):
            headings = [_heading(cell) for cell in cells]
            if set(required) <= {name for name, _ in headings} and (len(cells) > 1 or delimiter == "|"):
                columns = _columns(file, line, headings, units)
                return _numbers(file, rows[index + 1 :], columns, len(cells), required)
    raise InputError(f"no row names the columns {' and '.join(required)}; add that heading above the numbers", file)


def _split(text: str, delimiter: str, file: Path) -> list[tuple[int, list[str]]]:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    try:
        rows = [(reader.line_num, [cell.strip() for cell in cells]) for cells in reader]
    except csv.Error as error:
        raise InputError(f"this is not valid CSV ({error})", file, reader.line_num) from None
    return [(line, cells) for line, cells in rows if any(cells) and not cells[0].startswith("#")]


def _heading(cell: str) -> tuple[str, str]:
    match = _HEADING.fullmatch(" ".join(cell[:100].split()))
    name, unit = (match[1], (match[2] or "").lower()) if match else (cell, "")
    return plain_key(name), _UNIT_SPELLINGS.get(unit, unit)


def _columns(file: Path, line: int, headings: list[tuple[str, str]], units: Mapping[str, str]) -> dict[str, int]:
    columns: dict[str, int] = {}
    for place, (name, unit) in enumerate(headings):
        if name in columns:
            raise InputError(f"two columns are named {name}; keep one", file, line)
        if name in units:
            if unit not in ("", units[name]):
                raise InputError(f"{name} is given in {unit}; convert it to {units[name]}", file, line)
            columns[name] = place
    return columns


def _numbers(
    file: Path, rows: list[tuple[int, list[str]]], columns: dict[str, int], width: int, required: Sequence[str]
) -> list[Row]:
    used = [cells[place] for _, cells in rows for place in columns.values() if place < len(cells)]
    plain = [cell for cell in used if not could_be_thousands(cell)]
    commas = any(re.search(r",\d+$", cell) for cell in plain)
    points = any(re.search(r"\.\d+$", cell) for cell in plain)
    table = []
    for line, cells in rows:
        if any(cells[width:]):
            raise InputError(
                "more cells than headings; with decimal commas, separate the cells by semicolons", file, line
            )
        values = {}
        for name, place in columns.items():
            cell = cells[place] if place < len(cells) else ""
            if not cell and name in required:
                raise InputError(f"{name} is empty; fill it in or delete the row", file, line)
            if commas and "." in cell and could_be_thousands(cell):
                raise InputError(f"{name}: '{cell}' stands among decimal commas; leave out thousands marks", file, line)
            try:
                if cell:
                    values[name] = parse_number(cell, decimal_comma=commas and not points)
            except ValueError as error:
                raise InputError(f"{name}: {error}", file, line) from None
        table.append(Row(line, values))
    if not table:
        raise InputError("has a heading but no rows", file)
    return table
