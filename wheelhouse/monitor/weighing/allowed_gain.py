"""Weight that may come aboard steadily and be no leak: what was lost on grounding, and what the crew expects."""

from typing import NamedTuple

from wheelhouse.monitor.weighing.balance import Weighing
from wheelhouse.monitor.weighing.scales import FILE_ERROR
from wheelhouse.monitor.weighing.tracker import BLOCK
from wheelhouse.stability.weights import NO_WEIGHT, Weight
from wheelhouse.units import SECONDS_AN_HOUR

_AGROUND = 0.01  # m: of draught lost, beyond what stores and drift take, from which the hull may be on the ground
STORES = 0.01  # m an hour: no vessel burns or drinks faster than this, and no gauge drifts faster
_LONGEST = 25 * SECONDS_AN_HOUR  # s: two tides; weight that has been missing for longer is not expected back
_PUMPING_OUT = 12 * SECONDS_AN_HOUR  # s: after a leak, weight that goes is water pumped out, and must not come back


class Grounding:
    """Ground that carries part of the hull shows as missing weight, which comes back as the water rises."""

    def __init__(self) -> None:
        self._afloat: Weight | None = None  # the unexplained weight, when it last floated free
        self._last_leak: float | None = None
        self._last_afloat = 0.0

    def redeclare(self, unexplained: Weight) -> None:
        """What the crew has now declared is no longer an error of the files."""
        if self._afloat and self._afloat.mass > max(unexplained.mass, 0):
            self._afloat = unexplained if unexplained.mass > 0 else NO_WEIGHT

    def note_leak(self, now: float) -> None:
        self._last_leak = now

    def as_if_afloat(self, unexplained: Weight, weighing: Weighing, could_be_aground: bool, now: float) -> Weight:
        """Once a block. `could_be_aground` is false where something else explains a loss."""
        afloat, tonnes_a_metre = unexplained if self._afloat is None else self._afloat, weighing.scales.tonnes_a_metre
        lost = afloat.mass - unexplained.mass
        pumping_out = self._last_leak is not None and now - self._last_leak < _PUMPING_OUT
        if lost <= _AGROUND * tonnes_a_metre:
            self._last_afloat = now
        if lost > 0 and (pumping_out or not could_be_aground or now - self._last_afloat > _LONGEST):
            afloat = unexplained
        elif lost <= _AGROUND * tonnes_a_metre:
            creep = STORES * tonnes_a_metre * BLOCK / SECONDS_AN_HOUR
            afloat += (unexplained - afloat) * (creep / max(abs(lost), creep))
        elif afloat.mass > (
            most := max(FILE_ERROR * tonnes_a_metre if weighing.leading is None else 0, unexplained.mass)
        ):
            afloat *= most / afloat.mass  # what was aboard beyond the declared has more likely been taken off
        self._afloat = afloat
        return afloat if afloat.mass > unexplained.mass else unexplained


class Intake(NamedTuple):
    """Bunkering or loading that the crew has declared."""

    tonnes_left: float
    seconds_left: float


class DeclaredIntake:
    def __init__(self, tonnes: float, until: float) -> None:
        self._tonnes, self._until = tonnes, until
        self._before: Weight | None = None
        self.taken = NO_WEIGHT

    def redeclare(self, change: Weight) -> None:
        """Declaring what has come aboard does not make room for as much again."""
        self._before = None if self._before is None else self._before - change

    def note(self, watched: Weight) -> None:
        self._before = watched if self._before is None else self._before
        gain = watched - self._before
        self.taken = gain * min(self._tonnes / gain.mass, 1) if gain.mass > 0 else NO_WEIGHT

    def left(self, now: float) -> Intake | None:
        """None once its time is up."""
        return Intake(self._tonnes - self.taken.mass, self._until - now) if now < self._until else None
