"""One step of the monitor."""

from datetime import UTC, datetime

import numpy as np

from wheelhouse.alerts.machine import Clock
from wheelhouse.hydrostatics.solids import Array
from wheelhouse.monitor.auxiliary import watch_auxiliaries
from wheelhouse.monitor.channels import channel_rows, judge_sources, take_readings
from wheelhouse.monitor.commands import obey
from wheelhouse.monitor.desk import Desk
from wheelhouse.monitor.doubt import hold_disputed_alarms, without_dead_gauges, without_impossible_gauges
from wheelhouse.monitor.dredging import follow_gear, measure_spuds, watch_hopper, watch_spuds
from wheelhouse.monitor.inclining import watch_gm
from wheelhouse.monitor.ingress import watch_ingress
from wheelhouse.monitor.lifts import log_lifts
from wheelhouse.monitor.limits import LiveLimits
from wheelhouse.monitor.margins import LiveMargins, with_level
from wheelhouse.monitor.messages import Frame, Json, Outcome, Quality, Tick
from wheelhouse.monitor.outline import draw_outline
from wheelhouse.monitor.plane_fit import Plane
from wheelhouse.monitor.reconcile import Weighing, reconcile
from wheelhouse.monitor.rig import ENTERED, Rig, measure_rig
from wheelhouse.monitor.setup import Setup
from wheelhouse.monitor.state import State
from wheelhouse.monitor.unexplained import find_stuck_gear, find_unseen_load, watch_unexplained
from wheelhouse.monitor.water_plane import Water, measure_water
from wheelhouse.stability.case import Case
from wheelhouse.stability.kinds.passenger_vessel import PERSON, people
from wheelhouse.stability.places import Places
from wheelhouse.stability.weights import Weight

PERIOD = 0.1
_GEAR = ("hook_load", "radius", "slew")
HORN_TEST = (("warning", 3), ("alarm", 6))  # each pattern, and the second at which it ends


def timestamp(wall: float) -> str:
    return datetime.fromtimestamp(wall, UTC).isoformat(timespec="milliseconds").replace("+00:00", "Z")


def step(setup: Setup, state: State, tick: Tick) -> Outcome:
    """Advances `state` in place, since copying it would cost more than the step."""
    if state.started is None:
        state.started, state.now = tick.now, tick.now - PERIOD
    frame = Frame(Clock(tick.now, min(tick.now - state.now, 1), timestamp(tick.wall)), state.count, state.board)
    state.now, state.count = tick.now, state.count + 1
    samples = state.samples

    refusals = [obey(setup, state, command, frame) for command in tick.commands]
    take_readings(setup, samples, tick.readings, tick.now)
    state.declared.sense(setup, samples, frame)
    case = setup.case(state.declared.in_force)
    desk = Desk(state.papers, case, state.declared.serial, state.declared.revision, tick.now)
    for answer in tick.answers:
        desk.receive(answer)

    water = measure_water(setup.plane_sensors, state.trusts, samples, frame)
    samples = without_impossible_gauges(setup, case, water, samples)
    rig = measure_rig(setup, case, state.track, samples, water.planes[0] if water.planes else None, frame)
    follow_gear(setup, case, state.declared, samples, water.planes[0] if water.planes else None, frame)
    weights = _declared_weights(case, rig, measure_spuds(setup, state.spuds, samples))
    margins = LiveMargins(setup, case, state.watches, water, frame)
    margins.attitude(samples)
    afloat = Plane(*state.limit.design[3]) if state.spuds.down and state.limit.design else None
    plane = margins.heights(_levelled(case, state, water, weights), samples, afloat)
    samples = without_dead_gauges(setup, water, plane, samples)

    weighing = _reconcile(setup, case, state, desk, water, plane, weights, rig, frame)
    _limits(setup, case, state, desk, water, weighing, rig, frame)
    watch_auxiliaries(setup, state.general, samples, frame)
    vital = ("draught", *_GEAR) if setup.gear else ("draught",)
    judge_sources(setup, samples, frame, tick.now - state.started, any(frame.value(name) is None for name in vital))
    for id, reason in tick.faults.items():
        frame.judge(id, reason, reason=reason or "")

    state.board.update(frame.causes, setup.delays, frame.clock)
    events = [{"time": frame.clock.stamp, **event} for event in frame.events + state.board.events]
    state.board.events = []
    return Outcome(_snapshot(setup, state, water, frame), events, refusals, desk.questions, desk.worked)


def _declared_weights(case: Case, rig: Rig, spuds: Array) -> list[float] | None:
    """The mass and its three moments, and the moment to starboard of gear and load."""
    if rig.load is None or rig.radius is None or rig.slew is None:
        return None
    others = np.array(case.slack_total.as_row()) + rig.correction + spuds
    loading = case.loading(Places(np.array([rig.radius]), np.array([rig.slew]), others[:, None]), rig.load)
    moment = loading.moment[:, 0].tolist()
    return [float(loading.mass[0]), *moment, case.resting_total.moment_to_port - moment[1]]


