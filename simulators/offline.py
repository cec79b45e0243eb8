"""A scenario through the real formats and decoders, with no ports and no clock: for runs of hours."""

from collections.abc import Iterator
from itertools import count, islice

from wheelhouse.clock import PERIOD
from wheelhouse.errors import InputError
from wheelhouse.monitor.setup import Setup
from wheelhouse.monitor.step import Tick
from wheelhouse.sensors.decoder import Decoders
from wheelhouse.sensors.readings import Received
from wheelhouse.simulators.formats import frames
from wheelhouse.simulators.pontoon import Pontoon, Truth
from wheelhouse.simulators.scenario import Scenario
from wheelhouse.simulators.sensors import Sensors

EPOCH = 1_800_000_000.0


def simulated_ticks(scenario: Scenario, setup: Setup) -> Iterator[tuple[Truth, Tick, dict[str, bytes]]]:
    """With each source's bytes. Of a cable's faults only silence is played."""
    pontoon, sensors = Pontoon(scenario, setup), Sensors(scenario, setup)
    if any(source.modbus or (source.text and not source.text.columns) for source in setup.station.sources):
        raise InputError("Modbus and text patterns cannot be played without ports")
    sources, decoders = setup.station.sources, Decoders(setup.station.sources)
    for turn in count():
        now = round(turn * PERIOD, 4)
        truth = pontoon.advance(now)
        cut = {f.source for f in scenario.faults if f.fault in ("silent", "unplug") and f.at <= now < f.until}
        raw = {s.name: b"".join(frames(s, sensors.signals(s.name, truth))) for s in sources if s.name not in cut}
        yield truth, Tick(now, EPOCH + now, decoders.readings(Received(*sent) for sent in raw.items())), raw


def capture(scenario: Scenario, setup: Setup) -> Iterator[bytes]:
    """What a logger on all the sources would write."""
    for _, _, raw in islice(simulated_ticks(scenario, setup), round(scenario.duration / PERIOD) + 1):
        yield from raw.values()
