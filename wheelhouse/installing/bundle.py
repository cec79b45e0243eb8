"""Makes one file that installs this checkout on a computer with no network: `python3 FILE`."""

import argparse
import subprocess
import sys
import tempfile
import zipfile
from itertools import product
from pathlib import Path

from wheelhouse import __version__
from wheelhouse.errors import InputError

_MACHINES = {"x86-64": "x86_64", "arm64": "aarch64"}
_PYTHONS = ("3.11", "3.12", "3.13")  # of Debian 12, Ubuntu 24.04 and Debian 13
_GLIBC = range(17, 37)  # the minor versions up to Debian 12's
_PIP = "pip==25.2"
_ONLY_TO_BUILD = ("editables", "hatchling", "pathspec", "pluggy", "tomlkit", "trove-classifiers")
_INSTALLER = (
    "__init__.py",
    "errors.py",
    "folders.py",
    *(f"installing/{n}.py" for n in ("__init__", "install", "places", "releases")),
)
_MAIN = """import os, sys
if sys.version_info < (3, 11):
    sys.exit("Wheelhouse needs Python 3.11 or later.")
from pathlib import Path
from wheelhouse.installing.install import main
main(Path(os.path.dirname(__file__)))
"""


def _pip(*arguments: str | Path) -> None:
    command = [sys.executable, "-m", "pip", "--quiet", "--disable-pip-version-check", *arguments]
    if (done := subprocess.run(command, capture_output=True, text=True)).returncode:
        raise InputError(f"{done.stderr.strip()[-1500:]}\nThe packages could not be fetched.")


def _fetch(checkout: Path, machine: str, python: str, folder: Path) -> None:
    lines = (checkout / "requirements.txt").read_text().splitlines()
    pins = [line for line in lines if "==" in line and line.partition("==")[0] not in _ONLY_TO_BUILD]
    tags = [f"manylinux2014_{machine}", *(f"manylinux_2_{minor}_{machine}" for minor in _GLIBC)]
    target = [f"--python-version={python}", *(f"--platform={tag}" for tag in tags)]
    _pip("download", "--no-deps", "--only-binary=:all:", *target, "--dest", folder, _PIP, *pins)


def make_bundle(checkout: Path, out: Path, machines: list[str], pythons: list[str]) -> None:
    """Whole or not at all."""
    draft = out.with_name(f".{out.name}.part")
    try:
        with tempfile.TemporaryDirectory() as scratch, zipfile.ZipFile(draft, "w", strict_timestamps=False) as archive:
            _pip("wheel", "--no-deps", "--no-build-isolation", "--wheel-dir", own := Path(scratch, "own"), checkout)
            for machine, python in product(machines, pythons):
                print(f"Fetching for {machine} with Python {python} …", flush=True)
                _fetch(checkout, _MACHINES[machine], python, folder := Path(scratch, f"{machine}-{python}"))
                wheels = sorted([*own.iterdir(), *folder.iterdir()])
                archive.writestr(f"platforms/{_MACHINES[machine]}-python{python}", "\n".join(w.name for w in wheels))
                for wheel in (wheel for wheel in wheels if f"wheels/{wheel.name}" not in archive.namelist()):
                    archive.write(wheel, f"wheels/{wheel.name}")
            for file in (*(checkout / "wheelhouse" / name for name in _INSTALLER), *(checkout / "systemd").iterdir()):
                archive.write(file, file.relative_to(checkout))
            archive.writestr("__main__.py", _MAIN)
        draft.replace(out)
    finally:
        draft.unlink(missing_ok=True)


def main() -> None:
    parser = argparse.ArgumentParser(prog="./run bundle", description=__doc__)
    parser.add_argument("--out", type=Path, default=Path(f"wheelhouse-{__version__}.pyz"), help="the file to write")
    parser.add_argument("--arch", action="append", choices=_MACHINES, help="only this processor; default: both")
    parser.add_argument("--python", action="append", metavar="3.N", help=f"default: {', '.join(_PYTHONS)}")
    given = parser.parse_args()
    machines, pythons = (list(dict.fromkeys(own)) for own in (given.arch or _MACHINES, given.python or _PYTHONS))
    try:
        make_bundle(Path(__file__).parent.parent.parent, given.out, machines, pythons)
    except (InputError, OSError) as error:
        print(error, file=sys.stderr)
        sys.exit(2)
    print(f"Wrote {given.out}, {given.out.stat().st_size // 1_000_000} MB. On board, as root: python3 {given.out.name}")


if __name__ == "__main__":
    main()
