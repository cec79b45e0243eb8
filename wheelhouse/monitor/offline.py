"""The core with no workers: each slow job is answered a fixed time later, so the same input gives the same output."""

from wheelhouse.monitor.jobs import Answer, Calculator, answered
from wheelhouse.monitor.setup import Setup
from wheelhouse.monitor.state import Handover, State
from wheelhouse.monitor.step import Outcome, Tick, step


class Offline:
    def __init__(
        self, setup: Setup, handover: Handover | None = None, calculate: Calculator = answered, late: float = 0
    ) -> None:
        """With `late`, the hull is taken to be too large for the step, and a worker to need so many seconds."""
        self.state, self._calculate, self._late = State(setup, handover, calculate), calculate, late
        self.state.jobs.may_be_light = not late
        self._answers: list[Answer[object]] = []

    def step(self, tick: Tick) -> Outcome:
        tick.answers = [each for each in self._answers if not self._late or tick.now > each.question.asked + self._late]
        outcome = step(self.state, tick)
        self._answers = self._answers[len(tick.answers) :] + [self._calculate(each) for each in outcome.questions]
        return outcome
