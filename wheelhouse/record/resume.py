"""What outlives a restart: the crew's condition, the alerts that stand, what the hull has shown, and the counters.

It has a small file of its own, so that a damaged record does not take the condition with it.
"""

import json
import os
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from wheelhouse.messages.handover import handover_from, handover_json
from wheelhouse.monitor.setup import Setup
from wheelhouse.monitor.state import Handover
from wheelhouse.open_files import make_condition
from wheelhouse.record.store import set_aside
from wheelhouse.snapshot import Json

FILE = "resume.json"
# Under another configuration the rest may have nothing left to clear them; where their cause lasts they come again.
_OF_NO_FILE = ("stuck", "leaked_water", "leaked_moments", "unseen_loads")  # findings that may hold under any file
_ALWAYS_JUDGED = (
    "general_alarm",
    "freeboard_low",
    "safety_distance_low",
    "inclination_high",
    "overload",
    "condition_lost",
)


class Resumed(NamedTuple):
    handover: Handover
    condition_lost: bool = False


def to_resume(handover: Handover, checksum: str) -> Json:
    return {"format": 1, "configuration": checksum, **handover_json(handover)}


def save(folder: Path, resume: Json) -> None:
    write_whole(folder / FILE, json.dumps(resume))


def write_whole(path: Path, text: str) -> None:
    """A power cut leaves the old file or the new one."""
    path.parent.mkdir(mode=0o750, parents=True, exist_ok=True)
    draft = path.with_name(f"{path.name}.new")
    try:
        with open(os.open(draft, os.O_CREAT | os.O_WRONLY | os.O_TRUNC, 0o640), "w") as file:
            file.write(text)
            file.flush()
            os.fsync(file.fileno())
    except OSError:
        with suppress(OSError):
            draft.unlink()
        raise
    draft.replace(path)
    directory = os.open(path.parent, os.O_RDONLY)
    try:
        os.fsync(directory)
    finally:
        os.close(directory)


def resumed(setup: Setup, folder: Path, checksum: str, carried: Json | None = None) -> Resumed:
    """What to start from. `carried` comes across a reload."""
    handover = Handover()
    try:
        saved = carried or json.loads((folder / FILE).read_text())
        same = saved["configuration"] == checksum
        alerts = [alert for alert in saved["alerts"] if same or alert["id"] in _ALWAYS_JUDGED]
        names = setup.vessel.gear_names
        cranes = names if len(names) > 1 else [""] * len(names)
        alerts = [alert for alert in alerts if alert["id"] != "overload" or alert["subject"] in cranes]
        # So too the findings, for the files may have been mended.
        findings = {key: own for key, own in saved.get("findings", {}).items() if same or key in _OF_NO_FILE}
        # The alerts and counters are kept even where the condition no longer fits the vessel.
        handover = handover_from(saved | {"alerts": alerts, "findings": findings, "condition": None}, setup.vessel)
        if saved["condition"] is not None:
            handover = replace(handover, condition=make_condition(saved["condition"], setup.vessel))
    except (FileNotFoundError, NotADirectoryError):
        return Resumed(handover)
    except Exception:  # however it is damaged, the monitor must start
        with suppress(OSError):
            set_aside(folder / FILE)
        return Resumed(handover, condition_lost=True)
    return Resumed(handover, any(alert.id == "condition_lost" and alert.active for alert in handover.alerts))
