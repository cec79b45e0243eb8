"""Each release that has gone out: its files, a record that it wrote, what it offered, and its code."""

import io
import os
import shutil
import subprocess
import sys
import tarfile
from pathlib import Path

HERE = Path(__file__).parent
FIRST = HERE / "a1f0ee2"


def copy_of_record(folder):
    return Path(shutil.copytree(FIRST / "record", folder, dirs_exist_ok=True))


def checked_out(release, folder):
    """The environment in which `python -P -m wheelhouse` is that release; None without its commit."""
    archive = subprocess.run(["git", "archive", release], cwd=HERE.parent.parent, capture_output=True)
    if archive.returncode:
        return None
    with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
        files.extraction_filter = getattr(tarfile, "data_filter", None)
        files.extractall(folder)
    return os.environ | {"PYTHONPATH": str(folder)}


RELEASED = [sys.executable, "-P", "-m", "wheelhouse"]
