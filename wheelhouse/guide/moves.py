"""Four poses of the crane, or else one lift, with every value listened to at each; and the draught marks."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from itertools import count
from types import MappingProxyType
from typing import NamedTuple

from wheelhouse.amounts import down, length, mass
from wheelhouse.errors import InputError
from wheelhouse.guide.interview import Interview
from wheelhouse.guide.listening import Value, listed, sample
from wheelhouse.guide.matching import Series
from wheelhouse.guide.parsing import measure, or_none, several, yes_or_no
from wheelhouse.guide.quantities import WIRED
from wheelhouse.guide.sketch import declared_plane, plane_with
from wheelhouse.guide.vessel_questions import COORDINATE
from wheelhouse.monitor.sensing.plane import Plane
from wheelhouse.stability.arms import RigidBoom
from wheelhouse.stability.case import Case
from wheelhouse.stability.load_range import load_ranges
from wheelhouse.stability.places import Place, Places
from wheelhouse.vessel.sources import Source
from wheelhouse.zeroing import plane_through

_OF_THE_LIMIT = 0.75  # share: the most that is lifted while nothing watches yet
_LEAST_LUFF = 0.15  # share of the crane's span of radii
_ABEAM = 90.0
_WEIGHS_AS_STATED = 0.05  # share of the draught, as in 17-6
_LEAST_LOAD = 0.5  # t: less is lost in a load cell's noise
_UNWATCHED = "Nothing watches the stability yet. Work by the crane's own limiter, in calm water, with people clear."
_LEAVE_IT = "Leave the crane where it is, with the hook empty, until the last question."

Listen = Callable[[str, str | None], dict[str, Value]]  # under a key, and after saying what is to be done first


class Heard(NamedTuple):
    values: dict[str, Value]  # at the first pose
    by_the_marks: Plane | None  # there
    series: Mapping[str, Series] = MappingProxyType({})
    expected: Mapping[str, Sequence[float]] = MappingProxyType({})  # each quantity that is known, at each pose
    planes: Sequence[Plane] = ()  # as calculated for each; none unless the crane went through the four


def _marks(asking: Interview) -> Plane | None:
    mark, marks = or_none(several("x, y, draught", COORDINATE, COORDINATE, measure("m", 0, 30))), list[list[float]]()
    asking.say(
        "To zero the gauges and the inclinometer, read three or more draught marks now, with the crane as it is."
    )
    for number in count(1):
        question = "Where is a mark, and what does it show, as x, y, draught?"
        question += " Type none to zero later." if number == 1 else " Press Enter if there is no more." * (number > 3)
        if (read := asking.ask_of_now(f"mark.{number}", question, mark, "" if number > 3 else None)) is None:
            break
        marks.append(read)
    try:
        return plane_through(marks)[0] if marks else None
    except InputError as error:
        asking.refuse(str(error), since="mark.1")


def _compare(asking: Interview, case: Case, read: Plane | None, calculated: Plane | None) -> None:
    if read and calculated:
        found, expected = (plane.depth((case.middle, 0, 0)) / plane.z for plane in (read, calculated))
        asking.say(f"The marks give {length(found)} amidships, and the vessel's figures {length(expected)}.")
        if abs(found - expected) > _WEIGHS_AS_STATED * expected:
            asking.doubt("marks", "That is too far apart: a mark, a mass or a tank's filling is wrong.")


def can_be_moved(case: Case) -> bool:
    """One boom of one length, in one place, that slews all round."""
    gear = case.gear
    if gear is None or gear.duty != "" or gear.telescope or gear.travel or gear.spec.slew_limits:
        return False
    return isinstance(gear.arm, RigidBoom)


def _a_light_load(asking: Interview, case: Case, radius: float) -> float:
    assert case.gear
    allowed, hook = load_ranges(case, Places.of(radius, range(0, 95, 5))), case.gear.empty_hook
    most = _OF_THE_LIMIT * float(allowed.permissible.min()) - hook
    if most <= 0 or allowed.minimum.max() > hook:
        asking.refuse(f"by the vessel's figures, no load can be carried round at {length(radius, 1)}", since="move")
    question = (
        f"Choose a load of known weight from the quay or another vessel: about {mass(most * 2 / 3, 0)}, and no more "
        f"than {mass(most, 1, down)}. What does it weigh, with its slings and without the hook block?"
    )
    return hook + asking.ask("move.load", question, measure("t", round(most / 10, 1), float(down(most, 1))))


def _series(samples: Sequence[Mapping[str, Value]]) -> dict[str, Series]:
    return {
        label: Series(value.unit, [own[label].mean for own in samples])
        for label, value in samples[0].items()
        if all(label in own for own in samples)
    }


def _at_rest(asking: Interview, case: Case, listen: Listen) -> Heard:
    question = (
        "Only a load shows that the hook load has the right unit and parts of line. If a light one of known weight can "
        "be lifted now: what does it weigh, with its slings and without the hook block? Otherwise type none."
    )
    if load := case.gear and asking.ask("weighing.load", question, or_none(measure("t", _LEAST_LOAD, 1e4))):
        asking.say(_UNWATCHED)
        lifted = listen(
            "weighing.lifted", "Lift it at a short radius, within the vessel's chart, and let it hang still."
        )
        values = listen("weighing.empty", f"Set it down. {_LEAVE_IT}")
    else:
        asking.say(_LEAVE_IT if case.gear else "")
        values = listen("rest.heard", None)
    asking.say(f"These values come in: {listed(values)}.")
    _compare(asking, case, by_the_marks := _marks(asking), declared_plane(case))
    if load:
        return Heard(values, by_the_marks, _series([values, lifted]), {"hook_load": [0, load]})
    return Heard(values, by_the_marks)


def _through_four_poses(asking: Interview, case: Case, listen: Listen) -> Heard:
    def about(key: str, radius: float) -> str:
        """A script has said what the tape will show."""
        stated = asking.scripted(f"{key}.radius")
        return f"exactly {stated}" if stated else f"about {length(radius, 0)}"

    assert case.gear
    boom = case.gear.arm
    assert isinstance(boom, RigidBoom)
    (shortest, *_, longest), hook = case.gear.capacity.radii, case.gear.empty_hook
    span, tape = longest - shortest, WIRED["radius"].now
    asking.say(_UNWATCHED)
    words = f"With the hook empty, bring the boom over the bow, at a radius of {about('move.1', shortest + span / 6)}."
    samples = [listen("move.1", words)]
    asking.say(f"These values come in: {listed(samples[0])}.")
    near = asking.ask_of_now("move.1.radius", tape, measure("m", shortest, round(longest - 2 * _LEAST_LUFF * span, 1)))
    by_the_marks = _marks(asking)
    _compare(asking, case, by_the_marks, plane_with(case, Place(near, 0), hook))
    samples.append(listen("move.2", f"Luff out to {about('move.2', min(near + span / 3, longest))}."))
    far = asking.ask_of_now("move.2.radius", tape, measure("m", round(near + _LEAST_LUFF * span, 1), longest))
    load = _a_light_load(asking, case, far)
    samples.append(listen("move.3", "Lift it, at this radius over the bow, and let it hang still."))
    samples.append(
        listen("move.4", "Slew it to starboard until the boom is square to the hull, and let it hang still.")
    )
    asking.say("The load can be set down now.")
    radii, slews, loads = [near, far, far, far], [0, 0, 0, _ABEAM], [hook, hook, load, load]
    planes = list(filter(None, map(partial(plane_with, case), map(Place, radii, slews), loads)))
    if len(planes) < len(samples):
        asking.refuse("by the vessel's figures it does not float in one of these poses", since="vessel.right")
    expected = {"hook_load": loads, "radius": radii, "boom_angle": list(map(boom.angle_at, radii)), "slew": slews}
    expected |= {"heel": [plane.heel for plane in planes], "trim": [plane.trim for plane in planes]}
    return Heard(samples[0], by_the_marks, _series(samples), expected, planes)


def listen_and_move(asking: Interview, case: Case, sources: Sequence[Source], seconds: float) -> Heard:
    def listen(key: str, first: str | None) -> dict[str, Value]:
        values = sample(asking, key, first, sources, seconds)
        if silent := [own.name for own in sources if all(value.source != own.name for value in values.values())]:
            asking.refuse(f"no value came from {' or '.join(silent)}", since=key if first else "port.1")
        return values

    question = (
        "Can the crane be worked now, with a light load? Its moves show which value is which, and each one's sign."
    )
    is_moved = can_be_moved(case) and asking.ask("move", question, yes_or_no, "yes")
    return (_through_four_poses if is_moved else _at_rest)(asking, case, listen)
