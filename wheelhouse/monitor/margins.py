"""The margins that the measured water plane leaves, at this instant."""

import numpy as np

from wheelhouse.alerts.machine import Cause
from wheelhouse.hydrostatics.solids import Array
from wheelhouse.i18n import N_
from wheelhouse.monitor.channels import Sample, worst_quality
from wheelhouse.monitor.messages import Frame, Quality
from wheelhouse.monitor.plane_fit import Plane
from wheelhouse.monitor.setup import Setup
from wheelhouse.monitor.watch import Watch
from wheelhouse.monitor.water_plane import Water
from wheelhouse.stability.case import Case
from wheelhouse.stability.margins import unknown_edges
from wheelhouse.wording import CRITERION_NAMES, corner, down, up

_LONE_SENSOR_DELAY = 0.3  # seconds: a spike that the other sensors deny is no alarm
METHODS = {
    (True, True): N_("{gauges} gauges + inclin."),
    (True, False): N_("{gauges} gauges alone"),
    (False, True): N_("inclin. + calc. mass"),
}
OFF_THE_SPUDS = N_("calc., if afloat")


def with_level(case: Case, plane: Plane, mass: float) -> Plane | None:
    """For an inclinometer without gauges: the level at which the hull displaces the calculated mass."""
    if not 0 < mass < case.floater.buoyancy:
        return None
    volumes = case.floater.bodies.capacity[:, None] / 2
    volumes[0] = mass / case.floater.density
    return plane._replace(level=float(case.floater.hold(volumes, *np.radians([plane.heel, plane.trim]))[0][0, 0]))


