"""People come, go and wander, and nobody declares it."""

from wheelhouse.monitor.sensing.stage import Sensed
from wheelhouse.monitor.setup import HullSize
from wheelhouse.monitor.weighing.balance import Weighing
from wheelhouse.monitor.weighing.kinds.account import Account, VesselKind
from wheelhouse.stability.kinds.passenger_vessel import PERSON, people
from wheelhouse.stability.weights import Weight
from wheelhouse.vessel.passengers import Passengers


class PassengerVessel(VesselKind):
    def __init__(self, passengers: Passengers, hull: HullSize) -> None:
        self._everyone, self._amidships = PERSON * (passengers.count + passengers.crew), (hull.middle, 0, 0)

    def explain(self, account: Account, weighing: Weighing, sensed: Sensed, now: float) -> Account:
        """Only a mass beyond what nobody, or everybody, would weigh is left unexplained."""
        as_people = account.unexplained.mass + PERSON * people(sensed.case.vessel, sensed.case.condition)
        beyond = Weight.at(as_people - min(max(as_people, 0), self._everyone), self._amidships)
        return account._replace(unexplained=beyond, watched=beyond)
