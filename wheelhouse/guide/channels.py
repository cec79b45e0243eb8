"""The station's channels. What the moves have shown is offered as the answer, and the user has the last word."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

from wheelhouse.files.models import nearest
from wheelhouse.guide import matching
from wheelhouse.guide.interview import Interview
from wheelhouse.guide.matching import OF_THE_CRANE, OF_THE_HULL, Match, best_match, miss_of
from wheelhouse.guide.moves import Heard
from wheelhouse.guide.parsing import measure, one_of, or_none, yes_or_no
from wheelhouse.guide.vessel_questions import POINT
from wheelhouse.stability.arms import RigidBoom
from wheelhouse.stability.case import Case
from wheelhouse.units import BASE_UNITS, UNITS, turn
from wheelhouse.vessel.station import QUANTITIES

_WORDS = {
    "hook_load": "the hook load",
    "radius": "the radius",
    "boom_angle": "the boom's angle",
    "slew": "the slew",
    "heel": "the hull's heel",
    "trim": "the hull's trim",
    "wind_speed": "the wind's speed",
}
_GROWS = {
    "radius": "the boom goes out",
    "boom_angle": "the boom goes up",
    "slew": "the crane slews clockwise, seen from above",
    "heel": "starboard goes down",
    "trim": "the bow comes up",
    "draught": "the hull sinks there",
}
# Nearer than this to what was typed, a sensor's own zero is the better one: an eye and a tape are no finer.
_ALREADY_ZEROED = {"radius": 0.2, "boom_angle": 0.5, "slew": 3.0, "hook_load": 0.1}
_LOAD_AGREES = 0.05  # share


class Wired(NamedTuple):
    keys: dict[str, Any]
    remark: str


class Wiring:
    def __init__(self, asking: Interview, case: Case, heard: Heard) -> None:
        self._asking, self._case, self._heard = asking, case, heard
        self._free = dict(heard.values)

    def _label(self, text: str) -> str:
        """A field's name will do where only one source has it."""
        labels = [own for own, value in self._free.items() if text.lower() in (own.lower(), value.field.lower())]
        if len(labels) != 1:
            raise ValueError(f"'{text}' is no value that is still free; {nearest(text, self._free)}")
        return labels[0]

    def _expected(self, measures: str) -> list[float] | None:
        poses, arm = self._heard.poses, self._case.gear and self._case.gear.arm
        of_a_pose: dict[str, Callable[[Any], float]] = {
            "hook_load": lambda pose: pose.load,
            "radius": lambda pose: pose.place.radius,
            "slew": lambda pose: pose.place.slew,
            "heel": lambda pose: pose.plane.heel,
            "trim": lambda pose: pose.plane.trim,
        }
        if isinstance(arm, RigidBoom):
            of_a_pose["boom_angle"] = lambda pose: arm.angle_at(pose.place.radius)
        return list(map(of_a_pose[measures], poses)) if poses and measures in of_a_pose else None

    def _match(self, measures: str, labels: Sequence[str]) -> Match | None:
        series = {label: self._heard.series[label] for label in labels if label in self._heard.series}
        if (expected := self._expected(measures)) is None:
            return None
        within = OF_THE_HULL if measures in ("heel", "trim") else OF_THE_CRANE
        within *= 2 if measures == "boom_angle" else 1  # one that hangs by gravity also feels the list
        return best_match(series, QUANTITIES[measures].unit, expected, within, goes_round=measures == "slew")

    def _scaled(self, key: str, measures: str, label: str, match: Match | None) -> tuple[dict[str, Any], float]:
        """Its keys so far, and the factor from its reading to the quantity."""
        ask, value, wanted = self._asking.ask, self._free.pop(label), QUANTITIES[measures].unit
        keys: dict[str, Any] = {"measures": measures, "source": value.source, "field": value.field, **value.picked_by}
        scale, factor = 1.0, 1.0
        if value.unit not in BASE_UNITS:
            question = f"{label} states no unit. What is one count of it worth, such as 1 {wanted}?"
            figure, unit = ask(f"{key}.worth", question, _worth_in(wanted), match.worth if match else None)
            keys["unit"], scale, factor = unit, figure, UNITS[unit.lower()][1]
        elif value.unit == "bar" and measures == "draught":
            factor = matching.depth_a_bar(self._case.vessel.water_density)
        elif value.unit != wanted:
            why = f"{label} comes in {value.unit}; such a channel has to be written by hand, if it is the right one"
            self._asking.refuse(why, since=f"channel.{measures}")
        if measures == "hook_load" and not (match and abs(match.factor - scale * factor) < 1e-9):
            question = "If it is the pull in one part of the rope: how many parts carry the hook?"
            guess = round(match.factor / (scale * factor)) if match else 1
            falls = round(ask(f"{key}.falls", question, measure("", 1, 64), str(max(guess, 1))))
            keys, factor = keys | ({"falls": falls} if falls > 1 else {}), factor * falls
        if measures in _GROWS and match is None:
            scale *= 1 if ask(f"{key}.grows", f"Does {label} grow as {_GROWS[measures]}?", yes_or_no) else -1
        elif match and match.factor < 0:
            scale = -scale
        return keys | ({"scale": scale} if scale != 1 else {}), scale * factor

    def _offset(self, measures: str, label: str, factor: float, keys: dict[str, Any]) -> float:
        first, marks, expected = (
            factor * self._heard.values[label].mean,
            self._heard.by_the_marks,
            self._expected(measures),
        )
        if measures in ("heel", "trim", "draught"):
            return (
                0 if marks is None else (marks.depth(keys["at"]) if "at" in keys else getattr(marks, measures)) - first
            )
        if expected is None:
            return 0
        if keys.get("reference") == "gravity":
            first -= (marks or self._heard.poses[0].plane).slope_toward(0)
        offset = turn(first, expected[0]) if measures == "slew" else expected[0] - first
        is_kept = abs(offset) > _ALREADY_ZEROED[measures] and (measures != "hook_load" or offset > 0)
        return offset * is_kept  # a load cell that reads high is left so

    def _wired(self, measures: str, label: str, keys: dict[str, Any], factor: float, match: Match | None) -> Wired:
        if offset := round(self._offset(measures, label, factor, keys), 3):
            keys["offset"] = offset
        remarks = ["found by moving the crane" if match else "as you said; not tried by a move"]
        remarks += ["reversed"] * (factor < 0)
        if measures in ("heel", "trim", "draught"):
            remarks.append("zeroed by the marks" if self._heard.by_the_marks else "NOT ZEROED: run `wheelhouse zero`")
        elif offset:
            remarks.append("the hook block is added" if measures == "hook_load" else "zeroed at the first pose")
        return Wired(keys, "; ".join(remarks))

    def one(self, measures: str, is_needed: bool = False) -> Wired | None:
        asking, key, match = self._asking, f"channel.{measures}", self._match(measures, list(self._free))
        named = [label for label, value in self._free.items() if value.field.lower() == measures]
        default = match.label if match else named[0] if len(named) == 1 else None if is_needed else "none"
        if match:
            asking.say(
                f"{match.label} has moved as {_WORDS[measures]} must" + ", but the other way" * (match.factor < 0) + "."
            )
        elif self._expected(measures) and (is_needed or named):
            asking.say(f"No value has moved as {_WORDS[measures]} must. Still free: {', '.join(self._free)}.")
        parse = self._label if is_needed else or_none(self._label)
        if (label := asking.ask(key, f"Which value is {_WORDS[measures]}?", parse, default)) is None:
            return None
        match = self._match(measures, [label])
        keys, factor = self._scaled(key, measures, label, match)
        if measures == "boom_angle":
            question = "Does it measure against gravity, as a pendulum does, or against the deck, as an encoder does?"
            keys["reference"] = asking.ask(f"{key}.reference", question, one_of("gravity", "deck"))
        if measures == "hook_load" and (expected := self._expected(measures)) and label in self._heard.series:
            self._hold_to_the_load(self._heard.series[label].means, factor, expected)
        return self._wired(measures, label, keys, factor, match)

    def _hold_to_the_load(self, means: Sequence[float], factor: float, expected: Sequence[float]) -> None:
        if miss_of(means, factor, expected) > _LOAD_AGREES:
            read, true = factor * (means[-1] - means[0]), expected[-1] - expected[0]
            self._asking.say(f"It read {read:.1f} t for your load of {true:.1f} t. Have the load cell calibrated.")
            self._asking.confirm("load.right", "Go on all the same?")

    def gauges(self) -> Iterator[Wired]:
        asking, heard, bounds = self._asking, self._heard, self._case.bounds.tolist()
        planes, density = [pose.plane for pose in heard.poses], self._case.vessel.water_density
        series = {label: own for label, own in heard.series.items() if label in self._free}
        found = {
            label: own
            for label in series
            if (own := matching.as_a_gauge(label, series[label], planes, bounds, density))
        }

        def labels(text: str) -> list[str]:
            return list(dict.fromkeys(self._label(own.strip()) for own in text.split(",")))

        question = "Which values are draught gauges? Put commas between them."
        for label in asking.ask("channel.draught", question, or_none(labels), ", ".join(found) or "none") or ():
            key, (match, place) = f"channel.draught.{label.lower()}", found.get(label, (None, None))
            if place:
                end = "aft" if place[0] < self._case.middle else "forward"
                asking.say(
                    f"{label} has moved as a gauge does that is {end}, to {'port' if place[1] > 0 else 'starboard'}."
                )
            at = asking.ask(f"{key}.at", f"Of which point does {label} give the depth, as x, y, z?", POINT)
            expected = [plane.depth(at) for plane in planes]
            if match and miss_of(series[label].means, match.factor, expected) > OF_THE_HULL:
                asking.say(
                    "A gauge there would have moved otherwise. Starboard is negative; if that is wrong, type back."
                )
                match = None
            keys, factor = self._scaled(key, "draught", label, match)
            yield self._wired("draught", label, keys | {"at": at}, factor, match)


def _worth_in(wanted: str) -> Callable[[str], tuple[float, str]]:
    def parse(text: str) -> tuple[float, str]:
        figure, _, unit = text.strip().rpartition(" ")
        if UNITS.get(unit.lower(), ("",))[0] != wanted:
            units = ", ".join(name for name, (base, _) in UNITS.items() if base == wanted)
            raise ValueError(f"write a figure, a space and one of: {units}")
        return measure("", 1e-9, 1e9)(figure or "1"), unit

    return parse


def channels_of(asking: Interview, case: Case, heard: Heard) -> list[Wired]:
    wiring, found = Wiring(asking, case, heard), []
    if case.gear:
        found += [wiring.one("hook_load", is_needed=True), radius := wiring.one("radius")]
        found += [wiring.one("boom_angle", is_needed=radius is None)] if isinstance(case.gear.arm, RigidBoom) else []
        found.append(wiring.one("slew", is_needed=case.gear.spec.slew_limits is None))
    found += [wiring.one("heel"), wiring.one("trim"), *wiring.gauges(), wiring.one("wind_speed")]
    return list(filter(None, found))
