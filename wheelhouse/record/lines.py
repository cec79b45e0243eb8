"""Packs what one source has sent, without loss: each line as a pattern, and the numbers that fill it.

A sensor sends the same few lines for ever, with other numbers. A checksum that is right is left out, since it would
cost as much as a number. Noise, or a protocol such as AIS, makes ever new patterns; once there are too many, the rest
of the bytes is simply compressed as it comes, so that no input makes the packing slow.

Records hold this packing, so it can never change: another one needs another mark in `journal`.
"""

import re
import zlib
from array import array
from collections.abc import Iterator
from functools import reduce
from operator import xor
from typing import Any

import numpy as np

from wheelhouse.record.columns import SeriesReader, SeriesWriter

_MOST_COLUMNS = 1000  # patterns and their numbers together; packing each takes about a tenth of a millisecond
_LINE = re.compile(r"[^\r\n]{0,1024}(?:\r\n|\r|\n)|[^\r\n]{1024}")
_DECIMAL = re.compile(r"(-?[0-9]{1,9}(?:\.[0-9]{1,9})?)")
_WORD = re.compile(r"(?<= )([0-9A-F]{4})(?=[ \n])")  # of a Modbus reply
_REPLY = re.compile(r"[0-9]+ [a-z]+ [0-9]+: [0-9A-F]{4}[ \n]")
_CHECKED = re.compile(r"([$!\\])([^$!\\*]*)\*([0-9A-F]{2})")
_LEFT_OUT = "\u0100"  # stands for a checksum; no byte reads as this
_UNCHECKED = re.compile(rf"([$!\\])([^$!\\*]*)\*{_LEFT_OUT}")

# The words between the numbers; and each number's way of writing, as "x" for a word in hex, or as whether it is a zero
# with a minus, the digits before its point where it has leading zeros, and its decimals.
Pattern = tuple[tuple[str, ...], tuple[Any, ...]]


class LinePacker:
    def __init__(self) -> None:
        self._patterns: dict[Pattern, int] = {}
        self._numbers: list[array[int]] = []  # for each pattern, line after line
        self._used = array("I")
        self._columns, self._unfinished = 0, ""
        self._compressor, self._rest = zlib.compressobj(), bytearray()

    def add(self, data: bytes) -> None:
        text, end = self._unfinished + data.decode("latin-1"), 0
        while self._columns < _MOST_COLUMNS and (line := _LINE.match(text, end)):
            self._add_line(line[0])
            end = line.end()
        self._unfinished = text[end:]
        if self._columns >= _MOST_COLUMNS:
            self._compress_unfinished()

    def _compress_unfinished(self) -> None:
        self._rest += self._compressor.compress(self._unfinished.encode("latin-1"))
        self._unfinished = ""

    def _add_line(self, line: str) -> None:
        if _REPLY.match(line):
            parts = _WORD.split(line)
            numbers, ways = [int(word, 16) for word in parts[1::2]], ["x"] * (len(parts) // 2)
            self._note((tuple(parts[::2]), tuple(ways)), numbers)
        else:
            parts = _DECIMAL.split(_CHECKED.sub(_without_checksum, line))
            numbers = [int(number.replace(".", "")) for number in parts[1::2]]
            self._note((tuple(parts[::2]), tuple(map(_way_of_writing, parts[1::2], numbers))), numbers)

    def _note(self, pattern: Pattern, numbers: list[int]) -> None:
        index = self._patterns.setdefault(pattern, len(self._patterns))
        if index == len(self._numbers):
            self._numbers.append(array("q"))
            self._columns += 1 + len(numbers)
        self._used.append(index)
        self._numbers[index].extend(numbers)

    def describe(self, series: SeriesWriter) -> list[Any]:
        """Puts its numbers into `series`, and returns what else is needed to read them."""
        patterns = []
        for (words, ways), numbers in zip(self._patterns, self._numbers, strict=True):
            columns = np.array(numbers, dtype=np.int64).reshape(-1, len(ways)).T if ways else ()
            patterns.append([words, ways, [series.add(column) for column in columns]])
        used = series.add(np.array(self._used, dtype=np.int64)) if self._used else None
        self._compress_unfinished()
        return [patterns, used, series.attach(bytes(self._rest) + self._compressor.flush())]


def unpacked_lines(description: list[Any], series: SeriesReader) -> bytes:
    patterns, used, (start, end) = description
    lines = [
        _lines_of(words, ways, [series.read(place).tolist() for place in places]) for words, ways, places in patterns
    ]
    whole = [next(lines[index]) for index in series.read(used).tolist()] if used else []
    return "".join(whole).encode("latin-1") + zlib.decompress(series.attached[start:end])


def _lines_of(words: list[str], ways: list[Any], columns: list[list[int]]) -> Iterator[str]:
    while not columns:
        yield _UNCHECKED.sub(_with_checksum, words[0])
    for numbers in zip(*columns, strict=True):
        filled = [_written(number, way) + word for number, way, word in zip(numbers, ways, words[1:], strict=True)]
        yield _UNCHECKED.sub(_with_checksum, words[0] + "".join(filled))


def _way_of_writing(text: str, number: int) -> tuple[bool, int, int]:
    whole, _, decimals = text.removeprefix("-").partition(".")
    return number == 0 and text[0] == "-", len(whole) if whole[0] == "0" else 1, len(decimals)


def _written(number: int, way: Any) -> str:
    if way == "x":
        return f"{number:04X}"
    minus_zero, width, decimals = way
    digits = str(abs(number)).zfill(width + decimals)
    return "-" * (minus_zero or number < 0) + (f"{digits[:-decimals]}.{digits[-decimals:]}" if decimals else digits)


def _checksum(body: str) -> str:
    return f"{reduce(xor, body.encode('latin-1'), 0):02X}"


def _without_checksum(found: re.Match[str]) -> str:
    return f"{found[1]}{found[2]}*{_LEFT_OUT}" if found[3] == _checksum(found[2]) else found[0]


def _with_checksum(found: re.Match[str]) -> str:
    return f"{found[1]}{found[2]}*{_checksum(found[2])}"
