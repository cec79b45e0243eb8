"""Raw input through the real decoders and the core."""

from wheelhouse.messages.inputs import Json, StepInput
from wheelhouse.monitor.messages import Answer, Outcome, Tick
from wheelhouse.monitor.setup import Setup
from wheelhouse.monitor.state import State
from wheelhouse.monitor.step import step
from wheelhouse.monitor.work import work
from wheelhouse.sensors.decoder import Decoder
from wheelhouse.sensors.readings import Reading, Tally


class Player:
    """Each slow job is answered by the next step, so the same input always gives the same output."""

    def __init__(self, setup: Setup) -> None:
        self.setup, self.state = setup, State.fresh(setup)
        self._sources = {source.name: source for source in setup.station.sources}
        self._decoders = {name: Decoder(source) for name, source in self._sources.items()}
        self.tallies = {name: Tally() for name in self._sources}
        self._answers: list[Answer] = []

    def play(self, given: StepInput) -> Outcome:
        if given.start is not None:
            self._restart(given.start)
        readings = []
        for source, data, first in given.received:
            if first:
                self._decoders[source] = Decoder(self._sources[source], joined=True)
            decoded = [item for _, item in self._decoders[source].feed(data)]
            self.tallies[source].count(decoded)
            readings += [(source, item) for item in decoded if isinstance(item, Reading)]
        outcome = step(self.setup, self.state, Tick(given.now, given.wall, readings, given.commands, self._answers))
        case = self.setup.case(self.state.declared.in_force)
        self._answers = [Answer(*asked, work(case, asked.kind, asked.arguments)) for asked in outcome.questions]
        return outcome

    def _restart(self, start: Json) -> None:
        self.state, self._answers = State.fresh(self.setup), []
        if "condition" in start:
            self.state.declared.declare(start["condition"])
