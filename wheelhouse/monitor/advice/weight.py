"""The alerts of a hull that does not float as it is declared."""

from collections.abc import Iterator, Sequence

from wheelhouse.alerts.machine import AlertList, Cause, Verdict, verdict
from wheelhouse.alerts.words import Details
from wheelhouse.amounts import down, up
from wheelhouse.monitor.rig import Rig
from wheelhouse.monitor.sensing.stage import Sensed, SensedCrane
from wheelhouse.monitor.sensing.water_plane import WATER_PLANE
from wheelhouse.monitor.setup import HullSize, Setup
from wheelhouse.monitor.weighing.crane_check import CraneFaults
from wheelhouse.monitor.weighing.explanation import Explanation
from wheelhouse.monitor.weighing.leaks import LeakFinding
from wheelhouse.monitor.weighing.measured_gm import Gm
from wheelhouse.monitor.weighing.tracker import WEIGHED_OUT
from wheelhouse.monitor.weighing.unexplained import Discrepancy
from wheelhouse.monitor.weighing.weighed import Weighed
from wheelhouse.units import SECONDS_A_MINUTE, SECONDS_AN_HOUR
from wheelhouse.wording import corner

_TOLD_SINKAGE = 0.04  # m: beyond the gauges' zero and a day's stores. Less than this still lowers the limit
_TOLD_SHARE = 0.03  # share of the displacement: and beyond what a lightship gains in its years of work
_TOLD_HEEL = 0.75  # degrees: beyond wind and the crane's errors; an inclinometer's zero and a lightship's list are less
_EXPLAINED = 0.7  # share of either: an alert that stands ends only below this, so that it does not flicker
_MOORINGS = 48.0  # s: which makes a minute with the alerts' own delay; most loads are held over the side for less
_GAUGES_MAY_ERR = 2.0  # times the mass that is told: gauges that disagree may be out by so much together
_TROUGH = 0.08  # m: of draught, that a passing ship's feigns on a long hull. It neither begins the alert nor ends it
_WHOLE_TONNES = 10  # t: from here an explanation is given in whole tonnes, since it is no more exact
_DRAUGHT_HYSTERESIS = 0.01  # m: the mean is steady to within this
_URGENT = 3600  # s: left to the freeboard's limit. With less there is no time to fetch help, and a leak is an alarm
_MOST_MINUTES = 9999  # minutes: the most that the alert's line has room for


class WeightAlerts:
    def __init__(self, setup: Setup, rigs: Sequence[Rig], alerts: AlertList) -> None:
        self._setup, self._rigs, self._alerts = setup, rigs, alerts
        self._too_heavy = self._too_heeled = False

    def judge(self, weighed: Weighed, sensed: Sensed) -> Iterator[Verdict]:
        if found := weighed.discrepancy:
            yield from self._of_discrepancy(found, weighed, gauges_in_doubt=sensed.agreed_for < WEIGHED_OUT)
            runaway = max((faults.runaway for faults in weighed.cranes), default=0)
            yield verdict("heel_runaway", runaway > 0, Details(value=up(runaway)))
        elif all(rig.is_empty(sensed.cranes[rig.number].pose.steady_load) for rig in self._rigs):
            yield verdict("heel_runaway", False)
        for rig, crane, faults in zip(self._rigs, sensed.cranes, weighed.cranes, strict=True):
            yield from map(rig.own, _of_the_crane(crane, rig.gear.duty, faults, found))
        if spuds := weighed.spud_load:
            yield verdict("spud_hung", spuds.hung_by > 0, Details(value=up(spuds.hung_by)))
        yield from _of_leaks(weighed.leaks)
        yield verdict("leaked_water", weighed.loose_water > 0, Details(mass=up(weighed.loose_water, 0)))
        yield from _of_gm(weighed.gm)

    def _of_discrepancy(self, found: Discrepancy, weighed: Weighed, gauges_in_doubt: bool) -> Iterator[Verdict]:
        usual = max(_TOLD_SINKAGE * found.tonnes_a_metre, _TOLD_SHARE * found.displacement)
        most_mass = self._setup.settings.unexplained_weight or usual
        most_mass, most_heel = (
            most_mass * (_EXPLAINED if self._too_heavy else 1),
            _TOLD_HEEL * (_EXPLAINED if self._too_heeled else 1),
        )
        if weighed.weighing and weighed.weighing.is_in_a_trough:
            self._too_heavy |= found.excess.mass > most_mass + _TROUGH * found.tonnes_a_metre
        else:
            self._too_heavy = found.excess.mass > most_mass
        self._too_heeled = found.excess.heel > most_heel
        explanation = (
            explanation_details(weighed.offer.explanation, self._setup.hull)
            if weighed.offer and weighed.offer.is_steady
            else Details()
        )

        # What moorings may be doing must last; lifts will meanwhile show whether they are.
        cause = Cause(
            Details(value=f"{abs(found.heel):.1f}") | explanation,
            delay=0 if found.excess_if_held.heel > most_heel else _MOORINGS,
        )
        yield Verdict("unexplained_heel", cause if self._too_heeled else None)
        if found.gauged:
            # Gauges that a current sucks at, or that disagree for another reason, have their own warning first.
            may_be_gauges = gauges_in_doubt and found.excess.mass < _GAUGES_MAY_ERR * most_mass
            is_sure = found.excess_if_held.mass > most_mass and not may_be_gauges
            cause = Cause(Details(mass=f"{found.mass:+.0f}") | explanation, delay=0 if is_sure else _MOORINGS)
            told = may_be_gauges and self._alerts.is_active("sensors_disagree", WATER_PLANE)
            yield Verdict("unexplained_weight", cause if self._too_heavy and not told else None)
        if weighed.gm.held_share is not None:
            yield verdict("hull_held", weighed.gm.held_share > 0 and not self._setup.vessel.spuds)
        if found.draught is not None and (found.gauged or not self._setup.measuring["draught"]):
            limit = self._setup.vessel.max_draught
            deep = found.draught > limit - (_DRAUGHT_HYSTERESIS if self._alerts.is_active("draught_exceeded") else 0)
            yield verdict("draught_exceeded", deep, Details(value=up(found.draught, 2), limit=f"{limit:.2f}"))


