"""The condition in force: what the crew has declared, overlaid with what gauges and switches say."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from wheelhouse.rules.resolution61 import case_for
from wheelhouse.stability.case import Case
from wheelhouse.stability.fillings import with_fillings
from wheelhouse.stability.weights import Weight
from wheelhouse.vessel.condition import Condition
from wheelhouse.vessel.model import Vessel


@dataclass(frozen=True)
class Gauged:
    """The parts of the condition that sensors give. None is left to the crew."""

    tanks: Mapping[str, float] = field(default_factory=dict)  # %
    open: tuple[str, ...] = ()  # weathertight openings
    ladder_angle: float | None = None
    pumping: bool | None = None
    cargo: float | None = None  # t in the hold

    def over(self, declared: Condition) -> Condition:
        known = {"ladder_angle": self.ladder_angle, "pumping": self.pumping, "cargo": self.cargo}
        changes = {key: value for key, value in known.items() if value is not None}
        return with_fillings(declared, self.tanks).model_copy(update={"open": declared.open + self.open, **changes})


class Basis(NamedTuple):
    """The condition that one step calculates with."""

    case: Case
    serial: int  # rises with every change
    revision: int  # the serial of the crew's last change, which voids all that was calculated before


class ConditionInForce:
    def __init__(self, vessel: Vessel, declared: Condition) -> None:
        self._vessel, self.declared, self.gauged = vessel, declared, Gauged()
        self.revision = 0  # the serial of the last change to what is declared, by the crew or by the hook
        self._serial = self._crews_revision = 0
        self._basis: Basis | None = None

    @property
    def basis(self) -> Basis:
        if self._basis is None:
            self._basis = Basis(
                case_for(self._vessel, self.gauged.over(self.declared)), self._serial, self._crews_revision
            )
        return self._basis

    def declare(self, condition: Condition, by_the_crew: bool = True) -> Weight:
        """Returns how much more is now declared."""
        before = self.basis.case.resting_total
        self.declared, self._serial, self._basis = condition, self._serial + 1, None
        self.revision, self._crews_revision = self._serial, self._serial if by_the_crew else self._crews_revision
        return self.basis.case.resting_total - before

    def gauge(self, gauged: Gauged) -> None:
        if gauged != self.gauged:
            self.gauged, self._serial, self._basis = gauged, self._serial + 1, None


def has_moved(old: float | None, new: float, least_change: float) -> bool:
    """Whether a gauged figure should replace the one in force. Each change costs a new calculation of everything."""
    return old is None or abs(new - old) >= least_change
