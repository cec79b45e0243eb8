"""A rough measure of how much a weight matters to a hull, which the monitor and the display share."""

from collections.abc import Sequence

_OF_A_RECTANGLE = 6  # its area times its length, over its section modulus


def as_if_spread(weight: Sequence[float], bounds: Sequence[Sequence[float]]) -> float:
    """The tonnes, spread evenly, that would put a box's corner as far down.

    `weight` is a mass with its moments forward and to port, and `bounds` are the box's lowest and highest corner.
    """
    (mass, moment_forward, moment_to_port, *_), ((aft, starboard, _keel), (forward, port, _top)) = weight, bounds
    trimming = abs(moment_forward - mass * (aft + forward) / 2) / (forward - aft)
    return float(abs(mass) + _OF_A_RECTANGLE * (trimming + abs(moment_to_port) / (port - starboard)))
