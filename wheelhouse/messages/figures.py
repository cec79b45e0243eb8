"""A step's results as the named figures of a snapshot."""

import math
from collections.abc import Iterator

from wheelhouse.i18n import N_
from wheelhouse.monitor.lifts import LiftCount
from wheelhouse.monitor.limits.margins import Clearance, LiveMargins
from wheelhouse.monitor.limits.stage import CraneLimits, LiveLimits
from wheelhouse.monitor.limits.working_area import Tip
from wheelhouse.monitor.rig import Rig
from wheelhouse.monitor.sensing.crane import ENTERED, CranePose
from wheelhouse.monitor.sensing.samples import Measured
from wheelhouse.monitor.sensing.stage import Sensed
from wheelhouse.monitor.sensing.water_line import GAUGES
from wheelhouse.monitor.setup import Setup
from wheelhouse.monitor.state import State
from wheelhouse.monitor.step import Outcome
from wheelhouse.monitor.trial_run import TrialRun
from wheelhouse.monitor.weighing.weighed import Weighed
from wheelhouse.sensors.readings import Quality
from wheelhouse.snapshot import Value
from wheelhouse.stability.arms import RigidBoom
from wheelhouse.units import SECONDS_AN_HOUR
from wheelhouse.vessel.station import QuantityName

DECIMALS = 6
_CALCULATED, _OFF_THE_SPUDS = N_("calculated"), N_("calc., if afloat")
_EMPTY_HOOK = N_("empty hook")
_ROUNDING = 1e-6
_METHODS = {  # by whether gauges and an inclinometer are in use
    (True, True): N_("{gauges} gauges + inclin."),
    (True, False): N_("{gauges} gauges alone"),
    (False, True): N_("inclin. + calc. mass"),
}
_AS_SENSED: tuple[QuantityName, ...] = ("wind_speed", "latitude", "longitude", "speed", "course", "heading", "rudder")

Figures = Iterator[tuple[str, Value]]


def figures(state: State, outcome: Outcome) -> dict[str, Value]:
    setup, sensed, weighed, limits = state.setup, outcome.sensed, outcome.weighed, outcome.limits
    found = [
        *(_of_the_crane(state.rigs[0], sensed, weighed, limits.cranes[0]) if limits.cranes else ()),
        *(_of_the_lifts(state.lifts) if limits.cranes else ()),
        *_of_the_water_line(setup, sensed, limits.margins),
        *_in_wind(limits),
        *_of_the_weighing(sensed, weighed),
        *_of_dredgers(setup, sensed, weighed),
        *_of_wind_and_navigation(setup, sensed),
        *(_of_the_trial(state.trial) if state.trial else ()),
    ]
    return {name: _fit_to_show(value) for name, value in found}


def crane_figures(rig: Rig, outcome: Outcome) -> dict[str, Value]:
    found = _of_the_crane(
        rig, outcome.sensed.looking_at(rig.number), outcome.weighed, outcome.limits.cranes[rig.number]
    )
    return {name: _fit_to_show(value) for name, value in found}


def _fit_to_show(value: Value) -> Value:
    """What has no finite number is never good."""
    if value.value is not None and math.isfinite(value.value):
        return Value(round(value.value, DECIMALS), *value[1:])
    return value._replace(value=None, quality="missing" if value.quality in ("good", "doubtful") else value.quality)


def _measured(measured: Measured, unit: str) -> Value:
    return Value(measured.value, unit, measured.source, measured.quality)


def _calculated(value: float | None, unit: str) -> Value:
    return Value(value, unit, _CALCULATED, "good")


