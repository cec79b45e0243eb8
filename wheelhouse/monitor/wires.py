"""A channel of the station file, ready to turn a reading into the quantity that it measures."""

import numpy as np

from wheelhouse.files.yaml_tree import plain_key
from wheelhouse.hydrostatics.cutting import Bodies, water_axes
from wheelhouse.hydrostatics.solids import Array
from wheelhouse.i18n import N_
from wheelhouse.sensors.readings import Reading
from wheelhouse.stability.gear import gear_of
from wheelhouse.units import BASE_UNITS, GRAVITY, to_base
from wheelhouse.vessel.model import Vessel
from wheelhouse.vessel.shapes import Tank
from wheelhouse.vessel.station import QUANTITIES, Channel

OUT_OF_RANGE = N_("out of range")
_LOOP_LOW, _LOOP_HIGH = 3.6, 21.0  # mA, NAMUR NE43
_WRAPPED = ("slew", "course", "heading")


class Senseless(Exception):
    """A reading that cannot be used. `high` says that it ran off the top of a range that the installer gave."""

    def __init__(self, reason: str, high: bool = False) -> None:
        self.reason, self.high = reason, high


class Wire:
    def __init__(self, index: int, spec: Channel, source: str, label: str, vessel: Vessel) -> None:
        self.index, self.spec, self.source, self.label = index, spec, source, label
        self.measures, self.quantity = spec.measures, QUANTITIES[spec.measures]
        self.low, self.high, self.tolerance = self.quantity.low, self.quantity.high, self.quantity.tolerance
        self.density = vessel.water_density
        self._table = np.array(spec.calibration).T if spec.calibration else None
        self.tank = next((tank for tank in vessel.tanks if plain_key(tank.name) == plain_key(spec.tank or "")), None)
        if self.tank:
            self.density, self.soundings = self.tank.density, _soundings(self.tank)
        gear, size = gear_of(vessel), np.ptp(vessel.bounds, axis=0)
        if spec.measures == "draught":
            self.high = float(size[2] + size[1] / 2)
        elif spec.measures == "hook_load" and gear:
            self.low, self.high, self.tolerance = -0.04 * gear.strongest, 4 * gear.strongest, 0.05 * gear.strongest
        elif spec.measures == "radius" and vessel.reach:
            self.low, self.high = vessel.reach[0] - 0.5, vessel.reach[1] + 0.5
        self.low, self.high = spec.range or (self.low, self.high)
        self.tolerance = spec.tolerance or self.tolerance

    def convert(self, reading: Reading) -> float:
        assert reading.value is not None
        spec, value, unit = self.spec, reading.value, reading.unit
        if unit not in BASE_UNITS and (spec.unit or spec.span):
            value, unit = to_base(value, spec.unit or "mA")
        if unit == "mA":
            if not _LOOP_LOW < value < _LOOP_HIGH:
                raise Senseless(N_("broken current loop"), high=value >= _LOOP_HIGH)
            if spec.span:
                value, unit = spec.span[0] + (value - 4) / 16 * (spec.span[1] - spec.span[0]), ""
        if self._table is not None:
            raws, values = self._table
            if not raws[0] <= value <= raws[-1]:
                raise Senseless(OUT_OF_RANGE, high=bool(value > raws[-1]))
            value, unit = float(np.interp(value, raws, values)), ""
        if unit not in ("", self.quantity.unit, *self.quantity.also_from) and self.quantity.unit:
            raise Senseless(N_("wrong unit"))
        value *= spec.scale * (spec.falls or 1)
        if unit == "bar":
            value, unit = value * 100 / (self.density * GRAVITY), "m"
        value += spec.offset
        if self.tank and unit in ("m", "m3"):
            value = self._filling(value, unit)
        if not self.low <= value <= self.high:
            raise Senseless(OUT_OF_RANGE, high=spec.range is not None and value > self.high)
        return value % 360 if spec.measures in _WRAPPED else value

    def _filling(self, value: float, unit: str) -> float:
        assert self.tank
        if unit == "m":
            heights, volumes = self.soundings
            if not -0.2 <= value <= heights[-1] + 0.5:
                raise Senseless(OUT_OF_RANGE)
            value = float(np.interp(value, heights, volumes))
        return 100 * value / self.tank.capacity


def _soundings(tank: Tank) -> Array:
    """Heights above the tank's bottom, and the volumes below them."""
    if tank.soundings:
        return np.array([(row.level or 0, row.volume) for row in tank.soundings]).T
    levels = np.linspace(tank.solid.bounds[0, 2], tank.solid.bounds[1, 2], 101)
    cut = Bodies([[(tank.solid, 1.0)]]).cut(water_axes(*np.zeros((2, len(levels)))), levels[None])
    return np.array([levels - levels[0], cut.volume[0]])
