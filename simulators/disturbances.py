"""What a real deck adds to a hull's statics, and what makes sound sensors differ there."""

import cmath
import math
from bisect import bisect_right
from typing import NamedTuple

from wheelhouse.simulators.scenario import Ship
from wheelhouse.units import GRAVITY

_RING_PACE, _RING_DAMPING = 5.0, 0.07  # radians a second, and the share of critical: a boom and its ropes
_SWING_DAMPING = 0.06  # share of critical: with a driver who checks the swing
_TROUGH_SLOPE = 0.01  # of the drawdown, each metre toward the ship
_HEAVE, _PITCH = 0.025, 0.12  # m and degrees of each, with one degree of wash's roll


class Passing(NamedTuple):
    roll: float = 0  # degrees, of the hull against the water
    pitch: float = 0
    heave: float = 0  # m
    roll_acceleration: float = 0  # radians a second squared
    slope_across: float = 0  # degrees, of the water itself: an inclinometer feels these, and no gauge does
    slope_along: float = 0
    curve: float = 0  # 1/m, of the water along the hull: in the trough the ends lie deeper than amidships


class Traffic:
    def __init__(self, ships: tuple[Ship, ...]) -> None:
        self._ships = sorted(ships, key=lambda ship: ship.at)
        self._times = [ship.at for ship in self._ships]

    def at(self, time: float) -> Passing:
        """Two that pass together add up."""
        come = bisect_right(self._times, time)
        each = [_of_ship(ship, time - ship.at) for ship in self._ships[max(come - 2, 0) : come]]
        return Passing(*map(sum, zip(*each, strict=True))) if each else Passing()


def _of_ship(ship: Ship, seconds: float) -> Passing:
    if seconds >= 1.5 * ship.over:
        return Passing()
    # The trough passes first, and the wash comes with its second half.
    trough, wavenumber = min(seconds / ship.over, 1) * math.pi, math.pi / (ship.over * ship.speed)
    depth = ship.drawdown * math.sin(trough) ** 2
    along = ship.drawdown * math.sin(2 * trough) * wavenumber
    # The trough's own in its middle; its shoulders, which curve the other way, run out smoothly.
    curve = depth * wavenumber**2 * (2 - 8 * math.cos(trough) ** 2)
    size, pace = ship.wash * math.sin(max(seconds / ship.over - 0.5, 0) * math.pi) ** 2, 2 * math.pi / ship.period
    roll = size * math.sin(pace * seconds)
    return Passing(
        roll=roll,
        pitch=_PITCH * size * math.sin(1.1 * pace * seconds),
        heave=_HEAVE * size * math.cos(pace * seconds),
        roll_acceleration=-math.radians(roll) * pace**2,
        slope_across=math.degrees(_TROUGH_SLOPE * depth),
        slope_along=math.degrees(along),
        curve=curve,
    )


class Hoist:
    """A load on springy ropes: it rings when it has been taken up, and swings when the tip moves."""

    def __init__(self, ringing: float, swinging: bool) -> None:
        self._ringing, self._swinging = ringing, swinging
        self._load: float | None = None
        self._taken_up = 0.0  # t, since the load last stood still
        self._ring = 0j  # t, as a phasor
        self._under: complex | None = None  # where the load hangs, as x + iy
        self._speed = 0j

    def tension(self, load: float, seconds: float) -> float:
        """The rope rings from the moment that the load comes clear."""
        gained, self._load = load - (load if self._load is None else self._load), load
        self._ring *= cmath.exp(_RING_PACE * seconds * (1j - _RING_DAMPING))
        if gained > 0:
            self._taken_up += gained
        elif self._taken_up:
            self._ring, self._taken_up = self._ringing * self._taken_up, 0
        return max(load + self._ring.imag, 0)

    def swing(self, tip: complex, rope: float, is_hanging: bool, seconds: float) -> complex:
        """How far from under the tip the load hangs."""
        if self._under is None or not (self._swinging and is_hanging):
            self._under, self._speed = tip, 0
        pace = math.sqrt(GRAVITY / rope)
        self._speed += seconds * pace * (pace * (tip - self._under) - 2 * _SWING_DAMPING * self._speed)
        self._under += seconds * self._speed
        return self._under - tip
