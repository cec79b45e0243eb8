"""A shift or an incident, from the record: what was lifted, how close it came, what was raised and who answered."""

from collections import Counter
from collections.abc import Callable, Iterator
from datetime import UTC, datetime, timedelta
from itertools import islice
from typing import Any

import numpy as np

from wheelhouse.amounts import mass, shown, unit_name
from wheelhouse.errors import InputError
from wheelhouse.events import PRIORITIES, describe
from wheelhouse.hydrostatics.solids import Array
from wheelhouse.i18n import _
from wheelhouse.record.history import recorded_setup
from wheelhouse.record.reader import Record
from wheelhouse.reports.document import Document, Signers
from wheelhouse.reports.plots import BLUE, RED, plot
from wheelhouse.reports.soundings import soundings
from wheelhouse.reports.vessel_data import subject_of
from wheelhouse.rules.rule_book import case_for
from wheelhouse.vessel.condition import Condition
from wheelhouse.vessel.model import Vessel
from wheelhouse.wording import VALUE_NAMES, figure

_PLOTTED = {
    "hook_load": "t",
    "permissible_load": "t",
    "freeboard": "m",
    "safety_distance": "m",
    "heel": "deg",
    "trim": "deg",
    "draught": "m",
}
_COLUMNS, _MOST_ROWS = 700, 2000


def _clock(time: float | str) -> str:
    return (
        time[:19].replace("T", " ")
        if isinstance(time, str)
        else f"{datetime.fromtimestamp(time, UTC):%Y-%m-%d %H:%M:%S}"
    )


def _envelope(
    record: Record, span: tuple[float, float], reached: Callable[[float], None]
) -> tuple[Array, Array, Array]:
    """The times of some hundreds of columns, and the least and most of each figure in each."""
    width = max((span[1] - span[0]) / _COLUMNS, 1)
    least, most = np.full((2, int((span[1] - span[0]) / width) + 1, len(_PLOTTED)), np.nan)
    rows = record.samples(span, list(_PLOTTED))
    while batch := list(islice(rows, 5000)):
        table = np.array(batch, dtype=float)
        columns = ((table[:, 0] - span[0]) / width).astype(int)
        np.fmin.at(least, columns, table[:, 1:])
        np.fmax.at(most, columns, table[:, 1:])
        reached(table[-1, 0])
    return span[0] + width * np.arange(len(least)), least.T, most.T


def shift_report(
    record: Record, period: tuple[float, float], title: str | None, signers: Signers, reached: Callable[[float], None]
) -> str:
    span = record.span(period)
    if span is None or not (checksum := record.configuration_at(span[1])):
        raise InputError("the record holds no samples in that period")
    setup = recorded_setup(record, checksum)
    vessel = setup.vessel
    events = list(record.events((max(period[0], span[0] - 1), min(period[1], span[1] + 1))))
    lifts = [event for event in events if event["kind"] == "lift"]
    raised = [event for event in events if event.get("change") in ("raised", "escalated")]
    times, least, most = _envelope(record, span, reached)

    simulated = _("SIMULATED DATA") if setup.station.simulated else ""
    report = Document(title or _("Shift report"), subject_of(vessel), signers, simulated)
    counts = Counter(event["priority"] for event in raised)
    unwatched = float(np.isnan(least[list(_PLOTTED).index("draught")]).mean())
    moved = _("{count}, moving {mass}").format(count=len(lifts), mass=mass(sum(lift["moved"] for lift in lifts)))
    report.facts(
        [
            (_("Period, UTC"), f"{_clock(span[0])} – {_clock(span[1])}"),
            (_("Lifts"), moved if vessel.gear else None),
            (_("Alerts"), ", ".join(f"{_priority(own)}: {count}" for own, count in counts.items()) or _("none")),
            (_("Without a water plane"), f"{100 * unwatched:.1f} %" if unwatched else None),
            (_("Vessel file"), vessel.checksum[:16]),
        ]
    )
    headings = [_("Extremes"), f">{_('Value')}", _("At about")]
    report.table(headings, _extremes(times, least, most), empty=_("No sensor gave a value."))
    report.signatures()
    report.heading(_("Alerts, by how often they sounded"))
    report.table(
        [_("Alert"), _("Priority"), f">{_('Sounded')}", f">{_('Stood for')}", _("What it first said")],
        (
            [own.id, _priority(own.priority), str(own.count), str(timedelta(seconds=round(own.seconds))), own.example]
            for own in soundings(events, span[1])
        ),
        empty=_("None sounded."),
    )
    alarms = [datetime.fromisoformat(event["time"]) for event in raised if event["priority"] in ("alarm", "emergency")]
    _plots(report, vessel, times, dict(zip(_PLOTTED, zip(least, most, strict=True), strict=True)), alarms)
    if vessel.gear:
        _lifts(report, lifts[:_MOST_ROWS])
    report.heading(_("Events"))
    others = [event for event in events if event["kind"] != "lift"]
    report.table(
        [_("Time, UTC"), _("Event"), _("Clause"), _("By")],
        (
            [_clock(e["time"]), describe(e, who=False), e.get("clause", ""), e.get("who", "")]
            for e in others[:_MOST_ROWS]
        ),
    )
    if max(len(others), len(lifts)) > _MOST_ROWS:
        words = _("Only the first {count} rows of a table are printed; an export has them all.")
        report.text(words.format(count=_MOST_ROWS))
    return report.html()


