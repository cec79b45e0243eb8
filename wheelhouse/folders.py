"""Where the sockets and the record are, unless the command line says otherwise; and a file put in its folder."""

import os
import tempfile
from pathlib import Path

from wheelhouse.errors import InputError

CREW_SOCKET, WATCH_SOCKET = "crew.sock", "watch.sock"
_LONGEST_SOCKET_PATH = 103


def run_dir(given: Path | None) -> Path:
    runtime = os.environ.get("XDG_RUNTIME_DIR")
    own = Path(runtime, "wheelhouse") if runtime else Path(tempfile.gettempdir(), f"wheelhouse-{os.getuid()}")
    return _choose(given, "WHEELHOUSE_RUN_DIR", Path("/run/wheelhouse"), own)


def data_dir(given: Path | None) -> Path:
    own = Path(os.environ.get("XDG_STATE_HOME") or os.path.expanduser("~/.local/state"), "wheelhouse")
    return _choose(given, "WHEELHOUSE_DATA_DIR", Path("/var/lib/wheelhouse"), own)


def _choose(given: Path | None, variable: str, installed: Path, own: Path) -> Path:
    return given or Path(os.environ.get(variable) or (installed if installed.is_dir() else own))


def socket_path(folder: Path, name: str) -> str:
    path = str(folder / name)
    if len(os.fsencode(path)) > _LONGEST_SOCKET_PATH:
        raise InputError("this path is too long for a Unix socket; choose a shorter --run-dir", folder)
    return path


def put_file(path: Path, content: bytes) -> None:
    """Whole or not at all."""
    path.parent.mkdir(parents=True, exist_ok=True)
    (draft := path.with_name(f".{path.name}.new")).write_bytes(content)
    draft.replace(path)
