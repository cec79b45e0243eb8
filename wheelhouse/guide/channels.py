"""The station's channels. What the moves have shown is offered as the answer, and the user has the last word."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

from wheelhouse.amounts import mass
from wheelhouse.files.models import nearest
from wheelhouse.guide import matching
from wheelhouse.guide.interview import Interview
from wheelhouse.guide.matching import Match, best_match, miss_of
from wheelhouse.guide.moves import Heard
from wheelhouse.guide.parsing import measure, one_of, or_none, yes_or_no
from wheelhouse.guide.quantities import WIRED
from wheelhouse.guide.vessel_questions import POINT
from wheelhouse.monitor.sensing.plane import Plane
from wheelhouse.stability.arms import RigidBoom
from wheelhouse.stability.case import Case
from wheelhouse.units import BASE_UNITS, UNITS, turn
from wheelhouse.vessel.station import QUANTITIES

_OVER_THE_STERN = 90  # degrees of a slew's offset
_A_PLAIN_TILT = 0.4  # degrees: half of it is still beyond an angle sensor's noise, and a boom's change of sag
_HOW_FOUND = {
    True: "found by moving the crane",
    False: "as you said, although it DID NOT AGREE with the moves",
    None: "as you said; not tried by a move",
}
_LEVELS = {"gravity": "the horizontal", "deck": "the deck's plane"}  # from which a boom's angle is measured


class Wired(NamedTuple):
    keys: dict[str, Any]
    remark: str


class Wiring:
    def __init__(self, asking: Interview, case: Case, heard: Heard) -> None:
        self._asking, self._case, self._heard = asking, case, heard
        self._free = dict(heard.values)
        self.may_be_mirrored = False  # a move the wrong way would look the same as what has been found

    def _label(self, text: str) -> str:
        """A field's name will do where only one source has it."""
        labels = [own for own, value in self._free.items() if text.lower() in (own.lower(), value.field.lower())]
        if len(labels) != 1:
            raise ValueError(f"'{text}' is no value that is still free; {nearest(text, self._free)}")
        return labels[0]

    def _match(self, measures: str, labels: Sequence[str]) -> Match | None:
        series = {label: self._heard.series[label] for label in labels if label in self._heard.series}
        if (expected := self._heard.expected.get(measures)) is None:
            return None
        return best_match(series, QUANTITIES[measures].unit, expected, WIRED[measures].within, measures == "slew")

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
            falls = round(ask(f"{key}.falls", f"{question} Count them; otherwise type 1.", measure("", 1, 64)))
            keys, factor = keys | ({"falls": falls} if falls > 1 else {}), factor * falls
        if (grows_as := WIRED[measures].grows_as) and match is None:
            scale *= 1 if ask(f"{key}.grows", f"Does {label} grow as {grows_as}?", yes_or_no) else -1
        elif match and match.factor < 0:
            scale = -scale
        return keys | ({"scale": scale} if scale != 1 else {}), scale * factor

    def _as_it_is_now(self, key: str, keys: dict[str, Any]) -> float:
        measures, gear = keys["measures"], self._case.gear
        question = WIRED[measures].now.format(level=_LEVELS.get(keys.get("reference", "")))
        true = self._asking.ask_of_now(f"{key}.now", question, measure(QUANTITIES[measures].unit))
        if measures == "hook_load" and gear and abs(true - gear.empty_hook) > WIRED[measures].already_zeroed:
            why = f"The hook was to be empty, and the vessel's empty hook weighs {mass(gear.empty_hook)}."
            self._asking.doubt(f"{key}.now", f"{why} Every load would be off by the difference.")
        return true

    def _offset(self, key: str, label: str, factor: float, keys: dict[str, Any]) -> float:
        """What makes its first reading true: by the marks, by the first pose, or by what the user says."""
        measures, heard = keys["measures"], self._heard
        quantity, unit, marks = WIRED[measures], QUANTITIES[measures].unit, heard.by_the_marks
        read, large = factor * heard.values[label].mean, quantity.large_offset
        if quantity.now:
            if heard.planes and measures in heard.expected:
                true = heard.expected[measures][0]
                read -= (marks or heard.planes[0]).slope_toward(0) if keys.get("reference") == "gravity" else 0
            else:
                true = self._as_it_is_now(key, keys)
            offset = turn(read, true) if measures == "slew" else true - read
            if abs(offset) <= quantity.already_zeroed or (measures == "hook_load" and offset < 0):
                return 0  # a load cell that reads high is left so
            if measures == "hook_load" and not self._must_have_moved(measures):
                large = 0  # an empty hook cannot tell one that leaves out the block from one that reads low
        elif marks and measures != "wind_speed":
            offset = (marks.depth(keys["at"]) if "at" in keys else getattr(marks, measures)) - read
        else:
            return 0
        if abs(offset) > large:
            why = f"{label} gives {read:.2f} {unit} where it is {read + offset:.2f}, so the difference would be added"
            self._asking.doubt(f"{key}.offset", f"{why} to every reading. {quantity.or_else}")
        return float(offset)

    def _wired(self, key: str, label: str, keys: dict[str, Any], factor: float, has_moved: bool | None) -> Wired:
        """`has_moved` as it must; None where that was not tried."""
        measures = keys["measures"]
        if offset := round(self._offset(key, label, factor, keys), 3):
            keys["offset"] = offset
        is_turned = factor < 0 or (measures == "slew" and abs(offset) > _OVER_THE_STERN)
        self.may_be_mirrored |= is_turned and has_moved is not None and measures in ("slew", "heel", "trim")
        remarks = [_HOW_FOUND[has_moved], *["reversed"] * (factor < 0)]
        if measures in ("heel", "trim", "draught"):
            remarks.append("zeroed by the marks" if self._heard.by_the_marks else "NOT ZEROED: run `wheelhouse zero`")
        elif offset:
            remarks.append("the hook block is added" if measures == "hook_load" else "zeroed at the first pose")
        return Wired(keys, "; ".join(remarks))

    def one(self, measures: str, is_needed: bool = False) -> Wired | None:
        asking, key, match = self._asking, f"channel.{measures}", self._match(measures, list(self._free))
        named = [label for label, value in self._free.items() if value.field.lower() == measures]
        default = match.label if match else named[0] if len(named) == 1 else None if is_needed else "none"
        words = WIRED[measures].words
        if match:
            other_way = ", but the other way" * (match.factor < 0)
            asking.say(f"{match.label} has moved as {words} must{other_way}.")
        elif self._must_have_moved(measures) and (is_needed or named):
            asking.say(f"No value has moved as {words} must. Still free: {', '.join(self._free)}.")
            default = None
        parse = self._label if is_needed else or_none(self._label)
        if (label := asking.ask(key, f"Which value is {words}?", parse, default)) is None:
            return None
        keys, factor = self._scaled(key, measures, label, self._match(measures, [label]))
        has_moved = self._held_to_the_moves(measures, label, factor)
        keys |= {"reference": self._reference(key, label, factor)} if measures == "boom_angle" else {}
        return self._wired(key, label, keys, factor, has_moved)

    def _reference(self, key: str, label: str, factor: float) -> str:
        """The last move only slews the load. The list that comes of it tilts a pendulum, and no encoder."""
        heard, shown = self._heard, None
        if heard.planes:
            before, after = map(Plane.slope_toward, heard.planes[-2:], heard.expected["slew"][-2:])
            first, last = (factor * mean for mean in heard.series[label].means[-2:])
            if abs(after - before) >= _A_PLAIN_TILT:
                shown = "gravity" if (last - first) / (after - before) > 0.5 else "deck"
        question = "Does it measure against gravity, as a pendulum does, or against the deck, as an encoder does?"
        reference = self._asking.ask(f"{key}.reference", question, one_of(*_LEVELS), shown)
        if shown and reference != shown:
            why = f"As the hull listed, {label} moved as if it measured against {_LEVELS[shown]}."
            self._asking.doubt(f"{key}.reference", f"{why} The wrong one puts the radius out by metres under load.")
        return reference

    def _must_have_moved(self, measures: str) -> bool:
        expected = self._heard.expected.get(measures)
        return bool(expected and matching.is_a_change(expected, QUANTITIES[measures].unit))

    def _held_to_the_moves(self, measures: str, label: str, factor: float) -> bool | None:
        """With the unit and the sign that it has been given, whoever chose them."""
        if not self._must_have_moved(measures):
            return None
        quantity, expected = WIRED[measures], self._heard.expected[measures]
        key, unit, goes_round = f"channel.{measures}", QUANTITIES[measures].unit, measures == "slew"
        if label not in self._heard.series:
            self._asking.refuse(f"{label} did not come at every pose; type back until the moves", since=key)
        means = self._heard.series[label].means
        changes = [(factor * (mean - means[0]), own - expected[0]) for mean, own in zip(means, expected, strict=True)]
        read, true = max(changes, key=lambda change: abs(change[1]))
        read = turn(0, read) if goes_round else read
        why = f"{label} changed by {read:.2f} {unit} where {quantity.words} changed by {true:.2f}"
        is_off = miss_of(means, factor, expected, goes_round) > quantity.within
        if is_off and quantity.now:
            self._asking.refuse(f"{why}. It is another value or unit, or a move or its figure was wrong", since=key)
        if is_off:
            self._asking.doubt(key, f"{why} by the vessel's figures. Taut moorings do that too.")
        elif abs(read - true) > quantity.agrees * abs(true):
            self._asking.doubt(key, f"{why}. Check your figure, and have the sensor calibrated.")
            return False
        return not is_off

    def gauges(self) -> Iterator[Wired]:
        asking, heard, bounds = self._asking, self._heard, self._case.bounds.tolist()
        planes, density = heard.planes, self._case.vessel.water_density
        series = {label: own for label, own in heard.series.items() if planes and label in self._free}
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
            keys, factor = self._scaled(key, "draught", label, match)
            expected, has_moved = [plane.depth(at) for plane in planes], None
            if label in series and matching.is_a_change(expected, "m"):
                has_moved = miss_of(series[label].means, factor, expected) <= WIRED["draught"].within
            if has_moved is False:
                asking.doubt(key, "A gauge there, in that unit, would have moved otherwise. Starboard is negative.")
            yield self._wired(key, label, keys | {"at": at}, factor, has_moved)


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
    found += [wiring.one("heel"), wiring.one("trim")]
    question = (
        "A sensor has been turned round. A move the wrong way would look the same, and would mirror the vessel. Did "
        "the boom begin over the bow, and go to the right of someone who faces the bow?"
    )
    if wiring.may_be_mirrored and not asking.ask("move.to_starboard", question, yes_or_no):
        asking.refuse("the moves must be made again", since="move.1")
    found += [*wiring.gauges(), wiring.one("wind_speed")]
    return list(filter(None, found))
