"""Large upright digits, drawn with half blocks."""

from functools import cache

from wheelhouse.tui.grid import Grid, Ink

_SMALL = """
### .#. ### ### #.# ### ### ### ### ### ... . ..#
#.# ##. ..# ..# #.# #.. #.. ..# #.# #.# ... . ..#
#.# .#. ### .## ### ### ### ..# ### ### ### . .#.
#.# .#. #.. ..# ..# ..# #.# ..# #.# ..# ... . #..
### ### ### ### ..# ### ### ..# ### ### ... # #..
"""
_LARGE = """
.####. ..##.. .####. #####. ...##. ###### .####. ###### .####. .####. .... .. ...#
##..## .###.. ##..## ....## ..###. ##.... ##.... ....## ##..## ##..## .... .. ...#
##..## ..##.. ....## ....## .####. #####. ##.... ...##. ##..## ##..## .... .. ..#.
##..## ..##.. ...##. .####. ##.##. ....## #####. ...##. .####. ##..## .... .. ..#.
##..## ..##.. ..##.. ....## ##.##. ....## ##..## ..##.. ##..## .##### #### .. .#..
##..## ..##.. .##... ....## ###### ....## ##..## ..##.. ##..## ....## .... .. .#..
##..## ..##.. ##.... ....## ...##. ##..## ##..## ..##.. ##..## ....## .... ## #...
.####. ###### ###### #####. ...##. .####. .####. ..##.. .####. .####. .... ## #...
"""
_HALVES = {"..": " ", "#.": "▀", ".#": "▄", "##": "█"}


@cache
def _font(rows: int) -> dict[str, list[str]]:
    lines = [line.split() for line in (_SMALL if rows == 3 else _LARGE).strip().split("\n")]
    font = {}
    for letter, dots in zip("0123456789-./", zip(*lines, strict=True), strict=True):
        if rows == 8:  # twice the size: each dot is a whole cell, two wide
            font[letter] = [line.replace("#", "██").replace(".", "  ") for line in dots]
        else:
            even = ["." * len(dots[0])] * (len(dots) % 2) + list(dots)
            font[letter] = [
                "".join(_HALVES[a + b] for a, b in zip(*even[y : y + 2], strict=True)) for y in range(0, len(even), 2)
            ]
    return font


def large(text: str, rows: int) -> list[str]:
    """In 3, 4 or 8 rows; in 1 it is the text itself."""
    if rows == 1:
        return [text]
    return [" ".join(parts) for parts in zip(*(_font(rows)[letter] for letter in text), strict=True)]


def put_large(grid: Grid, x: int, bottom: int, text: str, rows: int, ink: Ink) -> int:
    """Returns the column after it."""
    lines = large(text, rows)
    for offset, line in enumerate(reversed(lines)):
        grid.put(x, bottom - offset, line, ink)
    return x + len(lines[0])
