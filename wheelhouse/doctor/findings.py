"""What a check finds, and how it asks the system."""

import os
import shutil
import subprocess
from typing import Literal, NamedTuple


class Finding(NamedTuple):
    topic: str
    verdict: Literal["ok", "note", "fault"]
    text: str
    remedy: str = ""


def program(name: str) -> str | None:
    return shutil.which(name, path=f"{os.environ.get('PATH', '')}:/usr/sbin")


def output_of(name: str, *arguments: str) -> str | None:
    """None where the program is not there, or fails."""
    try:
        done = subprocess.run(
            [program(name) or name, *arguments],
            capture_output=True,
            text=True,
            timeout=10,
            env=os.environ | {"LC_ALL": "C"},
        )
    except (OSError, subprocess.TimeoutExpired):
        return None
    return None if done.returncode else done.stdout or done.stderr


def unit_state(unit: str) -> dict[str, str]:
    said = output_of("systemctl", "show", "--property=LoadState,ActiveState,UnitFileState,NRestarts", unit) or ""
    return dict(line.partition("=")[::2] for line in said.splitlines())
