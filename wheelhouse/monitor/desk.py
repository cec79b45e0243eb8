"""Where a step gets its calculations: at once where they are quick, otherwise by asking and using the last answer."""

from dataclasses import dataclass, field
from typing import Any

from wheelhouse.monitor.messages import Answer, Question
from wheelhouse.monitor.work import UNHURRIED, work
from wheelhouse.stability.case import Case

_ASK_AGAIN = {False: 10.0, True: 180.0}  # seconds without an answer, for urgent and for unhurried questions


@dataclass
class Papers:
    answers: dict[str, Answer] = field(default_factory=dict)
    fitted: dict[str, float] = field(default_factory=dict)  # when each answer last fitted its question exactly
    waiting: dict[str, float] = field(default_factory=dict)


class Desk:
    def __init__(self, papers: Papers, case: Case, serial: int, oldest_serial: int, now: float) -> None:
        """Answers for conditions before `oldest_serial` are void; later ones differ only by what sensors have moved."""
        self.papers, self.case, self.serial, self.oldest_serial, self.now = papers, case, serial, oldest_serial, now
        self.questions: list[Question] = []
        self.worked: list[Answer] = []

    def receive(self, answer: Answer) -> None:
        self.papers.answers[answer.kind], self.papers.fitted[answer.kind] = answer, answer.asked
        self.papers.waiting.pop(answer.kind, None)

    def get(
        self, kind: str, arguments: list[float], at_once: bool, keeps: float = 3, near: list[float] | None = None
    ) -> Any:
        """The result, or that of a question asked within the last `keeps` seconds; None where there is neither."""
        papers, last = self.papers, self.papers.answers.get(kind)
        if last and last.arguments == arguments and last.serial == self.serial and last.result is not None:
            papers.fitted[kind] = self.now
            return last.result
        if at_once:
            self.worked.append(Answer(kind, arguments, self.serial, self.now, work(self.case, kind, arguments, near)))
            self.receive(self.worked[-1])
            return self.worked[-1].result
        resting = last is not None and last.result is None and self.now - last.asked < 2
        if not resting and self.now - papers.waiting.get(kind, -1e9) > _ASK_AGAIN[kind in UNHURRIED]:
            papers.waiting[kind] = self.now
            self.questions.append(Question(kind, arguments, self.serial, self.now))
        return self.last(kind, keeps)

    def last(self, kind: str, keeps: float) -> Any:
        last = self.papers.answers.get(kind)
        fresh = last and last.serial >= self.oldest_serial and self.now - self.papers.fitted[kind] <= keeps
        return last.result if last and fresh else None
