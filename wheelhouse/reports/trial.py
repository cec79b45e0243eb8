"""The report of a convoy trial: site and convoy, each run, the track, and each result beside its limit."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from wheelhouse.amounts import shown, unit_name
from wheelhouse.i18n import N_, _, capital
from wheelhouse.reports.document import Document, Signers, Subject, column
from wheelhouse.reports.plots import plot
from wheelhouse.reports.quantities import fixed, label_of, stated
from wheelhouse.trials.conduct import POWERS, order_words
from wheelhouse.trials.runs import Run
from wheelhouse.trials.verdicts import Trial

TITLES = {
    "speed": N_("Speed"),
    "stop": N_("Stopping"),
    "course-keeping": N_("Course keeping"),
    "course-change": N_("Course change"),
    "astern": N_("Going astern"),
    "turn": N_("Turning through 180°"),
    "rudder": N_("Rudder times"),
}
VERDICTS = {
    "pass": N_("PASSES"),
    "fail": N_("FAILS"),
    "for the authority": N_(
        "FOR THE AUTHORITY: it stops within one of the text's two distances, and not within the other"
    ),
    "not assessed": N_("NOT ASSESSED"),
    "no limit": N_("MEASURED: no limit applies"),
}
# fmt: off
_FIGURES = {
    "m": {
        "distance": N_("distance"), "sideways": N_("sideways"), "across": N_("across the stream"),
        "along": N_("along the stream"), "distance_to_engine_stop": N_("distance until the engines stand"),
        "distance_to_reverse": N_("distance until they are reversed"),
        "distance_to_full_astern": N_("distance until full astern"),
    },
    "s": {
        "time": N_("time"), "time_without_rudder": N_("mean time without rudder"),
        "time_with_rudder": N_("time with rudder"), "time_off": N_("time until 10° off"),
        "time_both_sides": N_("time to both sides and back"), "time_to_engine_stop": N_("time until the engines stand"),
        "time_to_reverse": N_("time until they are reversed"), "time_to_full_astern": N_("time until full astern"),
        "time_at_full_astern": N_("time at full astern"),
    },
    "km/h": {
        "speed_over_ground": N_("speed over the ground"), "speed_through_water": N_("speed through the water"),
        "stated_speed": N_("the receiver's own speed"), "initial_speed": N_("speed over the ground at the order"),
        "current": N_("current"),
    },
    "°": {
        "rudder": N_("most rudder"), "mean_rudder": N_("mean rudder of a correction"), "yaw": N_("yaw"),
        "rudder_travel": N_("travel of the rudder"),
    },
    "rpm": {"engine_speed": N_("engine speed")},
    "": {
        "corrections": N_("corrections"), "swings_to_port": N_("swings to port"),
        "swings_to_starboard": N_("swings to starboard"),
    },
}
# fmt: on
_NAMED = {key: (name, unit) for unit, names in _FIGURES.items() for key, name in names.items()}
_RUNS_ABREAST = 6
_LEAST_SPAN = 2  # degrees or km/h: a plot that spans less shows only noise
_OF_A_CRAFT = {
    "count": "",
    "length": "m",
    "breadth": "m",
    "draught": "m",
    "displacement": "t",
    "cargo": "t",
    "power": "kW",
}


def verdict_line(trial: Trial) -> str:
    words = _(VERDICTS[trial.verdict])
    has_reservations = trial.reservations and trial.verdict != "not assessed"
    return _("{verdict}, with reservations.").format(verdict=words) if has_reservations else f"{words}."


def _run_name(count: int) -> str:
    return _("Run {count}").format(count=count)


def figure_tables(trial: Trial) -> Iterator[tuple[list[str], list[list[str]]]]:
    """Runs at different powers have no mean."""
    columns = [(_run_name(count), found) for count, found in enumerate(trial.figures, 1)]
    columns += [(_("Mean"), trial.means)] * (len({order.power for order in trial.orders}) == 1)
    for first in range(0, len(trial.runs), _RUNS_ABREAST):
        is_last = first + _RUNS_ABREAST >= len(trial.runs)
        own, rows = columns[first : None if is_last else first + _RUNS_ABREAST], []
        for key in trial.means:
            name, unit = _NAMED[key]
            factor, places = (3.6, 2) if unit == "km/h" else (1, int(unit != "rpm"))
            values = (found.get(key) for _name, found in own)
            cells = (fixed(value and value * factor, places, unit) for value in values)
            rows.append([column(_(name), unit).lstrip(">"), *cells])
        yield ["", *(f">{name}" for name, _found in own)], rows


def trial_report(trial: Trial, signers: Signers) -> str:
    convoy = trial.sheet.convoy
    subject = Subject(convoy.name or _("Pushed convoy"), convoy.number, convoy.owner)
    report = Document(f"{_('Convoy trial')}: {_(TITLES[trial.name])}", subject, signers, verdict_line(trial))
    report.text(_("By the Danube Commission's recommendations for pushed convoys (1981)."))
    if trial.criteria:
        report.criteria(trial.criteria)
        report.text(_("Each result is rounded toward failing."))
    if trial.reservations:
        report.heading(_("Reservations"), 3)
        report.points(trial.reservations)
    report.signatures()
    report.heading(_("Site"))
    report.facts(stated(trial.sheet.site.model_dump()))
    report.heading(_("Convoy"))
    report.facts(stated(convoy.model_dump(exclude={"craft", "name", "number", "owner"})))
    rows = (
        [own.name, *(fixed(getattr(own, key), 2 * (unit == "m"), unit) for key, unit in _OF_A_CRAFT.items())]
        for own in convoy.craft
    )
    headings = (column(capital(label_of(key)), unit) for key, unit in _OF_A_CRAFT.items())
    report.table([_("Name"), *headings], rows, empty="")
    report.heading(_("Runs"))
    report.facts(
        (_run_name(count), ", ".join(filter(None, (run.name, order_words(order, trial.name in POWERS)))))
        for count, (run, order) in enumerate(zip(trial.runs, trial.orders, strict=True), 1)
    )
    for table in figure_tables(trial):
        report.table(*table)
    _plots(report, trial)
    return report.html()


def _series(run: Run) -> dict[str, Any]:
    found: dict[str, Any] = {}
    if "latitude" in run.series:
        speeds = 3.6 * np.hypot(*run.smoothed[3:]) / shown("km/h").size
        found[f"{_('over ground')}, {unit_name('km/h')}"] = run.smoothed[0], speeds
    if "heading" in run.series:
        times, headings = run.turned()
        found[f"{_('turned')}, °"] = times, headings - headings[0]
    if "rudder" in run.series:
        found[f"{_('Rudder')}, °"] = tuple(run.series["rudder"])
    return found | ({} if run.engine is None else {unit_name("rpm"): run.engine})


def _plots(report: Document, trial: Trial) -> None:
    styles = [
        {"label": _run_name(n + 1), "color": f"C{n % 10}", "linestyle": ("-", "--", ":", "-.")[n % 4]}
        for n in range(len(trial.runs))
    ]
    if all("latitude" in run.series for run in trial.runs):
        with plot(3.0) as drawn:
            for run, style in zip(trial.runs, styles, strict=True):
                first = np.radians(run.series["heading"][1, 0]) if "heading" in run.series else np.arctan2(*run.bearing)
                turned = np.array([[np.sin(first), np.cos(first)], [-np.cos(first), np.sin(first)]]) @ run.smoothed[1:3]
                drawn.axes.plot(*turned / shown("m").size, marker="o", markersize=3, markevery=30, **style)
            along, across = (f"{name}, {unit_name('m')}" for name in (_("along the first course"), _("to port")))
            drawn.axes.set(xlabel=along, ylabel=across)
            drawn.axes.set_aspect("equal", adjustable="datalim")
            drawn.axes.legend()
        report.figure(
            drawn.svg, _("The antenna's track over the ground, from the start of each run, with a dot every 30 s.")
        )
    series = [_series(run) for run in trial.runs]
    names = list(dict.fromkeys(name for found in series for name in found))
    with plot(1.25 * len(names) + 0.4, len(names), sharex=True, squeeze=False) as drawn:
        for axes, name in zip(drawn.axes[:, 0], names, strict=True):
            for found, style in zip(series, styles, strict=True):
                axes.plot(*found.get(name, ((), ())), **style)
            axes.set_title(capital(name), loc="left", fontsize=8.5, pad=2)
            low, high = axes.get_ylim()
            axes.set_ylim(min(low, (low + high - _LEAST_SPAN) / 2), max(high, (low + high + _LEAST_SPAN) / 2))
        axes.set_xlabel(unit_name("s"))
        drawn.axes[0, 0].legend()
    report.figure(drawn.svg, _("Each run against the time since its order."))
