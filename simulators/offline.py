"""A scenario through the real formats, decoders and step, with no ports and no clock: for runs of hours."""

from collections.abc import Iterator
from itertools import count, islice

from wheelhouse.errors import InputError
from wheelhouse.monitor.messages import Answer, Json, Outcome, Tick
from wheelhouse.monitor.setup import Setup
from wheelhouse.monitor.state import State
from wheelhouse.monitor.step import PERIOD, step
from wheelhouse.monitor.work import work
from wheelhouse.sensors.decoder import Decoder
from wheelhouse.sensors.readings import Reading
from wheelhouse.simulators.formats import frames
from wheelhouse.simulators.pontoon import Pontoon, Truth
from wheelhouse.simulators.scenario import Scenario
from wheelhouse.simulators.sensors import Sensors

EPOCH = 1_800_000_000.0


def simulated_ticks(scenario: Scenario, setup: Setup) -> Iterator[tuple[Truth, Tick, dict[str, bytes]]]:
    """With each source's bytes. Of a cable's faults only silence is played."""
    pontoon, sensors = Pontoon(scenario, setup), Sensors(scenario, setup)
    if any(source.modbus or (source.text and not source.text.columns) for source in setup.station.sources):
        raise InputError("Modbus and text patterns cannot be played without ports")
    decoders = [(source, Decoder(source)) for source in setup.station.sources]
    for turn in count():
        now = round(turn * PERIOD, 4)
        truth = pontoon.advance(now)
        cut = {f.source for f in scenario.faults if f.fault in ("silent", "unplug") and f.at <= now < f.until}
        raw = {s.name: b"".join(frames(s, sensors.signals(s.name, truth))) for s, _ in decoders if s.name not in cut}
        decoded = [(s.name, item) for s, decoder in decoders for _, item in decoder.feed(raw.get(s.name, b""))]
        yield truth, Tick(now, EPOCH + now, [(name, item) for name, item in decoded if isinstance(item, Reading)]), raw


def capture(scenario: Scenario, setup: Setup) -> Iterator[bytes]:
    """What a logger on all the sources would write."""
    for _, _, raw in islice(simulated_ticks(scenario, setup), round(scenario.duration / PERIOD) + 1):
        yield from raw.values()


class Offline:
    """The monitor's core, with each of its slow questions answered by the next step."""

    def __init__(self, setup: Setup, outline: bool = True) -> None:
        """Without the `outline`, which raises no alert, a long run is much quicker."""
        self.setup, self.state, self._outline = setup, State.fresh(setup), outline
        self.commands: list[Json] = []
        self._answers: list[Answer] = []

    def prepare(self, tick: Tick) -> Tick:
        tick.answers, tick.commands, self._answers, self.commands = self._answers, self.commands, [], []
        return tick

    def answer(self, outcome: Outcome) -> Outcome:
        case = self.setup.case(self.state.declared.in_force)
        self._answers = [
            Answer(*asked, work(case, asked.kind, asked.arguments))
            for asked in outcome.questions
            if self._outline or asked.kind != "grid"
        ]
        return outcome

    def step(self, tick: Tick) -> Outcome:
        return self.answer(step(self.setup, self.state, self.prepare(tick)))
