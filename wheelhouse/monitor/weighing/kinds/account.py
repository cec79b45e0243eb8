"""The account of what is aboard, as it passes from one kind of vessel to the next."""

from typing import NamedTuple, Protocol

from wheelhouse.monitor.sensing.stage import Sensed
from wheelhouse.monitor.weighing.balance import Weighing
from wheelhouse.stability.hold import Room
from wheelhouse.stability.weights import Weight

NOTICED_DRAUGHT = 0.02  # m: a change of mean draught that is surely weight, and not the gauges' drift or the waves
WEIGHING_LIFE = 3.0  # s: weighings come each second, so one that is older than this has had no successor


class SpudLoad(NamedTuple):
    tonnes: float
    gauged: bool  # by their own load cells; otherwise it is the weight that the water no longer carries


class HoldLoading(NamedTuple):
    cargo: float  # t
    rate: float  # t/s; 0 unless it is rising
    laden: bool
    current: bool  # from a weighing of the present state; otherwise these are the last that were known
    room: Room | None

    @property
    def seconds_left(self) -> float | None:
        return self.room.tonnes / self.rate if self.room and self.rate else None


class Account(NamedTuple):
    weighing: Weighing | None  # of this step, where there is one. Its unexplained weight is what is left to explain
    correction: Weight  # to the declared condition, for the limits
    afloat: bool = True  # nothing but the water holds the hull
    spud_load: SpudLoad | None = None
    hold: HoldLoading | None = None


class VesselKind(Protocol):
    def explain(self, account: Account, sensed: Sensed, now: float) -> Account:
        """Called at every step. It takes out of the unexplained weight what is usual for this kind."""