def _priority(priority: str) -> str:
    return _(PRIORITIES[priority]).lower()


def _extremes(times: Array, least: Array, most: Array) -> Iterator[list[str]]:
    for (name, unit), lows, highs in zip(_PLOTTED.items(), least, most, strict=True):
        if np.isnan(lows).all() or name == "permissible_load":
            continue
        if name in ("freeboard", "safety_distance"):
            worst, at, which = lows, int(np.nanargmin(lows)), _("least")
        else:
            worst = np.where(np.abs(lows) > np.abs(highs), lows, highs)
            at, which = int(np.nanargmax(np.abs(worst))), _("greatest")
        yield [f"{_(VALUE_NAMES[name])}, {which}", figure(name, worst[at], unit), _clock(times[at])]


def _lifts(report: Document, lifts: list[dict[str, Any]]) -> None:
    report.heading(_("Each lift"))
    named = {"crane": _("Crane"), "duty": _("Duty")}
    named = {key: heading for key, heading in named.items() if any(lift.get(key) for lift in lifts)}
    columns = {  # the heading, the figure as which it is rounded, and its unit
        "peak_load": (_("Peak load"), "hook_load", "t"),
        "peak_share": (_("Of the limit"), "hook_load", "%"),
        "radius": (_("Radius"), "radius", "m"),
        "slew": (_("Slew"), "slew", "deg"),
        "freeboard": (_("Least freeboard"), "", "m"),
        "safety_distance": (_("Least safety distance"), "", "m"),
    }
    rows = (
        [
            _clock(lift["started"]),
            *(lift.get(key) or "" for key in named),
            *(figure(name, lift[key], unit) for key, (_heading, name, unit) in columns.items()),
        ]
        for lift in lifts
    )
    if lifts:
        report.text(
            _("A lift is listed once it is set down, with the radius and slew at which it used most of its limit.")
        )
    report.table([_("Started"), *named.values(), *(f">{own[0]}" for own in columns.values())], rows)


def _plots(
    report: Document, vessel: Vessel, times: Array, bands: dict[str, tuple[Array, Array]], alarms: list[datetime]
) -> None:
    names = [name for name in _PLOTTED if name != "permissible_load" and not np.isnan(bands[name][0]).all()]
    if not names:
        return
    report.heading(_("Trends"))
    if len(vessel.cranes) > 1:
        report.text(_("The load is that of the first crane, {name}.").format(name=vessel.cranes[0].name))
    limits, moments = case_for(vessel, Condition()).limits, (times * 1000).astype("datetime64[ms]")
    distances = {limits.weathertight if hole.weathertight else limits.unprotected for hole in vessel.openings}
    lines = {"freeboard": {limits.freeboard}, "safety_distance": distances, "draught": {vessel.max_draught}}
    with plot(1.05 * len(names) + 0.4, len(names), sharex=True, squeeze=False) as drawn:
        from matplotlib.dates import ConciseDateFormatter

        for axes, name in zip(drawn.axes[:, 0], names, strict=True):
            size = shown(_PLOTTED[name]).size
            axes.fill_between(moments, *(band / size for band in bands[name]), color=BLUE, linewidth=0.9)
            senses = {"heel": f"° {_('to starboard')}", "trim": f"° {_('by the stern')}"}
            sense = senses.get(name, unit_name(_PLOTTED[name]))
            axes.set_title(f"{_(VALUE_NAMES[name])}, {sense}", loc="left", fontsize=8.5, pad=2)
            if name == "hook_load":
                axes.plot(moments, bands["permissible_load"][0] / size, color=RED, linestyle="--", linewidth=1)
            for limit in lines.get(name, ()):
                axes.axhline(limit / size, color=RED, linestyle="--", linewidth=1)
            for alarm in alarms[:200]:
                axes.axvline(alarm, color=RED, linewidth=0.6, alpha=0.6)
        axes.xaxis.set_major_formatter(ConciseDateFormatter(axes.xaxis.get_major_locator()))  # type: ignore[no-untyped-call]
    report.figure(
        drawn.svg,
        _(
            "Each band spans the least to the most, and a gap is an outage. "
            "Dashed: the rule's limit. Upright lines: alarms. Times are UTC."
        ),
    )
