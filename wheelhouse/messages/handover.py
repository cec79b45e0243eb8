"""What outlives a restart, with the keys that `resume.json` has for it. The record and captures use the same."""

import math
from dataclasses import replace

from pydantic import TypeAdapter

from wheelhouse.alerts.catalogue import CATALOGUE
from wheelhouse.alerts.machine import Alert
from wheelhouse.alerts.words import in_english
from wheelhouse.messages.snapshots import condition_json
from wheelhouse.monitor.condition import Stand
from wheelhouse.monitor.lifts import LiftCount
from wheelhouse.monitor.sensing.parking import RestingPose
from wheelhouse.monitor.state import Handover
from wheelhouse.monitor.weighing.findings import Findings, Hold, SuspectedDuty, UnseenOnHook
from wheelhouse.open_files import make_condition
from wheelhouse.snapshot import Json
from wheelhouse.stability.gear import each_rigging
from wheelhouse.stability.places import Place
from wheelhouse.stability.weights import NO_WEIGHT, Weight
from wheelhouse.vessel.model import Vessel
from wheelhouse.working_limits import limits_from

_OF_AN_ALERT = (
    *("id", "subject", "priority", "clause", "details", "state", "extent"),
    *("since", "revision", "acknowledged_by"),
)
_OLD_VARIANTS = ("no_number", "heel")
_ALERT = TypeAdapter(Alert)


def handover_json(handover: Handover) -> Json:
    poses = {str(number): _pose_json(pose) for number, pose in handover.parked.items()}
    limits = {crane: own._asdict() for crane, own in handover.working_limits.items()}
    first_parked = poses.pop("0", None)
    only_where_set: Json = {"others_parked": poses, "working_limits": limits, "tares": dict(handover.tares)}
    only_where_set["findings"] = _findings_json(handover.findings)
    return {
        "condition": None if handover.condition is None else condition_json(handover.condition),
        "alerts": [_alert_json(alert) for alert in handover.alerts],
        "general_alarm": handover.general_alarm,
        "lifts": list(handover.lifts),
        "parked": first_parked,
    } | {key: own for key, own in only_where_set.items() if own}


def _alert_json(alert: Alert) -> Json:
    """Advice is found anew after a restart. And the first release must be able to word what it finds here."""
    details = {
        key: part for key, part in alert.details.items() if key not in ("move", "variant") or part in _OLD_VARIANTS
    }
    return {key: getattr(alert, key) for key in _OF_AN_ALERT} | {"details": details}


def _findings_json(found: Findings) -> Json:
    duties = {crane: own._asdict() for crane, own in found.duties.items()}
    keys = {
        "stuck": dict(found.stuck),
        "duties": duties,
        "with_no_lift": {crane: _row(own) for crane, own in found.with_no_lift.items()},
        "leaked_water": round(found.leaked_water.mass, 1),
        "leaked_moments": _row(found.leaked_water)[1:] if found.leaked_water else None,
        "without_that_water": None if found.without_that_water is None else _row(found.without_that_water),
        "unseen_loads": {crane: _unseen_json(own) for crane, own in found.unseen_loads.items()},
        "without_those_loads": {crane: _row(own) for crane, own in found.without_those_loads.items()},
    }
    return {key: own for key, own in (found._asdict() | keys).items() if own}


def _unseen_json(unseen: UnseenOnHook) -> Json:
    return unseen._asdict() | {"hold": unseen.hold and unseen.hold._asdict()}


def _row(weight: Weight) -> list[float]:
    return list(weight.rounded(1).as_row())


def _weights(rows: Json) -> dict[str, Weight]:
    return {crane: _weight(*map(float, row)) for crane, row in dict(rows).items()}


def _weight(mass: float, moment_forward: float, moment_to_port: float, moment_up: float) -> Weight:
    """Of a whole row only."""
    return Weight(mass, moment_forward, moment_to_port, moment_up)


def _unseen(data: Json) -> UnseenOnHook:
    hold = Hold(*(float(data["hold"][key]) for key in Hold._fields)) if data["hold"] else None
    if hold and not (hold.side in (-1, 0, 1) and hold.inboard >= 1 and all(map(math.isfinite, hold))):
        raise ValueError("the moorings' hold is out of range")
    return UnseenOnHook(float(data["tonnes"]), bool(data["cell_is_dead"]), hold)


