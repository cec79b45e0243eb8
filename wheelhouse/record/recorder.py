"""Gathers steps into entries for the writer: events at once, and the rest every half second."""

import json
from concurrent.futures import Future
from dataclasses import replace
from pathlib import Path

from wheelhouse.messages.handover import handover_json
from wheelhouse.messages.inputs import StepInput
from wheelhouse.monitor.setup import Setup
from wheelhouse.monitor.state import State
from wheelhouse.monitor.weighing.findings import NO_FINDINGS, Findings, UnseenOnHook
from wheelhouse.monitor.weighing.stage import WeighingStage
from wheelhouse.record.journal import Screen
from wheelhouse.record.resume import to_resume
from wheelhouse.record.schema import SAMPLED, STRETCH, Configuration
from wheelhouse.record.store import Entry
from wheelhouse.record.writer import Writer
from wheelhouse.snapshot import Json
from wheelhouse.vessel.condition import Condition
from wheelhouse.vessel.model import Vessel
from wheelhouse.vessel.station import Station

_STEPS_AN_ENTRY = 5
_STEPS_A_SCREEN = 2  # a display asks for five a second, and gets one more whenever an alert changes
_MORE = 1.05  # times what had leaked in, or hung unseen, when that was last saved
_CLOCK_JUMP = 1.0  # s by which the time of day may part from the monitor's own clock within one row


def configuration_of(setup: Setup, vessel_file: str) -> Configuration:
    vessel, station = (model.model_dump_json(exclude_defaults=True) for model in (setup.vessel, setup.station))
    return Configuration.of(vessel_file, vessel, station)


def setup_of(configuration: Configuration, condition: Condition) -> Setup:
    station = Station.model_validate(json.loads(configuration.station))
    return Setup(station, Vessel.model_validate_json(configuration.vessel), condition)


class Recorder:
    def __init__(self, folder: Path, setup: Setup, configuration: Configuration) -> None:
        self.writer, self.checksum = Writer(folder, configuration, setup.station.record), configuration.checksum
        self._entry = Entry()
        self._values: list[Json] = []
        self._opening: StepInput | None = None  # the last step that said what stood before it
        self._saved = NO_FINDINGS

    def before(self, given: StepInput, state: State) -> None:
        """Now and then it notes in `given` what stands, so that a period can be played without all that came before."""
        opening = self._opening
        given.restart = opening is None or (self.writer.gap and self.writer.takes_input)
        if given.restart or (opening and _is_over(opening, given)):
            self._flush()
            self._opening, self.writer.gap = given, self.writer.gap and not given.restart
            given.standing = handover_json(replace(state.handover(), condition=state.condition.declared))

    def after(self, given: StepInput, state: State, snapshot: Json, events: list[Json]) -> Future[bool] | None:
        """Where the step had events, returns the future of their being on disk."""
        self._entry.steps.append(given)
        self._values.append(snapshot["values"])
        if events or given.standing or state.count % _STEPS_A_SCREEN == 0:
            self._entry.screens.append(Screen(given.wall, snapshot))
        if events:
            self._entry.events = events
            self._keep_for_a_restart(state)
            return self._flush()
        if len(self._entry.steps) >= _STEPS_AN_ENTRY:
            if _has_changed_with_no_event(state.weighing, self._saved):
                self._keep_for_a_restart(state)
            self._flush()
        return None

    def _keep_for_a_restart(self, state: State) -> None:
        handover = state.handover()
        self._entry.resume, self._saved = to_resume(handover, self.checksum), handover.findings

    def close(self, last_event: Json) -> None:
        self._entry.events = [last_event]
        self._flush()
        self.writer.close()

    def _flush(self) -> Future[bool] | None:
        entry, values, self._entry, self._values = self._entry, self._values, Entry(), []
        self._entry.steps_before = entry.steps_before + len(entry.steps)
        if entry.steps:
            entry.sample = [entry.steps[-1].wall, *(_worst(name, values) for name in SAMPLED)]
        return self.writer.write(entry) if entry.steps or entry.events else None


def _has_changed_with_no_event(weighing: WeighingStage, saved: Findings) -> bool:
    unseen, before = weighing.unseen_loads, saved.unseen_loads
    if weighing.leaks.water.tonnes > _MORE * saved.leaked_water.mass or unseen.keys() != before.keys():
        return True
    return any(_is_another(own, before[crane]) for crane, own in unseen.items())


def _is_another(unseen: UnseenOnHook, before: UnseenOnHook) -> bool:
    side, side_before = (own.hold and own.hold.side for own in (unseen, before))
    return unseen.tonnes > _MORE * before.tonnes or unseen.cell_is_dead != before.cell_is_dead or side != side_before


def _is_over(opening: StepInput, step: StepInput) -> bool:
    """Whether the row that began with `opening` cannot take this step."""
    seconds = step.now - opening.now
    return seconds >= STRETCH or abs(step.wall - opening.wall - seconds) > _CLOCK_JUMP


def _worst(name: str, steps: list[Json]) -> float | None:
    known = [values[name]["value"] for values in steps if name in values and values[name]["value"] is not None]
    return round(SAMPLED[name].worst(known), 4) if known else None
