"""A month of mixed ordinary work on thirty random pontoons, a day each: what sounded that need not have.

Weekdays have a shift of 8 h, and the crane is switched off for the rest. It takes hours, so it goes a day at a time on
every core, and keeps each day's result for as long as the code is the same. `DAYS=0-5` plays only those.
"""

import hashlib
import json
import os
import sys
from collections import Counter
from collections.abc import Iterator
from multiprocessing import Pool
from pathlib import Path

from benchmarks.common import ROOT, Figure
from wheelhouse.simulators.ordinary import Sounding, soundings
from wheelhouse.simulators.random_work import random_day

SHIFT, DAY = 8 * 3600, 24 * 3600
FIRST_SEED = 1000  # the tests have the first ones


def _is_worked(day: int) -> bool:
    return day % 7 < 5


def _kept() -> Path:
    sources = sorted(path for package in ("wheelhouse", "simulators") for path in (ROOT / package).rglob("*.py"))
    return ROOT / ".month" / hashlib.sha256(b"".join(path.read_bytes() for path in sources)).hexdigest()[:12]


def _played(day: int, folder: Path) -> list[Sounding]:
    if not (file := folder / f"{day}.json").exists():
        working = SHIFT if _is_worked(day) else 60
        file.write_text(json.dumps(list(soundings(random_day(FIRST_SEED + day, working, DAY - working)))))
    found = [Sounding(*row) for row in json.loads(file.read_text())]
    print(f"day {day}: {', '.join(f'{each.id} at {each.second:.0f} s' for each in found) or 'quiet'}", file=sys.stderr)
    return found


def figures() -> Iterator[Figure]:
    first, _, last = os.environ.get("DAYS", "0-29").partition("-")
    days, folder = range(int(first), int(last or first) + 1), _kept()
    folder.mkdir(parents=True, exist_ok=True)
    with Pool() as pool:
        by_day = pool.starmap(_played, [(day, folder) for day in days], chunksize=1)
    counts = Counter(each.id for found in by_day for each in found)
    alarms = sum(each.priority != "warning" for found in by_day for each in found)
    yield Figure(f"False alarms in {len(days)} days, {sum(map(_is_worked, days))} shifts", alarms, "", most=0)
    remark = ", ".join(f"{id} {count}" for id, count in counts.most_common())
    yield Figure("  most needless warnings in one day", max(map(len, by_day)), "", most=1, remark=remark)
