"""Twenty minutes of the display, turning through every page and palette."""

import os
from collections.abc import Iterator

from benchmarks.common import Figure, megabytes
from benchmarks.view import viewing, watch


def figures() -> Iterator[Figure]:
    sizes = []
    with viewing([]) as viewers:
        for _ in range(50):
            for key in "1234567c":
                os.write(viewers[0].master, key.encode() + b"n" * (key == "1"))
                watch(viewers, 3)
            sizes.append(megabytes(viewers[0].process.pid))
    yield Figure("View, most memory in 20 minutes", max(sizes), "MB", most=80)
    yield Figure("  growth in the second half", sizes[-1] - sizes[len(sizes) // 2], "MB", most=2)
