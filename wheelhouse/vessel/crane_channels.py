"""Whether a station's channels tell all that must be known of each crane."""

from collections.abc import Iterator

from wheelhouse.files.models import Finding, unknown
from wheelhouse.files.yaml_tree import plain_key
from wheelhouse.vessel.condition import Condition
from wheelhouse.vessel.dredging import Backhoe
from wheelhouse.vessel.gear import Crane
from wheelhouse.vessel.model import Vessel
from wheelhouse.vessel.sectors import arc_of
from wheelhouse.vessel.station import JOINTS, OF_A_CRANE, RIGGING, Channel, Station


def crane_of(channel: Channel, vessel: Vessel) -> int | None:
    """The number of the one that it belongs to."""
    names = [plain_key(name) for name in vessel.gear_names]
    if channel.measures not in OF_A_CRANE or not names:
        return None
    if channel.crane is None:
        return 0 if len(names) == 1 else None
    return names.index(plain_key(channel.crane)) if plain_key(channel.crane) in names else None


def crane_channel_findings(station: Station, vessel: Vessel, condition: Condition) -> Iterator[Finding]:
    names = vessel.gear_names
    for index, channel in enumerate(station.channels):
        path = ("channels", index)
        if channel.measures not in OF_A_CRANE:
            continue
        if not names:
            yield (*path, "measures"), "the vessel has no crane; delete this channel"
        elif channel.crane:
            yield from unknown((*path, "crane"), channel.crane, [name for name in names if name], "crane")
        elif len(names) > 1:
            yield path, f"needs `crane`; use one of: {', '.join(names)}"
        if (number := crane_of(channel, vessel)) is not None and (why := _misfit(channel, vessel.gear[number])):
            yield (*path, "measures"), why
    for number, (name, gear) in enumerate(zip(names, vessel.gear, strict=True)):
        own = [channel for channel in station.channels if crane_of(channel, vessel) == number]
        lift = condition.lift_of(name)
        texts = _lacking(own, gear, is_entered=bool(lift and lift.radius is not None))
        yield from ((("channels",), f"for '{name}', {text}" if name else text) for text in texts)


def _riggings(gear: Crane | Backhoe) -> list[Crane]:
    return [gear.for_duty(name) for name in gear.duty_names] if isinstance(gear, Crane) else []


def _misfit(channel: Channel, gear: Crane | Backhoe) -> str | None:
    cranes, measures = _riggings(gear), channel.measures
    has = {
        "stick_angle": ("backhoe", not cranes),
        "bucket_angle": ("backhoe", not cranes),
        "jib_angle": ("`knuckle`", any(crane.knuckle for crane in cranes)),
        "boom_length": ("boom that telescopes", any(crane.telescope for crane in cranes)),
        "crane_x": ("area of `travel`", any(crane.travel for crane in cranes)),
        "crane_y": ("area of `travel`", any(crane.travel for crane in cranes)),
        "duty": (
            "duty with a `code`",
            isinstance(gear, Crane) and any(d.code is not None for d in gear.duties.values()),
        ),
    }
    part, is_there = has.get(measures, ("", True))
    if not is_there:
        return f"the vessel has no {part}; delete this channel"
    if measures == "boom_angle" and any(crane.luffing for crane in cranes):
        return (
            "a level-luffing jib's angle gives no radius by itself; measure radius, with a `calibration` from the angle"
        )
    if channel.hook and not (cranes and all(crane.hook for crane in cranes)):
        return "a channel names its `hook`, so the crane, or each of its duties, must say which `hook` is in use"
    return None


def unmeasured(channels: list[Channel], gear: Crane | Backhoe) -> list[str]:
    """Of what its limit needs, by the gear's own channels."""
    measured = {"radius" if each.measures == "boom_angle" else each.measures for each in channels}
    measured |= {"slew"} if gear.slew_limits and not arc_of(gear.slew_limits) else set()
    return sorted({"hook_load", "radius", "slew"} - measured)


def _lacking(channels: list[Channel], gear: Crane | Backhoe, is_entered: bool) -> Iterator[str]:
    measures, cranes = [channel.measures for channel in channels], _riggings(gear)
    joints = sorted(name for name in measures if name in JOINTS)
    if not cranes and joints and joints != sorted(JOINTS[:3]):
        yield "a backhoe's arm needs one channel each for boom_angle, stick_angle and bucket_angle"
    if any(crane.knuckle for crane in cranes) and joints and joints != ["boom_angle", "jib_angle"]:
        yield "a knuckle boom needs one channel each for boom_angle and jib_angle, or else radius"
    yield from (f"only one channel may measure {name}" for name in RIGGING if measures.count(name) > 1)
    if not is_entered and (lacking := unmeasured(channels, gear)):
        yield f"nothing measures {', '.join(lacking)}; add channels, or fixed values under `crane` in the condition"
    hooks = {plain_key(channel.hook or "") for channel in channels if channel.measures == "hook_load"}
    unheard = sorted({crane.hook for crane in cranes if crane.hook and plain_key(crane.hook) not in hooks})
    if hooks and "" not in hooks and unheard:
        yield f"nothing measures the load on the hook '{unheard[0]}'; add its channel"
