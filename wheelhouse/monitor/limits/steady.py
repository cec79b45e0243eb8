"""The crane's place without its sensors' noise, so that a crane at rest needs no new calculation."""

import math

from wheelhouse.monitor.sensing.motion import Motion
from wheelhouse.stability.places import Place
from wheelhouse.units import turn

_RADIUS_NOISE = 0.04  # m: the held radius may be this much too long, and is never too short
_SLEW_NOISE = 0.1  # degrees: an encoder's last digit
_LOAD_NOISE = 0.02  # t: under half the step in which a limit is found
_ROUNDING = 1e-6  # cm: a radius of whole centimetres stays as it is, whatever the last binary digit says

# The slower checks take turns, so that no step carries two of them.
TURNS = 5  # steps: each is made twice a second, and the first is left to the weighing
DESIGN_TURN = 1  # step of those: for the margins under the heeling moment
AHEAD_TURN = 3  # step of those: for the look ahead


class Steadying:
    def __init__(self) -> None:
        self.place: Place | None = None

    def follow(self, place: Place | None) -> Place | None:
        held = self.place
        if place is None:
            self.place = None
        elif (
            held is None
            or not 0 <= held.radius - place.radius < _RADIUS_NOISE
            or abs(turn(held.slew, place.slew)) > _SLEW_NOISE
        ):
            self.place = Place(math.ceil(place.radius * 100 - _ROUNDING) / 100, round(place.slew, 2))
        return self.place


class SteadyLoad:
    """Another crane's load, rounded up, so that its noise asks for no new limit."""

    def __init__(self) -> None:
        self._held = 0.0

    def follow(self, load: float) -> float:
        if not 0 <= self._held - load < 2 * _LOAD_NOISE:
            self._held = math.ceil(load / _LOAD_NOISE) * _LOAD_NOISE
        return self._held


def onward(place: Place, motion: Motion, seconds: float, reach: tuple[float, float]) -> Place:
    """Where the present motion will have taken the crane."""
    shortest, longest = reach
    radius = min(max(place.radius + seconds * motion.luffing, shortest), longest)
    return Place(round(radius, 2), round(place.slew + seconds * motion.slewing, 2))
