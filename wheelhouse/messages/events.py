"""A step's events as the record keeps them and `wheelhouse log --json` prints them."""

from dataclasses import asdict

from wheelhouse.alerts.machine import AlertChanged
from wheelhouse.messages.figures import DECIMALS
from wheelhouse.messages.snapshots import condition_json, shown_alert
from wheelhouse.monitor.commands import (
    ConfirmParked,
    ExpectIntake,
    GeneralAlarm,
    HornTest,
    MarkTrial,
    SetCondition,
    SetTare,
    SetWorkingLimits,
)
from wheelhouse.monitor.lifts import Lift
from wheelhouse.monitor.sensing.rigging import Rigged
from wheelhouse.monitor.state import Adopted, CountersReset
from wheelhouse.monitor.step import Event, Outcome
from wheelhouse.monitor.weighing.bookkeeping import Rebooked
from wheelhouse.snapshot import Json


def events_of(outcome: Outcome) -> list[Json]:
    return [{"time": outcome.clock.stamp, **_as_json(event)} for event in outcome.events]


def _as_json(event: Event) -> Json:
    match event:
        case AlertChanged(change, who, alert):
            return {"kind": "alert", "change": change, "who": who, **shown_alert(alert)._asdict()}
        case Lift():
            cells = [(key, cell) for key, cell in asdict(event).items() if cell != ""]
            return {"kind": "lift"} | {
                key: round(cell, DECIMALS) if isinstance(cell, float) else cell for key, cell in cells
            }
        case Rigged(crane, duty, who, signalled):
            return {"kind": "duty", "who": who, "crane": crane or None, "duty": duty, "signalled": signalled}
        case SetCondition(who, condition):
            return {"kind": "condition", "who": who, "condition": condition_json(condition)}
        case Rebooked(booking, condition, undone, who):
            moves = [{"mass": move.tonnes, "at": [move.x, move.y]} for move in booking.moves]
            return _as_json(SetCondition(who, condition)) | {"undone" if undone else "booked": moves}
        case Adopted(who, explanation, condition):
            return _as_json(SetCondition(who, condition)) | {"adopted": explanation.kind}
        case ExpectIntake(who, tonnes, minutes, sounded_dry):
            sounding = {"sounded_dry": True} if sounded_dry else {}
            return {"kind": "intake", "who": who, "mass": tonnes, "minutes": minutes} | sounding
        case ConfirmParked(who, crane, ahead):
            return {"kind": "parked", "who": who, "ahead": ahead} | ({"crane": crane} if crane else {})
        case SetWorkingLimits(who, limits, crane):
            slew = limits.slew and list(limits.slew)
            return {"kind": "working_limits", "who": who, "crane": crane, **limits._asdict(), "slew": slew}
        case SetTare(who, tonnes, crane):
            return {"kind": "tare", "who": who, "crane": crane, "mass": tonnes}
        case GeneralAlarm(who, on):
            return {"kind": "general_alarm", "who": who, "on": on}
        case HornTest(who):
            return {"kind": "horn_test", "who": who}
        case MarkTrial(who, trial, on):
            return {"kind": "trial", "who": who, "trial": trial, "on": on}
        case CountersReset(who, before):
            return {"kind": "counters", "who": who, "lifts": before.lifts, "mass": before.tonnes}
