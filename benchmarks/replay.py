"""Replay of a quarter of an hour of continuous lifting, on one core."""

import asyncio
from collections.abc import Iterator

from benchmarks.common import Figure, best_time, one_core, scratch
from benchmarks.day import record
from wheelhouse.record.playback import compare
from wheelhouse.record.reader import ALWAYS, open_record


def figures() -> Iterator[Figure]:
    with scratch() as folder:
        asyncio.run(record(folder, 900, 0))
        with open_record(folder) as recorded, one_core():
            result = compare(recorded, ALWAYS, False, id)
            yield Figure(
                "Replay, times real time",
                result.seconds / best_time(lambda: compare(recorded, ALWAYS, False, id), 2),
                "x",
                100,
            )
            yield Figure("  alerts that differ from the recorded", len(result.differences), "", most=0)
