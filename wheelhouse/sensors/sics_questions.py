"""An MT-SICS indicator sends weights only when it is asked to, and its tare only each time that it is asked."""

import asyncio
from contextlib import suppress
from itertools import count

from wheelhouse.sensors.ports import Connection
from wheelhouse.sensors.readings import Tally

_FOR_WEIGHTS, _FOR_THE_TARE = b"SIR\r\n", b"TA\r\n"
_EVERY = 0.25  # s: for so long, a tare that has just been taken still hides load
_TO_A_WEIGHT = 4  # questions: without any weight, after which those are asked for again
_UNANSWERED = 4  # questions: after which the tare is no longer known


class Questions:
    def __init__(self, connection: Connection, gross: bool, tally: Tally) -> None:
        self._connection, self._gross, self._tally = connection, gross, tally
        self._unanswered, self._tail = 0 if gross else _UNANSWERED, b"\n"

    async def keep_asking(self) -> None:
        weights = self._tally.accepted
        with suppress(OSError):  # the reader meets it too
            for turn in count():
                if not self._gross:
                    self._connection.write(_FOR_THE_TARE)
                    self._unanswered += 1
                if turn % _TO_A_WEIGHT == 0:
                    if self._tally.accepted - weights < _TO_A_WEIGHT // 2:
                        self._connection.write(_FOR_WEIGHTS)
                    weights = self._tally.accepted
                await asyncio.sleep(_EVERY)

    async def read(self) -> bytes:
        """What has come. An open question is put before its next line, for the decoder and the record."""
        data = await self._connection.read()
        is_open, heard, self._tail = self._unanswered >= _UNANSWERED, self._tail + data, data[-1:]
        self._unanswered *= b"TA" not in heard
        at = heard.find(b"\n")  # in `data`, that is where a line begins
        return data[:at] + _FOR_THE_TARE + data[at:] if is_open and at >= 0 else data
