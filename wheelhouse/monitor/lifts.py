"""The lift log: a lift begins when load comes on the hook, and ends when the hook has been empty for a moment."""

from dataclasses import dataclass, field
from typing import Any

from wheelhouse.monitor.messages import Frame
from wheelhouse.monitor.rig import CALCULATED
from wheelhouse.monitor.setup import Setup

_SHORTEST, _ENDED = 2.0, 2.0
_LEAST = ("freeboard", "safety_distance")


@dataclass
class Lifts:
    count: int = 0
    tonnes: float = 0
    current: dict[str, Any] = field(default_factory=dict)
    started: float = 0
    loaded: float = 0  # when load was last on the hook
    weights: dict[str, int] = field(default_factory=dict)  # steps spent at each load, whose median is what was moved


def log_lifts(setup: Setup, lifts: Lifts, frame: Frame) -> None:
    assert setup.gear
    load, empty, lift = frame.value("hook_load"), setup.gear.empty_hook, lifts.current
    if load is not None and load > 1.05 * empty + 0.02 * setup.gear.strongest:
        if not lift:
            lift |= {"started": frame.clock.stamp, "peak_load": 0.0, "peak_share": None, **dict.fromkeys(_LEAST)}
            lifts.started, lifts.weights = frame.now, {}
        lifts.loaded = frame.now
        key = f"{load - empty:.1f}"
        lifts.weights[key] = lifts.weights.get(key, 0) + 1
        if load > lift["peak_load"]:
            lift |= {"peak_load": load, "radius": frame.value("radius"), "slew": frame.value("slew")}
        if most := frame.value("permissible_load"):
            lift["peak_share"] = max(lift["peak_share"] or 0, round(100 * load / most, 1))
        for name in _LEAST:
            lift[name] = min((value for value in (lift[name], frame.value(name)) if value is not None), default=None)
    elif lift and load is not None and frame.now - lifts.loaded >= _ENDED:
        if lifts.loaded - lifts.started >= _SHORTEST:
            moved = _median(lifts.weights)
            lifts.count, lifts.tonnes = lifts.count + 1, lifts.tonnes + moved
            frame.events.append(
                {"kind": "lift", **lift, "moved": moved, "seconds": round(lifts.loaded - lifts.started, 1)}
            )
        lifts.current, lifts.weights = {}, {}
    frame.show("lift_count", lifts.count, "", CALCULATED)
    frame.show("lifted_mass", lifts.tonnes, "t", CALCULATED)


def _median(counts: dict[str, int]) -> float:
    left = sum(counts.values()) / 2
    for key in sorted(counts, key=float):
        left -= counts[key]
        if left <= 0:
            return float(key)
    return 0.0
