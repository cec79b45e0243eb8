"""The lines of a crane's or dredger's PLC, as the station file describes them."""

import re

from wheelhouse.sensors.readings import Decoded, Malformed, Reading, Rejected, decimal
from wheelhouse.vessel.sources import TextFormat

_AFTER_A_SIGN = re.compile(r"(?<=^[+-]) +")


class Text:
    def __init__(self, layout: TextFormat) -> None:
        self._layout = layout
        self._pattern = re.compile(layout.pattern) if layout.pattern else None

    def __call__(self, line: str) -> list[Decoded]:
        layout = self._layout
        line = line.strip("\x01\x02\x03\x04")
        if not line.startswith(layout.starts_with):
            return []
        try:
            cells = self._cells(line)
        except Malformed:
            if layout.overload and layout.overload in line:
                return [Reading(field, None, "", "overload") for field in layout.fields]
            raise
        return [self._reading(field, cell.strip()) for field, cell in cells.items() if cell and cell.strip()]

    def _cells(self, line: str) -> dict[str, str]:
        layout = self._layout
        if self._pattern:
            if not (match := self._pattern.search(line)):
                raise Malformed("does not match the pattern")
            return match.groupdict()
        cells = line.split(None if layout.delimiter == " " else layout.delimiter)
        if len(cells) < max(layout.columns.values()) or len(cells) != (layout.column_count or len(cells)):
            raise Malformed(f"{len(cells)} columns, expected {layout.column_count or max(layout.columns.values())}")
        return {field: cells[column - 1] for field, column in layout.columns.items()}

    def _reading(self, field: str, cell: str) -> Decoded:
        if self._layout.overload and self._layout.overload in cell:
            return Reading(field, None, "", "overload")
        try:
            return Reading(field, decimal(_AFTER_A_SIGN.sub("", cell).replace(",", "."), field), "")
        except Malformed as error:
            return Rejected(str(error))
