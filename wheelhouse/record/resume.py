"""What outlives a restart: the crew's condition, the alerts that stand, and the counters.

It has a small file of its own, so that a damaged record does not take the condition with it.
"""

import json
import os
from contextlib import suppress
from pathlib import Path
from typing import Any

from pydantic import TypeAdapter

from wheelhouse.alerts.catalogue import CATALOGUE
from wheelhouse.alerts.machine import Alert
from wheelhouse.errors import InputError
from wheelhouse.monitor.setup import Setup
from wheelhouse.monitor.state import State
from wheelhouse.open_files import make_condition
from wheelhouse.record.store import set_aside

FILE = "resume.json"
# Under another configuration the rest may have nothing left to clear them; where their cause lasts they come again.
_ALWAYS_JUDGED = (
    "general_alarm",
    "freeboard_low",
    "safety_distance_low",
    "inclination_high",
    "overload",
    "condition_lost",
)


def to_resume(state: State, checksum: str) -> dict[str, Any]:
    return {
        "format": 1,
        "configuration": checksum,
        "condition": state.declared.condition if state.declared.revision else None,
        "alerts": [dict(vars(alert)) for alert in state.board.alerts if alert.state != "normal"],
        "general_alarm": state.general.started_by,
        "lifts": [state.lifts.count, state.lifts.tonnes],
    }


def save(folder: Path, resume: dict[str, Any]) -> None:
    folder.mkdir(mode=0o750, parents=True, exist_ok=True)
    draft = folder / f"{FILE}.new"
    with open(os.open(draft, os.O_CREAT | os.O_WRONLY | os.O_TRUNC, 0o640), "w") as file:
        json.dump(resume, file)
        file.flush()
        os.fsync(file.fileno())
    draft.replace(folder / FILE)
    directory = os.open(folder, os.O_RDONLY)
    try:
        os.fsync(directory)
    finally:
        os.close(directory)


def resumed_state(
    setup: Setup, folder: Path, checksum: str, carried: dict[str, Any] | None = None
) -> tuple[State, bool]:
    """The state to start from, and whether the crew's condition is lost. `carried` comes across a reload."""
    state = State.fresh(setup)
    try:
        saved = carried or json.loads((folder / FILE).read_text())
        same = saved["configuration"] == checksum
        for alert in TypeAdapter(list[Alert]).validate_python(saved["alerts"]):
            if alert.id in (CATALOGUE if same else _ALWAYS_JUDGED) and (setup.gear or alert.id != "overload"):
                alert.changed, alert.absent = 0, 0
                alert.as_json()
                state.board.alerts.append(alert)
        state.general.started_by = saved["general_alarm"]
        state.lifts.count, state.lifts.tonnes = int(saved["lifts"][0]), float(saved["lifts"][1])
        if saved["condition"] is not None:
            make_condition(saved["condition"], setup.vessel)
            state.declared.declare(saved["condition"])
    except (FileNotFoundError, NotADirectoryError):
        return state, False
    except (OSError, ValueError, LookupError, TypeError, InputError):
        with suppress(OSError):
            set_aside(folder / FILE)
        return state, True
    return state, state.board.is_active("condition_lost")
