"""What the guide knows of each quantity that it wires, and how far it lets a sensor be off."""

import math
from typing import NamedTuple

from wheelhouse.guide.matching import OF_THE_CRANE, OF_THE_HULL
from wheelhouse.zeroing import LARGE_OFFSET


class Quantity(NamedTuple):
    words: str
    grows_as: str = ""  # where it has a sign
    now: str = ""  # the question for its true value; the hull's come from the marks
    within: float = OF_THE_CRANE  # share of a move's change: beyond it, this is another value or unit
    agrees: float = math.inf  # share of the change that a weight or a tape shows: beyond it, the user is asked
    already_zeroed: float = 0  # nearer than this to what was typed, its own zero is the better: a tape is no finer
    large_offset: float = math.inf  # more is likelier a wrong unit, mark or sensor, so the user is asked
    or_else: str = "A wrong unit, mark or radius does that too."  # than an offset


WIRED = {
    "hook_load": Quantity(
        "the hook load",
        now="What hangs from the tip now, hook block included?",
        agrees=0.05,
        already_zeroed=0.1,
        or_else="A wrong unit or number of parts does that too, and would read low under load.",
    ),
    "radius": Quantity(
        "the radius",
        "the boom goes out",
        "What is the radius now, from the slew axis, by a tape or the crane's own indicator?",
        agrees=0.04,
        already_zeroed=0.2,
        large_offset=0.5,
    ),
    "boom_angle": Quantity(
        "the boom's angle",
        "the boom goes up",
        "How many degrees above {level} is the boom now?",
        within=2 * OF_THE_CRANE,  # one that hangs by gravity also feels the list
        agrees=0.06,
        already_zeroed=0.5,
        large_offset=1,
    ),
    "slew": Quantity(
        "the slew",
        "the crane slews clockwise, seen from above",
        "How many degrees clockwise from the bow does the boom point now?",
        agrees=0.06,
        already_zeroed=3,
        large_offset=3,
        or_else="An encoder with a zero of its own does that, but so does a boom that points elsewhere.",
    ),
    "heel": Quantity("the hull's heel", "starboard goes down", within=OF_THE_HULL, large_offset=LARGE_OFFSET["heel"]),
    "trim": Quantity("the hull's trim", "the bow comes up", within=OF_THE_HULL, large_offset=LARGE_OFFSET["trim"]),
    "draught": Quantity(
        "the draught", "the hull sinks there", within=OF_THE_HULL, large_offset=LARGE_OFFSET["draught"]
    ),
    "wind_speed": Quantity("the wind's speed"),
}
