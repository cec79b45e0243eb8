"""The record's events in words."""

from collections.abc import Mapping, Sequence
from typing import Any

from wheelhouse.alerts.words import Words, as_told
from wheelhouse.amounts import length
from wheelhouse.i18n import N_, _
from wheelhouse.wording import figure
from wheelhouse.working_limits import WorkingLimits, limits_from

KINDS = (
    "alert",
    "lift",
    "condition",
    "duty",
    "general_alarm",
    "horn_test",
    "self_test",
    "counters",
    "intake",
    "parked",
    "working_limits",
    "tare",
    "trial",
    "vessel",
    "clock",
    "started",
    "stopped",
)
PRIORITIES = {"emergency": N_("EMERGENCY"), "alarm": N_("ALARM"), "warning": N_("WARNING"), "caution": N_("CAUTION")}
_CHANGES = {  # each is whole, so that a language need not make a verb agree with the priority
    "raised": N_("{priority} raised: {text}"),
    "escalated": N_("{priority} worse: {text}"),
    "silenced": N_("{priority} silenced: {text}"),
    "silence_ended": N_("{priority} sounds again: {text}"),
    "acknowledged": N_("{priority} acknowledged: {text}"),
    "cleared": N_("{priority} cleared: {text}"),
}


def condition_words(condition: Mapping[str, Any]) -> str:
    parts = [*condition.get("attached", ())]
    parts += [f"{name} {filling:g} %" for name, filling in condition.get("tanks", {}).items() if filling]
    parts += [f"{weight['name']} {figure('', weight['mass'], 't')}" for weight in condition.get("weights", ())]
    parts += [force["name"] for force in condition.get("forces", ())]
    parts += [
        _("spud {name} lowered").format(name=name)
        for name, state in condition.get("spuds", {}).items()
        if state is not None
    ]
    parts += [_("under way")] * bool(condition.get("under_way"))
    return ", ".join(parts) or _("light vessel")


def rigging_words(crane: str | None, duty: str | None, boom_length: float | None, at: Sequence[float] | None) -> str:
    parts = [crane, duty, boom_length and _("boom {length}").format(length=length(boom_length, 1))]
    parts += [_("at x {x}, y {y}").format(x=length(at[0], 1), y=length(at[1], 1))] if at else []
    return ", ".join(str(part) for part in parts if part)


def booking_words(tonnes: float) -> str:
    return (_("{mass} landed on deck") if tonnes > 0 else _("{mass} taken off the deck")).format(
        mass=figure("", abs(tonnes), "t")
    )


def _condition_changed(event: Mapping[str, Any]) -> str:
    if moves := event.get("booked") or event.get("undone"):
        words = _("Booked from the hook: {moves}") if "booked" in event else _("Booking undone: {moves}")
        return words.format(moves=", ".join(booking_words(move["mass"]) for move in moves))
    words = _("Suggestion adopted; now {condition}") if "adopted" in event else _("Condition: {condition}")
    return words.format(condition=condition_words(event["condition"]))


def _intake(event: Mapping[str, Any]) -> str:
    sounded = [_("Sounded and dry")] if event.get("sounded_dry") else []
    if not event["mass"]:
        return sounded[0] if sounded else _("Intake ended")
    declared = _("Intake declared: {mass} within {minutes} min")
    return "; ".join([*sounded, declared.format(mass=figure("", event["mass"], "t"), minutes=f"{event['minutes']:g}")])


def limits_words(limits: WorkingLimits) -> str:
    parts = []
    if limits.slew:
        left, right = (figure("slew", edge, "deg") for edge in limits.slew)
        parts.append(_("slew {left} to {right}").format(left=left, right=right))
    if limits.reach is not None:
        parts.append(_("reach {length}").format(length=length(limits.reach, None)))
    if limits.height is not None:
        parts.append(_("height {length}").format(length=length(limits.height, None)))
    return ", ".join(parts) or _("none")


def _crane_set_up(event: Mapping[str, Any]) -> str:
    if event["kind"] == "tare":
        words = f"{_('Tare')}: {_('empty hook') if event['mass'] is None else figure('', event['mass'], 't')}"
    else:
        words = f"{_('Working limits')}: {limits_words(limits_from(event))}"
    return f"{words} ({event['crane']})" if event["crane"] else words


def describe(event: Mapping[str, Any], who: bool = True) -> str:
    kind = event["kind"]
    if kind == "alert":
        text = as_told(event["id"], event["details"], Words(event["text"], event["action"])).text
        words = _(_CHANGES[event["change"]]).format(priority=_(PRIORITIES[event["priority"]]), text=text)
    elif kind == "lift":
        load, radius = figure("hook_load", event["peak_load"], "t"), figure("radius", event["radius"], "m")
        words = _("Lift of {load} at {radius}, slew {slew}").format(
            load=load, radius=radius, slew=figure("slew", event["slew"], "deg")
        )
        whose = rigging_words(event.get("crane"), event.get("duty"), None, None)
        words += f" ({whose})" if whose else ""
    elif kind == "duty":
        whose = rigging_words(event["crane"], event["duty"] or _("none"), None, None)
        words = (_("Duty by the crane's signal: {duty}") if event["signalled"] else _("Duty: {duty}")).format(
            duty=whose
        )
    elif kind == "condition":
        words = _condition_changed(event)
    elif kind == "intake":
        words = _intake(event)
    elif kind in ("working_limits", "tare"):
        words = _crane_set_up(event)
    elif kind == "parked":
        words = _("Crane about to be switched off") if event.get("ahead") else _("Crane confirmed as parked")
        words += f" ({event['crane']})" if event.get("crane") else ""
    elif kind == "general_alarm":
        words = _("General alarm started") if event["on"] else _("General alarm stopped")
    elif kind == "self_test":
        words = _("Self-test failed") if event["deviations"] else _("Self-test passed")
    elif kind == "clock":
        moved = _("Clock set forward from {time}") if event["seconds"] > 0 else _("Clock set back from {time}")
        words = moved.format(time=f"{event['before'][:19].replace('T', ' ')}Z")
    elif kind == "trial":
        words = (_("Trial started: {trial}") if event["on"] else _("Trial ended: {trial}")).format(trial=event["trial"])
    else:
        plain = {
            "horn_test": _("Horn test"),
            "counters": _("Counters reset"),
            "vessel": _("Old vessel file confirmed"),
            "started": _("Monitor started"),
            "stopped": _("Monitor stopped"),
        }
        words = plain.get(kind, kind)
    return f"{words} · {event['who']}" if who and event.get("who") else words
