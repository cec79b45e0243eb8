"""Slow calculations run in other processes, since a thread would share the interpreter with the step."""

import asyncio
import os
import pickle
import sys
from contextlib import suppress
from typing import Any, TypeVar, cast

from wheelhouse.monitor.jobs import Job
from wheelhouse.pipes import HEAD, framed
from wheelhouse.service.calculator import Failure
from wheelhouse.vessel.condition import Condition
from wheelhouse.vessel.model import Vessel

_IDLE = 120.0
# A worker needs no OpenSSL, which pydantic would load for 4 MB; without it, hashlib uses Python's own functions.
_MAIN = "import sys; sys.modules['_hashlib'] = None; from wheelhouse.service.calculator import main; main()"
Result = TypeVar("Result")


class Worker:
    """One job at a time. The process starts with the first, and again after any failure."""

    def __init__(self, vessel: Vessel, niceness: int, patience: float, rests: bool = False) -> None:
        """One that `rests` gives its memory back when it has been idle for a while."""
        self._vessel, self._niceness, self._patience, self._rests = vessel, niceness, patience, rests
        self._lock = asyncio.Lock()
        self._idle: asyncio.TimerHandle | None = None
        self._reaping: set[asyncio.Future[Any]] = set()
        self.process: asyncio.subprocess.Process | None = None

    async def run(self, job: Job[Result], condition: Condition) -> Result | Failure:
        async with self._lock:
            if self._idle:
                self._idle.cancel()
            try:
                async with asyncio.timeout(self._patience):
                    return cast("Result | Failure", await self._exchange(framed((job, condition))))
            except Exception:  # it has died, hung or talked nonsense
                self._kill()
                return Failure()
            except asyncio.CancelledError:
                self._kill()  # or its answer would be taken for the next job's
                raise
            finally:
                self._idle = asyncio.get_running_loop().call_later(_IDLE, self._kill) if self._rests else None

    async def _exchange(self, message: bytes) -> object:
        opening = b""
        if self.process is None or self.process.returncode is not None:
            self.process = await asyncio.create_subprocess_exec(
                *(sys.executable, "-P", "-c", _MAIN, str(self._niceness)),
                stdin=asyncio.subprocess.PIPE,
                stdout=asyncio.subprocess.PIPE,
                env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
            )
            opening = framed(self._vessel)  # as it is: to check it again would cost the worker 2 MB
        assert self.process.stdin
        assert self.process.stdout
        self.process.stdin.write(opening + message)
        size = int.from_bytes(await self.process.stdout.readexactly(HEAD))
        return pickle.loads(await self.process.stdout.readexactly(size))

    def _kill(self) -> None:
        if self.process:
            with suppress(ProcessLookupError):
                self.process.kill()
            self._reaping.add(reaping := asyncio.ensure_future(self.process.communicate()))
            reaping.add_done_callback(self._reaping.discard)
        self.process = None

    async def close(self) -> None:
        if self._idle:
            self._idle.cancel()
        self._kill()
        await asyncio.gather(*self._reaping)
