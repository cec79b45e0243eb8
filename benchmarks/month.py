"""A month of mixed ordinary work on random pontoons, a shift each: what sounded that need not have.

After each shift the crane is switched off, and ships pass for twice the leak watch's longest horizon. It takes hours,
so it goes a shift at a time on every core, and keeps each result for as long as the code is the same. `SHIFTS=0-5`
plays only those.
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

SHIFTS, WORKING, PARKED = 22, 8 * 3600, 2 * 3600
LATE = 0.55  # s that a worker needs for a limit: the harder case, which is that of a hull from a mesh
FIRST_SEED = 1000  # the tests have the first ones


def _kept() -> Path:
    sources = sorted(path for package in ("wheelhouse", "simulators") for path in (ROOT / package).rglob("*.py"))
    return ROOT / ".month" / hashlib.sha256(b"".join(path.read_bytes() for path in sources)).hexdigest()[:12]


def _played(shift: int, folder: Path) -> list[Sounding]:
    if not (file := folder / f"{shift}.json").exists():
        file.write_text(json.dumps(list(soundings(random_day(FIRST_SEED + shift, WORKING, PARKED), LATE))))
    found = [Sounding(*row) for row in json.loads(file.read_text())]
    told = ", ".join(f"{each.id} at {each.second:.0f} s" for each in found)
    print(f"shift {shift}: {told or 'quiet'}", file=sys.stderr)
    return found


def figures() -> Iterator[Figure]:
    first, _, last = os.environ.get("SHIFTS", f"0-{SHIFTS - 1}").partition("-")
    shifts, folder = range(int(first), int(last or first) + 1), _kept()
    folder.mkdir(parents=True, exist_ok=True)
    with Pool() as pool:
        by_shift = pool.starmap(_played, [(shift, folder) for shift in shifts], chunksize=1)
    counts = Counter(each.id for found in by_shift for each in found)
    alarms = sum(each.priority != "warning" for found in by_shift for each in found)
    yield Figure(f"False alarms in {len(shifts)} shifts", alarms, "", most=0)
    remark = ", ".join(f"{id} {count}" for id, count in counts.most_common())
    warnings = max(sum(each.priority == "warning" for each in found) for found in by_shift)
    yield Figure("  most needless warnings in one", warnings, "", most=1, remark=remark)
