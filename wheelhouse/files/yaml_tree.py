"""YAML as plain dicts, lists and strings, with the line of every key.

Scalars stay as they were typed, and the model that receives them says what they are: so a tank may be named `no` or
`1.10`. The tree is built from the parser's events, which lets nesting and aliases be refused before they cost anything.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import yaml

from wheelhouse.errors import InputError, Problem
from wheelhouse.files.text import read_text

MAX_DEPTH = 30
MAX_VALUES = 200_000  # with every alias written out

_TOO_DEEP = f"nested deeper than the limit of {MAX_DEPTH} levels"
_CRAMPED, _CRAMPED_ROW = re.compile(r"\w:\S"), re.compile(r"[\s-]*\w+:[^\s/\\]")  # no space after a colon

KeyPath = tuple[str | int, ...]
_LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)


def plain_key(key: str) -> str:
    return key.strip().lower().replace(" ", "_").replace("-", "_")


def describe(path: KeyPath) -> str:
    return "".join(f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in path).lstrip(".")


@dataclass(frozen=True)
class Document:
    file: Path
    data: Any
    lines: dict[KeyPath, int]

    def problem(self, path: KeyPath, message: str) -> Problem:
        known = tuple(plain_key(part) if isinstance(part, str) else part for part in path)
        while known and known not in self.lines:
            known = known[:-1]
        return Problem(message, self.file, self.lines.get(known, 1), describe(path))


def read_yaml(file: Path) -> Document:
    text = read_text(file).replace("\u00a0", " ")
    builder = _Builder(file, yaml.parse(text, _LOADER))
    try:
        data = builder.document()
    except yaml.MarkedYAMLError as error:
        raise _syntax_error(file, text, error) from None
    except yaml.YAMLError:
        line = next((n for n, row in enumerate(text.split("\n"), 1) if not row.replace("\t", "").isprintable()), 1)
        raise InputError("holds a control character; delete it", file, line) from None
    return Document(file, data, builder.lines)


def _syntax_error(file: Path, text: str, error: yaml.MarkedYAMLError) -> InputError:
    rows = text.split("\n")
    line = min(error.problem_mark.line if error.problem_mark else 0, len(rows) - 1)
    first = next((n for n, row in enumerate(rows) if row.strip() and not row.lstrip().startswith(("#", "---"))), 0)
    remedy = "check the indentation, brackets and quotes"
    if "nesting" in (error.problem or ""):  # the parser's own limit, which it meets while looking ahead
        return InputError(_TOO_DEEP, file, line + 1)
    if "\t" in rows[line][: len(rows[line]) - len(rows[line].lstrip())]:
        remedy = "indent with spaces, not tabs"
    elif "':'" in str(error.problem) or any(map(_CRAMPED_ROW.match, rows[max(line - 1, 0) : line + 1])):
        remedy = "put a space after each colon"
    elif ":" not in rows[first] and rows[first][:1] not in "{[-":
        line, remedy = first, "if this line is a title, start it with #"
    elif error.context_mark and error.context_mark.line < line and "flow" in (error.context or ""):
        remedy = f"close the bracket opened on line {error.context_mark.line + 1}"
    return InputError(f"this is not valid YAML ({error.problem}); {remedy}", file, line + 1)


def _line(event: Any) -> int:
    return int(event.start_mark.line) + 1


class _Builder:
    def __init__(self, file: Path, events: Iterator[Any]) -> None:
        self.file, self.events = file, events
        self.lines: dict[KeyPath, int] = {}
        self.anchors: dict[str, tuple[Any, int]] = {}
        self.values = 0

    def refuse(self, event: Any, message: str, path: KeyPath = ()) -> InputError:
        return InputError([Problem(message, self.file, _line(event), describe(path))])

    def document(self) -> Any:
        data = None
        for event in self.events:
            if isinstance(event, yaml.NodeEvent):
                found = self.node(event, ())
                if data is not None and found is not None:
                    raise self.refuse(event, "a second document starts here; delete the --- line above it")
                data = data if found is None else found
        return data

    def node(self, event: Any, path: KeyPath) -> Any:
        self.lines.setdefault(tuple(plain_key(p) if isinstance(p, str) else p for p in path), _line(event))
        if len(path) > MAX_DEPTH:
            raise self.refuse(event, _TOO_DEEP)
        before = self.values
        value: Any
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self.anchors:
                raise self.refuse(
                    event, f"*{event.anchor} is not defined above; put quotes around text that starts with *"
                )
            value, size = self.anchors[event.anchor]
            self.values += size
        elif isinstance(event, yaml.ScalarEvent):
            value = None if not event.style and event.value in ("", "~", "null") else event.value
        elif isinstance(event, yaml.SequenceStartEvent):
            value = []
            while not isinstance(item := next(self.events), yaml.SequenceEndEvent):
                value.append(self.node(item, (*path, len(value))))
        else:
            value = self.mapping(path)
        self.values += 1
        if self.values > MAX_VALUES:
            raise self.refuse(event, f"more than the limit of {MAX_VALUES} values, with aliases written out")
        if event.anchor and not isinstance(event, yaml.AliasEvent):
            self.anchors[event.anchor] = value, self.values - before
        return value

    def mapping(self, path: KeyPath) -> dict[str, Any]:
        own: dict[str, Any] = {}
        merged: dict[str, Any] = {}
        seen: dict[str, int] = {}
        while not isinstance(event := next(self.events), yaml.MappingEndEvent):
            if not isinstance(event, yaml.ScalarEvent):
                raise self.refuse(event, "a key must be a plain word", path)
            key, line = event.value, _line(event)
            if plain_key(key) in seen:
                raise self.refuse(
                    event, f"already given on line {seen[plain_key(key)]}; keep one of them", (*path, key)
                )
            seen[plain_key(key)] = line
            self.lines[tuple(plain_key(p) if isinstance(p, str) else p for p in (*path, key))] = line
            value = self.node(next(self.events), (*path, key))
            if value is None and not event.style and _CRAMPED.search(key):
                raise self.refuse(event, f"'{key[:40]}' needs a space after its colon", path)
            if key == "<<":
                for part in value if isinstance(value, list) else [value]:
                    if not isinstance(part, dict):
                        raise self.refuse(event, "<< merges keys, so it needs an alias of a block of keys", path)
                    merged = part | merged
            else:
                own[key] = value
        return merged | own
