"""The report of an inclining test (17-6)."""

import numpy as np

from wheelhouse.reports.document import Document
from wheelhouse.reports.plots import BLUE, INK, RED, plot
from wheelhouse.reports.vessel_data import fixed, point
from wheelhouse.rules.chapter17.inclining_test import InclineResult
from wheelhouse.vessel.model import Vessel
from wheelhouse.wording import heel_words, trim_words

READINGS = [">No.", ">Moment, t·m to starboard", ">Heel", ">Off the line", ""]
MASSES = ["", ">Mass, t", ">x", ">y", ">z"]


def results(result: InclineResult) -> list[tuple[str, str]]:
    error = "" if result.gm_uncertainty is None else f" ± {result.gm_uncertainty:.3f}"
    return [
        ("Draught amidships", f"{result.draught:.3f} m, trim {trim_words(result.trim, 2)}"),
        ("Displacement", f"{result.displacement:.1f} t"),
        ("KM", f"{result.km:.3f} m"),
        ("GM as inclined", f"{result.gm:.3f}{error} m"),
        ("Free-surface correction", f"{result.free_surface:.3f} m"),
        ("KG = KM − GM − correction", f"{result.kg:.3f} m"),
        ("Scatter of the readings", "unknown" if result.scatter is None else f"{result.scatter:.3f}°"),
    ]


def reading_rows(result: InclineResult) -> list[list[str]]:
    return [
        [
            str(n),
            fixed(r.moment, 1),
            heel_words(r.heel, 3),
            f"{round(r.residual, 3) + 0.0:+.3f}°",
            "" if r.used else "outlier, left out",
        ]
        for n, r in enumerate(result.readings, 1)
    ]


def mass_rows(result: InclineResult) -> list[list[str]]:
    rows = [["as inclined", fixed(result.displacement), *point((result.lcg, result.tcg, result.kg))]]
    masses = [(f"less {name}", mass) for name, mass in result.deductions] + [("lightship", result.lightship)]
    masses += [("the same without gear and pontoons, for `weights`", result.weights)] * (
        result.weights.mass != result.lightship.mass
    )
    return rows + [[name, fixed(mass.mass), *point(mass.centre)] for name, mass in masses]


def incline_report(vessel: Vessel, result: InclineResult) -> str:
    report = Document("Inclining test (17-6)", vessel.name)
    report.facts([*results(result), ("Vessel file", vessel.checksum[:16])])
    report.points(result.notes)
    moments, heels, residuals, used = np.array([(r.moment, r.heel, r.residual, r.used) for r in result.readings]).T
    with plot(3.9, 2, sharex=True, height_ratios=[3, 1]) as drawn:
        order = moments.argsort()
        drawn.axes[0].plot(moments[order], (heels - residuals)[order], color=INK, linewidth=0.8, label="fitted")
        for axes, values, label in zip(
            drawn.axes, (heels, residuals), ("heel to starboard, °", "off the line, °"), strict=True
        ):
            axes.plot(moments[used > 0], values[used > 0], "o", color=BLUE, markersize=4, label="readings")
            if not used.all():
                axes.plot(moments[used == 0], values[used == 0], "x", color=RED, label="left out")
            axes.set_ylabel(label)
        drawn.axes[0].legend()
        drawn.axes[1].set_xlabel("moment to starboard, t·m")
    report.figure(
        drawn.svg,
        "moment = Δ · GM · tan φ, with what the hull's exact form adds at each angle; ± is one standard error.",
    )
    report.table(READINGS, reading_rows(result))
    report.heading("Lightship")
    report.table(MASSES, mass_rows(result))
    report.heading("The vessel file's weights against the draught")
    report.criteria([result.weight_check])
    return report.html()
