"""What outlives a restart, with the keys that `resume.json` has for it. The record and captures use the same."""

from dataclasses import replace

from pydantic import TypeAdapter

from wheelhouse.alerts.catalogue import CATALOGUE
from wheelhouse.alerts.machine import Alert
from wheelhouse.alerts.words import in_english
from wheelhouse.messages.snapshots import condition_json
from wheelhouse.monitor.lifts import LiftCount
from wheelhouse.monitor.state import Handover
from wheelhouse.open_files import make_condition
from wheelhouse.snapshot import Json
from wheelhouse.vessel.model import Vessel

_OF_AN_ALERT = (
    *("id", "subject", "priority", "clause", "details", "state", "extent"),
    *("since", "revision", "acknowledged_by"),
)
_ALERT = TypeAdapter(Alert)


def handover_json(handover: Handover) -> Json:
    return {
        "condition": None if handover.condition is None else condition_json(handover.condition),
        "alerts": [{key: getattr(alert, key) for key in _OF_AN_ALERT} for alert in handover.alerts],
        "general_alarm": handover.general_alarm,
        "lifts": list(handover.lifts),
    }


def handover_from(data: Json, vessel: Vessel) -> Handover:
    """Raises `InputError`, `ValueError`, `LookupError` or `TypeError` where it is damaged or no longer fits."""
    count, tonnes = data["lifts"]
    handover = Handover(
        alerts=tuple(_alert(alert) for alert in data["alerts"] if alert["id"] in CATALOGUE),
        general_alarm=None if data["general_alarm"] is None else str(data["general_alarm"]),
        lifts=LiftCount(int(count), float(tonnes)),
    )
    if data["condition"] is None:
        return handover
    return replace(handover, condition=make_condition(data["condition"], vessel))


def _alert(data: Json) -> Alert:
    alert = _ALERT.validate_python({key: data[key] for key in _OF_AN_ALERT})
    in_english(alert.id, alert.details)  # one that cannot be worded must fail now, and not in a step
    return alert
