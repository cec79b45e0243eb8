"""What the weighing hands to the limits and the advice."""

from typing import NamedTuple

from wheelhouse.monitor.sensing.plane import Plane
from wheelhouse.monitor.weighing.balance import Weighing
from wheelhouse.monitor.weighing.bookkeeping import Rebooked
from wheelhouse.monitor.weighing.books import Booking
from wheelhouse.monitor.weighing.crane_check import CraneFaults
from wheelhouse.monitor.weighing.kinds.account import HoldLoading, SpudLoad
from wheelhouse.monitor.weighing.leaks import LeakFinding
from wheelhouse.monitor.weighing.measured_gm import Gm
from wheelhouse.monitor.weighing.offer import Offer
from wheelhouse.monitor.weighing.unexplained import Discrepancy
from wheelhouse.stability.weights import Weight


class Weighed(NamedTuple):
    """What all the weighings so far have come to."""

    correction: Weight  # to the declared condition: the best estimate
    corrections: tuple[Weight, ...]  # that, and others that may be the true one. The narrowest limit of all counts
    in_transit: Weight  # declared cargo that the hook has taken up (negative) or put back, until that is booked
    cargo_is_moving: bool  # between the hook and our own deck
    is_current: bool  # they rest on a measurement of the present state
    is_unsure: bool  # the weight is changing faster than it can be followed
    loose_water: float  # t from a leak, whose free surface the cranes' limits allow for
    is_gaining: bool  # it has been growing for the last half minute
    weighing: Weighing | None  # the latest, unless it is old
    discrepancy: Discrepancy | None
    offer: Offer | None  # what would explain that
    cranes: tuple[CraneFaults, ...]
    leaks: LeakFinding
    gm: Gm
    afloat: bool  # no spuds hold the hull
    spud_load: SpudLoad | None
    hold: HoldLoading | None
    last_booking: Booking | None  # that can be undone
    rebooked: Rebooked | None  # in this step

    @property
    def loadings(self) -> tuple[Weight, ...]:
        """What may be aboard beyond the condition: first as declared, and then as measured."""
        return tuple(dict.fromkeys((self.in_transit, self.correction, *self.corrections)))

    @property
    def has_crane_faults(self) -> bool:
        return any(map(any, self.cranes))

    @property
    def mean_plane(self) -> Plane | None:
        return self.weighing.mean.plane if self.weighing and self.weighing.settled else None