def _of_the_crane(rig: Rig, sensed: Sensed, weighed: Weighed, limits: CraneLimits) -> Figures:
    allowed, quality = limits.load_limit.range, limits.load_limit.quality
    yield "hook_load", _measured(sensed.crane.load, "t")
    yield "steady_load", _measured(sensed.crane.load, "t")._replace(value=sensed.crane.steady_load)
    yield "radius", _measured(sensed.crane.radius, "m")
    yield "slew", _measured(sensed.crane.slew, "deg")
    yield from _of_the_net_load(rig, sensed.crane)
    yield from _of_the_tip(rig, sensed.crane, limits.working and limits.working.tip)
    most = Value(None, "t", _CALCULATED, quality, measured=False)
    if allowed:
        most = most._replace(value=allowed.most, limited_by=allowed.limited_by, measured=allowed.by_measurement)
        most = most._replace(unsure=weighed.is_unsure or None, small_gm=limits.by_small_gm or None)
    yield "permissible_load", most
    yield "minimum_load", Value(allowed.least if allowed else None, "t", _CALCULATED, quality)
    if limits.full_grab is not None:
        yield "grab_load", _calculated(limits.full_grab, "t")
    gear = sensed.case.gears[sensed.number]
    lengths = {"boom_length": gear.boom_length} if gear.telescope else {}
    for name, value in (
        lengths | (dict(zip(("crane_x", "crane_y"), gear.centre, strict=True)) if gear.travel else {})
    ).items():
        if sensor := next(
            (sensor for sensor in sensed.believed if (sensor.crane, sensor.measures) == (sensed.number, name)), None
        ):
            yield name, Value(sensed.believed[sensor].value, "m", sensor.source, sensed.believed[sensor].quality)
        else:
            yield (
                name,
                Value(None if sensed.crane.rigging.is_unsaid and name in lengths else value, "m", ENTERED, "good"),
            )


def _tenths_up(value: float) -> float:
    return math.ceil(value * 10 - _ROUNDING) / 10


def _of_the_net_load(rig: Rig, crane: CranePose) -> Figures:
    """For the operator's information alone: every limit is for all that hangs from the tip."""
    tare, gross = rig.gear.empty_hook if rig.tare is None else rig.tare, crane.steady_load
    net = None if gross is None else _tenths_up(gross - tare)
    yield "net_load", _measured(crane.load, "t")._replace(value=net)
    yield "tare", Value(tare, "t", _EMPTY_HOOK if rig.tare is None else ENTERED, "good")


def _of_the_tip(rig: Rig, crane: CranePose, tip: Tip | None) -> Figures:
    """In tenths, rounded up, which is all that a boom's sensors tell and keeps the record small."""
    quality: Quality = "doubtful" if tip and tip.errs_high else crane.radius.quality

    def tenths(value: float | None, unit: str, limit: float | None = None) -> Value:
        return Value(value and _tenths_up(value), unit, _CALCULATED, quality, limit)

    yield "reach", tenths(tip and tip.reach, "m", rig.working_limits.reach)
    yield "tip_height", tenths(tip and tip.height, "m", rig.working_limits.height)
    if isinstance(rig.gear.arm, RigidBoom) or crane.joints:
        yield "boom_angle", tenths(tip and tip.boom_angle, "deg")


def _of_the_trial(trial: TrialRun) -> Figures:
    yield "trial_time", _calculated(round(trial.seconds, 1), "s")
    yield "trial_distance", _calculated(trial.distance and round(trial.distance, 1), "m")


def _of_the_lifts(lifts: LiftCount) -> Figures:
    yield "lift_count", _calculated(lifts.lifts, "")
    yield "lifted_mass", _calculated(lifts.tonnes, "t")


