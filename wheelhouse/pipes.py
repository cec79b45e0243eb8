"""Python objects between two processes of the same release, over a pipe that only they hold."""

import fcntl
import gc
import os
import pickle
import signal
import traceback
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from typing import IO, Any, NamedTuple, TypeVar

from wheelhouse.errors import InputError, Problem

Item = TypeVar("Item")
_PIPE_BYTES = 1 << 20  # so that neither end waits for the other after every message
HEAD = 4  # bytes, that give the length


def framed(message: object) -> bytes:
    data = pickle.dumps(message, pickle.HIGHEST_PROTOCOL)
    return len(data).to_bytes(HEAD) + data


def messages_from(pipe: IO[bytes]) -> Iterator[Any]:
    """Until the other process closes its end, or dies."""
    while len(head := pipe.read(HEAD)) == HEAD and len(data := pipe.read(size := int.from_bytes(head))) == size:
        yield pickle.loads(data)


class _End(NamedTuple):
    problems: tuple[Problem, ...] = ()  # of bad input


@contextmanager
def in_another_process(produce: Callable[[], Iterable[Item]]) -> Iterator[Iterator[Item]]:
    """Gives the items as they come, and raises the `InputError` that ends them. Enter it before starting a thread."""
    reading, writing = os.pipe()
    with suppress(OSError, AttributeError):
        fcntl.fcntl(writing, fcntl.F_SETPIPE_SZ, _PIPE_BYTES)
    gc.freeze()  # or each process would keep walking, and so copying, all that was imported
    if (child := os.fork()) == 0:
        os.close(reading)
        _produce_and_exit(produce, writing)
    os.close(writing)
    try:
        with open(reading, "rb") as pipe:
            yield _items(pipe)
    finally:
        os.kill(child, signal.SIGKILL)  # a process of its own then ends on its broken pipe
        os.waitpid(child, 0)


def _produce_and_exit(produce: Callable[[], Iterable[object]], descriptor: int) -> None:
    try:
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        signal.signal(signal.SIGPIPE, signal.SIG_DFL)
        with open(descriptor, "wb") as pipe:
            try:
                for item in produce():
                    pipe.write(framed(item))
                    pipe.flush()
                pipe.write(framed(_End()))
            except InputError as error:
                pipe.write(framed(_End(error.problems)))
    except Exception:
        traceback.print_exc()
    finally:
        os._exit(0)  # what the parent has open is not this process's to close


def _items(pipe: IO[bytes]) -> Iterator[Any]:
    for message in messages_from(pipe):
        if not isinstance(message, _End):
            yield message
        elif message.problems:
            raise InputError(message.problems)
        else:
            return
    raise RuntimeError("a helper process has died")
