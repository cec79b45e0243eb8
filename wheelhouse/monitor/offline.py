"""The core with no workers: each slow job is answered by the next step, so the same input gives the same output."""

from wheelhouse.monitor.jobs import Answer, Calculator, answered
from wheelhouse.monitor.setup import Setup
from wheelhouse.monitor.state import Handover, State
from wheelhouse.monitor.step import Outcome, Tick, step


class Offline:
    def __init__(self, setup: Setup, handover: Handover | None = None, calculate: Calculator = answered) -> None:
        self.state, self._calculate = State(setup, handover, calculate), calculate
        self._answers: list[Answer[object]] = []

    def step(self, tick: Tick) -> Outcome:
        tick.answers = self._answers
        outcome = step(self.state, tick)
        self._answers = [self._calculate(question) for question in outcome.questions]
        return outcome
