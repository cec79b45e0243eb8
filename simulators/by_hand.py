"""A simulated crane that is worked from the keyboard, and whose draught marks can be read."""

import asyncio
import threading
from collections.abc import Iterator
from contextlib import suppress
from itertools import product

from wheelhouse.clock import PERIOD
from wheelhouse.errors import InputError
from wheelhouse.files.models import nearest
from wheelhouse.files.text import parse_number
from wheelhouse.files.yaml_tree import plain_key
from wheelhouse.rules.rule_book import case_for
from wheelhouse.simulators.cranes import motion_names
from wheelhouse.simulators.simulator import Simulator

HOW = "Type a move, such as `radius 20`, `slew 90` or `load 30`; or `marks`, to read the draught marks."
_MOVE_TAKES, _SETTLES = 6.0, 2.0  # s
_MOST_LOAD = 1.5  # times the greatest capacity


async def obey(simulator: Simulator, line: str) -> str:
    """Returns what is to be said, once the hull has come to rest."""
    *words, figure = line.split() or [""]
    name, names = plain_key(" ".join(words)), list(map(plain_key, motion_names(simulator.setup.vessel)))
    if line.strip().lower() == "marks":
        return "\n".join(_marks(simulator))
    if name not in names:
        return f"There is no move '{name}'; {nearest(name, names)}" if name else HOW
    try:
        target = _within_reach(simulator, name, parse_number(figure))
    except (ValueError, InputError) as error:
        return f"Not done: {error}"
    simulator.pontoon.script.steer(name, target, started := simulator.truth.time if simulator.truth else 0, _MOVE_TAKES)
    while simulator.truth is None or simulator.truth.time < started + _MOVE_TAKES + _SETTLES:
        await asyncio.sleep(PERIOD)
    return f"Done: {name} {target:g}"


def _marks(simulator: Simulator) -> Iterator[str]:
    setup, plane = simulator.setup, simulator.pontoon.plane_at_rest
    (aft, starboard, keel), (fore, port, _top) = case_for(setup.vessel, setup.first_condition).bounds.tolist()
    for x, y in product((aft, fore), (port, starboard)):
        yield f"{x:g}, {y:g}, {plane.depth((x, y, keel)) / plane.z:.2f}"


def _within_reach(simulator: Simulator, name: str, target: float) -> float:
    for crane in simulator.truth.cranes if simulator.truth else ():
        spans = {"radius": crane.gear.reach, "load": (0, _MOST_LOAD * crane.gear.strongest), "slew": (-720, 720)}
        for motion, (least, most) in spans.items():
            if name == crane.key(motion) and not least <= target <= most:
                raise ValueError(f"{motion} goes from {least:g} to {most:g}")
    return target


async def follow_the_keyboard(simulator: Simulator) -> None:
    """A line at a time, until the input ends."""
    loop, lines = asyncio.get_running_loop(), asyncio.Queue[str]()

    def read() -> None:
        with suppress(RuntimeError), open(0, "rb", buffering=0, closefd=False) as keyboard:  # the loop may have closed
            for line in keyboard:
                loop.call_soon_threadsafe(lines.put_nowait, line.decode(errors="replace"))

    threading.Thread(target=read, daemon=True).start()
    while True:
        print(await obey(simulator, await lines.get()), flush=True)
