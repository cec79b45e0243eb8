"""Matplotlib figures as inline SVG, in one style that also prints in black and white."""

import io
import logging
import math
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

from markupsafe import Markup

from wheelhouse.errors import InputError

INK, BLUE, RED, GREY, WATER = "#1f1f1f", "#2d548b", "#c00016", "#8a8a8a", "#dce8f5"
_STYLE: Any = {
    "svg.fonttype": "none",
    "svg.hashsalt": "wheelhouse",
    "text.parse_math": False,  # names are users' text
    "font.size": 8.5,
    "font.family": "sans-serif",
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.formatter.useoffset": False,
    "figure.constrained_layout.w_pad": 0.08,  # inches: the browser's letters may be larger than ours
    "grid.color": "#e4e4e4",
    "lines.linewidth": 1.3,
    "legend.frameon": False,
}
_AROUND = [
    (x * far, y * far) for far in range(1, 9) for x, y in ((0, 9), (0, -9), (15, 0), (-15, 0), (12, 8), (-12, -8))
]
_NEAR = 16  # points: a label that stands further off gets a line to its place


class Plot:
    def __init__(self, axes: Any) -> None:
        self.axes = axes
        self.svg = Markup()
        self.labels: list[Any] = []

    def label(self, axes: Any, text: str, at: Any, colour: str = INK, centred: bool = False) -> None:
        """It is put beside its point, or on it, wherever no other label stands."""
        self.labels.append(
            axes.annotate(
                text, at, xytext=(0, 0 if centred else 7), textcoords="offset points", ha="center", va="center",
                fontsize=7, color=colour, annotation_clip=False, in_layout=False,
                bbox={"boxstyle": "square,pad=0.05", "facecolor": "white", "alpha": 0.85, "linewidth": 0},
            )
        )  # fmt: skip

    def spread_labels(self, figure: Any) -> None:
        figure.draw_without_rendering()
        figure.set_layout_engine("none")
        taken: list[Any] = []
        for label in self.labels:
            for offset in (label.xyann, *_AROUND):
                label.xyann = offset
                if not (box := label.get_window_extent().padded(1)).count_overlaps(taken):
                    break
            taken.append(box)
            if math.hypot(*label.xyann) > _NEAR:
                lead = {"arrowstyle": "-", "color": GREY, "linewidth": 0.4, "shrinkA": 6, "shrinkB": 0}
                label.axes.annotate("", label.xy, xytext=label.xyann, textcoords="offset points", arrowprops=lead)


def warm_up() -> None:
    """The first plot takes over a second. A process that only waits for others can have that behind it."""
    with suppress(InputError), plot(1):
        pass


@contextmanager
def plot(height: float, rows: int = 1, columns: int = 1, **layout: Any) -> Iterator[Plot]:
    """As wide as the page. `svg` is ready when the block ends."""
    logging.getLogger("matplotlib").setLevel(logging.ERROR)  # a user with no home folder is no news
    try:
        import matplotlib
        from matplotlib.figure import Figure
    except ImportError:
        raise InputError("plots need an extra: pip install 'wheelhouse-monitor[reports]'") from None
    with matplotlib.rc_context(_STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph")  # the browser draws the text, with fonts of its own
        figure = Figure(figsize=(7.2, height), layout="constrained")
        yield (drawn := Plot(figure.subplots(rows, columns, **layout)))
        if drawn.labels:
            drawn.spread_labels(figure)
        figure.savefig(
            text := io.StringIO(), format="svg", metadata=dict.fromkeys(("Date", "Creator", "Format", "Type"))
        )
    svg = text.getvalue()
    drawn.svg = Markup(re.sub(r' xmlns(:xlink)?="[^"]*"', "", svg[svg.index("<svg") :], count=2))
