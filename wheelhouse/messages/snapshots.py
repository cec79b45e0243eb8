"""A step's results as a snapshot."""

from collections.abc import Sequence

from wheelhouse.alerts.machine import Alert
from wheelhouse.alerts.words import MOVES, filled, in_english
from wheelhouse.messages.figures import figures
from wheelhouse.monitor.advice.weight import explanation_details
from wheelhouse.monitor.sensing.stage import Sensed
from wheelhouse.monitor.setup import HullSize
from wheelhouse.monitor.state import State
from wheelhouse.monitor.step import Outcome
from wheelhouse.monitor.weighing.offer import Offer
from wheelhouse.sensors.readings import Tally
from wheelhouse.snapshot import (
    Drawing,
    Json,
    Measurements,
    ShownAlert,
    ShownBooking,
    ShownChannel,
    ShownExplanation,
    ShownSource,
    Snapshot,
)
from wheelhouse.vessel.condition import Condition
from wheelhouse.vessel.sources import Source


def snapshot_of(state: State, outcome: Outcome, sources: Sequence[ShownSource] = ()) -> Snapshot:
    """`state` must be as that step left it."""
    setup, condition, gauged = state.setup, state.condition, state.condition.gauged
    sensed, weighed = outcome.sensed, outcome.weighed
    correction, booking = weighed.correction.as_row(), weighed.last_booking
    return Snapshot(
        time=outcome.clock.stamp,
        vessel=setup.vessel.name,
        mode="simulated" if setup.station.simulated else "live",
        values=figures(setup, outcome, state.lifts.total),
        alerts=[shown_alert(alert) for alert in state.alerts.shown()],
        horn=state.horn(),
        trial=state.trial,
        condition=condition_json(condition.declared),
        condition_revision=condition.revision,
        sensed_tanks=gauged.tanks,
        measurements=Measurements(correction, gauged.open, gauged.ladder_angle, gauged.pumping, gauged.cargo),
        channels=_channels(sensed, outcome.clock.now),
        sources=sources,
        drawing=_drawing(outcome),
        crane="parked" if sensed.parked and sensed.parked.believed else "silent" if sensed.may_be_parked else None,
        explanation=_explanation(weighed.offer, setup.hull) if weighed.offer else None,
        booking=ShownBooking(booking.time, round(booking.tonnes, 2)) if booking else None,
    )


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
    sensed, margins, crane = outcome.sensed, outcome.limits.margins, outcome.limits.crane
    corners, arm = [], []
    if deck := margins.freeboard:
        heights = deck.of_each_point
        corners = [min(heights[point] for point in quarter) for quarter in sensed.case.deck_quarters]
    if (gear := sensed.case.gear) and sensed.crane.joints:
        joints = [(0.0, 0.0), *sensed.crane.joints]
        arm = [[round(gear.foot_radius + out, 2), round(gear.foot_height + up, 2)] for out, up in joints]
    openings = margins.safety_distance.of_each_point if margins.safety_distance else []
    return Drawing(
        plane=[round(number, 5) for number in sensed.water.plane] if sensed.water.plane else None,
        corners=[round(height, 3) for height in corners],
        openings=[round(height, 3) for height in openings],
        outline=crane.outline.spans if crane and crane.outline else None,
        arm=arm,
    )
