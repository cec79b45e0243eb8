"""The releases on a computer: each in a folder of its own, with links to the one in use and the one before."""

import fcntl
import os
import re
import shutil
import signal
import subprocess
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from wheelhouse.errors import InputError
from wheelhouse.folders import put_file
from wheelhouse.installing import places
from wheelhouse.installing.places import KIOSK, MONITOR, SYSTEM_FILES

_NAME = re.compile(r"\d{8}T\d{6}Z")
_PROVES_ITSELF = 3.0  # s: for which a monitor that has started must stay the same process
_RECORD = "record.sqlite3"


def run(*command: str | Path, user: str | None = None) -> "subprocess.CompletedProcess[str]":
    """Its output and its errors are kept together."""
    return subprocess.run(
        command,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        errors="replace",
        cwd="/",
        env={key: value for key, value in os.environ.items() if not key.startswith("PYTHON")},
        user=user,
        group=user,
        extra_groups=[] if user else None,
    )


def _link(link: Path, target: str | Path) -> None:
    """There is no moment without one."""
    link.parent.mkdir(parents=True, exist_ok=True)
    (draft := link.with_name(f".{link.name}.new")).unlink(missing_ok=True)
    draft.symlink_to(target)
    draft.replace(link)


def _property(unit: str, name: str) -> str:
    return run("systemctl", "show", "--value", "--property", name, unit).stdout.strip()


@contextmanager
def _undisturbed() -> Iterator[None]:
    """A connection that drops, or Ctrl+C, must not leave a change half made."""
    numbers = (signal.SIGHUP, signal.SIGINT, signal.SIGTERM)
    before = [signal.signal(number, signal.SIG_IGN) for number in numbers]
    try:
        yield
    finally:
        for number, handler in zip(numbers, before, strict=True):
            signal.signal(number, handler)


