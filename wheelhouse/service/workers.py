"""Slow calculations run in other processes, since a thread would share the interpreter with the step."""

import asyncio
import json
import os
import sys
from contextlib import suppress
from typing import Any

from wheelhouse.vessel.model import Vessel

_IDLE = 120.0


class Worker:
    """One job at a time. The process starts with the first, and again after any failure."""

    def __init__(self, vessel: Vessel, niceness: int, patience: float, rests: bool = False) -> None:
        """One that `rests` gives its memory back when it has been idle for a while."""
        self._vessel, self._niceness, self._patience, self._rests = vessel, niceness, patience, rests
        self._lock = asyncio.Lock()
        self._idle: asyncio.TimerHandle | None = None
        self._reaping: set[asyncio.Future[Any]] = set()
        self.process: asyncio.subprocess.Process | None = None

    async def run(self, job: dict[str, Any]) -> dict[str, Any]:
        """Returns `result` or `error`."""
        async with self._lock:
            if self._idle:
                self._idle.cancel()
            try:
                async with asyncio.timeout(self._patience):
                    return await self._exchange(job)
            except (OSError, ValueError):
                self._kill()
                return {"error": "the calculation failed"}
            except asyncio.CancelledError:
                self._kill()  # or its answer would be taken for the next job's
                raise
            finally:
                self._idle = asyncio.get_running_loop().call_later(_IDLE, self._kill) if self._rests else None

    async def _exchange(self, job: dict[str, Any]) -> dict[str, Any]:
        opening = b""
        if self.process is None or self.process.returncode is not None:
            self.process = await asyncio.create_subprocess_exec(
                *(sys.executable, "-P", "-m", "wheelhouse.service.calculator", str(self._niceness)),
                stdin=asyncio.subprocess.PIPE,
                stdout=asyncio.subprocess.PIPE,
                env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
                limit=16_000_000,
            )
            opening = self._vessel.model_dump_json(exclude_defaults=True).encode() + b"\n"
        assert self.process.stdin
        assert self.process.stdout
        self.process.stdin.write(opening + json.dumps(job).encode() + b"\n")
        return dict(json.loads(await self.process.stdout.readline()))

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
