"""All that a step remembers."""

from dataclasses import dataclass, field
from functools import cache

from pydantic import TypeAdapter

from wheelhouse.alerts.machine import Board
from wheelhouse.monitor.auxiliary import GeneralAlarm
from wheelhouse.monitor.channels import Sample
from wheelhouse.monitor.declared import Declared
from wheelhouse.monitor.desk import Papers
from wheelhouse.monitor.doubt import Dispute
from wheelhouse.monitor.dredging import Hopper, Spuds
from wheelhouse.monitor.inclining import Inclining
from wheelhouse.monitor.ingress import Ingress
from wheelhouse.monitor.lifts import Lifts
from wheelhouse.monitor.limits import Limit
from wheelhouse.monitor.outline import Outline
from wheelhouse.monitor.reconcile import Balance
from wheelhouse.monitor.rig import Track
from wheelhouse.monitor.setup import Setup
from wheelhouse.monitor.unexplained import Unexplained
from wheelhouse.monitor.watch import Watch
from wheelhouse.monitor.water_plane import Trust


@dataclass
class State:
    declared: Declared
    samples: list[Sample]
    trusts: list[Trust]
    started: float | None = None
    now: float = 0
    count: int = 0
    trial: str | None = None  # the one that is being run
    horn_test: float | None = None
    board: Board = field(default_factory=Board)
    general: GeneralAlarm = field(default_factory=GeneralAlarm)
    watches: dict[str, Watch] = field(default_factory=dict)
    papers: Papers = field(default_factory=Papers)
    track: Track = field(default_factory=Track)
    balance: Balance = field(default_factory=Balance)
    unexplained: Unexplained = field(default_factory=Unexplained)
    dispute: Dispute = field(default_factory=Dispute)
    ingress: Ingress = field(default_factory=Ingress)
    inclining: Inclining = field(default_factory=Inclining)
    limit: Limit = field(default_factory=Limit)
    outline: Outline = field(default_factory=Outline)
    spuds: Spuds = field(default_factory=Spuds)
    hopper: Hopper = field(default_factory=Hopper)
    lifts: Lifts = field(default_factory=Lifts)

    @classmethod
    def fresh(cls, setup: Setup) -> "State":
        condition = setup.first_condition.model_dump(mode="json", exclude_defaults=True)
        return cls(
            Declared(condition, condition),
            [Sample() for _ in setup.wires],
            [Trust() for _ in setup.plane_sensors.wires],
        )

    def dump(self) -> bytes:
        return _adapter().dump_json(self)

    @staticmethod
    def restore(data: bytes) -> "State":
        return _adapter().validate_json(data)


@cache
def _adapter() -> TypeAdapter[State]:
    return TypeAdapter(State)
