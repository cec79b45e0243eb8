"""Four poses of the crane, at each of which every value is listened to; and the draught marks at the first."""

from collections.abc import Mapping, Sequence
from itertools import count
from types import MappingProxyType
from typing import NamedTuple

from wheelhouse.amounts import down, length, mass
from wheelhouse.errors import InputError
from wheelhouse.guide.interview import Interview
from wheelhouse.guide.listening import Value, listed, sample
from wheelhouse.guide.matching import Series
from wheelhouse.guide.parsing import measure, or_none, several, yes_or_no
from wheelhouse.guide.sketch import plane_with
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


class Pose(NamedTuple):
    place: Place
    load: float  # t, with the hook block
    plane: Plane  # as calculated


class Heard(NamedTuple):
    values: dict[str, Value]  # at the first pose
    by_the_marks: Plane | None  # there
    poses: Sequence[Pose] = ()  # none where the crane was not moved
    series: Mapping[str, Series] = MappingProxyType({})


def _marks(asking: Interview) -> Plane | None:
    mark, marks = or_none(several("x, y, draught", COORDINATE, COORDINATE, measure("m", 0, 30))), list[list[float]]()
    asking.say(
        "To zero the gauges and the inclinometer, read three or more draught marks now, with the crane as it is."
    )
    for number in count(1):
        question = "Where is a mark, and what does it show, as x, y, draught?"
        question += " Type none to zero later." if number == 1 else " Press Enter if there is no more." * (number > 3)
        if (read := asking.ask(f"mark.{number}", question, mark, "" if number > 3 else None)) is None:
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


def listen_and_move(asking: Interview, case: Case, sources: Sequence[Source], seconds: float) -> Heard:
    def listen(key: str, first: str | None) -> dict[str, Value]:
        values = sample(asking, key, first, sources, seconds)
        if silent := [own.name for own in sources if all(value.source != own.name for value in values.values())]:
            asking.refuse(f"no value came from {' or '.join(silent)}", since=key if first else "port.1")
        return values

    question = (
        "Can the crane be worked now, with a light load? Its moves show which value is which, and each one's sign."
    )
    if not (can_be_moved(case) and asking.ask("move", question, yes_or_no, "yes")):
        still = "Leave the crane where it is, with the hook empty, until the last question." if case.gear else ""
        asking.say(still)
        values = listen("rest.heard", None)
        asking.say(f"These values come in: {listed(values)}.")
        place, load = case.declared
        afloat = plane_with(case, Place(place.radius.item(), place.slew.item()), load)
        _compare(asking, case, by_the_marks := _marks(asking), afloat)
        return Heard(values, by_the_marks)

    def about(key: str, radius: float) -> str:
        """A script has said what the tape will show."""
        stated = asking.scripted(f"{key}.radius")
        return f"exactly {stated}" if stated else f"about {length(radius, 0)}"

    assert case.gear
    (shortest, *_, longest), hook = case.gear.capacity.radii, case.gear.empty_hook
    span, tape = longest - shortest, "What is the radius now, by a tape or the crane's own indicator?"
    asking.say("Nothing watches the stability yet. Work by the crane's own limiter, in calm water, with people clear.")
    words = f"With the hook empty, bring the boom over the bow, at a radius of {about('move.1', shortest + span / 6)}."
    samples = [listen("move.1", words)]
    asking.say(f"These values come in: {listed(samples[0])}.")
    near = asking.ask("move.1.radius", tape, measure("m", shortest, round(longest - 2 * _LEAST_LUFF * span, 1)))
    by_the_marks = _marks(asking)
    _compare(asking, case, by_the_marks, plane_with(case, Place(near, 0), hook))
    samples.append(listen("move.2", f"Luff out to {about('move.2', min(near + span / 3, longest))}."))
    far = asking.ask("move.2.radius", tape, measure("m", round(near + _LEAST_LUFF * span, 1), longest))
    load = _a_light_load(asking, case, far)
    samples.append(listen("move.3", "Lift it, at this radius over the bow, and let it hang still."))
    samples.append(
        listen("move.4", "Slew it to starboard until the boom is square to the hull, and let it hang still.")
    )
    asking.say("The load can be set down now.")
    stands = [(Place(near, 0), hook), (Place(far, 0), hook), (Place(far, 0), load), (Place(far, _ABEAM), load)]
    poses = [Pose(*stand, plane) for stand in stands if (plane := plane_with(case, *stand))]
    series = {
        label: Series(value.unit, [own[label].mean for own in samples])
        for label, value in samples[0].items()
        if all(label in own for own in samples)
    }
    return Heard(samples[0], by_the_marks, *((poses, series) if len(poses) == len(stands) else ()))
