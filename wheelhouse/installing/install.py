"""Installs a checkout or a bundle as a service, or upgrades to it. `systemd/install` and a bundle both start here."""

import argparse
import os
import platform
import shutil
import signal
import subprocess
import sys
import venv
import zipfile
import zlib
from collections.abc import Sequence
from pathlib import Path

from wheelhouse.errors import InputError
from wheelhouse.folders import put_file
from wheelhouse.installing import places
from wheelhouse.installing.releases import Releases, run, version_of

_ROOM = 900_000_000  # bytes: a release, a bundle's wheels while they are unpacked, and some for the record meanwhile
_EXAMPLE = ("station.yaml", "crane-pontoon.yaml", "working.yaml")
_COMPLETION = Path("/usr/local/share/bash-completion/completions/wheelhouse")


def platform_here() -> str:
    return f"{platform.machine()}-python{sys.version_info.major}.{sys.version_info.minor}"


def _pip(release: Path, pip: Sequence[str | Path], *arguments: str | Path) -> None:
    done = run(release / "bin/python", *pip, "install", "--quiet", "--disable-pip-version-check", *arguments)
    if done.returncode:
        raise InputError(f"{done.stdout.strip()[-1500:]}\nThe packages could not be installed.")


def _build_from_a_checkout(checkout: Path, release: Path) -> None:
    if (made := run(sys.executable, "-m", "venv", release)).returncode:
        raise InputError(f"{made.stdout.strip()}\nInstall python3-venv first.")
    _pip(release, ("-m", "pip"), "--constraint", checkout / "requirements.txt", f"{checkout}[all]")
    shutil.copytree(checkout / "systemd", release / "systemd")


def _build_from_a_bundle(bundle: Path, release: Path) -> None:
    """It brings its own pip, and asks no index."""
    try:
        with zipfile.ZipFile(bundle) as archive:
            names, here = archive.namelist(), platform_here()
            if f"platforms/{here}" not in names:
                others = ", ".join(name.removeprefix("platforms/") for name in names if name.startswith("platforms/"))
                raise InputError(f"this bundle is for {others}, and this computer is {here}; make one for it")
            venv.create(release, symlinks=True)
            wheels = [f"wheels/{name}" for name in archive.read(f"platforms/{here}").decode().split()]
            archive.extractall(release, [*wheels, *(name for name in names if name.startswith("systemd/"))])
    except (zipfile.BadZipFile, zlib.error, EOFError, KeyError) as error:
        raise InputError(f"is damaged ({error}); copy it again", bundle) from None
    [pip] = (release / "wheels").glob("pip-*.whl")
    packages = (own for own in (release / "wheels").iterdir() if own != pip)
    _pip(release, [pip / "pip"], "--isolated", "--no-index", "--no-deps", "--no-cache-dir", *packages)
    shutil.rmtree(release / "wheels")


def _prepare_the_system(releases: Releases, release: Path, source: Path) -> None:
    """All of it is harmless to a release that is running. The users come first, so that `check` can try them."""
    settings, root = releases.placed(places.SETTINGS), ["--root", str(releases.root)] if releases.root else []
    (settings / "shore-keys").mkdir(parents=True, exist_ok=True)
    if not (settings / "foot.ini").exists():
        shutil.copy(release / "systemd/foot.ini", settings)
    if source.is_dir() and not releases.placed(places.STATION).exists():
        print(f"There is no {places.STATION} yet, so the example is put there. Remove it before `wheelhouse init`.")
        for name in (name for name in _EXAMPLE if not (settings / name).exists()):
            shutil.copy(source / "config" / name, settings)
    with (release / "systemd/sysusers.conf").open() as users:
        if subprocess.run(["systemd-sysusers", *root, "-"], stdin=users, stderr=subprocess.DEVNULL).returncode:
            raise InputError("The monitor's users could not be made.")


def _install(source: Path, releases: Releases) -> Path:
    if not shutil.which("systemd-sysusers"):
        raise InputError("This computer has no systemd, under which the monitor runs.")
    releases.prune()
    if shutil.disk_usage(releases.folder).free < _ROOM:
        raise InputError(f"{releases.folder} needs {_ROOM // 1_000_000} MB of free space.")
    release = releases.new_folder()
    print(f"Installing in {release} …", flush=True)
    (_build_from_a_checkout if source.is_dir() else _build_from_a_bundle)(source, release)
    if (tried := run(release / "bin/python", "-c", "import wheelhouse.service.serve, wheelhouse.tui.app")).returncode:
        raise InputError(f"{tried.stdout.strip()[-1500:]}\nThe new release does not run on this computer.")
    _prepare_the_system(releases, release, source)
    releases.must_accept_the_files(release)
    releases.switch_to(release)
    completion = run("env", "_WHEELHOUSE_COMPLETE=source_bash", release / "bin/wheelhouse")
    put_file(releases.placed(_COMPLETION), completion.stdout.encode())
    return release


def _what_next(releases: Releases) -> list[str]:
    path, lines = f"{os.environ.get('PATH', '')}:/usr/sbin", []
    if lacking := [own for name, own in places.PACKAGES.items() if not shutil.which(name, path=path)]:
        packages, uses = zip(*lacking, strict=True)
        lines.append(f"For {' and '.join(dict.fromkeys(uses))}, the system still lacks: {' '.join(packages)}")
    if not releases.placed(places.STATION).exists():
        return [*lines, f"Next: wheelhouse init {places.SETTINGS}"]
    return [*lines, "Next: wheelhouse doctor" + "; `wheelhouse rollback` goes back" * bool(releases.previous)]


def main(source: Path) -> None:
    argparse.ArgumentParser(
        description="Installs Wheelhouse as a service, or upgrades it. Run it as root."
    ).parse_args()
    for number in (signal.SIGHUP, signal.SIGTERM):
        signal.signal(number, signal.default_int_handler)
    releases = Releases(Path(root) if (root := os.environ.get("DESTDIR")) else None)
    try:
        with releases.locked():
            try:
                release = _install(source.resolve(), releases)
            finally:
                releases.prune()
    except (InputError, OSError, KeyboardInterrupt) as error:
        print(str(error) or "Interrupted.", *releases.remarks, "Nothing was installed.", sep="\n", file=sys.stderr)
        sys.exit(2)
    print(f"{version_of(release)} is installed in {release}", *releases.remarks, *_what_next(releases), sep="\n")


if __name__ == "__main__":
    main(Path(__file__).parent.parent.parent)
