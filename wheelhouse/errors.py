"""The one error that bad input raises, wherever it comes from."""

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

_SHOWN = 20


@dataclass(frozen=True)
class Problem:
    """One mistake. The message says what is wrong and what to do about it."""

    message: str
    file: Path | None = None
    line: int | None = None
    key: str = ""

    def __str__(self) -> str:
        place = f"{self.file}:{self.line}" if self.file and self.line else str(self.file or "")
        return ": ".join(part for part in (place, self.key, self.message) if part)


class InputError(Exception):
    def __init__(self, problems: str | Iterable[Problem], file: Path | None = None, line: int | None = None) -> None:
        self.problems = (Problem(problems, file, line),) if isinstance(problems, str) else tuple(problems)
        lines = [str(problem) for problem in self.problems[:_SHOWN]]
        if len(self.problems) > _SHOWN:
            lines.append(f"and {len(self.problems) - _SHOWN} more")
        super().__init__("\n".join(lines))
