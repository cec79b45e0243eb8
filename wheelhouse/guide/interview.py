"""Questions whose answers are kept as they come.

The whole guide is run from its start each time, and what is already known is not asked again. So leaving, resuming,
going back and a script's answers are all one thing.
"""

import json
import shutil
import sys
import textwrap
from collections.abc import Callable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any, NoReturn, TypeVar

import yaml

from wheelhouse.errors import InputError, Problem
from wheelhouse.files.models import nearest
from wheelhouse.files.yaml_tree import read_yaml
from wheelhouse.folders import put_file
from wheelhouse.i18n import capital

T = TypeVar("T")
ANSWERS, _HEARD = "init-answers.yaml", ".init-heard.json"
_HEADING = "# The answers to `wheelhouse init`. A copy can be given to it with --answers.\n"
_WIDEST = 100


class Again(Exception):
    """An answer has been taken back, so the guide starts from the top."""


def _as_typed(value: Any) -> str:
    return ", ".join(map(_as_typed, value)) if isinstance(value, list) else "" if value is None else str(value)


def _answers_in(file: Path) -> dict[str, str]:
    data = read_yaml(file).data or {}
    if not isinstance(data, dict) or any(isinstance(value, dict) for value in data.values()):
        raise InputError("must have one answer a line, such as `hull.length: 40`", file)
    return {key.strip().lower(): _as_typed(value) for key, value in data.items()}