def _levelled(case: Case, state: State, water: Water, weights: list[float] | None) -> list[Plane]:
    if water.gauges:
        return water.planes
    planes = [with_level(case, plane, weights[0] + state.balance.extra[0]) for plane in water.planes] if weights else []
    return [plane for plane in planes if plane]


def _reconcile(
    setup: Setup,
    case: Case,
    state: State,
    desk: Desk,
    water: Water,
    plane: Plane | None,
    weights: list[float] | None,
    rig: Rig,
    frame: Frame,
) -> Weighing | None:
    sample = None
    if plane and weights:
        sensed = [value for wire in setup.measuring["heel"] if (value := state.samples[wire.index].value) is not None]
        # The ladder moves, so its buoyancy goes through the window as one of the weights.
        net = (Weight(*weights[:4]) - case.appendage_buoyancy(plane.heel, plane.trim, plane.level)).as_row()
        sample = [*plane, *net, weights[4], sensed[0] if sensed else plane.heel]
    weighing = reconcile(setup, state.balance, desk, sample, state.inclining.hidden_height, frame)
    gauged = water.gauges > 0
    weighing = watch_spuds(setup, state.spuds, state.balance, weighing, frame)
    loading = watch_hopper(
        setup, state.hopper, state.declared, desk, state.balance, weighing if gauged else None, frame
    )
    if loading and weighing:  # the difference is cargo, which the condition has now taken up
        weighing = weighing._replace(extra=[0, 0, weighing.extra[2], 0])
    if weighing and (given := setup.vessel.passengers):  # people come, go and wander, and nobody declares it
        declared, most = PERSON * people(setup.vessel, case.condition), PERSON * (given.count + given.crew)
        beyond = weighing.extra[0] - min(max(weighing.extra[0], -declared), most - declared)
        weighing = weighing._replace(extra=[beyond, beyond * setup.middle, 0, 0])
    if weighing and gauged and not state.spuds.down:
        find_stuck_gear(setup, state.unexplained, weighing, state.samples, rig, frame.now)
        find_unseen_load(setup, state.unexplained, weighing, rig)
    watch_unexplained(setup, case, state.unexplained, weighing, gauged, rig, frame)
    if weighing and case.deck is not None:
        mean = weighing.plane
        state.ingress.margin = float((case.deck @ (mean.x, mean.y, mean.z)).min()) - mean.level - case.limits.freeboard
    watch_ingress(setup, state.ingress, weighing if gauged and not water.disputed else None, frame)
    watch_gm(state.inclining, weighing, bool(setup.gear) and not state.spuds.down, frame)
    return weighing


def _limits(
    setup: Setup, case: Case, state: State, desk: Desk, water: Water, weighing: Weighing | None, rig: Rig, frame: Frame
) -> None:
    extra, drawn = state.balance.extra, frame.values["draught"]
    measured = state.balance.known and drawn["value"] is not None
    limits = LiveLimits(setup, case, state.limit, state.watches, desk, rig, frame)
    quality: Quality = drawn["quality"] if measured or drawn["value"] is None else "missing"
    limits.design_margins(extra, quality)
    if setup.gear:
        working = limits.load_range(extra, measured, doubtful=water.doubtful)
        unentered = any(frame.values[name]["source"] == ENTERED and frame.value(name) is None for name in _GEAR)
        if state.limit.place or unentered:
            frame.judge("calculation_failed", unentered or not working)
        limits.look_ahead(extra)
        draw_outline(setup, state.outline, desk, extra, weighing, state.limit.load, frame)
        log_lifts(setup, state.lifts, frame)
    limits.curves(extra, measured)
    hold_disputed_alarms(state.dispute, frame, rig.load is not None and rig.load <= limits.empty)


def _snapshot(setup: Setup, state: State, water: Water, frame: Frame) -> Json:
    testing = 1e9 if state.horn_test is None else frame.now - state.horn_test
    return {
        "format": 1,
        "time": frame.clock.stamp,
        "vessel": setup.vessel.name,
        "mode": "simulated" if setup.station.simulated else "live",
        "values": frame.values,
        "alerts": [alert.as_json() for alert in state.board.shown()],
        "horn": state.board.sound(frame.now) or next((name for name, end in HORN_TEST if testing < end), None),
        "trial": state.trial,
        "condition": state.declared.condition,
        "condition_revision": state.declared.revision,
        "sensed_tanks": state.declared.tanks,
        "channels": channel_rows(setup, state.samples, water.notes, frame.now),
        "drawing": frame.drawing,
    }
