"""A step's results as a snapshot."""

from collections.abc import Sequence

from wheelhouse.alerts.machine import Alert
from wheelhouse.alerts.words import MOVES, filled, in_english
from wheelhouse.messages.figures import crane_figures, figures
from wheelhouse.messages.layout import gear_layout
from wheelhouse.monitor.advice.weight import explanation_details
from wheelhouse.monitor.rig import Rig
from wheelhouse.monitor.sensing.stage import Sensed, SensedCrane
from wheelhouse.monitor.setup import HullSize
from wheelhouse.monitor.state import State
from wheelhouse.monitor.step import Outcome
from wheelhouse.monitor.weighing.offer import Offer
from wheelhouse.sensors.readings import Tally
from wheelhouse.snapshot import (
    CraneState,
    Drawing,
    Json,
    Measurements,
    ShownAlert,
    ShownBooking,
    ShownChannel,
    ShownCrane,
    ShownExplanation,
    ShownSource,
    Snapshot,
)
from wheelhouse.vessel.condition import Condition
from wheelhouse.vessel.model import Vessel
from wheelhouse.vessel.sources import Source


def snapshot_of(state: State, outcome: Outcome, sources: Sequence[ShownSource] = ()) -> Snapshot:
    """`state` must be as that step left it."""
    setup, condition, gauged = state.setup, state.condition, state.condition.gauged
    sensed, weighed = outcome.sensed, outcome.weighed
    correction, booking = weighed.correction.as_row(), weighed.last_booking
    limits = [rig.working_limits for rig in state.rigs]
    return Snapshot(
        time=outcome.clock.stamp,
        vessel=setup.vessel.name,
        mode="simulated" if setup.station.simulated else "live",
        values=figures(state, outcome),
        alerts=[shown_alert(alert) for alert in state.alerts.shown()],
        horn=state.horn(),
        trial=state.trial.name if state.trial else None,
        condition=condition_json(condition.declared),
        condition_revision=condition.revision,
        sensed_tanks=gauged.tanks,
        measurements=Measurements(
            correction,
            gauged.open,
            gauged.ladder_angle,
            gauged.pumping,
            gauged.cargo,
            gauged.stands,
            gauged.lowered,
            _parked(sensed),
        ),
        channels=_channels(sensed, outcome.clock.now),
        sources=sources,
        drawing=_drawing(outcome),
        crane=_state_of(sensed.own),
        cranes=[_shown_crane(rig, outcome) for rig in state.rigs] if is_rigged_anew(setup.vessel) else (),
        explanation=_explanation(weighed.offer, setup.hull) if weighed.offer else None,
        booking=ShownBooking(booking.time, round(booking.tonnes, 2)) if booking else None,
        working_limits=limits if any(own.are_set for own in limits) else (),
    )


def is_rigged_anew(vessel: Vessel) -> bool:
    """Whether it has several cranes, or one that is not always the same and in one place."""
    crane = vessel.crane
    return bool(
        vessel.cranes
        or (crane and (crane.duties or crane.travel or crane.telescope or crane.jib or crane.knuckle or crane.luffing))
    )


def _parked(sensed: Sensed) -> dict[str, list[float]]:
    poses = {str(number): own.parked.pose for number, own in enumerate(sensed.cranes) if own.parked and own.is_parked}
    return {number: [*pose.place, pose.load] for number, pose in poses.items()}


def _state_of(crane: SensedCrane) -> CraneState | None:
    return "parked" if crane.is_parked else "silent" if crane.may_be_parked else None


def _shown_crane(rig: Rig, outcome: Outcome) -> ShownCrane:
    sensed, limits = outcome.sensed.looking_at(rig.number), outcome.limits.cranes[rig.number]
    gear, is_unsaid = sensed.case.gears[rig.number], sensed.crane.rigging.is_unsaid
    return ShownCrane(
        name=rig.name,
        duty=None if is_unsaid and rig.measuring["duty"] else gear.duty,
        signalled=bool(rig.measuring["duty"]) and not sensed.crane.rigging.is_doubtful,
        state=_state_of(sensed.own),
        values=crane_figures(rig, outcome),
        gear=gear_layout(gear),
        outline=limits.spans if rig.number else None,
        arm=_arm(sensed, always=True),
    )


def _arm(sensed: Sensed, always: bool = False) -> list[list[float]]:
    """The radius and height of each joint, where they are measured; or `always`, as they may be."""
    if not sensed.cranes or not (place := sensed.crane.place) or not (always or sensed.crane.joints):
        return []
    arm = sensed.case.gears[sensed.number].arm
    joints = [(0.0, 0.0), *(sensed.crane.joints or arm.outline(place.radius))]
    return [[round(arm.foot_radius + out, 2), round(arm.foot_height + up, 2)] for out, up in joints]


def _explanation(offer: Offer, hull: HullSize) -> ShownExplanation:
    details = explanation_details(offer.explanation, hull)
    text = filled(MOVES[offer.explanation.kind], details, translate=str)
    return ShownExplanation(text, details, offer.serial, offer.is_open, changing=not offer.is_steady)


def condition_json(condition: Condition) -> Json:
    return condition.model_dump(mode="json", exclude_defaults=True)


def shown_alert(alert: Alert) -> ShownAlert:
    text, action = in_english(alert.id, alert.details)
    return ShownAlert(
        id=alert.id,
        subject=alert.subject,
        priority=alert.priority,
        state=alert.state,
        clause=alert.clause,
        text=text,
        action=action,
        details=alert.details,
        since=alert.since,
        revision=alert.revision,
        acknowledged_by=alert.acknowledged_by,
    )


def shown_source(source: Source, state: str, tally: Tally) -> ShownSource:
    return ShownSource(
        source.name, source.link, source.protocol, state, tally.accepted, tally.rejected, tally.last_rejection
    )


def _channels(sensed: Sensed, now: float) -> list[ShownChannel]:
    return [
        ShownChannel(
            name=sensor.label,
            measures=sensor.measures,
            source=sensor.source,
            value=sample.value and round(sample.value, 7),
            unit=sensor.quantity.unit,
            raw=sample.raw,
            raw_unit=sample.raw_unit,
            offset=sensor.spec.offset,
            age=None if sample.heard is None else round(now - sample.heard, 1),
            quality="doubtful" if sensor in sensed.notes and sample.value is not None else sample.quality,
            reason=sample.reason or sensed.notes.get(sensor, ""),
        )
        for sensor, sample in sensed.heard.items()
    ]


def _drawing(outcome: Outcome) -> Drawing:
    sensed, margins, crane = outcome.sensed, outcome.limits.margins, next(iter(outcome.limits.cranes), None)
    corners = []
    if deck := margins.freeboard:
        heights = deck.of_each_point
        corners = [min(heights[point] for point in quarter) for quarter in sensed.case.deck_quarters]
    openings = margins.safety_distance.of_each_point if margins.safety_distance else []
    return Drawing(
        plane=[round(number, 5) for number in sensed.water.plane] if sensed.water.plane else None,
        corners=[round(height, 3) for height in corners],
        openings=[round(height, 3) for height in openings],
        outline=crane.spans if crane else None,
        arm=_arm(sensed),
    )