class LiveMargins:
    def __init__(self, setup: Setup, case: Case, watches: dict[str, Watch], water: Water, frame: Frame) -> None:
        self.setup, self.case, self.watches, self.water, self.frame = setup, case, watches, water, frame
        self.quality: Quality = "doubtful" if water.doubtful else "good"
        self.method = METHODS.get((water.gauges > 0, water.inclinometer), "")
        # A level that is only calculated may raise an alarm, but not end one that lost gauges raised.
        self.may_clear = water.gauges > 0 or not setup.measuring["draught"]

    def show(self, name: str, value: float | None, unit: str, /, **more: object) -> None:
        source = self.method.format(gauges=self.water.gauges)
        self.frame.show(name, value, unit, source, self.quality, method=self.method, gauges=self.water.gauges, **more)

    def watch(self, id: str, margins: list[float], hysteresis: float, clause: str, sure: bool, **details: str) -> None:
        """`margins` has one entry for each plane that may be the true one."""
        frame = self.frame
        watch = self.watches.setdefault(id, Watch())
        details |= {"move": "spread_people"} if self.case.vessel.passengers else {}
        told = watch.judge(min(margins), hysteresis, frame.board.is_active(id), frame.now, details)
        if told is not None and (sure or min(margins) < 0):
            frame.causes[id, ""] = Cause(told, clause=clause, delay=_LONE_SENSOR_DELAY * (max(margins) >= 0))
        elif sure:
            frame.causes[id, ""] = None

    def attitude(self, samples: list[Sample]) -> None:
        planes, limits = self.water.planes, self.case.limits
        for name in ("heel", "trim"):
            wires = self.setup.measuring[name]
            own = [(wire, samples[wire.index]) for wire in wires if samples[wire.index].value is not None]
            if planes:
                source = own[0][0].source if own and own[0][0].index not in self.water.notes else N_("gauges")
                doubtful = self.water.disputed or any(sample.quality != "good" for _, sample in own)
                self.frame.show(name, getattr(planes[0], name), "deg", source, "doubtful" if doubtful else "good")
            elif own:
                self.frame.show(name, own[0][1].value, "deg", own[0][0].source, own[0][1].quality)
            else:
                lost = wires or self.setup.plane_sensors.wires
                self.frame.show(
                    name, None, "deg", lost[0].source, worst_quality([samples[wire.index] for wire in lost])
                )
        if limits.inclination is None:
            self.frame.causes["inclination_high", ""] = None
            return
        trims = not limits.heel_only
        sums = [abs(plane.heel) + trims * abs(plane.trim) for plane in planes]
        source, quality = (self.frame.values["heel"][key] for key in ("source", "quality"))
        self.frame.show("inclination", max(sums, default=None), "deg", source, quality, limit=limits.inclination)
        sums = sums or [abs(self.frame.value("heel") or 0) + trims * abs(self.frame.value("trim") or 0)]
        margins, hysteresis = [limits.inclination - angle for angle in sums], self.setup.settings.angle_hysteresis
        details = {"value": up(max(sums)), "limit": f"{limits.inclination:g}"} | ({} if trims else {"variant": "heel"})
        self.watch("inclination_high", margins, hysteresis, limits.inclination_clause, bool(planes), **details)

    def heights(self, planes: list[Plane], samples: list[Sample], afloat: Plane | None = None) -> Plane | None:
        """Returns the plane to reckon with from here on.

        `afloat` is where a vessel on its spuds would float without them. What they lend is not spare, so it counts too.
        """
        case, limits, frame = self.case, self.case.limits, self.frame
        for name in ("freeboard", "bottom"):
            frame.judge("not_assessed", name in unknown_edges(case), name, criterion=CRITERION_NAMES[name])
        if not planes:
            self.quality = worst_quality([samples[wire.index] for wire in self.setup.plane_sensors.wires])
            self.show("draught", None, "m", limit=case.vessel.max_draught)
            self.show("freeboard", None, "m", limit=limits.freeboard)
            self.show("safety_distance", None, "m", limit=float(case.opening_limits.max()) if case.openings else None)
            return None
        vectors = np.array([(plane.x, plane.y, plane.z, plane.level) for plane in (*planes, afloat) if plane]).T
        measured_by = self.method
        chosen, hysteresis = 0, self.setup.settings.hysteresis

        def least(points: Array, needed: Array | float, sign: int = 1) -> tuple[Array, list[float], int]:
            above = sign * (points @ vectors[:3] - vectors[3])
            margins = above.T - needed
            return above.min(axis=1), margins.min(axis=1).tolist(), int(margins.min(axis=0).argmin())

        if case.deck is None:
            self.show("freeboard", None, "m", limit=limits.freeboard)
        else:
            above, margins, point = least(case.deck, limits.freeboard)
            value, where = float(above[point]), corner(case.deck[point].tolist(), self.setup.bounds)
            self.method = OFF_THE_SPUDS if afloat and margins[-1] == min(margins) else measured_by
            self.show("freeboard", value, "m", limit=limits.freeboard, where=where)
            details = {"value": down(value), "limit": f"{limits.freeboard:.2f}", "where": where}
            self.watch("freeboard_low", margins, hysteresis, limits.freeboard_clause, self.may_clear, **details)
            frame.drawing["corners"] = [round(float(above[points].min()), 3) for points in case.deck_quarters]
            chosen = margins.index(min(margins[: len(planes)])) if self.water.disputed else 0
        if case.openings:
            above, margins, point = least(case.opening_points, case.opening_limits)
            value, limit, name = float(above[point]), float(case.opening_limits[point]), case.openings[point].name
            self.method = OFF_THE_SPUDS if afloat and margins[-1] == min(margins) else measured_by
            self.show("safety_distance", value, "m", limit=limit, name=name)
            details = {"value": down(value), "limit": f"{limit:.2f}", "name": name}
            self.watch("safety_distance_low", margins, hysteresis, limits.distance_clause, self.may_clear, **details)
            frame.drawing["openings"] = above.round(3).tolist()
        else:
            self.show("safety_distance", None, "m", limit=None)
            frame.causes["safety_distance_low", ""] = None
        self.method = measured_by
        if case.bottom is not None and not limits.calm:
            depths, margins, point = least(case.bottom, 0, -1)
            where = corner(case.bottom[point].tolist(), self.setup.bounds)
            self.show("bottom", float(depths[point]), "m", limit=0.0, where=where)
            self.watch("bottom_emerging", margins, hysteresis, "17-7.1", self.may_clear, where=where)
        plane = planes[chosen]
        self.show("draught", (plane.level - plane.x * self.setup.middle) / plane.z, "m", limit=case.vessel.max_draught)
        frame.drawing["plane"] = [round(number, 5) for number in plane]
        return plane
