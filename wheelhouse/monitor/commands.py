"""What the crew may ask of the monitor. Each command says who gave it."""

from dataclasses import dataclass

from wheelhouse.vessel.condition import Condition
from wheelhouse.working_limits import WorkingLimits


@dataclass(frozen=True)
class Acknowledge:
    who: str
    id: str
    subject: str = ""


@dataclass(frozen=True)
class Silence:
    who: str
    id: str | None = None  # None for every alert
    subject: str = ""


@dataclass(frozen=True)
class GeneralAlarm:
    who: str
    on: bool


@dataclass(frozen=True)
class HornTest:
    who: str


@dataclass(frozen=True)
class MarkTrial:
    who: str
    trial: str
    on: bool


@dataclass(frozen=True)
class ResetCounters:
    who: str


@dataclass(frozen=True)
class SetCondition:
    who: str
    condition: Condition  # already checked against the vessel
    revision: int | None = None  # of the condition that the crew was looking at


@dataclass(frozen=True)
class Adopt:
    """What would explain the hull's difference from the declared condition."""

    who: str
    revision: int | None = None  # of the explanation that the crew was looking at


@dataclass(frozen=True)
class UndoBooking:
    who: str
    revision: int | None = None  # of the condition that the crew was looking at


@dataclass(frozen=True)
class ExpectIntake:
    """Bunkering or loading. No tonnes end one that was declared."""

    who: str
    tonnes: float
    minutes: float = 0
    sounded_dry: bool = False  # the crew has found the compartments so; without that, it ends no leak alert


@dataclass(frozen=True)
class ConfirmParked:
    who: str
    crane: str | None = None  # of several; None for each that is silent, or else for all
    ahead: bool = False  # found by the core: it is still heard, and about to be switched off


@dataclass(frozen=True)
class SetWorkingLimits:
    """What is left out is no longer limited."""

    who: str
    limits: WorkingLimits
    crane: str | None = None  # of several; None for the first


@dataclass(frozen=True)
class SetTare:
    who: str
    tonnes: float | None = None  # None for the empty hook
    crane: str | None = None


Command = (
    Acknowledge | Silence | GeneralAlarm | HornTest | MarkTrial | ResetCounters
    | SetCondition | Adopt | UndoBooking | ExpectIntake | ConfirmParked | SetWorkingLimits | SetTare
)  # fmt: skip