class Interview:
    def __init__(self, folder: Path, script: Path | None) -> None:
        self._folder, self._script = folder, script
        self._scripted = _answers_in(script) if script else {}
        self.is_resumed = (folder / ANSWERS).exists() and not script
        self._answers = _answers_in(folder / ANSWERS) if self.is_resumed else dict(self._scripted)
        self._heard: dict[str, Any] = {}
        if self.is_resumed and (folder / _HEARD).exists():
            try:
                self._heard = dict(json.loads((folder / _HEARD).read_text()))
            except (OSError, TypeError, ValueError):
                self._heard = {}  # it is listened for again
        self._from_before = set(self._heard)  # the crane may have moved since
        if sys.stdin.isatty():
            with suppress(ImportError):
                import readline  # noqa: F401  # so that the arrow keys edit
        self._trail: list[str] = []
        self._unsaid: list[str] = []

    def start(self) -> None:
        self._trail, self._unsaid = [], []

    @property
    def so_far(self) -> Mapping[str, str]:
        return {key: self._answers[key] for key in self._trail if key in self._answers}

    @property
    def folder_of_files(self) -> Path:
        """That a relative name is in."""
        return self._script.parent if self._script else Path()

    def say(self, text: str = "", wrapped: bool = True) -> None:
        """It is said only if the next question has to be asked."""
        width = min(shutil.get_terminal_size().columns, _WIDEST) - 1
        self._unsaid.append("\n".join(textwrap.fill(line, width) for line in text.split("\n")) if wrapped else text)

    def heading(self, text: str) -> None:
        self._unsaid = self._unsaid if self._script else []
        self.say(f"\n{text}\n{'-' * len(text)}")

    def flush(self) -> None:
        for text in self._unsaid:
            print(text, flush=True)
        self._unsaid = []

    def _typed(self, prompt: str) -> str:
        self.say(prompt)
        self.flush()
        typed = input("> ").strip()
        if not sys.stdin.isatty():
            print(typed)
        if typed.lower() == "back":
            self.go_back()
        return typed

    def scripted(self, key: str) -> str | None:
        return self._scripted.get(key)

    def given(self, key: str) -> str | None:
        """An answer that only a script gives."""
        self._trail += [key] * (key in self._answers)
        return self._answers.get(key)

    def ask(self, key: str, question: str, parse: Callable[[str], T], default: str | None = None) -> T:
        """`parse` raises `ValueError` or `InputError` with what is wrong. An empty `default` is "no more"."""
        text = self._answers.get(key, default if self._script else None)
        if text is None and self._script:
            raise InputError([Problem(f"is missing; add it. {question}", self._script, key=key)])
        if text is not None and not self._script:
            self._unsaid = []
        while True:
            if text is None:
                text = self._typed(question + f" [{default}]" * bool(default)) or default
            try:
                if text is None:
                    raise ValueError("this one has no default")
                value = parse(text)
            except (ValueError, InputError) as error:
                if self._script:
                    raise InputError([Problem(str(error), self._script, key=key)]) from None
                self.say(f"Not taken: {error}.")
                text = None
                continue
            self._trail.append(key)
            self.keep(key, str(value) if isinstance(value, Path) else text)
            return value

    def ask_of_now(self, key: str, question: str, parse: Callable[[str], T], default: str | None = None) -> T:
        """The answer is compared with what was last measured, so that must be of this sitting."""
        last = next((own for own in reversed(self._trail) if own in self._heard), "")
        if key not in self._answers and last in self._from_before:
            self.refuse("the crane may have moved since it was listened to, so that is done again", since=last)
        return self.ask(key, question, parse, default)

    def measured(self, key: str, first: str | None, measure: Callable[[], Any]) -> Any:
        """It waits for Enter after saying what is to be done `first`. What is measured is kept, as JSON."""
        if key not in self._heard:
            self._drop_all_that_follows()
            if first:
                self._typed(f"{first} Then press Enter.")
            self.flush()
            self._heard[key] = measure()
            self._from_before.discard(key)
            self._save()
        elif not self._script:
            self._unsaid = []
        self._trail.append(key)
        return self._heard[key]

    def _drop_all_that_follows(self) -> None:
        """A tape's radius, or a mark, holds only for the pose at which it was read."""
        if not self._script:
            self._answers = {key: text for key, text in self._answers.items() if key in self._trail}
            self._heard = {key: heard for key, heard in self._heard.items() if key in self._trail}

    def keep(self, key: str, text: str) -> None:
        if self._answers.get(key) != text:
            self._answers[key] = text
            self._save()

    def _save(self) -> None:
        if not self._script:
            answers = yaml.safe_dump(self._answers, sort_keys=False, allow_unicode=True, width=1000)
            put_file(self._folder / ANSWERS, (_HEADING + answers).encode())
            put_file(self._folder / _HEARD, json.dumps(self._heard).encode())

    def forget(self, *keys: str) -> NoReturn:
        for key in keys:
            self._answers.pop(key, None)
            self._heard.pop(key, None)
        self._save()
        raise Again

    def go_back(self) -> NoReturn:
        """To the last question or move. What was only listened to after it goes too."""
        last = max((at for at, key in enumerate(self._trail) if not key.endswith(".heard")), default=0)
        self.forget(*self._trail[last:])

    def refuse(self, why: str, since: str) -> NoReturn:
        """All from that key on is asked again."""
        if self._script:
            raise InputError([Problem(why, self._script, key=since)])
        self._unsaid = []
        self.say(f"\n{capital(why)}.")
        self.flush()
        self.forget(*self._trail[self._trail.index(since) :])

    def confirm(self, key: str, question: str, is_taken_as_read: bool = False) -> None:
        """Or has any one answer changed. A script that is silent on it has said no, unless it `is_taken_as_read`."""
        if self._answers.get(key, "yes" * bool(self._script and is_taken_as_read)).lower() in ("y", "yes", "true"):
            self._trail.append(key)
            self._unsaid = self._unsaid if self._script else []
            return
        if self._script:
            self.flush()
            raise InputError([Problem(f"is not yes. {question}", self._script, key=key)])
        while (typed := self._typed(f"{question} [yes/no]").lower()) not in ("y", "yes", "n", "no"):
            pass
        if typed.startswith("n"):
            self.offer_a_change()
        self._trail.append(key)
        self.keep(key, "yes")

    def doubt(self, key: str, why: str) -> None:
        self.say(why)
        self.confirm(f"{key}.right", "Go on all the same?")

    def offer_a_change(self, mistake: str = "") -> NoReturn:
        if self._script:
            raise InputError(mistake, self._script)
        answers = self.so_far
        self.say("\n".join(f"  {key}: {text}" for key, text in answers.items()), wrapped=False)
        self.say(mistake)
        while (key := self._typed("Which answer is to be changed? Type its name.").lower()) not in answers:
            self.say(f"There is no such answer; {nearest(key, answers)}")
        self.forget(key, *(own for own in self._answers if own.endswith("right")), *self._stale_with(key))

    def _stale_with(self, key: str) -> list[str]:
        """What was heard on a port is void with the port, and what was heard at a pose with its figures."""
        group = key.partition(".")[0]
        return [own for own in self._heard if group in ("port", own.partition(".")[0])]

    def must_have_used_the_script(self) -> None:
        """A misspelt key would leave its question to the default."""
        unused = [key for key in self._scripted if key not in self._trail and not key.endswith("right")]
        if unused:
            why = "is no question that these answers lead to; "
            raise InputError(Problem(why + nearest(key, self._trail), self._script, key=key) for key in unused)

    def finish(self) -> None:
        (self._folder / _HEARD).unlink(missing_ok=True)