class Releases:
    def __init__(self, root: Path | None = None) -> None:
        """Under a `root`, it is all only tried out, and the running system is left alone."""
        self.root = root
        self.folder = self.placed(places.RELEASES)
        self.remarks: list[str] = []

    def placed(self, path: Path) -> Path:
        return self.root.absolute() / path.relative_to("/") if self.root else path

    @contextmanager
    def locked(self) -> Iterator[None]:
        if not self.root and os.geteuid():
            raise InputError("this changes the system; run it as root")
        os.umask(0o022)
        self.folder.mkdir(parents=True, exist_ok=True)
        with (self.folder / ".lock").open("w") as lock:
            try:
                fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                raise InputError("another installation is under way; wait for it") from None
            yield

    def _linked(self, name: str) -> Path | None:
        link = self.folder / name
        return link.resolve() if (link / "bin/wheelhouse").exists() else None

    @property
    def current(self) -> Path | None:
        return self._linked("current")

    @property
    def previous(self) -> Path | None:
        return self._linked("previous")

    def new_folder(self) -> Path:
        moment = time.time()
        while (folder := self.folder / time.strftime("%Y%m%dT%H%M%SZ", time.gmtime(moment))).exists():
            moment += 1
        return folder

    def prune(self) -> None:
        """All but the one in use and the one before, and so also what a power cut left unfinished."""
        if self.current and not (self.folder / "previous").is_symlink():  # release 1.0 kept no such link
            earlier = [own for own in self.folder.glob("*/bin/wheelhouse") if own.parents[1].name < self.current.name]
            if earlier:
                _link(self.folder / "previous", max(earlier).parents[1].name)
        for folder in self.folder.iterdir():
            if _NAME.fullmatch(folder.name) and folder.resolve() not in (self.current, self.previous):
                shutil.rmtree(folder, ignore_errors=True)

    def must_accept_the_files(self, release: Path) -> None:
        if (station := self.placed(places.STATION)).exists():
            checked = run(release / "bin/wheelhouse", "check", station)
            if checked.returncode:
                raise InputError(f"{checked.stdout.strip()}\n{version_of(release)} does not accept these files.")

    def switch_to(self, release: Path) -> None:
        """If the monitor was running and does not come up again, the release before is put back."""
        before = self.current
        if before:
            self._keep_system_files(before)
        running = [unit for unit in (MONITOR, KIOSK) if self._is_wanted(unit)]
        os.sync()  # a link must never reach the disk before what it leads to
        with _undisturbed():
            try:
                self._take_up(release, running)
            except (InputError, OSError) as error:
                if before is None:
                    (self.folder / "current").unlink(missing_ok=True)
                    raise
                with suppress(InputError):
                    self._take_up(before, running)
                raise InputError(f"{error}\n{version_of(before)} is in use again.") from None
            if before:
                _link(self.folder / "previous", before.name)
            os.sync()

    def _is_wanted(self, unit: str) -> bool:
        return not self.root and _property(unit, "ActiveState") in ("active", "activating", "reloading")

    def _keep_system_files(self, release: Path) -> None:
        """As they are now: release 1.0 kept none, and somebody may have changed them."""
        for name, path in SYSTEM_FILES.items():
            if self.placed(path).exists():
                put_file(release / "systemd" / name, self.placed(path).read_bytes())

    def _take_up(self, release: Path, running: list[str]) -> None:
        leaving = self.current
        for name, path in SYSTEM_FILES.items():
            if (own := release / "systemd" / name).exists():
                put_file(self.placed(path), own.read_bytes())
        is_too_new = bool(leaving and self._reads_the_record(leaving) and not self._reads_the_record(release))
        if is_too_new and MONITOR in running:
            run("systemctl", "stop", MONITOR)
        if is_too_new:
            self._set_the_record_aside(release)
        _link(self.folder / "current", release.name)
        _link(self.placed(Path("/usr/local/bin/wheelhouse")), places.RELEASES / "current/bin/wheelhouse")
        if self.root:
            return
        run("systemctl", "daemon-reload")
        run("systemctl", "try-reload-or-restart", "ssh")
        if MONITOR in running:
            _restart_the_monitor()
        if KIOSK in running:
            run("systemctl", "restart", "--no-block", KIOSK)

    def _reads_the_record(self, release: Path) -> bool:
        """As the monitor's own user, so that the files that SQLite keeps beside it stay that user's."""
        if not ((data := self.placed(places.DATA)) / _RECORD).exists():
            return True
        command = (release / "bin/wheelhouse", "log", "--data-dir", data, "--from", "1m")
        return run(*command, user=None if self.root else places.USER).returncode == 0

    def _set_the_record_aside(self, release: Path) -> None:
        """An earlier release would watch beside a later one's record, but record nothing."""
        data = self.placed(places.DATA)
        (aside := data / f"record-until-{self.new_folder().name}").mkdir(mode=0o750)
        os.chown(aside, data.stat().st_uid, data.stat().st_gid)
        for file in (data / f"{_RECORD}{ending}" for ending in ("-wal", "-shm", "")):
            with suppress(FileNotFoundError):
                file.rename(aside / file.name)
        self.remarks.append(
            f"{version_of(release)} cannot read the record, and starts a new one. The old one is whole in {aside}; "
            "a later release reads it with --data-dir."
        )

    def go_back(self) -> Path:
        if (release := self.previous) is None or release == self.current:
            raise InputError("there is no earlier release here to go back to")
        self.must_accept_the_files(release)
        self.switch_to(release)
        return release


def _restart_the_monitor() -> None:
    """The unit counts as started once the first step is done."""
    started = run("systemctl", "restart", MONITOR).returncode == 0
    process = _property(MONITOR, "MainPID")
    time.sleep(_PROVES_ITSELF * started)
    if not started or _property(MONITOR, "ActiveState") != "active" or _property(MONITOR, "MainPID") != process:
        log = run("journalctl", "--unit", MONITOR, "--lines", "8", "--output", "cat", "--no-pager").stdout
        raise InputError(f"{log.strip()}\nThe monitor did not start.")


def version_of(release: Path) -> str:
    found = run(release / "bin/wheelhouse", "--version")
    return found.stdout.strip().capitalize() if found.returncode == 0 else f"The release in {release}"
