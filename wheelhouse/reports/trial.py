"""The report of a convoy trial: site and convoy, each run, the track, and each result beside its limit."""

from typing import Any

import numpy as np

from wheelhouse.reports.document import Document
from wheelhouse.reports.plots import plot
from wheelhouse.reports.vessel_data import fixed, in_words
from wheelhouse.trials.runs import Run
from wheelhouse.trials.verdicts import Trial

TITLES = {
    "speed": "Speed",
    "stop": "Stopping",
    "course-keeping": "Course keeping",
    "course-change": "Course change",
    "astern": "Going astern",
    "turn": "Turning through 180°",
    "rudder": "Rudder times",
}
VERDICTS = {
    "pass": "PASSES",
    "fail": "FAILS",
    "for the authority": "FOR THE AUTHORITY: it stops within one of the text's two distances, and not within the other",
    "not assessed": "NOT ASSESSED",
    "no limit": "MEASURED: no limit applies",
}
_UNITS = {"speed": "km/h", "current": "km/h", "time": "s", "rudder": "°", "yaw": "°", "corrections": "", "swings": ""}
_SHEET_UNITS = {
    "wind": "m/s",
    "current": "m/s",
    "displacement": "t",
    "deadweight": "t",
    "cargo": "t",
    "power": "kW",
    "count": "",
}


def verdict_line(trial: Trial) -> str:
    return VERDICTS[trial.verdict] + (", with reservations." if trial.reservations else ".")


def figure_table(trial: Trial) -> tuple[list[str], list[list[str]]]:
    rows = []
    for key, mean in trial.means.items():
        unit = next((unit for word, unit in _UNITS.items() if word in key), "m")
        values = [*(found.get(key) for found in trial.figures), mean]
        cells = [fixed(value and value * 3.6, 2) if unit == "km/h" else fixed(value, 1) for value in values]
        rows.append([key.replace("_", " ") + f", {unit}" * bool(unit), *cells])
    headings = [f">Run {number}" + f", {way}" * bool(way) for number, way in enumerate(trial.directions, 1)]
    return ["", *headings, ">Mean"], rows


def _stated(data: dict[str, Any]) -> list[tuple[str, str]]:
    def words(key: str, value: Any) -> str:
        measured = isinstance(value, int | float) and not isinstance(value, bool)
        return "not stated" if value is None else f"{in_words(value)} {_SHEET_UNITS.get(key, 'm') * measured}".strip()

    return [(key.replace("_", " "), words(key, value)) for key, value in data.items()]


def trial_report(trial: Trial) -> str:
    report = Document(
        f"Convoy trial: {TITLES[trial.name].lower()}",
        "Danube Commission, recommendations for pushed convoys (1981)",
        verdict_line(trial),
    )
    if trial.criteria:
        report.criteria(trial.criteria)
    if trial.reservations:
        report.heading("Reservations", 3)
        report.points(trial.reservations)
    report.heading("Site")
    report.facts(_stated(trial.sheet.site.model_dump()))
    report.heading("Convoy")
    report.facts(_stated(trial.sheet.convoy.model_dump(exclude={"craft"})))
    report.facts(
        (craft.name, ", ".join(map(" ".join, _stated(craft.model_dump(exclude={"name"}, exclude_none=True)))))
        for craft in trial.sheet.convoy.craft
    )
    report.heading("Runs")
    report.facts((f"Run {number}", run.name) for number, run in enumerate(trial.runs, 1))
    report.table(*figure_table(trial))
    _plots(report, trial)
    return report.html()


def _series(run: Run) -> dict[str, Any]:
    found = {}
    if "latitude" in run.series:
        found["over ground, km/h"] = run.smoothed[0], 3.6 * np.hypot(*run.smoothed[3:])
    if "heading" in run.series:
        times, headings = run.turned()
        found["turned, °"] = times, headings - headings[0]
    return found | ({"rudder, °": run.series["rudder"]} if "rudder" in run.series else {})


def _plots(report: Document, trial: Trial) -> None:
    styles = [
        {"label": f"run {n + 1}", "color": f"C{n % 10}", "linestyle": ("-", "--", ":", "-.")[n % 4]}
        for n in range(len(trial.runs))
    ]
    if all("latitude" in run.series for run in trial.runs):
        with plot(3.0) as drawn:
            for run, style in zip(trial.runs, styles, strict=True):
                first = np.radians(run.series["heading"][1, 0]) if "heading" in run.series else np.arctan2(*run.bearing)
                turned = np.array([[np.sin(first), np.cos(first)], [-np.cos(first), np.sin(first)]]) @ run.smoothed[1:3]
                drawn.axes.plot(*turned, marker="o", markersize=3, markevery=30, **style)
            drawn.axes.set(xlabel="along the first course, m", ylabel="to port, m")
            drawn.axes.set_aspect("equal", adjustable="datalim")
            drawn.axes.legend()
        report.figure(
            drawn.svg, "The antenna's track over the ground, from the start of each run, with a dot every 30 s."
        )
    series = [_series(run) for run in trial.runs]
    names = list(dict.fromkeys(name for found in series for name in found))
    with plot(1.25 * len(names) + 0.4, len(names), sharex=True, squeeze=False) as drawn:
        for axes, name in zip(drawn.axes[:, 0], names, strict=True):
            for found, style in zip(series, styles, strict=True):
                axes.plot(*found.get(name, ((), ())), **style)
            axes.set_ylabel(name)
        axes.set_xlabel("s")
        drawn.axes[0, 0].legend()
    report.figure(drawn.svg)
