"""What a kind of vessel may bring."""

from dataclasses import dataclass
from typing import NamedTuple

from wheelhouse.hydrostatics.solids import Solid
from wheelhouse.stability.weights import Item
from wheelhouse.vessel.shapes import Tank


class Liquid(NamedTuple):
    tank: Tank
    filling: float  # %


@dataclass(frozen=True)
class Outfit:
    weights: tuple[Item, ...] = ()
    liquids: tuple[Liquid, ...] = ()  # these come after the vessel's own tanks
    appendages: tuple[Solid, ...] = ()  # these float along with the hull

    def __add__(self, other: "Outfit") -> "Outfit":
        return Outfit(self.weights + other.weights, self.liquids + other.liquids, self.appendages + other.appendages)