def explanation_details(found: Explanation, hull: HullSize) -> Details:
    details = Details(move=found.kind, tonnes=f"{found.tonnes:.{int(found.tonnes < _WHOLE_TONNES)}f}")
    if found.at:
        return details | Details(where=corner([*found.at, hull.top], hull.corners))
    return details | Details(name=found.name) | (Details(other=found.other) if found.other else Details())


def _of_the_crane(
    crane: SensedCrane, duty: str | None, faults: CraneFaults, found: Discrepancy | None
) -> Iterator[Verdict]:
    if faults.unseen_load or (found and found.gauged):
        yield verdict("load_unseen", faults.unseen_load > 0, Details(mass=f"{faults.unseen_load:.0f}"))
    if crane.pose.is_known:
        yield verdict("lift_while_parked", False)
    elif found and crane.parked:
        yield verdict("lift_while_parked", faults.silent_lift)
    if not (suspect := faults.other_duty):
        yield verdict("duty_doubted", False)
    elif suspect.gear.duty == duty:
        yield verdict("duty_doubted", True, Details(variant="boom_length", value=f"{suspect.gear.boom_length:.0f}"))
    else:
        yield verdict("duty_doubted", True, Details(name=suspect.gear.duty or ""))


def _of_leaks(finding: LeakFinding) -> Iterator[Verdict]:
    if leak := finding.leak:
        seconds = leak.seconds_left
        minutes = "?" if seconds is None else str(min(int(seconds / SECONDS_A_MINUTE), _MOST_MINUTES))
        details = Details(rate=f"{leak.rate * SECONDS_AN_HOUR:.0f}", minutes=minutes)
        yield Verdict("water_ingress", Cause(details, "warning" if seconds and seconds > _URGENT else "alarm"))
    elif finding.watched:
        yield verdict("water_ingress", False)
    if intake := finding.intake:
        minutes = up(intake.seconds_left / SECONDS_A_MINUTE, 0)
        yield verdict("intake_declared", True, Details(mass=down(intake.tonnes_left, 0), minutes=minutes))
    else:
        yield verdict("intake_declared", False)


def _of_gm(gm: Gm) -> Iterator[Verdict]:
    if gm.is_low:
        yield verdict("gm_low", True, Details(value=f"{gm.measured:.2f}", limit=f"{gm.calculated:.2f}"))
    elif gm.is_low is not None:
        yield verdict("gm_low", False)
    if gm.heels_backward is not None:
        yield verdict("heel_sign_wrong", gm.heels_backward)