def _of_the_water_line(setup: Setup, sensed: Sensed, margins: LiveMargins) -> Figures:
    case, plane, gauges = sensed.case, sensed.water.plane, sensed.fitted.gauges
    usual_method = _METHODS.get((gauges > 0, sensed.fitted.inclinometer), "")

    def height(value: float | None, limit: float | None, method: str = usual_method) -> Value:
        source = method.format(gauges=gauges)
        return Value(value, "m", source, sensed.water.quality, limit, method=method, gauges=gauges)

    def clearance(left: Clearance) -> Value:
        return height(left.value, left.limit, _OFF_THE_SPUDS if left.off_the_spuds else usual_method)

    most = {angle.id: angle.limit for angle in margins.each_angle}
    yield "heel", _measured(sensed.heel, "deg")._replace(limit=most.get("heel"))
    yield "trim", _measured(sensed.trim, "deg")._replace(limit=most.get("trim"))
    if angle := margins.inclination:
        value = angle.value if angle.complete else None
        yield "inclination", Value(value, "deg", sensed.heel.source, sensed.heel.quality, angle.limit)
    yield "draught", height(plane.draught(setup.hull.middle) if plane else None, case.vessel.max_draught)
    if deck := margins.freeboard:
        yield "freeboard", clearance(deck)._replace(where=deck.where)
    else:
        yield "freeboard", height(None, case.limits.freeboard)
    if opening := margins.safety_distance:
        yield "safety_distance", clearance(opening)._replace(name=opening.where)
    else:
        yield "safety_distance", height(None, max(case.opening_limits.tolist(), default=None))
    if bottom := margins.bottom:
        yield "bottom", height(bottom.value, bottom.limit)._replace(where=bottom.where)


def _in_wind(limits: LiveLimits) -> Figures:
    if found := limits.in_wind:
        for name, left in (("design_freeboard", found.freeboard), ("design_safety_distance", found.safety_distance)):
            yield name, Value(left.value, "m", _CALCULATED, found.quality, left.limit)


def _of_the_weighing(sensed: Sensed, weighed: Weighed) -> Figures:
    found, gm = weighed.discrepancy, weighed.gm
    source = GAUGES if sensed.fitted.gauges else _CALCULATED
    yield "displacement", Value(found.displacement if found else None, "t", source, "good")
    if found and found.gauged and weighed.weighing:
        uncertainty = round(weighed.weighing.uncertainty.mass, 1)
        yield "unexplained_weight", _calculated(found.mass, "t")._replace(uncertainty=uncertainty)
    else:
        yield "unexplained_weight", _calculated(None, "t")
    yield "unexplained_heel", _calculated(found.heel if found else None, "deg")
    yield "gm", _calculated(gm.calculated, "m")
    yield (
        "measured_gm",
        Value(gm.measured, "m", N_("lifts"), "good", uncertainty=gm.uncertainty and round(gm.uncertainty, 3)),
    )
    if leak := weighed.leaks.leak:
        yield "ingress_rate", _calculated(leak.rate * SECONDS_AN_HOUR, "t/h")
        yield "time_to_freeboard_limit", _calculated(leak.seconds_left, "s")


def _of_dredgers(setup: Setup, sensed: Sensed, weighed: Weighed) -> Figures:
    if sensed.ladder_angle:
        yield "ladder_angle", _measured(sensed.ladder_angle, "deg")
    if sensed.spuds.load is not None:
        yield "spud_load", Value(sensed.spuds.load, "t", setup.measuring["spud_load"][0].source, "good")
    elif setup.vessel.spuds:
        yield "spud_load", _calculated(weighed.spud_load.tonnes if weighed.spud_load else None, "t")
    if hold := weighed.hold:
        room = hold.room
        yield "cargo", Value(hold.cargo if hold.current else None, "t", GAUGES, "good")
        yield "loading_rate", Value(hold.rate * SECONDS_AN_HOUR if hold.current else None, "t/h", GAUGES, "good")
        left = _calculated(room.tonnes if room else None, "t")
        yield "cargo_left", left._replace(limited_by=room.limited_by if room else None)
        yield "time_to_limit", _calculated(hold.seconds_left, "s")
        yield "spill_height", _calculated(room.below_coaming if room else None, "m")


def _of_wind_and_navigation(setup: Setup, sensed: Sensed) -> Figures:
    """Of several sensors, the strongest wind counts, and otherwise the first that has a value."""
    samples = sensed.believed
    for name in _AS_SENSED:
        if sensors := setup.measuring[name]:
            live = [sensor for sensor in sensors if samples[sensor].value is not None] or sensors
            is_wind = name == "wind_speed"
            sensor = max(live, key=lambda sensor: samples[sensor].value or 0) if is_wind else live[0]
            sample, limit = samples[sensor], setup.settings.wind_limit if is_wind else None
            yield name, Value(sample.value, sensor.quantity.unit, sensor.source, sample.quality, limit)
