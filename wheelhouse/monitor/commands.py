"""What the crew may ask of the monitor. Each command says who gave it, and each is an event of the record."""

import numpy as np

from wheelhouse.i18n import N_
from wheelhouse.monitor.messages import Frame, Json
from wheelhouse.monitor.setup import Setup
from wheelhouse.monitor.state import State


def obey(setup: Setup, state: State, command: Json, frame: Frame) -> str | None:
    """Returns why it was refused, if it was. Its shape, and any condition in it, have been checked already."""
    name, who, board = command["command"], command["who"], state.board
    if name == "acknowledge":
        done = board.acknowledge(command["id"], command.get("subject", ""), who, frame.clock)
        return None if done else N_("no such alert is waiting to be acknowledged")
    if name == "silence":
        board.silence(who, frame.clock, (command["id"], command.get("subject", "")) if "id" in command else None)
    elif name == "general_alarm":
        state.general.started_by = (state.general.started_by or who) if command["on"] else None
        if not command["on"]:
            board.acknowledge("general_alarm", "", who, frame.clock)
        frame.events.append({"kind": "general_alarm", "who": who, "on": command["on"]})
    elif name == "horn_test":
        state.horn_test = frame.now
        frame.events.append({"kind": "horn_test", "who": who})
    elif name == "trial":
        state.trial = command["trial"] if command["on"] else None
        frame.events.append({"kind": "trial", "who": who, "trial": command["trial"], "on": command["on"]})
    elif name == "reset_counters":
        frame.events.append({"kind": "counters", "who": who, "lifts": state.lifts.count, "mass": state.lifts.tonnes})
        state.lifts.count, state.lifts.tonnes = 0, 0
    elif name == "set_condition":
        if command.get("revision", state.declared.revision) != state.declared.revision:
            return N_("the condition was changed at another station; look at it again")
        _redeclare(setup, state, command["condition"])
        frame.events.append({"kind": "condition", "who": who, "condition": command["condition"]})
    else:
        frame.events.append({"kind": name} | {key: value for key, value in command.items() if key != "command"})
    return None


def _redeclare(setup: Setup, state: State, condition: Json) -> None:
    before = setup.case(state.declared.in_force).resting_total
    state.declared.declare(condition)
    change = np.array((setup.case(state.declared.in_force).resting_total - before).as_row())
    state.balance.redeclare(change)
    state.ingress.history = [(entry - change).tolist() for entry in state.ingress.history]
    state.unexplained.anchors, state.inclining.last = {}, []
    if change.any():  # what earlier lifts showed was of another loading
        state.inclining.changes, state.inclining.ratio, state.inclining.hidden_height = [], None, 0
        state.inclining.void = True
