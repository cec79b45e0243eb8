"""Runs the wheelhouse's screen, and ends when that is dead, blank or frozen, for systemd to start it again.

A program can be alive and connected behind a black screen. So it is the picture itself that is looked at.
"""

import os
import shutil
import signal
import subprocess
import sys
import time
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from wheelhouse import client
from wheelhouse.errors import InputError
from wheelhouse.installing.places import KIOSK_TERMINAL

_LOOK_EVERY = 4.0  # s
_FIRST_PICTURE = 90.0  # s: a small computer that is booting takes long over it
_STANDS_STILL = 15.0  # s: the header's clock changes the picture each second
_LEAST_INK = 0.02  # share of the picture that is not its background; a cursor or a pointer alone is far less
_SAMPLED = 37  # pixels between those that are looked at; a prime, so that they lie in no column
_ENDS_WITHIN = 2.0  # s
_STOPS = (signal.SIGTERM, signal.SIGHUP, signal.SIGINT)
_ACTIVE_TERMINAL = Path("/sys/class/tty/tty0/active")


def is_blank(picture: bytes) -> bool:
    """Of a binary PPM. Its last pixels are counted from, so the length of its heading does not matter."""
    pixels = [picture[at - 3 : at] for at in range(len(picture), 100, -3 * _SAMPLED)]
    return not pixels or 1 - pixels.count(max(set(pixels), key=pixels.count)) / len(pixels) < _LEAST_INK


class Watch:
    def __init__(self, now: float) -> None:
        self._due, self._last = now + _FIRST_PICTURE, b""

    def excuse(self, now: float) -> None:
        self._due = max(self._due, now + _STANDS_STILL)

    def fault(self, picture: bytes, must_move: bool, now: float) -> str | None:
        """`picture` is empty where none could be taken."""
        why = "blank" if is_blank(picture) else "frozen" if must_move and picture == self._last else None
        self._last = picture
        if why is None:
            self._due = now + _STANDS_STILL
        return why if now > self._due else None


def _picture() -> bytes:
    sockets = sorted(Path(os.environ.get("XDG_RUNTIME_DIR", "/nowhere")).glob("wayland-?"), key=os.path.getmtime)
    with suppress(subprocess.TimeoutExpired):
        environment = os.environ | {"WAYLAND_DISPLAY": str(sockets[-1]) if sockets else "none"}
        return subprocess.run(
            ["grim", "-t", "ppm", "-"], capture_output=True, timeout=_LOOK_EVERY, env=environment
        ).stdout
    return b""


def _is_at_a_console() -> bool:
    """Somebody has turned to another terminal, and the screen is not ours to draw on."""
    with suppress(OSError):
        return os.ttyname(0) == f"/dev/{KIOSK_TERMINAL}" and _ACTIVE_TERMINAL.read_text().strip() != KIOSK_TERMINAL
    return False


def _monitor_runs(run_dir: Path) -> bool:
    """Without one, the display says so and stands still."""
    try:
        return bool(client.status(run_dir))
    except InputError:
        return False


def _watch(screen: "subprocess.Popen[bytes]", run_dir: Path) -> str:
    """Returns why it must be started again."""
    watch, can_look = Watch(time.monotonic()), bool(shutil.which("grim"))
    if not can_look:
        print("grim is not installed, so a blank screen will not be noticed", file=sys.stderr)
    while True:
        with suppress(subprocess.TimeoutExpired):
            return f"has ended with the code {screen.wait(_LOOK_EVERY)}"
        if _is_at_a_console() or not can_look:
            watch.excuse(time.monotonic())
        elif why := watch.fault(_picture(), _monitor_runs(run_dir), time.monotonic()):
            return f"is {why}"


def keep_the_screen(command: Sequence[str], run_dir: Path) -> int:
    """Returns the exit code. Its programs lie in a login session, which systemd would not stop with the unit."""
    stopped_early: list[int] = []  # while the screen is being started, when it could not yet be ended
    for number in _STOPS:
        signal.signal(number, lambda number, _frame: stopped_early.append(number))
    try:
        screen = subprocess.Popen(command, process_group=0)
    except OSError as error:
        raise InputError(
            f"cannot be started: {error.strerror}; `wheelhouse doctor` says more", Path(command[0])
        ) from None
    try:
        for number in _STOPS:
            signal.signal(number, signal.default_int_handler)
        if stopped_early:
            return 0
        print(f"the screen {_watch(screen, run_dir)}, and is started again", file=sys.stderr)
    except KeyboardInterrupt:
        return 0
    finally:
        for number in _STOPS:
            signal.signal(number, signal.SIG_IGN)
        for number in (signal.SIGTERM, signal.SIGKILL):
            with suppress(ProcessLookupError, subprocess.TimeoutExpired):
                os.killpg(screen.pid, number)
                screen.wait(_ENDS_WITHIN)
    return 1
