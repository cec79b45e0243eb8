"""What may be typed in answer. Each raises `ValueError` with what to write instead."""

import re
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TypeVar

from wheelhouse.files.measures import parse_measure
from wheelhouse.files.text import parse_number

T = TypeVar("T")
_BETWEEN = re.compile(r"\s*;\s*|,\s+")


def measure(unit: str, least: float = -1000, most: float = 1000) -> Callable[[str], float]:
    """It may carry another unit, as 80 ft."""

    def parse(text: str) -> float:
        value = parse_measure(text, unit) if unit else parse_number(text)
        if not least <= value <= most:
            raise ValueError(f"give {least:g} to {most:g} {unit}".rstrip())
        return round(value, 6)

    return parse


def percent(text: str) -> float:
    return measure("", 0, 100)(text.removesuffix("%").strip())


def several(shape: str, *parts: Callable[[str], float]) -> Callable[[str], list[float]]:
    """A comma with no space after it may be a decimal one, so it parts them only if nothing else does."""

    def parse(text: str) -> list[float]:
        ways = (_BETWEEN.split(text.strip()), text.split(","), text.split())
        if (found := next((own for own in ways if len(own) == len(parts)), None)) is None:
            raise ValueError(f"write it as {shape}, with a comma and a space between them")
        return [part(own.strip()) for part, own in zip(parts, found, strict=True)]

    return parse


def or_none(parse: Callable[[str], T]) -> Callable[[str], T | None]:
    return lambda text: None if text.lower() in ("", "none", "no") else parse(text)


def one_of(*words: str) -> Callable[[str], str]:
    """Its first letters will do."""

    def parse(text: str) -> str:
        fitting: Sequence[str] = [word for word in words if text and word.startswith(text.lower())]
        if len(fitting) != 1:
            raise ValueError(f"answer {' or '.join(words)}")
        return fitting[0]

    return parse


def yes_or_no(text: str) -> bool:
    return one_of("yes", "no")({"true": "yes", "false": "no"}.get(text.lower(), text)) == "yes"


def name(text: str) -> str:
    if not text.isprintable() or not 0 < len(text) <= 80:
        raise ValueError("give a name of up to 80 letters")
    return " ".join(text.split())


def file_in(folder: Path) -> Callable[[str], Path]:
    def parse(text: str) -> Path:
        if not (path := (folder / Path(text.strip("'\"")).expanduser()).absolute()).is_file():
            raise ValueError(f"there is no file {path}")
        return path

    return parse