def _findings(data: Json) -> Findings:
    found = Findings(
        stuck={label: float(value) for label, value in dict(data.get("stuck", {})).items()},
        duties={crane: SuspectedDuty(**own) for crane, own in dict(data.get("duties", {})).items()},
        with_no_lift=_weights(data.get("with_no_lift", {})),
        hidden_moment_up=float(data.get("hidden_moment_up", 0)),
        held_share=float(data.get("held_share", 0)),
        leak_horizon=int(data.get("leak_horizon", 0)),
        leaked_water=Weight(*map(float, (data.get("leaked_water", 0), *data.get("leaked_moments", ())))),
        without_that_water=Weight(*map(float, dry)) if (dry := data.get("without_that_water")) else None,
        unseen_loads={crane: _unseen(own) for crane, own in dict(data.get("unseen_loads", {})).items()},
        without_those_loads=_weights(data.get("without_those_loads", {})),
    )
    of_cranes = (*found.with_no_lift.values(), *found.without_those_loads.values())
    weights = (*of_cranes, found.leaked_water, found.without_that_water or NO_WEIGHT)
    unseen = (own.tonnes for own in found.unseen_loads.values())
    amounts = (found.hidden_moment_up, found.leak_horizon, found.leaked_water.mass, *unseen)
    figures = (*found.stuck.values(), *amounts, *(part for weight in weights for part in weight.as_row()))
    if not (all(map(math.isfinite, figures)) and 0 <= found.held_share <= 1 and min(amounts) >= 0):
        raise ValueError("a finding is out of range")
    return found


def _pose_json(pose: RestingPose) -> Json:
    return {
        **pose.place._asdict(),
        "load": pose.load,
        "confirmed": pose.confirmed,
        "announced": pose.announced,
        "arm": list(pose.correction.as_row()),
    } | ({"stand": list(pose.stand)} if pose.stand != Stand() else {})


def _poses(data: Json, vessel: Vessel) -> dict[int, RestingPose]:
    """Those that the vessel's cranes can still take."""
    saved, poses = {"0": data.get("parked"), **data.get("others_parked", {})}, {}
    for number, spec in enumerate(vessel.gear):
        pose = saved.get(str(number))
        if pose and any(gear.reach[0] <= pose["radius"] <= gear.reach[1] for gear in each_rigging(spec)):
            poses[number] = _pose(pose, can_move=any(gear.travel or gear.telescope for gear in each_rigging(spec)))
    return poses


def _pose(data: Json, can_move: bool) -> RestingPose:
    stand = Stand(*(None if each is None else float(each) for each in data.get("stand", ()) if can_move))
    radius, slew, load, *arm = numbers = [
        float(each) for each in (data["radius"], data["slew"], data["load"], *data["arm"])
    ]
    if not all(math.isfinite(each or 0) for each in (*numbers, *stand)):
        raise ValueError("the parked pose is not a number")
    return RestingPose(
        Place(radius, slew), load, bool(data["confirmed"]), Weight(*arm), stand, bool(data.get("announced"))
    )


def handover_from(data: Json, vessel: Vessel) -> Handover:
    """Raises `InputError`, `ValueError`, `LookupError` or `TypeError` where it is damaged or no longer fits."""
    count, tonnes = data["lifts"]
    handover = Handover(
        alerts=tuple(_alert(alert) for alert in data["alerts"] if alert["id"] in CATALOGUE),
        general_alarm=None if data["general_alarm"] is None else str(data["general_alarm"]),
        lifts=LiftCount(int(count), float(tonnes)),
        parked=_poses(data, vessel),
        working_limits={crane: limits_from(dict(own)) for crane, own in dict(data.get("working_limits", {})).items()},
        tares={crane: float(tare) for crane, tare in dict(data.get("tares", {})).items()},
        findings=_findings(dict(data.get("findings", {}))),
    )
    if data["condition"] is None:
        return handover
    return replace(handover, condition=make_condition(data["condition"], vessel))


def _alert(data: Json) -> Alert:
    alert = _ALERT.validate_python({key: data[key] for key in _OF_AN_ALERT})
    in_english(alert.id, alert.details)  # one that cannot be worded must fail now, and not in a step
    return alert
