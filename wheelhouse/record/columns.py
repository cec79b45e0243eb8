"""Packs a series of like JSON values into few bytes, without loss.

From one value to the next the shape and the words stay the same, and the numbers change a little. So each place in the
values gets a column: a byte a value for its form, and its numbers as small differences. A general compressor then has
only the sensors' noise left to pay for.

Records hold this packing, so it can never change: another one needs another mark in `journal`.
"""

import json
import zlib
from array import array
from collections.abc import Iterator, Sequence
from itertools import repeat
from typing import Any

import numpy as np
from numpy.typing import NDArray

_MOST_DECIMALS = 9
_LARGEST = 2**53  # of a whole number that a float holds exactly
_WIDTH = 8  # bytes of a whole number


class Column:
    """The values at one place. A form is "n" for a number, "=" and a constant, "{" and keys, or "[" and a length."""

    __slots__ = ("_all_whole", "_children", "_forms", "_numbers", "_used")

    def __init__(self) -> None:
        self._forms: dict[tuple[Any, ...], int] = {}
        self._used = array("I")
        self._numbers = array("d")
        self._all_whole = True
        self._children: dict[str | int, Column] = {}

    def add(self, value: Any) -> None:
        form: tuple[Any, ...]
        kind = type(value)
        if kind is float or (kind is int and abs(value) < _LARGEST):
            form, self._all_whole = ("n",), self._all_whole and kind is int
            self._numbers.append(value)
        elif kind is dict:
            form = ("{", *value)
            for key, item in value.items():
                self._child(key).add(item)
        elif isinstance(value, list | tuple):
            form = ("[", len(value))
            for index, item in enumerate(value):
                self._child(index).add(item)
        else:
            form = ("=", value)
        self._used.append(self._forms.setdefault(form, len(self._forms)))

    def _child(self, key: str | int) -> "Column":
        return self._children.get(key) or self._children.setdefault(key, Column())

    def describe(self, series: "SeriesWriter") -> list[Any]:
        """Puts its forms and numbers into `series`, and returns what else is needed to read them."""
        forms = [list(form) for form in self._forms]
        used = series.add(np.array(self._used, dtype=np.int64)) if len(forms) > 1 else None
        numbers = None
        if self._numbers:
            whole, decimals = _as_whole(np.array(self._numbers))
            numbers = [series.add(whole), None if self._all_whole else decimals]
        return [forms, used, numbers, [[key, child.describe(series)] for key, child in self._children.items()]]


def values_of(description: list[Any], series: "SeriesReader") -> Iterator[Any]:
    """What a `Column` was given. It may go on beyond the last value, so the caller must know their number."""
    forms, used, numbers, described = description
    children = {key: values_of(child, series) for key, child in described}
    following = iter(_from_whole(series.read(numbers[0]), numbers[1]) if numbers else ())
    for kind, *more in repeat(forms[0]) if used is None else (forms[form] for form in series.read(used).tolist()):
        if kind == "n":
            yield next(following)
        elif kind == "{":
            yield {key: next(children[key]) for key in more}
        elif kind == "[":
            yield [next(children[index]) for index in range(more[0])]
        else:
            yield more[0]


def _as_whole(numbers: NDArray[np.float64]) -> tuple[NDArray[np.int64], int]:
    """Times a power of ten; where none will do, their bits, with -1 for the decimals."""
    with np.errstate(over="ignore"):
        for decimals in range(_MOST_DECIMALS + 1):
            scaled = np.rint(numbers * 10**decimals)
            if (np.abs(scaled) < _LARGEST).all() and (scaled / 10**decimals == numbers).all():
                return scaled.astype(np.int64), decimals
    return numbers.view(np.int64), -1


def _from_whole(whole: NDArray[np.int64], decimals: int | None) -> Sequence[float]:
    if decimals is None:
        return list(whole.tolist())
    return list((whole.view(np.float64) if decimals < 0 else whole / 10**decimals).tolist())


class SeriesWriter:
    """Series of whole numbers, each as its differences of the order that makes them least."""

    def __init__(self) -> None:
        self._planes = [bytearray() for _ in range(_WIDTH)]  # every difference's lowest byte, then the next, and so on
        self._attached = bytearray()

    def attach(self, data: bytes) -> list[int]:
        """Bytes that are already compressed. Returns where they start and end."""
        self._attached += data
        return [len(self._attached) - len(data), len(self._attached)]

    def add(self, numbers: NDArray[np.int64]) -> list[int]:
        """Returns how to read it: its length, its first number, the order, and where its bytes start in each plane."""
        first = int(numbers[0])
        orders = [numbers - first]
        orders += [np.diff(orders[0], prepend=0), np.diff(orders[0], n=2, prepend=[0, 0])]
        order = int(np.argmin([np.log2(1 + np.abs(each.astype(float))).sum() for each in orders]))
        folded = ((orders[order] << 1) ^ (orders[order] >> 63)).astype("<u8")  # so that small negatives are small
        starts: list[int] = []
        for plane, own in zip(self._planes, folded.view(np.uint8).reshape(-1, _WIDTH).T, strict=True):
            if int(folded.max()) < 256 ** len(starts):
                break
            starts.append(len(plane))
            plane += own.tobytes()
        return [len(numbers), first, order, *starts]

    def packed(self, description: Any) -> bytes:
        head = json.dumps([[len(plane) for plane in self._planes], description], separators=(",", ":")).encode()
        packer = zlib.compressobj(9, memLevel=6, strategy=zlib.Z_FILTERED)
        parts = [
            packer.compress(part) + packer.flush(zlib.Z_BLOCK) for part in (head + b"\n", *map(bytes, self._planes))
        ]
        return b"".join(parts) + packer.flush() + self._attached


class SeriesReader:
    def __init__(self, packed: bytes) -> None:
        unpacker = zlib.decompressobj()
        head, _, body = unpacker.decompress(packed).partition(b"\n")
        if not unpacker.eof:
            raise zlib.error("the data are cut short")
        self.attached = unpacker.unused_data
        lengths, self.description = json.loads(head)
        self._planes = np.split(np.frombuffer(body, np.uint8), np.cumsum(lengths)[:-1])

    def read(self, place: Sequence[int]) -> NDArray[np.int64]:
        length, first, order, *starts = place
        folded = np.zeros(length, dtype=np.uint64)
        for byte, (plane, start) in enumerate(zip(self._planes, starts, strict=False)):
            folded |= plane[start : start + length].astype(np.uint64) << np.uint64(8 * byte)
        numbers = (folded >> np.uint64(1)).astype(np.int64) ^ -(folded & np.uint64(1)).astype(np.int64)
        for _ in range(order):
            numbers = numbers.cumsum()
        return numbers + first
