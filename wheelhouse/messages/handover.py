"""What outlives a restart, with the keys that `resume.json` has for it. The record and captures use the same."""

import math
from dataclasses import replace

from pydantic import TypeAdapter

from wheelhouse.alerts.catalogue import CATALOGUE
from wheelhouse.alerts.machine import Alert
from wheelhouse.alerts.words import in_english
from wheelhouse.messages.snapshots import condition_json
from wheelhouse.monitor.lifts import LiftCount
from wheelhouse.monitor.sensing.parking import RestingPose
from wheelhouse.monitor.state import Handover
from wheelhouse.open_files import make_condition
from wheelhouse.snapshot import Json
from wheelhouse.stability.places import Place
from wheelhouse.stability.weights import Weight
from wheelhouse.vessel.model import Vessel

_OF_AN_ALERT = (
    *("id", "subject", "priority", "clause", "details", "state", "extent"),
    *("since", "revision", "acknowledged_by"),
)
_OLD_VARIANTS = ("no_number", "heel")
_ALERT = TypeAdapter(Alert)


def handover_json(handover: Handover) -> Json:
    return {
        "condition": None if handover.condition is None else condition_json(handover.condition),
        "alerts": [_alert_json(alert) for alert in handover.alerts],
        "general_alarm": handover.general_alarm,
        "lifts": list(handover.lifts),
        "parked": handover.parked and _pose_json(handover.parked),
    }


def _alert_json(alert: Alert) -> Json:
    """Advice is found anew after a restart. And the first release must be able to word what it finds here."""
    details = {
        key: part for key, part in alert.details.items() if key not in ("move", "variant") or part in _OLD_VARIANTS
    }
    return {key: getattr(alert, key) for key in _OF_AN_ALERT} | {"details": details}


def _pose_json(pose: RestingPose) -> Json:
    return {
        **pose.place._asdict(),
        "load": pose.load,
        "confirmed": pose.confirmed,
        "arm": list(pose.correction.as_row()),
    }


def _pose(data: Json | None, vessel: Vessel) -> RestingPose | None:
    if data is None or vessel.reach is None or not vessel.reach[0] <= data["radius"] <= vessel.reach[1]:
        return None
    radius, slew, load, *arm = numbers = [
        float(each) for each in (data["radius"], data["slew"], data["load"], *data["arm"])
    ]
    if not all(map(math.isfinite, numbers)):
        raise ValueError("the parked pose is not a number")
    return RestingPose(Place(radius, slew), load, bool(data["confirmed"]), Weight(*arm))


def handover_from(data: Json, vessel: Vessel) -> Handover:
    """Raises `InputError`, `ValueError`, `LookupError` or `TypeError` where it is damaged or no longer fits."""
    count, tonnes = data["lifts"]
    handover = Handover(
        alerts=tuple(_alert(alert) for alert in data["alerts"] if alert["id"] in CATALOGUE),
        general_alarm=None if data["general_alarm"] is None else str(data["general_alarm"]),
        lifts=LiftCount(int(count), float(tonnes)),
        parked=_pose(data.get("parked"), vessel),
    )
    if data["condition"] is None:
        return handover
    return replace(handover, condition=make_condition(data["condition"], vessel))


def _alert(data: Json) -> Alert:
    alert = _ALERT.validate_python({key: data[key] for key in _OF_AN_ALERT})
    in_english(alert.id, alert.details)  # one that cannot be worded must fail now, and not in a step
    return alert
