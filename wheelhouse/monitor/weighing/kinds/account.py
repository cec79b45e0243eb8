"""The account of what is aboard, as it passes from one kind of vessel to the next."""

from abc import ABC, abstractmethod
from typing import NamedTuple

from wheelhouse.monitor.sensing.stage import Sensed
from wheelhouse.monitor.weighing.balance import Weighing
from wheelhouse.stability.hold import Room
from wheelhouse.stability.weights import Weight

NOTICED_DRAUGHT = 0.02  # m: a change of mean draught that is surely weight, and not the gauges' drift or the waves


class SpudLoad(NamedTuple):
    tonnes: float  # where they have no load cells, the weight that the water no longer carries
    hung_by: float = 0  # degrees of list that they give the hull, where that is beyond doubt


class HoldLoading(NamedTuple):
    cargo: float = 0  # t
    rate: float = 0  # t/s; 0 unless it is rising
    laden: bool = False
    current: bool = False  # from a weighing of the present state; otherwise these are the last that were known
    room: Room | None = None
    grows_elsewhere: bool = False  # the centre of what it has gained of late lies outside the hold

    @property
    def seconds_left(self) -> float | None:
        return self.room.tonnes / self.rate if self.room and self.rate else None


class Account(NamedTuple):
    unexplained: Weight  # what is left to explain
    watched: Weight  # what a leak would make grow
    correction: Weight  # to the declared condition, for the limits
    leading: Weight | None  # likewise, as it may be by now
    cargo_is_moving: bool = False  # the crane is landing or taking up cargo on deck, which is not yet booked
    afloat: bool = True  # nothing but the water holds the hull
    spud_load: SpudLoad | None = None
    hold: HoldLoading | None = None


class VesselKind(ABC):
    @abstractmethod
    def explain(self, account: Account, weighing: Weighing, sensed: Sensed, now: float) -> Account:
        """Takes out of the unexplained weight what is usual for this kind."""

    def redeclare(self, change: Weight) -> None:  # noqa: B027
        """The condition holds this much more. Most kinds remember nothing that it changes."""
