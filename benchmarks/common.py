import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from tests.released.releases import FIRST, checked_out

ROOT = Path(__file__).parent.parent
WHEELHOUSE = [sys.executable, "-m", "wheelhouse"]


class Figure(NamedTuple):
    name: str
    value: float
    unit: str
    least: float | None = None
    most: float | None = None
    remark: str = ""

    @property
    def met(self) -> bool:
        return (self.least is None or self.value >= self.least) and (self.most is None or self.value <= self.most)

    def __str__(self) -> str:
        target = (
            f">= {self.least:g}" if self.least is not None else f"<= {self.most:g}" if self.most is not None else ""
        )
        verdict = ("met" if self.met else "MISSED") if target else ""
        return f"{self.name:<52}{self.value:>9.4g} {self.unit:<6}{target:<9}{verdict:<7}{self.remark}"


def best_time(work: Callable[[], object], repeats: int) -> float:
    times = []
    for _ in range(repeats):
        started = time.perf_counter()
        work()
        times.append(time.perf_counter() - started)
    return min(times)


@contextmanager
def one_core() -> Iterator[None]:
    before = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {max(before)})
    try:
        yield
    finally:
        os.sched_setaffinity(0, before)


@contextmanager
def scratch() -> Iterator[Path]:
    with tempfile.TemporaryDirectory(prefix="wh-") as folder:
        yield Path(folder)


@contextmanager
def first_release() -> Iterator[Callable[[str], float]]:
    """Gives a function that runs a program against the first release and its benchmarks, and returns what it prints."""
    with scratch() as folder:
        if not (environment := checked_out(FIRST.name, folder)):
            sys.exit(f"This benchmark compares with commit {FIRST.name}, which this checkout does not have.")

        def run(program: str) -> float:
            return float(subprocess.check_output([sys.executable, "-c", program], cwd=folder, env=environment))

        yield run


def megabytes(pid: int | str = "self") -> float:
    """Resident."""
    return int(Path(f"/proc/{pid}/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE") / 1e6


def cpu_seconds(pid: int) -> float:
    fields = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()
    return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")
